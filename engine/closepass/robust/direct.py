"""The extremes of Pc where no one plane holds, by recomputing the headline at each trial."""

import itertools
import math
from collections.abc import Iterable
from functools import lru_cache

import numpy as np

from closepass.numerics.arrays import Floats
from closepass.probability import Risk
from closepass.robust.plane import NEGLIGIBLE_PC, Range
from closepass.robust.rays import Point

Factors = tuple[float, float]  # on the primary's variances and the secondary's

# A trial can take milliseconds, so the grid is coarse: this far apart in the log of a factor, at most.
_GRID_STEP = 1.7
_MOST_GRID_POINTS = 8
# The search ends with steps this short, over which ln Pc is close to a quadratic.
_LAST_STEP = 0.3
_RIVAL = 1.5  # a trial within this factor of the best may lie on the slope of a better extreme
_MOST_STARTS = 2
_COMPASS = ((1, 0), (-1, 0), (0, 1), (0, -1), (1, -1), (-1, 1))
_LEAPS = np.array(list(itertools.product(np.linspace(-3, 3, 49), repeat=2)))  # in steps
_WORTH_A_ROUND = 1.002
_MOST_ROUNDS = 12


@lru_cache(maxsize=512)
def _slow_pcs(risk: Risk) -> dict[Factors, float]:
    """What has been integrated over time for this risk. A page asks again at each switch and each setting."""
    return {}


class Trials:
    """The headline's Pc at each pair of factors that has been tried. NaN is where no method converged."""

    def __init__(self, risk: Risk) -> None:
        self._risk = risk
        self._known = _slow_pcs(risk) if risk.window_s else {}
        self.pcs: dict[Factors, float] = {}  # of this search alone, so that no other changes its result

    def __call__(self, primary: float, secondary: float) -> float:
        return self.many([(primary, secondary)])[0]

    def many(self, pairs: list[Factors]) -> list[float]:
        if new := [pair for pair in dict.fromkeys(pairs) if pair not in self._known]:
            self._known.update(zip(new, self._risk.rescaled_many(new).tolist(), strict=True))
        return [self.pcs.setdefault(pair, self._known[pair]) for pair in pairs]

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
    known = [point for point in trials.within(ranges) if not math.isnan(point.pc)]
    for sign in (1.0, -1.0):
        for start in _starts(known, step, sign):
            _climb(trials, ranges, start, step, sign)


def _starts(known: list[Point], step: float, sign: float) -> list[Point]:
    """The best trial, and its rivals that are not beside a better one."""

    def apart(one: Point, other: Point) -> bool:
        return math.hypot(*np.log(np.divide(one[1:], other[1:]))) > 1.01 * step

    ranked = sorted(known, key=lambda point: -sign * point.pc)
    starts: list[Point] = []
    for point in ranked:
        pcs = point.pc, ranked[0].pc
        if NEGLIGIBLE_PC < max(pcs) < _RIVAL * min(pcs) and all(apart(point, other) for other in starts):
            starts.append(point)
    return starts[:_MOST_STARTS]


def _climb(trials: Trials, ranges: tuple[Range, Range], best: Point, step: float, sign: float) -> None:
    """Each round looks around, then leaps along any ridge. The step is halved unless the leap paid."""

    def better(moves: Iterable[Iterable[float]]) -> Point:
        pairs = [inside(np.exp(step * np.array(move)) * best[1:], ranges) for move in moves]
        tried = (Point(pc, *pair) for pair, pc in zip(pairs, trials.many(pairs), strict=True))
        return max([best, *tried], key=lambda point: sign * point.pc)

    step /= 2
    for _ in range(_MOST_ROUNDS):
        best = before = better(_COMPASS)
        if sign > 0:
            best = better([_leap(trials.within(ranges), best, step, ranges)])
        if best.pc <= _WORTH_A_ROUND * before.pc:
            if step <= _LAST_STEP:
                return
            step /= 2


def _leap(known: list[Point], best: Point, step: float, ranges: tuple[Range, Range]) -> Floats:
    """The move, in steps, to the top of a quadratic through ln Pc at the trials nearest to `best`."""

    def terms(moves: Floats) -> Floats:
        east, north = moves.T
        return np.column_stack([np.ones(len(moves)), east, north, east**2, east * north, north**2])

    points = np.array([point for point in known if point.pc > 0])
    moves = np.log(points[:, 1:] / best[1:]) / step
    weights = 1 / (1 + (moves**2).sum(axis=1)) ** 3
    fit = np.linalg.lstsq(terms(moves) * weights[:, None], np.log(points[:, 0]) * weights)[0]
    reach = _LEAPS.clip(*np.log(np.transpose(ranges) / best[1:]) / step)
    return reach[(terms(reach) @ fit).argmax()]
