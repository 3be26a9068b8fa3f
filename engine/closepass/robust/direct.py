"""The search for the extremes of Pc with the full calculation, where no single conjunction plane holds."""

import itertools
import math
from collections.abc import Iterable
from functools import lru_cache

import numpy as np

from closepass.numerics.arrays import Floats
from closepass.probability import Risk
from closepass.robust.plane import NEGLIGIBLE_PC, Range
from closepass.robust.rays import ScaledPc

Factors = tuple[float, float]  # on the primary's variances and the secondary's

# One evaluation can take milliseconds, so the grid is coarse. Its points are at most this far apart in the
# log of a factor, unless that would need more than `_MOST_GRID_POINTS` on an axis.
_GRID_STEP = 1.7
_MOST_GRID_POINTS = 8
# The search ends with steps this short, over which ln Pc is close to a quadratic.
_LAST_STEP = 0.3
_CANDIDATE_FACTOR = 1.5  # a Pc within this factor of the best may lie on the slope of a better extreme
_MOST_STARTS = 2
_COMPASS = ((1, 0), (-1, 0), (0, 1), (0, -1), (1, -1), (-1, 1))
_QUADRATIC_MOVES = np.array(list(itertools.product(np.linspace(-3, 3, 49), repeat=2)))  # in steps
_LEAST_GAIN = 1.002  # the factor by which a quadratic move must raise Pc for the step to keep its length
_MOST_ROUNDS = 12


@lru_cache(maxsize=512)
def _slow_pcs(risk: Risk) -> dict[Factors, float]:
    """Return the cache of Pc by variance factors for a risk that is integrated over time.

    Those values are slow to compute, and the page asks for them again at each change of event or setting.
    """
    return {}


class PcEvaluator:
    """The full calculation of Pc as a function of the two variance factors, which remembers its results.

    A result is NaN where no method converged.
    """

    def __init__(self, risk: Risk) -> None:
        self._risk = risk
        self._known = _slow_pcs(risk) if risk.window_s else {}
        # Only the values that this search asked for, so that its result does not depend on the shared cache.
        self.pcs: dict[Factors, float] = {}

    def __call__(self, primary: float, secondary: float) -> float:
        return self.many([(primary, secondary)])[0]

    def many(self, pairs: list[Factors]) -> list[float]:
        """Return Pc for each pair of factors. Those that are not yet known are computed in one batch."""
        if new := [pair for pair in dict.fromkeys(pairs) if pair not in self._known]:
            self._known.update(zip(new, self._risk.rescaled_many(new).tolist(), strict=True))
        return [self.pcs.setdefault(pair, self._known[pair]) for pair in pairs]

    def within(self, ranges: tuple[Range, Range]) -> list[ScaledPc]:
        """Return the values in `pcs` whose factors lie within the ranges."""
        (left, right), (bottom, top) = ranges
        return [
            ScaledPc(pc, primary, secondary)
            for (primary, secondary), pc in self.pcs.items()
            if left <= primary <= right and bottom <= secondary <= top
        ]


def _clipped(factors: Iterable[float], ranges: tuple[Range, Range]) -> Factors:
    """Return the nearest factors in the box, rounded so that a point reached twice is computed once."""
    primary, secondary = (
        min(max(float(f"{factor:.9g}"), low), high)
        for factor, (low, high) in zip(factors, ranges, strict=True)
    )
    return primary, secondary


def search_box(evaluator: PcEvaluator, ranges: tuple[Range, Range]) -> None:
    """Search the box for the least and the greatest Pc. The results are left in `evaluator.pcs`.

    A coarse grid is evaluated first. Its best points are then refined by compass search in the log factors.
    """
    spans = [math.log(high / low) for low, high in ranges]
    counts = [min(math.ceil(span / _GRID_STEP) + 1, _MOST_GRID_POINTS) for span in spans]
    axes = [np.geomspace(*limits, count).tolist() for limits, count in zip(ranges, counts, strict=True)]
    evaluator.many([_clipped(pair, ranges) for pair in itertools.product(*axes)])
    step = max(span / max(count - 1, 1) for span, count in zip(spans, counts, strict=True))
    known = [point for point in evaluator.within(ranges) if not math.isnan(point.pc)]
    for sign in (1.0, -1.0):
        for start in _starts(known, step, sign):
            _compass_search(evaluator, ranges, start, step, sign)


def _starts(known: list[ScaledPc], step: float, sign: float) -> list[ScaledPc]:
    """Return the points to refine: the best one, and any nearly as good that is not next to a better one.

    `sign` is 1 for the greatest Pc and -1 for the least.
    """

    def apart(one: ScaledPc, other: ScaledPc) -> bool:
        return math.hypot(*np.log(np.divide(one[1:], other[1:]))) > 1.01 * step

    ranked = sorted(known, key=lambda point: -sign * point.pc)
    starts: list[ScaledPc] = []
    for point in ranked:
        pcs = point.pc, ranked[0].pc
        is_nearly_best = NEGLIGIBLE_PC < max(pcs) < _CANDIDATE_FACTOR * min(pcs)
        if is_nearly_best and all(apart(point, other) for other in starts):
            starts.append(point)
    return starts[:_MOST_STARTS]


def _compass_search(
    evaluator: PcEvaluator, ranges: tuple[Range, Range], best: ScaledPc, step: float, sign: float
) -> None:
    """Refine the extreme near `best`.

    Each round tries the neighbouring points. For the greatest Pc, it then tries the top of a fitted
    quadratic, which can follow a ridge. The step is halved unless that second move raised Pc.
    """

    def better(moves: Iterable[Iterable[float]]) -> ScaledPc:
        pairs = [_clipped(np.exp(step * np.array(move)) * best[1:], ranges) for move in moves]
        tried = (ScaledPc(pc, *pair) for pair, pc in zip(pairs, evaluator.many(pairs), strict=True))
        return max([best, *tried], key=lambda point: sign * point.pc)

    step /= 2
    for _ in range(_MOST_ROUNDS):
        best = before = better(_COMPASS)
        if sign > 0:
            best = better([_quadratic_move(evaluator.within(ranges), best, step, ranges)])
        if best.pc <= _LEAST_GAIN * before.pc:
            if step <= _LAST_STEP:
                return
            step /= 2


def _quadratic_move(
    known: list[ScaledPc], best: ScaledPc, step: float, ranges: tuple[Range, Range]
) -> Floats:
    """Return the move, in steps, to the top of a quadratic fitted to ln Pc at the points near `best`."""

    def terms(moves: Floats) -> Floats:
        east, north = moves.T
        return np.column_stack([np.ones(len(moves)), east, north, east**2, east * north, north**2])

    points = np.array([point for point in known if point.pc > 0])
    moves = np.log(points[:, 1:] / best[1:]) / step
    weights = 1 / (1 + (moves**2).sum(axis=1)) ** 3
    fit = np.linalg.lstsq(terms(moves) * weights[:, None], np.log(points[:, 0]) * weights)[0]
    reach = _QUADRATIC_MOVES.clip(*np.log(np.transpose(ranges) / best[1:]) / step)
    return reach[(terms(reach) @ fit).argmax()]
