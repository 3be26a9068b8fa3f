"""A box for a number that may be left empty, or written as 1e-4."""

from collections.abc import Callable
from typing import Any

import panel as pn

from closepass.common.errors import InputError


class NumberField(pn.viewable.Viewer):
    """A text box for a number.

    `on_change` is called with the number, or with None for an empty box. If the text is not a number, or
    `on_change` raises `InputError`, the box goes back to its last value and `on_error` gets the reason.
    """

    def __init__(
        self,
        on_change: Callable[[float | None], object],
        on_error: Callable[[str], object],
        **options: Any,
    ) -> None:
        super().__init__()
        self._on_change, self._on_error = on_change, on_error
        self._text = ""
        self.widget = pn.widgets.TextInput(**options)
        self.widget.param.watch(self._read, "value")

    def __panel__(self) -> pn.widgets.TextInput:
        return self.widget

    def show(self, number: float | None) -> None:
        """Put a number in the box, without calling `on_change`."""
        self._text = number_text(number)
        self.widget.value = self._text

    def _read(self, _: object) -> None:
        text = self.widget.value.strip()
        if text == self._text:
            return
        try:
            self._on_change(read_number(text))
        except InputError as error:
            # Restore the text afterwards. Panel would not send a value that is set inside this callback.
            pn.state.execute(lambda: self.widget.param.update(value=self._text), schedule=True)
            self._on_error(str(error))


def number_text(number: float | None) -> str:
    """Write a number as an analyst would type it, such as 12.5 or 1e-4, to 12 significant figures."""
    if number is None:
        return ""
    if 0 < number < 1e-2:
        mantissa, exponent = f"{number:.11e}".split("e")
        return f"{float(mantissa):.12g}e{int(exponent)}"
    return f"{number:.12g}"


def read_number(text: str) -> float | None:
    """Return the number in a text, or None if it is blank. Raises `InputError` for anything else."""
    try:
        return float(text.replace("−", "-")) if text.strip() else None
    except ValueError:
        raise InputError(f"“{text}” is not a number. Write it as 12.5 or 1e-4.") from None
