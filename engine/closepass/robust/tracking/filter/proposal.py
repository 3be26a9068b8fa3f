"""The proposal distribution: one Gaussian mixture over the initial errors that covers all the assumptions.

It takes the place of Greco and Vasile's Algorithm 3, whose proposals at each step need process noise.
"""

import numpy as np
from scipy.stats import qmc

from closepass.common.progress import Progress
from closepass.numerics.arrays import Floats, Ints
from closepass.robust.tracking.filter import unscented
from closepass.robust.tracking.filter.linearised import LinearisedProblem
from closepass.robust.tracking.filter.unscented import Gaussians

# The particles form this many independent sets, each drawn from the whole mixture. The scatter between the
# sets' estimates gives the confidence intervals.
SETS = 10

_SPREAD_POINTS = 64
_WIDENING = 1.06  # a factor on the sigmas of every component
_SPREAD_SHARE, _HIGH_SHARE, _LOW_SHARE, _DEFENSIVE_SHARE = 0.4, 0.4, 0.17, 0.03


def spread_points(dimension: int, count: int) -> Floats:
    """Return Sobol points in the unit box, stretched towards its faces, where the posteriors differ most."""
    if not dimension:
        return np.zeros((1, 0))
    return (1.3 * qmc.Sobol(dimension, scramble=False).random(count) - 0.13).clip(0, 1)


def draw(
    linearised: LinearisedProblem,
    lows: Floats,
    highs: Floats,
    particles: int,
    rng: np.random.Generator,
    progress: Progress,
) -> tuple[Floats, Floats]:
    """Draw the particles. Return their errors z, and the proposal's log density at each, up to a constant.

    The mixture holds unscented posteriors, both with and without a collision. They are fitted for assumptions
    spread over the box, and for `lows` and `highs`, the rows of assumptions that seem to give the bounds. The
    widest prior is added as a defensive component, which puts a limit on every weight. Particle i belongs to
    set i mod `SETS`.
    """
    problem = linearised.problem
    spread = problem.log_factors(spread_points(len(problem.free), _SPREAD_POINTS))
    parts = [(unscented.priors(problem, problem.log_limits[1:]), _DEFENSIVE_SHARE)]
    spread_rows = linearised.assumptions(spread, linearised.extreme_values(spread, greatest=True))
    for assumptions, share in ((spread_rows, _SPREAD_SHARE), (lows, _LOW_SHARE), (highs, _HIGH_SHARE)):
        free, hitting, reached = linearised.components(assumptions)
        parts.append((Gaussians.joined(free, hitting.take(reached)), share))
    means, roots = Gaussians.joined(*(gaussians for gaussians, _ in parts))
    shares = np.concatenate([np.full(len(each.means), share / len(each.means)) for each, share in parts])
    # Rounding the running total, and not each share, keeps the size of a set exact.
    per_set = np.diff(np.rint(np.cumsum(shares) * (particles // SETS)), prepend=0).astype(int)
    counts = SETS * per_set
    mixture = Gaussians(means, _WIDENING * roots).take(counts > 0)
    counts = counts[counts > 0]
    errors = np.concatenate(
        [
            mean + rng.standard_normal((count, problem.dimension)) @ root.T
            for mean, root, count in zip(*mixture, counts, strict=True)
        ]
    )
    return errors, _log_density(errors, mixture, counts, progress)


def _log_density(errors: Floats, mixture: Gaussians, counts: Ints, progress: Progress) -> Floats:
    # Each particle is near its own component, so a plain sum of densities neither overflows nor underflows.
    log_heights = np.log(counts) - np.linalg.slogdet(mixture.roots)[1]
    columns, total = np.ascontiguousarray(errors.T), np.zeros(len(errors))
    for index, (mean, root) in enumerate(zip(*mixture, strict=True)):
        progress(index / len(counts), "Weighing particles")
        whitened = np.linalg.inv(root) @ (columns - mean[:, None])
        exponent = log_heights[index] - log_heights.max() - 0.5 * np.einsum("dn,dn->n", whitened, whitened)
        total += np.exp(np.maximum(exponent, -600.0))
    return np.log(total)
