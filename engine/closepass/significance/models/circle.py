"""The most likely point of a circle about the primary, and the pivots that it gives (plane model).

Elkantassi and Davison, "Space Oddity? A Statistical Formulation of Conjunction Assessment", Appendix B.
Along the covariance's axes, with variances a₁ ≥ a₂, the best point ξ at distance ψ is ξᵢ = xᵢ/(1 + t·aᵢ).
The circle can hold two local optima; the global one is the root with 1 + t·a₁ > 0. With S the sigma along ξ,

    r = t·ψ·S,    (r/q)² = 1 + κ·r,    κ = a₁a₂/(ψ·S³),    r* = r − log(1 + κ·r)/(2r),

where κ is the circle's curvature once the errors are standardised. In this form r* has no 0/0 at r = 0.
"""

import math

from closepass.numerics.arrays import Floats
from closepass.numerics.compiled import kernel
from closepass.numerics.matrices import principal_axes

# Rows of the table that `solve_circles` fills. The best point is given as distances along the two axes.
WALD, ROOT, MODIFIED_ROOT, SLOPE_SIGN, BEST_MAJOR, BEST_MINOR = range(6)
ROW_COUNT = 6

# A miss on the minor axis, or a circle of no size, is moved off that singular case by this fraction.
_NUDGE = 1e-12
_SLOPE_STEP = 1e-4
_MAX_NEWTON_STEPS = 100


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
def solve_circles(miss_m: Floats, cov_m2: Floats, distance_m: Floats, table: Floats) -> None:
    """Fill a column of `table` for each distance. `miss_m` and `cov_m2` hold as many cases, or just one."""
    for case in range(len(distance_m)):
        miss, cov = min(case, len(miss_m) - 1), min(case, len(cov_m2) - 1)
        major_m, minor_m, major_variance, minor_variance = principal_axes(
            miss_m[miss, 0], miss_m[miss, 1], cov_m2[cov, 0, 0], cov_m2[cov, 0, 1], cov_m2[cov, 1, 1]
        )
        sigma = math.sqrt(major_variance)
        ratio = min(max(minor_variance / major_variance, _NUDGE**2), 1.0)
        radius = max(distance_m[case] / sigma, _NUDGE * math.sqrt(ratio))
        major, minor = max(major_m / sigma, _NUDGE * radius), minor_m / sigma

        divisor = _major_divisor(major / radius, minor / radius, ratio)
        root, modified_root = _roots(major, minor, ratio, divisor)
        _, on_smaller_circle = _roots(major, minor, ratio, divisor * (1.0 + _SLOPE_STEP))
        square = major * major + minor * minor
        wald_sigma = math.sqrt((major * major + ratio * minor * minor) / square)

        table[WALD, case] = (math.sqrt(square) - radius) / wald_sigma
        table[ROOT, case] = root
        table[MODIFIED_ROOT, case] = modified_root
        table[SLOPE_SIGN, case] = 1.0 if on_smaller_circle < modified_root else -1.0
        table[BEST_MAJOR, case] = sigma * major / divisor
        table[BEST_MINOR, case] = minor_m / ((1.0 - ratio) + ratio * divisor)
