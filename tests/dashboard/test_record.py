from datetime import timedelta

from closepass.desk import Desk
from closepass.workspace import JournalAction
from closepass_dashboard.state import State
from closepass_dashboard.views.record.view import RecordView
from closepass_dashboard.views.workspace.view import WorkspaceView
from tests.dashboard.screen import Screen
from tests.workspace.messages import GREEN, NOW, RED, summary, together


def record_of(*files):
    state = State(Desk(), analyst="day shift")
    state.desk.add_all(files)
    state.choose(state.catalog.events[0].id, at_once=True)
    return state, Screen(RecordView(state))


def test_many_updates_are_shown_a_page_at_a_time():
    _, screen = record_of(("a.json", together(*(summary(RED, NOW - timedelta(hours=n)) for n in range(45)))))
    assert ("45 to 26 of 45" in screen.text, screen.html.count("<tr>")) == (True, 21)
    assert "25 to 6 of 45" in screen.press("Older").text
    assert "5 to 1 of 45" in screen.press("Oldest").text


def test_withdrawing_needs_a_reason_and_can_be_undone_even_when_no_event_is_left():
    state, screen = record_of(
        ("<b>a.json", summary(RED, NOW - timedelta(days=2))), ("b.json", summary(GREEN))
    )
    assert "reason is empty" in screen.press("Withdraw").press("Withdraw").text
    screen.set("Reason", "<i>Wrong</i> orbit").press("Withdraw")
    state.proposals.confirm()
    assert (state.assessment.level, "<i>Wrong</i> orbit" in screen.text) == ("red", True)
    screen.press("Withdraw").choose("The whole upload of 2 files").set("Reason", "Not ours").press("Withdraw")
    state.proposals.confirm()
    assert state.catalog.events == ()
    Screen(WorkspaceView(state)).press("Restore")
    state.proposals.confirm()
    entries = state.desk.journal.entries(state.catalog.events[0])
    assert [each.author for each in entries if each.action is not JournalAction.COLOUR] == ["day shift"] * 3
