"""Precomputed importance sampling, after Greco and Vasile's Algorithms 1 and 2.

The particles are propagated once. A change of assumptions then changes only their weights.

The log weight of a particle z is -ln q(z) + θ·T, where q is the proposal density and θ depends only on the
assumptions. The statistics T hold, for each variance factor, the sum of the squared errors and residuals that
it scales, followed by each planned residual. So the cost of an evaluation does not grow with the number of
measurements that a sensor has made. The gradient of ln Pc by θ is (1 - Pc) (E[T | hit] - E[T | no hit]).
"""

from typing import NamedTuple

import numpy as np

from closepass.common.progress import Progress, silent
from closepass.numerics.arrays import Bools, Floats
from closepass.numerics.compiled import kernel
from closepass.numerics.special import SUMS, exp
from closepass.robust.tracking.filter.problem import Problem
from closepass.robust.tracking.filter.proposal import SETS

_BLOCK = 512
_MEASUREMENTS_AT_ONCE = 64
# The next two are log weights, relative to the greatest so far.
_NO_WEIGHT = -30.0  # a block is skipped if all its particles are below this
_LEAST_WEIGHT = -200.0  # weights are raised to this, so that their squares do not become subnormal
_NO_LOG = -1e300  # stands for the log of zero; unlike -inf, it can be subtracted from itself


class Estimates(NamedTuple):
    """The particles' estimates of ln Pc and their quality, with one entry for each row of assumptions."""

    log_pc: Floats
    gradient: Floats
    log_pc_error: Floats  # the standard error
    effective_size: Floats
    effective_hits: Floats

    def rest_on(self, particles: float) -> Bools:
        """Whether each estimate has at least this many effective particles, and as many effective hits."""
        return (self.effective_size >= particles) & (self.effective_hits >= particles)


@kernel(fastmath=SUMS)
def _weigh(statistics: Floats, coefficients: Floats) -> tuple[Floats, Floats, Floats]:
    """Return ln Σw, the effective sample size (Σw)²/Σw², and the mean ΣwT/Σw, where w = exp(θ·T).

    `statistics` has a column T for each particle. Each row θ of `coefficients` gives one row of the results.
    Particles are processed in blocks that fit in the CPU cache, and a block of negligible weight is skipped.
    """
    kinds, count = statistics.shape
    weights, means = np.empty(_BLOCK), np.zeros(coefficients.shape)
    log_totals, sizes = np.empty(len(coefficients)), np.zeros(len(coefficients))
    for row in range(len(coefficients)):
        sums = means[row]
        shift, total, squares = _NO_LOG, 0.0, 0.0
        for start in range(0, count, _BLOCK):
            size = min(_BLOCK, count - start)
            weights.fill(0.0)
            for kind in range(kinds):
                coefficient, values = coefficients[row, kind], statistics[kind, start : start + size]
                for index in range(size):
                    weights[index] += coefficient * values[index]
            highest = _NO_LOG
            for index in range(size):
                highest = weights[index] if weights[index] > highest else highest
            if highest < shift + _NO_WEIGHT:
                continue
            if highest > shift:
                shrink = np.exp(shift - highest)
                shift, total, squares = highest, total * shrink, squares * shrink * shrink
                for kind in range(kinds):
                    sums[kind] *= shrink
            for index in range(size):
                weight = exp(max(weights[index] - shift, _LEAST_WEIGHT))
                weights[index] = weight
                total += weight
                squares += weight * weight
            for kind in range(kinds):
                values, weighted = statistics[kind, start : start + size], 0.0
                for index in range(size):
                    weighted += weights[index] * values[index]
                sums[kind] += weighted
        log_totals[row] = shift + np.log(total)
        if total > 0.0:
            sizes[row] = total * total / squares
            for kind in range(kinds):
                sums[kind] /= total
    return log_totals, sizes, means


