"""Which realism profile a workspace uses, and the thread that learns one from its CDMs.

A profile that the analyst chose comes first, then a learned one. The typical one covers every other event.
"""

import json
import logging
import threading
from dataclasses import asdict, replace
from datetime import datetime
from functools import cache, lru_cache
from itertools import islice
from typing import NamedTuple

from closepass.common import schema
from closepass.common.errors import Cancelled, InputError
from closepass.realism import Profiles
from closepass.realism.evidence.revisions import Track, tracks_of
from closepass.realism.profiles.learning import FitStatus, learn, usable_events
from closepass.realism.profiles.subject import FEWEST_ERRORS
from closepass.workspace import Change, Inbox
from closepass_dashboard.resources import SAMPLE_DATA

# The names of the workspace's models.
_CHOSEN, _LEARNED, _LESSON = "realism", "learned realism", "realism lesson"
_LESSON_VERSION = 1
# The newest events say most of today's covariances, and bound the cost of a fit.
MOST_EVENTS = 2_000
_FIRST_WAIT_S, _WAIT_S = 5.0, 30.0
_COURTESY_S = 0.003  # between steps, so that the pages get the interpreter
_log = logging.getLogger(__name__)


def profile_in_use(inbox: Inbox, *, simulated: bool = False) -> Profiles:
    """For real or for simulated events. It is the same object for as long as nothing changes."""
    chosen = chosen_profile(inbox, simulated=simulated)
    return _combined(chosen, _stored(inbox, _name(_LEARNED, simulated)), simulated)


def chosen_profile(inbox: Inbox, *, simulated: bool = False) -> Profiles | None:
    return _stored(inbox, _name(_CHOSEN, simulated))


def choose_profile(inbox: Inbox, profiles: Profiles | None) -> None:
    """None leaves the choice to the workspace again."""
    if profiles and profiles.fallback is Profiles.typical().fallback:
        profiles = replace(profiles, fallback=None)  # so that a later release's typical profile is taken
    data = profiles.to_bytes() if profiles else None
    inbox.save_model(_name(_CHOSEN, simulated=True), data, simulated=True)
    if not (profiles and profiles.profiles and all(each.simulated for each in profiles.profiles)):
        inbox.save_model(_CHOSEN, data)


def lesson(inbox: Inbox, *, simulated: bool = False) -> FitStatus:
    """How far learning has come. What cannot be read is learned again."""
    name = _name(_LESSON, simulated)
    try:
        stored = schema.parse_json((name in inbox.model_checksums and inbox.model(name)) or "{}")
        is_ours = isinstance(stored, dict) and stored.get("version") == _LESSON_VERSION
        return schema.checked(stored, FitStatus) if is_ours else FitStatus()
    except InputError:
        return FitStatus()


def learning_text(inbox: Inbox, in_use: Profiles | None, *, simulated: bool = False) -> str:
    """Which profile is in use, and what a measured one still needs."""
    if in_use is not profile_in_use(inbox, simulated=simulated):
        return "In use: the profile that was given for this run." if in_use else "No profile is in use."
    if chosen := chosen_profile(inbox, simulated=simulated):
        if not chosen.profiles:
            return "In use: the typical profile, by choice."
        return (
            "In use: the profile that was chosen for this workspace, and the typical one where it has none."
        )
    progress = lesson(inbox, simulated=simulated)
    if progress.learned:
        return f"In use: a profile learned from {progress.usable_events:,} events here. {progress.summary}"
    if simulated:
        return "In use for simulated events: the samples' own profile, and the typical one where it has none."
    return f"In use: the typical profile. {progress.summary}"


class _Seen(NamedTuple):
    key: tuple[datetime, int, datetime | None]  # TCA, and what changes with each update
    tracks: tuple[Track, ...]


