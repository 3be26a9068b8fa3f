"""Estimation problems with no orbits in them, whose answers are known."""

import itertools

import numpy as np

from closepass.probability import pc_2d
from closepass.robust.tracking.filter.problem import Problem
from closepass.robust.tracking.scenario.model import PlannedValues


class LinearModel:
    """Six errors, seen by linear sensors. `bend_m` curves the miss, and `flaws` are each order's error."""

    def __init__(self, seed, measurements, bend_m=0.0, flaws_m=(0.0,)):
        rng = np.random.default_rng(seed)
        self.gain_m = rng.normal(size=(2, 6)) * [[300], [60]]
        self.stated_miss_m = np.array([150.0, 40.0])
        self.slopes = rng.normal(size=(measurements, 6))
        self.values = self.slopes @ rng.normal(size=6) * 0.3 + rng.normal(size=measurements) * 0.5
        self.bend_m, self.flaws_m, self.predicted = bend_m, list(flaws_m), []

    def residuals(self, errors, measurements):
        self.predicted.append((len(errors), measurements))
        return errors @ self.slopes[measurements].T - self.values[measurements]

    def miss_m(self, errors):
        return self.true_miss_m(errors) + self.flaws_m[0]

    def true_miss_m(self, errors):
        return self.stated_miss_m + errors @ self.gain_m.T + self.bend_m * errors[:, 2:4] ** 2

    def exact(self, errors, measurements):
        return self.residuals(errors, measurements), self.true_miss_m(errors)

    def describe(self, measurement):
        return f"measurement {measurement}"

    def refine(self, progress):
        return len(self.flaws_m) > 1 and self.flaws_m.pop(0) is not None


def problem_of(model, count, limits=(1 / 9, 9), planned=0, hbr_m=20.0):
    """Factors on position and velocity, and on two sensors if there are measurements."""
    names = ["position", "velocity", "even", "odd"][: 4 if count else 2]
    owners = np.array([0, 0, 0, 1, 1, 1]), 2 + np.arange(count) % 2
    return Problem(model, hbr_m, dict.fromkeys(names, limits), *owners, planned, PlannedValues(1.0))


def kalman_pc(problem, factors, planned_values=None):
    """The closed form, for rows of variance factors."""
    model, count = problem.model, len(problem.measurement_factors)
    slopes, values = model.slopes[:count], np.tile(model.values[:count], (len(factors), 1))
    if planned_values is not None:
        values[:, problem.made :] += planned_values
    prior = factors[:, problem.error_factors, None] * np.eye(6)
    noise = factors[:, problem.measurement_factors, None] * np.eye(count)
    gain = prior @ slopes.T @ np.linalg.inv(slopes @ prior @ slopes.T + noise)
    miss_m = model.stated_miss_m + (gain @ values[..., None])[..., 0] @ model.gain_m.T
    return pc_2d(miss_m, model.gain_m @ (prior - gain @ slopes @ prior) @ model.gain_m.T, problem.hbr_m)


def grid(limits, points):
    return np.array(list(itertools.product(*(np.linspace(low, high, points) for low, high in limits))))
