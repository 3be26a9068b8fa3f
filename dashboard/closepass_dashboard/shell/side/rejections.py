"""The inputs that were refused, and the form that names the columns of an operator's own table."""

from collections.abc import Callable
from pathlib import PurePath

import panel as pn
from markupsafe import Markup

from closepass.messages import COLUMN_NAMES, REQUIRED_COLUMNS, Rejection
from closepass.results.wording import count_text
from closepass.workspace import Receipt
from closepass_dashboard import markup
from closepass_dashboard.background import Job
from closepass_dashboard.state import State
from closepass_dashboard.widgets.clickable import Clickable, action
from closepass_dashboard.widgets.layout import column, row
from closepass_dashboard.widgets.text import Text, dress_widgets

Report = Callable[[list[Receipt]], object]
_MOST_SHOWN = 200
_UNSAVED = Markup('<p class="rejected red" role="alert"><b>Workspace.</b> {}</p>')
_REJECTED = Markup('<details class="rejected" open><summary>{} rejected</summary><ul>{}{}</ul>{}</details>')
_LABELS = {
    "primary_id": "Our satellite",
    "secondary_id": "Other object",
    "created": "Created",
    "tca": "TCA",
    "pc": "Pc",
    "miss_m": "Miss in metres",
    "series": "Series",
}
_NO_COLUMN = "(none)"


class Rejections(pn.viewable.Viewer):
    def __init__(self, state: State, report: Report) -> None:
        super().__init__()
        self._state, self._report = state, report
        self._offered: set[str] = set()
        self._source: str | None = None  # of the table in the form
        self._pane = Clickable(self._act, "event_list.css")
        self._layout = column(self._pane)
        state.param.watch(self._draw, "catalog")
        self._draw()

    def __panel__(self) -> pn.Column:
        return self._layout

    def _act(self, name: str) -> None:
        verb, _, source = name.partition(":")
        if verb == "dismiss":
            self._state.inbox.dismiss_rejected_uploads()
        else:
            self._offer(source)

    def _tables(self) -> dict[str, Rejection]:
        return {each.source: each for each in self._state.catalog.rejected if each.table}

    def _draw(self, *_: object) -> None:
        tables = self._tables()
        self._offered &= tables.keys()
        # Unasked only for a table that seems to have a Pc.
        likely = (
            source
            for source, each in tables.items()
            if each.table and source not in self._offered and "pc" in each.table.likely
        )
        if self._source not in tables:
            self._offer(next(likely, None))
        else:
            self._draw_reasons()

    def _offer(self, source: str | None) -> None:
        rejection = self._tables().get(source or "")
        self._source = rejection.source if rejection else None
        self._offered |= {rejection.source} if rejection else set()
        forms = (
            [ColumnForm(self._state, rejection, self._report, lambda: self._offer(None))] if rejection else []
        )
        self._layout[1:] = forms
        self._draw_reasons()

    def _draw_reasons(self) -> None:
        rejections = self._state.catalog.rejected
        unsaved = [_UNSAVED.format(each.reason) for each in rejections if each.source == "workspace"]
        rejected = [each for each in rejections if each.source not in ("workspace", self._source)]
        items = (
            Markup("<li><b>{}</b>: {} {}</li>").format(
                each.source,
                each.reason,
                action(f"map:{each.source}", "Name its columns", class_="link") if each.table else "",
            )
            for each in rejected[:_MOST_SHOWN]
        )
        more = len(rejected) - _MOST_SHOWN
        reasons = _REJECTED.format(
            count_text(len(rejected), "input"),
            markup.join(*items),
            Markup("<li>and {:,} more</li>").format(more) if more > 0 else "",
            action("dismiss", "Clear rejected uploads", class_="link"),
        )
        self._pane.fill(*unsaved, reasons if rejected else "")


class ColumnForm(pn.viewable.Viewer):
    """Starts from the likely mapping. The workspace remembers the one that is used."""

    def __init__(
        self, state: State, rejection: Rejection, report: Report, close: Callable[[], object]
    ) -> None:
        super().__init__()
        assert rejection.table is not None
        self._state, self._source, self._report = state, rejection.source, report
        options = [_NO_COLUMN, *dict.fromkeys(filter(None, rejection.table.headers))]
        self._menus = {
            name: pn.widgets.Select(
                label=_LABELS[name],
                options=options,
                value=rejection.table.likely.get(name, _NO_COLUMN),
                sizing_mode="stretch_width",
                margin=(2, 0),
                css_classes=["inline", "aligned"],
            )
            for name in COLUMN_NAMES
        }
        self._outcome = Text()
        self._read = pn.widgets.Button(label="Read and remember", color="primary", margin=(6, 8, 6, 0))
        self._read.on_click(self._apply)
        cancel = pn.widgets.Button(label="Not now", margin=(6, 0))
        cancel.on_click(lambda _: close())
        self._layout = column(
            Text(markup.heading(f"Which column of {PurePath(rejection.source).name} is which?")),
            *self._menus.values(),
            row(self._read, cancel),
            self._outcome,
            styles={"padding": "6px 10px", "background": "var(--cp-raised)"},
        )
        dress_widgets(self._layout)

    def __panel__(self) -> pn.Column:
        return self._layout

    def _apply(self, _: object) -> None:
        mapping = {name: menu.value for name, menu in self._menus.items() if menu.value != _NO_COLUMN}
        if lacking := [_LABELS[name] for name in REQUIRED_COLUMNS if name not in mapping]:
            self._refuse(f"Choose a column for: {', '.join(lacking)}.")
            return
        self._read.disabled = True
        self._outcome.show(markup.aside("Reading…"))
        inbox = self._state.inbox
        Job(self._state.tab).start(
            lambda _: inbox.map_columns(self._source, mapping), self._done, self._refuse
        )

    def _done(self, receipt: Receipt) -> None:
        """A table that was read leaves the rejections, and this form goes with it."""
        if receipt.accepted:
            self._report([receipt])
        else:
            self._refuse(receipt.rejected[0].reason if receipt.rejected else "The table has no rows.")

    def _refuse(self, reason: str) -> None:
        self._read.disabled = False
        self._outcome.show(markup.warning(reason))
