"""The weighted particles under single assumptions: an ellipse, and a distribution of distance."""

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
_FEWEST_WITHIN = 10  # effective particles within a distance, for its probability to be drawn


@dataclass(frozen=True, eq=False)
class Posterior:
    kind: Kind
    miss_m: Floats  # the mean: sideways, then upward
    cov_m2: Floats
    distances_m: Floats
    probabilities: Floats  # that the closest distance is no greater; NaN where too few particles are


def posteriors_of(solution: Solution) -> tuple[Posterior, ...]:
    """Assumptions across the box, then those at the bounds. Any with too thin a sample is left out."""
    guide, particles, problem = solution.guide, solution.particles, solution.guide.problem
    others = problem.log_factors(spread_points(len(problem.free), _OTHERS))
    rows = [*guide.assumptions(others, guide.extreme_values(others, greatest=True))]
    kinds: list[Kind] = ["other"] * len(rows)
    rows, kinds = [*rows, solution.low.assumptions, solution.high.assumptions], [*kinds, "low", "high"]
    miss_m = np.nan_to_num(particles.miss_m)
    distances_m = np.hypot(*miss_m.T)
    edges_m = np.geomspace(problem.hbr_m / 5, max(distances_m.max(), problem.hbr_m), _DISTANCES)
    edges_m = np.unique(np.append(edges_m, problem.hbr_m))
    bins = np.searchsorted(edges_m, distances_m).clip(max=len(edges_m) - 1)
    found = []
    for kind, row in zip(kinds, rows, strict=True):
        weights = particles.weights(row)
        if 1 / (weights @ weights) >= FEWEST_PARTICLES:
            within, squares = (np.bincount(bins, weights**power, len(edges_m)).cumsum() for power in (1, 2))
            supported = (within**2 >= _FEWEST_WITHIN * squares) & (squares > 0)
            cov_m2 = np.cov(miss_m.T, aweights=weights)
            found.append(
                Posterior(kind, weights @ miss_m, cov_m2, edges_m, np.where(supported, within, np.nan))
            )
    return tuple(found)
