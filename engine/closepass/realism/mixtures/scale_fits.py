"""Fitting the two mixtures that scale the whole covariance: percentile matching and the scalar mixture."""

import numpy as np

from closepass.numerics.arrays import Floats
from closepass.realism.mixtures.mixture import AXES, Mixture, binned_factors, scale_mixture

SCALAR_COMPONENTS = 4
# Pc costs one integral for each pair of components, so a component for each error would be too many.
PERCENTILE_COMPONENTS = 48
# This keeps an error of exactly zero from becoming a component of no width.
SMALLEST_VARIANCE_FACTOR = 1e-8


def percentile_factors(z: Floats) -> Floats:
    """Return one variance factor for each error: m²₍ₙ₎ / F⁻¹(n / (N + 1)).

    Here m² are the squared Mahalanobis distances in ascending order, and F is the χ²₃ distribution. This is
    Hejduk and Johnson's method. Elrod's equation 1.1 prints the ratio upside down.
    """
    from scipy.special import chdtri

    squared = np.sort((z**2).sum(axis=1))
    expected = chdtri(AXES, 1 - np.arange(1, len(z) + 1) / (len(z) + 1))
    return np.maximum(squared / expected, SMALLEST_VARIANCE_FACTOR)


def fit_percentile(z: Floats) -> Mixture:
    """Return the mixture of the errors' percentile factors, merged into bins (Elrod 2019, section 1.6.1)."""
    equal = np.full(len(z), 1 / len(z))
    return scale_mixture(*binned_factors(equal, percentile_factors(z), PERCENTILE_COMPONENTS))


def fit_scalar(z: Floats) -> Mixture:
    """Fit four variance factors and their weights by maximum likelihood (Elrod 2019, section 1.6.2)."""
    return scale_mixture(*likeliest_factors((z**2).sum(axis=1), np.full(len(z), float(AXES))))


def likeliest_factors(squared: Floats, freedoms: Floats) -> tuple[Floats, Floats]:
    """Return the weights and variance factors of the likeliest scalar mixture.

    Each error is given as its sum of squares, in `squared`, over the number of directions in `freedoms`.
    """
    from scipy.optimize import minimize
    from scipy.special import softmax

    each = np.log(np.maximum(squared / freedoms, SMALLEST_VARIANCE_FACTOR))
    # The likelihood is greatest with a spike on the smallest error, which says nothing about the next one.
    bounds = [(-20.0, 20.0)] * SCALAR_COMPONENTS + [(np.quantile(each, 0.05), each.max())] * SCALAR_COMPONENTS
    start = np.concatenate([np.log([0.3, 0.4, 0.25, 0.05]), np.quantile(each, [0.2, 0.55, 0.85, 0.995])])
    best = minimize(_cost, start, (squared, freedoms), "L-BFGS-B", jac=True, bounds=bounds).x
    logits, log_factors = np.split(best, 2)
    return softmax(logits), np.exp(log_factors)


def memberships(
    weights: Floats, variance_factors: Floats, squared: Floats, freedoms: Floats
) -> tuple[Floats, Floats]:
    """Return the chance that each error is from each component, and each error's log-likelihood.

    The chances are shaped (component, error). The log-likelihoods leave out a term that no mixture changes.
    """
    factors = variance_factors[:, None]
    terms = np.log(weights)[:, None] - 0.5 * (freedoms * np.log(factors) + squared / factors)
    peaks = terms.max(axis=0)
    densities = np.exp(terms - peaks)
    totals = densities.sum(axis=0)
    return densities / totals, peaks + np.log(totals)


def _cost(parameters: Floats, squared: Floats, freedoms: Floats) -> tuple[float, Floats]:
    """Return the mean negative log-likelihood and its gradient. The parameters are logits and log factors."""
    weights, factors = np.split(np.exp(parameters), 2)
    weights /= weights.sum()
    chances, log_likelihoods = memberships(weights, factors, squared, freedoms)
    by_logit = chances.sum(axis=1) - len(squared) * weights
    by_log_factor = 0.5 * (chances @ squared / factors - chances @ freedoms)
    return -float(log_likelihoods.mean()), -np.concatenate([by_logit, by_log_factor]) / len(squared)
