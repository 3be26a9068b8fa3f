"""Simulates how the tests and the estimate of Pc behave at one event's geometry.

This repeats Elkantassi and Davison's figures 2 and 5, and their tables 3 to 6, for the given event.
"""

from dataclasses import dataclass
from typing import Any, Literal

import numpy as np
from scipy.special import ndtr

from closepass.common.errors import InputError
from closepass.common.progress import Progress, silent
from closepass.numerics.arrays import Floats
from closepass.probability import pc_2d
from closepass.results import Result, jsonable
from closepass.significance.analysis import Significance
from closepass.significance.models.model import MissModel, normal_quantile
from closepass.significance.models.plane import PlaneModel

TEST_NAMES = ("Wald", "likelihood root", "modified root", "exact test")
NOMINAL_RATES = (0.025, 0.005, 0.0005)
QQ_SCORES = np.linspace(-3.5, 3.5, 57)
VARIANCE_FACTORS = (0.01, 0.1, 0.3, 1.0, 3.0, 10.0)
PC_LEVELS = (0.05, 0.25, 0.5, 0.75, 0.95)

_DRAWS = {"plane": 400_000, "six_dimensional": 40_000}
_BATCHES = 20
_PC_DRAWS = 20_000


@dataclass(frozen=True, eq=False, repr=False)
class Calibration(Result):
    """The error rates of the tests and the scatter of Pc, over messages simulated from a known true miss.

    The arrays of rates and of pivots have a row for each of `TEST_NAMES`: the raw Wald statistic, likelihood
    root and modified root and, in the plane only, the exact test.
    """

    true_miss_m: float
    draws: int
    seed: int
    too_safe_rates: Floats  # how often the lower limit was above the true miss, for each of NOMINAL_RATES
    too_close_rates: Floats  # how often the upper limit was below the true miss, likewise
    pivot_quantiles: Floats  # a column for each of QQ_SCORES
    pc_at_truth: Floats  # for each of VARIANCE_FACTORS
    pc_quantiles: Floats  # a row for each of VARIANCE_FACTORS, and a column for each of PC_LEVELS
    pc_underestimated: float  # the share of estimates below Pc at the truth, with the stated covariance

    @property
    def summary(self) -> str:
        rates = zip(TEST_NAMES, self.too_safe_rates[:, 0], strict=False)
        found = ", ".join(f"{rate:.1%} ({name})" for name, rate in reversed(list(rates)))
        meant = f"{NOMINAL_RATES[0]:.1%} of the time"
        return f"Simulated: a lower limit that may be too safe {meant} was so {found}."

    def to_dict(self) -> dict[str, Any]:
        grids = {"nominal_rates": NOMINAL_RATES, "variance_factors": VARIANCE_FACTORS, "pc_levels": PC_LEVELS}
        return jsonable({**vars(self), **grids, "qq_scores": QQ_SCORES})


def calibrate(
    result: Significance,
    *,
    truth: Literal["threshold", "estimate"] = "threshold",
    seed: int = 0,
    progress: Progress = silent,
) -> Calibration:
    """Simulate messages from the model behind `result`, and measure how often each test is wrong.

    With `truth="threshold"`, the true miss is the most likely one at the threshold distance. With "estimate",
    it is the observed miss.
    """
    if truth not in ("threshold", "estimate"):
        raise InputError(f"The truth to simulate is 'threshold' or 'estimate', not {truth!r}.")
    true_miss_m = result.threshold_m if truth == "threshold" else result.miss_m
    model = result.model.moved_to(true_miss_m) if truth == "threshold" else result.model
    generator, draws = np.random.default_rng(seed), _DRAWS[result.method]
    batches = []
    for batch in range(_BATCHES):
        progress(batch / (_BATCHES + 1), "Simulating messages")
        batches.append(simulate_pivots(model, true_miss_m, draws // _BATCHES, generator))
    pivots = np.concatenate(batches, axis=1)

    progress(_BATCHES / (_BATCHES + 1), "Simulating Pc")
    pc_at_truth, estimates = _pc_estimates(model, result.question.hbr_m, generator)
    stated = VARIANCE_FACTORS.index(1.0)
    too_safe_rates, too_close_rates = error_rates(pivots, NOMINAL_RATES)

    return Calibration(
        true_miss_m=true_miss_m,
        draws=draws,
        seed=seed,
        too_safe_rates=too_safe_rates,
        too_close_rates=too_close_rates,
        pivot_quantiles=np.quantile(pivots, ndtr(QQ_SCORES), axis=1).T,
        pc_at_truth=pc_at_truth,
        pc_quantiles=np.quantile(estimates, PC_LEVELS, axis=1).T,
        pc_underestimated=float(np.mean(estimates[stated] < pc_at_truth[stated])),
    )


def simulate_pivots(
    truth: MissModel, true_miss_m: float, draws: int, generator: np.random.Generator
) -> Floats:
    """Return the pivots of simulated messages, with a row for each of `TEST_NAMES` that the model has.

    The exact test's row is the p-value of its smaller tail, converted to a normal score.
    """
    seen, distance_m = truth.observed(draws, generator), np.full(draws, true_miss_m)
    rows = list(seen.pivots(distance_m))
    if isinstance(seen, PlaneModel):
        wider, closer = seen.exact_pivots(distance_m), seen.exact_pivots(distance_m, "closer")
        rows.append(np.maximum(wider, 0.0) + np.minimum(closer, 0.0))
    return np.array(rows)


def error_rates(pivots: Floats, nominal_rates: tuple[float, ...]) -> tuple[Floats, Floats]:
    """Return the paper's left-tail and right-tail error rates, each shaped (pivots, nominal rates)."""
    limits = np.array([-normal_quantile("An error rate", rate) for rate in nominal_rates])[:, None]
    return (pivots[:, None] > limits).mean(axis=2), (pivots[:, None] < -limits).mean(axis=2)


def _pc_estimates(truth: MissModel, hbr_m: float, generator: np.random.Generator) -> tuple[Floats, Floats]:
    """Return Pc at the true miss, and its estimates from simulated misses, for each variance factor."""
    miss_m, cov_m2 = truth.miss_m, truth.cov_m2
    errors_m = generator.multivariate_normal(np.zeros(2), cov_m2, _PC_DRAWS, method="eigh")
    at_truth = [pc_2d(miss_m, factor * cov_m2, hbr_m) for factor in VARIANCE_FACTORS]
    estimates = [
        pc_2d(miss_m + factor**0.5 * errors_m, factor * cov_m2, hbr_m) for factor in VARIANCE_FACTORS
    ]
    return np.array(at_truth), np.array(estimates)
