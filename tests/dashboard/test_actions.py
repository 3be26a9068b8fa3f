"""An analyst's actions in the page: the question before one changes a colour, and the ways back."""

from dataclasses import replace

import pytest

from closepass.desk import Desk
from closepass.results.levels import Thresholds
from closepass.workspace import Workspace
from tests.dashboard.desk import desk_of, desk_with, file_of, page_of, row
from tests.desk.mocks import cdm

LENIENT_FLEET = b"version = 1\n[defaults]\nred = 0.5\n"


def levels(desk):
    return [each.level for each in desk.assess_all()]


def set_radius():
    desk = desk_with(cdm("red"))
    _, screen = page_of(desk, view="record")
    screen.set("ALPHA (m)", "0.05")
    if "Apply" in screen.text:
        screen.press("Apply")
    return desk, screen, lambda: screen.set("BETA DEB (m)", "0.05")


def set_threshold():
    desk = desk_with(cdm("red"))
    _, screen = page_of(desk, view="fleet")
    return desk, screen, lambda: screen.set("Red from Pc", "0.5").press("Save")


def open_fleet_file():
    desk = desk_with(cdm("red"))
    _, screen = page_of(desk, view="fleet")
    return desk, screen, lambda: screen.upload("Open a fleet file", ("fleet.toml", LENIENT_FLEET))


def pin_series():
    desk = desk_of(row(1, 11, 2.123e-4, tca_h=60, age_h=2), row(1, 11, 1.123e-5, tca_h=60, series="operator"))
    _, screen = page_of(desk, view="summary")
    return desk, screen, lambda: screen.press("Pin", nth=1)


def withdraw_message():
    desk = desk_with(cdm("yellow", hours_old=9), cdm("red"))
    _, screen = page_of(desk, view="record")
    return desk, screen, lambda: screen.press("Withdraw").set("Reason", "Wrong orbit").press("Withdraw")


def dismiss_rejected_file():
    desk = desk_with(cdm("green", hours_old=9), broken())
    _, screen = page_of(desk, view="summary")
    return desk, screen, lambda: screen.press("Dismiss")


def correct_mapping():
    desk, screen = wrongly_mapped()
    screen.press("Workspace")
    return desk, screen, lambda: screen.press("Correct").set("Pc", "cdmPc").press("Read the tables again")


def broken():
    return cdm("red") | {"SAT2_X": "not a number"}


def own_table(other):
    header = b"cdmPrimary,cdmSecondary,cdmCreated,cdmTca,cdmPc,lowPc\n"
    return header + row(1, other, 8.123e-3, tca_h=60, series="1.123e-09").encode() + b"\n"


def wrongly_mapped(**options):
    desk = Desk(**options)
    _, screen = page_of(desk)
    screen.upload("Open or drop files", ("own.csv", own_table(11)))
    screen.set("Our satellite", "cdmPrimary").set("Other object", "cdmSecondary").set("Pc", "lowPc")
    screen.press("Read and remember").press("Apply")
    return desk, screen


@pytest.mark.parametrize(
    ("case", "before", "after"),
    [
        (set_radius, "red", "yellow"),
        (set_threshold, "red", "yellow"),
        (open_fleet_file, "red", "yellow"),
        (pin_series, "red", "yellow"),
        (withdraw_message, "red", "yellow"),
        (dismiss_rejected_file, "unknown", "green"),
        (correct_mapping, "green", "red"),
    ],
)
def test_an_action_asks_first_goes_in_the_record_and_can_be_undone(case, before, after):
    desk, screen, act = case()
    act()
    question = screen.text.partition("This will change 1 event:")[2].partition("Apply")[0]
    assert f"{before} →" in question and after in question.partition("→")[2]
    assert levels(desk) == [before]
    assert "This will change" not in screen.press("Cancel").text and levels(desk) == [before]

    act()
    assert "Done: " in screen.press("Apply").text and levels(desk) == [after]
    screen.press("Undo")
    assert levels(desk) == [after]
    screen.press("Apply")
    assert levels(desk) == [before]
    changes = [each.data for each in desk.journal.colour_changes(desk.catalog.events[0])][-2:]
    assert [(each["to"], each["cause"]) for each in changes] == [(after, "analyst"), (before, "analyst")]


def test_a_radius_that_is_cancelled_leaves_its_box_and_one_that_is_set_leaves_an_entry():
    _, screen, act = set_radius()
    act()
    assert screen.press("Cancel").widget("BETA DEB (m)").value == ""
    assert "Set the radius of ALPHA to 0.05 m." in screen.press("Dismiss").text


def test_the_question_is_asked_again_if_a_message_has_come_meanwhile():
    desk, screen, act = set_threshold()
    act()
    desk.add(*file_of(cdm("red", other=90003)))
    assert "This will change 2 events" in screen.press("Apply").text and levels(desk) == ["red"] * 2
    screen.press("Apply")
    assert levels(desk) == ["yellow"] * 2


