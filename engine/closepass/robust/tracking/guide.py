"""The problem linearised once, which gives Pc for any assumptions in microseconds.

It says where particles are needed, and stands in for them where they are too few. It is never reported as a
bound.
"""

import numpy as np
from scipy.stats import chi2

from closepass.errors import Unavailable
from closepass.numerics.arrays import Floats
from closepass.probability import pc_2d
from closepass.robust.tracking import unscented
from closepass.robust.tracking.planned import greatest_pc_values, least_pc_values
from closepass.robust.tracking.problem import Problem
from closepass.robust.tracking.unscented import Gaussians

_TANGENT_SIGMAS = 0.2
_DIFFERENCE = 1e-4
_COLLISION_ITERATIONS = 8
_SMALLEST_PC = 1e-300
_MISFIT_CHANCE = 1e-6


class Guide:
    """Works in coordinates in which the posterior at the stated variances is standard normal."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        stated = problem.stated[None]
        self.posterior = unscented.posteriors(
            problem, stated, unscented.priors(problem, stated), unscented.FROM_PRIOR
        )
        widest = problem.log_limits[1:]
        wide = unscented.posteriors(problem, widest, self.posterior)
        _require_fit(problem, widest, wide)
        self.collision, reached = unscented.collisions(problem, widest, wide, wide, _COLLISION_ITERATIONS)
        narrow, reached_as_stated = unscented.collisions(
            problem,
            stated,
            self.posterior,
            self.collision if reached[0] else self.posterior,
            _COLLISION_ITERATIONS,
        )
        if reached_as_stated[0] or not reached[0]:
            self.collision = narrow if reached_as_stated[0] else self.posterior

        residuals = self._tangent(
            lambda errors: problem.model.residuals(errors, problem.measurements), self.posterior
        )
        self._miss_m, self._gain_m = self._tangent(problem.model.miss_m, self.collision)
        self._set_information(*residuals)
        self.predicted_values = residuals[0][problem.made :]
        self._planned_slopes = residuals[1][problem.made :]
        self.value_axes = self._value_axes()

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
        """Unscented posteriors for these rows: as they are, given a collision, and whether one is in reach."""
        each = [0] * len(assumptions)
        free = unscented.posteriors(self.problem, assumptions, self.posterior.take(each))
        iterations = len(unscented.FROM_NEARBY)
        return free, *unscented.collisions(
            self.problem, assumptions, free, self.collision.take(each), iterations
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
        return self.predicted_values + truths @ self._planned_slopes.T + noise

    def _tangent(self, function: unscented.Function, at: Gaussians) -> tuple[Floats, Floats]:
        linear = unscented.linearise(function, Gaussians(at.means, _TANGENT_SIGMAS * at.roots))
        return linear.at(self.posterior.means)[0], linear.slope[0] @ self.posterior.roots[0]

    def _set_information(self, residuals: Floats, slopes: Floats) -> None:
        """Each factor's share of the normal equations, before it is divided by that factor."""
        problem = self.problem
        rows = np.vstack([self.posterior.roots[0], slopes])
        gaps = np.concatenate([self.posterior.means[0], residuals[: problem.made], np.zeros(problem.planned)])
        owners = np.concatenate([problem.error_factors, problem.measurement_factors])
        owned = (owners == np.arange(len(problem.factors))[:, None]).astype(float)
        self._information = np.einsum("fm,mi,mj->fij", owned, rows, rows)
        self._pull = -(owned * gaps) @ rows

    def _value_axes(self) -> Floats:
        """Columns span the planned values' box. By prediction, they are the filter's successive innovations."""
        limits, scatter = self.problem.planned_values, np.eye(self.problem.planned)
        if limits.of_prediction:
            scatter = np.linalg.qr(np.vstack([self._planned_slopes.T, scatter]), mode="r").T
        return limits.sigmas * scatter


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
            "The observations disagree with the initial orbit or with each other, even at the largest variances allowed. "
            f"The worst is {problem.model.describe(int(squares.argmax()))}: check its object, time and units.",
        )
