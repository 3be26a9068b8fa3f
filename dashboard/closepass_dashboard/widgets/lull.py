"""Work that is done only while the analyst is not using the keyboard or the mouse."""

import time
from collections.abc import Callable
from typing import Any, ClassVar

import panel as pn
import param

from closepass_dashboard.resources import asset_text

_REST_S = 0.5
_FINISHED = -1


class Lull(pn.custom.JSComponent):
    """An invisible component that does work in steps while the page is idle.

    It calls `step` whenever the page is visible and has had no input for a moment, until `step` returns
    False. The browser's side of this is `assets/lull.js`.
    """

    turn = param.Integer(doc="Rises when the browser may ask for another step, and is -1 after the last.")

    _esm = asset_text("lull.js")
    # All tabs share one event loop, so after a step in any of them they all pause to leave it free.
    _rest_until: ClassVar[float] = 0.0

    def __init__(self, step: Callable[[], bool]) -> None:
        super().__init__(width=0, height=0, margin=0)
        self._step = step

    def _handle_msg(self, data: Any) -> None:
        more = True
        if time.monotonic() >= Lull._rest_until:
            with pn.io.hold(freeze=True):
                more = self._step()
            Lull._rest_until = time.monotonic() + _REST_S
        self.turn = self.turn + 1 if more else _FINISHED
