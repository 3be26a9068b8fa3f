"""A colour improves only for a cause, and each change is in the event's record."""

import json
from datetime import timedelta

import pytest

from closepass import InputError
from closepass.common.clock import FixedClock
from closepass.desk import Desk, requests
from closepass.fleet import Fleet, Satellite
from closepass.workspace import Workspace
from tests.desk.mocks import START, cdm
from tests.workspace.messages import (
    DAY,
    GREEN,
    NOW,
    RED,
    YELLOW,
    causes,
    levels,
    previewed,
    restarted,
    summary,
    undo,
)


def warnings(desk):
    return [flag.code for flag in desk.assess(*desk.catalog.events).warnings]


@pytest.mark.parametrize("ahead", [timedelta(seconds=2), timedelta(minutes=8), timedelta(hours=5), 2 * DAY])
def test_a_green_dated_ahead_replaces_a_red_only_when_its_date_comes(workspace, ahead):
    desk, heard = Desk(workspace=workspace, clock=FixedClock(NOW)), []
    desk.add("red.json", summary(RED), received=NOW - DAY)
    desk.add("green.json", summary(GREEN, NOW + ahead))
    desk.clock.time += ahead - timedelta(seconds=1)
    desk = restarted(desk)
    assert (levels(desk), "future_dated" in warnings(desk)) == (["red"], True)
    desk.subscribe(heard.append)
    desk.clock.time = NOW + ahead
    desk.refresh()
    assert (levels(desk), causes(restarted(desk))) == (["green"], [("green", "message")])
    assert [each.event_ids for each in heard] == [{desk.catalog.events[0].id}]


def screening(level, hours_old, ephemeris, **more):
    record = cdm(level, hours_old=hours_old) | {"SAT1_EPHEMERIS_NAME": ephemeris} | more
    return json.dumps([record]).encode()


@pytest.fixture
def unconfirmed(desk):
    """A red, and then a green for another ephemeris whose name says nothing of its role."""
    desk.add("red.json", screening("red", 9, "11111111-5bfc-4a12-964d-7c4f97822af5"))
    desk.add("green.json", screening("green", 5, "4591f4c0-5bfc-4a12-964d-7c4f97822af5"))
    assert (levels(desk), "ephemeris_unconfirmed" in warnings(desk)) == (["red"], True)
    return restarted(desk)


@pytest.mark.parametrize("way", ["by its name", "no trials"])
def test_an_analyst_confirms_an_ephemeris_and_can_take_that_back(unconfirmed, way):
    desk, ours = unconfirmed, unconfirmed.catalog.events[0].latest.primary
    if way == "by its name":
        action = requests.confirm_ephemerides(desk, [ours.ephemeris])
    else:
        action = requests.edit_fleet(desk, Fleet({ours.id: Satellite(uploads_trials=False)}))
    assert previewed(desk, action) == [("red", "green")]
    number = desk.apply(action)
    assert levels(restarted(desk)) == ["green"]
    undo(desk, number)
    assert causes(restarted(desk)) == [("green", "analyst"), ("red", "analyst")]


@pytest.mark.parametrize(
    ("name", "fields", "level"),
    [
        ("4591f4c0-5bfc-4a12-964d-7c4f97822af5", {}, "red"),
        ("4591f4c0-5bfc-4a12-964d-7c4f97822af5", {"USER_DEFINED_OCM_TYPE": "OPERATIONAL"}, "green"),
        ("11111111-5bfc-4a12-964d-7c4f97822af5", {}, "green"),
    ],
    ids=["the same again", "the provider confirms it", "the red's own ephemeris"],
)
def test_a_later_message_counts_only_if_its_ephemeris_does(unconfirmed, name, fields, level):
    unconfirmed.add("later.json", screening("green", 1, name, **fields))
    assert levels(unconfirmed) == levels(restarted(unconfirmed)) == [level]


def test_a_name_that_says_operational_needs_no_confirmation(desk):
    desk.add("red.json", screening("red", 9, "ALPHA_1_operational"))
    desk.add("green.json", screening("green", 5, "ALPHA_2_operational"))
    assert causes(desk) == [("green", "message")]


@pytest.fixture
def held(desk):
    """A red whose thresholds were loosened behind the desk's back, so that nothing explains a yellow."""
    desk.add("red.json", summary(RED))
    desk.workspace.update_settings({"thresholds": {"red": 1e-2}})
    desk.refresh()
    assert levels(desk) == ["red"]
    return restarted(desk)


