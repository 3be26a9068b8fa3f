"""What the desk keeps of an event: its status, notes, objects' radii and inputs."""

from collections.abc import Callable
from functools import partial
from pathlib import PurePath
from typing import Any

import panel as pn

from closepass.assessment import Assessment
from closepass.common.errors import InputError
from closepass.decision.update_result import UpdateResult
from closepass.desk import requests
from closepass.desk.actions import AnalystAction
from closepass.messages import Event
from closepass.results.wording import pc_text
from closepass.workspace import MAX_NOTE_CHARACTERS, Status
from closepass_dashboard import briefing, markup
from closepass_dashboard.views.base import View
from closepass_dashboard.views.record import tables
from closepass_dashboard.views.record.question import Answer, ReasonForm
from closepass_dashboard.widgets.clickable import Clickable
from closepass_dashboard.widgets.layout import column, row
from closepass_dashboard.widgets.number_field import NumberField
from closepass_dashboard.widgets.text import Text

_ROLES = ("primary", "secondary")
_NAME_CHARACTERS = 22


class RecordView(View):
    """An event's record, with the controls that add a note, set its status or a radius, and withdraw."""

    def _build(self) -> pn.Column:
        self._event: Event | None = None
        self._results: tuple[UpdateResult, ...] = ()
        self._shown_status = Status.OPEN
        self._page = 0
        self._drafts: dict[str, str] = {}
        self._status = pn.widgets.RadioButtonGroup(
            options={status.capitalize(): status for status in Status}, margin=(2, 0, 8, 0)
        )
        self._status.param.watch(self._set_status, "value")
        self._note = pn.widgets.TextAreaInput(
            label="New note", max_length=MAX_NOTE_CHARACTERS, height=84, sizing_mode="stretch_width", margin=0
        )
        add = pn.widgets.Button(label="Add note", color="primary", margin=(8, 0))
        add.on_click(self._add_note)
        self._radii = {
            role: NumberField(
                partial(self._set_radius, role),
                self.complain,
                sizing_mode="stretch_width",
                margin=(0, 8, 4, 0),
            )
            for role in _ROLES
        }
        self._journal, self._radius_used = Text(), Text()
        self._inputs = Clickable(self._act, "record.css")
        everything = column(
            self._status,
            self._note,
            add,
            self._journal,
            Text(markup.heading("Radius of each object, for all its events")),
            row(*self._radii.values()),
            self._radius_used,
            self._inputs,
        )
        self._question = ReasonForm(instead_of=everything)
        self.state.param.watch(self._refresh_when_visible, "journal_changed")
        # A radius that was typed goes back to what it was if the analyst does not confirm it.
        self.state.proposals.param.watch(self._follow_answer, "pending")
        return column(self._question, everything)

    def _follow_answer(self, change: Any) -> None:
        if change.new is None:
            self._refresh_when_visible()

    def _show(self, assessment: Assessment) -> None:
        event, desk = self.state.find(assessment.id) or assessment.event, self.state.desk
        if self._event is None or event.id != self._event.id:
            # A half-written note stays with its own event.
            if self._event:
                self._drafts[self._event.id] = self._note.value_input or ""
                draft = self._drafts.pop(event.id, "")
                self._note.param.update(value=draft, value_input=draft)
            self._page = 0
            self._question.dismiss()
        self._event, self._results = event, assessment.updates
        self._shown_status = self._status.value = desk.journal.status(event)
        unsaved = markup.warning("This event is in no workspace, so its record ends with this run.")
        entries = briefing.journal(desk.journal.entries(event))
        self._journal.show("" if desk.workspace.is_lasting else unsaved, entries)
        self._show_radii(assessment)
        self._turn_to(self._page)

    def _show_radii(self, assessment: Assessment) -> None:
        settings = assessment.settings
        for role, field in self._radii.items():
            body = getattr(assessment, role)
            listed = (
                settings.fleet.satellite(body.id).radius_m if body.id in settings.fleet.satellites else None
            )
            field.widget.param.update(
                label=f"{body.name[:_NAME_CHARACTERS]} (m)",
                placeholder=f"{listed:g}, from the fleet" if listed else "not set",
                disabled=not body.id,
            )
            field.show(settings.object_radii_m.get(body.id))
        headline = assessment.headline
        used = f"Combined radius in use: {headline.risk.hbr.radius_m:g} m ({headline.risk.hbr.source})."
        unused = "This message has no states, so a radius does not change its Pc."
        self._radius_used.show(markup.aside(used if headline.update.has_states else unused))

    def _turn_to(self, page: int) -> None:
        results, arrival = self._results, self.state.desk.inbox.arrival
        self._page = max(0, min(page, (len(results) - 1) // tables.ROWS_PER_PAGE))
        indices = tables.page_of(len(results), self._page)
        rows = [(index, results[index], arrival(results[index].update)) for index in indices]
        self._inputs.fill(tables.updates(rows, len(results)))

    def _act(self, name: str) -> None:
        verb, _, subject = name.partition(":")
        pages = {
            "newest": 0,
            "newer": self._page - 1,
            "older": self._page + 1,
            "oldest": len(self._results),
        }
        if verb == "page" and subject in pages:
            self._turn_to(pages[subject])
        elif verb == "withdraw" and subject.isdecimal() and int(subject) < len(self._results):
            self._ask_to_withdraw(int(subject))

    def _ask_to_withdraw(self, index: int) -> None:
        """Ask for a reason, and whether to withdraw the message alone, its file or its whole upload."""
        result, desk = self._results[index], self.state.desk

        def answer(request: Callable[[str], AnalystAction]) -> Answer:
            return lambda reason: self.state.proposals.propose(desk, request(reason), self.complain)

        answers = {"This message": answer(partial(requests.withdraw_message, desk, result.update))}
        if arrival := desk.inbox.arrival(result.update):
            answers["All that its file holds"] = answer(
                partial(requests.withdraw_files, desk, [arrival.sha256])
            )
            if len(upload := requests.files_uploaded_with(desk, arrival.sha256)) > 1:
                label = f"The whole upload of {len(upload):,} files"
                answers[label] = answer(partial(requests.withdraw_files, desk, upload))
        text = (
            f"Withdraw update {index + 1} ({result.level}, Pc {pc_text(result.pc)}), from "
            f"{PurePath(result.update.source).name}? It stops counting for any colour, and can be "
            "restored under Workspace."
        )
        self._question.ask(text, "Withdraw", answers)

    def _set_status(self, _: object) -> None:
        event, status = self._event, self._status.value
        if event and status != self._shown_status:
            self._write(lambda: self.state.desk.set_status(event, status, self.state.analyst))

    def _add_note(self, _: object) -> None:
        event, text = self._event, self._note.value_input or ""
        if event and self._write(lambda: self.state.desk.add_note(event, text, self.state.analyst)):
            self._note.param.update(value="", value_input="")

    def _write(self, write: Callable[[], None]) -> bool:
        """Write to the record, and return whether that worked. A refusal is shown above the view."""
        try:
            write()
        except InputError as error:
            self.refresh()
            self.complain(str(error))
            return False
        return True

    def _set_radius(self, role: str, radius_m: float | None) -> None:
        desk = self.state.desk
        self.state.proposals.propose(
            desk, requests.set_radius(desk, getattr(self._event, role), radius_m), self.complain
        )
