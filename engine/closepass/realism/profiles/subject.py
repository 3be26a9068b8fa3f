"""The subject whose errors a profile describes, and the sample of errors that it is fitted to."""

from dataclasses import dataclass, replace
from enum import StrEnum

from closepass.flags import Flag
from closepass.numerics.arrays import Floats

FEWEST_ERRORS = 30  # that a profile can be fitted to


class Role(StrEnum):
    """Which object of an event takes a profile that names no object and no type."""

    PRIMARY = "primary"
    SECONDARY = "secondary"
    BOTH = "both"


@dataclass(frozen=True, slots=True)
class Subject:
    """Whom a profile is for: one object, one type of object, or whichever object has a role.

    Exactly one of `object_id`, `object_type` and `role` is set.
    """

    object_id: str | None = None
    object_type: str | None = None
    role: Role | None = None
    horizon_days: float | None = None  # how far ahead the errors were predicted; None means any horizon
    # An operator's ephemeris and the catalogue err in different ways. None means that the profile holds for
    # both.
    operator_ephemeris: bool | None = None

    def at(self, horizon_days: float | None) -> "Subject":
        """Return the same subject at another horizon."""
        return replace(self, horizon_days=horizon_days)

    def __str__(self) -> str:
        if self.object_id is not None:
            who = f"object {self.object_id}"
        elif self.object_type is not None:
            who = f"type {self.object_type}"
        else:
            who = "any object" if self.role is Role.BOTH else f"any {self.role}"
        if self.operator_ephemeris:
            who += " (operator ephemeris)"
        if self.horizon_days is not None:
            who += f" at {self.horizon_days:g} d"
        return who


@dataclass(frozen=True, slots=True, eq=False)
class Sample:
    """The standardised errors, z = L⁻¹e, of one subject."""

    subject: Subject
    source: str
    z: Floats  # (errors, 3)
    days: Floats | None = None  # the ascending times of the first errors; any further errors have no time
    simulated: bool = False
    flags: tuple[Flag, ...] = ()
    # For errors from CDMs, which are known only along some directions: each error's sum of squares along
    # those directions, and their number.
    tested: tuple[Floats, Floats] | None = None
