import itertools
import os
import signal
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

from closepass.batch import IN_PROCESS, Workers, WorkersLost, iterate_in_order, map_in_order, mapping
from closepass.common.errors import Cancelled, InputError

TWO = Workers(processes=2)


@pytest.fixture(autouse=True)
def own_compiler_lock(tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "cache"))


def test_a_small_job_stays_in_this_process():
    assert set(map_in_order(lambda _: os.getpid(), range(1000), workers=TWO)) == {os.getpid()}
    assert map_in_order(abs, [], workers=TWO) == []


def test_a_slow_first_item_does_not_make_a_job_large():
    def compile_then_run(item):
        time.sleep(0.3 if item == 0 else 0)
        return os.getpid()

    assert set(map_in_order(compile_then_run, range(1000), workers=TWO)) == {os.getpid()}


def test_a_large_job_moves_to_other_processes_with_the_same_results_from_any_thread(monkeypatch):
    monkeypatch.setattr(mapping, "_TIMING_SAMPLE_S", 0.0)
    monkeypatch.setattr(mapping, "_WORTH_A_POOL_S", 0.0)

    def draw(seed):
        return np.random.default_rng(seed).normal(), os.getpid()

    shares = []
    with ThreadPoolExecutor(1) as server:
        pooled = server.submit(
            map_in_order, draw, range(3000), workers=TWO, progress=lambda share, _: shares.append(share)
        ).result()
    alone = map_in_order(draw, range(3000), workers=IN_PROCESS)
    assert [value for value, _ in pooled] == [value for value, _ in alone]
    assert pooled[-1][1] != os.getpid()
    assert {pid for _, pid in alone} == {os.getpid()}
    assert shares == sorted(shares)
    assert (shares[0], shares[-1]) == (0, 1)


def test_the_iterator_runs_only_a_little_ahead_and_passes_errors_on(tmp_path):
    def mark(item):
        if item == 200:
            raise InputError("item 200 is bad")
        (tmp_path / f"{item}.done").touch()
        return item

    outputs = iterate_in_order(mark, range(100_000), workers=TWO, slow_items=True)
    assert list(itertools.islice(outputs, 2)) == [0, 1]
    time.sleep(0.2)
    assert len(list(tmp_path.glob("*.done"))) < 50
    with pytest.raises(InputError, match="item 200 is bad"):
        list(outputs)


def test_cancelling_stops_workers_in_mid_item(tmp_path):
    def hang(_):
        (tmp_path / f"{os.getpid()}.pid").touch()
        time.sleep(600)

    def cancel_once_started(share, stage):
        if any(tmp_path.glob("*.pid")):
            raise Cancelled

    with pytest.raises(Cancelled):
        map_in_order(hang, range(4), workers=TWO, progress=cancel_once_started, slow_items=True)
    with pytest.raises(ProcessLookupError):
        os.kill(int(next(tmp_path.glob("*.pid")).stem), 0)


def test_a_killed_worker_is_reported():
    parent = os.getpid()

    def die(_):
        assert os.getpid() != parent
        os.kill(os.getpid(), signal.SIGKILL)

    with pytest.raises(WorkersLost, match="killed"):
        map_in_order(die, range(4), workers=TWO, slow_items=True)


COLD_KERNEL = """
import os, pathlib, time
from closepass.numerics.compiled import kernel

@kernel
def double(value):
    return 2 * value

def compilations(_):
    here = pathlib.Path(__file__).parent
    (here / f"{os.getpid()}.ready").touch()
    while len(list(here.glob("*.ready"))) < 2:
        time.sleep(0.001)
    assert double(2.0) == 4
    return sum(double.stats.cache_misses.values())
"""
UNGUARDED_SCRIPT = """
from closepass.batch import Workers, map_in_order
from cold import compilations
print(sorted(map_in_order(compilations, range(2), workers=Workers(processes=2), slow_items=True)))
"""


def test_two_workers_that_reach_a_cold_kernel_together_compile_it_once(tmp_path):
    (tmp_path / "cold.py").write_text(COLD_KERNEL)
    (tmp_path / "script.py").write_text(UNGUARDED_SCRIPT)
    run = subprocess.run(
        [sys.executable, tmp_path / "script.py"], capture_output=True, text=True, timeout=200
    )
    assert (run.stdout, run.stderr) == ("[0, 1]\n", "")


def test_no_processes_is_refused():
    with pytest.raises(InputError, match="1 or more"):
        Workers(processes=0)


BARE_MACHINE = """
import os, time
from closepass.batch import Workers, WorkersLost, iterate_in_order

def work(step):
    from cold import double
    if step == "double":
        return double(2.0), double.stats.cache_path
    while step == "hang" or not os.path.exists("seen"):
        time.sleep(0.05)
    os._exit(1)

try:
    steps = ["double", "hang", "die"]
    for output in iterate_in_order(work, steps, workers=Workers(processes=2), slow_items=True):
        print(output)
        open("seen", "w").close()
except WorkersLost:
    print("lost")
"""


def test_a_machine_with_no_pgrep_and_no_folder_to_write_to(tmp_path):
    (tmp_path / "cold.py").write_text(COLD_KERNEL)
    (tmp_path / "script.py").write_text(BARE_MACHINE)
    # Files where the folders would be, since permissions do not stop root.
    (blocked := tmp_path / "__pycache__").touch()
    places = dict.fromkeys(("PATH", "HOME", "XDG_CACHE_HOME"), str(blocked))
    run = subprocess.run(
        [sys.executable, "script.py"], capture_output=True, text=True, timeout=200, env=places, cwd=tmp_path
    )
    assert (run.stdout, run.stderr) == ("(4.0, None)\nlost\n", "")