def test_a_colour_is_held_until_an_analyst_accepts_the_better_one(held):
    (event,) = held.catalog.events
    held.apply(requests.edit_fleet(held, Fleet({"1": Satellite(mass_kg=5)})))
    assert (levels(held), held.assess(event).pc, causes(held)) == (["red"], float(RED), [])
    assert "colour_held" in warnings(held)
    acceptance = requests.accept_colour(held, event)
    assert previewed(held, acceptance) == [("red", "yellow")]
    held.apply(acceptance, "day shift")
    assert (levels(restarted(held)), causes(held)) == (["yellow"], [("yellow", "analyst")])
    with pytest.raises(InputError, match="No colour is being held"):
        held.apply(acceptance)


@pytest.mark.parametrize(("created", "level"), [(NOW - 2 * DAY, "red"), (NOW - DAY / 2, "yellow")])
def test_only_a_newer_message_releases_a_held_colour(held, created, level):
    held.add("another.json", summary(YELLOW, created))
    assert levels(held) == levels(restarted(held)) == [level]


@pytest.mark.parametrize("pcs", [(RED, GREEN), (GREEN, RED, GREEN)])
def test_messages_that_came_together_count_by_their_dates_once_those_have_come(pcs):
    clock, hour = FixedClock(NOW), DAY / 24
    desk = Desk(clock=clock)
    desk.add_all((f"{n}.json", summary(pc, NOW + (2 * n - 1) * hour)) for n, pc in enumerate(pcs))
    levels = [desk.assess_all()[0].level]
    clock.time += 4 * hour
    desk.refresh()
    assert [*levels, desk.assess_all()[0].level] == ["red", "green"]


def test_a_mapping_given_for_one_run_is_on_record_as_the_cause(tmp_path):
    table = tmp_path / "own.csv"
    table.write_text(f"a,b,made,when,p,q\n1,2,{NOW - DAY:%FT%T},{NOW + DAY:%FT%T},{RED},{GREEN}\n")
    columns = {"primary_id": "a", "secondary_id": "b", "created": "made", "tca": "when"}
    for header in "pq":
        with Workspace(tmp_path / "desk") as workspace:
            desk = Desk(table, workspace=workspace, columns=columns | {"pc": header})
            changes = [each.data for each in desk.journal.colour_changes(desk.catalog.events[0])]
    assert [(each["to"], each["cause"]) for each in changes] == [("green", "analyst")]


def test_a_red_from_a_fast_clock_gives_way_only_to_a_later_date():
    clock, minute = FixedClock(NOW), timedelta(minutes=1)
    desk, found = Desk(clock=clock), []
    for pc, dated, received in ((GREEN, -60, 0), (RED, 15, 1), (GREEN, 2, 2), (GREEN, 20, 20)):
        clock.time = NOW + received * minute
        desk.add("next.json", summary(pc, NOW + dated * minute))
        found.append(desk.assess_all()[0].level)
    assert found == ["green", "red", "red", "green"]


@pytest.mark.parametrize(
    ("fault", "later"),
    [
        ({}, {"hours_old": 0.0}),
        ({"CREATION_DATE": "2026-13-01T00:00:00"}, {"hours_old": -0.5}),
        (
            {"ORIGINATOR": "OTHER", "CREATION_DATE": cdm(hours_old=2)["CREATION_DATE"]},
            {"ORIGINATOR": "OTHER"},
        ),
    ],
    ids=["a correction", "no date", "another provider's first"],
)
def test_a_broken_message_that_is_not_plainly_older_casts_doubt_until_a_readable_one(fault, later):
    clock = FixedClock(START)
    desk = Desk(clock=clock)
    desk.add("green.json", json.dumps([cdm()]).encode())
    clock.time += timedelta(minutes=1)
    desk.add("broken.json", json.dumps([cdm("red") | {"SAT2_CT_T": "oops"} | fault]).encode())
    assert desk.assess_all()[0].level == "unknown"
    clock.time += timedelta(hours=1)
    readable = cdm(hours_old=later.get("hours_old", 0.0)) | {"ORIGINATOR": later.get("ORIGINATOR", "TESTER")}
    desk.add("next.json", json.dumps([readable]).encode())
    assert (desk.assess_all()[0].level, desk.settings.held_colours) == ("green", {})


def test_an_ephemeris_that_denies_being_operational_is_a_trial():
    desk = Desk()
    desk.apply(requests.edit_fleet(desk, Fleet(defaults=Satellite(uploads_trials=False))))
    red = cdm("red", hours_old=2) | {"SAT1_EPHEMERIS_NAME": "first"}
    desk.add(
        "both.json", json.dumps([red, cdm() | {"SAT1_EPHEMERIS_NAME": "ALPHA_non_operational"}]).encode()
    )
    assert desk.assess_all()[0].level == "red"
