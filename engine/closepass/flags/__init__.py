"""Flags, which tell the reader of a result what they need to know about it.

Every code is defined once, in the module of this package for its subject, with its meaning and its kind. A
note is worth knowing, and a warning could change the decision. A flag that forbids, also called a doubt,
stops its result from being called green or safe.
"""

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
    """Something that the reader of a result must know, as a stable code and a sentence for the analyst.

    Attributes
    ----------
    code : str
        The identifier, which programs can rely on. `docs/flags.md` lists them all.
    text : str
        A sentence that explains this case.
    up_to_pc : float or None
        For a flag that forbids, the highest that Pc could truly be, if that is known. If it is below the
        green threshold, the flag forbids nothing.
    affects_decision : bool
        False if a warning cannot change the decision in this case. It is then treated as a note.
    """

    code: str
    text: str
    up_to_pc: float | None = field(default=None, repr=False)
    affects_decision: bool = field(default=True, repr=False)

    @property
    def kind(self) -> Kind:
        """The code's kind. An unknown code, as in a file from a later release, counts as a warning."""
        return CODES[self.code].kind if self.code in CODES else Kind.WARNING

    def forbids(self, green: float) -> bool:
        """Whether nothing may be called safe under this flag, if safe is a Pc below `green`."""
        stays_green = self.up_to_pc is not None and self.up_to_pc < green
        return self.kind is Kind.FORBIDS and not stays_green

    def warns(self, green: float) -> bool:
        """Whether this flag could change the decision, given the `green` threshold on Pc."""
        return (self.kind is Kind.WARNING and self.affects_decision) or self.forbids(green)


def first_doubt(flags: Iterable[Flag], green: float) -> Flag | None:
    """Return the first flag that forbids calling its result safe, or None if there is none."""
    return next((flag for flag in flags if flag.forbids(green)), None)


def distinct(flags: Iterable[Flag]) -> tuple[Flag, ...]:
    """Return one flag for each code. Where a code repeats, its last flag takes the position of its first."""
    return tuple({flag.code: flag for flag in flags}.values())
