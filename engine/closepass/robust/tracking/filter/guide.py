"""The problem linearised once, which gives Pc for any assumptions in microseconds.

It says where particles are needed, and stands in for them where they are too few. It is never reported as a
bound.
"""

from copy import copy
from functools import partial

import numpy as np
from scipy.stats import chi2

from closepass.common.errors import Unavailable
from closepass.numerics.arrays import Floats
from closepass.probability import pc_2d
from closepass.robust.tracking.filter import unscented
from closepass.robust.tracking.filter.planned import greatest_pc_values, least_pc_values
from closepass.robust.tracking.filter.problem import Problem
from closepass.robust.tracking.filter.unscented import Gaussians

_TANGENT_SIGMAS = 0.2
_DIFFERENCE = 1e-4
_COLLISION_ITERATIONS = 8
_SMALLEST_PC = 1e-300
_MISFIT_CHANCE = 1e-6


class Guide:
    """Works in coordinates in which the posterior at the stated variances is standard normal."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self._posterior, wide, collision = _anchors(problem)
        self._made = self._tangent(
            partial(problem.model.residuals, measurements=slice(0, problem.made)), self._posterior
        )
        self._predict = partial(
            problem.model.residuals, measurements=slice(problem.made, problem.measurements.stop)
        )
        offsets, slopes = self._tangent(self._predict, collision)
        on_tangent = problem.planned_values.of_prediction
        self.predicted_values = offsets if on_tangent else self._predict(self._posterior.means)[0]
        self.value_axes = _value_axes(
            problem, slopes @ np.linalg.solve(self._posterior.roots[0], wide.roots[0])
        )
        self.touch(collision)

    def moved_to(self, assumptions: Floats) -> "Guide":
        """The guide with its tangent at the likeliest collision under one row of assumptions."""
        _, collision, reached = self.components(assumptions[None])
        moved = copy(self)
        if reached[0]:
            moved.touch(collision)
        return moved

    def assumptions(self, log_factors: Floats, values: Floats | None = None) -> Floats:
        """Rows of assumptions, with planned values given in [-1, 1], or else as predicted."""
        if values is None:
            values = np.zeros((len(log_factors), self.problem.planned))
        return np.hstack([log_factors, self.predicted_values + values @ self.value_axes.T])

    def extreme_values(self, log_factors: Floats, greatest: bool) -> Floats:
        """The planned values, in [-1, 1], that make Pc greatest or least."""
        if not self.problem.planned:
            return np.zeros((len(log_factors), 0))
        miss_m, response_m, cov_m2 = self.response(log_factors)
        choose = greatest_pc_values if greatest else least_pc_values
        return choose(miss_m, response_m @ self.value_axes, cov_m2, self.problem.hbr_m)

    def response(self, log_factors: Floats) -> tuple[Floats, Floats, Floats]:
        """The mean miss if planned values are as predicted, its derivative by them, and the covariance."""
        precisions = np.exp(-log_factors)
        information = np.tensordot(precisions, self._information, 1)
        spread = np.linalg.solve(information, self._gain_m.T).swapaxes(1, 2)
        miss_m = self._miss_m + np.einsum("kid,kd->ki", spread, precisions @ self._pull)
        planned_precisions = precisions[:, None, self.problem.measurement_factors[self.problem.made :]]
        return miss_m, spread @ self._planned_slopes.T * planned_precisions, spread @ self._gain_m.T

    def plane(self, assumptions: Floats) -> tuple[Floats, Floats]:
        """The mean and covariance of the miss."""
        log_factors, values = np.hsplit(assumptions, [len(self.problem.factors)])
        miss_m, response_m, cov_m2 = self.response(log_factors)
        return miss_m + np.einsum("kip,kp->ki", response_m, values - self.predicted_values), cov_m2

    def log_pc(self, assumptions: Floats) -> tuple[Floats, Floats]:
        """ln Pc and its gradient."""
        count, size = assumptions.shape
        stepped = assumptions[:, None] + _DIFFERENCE * np.eye(size + 1, size, -1)
        pc = pc_2d(*self.plane(stepped.reshape(-1, size)), self.problem.hbr_m)
        logs = np.log(np.maximum(pc, _SMALLEST_PC)).reshape(count, size + 1)
        return logs[:, 0], (logs[:, 1:] - logs[:, :1]) / _DIFFERENCE

    def components(self, assumptions: Floats) -> tuple[Gaussians, Gaussians, np.ndarray]:
        """Unscented posteriors for these rows: as they are, given a collision, and if one is in reach."""
        each = [0] * len(assumptions)
        free = unscented.posteriors(self.problem, assumptions, self._posterior.take(each))
        iterations = len(unscented.FROM_NEARBY)
        return free, *unscented.collisions(
            self.problem, assumptions, free, self._collision.take(each), iterations
        )

    def simulated_values(self, count: int, rng: np.random.Generator, colliding: bool) -> Floats:
        """Planned values as they might turn out at the stated variances, perhaps given a collision."""
        truths = rng.standard_normal((count, self.problem.dimension))
        if colliding:
            disc_sigma_m = self.problem.hbr_m / 2
            moves_m = disc_sigma_m * rng.standard_normal((count, 2)) - self._miss_m - truths @ self._gain_m.T
            truths += moves_m @ np.linalg.solve(
                self._gain_m @ self._gain_m.T + disc_sigma_m**2 * np.eye(2), self._gain_m
            )
        sigmas = np.exp(self.problem.stated / 2)[self.problem.measurement_factors[self.problem.made :]]
        noise = sigmas * rng.standard_normal((count, self.problem.planned))
        return self._planned_offsets + truths @ self._planned_slopes.T + noise

    def _tangent(self, function: unscented.Function, at: Gaussians) -> tuple[Floats, Floats]:
        linear = unscented.linearise(function, Gaussians(at.means, _TANGENT_SIGMAS * at.roots))
        return linear.at(self._posterior.means)[0], linear.slope[0] @ self._posterior.roots[0]

    def touch(self, collision: Gaussians) -> None:
        """Planned values matter where they point to a collision, so they share the miss's tangent there."""
        problem, self._collision = self.problem, collision
        self._planned_offsets, self._planned_slopes = self._tangent(self._predict, collision)
        self._miss_m, self._gain_m = self._tangent(problem.model.miss_m, collision)
        rows = np.vstack([self._posterior.roots[0], self._made[1], self._planned_slopes])
        gaps = np.concatenate(
            [self._posterior.means[0], self._made[0], self._planned_offsets - self.predicted_values]
        )
        owners = np.concatenate([problem.error_factors, problem.measurement_factors])
        owned = (owners == np.arange(len(problem.factors))[:, None]).astype(float)
        # Each factor's share of the normal equations, before it is divided by that factor.
        self._information = np.einsum("fm,mi,mj->fij", owned, rows, rows)
        self._pull = -(owned * gaps) @ rows


