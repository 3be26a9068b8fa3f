import re
from datetime import UTC, datetime, timedelta

import pytest

from closepass.common.clock import FixedClock
from closepass.desk import Desk
from closepass.ephemerides import oem_text, parse_oem
from closepass.flags import Flag
from closepass.maneuver import plan_maneuver
from closepass.results.levels import Level, Thresholds
from closepass.workspace import Status
from closepass_dashboard.plots.style import LEVEL_COLOURS
from closepass_dashboard.state import State
from closepass_dashboard.views.maneuver.view import ManeuverView
from tests.dashboard.screen import Screen
from tests.maneuver.cases import TCA, as_cdm, changed, meeting, nominal_ephemeris

NOW = TCA - timedelta(hours=4)


@pytest.fixture
def screen():
    return Screen(ManeuverView(meeting(), now=NOW))


def map_colours(screen):
    (drawn,) = screen.plots
    return {colour[:7] for colour in drawn.Image.I.opts.get("style").kwargs["cmap"]}


def test_it_leads_with_the_commands_plan_and_what_waiting_costs(screen):
    plan = plan_maneuver(meeting(), now=NOW, realism=screen.view.state.settings.realism)
    assert screen.finding == plan.summary and plan.realism.summary in screen.text
    cost, *_ = screen.plots
    assert cost.Curve.I.dimension_values(1) == pytest.approx(
        [1e3 * each.delta_v_mps for each in plan.waiting]
    )
    assert "still holds" in screen.set("Plan under the realism profile", True).text
    screen.view.state.change(thresholds=Thresholds(3e-5, 1e-9))
    assert "target of 1.0e-6" in screen.finding
    assert "between 0 and 1" in screen.set("Target Pc", "7").finding and not screen.plots


def desk_screen(event, clock=None, **settings):
    desk = Desk(clock=clock)
    desk.add("first.cdm", as_cdm(event).encode())
    state = State(desk, **settings)
    state.choose(desk.catalog.events[0].id)
    return Screen(ManeuverView(state))


def test_the_plan_leaves_as_files_and_goes_in_the_record():
    screen = desk_screen(meeting(), now=NOW)
    assert b"MAN_DV_2" in screen.download("Download OPM") and screen.widget("trial OEM").disabled
    assert "not a CCSDS OEM" in screen.upload("nominal OEM", ("notes.txt", b"hello")).text
    screen.upload("nominal OEM", ("nominal.oem", oem_text(nominal_ephemeris()).encode()))
    trial, state = parse_oem(screen.download("trial OEM")), screen.view.state
    screen.press("Choose this plan")
    kept = state.desk.journal.plan(state.event)
    assert kept.text == screen.finding and "Chosen at" in screen.text
    assert (
        kept.data["trial_name"] in trial.comments[0]
        and kept.data["trial_name"] in screen.widget("trial OEM").filename
    )


def test_the_chosen_plan_comes_back_with_its_files_until_it_falls_short():
    first = desk_screen(meeting(), now=NOW).press("Choose this plan")
    state, name = first.view.state, first.widget("Download OPM").filename
    assert state.desk.journal.status(state.event) is Status.MANEUVER_PLANNED
    state.change(now=NOW - timedelta(seconds=97))
    assert plan_maneuver(state.event, state.settings).trial_name not in name
    later = Screen(ManeuverView(state))
    assert later.widget("Download OPM").filename == name
    assert "this plan." in later.text and later.text.count(later.finding) == 1
    state.change(hbr_m=80)
    assert later.widget("Download OPM").filename != name and "another plan" in later.text


def test_a_damaged_plan_in_the_record_is_named_and_a_new_plan_is_shown():
    state = desk_screen(meeting(), now=NOW).view.state
    state.desk.choose_plan(state.event, {"schema": 1}, "Burn at dawn.")
    screen = Screen(ManeuverView(state))
    assert "The plan in the record cannot be read: missing key" in screen.text
    assert "reaches the target" in screen.finding


def test_a_plan_says_when_it_must_be_decided(tmp_path):
    (tmp_path / "fleet.toml").write_text("version = 1\n[defaults]\nlead_hours = 1\n")
    screen = Screen(ManeuverView(meeting(), now=NOW, fleet=tmp_path / "fleet.toml"))
    burn_time = datetime.fromisoformat(re.search("at (.*) UTC", screen.finding)[1])
    assert f"decide by {burn_time - timedelta(hours=1):%Y-%m-%d %H:%M}" in screen.text


def test_an_analysts_own_burn_is_checked_on_the_map(screen):
    screen.choose("Map").set("Hours before TCA", "3").set("Burn (± mm/s)", "-90").press("Check this burn")
    assert "Burn 90 mm/s backward at 2026-03-09 21:00:00 UTC. That reaches the target" in screen.text
    assert LEVEL_COLOURS[Level.GREEN] in map_colours(screen) and len(screen.figures()) == 1
    assert "A burn must come from" in screen.set("Hours before TCA", "5").press("Check this burn").text


def test_no_burn_turns_a_doubtful_event_green():
    doubtful = changed(
        meeting(offset_m=(900, 0, 0)), flags=(Flag("states_rounded", "Rounded.", up_to_pc=1e-3),)
    )
    screen = Screen(ManeuverView(doubtful, now=NOW))
    assert "cannot be cleared" in screen.finding and "badge green" not in screen.html
    assert LEVEL_COLOURS[Level.GREEN] not in map_colours(screen)


def test_a_past_event_is_planned_as_of_its_last_message_and_cannot_be_chosen():
    event = meeting()
    assert event.tca < datetime.now(UTC)
    screen = desk_screen(changed(event, created=NOW))
    assert (
        "Not to be flown" in screen.text and screen.finding == plan_maneuver(screen.view.state.event).summary
    )
    assert not [each for each in screen.shown() if getattr(each, "label", "") == "Choose this plan"]


def test_an_idle_page_never_offers_a_burn_that_the_clock_has_passed():
    now = datetime.now(UTC).replace(microsecond=0)
    event = changed(meeting(sigmas_m=(200, 300, 20)), created=now, tca=now + timedelta(hours=4))
    screen = desk_screen(event, clock := FixedClock(now))
    first = screen.finding
    burn_time = datetime.fromisoformat(re.search("at (.*) UTC", first)[1] + "Z")
    clock.time = burn_time + timedelta(minutes=1)
    screen.view.state.step_clock()
    assert datetime.fromisoformat(re.search("at (.*) UTC", screen.finding)[1] + "Z") > burn_time
