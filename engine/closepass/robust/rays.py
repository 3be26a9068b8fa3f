"""The extremes of a plane's Pc over one variance factor for each object.

Scaling both factors together moves along a ray of the box. On a ray Pc is the Gaussian measure of a convex
set scaled by 1/sigma, which is log-concave (Prékopa's theorem). So it has one peak there, and is least at an
end. That leaves one dimension to scan: the ratio of the factors. Factors and ratios are natural logarithms.
"""

import math
from typing import NamedTuple

import numpy as np

from closepass.numerics.arrays import Floats
from closepass.numerics.compiled import kernel
from closepass.robust.plane import Plane, Range, plane_pc, spread

_GOLDEN = (math.sqrt(5.0) - 1.0) / 2.0
_PEAK_TOLERANCE = 0.01  # in the log of the factor; Pc then errs by under 1e-4
_RATIO_STEP = 0.6
_HALVINGS = 5
# Between two rays Pc passes their values by less than this factor, so lower peaks of the scan are let be.
_RIVAL = 1.3
_FLAT = 1.0001


class Point(NamedTuple):
    """A Pc, and the factors on each object's variances that give it."""

    pc: float
    primary: float
    secondary: float


@kernel
def _on_ray(plane: Plane, ratio: float, scale: float) -> Point:
    primary, secondary = math.exp(ratio + scale), math.exp(scale)
    return Point(plane_pc(plane, primary, secondary), primary, secondary)


@kernel
def _peak(plane: Plane, ratio: float, start: float, stop: float) -> Point:
    """A small disc's Pc, exp(-d²/2s) / s, peaks at s = d²/2. Any other's is found by golden section."""
    (x, y), (xx, xy, yy) = plane.miss_m, spread(plane, math.exp(ratio), 1.0)
    sigmas_squared = (x * x * yy - 2.0 * x * y * xy + y * y * xx) / (xx * yy - xy * xy)
    inner = min(max(math.log(sigmas_squared / 2.0), start), stop) if sigmas_squared > 0.0 else start
    best = _on_ray(plane, ratio, inner)
    ends, probes = (start, stop), 0
    while stop - start > 2.01 * _PEAK_TOLERANCE or (probes < 2 and stop > start):
        room = stop - inner if stop - inner > inner - start else start - inner
        stride = min(abs(room), _PEAK_TOLERANCE) if probes < 2 else (1.0 - _GOLDEN) * abs(room)
        at = inner + math.copysign(stride, room)
        trial = _on_ray(plane, ratio, at)
        # Where Pc has underflowed at both points, the peak lies at the larger variance.
        if trial.pc > best.pc or (trial.pc == best.pc == 0.0 and at > inner):
            at, inner, best = inner, at, trial
        start, stop = (at, stop) if at < inner else (start, at)
        probes += 1
    for end in ends:  # Pc may still be rising there
        if start <= end <= stop and end != inner:
            trial = _on_ray(plane, ratio, end)
            best = trial if trial.pc > best.pc else best
    return best


@kernel
def _extreme_on_ray(plane: Plane, ratio: float, primary: Range, secondary: Range, sign: float) -> Point:
    start, stop = max(secondary[0], primary[0] - ratio), min(secondary[1], primary[1] - ratio)
    if sign > 0.0:
        return _peak(plane, ratio, start, stop)
    first, last = _on_ray(plane, ratio, start), _on_ray(plane, ratio, stop)
    return last if last.pc < first.pc else first


@kernel
def plane_extreme(plane: Plane, primary_range: Range, secondary_range: Range, sign: float) -> Point:
    """The greatest Pc if `sign` is 1, and the least if it is -1."""
    primary = math.log(primary_range[0]), math.log(primary_range[1])
    secondary = math.log(secondary_range[0]), math.log(secondary_range[1])
    # The corners put kinks in the profile, and the extremes are often there.
    kinks = primary[0] - secondary[0], primary[1] - secondary[1]
    corners = primary[0] - secondary[1], min(kinks), max(kinks), primary[1] - secondary[0]
    ratios = np.full(4 + int((corners[3] - corners[0]) / _RATIO_STEP), corners[0])
    count = 1
    for side in range(3):
        width = corners[side + 1] - corners[side]
        steps = math.ceil(width / _RATIO_STEP - 1e-9)
        for step in range(1, steps + 1):
            ratios[count] = corners[side] + width * step / steps
            count += 1
    pcs, best = np.empty(count), Point(-sign * math.inf, 1.0, 1.0)
    for index in range(count):
        point = _extreme_on_ray(plane, ratios[index], primary, secondary, sign)
        pcs[index] = point.pc
        best = point if sign * point.pc > sign * best.pc else best
    for index in range(count):
        ratio, pc = ratios[index], pcs[index]
        beside = pcs[max(index - 1, 0)], pcs[min(index + 1, count - 1)]
        is_turn = sign * pc >= max(sign * beside[0], sign * beside[1])
        is_flat = max(pc, *beside) <= _FLAT * min(pc, *beside)
        if not is_turn or is_flat or max(pc, best.pc) > _RIVAL * min(pc, best.pc):
            continue
        for halving in range(1, _HALVINGS + 1):
            centre = ratio
            for way in (-1.0, 1.0):
                trial = min(max(centre + way * _RATIO_STEP / 2**halving, corners[0]), corners[3])
                point = _extreme_on_ray(plane, trial, primary, secondary, sign)
                ratio, pc = (trial, point.pc) if sign * point.pc > sign * pc else (ratio, pc)
                best = point if sign * point.pc > sign * best.pc else best
    return best


@kernel
def landmarks(plane: Plane, primary_range: Range, secondary_range: Range) -> Floats:
    """A `Point` in each row: the greatest Pc, the least, and the corners, where the errors bend most."""
    rows = np.empty((6, 3))
    for row in range(2):
        pc, primary, secondary = plane_extreme(plane, primary_range, secondary_range, 1.0 - 2.0 * row)
        rows[row, 0], rows[row, 1] = pc, _snapped(primary, primary_range)
        rows[row, 2] = _snapped(secondary, secondary_range)
    for corner in range(4):
        primary, secondary = primary_range[corner // 2], secondary_range[corner % 2]
        row = 2 + corner
        rows[row, 0], rows[row, 1], rows[row, 2] = plane_pc(plane, primary, secondary), primary, secondary
    return rows


@kernel
def _snapped(factor: float, limits: Range) -> float:
    """A factor at a limit comes back from its logarithm a few digits off."""
    low, high = limits
    return low if factor < low * (1 + 1e-9) else high if factor > high * (1 - 1e-9) else factor
