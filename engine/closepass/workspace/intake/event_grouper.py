"""Keeping the updates of many files grouped into events, as files come and go."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Set
from dataclasses import fields, is_dataclass
from typing import Any, NamedTuple, Self

import numpy as np

from closepass.messages import Event, Rejection, Update, group, pair_key
from closepass.messages.events.approaches import SAME_EVENT_S, tca_s
from closepass.messages.events.sequence import is_repeat
from closepass.messages.events.unread import mark_outdated
from closepass.workspace.intake.message_files import FilePart, MessageFile
from closepass.workspace.records import Anchor, Span, Withdrawal, chains, checksum

_SAME_ROW_DAYS = 1e-5


class _Withdrawn(NamedTuple):
    """The checksums of withdrawn files and the fingerprints of withdrawn messages, with their pairs."""

    marks: frozenset[str] = frozenset()
    pairs: frozenset[str] = frozenset()

    @classmethod
    def of(cls, withdrawals: Iterable[Withdrawal]) -> Self:
        withdrawals = list(withdrawals)
        marks = (mark for each in withdrawals for mark in (*each.files, *each.fingerprints))
        return cls(frozenset(marks), frozenset(span.pair for each in withdrawals for span in each.spans))

    def covers(self, update: Update, sha256: str) -> bool:
        # A file is withdrawn whatever pairs it holds, because a corrected column mapping can change them.
        if sha256 in self.marks:
            return True
        return bool(self.pairs) and pair_key(update) in self.pairs and fingerprint(update) in self.marks


class EventGrouper:
    """Groups again only the pairs of objects that a change touches.

    One thread may change it while others read.
    """

    def __init__(self) -> None:
        # The events that are known only from archived files.
        self.archived_ids: set[str] = set()
        self.update_count = 0
        self.touched_pairs: set[str] = set()
        # By pair. The inner dictionaries are ordered sets.
        self._parts: dict[str, dict[FilePart, None]] = {}
        self._events: dict[str, tuple[Event, ...]] = {}
        self._known_ids: dict[str, set[str]] = defaultdict(set)
        self._sort_keys: dict[Event, tuple[float, int, str]] = {}
        self._unread: set[Rejection] = set()
        self._withdrawn = _Withdrawn()

    def remember_ids(self, pair: str, event_ids: Iterable[str]) -> None:
        """Note ids that were given earlier, so that the same events get them again."""
        self._known_ids[pair].update(event_ids)

    def add(self, part: FilePart) -> None:
        self._parts.setdefault(part.span.pair, {})[part] = None
        part.file.parts[part.span] = part
        self.update_count += len(part.updates)
        self.touched_pairs.add(part.span.pair)

    def remove(self, parts: Iterable[FilePart]) -> None:
        for part in list(parts):
            del self._parts[part.span.pair][part], part.file.parts[part.span]
            self.update_count -= len(part.updates)
            self.touched_pairs.add(part.span.pair)

    def make_current(self, file: MessageFile) -> None:
        if not file.current:
            file.current = True
            self.touched_pairs.update(span.pair for span in file.parts)

    def set_withdrawn(self, withdrawals: Iterable[Withdrawal]) -> None:
        before, self._withdrawn = self._withdrawn, _Withdrawn.of(withdrawals)
        self.touched_pairs |= (before.pairs | self._withdrawn.pairs) & self._parts.keys()
        self.touched_pairs |= self._pairs_in(before.marks ^ self._withdrawn.marks)

    def set_rejected(self, rejected: Iterable[Rejection]) -> None:
        """Take the whole list of rejections, and mark the events that a change in it may bear on."""
        unread = {each for each in rejected if each.heading}
        self.touched_pairs |= self._pairs_near(unread ^ self._unread)
        self._unread = unread

    def regroup(self) -> tuple[set[str], list[Event]]:
        """Apply the additions and removals. Return the ids of all events that changed, and the new events."""
        changed_ids: set[str] = set()
        made: list[Event] = []
        while self.touched_pairs:
            pair = self.touched_pairs.pop()
            before = set(self._events.get(pair, ()))
            after = set(self._regroup(pair))
            for event in before - after:
                del self._sort_keys[event]
            for event in after - before:
                self._sort_keys[event] = tca_s(event.latest), len(event.id), event.id
                made.append(event)
            changed_ids.update(event.id for event in before ^ after)
        return changed_ids, made

    def events_if(
        self,
        withdrawals: Iterable[Withdrawal],
        rejected: Iterable[Rejection],
        reread: Mapping[str, list[Update]],
    ) -> list[Event]:
        """Return all events as they would be under these withdrawals and rejections. Nothing is changed.

        `reread` holds, by checksum, the updates that files would have in place of those that they have.
        """
        withdrawn, unread = _Withdrawn.of(withdrawals), {each for each in rejected if each.heading}
        pairs = {*withdrawn.pairs, *self._withdrawn.pairs, *self._pairs_near(unread ^ self._unread)}
        held = [part for parts in self._parts.values() for part in parts]
        pairs |= self._pairs_in({*reread, *(withdrawn.marks ^ self._withdrawn.marks)})
        pairs.update(pair_key(update) for updates in reread.values() for update in updates)
        by_file = [(part.file.sha256, part.updates) for part in held if part.span.pair in pairs]
        by_file = [each for each in by_file if each[0] not in reread] + list(reread.items())
        counted = (
            each for sha256, updates in by_file for each in updates if not withdrawn.covers(each, sha256)
        )
        known_ids = (event_id for pair in pairs for event_id in self._known_ids.get(pair, ()))
        untouched = (event for pair, events in self._events.items() if pair not in pairs for event in events)
        return [*untouched, *mark_outdated(group(counted, known_ids), unread)]

    def events(self) -> tuple[Event, ...]:
        """Return all events, in the order that `group` gives."""
        return tuple(sorted(self._sort_keys, key=self._sort_keys.__getitem__))

    def holds(self, event: Event) -> bool:
        """Whether this very object is one of the events, as opposed to an earlier or altered copy."""
        return event in self._sort_keys

    def events_of(self, pair: str) -> tuple[Event, ...]:
        return self._events.get(pair, ())

    def event_at(self, anchor: Anchor) -> Event | None:
        return _nearest(self.events_of(anchor.pair), anchor)

    def parts_of(self, pair: str) -> list[FilePart]:
        return list(self._parts.get(pair, ()))

    def chains(self) -> list[tuple[Span, list[FilePart]]]:
        return chains((part for parts in self._parts.values() for part in parts), lambda part: part.span)

    def file_of(self, update: Update) -> MessageFile | None:
        """Return the file in which an event's update first came.

        Its name cannot tell, as files may share one.
        """
        found = (
            part.file
            for part in self.parts_of(pair_key(update))
            for original in part.updates
            if original.days_to_tca == update.days_to_tca
            and _same_statement(original, update)
            and not self.is_withdrawn(original, part.file)
        )
        return min(found, key=lambda file: file.arrivals[0].received, default=None)

    def copies_of(self, update: Update) -> list[Update]:
        """Return an event's update as it was read from each file and layout that it came in."""
        return [
            original
            for original, _ in self._counted(pair_key(update))
            if _same_statement(original, update) or is_repeat(original, update)
        ]

    def is_file_withdrawn(self, sha256: str) -> bool:
        return sha256 in self._withdrawn.marks

    def is_withdrawn(self, update: Update, file: MessageFile) -> bool:
        return self._withdrawn.covers(update, file.sha256)

    def _pairs_in(self, checksums: Set[str]) -> set[str]:
        """Return the pairs that the files with these checksums have in memory."""
        held = self._parts.items() if checksums else ()
        return {pair for pair, parts in held if any(part.file.sha256 in checksums for part in parts)}

    def _pairs_near(self, rejections: Iterable[Rejection]) -> set[str]:
        """Return the pairs that have one of the objects of these rejected messages."""
        ids = {each.heading.object_ids[-1] for each in rejections if each.heading}
        events = (each for each in self._sort_keys if ids & {each.primary.id, each.secondary.id})
        return {pair_key(event.latest) for event in events} if ids else set()

    def _counted(self, pair: str) -> Iterator[tuple[Update, MessageFile]]:
        """Yield the pair's updates that are not withdrawn, each with its file."""
        for part in self.parts_of(pair):
            has_withdrawals = pair in self._withdrawn.pairs or self.is_file_withdrawn(part.file.sha256)
            for update in part.updates:
                if not (has_withdrawals and self.is_withdrawn(update, part.file)):
                    yield update, part.file

    def _regroup(self, pair: str) -> tuple[Event, ...]:
        before = {event.id: event for event in self.events_of(pair)}
        self.archived_ids.difference_update(before)
        if not self._parts.get(pair):
            for table in (self._parts, self._events, self._known_ids):
                table.pop(pair, None)
            return ()
        entries = list(self._counted(pair))
        grouped = group([update for update, _ in entries], self._known_ids[pair])
        # An event that has not changed stays the same object, so that its assessment stays in the cache.
        events = tuple(
            before[event.id] if same_value(before.get(event.id), event) else event
            for event in mark_outdated(grouped, self._unread)
        )
        self._events[pair] = events
        self._known_ids[pair].update(event.id for event in events)
        if not all(file.current for _, file in entries):
            current = {_nearest(events, Anchor.of(update)) for update, file in entries if file.current}
            self.archived_ids.update(event.id for event in events if event not in current)
        return events


