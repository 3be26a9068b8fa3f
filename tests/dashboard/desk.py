"""Desks with messages around the clock's own time, and the whole page over them."""

import json
from datetime import UTC, datetime, timedelta

from closepass.desk import Desk
from closepass_dashboard.shell.frame import Frame
from closepass_dashboard.state import State
from tests.dashboard.screen import Screen


def row(satellite, other, pc, *, tca_h, age_h=1.0, series="catalogue"):
    created, tca = (datetime.now(UTC) + timedelta(hours=hours) for hours in (-age_h, tca_h))
    return f"{satellite},{other},{created:%FT%T},{tca:%FT%T},{pc:.3e},{series}"


def history(*rows):
    return "\n".join(("primary_id,secondary_id,created,tca,pc,series", *rows, "")).encode()


def desk_of(*rows, **options):
    desk = Desk(**options)
    assert not desk.add("history.csv", history(*rows)).rejected
    return desk


def file_of(record):
    """Return the name and the bytes of a file that holds one record of `tests.desk.mocks.cdm`."""
    return f"{record['MESSAGE_ID'].replace(':', '')}.json", json.dumps([record]).encode()


def desk_with(*records, **options):
    desk = Desk(**options)
    for record in records:
        desk.add(*file_of(record))
    return desk


def page_of(desk, **place):
    """Return the page's state and its screen."""
    state = State(desk)
    return state, Screen(Frame(state, **place).layout)
