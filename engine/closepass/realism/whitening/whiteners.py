"""Removing the correlation between successive errors, which share their tracking (Elrod 2019, 1.4)."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from enum import StrEnum

import numpy as np

from closepass.common.progress import Progress, silent
from closepass.numerics.arrays import Floats
from closepass.realism.whitening.autocorrelation import SIGNIFICANCE, autocorrelations, independence_p_value
from closepass.realism.whitening.banded import (
    BANDS,
    whiten_ar1,
    whiten_banded_correlation,
    whiten_banded_precision,
)
from closepass.realism.whitening.hodlr import whiten_hodlr

_PARAMETER_LIMIT = 12.0
_MOST_ITERATIONS = 60
# In log-likelihood per value: far above any real fit, yet small enough for the line search to step back from.
_FAILED_COST = 1e3


class Whitener(StrEnum):
    """The model of the correlation between errors at two times."""

    PRECISION = "banded-precision"
    AR1 = "ar1"
    CORRELATION = "banded-correlation"
    HODLR = "hodlr"

    @property
    def label(self) -> str:
        return MODELS[self].label


@dataclass(frozen=True, slots=True)
class _Model:
    label: str
    whiten: Callable[[Floats, Floats, Floats, Floats], float]
    start: Callable[[float], list[float]]  # from the logarithm of the AR(1) rate


MODELS = {
    Whitener.AR1: _Model("AR(1)", whiten_ar1, lambda log_rate: [log_rate]),
    Whitener.PRECISION: _Model(
        "banded precision",
        whiten_banded_precision,
        lambda log_rate: [-1.0, *[0.0] * (BANDS - 1), *[log_rate] * BANDS, 3.0],
    ),
    Whitener.CORRELATION: _Model(
        "banded correlation", whiten_banded_correlation, lambda _: [0.0] * (3 * BANDS)
    ),
    Whitener.HODLR: _Model(
        "HODLR Gaussian process", whiten_hodlr, lambda log_rate: [log_rate, 2 * log_rate, log_rate, -1, 0, -2]
    ),
}


@dataclass(frozen=True, slots=True, eq=False)
class Whitening:
    """Autocorrelations, one row an axis and one column a lag, before and after."""

    model: Whitener
    count: int
    before: Floats
    after: Floats


def whiten(z: Floats, days: Floats, model: Whitener, progress: Progress = silent) -> tuple[Floats, Whitening]:
    """Whiten each axis that fails the test of independence, keeping its mean square."""
    times = in_typical_gaps(days)
    before = np.array([autocorrelations(series) for series in z.T])
    whitened = z.copy()
    for axis, series in enumerate(z.T):
        if independence_p_value(before[axis], len(z)) < SIGNIFICANCE:
            whitened[:, axis] = whiten_series(series, times, model, lambda: progress(0.0, "Whitening"))
    return whitened, Whitening(
        model, len(z), before, np.array([autocorrelations(series) for series in whitened.T])
    )


def in_typical_gaps(days: Floats) -> Floats:
    """Times in units of the median gap. Errors that share a time stamp get the smallest gap seen."""
    gaps = np.diff(days)
    positive = gaps[gaps > 0]
    gaps = np.where(gaps > 0, gaps, positive.min()) / np.median(positive)
    return np.concatenate([[0.0], np.cumsum(np.maximum(gaps, 1e-6))])


def whiten_series(
    series: Floats, times: Floats, model: Whitener, on_step: Callable[[], None] = lambda: None
) -> Floats:
    """L⁻¹y for the model's likeliest correlation matrix LLᵀ, at the scale of `series`."""
    scale = math.sqrt(np.mean(series**2))
    unit, whitened = series / scale, np.empty(len(series))
    log_rate = _likeliest(MODELS[Whitener.AR1], 0.0, times, unit, on_step)[0]
    parameters = _likeliest(MODELS[model], min(log_rate, 1.0), times, unit, on_step)
    MODELS[model].whiten(parameters, times, unit, whitened)
    # A misfit that shrank the errors would pass for an oversized covariance, and lower Pc.
    return whitened * scale / math.sqrt(np.mean(whitened**2))


def _likeliest(
    model: _Model, log_rate: float, times: Floats, unit: Floats, on_step: Callable[[], None]
) -> Floats:
    from scipy.optimize import minimize

    whitened = np.empty(len(unit))

    def cost(parameters: Floats) -> float:
        on_step()
        log_determinant = model.whiten(parameters, times, unit, whitened)
        with np.errstate(all="ignore"):
            value = (log_determinant + 0.5 * float(whitened @ whitened)) / len(unit)
        return value if abs(value) < _FAILED_COST else _FAILED_COST

    start = np.clip(model.start(log_rate), -_PARAMETER_LIMIT, _PARAMETER_LIMIT)
    bounds = [(-_PARAMETER_LIMIT, _PARAMETER_LIMIT)] * len(start)
    # A step that gains under 0.01 in the whole log-likelihood ends the search.
    options = {"maxiter": _MOST_ITERATIONS, "ftol": 0.01 / len(unit), "eps": 1e-6}
    return minimize(cost, start, method="L-BFGS-B", bounds=bounds, options=options).x
