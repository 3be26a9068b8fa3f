"""Slow work off the event loop, with its result handed back to the browser tab that asked for it."""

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
    """The thread on which a browser tab's or a notebook's widgets may be changed."""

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
        return self._loop is not None and self._document is not None

    def call(self, function: Callable[[], object]) -> None:
        """Run `function` on the tab's thread. Safe from any thread, and after the tab has closed."""
        if self._loop is None:
            function()
        elif not self._loop.is_closed():
            self._loop.call_soon_threadsafe(self._schedule, function)

    def call_later(self, seconds: float, function: Callable[[], object]) -> None:
        """From the tab's own thread. Never, without an event loop."""
        if self._loop is not None:
            self._loop.call_later(seconds, self._schedule, function)

    def _schedule(self, function: Callable[[], object]) -> None:
        if self._document is None:
            function()
        elif self._document.session_context is not None:
            change = partial(self._in_one_message, function)
            # Panel drops changes made after the browser has fetched the page and before it says it is ready.
            with set_curdoc(self._document):
                pn.state.onload(partial(self._document.add_next_tick_callback, change))

    def _in_one_message(self, function: Callable[[], object]) -> None:
        assert self._document is not None
        with set_curdoc(self._document), pn.io.hold(self._document), self._document.models.freeze():
            function()


class Job:
    """Runs one piece of work at a time. Starting another cancels it, so a stale result is never delivered."""

    def __init__(self, tab: Tab) -> None:
        self._tab = tab
        self._cancelled = threading.Event()

    def cancel(self) -> None:
        self._cancelled.set()

    def start(
        self,
        work: Callable[[Progress], Value],
        done: Callable[[Value], object],
        failed: Callable[[str], object],
        progress: Progress = silent,
    ) -> None:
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
    """What to tell the analyst. An error that is not one of ours is logged with its traceback."""
    if isinstance(error, InputError | Unavailable):
        return str(error)
    _log.error("Unexpected error", exc_info=error)
    return f"Closepass failed here ({type(error).__name__}). The server's log has the details."
