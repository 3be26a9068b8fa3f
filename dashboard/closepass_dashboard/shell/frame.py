"""The parts of the dashboard, put together around one state."""

from typing import TYPE_CHECKING, Any

import panel as pn

from closepass_dashboard.board import Board
from closepass_dashboard.shell.announcements import Announcements
from closepass_dashboard.shell.drawer import Drawer
from closepass_dashboard.shell.event_header import EventHeader
from closepass_dashboard.shell.side.event_list import EventList
from closepass_dashboard.shell.tabs import VIEWS, Section, Tabs
from closepass_dashboard.shell.top_bar import TopBar
from closepass_dashboard.state import State
from closepass_dashboard.widgets.text import dress_widgets
from closepass_dashboard.widgets.theme import themed

if TYPE_CHECKING:
    from closepass.desk.duty import Desk


class Frame:
    """Opens on `event_id` as of update `step`; with a `view` alone, on the worst event; else on the overview.

    Without `archive`, the list starts without the events of folders that earlier runs served.
    """

    def __init__(
        self,
        state: State,
        *,
        event_id: str | None = None,
        view: str | None = None,
        step: int | None = None,
        archive: bool = True,
        desk: "Desk | None" = None,
    ) -> None:
        self._state, self._event_view = state, "summary"
        self._announcements = announcements = Announcements(state)
        self._board = Board(state, announcements.announce, archive=archive, desk=desk)
        self._board.param.watch(lambda change: announcements.show_faults(change.new), "conditions")
        announcements.show_faults(self._board.conditions)
        self._list = EventList(self._board, announcements.report)
        if event_id is not None:
            state.choose(event_id, step, at_once=True)
            if state.event is None:
                announcements.say(f"No event {event_id[:80]} is loaded here.")
                view = None
        if view == "record":
            view, state.record_open = "summary", True
        state.view = view if view in VIEWS else "summary" if state.event else "overview"
        self._follow_place(at_once=True)
        state.param.watch(lambda _: self._follow_place(), "view")
        state.param.watch(self._tell_if_gone, "event")
        state.param.watch(self._show_event, "event_opened")
        self._board.param.watch(lambda _: self._follow_place(), "listings")

        top_bar = TopBar(state, announcements, lambda: self._list.shown).__panel__()
        side = self._list.__panel__()
        dress_widgets(top_bar)
        dress_widgets(side)
        header, self.tabs = EventHeader(state, announcements.say), Tabs(self._board, announcements.say)
        views = pn.Column(
            self.tabs,
            Drawer(state),
            sizing_mode="stretch_both",
            styles={"min-height": "0", "position": "relative"},
        )
        main = pn.Column(header, self.tabs.bar, views, sizing_mode="stretch_both", styles={"min-width": "0"})
        body = pn.Row(side, main, sizing_mode="stretch_both", styles={"min-height": "0"})
        self.layout = themed(pn.Column(top_bar, announcements, body, sizing_mode="stretch_both"), state.dark)
        state.param.watch(lambda _: themed(self.layout, state.dark), "dark")
        state.run_clock()

    def close(self) -> None:
        self._board.close()
        self._state.close()

    def _follow_place(self, *, at_once: bool = False) -> None:
        """The overview has no event, and a view of an event has one if there is any."""
        state, place = self._state, VIEWS[self._state.view]
        if place.section is Section.EVENT:
            self._event_view = state.view
        if place.section is Section.OVERVIEW and state.event:
            state.choose(None)
        elif place.of_event and state.event is None and self._list.shown:
            state.choose(self._list.shown[0].event.id, at_once=at_once)

    def _tell_if_gone(self, change: Any) -> None:
        if change.old and self._state.find(change.old.id) is None:
            names = f"{change.old.primary.name} / {change.old.secondary.name}"
            self._announcements.say(f"{names} has left the list: it was withdrawn, merged or put away.")

    def _show_event(self, _: object) -> None:
        if self._state.event and not VIEWS[self._state.view].of_event:
            with pn.io.hold(freeze=True):
                self._state.view = self._event_view
