"""The proposal: a Gaussian mixture over the initial errors that serves every assumption at once."""

import numpy as np
from scipy.stats import qmc

from closepass.common.progress import Progress
from closepass.numerics.arrays import Floats, Ints
from closepass.robust.tracking.filter import unscented
from closepass.robust.tracking.filter.guide import Guide
from closepass.robust.tracking.filter.unscented import Gaussians

# Independent sets of particles, each drawn from the whole mixture. Their scatter gives confidence intervals.
SETS = 10

_SPREAD_POINTS = 64
_WIDENING = 1.06  # on sigma
_SPREAD_SHARE, _HIGH_SHARE, _LOW_SHARE, _DEFENSIVE_SHARE = 0.4, 0.4, 0.17, 0.03


def spread_points(dimension: int, count: int) -> Floats:
    """Well-spread points of the unit box, pushed out to its faces, where posteriors are most unlike."""
    if not dimension:
        return np.zeros((1, 0))
    return (1.3 * qmc.Sobol(dimension, scramble=False).random(count) - 0.13).clip(0, 1)


def draw(
    guide: Guide, lows: Floats, highs: Floats, particles: int, rng: np.random.Generator, progress: Progress
) -> tuple[Floats, Floats]:
    """Errors z and their log density, up to a constant. Particle i belongs to set i mod `SETS`.

    The mixture has unscented posteriors, with and without a collision, for assumptions across the box and for
    those that seem to give the bounds. The widest prior is its defensive part, which bounds every weight.
    """
    problem = guide.problem
    spread = problem.log_factors(spread_points(len(problem.free), _SPREAD_POINTS))
    parts = [(unscented.priors(problem, problem.log_limits[1:]), _DEFENSIVE_SHARE)]
    spread_rows = guide.assumptions(spread, guide.extreme_values(spread, greatest=True))
    for assumptions, share in ((spread_rows, _SPREAD_SHARE), (lows, _LOW_SHARE), (highs, _HIGH_SHARE)):
        free, hitting, reached = guide.components(assumptions)
        parts.append((Gaussians.joined(free, hitting.take(reached)), share))
    means, roots = Gaussians.joined(*(gaussians for gaussians, _ in parts))
    shares = np.concatenate([np.full(len(each.means), share / len(each.means)) for each, share in parts])
    counts = SETS * np.diff(np.rint(np.cumsum(shares) * (particles // SETS)), prepend=0).astype(int)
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
    # Each particle is near its own component, so the plain sum neither overflows nor vanishes.
    log_heights = np.log(counts) - np.linalg.slogdet(mixture.roots)[1]
    columns, total = np.ascontiguousarray(errors.T), np.zeros(len(errors))
    for index, (mean, root) in enumerate(zip(*mixture, strict=True)):
        progress(index / len(counts), "Weighing particles")
        whitened = np.linalg.inv(root) @ (columns - mean[:, None])
        exponent = log_heights[index] - log_heights.max() - 0.5 * np.einsum("dn,dn->n", whitened, whitened)
        total += np.exp(np.maximum(exponent, -600.0))
    return np.log(total)
