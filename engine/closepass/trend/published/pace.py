"""Functional principal components by conditional expectation, or PACE (section 3.5.2).

    y(t) = μ(t) + Σ ξk φk(t) + ε,   ξk ~ N(0, λk),   ε ~ N(0, σ²)

Here y is the floored log10 Pc, and the scores ξk belong to the event. The mean μ and the covariance surface
are estimated by local linear smoothing. The surface uses only products of two different updates of one event,
so that the noise σ² does not enter it.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.special import ndtr

from closepass.common.schema import Positive
from closepass.numerics.arrays import Floats, Ints
from closepass.trend.distribution import LOG10_PC_GRID, Distribution
from closepass.trend.history import PcHistory
from closepass.trend.learning.archive import Archive, qualifying

_GRID_POINTS = 25
_BANDWIDTH_DAYS = 0.5
_EXPLAINED_SHARE = 0.98
_LEAST_NOISE_VARIANCE = 0.01


@dataclass(frozen=True, slots=True, eq=False)
class Pace:
    """A fitted PACE model. It forecasts by estimating an event's scores from the updates seen so far."""

    days_to_tca: Floats  # an even grid; beyond its ends the curves are held constant
    mean: Floats
    loadings: Floats  # a row for each component: √λk φk on the grid
    noise_variance: Positive

    @classmethod
    def fit(cls, archive: Archive) -> "Pace":
        histories = qualifying(archive)
        days = np.concatenate([history.days_to_tca for history in histories])
        values = np.concatenate([history.floored for history in histories])
        first, last = np.quantile(days, (0.002, 0.998))
        grid = np.linspace(first, max(last, first + _BANDWIDTH_DAYS), _GRID_POINTS)
        cells = np.abs(days[:, None] - grid).argmin(axis=1)
        counts = np.bincount(cells, minlength=_GRID_POINTS)
        mean = _local_linear(grid[:, None], np.bincount(cells, values, _GRID_POINTS), counts)
        residuals = values - np.interp(days, grid, mean)
        loadings = _leading_components(_covariance_surface(histories, grid, cells, residuals))
        noise_variance = np.mean(residuals**2 - (loadings**2).sum(axis=0)[cells])
        return cls(grid, mean, loadings, max(float(noise_variance), _LEAST_NOISE_VARIANCE))

    def predict(self, history: PcHistory, at_days_to_tca: Floats) -> list[Distribution]:
        seen, ahead = self._loadings_at(history.days_to_tca), self._loadings_at(at_days_to_tca)
        residuals = history.floored - np.interp(history.days_to_tca, self.days_to_tca, self.mean)
        score_covariance = np.linalg.inv(np.eye(len(seen)) + seen @ seen.T / self.noise_variance)
        scores = score_covariance @ seen @ residuals / self.noise_variance
        means = np.interp(at_days_to_tca, self.days_to_tca, self.mean) + scores @ ahead
        sigmas = np.sqrt((ahead * (score_covariance @ ahead)).sum(axis=0) + self.noise_variance)
        cumulative = ndtr((LOG10_PC_GRID - means[:, None]) / sigmas[:, None])
        cumulative[:, -1] = 1.0
        return [Distribution(LOG10_PC_GRID, row) for row in cumulative]

    def _loadings_at(self, days_to_tca: Floats) -> Floats:
        return np.array([np.interp(days_to_tca, self.days_to_tca, row) for row in self.loadings])


def _covariance_surface(
    histories: Sequence[PcHistory], grid: Floats, cells: Ints, residuals: Floats
) -> Floats:
    """Return the smoothed covariance between each two times of the grid.

    `cells` holds the index of the grid point nearest to each update.
    """
    events = np.repeat(np.arange(len(histories)), [len(history) for history in histories])

    def sum_over_pairs(values: Floats) -> Floats:
        """For each two cells, sum the products of `values` over pairs of different updates of one event."""
        by_event = np.zeros((len(histories), _GRID_POINTS))
        np.add.at(by_event, (events, cells), values)
        return (by_event.T @ by_event - np.diag(np.bincount(cells, values**2, _GRID_POINTS))).ravel()

    points = np.stack(np.meshgrid(grid, grid), axis=-1).reshape(-1, 2)
    surface = _local_linear(points, sum_over_pairs(residuals), sum_over_pairs(np.ones(len(cells))))
    return surface.reshape(_GRID_POINTS, _GRID_POINTS)


def _local_linear(points: Floats, sums: Floats | Ints, counts: Floats | Ints) -> Floats:
    """Smooth binned data. Each result is the height of a linear fit with Gaussian weights around a point."""
    offsets = (points[None, :, :] - points[:, None, :]) / _BANDWIDTH_DAYS
    # A tiny weight on all data, and a ridge penalty on the slopes, keep the fit solvable where data is
    # absent.
    weights = np.exp(-0.5 * (offsets**2).sum(axis=2)) + 1e-9
    design = np.concatenate([np.ones((*weights.shape, 1)), offsets], axis=2)
    weighted = (design * weights[:, :, None]).transpose(0, 2, 1)
    ridge = np.diag([0.0] + [0.1] * points.shape[1])
    return np.linalg.solve(weighted * counts @ design + ridge, weighted @ sums[:, None])[:, 0, 0]


def _leading_components(covariance: Floats) -> Floats:
    """Return a row √λk φk for each of the fewest components that explain enough of the variance."""
    variances, vectors = np.linalg.eigh(covariance)
    variances, vectors = np.maximum(variances[::-1], 1e-12), vectors[:, ::-1]
    count = np.searchsorted(np.cumsum(variances), _EXPLAINED_SHARE * variances.sum()) + 1
    return (vectors * np.sqrt(variances))[:, :count].T
