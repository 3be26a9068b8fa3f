"""Display in Jupyter, on a machine that may be offline."""

from typing import Any

import panel as pn
from bokeh.models import UIElement
from panel.io.notebook import patch_inline_stylesheets


class ShownInNotebooks(pn.viewable.Viewer):
    """A Viewer that loads Panel into the notebook itself, from the installed files and not from a CDN."""

    def _repr_mimebundle_(self, include: Any = None, exclude: Any = None) -> Any:
        if not pn.extension._loaded:
            pn.extension(inline=True)
        layout = self.__panel__()
        if pn.config.inline and _inline_stylesheets not in layout._hooks:
            layout._hooks.append(_inline_stylesheets)
        return super()._repr_mimebundle_(include, exclude)


def _inline_stylesheets(_: Any, root: Any) -> None:
    """Panel does this for what it shows first, but not for a view or a plot that is added later."""
    for model in root.select({"type": UIElement}):
        patch_inline_stylesheets(model)
