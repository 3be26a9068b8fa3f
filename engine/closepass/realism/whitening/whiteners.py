"""Fitting a model of the correlation between successive errors, and removing it (Elrod 2019, section 1.4).

Successive errors are correlated because their orbit fits share tracking.
"""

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
# The cost of parameters for which a model fails, in log-likelihood per value. It is far above that of any
# real fit, yet small enough for the line search to step back from.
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
class _CorrelationModel:
    """A whitener's name on the page, its function, and where the search for its parameters starts."""

    label: str
    whiten: Callable[[Floats, Floats, Floats, Floats], float]
    start: Callable[[float], list[float]]  # gives the first parameters, from the log of the AR(1) rate


MODELS = {
    Whitener.AR1: _CorrelationModel("AR(1)", whiten_ar1, lambda log_rate: [log_rate]),
    Whitener.PRECISION: _CorrelationModel(
        "banded precision",
        whiten_banded_precision,
        lambda log_rate: [-1.0, *[0.0] * (BANDS - 1), *[log_rate] * BANDS, 3.0],
    ),
    Whitener.CORRELATION: _CorrelationModel(
        "banded correlation", whiten_banded_correlation, lambda _: [0.0] * (3 * BANDS)
    ),
    Whitener.HODLR: _CorrelationModel(
        "HODLR Gaussian process", whiten_hodlr, lambda log_rate: [log_rate, 2 * log_rate, log_rate, -1, 0, -2]
    ),
}


@dataclass(frozen=True, slots=True, eq=False)
class Whitening:
    """What a whitening did to `count` errors: their autocorrelations before and after, shaped (axis, lag)."""

    model: Whitener
    count: int
    before: Floats
    after: Floats


def whiten(z: Floats, days: Floats, model: Whitener, progress: Progress = silent) -> tuple[Floats, Whitening]:
    """Return the errors `z` (n, 3), at ascending times `days`, after whitening, and what the whitening did.

    Only an axis that fails the test of independence is whitened, and it keeps its mean square.
    """
    times = in_typical_gaps(days)
    before = np.array([autocorrelations(series) for series in z.T])
    whitened = z.copy()
    for axis, series in enumerate(z.T):
        if independence_p_value(before[axis], len(z)) < SIGNIFICANCE:
            whitened[:, axis] = whiten_series(series, times, model, lambda: progress(0.0, "Whitening"))
    after = np.array([autocorrelations(series) for series in whitened.T])
    return whitened, Whitening(model, len(z), before, after)


def in_typical_gaps(days: Floats) -> Floats:
    """Return times in units of the median gap. Errors that share a time stamp get the smallest gap seen."""
    gaps = np.diff(days)
    positive = gaps[gaps > 0]
    gaps = np.where(gaps > 0, gaps, positive.min()) / np.median(positive)
    return np.concatenate([[0.0], np.cumsum(np.maximum(gaps, 1e-6))])


def whiten_series(
    series: Floats, times: Floats, model: Whitener, on_step: Callable[[], None] = lambda: None
) -> Floats:
    """Return L⁻¹y for the model's likeliest correlation matrix LLᵀ, with the mean square of the series y."""
    scale = math.sqrt(np.mean(series**2))
    unit, whitened = series / scale, np.empty(len(series))
    log_rate = _likeliest(MODELS[Whitener.AR1], 0.0, times, unit, on_step)[0]
    parameters = _likeliest(MODELS[model], min(log_rate, 1.0), times, unit, on_step)
    MODELS[model].whiten(parameters, times, unit, whitened)
    # Restore the mean square. A poor fit that shrank the errors would otherwise look like an oversized
    # covariance, and lower Pc.
    return whitened * scale / math.sqrt(np.mean(whitened**2))


def _likeliest(
    model: _CorrelationModel, log_rate: float, times: Floats, unit: Floats, on_step: Callable[[], None]
) -> Floats:
    """Return the model's parameters of greatest likelihood, for a series `unit` whose mean square is 1."""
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
