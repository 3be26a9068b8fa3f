"""Every use of an internal module by the tests of the releases.

Change this file when those modules change. What its functions return is compared with stored files, and
must stay as it is.
"""

import csv
import io
import json
import sqlite3
from contextlib import closing

import msgspec

from closepass.desk import Desk
from closepass.desk.desk_file import DeskFile
from closepass.flags import CODES
from closepass.workspace import Workspace
from closepass_dashboard.outputs.event_table import list_csv


def flag_codes():
    return sorted(CODES)


def view_names():
    from closepass_dashboard.shell.tabs import VIEWS

    return list(VIEWS)


def exported_columns():
    """Return the header of the CSV file that the page exports."""
    return next(csv.reader(io.StringIO(list_csv([], Desk().journal, {}))))


def desk_file_contents(path):
    return _as_json(DeskFile.load(path))


def request_times(folder):
    """Return the account and the POSIX time of each request that a desk has counted, oldest first."""
    with closing(sqlite3.connect(folder / "desk.sqlite")) as database:
        return [list(row) for row in database.execute("SELECT account, time FROM requests ORDER BY 2, 1")]


def workspace_contents(folder):
    """Open a workspace, and return as JSON values all that an analyst can see of it."""
    with Workspace(folder) as workspace:
        desk = Desk(workspace=workspace)
        settings = desk.settings
        contents = {
            "events": {each.event.id: _event(desk, each) for each in desk.assess_all()},
            "withdrawals": [
                _fields(each, "number time author reason subject")
                for each in desk.journal.withdrawals.values()
            ],
            "thresholds": _fields(settings.thresholds, "red green"),
            "radii_m": dict(settings.object_radii_m),
            "fleet": settings.fleet.to_dict(),
            "sizes": dict(settings.sizes.by_id),
            "pinned_series": dict(settings.pinned_series),
            "adopted_trials": dict(settings.adopted_trials),
            "realism_profiles": [[str(each.subject), each.count] for each in settings.realism.profiles],
            "has_own_trend_model": settings.trend_model is not None,
            "column_mappings": desk.stored.column_mappings,
            "last_looked": {name or "": desk.journal.last_looked(name) for name in ("ana", "zoë", None)},
        }
    return _as_json(contents)


def _event(desk, assessment):
    event, plan = assessment.event, desk.journal.plan(assessment.event)
    return {
        "level": assessment.level,
        "pc": assessment.pc,
        "status": desk.journal.status(event),
        "updates": [
            _fields(update, "message_id created received series trial superseded pc_reported")
            | {"file": desk.inbox.arrival(update).sha256}
            for update in event.updates
        ],
        "record": [_fields(entry, "time author text") for entry in desk.journal.entries(event)],
        "plan": plan and _fields_of_plan(plan.data),
    }


def _fields_of_plan(plan):
    return {name: plan[name] for name in ("burns", "trial_name", "target_pc", "summary")}


def _fields(value, names):
    return {name: getattr(value, name) for name in names.split()}


def _as_json(value):
    return json.loads(msgspec.json.encode(value))
