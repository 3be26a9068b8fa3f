"""Measuring whether Markov chains have converged, by split R-hat and the effective sample size."""

import math

import numpy as np

from closepass.numerics.arrays import Floats

_FEWEST_DRAWS = 8


def convergence(traces: Floats) -> tuple[float, float]:
    """Return the largest split R-hat and the smallest effective sample size of any quantity.

    `traces` is shaped (chain, draw, quantity). Both results are NaN if there are too few draws.
    """
    half = traces.shape[1] // 2
    if 2 * half < _FEWEST_DRAWS:
        return math.nan, math.nan
    halves = np.concatenate([traces[:, :half], traces[:, -half:]])
    means = halves.mean(axis=1, keepdims=True)
    spectra = np.abs(np.fft.rfft(halves - means, 2 * half, axis=1)) ** 2
    autocovariances = np.fft.irfft(spectra.mean(axis=0), axis=0)[:half] / half
    within = autocovariances[0] * half / (half - 1)
    pooled = autocovariances[0] + means[:, 0].var(axis=0, ddof=1)
    correlations = 1 - (within - autocovariances) / pooled
    # Geyer's rule: add pairs of lags until the first that is negative.
    pairs = correlations[: half - half % 2].reshape(half // 2, 2, -1).sum(axis=1)
    draws_per_effective = 2 * (pairs * np.logical_and.accumulate(pairs > 0)).sum(axis=0) - 1
    r_hat = math.sqrt((pooled / within).max())
    return r_hat, len(halves) * half / max(float(draws_per_effective.max()), 1.0)
