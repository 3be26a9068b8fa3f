"""The overview, the list and the header, without a browser."""

import re
from datetime import UTC, datetime, timedelta
from types import SimpleNamespace

import pytest

from closepass.common.clock import FixedClock
from closepass.desk import Desk
from closepass.desk.status import Condition
from closepass.workspace import Workspace
from closepass.workspace.intake import event_cache
from closepass_dashboard import SAMPLES
from closepass_dashboard.desks import samples_desk
from closepass_dashboard.shell.tabs import VIEWS, Section, tabs_of
from tests.dashboard.desk import desk_of, history, page_of, row


def listed(screen):
    """The other object of each row, in order."""
    return re.findall(r'<span class="names"><span>\d+</span> / <span>(\d+)</span>', screen.html)


def marks(screen):
    """Each mark's place in its lane, in percent across and up, by the other object."""
    found = re.findall(r'style="left:([\d.]+)%;bottom:([\d.]+)%" title="(\d+):', screen.html)
    return {name: (float(across), float(up)) for across, up, name in found}


@pytest.fixture
def desk():
    return desk_of(
        row(1, 11, 4.123e-3, tca_h=120),
        row(1, 12, 3.123e-3, tca_h=60),
        row(2, 21, 1.123e-7, tca_h=90),
        row(2, 22, 1.123e-9, tca_h=300),
        row(2, 23, 5.123e-2, tca_h=-5, age_h=9),
    )


def test_an_event_has_seven_tabs_and_each_released_name_opens_its_place():
    assert len(tabs_of(Section.EVENT)) == 7
    desk = samples_desk(SAMPLES / "first-message")
    for name, words in {"record": "No notes yet", "backtest": "Backtest", "checks": "Plane"}.items():
        state, screen = page_of(desk, view=name)
        assert words in screen.text
        assert (state.event is not None) == VIEWS[name].of_event


def test_the_overview_places_the_week_and_adds_up_each_satellite(desk):
    state, screen = page_of(desk)
    assert state.event is None
    assert screen.finding.startswith("2 of 4 events ahead need a decision. First: 1 / 12, decide in 12.0 h")
    assert "▲ 7.2e-3" in screen.text and "◆ 1.1e-7" in screen.text
    places = marks(screen)
    assert sorted(places, key=lambda name: places[name][0]) == ["12", "21", "11", "22"]
    assert places["11"][1] > places["12"][1] > 200 / 3 > places["21"][1] > 100 / 3 > places["22"][1]
    screen.press("◆21")
    assert (state.view, state.event.secondary.id) == ("summary", "21")
    assert screen.press("Overview").finding.startswith("2 of 4")
    assert 'aria-selected="true"' not in screen.html


def test_past_events_alone_are_drawn_and_said_to_be_past():
    _, screen = page_of(desk_of(row(2, 23, 5.123e-2, tca_h=-5, age_h=9)))
    assert screen.finding.startswith("No approach lies ahead") and list(marks(screen)) == ["23"]


def test_the_overview_tells_what_changed_since_the_last_look(desk):
    assert "Since you last looked" not in page_of(desk)[1].text
    desk.add("later.csv", history(row(2, 21, 2.123e-4, tca_h=90, age_h=0.5), row(3, 31, 1.1e-5, tca_h=50)))
    page_of(desk)  # opened, and left untouched
    _, screen = page_of(desk)
    assert "1 new and 1 changed colour" in screen.text and "2 / 21, was yellow" in screen.text
    assert "Since you last looked" not in screen.press("Mark as seen").text + page_of(desk)[1].text


def test_the_list_is_sorted_by_deadline_and_filtered_by_satellite(desk):
    _, screen = page_of(desk)
    assert listed(screen) == ["11", "12", "21", "22", "23"]
    assert listed(screen.choose("By deadline")) == ["12", "11", "21", "22", "23"]
    assert listed(screen.choose("2")) == ["21", "22", "23"]
    assert listed(screen.press("▲ 7.2e-3")) == ["12", "11"]


def test_repeats_of_one_pair_fold_into_one_row_that_names_the_worst_of_the_rest():
    repeats = (row(1, 11, (1.123 + index) * 1e-4, tca_h=60 + 3 * index) for index in range(16))
    _, screen = page_of(desk_of(*repeats, row(1, 12, 1.123e-5, tca_h=70)))
    assert listed(screen) == ["11", "12"]
    assert len(listed(screen.press("15 more approaches of this pair, up to red"))) == 17


