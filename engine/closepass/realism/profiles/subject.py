"""Whose errors a profile describes, and the errors that it is fitted from."""

from dataclasses import dataclass, replace
from enum import StrEnum

from closepass.flags import Flag
from closepass.numerics.arrays import Floats

FEWEST_ERRORS = 30


class Role(StrEnum):
    """The object of an event that takes a profile which names no object or type."""

    PRIMARY = "primary"
    SECONDARY = "secondary"
    BOTH = "both"


@dataclass(frozen=True, slots=True)
class Subject:
    """One object, one type of object, or whichever object has a role: exactly one of the three is set."""

    object_id: str | None = None
    object_type: str | None = None
    role: Role | None = None
    horizon_days: float | None = None  # None is any
    # An operator's ephemeris and the catalogue err in different ways. None is either.
    operator_ephemeris: bool | None = None

    def at(self, horizon_days: float | None) -> "Subject":
        return replace(self, horizon_days=horizon_days)

    def __str__(self) -> str:
        if self.object_id is not None:
            who = f"object {self.object_id}"
        elif self.object_type is not None:
            who = f"type {self.object_type}"
        else:
            who = "any object" if self.role is Role.BOTH else f"any {self.role}"
        states = " (operator ephemeris)" if self.operator_ephemeris else ""
        return who + states + ("" if self.horizon_days is None else f" at {self.horizon_days:g} d")


@dataclass(frozen=True, slots=True, eq=False)
class Sample:
    """The standardised errors, z = L⁻¹e, of one subject."""

    subject: Subject
    source: str
    z: Floats
    days: Floats | None = None  # ascending times of the leading errors; any after them have none
    simulated: bool = False
    flags: tuple[Flag, ...] = ()
    # Where only some directions of each error are known: their sum of squares, and their number.
    tested: tuple[Floats, Floats] | None = None
