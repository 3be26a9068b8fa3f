"""A part of the page that Bokeh lays out on its own."""

from typing import Any

import panel as pn
from bokeh import models

# Unlike `display: none`, this keeps the plots' sizes and pictures, so showing them again redraws nothing.
_HIDDEN = {"content-visibility": "hidden", "height": "0", "overflow": "hidden"}
_SHOWN = {"content-visibility": "visible", "height": "auto", "overflow": "visible"}


class Island(pn.Column):
    """A column whose content is not redrawn when something else on the page changes.

    Whenever any text in a layout changes, Bokeh measures and redraws every plot in that layout, even hidden
    ones. A Bokeh `Pane` does not count as a layout, so wrapping the content in one gives it a separate
    layout.
    """

    def __init__(self) -> None:
        content = pn.Column(sizing_mode="stretch_width")
        super().__init__(content, sizing_mode="stretch_width", styles={"flex": "none"})

    def _get_model(self, *arguments: Any, **keywords: Any) -> Any:
        """Wrap the content in a Bokeh `Pane`.

        This overrides a private method of Panel. If that method or its result changes, the island is a plain
        column.
        """
        column = super()._get_model(*arguments, **keywords)
        if hasattr(models, "Pane") and len(getattr(column, "children", ())) == 1:
            styles = {"display": "block", "width": "100%"}
            column.children = [models.Pane(elements=[*column.children], styles=styles)]
        return column

    def fill(self, content: pn.viewable.Viewable) -> None:
        self[0].append(content)

    def set_shown(self, shown: bool) -> None:
        self.styles = {"flex": "none"} | (_SHOWN if shown else _HIDDEN)
