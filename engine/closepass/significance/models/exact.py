"""The exact test in the plane: the likelihood root's own distribution, by quadrature.

Once the errors are standardised, the disc of radius ψ is an ellipse with semi-axes a ≥ b, and the root r is
the signed distance from the observed miss to it. The misses with a lower root fill a convex region, whose
edge has, for the outward normal (cos f, sin f),

    x = (a²/h + r) cos f,    y = (b²/h + r) sin f,    h² = a² cos² f + b² sin² f,

and the radius of curvature a²b²/h³ + r. Its chance is summed in strips along x. Of all true misses on the
ellipse, one at an end of the long axis most often lands outside the region, and one at an end of the short
axis most often inside (found by search, not proved; the tests repeat it). So these two give the p-values of
"the miss is wider than ψ" and "it is closer".
"""

import math

import numpy as np

from closepass.numerics.arrays import Floats
from closepass.numerics.compiled import kernel
from closepass.numerics.special import INVERSE_SQRT_TWO_PI, exp, normal_cdf, sum_in_order
from closepass.significance.models.circle import Scaled, scaled, scaled_case, solve_circle
from closepass.significance.models.model import Findings

# The nodes are even in u = log tan f, in which the round ends and the flat sides of a thin ellipse are
# equally smooth. This step gives five figures.
_STEP = 0.2
_MARGIN = 3.5  # in u, beyond the integrand's last feature. From there on it is a geometric series
_REACH_SIGMAS = 7.0  # strips farther than this from the true miss hold nothing
_MOST_NODES = 512
_LARGEST_ROOT = 39.0  # beyond this, a normal tail is below the smallest double

# A miss near zero would reject every distance as too wide. So an upper limit lies at most this many sigmas
# short of the plain root's.
LARGEST_CORRECTION = 1.0
# p can fall as ψ grows while the ellipse is shorter than this, so such distances are tried one by one.
_SHORT_ELLIPSES = (0.25, 0.5, 0.75, 1.0, 1.5, 2.0, 3.0, 4.0)
_TOLERANCE, _MOST_STEPS = 1e-6, 60
FINE_LOG_STEP = 0.05  # between the distances at which r* is searched for its lowest


@kernel
def _chance(a: float, b: float, r: float, at_long_end: bool, outside: bool, terms: Floats) -> float:
    """Of landing outside the region, or inside, from a true miss at (a, 0) or else at (0, b)."""
    if r <= -b or abs(r) > _LARGEST_ROOT:
        return 1.0 if outside == (r < 0) else 0.0
    true_x, true_y = (a, 0.0) if at_long_end else (0.0, b)
    sign = 1.0 if outside else -1.0
    # Inside by more than the radius of curvature at its end, the region ends in a corner at this tan² f.
    corner = max((r * a) ** 2 - b**4, 0.0) / (b * b * (b - r) * (b + r)) if r < 0 else 0.0
    first = -_MARGIN - math.log(max(1.0, b * b / a + abs(r)))
    last = _MARGIN + math.log(max(a / b, math.sqrt(corner)) * max(1.0, a + abs(r)))
    reach = _REACH_SIGMAS + 2 * abs(r)
    if a > 2 * reach:
        edge_x = a - reach if at_long_end else reach
        cut = 0.5 * math.log(max((a / b) ** 2 * (a - edge_x) * (a + edge_x) / edge_x**2 - corner, 1e-300))
        first, last = (first, cut) if at_long_end else (max(first, cut), last)
    count = min(max(int((last - first) / _STEP) + 2, 2), _MOST_NODES)
    step = max((last - first) / (count - 1), _STEP)
    for node in range(count):
        past_corner = exp(2 * (first + step * node))
        tan_square = corner + past_corner
        cosine = 1 / math.sqrt(1 + tan_square)
        cosine_over_h = 1 / math.sqrt(a * a + b * b * tan_square)
        x = a * a * cosine_over_h + r * cosine
        y = math.sqrt(tan_square) * (b * b * cosine_over_h + r * cosine)
        width = past_corner * ((a * b) ** 2 * cosine_over_h**3 + r * cosine**3)  # |dx/du|
        along = exp(-0.5 * (x - true_x) ** 2) + exp(-0.5 * (x + true_x) ** 2)
        terms[node] = width * along * (normal_cdf(sign * (true_y - y)) + sign * normal_cdf(-true_y - y))
    terms[0] /= -math.expm1(-2 * step)
    terms[count - 1] /= -math.expm1(-step)
    chance = INVERSE_SQRT_TWO_PI * step * sum_in_order(terms[:count])
    if outside:  # which is asked only for r > 0, where the region ends at a + r
        chance += normal_cdf(true_x - a - r) + normal_cdf(-true_x - a - r)
    return min(max(chance, 0.0), 1.0)


