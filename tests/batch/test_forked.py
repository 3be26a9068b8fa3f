"""In a process of its own, since a test runner has threads and so never forks."""

import subprocess
import sys

import pytest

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
