"""Endless training cases, drawn from varied copies of the archive.

The variations are those that another desk's histories would show: another hard-body radius (Pc goes with
its square), another screening span, fewer updates a day, and values floored before they reach us.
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
# Consecutive cases of one event are near copies, which a network would learn by heart without this.
_FEATURE_NOISE_SIGMA = 0.35
# With none, one, and two or more values above the floor so far. The last are the ones that matter.
_WEIGHT_BY_COUNT_ABOVE = np.array([0.1, 0.4, 1.0])
_SATELLITE_BALANCE = 0.2  # 0 weighs every update alike, 1 every satellite
_FAR_SHARE = 0.35  # of forecasts that look to any later update, not the next
_CUT_SHARE, _LATEST_CUT_DAYS = 0.25, 3.0


@dataclass(frozen=True, slots=True, eq=False)
class _Cases:
    """Varied histories end to end. A case has seen `starts` up to `stops` of an event that runs to `ends`."""

    days: Floats
    values: Floats
    starts: Ints
    stops: Ints
    ends: Ints
    end_days: Floats

    def features(self, at_days: Floats, generator: np.random.Generator) -> Floats:
        rows = describe(self.days, self.values, self.starts, self.stops, at_days)
        return rows + _FEATURE_NOISE_SIGMA * generator.standard_normal(rows.shape, dtype=np.float32)

    @property
    def floored(self) -> Floats:
        return np.maximum(self.values, LOG10_PC_FLOOR)


def forecast_batches(archive: Archive, generator: np.random.Generator) -> Iterator[Batch]:
    for cases in _varied_copies(archive, generator, cut_share=0.0):
        far = generator.random(_CASES_PER_COPY) < _FAR_SHARE
        targets = np.where(far, generator.integers(cases.stops, cases.ends), cases.stops)
        features = cases.features(cases.days[targets], generator)
        last, actual = cases.floored[cases.stops - 1], cases.floored[targets]
        for rows in _batch_rows():
            yield features[rows], partial(_forecast_gradient, last=last[rows], actual=actual[rows])


def peak_batches(archive: Archive, generator: np.random.Generator) -> Iterator[Batch]:
    for cases in _varied_copies(archive, generator, _CUT_SHARE):
        # Half are asked at an update, as the dashboard asks, and half while waiting for the next.
        waited = np.maximum(generator.uniform(-1, 1, _CASES_PER_COPY), 0)
        now_days = (1 - waited) * cases.days[cases.stops - 1] + waited * cases.days[cases.stops]
        features = with_record_end(cases.features(now_days, generator), cases.end_days)
        passed = _peak_passed(cases.floored, cases.starts, cases.stops, cases.ends)[:, None]
        for rows in _batch_rows():
            yield features[rows], partial(_peak_gradient, passed=passed[rows])


@kernel
def _peak_passed(floored: Floats, starts: Ints, stops: Ints, ends: Ints) -> Floats:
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
    count = len(archive)
    days = np.concatenate([record.history.days_to_tca for record in archive])
    values = np.concatenate([record.history.log10_pc for record in archive])
    events = np.repeat(np.arange(count), [len(record.history) for record in archive])
    end_days = np.array([record.end_days for record in archive])
    weights = _satellite_weights(archive)

    def sometimes(share: float, amounts: Floats) -> Floats:
        return amounts * (generator.random(count) < share)

    while True:
        shift = sometimes(_SHIFTED_SHARE, generator.normal(0, _SHIFT_SIGMA_DECADES, count))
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
    starts, ends = np.searchsorted(events, events), np.searchsorted(events, events, side="right")
    stops = np.arange(1, len(events) + 1)
    running = np.concatenate([[0], np.cumsum(values > LOG10_PC_FLOOR)])
    above = np.minimum(running[stops] - running[starts], 2)
    chances = weights[events] * _WEIGHT_BY_COUNT_ABOVE[above] * (stops < ends)
    chosen = generator.choice(len(events), _CASES_PER_COPY, p=chances / chances.sum())
    return _Cases(days, values, starts[chosen], stops[chosen], ends[chosen], end_days[events[chosen]])


def _satellite_weights(archive: Archive) -> Floats:
    sizes: Counter[str] = Counter()
    for record in archive:
        sizes[record.satellite] += 1 + len(record.history.scored_counts)
    return np.array([sizes[record.satellite] ** -_SATELLITE_BALANCE for record in archive])
