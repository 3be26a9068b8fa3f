"""The small values that the workspace keeps and the inbox hands out."""

import hashlib
from dataclasses import dataclass
from datetime import datetime
from enum import StrEnum

from closepass.messages import Rejection, Update, pair_key

MAX_NOTE_CHARACTERS = 20_000
UPLOADED = ""  # the path of a file that came by upload


class Status(StrEnum):
    OPEN = "open"
    WATCHING = "watching"
    MANEUVER_PLANNED = "manoeuvre planned"
    CLOSED = "closed"


@dataclass(frozen=True, slots=True)
class Note:
    """An analyst's note or, where `status` is set, the record of a change of status."""

    time: datetime
    text: str
    author: str | None = None
    status: Status | None = None


@dataclass(frozen=True, slots=True)
class Anchor:
    """Names an event by one of its updates. Events can merge and split, but an update stays what it is."""

    pair: str
    tca: datetime | None
    days_to_tca: float

    @classmethod
    def of(cls, update: Update) -> "Anchor":
        return cls(pair_key(update), update.tca, update.days_to_tca)


@dataclass(frozen=True, slots=True)
class Arrival:
    """A file's bytes, seen at a path."""

    sha256: str
    size: int
    name: str
    path: str
    received: datetime

    @property
    def key(self) -> tuple[str, str]:
        return self.sha256, self.path


@dataclass(frozen=True, slots=True)
class Receipt:
    """What became of an upload."""

    accepted: int  # updates read, whether or not they were already known
    event_ids: tuple[str, ...]
    rejected: tuple[Rejection, ...]
    duplicate: bool  # the same bytes had come before


@dataclass(frozen=True, slots=True)
class Change:
    """What subscribers are told."""

    event_ids: frozenset[str] = frozenset()  # events that are new, changed or gone
    catalog: bool = False  # the events, which of them are archived, or the rejections
    journal: bool = False  # a status or a note
    settings: bool = False  # a radius, a setting or a model


def checksum(data: bytes | memoryview) -> str:
    return hashlib.sha256(data).hexdigest()
