"""Scoring how well a mixture describes errors that it was not fitted to (Elrod 2019, section 1.6)."""

import math
from dataclasses import dataclass

import numpy as np

from closepass.numerics.arrays import Floats
from closepass.realism.mixtures.mixture import AXES, Mixture, binned_factors, directional_factors, predictive

_FACTOR_BINS = 120


@dataclass(frozen=True, slots=True)
class HeldOutScore:
    """Two measures of a mixture's fit to unseen errors. A profile keeps their means over its folds."""

    # The statistic of the Mahalanobis distances is about 1/6 for the true model, and more for any other.
    cramer_von_mises: float
    # This is the mean for one error. Unlike the distance, it depends on the shape and the orientation too.
    log_likelihood: float


def score(mixture: Mixture, held_out: Floats) -> HeldOutScore:
    model = predictive(mixture)
    distances = np.sort(np.linalg.norm(held_out, axis=1))
    statistic = cramer_von_mises(1 - share_beyond(model, distances))
    return HeldOutScore(statistic, float(model.log_density(held_out).mean()))


def cramer_von_mises(ascending_cdf: Floats) -> float:
    """Return the Cramér-von Mises statistic, 1/(12n) + Σ (F(x₍ᵢ₎) − (2i − 1)/(2n))², given each F(x₍ᵢ₎)."""
    count = len(ascending_cdf)
    return float(1 / (12 * count) + np.sum((ascending_cdf - (np.arange(count) + 0.5) / count) ** 2))


def share_beyond(mixture: Mixture, distances: Floats) -> Floats:
    """Return the chance that an error's Mahalanobis distance, |z|, exceeds each of `distances`."""
    weights, factors = binned_factors(*directional_factors(mixture), _FACTOR_BINS)
    return _chi_beyond(distances[:, None] / np.sqrt(factors)) @ weights


def sigma_factor(z: Floats) -> float:
    """Return the one factor on the stated sigmas that best fits the distances to χ₃, by Cramér-von Mises."""
    from scipy.optimize import minimize_scalar

    distances = np.sort(np.linalg.norm(z, axis=1))
    guess = math.log(np.median(distances) / math.sqrt(AXES))
    best = minimize_scalar(
        lambda log_factor: cramer_von_mises(1 - _chi_beyond(distances / math.exp(log_factor))),
        bounds=(guess - 2, guess + 2),
        method="bounded",
    )
    return math.exp(best.x)


def _chi_beyond(distances: Floats) -> Floats:
    """Return the chance that a χ variate with three degrees of freedom exceeds each distance."""
    from scipy.special import erfc

    return erfc(distances / math.sqrt(2)) + math.sqrt(2 / math.pi) * distances * np.exp(-0.5 * distances**2)
