"""The conclusion that an interval of Pc supports: safe, red or undecided."""

from enum import StrEnum

from closepass.results.levels import Level
from closepass.results.reassurance import Clearance, SafeWording

RED_THROUGHOUT = "Red under every assumption"


class Verdict(StrEnum):
    """Whether Pc is green under every assumption, red under every assumption, or neither."""

    SAFE = "safe"
    RED = "red"
    UNDECIDED = "undecided"

    @classmethod
    def of(cls, pc_low: float | None, pc_high: float | None, clearance: Clearance) -> "Verdict":
        """Return the verdict for an interval. An end that is not known (None) supports no conclusion."""
        if clearance.allows(pc_high):
            return cls.SAFE
        return cls.RED if clearance.level(pc_low) is Level.RED else cls.UNDECIDED


def verdict_text(pc_low: float | None, pc_high: float | None, clearance: Clearance) -> str:
    """Return the verdict in words, to be used as the start of a sentence."""
    if safe := clearance.say(SafeWording.SAFE, pc_high):
        return safe
    if clearance.level(pc_low) is Level.RED:
        return RED_THROUGHOUT
    if clearance.level(pc_high) is Level.YELLOW and clearance.allows(pc_high, clearance.thresholds.red):
        return "Undecided, but never red"
    return "Undecided"
