"""What an interval of Pc settles."""

from enum import StrEnum

from closepass.levels import Level, Thresholds


class Verdict(StrEnum):
    SAFE = "safe"
    RED = "red"
    UNDECIDED = "undecided"

    @classmethod
    def of(cls, pc_low: float | None, pc_high: float | None, thresholds: Thresholds) -> "Verdict":
        """An end that is not known (None) settles nothing."""
        if thresholds.level(pc_high) is Level.GREEN:
            return cls.SAFE
        return cls.RED if thresholds.level(pc_low) is Level.RED else cls.UNDECIDED


def verdict_text(pc_low: float | None, pc_high: float | None, thresholds: Thresholds) -> str:
    """The verdict as the start of a sentence."""
    verdict = Verdict.of(pc_low, pc_high, thresholds)
    if verdict is Verdict.SAFE:
        return "Safe under every assumption"
    if verdict is Verdict.RED:
        return "Red under every assumption"
    return "Undecided, but never red" if thresholds.level(pc_high) is Level.YELLOW else "Undecided"