def fingerprint(update: Update) -> str:
    """Return a checksum that tells a message from any other, its own correction included.

    Withdrawals store it, so it is made only of values that no later version will read differently.
    """
    places = [each and each.isoformat() for each in (update.created, update.tca)]
    numbers = [0.0 if update.tca else update.days_to_tca, update.pc_reported, update.miss_reported_m]
    numbers.append(update.combined_radius_m)
    for body in (update.primary, update.secondary):
        numbers += [body.radius_m, *(() if body.cov_rtn is None else body.cov_rtn.diagonal()[:3])]
        # The distance from the Earth's centre, to the metre, is the same in every frame.
        places.append("" if body.position_m is None else f"{np.linalg.norm(body.position_m):.0f}")
    figures = [None if each is None else f"{each:.4e}" for each in numbers]
    stated = pair_key(update), update.simulated, update.message_id, places, figures
    return checksum(repr(stated).encode(errors="replace"))


def _nearest(events: Iterable[Event], anchor: Anchor) -> Event | None:
    """Return the event that holds the anchor's update or, if that is gone, one with nearly its TCA."""
    best, best_gap = None, SAME_EVENT_S if anchor.tca else _SAME_ROW_DAYS
    for event in events:
        for update in reversed(event.updates):
            if anchor.tca:
                gap = abs(tca_s(update) - anchor.tca.timestamp())
            else:
                gap = abs(update.days_to_tca - anchor.days_to_tca)
            if gap == 0:
                return event
            if gap <= best_gap:
                best, best_gap = event, gap
    return best


def _same_statement(original: Update, grouped: Update) -> bool:
    """Whether `grouped` was made from `original`. Grouping may have exchanged the objects and added flags."""
    names = ("created", "source", "tca", "days_to_tca", "pc_reported", "message_id", "combined_radius_m")
    if any(getattr(original, name) != getattr(grouped, name) for name in names):
        return False
    if not original.has_states:  # A row of a history may also have been given its objects' names.
        return original.series == grouped.series
    objects = original.primary, original.secondary
    return any(same_value(order, (grouped.primary, grouped.secondary)) for order in (objects, objects[::-1]))


def same_value(first: Any, second: Any) -> bool:
    """Whether two values are equal. The message types do not define that, because they hold arrays."""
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
