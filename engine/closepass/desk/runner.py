"""The threads that fetch messages on a schedule and send alerts, for as long as `serve` runs."""

import logging
import threading
import time
import uuid
from collections.abc import Callable
from contextlib import suppress
from datetime import date, datetime
from functools import partial
from pathlib import Path
from typing import Any, Self

from filelock import FileLock, Timeout

from closepass.common.constants import SECONDS_PER_DAY
from closepass.common.errors import InputError
from closepass.desk.alerts.alert import alert
from closepass.desk.alerts.deciding import queue_alerts
from closepass.desk.alerts.sending import send, send_due
from closepass.desk.desk import Desk
from closepass.desk.desk_file import Channel, DeskFile, Source
from closepass.desk.network import Failure
from closepass.desk.sources.fetching import fetch, provider_for
from closepass.desk.sources.provider import Provider
from closepass.desk.sources.records import FetchedMessage
from closepass.desk.status import Condition, channel_status, source_status
from closepass.desk.store import DeskStore

_TICK_S = 0.5
# Alerts wait for a lull in arrivals, so that a batch gives one summary and no event is told half read.
_LULL_S, _LONGEST_WAIT_S = 1.5, 120.0
_CLOCK_CHECK_S = 5.0
_UNREAD_MATTERS_S = 10 * SECONDS_PER_DAY
_log = logging.getLogger(__name__)


