"""Which realism profile a workspace uses, and the thread that learns one from its CDMs.

A profile that the analyst chose comes first, then a learned one. The typical one covers every other event.
"""

import json
import logging
import threading
from collections.abc import Iterable
from dataclasses import asdict, replace
from functools import cache, lru_cache
from itertools import islice

from closepass import schema
from closepass.errors import Cancelled, InputError
from closepass.messages import Event
from closepass.realism import Profiles
from closepass.realism.evidence.revisions import Track, tracks_of
from closepass.realism.profiles.learning import Lesson, learn, usable_events
from closepass.workspace import Change, Inbox
from closepass_dashboard.resources import SAMPLE_DATA

# The names of the workspace's models.
_CHOSEN, _LEARNED, _LESSON = "realism", "learned realism", "realism lesson"
_LESSON_VERSION = 1
# The newest events say most of today's covariances, and bound the cost of a fit.
MOST_EVENTS = 2_000
_FIRST_WAIT_S, _WAIT_S = 5.0, 30.0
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


def lesson(inbox: Inbox, *, simulated: bool = False) -> Lesson:
    """How far learning has come. What cannot be read is learned again."""
    name = _name(_LESSON, simulated)
    try:
        stored = schema.parse_json((name in inbox.model_checksums and inbox.model(name)) or "{}")
        is_ours = isinstance(stored, dict) and stored.get("version") == _LESSON_VERSION
        return schema.checked(stored, Lesson) if is_ours else Lesson()
    except InputError:
        return Lesson()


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


class Learner:
    """Refits as CDMs arrive, until `close`. It sleeps while none do, and starts after the server has."""

    def __init__(self, inbox: Inbox) -> None:
        self._inbox = inbox
        self._tracks: dict[bool, dict[tuple[str, int], tuple[Track, ...]]] = {False: {}, True: {}}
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
        self._catch_up(self._inbox.all_events(), simulated=False)
        self._catch_up((event for event in self._inbox.catalog.events if event.simulated), simulated=True)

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

    def _catch_up(self, events: Iterable[Event], *, simulated: bool) -> None:
        known, found = self._tracks[simulated], {}
        for event in islice((each for each in events if each.latest.has_states), MOST_EVENTS):
            self._go_on()
            key = event.id, len(event.updates)
            found[key] = known[key] if key in known else tuple(tracks_of(event))
        self._tracks[simulated] = found
        tracks = [track for each in found.values() for track in each]
        usable = {event_id for (event_id, _), each in found.items() if each}
        before = lesson(self._inbox, simulated=simulated)
        arrived = usable_events(tracks) - before.usable_events
        if before.gain is not None and arrived >= 0:
            # Once the window is full the count stands still, while new events push old ones out.
            renewed = len(usable - self._fitted.setdefault(simulated, usable))
            if max(arrived, renewed) < before.more_events:
                return
        profiles, after = learn(tracks, self._go_on)
        self._fitted[simulated] = usable
        if profiles or before.learned:
            self._save(_LEARNED, profiles.to_bytes() if profiles else None, simulated)
        if after != before:
            self._save(_LESSON, json.dumps({"version": _LESSON_VERSION, **asdict(after)}).encode(), simulated)

    def _save(self, name: str, data: bytes | None, simulated: bool) -> None:
        self._inbox.save_model(_name(name, simulated), data, simulated=simulated)

    def _go_on(self, *_: object) -> None:
        if self._stop.is_set():
            raise Cancelled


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
