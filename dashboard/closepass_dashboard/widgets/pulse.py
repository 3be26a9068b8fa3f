"""A heartbeat that lets the page notice when it has lost its server."""

import panel as pn

from closepass_dashboard.resources import asset_text

BEAT_MS = 2_000


class Pulse(pn.custom.JSComponent):
    """An invisible component whose `beat` the server must call every `BEAT_MS` milliseconds.

    When the beats stop, the page turns grey and says that it is disconnected. It carries on or reloads once
    the server answers again. The browser's side of this is `assets/pulse.js`.
    """

    _esm = asset_text("pulse.js")

    def __init__(self) -> None:
        super().__init__(width=0, height=0, margin=0)

    def beat(self) -> None:
        self._send_msg("pulse")
