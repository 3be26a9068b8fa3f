"""Text panes, and the styles that dress panes and widgets."""

from typing import Any

import panel as pn

from closepass_dashboard.markup import page_text
from closepass_dashboard.resources import asset_text


class _Html(pn.pane.HTML):
    def _update(self, *arguments: Any, **keywords: Any) -> None:
        """Send the text alone. Panel sends the stylesheets again, which in a notebook come from a CDN.

        This is private to Panel, whose own way serves where it has changed.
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
        layout = {"margin": 0} | ({} if "width" in layout else {"sizing_mode": "stretch_width"}) | layout
        self.pane = _Html(disable_math=True, stylesheets=[asset_text("text.css")], **layout)
        self.show(*parts)

    def __panel__(self) -> pn.pane.HTML:
        return self.pane

    def show(self, *parts: str) -> None:
        self.pane.object = page_text(*parts)


def dress_widgets(layout: pn.viewable.Viewable) -> None:
    """Give every Panel widget in `layout` the page's look, which follows light and dark."""
    stylesheet = asset_text("widgets.css")
    for widget in layout.select(pn.widgets.Widget):
        if stylesheet not in widget.stylesheets:
            widget.stylesheets = [*widget.stylesheets, stylesheet]
