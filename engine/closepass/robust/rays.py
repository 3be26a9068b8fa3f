"""The least and the greatest Pc in a conjunction plane, over one variance factor for each object.

The two ranges of factors form a box, and scaling both factors together moves along a ray through it. On a
ray, Pc is the Gaussian measure of a convex set that is scaled by 1/sigma, so it is log-concave in 1/sigma
(Prékopa's theorem). It therefore has one peak on the ray, and is least at one of the ray's ends. Only one
dimension is left to scan: the ratio of the two factors.

The search works in natural logarithms. `ratio` is ln(primary factor / secondary factor), and selects a ray.
`scale` is ln(secondary factor), and selects a point on that ray.
"""

import math
from typing import NamedTuple

import numpy as np

from closepass.numerics.arrays import Floats
from closepass.numerics.compiled import kernel
from closepass.robust.plane import Plane, Range, plane_pc, scaled_covariance

_GOLDEN = (math.sqrt(5.0) - 1.0) / 2.0
_PEAK_TOLERANCE = 0.01  # in the log of the factor; Pc then errs by under 1e-4
_RATIO_STEP = 0.6
_HALVINGS = 5
# Between two neighbouring rays, Pc goes beyond their values by less than this factor. So a local extreme of
# the scan is refined only if it is within this factor of the best value so far.
_CANDIDATE_FACTOR = 1.3
_FLAT = 1.0001  # neighbouring values within this factor of each other are not worth refining


class ScaledPc(NamedTuple):
    """A value of Pc, with the two variance factors that give it."""

    pc: float
    primary: float
    secondary: float


@kernel
def _on_ray(plane: Plane, ratio: float, scale: float) -> ScaledPc:
    primary, secondary = math.exp(ratio + scale), math.exp(scale)
    return ScaledPc(plane_pc(plane, primary, secondary), primary, secondary)


@kernel
def _peak(plane: Plane, ratio: float, start: float, stop: float) -> ScaledPc:
    """Return the greatest Pc on one ray, between the scales `start` and `stop`.

    For a small disc, Pc is proportional to exp(-d²/2s) / s, where s is the variance factor and d the miss in
    sigmas. That peaks at s = d²/2, which is the first guess. Two short steps test the guess, and a
    golden-section search follows if it was wrong.
    """
    (x, y), (xx, xy, yy) = plane.miss_m, scaled_covariance(plane, math.exp(ratio), 1.0)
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
def _extreme_on_ray(plane: Plane, ratio: float, primary: Range, secondary: Range, sign: float) -> ScaledPc:
    """Return the greatest Pc (`sign` 1) or the least (-1) on one ray. The ranges are of the log factors."""
    start, stop = max(secondary[0], primary[0] - ratio), min(secondary[1], primary[1] - ratio)
    if sign > 0.0:
        return _peak(plane, ratio, start, stop)
    first, last = _on_ray(plane, ratio, start), _on_ray(plane, ratio, stop)
    return last if last.pc < first.pc else first


@kernel
def plane_extreme(plane: Plane, primary_range: Range, secondary_range: Range, sign: float) -> ScaledPc:
    """Return the greatest Pc in the box of variance factors if `sign` is 1, or the least if it is -1."""
    primary = math.log(primary_range[0]), math.log(primary_range[1])
    secondary = math.log(secondary_range[0]), math.log(secondary_range[1])
    # As a function of the ratio, a ray's extreme has a kink at each corner of the box. The overall extremes
    # are often there, so the scan includes the ray through each corner.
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
    pcs, best = np.empty(count), ScaledPc(-sign * math.inf, 1.0, 1.0)
    for index in range(count):
        point = _extreme_on_ray(plane, ratios[index], primary, secondary, sign)
        pcs[index] = point.pc
        best = point if sign * point.pc > sign * best.pc else best
    # Refine each promising local extreme of the scan, with steps that halve each time.
    for index in range(count):
        ratio, pc = ratios[index], pcs[index]
        beside = pcs[max(index - 1, 0)], pcs[min(index + 1, count - 1)]
        is_turn = sign * pc >= max(sign * beside[0], sign * beside[1])
        is_flat = max(pc, *beside) <= _FLAT * min(pc, *beside)
        if not is_turn or is_flat or max(pc, best.pc) > _CANDIDATE_FACTOR * min(pc, best.pc):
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
def extremes_and_corners(plane: Plane, primary_range: Range, secondary_range: Range) -> Floats:
    """Return the six points at which the plane must be checked against the full calculation.

    Each row holds the fields of a `ScaledPc`. The rows are the greatest Pc, the least Pc, and the four
    corners of the box, where the curvature of the orbit affects the errors most.
    """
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
    """Return the factor, or the exact limit if it differs from one only by the rounding of log and exp."""
    low, high = limits
    if factor < low * (1 + 1e-9):
        return low
    return high if factor > high * (1 - 1e-9) else factor
