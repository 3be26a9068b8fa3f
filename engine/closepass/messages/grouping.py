"""Updates to events, with ids that last.

An id is the two objects' ids, lower first, and the TCA of the oldest update: `2017-20580-20230613T001923`.
It holds all that is needed to give it to the same event again, so keeping ids is keeping a list of strings.
"""

import hashlib
import re
from collections import defaultdict
from collections.abc import Iterable
from contextlib import suppress
from datetime import datetime
from functools import lru_cache
from itertools import count

from closepass.messages.approaches import SAME_EVENT_S, dated_approaches, tca_s, undated_approaches
from closepass.messages.model import Event, Update
from closepass.messages.sequence import oldest_first, sequence_of

_STAMP = "%Y%m%dT%H%M%S"
_DATED_ID = re.compile(r"(\w+-\w+)-([0-9]{8}T[0-9]{6})(?:-[0-9]+)?", re.ASCII)


def group(updates: Iterable[Update], known_ids: Iterable[str] = ()) -> tuple[Event, ...]:
    """The events, by TCA. One that had an id in `known_ids` keeps it, whatever has arrived since."""
    index = EventIndex(known_ids)
    index.add(updates)
    return index.events


class EventIndex:
    """Events that follow a changing set of updates. A change regroups only the pairs that it touches."""

    def __init__(self, known_ids: Iterable[str] = ()) -> None:
        self._updates: dict[str, list[Update]] = defaultdict(list)
        self._events: dict[str, list[tuple[float, Event]]] = {}
        self._ids: dict[str, dict[str, float]] = defaultdict(dict)  # by pair, each with the TCA in it
        self.remember(known_ids)

    def remember(self, known_ids: Iterable[str]) -> None:
        """Ids given out earlier, which their events get when they are next grouped."""
        for event_id in known_ids:
            if found := _DATED_ID.fullmatch(event_id):
                with suppress(ValueError):
                    self._ids[found[1]][event_id] = datetime.fromisoformat(found[2] + "Z").timestamp()

    @property
    def events(self) -> tuple[Event, ...]:
        """All events, by TCA. Those of a pair that did not change are the same objects as before."""
        timed = [entry for entries in self._events.values() for entry in entries]
        timed.sort(key=lambda entry: (entry[0], len(entry[1].id), entry[1].id))
        return tuple(event for _, event in timed)

    def add(self, updates: Iterable[Update]) -> tuple[Event, ...]:
        """Take in more updates, and return the events of the pairs that they belong to."""
        touched: dict[str, None] = {}
        for update in updates:
            pair = pair_key(update)
            self._updates[pair].append(update)
            touched[pair] = None
        return tuple(event for pair in touched for event in self._regroup(pair))

    def remove(self, updates: Iterable[Update]) -> tuple[Event, ...]:
        """Drop updates that were added, and return the events that their pairs still have."""
        dropped = dict.fromkeys(updates)
        touched = dict.fromkeys(map(pair_key, dropped))
        for pair in touched:
            self._updates[pair] = [update for update in self._updates[pair] if update not in dropped]
        return tuple(event for pair in touched for event in self._regroup(pair))

    def events_of(self, pair: str) -> tuple[Event, ...]:
        """The events under one `pair_key`."""
        return tuple(event for _, event in self._events.get(pair, ()))

    def _regroup(self, pair: str) -> list[Event]:
        updates = self._updates[pair]
        if not updates:
            del self._updates[pair]
            self._events.pop(pair, None)
            return []
        if len(updates) > 1:
            updates = oldest_first(updates)
        if updates[0].tca is None:
            approaches = undated_approaches(updates)
            ids = [f"{pair}-{index + 1}" if index else pair for index in range(len(approaches))]
        else:
            found = [updates] if len(updates) == 1 else map(oldest_first, dated_approaches(updates))
            approaches = list(found)
            ids = self._dated_ids(pair, approaches)
        events = [Event(event_id, sequence_of(each)) for event_id, each in zip(ids, approaches, strict=True)]
        self._events[pair] = [(tca_s(event.latest), event) for event in events]
        return events

    def _dated_ids(self, pair: str, approaches: list[list[Update]]) -> list[str]:
        known = self._ids[pair]
        ids = _claim(known, approaches)
        for index, approach in enumerate(approaches):
            if index not in ids:
                stem = f"{pair}-{approach[0].tca:{_STAMP}}"
                names = (f"{stem}-{number}" if number > 1 else stem for number in count(1))
                ids[index] = next(name for name in names if name not in known)
                known[ids[index]] = tca_s(approach[0]) // 1
        return [ids[index] for index in range(len(approaches))]


def _claim(known: dict[str, float], approaches: list[list[Update]]) -> dict[int, str]:
    """Give each known id to the approach with the TCA nearest to the one in it."""
    offers = []
    for index, approach in enumerate(approaches if known else ()):
        times_s = [tca_s(update) // 1 for update in approach]
        earliest_s, latest_s = min(times_s) - SAME_EVENT_S, max(times_s) + SAME_EVENT_S
        offers += [
            (min(abs(time_s - stamp_s) for time_s in times_s), event_id, index)
            for event_id, stamp_s in known.items()
            if earliest_s <= stamp_s <= latest_s
        ]
    ids: dict[int, str] = {}
    taken = set()
    for _, event_id, index in sorted(offers):
        if index not in ids and event_id not in taken:
            ids[index] = event_id
            taken.add(event_id)
    return ids


def pair_key(update: Update) -> str:
    """The start of the event's id. Updates with different keys never bear on each other's events."""
    if update.history_id is not None:
        return f"event-{_slug(update.history_id)}"
    first, second = _slug(update.primary.id), _slug(update.secondary.id)
    return f"{first}-{second}" if (len(first), first) <= (len(second), second) else f"{second}-{first}"


@lru_cache(maxsize=4096)
def _slug(designator: str) -> str:
    """Safe in a URL and a file name. The hash keeps apart ids that differ only in what was dropped."""
    safe = re.sub("[^A-Za-z0-9]+", "_", designator)[:24]
    if safe == designator and "_" not in safe:
        return safe
    return f"{safe}_{hashlib.sha256(designator.encode(errors='replace')).hexdigest()[:8]}"
