"""Work that can wait until the analyst is reading."""

import time
from collections.abc import Callable
from typing import Any, ClassVar

import panel as pn
import param

from closepass_dashboard.resources import asset_text

_REST_S = 0.5
_FINISHED = -1


class Lull(pn.custom.JSComponent):
    """Calls `step` whenever the page is in front and has had no input for a moment, until it says False."""

    turn = param.Integer(doc="Changed when the page may ask again.")

    _esm = asset_text("lull.js")
    # All tabs share one event loop, so they take turns, and leave it free in between.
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
