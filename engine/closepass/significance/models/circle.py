"""The plane model's pivots, which come from the most likely true miss on a circle about the primary.

See Elkantassi and Davison, "Space Oddity? A Statistical Formulation of Conjunction Assessment", Appendix B.
Let x be the observed miss along the covariance's axes, whose variances are a₁ ≥ a₂. The most likely point ξ
at the distance ψ has ξᵢ = xᵢ/(1 + t·aᵢ), for a Lagrange multiplier t. The circle can hold two local optima,
and the global one is the solution with 1 + t·a₁ > 0. With S the sigma in the direction of ξ,

    r = t·ψ·S,    (r/q)² = 1 + κ·r,    κ = a₁a₂/(ψ·S³),    r* = r − log(1 + κ·r)/(2r),

where κ is the circle's curvature once the errors are standardised. In this form r* has no 0/0 at r = 0.
"""

import math
from typing import NamedTuple

import numpy as np

from closepass.numerics.arrays import Bools, Floats
from closepass.numerics.compiled import kernel
from closepass.numerics.matrices import principal_axes

# A miss on the minor axis and a circle of zero radius are singular cases. They are moved by this fraction.
_NUDGE = 1e-12
_SLOPE_STEP = 1e-4
_MAX_NEWTON_STEPS = 100


class ScaledMiss(NamedTuple):
    """An observed miss along the covariance's axes, in units of the major sigma."""

    major: float
    minor: float
    ratio: float  # a₂/a₁
    sigma_m: float  # the major sigma


class CircleFit(NamedTuple):
    """The most likely point on one circle, and its pivots. Lengths are in units of the major sigma."""

    radius: float
    best_major: float
    best_minor: float
    wald: float
    root: float
    modified_root: float
    turns_back: bool  # r* rises with the distance here


@kernel
def _major_divisor(major: float, minor: float, ratio: float) -> float:
    """Return the divisor 1 + t·a₁ that makes |ξ| = 1, given the miss in units of ψ and `ratio` = a₂/a₁.

    1/|ξ| is concave and rises with the divisor, so Newton's method converges from any lower bound.
    """
    divisor = max(major, (minor - (1.0 - ratio)) / ratio)
    for _ in range(_MAX_NEWTON_STEPS):
        minor_divisor = (1.0 - ratio) + ratio * divisor
        major_square = (major / divisor) ** 2
        minor_square = (minor / minor_divisor) ** 2
        square = major_square + minor_square
        slope = major_square / divisor + ratio * minor_square / minor_divisor
        step = square * (math.sqrt(square) - 1.0) / slope
        if not step > 1e-15 * divisor:
            break
        divisor += step
    return divisor


@kernel
def _roots(major: float, minor: float, ratio: float, divisor: float) -> tuple[float, float]:
    """Return r and r* on the circle that belongs to `divisor` = 1 + t·a₁. The miss is in major sigmas."""
    minor_divisor = (1.0 - ratio) + ratio * divisor
    major_square = (major / divisor) ** 2
    minor_square = (minor / minor_divisor) ** 2
    spread = major_square + ratio * minor_square  # (ψ·S)²
    root = (divisor - 1.0) * math.sqrt(spread)
    curvature = ratio * (major_square + minor_square) / (spread * math.sqrt(spread))
    bend = curvature * root
    if bend == 0.0:
        return root, root - 0.5 * curvature
    if bend > -0.5:
        return root, root - 0.5 * math.log1p(bend) / root
    # Near a focal point, 1 + κ·r loses precision. This is the same number as a sum of positive terms.
    stretch = (major_square * minor_divisor + ratio * minor_square * divisor) / spread
    return root, root - 0.5 * math.log(stretch) / root


@kernel
def scaled(x_m: float, y_m: float, var_x: float, cov_xy: float, var_y: float) -> ScaledMiss:
    """Express a miss and its covariance along the principal axes, in units of the major sigma."""
    major_m, minor_m, major_variance, minor_variance = principal_axes(x_m, y_m, var_x, cov_xy, var_y)
    sigma_m = math.sqrt(major_variance)
    ratio = min(max(minor_variance / major_variance, _NUDGE**2), 1.0)
    return ScaledMiss(major_m / sigma_m, minor_m / sigma_m, ratio, sigma_m)


@kernel
def scaled_case(miss_m: Floats, cov_m2: Floats, case: int) -> ScaledMiss:
    """Return `scaled` for one case of a batch. Each array has a row for each case, or one row for all."""
    miss, cov = min(case, len(miss_m) - 1), min(case, len(cov_m2) - 1)
    return scaled(miss_m[miss, 0], miss_m[miss, 1], cov_m2[cov, 0, 0], cov_m2[cov, 0, 1], cov_m2[cov, 1, 1])


@kernel
def solve_circle(seen: ScaledMiss, radius: float) -> CircleFit:
    """Return the most likely true miss at the distance `radius` (in major sigmas), with its pivots."""
    ratio, minor = seen.ratio, seen.minor
    radius = max(radius, _NUDGE * math.sqrt(ratio))
    major = max(seen.major, _NUDGE * radius)
    divisor = _major_divisor(major / radius, minor / radius, ratio)
    root, modified_root = _roots(major, minor, ratio, divisor)
    _, on_smaller_circle = _roots(major, minor, ratio, divisor * (1.0 + _SLOPE_STEP))
    square = major * major + minor * minor
    wald = (math.sqrt(square) - radius) / math.sqrt((major * major + ratio * minor * minor) / square)
    best_major, best_minor = major / divisor, minor / ((1.0 - ratio) + ratio * divisor)
    return CircleFit(
        radius, best_major, best_minor, wald, root, modified_root, on_smaller_circle < modified_root
    )


@kernel
def solve_circles(
    miss_m: Floats, cov_m2: Floats, distance_m: Floats
) -> tuple[Floats, Floats, Floats, Bools, Floats]:
    """Return arrays with the result of `solve_circle` for each distance.

    They are the Wald statistic, r, r*, whether r* turns back, and the most likely point (m) along the
    covariance's major and minor axes.
    """
    count = len(distance_m)
    wald, root, modified_root = np.empty(count), np.empty(count), np.empty(count)
    turns_back, best_m = np.empty(count, np.bool_), np.empty((count, 2))
    for case in range(count):
        seen = scaled_case(miss_m, cov_m2, case)
        circle = solve_circle(seen, distance_m[case] / seen.sigma_m)
        wald[case], root[case], modified_root[case] = circle.wald, circle.root, circle.modified_root
        turns_back[case] = circle.turns_back
        best_m[case, 0], best_m[case, 1] = seen.sigma_m * circle.best_major, seen.sigma_m * circle.best_minor
    return wald, root, modified_root, turns_back, best_m
