"""An endless supply of training examples, drawn from randomly varied copies of the archive.

The variations imitate the histories that another operator would have. Pc is shifted, as by another hard-body
radius, since it is proportional to the radius squared. Time is stretched, as by another screening span.
Updates are dropped, as if fewer came each day. Low values are floored, as some providers do.
"""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial

import numpy as np
from scipy.special import expit

from closepass.common.constants import LOG10_PC_FLOOR
from closepass.numerics.arrays import Floats, Ints
from closepass.numerics.compiled import kernel
from closepass.trend.learning.archive import Archive
from closepass.trend.neural.bins import class_chances, class_tops, loss_and_gradient
from closepass.trend.neural.features import describe, with_record_end
from closepass.trend.neural.network import BATCH_SIZE, Batch

_CASES_PER_COPY = 64 * BATCH_SIZE
_SHIFTED_SHARE, _SHIFT_SIGMA_DECADES = 0.7, 0.7
_LOG_STRETCH_SIGMA = 0.1
_THINNED_SHARE, _MOST_THINNING = 0.3, 0.6
_ESA_FLOOR = -30.0
_FLOORS = (-np.inf, -np.inf, _ESA_FLOOR, LOG10_PC_FLOOR)
# Consecutive cases of one event are nearly identical. Noise on the features stops a network memorising them.
_FEATURE_NOISE_SIGMA = 0.35
# How often a case is drawn if it has had no value above the floor, one, or at least two. The last kind
# matters most, as it is the kind that a backtest scores.
_WEIGHT_BY_COUNT_ABOVE = np.array([0.1, 0.4, 1.0])
_SATELLITE_BALANCE = 0.2  # 0 weighs every update alike, 1 every satellite
_FAR_SHARE = 0.35  # the share of cases whose target is a random later update, and not just the next
# For the peak classifier, this share of the events is cut off at a random time up to this long before TCA.
_CUT_SHARE, _LATEST_CUT_DAYS = 0.25, 3.0


@dataclass(frozen=True, slots=True, eq=False)
class _Cases:
    """A set of training cases, with the varied histories that they come from.

    `days` and `values` hold all the histories, one after another. Case i has seen the updates
    `starts[i]:stops[i]`, and its event continues until the index `ends[i]`.
    """

    days: Floats
    values: Floats
    starts: Ints
    stops: Ints
    ends: Ints
    end_days: Floats

    def features(self, at_days: Floats, generator: np.random.Generator) -> Floats:
        """Return each case's features for a forecast at `at_days`, with noise added."""
        rows = describe(self.days, self.values, self.starts, self.stops, at_days)
        return rows + _FEATURE_NOISE_SIGMA * generator.standard_normal(rows.shape, dtype=np.float32)

    @property
    def floored(self) -> Floats:
        return np.maximum(self.values, LOG10_PC_FLOOR)


def forecast_batches(archive: Archive, generator: np.random.Generator) -> Iterator[Batch]:
    """Yield batches without end for training a network to forecast a later update."""
    for cases in _varied_copies(archive, generator, cut_share=0.0):
        far = generator.random(_CASES_PER_COPY) < _FAR_SHARE
        targets = np.where(far, generator.integers(cases.stops, cases.ends), cases.stops)
        features = cases.features(cases.days[targets], generator)
        last, actual = cases.floored[cases.stops - 1], cases.floored[targets]
        for rows in _batch_rows():
            yield features[rows], partial(_forecast_gradient, last=last[rows], actual=actual[rows])


def peak_batches(archive: Archive, generator: np.random.Generator) -> Iterator[Batch]:
    """Yield batches without end for training a network to say whether the peak has passed."""
    for cases in _varied_copies(archive, generator, _CUT_SHARE):
        # Half of the cases are at the time of an update, as in the dashboard. The rest are between two
        # updates.
        waited = np.maximum(generator.uniform(-1, 1, _CASES_PER_COPY), 0)
        now_days = (1 - waited) * cases.days[cases.stops - 1] + waited * cases.days[cases.stops]
        features = with_record_end(cases.features(now_days, generator), cases.end_days)
        passed = _peak_passed(cases.floored, cases.starts, cases.stops, cases.ends)[:, None]
        for rows in _batch_rows():
            yield features[rows], partial(_peak_gradient, passed=passed[rows])


