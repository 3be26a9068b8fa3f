"""The phrases that call an event safe, and the one check that allows a result to use them."""

from dataclasses import dataclass
from enum import StrEnum

from closepass.flags import Flag
from closepass.results.levels import Level, Thresholds


class SafeWording(StrEnum):
    """The phrases that tell an analyst not to worry. A result gets them through `Clearance.say`."""

    SAFE = "Safe under every assumption"
    RULED_OUT = "is ruled out"
    SETTLED = "It is settled already"
    NO_BURN = "No burn is needed"
    BURN_IS_ENOUGH = "reaches the target"
    NO_ACTION = "No action is needed"


@dataclass(frozen=True, slots=True)
class Clearance:
    """Decides whether a low probability may be shown as green or described as safe.

    A low number is not enough, because its input may be in doubt. `Risk.clearance` returns the clearance of
    one update, and every result that is derived from that update consults it.
    """

    thresholds: Thresholds
    doubt: Flag | None = None  # why the risk may be above green, however low a Pc comes out

    def level(self, pc: float | None) -> Level:
        """Return the colour of a Pc that is derived from the update. A green in doubt becomes unknown."""
        level = self.thresholds.level(pc)
        return Level.UNKNOWN if level is Level.GREEN and self.doubt else level

    def allows(self, pc: float | None, limit: float | None = None) -> bool:
        """Whether `pc` can be trusted to be below `limit`, which is the green threshold by default."""
        limit = self.thresholds.green if limit is None else limit
        return pc is not None and pc < limit and not (self.doubt and self.doubt.forbids(limit))

    def say(self, wording: SafeWording, pc: float | None, limit: float | None = None) -> str | None:
        """Return the phrase if `allows(pc, limit)`. On None, the caller must say something else."""
        return wording.value if self.allows(pc, limit) else None