class DeskRunner:
    """Runs a desk file's sources and alerts for a desk, while it is used as a context manager.

    `folder` keeps what must outlast a restart. Of several servers with the same folder, one is on duty and
    the others stand by. `link` is the page's address, unless the desk file gives another.
    """

    def __init__(self, file: DeskFile, desk: Desk, folder: Path, link: str) -> None:
        self._file, self._desk = file, desk
        self._desks = [desk, desk.samples] if desk.samples else [desk]
        self._link = file.link or link
        self._store = DeskStore(folder, desk.clock)
        self._unread = folder / "unread"
        # The system frees this lock when its holder is killed, and a server that stands by then takes over.
        self._lock = FileLock(folder / "desk.lock", thread_local=False)
        self._stop, self._on_duty = threading.Event(), threading.Event()
        self._telling = threading.Lock()
        self._fetching: set[Source] = set()
        self._faults: dict[str, str] = {}
        self._told_of_faults: dict[str, date] = {}  # by channel
        self._changed_s, self._decided_s, self._pause_s = time.monotonic(), time.monotonic(), 0.0
        self._unsubscribers = [each.subscribe(self._note_change) for each in self._desks]
        self._providers = [provider_for(source, self._store, self._stop) for source in file.sources]
        jobs: dict[str, Callable[[], None]] = {"Deciding on alerts": self._decide}
        jobs |= {f"Source {n}": partial(self._fetch, each) for n, each in enumerate(self._providers, 1)}
        for number, channel in enumerate(file.channels.values(), 1):
            jobs[f"Channel {number}"] = partial(self._send, channel, set())
        self._threads = [threading.Thread(target=self._repeat, args=job, daemon=True) for job in jobs.items()]

    def __enter__(self) -> Self:
        self._take_over_unread()
        self._take_duty()
        for thread in self._threads:
            thread.start()
        return self

    def __exit__(self, *_: object) -> None:
        self._stop.set()
        for unsubscribe in self._unsubscribers:
            unsubscribe()
        for thread in self._threads:
            thread.join(timeout=5)
        for provider in self._providers:
            provider.close()
        self._lock.release(force=True)

    @property
    def has_channels(self) -> bool:
        return bool(self._file.alerts)

    def sources(self) -> list[Condition]:
        return [source_status(source, self._store, self._store.clock.now()) for source in self._file.sources]

    def channels(self) -> list[Condition]:
        unsent = self._store.unsent()
        return [channel_status(channel, unsent) for channel in self._file.channels.values()]

    def conditions(self) -> list[Condition]:
        """Return the condition of every source and channel, and of anything else that is failing."""
        faults = [
            Condition(job, f"{job} failed: {cause}", True, True) for job, cause in {**self._faults}.items()
        ]
        return [*self.sources(), *self.channels(), *faults]

    def health(self) -> dict[str, Any]:
        """Return the answer to a monitor. It holds no event, name or address."""
        sources, channels = self.sources(), self.channels()
        is_down = bool(self._faults) or any(each.is_down for each in (*sources, *channels))
        return {
            "status": "failing" if is_down else "ok",
            "on_duty": self._on_duty.is_set(),
            "sources": ["down" if each.is_down else "ok" for each in sources],
            "alerts": ["down" if each.is_down else "ok" for each in channels],
        }

    def send_test(self) -> list[Condition]:
        """Try every channel now, and wait for each."""
        test = alert("test", uuid.uuid4().hex, "Test alert", ["Alerts from this desk reach you."], self._link)
        outcomes = []
        for channel in self._file.channels.values():
            try:
                send(channel, test)
                outcomes.append(Condition(channel.name, f"{channel.name}: the test was sent."))
            except Failure as failure:
                outcomes.append(Condition(channel.name, f"{channel.name}: the test failed: {failure}.", True))
        return outcomes

    def _take_duty(self) -> None:
        try:
            self._lock.acquire(blocking=False)
        except Timeout:
            return
        self._on_duty.set()
        with suppress(InputError):  # On a full disk, the alerts wait until they are due.
            self._store.readdress(self._file.channels)

    def _repeat(self, job: str, step: Callable[[], None]) -> None:
        while not self._stop.wait(_TICK_S):
            try:
                if self._on_duty.is_set():
                    step()
                elif step == self._decide:
                    self._take_duty()
                self._faults.pop(job, None)
            except Exception as error:  # A desk that has silently stopped is worse than any one failure.
                if job not in self._faults:
                    _log.exception("%s failed, and will be tried again.", job)
                elif self._on_duty.is_set():
                    self._tell_of_fault(f"{job} failed: {error}")
                self._faults[job] = str(error)
                self._stop.wait(_CLOCK_CHECK_S)

    def _tell_of_fault(self, text: str) -> None:
        """Tell every channel of a fault, once a day. It bypasses the outbox, which may be what has failed."""
        today = self._store.clock.now().date()
        lines = text, "Until this is mended, messages and alerts may not arrive."
        warning = alert("desk", f"{self._link} {today}", "The desk is failing", lines, self._link)
        with self._telling:
            for key, channel in self._file.channels.items():
                if self._told_of_faults.get(key) != today:
                    with suppress(Failure):
                        send(channel, warning)
                        self._told_of_faults[key] = today

    def _send(self, channel: Channel, delivered: set[str]) -> None:
        send_due(channel, self._store, delivered)

    def _note_change(self, _: object) -> None:
        self._changed_s = time.monotonic()

    def _decide(self) -> None:
        now_s = time.monotonic()
        is_busy = bool(self._fetching) or now_s - self._changed_s < _LULL_S
        wait_s = _LONGEST_WAIT_S if is_busy else 0.0 if self._changed_s > self._decided_s else _CLOCK_CHECK_S
        if self.has_channels and now_s - self._decided_s >= max(wait_s, self._pause_s):
            for desk in self._desks:
                queue_alerts(self._file, self._store, desk, self._link)
            # Thousands of events take a while, and the page needs the processor more.
            self._decided_s, self._pause_s = now_s, min(20 * (time.monotonic() - now_s), 30.0)

    def _fetch(self, provider: Provider) -> None:
        source, now = provider.source, self._store.clock.now()
        state = self._store.source(source.key)
        # If it is due more than one interval from now, then the clock or the desk file has changed.
        if state.due and now < state.due <= now + source.interval:
            return
        self._fetching.add(source)
        try:
            fetch(provider, partial(self._keep, now))
        except Failure as failure:
            if str(failure) != state.error:
                _log.warning("%s: %s.", source.name, failure)
        finally:
            self._fetching.discard(source)

    def _keep(self, received: datetime, messages: list[FetchedMessage]) -> int:
        """Keep one page of a fetch.

        All its pages share a time of receipt, so that their order decides nothing.
        """
        receipts = self._desk.add_all([(each.name, each.data) for each in messages], received)
        if fault := next((each.storage_fault for each in receipts if each.storage_fault), None):
            raise Failure(f"its messages could not be saved: {fault.rstrip('.')}")
        return sum(bool(receipt.accepted) and not receipt.duplicate for receipt in receipts)

    def _take_over_unread(self) -> None:
        """Take in the folder where a workspace of version 2 kept unreadable fetched messages."""
        oldest_s = self._store.clock.now().timestamp() - _UNREAD_MATTERS_S
        recent = (file for file in sorted(self._unread.glob("*.json")) if file.stat().st_mtime > oldest_s)
        self._desk.add_all([(file.name, file.read_bytes()) for file in recent])
