"""A part of the page that Bokeh lays out on its own."""

from typing import Any

import panel as pn
from bokeh import models

# Unlike `display: none`, this keeps the plots' sizes and pictures, so showing them again redraws nothing.
_HIDDEN = {"content-visibility": "hidden", "height": "0", "overflow": "hidden"}
_SHOWN = {"content-visibility": "visible", "height": "auto", "overflow": "visible"}


class Island(pn.Column):
    """Bokeh measures and redraws every plot of a layout whenever any text in it changes, hidden plots too.

    A Bokeh `Pane` is no layout, so what it holds starts a layout of its own.
    """

    def __init__(self) -> None:
        content = pn.Column(sizing_mode="stretch_width")
        super().__init__(content, sizing_mode="stretch_width", styles={"flex": "none"})

    def _get_model(self, *arguments: Any, **keywords: Any) -> Any:
        """Private to Panel. Where it or what it makes has changed, this is a plain column."""
        column = super()._get_model(*arguments, **keywords)
        if hasattr(models, "Pane") and len(getattr(column, "children", ())) == 1:
            styles = {"display": "block", "width": "100%"}
            column.children = [models.Pane(elements=[*column.children], styles=styles)]
        return column

    def fill(self, content: pn.viewable.Viewable) -> None:
        self[0].append(content)

    def set_shown(self, shown: bool) -> None:
        self.styles = {"flex": "none"} | (_SHOWN if shown else _HIDDEN)
