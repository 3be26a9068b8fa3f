"""Changes of the settings and of the chosen series: what is refused, what is recorded, and what is undone."""

import pytest

from closepass import InputError, Thresholds
from closepass.desk import Desk, requests
from closepass.fleet import Fleet, Satellite
from closepass.workspace import Workspace
from tests.workspace.messages import (
    GREEN,
    RED,
    YELLOW,
    causes,
    cdm,
    levels,
    previewed,
    restarted,
    summary,
    undo,
)


def enter(desk, key, **values):
    """Return the action that enters one satellite by hand."""
    return requests.edit_fleet(desk, Fleet({**desk.settings.fleet.satellites, key: Satellite(**values)}))


def fleet_file(desk, *lines):
    return requests.open_fleet_file(desk, "fleet.toml", "\n".join(("version = 1", *lines)).encode())


def test_green_above_red_is_refused_whichever_of_them_moves(desk):
    desk.add("a.json", summary(RED))
    desk.apply(enter(desk, "1", green=1e-5))
    attempts = [
        lambda: enter(desk, "1", green=1e-2),
        lambda: enter(desk, "1", target_pc=1e-2),
        lambda: fleet_file(desk, "[defaults]", "green = 1e-2"),
        lambda: requests.set_thresholds(desk, Thresholds(red=1e-6)),
    ]
    for attempt in attempts:
        for use in (desk.preview, desk.apply):
            with pytest.raises(InputError, match="above the red threshold"):
                use(attempt())
    assert (levels(restarted(desk)), len(desk.workspace.journal.latest_actions(9))) == (["red"], 1)


def test_a_fleet_file_replaces_the_last_one_and_keeps_what_was_entered_by_hand(desk):
    desk.apply(fleet_file(desk, "[satellites.1]", "mass_kg = 1", "[satellites.2]", "mass_kg = 2"))
    desk.apply(enter(desk, "3", name="WREN", mass_kg=3))
    desk, before = restarted(desk), desk.settings.fleet
    action = fleet_file(desk, "[satellites.1]", "mass_kg = 10")
    assert (action.overwrites, "Keep WREN" in action.text, "Remove 2" in action.text) == (True, True, True)
    number = desk.apply(action)
    satellites = restarted(desk).settings.fleet.satellites
    assert {key: each.mass_kg for key, each in satellites.items()} == {"1": 10, "3": 3}
    undo(desk, number)
    assert restarted(desk).settings.fleet == before


def test_a_radius_and_its_undoing_are_entered_in_the_record(desk):
    desk.add("a.cdm", cdm())
    (event,) = desk.catalog.events
    radius_m = desk.assess(event).headline.hbr_m
    number = desk.apply(requests.set_radius(desk, event.secondary, 40.0), "day shift")
    assert desk.assess(event).headline.hbr_m > 40
    undo(desk, number)
    desk = restarted(desk)
    assert [(each.author, each.text) for each in desk.journal.entries(event)] == [
        ("day shift", f"Set the radius of {event.secondary.name} to 40 m."),
        (None, f"Undo “Set the radius of {event.secondary.name} to 40 m”."),
    ]
    assert desk.assess(event).headline.hbr_m == radius_m
    with pytest.raises(InputError, match="undone already"):
        undo(desk, number)


def test_undoing_leaves_later_changes_alone(desk):
    desk.add("a.json", summary(YELLOW))
    stricter = requests.set_thresholds(desk, Thresholds(red=1e-5))
    assert previewed(desk, stricter) == [("yellow", "red")]
    first, second = desk.apply(stricter), desk.apply(enter(desk, "1", mass_kg=5))
    desk.apply(enter(desk, "1", mass_kg=6))
    with pytest.raises(InputError, match="changed again"):
        undo(desk, second)
    undo(desk, first)
    assert restarted(desk).settings.fleet.satellite("1").mass_kg == 6
    assert causes(desk) == [("red", "analyst"), ("yellow", "analyst")]


def test_undoing_a_pin_does_not_take_away_a_later_one(desk):
    rows = [f"1,2,2026-01-01T00:00:00,2026-01-09T12:00:00,{pc},{pc}\n" for pc in (GREEN, RED)]
    desk.add("a.csv", "".join(["primary_id,secondary_id,created,tca,pc,series\n", *rows]).encode())
    (event,) = desk.catalog.events
    first, second = (desk.apply(requests.pin_series(desk, event, each.series)) for each in event.updates)
    with pytest.raises(InputError, match="changed again"):
        undo(desk, first)
    undo(desk, second)
    undo(desk, first)
    assert restarted(desk).settings.pinned_series == {}


def test_two_servers_that_edit_the_fleet_at_once_lose_neither_edit(workspace, monkeypatch):
    with Workspace(workspace.directory) as second:
        desk, other = Desk(workspace=workspace), Desk(workspace=second)
        ours, transaction = enter(desk, "1", red=1e-6), workspace.transaction

        def just_after_the_other():
            monkeypatch.undo()
            other.apply(enter(other, "2", red=1e-6))
            return transaction()

        monkeypatch.setattr(workspace, "transaction", just_after_the_other)
        desk.apply(ours)
    assert desk.settings.fleet.satellites.keys() == {"1", "2"}
