"""Standard scores for probabilistic forecasts."""

import numpy as np

from closepass.numerics.arrays import Bools, Floats, Ints

SCORED_LEVELS = np.linspace(0.025, 0.975, 20)
_RELIABILITY_EDGES = np.array([0.02, 0.1, 0.3, 0.5, 0.7, 0.9])
_RESAMPLES, _SEED = 1000, 0


def crps(quantiles: Floats, actual: Floats) -> Floats:
    """Return the continuous ranked probability score of each forecast. Lower is better.

    A forecast is a row of quantiles at `SCORED_LEVELS`, and its score is twice their mean pinball loss.
    """
    errors = actual[:, None] - quantiles
    return 2 * np.maximum(SCORED_LEVELS * errors, (SCORED_LEVELS - 1) * errors).mean(axis=1)


def brier(chances: Floats, happened: Bools) -> float:
    """Return the Brier score: the mean squared difference between the chances and the outcomes."""
    return float(np.mean((chances - happened) ** 2))


def ratio_interval(losses: Floats, baseline_losses: Floats, events: Ints) -> tuple[float, float]:
    """Return a 95% bootstrap interval for the total loss divided by the baseline's.

    Whole events are resampled, because the updates of one event are not independent.
    """
    index = np.unique(events, return_inverse=True)[1]
    own, baseline = np.bincount(index, losses), np.bincount(index, baseline_losses)
    chosen = np.random.default_rng(_SEED).integers(len(own), size=(_RESAMPLES, len(own)))
    ratios = own[chosen].sum(axis=1) / np.maximum(baseline[chosen].sum(axis=1), 1e-12)
    low, high = np.quantile(ratios, (0.025, 0.975))
    return float(low), float(high)


def roc(chances: Floats, happened: Bools) -> tuple[Floats, Floats] | None:
    """Return the false and the true alarm rates as the alarm's threshold falls.

    The result is None unless both outcomes occur.
    """
    if happened.all() or not happened.any():
        return None
    index = np.unique(-chances, return_inverse=True)[1]
    false, true = (np.cumsum(np.append(0, np.bincount(index, outcome))) for outcome in (~happened, happened))
    return false / false[-1], true / true[-1]


def roc_area(chances: Floats, happened: Bools) -> float | None:
    curve = roc(chances, happened)
    return float(np.trapezoid(curve[1], curve[0])) if curve else None


def reliability(chances: Floats, happened: Bools) -> tuple[Floats, Floats, Ints]:
    """Return a reliability curve, with one point for each band of stated chance that holds a forecast.

    The three arrays are the mean stated chance, the share that came true, and the number of forecasts.
    """
    band = np.searchsorted(_RELIABILITY_EDGES, chances)
    counts = np.bincount(band)
    used = counts > 0
    stated, observed = (np.bincount(band, values)[used] / counts[used] for values in (chances, happened))
    return stated, observed, counts[used]
