"""Updates from many files, kept grouped into events as files come and go."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, fields, is_dataclass
from typing import Any

import numpy as np

from closepass.messages import Event, Rejection, Update, group, pair_key
from closepass.messages.events.approaches import SAME_EVENT_S, tca_s
from closepass.messages.events.unread import mark_outdated
from closepass.workspace.records import Anchor, Arrival

_SAME_ROW_DAYS = 1e-5


@dataclass(slots=True, eq=False)
class HeldFile:
    """One file's bytes as they were read, however many times they arrived."""

    arrivals: list[Arrival]
    updates: list[Update]
    rejections: list[Rejection]
    current: bool  # uploaded, or found in a path that this run serves
    withheld: bool = False  # it also has simulated updates, which do not come back from a workspace
    pairs: list[str] = field(default_factory=list)  # set by the ledger

    @property
    def is_simulated(self) -> bool:
        return bool(self.updates) and all(update.simulated for update in self.updates)


class Ledger:
    """Regroups only the pairs that a change touches. One thread may change it while others read."""

    def __init__(self) -> None:
        self._entries: dict[str, tuple[tuple[Update, HeldFile], ...]] = {}
        self._events: dict[str, tuple[Event, ...]] = {}
        self._known_ids: dict[str, set[str]] = defaultdict(set)
        self._order: dict[Event, tuple[float, int, str]] = {}
        self._touched: set[str] = set()
        self._unread: set[Rejection] = set()
        self.archived_ids: set[str] = set()

    def remember_ids(self, pairs_by_id: Mapping[str, str]) -> None:
        for event_id, pair in pairs_by_id.items():
            self._known_ids[pair].add(event_id)

    def add(self, file: HeldFile) -> None:
        by_pair = defaultdict(list)
        for update in file.updates:
            by_pair[pair_key(update)].append((update, file))
        for pair, entries in by_pair.items():
            self._entries[pair] = (*self._entries.get(pair, ()), *entries)
        file.pairs = list(by_pair)
        self._touched.update(by_pair)

    def make_current(self, file: HeldFile) -> None:
        if not file.current:
            file.current = True
            self._touched.update(file.pairs)

    def remove(self, file: HeldFile) -> None:
        for pair in file.pairs:
            self._entries[pair] = tuple(entry for entry in self._entries[pair] if entry[1] is not file)
            self._touched.add(pair)

    def note_rejected(self, rejected: Iterable[Rejection]) -> None:
        """All that is rejected now. The events of objects that this is news for are made again."""
        unread = {each for each in rejected if each.heading}
        ids = {each.heading.object_ids[-1] for each in unread ^ self._unread if each.heading}
        self._unread = unread
        if ids:
            events = (each for each in self._order if ids & {each.primary.id, each.secondary.id})
            self._touched.update(pair_key(event.latest) for event in events)

    def regroup(self) -> tuple[set[str], list[Event]]:
        """Apply the additions and removals. Returns the ids of all that changed, and the new events."""
        changed_ids: set[str] = set()
        made: list[Event] = []
        while self._touched:
            pair = self._touched.pop()
            before = set(self._events.get(pair, ()))
            after = set(self._regroup(pair))
            for event in before - after:
                del self._order[event]
            for event in after - before:
                self._order[event] = tca_s(event.latest), len(event.id), event.id
                made.append(event)
            changed_ids.update(event.id for event in before ^ after)
        return changed_ids, made

    def events(self) -> tuple[Event, ...]:
        """In the order that `group` gives."""
        return tuple(sorted(self._order, key=self._order.__getitem__))

    def event_at(self, anchor: Anchor) -> Event | None:
        return _nearest(self._events.get(anchor.pair, ()), anchor)

    def file_of(self, update: Update) -> HeldFile | None:
        """The file that an event's update was read from. A name alone cannot tell: files can share one."""
        for original, file in self._entries.get(pair_key(update), ()):
            if _same_statement(original, update):
                return file
        return None

    def _regroup(self, pair: str) -> tuple[Event, ...]:
        entries = self._entries[pair]
        before = {event.id: event for event in self._events.get(pair, ())}
        grouped = group([update for update, _ in entries], self._known_ids[pair])
        events = tuple(
            before[event.id] if same_value(before.get(event.id), event) else event
            for event in mark_outdated(grouped, self._unread)
        )
        self._events[pair] = events
        self._known_ids[pair].update(event.id for event in events)
        self.archived_ids.difference_update(before)
        if not all(file.current for _, file in entries):
            current = {_nearest(events, Anchor.of(update)) for update, file in entries if file.current}
            self.archived_ids.update(event.id for event in events if event not in current)
        return events


def _nearest(events: Iterable[Event], anchor: Anchor) -> Event | None:
    """The event that holds the anchor's update or, if that is gone, one with nearly its TCA."""
    best, best_gap = None, SAME_EVENT_S if anchor.tca else _SAME_ROW_DAYS
    for event in events:
        for update in event.updates:
            if anchor.tca:
                gap = abs(tca_s(update) - anchor.tca.timestamp())
            else:
                gap = abs(update.days_to_tca - anchor.days_to_tca)
            if gap <= best_gap:
                best, best_gap = event, gap
    return best


def _same_statement(original: Update, grouped: Update) -> bool:
    """Grouping may have exchanged the objects and added flags, but leaves the rest."""
    names = ("source", "created", "tca", "days_to_tca", "pc_reported", "message_id", "combined_radius_m")
    if any(getattr(original, name) != getattr(grouped, name) for name in names):
        return False
    objects = original.primary, original.secondary
    return any(same_value(order, (grouped.primary, grouped.secondary)) for order in (objects, objects[::-1]))


def same_value(first: Any, second: Any) -> bool:
    """Equality by value, which the message types do not define because they hold arrays."""
    if first is second:
        return True
    if type(first) is not type(second):
        return False
    if isinstance(first, tuple):
        return len(first) == len(second) and all(map(same_value, first, second))
    if isinstance(first, np.ndarray):
        return np.array_equal(first, second, equal_nan=True)
    if is_dataclass(first):
        return all(
            same_value(getattr(first, each.name), getattr(second, each.name)) for each in fields(first)
        )
    return bool(first == second)
