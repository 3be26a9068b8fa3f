"""The search for the first change of colour as the errors are scaled away from their stated size.

The search follows a *line*, which says whose errors are scaled and in which direction. A position on the line
is x, the logarithm of the factor by which those sigmas are multiplied or divided. `log_band` is the range of
ln Pc in which the stated colour holds.

The same code serves two sources of Pc. It is compiled for a `Plane`, and it runs as plain Python for any
function of the two variance factors, such as the full calculation.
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
# Between two steps, ln Pc rises above both of their values by less than this. The reason is that it falls
# away from a peak as 2x², or as 3x² in a slow encounter.
_HIDDEN_RISE = 0.3
_PEAK_TOLERANCE = 0.03
_GOLDEN = (math.sqrt(5.0) - 1.0) / 2.0
_MOST_ROOT_STEPS = 25
_PLANE_TOLERANCE = 1e-6  # of ln Pc
_TINY = 1e-300

Line = tuple[float, float]  # the two variance factors at x are exp(line[0] * x) and exp(line[1] * x)
PcSource = Any  # a `Plane`, or a function from the two variance factors to Pc


class Crossing(NamedTuple):
    """The point at which a search stopped: the first change of colour, or else the end of the line."""

    change: float  # 1 to a worse colour, -1 to a better one, 0 for none
    x: float
    pc: float
    log_distance: float  # if there was no change: the least distance from ln Pc to a threshold


def _pc(source: PcSource, primary: float, secondary: float) -> float:
    """Return Pc for two variance factors. In compiled code, `_compiled_pc` takes this function's place."""
    return source(primary, secondary)


@overload(_pc)
def _compiled_pc(source, primary, secondary) -> Callable[..., float]:  # type: ignore[no-untyped-def]
    return lambda source, primary, secondary: plane_pc(source, primary, secondary)


@register_jitable
def _log_pc(source: PcSource, line: Line, x: float) -> float:
    return math.log(_pc(source, math.exp(line[0] * x), math.exp(line[1] * x)) + _TINY)


@register_jitable
def _excess(log_pc: float, log_band: Range) -> float:
    """Return how far ln Pc lies outside the band of the stated colour. The result is negative inside it."""
    return max(log_band[0] - log_pc, log_pc - log_band[1])


@register_jitable
def first_change(
    source: PcSource, line: Line, stated_pc: float, log_band: Range, tolerance: float
) -> Crossing:
    """Return the first change of colour along a line, starting from the stated errors.

    The search takes equal steps. Where Pc turns back just short of a threshold, it may have crossed that
    threshold between two steps, so the turning point is searched more finely. `tolerance` is on ln Pc.
    """
    log_pc = math.log(stated_pc + _TINY)
    before, here, nearest = -math.inf, _excess(log_pc, log_band), -math.inf
    x_before, log_before = 0.0, log_pc
    for step in range(_STEPS + 1):
        x, x_next = step * _STEP, min(step + 1, _STEPS) * _STEP
        log_next = _log_pc(source, line, x_next) if step < _STEPS else log_pc
        ahead = _excess(log_next, log_band)
        if ahead > 0.0:
            return _threshold_crossing(source, line, log_band, (x, log_pc), (x_next, log_next), tolerance)
        if here > -_HIDDEN_RISE and here >= before and here >= ahead:
            x_turn, log_turn = _closest_to_threshold(source, line, log_band, x_before, x_next)
            if _excess(log_turn, log_band) > 0.0:
                return _threshold_crossing(
                    source, line, log_band, (x_before, log_before), (x_turn, log_turn), tolerance
                )
            nearest = max(nearest, _excess(log_turn, log_band))
        nearest = max(nearest, here)
        x_before, log_before, log_pc, before, here = x, log_pc, log_next, here, ahead
    return Crossing(0.0, _STEPS * _STEP, math.exp(log_pc), -nearest)


@register_jitable
def _closest_to_threshold(
    source: PcSource, line: Line, log_band: Range, start: float, stop: float
) -> tuple[float, float]:
    """Return the (x, ln Pc) nearest to a threshold, by golden section. Stop at any point beyond one."""
    inner = start + _GOLDEN * (stop - start)
    log_pc = _log_pc(source, line, inner)
    while stop - start > _PEAK_TOLERANCE and not _excess(log_pc, log_band) > 0.0:
        x = start + stop - inner
        trial = _log_pc(source, line, x)
        if _excess(trial, log_band) > _excess(log_pc, log_band):
            x, inner, log_pc = inner, x, trial
        start, stop = (x, stop) if x < inner else (start, x)
    return inner, log_pc


@register_jitable
def _threshold_crossing(
    source: PcSource, line: Line, log_band: Range, within: Range, beyond: Range, tolerance: float
) -> Crossing:
    """Find where ln Pc meets the threshold, between an (x, ln Pc) `within` the band and one `beyond` it.

    The method is false position, with Anderson and Björck's correction for an end that does not move.
    """
    rising = beyond[1] > log_band[1]
    threshold = log_band[1] if rising else log_band[0]
    old, old_gap, x, gap = within[0], within[1] - threshold, beyond[0], beyond[1] - threshold
    for _ in range(_MOST_ROOT_STEPS):
        if abs(gap) < tolerance or not old_gap * gap <= 0.0:
            break
        trial = x - gap * (x - old) / (gap - old_gap)
        trial_gap = _log_pc(source, line, trial) - threshold
        if trial_gap * gap < 0.0:
            old, old_gap = x, gap
        else:
            shrink = 1.0 - trial_gap / gap
            old_gap *= shrink if shrink > 0.1 else 0.5
        x, gap = trial, trial_gap
    return Crossing(1.0 if rising else -1.0, x, math.exp(threshold + gap), 0.0)


@kernel
def first_changes_in_plane(plane: Plane, lines: Floats, stated_pc: float, log_band: Range) -> Floats:
    """Run `first_change` for each row of `lines`. Each row of the result holds the fields of a `Crossing`."""
    rows = np.empty((len(lines), 4))
    for index in range(len(lines)):
        line, row = (lines[index, 0], lines[index, 1]), rows[index]
        row[0], row[1], row[2], row[3] = first_change(plane, line, stated_pc, log_band, _PLANE_TOLERANCE)
    return rows