@kernel
def _peak_passed(floored: Floats, starts: Ints, stops: Ints, ends: Ints) -> Floats:
    """Return 1 for each case in which no later value exceeds the highest seen so far, and 0 otherwise."""
    passed = np.empty(len(starts))
    for case in range(len(starts)):
        passed[case] = floored[stops[case] : ends[case]].max() <= floored[starts[case] : stops[case]].max()
    return passed


def _forecast_gradient(outputs: Floats, last: Floats, actual: Floats) -> Floats:
    tops = class_tops(last)
    return loss_and_gradient(class_chances(outputs, last, tops), last, tops, actual)[1]


def _peak_gradient(outputs: Floats, passed: Floats) -> Floats:
    return expit(outputs) - passed


def _batch_rows() -> Iterator[slice]:
    return (slice(first, first + BATCH_SIZE) for first in range(0, _CASES_PER_COPY, BATCH_SIZE))


def _varied_copies(archive: Archive, generator: np.random.Generator, cut_share: float) -> Iterator[_Cases]:
    """Yield sets of cases without end, each from a new random variation of every history."""
    count = len(archive)
    days = np.concatenate([record.history.days_to_tca for record in archive])
    values = np.concatenate([record.history.log10_pc for record in archive])
    events = np.repeat(np.arange(count), [len(record.history) for record in archive])
    end_days = np.array([record.end_days for record in archive])
    weights = _satellite_weights(archive)

    def sometimes(share: float, amounts: Floats) -> Floats:
        """Keep each event's amount with the probability `share`, and otherwise make it zero."""
        return amounts * (generator.random(count) < share)

    while True:
        shift = sometimes(_SHIFTED_SHARE, generator.normal(0, _SHIFT_SIGMA_DECADES, count))
        # A value that its provider floored is not a real Pc, so it is not shifted.
        shifted = np.where(np.isin(values, _FLOORS), values, np.minimum(values + shift[events], 0.0))
        varied = np.maximum(shifted, generator.choice(_FLOORS, count)[events])
        stretch = np.exp(generator.normal(0, _LOG_STRETCH_SIGMA, count))
        thinning = sometimes(_THINNED_SHARE, generator.uniform(0, _MOST_THINNING, count))
        cut = np.maximum(end_days, sometimes(cut_share, generator.uniform(0, _LATEST_CUT_DAYS, count)))
        kept = (generator.random(len(days)) >= thinning[events]) & (days >= cut[events])
        yield _draw_cases(
            (days * stretch[events])[kept], varied[kept], events[kept], cut * stretch, weights, generator
        )


def _draw_cases(
    days: Floats,
    values: Floats,
    events: Ints,
    end_days: Floats,
    weights: Floats,
    generator: np.random.Generator,
) -> _Cases:
    """Draw cases at random from the updates that are followed by another in the same event."""
    starts, ends = np.searchsorted(events, events), np.searchsorted(events, events, side="right")
    stops = np.arange(1, len(events) + 1)
    running = np.concatenate([[0], np.cumsum(values > LOG10_PC_FLOOR)])
    above = np.minimum(running[stops] - running[starts], 2)
    chances = weights[events] * _WEIGHT_BY_COUNT_ABOVE[above] * (stops < ends)
    chosen = generator.choice(len(events), _CASES_PER_COPY, p=chances / chances.sum())
    return _Cases(days, values, starts[chosen], stops[chosen], ends[chosen], end_days[events[chosen]])


def _satellite_weights(archive: Archive) -> Floats:
    """Return a weight for each record, which is lower for a satellite that has many updates."""
    sizes: Counter[str] = Counter()
    for record in archive:
        sizes[record.satellite] += 1 + len(record.history.scored_counts)
    return np.array([sizes[record.satellite] ** -_SATELLITE_BALANCE for record in archive])
