"""Whitening in O(N) time, by a correlation matrix whose Cholesky root L, or the inverse of L, is banded.

Each function takes a series y, writes x = L⁻¹y into `whitened`, and returns log det L. The parameters may
have any real values, and the times are in units of the median gap.
"""

import math

import numpy as np

from closepass.numerics.arrays import Floats
from closepass.numerics.compiled import kernel

BANDS = 4


@kernel
def whiten_ar1(parameters: Floats, times: Floats, series: Floats, whitened: Floats) -> float:
    """Whiten by the AR(1) model, in which the correlation is ρ^|Δt| (Elrod 2019, section 1.4.3).

    The one parameter is log(−log ρ).
    """
    rate = math.exp(parameters[0])
    log_determinant = 0.0
    whitened[0] = series[0]
    for row in range(1, len(series)):
        lost = -math.expm1(-rate * (times[row] - times[row - 1]))
        fresh = math.sqrt(lost * (2.0 - lost))
        whitened[row] = (series[row] - (1.0 - lost) * series[row - 1]) / fresh
        log_determinant += math.log(fresh)
    return log_determinant


@kernel
def whiten_banded_precision(parameters: Floats, times: Floats, series: Floats, whitened: Floats) -> float:
    """Whiten by the model in which L⁻¹ is banded (Elrod 2019, section 1.4.6).

    Each row of L⁻¹ has BANDS values g before the diagonal, and the diagonal value that keeps every variance
    at 1. With S the correlation of the previous values, that value is d = √(1 + gᵀSg), and the new value's
    correlations with them are −Sg/d.

    Band b is a_b exp(−r_b Δt_b) / √(1 − c exp(−2 r₁ Δt₁)). Elrod's a_b exp(−r_b Δt_b²) cannot grow as a gap
    closes, as it must, whereas this form includes AR(1) exactly. The parameters are each a_b, then each log
    r_b, then the logit of c.
    """
    amplitudes, rates = parameters[:BANDS], np.exp(parameters[BANDS : 2 * BANDS])
    persistence = 1.0 / (1.0 + math.exp(-parameters[2 * BANDS]))
    recent = np.eye(BANDS)
    bands, spread = np.zeros(BANDS), np.zeros(BANDS)
    log_determinant = 0.0
    whitened[0] = series[0]
    for row in range(1, len(series)):
        depth = min(row, BANDS)
        for band in range(depth):
            bands[band] = math.exp(-rates[band] * (times[row] - times[row - 1 - band]))
        closeness = 1.0 / math.sqrt(1.0 - persistence * bands[0] * bands[0])
        for band in range(depth):
            bands[band] *= amplitudes[band] * closeness
        squared, value = 1.0, 0.0
        for band in range(depth):
            spread[band] = 0.0
            for other in range(depth):
                spread[band] += recent[band, other] * bands[other]
            squared += bands[band] * spread[band]
            value += bands[band] * series[row - 1 - band]
        diagonal = math.sqrt(squared)
        whitened[row] = value + diagonal * series[row]
        log_determinant -= math.log(diagonal)
        for band in range(BANDS - 1, 0, -1):
            for other in range(BANDS - 1, 0, -1):
                recent[band, other] = recent[band - 1, other - 1]
        for band in range(1, BANDS):
            recent[0, band] = recent[band, 0] = -spread[band - 1] / diagonal
    return log_determinant


@kernel
def whiten_banded_correlation(parameters: Floats, times: Floats, series: Floats, whitened: Floats) -> float:
    """Whiten by the model in which L is banded (Elrod 2019, section 1.4.5).

    Each row of L is a unit vector with BANDS values before the diagonal. Each band in turn takes a share of
    the length that is left, and the diagonal takes the rest. The share is tanh of a quadratic in the band's
    gap, so there are three parameters for each band.

    The gap is mapped into (−1, 1) first. A quadratic in the gap itself would make the values on either side
    of a long break perfectly correlated.
    """
    log_determinant = 0.0
    for row in range(len(series)):
        left, value = 1.0, series[row]
        for band in range(min(row, BANDS)):
            gap = times[row] - times[row - 1 - band]
            length = (gap - band - 1.0) / (gap + band + 1.0)
            constant, linear, square = (
                parameters[3 * band],
                parameters[3 * band + 1],
                parameters[3 * band + 2],
            )
            share = math.tanh(constant + length * (linear + length * square))
            value -= share * math.sqrt(left) * whitened[row - 1 - band]
            left *= 1.0 - share * share
        whitened[row] = value / math.sqrt(left)
        log_determinant += 0.5 * math.log(left)
    return log_determinant