class Particles:
    """A sample of initial errors z, with the miss and the statistics T of each."""

    def __init__(
        self, problem: Problem, errors: Floats, log_density: Floats, progress: Progress = silent
    ) -> None:
        self._errors, self._log_density = errors, log_density
        self.miss_m = problem.model.miss_m(errors)
        self._hits = np.hypot(*self.miss_m.T) <= problem.hbr_m
        self._squares = np.zeros((len(problem.factors), len(errors)))
        for factor, values in zip(problem.error_factors, errors.T, strict=True):
            self._squares[factor] += values**2
        self._planned = np.zeros((0, len(errors)))
        self._seen = 0
        self.add_measurements(problem, progress)

    def add_measurements(self, problem: Problem, progress: Progress = silent) -> None:
        """Update the statistics with the measurements that `problem` has gained since the last call."""
        new = range(self._seen, problem.measurements.stop)
        self._squares = np.pad(self._squares, ((0, len(problem.factors) - len(self._squares)), (0, 0)))
        for start in new[::_MEASUREMENTS_AT_ONCE]:
            progress(start / new.stop, "Predicting observations")
            part = slice(start, min(start + _MEASUREMENTS_AT_ONCE, new.stop))
            residuals = problem.model.residuals(self._errors, part).T
            for factor, values in zip(problem.measurement_factors[part], residuals, strict=True):
                self._squares[factor] += values**2
            self._planned = np.vstack([self._planned, residuals[max(0, problem.made - start) :]])
        self._problem, self._seen = problem, new.stop
        self._statistics = np.vstack([self._squares, self._planned, self._log_density])
        # Far in the tails, a particle may not be a closed orbit. Such a particle gets no weight.
        self._usable = np.isfinite(self._statistics).all(axis=0) & np.isfinite(self.miss_m).all(axis=1)
        self._groups = [
            np.ascontiguousarray(self._statistics[:, self._usable & members])
            for members in (self._hits, ~self._hits)
        ]

    def estimate(self, assumptions: Floats) -> Estimates:
        """Estimate ln Pc for each row of assumptions, as the share of the weight on colliding particles."""
        coefficients = self._coefficients(assumptions)
        log_hits, hits, hit_means = _weigh(self._groups[0], coefficients)
        log_others, others, other_means = _weigh(self._groups[1], coefficients)
        log_pc = log_hits - np.logaddexp(log_hits, log_others)
        pc, no_pc = np.exp(log_pc), -np.expm1(log_pc)
        hit_scatter, other_scatter = 1 / np.maximum(hits, 1e-9), 1 / np.maximum(others, 1e-9)
        by_coefficient = no_pc[:, None] * (hit_means - other_means)[:, :-1]
        return Estimates(
            log_pc,
            self._by_assumption(assumptions, by_coefficient),
            no_pc * np.sqrt(hit_scatter + other_scatter),
            1 / (pc**2 * hit_scatter + no_pc**2 * other_scatter),
            hits,
        )

    def weights(self, assumption: Floats) -> Floats:
        """Return the particles' weights under one row of assumptions. They sum to one."""
        logs = np.full(len(self._errors), -np.inf)
        logs[self._usable] = self._coefficients(assumption[None])[0] @ self._statistics[:, self._usable]
        weights = np.exp(logs - logs.max())
        return weights / weights.sum()

    def pc_by_set(self, assumption: Floats) -> Floats:
        """Return a separate estimate of Pc from each of the independent sets of particles."""
        weights = self.weights(assumption)
        return (weights * self._hits).reshape(-1, SETS).sum(axis=0) / weights.reshape(-1, SETS).sum(axis=0)

    def _coefficients(self, assumptions: Floats) -> Floats:
        """Return θ for each row of assumptions. A last column of -1 multiplies the statistic ln q(z)."""
        precisions, values = self._problem.split(assumptions)
        planned = values * precisions[:, self._problem.measurement_factors[self._problem.made :]]
        return np.hstack([-0.5 * precisions, planned, np.full((len(assumptions), 1), -1.0)])

    def _by_assumption(self, assumptions: Floats, by_coefficient: Floats) -> Floats:
        """Convert a gradient by θ into a gradient by the assumptions, with the chain rule."""
        precisions, values = self._problem.split(assumptions)
        by_square, by_planned = np.hsplit(by_coefficient, [precisions.shape[1]])
        owners = self._problem.measurement_factors[self._problem.made :]
        by_value = by_planned * precisions[:, owners]
        by_factor = 0.5 * precisions * by_square - (by_value * values) @ np.eye(precisions.shape[1])[owners]
        return np.hstack([by_factor, by_value])
