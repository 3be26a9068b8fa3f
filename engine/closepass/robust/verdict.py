"""What an interval of Pc settles."""

from enum import StrEnum

from closepass.results.levels import Level
from closepass.results.reassurance import Clearance, SafeWording

RED_THROUGHOUT = "Red under every assumption"


class Verdict(StrEnum):
    SAFE = "safe"
    RED = "red"
    UNDECIDED = "undecided"

    @classmethod
    def of(cls, pc_low: float | None, pc_high: float | None, clearance: Clearance) -> "Verdict":
        """An end that is not known (None) settles nothing."""
        if clearance.allows(pc_high):
            return cls.SAFE
        return cls.RED if clearance.level(pc_low) is Level.RED else cls.UNDECIDED


def verdict_text(pc_low: float | None, pc_high: float | None, clearance: Clearance) -> str:
    """The verdict as the start of a sentence."""
    if safe := clearance.say(SafeWording.SAFE, pc_high):
        return safe
    if clearance.level(pc_low) is Level.RED:
        return RED_THROUGHOUT
    never_red = clearance.level(pc_high) is Level.YELLOW and clearance.allows(
        pc_high, clearance.thresholds.red
    )
    return "Undecided, but never red" if never_red else "Undecided"
