"""Messages for the workspace's tests: the simulator's, without the notice that would keep them out."""

import json
import time
from dataclasses import replace
from datetime import UTC, datetime, timedelta
from functools import cache

from closepass.desk import Desk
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


RED, YELLOW, GREEN = "2.50e-03", "1.25e-05", "1.25e-09"
DAY = timedelta(days=1)
NOW = datetime.now(UTC).replace(microsecond=0)


def summary(pc, created=NOW - DAY, tca=NOW + 3 * DAY, *, number=None, secondary=2):
    """One of Space-Track's public summaries: a message with an id, dates and a Pc."""
    fields = {
        "CDM_ID": number or f"{secondary}-{created:%Y%m%d%H%M%S}",
        "CREATED": f"{created:%Y-%m-%d %H:%M:%S}",
        "TCA": f"{tca:%Y-%m-%dT%H:%M:%S}",
        "MIN_RNG": "90",
        "PC": pc,
        "SAT_1_ID": "1",
        "SAT_1_NAME": "LARKSAT",
        "SAT_2_ID": str(secondary),
        "SAT_2_NAME": f"Débris {secondary}",
    }
    return json.dumps([fields]).encode()


def together(*summaries):
    return json.dumps([json.loads(each)[0] for each in summaries]).encode()


def colour(desk, index=0):
    return desk.assess(desk.catalog.events[index]).colour


def levels(desk):
    return [desk.assess(event).level for event in desk.catalog.events]


def causes(desk):
    """Return the colour and the cause of each recorded change of the first event."""
    changes = desk.journal.colour_changes(desk.catalog.events[0])
    return [(each.data["to"], each.data["cause"]) for each in changes]


def previewed(desk, action):
    return [(each.before, each.after) for each in desk.preview(action)]


def restarted(desk):
    """Return a new desk on the same workspace. A desk in memory cannot restart, and is returned as it is."""
    return Desk(workspace=desk.workspace, clock=desk.clock) if desk.workspace.is_lasting else desk


def undo(desk, number):
    return desk.apply(desk.undoing(number), undoes=number)


def codes(update):
    return {flag.code for flag in update.flags}
