"""The features that describe a history to the networks.

Every feature is of order one, and is limited to about the range that the public histories cover. An event
unlike any of those is therefore treated like the nearest one that was seen, and nothing is extrapolated.

The numbers in the formulas mostly centre and scale the features. A model file's weights depend on them, so
they cannot change without a new version of that file. Each `_describe_` kernel fills the start of `row`, and
all but the last return the part that is still to be filled.
"""

import math

import numpy as np

from closepass.common.constants import LOG10_PC_FLOOR
from closepass.numerics.arrays import Floats, Ints
from closepass.numerics.compiled import kernel
from closepass.trend.history import PcHistory

_RECENT_STEPS = 3
_LEVEL_FEATURES, _TIME_FEATURES, _STEP_FEATURES, _SPREAD_FEATURES, _MOVE_FEATURES = 8, 6, 4, 7, 11
FEATURE_COUNT = (
    _LEVEL_FEATURES + _TIME_FEATURES + _RECENT_STEPS * _STEP_FEATURES + _SPREAD_FEATURES + _MOVE_FEATURES
)
_LONGEST_DAYS = 8.0


def describe(days: Floats, values: Floats, starts: Ints, stops: Ints, at_days: Floats) -> Floats:
    """Return a row of features for each case.

    Case i has seen the updates `starts[i]:stops[i]`, and looks ahead to the time `at_days[i]`.
    """
    rows = np.zeros((len(starts), FEATURE_COUNT))
    _describe_all(days.copy(), values.copy(), starts, stops, at_days.copy(), rows)  # copies are contiguous
    return rows


def describe_history(history: PcHistory, at_days: Floats) -> Floats:
    """Return a row of features for each time to which this one history is to be forecast."""
    starts = np.zeros(len(at_days), dtype=np.int64)
    return describe(history.days_to_tca, history.log10_pc, starts, starts + len(history), at_days)


def with_record_end(rows: Floats, end_days: Floats) -> Floats:
    """Add the peak classifier's extra feature: the days to TCA at which the event's updates stop.

    Whether the peak has passed depends on how close to TCA the event is followed.
    """
    return np.column_stack([rows, np.minimum(end_days, _LONGEST_DAYS)])


@kernel
def _describe_all(
    days: Floats, values: Floats, starts: Ints, stops: Ints, at_days: Floats, rows: Floats
) -> None:
    for case in range(len(starts)):
        seen_days, seen = days[starts[case] : stops[case]], values[starts[case] : stops[case]]
        row = rows[case]
        row = _describe_level(seen, row)
        row = _describe_times(seen_days, at_days[case], row)
        row = _describe_recent_steps(seen_days, seen, row)
        row = _describe_spread(seen_days, seen, row)
        _describe_moves(seen_days, seen, at_days[case], row)


@kernel
def _floored(value: float) -> float:
    return max(value, LOG10_PC_FLOOR)


@kernel
def _depth(value: float) -> float:
    """Return log10 Pc with the range below the floor compressed, and not cut off.

    The depth matters because a Pc of 1e-11 rises again more often than one of 1e-30.
    """
    return _floored(value) - 1.5 * math.log1p(min(max(LOG10_PC_FLOOR - value, 0.0), 60.0))


@kernel
def _size(change: float) -> float:
    """Put a change on a log scale, which separates a repeat (0.001), a small correction (0.1) and a jump."""
    return (math.log(abs(change) + 0.002) + 2.5) / 2


@kernel
def _span(days: float) -> float:
    """Put a duration in days on a log scale."""
    return math.log(min(max(days, 0.0), _LONGEST_DAYS) + 0.05) + 0.5


@kernel
def _describe_level(values: Floats, row: Floats) -> Floats:
    """Describe the latest value, and how many updates there have been."""
    last = values[-1]
    row[0] = (min(_floored(last), -2.5) + 7) / 2
    row[1] = 1.0 if last <= LOG10_PC_FLOOR else 0.0
    row[2] = (_floored(last) - _depth(last)) / 3
    row[3] = 1.0 if last == LOG10_PC_FLOOR else 0.0  # floored by the caller, so its depth is not known
    row[4] = math.log(min(len(values), 20)) - 1.5
    row[5] = 1.0 if len(values) == 1 else 0.0
    row[6] = 1.3 * min(_floored(last) - LOG10_PC_FLOOR, 1.5) - 1
    row[7] = min(max(last + 6, 0.0), 3.5) - 1
    return row[_LEVEL_FEATURES:]


