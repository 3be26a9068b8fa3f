"""HTML that is built on the server, and whose buttons call Python."""

import base64
from collections.abc import Callable
from typing import Any

import panel as pn
import param
from markupsafe import Markup

from closepass_dashboard.markup import join, page_text
from closepass_dashboard.resources import asset_text


class Clickable(pn.custom.JSComponent):
    """A block of HTML in which a click on an `action` button calls `on_action` with the action's name.

    `stylesheet` is the name of a file in `assets/`. The browser's side of this is `assets/clickable.js`.
    """

    html = param.String()
    live = param.Boolean(doc="Whether a screen reader announces each change.")

    _esm = asset_text("clickable.js")

    def __init__(self, on_action: Callable[[str], object], stylesheet: str, **layout: Any) -> None:
        stylesheets = [asset_text("text.css"), asset_text(stylesheet)]
        super().__init__(stylesheets=stylesheets, **({"margin": 0, "sizing_mode": "stretch_width"} | layout))
        self._on_action = on_action

    def fill(self, *parts: str) -> None:
        """Replace the content. Plain strings are escaped."""
        self.html = page_text(*parts)

    def download(self, name: str, content: bytes) -> None:
        """Have the browser save a file."""
        self._send_msg({"name": name, "base64": base64.b64encode(content).decode()})

    def act(self, name: str) -> None:
        """Handle a click on the action `name`, and send the resulting changes to the browser together."""
        with pn.io.hold():
            self._on_action(name)

    def _handle_msg(self, data: Any) -> None:
        self.act(str(data))


def action(name: str, *content: str, **attributes: object) -> Markup:
    """Return a button that triggers the action `name` in a `Clickable`.

    Keywords become HTML attributes: `aria_selected=True` gives `aria-selected="true"`, and `class_` gives
    `class`. A keyword whose value is None is left out.
    """
    written = []
    for key, value in attributes.items():
        if value is not None:
            text = str(value).lower() if isinstance(value, bool) else value
            written.append(Markup(' {}="{}"').format(key.strip("_").replace("_", "-"), text))
    return Markup('<button type="button" data-action="{}"{}>{}</button>').format(
        name, join(*written), join(*content)
    )
