"""Messages for the workspace's tests: the simulator's, without the notice that would keep them out."""

import time
from dataclasses import replace
from functools import cache

from closepass.simulation import cdm_text, random_conjunctions, simulate
from closepass.simulation.cdm_writer import SIMULATED_NOTICE

HISTORY_HEADER = b"primary_id,secondary_id,created,tca,pc\n"


@cache
def _updates(event):
    conjunction = list(random_conjunctions(event + 1, updates=4))[event]
    return simulate(replace(conjunction, repeats=()))


def sample(event=0, update=0):
    return cdm_text(_updates(event)[update]).encode()


def cdm(event=0, update=0):
    return sample(event, update).replace(SIMULATED_NOTICE.encode(), b"For a test.")


def history_row(secondary=2, day=1, tca="12:00:00", pc="1.25e-05"):
    return f"1,{secondary},2026-01-{day:02d}T00:00:00,2026-01-09T{tca},{pc}\n".encode()


def history(*rows):
    return HISTORY_HEADER + b"".join(rows)


def wait_until(condition):
    deadline = time.monotonic() + 30
    while not condition():
        assert time.monotonic() < deadline, "it never happened"
        time.sleep(0.01)
