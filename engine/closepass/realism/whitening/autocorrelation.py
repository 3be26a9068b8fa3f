"""The autocorrelation of a series, and how large chance alone would make it (Elrod 2019, section 1.4.1)."""

import numpy as np

from closepass.numerics.arrays import Floats

LAGS = 15
SIGNIFICANCE = 0.05


def autocorrelations(series: Floats) -> Floats:
    """Return Pearson's correlation of `series` with itself at lags 1 to LAGS."""
    return np.array([_correlation(series[:-lag], series[lag:]) for lag in range(1, LAGS + 1)])


def null_band(count: int) -> Floats:
    """Return the size that each lag's correlation exceeds 5% of the time in `count` independent normals.

    With n pairs, Hotelling's density (1 − r²)^((n − 4)/2) makes r² a Beta(1/2, (n − 2)/2) variate.
    """
    from scipy.special import betaincinv

    pairs = count - np.arange(1, LAGS + 1)
    return np.sqrt(betaincinv(0.5, (pairs - 2) / 2, 1 - SIGNIFICANCE))


def independence_p_value(correlations: Floats, count: int) -> float:
    """Return the p-value of Ljung and Box's test of all the lags together, for a series of `count` values."""
    from scipy.special import chdtrc

    statistic = count * (count + 2) * np.sum(correlations**2 / (count - np.arange(1, LAGS + 1)))
    return float(chdtrc(LAGS, statistic))


def _correlation(earlier: Floats, later: Floats) -> float:
    earlier, later = earlier - earlier.mean(), later - later.mean()
    scale = np.sqrt((earlier @ earlier) * (later @ later))
    return float(earlier @ later / scale) if scale > 0 else 0.0
