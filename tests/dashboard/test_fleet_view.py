import pytest

from closepass.desk import Desk
from closepass.fleet import Fleet
from closepass.workspace import Workspace
from closepass_dashboard.state import State
from closepass_dashboard.views.fleet.form import BOXES
from closepass_dashboard.views.fleet.view import FleetView
from tests.dashboard.desk import desk_of, history, row
from tests.dashboard.screen import Screen

FILE = b"""version = 1
[satellites.91001]
name = "LARK <SAT>"
radius_m = 1.5
mass_kg = 120.125
lead_hours = 0
thrust_n = 0.002
drag_area_m2 = [0.03, 0.3]
red = 2e-4
green = 1e-8
target_pc = 3e-6
blackouts = [["2031-03-03T10:00:00Z", "2031-03-03T14:00:30Z"]]
"""
TYPED = (
    *("LARK <SAT>", "1.5", "120.125", "0", "2e-3", "3e-6", "0.03", "0.3", "2e-4", "1e-8"),
    "2031-03-03 10:00 to 2031-03-03 14:00:30",
)


def test_every_key_is_typed_kept_and_shown_as_the_file_has_it(tmp_path):
    with Workspace(tmp_path) as workspace:
        screen = Screen(FleetView(State(Desk(workspace=workspace))))
        screen.press("Add a satellite").set("Catalogue number", "091001")
        for (label, _), text in zip(BOXES.values(), TYPED, strict=True):
            screen.set(label, text)
        assert "Saved" in screen.press("Save").text
    with Workspace(tmp_path) as workspace:
        desk = Desk(workspace=workspace)
        assert desk.settings.fleet == Fleet.from_bytes("file", FILE)
        screen = Screen(FleetView(State(desk))).press("LARK <SAT>")
        assert tuple(screen.widget(label).value for label, _ in BOXES.values()) == TYPED
        screen.press("Remove")
        assert desk.settings.fleet == Fleet()


@pytest.mark.parametrize(
    ("label", "text", "reason"),
    [
        ("Radius (m)", "-1", "Radius must be greater than 0."),
        ("Mass (kg)", "heavy", "Mass (kg): “heavy” is not a number"),
        ("Drag area as flown", "", "both drag areas"),
        ("Blackouts", "tomorrow", "Write a blackout as"),
        ("Green below", "0.1", "above red"),
    ],
)
def test_a_bad_entry_changes_nothing(label, text, reason):
    desk = Desk()
    screen = Screen(FleetView(State(desk))).upload("Open a fleet file", ("fleet.toml", FILE))
    assert reason in screen.press("LARK").set(label, text).press("Save").text
    assert desk.settings.fleet == Fleet.from_bytes("file", FILE)


def test_a_bad_file_changes_nothing():
    desk = Desk()
    screen = Screen(FleetView(State(desk))).upload("Open a fleet file", ("fleet.toml", FILE))
    screen.upload("Open a size table", ("sizes.csv", b"ObjectID,HBR,Mass\n5,0.2,3\n"))
    assert (
        "bad.toml" in screen.upload("Open a fleet file", ("bad.toml", FILE.replace(b"120.125", b"-1"))).text
    )
    assert "bad.csv" in screen.upload("Open a size table", ("bad.csv", b"ObjectID,HBR,Mass\n5,-2,3\n")).text
    assert (desk.settings.fleet, desk.settings.sizes.of("5").radius_m) == (
        Fleet.from_bytes("file", FILE),
        0.2,
    )
    screen.press("Remove the size table")
    assert desk.settings.sizes is None


def test_thresholds_recolour_events_and_a_new_message_leaves_the_typing_alone():
    desk = desk_of(row(1, 11, 6.123e-5, tca_h=60))
    state = State(desk)
    state.choose(desk.catalog.events[0].id)
    screen = Screen(FleetView(state)).set("Red from Pc", "5e-5")
    desk.add("later.csv", history(row(2, 21, 1.123e-5, tca_h=60)))
    screen.press("Save")
    state.proposals.confirm()
    assert (state.assessment.level, state.settings.thresholds.red) == ("red", 5e-5)
    screen.press("1 · not set").set("Red from Pc", "1e-3").press("Save")
    state.proposals.confirm()
    assert state.assessment.level == "yellow"
