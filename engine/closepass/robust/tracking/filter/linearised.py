"""A linear approximation of the problem, which gives Pc under any assumptions in microseconds.

It shows where particles are needed, and the search relies on it where there are too few of them. Its Pc is
never reported as a bound.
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

_TANGENT_SIGMAS = 0.2  # a tangent is fitted over this share of a posterior's width
_DIFFERENCE = 1e-4  # the step of the finite differences that give the gradient of ln Pc
_COLLISION_ITERATIONS = 8
_SMALLEST_PC = 1e-300
_MISFIT_CHANCE = 1e-6


class LinearisedProblem:
    """The problem with its measurements and its miss replaced by their tangents.

    Internally it uses coordinates in which the posterior at the stated variances is standard normal.
    `predicted_values` holds the prediction of each planned measurement. The columns of `value_axes` map
    planned values in [-1, 1] to offsets from those predictions.
    """

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self._posterior, wide, collision = _reference_posteriors(problem)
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
        self.linearise_at(collision)

    def moved_to(self, assumptions: Floats) -> "LinearisedProblem":
        """Return a copy that is linearised at the likeliest collision under one row of assumptions."""
        _, collision, reached = self.components(assumptions[None])
        moved = copy(self)
        if reached[0]:
            moved.linearise_at(collision)
        return moved

    def assumptions(self, log_factors: Floats, values: Floats | None = None) -> Floats:
        """Return rows of assumptions for these log factors and planned values.

        `values` are in [-1, 1]. Without them, each planned measurement takes its predicted value.
        """
        if values is None:
            values = np.zeros((len(log_factors), self.problem.planned))
        return np.hstack([log_factors, self.predicted_values + values @ self.value_axes.T])

    def extreme_values(self, log_factors: Floats, greatest: bool) -> Floats:
        """Return the planned values, in [-1, 1], that make Pc greatest or least for each row of factors."""
        if not self.problem.planned:
            return np.zeros((len(log_factors), 0))
        miss_m, response_m, cov_m2 = self.response(log_factors)
        choose = greatest_pc_values if greatest else least_pc_values
        return choose(miss_m, response_m @ self.value_axes, cov_m2, self.problem.hbr_m)

    def response(self, log_factors: Floats) -> tuple[Floats, Floats, Floats]:
        """Return the distribution of the miss for each row of log factors.

        The result is the mean miss when the planned values equal their predictions, shape (rows, 2); its
        derivative by those values, (rows, 2, planned); and the covariance of the miss, (rows, 2, 2).
        """
        precisions = np.exp(-log_factors)
        information = np.tensordot(precisions, self._information, 1)
        spread = np.linalg.solve(information, self._gain_m.T).swapaxes(1, 2)
        miss_m = self._miss_m + np.einsum("kid,kd->ki", spread, precisions @ self._pull)
        planned_precisions = precisions[:, None, self.problem.measurement_factors[self.problem.made :]]
        return miss_m, spread @ self._planned_slopes.T * planned_precisions, spread @ self._gain_m.T

    def plane(self, assumptions: Floats) -> tuple[Floats, Floats]:
        """Return the mean and the covariance of the miss for each row of assumptions."""
        log_factors, values = np.hsplit(assumptions, [len(self.problem.factors)])
        miss_m, response_m, cov_m2 = self.response(log_factors)
        return miss_m + np.einsum("kip,kp->ki", response_m, values - self.predicted_values), cov_m2

    def log_pc(self, assumptions: Floats) -> tuple[Floats, Floats]:
        """Return ln Pc for each row of assumptions, and its gradient by forward differences."""
        count, size = assumptions.shape
        stepped = assumptions[:, None] + _DIFFERENCE * np.eye(size + 1, size, -1)
        pc = pc_2d(*self.plane(stepped.reshape(-1, size)), self.problem.hbr_m)
        logs = np.log(np.maximum(pc, _SMALLEST_PC)).reshape(count, size + 1)
        return logs[:, 0], (logs[:, 1:] - logs[:, :1]) / _DIFFERENCE

    def components(self, assumptions: Floats) -> tuple[Gaussians, Gaussians, np.ndarray]:
        """Return the Gaussians from which the proposal is built, for each row of assumptions.

        The result is the unscented posteriors, the same posteriors given a collision, and whether a collision
        is within reach.
        """
        each = [0] * len(assumptions)
        free = unscented.posteriors(self.problem, assumptions, self._posterior.take(each))
        iterations = len(unscented.FROM_NEARBY)
        return free, *unscented.collisions(
            self.problem, assumptions, free, self._collision.take(each), iterations
        )

    def simulated_values(self, count: int, rng: np.random.Generator, colliding: bool) -> Floats:
        """Draw `count` sets of planned values at the stated variances, given a collision if `colliding`."""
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
        """Return the offset and the slope, in the internal coordinates, of `function`'s tangent at `at`."""
        linear = unscented.linearise(function, Gaussians(at.means, _TANGENT_SIGMAS * at.roots))
        return linear.at(self._posterior.means)[0], linear.slope[0] @ self._posterior.roots[0]

    def linearise_at(self, collision: Gaussians) -> None:
        """Linearise the miss and the planned measurements at a collision, and rebuild the normal equations.

        Planned values matter most where they point to a collision, so they use the same point as the miss.
        """
        problem, self._collision = self.problem, collision
        self._planned_offsets, self._planned_slopes = self._tangent(self._predict, collision)
        self._miss_m, self._gain_m = self._tangent(problem.model.miss_m, collision)
        rows = np.vstack([self._posterior.roots[0], self._made[1], self._planned_slopes])
        gaps = np.concatenate(
            [self._posterior.means[0], self._made[0], self._planned_offsets - self.predicted_values]
        )
        owners = np.concatenate([problem.error_factors, problem.measurement_factors])
        owned = (owners == np.arange(len(problem.factors))[:, None]).astype(float)
        # The normal equations are a sum with one term for each factor. `response` divides each by its factor.
        self._information = np.einsum("fm,mi,mj->fij", owned, rows, rows)
        self._pull = -(owned * gaps) @ rows


def _value_axes(problem: Problem, slopes: Floats) -> Floats:
    """Return the matrix whose columns span the box of planned values.

    If the range is relative to the prediction, the columns are the innovations at the widest variances.
    """
    scatter = np.eye(problem.planned)
    if problem.planned_values.of_prediction:
        scatter = np.linalg.qr(np.vstack([slopes.T, scatter])).R.T
    return problem.planned_values.sigmas * scatter


def _reference_posteriors(problem: Problem) -> tuple[Gaussians, Gaussians, Gaussians]:
    """Return the posterior at the stated variances, at the widest variances, and given a collision.

    If no collision is within reach, the third is the same as the first.
    """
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
    """Raise `Unavailable` if the measurements fail a chi-squared test even at the widest variances.

    One outlier can pull every posterior away from the hard-body disc, which would give a false low Pc.
    """
    if not problem.made:
        return
    precisions = problem.split(widest)[0][0]
    residuals = problem.model.residuals(fit.means, slice(0, problem.made))[0]
    squares = residuals**2 * precisions[problem.measurement_factors[: problem.made]]
    chi_squared = squares.sum() + fit.means[0] ** 2 @ precisions[problem.error_factors]
    if not chi_squared < chi2.isf(_MISFIT_CHANCE, problem.made):
        raise Unavailable(
            "robust_misfit",
            "The observations disagree with the initial orbit or with each "
            "other, even at the largest variances allowed. "
            "The worst is "
            f"{problem.model.describe(int(squares.argmax()))}: check its object, time and units.",
        )