def test_a_fleet_file_keeps_the_satellites_that_were_entered_by_hand():
    desk = Desk()
    _, screen = page_of(desk, view="fleet")
    screen.press("Add a satellite").set("Catalogue number", "7").set("Name", "WREN").press("Save")
    screen.upload("Open a fleet file", ("fleet.toml", b"version = 1\n[satellites.8]\nradius_m = 2.0\n"))
    assert "Keep WREN, which the file does not list." in screen.text
    assert set(desk.settings.fleet.satellites) == {"7", "8"}


def test_a_satellites_green_cannot_be_put_above_red():
    desk = desk_with(cdm("red"))
    _, screen = page_of(desk, view="fleet")
    screen.press("not set").set("Green below", "0.1").press("Save")
    assert "Nothing was changed" in screen.text and levels(desk) == ["red"]


def test_a_mapping_is_seen_after_a_restart_and_correcting_it_reads_every_stored_table_again(tmp_path):
    with Workspace(tmp_path) as workspace:
        desk, screen = wrongly_mapped(workspace=workspace)
        screen.upload("Open or drop files", ("next.csv", own_table(12)))
        assert levels(desk) == ["green"] * 2
    with Workspace(tmp_path) as workspace:
        _, screen = page_of(desk := Desk(workspace=workspace), view="workspace")
        assert "Pc: lowPc" in screen.text
        screen.press("Correct").set("Pc", "cdmPc").press("Read the tables again").press("Apply")
        assert "Pc: cdmPc" in screen.text and "Which column" not in screen.text
        assert levels(desk) == ["red"] * 2


def test_restore_is_in_reach_after_an_events_last_message_is_withdrawn():
    desk = desk_with(cdm("red"))
    _, screen = page_of(desk, view="record")
    screen.press("Withdraw").set("Reason", "Not ours").press("Withdraw")
    assert "leaves the list" in screen.text
    screen.press("Apply")
    assert levels(desk) == [] and "Undo" in screen.text
    assert "Not ours" in screen.press("Workspace").text
    screen.press("Restore").press("Apply")
    assert levels(desk) == ["red"] and "Nothing is withdrawn" in screen.text


def test_a_rejected_upload_is_listed_with_its_bytes_after_a_restart(tmp_path):
    with Workspace(tmp_path) as workspace:
        desk_with(cdm("green", hours_old=9), broken(), workspace=workspace)
    with Workspace(tmp_path) as workspace:
        state, screen = page_of(Desk(workspace=workspace), view="summary")
        assert state.assessment.level == "unknown" and "1 input rejected" in screen.text
        assert screen.saved("Save a copy") == file_of(broken())[1]


def red_then_green_of_unknown_role():
    return desk_with(
        cdm("red", hours_old=9) | {"SAT1_EPHEMERIS_NAME": "0b7e2f6a-1111-4c1d-9a55-3f1f0c9d2e01"},
        cdm("green") | {"SAT1_EPHEMERIS_NAME": "5c9d4e1b-2222-4e7a-8b10-7a2b6d4c8f02"},
    )


def test_an_operator_says_once_that_no_upload_is_a_trial():
    desk = red_then_green_of_unknown_role()
    _, screen = page_of(desk, view="fleet")
    assert screen.widget("Ephemerides").value == "Not set"
    screen.choose("Are never trials").press("Save").press("Apply")
    assert levels(desk) == ["green"]
    screen.choose("Not set").press("Save").press("Apply")
    assert levels(desk) == ["red"]


def test_an_ephemeris_of_unknown_role_improves_the_colour_once_it_is_confirmed():
    state, screen = page_of(red_then_green_of_unknown_role(), view="summary")
    assert state.assessment.level == "red" and "Ephemeris 5c9d4e1b" in screen.text
    screen.press("Confirm as operational").press("Apply")
    assert state.assessment.level == "green" and "may be a trial" not in screen.text
    screen.press("Undo").press("Apply")
    assert state.assessment.level == "red"


def test_a_colour_that_improved_for_no_cause_is_held_until_it_is_accepted():
    desk = desk_of(row(1, 11, 2.123e-4, tca_h=60))
    state, screen = page_of(desk, view="summary")
    with desk.changing():  # This bypasses the log of actions, as a fault would.
        lenient = replace(desk.stored, thresholds=Thresholds(red=1e-3))
        lenient.save(desk.workspace, desk.stored.differences_to(lenient))
    assert state.assessment.level == "red" and "the record shows no cause" in screen.text
    screen.press("Accept this colour").press("Apply")
    assert state.assessment.level == "yellow" and "Accept this colour" not in screen.text
    assert desk.journal.colour_changes(state.event)[-1].data["cause"] == "analyst"
