"""The time and the height of an event's peak Pc, by the vertex model (section 4.3).

The model fits a downward parabola to log10 Pc against days to TCA. `vertex_posterior` has its equations.
"""

from dataclasses import dataclass

import numpy as np

from closepass.common.constants import LOG10_PC_FLOOR
from closepass.common.errors import Unavailable
from closepass.numerics.arrays import Floats
from closepass.trend.distribution import LOW_MEDIAN_HIGH
from closepass.trend.history import PcHistory
from closepass.trend.published.vertex_posterior import PUBLISHED_PRIOR, Draws, VertexPrior, sample_posterior

MIN_EFFECTIVE_SIZE = 1000
PEAK_LEVELS = (0.025, 0.25, 0.5, 0.75, 0.975)
_MODE_BINS = 256
_LONGEST_DAYS = 365.0  # beyond this, the terms in t⁴ are so large that the prior is lost in rounding


@dataclass(frozen=True, slots=True)
class PeakEstimate:
    """The posterior mode and the 95% interval of the peak's time or of its height."""

    mode: float
    low: float
    high: float


@dataclass(frozen=True, slots=True, eq=False)
class PeakBeforeTca:
    """The time and height of the parabola's highest point between the first fitted update and TCA.

    Each field holds the posterior quantiles at `PEAK_LEVELS`.
    """

    days_to_tca: Floats
    log10_pc: Floats  # floored


@dataclass(frozen=True, slots=True, eq=False)
class VertexFit:
    """The vertex model fitted to one history.

    `p_peak_passed` is the model's own probability. It is not calibrated on past events.
    """

    history: PcHistory  # the updates that were fitted
    prior: VertexPrior
    peak_days_to_tca: PeakEstimate
    peak_log10_pc: PeakEstimate
    p_peak_passed: float
    effective_size: float

    def band(self, days_to_tca: Floats) -> Floats:
        """Return three rows: the parabola's 2.5%, 50% and 97.5% quantiles at `days_to_tca`, not floored."""
        draws = converged_draws(self.history, self.prior).thinned(2 * MIN_EFFECTIVE_SIZE)
        return np.quantile([draws.curve(days) for days in days_to_tca], LOW_MEDIAN_HIGH, axis=1)

    def peak_before_tca(self) -> PeakBeforeTca:
        """Return the parabola's highest point up to TCA. The vertex itself often lies weeks after TCA."""
        draws = converged_draws(self.history, self.prior).thinned(2 * MIN_EFFECTIVE_SIZE)
        days = np.clip(draws.peak_days_to_tca, 0.0, self.history.days_to_tca[0])
        heights = np.clip(draws.curve(days), LOG10_PC_FLOOR, 0.0)
        return PeakBeforeTca(np.quantile(days, PEAK_LEVELS), np.quantile(heights, PEAK_LEVELS))


def fit_vertex(history: PcHistory, prior: VertexPrior = PUBLISHED_PRIOR) -> VertexFit:
    """Fit the vertex model to a history, which is floored and trimmed by the paper's rules."""
    draws = converged_draws(history, prior)
    return VertexFit(
        history=history.trimmed(),
        prior=prior,
        peak_days_to_tca=_estimate(draws.peak_days_to_tca, draws.weights),
        peak_log10_pc=_estimate(draws.peak_log10_pc, draws.weights),
        p_peak_passed=chance_peak_passed(draws, history.now_days),
        effective_size=draws.effective_size,
    )


def converged_draws(history: PcHistory, prior: VertexPrior) -> Draws:
    """Return enough draws from the posterior, or raise `Unavailable` with the reason why there are none."""
    if not history.qualifies:
        raise Unavailable(
            "vertex_needs_two_above_floor", "The vertex fit needs two updates with a Pc above 1e-10."
        )
    if history.days_to_tca[0] > _LONGEST_DAYS:
        raise Unavailable("vertex_too_far", "The vertex fit does not reach a year from TCA.")
    draws = sample_posterior(history.trimmed(), prior, MIN_EFFECTIVE_SIZE)
    if not draws.effective_size >= MIN_EFFECTIVE_SIZE:
        raise Unavailable("vertex_unconverged", "The vertex fit did not converge, so it is not shown.")
    return draws


def chance_peak_passed(draws: Draws, now_days: float) -> float:
    """Return the posterior probability that the parabola's peak came before `now_days`."""
    # Time counts down to TCA, so an earlier peak has more days to go.
    return min(float(draws.weights @ (draws.peak_days_to_tca > now_days)), 1.0)


def _estimate(values: Floats, weights: Floats) -> PeakEstimate:
    """Return the mode and the 95% interval of weighted draws.

    The mode is that of a kernel density estimate, with Silverman's bandwidth computed from the quartiles.
    """
    order = np.argsort(values)
    low, _, high, lower_quartile, upper_quartile = np.interp(
        (*LOW_MEDIAN_HIGH, 0.25, 0.75), np.cumsum(weights[order]) - weights[order] / 2, values[order]
    )
    spread = upper_quartile - lower_quartile
    bandwidth = 0.9 * spread / 1.34 * (weights @ weights) ** 0.2
    # The time of the peak is a ratio with very long tails, which would make the bins too coarse.
    span = np.array([max(low, lower_quartile - 3 * spread), min(high, upper_quartile + 3 * spread)])
    mass, edges = np.histogram(
        values, _MODE_BINS, (span[0] - bandwidth, span[1] + bandwidth), weights=weights
    )
    centres = (edges[1:] + edges[:-1]) / 2
    offsets = np.arange(1 - _MODE_BINS, _MODE_BINS) * (edges[1] - edges[0])
    density = np.convolve(mass, np.exp(-0.5 * np.minimum((offsets / bandwidth) ** 2, 100)), mode="valid")
    return PeakEstimate(float(np.clip(centres[density.argmax()], low, high)), float(low), float(high))
