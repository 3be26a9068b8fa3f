"""Gaussian approximations to the posterior of z, from an unscented filter iterated at the initial epoch.

Every function works on a batch, with one Gaussian for each row of assumptions.
"""

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from closepass.numerics.arrays import Bools, Floats
from closepass.robust.tracking.filter.problem import Problem

_SIGMA_POINT = math.sqrt(3.0)
# A collision is imposed as a measurement of zero miss. These are the sigmas to try for it, in hard-body
# radii. With the first of them, three draws in four are hits.
_DISC_SIGMAS_HBR = 0.6 * 0.8 ** np.arange(40)
# Beyond this many sigmas, a collision is less likely than 1e-30, and the surrogate is not valid.
_FARTHEST_SIGMAS = 12.0
# Factors on the noise sigmas, one for each iteration. Starting from the prior, the noise is exaggerated at
# first, so that a wide prior is narrowed before its linearisation is trusted.
FROM_PRIOR = (1e4, 1e3, 1e2, 10.0, 1.0, 1.0, 1.0, 1.0)
FROM_NEARBY = (1.0, 1.0, 1.0)


Function = Callable[[Floats], Floats]


class Gaussians(NamedTuple):
    """A batch of Gaussian distributions of z."""

    means: Floats
    roots: Floats  # covariance = root @ root.T

    def take(self, rows: Bools | Sequence[int] | slice) -> "Gaussians":
        return Gaussians(self.means[rows], self.roots[rows])

    @classmethod
    def joined(cls, *parts: "Gaussians") -> "Gaussians":
        return cls(*(np.concatenate(arrays) for arrays in zip(*parts, strict=True)))


class LinearFit(NamedTuple):
    """A batch of linear fits, value = offset + slope @ z, with the variance of each fit's error."""

    offset: Floats
    slope: Floats
    variance: Floats

    def at(self, errors: Floats) -> Floats:
        return self.offset + np.einsum("kmd,kd->km", self.slope, errors)


def linearise(function: Function, around: Gaussians) -> LinearFit:
    """Fit `function` by a linear regression on z, over the sigma points of each Gaussian in `around`."""
    count, dimension = around.means.shape
    steps = _SIGMA_POINT * around.roots.swapaxes(1, 2)
    points = around.means[:, None] + np.concatenate([np.zeros((count, 1, dimension)), steps, -steps], axis=1)
    flat = function(points.reshape(-1, dimension))
    values = flat.reshape(count, 2 * dimension + 1, flat.shape[1])
    centre, ahead, behind = values[:, :1], values[:, 1 : dimension + 1], values[:, dimension + 1 :]
    slope = np.asarray(np.linalg.solve(steps, (ahead - behind) / 2), dtype=float).swapaxes(1, 2)
    bend = (ahead + behind - 2 * centre) / _SIGMA_POINT**2
    mean = centre[:, 0] + bend.sum(axis=1) / 2
    return LinearFit(mean - np.einsum("kmd,kd->km", slope, around.means), slope, (bend**2).sum(axis=1) / 2)


def priors(problem: Problem, assumptions: Floats) -> Gaussians:
    """Return the distribution of z before any measurement, for each row of assumptions."""
    sigmas = problem.split(assumptions)[0][:, problem.error_factors] ** -0.5
    return Gaussians(np.zeros_like(sigmas), sigmas[:, None] * np.eye(problem.dimension))


def posteriors(
    problem: Problem, assumptions: Floats, start: Gaussians, noise_scales: Sequence[float] = FROM_NEARBY
) -> Gaussians:
    """Return the distribution of z given the measurements, iterating from the Gaussians `start`.

    Planned measurements are used only if `assumptions` holds their values.
    """
    for noise_scale in noise_scales:
        start = _new_where_finite(_solve(_equations(problem, assumptions, start, noise_scale)), start)
    return start


