"""The parts of the dashboard, put together around one state."""

import panel as pn

from closepass_dashboard.shell.announcements import Announcements
from closepass_dashboard.shell.event_header import EventHeader
from closepass_dashboard.shell.event_list import EventList
from closepass_dashboard.shell.tabs import VIEWS, Tabs
from closepass_dashboard.shell.top_bar import TopBar
from closepass_dashboard.state import State
from closepass_dashboard.widgets.text import dress_widgets
from closepass_dashboard.widgets.theme import themed


class Frame:
    """Opens on `event_id` as of update `step`, or else on the worst event.

    Without `archive`, the list starts without the events of folders that earlier runs served.
    """

    def __init__(
        self, state: State, *, event_id: str | None, view: str, step: int | None = None, archive: bool = True
    ) -> None:
        self._state = state
        announcements = Announcements(state)
        self._list = EventList(state, announcements.announce, archive=archive)
        if state.find(event_id):
            state.choose(event_id, step, at_once=True)
        elif event_id is not None:
            announcements.say(f"No event {event_id[:80]} is loaded here.")
        elif self._list.shown:
            state.choose(self._list.shown[0].event.id, at_once=True)
        state.view = view if view in VIEWS else "summary"

        top_bar = TopBar(state, announcements, lambda: self._list.shown).__panel__()
        side = self._list.__panel__()
        dress_widgets(top_bar)
        dress_widgets(side)
        header, self.tabs = EventHeader(state), Tabs(state)
        main = pn.Column(header, self.tabs, sizing_mode="stretch_both", styles={"min-width": "0"})
        body = pn.Row(side, main, sizing_mode="stretch_both", styles={"min-height": "0"})
        self.layout = themed(pn.Column(top_bar, announcements, body, sizing_mode="stretch_both"), state.dark)
        state.param.watch(lambda _: themed(self.layout, state.dark), "dark")

    def close(self) -> None:
        self._list.close()
        self._state.close()
