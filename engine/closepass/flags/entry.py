"""The definition of a flag code, and the three constructors that the tables of codes use."""

from enum import StrEnum
from functools import partial
from typing import NamedTuple


class Kind(StrEnum):
    """How much a flag matters to the decision."""

    NOTE = "note"  # worth knowing
    WARNING = "warning"  # could change the decision
    FORBIDS = "forbids"  # the result that carries it may not be called green or safe


class FlagDefinition(NamedTuple):
    """A flag code, its kind, and its meaning as the manual gives it."""

    kind: Kind
    code: str
    meaning: str


note = partial(FlagDefinition, Kind.NOTE)
warning = partial(FlagDefinition, Kind.WARNING)
forbids = partial(FlagDefinition, Kind.FORBIDS)
