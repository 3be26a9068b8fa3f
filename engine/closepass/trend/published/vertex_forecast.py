"""Forecasts from the vertex model (section 4.3), and the fit of its prior to past events."""

from dataclasses import dataclass

import numpy as np
from scipy.special import gammaincinv, ndtr, ndtri

from closepass.numerics.arrays import Floats
from closepass.trend.distribution import LOG10_PC_GRID, Distribution
from closepass.trend.history import PcHistory
from closepass.trend.learning.archive import Archive, qualifying
from closepass.trend.published.vertex import converged_draws
from closepass.trend.published.vertex_posterior import PUBLISHED_PRIOR, VertexPrior, nearest_touching_parabola

_PREDICTIVE_DRAWS = 400
_PREDICTIVE_GRID = LOG10_PC_GRID[::4]
_MOST_EVENTS, _FEWEST_FITS, _COEFFICIENTS = 1000, 20, 3
_LEAST_SIGMA = 0.02
_SHAPES = (0.5, 50.0)  # the range allowed to the inverse gamma's shape


@dataclass(frozen=True, slots=True, eq=False)
class VertexForecaster:
    """Forecasts with the vertex model's posterior predictive distribution: the parabola plus its scatter."""

    prior: VertexPrior

    @classmethod
    def fit(cls, archive: Archive) -> "VertexForecaster":
        return cls(fit_prior([history.trimmed() for history in qualifying(archive, _MOST_EVENTS)]))

    def predict(self, history: PcHistory, at_days_to_tca: Floats) -> list[Distribution]:
        draws = converged_draws(history, self.prior).thinned(_PREDICTIVE_DRAWS)
        sigmas = np.sqrt(draws.noise_variance)
        distributions = []
        for days in at_days_to_tca:
            cumulative = ndtr((_PREDICTIVE_GRID[:, None] - draws.curve(days)) / sigmas).mean(axis=1)
            cumulative[-1] = 1.0
            distributions.append(Distribution(_PREDICTIVE_GRID, cumulative))
        return distributions


def fit_prior(histories: list[PcHistory]) -> VertexPrior:
    """Return a prior that matches the spread of the events' constrained least-squares parabolas.

    The paper matches means and variances. A few events whose updates are close together would dominate those,
    so quartiles are matched here. If too few events have at least four updates, the published prior is
    returned.
    """
    from scipy.optimize import brentq

    fits = [least_squares_parabola(history) for history in histories if len(history) > _COEFFICIENTS]
    if len(fits) < _FEWEST_FITS:
        return PUBLISHED_PRIOR
    lower, median, upper = np.quantile([coefficients for coefficients, _ in fits], (0.25, 0.5, 0.75), axis=0)
    sigmas = np.maximum((upper - lower) / (2 * ndtri(0.75)), _LEAST_SIGMA)
    low, middle, high = np.quantile([max(noise, _LEAST_SIGMA**2) for _, noise in fits], (0.25, 0.5, 0.75))

    def quartile_ratio(shape: float) -> float:
        """Return the upper quartile divided by the lower, for an inverse gamma of this shape."""
        return float(gammaincinv(shape, 0.75) / gammaincinv(shape, 0.25))

    ratio = np.clip(high / low, quartile_ratio(_SHAPES[1]), quartile_ratio(_SHAPES[0]))
    shape = brentq(lambda shape: quartile_ratio(shape) - ratio, *_SHAPES)
    return VertexPrior(median, sigmas**2, shape, float(middle * gammaincinv(shape, 0.5)))


def least_squares_parabola(history: PcHistory) -> tuple[Floats, float]:
    """Fit the closest parabola that never exceeds zero. Return (β0, β1, β2) and the residual variance."""
    design = history.days_to_tca[:, None] ** np.arange(_COEFFICIENTS)
    coefficients: Floats = np.linalg.lstsq(design, history.floored)[0].astype(np.float64)
    intercept, slope, curvature = coefficients
    if curvature > 0 or slope**2 > 4 * intercept * curvature:
        coefficients = nearest_touching_parabola(design[None], history.floored[None])[0]
    residuals = history.floored - design @ coefficients
    return coefficients, float(residuals @ residuals) / (len(history) - _COEFFICIENTS)