def _value_axes(problem: Problem, slopes: Floats) -> Floats:
    """Columns span the planned values' box. By prediction, they are innovations at the widest variances."""
    scatter = np.eye(problem.planned)
    if problem.planned_values.of_prediction:
        scatter = np.linalg.qr(np.vstack([slopes.T, scatter])).R.T
    return problem.planned_values.sigmas * scatter


def _anchors(problem: Problem) -> tuple[Gaussians, Gaussians, Gaussians]:
    """The posterior at the stated variances, at the widest, and given a collision if one is within reach."""
    stated, widest = problem.stated[None], problem.log_limits[1:]
    posterior = unscented.posteriors(problem, stated, unscented.priors(problem, stated), unscented.FROM_PRIOR)
    wide = unscented.posteriors(problem, widest, posterior)
    _require_fit(problem, widest, wide)
    collision = posterior
    for assumptions, free in ((widest, wide), (stated, posterior)):
        found, reached = unscented.collisions(problem, assumptions, free, collision, _COLLISION_ITERATIONS)
        collision = found if reached[0] else collision
    return posterior, wide, collision


def _require_fit(problem: Problem, widest: Floats, fit: Gaussians) -> None:
    """Refuse measurements that no assumption explains: one outlier can drag every posterior off the disc."""
    if not problem.made:
        return
    precisions = problem.split(widest)[0][0]
    residuals = problem.model.residuals(fit.means, slice(0, problem.made))[0]
    squares = residuals**2 * precisions[problem.measurement_factors[: problem.made]]
    if not squares.sum() + fit.means[0] ** 2 @ precisions[problem.error_factors] < chi2.isf(
        _MISFIT_CHANCE, problem.made
    ):
        raise Unavailable(
            "robust_misfit",
            "The observations disagree with the initial orbit or with each "
            "other, even at the largest variances allowed. "
            "The worst is "
            f"{problem.model.describe(int(squares.argmax()))}: check its object, time and units.",
        )
