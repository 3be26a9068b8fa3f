"""Updates from many files, kept grouped into events as files come and go."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, fields, is_dataclass
from typing import Any

import numpy as np

from closepass.messages import Event, Rejection, Update, group, pair_key
from closepass.messages.events.approaches import SAME_EVENT_S, tca_s
from closepass.messages.events.sequence import is_repeat
from closepass.messages.events.unread import mark_outdated
from closepass.workspace.records import Anchor, Arrival, Span, Withdrawal, chains, checksum

_SAME_ROW_DAYS = 1e-5


@dataclass(slots=True, eq=False)
class HeldFile:
    """One file's bytes, however many times they arrived, and those of its parts that are in memory."""

    arrivals: list[Arrival]
    current: bool  # uploaded, or found in a path that this run serves
    saved: bool  # or waiting to be; a file of samples never is
    parts: dict[tuple[Span, bool], "Part"] = field(default_factory=dict)  # by span, and whether simulated

    @property
    def sha256(self) -> str:
        return self.arrivals[0].sha256


@dataclass(slots=True, eq=False)
class Part:
    """The updates of one file for one chain of TCAs: all real, or all simulated."""

    file: HeldFile
    span: Span
    updates: list[Update]
    wanted_s: float = 0.0  # when it last arrived or was asked for

    @property
    def key(self) -> tuple[Span, bool]:
        return self.span, self.updates[0].simulated


class Ledger:
    """Regroups only the pairs that a change touches. One thread may change it while others read."""

    def __init__(self) -> None:
        self.archived_ids: set[str] = set()
        self.update_count = 0
        self.touched: set[str] = set()  # pairs
        self._parts: dict[str, dict[Part, None]] = {}
        self._events: dict[str, tuple[Event, ...]] = {}
        self._known_ids: dict[str, set[str]] = defaultdict(set)
        self._order: dict[Event, tuple[float, int, str]] = {}
        self._unread: set[Rejection] = set()
        self._withdrawn: set[str] = set()  # checksums of files, and fingerprints of messages
        self._pairs_with_withdrawn: set[str] = set()

    def remember_ids(self, pair: str, event_ids: Iterable[str]) -> None:
        self._known_ids[pair].update(event_ids)

    def add(self, part: Part) -> None:
        self._parts.setdefault(part.span.pair, {})[part] = None
        part.file.parts[part.key] = part
        self.update_count += len(part.updates)
        self.touched.add(part.span.pair)

    def remove(self, parts: Iterable[Part]) -> None:
        for part in list(parts):
            del self._parts[part.span.pair][part], part.file.parts[part.key]
            self.update_count -= len(part.updates)
            self.touched.add(part.span.pair)

    def make_current(self, file: HeldFile) -> None:
        if not file.current:
            file.current = True
            self.touched.update(span.pair for span, _ in file.parts)

    def set_withdrawn(self, withdrawals: Iterable[Withdrawal]) -> None:
        self.touched |= self._pairs_with_withdrawn
        self._withdrawn, self._pairs_with_withdrawn = set(), set()
        for each in withdrawals:
            self._withdrawn.update(each.files, each.fingerprints)
            self._pairs_with_withdrawn.update(span.pair for span in each.spans)
        self.touched |= self._pairs_with_withdrawn
        self.touched &= self._parts.keys()

    def note_rejected(self, rejected: Iterable[Rejection]) -> None:
        """All that is rejected now. The events of objects that this is news for are made again."""
        unread = {each for each in rejected if each.heading}
        ids = {each.heading.object_ids[-1] for each in unread ^ self._unread if each.heading}
        self._unread = unread
        if ids:
            events = (each for each in self._order if ids & {each.primary.id, each.secondary.id})
            self.touched.update(pair_key(event.latest) for event in events)

    def regroup(self) -> tuple[set[str], list[Event]]:
        """Apply the additions and removals. Returns the ids of all that changed, and the new events."""
        changed_ids: set[str] = set()
        made: list[Event] = []
        while self.touched:
            pair = self.touched.pop()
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

    def events_of(self, pair: str) -> tuple[Event, ...]:
        return self._events.get(pair, ())

    def event_at(self, anchor: Anchor) -> Event | None:
        return _nearest(self.events_of(anchor.pair), anchor)

    def parts_of(self, pair: str) -> list[Part]:
        return list(self._parts.get(pair, ()))

    def chains(self) -> list[tuple[Span, list[Part]]]:
        return chains((part for parts in self._parts.values() for part in parts), lambda part: part.span)

    def file_of(self, update: Update) -> HeldFile | None:
        """The file that an event's update was read from. A name alone cannot tell: files can share one."""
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
        """An event's update as it was read, from each file and layout that it came in."""
        return [
            original
            for original, _ in self._counted(pair_key(update))
            if original.simulated == update.simulated
            and (_same_statement(original, update) or is_repeat(original, update))
        ]

    def has_withdrawn(self, sha256: str) -> bool:
        return sha256 in self._withdrawn

    def is_withdrawn(self, update: Update, file: HeldFile) -> bool:
        return pair_key(update) in self._pairs_with_withdrawn and (
            file.sha256 in self._withdrawn or fingerprint(update) in self._withdrawn
        )

    def _counted(self, pair: str) -> Iterator[tuple[Update, HeldFile]]:
        checked = pair in self._pairs_with_withdrawn
        for part in self.parts_of(pair):
            for update in part.updates:
                if not (checked and self.is_withdrawn(update, part.file)):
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


def split(updates: list[Update], file: HeldFile) -> list[Part]:
    """A file's updates as its parts."""
    kinds = ([each for each in updates if each.simulated is simulated] for simulated in (False, True))
    return [Part(file, span, chain) for kind in kinds for span, chain in chains(kind, Span.of)]


def fingerprint(update: Update) -> str:
    """Tells a message from its correction. It is stored, so it takes only what no later reader will alter."""
    places = [each and each.isoformat() for each in (update.created, update.tca)]
    numbers = [0.0 if update.tca else update.days_to_tca, update.pc_reported, update.miss_reported_m]
    numbers.append(update.combined_radius_m)
    for body in (update.primary, update.secondary):
        numbers += [body.radius_m, *(() if body.cov_rtn is None else body.cov_rtn.diagonal()[:3])]
        # To the metre. Unlike its components, the distance is the same in every frame.
        places.append("" if body.position_m is None else f"{np.linalg.norm(body.position_m):.0f}")
    figures = [None if each is None else f"{each:.4e}" for each in numbers]
    stated = pair_key(update), update.simulated, update.message_id, places, figures
    return checksum(repr(stated).encode(errors="replace"))


def _nearest(events: Iterable[Event], anchor: Anchor) -> Event | None:
    """The event that holds the anchor's update or, if that is gone, one with nearly its TCA."""
    best, best_gap = None, SAME_EVENT_S if anchor.tca else _SAME_ROW_DAYS
    for event in events:
        for update in event.updates if event.latest.simulated == anchor.simulated else ():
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
    """Grouping may have exchanged the objects and added flags, but leaves the rest."""
    names = ("created", "source", "tca", "days_to_tca", "pc_reported", "message_id", "combined_radius_m")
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
