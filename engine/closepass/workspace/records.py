"""The small values that the workspace keeps and the inbox hands out."""

import hashlib
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from datetime import datetime
from enum import StrEnum
from typing import Any, NamedTuple, Self, TypeVar

from closepass.messages import Rejection, Update, pair_key
from closepass.messages.events.approaches import SAME_EVENT_S, tca_s

MAX_NOTE_CHARACTERS = 20_000
UPLOADED = ""  # the path of a file that came by upload

Item = TypeVar("Item")
Columns = tuple[Mapping[str, str], ...]  # mappings of our names to a table's headers, the newest first


class Status(StrEnum):
    OPEN = "open"
    WATCHING = "watching"
    MANEUVER_PLANNED = "manoeuvre planned"
    CLOSED = "closed"


class Deed(StrEnum):
    """What an entry of the record did, other than to remark or to set a status."""

    PIN = "pin"
    ADOPT = "adopt"
    PLAN = "plan"
    WITHDRAW = "withdraw"
    RESTORE = "restore"


@dataclass(frozen=True, slots=True)
class Note:
    """An entry of the record: an analyst's note, a change of `status`, or a `deed`."""

    time: datetime
    text: str
    author: str | None = None
    status: Status | None = None
    deed: Deed | None = None
    data: Any = None  # JSON: the series or plan that was chosen, or the colour at closing


@dataclass(frozen=True, slots=True)
class Anchor:
    """Names an event by one of its updates. Events can merge and split, but an update stays what it is."""

    pair: str
    tca: datetime | None
    days_to_tca: float
    simulated: bool = False

    @classmethod
    def of(cls, update: Update) -> Self:
        return cls(pair_key(update), update.tca, update.days_to_tca, update.simulated)

    @property
    def span(self) -> "Span":
        time_s = self.tca.timestamp() if self.tca else 0.0
        return Span(self.pair, time_s, time_s)


class Span(NamedTuple):
    """A pair and a range of TCAs, in POSIX seconds. An update with no date is at 0."""

    pair: str
    first_s: float
    last_s: float

    @classmethod
    def of(cls, update: Update) -> Self:
        return cls(pair_key(update), tca_s(update), tca_s(update))

    @classmethod
    def over(cls, spans: Iterable["Span"]) -> Self:
        pairs, firsts_s, lasts_s = zip(*spans, strict=True)
        return cls(pairs[0], min(firsts_s), max(lasts_s))

    def meets(self, other: "Span") -> bool:
        """Whether updates in the two could belong to one event."""
        gap_s = max(self.first_s - other.last_s, other.first_s - self.last_s)
        return self.pair == other.pair and gap_s <= SAME_EVENT_S


def chains(items: Iterable[Item], span_of: Callable[[Item], Span]) -> list[tuple[Span, list[Item]]]:
    """The items whose spans meet, directly or through others. No event reaches from one chain to another."""
    found: list[tuple[Span, list[Item]]] = []
    for span, item in sorted(((span_of(item), item) for item in items), key=lambda each: each[0]):
        if found and (whole := found[-1][0]).meets(span):
            found[-1] = Span(span.pair, whole.first_s, max(whole.last_s, span.last_s)), found[-1][1]
            found[-1][1].append(item)
        else:
            found.append((span, [item]))
    return found


@dataclass(frozen=True, slots=True)
class Arrival:
    """A file's bytes, seen at a path."""

    sha256: str
    size: int
    name: str
    path: str
    received: datetime
    # Of a file that grew: how many updates each earlier version had, and when it came. None in version 1.
    earlier: tuple[tuple[int, datetime], ...] | None = ()
    columns: Columns = ()

    @property
    def key(self) -> tuple[str, str]:
        return self.sha256, self.path

    def receipts(self, count: int) -> list[datetime]:
        """When each of the file's `count` updates was received."""
        if self.earlier is None:
            # Version 1 timed files that came together one by one. Their order must not settle a correction.
            return [self.received.replace(second=0, microsecond=0)] * count
        times: list[datetime] = []
        for known, time in (*self.earlier, (count, self.received)):
            times += [time] * (min(known, count) - len(times))
        return times


@dataclass(frozen=True, slots=True)
class Receipt:
    """What became of an upload."""

    accepted: int  # updates read, whether or not they were already known
    event_ids: tuple[str, ...]
    rejected: tuple[Rejection, ...]
    duplicate: bool  # the same bytes had come before


@dataclass(frozen=True, slots=True)
class Withdrawal:
    """Files, or one message in whatever file, that count for nothing until they are restored."""

    number: int  # negative if it concerns samples, and so is not kept
    time: datetime
    author: str | None
    reason: str
    subject: str  # what was withdrawn, in words
    files: tuple[str, ...]  # checksums
    fingerprints: tuple[str, ...]
    spans: tuple[Span, ...]


class PastEvent(NamedTuple):
    """What is known of an event without loading it."""

    id: str
    tca: datetime | None
    primary_id: str
    primary_name: str
    secondary_id: str
    secondary_name: str
    updates: int


@dataclass(frozen=True, slots=True)
class Change:
    """What subscribers are told."""

    event_ids: frozenset[str] = frozenset()  # events that are new, changed or gone
    catalog: bool = False  # the events, which of them are archived, or the rejections
    journal: bool = False  # an entry of the record
    settings: bool = False  # a radius, a setting, a model, the fleet or a chosen series

    def __or__(self, other: "Change") -> "Change":
        return Change(
            self.event_ids | other.event_ids,
            self.catalog or other.catalog,
            self.journal or other.journal,
            self.settings or other.settings,
        )


def checksum(data: bytes | memoryview) -> str:
    return hashlib.sha256(data).hexdigest()
