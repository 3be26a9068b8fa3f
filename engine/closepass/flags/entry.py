"""What is said once of each flag code."""

from enum import StrEnum
from functools import partial
from typing import NamedTuple


class Kind(StrEnum):
    NOTE = "note"  # worth knowing
    WARNING = "warning"  # could change the decision
    FORBIDS = "forbids"  # the result that carries it may not reassure


class Entry(NamedTuple):
    kind: Kind
    code: str
    meaning: str


note = partial(Entry, Kind.NOTE)
warning = partial(Entry, Kind.WARNING)
forbids = partial(Entry, Kind.FORBIDS)
