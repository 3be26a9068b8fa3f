"""The probability that a Gaussian miss falls in the hard-body disc, for one encounter.

Lengths are in hard-body radii, along the covariance's principal axes. A power series is used where the errors
are wide. Chebyshev quadrature is used where they are narrow, or where the disc is far out in a tail. Both
keep their relative accuracy down to a Pc of 1e-300.
"""

import math

import numpy as np

from closepass.numerics.compiled import kernel
from closepass.numerics.matrices import principal_axes
from closepass.numerics.special import (
    INVERSE_SQRT_TWO_PI,
    exp,
    inlined,
    multiply_add,
    normal_cdf,
    sin_cos,
    sum_in_order,
)

# A smaller sigma is widened to this many radii, as NASA's CARA tools do.
SIGMA_FLOOR_RADII = 1e-4
SERIES_TOLERANCE = 1e-12
# Beyond this many sigmas, the normal density underflows to zero.
_UNDERFLOW_SIGMAS = 38.6
# With a sigma of more radii than this, the density is constant across the disc.
_FLAT_SIGMA_RADII = 1e6

# The four rates of a series, or its four running coefficients.
SeriesValues = tuple[float, float, float, float]


@inlined
def series_rates(
    major: float, minor: float, var_major: float, var_minor: float
) -> tuple[SeriesValues, float]:
    """Return the rates (p, q, wx, wy) for `series_step`, and the square root of the leading factor."""
    p, p_major = 0.5 / var_minor, 0.5 / var_major
    exponent = p_major * major * major + p * minor * minor + p
    # Without the `abs`, LLVM calls the C library so that it can set errno, and the loop is not vectorised.
    root = exp(-0.5 * exponent) * math.sqrt(math.sqrt(abs(p * p_major)))
    return (p, p - p_major, (major * p_major) ** 2, (minor * p) ** 2), root


@inlined
def series_suits(rates: SeriesValues) -> bool:
    """Whether the series converges within about 80 terms."""
    return (rates[0] <= 16.0) & (rates[2] + rates[3] <= 400.0)


@inlined
def series_step(rates: SeriesValues, state: SeriesValues, inverse_order: float) -> SeriesValues:
    """Advance the four coefficients from order k - 1 to order k, given 1/k. At order 0, all four are 1.

    Pc = leading factor × sum of a_k / (k+1)!, where the a_k are the coefficients of a(z) = g(z) / (1 - pz),
    and g(z) = exp(wy z + wx z / (1 - qz)) / sqrt(1 - qz).

    This is Serra's series (Orekit's Laas2015) with a different recurrence. `state` holds the coefficients of
    g, g / (1 - qz), g / (1 - qz)² and a. Carrying all four makes every operation an addition of positive
    numbers, so nothing cancels.
    """
    p, q, major_pull, minor_pull = rates
    g, once, twice, a = state
    g = multiply_add(major_pull, twice, multiply_add(0.5 * q, once, minor_pull * g)) * inverse_order
    once = multiply_add(q, once, g)
    return g, once, multiply_add(q, twice, once), multiply_add(p, a, g)


@inlined
def _series_sum(rates: SeriesValues) -> float:
    state = (1.0, 1.0, 1.0, 1.0)
    total = term = inverse_order = inverse_factorial = 1.0
    order = 1.0
    while term > SERIES_TOLERANCE * total:
        state = series_step(rates, state, inverse_order)
        order += 1.0
        inverse_order = 1.0 / order
        inverse_factorial *= inverse_order
        term = state[3] * inverse_factorial
        total += term
    return total


@kernel
def _chebyshev(major: float, minor: float, sigma_major: float, sigma_minor: float) -> float:
    """Return Pc by Gauss-Chebyshev quadrature across the minor axis, of the exact probability on each chord.

    This is the integrator of Elrod, "Computational Bayesian Methods Applied to Complex Problems in Bio and
    Astro Statistics", section 1.2.2. Here the spacing of the nodes follows the width of the integrand, and
    they are placed only where it has not underflowed.
    """
    reach = _UNDERFLOW_SIGMAS * sigma_minor
    if minor - reach >= 1.0 or major - _UNDERFLOW_SIGMAS * sigma_major >= 1.0:
        return 0.0
    # If the density is flat along the chords, a difference of two tails would cancel. So a narrower density
    # is integrated, and the result is scaled by `shrink`.
    shrink = min(1.0, _FLAT_SIGMA_RADII / sigma_major)
    centre, major_scale, minor_scale = major / sigma_major, 1.0 / (shrink * sigma_major), 1.0 / sigma_minor
    first = math.acos(min(1.0, minor + reach))
    span = math.acos(max(-1.0, minor - reach)) - first
    slope = math.hypot(minor * minor_scale**2, centre * major_scale)
    sharpness = math.sqrt(minor_scale**2 + min(slope, 2.0 * _UNDERFLOW_SIGMAS * minor_scale))
    nodes = 8 * (int(span * sharpness / 6.0) + 2)
    step = span / nodes
    terms = np.empty(nodes)
    for node in range(nodes):
        half_chord, across = sin_cos(first + (node + 0.5) * step)
        sigmas, width = (across - minor) * minor_scale, half_chord * major_scale
        along = normal_cdf(width - centre) - normal_cdf(-width - centre)
        terms[node] = half_chord * along * exp(-0.5 * sigmas * sigmas)
    return sum_in_order(terms) * (step * minor_scale * INVERSE_SQRT_TWO_PI * shrink)


@kernel
def disc_probability(
    miss_x_m: float, miss_y_m: float, var_x_m2: float, cov_xy_m2: float, var_y_m2: float, hbr_m: float
) -> float:
    """Return the 2-D Pc of a miss and its covariance in the conjunction plane.

    A thin or indefinite covariance has its sigmas floored. The result is NaN if the covariance has no
    positive variance, if the radius is not positive, or if a value is not finite.
    """
    major, minor, var_major, var_minor = principal_axes(miss_x_m, miss_y_m, var_x_m2, cov_xy_m2, var_y_m2)
    if not (var_major > 0.0 and hbr_m > 0.0 and math.isfinite(major + minor + var_minor + hbr_m)):
        return math.nan
    major, minor = major / hbr_m, minor / hbr_m
    var_major = max(var_major / hbr_m**2, SIGMA_FLOOR_RADII**2)
    var_minor = max(var_minor / hbr_m**2, SIGMA_FLOOR_RADII**2)
    rates, root = series_rates(major, minor, var_major, var_minor)
    if series_suits(rates):
        return min(1.0, root * _series_sum(rates) * root)
    return min(1.0, _chebyshev(major, minor, math.sqrt(var_major), math.sqrt(var_minor)))
