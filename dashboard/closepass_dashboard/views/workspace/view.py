"""The page that lists a workspace's changes, withdrawals and column mappings."""

from collections.abc import Callable, Mapping

import panel as pn
from markupsafe import Markup

from closepass.common.errors import InputError
from closepass.desk import requests
from closepass.desk.actions import MapColumns
from closepass.messages import UnmappedTable
from closepass.results.wording import time_text
from closepass_dashboard import markup
from closepass_dashboard.background import Job
from closepass_dashboard.views.base import Tool
from closepass_dashboard.views.workspace.column_form import COLUMN_LABELS, ColumnForm
from closepass_dashboard.widgets.clickable import Clickable, action
from closepass_dashboard.widgets.layout import column
from closepass_dashboard.widgets.text import Text

_MOST_LISTED = 100
_ROW = Markup('<li><span>{}<span class="muted">{}</span></span><span class="choices">{}</span></li>')


class WorkspaceView(Tool):
    """Whatever an analyst has done that can change a colour, with the way to take it back."""

    def _build(self) -> pn.Column:
        self._mappings: tuple[Mapping[str, str], ...] = ()
        self._of_mappings, self._of_changes = (Clickable(self._act, "workspace.css") for _ in range(2))
        self._form = column(margin=(0, 0, 8, 0))
        self.state.param.watch(self._refresh_when_visible, "journal_changed")
        lead = Text(
            markup.finding("What has been changed for everybody, and how to take it back."),
            markup.aside("Before anything here is done, the page says which events it will change."),
        )
        return column(lead, self._of_mappings, self._form, self._of_changes, max_width=900)

    def _update(self) -> None:
        desk = self.state.desk
        self._mappings = desk.inbox.remapping.mappings_in_use()
        mappings = [
            _ROW.format(
                " · ".join(f"{COLUMN_LABELS[name]}: {header}" for name, header in mapping.items()),
                "",
                markup.join(_link(f"correct:{index}", "Correct"), _link(f"remove:{index}", "Remove")),
            )
            for index, mapping in enumerate(self._mappings)
        ]
        withdrawals = [
            _ROW.format(
                f"{each.subject[0].upper()}{each.subject[1:]}: {each.reason}",
                _signature(time_text(each.time), each.author),
                _link(f"restore:{each.number}", "Restore"),
            )
            for each in sorted(desk.journal.withdrawals.values(), key=lambda each: -each.number)
        ]
        changes = [
            _ROW.format(
                each.text,
                _signature(time_text(each.time), each.author),
                _link(f"undo:{each.number}", "Undo") if each.can_be_undone else "",
            )
            for each in desk.workspace.journal.latest_actions(_MOST_LISTED)
        ]
        earlier = len(withdrawals) - _MOST_LISTED
        self._of_mappings.fill(
            _section("Column mappings", mappings, "No table has needed its columns named.")
        )
        self._of_changes.fill(
            _section("Withdrawn messages", withdrawals[:_MOST_LISTED], "Nothing is withdrawn."),
            markup.aside(f"“closepass workspace restore” lists {earlier:,} earlier.") if earlier > 0 else "",
            _section("Latest changes", changes, "Nothing has been changed yet."),
        )

    def _act(self, name: str) -> None:
        verb, _, digits = name.partition(":")
        desk, proposals = self.state.desk, self.state.proposals
        number = int(digits) if digits.isdecimal() else -1
        mapping = dict(self._mappings[number]) if 0 <= number < len(self._mappings) else None
        try:
            if verb == "undo":
                proposals.propose_undo(desk, number, self.complain)
            elif verb == "restore":
                proposals.propose(desk, requests.restore(desk, number), self.complain)
            elif verb == "remove" and mapping:
                proposals.propose(desk, MapColumns(mapping, None), self.complain)
            elif verb == "correct" and mapping:
                self._offer_correction(mapping)
        except InputError as error:
            self.complain(str(error))

    def _offer_correction(self, mapping: dict[str, str]) -> None:
        desk = self.state.desk

        def find_table(_: object) -> UnmappedTable | None:
            with desk.exclusive():
                return desk.inbox.remapping.table_read_with(mapping)

        def submit(corrected: dict[str, str], refuse: Callable[[str], object]) -> None:
            correction = None if corrected == mapping else MapColumns(mapping, corrected)
            self.state.proposals.propose(desk, correction, refuse, self._form.clear)

        def show(table: UnmappedTable | None) -> None:
            title, headers = "Which column is which?", table.headers if table else ()
            self._form[:] = [
                ColumnForm(title, headers, mapping, "Read the tables again", submit, self._form.clear)
            ]

        Job(self.state.tab).start(find_table, show, self.complain)


def _section(title: str, rows: list[Markup], empty: str) -> Markup:
    listed = Markup('<ul aria-label="{}">{}</ul>').format(title, markup.join(*rows))
    return markup.join(markup.heading(title), listed if rows else markup.aside(empty))


def _link(name: str, text: str) -> Markup:
    return action(name, text, class_="link")


def _signature(time: str, author: str | None) -> str:
    return f"{time} · {author}" if author else time
