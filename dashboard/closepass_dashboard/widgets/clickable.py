"""Server-made HTML whose buttons call Python."""

import base64
from collections.abc import Callable
from typing import Any

import panel as pn
import param
from markupsafe import Markup

from closepass_dashboard.markup import join, page_text
from closepass_dashboard.resources import asset_text


class Clickable(pn.custom.JSComponent):
    """A click on an element with `data-action` calls `on_action` with that value."""

    html = param.String()
    live = param.Boolean(doc="Whether a screen reader announces each change.")

    _esm = asset_text("clickable.js")

    def __init__(self, on_action: Callable[[str], object], stylesheet: str, **layout: Any) -> None:
        stylesheets = [asset_text("text.css"), asset_text(stylesheet)]
        super().__init__(stylesheets=stylesheets, **({"margin": 0, "sizing_mode": "stretch_width"} | layout))
        self._on_action = on_action

    def fill(self, *parts: str) -> None:
        self.html = page_text(*parts)

    def download(self, name: str, content: bytes) -> None:
        """Have the browser save a file."""
        self._send_msg({"name": name, "base64": base64.b64encode(content).decode()})

    def act(self, name: str) -> None:
        with pn.io.hold():
            self._on_action(name)

    def _handle_msg(self, data: Any) -> None:
        self.act(str(data))


def action(name: str, *content: str, **attributes: object) -> Markup:
    """A button for a `Clickable`. In an attribute's name, an underscore stands for a hyphen."""
    written = (
        Markup(' {}="{}"').format(
            key.strip("_").replace("_", "-"), str(value).lower() if isinstance(value, bool) else value
        )
        for key, value in attributes.items()
        if value is not None
    )
    return Markup('<button type="button" data-action="{}"{}>{}</button>').format(
        name, join(*written), join(*content)
    )
