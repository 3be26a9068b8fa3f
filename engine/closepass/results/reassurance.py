"""Every reassuring word, and the one test of whether it may be said."""

from dataclasses import dataclass
from enum import StrEnum

from closepass.flags import Flag
from closepass.results.levels import Level, Thresholds


class SafeWording(StrEnum):
    SAFE = "Safe under every assumption"
    RULED_OUT = "is ruled out"
    SETTLED = "It is settled already"
    NO_BURN = "No burn is needed"
    BURN_IS_ENOUGH = "reaches the target"
    NO_ACTION = "No action is needed"


@dataclass(frozen=True, slots=True)
class Clearance:
    """Stands between a number and any comfort taken from it. `Risk.clearance` gives an update's."""

    thresholds: Thresholds
    doubt: Flag | None = None  # why the risk may be above green, however low a Pc comes out

    def level(self, pc: float | None) -> Level:
        """The colour of a Pc derived from the update. A green in doubt is unknown."""
        level = self.thresholds.level(pc)
        return Level.UNKNOWN if level is Level.GREEN and self.doubt else level

    def allows(self, pc: float | None, limit: float | None = None) -> bool:
        """Whether `pc` may be taken as truly below `limit`, which is green unless given."""
        limit = self.thresholds.green if limit is None else limit
        return pc is not None and pc < limit and not (self.doubt and self.doubt.forbids(limit))

    def say(self, comfort: SafeWording, pc: float | None, limit: float | None = None) -> str | None:
        """The words, if `allows` does. The caller says something else in place of None."""
        return comfort.value if self.allows(pc, limit) else None
