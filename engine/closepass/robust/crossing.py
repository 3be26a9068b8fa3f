"""The first change of colour along a line of error sizes, in a plane or by the headline itself.

A place on a line is x, the logarithm of the factor on the sigmas. The search is written once: it is compiled
for a `Plane`, and runs as Python for any other way of computing Pc.
"""

import math
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from numba.extending import overload, register_jitable

from closepass.numerics.arrays import Floats
from closepass.numerics.compiled import kernel
from closepass.robust.plane import Plane, Range, plane_pc

WIDEST_SIGMA_FACTOR = 20.0
_STEPS = 6
_STEP = math.log(WIDEST_SIGMA_FACTOR) / _STEPS
# Between two steps ln Pc rises above both by less than this: at a peak it falls as 2x², or 3x² if slow.
_HIDDEN_RISE = 0.3
_PEAK_TOLERANCE = 0.03
_GOLDEN = (math.sqrt(5.0) - 1.0) / 2.0
_MOST_ROOT_STEPS = 25
_PLANE_TOLERANCE = 1e-6  # of ln Pc
_TINY = 1e-300

Line = tuple[float, float]  # the power of the sigma factor in each object's variance
Model = Any  # a `Plane`, or a function from the two variance factors to Pc


class Crossing(NamedTuple):
    """Where a search along a line ended: at a change of colour if it found one, else at the line's end."""

    change: float  # 1 to a worse colour, -1 to a better one, 0 for none
    x: float
    pc: float
    clearance: float  # if none was found: how near ln Pc came to a threshold


def _pc(model: Model, primary: float, secondary: float) -> float:
    return model(primary, secondary)


@overload(_pc)
def _compiled_pc(model, primary, secondary) -> Callable[..., float]:  # type: ignore[no-untyped-def]
    return lambda model, primary, secondary: plane_pc(model, primary, secondary)


@register_jitable
def _log_pc(model: Model, line: Line, x: float) -> float:
    return math.log(_pc(model, math.exp(line[0] * x), math.exp(line[1] * x)) + _TINY)


@register_jitable
def _excess(log_pc: float, log_band: Range) -> float:
    """How far outside the colour's band Pc is; negative inside it."""
    return max(log_band[0] - log_pc, log_pc - log_band[1])


@register_jitable
def first_change(model: Model, line: Line, stated_pc: float, log_band: Range, tolerance: float) -> Crossing:
    """Step out from the stated errors, looking closer wherever Pc turns back just short of a threshold."""
    log_pc = math.log(stated_pc + _TINY)
    before, here, nearest = -math.inf, _excess(log_pc, log_band), -math.inf
    x_before, log_before = 0.0, log_pc
    for step in range(_STEPS + 1):
        x, x_next = step * _STEP, min(step + 1, _STEPS) * _STEP
        log_next = _log_pc(model, line, x_next) if step < _STEPS else log_pc
        ahead = _excess(log_next, log_band)
        if ahead > 0.0:
            return _root(model, line, log_band, (x, log_pc), (x_next, log_next), tolerance)
        if here > -_HIDDEN_RISE and here >= before and here >= ahead:
            x_turn, log_turn = _turn(model, line, log_band, x_before, x_next)
            if _excess(log_turn, log_band) > 0.0:
                return _root(model, line, log_band, (x_before, log_before), (x_turn, log_turn), tolerance)
            nearest = max(nearest, _excess(log_turn, log_band))
        nearest = max(nearest, here)
        x_before, log_before, log_pc, before, here = x, log_pc, log_next, here, ahead
    return Crossing(0.0, _STEPS * _STEP, math.exp(log_pc), -nearest)


@register_jitable
def _turn(model: Model, line: Line, log_band: Range, start: float, stop: float) -> tuple[float, float]:
    """Golden-section search for the place nearest to a threshold, or for any that is beyond it."""
    inner = start + _GOLDEN * (stop - start)
    log_pc = _log_pc(model, line, inner)
    while stop - start > _PEAK_TOLERANCE and not _excess(log_pc, log_band) > 0.0:
        x = start + stop - inner
        trial = _log_pc(model, line, x)
        if _excess(trial, log_band) > _excess(log_pc, log_band):
            x, inner, log_pc = inner, x, trial
        start, stop = (x, stop) if x < inner else (start, x)
    return inner, log_pc


@register_jitable
def _root(
    model: Model, line: Line, log_band: Range, within: Range, beyond: Range, tolerance: float
) -> Crossing:
    """False position on ln Pc between two (x, ln Pc), a stuck end shortened as by Anderson and Björck."""
    rising = beyond[1] > log_band[1]
    threshold = log_band[1] if rising else log_band[0]
    old, old_gap, x, gap = within[0], within[1] - threshold, beyond[0], beyond[1] - threshold
    for _ in range(_MOST_ROOT_STEPS):
        if abs(gap) < tolerance or not old_gap * gap <= 0.0:
            break
        trial = x - gap * (x - old) / (gap - old_gap)
        trial_gap = _log_pc(model, line, trial) - threshold
        if trial_gap * gap < 0.0:
            old, old_gap = x, gap
        else:
            shrink = 1.0 - trial_gap / gap
            old_gap *= shrink if shrink > 0.1 else 0.5
        x, gap = trial, trial_gap
    return Crossing(1.0 if rising else -1.0, x, math.exp(threshold + gap), 0.0)


@kernel
def first_changes_in_plane(plane: Plane, lines: Floats, stated_pc: float, log_band: Range) -> Floats:
    """A `Crossing` in each row, for each row of `lines`."""
    rows = np.empty((len(lines), 4))
    for index in range(len(lines)):
        line, row = (lines[index, 0], lines[index, 1]), rows[index]
        row[0], row[1], row[2], row[3] = first_change(plane, line, stated_pc, log_band, _PLANE_TOLERANCE)
    return rows