@kernel
def _p_value(seen: Scaled, radius: float, wider: bool, terms: Floats) -> float:
    circle = solve_circle(seen, radius)
    a, b, r = circle.radius / math.sqrt(seen.ratio), circle.radius, circle.root
    # The smaller of the two chances is summed, so that either tail keeps its relative precision.
    outside = r > (0.0 if wider else 1.0)
    chance = _chance(a, b, r, wider, outside, terms)
    return chance if outside == wider else 1.0 - chance


@kernel
def exact_p_values(miss_m: Floats, cov_m2: Floats, distance_m: Floats, wider: bool) -> Floats:
    found, terms = np.empty(len(distance_m)), np.empty(_MOST_NODES)
    for case in range(len(found)):
        seen = scaled_case(miss_m, cov_m2, case)
        found[case] = _p_value(seen, distance_m[case] / seen.sigma_m, wider, terms)
    return found


@kernel
def _radius_at_root(seen: Scaled, root: float) -> float:
    """r is convex in ψ, and falls by 1/S for a unit of it, so Newton's method climbs to it from zero."""
    radius = 0.0
    for _ in range(_MOST_STEPS):
        circle = solve_circle(seen, radius)
        if circle.root - root < _TOLERANCE:
            break
        spread = math.sqrt(circle.best_major**2 + seen.ratio * circle.best_minor**2)
        radius += (circle.root - root) * spread / circle.radius
    return radius


@kernel
def _sigmas(p: float) -> float:
    """A scale on which p is nearly straight against r."""
    return math.sqrt(-2 * math.log(max(p, 1e-300)))


@kernel
def _crossing(seen: Scaled, wider: bool, p: float, near: float, far: float, terms: Floats) -> float:
    """Where the p-value passes `p`, by the Illinois method. `near` if it has done so there already."""
    sign, goal = 1.0 if wider else -1.0, _sigmas(p)
    near_excess = sign * (_sigmas(_p_value(seen, near, wider, terms)) - goal)
    if near_excess <= 0:
        return near
    far_excess = sign * (_sigmas(_p_value(seen, far, wider, terms)) - goal)
    for _ in range(_MOST_STEPS):
        if abs(far_excess) < _TOLERANCE or near_excess * far_excess > 0:
            break
        radius = far - far_excess * (far - near) / (far_excess - near_excess)
        excess = sign * (_sigmas(_p_value(seen, radius, wider, terms)) - goal)
        near, near_excess = (far, far_excess) if excess * far_excess < 0 else (near, near_excess / 2)
        far, far_excess = radius, excess
    return far


@kernel
def _lower_limit(seen: Scaled, anchor: float, p: float, quantile: float, terms: Floats) -> float:
    """The first distance whose p-value passes `p`, which is 1 − Φ(`quantile`).

    A disc narrower than the errors is tested as a whole, so that the limit agrees with the verdict on it.
    """
    start = anchor if anchor < 1.0 else 0.0
    # For r > 0, Φ(−r) ≤ p ≤ exp(−r²/2).
    near, far = _radius_at_root(seen, _sigmas(p)), _radius_at_root(seen, quantile)
    if near <= start:
        if _p_value(seen, start, True, terms) > p:
            return 0.0
        near = start
    for length in _SHORT_ELLIPSES:
        radius = length * math.sqrt(seen.ratio)
        if near < radius < far:
            near, far = (near, radius) if _p_value(seen, radius, True, terms) > p else (radius, far)
    return _crossing(seen, True, p, near, far, terms)


@kernel
def _upper_limit(seen: Scaled, p: float, quantile: float, terms: Floats) -> float:
    near, far = _radius_at_root(seen, LARGEST_CORRECTION - quantile), _radius_at_root(seen, -quantile)
    return _crossing(seen, False, p, near, far, terms)


@kernel
def plane_test(
    gaussian: tuple[float, float, float, float, float], threshold_m: float, anchor_m: float, quantile: float
) -> Findings:
    """The test at a threshold, and the limits that each fail with a chance of 1 − Φ(`quantile`) at most.

    `gaussian` is the miss (m), then the variance of x, the covariance, and the variance of y (m²).
    """
    seen, terms = scaled(*gaussian), np.empty(_MOST_NODES)
    sigma_m = seen.sigma_m
    threshold, anchor, rate = threshold_m / sigma_m, anchor_m / sigma_m, normal_cdf(-quantile)
    circle = solve_circle(seen, threshold)
    lowest, turns_back, radius = circle.modified_root, circle.turns_back, anchor
    while radius < threshold:
        lowest = min(lowest, solve_circle(seen, radius).modified_root)
        radius *= math.exp(FINE_LOG_STEP)
    return Findings(
        _p_value(seen, threshold, True, terms),
        circle.wald,
        circle.root,
        lowest,
        turns_back or lowest < circle.modified_root,
        sigma_m * _lower_limit(seen, anchor, rate, quantile, terms),
        sigma_m * _lower_limit(seen, anchor, 0.5, 0.0, terms),
        sigma_m * _upper_limit(seen, rate, quantile, terms),
    )
