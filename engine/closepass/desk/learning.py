"""The thread that learns a realism profile from a desk's own CDMs."""

import logging
import threading
from datetime import datetime
from itertools import islice
from typing import NamedTuple

from closepass.common.errors import Cancelled
from closepass.desk.desk import Desk
from closepass.realism.evidence.revisions import RevisionTrack, tracks_of
from closepass.realism.profiles.learning import learn, usable_events
from closepass.realism.profiles.subject import FEWEST_ERRORS
from closepass.workspace import Change

# The newest events say most about today's covariances, and this many bound the cost of a fit.
MOST_EVENTS = 2_000
_FIRST_WAIT_S, _WAIT_S = 5.0, 30.0
# The pause between steps, so that the pages get their share of the interpreter.
_PAUSE_S = 0.003
_log = logging.getLogger(__name__)


class _SeenEvent(NamedTuple):
    # The TCA, and two values that change with each update.
    key: tuple[datetime, int, datetime | None]
    tracks: tuple[RevisionTrack, ...]


class Learner:
    """Fits a profile again as CDMs arrive, until `close`. It sleeps while none do."""

    def __init__(self, desk: Desk) -> None:
        self._desk = desk
        self._seen: dict[str, _SeenEvent] = {}
        # The ids of the events behind the last fit. It is None until the first look.
        self._fitted_ids: set[str] | None = None
        self._changed, self._stop = threading.Event(), threading.Event()
        self._unsubscribe = desk.subscribe(self._follow)

    def start(self, after_s: float = _FIRST_WAIT_S) -> "Learner":
        """Start the thread. It waits `after_s` seconds at first, so that the server can start."""
        self._changed.set()
        threading.Thread(target=self._run, args=(after_s,), name="closepass-learner", daemon=True).start()
        return self

    def close(self) -> None:
        self._unsubscribe()
        self._stop.set()
        self._changed.set()

    def catch_up(self) -> None:
        """Count the usable events now, and fit again if enough have come or gone since the last fit."""
        before = self._desk.models.fit_status()
        # Past events are read from the disk only at the start, and when the catalog says that a fit is due.
        is_first = self._fitted_ids is None
        tracks = self._tracks(from_disk=is_first)
        if self._fitted_ids is None:
            self._fitted_ids = self._usable_ids()
        if before.gain is not None:
            arrived = usable_events(tracks) - before.usable_events
            # Once the window is full the count stands still, while new events push old ones out.
            renewed = len(self._usable_ids() - self._fitted_ids)
            if max(abs(arrived), renewed) < before.more_events:
                return
        if not is_first and max(usable_events(tracks), before.usable_events) >= FEWEST_ERRORS:
            tracks = self._tracks(from_disk=True)
        profiles, after = learn(tracks, self._pause)
        self._fitted_ids = self._usable_ids()
        if profiles or after != before:
            with self._desk.changing():
                self._desk.models.save_learned(profiles, after)

    def _follow(self, change: Change) -> None:
        if change.catalog:
            self._changed.set()

    def _run(self, wait_s: float) -> None:
        while self._changed.wait() and not self._stop.wait(wait_s):
            self._changed.clear()
            wait_s = _WAIT_S
            try:
                self.catch_up()
            except Exception:  # The profile in use stays, and the next message brings another try.
                if not self._stop.is_set():
                    _log.exception("Learning a realism profile failed.")

    def _tracks(self, *, from_disk: bool) -> list[RevisionTrack]:
        """Return the tracks of the newest events. Without `from_disk`, past events are those seen before."""
        shown = self._desk.catalog.events
        found = {} if from_disk else dict(self._seen)
        for event in islice(self._desk.inbox.all_events(), len(shown) + MOST_EVENTS) if from_disk else shown:
            if len(event.updates) > 1 and event.tca and event.latest.has_states:
                key = event.tca, len(event.updates), event.latest.created
                known = self._seen.get(event.id)
                if not known or known.key != key:
                    self._pause()
                    known = _SeenEvent(key, tuple(tracks_of(event)))
                found[event.id] = known
        self._seen = dict(sorted(found.items(), key=lambda pair: pair[1].key[0])[-MOST_EVENTS:])
        return [track for each in self._seen.values() for track in each.tracks]

    def _usable_ids(self) -> set[str]:
        return {event_id for event_id, each in self._seen.items() if each.tracks}

    def _pause(self, *_: object) -> None:
        if self._stop.wait(_PAUSE_S):
            raise Cancelled
