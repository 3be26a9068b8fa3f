"""The settings that colour every event, and the ways in and out: upload, export and briefing."""

import io
from collections.abc import Callable
from dataclasses import replace

import panel as pn
from markupsafe import Markup

from closepass.levels import DEFAULT_THRESHOLDS
from closepass.progress import Progress
from closepass.wording import count_text
from closepass.workspace import Receipt
from closepass_dashboard import markup
from closepass_dashboard.background import Job
from closepass_dashboard.listing import Listing
from closepass_dashboard.outputs.event_table import listing_csv
from closepass_dashboard.resources import asset_text
from closepass_dashboard.shell.announcements import Announcements
from closepass_dashboard.state import State
from closepass_dashboard.widgets.file_drop import FileDrop, Files
from closepass_dashboard.widgets.number_field import NumberField
from closepass_dashboard.widgets.text import Text


class TopBar(pn.viewable.Viewer):
    def __init__(
        self, state: State, announcements: Announcements, shown: Callable[[], list[Listing]]
    ) -> None:
        super().__init__()
        self._state, self._announcements, self._shown = state, announcements, shown
        self._radius = self._field(
            "Hard-body radius (m)", 190, lambda metres: state.change(hbr_m=metres), "auto"
        )
        self._red = self._field("Red from Pc", 140, lambda pc: self._set_threshold("red", pc))
        self._green = self._field("Green below", 140, lambda pc: self._set_threshold("green", pc))
        self._briefing = _download("Briefing", "briefing.html", self._briefing_file)
        self._theme = pn.widgets.Button(width=56, margin=(8, 10, 8, 4))
        self._theme.on_click(lambda _: state.param.update(dark=not state.dark))
        state.param.watch(self._follow, ["settings", "dark", "event"])
        self._follow()

    def __panel__(self) -> pn.Row:
        saved = self._state.inbox.workspace is not None
        brand = Markup('<div class="brand">{}<h2>Closepass</h2>{}</div>').format(
            Markup(asset_text("logo.svg")), "" if saved else markup.tag("nothing is saved")
        )
        return pn.Row(
            Text(brand, margin=(0, 10), align="center", min_width=130),
            self._radius,
            self._red,
            self._green,
            FileDrop("Open or drop files", self._upload, page_wide=True, margin=(8, 4, 8, 20)),
            _download("Export list", "events.csv", self._list_file),
            self._briefing,
            self._theme,
            sizing_mode="stretch_width",
            styles={"border-bottom": "1px solid var(--cp-line)", "flex-wrap": "wrap"},
        )

    def _field(
        self, label: str, width: int, on_change: Callable[[float | None], None], empty: str = ""
    ) -> NumberField:
        return NumberField(
            on_change,
            self._announcements.say,
            label=label,
            placeholder=empty,
            width=width,
            margin=8,
            css_classes=["inline"],
        )

    def _set_threshold(self, name: str, pc: float | None) -> None:
        value = getattr(DEFAULT_THRESHOLDS, name) if pc is None else pc
        self._state.change(thresholds=replace(self._state.settings.thresholds, **{name: value}))
        self._follow()

    def _follow(self, *_: object) -> None:
        settings, event = self._state.settings, self._state.event
        self._radius.show(settings.hbr_m)
        self._red.show(settings.thresholds.red)
        self._green.show(settings.thresholds.green)
        self._theme.label = "Light" if self._state.dark else "Dark"
        self._briefing.disabled = event is None

    def _upload(self, files: Files) -> None:
        def read(progress: Progress) -> list[Receipt]:
            receipts = []
            for index, (name, data) in enumerate(files):
                progress(index / len(files), f"Reading {name}")
                receipts.append(self._state.inbox.add(name, data))
            return receipts

        say = self._announcements.say
        say(f"Reading {count_text(len(files), 'file')}…")
        # A job of its own: a second drop must not cancel the first.
        Job(self._state.tab).start(
            read, self._uploaded, say, lambda share, stage: say(f"{stage} ({share:.0%})")
        )

    def _uploaded(self, receipts: list[Receipt]) -> None:
        event_ids = {event_id for receipt in receipts for event_id in receipt.event_ids}
        rejected = sum(len(receipt.rejected) for receipt in receipts)
        updates = count_text(sum(receipt.accepted for receipt in receipts), "update")
        self._announcements.say(
            f"Read {updates} of {count_text(len(event_ids), 'event')}."
            + (
                f" {count_text(rejected, 'input')} rejected: the reasons are above the list."
                if rejected
                else ""
            )
        )
        if len(event_ids) == 1:
            self._state.choose(event_ids.pop())

    def _list_file(self) -> io.BytesIO:
        rows = ((each, self._state.inbox.status(each.event)) for each in self._shown())
        # With the byte-order mark, spreadsheets read names as UTF-8.
        return io.BytesIO(listing_csv(rows).encode("utf-8-sig"))

    def _briefing_file(self) -> io.BytesIO:
        from closepass_dashboard.outputs.report import report_html

        assessment = self._state.assessment
        self._briefing.filename = f"briefing-{assessment.id}.html"
        return io.BytesIO(report_html([assessment], self._state.inbox).encode())


def _download(label: str, filename: str, content: Callable[[], io.BytesIO]) -> pn.widgets.FileDownload:
    return pn.widgets.FileDownload(callback=content, filename=filename, label=label, width=86, margin=(8, 4))
