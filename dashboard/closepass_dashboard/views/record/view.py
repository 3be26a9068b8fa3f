"""What the desk keeps of an event: its status, notes, objects' radii and inputs."""

from collections.abc import Callable
from functools import partial
from pathlib import PurePath

import panel as pn

from closepass.assessment import Assessment
from closepass.common.errors import InputError
from closepass.decision.update_result import UpdateResult
from closepass.messages import Event
from closepass.results.wording import pc_text
from closepass.workspace import MAX_NOTE_CHARACTERS, Status
from closepass_dashboard import briefing, markup
from closepass_dashboard.views.base import View
from closepass_dashboard.views.record import tables
from closepass_dashboard.views.record.question import Deed, Question
from closepass_dashboard.widgets.clickable import Clickable
from closepass_dashboard.widgets.layout import column, row
from closepass_dashboard.widgets.number_field import NumberField
from closepass_dashboard.widgets.text import Text

_ROLES = ("primary", "secondary")
_NAME_CHARACTERS = 22


class RecordView(View):
    def _build(self) -> pn.Column:
        self._event: Event | None = None
        self._headlines: tuple[UpdateResult, ...] = ()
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
        self._journal, self._radius_used, self._no_event = Text(), Text(), Text()
        self._inputs, self._withdrawn = (Clickable(self._act, "record.css") for _ in range(2))
        self._of_event = column(
            self._status,
            self._note,
            add,
            self._journal,
            Text(markup.heading("Radius of each object, for all its events")),
            row(*self._radii.values()),
            self._radius_used,
        )
        everything = column(self._of_event, self._no_event, self._withdrawn, self._inputs)
        self._question = Question(instead_of=everything)
        self.state.param.watch(self._follow_journal, "journal_changed")
        return column(self._question, everything)

    def _follow_journal(self, *_: object) -> None:
        if self._visible:
            self.refresh()
        else:
            self._stale = True

    def _draw(self) -> None:
        """Withdrawals are listed even with no event, since the last one may have gone with its message."""
        withdrawals, assessment = self.state.inbox.withdrawals, self.state.assessment
        self._withdrawn.fill(tables.withdrawn(withdrawals))
        self._of_event.visible = self._inputs.visible = assessment is not None
        self._no_event.show("" if assessment else markup.aside(self.state.problem or "No event is chosen."))
        if assessment or not withdrawals:
            super()._draw()

    def _show(self, assessment: Assessment) -> None:
        event, inbox = self.state.find(assessment.id) or assessment.event, self.state.inbox
        if self._event is None or event.id != self._event.id:
            # A half-written note stays with its own event.
            if self._event:
                self._drafts[self._event.id] = self._note.value_input or ""
                draft = self._drafts.pop(event.id, "")
                self._note.param.update(value=draft, value_input=draft)
            self._page = 0
            self._question.dismiss()
        self._event, self._headlines = event, assessment.updates
        self._shown_status = self._status.value = inbox.status(event)
        lasting = inbox.workspace is not None and not event.simulated
        self._journal.show(
            ""
            if lasting
            else markup.warning("This event is in no workspace, so its record ends with this run."),
            briefing.journal(inbox.journal(event)),
        )
        settings = assessment.settings
        for role, field in self._radii.items():
            body = getattr(event, role)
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
        self._turn_to(self._page)

    def _turn_to(self, page: int) -> None:
        headlines, arrival = self._headlines, self.state.inbox.arrival
        self._page = max(0, min(page, (len(headlines) - 1) // tables.ROWS_PER_PAGE))
        indices = tables.page_of(len(headlines), self._page)
        rows = [(index, headlines[index], arrival(headlines[index].update)) for index in indices]
        self._inputs.fill(tables.updates(rows, len(headlines)))

    def _act(self, name: str) -> None:
        verb, _, subject = name.partition(":")
        pages = {
            "newest": 0,
            "newer": self._page - 1,
            "older": self._page + 1,
            "oldest": len(self._headlines),
        }
        if verb == "page" and subject in pages:
            self._turn_to(pages[subject])
        elif verb == "withdraw" and subject.isdecimal() and int(subject) < len(self._headlines):
            self._ask_to_withdraw(int(subject))
        elif verb == "restore":
            self._ask_to_restore(subject)

    def _ask_to_withdraw(self, index: int) -> None:
        headline, inbox, author = self._headlines[index], self.state.inbox, self.state.analyst
        deeds: dict[str, Deed] = {"This message": partial(inbox.withdraw, headline.update, author=author)}
        if arrival := inbox.arrival(headline.update):
            deeds["All that its file holds"] = partial(inbox.withdraw_files, [arrival.sha256], author=author)
            if len(upload := inbox.upload_of(arrival.sha256)) > 1:
                label = f"The whole upload of {len(upload):,} files"
                deeds[label] = partial(inbox.withdraw_files, upload, author=author)
        text = (
            f"Withdraw update {index + 1} ({headline.level}, Pc {pc_text(headline.pc)}), from "
            f"{PurePath(headline.update.source).name}? It stops counting for any colour, and can be restored."
        )
        self._question.ask(text, "Withdraw", deeds)

    def _ask_to_restore(self, number: str) -> None:
        inbox = self.state.inbox
        for each in inbox.withdrawals:
            if str(each.number) == number:
                restore = partial(inbox.restore, each.number, author=self.state.analyst)
                self._question.ask(f"Restore {each.subject}?", "Restore", {"Restore": restore})

    def _set_status(self, _: object) -> None:
        event, status = self._event, self._status.value
        if event and status != self._shown_status:
            self._write(lambda: self.state.inbox.set_status(event, status, self.state.analyst))

    def _add_note(self, _: object) -> None:
        event, text = self._event, self._note.value_input or ""
        if event and self._write(lambda: self.state.inbox.add_note(event, text, self.state.analyst)):
            self._note.param.update(value="", value_input="")

    def _write(self, write: Callable[[], None]) -> bool:
        try:
            write()
        except InputError as error:
            self.refresh()
            self.complain(str(error))
            return False
        return True

    def _set_radius(self, role: str, radius_m: float | None) -> None:
        radii_m = {**self.state.settings.object_radii_m, getattr(self._event, role).id: radius_m}
        self.state.change(object_radii_m={name: each for name, each in radii_m.items() if each is not None})