def collisions(
    problem: Problem, assumptions: Floats, free: Gaussians, start: Gaussians, iterations: int
) -> tuple[Gaussians, Bools]:
    """Return the posteriors given a collision, and whether a collision is within reach of each.

    `free` holds the same posteriors without that condition. The iteration begins at `start`.
    """
    for _ in range(iterations):
        equations = _equations(problem, assumptions, start, 1.0)
        miss = linearise(problem.model.miss_m, start)
        sigma_m = _disc_sigma_m(miss, _new_where_finite(_solve(equations), start), problem.hbr_m)
        disc = _weighted(miss, 0.0, sigma_m[:, None] ** 2)
        start = _new_where_finite(_solve(np.concatenate([equations, disc], axis=1)), start)
    moves = np.linalg.solve(free.roots, (start.means - free.means)[..., None])
    reached = np.linalg.norm(problem.model.miss_m(start.means), axis=1) < 3 * problem.hbr_m
    return start, reached & (np.linalg.norm(moves, axis=(1, 2)) < _FARTHEST_SIGMAS)


def _equations(problem: Problem, assumptions: Floats, around: Gaussians, noise_scale: float) -> Floats:
    """Return the rows [A | b] of the least-squares problem A z = b: the prior's, then the measurements'."""
    precisions, planned_values = problem.split(assumptions)
    used = slice(0, problem.made + planned_values.shape[1])
    residuals = linearise(lambda errors: problem.model.residuals(errors, used), around)
    targets = np.pad(planned_values, ((0, 0), (problem.made, 0)))
    noise = noise_scale**2 / precisions[:, problem.measurement_factors[used]]
    unit_prior = np.eye(problem.dimension, problem.dimension + 1)  # [I | 0]
    prior = np.sqrt(precisions[:, problem.error_factors, None]) * unit_prior
    return np.concatenate([prior, _weighted(residuals, targets, noise)], axis=1)


def _weighted(linear: LinearFit, targets: Floats | float, noise_variance: Floats) -> Floats:
    """Return the rows [A | b] that set a fit equal to `targets`, each divided by its total sigma."""
    rows = np.concatenate([linear.slope, (targets - linear.offset)[..., None]], axis=2)
    return rows / np.sqrt(noise_variance + linear.variance)[..., None]


def _solve(equations: Floats) -> Gaussians:
    """Solve each least-squares problem. The mean is NaN where the equations are not finite.

    QR is used because the sigmas span too many orders of magnitude for the normal equations.
    """
    dimension = equations.shape[2] - 1
    usable = np.isfinite(equations).all(axis=(1, 2))
    solved = Gaussians(
        np.full((len(equations), dimension), np.nan), np.zeros((len(equations), dimension, dimension))
    )
    triangle = np.asarray(np.linalg.qr(equations[usable], mode="r"))[:, :dimension]
    solved.roots[usable] = np.linalg.inv(triangle[..., :dimension])
    solved.means[usable] = np.einsum("kij,kj->ki", solved.roots[usable], triangle[..., dimension])
    return solved


def _new_where_finite(new: Gaussians, old: Gaussians) -> Gaussians:
    """Return the new Gaussians, but keep the old one wherever a sigma point was not a valid orbit.

    The proposal is then poorer, but the importance weights correct for that.
    """
    kept = np.isfinite(new.means.sum(axis=1))
    return Gaussians(
        np.where(kept[:, None], new.means, old.means), np.where(kept[:, None, None], new.roots, old.roots)
    )


def _disc_sigma_m(miss: LinearFit, free: Gaussians, hbr_m: float) -> Floats:
    """Return the largest sigma for the measurement of zero miss that pulls the mean into the disc.

    A smaller one would pull too far, because in the tail of a distribution the hits crowd at the disc's edge.
    """
    gain = np.nan_to_num(miss.slope @ free.roots)
    axes, sigmas_m, _ = np.linalg.svd(gain, full_matrices=False)
    along_axes_m = np.einsum("kij,ki->kj", axes, miss.at(free.means))
    trials_m = hbr_m * _DISC_SIGMAS_HBR
    pulled_m = along_axes_m / (1 + (sigmas_m / trials_m[:, None, None]) ** 2)
    outside = (np.linalg.norm(pulled_m, axis=2) > hbr_m).sum(axis=0)
    return trials_m[np.minimum(outside, len(trials_m) - 1)]
