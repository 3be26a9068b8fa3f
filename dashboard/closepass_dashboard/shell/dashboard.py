"""The whole dashboard in a notebook cell."""

import os
from typing import Any

import panel as pn

from closepass.workspace import Workspace
from closepass_dashboard.desks import has_nothing_to_show, open_desk
from closepass_dashboard.notebook import ShownInNotebooks
from closepass_dashboard.shell.frame import Frame
from closepass_dashboard.state import State

_HEIGHT_PX = 900
_LEAST_WIDTH_PX = 1200


class Dashboard(ShownInNotebooks):
    """The whole dashboard, for a notebook cell.

    Parameters
    ----------
    *paths : str or path
        Files, folders or archives, which are watched until `close`. With none, the samples are shown.
    workspace : str or path, optional
        The folder in which messages, notes and settings are kept. Without it, nothing is kept.
    event, view : str, optional
        The id of the event and the name of the view to open on. Without them, it opens on the overview.
    dark : bool, default False
        Whether to use the dark theme.
    **settings
        The keywords of `closepass.assess`.

    Examples
    --------
    >>> dashboard = closepass_dashboard.Dashboard(view="trend")
    >>> dashboard.close()
    """

    def __init__(
        self,
        *paths: str | os.PathLike[str],
        workspace: str | os.PathLike[str] | None = None,
        event: str | None = None,
        view: str | None = None,
        dark: bool = False,
        **settings: Any,
    ) -> None:
        super().__init__()
        store = None if workspace is None else Workspace(workspace)
        self._desk = open_desk(paths, store, with_samples=has_nothing_to_show(paths, store), watch=True)
        self._frame = Frame(State(self._desk, dark=dark, **settings), event_id=event, view=view)
        self._frame.layout.param.update(
            sizing_mode="stretch_width", height=_HEIGHT_PX, min_width=_LEAST_WIDTH_PX
        )

    def __panel__(self) -> pn.Column:
        return self._frame.layout

    def close(self) -> None:
        """Stop watching the paths, and close the workspace."""
        self._frame.close()
        self._desk.close()
        self._desk.workspace.close()
