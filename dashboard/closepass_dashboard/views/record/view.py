"""What the desk keeps of an event: its status, notes, objects' radii and inputs."""

from collections.abc import Callable
from functools import partial

import panel as pn

from closepass.assessment import Assessment
from closepass.errors import InputError
from closepass.workspace import MAX_NOTE_CHARACTERS, Status
from closepass_dashboard import briefing, markup
from closepass_dashboard.views.base import View
from closepass_dashboard.widgets.number_field import NumberField
from closepass_dashboard.widgets.text import Text

_ROLES = ("primary", "secondary")


class RecordView(View):
    def _build(self) -> pn.Row:
        self._event_id: str | None = None
        self._drafts: dict[str | None, str] = {}
        self._status = pn.widgets.RadioButtonGroup(
            options={status.capitalize(): status for status in Status}, margin=(2, 0, 8, 0)
        )
        self._status.param.watch(self._set_status, "value")
        self._note = pn.widgets.TextAreaInput(
            label="New note", max_length=MAX_NOTE_CHARACTERS, height=96, sizing_mode="stretch_width", margin=0
        )
        add = pn.widgets.Button(label="Add note", color="primary", margin=(8, 0))
        add.on_click(self._add_note)
        self._radii = {
            role: NumberField(
                partial(self._set_radius, role),
                self.complain,
                placeholder="as the message says",
                width=240,
                margin=(0, 12, 4, 0),
            )
            for role in _ROLES
        }
        self._journal, self._radius_used, self._inputs = Text(), Text(), Text()
        self.state.param.watch(self.refresh, "journal_changed")
        left = pn.Column(
            Text(markup.heading("Status")), self._status, self._note, add, self._journal, width=360
        )
        right = pn.Column(
            Text(markup.heading("Hard-body radius of each object, for all its events")),
            pn.Row(*self._radii.values()),
            self._radius_used,
            self._inputs,
            sizing_mode="stretch_width",
            margin=(0, 0, 0, 28),
        )
        return pn.Row(left, right, sizing_mode="stretch_width")

    def _show(self, assessment: Assessment) -> None:
        event, inbox = self.state.event, self.state.inbox
        if event.id != self._event_id:
            # A half-written note stays with its own event.
            self._drafts[self._event_id] = self._note.value_input or ""
            self._event_id = event.id
            draft = self._drafts.pop(event.id, "")
            self._note.param.update(value=draft, value_input=draft)
        self._status.value = inbox.status(event)
        lasting = inbox.workspace is not None and not event.simulated
        self._journal.show(
            ""
            if lasting
            else markup.warning("This event is in no workspace, so its record ends with this run."),
            briefing.journal(inbox.journal(event)),
        )
        for role, field in self._radii.items():
            body = getattr(event, role)
            field.widget.param.update(label=f"{body.name[:30]} (m)", disabled=not body.id)
            field.show(assessment.settings.object_radii_m.get(body.id))
        hbr = assessment.headline.risk.hbr
        self._radius_used.show(markup.aside(f"Combined radius in use: {hbr.radius_m:g} m ({hbr.source})."))
        self._inputs.show(markup.heading("Updates"), briefing.inputs(assessment, inbox, checksum_digits=16))

    def _set_status(self, _: object) -> None:
        state = self.state
        self._write(lambda: state.inbox.set_status(state.event, self._status.value, state.analyst))

    def _add_note(self, _: object) -> None:
        state = self.state
        if self._write(
            lambda: state.inbox.add_note(state.event, self._note.value_input or "", state.analyst)
        ):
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
        radii_m = {**self.state.settings.object_radii_m, getattr(self.state.event, role).id: radius_m}
        self.state.change(object_radii_m={name: each for name, each in radii_m.items() if each is not None})