class Learner:
    """Refits as CDMs arrive, until `close`. It sleeps while none do, and starts after the server has."""

    def __init__(self, inbox: Inbox) -> None:
        self._inbox = inbox
        self._seen: dict[bool, dict[str, _Seen]] = {False: {}, True: {}}  # real and simulated, by event id
        self._fitted: dict[bool, set[str]] = {}  # the events behind the last fit
        self._changed, self._stop = threading.Event(), threading.Event()
        self._unsubscribe = inbox.subscribe(self._follow)

    def start(self, after_s: float = _FIRST_WAIT_S) -> "Learner":
        self._changed.set()
        threading.Thread(target=self._run, args=(after_s,), name="closepass-learner", daemon=True).start()
        return self

    def close(self) -> None:
        self._unsubscribe()
        self._stop.set()
        self._changed.set()

    def catch_up(self) -> None:
        """Count the usable events now, and refit if enough have come or gone since the last fit."""
        self._catch_up(simulated=False)
        self._catch_up(simulated=True)

    def _follow(self, change: Change) -> None:
        if change.catalog:
            self._changed.set()

    def _run(self, wait_s: float) -> None:
        while self._changed.wait() and not self._stop.wait(wait_s):
            self._changed.clear()
            wait_s = _WAIT_S
            try:
                self.catch_up()
            except Exception:  # the profile in use stays, and the next message brings another try
                if not self._stop.is_set():
                    _log.exception("Learning a realism profile failed.")

    def _catch_up(self, *, simulated: bool) -> None:
        before, seen = lesson(self._inbox, simulated=simulated), self._seen[simulated]
        # Past events are read from disk only at the start, and when the catalog says that a fit is due.
        is_first = simulated not in self._fitted
        tracks = self._look(simulated, on_disk=is_first)
        fitted = self._fitted.setdefault(simulated, _usable_ids(seen))
        if before.gain is not None:
            arrived = usable_events(tracks) - before.usable_events
            # Once the window is full the count stands still, while new events push old ones out.
            renewed = len(_usable_ids(seen) - fitted)
            if max(abs(arrived), renewed) < before.more_events:
                return
        if not is_first and max(usable_events(tracks), before.usable_events) >= FEWEST_ERRORS:
            tracks = self._look(simulated, on_disk=True)
        profiles, after = learn(tracks, self._go_on)
        self._fitted[simulated] = _usable_ids(seen)
        if profiles or before.learned:
            self._save(_LEARNED, profiles.to_bytes() if profiles else None, simulated)
        if after != before:
            self._save(_LESSON, json.dumps({"version": _LESSON_VERSION, **asdict(after)}).encode(), simulated)

    def _look(self, simulated: bool, *, on_disk: bool) -> list[Track]:
        """The tracks of the newest events. Without `on_disk`, past ones are those seen before."""
        seen = self._seen[simulated]
        events = [each for each in self._inbox.catalog.events if each.simulated is simulated]
        stored = islice(self._inbox.all_events(), len(events) + MOST_EVENTS)
        found = {} if on_disk else dict(seen)
        for event in stored if on_disk and not simulated else events:
            if len(event.updates) > 1 and event.tca and event.latest.has_states:
                key = event.tca, len(event.updates), event.latest.created
                known = seen.get(event.id)
                if not known or known.key != key:
                    self._go_on()
                    known = _Seen(key, tuple(tracks_of(event)))
                found[event.id] = known
        seen.clear()
        seen.update(sorted(found.items(), key=lambda pair: pair[1].key[0])[-MOST_EVENTS:])
        return [track for each in seen.values() for track in each.tracks]

    def _save(self, name: str, data: bytes | None, simulated: bool) -> None:
        self._inbox.save_model(_name(name, simulated), data, simulated=simulated)

    def _go_on(self, *_: object) -> None:
        if self._stop.wait(_COURTESY_S):
            raise Cancelled


def _usable_ids(seen: dict[str, _Seen]) -> set[str]:
    return {event_id for event_id, each in seen.items() if each.tracks}


def _name(name: str, simulated: bool) -> str:
    return f"{name} for simulated events" if simulated else name


def _stored(inbox: Inbox, name: str) -> Profiles | None:
    checksum = inbox.model_checksums.get(name)
    return _parsed(inbox, name, checksum) if checksum else None


@lru_cache(maxsize=8)
def _parsed(inbox: Inbox, name: str, checksum: str) -> Profiles | None:
    data = inbox.model(name)
    return Profiles.from_bytes(f"The workspace's {name}", data) if data else None


@lru_cache(maxsize=8)
def _combined(chosen: Profiles | None, learned: Profiles | None, simulated: bool) -> Profiles:
    return (chosen or learned or (_sample_profiles() if simulated else Profiles.typical())).or_typical()


@cache
def _sample_profiles() -> Profiles:
    return Profiles.load(SAMPLE_DATA / "profile.json")
