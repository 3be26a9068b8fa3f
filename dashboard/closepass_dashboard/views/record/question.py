"""The form that asks for a reason before a message is withdrawn."""

from collections.abc import Callable, Mapping

import panel as pn

from closepass.common.errors import InputError
from closepass.workspace import MAX_NOTE_CHARACTERS
from closepass_dashboard import markup
from closepass_dashboard.widgets.layout import column, row
from closepass_dashboard.widgets.text import Text

# A function that is called with the reason. It raises `InputError` to refuse it.
Answer = Callable[[str], object]
_BOX = {"border": "1px solid var(--cp-muted)", "border-radius": "8px", "padding": "8px 12px"}


class ReasonForm(pn.viewable.Viewer):
    """Asks for a reason. While it is open, it stands in the place of `instead_of`."""

    def __init__(self, instead_of: pn.viewable.Viewable) -> None:
        super().__init__()
        self._instead_of = instead_of
        self._answers: Mapping[str, Answer] = {}
        self._text, self._problem = Text(), Text()
        self._scope = pn.widgets.RadioBoxGroup(margin=(4, 0))
        self._reason = pn.widgets.TextInput(
            label="Reason", max_length=MAX_NOTE_CHARACTERS, sizing_mode="stretch_width", margin=(4, 0)
        )
        self._confirm = pn.widgets.Button(color="primary", margin=(4, 8, 4, 0))
        cancel = pn.widgets.Button(label="Cancel", margin=(4, 0))
        self._confirm.on_click(self._submit)
        cancel.on_click(self.dismiss)
        parts = self._text, self._scope, self._reason, self._problem, row(self._confirm, cancel)
        self._box = column(*parts, visible=False, styles=_BOX)

    def __panel__(self) -> pn.Column:
        return self._box

    def ask(self, text: str, verb: str, answers: Mapping[str, Answer]) -> None:
        """Open the form, with `verb` on its button. `answers` holds the choices, by their labels."""
        self._answers = answers
        self._text.show(markup.paragraph(text))
        self._problem.show()
        self._scope.param.update(options=list(answers), value=next(iter(answers)), visible=len(answers) > 1)
        self._reason.param.update(value="", value_input="")
        self._confirm.label = verb
        self._box.visible, self._instead_of.visible = True, False

    def dismiss(self, *_: object) -> None:
        self._answers = {}
        self._box.visible, self._instead_of.visible = False, True

    def _submit(self, _: object) -> None:
        try:
            if answer := self._answers.get(self._scope.value):
                answer(self._reason.value_input or "")
        except InputError as error:
            self._problem.show(markup.warning(str(error)))
        else:
            self.dismiss()
