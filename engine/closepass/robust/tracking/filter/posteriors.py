"""Summaries of the weighted particles under a few chosen assumptions, for plotting."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from closepass.numerics.arrays import Floats
from closepass.robust.tracking.filter.extremes import FEWEST_PARTICLES
from closepass.robust.tracking.filter.proposal import spread_points
from closepass.robust.tracking.filter.solver import Solution

Kind = Literal["other", "low", "high"]

_OTHERS = 16
_DISTANCES = 150
_FEWEST_WITHIN = 10  # the effective particles needed within a distance for its probability to be given


@dataclass(frozen=True, eq=False)
class FilterPosterior:
    """The distribution of the miss under one set of assumptions."""

    kind: Kind  # whether these assumptions give the lower bound, the upper bound, or neither
    miss_m: Floats  # the mean in the conjunction plane: sideways, then upward
    cov_m2: Floats
    distances_m: Floats
    probabilities: Floats  # of a miss within each distance; NaN where too few particles come that close


def posteriors_of(solution: Solution) -> tuple[FilterPosterior, ...]:
    """Return the posteriors for assumptions spread over the box, followed by those at the two bounds.

    A posterior with too few effective particles is left out.
    """
    linearised, particles, problem = solution.linearised, solution.particles, solution.linearised.problem
    others = problem.log_factors(spread_points(len(problem.free), _OTHERS))
    other_rows = linearised.assumptions(others, linearised.extreme_values(others, greatest=True))
    cases: list[tuple[Kind, Floats]] = [("other", row) for row in other_rows]
    cases += [("low", solution.low.assumptions), ("high", solution.high.assumptions)]
    miss_m = np.nan_to_num(particles.miss_m)
    distances_m = np.hypot(*miss_m.T)
    edges_m = np.geomspace(problem.hbr_m / 5, max(distances_m.max(), problem.hbr_m), _DISTANCES)
    edges_m = np.unique(np.append(edges_m, problem.hbr_m))
    bins = np.searchsorted(edges_m, distances_m).clip(max=len(edges_m) - 1)
    found = []
    for kind, row in cases:
        weights = particles.weights(row)
        if 1 / (weights @ weights) >= FEWEST_PARTICLES:
            within, squares = (np.bincount(bins, weights**power, len(edges_m)).cumsum() for power in (1, 2))
            supported = (within**2 >= _FEWEST_WITHIN * squares) & (squares > 0)
            cov_m2 = np.cov(miss_m.T, aweights=weights)
            found.append(
                FilterPosterior(kind, weights @ miss_m, cov_m2, edges_m, np.where(supported, within, np.nan))
            )
    return tuple(found)
