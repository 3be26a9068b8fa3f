"""The extremes of Pc where no one plane holds, by recomputing the headline at each trial."""

import itertools
import math
from collections.abc import Iterable

import numpy as np

from closepass.probability import Risk
from closepass.robust.plane import Range
from closepass.robust.rays import Point

Factors = tuple[float, float]  # on the primary's variances and the secondary's

# A trial can take milliseconds, so the grid is coarse: this far apart in the log of a factor, at most.
_GRID_STEP = 2.2
_MOST_GRID_POINTS = 8
# The search ends with steps this short. A peak, where ln Pc falls as half their square, is then within 0.4%.
_LAST_STEP = 0.15
_RIVAL = 2.0  # a second peak of the grid is climbed too if it is within this factor of the first
_COMPASS = ((1, 0), (-1, 0), (0, 1), (0, -1), (1, -1), (-1, 1))


class Trials:
    """The headline's Pc at each pair of factors that has been tried. NaN is where no method converged."""

    def __init__(self, risk: Risk) -> None:
        self._risk = risk
        self.pcs: dict[Factors, float] = {}

    def __call__(self, primary: float, secondary: float) -> float:
        return self.many([(primary, secondary)])[0]

    def many(self, pairs: list[Factors]) -> list[float]:
        if new := [pair for pair in dict.fromkeys(pairs) if pair not in self.pcs]:
            self.pcs.update(zip(new, self._risk.rescaled_many(new).tolist(), strict=True))
        return [self.pcs[pair] for pair in pairs]

    def within(self, ranges: tuple[Range, Range]) -> list[Point]:
        (left, right), (bottom, top) = ranges
        return [
            Point(pc, primary, secondary)
            for (primary, secondary), pc in self.pcs.items()
            if left <= primary <= right and bottom <= secondary <= top
        ]


def inside(factors: Iterable[float], ranges: tuple[Range, Range]) -> Factors:
    """The nearest factors in the box, rounded so that one point reached by two ways is tried once."""
    primary, secondary = (
        min(max(float(f"{factor:.9g}"), low), high)
        for factor, (low, high) in zip(factors, ranges, strict=True)
    )
    return primary, secondary


def search_box(trials: Trials, ranges: tuple[Range, Range]) -> None:
    """Try a grid, then close in on its least and its greatest by compass search in the log factors."""
    spans = [math.log(high / low) for low, high in ranges]
    counts = [min(math.ceil(span / _GRID_STEP) + 1, _MOST_GRID_POINTS) for span in spans]
    axes = [np.geomspace(*limits, count).tolist() for limits, count in zip(ranges, counts, strict=True)]
    trials.many([inside(pair, ranges) for pair in itertools.product(*axes)])
    step = max(span / max(count - 1, 1) for span, count in zip(spans, counts, strict=True))
    known = sorted(point for point in trials.within(ranges) if not math.isnan(point.pc))
    if not known:
        return
    peaks = [point for point in known if _RIVAL * point.pc > known[-1].pc and _is_peak(point, known, step)]
    for peak in peaks[-2:]:
        _climb(trials, ranges, peak, step, 1.0, _LAST_STEP)
    if known[0].pc > 0:
        _climb(trials, ranges, known[0], step, -1.0, step / 4)


def _is_peak(point: Point, known: list[Point], step: float) -> bool:
    def steps_to(other: Point) -> float:
        return math.hypot(
            math.log(other.primary / point.primary), math.log(other.secondary / point.secondary)
        )

    return not any(other > point and steps_to(other) < 1.01 * step for other in known)


def _climb(
    trials: Trials, ranges: tuple[Range, Range], best: Point, step: float, sign: float, last_step: float
) -> None:
    while step > last_step:
        step /= 2
        around = [
            inside((best.primary * math.exp(step * east), best.secondary * math.exp(step * north)), ranges)
            for east, north in _COMPASS
        ]
        for pair, pc in zip(around, trials.many(around), strict=True):
            best = Point(pc, *pair) if sign * pc > sign * best.pc else best
