"""Significance tests over several updates of one event: each update in turn, or all of them pooled."""

from collections.abc import Sequence
from contextlib import suppress
from functools import partial

import numpy as np

from closepass.common.errors import Unavailable
from closepass.messages.model import Update
from closepass.numerics.arrays import Floats
from closepass.probability import Encounter, Risk
from closepass.results.levels import DEFAULT_THRESHOLDS, Thresholds
from closepass.significance import cautions
from closepass.significance.analysis import Significance, miss_significance, run_test
from closepass.significance.models.plane import PlaneModel

# Pooled updates disagree if the chi-square test of their scatter has a p-value below this.
_DISAGREEMENT_LEVEL = 1e-3


def significance_history(
    assessed: Sequence[tuple[Update, Risk]],
    *,
    threshold_m: float | None = None,
    epsilon: float = 1e-4,
    confidence: float = 0.95,
    thresholds: Thresholds = DEFAULT_THRESHOLDS,
) -> list[tuple[Update, Significance]]:
    """Test each update that is in the same series as the last. Those that cannot be tested are left out."""
    test = partial(
        miss_significance,
        threshold_m=threshold_m,
        epsilon=epsilon,
        confidence=confidence,
        thresholds=thresholds,
    )
    history = []
    for update, risk in _latest_series(assessed):
        with suppress(Unavailable):
            history.append((update, test(update, risk)))
    return history


def pooled_significance(assessed: Sequence[tuple[Update, Risk]], latest: Significance) -> Significance:
    """Repeat the test of `latest` on all the updates of the last series, as if they were independent.

    Each update observes the same true miss, so their precision-weighted mean is a sufficient statistic, and
    the plane model applies to it. An update that brought no new tracking replaces the one before it. Raises
    `Unavailable` if fewer than two updates remain.
    """
    encounters: list[Encounter] = []
    for update, risk in _latest_series(assessed):
        with suppress(Unavailable):
            kept = encounters[:-1] if update.new_tracking is False else encounters
            encounters = [*kept, risk.plane()]
    if len(encounters) < 2:
        raise Unavailable("too_few_updates", "Pooling needs two updates with covariances and new tracking.")

    turns = _turns(np.array([encounter.axes for encounter in encounters]))
    misses_m = turns @ np.array([encounter.miss_m for encounter in encounters])[:, :, None]
    precisions = np.linalg.inv(turns @ np.array([encounter.cov_m2 for encounter in encounters]) @ turns.mT)
    cov_m2 = np.linalg.inv(precisions.sum(axis=0))
    miss_m = cov_m2 @ (precisions @ misses_m).sum(axis=0)

    from scipy.special import chdtrc

    scatter = ((misses_m - miss_m).mT @ precisions @ (misses_m - miss_m)).sum()
    disagree = chdtrc(2 * len(encounters) - 2, scatter) < _DISAGREEMENT_LEVEL
    flags = (cautions.POOLED, cautions.POOL_DISAGREES) if disagree else (cautions.POOLED,)
    return run_test(latest.question, PlaneModel(miss_m[:, 0], cov_m2), flags)


def _latest_series(assessed: Sequence[tuple[Update, Risk]]) -> list[tuple[Update, Risk]]:
    return [(update, risk) for update, risk in assessed if update.series == assessed[-1][0].series]


def _turns(axes: Floats) -> Floats:
    """Return a 2 by 2 rotation from each update's plane into the last update's.

    It is the rotation that is nearest to the projection. Unlike the projection, it preserves distances.
    """
    left, _, right = np.linalg.svd(axes[-1] @ axes.mT)
    return left @ right
