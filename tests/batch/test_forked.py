"""In a process of its own, since a test runner has threads and so never forks."""

import json
import os
import signal
import subprocess
import sys
from contextlib import suppress

import psutil
import pytest

from tests.workspace.messages import wait_until

SCRIPT = """
import os, time
from closepass.batch import Workers, WorkersLost, map_in_order

parent, unpicklable = os.getpid(), (each for each in ())

def square(item):
    time.sleep(0.01)
    if item[0] == {fatal} and os.getpid() != parent:
        os._exit(9)
    return item[0] ** 2, os.getpid()

try:
    items = [(n, unpicklable) for n in range(150)]
    found = map_in_order(square, items, workers=Workers(processes=2, fork=True))
    print([value for value, _ in found] == [n * n for n in range(150)], len({{pid for _, pid in found}}))
except WorkersLost:
    print("lost")
"""


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux forks safely")
@pytest.mark.parametrize(("fatal", "printed"), [(-1, "True 3"), (140, "lost")])
def test_copies_share_the_work_in_order_and_a_lost_one_is_reported(fatal, printed):
    run = subprocess.run([sys.executable, "-c", SCRIPT.format(fatal=fatal)], capture_output=True, text=True)
    assert run.stdout.strip() == printed, run.stderr


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux forks safely")
def test_the_command_gives_the_same_on_one_core_as_on_all(tmp_path):
    for number in range(1100):
        row = f"1,{number + 2},2031-03-14T00:00:00,2031-03-17T00:00:00,{number}e-9"
        table = f"primary_id,secondary_id,created,tca,pc\n{row}\n"
        (tmp_path / f"{number}.csv").write_text(table if number % 500 else "junk")
    command = [sys.executable, "-m", "closepass_dashboard", "assess", tmp_path, "--format", "json"]
    alone, shared = (
        subprocess.run(command, capture_output=True, env=os.environ | cores).stdout
        for cores in ({"LOKY_MAX_CPU_COUNT": "1"}, {})
    )
    assert alone == shared
    assert (len(json.loads(shared)["events"]), len(json.loads(shared)["rejected"])) == (1097, 3)


REPEATED_SCRIPT = """
import threading
from closepass.batch import Workers, map_in_order

marker = []

def is_copy(_):
    import __main__
    return hasattr(__main__, "marker")

def forks():
    return all(map_in_order(is_copy, range(2), workers=Workers(processes=2, fork=True), slow_items=True))

print(forks(), forks(), end=" ")
threading.Thread(target=threading.Event().wait, daemon=True).start()
print(forks())
"""


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux forks safely")
def test_one_batch_after_another_forks_but_none_beside_a_thread():
    run = subprocess.run([sys.executable, "-c", REPEATED_SCRIPT], capture_output=True, text=True, timeout=200)
    assert (run.stdout, run.stderr) == ("True True False\n", "")


HANGING_SCRIPT = """
import os, signal, time
from closepass.batch import Workers, map_in_order

def hang(_):
    os.write(1, b"%d\\n" % os.getpid())
    time.sleep(600)

signal.signal(signal.SIGINT, signal.default_int_handler)
try:
    map_in_order(hang, range(4), workers=Workers(processes=2, fork={fork}), slow_items=True)
except KeyboardInterrupt:
    print("interrupted")
"""


def has_ended(process):
    with suppress(psutil.NoSuchProcess):
        return process.status() == psutil.STATUS_ZOMBIE
    return True


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux forks safely")
@pytest.mark.parametrize("fork", [True, False])
@pytest.mark.parametrize("by_ctrl_c", [True, False])
def test_no_worker_outlives_ctrl_c_or_a_killed_parent(fork, by_ctrl_c):
    command = [sys.executable, "-c", HANGING_SCRIPT.format(fork=fork)]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    with subprocess.Popen(command, start_new_session=True, **pipes) as parent:
        workers = [psutil.Process(int(parent.stdout.readline())) for _ in range(2)]
        if by_ctrl_c:
            os.killpg(parent.pid, signal.SIGINT)
            assert parent.communicate(timeout=60) == ("interrupted\n", "")
        else:
            parent.kill()
            parent.wait()
        wait_until(lambda: all(map(has_ended, workers)))
