"""Run slow work off the event loop, and hand its result back to the browser tab that asked for it.

All the tabs of a server share one event loop, so slow work there would freeze them all. A `Job` runs the work
in a thread, and a `Tab` brings the result back to the loop, where widgets may safely be changed.
"""

import asyncio
import logging
import threading
import time
from collections.abc import Callable
from functools import partial
from typing import TypeVar

import panel as pn
from panel.io.state import set_curdoc

from closepass.common.errors import Cancelled, InputError, Unavailable
from closepass.common.progress import Progress, silent

Value = TypeVar("Value")
_PROGRESS_INTERVAL_S = 0.15
_log = logging.getLogger(__name__)


class Tab:
    """A handle for running code on the event loop of one browser tab or notebook.

    Create it on that loop. Where there is no event loop, as in a script or a test, `call` runs the code at
    once.
    """

    def __init__(self) -> None:
        document = pn.state.curdoc
        self._document = document if document is not None and document.session_context else None
        try:
            self._loop: asyncio.AbstractEventLoop | None = asyncio.get_running_loop()
        except RuntimeError:
            self._loop = None

    @property
    def has_event_loop(self) -> bool:
        return self._loop is not None

    @property
    def is_served(self) -> bool:
        """Whether this is a page of a running server, and not a notebook or a script."""
        return self._loop is not None and self._document is not None

    def call(self, function: Callable[[], object]) -> None:
        """Run `function` on the tab's thread. Any thread may call this, even after the tab has closed."""
        if self._loop is None:
            function()
        elif not self._loop.is_closed():
            self._loop.call_soon_threadsafe(self._schedule, function)

    def call_later(self, seconds: float, function: Callable[[], object]) -> None:
        """Run `function` after a delay. Call this only from the tab's own thread.

        Without an event loop, the function is never run.
        """
        if self._loop is not None:
            self._loop.call_later(seconds, self._schedule, function)

    def _schedule(self, function: Callable[[], object]) -> None:
        """Run `function` now in a notebook. In a served page that is still open, queue it."""
        if self._document is None:
            function()
        elif self._document.session_context is not None:
            change = partial(self._in_one_message, function)
            # Wait for the page to load, because Panel drops changes that are made while it is loading.
            with set_curdoc(self._document):
                pn.state.onload(partial(self._document.add_next_tick_callback, change))

    def _in_one_message(self, function: Callable[[], object]) -> None:
        """Run `function`, holding back its changes so that the browser gets them together."""
        assert self._document is not None
        with set_curdoc(self._document), pn.io.hold(self._document), self._document.models.freeze():
            function()


class Job:
    """A runner for one piece of background work at a time.

    Starting new work cancels the previous work, so an old result never overwrites a newer one.
    """

    def __init__(self, tab: Tab) -> None:
        self._tab = tab
        self._cancelled = threading.Event()

    def cancel(self) -> None:
        """Drop the work's result. The work itself stops the next time that it reports progress."""
        self._cancelled.set()

    def start(
        self,
        work: Callable[[Progress], Value],
        done: Callable[[Value], object],
        failed: Callable[[str], object],
        progress: Progress = silent,
    ) -> None:
        """Run `work` in a thread, or at once if there is no event loop.

        `work` is given a callback for its progress. Its result goes to `done`, or the text of its error to
        `failed`. Those two and `progress` are called on the tab's thread, and never after a cancellation.
        """
        self.cancel()
        cancelled = self._cancelled = threading.Event()
        last_report = time.monotonic()

        def deliver(function: Callable[..., object], *arguments: object) -> None:
            self._tab.call(lambda: None if cancelled.is_set() else function(*arguments))

        def report(share: float, stage: str) -> None:
            nonlocal last_report
            if cancelled.is_set():
                raise Cancelled
            if time.monotonic() - last_report > _PROGRESS_INTERVAL_S:
                last_report = time.monotonic()
                deliver(progress, share, stage)

        def run() -> None:
            try:
                value = work(report)
            except Cancelled:
                return
            except Exception as error:
                deliver(failed, explain(error))
            else:
                deliver(done, value)

        if self._tab.has_event_loop:
            threading.Thread(target=run, daemon=True).start()
        else:
            run()


def explain(error: Exception) -> str:
    """Return the text to show the analyst for an error. An unexpected error is also logged in full."""
    if isinstance(error, InputError | Unavailable):
        return str(error)
    _log.error("Unexpected error", exc_info=error)
    return f"Closepass failed here ({type(error).__name__}). The server's log has the details."
