"""The ways to the overview, the fleet and the tools; this tab's radius; upload and export."""

from collections.abc import Callable

import panel as pn
from markupsafe import Markup

from closepass.results.wording import count_text
from closepass.workspace import Receipt
from closepass_dashboard import markup
from closepass_dashboard.background import Job
from closepass_dashboard.listing import Listing
from closepass_dashboard.outputs.event_table import listing_csv
from closepass_dashboard.resources import asset_text
from closepass_dashboard.shell.announcements import Announcements
from closepass_dashboard.shell.tabs import VIEWS, Section, tabs_of
from closepass_dashboard.state import State
from closepass_dashboard.widgets.clickable import Clickable, action
from closepass_dashboard.widgets.file_drop import FileDrop, Files
from closepass_dashboard.widgets.number_field import NumberField

_SECTIONS = (Section.OVERVIEW, Section.FLEET, Section.TOOLS)


class TopBar(pn.viewable.Viewer):
    def __init__(
        self, state: State, announcements: Announcements, shown: Callable[[], list[Listing]]
    ) -> None:
        super().__init__()
        self._state, self._announcements, self._shown = state, announcements, shown
        self._places = Clickable(self._go, "tabs.css", align="center", min_width=400)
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
        state.param.watch(self._follow, ["settings", "dark", "view"])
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
        self._places.fill(
            Markup('<div class="top"><div class="brand">{}<h2>Closepass</h2></div>{}{}</div>').format(
                Markup(asset_text("logo.svg")),
                markup.join(*places),
                "" if state.inbox.workspace else markup.tag("nothing is saved"),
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
            rows = ((each, self._state.inbox.status(each.event)) for each in self._shown())
            # With the byte-order mark, spreadsheets read names as UTF-8.
            self._buttons.download("events.csv", listing_csv(rows).encode("utf-8-sig"))

    def _upload(self, files: Files) -> None:
        say = self._announcements.say
        say(f"Reading {count_text(len(files), 'file')}…")
        # A job of its own: a second drop must not cancel the first.
        Job(self._state.tab).start(lambda _: self._state.inbox.add_all(files), self._uploaded, say)

    def _uploaded(self, receipts: list[Receipt]) -> None:
        event_ids = {event_id for receipt in receipts for event_id in receipt.event_ids}
        self._announcements.report(receipts)
        if len(event_ids) == 1:
            self._state.open_event(event_ids.pop())
