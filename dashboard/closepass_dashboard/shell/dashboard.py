"""The whole dashboard in a notebook cell."""

import os
from typing import Any

import panel as pn

from closepass.workspace import Inbox, Workspace
from closepass_dashboard.notebook import ShownInNotebooks
from closepass_dashboard.resources import paths_or_samples
from closepass_dashboard.shell.frame import Frame
from closepass_dashboard.state import State

_HEIGHT_PX = 900
_LEAST_WIDTH_PX = 1200


class Dashboard(ShownInNotebooks):
    """The events in `paths`, which are watched for new files, or the samples if there are none.

    With `workspace`, a folder, messages and notes are kept there. It opens on the id `event` and the view
    named `view`, or else on the overview. Other keywords are those of `closepass.assess`.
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
        self._inbox = Inbox(*paths_or_samples(paths, store), workspace=store, watch=True)
        self._frame = Frame(State(self._inbox, dark=dark, **settings), event_id=event, view=view)
        self._frame.layout.param.update(
            sizing_mode="stretch_width", height=_HEIGHT_PX, min_width=_LEAST_WIDTH_PX
        )

    def __panel__(self) -> pn.Column:
        return self._frame.layout

    def close(self) -> None:
        """Stop watching, and let go of the workspace."""
        self._frame.close()
        self._inbox.close()
        if self._inbox.workspace:
            self._inbox.workspace.close()
