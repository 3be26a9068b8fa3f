"""The list of inputs that were refused, with the ways to name a table's columns or to dismiss a file."""

from collections.abc import Callable
from pathlib import PurePath

import panel as pn
from markupsafe import Markup

from closepass.desk import requests
from closepass.desk.actions import MapColumns
from closepass.messages import Rejection
from closepass.results.wording import count_text
from closepass.workspace import RejectedFile
from closepass_dashboard import markup
from closepass_dashboard.state import State
from closepass_dashboard.views.workspace.column_form import ColumnForm
from closepass_dashboard.widgets.clickable import Clickable, action
from closepass_dashboard.widgets.layout import column

_MOST_SHOWN = 200
_UNSAVED = Markup('<p class="rejected red" role="alert"><b>Workspace.</b> {}</p>')
_REJECTED = Markup('<details class="rejected" open><summary>{} rejected</summary><ul>{}{}</ul>{}</details>')


class Rejections(pn.viewable.Viewer):
    """The rejected inputs of the real desk, and any fault of its storage.

    They are shown above the samples too, because every file goes to the real desk first.
    """

    def __init__(self, state: State, say: Callable[[str], object]) -> None:
        super().__init__()
        self._state, self._desk, self._say = state, state.real_desk, say
        # The tables for which the form has been opened, and the one that it is open for.
        self._offered: set[str] = set()
        self._source: str | None = None
        self._pane = Clickable(self._act, "event_list.css")
        self._layout = column(self._pane)
        state.param.watch(self._draw, "real_desk_changed")
        self._draw()

    def __panel__(self) -> pn.Column:
        return self._layout

    def _act(self, name: str) -> None:
        verb, _, subject = name.partition(":")
        rejected = self._desk.inbox.rejected_files
        files = [each for each in rejected.all() if subject in ("", each.arrival.sha256)]
        if verb == "map":
            self._offer(subject)
        elif verb == "dismiss":
            self._state.proposals.propose(self._desk, requests.dismiss(files), self._say)
        elif verb == "save" and files and (data := rejected.data_of(files[0])) is not None:
            self._pane.download(PurePath(files[0].arrival.name).name, data)
        elif verb == "save":
            self._say("That file was too large to keep.")

    def _tables(self) -> dict[str, Rejection]:
        """Return, by source, the tables that were rejected because their columns are not known."""
        return {each.source: each for each in self._desk.catalog.rejected if each.table}

    def _draw(self, *_: object) -> None:
        tables = self._tables()
        self._offered &= tables.keys()
        # The form opens unasked only for a table that seems to have a Pc.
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
        """Open the form for the table with this source. None closes the form."""
        rejection = self._tables().get(source or "")
        self._source, forms = None, []
        if source and rejection and rejection.table:
            self._source = source
            self._offered.add(source)

            def submit(mapping: dict[str, str], refuse: Callable[[str], object]) -> None:
                self._state.proposals.propose(self._desk, MapColumns(None, mapping, source), refuse)

            title = f"Which column of {PurePath(source).name} is which?"
            headers, likely = rejection.table
            forms.append(
                ColumnForm(title, headers, likely, "Read and remember", submit, lambda: self._offer(None))
            )
        self._layout[1:] = forms
        self._draw_reasons()

    def _draw_reasons(self) -> None:
        rejected = [each for each in self._desk.catalog.rejected if each.source != self._source]
        kept = [file for file in self._desk.inbox.rejected_files.all() if file.kept]
        # A file's own links follow the last of its reasons.
        files = {file.rejections[-1]: file for file in kept}
        more = len(rejected) - _MOST_SHOWN
        reasons = _REJECTED.format(
            count_text(len(rejected), "input"),
            markup.join(*(_item(each, files.get(each)) for each in rejected[:_MOST_SHOWN])),
            Markup("<li>and {:,} more</li>").format(more) if more > 0 else "",
            action("dismiss", "Dismiss all", class_="link") if len(kept) > 1 else "",
        )
        fault = self._desk.storage_fault
        self._pane.fill(_UNSAVED.format(fault) if fault else "", reasons if rejected else "")


def _item(rejection: Rejection, file: RejectedFile | None) -> Markup:
    links = {f"map:{rejection.source}": "Name its columns"} if rejection.table else {}
    if file:
        links |= {f"save:{file.arrival.sha256}": "Save a copy", f"dismiss:{file.arrival.sha256}": "Dismiss"}
    choices = Markup(" · ").join(action(name, text, class_="link") for name, text in links.items())
    return Markup('<li><b>{}</b>: {} <span class="choices">{}</span></li>').format(
        rejection.source, rejection.reason, choices
    )
