"""The most likely point of a circle about the primary, and the pivots that it gives (plane model).

Elkantassi and Davison, "Space Oddity? A Statistical Formulation of Conjunction Assessment", Appendix B.
Along the covariance's axes, with variances a₁ ≥ a₂, the best point ξ at distance ψ is ξᵢ = xᵢ/(1 + t·aᵢ).
The circle can hold two local optima; the global one is the root with 1 + t·a₁ > 0. With S the sigma along ξ,

    r = t·ψ·S,    (r/q)² = 1 + κ·r,    κ = a₁a₂/(ψ·S³),    r* = r − log(1 + κ·r)/(2r),

where κ is the circle's curvature once the errors are standardised. In this form r* has no 0/0 at r = 0.
"""

import math
from typing import NamedTuple

import numpy as np

from closepass.numerics.arrays import Bools, Floats
from closepass.numerics.compiled import kernel
from closepass.numerics.matrices import principal_axes

# A miss on the minor axis, or a circle of no size, is moved off that singular case by this fraction.
_NUDGE = 1e-12
_SLOPE_STEP = 1e-4
_MAX_NEWTON_STEPS = 100


class Scaled(NamedTuple):
    """An observed miss along the covariance's axes, in major sigmas."""

    major: float
    minor: float
    ratio: float  # a₂/a₁
    sigma_m: float  # the major sigma


class Circle(NamedTuple):
    """The best point at one distance. Lengths are in major sigmas."""

    radius: float
    best_major: float
    best_minor: float
    wald: float
    root: float
    modified_root: float
    turns_back: bool  # r* rises with the distance here


@kernel
def _major_divisor(major: float, minor: float, ratio: float) -> float:
    """Solve |ξ| = 1 for 1 + t·a₁, given the miss in units of ψ and `ratio` = a₂/a₁.

    1/|ξ| is concave and rising, so Newton's method climbs to the root from any lower bound.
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
    """r and r* on the circle that belongs to `divisor` = 1 + t·a₁. The miss is in major sigmas."""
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
    # Near a focal point 1 + κ·r is a small difference; this is the same number as a sum of positive terms.
    stretch = (major_square * minor_divisor + ratio * minor_square * divisor) / spread
    return root, root - 0.5 * math.log(stretch) / root


@kernel
def scaled(x_m: float, y_m: float, var_x: float, cov_xy: float, var_y: float) -> Scaled:
    major_m, minor_m, major_variance, minor_variance = principal_axes(x_m, y_m, var_x, cov_xy, var_y)
    sigma_m = math.sqrt(major_variance)
    ratio = min(max(minor_variance / major_variance, _NUDGE**2), 1.0)
    return Scaled(major_m / sigma_m, minor_m / sigma_m, ratio, sigma_m)


@kernel
def scaled_case(miss_m: Floats, cov_m2: Floats, case: int) -> Scaled:
    """`miss_m` and `cov_m2` hold a row for each case, or just one."""
    miss, cov = min(case, len(miss_m) - 1), min(case, len(cov_m2) - 1)
    return scaled(miss_m[miss, 0], miss_m[miss, 1], cov_m2[cov, 0, 0], cov_m2[cov, 0, 1], cov_m2[cov, 1, 1])


@kernel
def solve_circle(seen: Scaled, radius: float) -> Circle:
    ratio, minor = seen.ratio, seen.minor
    radius = max(radius, _NUDGE * math.sqrt(ratio))
    major = max(seen.major, _NUDGE * radius)
    divisor = _major_divisor(major / radius, minor / radius, ratio)
    root, modified_root = _roots(major, minor, ratio, divisor)
    _, on_smaller_circle = _roots(major, minor, ratio, divisor * (1.0 + _SLOPE_STEP))
    square = major * major + minor * minor
    wald = (math.sqrt(square) - radius) / math.sqrt((major * major + ratio * minor * minor) / square)
    best_major, best_minor = major / divisor, minor / ((1.0 - ratio) + ratio * divisor)
    return Circle(
        radius, best_major, best_minor, wald, root, modified_root, on_smaller_circle < modified_root
    )


@kernel
def solve_circles(
    miss_m: Floats, cov_m2: Floats, distance_m: Floats
) -> tuple[Floats, Floats, Floats, Bools, Floats]:
    """For each distance: Wald, r, r*, whether r* turns back, and the best point (m) along the two axes."""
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