def test_an_idle_tab_counts_down_and_warns_when_an_update_is_overdue():
    clock = FixedClock(datetime.now(UTC))
    state, screen = page_of(desk_of(row(1, 11, 1.123e-9, tca_h=60, age_h=20), clock=clock), view="summary")
    assert "TCA, in 2.5 d" in screen.text and "20.0 h old" in screen.text and "overdue" not in screen.text
    first = state.assessment
    clock.time += timedelta(hours=1)
    state.step_clock()
    assert "21.0 h old" in screen.text and state.assessment is first
    clock.time += timedelta(hours=39)
    state.step_clock()
    assert "TCA in 20.0 h" in screen.text and "Update overdue: 2.5 d old" in screen.text
    assert "update_overdue" in {flag.code for flag in state.assessment.warnings}


@pytest.mark.parametrize(("button", "other_level"), [("Pin", "red"), ("Pin for satellite", "green")])
def test_a_series_is_pinned_for_an_event_or_its_satellite(button, other_level):
    series = {"catalogue": (2.123e-4, 2), "operator": (1.123e-9, 1)}
    rows = [
        row(1, other, pc, tca_h=60, age_h=age_h, series=name)
        for other in (11, 12)
        for name, (pc, age_h) in series.items()
    ]
    state, screen = page_of(desk_of(*rows), view="summary")
    assert "catalogue2.0 h old · sets the colour" in screen.text and "operator1.0 h old" in screen.text
    screen.press(button, nth=1).press("Apply")
    assert state.assessment.level == "green" and "pinned · sets the colour" in screen.text
    chosen, other = state.event, next(each for each in state.catalog.events if each is not state.event)
    state.choose(other.id)
    assert state.assessment.level == other_level
    state.choose(chosen.id)
    screen.press("Unpin").press("Apply")
    assert state.assessment.level == "red"


def test_a_trial_sets_the_colour_only_once_adopted(reference_data):
    state, screen = page_of(Desk(reference_data / "faults" / "trial_hides_red.kvn"), view="summary")
    assert state.assessment.level == "red" and "with this burn" in screen.text
    screen.press("Adopt").press("Apply")
    assert state.assessment.headline.update.trial and "adopted" in screen.text
    screen.press("Undo", nth=-1).press("Apply")
    assert state.assessment.level == "red"


def test_a_refused_table_is_mapped_in_the_form_and_the_next_is_read_at_once():
    def table(other):
        header = b"cdmPrimary,cdmSecondary,cdmCreated,cdmTca,cdmPc,remark\n"
        return header + history(row(1, other, 2.123e-4, tca_h=60)).partition(b"\n")[2]

    _, screen = page_of(Desk())
    screen.upload("Open or drop files", ("own.csv", table(11)))
    assert screen.widget("Pc").value == "cdmPc"
    assert "Choose a column for: Other object." in (
        screen.set("Our satellite", "cdmPrimary")
        .set("Other object", "(none)")
        .press("Read and remember")
        .text
    )
    screen.set("Other object", "cdmSecondary").press("Read and remember").press("Apply")
    screen.upload("Open or drop files", ("next.csv", table(12)))
    assert listed(screen) == ["11", "12"] and "Which column" not in screen.text


def test_a_search_reaches_past_events_on_disk_and_opens_one(tmp_path, monkeypatch):
    monkeypatch.setattr(event_cache, "MESSAGES_IN_MEMORY", 0)
    monkeypatch.setattr(event_cache, "SMALL_MESSAGES", 0)
    with Workspace(tmp_path) as workspace:
        desk_of(
            *(row(1, 11, 1.123e-5, tca_h=-2000, age_h=age_h) for age_h in (2010, 2020)), workspace=workspace
        )
    with Workspace(tmp_path) as workspace:
        state, screen = page_of(Desk(workspace=workspace))
        assert listed(screen) == [] and "A search also covers 1 past event" in screen.text
        screen.set("Search", "11").press("1 / 11")
        assert (state.view, len(state.event.updates), listed(screen)) == ("summary", 2, ["11"])


def test_a_failing_source_is_shown_on_every_page_and_the_test_alert_tells_how_it_went(desk):
    down = Condition("Provider", "Provider: the last fetch failed.", has_fault=True)
    sent = Condition("Hook", "Hook: the test was sent.")
    runner = SimpleNamespace(
        conditions=lambda: [down], sources=lambda: [down], has_channels=True, send_test=lambda: [sent]
    )
    _, screen = page_of(desk, runner=runner)
    assert sent.text in screen.press("Send a test alert").text
    assert down.text in screen.press("Fleet").text
