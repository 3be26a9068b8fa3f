"""The plain record: how many past events like this one went where. It holds counts, and no model."""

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
from closepass.trend.history import History

# Events are alike if they share a band of log10 Pc, of days to TCA, and of days ahead. These begin each band.
_LEVELS = (-math.inf, LOG10_PC_FLOOR, -7.0, -6.0, -5.0, -4.0)
_DAYS = _AHEAD_DAYS = (0.0, 0.5, 1.0, 2.0, 3.0, 4.0, 5.0, 6.0)
_LATER_LEVELS = (-math.inf, *np.arange(LOG10_PC_FLOOR, -1.9, 0.25).tolist())
_SHAPE = (len(_LEVELS), len(_DAYS), len(_AHEAD_DAYS), len(_LATER_LEVELS))
_LONGEST_DAYS = 8.0  # the last band of days ends here
_FEWEST_EVENTS = 10


@dataclass(frozen=True, slots=True, eq=False)
class Precedent:
    """The past events that stood where this one does, counted by their later Pc."""

    level_band: int
    days_band: int
    ahead_band: int
    counts: Floats  # by `_LATER_LEVELS`

    @property
    def count(self) -> int:
        return int(self.counts.sum())

    def reaching(self, pc: float) -> int:
        """How many were later at `pc` or above. It is rounded down to a quarter of a decade."""
        return int(self.counts[_band(_LATER_LEVELS, math.log10(pc) + 1e-9) :].sum())

    def by_level(self, thresholds: Thresholds) -> dict[Level, int]:
        red, not_green = self.reaching(thresholds.red), self.reaching(thresholds.green)
        return {Level.RED: red, Level.YELLOW: not_green - red, Level.GREEN: self.count - not_green}

    @property
    def likeness(self) -> str:
        """Which events these are, as in "41 past events at 1e-4 or more (2 to 3 days before TCA)"."""
        low, high = (*_LEVELS, 0.0)[self.level_band : self.level_band + 2]
        level = f"at 1e{low:.0f} to 1e{high:.0f}" if high else f"at 1e{low:.0f} or more"
        level = f"under 1e{high:.0f}" if math.isinf(low) else level
        return f"{count_text(self.count, 'past event')} {level} ({_days_text(self.days_band)} before TCA)"

    @property
    def later(self) -> str:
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
    counts: Floats  # by band of level, of days to TCA and of days ahead, then by later level

    def __post_init__(self) -> None:
        if self.counts.shape != _SHAPE or (self.counts < 0).any():
            raise ValueError(f"it must be a table of {' by '.join(map(str, _SHAPE))} counts")

    @classmethod
    def of(cls, histories: Iterable[History]) -> Self:
        """An event counts once in a cell. Its two updates are chosen by their times, never by their Pc."""
        counts = np.zeros(_SHAPE)
        for history in histories:
            days, levels = history.days_to_tca.tolist(), history.log10_pc.tolist()
            for days_band, now in _middle_of_each_band(days[:-1]).items():
                row = counts[_band(_LEVELS, levels[now]), days_band]
                ahead = [days[now] - later for later in days[now + 1 :]]
                for ahead_band, later in _middle_of_each_band(ahead).items():
                    row[ahead_band, _band(_LATER_LEVELS, levels[now + 1 + later])] += 1
        return cls(counts)

    def like(self, history: History, at_days_to_tca: float, *, nearest: bool = True) -> Precedent | None:
        """The events like this one. If too few are, those of its level that come `nearest` in time."""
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
    return max(bisect_right(starts, value) - 1, 0)


def _days_band_ends(band: int) -> tuple[float, ...]:
    return (*_DAYS, _LONGEST_DAYS)[band : band + 2]


def _days_text(band: int) -> str:
    low, high = _days_band_ends(band)
    return f"{24 * low:g} to {24 * high:g} hours" if high <= 1 else f"{low:g} to {high:g} days"


def _middle_of_each_band(days: list[float]) -> dict[int, int]:
    """For each band of days that holds any of these, the index of the one nearest its middle."""
    found: dict[int, tuple[float, int]] = {}
    for index, value in enumerate(days):
        if value < _LONGEST_DAYS:
            band = _band(_DAYS, value)
            candidate = (abs(value - sum(_days_band_ends(band)) / 2), index)
            found[band] = min(found.get(band, candidate), candidate)
    return {band: index for band, (_, index) in found.items()}
