"""The bar at the top of the page: the links to its sections, this tab's radius, upload and export."""

from collections.abc import Callable

import panel as pn
from markupsafe import Markup

from closepass.assessment import Assessment
from closepass.results.wording import count_text
from closepass.workspace import Receipt
from closepass_dashboard import markup
from closepass_dashboard.background import Job
from closepass_dashboard.board import Board
from closepass_dashboard.outputs.event_table import list_csv
from closepass_dashboard.resources import asset_text
from closepass_dashboard.shell.announcements import Announcements
from closepass_dashboard.shell.tabs import VIEWS, Section, tabs_of
from closepass_dashboard.widgets.clickable import Clickable, action
from closepass_dashboard.widgets.file_drop import FileDrop, Files
from closepass_dashboard.widgets.number_field import NumberField

_SECTIONS = (Section.OVERVIEW, Section.FLEET, Section.WORKSPACE, Section.TOOLS)


class TopBar(pn.viewable.Viewer):
    """The top bar. `shown` returns the events that the list shows, which are the ones to export."""

    def __init__(
        self, board: Board, announcements: Announcements, shown: Callable[[], list[Assessment]]
    ) -> None:
        super().__init__()
        state = board.state
        self._board, self._state, self._announcements, self._shown = board, state, announcements, shown
        self._places = Clickable(self._go, "tabs.css", align="center", min_width=470)
        self._buttons = Clickable(self._act, "tabs.css", align="center", sizing_mode=None, width=166)
        self._radius = NumberField(
            lambda metres: state.change(hbr_m=metres),
            announcements.say,
            label="Hard-body radius (m)",
            placeholder="auto",
            width=190,
            margin=8,
            css_classes=["inline"],
        )
        state.param.watch(self._follow, ["settings", "dark", "view", "desk"])
        self._follow()

    def __panel__(self) -> pn.Row:
        return pn.Row(
            self._places,
            self._radius,
            FileDrop("Open or drop files", self._upload, page_wide=True, margin=(8, 0, 8, 12)),
            self._buttons,
            sizing_mode="stretch_width",
            styles={"border-bottom": "1px solid var(--cp-line)", "flex-wrap": "wrap"},
        )

    def _follow(self, *_: object) -> None:
        state = self._state
        self._radius.show(state.settings.hbr_m)
        places = (
            action(each, each.value, class_="place", aria_current=each is VIEWS[state.view].section)
            for each in _SECTIONS
        )
        tag = ""
        if not state.desk.workspace.is_lasting:
            tag = markup.tag("samples" if state.desk.simulated else "not saved")
        self._places.fill(
            Markup('<div class="top"><div class="brand">{}<h2>Closepass</h2></div>{}{}</div>').format(
                Markup(asset_text("logo.svg")),
                markup.join(*places),
                tag,
            )
        )
        self._buttons.fill(
            Markup('<div class="top">{}{}</div>').format(
                action("export", "Export list", class_="button"),
                action("theme", "Light" if state.dark else "Dark", class_="button"),
            )
        )

    def _go(self, name: str) -> None:
        if name in _SECTIONS:
            with pn.io.hold(freeze=True):
                self._state.view = tabs_of(Section(name))[0]

    def _act(self, name: str) -> None:
        if name == "theme":
            self._state.dark = not self._state.dark
        else:
            table = list_csv(self._shown(), self._state.desk.journal, self._board.levels_on_record)
            # With the byte-order mark, spreadsheets read names as UTF-8.
            self._buttons.download("events.csv", table.encode("utf-8-sig"))

    def _upload(self, files: Files) -> None:
        say = self._announcements.say
        say(f"Reading {count_text(len(files), 'file')}…")
        # Each upload has a job of its own, because a second must not cancel the first.
        Job(self._state.tab).start(lambda _: self._state.real_desk.add_all(files), self._uploaded, say)

    def _uploaded(self, receipts: list[Receipt]) -> None:
        """Go to the desk that the messages went to, and open their event if there is only one."""
        state = self._state
        real_ids = {event_id for receipt in receipts for event_id in receipt.event_ids}
        sample_ids = {event_id for receipt in receipts for event_id in receipt.sample_event_ids}
        if real_ids:
            state.show_desk(state.real_desk)
        elif sample_ids and state.real_desk.samples:
            state.show_desk(state.real_desk.samples)
        self._announcements.report(receipts)
        if len(event_ids := real_ids or sample_ids) == 1:
            state.open_event(event_ids.pop())
