"""The small values that a workspace keeps and hands out."""

import hashlib
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from datetime import datetime
from enum import StrEnum
from typing import Any, NamedTuple, Self, TypeVar

from closepass.common.errors import InputError
from closepass.messages import Rejection, Update, pair_key
from closepass.messages.events.approaches import SAME_EVENT_S, tca_s

MAX_NOTE_CHARACTERS = 20_000
# The path of a file that came by upload.
UPLOADED = ""

Item = TypeVar("Item")
# Mappings from our names for columns to a table's own headers. The first that fits a table is used.
Columns = tuple[Mapping[str, str], ...]
# A file's checksum, and the path at which it was seen.
FileKey = tuple[str, str]


class Status(StrEnum):
    OPEN = "open"
    WATCHING = "watching"
    MANEUVER_PLANNED = "manoeuvre planned"
    CLOSED = "closed"


class JournalAction(StrEnum):
    """What an entry of an event's record did, if it is neither a plain note nor a change of status."""

    PIN = "pin"
    ADOPT = "adopt"
    PLAN = "plan"
    WITHDRAW = "withdraw"
    RESTORE = "restore"
    SETTING = "setting"
    COLOUR = "colour"


@dataclass(frozen=True, slots=True)
class Note:
    """An entry of an event's record: an analyst's note, a change of `status`, or an `action`."""

    time: datetime
    text: str
    author: str | None = None
    status: Status | None = None
    action: JournalAction | None = None
    # JSON values: the series or plan that was chosen, the colour at closing, or a change of colour.
    data: Any = None


@dataclass(frozen=True, slots=True)
class Anchor:
    """Identifies an event by one of its updates. Events can merge and split, but an update stays the same."""

    pair: str
    tca: datetime | None
    days_to_tca: float

    @classmethod
    def of(cls, update: Update) -> Self:
        return cls(pair_key(update), update.tca, update.days_to_tca)

    @classmethod
    def of_object(cls, object_id: str) -> Self:
        """Return the anchor of entries that belong to every event of one object. No pair has a space."""
        return cls(f"satellite {object_id}", None, 0.0)

    @property
    def object_id(self) -> str | None:
        """The id that was given to `of_object`, or None for the anchor of one event."""
        return self.pair.partition(" ")[2] or None

    @property
    def span(self) -> "Span":
        time_s = self.tca.timestamp() if self.tca else 0.0
        return Span(self.pair, time_s, time_s)


class Span(NamedTuple):
    """A pair of objects and a range of TCAs, in POSIX seconds. An update with no date is at 0."""

    pair: str
    first_s: float
    last_s: float

    @classmethod
    def of(cls, update: Update) -> Self:
        return cls(pair_key(update), tca_s(update), tca_s(update))

    @classmethod
    def over(cls, spans: Iterable["Span"]) -> Self:
        """Return the least span that covers these, which are all of one pair."""
        pairs, firsts_s, lasts_s = zip(*spans, strict=True)
        return cls(pairs[0], min(firsts_s), max(lasts_s))

    def meets(self, other: "Span") -> bool:
        """Whether updates in the two spans could belong to one event."""
        gap_s = max(self.first_s - other.last_s, other.first_s - self.last_s)
        return self.pair == other.pair and gap_s <= SAME_EVENT_S


def chains(items: Iterable[Item], span_of: Callable[[Item], Span]) -> list[tuple[Span, list[Item]]]:
    """Group the items whose spans meet, directly or through others, and return each group with its span.

    Such a group is called a chain. No event reaches from one chain into another, so each can be loaded alone.
    """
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
    """The fact that a file with these bytes was uploaded, or was seen at a path."""

    sha256: str
    size: int
    name: str
    path: str
    received: datetime
    # For a file that grew: how many updates each earlier version had, and when that version came.
    # It is None for a file that a workspace of version 1 stored.
    earlier: tuple[tuple[int, datetime], ...] | None = ()
    # The column mappings with which the file is read.
    columns: Columns = ()

    @property
    def key(self) -> FileKey:
        return self.sha256, self.path

    def is_start_of(self, data: bytes) -> bool:
        """Whether `data` begins with all the bytes of this file."""
        return self.size <= len(data) and checksum(memoryview(data)[: self.size]) == self.sha256

    def receipts(self, count: int) -> list[datetime]:
        """Return the time at which each of the file's `count` updates was received."""
        if self.earlier is None:
            # Version 1 timed files that came together one by one. Their order must not settle a correction.
            return [self.received.replace(second=0, microsecond=0)] * count
        times: list[datetime] = []
        for known, time in (*self.earlier, (count, self.received)):
            times += [time] * (min(known, count) - len(times))
        return times


@dataclass(frozen=True, slots=True)
class RejectedFile:
    """A file of which some or all could not be read."""

    arrival: Arrival
    rejections: tuple[Rejection, ...]
    # Whether the workspace keeps it until it is dismissed. Otherwise it is listed only while it is served.
    kept: bool = True
    dismissed: bool = False

    @property
    def may_be_for_an_event(self) -> bool:
        return any(each.heading for each in self.rejections)

    @property
    def needs_columns(self) -> bool:
        """Whether it holds a table that a column mapping could make readable."""
        return any(each.table for each in self.rejections)


@dataclass(frozen=True, slots=True)
class Receipt:
    """What became of an upload."""

    # How many updates were read, whether or not they were known already.
    accepted: int
    event_ids: tuple[str, ...]
    rejected: tuple[Rejection, ...]
    # Whether the same bytes had come before.
    duplicate: bool
    # Why the file is not on the disk yet, if it is not.
    storage_fault: str | None = None
    # The events of its simulated messages, which are in the samples' workspace.
    sample_event_ids: tuple[str, ...] = ()


@dataclass(frozen=True, slots=True)
class Withdrawal:
    """Files, or one message in whatever file it comes, that count for nothing until they are restored."""

    # It is 0 until the withdrawal is stored.
    number: int
    time: datetime
    author: str | None
    reason: str
    # What was withdrawn, in words.
    subject: str
    # The checksums of whole files, and the fingerprints of single messages.
    files: tuple[str, ...]
    fingerprints: tuple[str, ...]
    spans: tuple[Span, ...]


class PastEvent(NamedTuple):
    """What is known of a stored event without loading it."""

    id: str
    tca: datetime | None
    primary_id: str
    primary_name: str
    secondary_id: str
    secondary_name: str
    updates: int


@dataclass(frozen=True, slots=True)
class Change:
    """What has changed at a desk, as its subscribers are told."""

    # The events that are new, changed or gone, or whose colour the passing of time has changed.
    event_ids: frozenset[str] = frozenset()
    # The list of events, which of them are archived, the rejections, or the state of the storage.
    catalog: bool = False
    # An entry of the record.
    journal: bool = False
    # Anything that events are assessed under.
    settings: bool = False

    def __or__(self, other: "Change") -> "Change":
        return Change(
            self.event_ids | other.event_ids,
            self.catalog or other.catalog,
            self.journal or other.journal,
            self.settings or other.settings,
        )


def checksum(data: bytes | memoryview) -> str:
    return hashlib.sha256(data).hexdigest()


def checked_text(subject: str, text: str) -> str:
    """Return an analyst's text trimmed, or raise `InputError` if it is empty or too long."""
    if not text.strip():
        raise InputError(f"The {subject} is empty.")
    if len(text) > MAX_NOTE_CHARACTERS:
        raise InputError(f"A {subject} may have {MAX_NOTE_CHARACTERS:,} characters; this has {len(text):,}.")
    return text.strip()
