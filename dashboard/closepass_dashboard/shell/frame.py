"""The parts of the dashboard, put together around one state."""

from typing import TYPE_CHECKING, Any

import panel as pn

from closepass_dashboard.board import Board
from closepass_dashboard.shell.announcements import Announcements
from closepass_dashboard.shell.confirmation import Confirmation
from closepass_dashboard.shell.drawer import Drawer
from closepass_dashboard.shell.event_header import EventHeader
from closepass_dashboard.shell.side.event_list import EventList
from closepass_dashboard.shell.tabs import VIEWS, Section, Tabs
from closepass_dashboard.shell.top_bar import TopBar
from closepass_dashboard.state import State
from closepass_dashboard.widgets.text import style_widgets
from closepass_dashboard.widgets.theme import themed

if TYPE_CHECKING:
    from closepass.desk.runner import DeskRunner


class Frame:
    """The whole page. It opens on the event `event_id` as of update `step`, in the given `view`.

    With a view of an event and no id it opens on the worst event, and with neither on the overview.
    """

    def __init__(
        self,
        state: State,
        *,
        event_id: str | None = None,
        view: str | None = None,
        step: int | None = None,
        runner: "DeskRunner | None" = None,
    ) -> None:
        self._state = state
        self._event_view = "summary"  # the view in which the next event will open: the last one used
        self._opening = False  # whether the page will go to that view once the event is assessed
        other = state.other_desk
        if event_id is not None and other and state.desk.recall(event_id) is None and other.recall(event_id):
            state.show_desk(other)
        self._announcements = announcements = Announcements(state)
        self._board = Board(state, announcements.announce, runner=runner)
        self._board.param.watch(lambda change: announcements.show_faults(change.new), "conditions")
        announcements.show_faults(self._board.conditions)
        self._list = EventList(self._board, announcements.say)
        if event_id is not None:
            state.choose(event_id, step, at_once=True)
            if state.event is None:
                withdrawn = " Workspace lists what was withdrawn." if state.desk.journal.withdrawals else ""
                announcements.say(f"No event {event_id[:80]} is loaded here.{withdrawn}")
                view = None
        if view == "record":
            view, state.record_open = "summary", True
        if view not in VIEWS:
            view = "summary" if state.event else "overview"
        state.view = view
        self._follow_place()
        state.param.watch(lambda _: self._follow_place(), "view")
        state.param.watch(self._tell_if_gone, ["event", "desk"])
        state.param.watch(self._open_event, "event_opened")
        self._board.param.watch(lambda _: self._follow_place(), "assessments")

        top_bar = TopBar(self._board, announcements, lambda: self._list.shown).__panel__()
        side = self._list.__panel__()
        style_widgets(top_bar)
        style_widgets(side)
        header, self._tabs = EventHeader(state, announcements.say), Tabs(self._board, announcements.say)
        views = pn.Column(
            self._tabs,
            Drawer(state),
            sizing_mode="stretch_both",
            styles={"min-height": "0", "position": "relative"},
        )
        main = pn.Column(header, self._tabs.bar, views, sizing_mode="stretch_both", styles={"min-width": "0"})
        body = pn.Row(side, main, sizing_mode="stretch_both", styles={"min-height": "0"})
        state.param.watch(self._show_event, "assessment")
        self.layout = themed(
            pn.Column(
                top_bar, announcements, Confirmation(state.proposals), body, sizing_mode="stretch_both"
            ),
            state.dark,
        )
        state.param.watch(lambda _: themed(self.layout, state.dark), "dark")
        state.run_clock()

    def close(self) -> None:
        self._board.close()
        self._state.close()

    def build_ahead(self) -> bool:
        """Take one step in building the views out of sight, and return whether there are more.

        They are built on the worst event if none is chosen.
        """
        if self._state.event is None and self._list.shown:
            self._state.choose(self._list.shown[0].id)
            return True
        return self._tabs.build_next()

    def _follow_place(self) -> None:
        """Choose the worst event if the view needs one and none is chosen."""
        state, place = self._state, VIEWS[self._state.view]
        if place.section is Section.EVENT:
            self._event_view = state.view
        if place.of_event and state.event is None and self._list.shown:
            state.choose(self._list.shown[0].id, at_once=True)

    def _tell_if_gone(self, *changes: Any) -> None:
        """Leave an event's views when the desk is switched, and say so if the event has left the list."""
        state, old = self._state, {change.name: change.old for change in changes}
        if "desk" in old:
            if VIEWS[state.view].of_event:
                state.view = "overview"
        elif VIEWS[state.view].of_event and old["event"] and state.find(old["event"].id) is None:
            names = " / ".join(map(state.settings.fleet.name_of, state.settings.fleet.own(old["event"])))
            self._announcements.say(
                f"{names} has left the list: it was withdrawn, merged or put away. Workspace lists what "
                "can be restored."
            )

    def _open_event(self, _: object) -> None:
        self._opening = not VIEWS[self._state.view].of_event
        self._show_event()

    def _show_event(self, *_: object) -> None:
        """Go to the opened event once it is assessed, so that no other event's colour is shown meanwhile."""
        state = self._state
        is_ready = state.assessment.event is state.event if state.assessment else state.problem is not None
        if self._opening and is_ready:
            self._opening = False
            with pn.io.hold(freeze=True):
                state.view = self._event_view
