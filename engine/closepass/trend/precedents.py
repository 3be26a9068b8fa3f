"""Counts of how similar past events turned out. They involve no model.

The manual and the JSON call these counts the *record*.
"""

import math
from bisect import bisect_right
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import product
from typing import Any, Self

import numpy as np

from closepass.common.constants import LOG10_PC_FLOOR
from closepass.numerics.arrays import Floats
from closepass.results.levels import Level, Thresholds
from closepass.results.wording import count_text
from closepass.trend.history import PcHistory

# Events are similar if they are in the same band of log10 Pc, of days to TCA, and of days ahead. Each of
# these tuples holds the lower edges of the bands.
_LEVELS = (-math.inf, LOG10_PC_FLOOR, -7.0, -6.0, -5.0, -4.0)
_DAYS = _AHEAD_DAYS = (0.0, 0.5, 1.0, 2.0, 3.0, 4.0, 5.0, 6.0)
_LATER_LEVELS = (-math.inf, *np.arange(LOG10_PC_FLOOR, -1.9, 0.25).tolist())
_SHAPE = (len(_LEVELS), len(_DAYS), len(_AHEAD_DAYS), len(_LATER_LEVELS))
_LONGEST_DAYS = 8.0  # the last band of days ends here
_FEWEST_EVENTS = 10


@dataclass(frozen=True, slots=True, eq=False)
class Precedent:
    """The past events that were similar to this one, counted by the Pc that they had later."""

    level_band: int
    days_band: int
    ahead_band: int
    counts: Floats  # one for each band of `_LATER_LEVELS`

    @property
    def count(self) -> int:
        return int(self.counts.sum())

    def reaching(self, pc: float) -> int:
        """Count the events that were later at `pc` or above, with `pc` rounded down to a quarter decade."""
        return int(self.counts[_band(_LATER_LEVELS, math.log10(pc) + 1e-9) :].sum())

    def by_level(self, thresholds: Thresholds) -> dict[Level, int]:
        """Count the events by their later colour."""
        red, not_green = self.reaching(thresholds.red), self.reaching(thresholds.green)
        return {Level.RED: red, Level.YELLOW: not_green - red, Level.GREEN: self.count - not_green}

    @property
    def likeness(self) -> str:
        """These events in words, such as "41 past events at 1e-4 or more (2 to 3 days before TCA)"."""
        low, high = (*_LEVELS, 0.0)[self.level_band : self.level_band + 2]
        if math.isinf(low):
            level = f"under 1e{high:.0f}"
        elif high == 0:
            level = f"at 1e{low:.0f} or more"
        else:
            level = f"at 1e{low:.0f} to 1e{high:.0f}"
        return f"{count_text(self.count, 'past event')} {level} ({_days_text(self.days_band)} before TCA)"

    @property
    def later(self) -> str:
        """How much later the events were counted, such as "1 to 2 days later"."""
        return f"{_days_text(self.ahead_band)} later"

    def text(self, thresholds: Thresholds) -> str:
        red, yellow, green = self.by_level(thresholds).values()
        were = "was" if red == 1 else "were"
        return f"Of {self.likeness}, {red:,} {were} red {self.later}, {yellow:,} yellow and {green:,} green."

    def to_dict(self, thresholds: Thresholds) -> dict[str, Any]:
        counts = {str(level): count for level, count in self.by_level(thresholds).items()}
        return {"events": self.count, **counts, "text": self.text(thresholds)}


@dataclass(frozen=True, slots=True, eq=False)
class Precedents:
    """The table of counts for a whole archive, from which `like` picks the events similar to a given one."""

    counts: Floats  # indexed by the bands of log10 Pc, days to TCA, days ahead and later log10 Pc

    def __post_init__(self) -> None:
        if self.counts.shape != _SHAPE or (self.counts < 0).any():
            raise ValueError(f"it must be a table of {' by '.join(map(str, _SHAPE))} counts")

    @classmethod
    def of(cls, histories: Iterable[PcHistory]) -> Self:
        """Count an archive's histories.

        An event counts at most once for each pair of time bands. Its two updates are chosen by their times
        alone, because a choice by their Pc would bias the counts.
        """
        counts = np.zeros(_SHAPE)
        for history in histories:
            days, levels = history.days_to_tca.tolist(), history.log10_pc.tolist()
            for days_band, now in _middle_of_each_band(days[:-1]).items():
                row = counts[_band(_LEVELS, levels[now]), days_band]
                ahead = [days[now] - later for later in days[now + 1 :]]
                for ahead_band, later in _middle_of_each_band(ahead).items():
                    row[ahead_band, _band(_LATER_LEVELS, levels[now + 1 + later])] += 1
        return cls(counts)

    def like(self, history: PcHistory, at_days_to_tca: float, *, nearest: bool = True) -> Precedent | None:
        """Return the past events that are similar to this one, for a forecast at `at_days_to_tca`.

        If there are fewer than ten and `nearest` is true, use the nearest bands of time that have ten events
        at the same level of Pc. Return None if there are still too few.
        """
        level = _band(_LEVELS, history.log10_pc[-1])
        days, ahead = _band(_DAYS, history.now_days), _band(_AHEAD_DAYS, history.now_days - at_days_to_tca)
        if self.counts[level, days, ahead].sum() < _FEWEST_EVENTS:
            enough = self.counts[level].sum(axis=2) >= _FEWEST_EVENTS
            if not (nearest and enough.any()):
                return None
            cells = (cell for cell in product(*map(range, enough.shape)) if enough[cell])
            days, ahead = min(cells, key=lambda cell: abs(cell[0] - days) + 1.1 * abs(cell[1] - ahead))
        return Precedent(level, days, ahead, self.counts[level, days, ahead])


def _band(starts: tuple[float, ...], value: float) -> int:
    """Return the index of the band that holds `value`, given the bands' lower edges."""
    return max(bisect_right(starts, value) - 1, 0)


def _days_band_ends(band: int) -> tuple[float, ...]:
    return (*_DAYS, _LONGEST_DAYS)[band : band + 2]


def _days_text(band: int) -> str:
    low, high = _days_band_ends(band)
    return f"{24 * low:g} to {24 * high:g} hours" if high <= 1 else f"{low:g} to {high:g} days"


def _middle_of_each_band(days: list[float]) -> dict[int, int]:
    """Map each band of days that holds any of these values to the index of the one nearest its middle."""
    found: dict[int, tuple[float, int]] = {}
    for index, value in enumerate(days):
        if value < _LONGEST_DAYS:
            band = _band(_DAYS, value)
            candidate = (abs(value - sum(_days_band_ends(band)) / 2), index)
            found[band] = min(found.get(band, candidate), candidate)
    return {band: index for band, (_, index) in found.items()}
