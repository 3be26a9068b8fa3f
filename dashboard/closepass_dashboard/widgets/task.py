"""A button for slow work, with progress and a way to cancel."""

from collections.abc import Callable
from typing import Any

import panel as pn
from markupsafe import Markup

from closepass.common.progress import Progress
from closepass_dashboard import markup
from closepass_dashboard.background import Job, Tab, explain
from closepass_dashboard.widgets.text import Text

Work = Callable[[Progress], Any]


class Task(pn.viewable.Viewer):
    """A button that starts slow work, shows its progress, and becomes a Cancel button while it runs.

    On a click, `prepare` reads the widgets and returns the work, which then runs in a thread. `done` gets the
    result on the tab's own thread. An error is shown beside the button.
    """

    def __init__(
        self, tab: Tab, label: str, prepare: Callable[[], Work], done: Callable[[Any], object]
    ) -> None:
        super().__init__()
        self._label, self._prepare, self._done = label, prepare, done
        self._job = Job(tab)
        self._running = False
        self.button = pn.widgets.Button(label=label, color="primary", margin=(4, 8, 4, 0))
        self.button.on_click(lambda _: self.cancel() if self._running else self.start())
        self._status = Text(align="center")
        self._layout = pn.Row(self.button, self._status, sizing_mode="stretch_width", margin=0)

    def __panel__(self) -> pn.Row:
        return self._layout

    def start(self) -> None:
        try:
            work = self._prepare()
        except Exception as error:
            self._fail(explain(error))
            return
        self._running = True
        self.button.param.update(label="Cancel", color="default")
        self._report(0.0, "Starting")
        self._job.start(work, self._finish, self._fail, self._report)

    def cancel(self) -> None:
        """Stop the work and drop its result. Call it when the inputs change."""
        self._job.cancel()
        self._running = False
        self.button.param.update(label=self._label, color="primary")
        self._status.show()

    def _report(self, share: float, stage: str) -> None:
        self._status.show(Markup('<progress max="1" value="{:.3f}"></progress> {}').format(share, stage))

    def _finish(self, value: Any) -> None:
        self.cancel()
        self._done(value)

    def _fail(self, reason: str) -> None:
        self.cancel()
        self._status.show(markup.warning(reason))
