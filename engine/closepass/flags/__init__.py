"""Every flag code once: what it means, and whether it notes, warns or forbids any reassurance."""

from collections.abc import Iterable
from dataclasses import dataclass, field

from closepass.flags import (
    decision,
    desk,
    maneuver,
    probability,
    reading,
    realism,
    robust,
    significance,
    trend,
)
from closepass.flags.entry import Kind

__all__ = ["CODES", "TABLES", "Flag", "Kind", "distinct", "first_doubt"]

TABLES = (reading, desk, probability, decision, trend, realism, significance, robust, maneuver)
CODES = {entry.code: entry for table in TABLES for entry in table.ENTRIES}


@dataclass(frozen=True, slots=True)
class Flag:
    """Something that the reader of a result must know: a stable code, and a sentence for the analyst."""

    code: str
    text: str
    # The highest Pc that a doubt could hide, where that is known. Below green, it forbids nothing.
    up_to_pc: float | None = field(default=None, repr=False)
    # False makes a warning a mere note, because in this case it cannot change the decision.
    affects_decision: bool = field(default=True, repr=False)

    @property
    def kind(self) -> Kind:
        """A code from elsewhere, as in a file of a later release, is not waved through."""
        return CODES[self.code].kind if self.code in CODES else Kind.WARNING

    def forbids(self, green: float) -> bool:
        """Whether nothing may be called safe under this flag, if safe is a Pc below `green`."""
        return self.kind is Kind.FORBIDS and not (self.up_to_pc is not None and self.up_to_pc < green)

    def warns(self, green: float) -> bool:
        return (self.kind is Kind.WARNING and self.affects_decision) or self.forbids(green)


def first_doubt(flags: Iterable[Flag], green: float) -> Flag | None:
    """The first of these flags that forbids any reassurance."""
    return next((flag for flag in flags if flag.forbids(green)), None)


def distinct(flags: Iterable[Flag]) -> tuple[Flag, ...]:
    """One flag for each code: the last, in the place of the first."""
    return tuple({flag.code: flag for flag in flags}.values())
