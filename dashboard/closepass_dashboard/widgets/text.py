"""Text panes, and the stylesheets for panes and widgets."""

from typing import Any

import panel as pn

from closepass_dashboard.markup import page_text
from closepass_dashboard.resources import asset_text


class _Html(pn.pane.HTML):
    def _update(self, *arguments: Any, **keywords: Any) -> None:
        """Send only the new text. Panel would also resend the stylesheets, from a CDN in a notebook.

        This overrides a private method of Panel. If that method changes, Panel's own update is used.
        """
        try:
            _, model = arguments
            model.text = self._transform_object(self.object)["object"]
        except (AttributeError, KeyError, TypeError, ValueError):
            super()._update(*arguments, **keywords)


class Text(pn.viewable.Viewer):
    """A block of text. Plain strings are escaped; fragments from `markup` are shown as HTML."""

    def __init__(self, *parts: str, **layout: Any) -> None:
        super().__init__()
        layout.setdefault("margin", 0)
        if "width" not in layout:
            layout.setdefault("sizing_mode", "stretch_width")
        self.pane = _Html(disable_math=True, stylesheets=[asset_text("text.css")], **layout)
        self.show(*parts)

    def __panel__(self) -> pn.pane.HTML:
        return self.pane

    def show(self, *parts: str) -> None:
        self.pane.object = page_text(*parts)


def style_widgets(layout: pn.viewable.Viewable) -> None:
    """Add the page's stylesheet, which follows the light or dark theme, to every widget in `layout`."""
    stylesheet = asset_text("widgets.css")
    for widget in layout.select(pn.widgets.Widget):
        if stylesheet not in widget.stylesheets:
            widget.stylesheets = [*widget.stylesheets, stylesheet]
