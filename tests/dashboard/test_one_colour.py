"""Every part of the page shows one event in one colour, on one desk, under one name."""

import csv
import io
import re
from datetime import timedelta

import pytest

from closepass.common.clock import FixedClock
from closepass.desk import Desk, requests
from closepass.workspace import Workspace
from closepass_dashboard import SAMPLES
from closepass_dashboard.desks import open_desk
from closepass_dashboard.shell.tabs import VIEWS
from tests.dashboard.desk import desk_with, file_of, page_of
from tests.dashboard.screen import text_of
from tests.desk.mocks import START, cdm
from tests.samples import sample_event, write_as_real


def exported(screen):
    return list(csv.DictReader(io.StringIO(screen.saved("Export list").decode("utf-8-sig"))))


def briefing(screen):
    """Return the briefing without its styles and scripts."""
    return screen.saved("Briefing").decode().partition("<body>")[2].partition("<script")[0]


def colours(screen):
    """Return the colour of the only event in the list, the header, the export and the briefing."""
    verdict = r'class="verdict (\w+)"'
    return [
        re.search(r'aria-label="Events".*?class="badge (\w+)"', screen.html)[1],
        re.search(verdict, screen.html)[1],
        exported(screen)[0]["level"],
        re.search(verdict, briefing(screen))[1],
    ]


@pytest.mark.parametrize("first_to_notice", ["desk", "tab"])
def test_a_green_dated_minutes_ahead_counts_everywhere_at_once_when_its_date_comes(first_to_notice):
    clock = FixedClock(START)
    desk = desk_with(cdm("red"), clock=clock)
    state, screen = page_of(desk, view="summary")
    desk.add(*file_of(cdm("green", hours_old=-8 / 60)))
    assert colours(screen) == ["red"] * 4 and "still to come" in screen.text
    notice = desk.refresh if first_to_notice == "desk" else state.step_clock
    for minutes, level in ((7, "red"), (8, "green")):
        clock.time = START + timedelta(minutes=minutes)
        notice()
        assert colours(screen) == [level] * 4
    assert "changed from red to green" in screen.text and "still to come" not in screen.text


def test_the_list_the_export_and_the_briefing_say_that_the_tabs_radius_changed_a_colour(tmp_path):
    with Workspace(tmp_path) as workspace:
        desk = desk_with(cdm("red"), workspace=workspace)
        _, screen = page_of(desk, view="summary")
        screen.set("Hard-body radius", "0.1")
        assert colours(screen) == ["yellow"] * 4
        assert "This tab's radius of 0.1 m changes the colour of 1 event" in screen.text
        assert "In the record and the alerts" in screen.text
        (row,) = exported(screen)
        assert (row["hbr_m"], row["level_on_record"]) == ("0.1", "red")
        assert "Under the workspace's, the event is red" in text_of(briefing(screen))
        assert desk.journal.colour_changes(desk.catalog.events[0]) == ()

        screen.set("Hard-body radius", "")
        assert colours(screen) == ["red"] * 4 and "This tab's radius" not in screen.text
        assert exported(screen)[0]["hbr_source"] != row["hbr_source"]


@pytest.mark.parametrize("way", ["uploaded", "served", "from another tab"])
def test_the_first_real_file_leads_away_from_the_samples(way, tmp_path):
    desk = open_desk([SAMPLES / "stays-red", tmp_path], None)
    sample = sample_event("stays-red").secondary.name
    state, screen = page_of(desk)
    assert state.desk is desk.samples and sample in screen.finding
    name, data = file_of(cdm("red"))
    if way == "served":
        (tmp_path / name).write_bytes(data)
        desk.refresh()
    else:
        uploader = screen if way == "uploaded" else page_of(desk)[1]
        uploader.upload("Open or drop files", (name, data))

    screen.press("Overview")
    assert state.desk is desk and sample not in screen.html
    assert screen.finding.startswith("1 of 1 event ahead needs a decision. First: ALPHA / BETA DEB")
    assert screen.html.count('class="total ') == 1
    assert [row["simulated"] for row in exported(screen)] == ["False"]

    screen.press("Show the simulated samples")
    assert sample in screen.finding and "BETA DEB" not in screen.html
    assert [row["simulated"] for row in exported(screen)] == ["True"]


def test_simulated_messages_that_are_uploaded_with_real_ones_stay_apart():
    desk = open_desk([], None)
    _, screen = page_of(desk)
    simulated = min((SAMPLES / "stays-red").iterdir())
    screen.upload("Open or drop files", file_of(cdm("red")), (simulated.name, simulated.read_bytes()))
    assert "kept with the samples" in screen.text
    assert [row["secondary_name"] for row in exported(screen)] == ["BETA DEB"]
    assert len(desk.samples.catalog.events) == 1


def test_a_question_about_the_samples_goes_when_a_real_file_arrives():
    desk = open_desk([SAMPLES / "stays-red"], None)
    _, screen = page_of(desk, view="fleet")
    screen.set("Red from Pc", "0.5").press("Save")
    assert "This will change 1 event" in screen.text
    desk.add(*file_of(cdm("red")))
    assert sample_event("stays-red").secondary.name not in screen.html


def test_both_satellites_have_the_fleets_names_in_every_view_plot_and_file(tmp_path):
    desk = Desk(write_as_real(tmp_path, "stays-red"))
    (event,) = desk.catalog.events
    bodies = {"LARK": event.primary, "WREN": event.secondary}
    entries = (f'[satellites.{body.id}]\nname = "{name}"\n' for name, body in bodies.items())
    desk.apply(requests.open_fleet_file(desk, "fleet.toml", f"version = 1\n{''.join(entries)}".encode()))
    desk.apply(requests.withdraw_message(desk, event.updates[0], "Too early."))
    state, screen = page_of(desk, view="summary")
    shown = {"export": str(exported(screen)), "briefing": screen.saved("Briefing").decode()}
    assert all(name in text for name in bodies for text in shown.values())
    for view in VIEWS:
        state.view = view
        shown[view] = screen.everything()
    state.view = "maneuver"
    # A trial's file name is for the provider, who knows the satellite by its name in the messages.
    trial_name = screen.widget("Download OPM").filename.removesuffix(".opm")
    shown["OPM"] = screen.download("Download OPM").decode().replace(trial_name, "")
    found = {place for place, text in shown.items() for body in bodies.values() if body.name in text}
    assert found == set()
