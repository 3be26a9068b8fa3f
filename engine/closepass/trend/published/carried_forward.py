"""The two simplest forecasts: last observation carried forward (section 4.1) and Look-Up (section 4.2).

Each gives a single value. Its distribution comes from the errors that it makes in repeated cross-validation.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from closepass.numerics.arrays import Floats
from closepass.trend.distribution import Distribution
from closepass.trend.history import PcHistory
from closepass.trend.learning.archive import Archive, next_updates, qualifying

_ERROR_LEVELS = np.linspace(0.0, 1.0, 201)
_TABLE_LEVELS = np.linspace(0.0, 1.0, 101)
_TABLE_STEP_DAYS = 0.5
_TABLE_DAYS = np.arange(0.0, 7.01, _TABLE_STEP_DAYS)
_WINDOW_DAYS = 2.0
_FOLDS, _REPEATS, _SEED = 5, 4, 0

# A function of the last update's time, its value, and the next update's time, which returns a point forecast.
PointRule = Callable[[Floats, Floats, Floats], Floats]


@dataclass(frozen=True, slots=True, eq=False)
class LastValue:
    """Forecasts the latest value again, with the errors that this rule made on past events."""

    error_quantiles: Floats

    @classmethod
    def fit(cls, archive: Archive) -> "LastValue":
        def rule_from(training: Sequence[PcHistory]) -> PointRule:
            return lambda days, values, at_days: values

        return cls(_cross_validated_errors(qualifying(archive), rule_from))

    @classmethod
    def baseline(cls, archive: Archive) -> "LastValue":
        """Return the backtest's baseline. Its errors are the quantiles of change, not cross-validated."""
        _, last_values, _, next_values = next_updates(qualifying(archive))
        return cls(np.quantile(next_values - last_values, _ERROR_LEVELS))

    def predict(self, history: PcHistory, at_days_to_tca: Floats) -> list[Distribution]:
        values = history.floored[-1] + self.error_quantiles
        return [Distribution.of_quantiles(_ERROR_LEVELS, values)] * len(at_days_to_tca)


@dataclass(frozen=True, slots=True, eq=False)
class LookUp:
    """Forecasts that an event keeps its percentile among the values of past events as TCA approaches."""

    table: Floats  # for each half day to TCA, the percentiles of the values within two days of it
    error_quantiles: Floats

    def __post_init__(self) -> None:
        if self.table.shape != (len(_TABLE_DAYS), len(_TABLE_LEVELS)):
            raise ValueError(f"its table must be {len(_TABLE_DAYS)} by {len(_TABLE_LEVELS)}")

    @classmethod
    def fit(cls, archive: Archive) -> "LookUp":
        def rule_from(training: Sequence[PcHistory]) -> PointRule:
            table = _percentile_table(training)
            return lambda days, values, at_days: _look_up(table, days, values, at_days)

        histories = qualifying(archive)
        return cls(_percentile_table(histories), _cross_validated_errors(histories, rule_from))

    def predict(self, history: PcHistory, at_days_to_tca: Floats) -> list[Distribution]:
        same = np.ones(len(at_days_to_tca))
        points = _look_up(self.table, history.now_days * same, history.floored[-1] * same, at_days_to_tca)
        return [Distribution.of_quantiles(_ERROR_LEVELS, point + self.error_quantiles) for point in points]


def _percentile_table(histories: Sequence[PcHistory]) -> Floats:
    """Return the table of `LookUp`, with a row for each of `_TABLE_DAYS`."""
    days = np.concatenate([history.days_to_tca for history in histories])
    values = np.concatenate([history.floored for history in histories])
    # If the archive stops short of TCA, the last windows would be empty. They use the nearest values instead.
    distances = (np.abs(days - centre) for centre in _TABLE_DAYS)
    windows = (away <= max(_WINDOW_DAYS, away.min() + _TABLE_STEP_DAYS) for away in distances)
    return np.array([np.quantile(values[window], _TABLE_LEVELS) for window in windows])


def _look_up(table: Floats, days: Floats, values: Floats, at_days: Floats) -> Floats:
    """Find each value's percentile at `days`, and return the value of that percentile at `at_days`.

    This is the paper's Algorithm 1.
    """

    def row_at(times: Floats) -> Floats:
        return np.minimum(np.rint(times / _TABLE_STEP_DAYS), len(_TABLE_DAYS) - 1).astype(int)

    ranks, points = np.empty(len(values)), np.empty(len(values))
    rows_now, rows_then = row_at(days), row_at(at_days)
    for row in np.unique(rows_now):
        ranks[rows_now == row] = np.interp(values[rows_now == row], table[row], _TABLE_LEVELS)
    for row in np.unique(rows_then):
        points[rows_then == row] = np.interp(ranks[rows_then == row], _TABLE_LEVELS, table[row])
    return points


def _cross_validated_errors(
    histories: Sequence[PcHistory], rule_from: Callable[[Sequence[PcHistory]], PointRule]
) -> Floats:
    """Return the quantiles of a rule's error for the next update, by the paper's Algorithm 2.

    `rule_from` fits the rule to training histories. The events are split into folds several times, and the
    quantiles of all the folds are averaged.
    """
    generator = np.random.default_rng(_SEED)
    steps = np.array(next_updates(histories))
    event_of_step = np.repeat(np.arange(len(histories)), [len(each.scored_counts) for each in histories])
    quantiles = []
    for _ in range(_REPEATS):
        folds = generator.permutation(len(histories)) % _FOLDS
        for fold in np.unique(folds[event_of_step]):
            rule = rule_from([history for history, own in zip(histories, folds, strict=True) if own != fold])
            days, values, next_days, next_values = steps[:, folds[event_of_step] == fold]
            quantiles.append(np.quantile(next_values - rule(days, values, next_days), _ERROR_LEVELS))
    return np.mean(quantiles, axis=0)