@kernel
def _describe_times(days: Floats, at_days: float, row: Floats) -> Floats:
    """Describe the times of the latest update, the forecast and the first update, and the mean interval."""
    horizon = min(max(days[-1] - at_days, 0.0), _LONGEST_DAYS)
    row[0] = (min(days[-1], _LONGEST_DAYS) - 4) / 2
    row[1] = _span(at_days) - 1.5
    row[2] = _span(horizon)
    row[3] = horizon / 2
    row[4] = (min(days[0], 7.0) - 6) / 2
    row[5] = _span((days[0] - days[-1]) / (len(days) - 1)) if len(days) > 1 else 0.0
    return row[_TIME_FEATURES:]


@kernel
def _describe_recent_steps(days: Floats, values: Floats, row: Floats) -> Floats:
    """Describe the last few changes of value. The features of a step that does not exist stay zero."""
    for back in range(min(_RECENT_STEPS, len(values) - 1)):
        later, first = len(values) - 1 - back, back * _STEP_FEATURES
        change = _depth(values[later]) - _depth(values[later - 1])
        row[first] = math.asinh(change * 10) / 2
        row[first + 1] = _size(change)
        row[first + 2] = (_depth(values[later - 1]) - _depth(values[-1])) / 3
        row[first + 3] = _span(days[later - 1] - days[later])
    return row[_RECENT_STEPS * _STEP_FEATURES :]


@kernel
def _describe_spread(days: Floats, values: Floats, row: Floats) -> Floats:
    """Describe the highest, lowest and recent mean values, and the share of updates at the floor."""
    highest, highest_days, lowest, latest_above = LOG10_PC_FLOOR, days[0], 0.0, LOG10_PC_FLOOR
    floor_share, recent_mean = 0.0, _floored(values[0])
    for index in range(len(values)):
        value = _floored(values[index])
        if value > highest:
            highest, highest_days = value, days[index]
        if value > LOG10_PC_FLOOR:
            latest_above = value
        else:
            floor_share += 1 / len(values)
        lowest = min(lowest, value)
        recent_mean += 0.3 * (value - recent_mean)
    last = _floored(values[-1])
    row[0] = (min(highest, -2.5) + 6) / 2
    row[1] = _size(highest - last)
    row[2] = _span(highest_days - days[-1]) / 2
    row[3] = (last - lowest) / 2
    row[4] = (latest_above - last) / 2
    row[5] = 2 * floor_share
    row[6] = math.asinh((recent_mean - last) * 3) / 2
    return row[_SPREAD_FEATURES:]


@kernel
def _describe_moves(days: Floats, values: Floats, at_days: float, row: Floats) -> None:
    """Describe how often and how far the value moves, which reflects how often the objects are tracked."""
    if len(values) < 2:
        return
    total_weight, size, distance, moving, drift, largest = 0.0, 0.0, 0.0, 0.0, 0.0, 0.0
    moved_days, jumped_days, last_move = days[0], days[0], 0.0
    for index in range(1, len(values)):
        change = _depth(values[index]) - _depth(values[index - 1])
        weight = 0.85 ** (len(values) - 1 - index)
        total_weight += weight
        size += weight * _size(change)
        distance += weight * abs(change)
        drift += weight * math.copysign(min(abs(change) * 1e4, 1.0), change)
        largest = max(largest, abs(change))
        if abs(change) > 0.03:
            moving += weight
            moved_days, last_move = days[index], change
        if abs(change) > 0.3:
            jumped_days = days[index]
        # Sensors see an object at about the same time each day. So note the changes that came one day and two
        # days before the time of the forecast.
        if days[index] - 0.1 <= at_days + 1 < days[index - 1] - 0.1:
            row[7] = _size(change)
        if days[index] - 0.1 <= at_days + 2 < days[index - 1] - 0.1:
            row[8] = _size(change)
    row[0] = size / total_weight
    row[1] = _size(distance / total_weight)
    row[2] = 2 * moving / total_weight - 1
    row[3] = _size(largest)
    row[4] = _span(moved_days - days[-1]) / 2
    row[5] = _span(jumped_days - days[-1]) / 2
    row[6] = math.asinh(last_move * 5) / 2
    row[9] = 2 * drift / total_weight
    row[10] = (math.log(min(abs(values[-1] - values[-2]), 20.0) + 1e-5) + 5) / 2.5
