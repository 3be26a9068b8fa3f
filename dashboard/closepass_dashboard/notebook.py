"""Support for showing views in Jupyter, on a machine that may be offline."""

from typing import Any

import panel as pn


class ShownInNotebooks(pn.viewable.Viewer):
    """A Viewer that loads Panel into the notebook itself, from the installed files and not from a CDN."""

    def _repr_mimebundle_(self, include: Any = None, exclude: Any = None) -> Any:
        # `_loaded` is private to Panel. If it is removed, Panel will ask the user to call `pn.extension`.
        if not getattr(pn.extension, "_loaded", True):
            pn.extension(inline=True)
        return super()._repr_mimebundle_(include, exclude)
