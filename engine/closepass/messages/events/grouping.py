"""Grouping updates into events, and giving each event an id that lasts.

An id is the two objects' ids, lower first, and the TCA of the oldest update: `2017-20580-20230613T001923`.
That is enough to find the same event again, so a workspace only has to keep the ids themselves.
"""

import hashlib
import re
from collections import defaultdict
from collections.abc import Iterable
from contextlib import suppress
from datetime import datetime
from functools import lru_cache
from itertools import count

from closepass.messages.events.approaches import SAME_EVENT_S, dated_approaches, tca_s, undated_approaches
from closepass.messages.events.sequence import oldest_first, sequence_of
from closepass.messages.model import Event, Update

_DATED_ID = re.compile(r"\w+-\w+-([0-9]{8}T[0-9]{6})(?:-[0-9]+)?", re.ASCII)


def group(updates: Iterable[Update], known_ids: Iterable[str] = ()) -> tuple[Event, ...]:
    """Return the events in the order of TCA. One that had an id in `known_ids` keeps it.

    Each `pair_key` is grouped alone, so after a new file only its pairs need grouping again.
    """
    by_pair: dict[str, list[Update]] = defaultdict(list)
    for update in updates:
        by_pair[pair_key(update)].append(update)
    known = _stamps_by_pair(known_ids)
    events = [
        event for pair, each in by_pair.items() for event in _events_of(pair, each, known.get(pair, {}))
    ]
    return tuple(sorted(events, key=lambda event: (tca_s(event.latest), len(event.id), event.id)))


def _stamps_by_pair(event_ids: Iterable[str]) -> dict[str, dict[str, float]]:
    stamps_s: dict[str, dict[str, float]] = defaultdict(dict)
    for event_id in event_ids:
        if (time_s := stamp_s(event_id)) is not None:
            stamps_s["-".join(event_id.split("-")[:2])][event_id] = time_s
    return stamps_s


def stamp_s(event_id: str) -> float | None:
    """Return the TCA that is written in an id, in POSIX seconds, or None if the id has none."""
    with suppress(ValueError):
        if found := _DATED_ID.fullmatch(event_id):
            return datetime.fromisoformat(found[1] + "Z").timestamp()
    return None


def _events_of(pair: str, updates: list[Update], known: dict[str, float]) -> list[Event]:
    if len(updates) == 1 and not known:
        return [Event(_id_stem(pair, updates[0]), (updates[0],))]
    updates = oldest_first(updates)
    # A sample never joins a real event, and never takes its id.
    real, samples = (
        _approaches([each for each in updates if each.simulated == kind]) for kind in (False, True)
    )
    ids = _claim(known, real)
    unclaimed = {key: time_s for key, time_s in known.items() if samples and key not in ids.values()}
    ids |= {len(real) + index: key for index, key in _claim(unclaimed, samples).items()}
    approaches = real + samples
    taken = set(known)
    for index, approach in enumerate(approaches):
        if index not in ids:
            stem = _id_stem(pair, approach[0])
            names = (f"{stem}-{number}" if number > 1 else stem for number in count(1))
            ids[index] = next(name for name in names if name not in taken)
            taken.add(ids[index])
    return [Event(ids[index], sequence_of(approach)) for index, approach in enumerate(approaches)]


def _approaches(updates: list[Update]) -> list[list[Update]]:
    if not updates:
        return []
    return dated_approaches(updates) if updates[0].tca else undated_approaches(updates)


def _id_stem(pair: str, oldest: Update) -> str:
    return f"{pair}-{oldest.tca:%Y%m%dT%H%M%S}" if oldest.tca else pair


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
    """Return the first part of the event's id. Updates with different keys are never in one event."""
    if update.history_id is not None:
        return f"event-{_slug(update.history_id)}"
    first, second = _slug(update.primary.id), _slug(update.secondary.id)
    return f"{first}-{second}" if (len(first), first) <= (len(second), second) else f"{second}-{first}"


@lru_cache(maxsize=4096)
def _slug(designator: str) -> str:
    """Return an id that is safe in a URL and a file name. A hash stands in for any characters it drops."""
    safe = re.sub("[^A-Za-z0-9]+", "_", designator)[:24]
    if safe == designator and "_" not in safe:
        return safe
    return f"{safe}_{hashlib.sha256(designator.encode(errors='replace')).hexdigest()[:8]}"
