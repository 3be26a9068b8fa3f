"""A page that knows when its server has gone."""

import panel as pn

from closepass_dashboard.resources import asset_text

BEAT_MS = 2_000


class Pulse(pn.custom.JSComponent):
    """When the beats stop, the page greys out and says so. It reloads once the server answers again."""

    _esm = asset_text("pulse.js")

    def __init__(self) -> None:
        super().__init__(width=0, height=0, margin=0)

    def beat(self) -> None:
        self._send_msg("pulse")
