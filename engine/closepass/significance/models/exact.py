"""The exact test in the plane, which integrates the distribution of the likelihood root r.

Once the errors are standardised, the disc of radius ψ becomes an ellipse with semi-axes a ≥ b, and r is the
signed distance from the observed miss to that ellipse. The misses that have a lower r fill a convex region.
The point of its edge with the outward normal (cos f, sin f) is

    x = (a²/h + r) cos f,    y = (b²/h + r) sin f,    h² = a² cos² f + b² sin² f,

and the radius of curvature there is a²b²/h³ + r. The region's probability is summed in strips along x.

A p-value is the worst case over all the true misses on the ellipse. A true miss at an end of the long axis is
the most likely to be observed outside the region, so it gives the p-value for the "wider" tail. One at an end
of the short axis is the most likely to be observed inside, and gives that for the "closer" tail. This was
found by a search, which the tests repeat, and has not been proved.
"""

import math

import numpy as np

from closepass.numerics.arrays import Floats
from closepass.numerics.compiled import kernel
from closepass.numerics.special import INVERSE_SQRT_TWO_PI, exp, normal_cdf, sum_in_order
from closepass.significance.models.circle import ScaledMiss, scaled, scaled_case, solve_circle
from closepass.significance.models.model import MissStatistics

# The nodes are evenly spaced in u = log tan f, in which the round ends and the flat sides of a thin ellipse
# are equally smooth. This step gives five significant figures.
_STEP = 0.2
# The nodes extend this far in u past the integrand's last feature. The rest is summed as a geometric series.
_MARGIN = 3.5
_REACH_SIGMAS = 7.0  # strips farther than this from the true miss hold nothing
_MOST_NODES = 512
_LARGEST_ROOT = 39.0  # beyond this, a normal tail is below the smallest double

# An observed miss near zero would reject every distance as too wide. So an upper limit may lie at most this
# many sigmas below the limit that the likelihood root gives.
LARGEST_CORRECTION = 1.0
# While the semi-axis a is this short, p can fall as ψ grows. So the search for a lower limit tries each of
# these lengths in turn.
_SHORT_ELLIPSES = (0.25, 0.5, 0.75, 1.0, 1.5, 2.0, 3.0, 4.0)
_TOLERANCE, _MOST_STEPS = 1e-6, 60
FINE_LOG_STEP = 0.05  # the step in log(distance) of the search for the lowest r*


@kernel
def _chance(a: float, b: float, r: float, at_long_end: bool, outside: bool, terms: Floats) -> float:
    """Return the probability that the observed miss is outside the region, or inside it if not `outside`.

    The true miss is at (a, 0) if `at_long_end`, and otherwise at (0, b). `terms` is scratch space.
    """
    if r <= -b or abs(r) > _LARGEST_ROOT:
        return 1.0 if outside == (r < 0) else 0.0
    true_x, true_y = (a, 0.0) if at_long_end else (0.0, b)
    sign = 1.0 if outside else -1.0
    # If -r exceeds the radius of curvature at the ellipse's end, the region ends in a corner at this tan² f.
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
    if outside:  # Add the strips beyond the region's ends. Here r > 0, so those are at ±(a + r).
        chance += normal_cdf(true_x - a - r) + normal_cdf(-true_x - a - r)
    return min(max(chance, 0.0), 1.0)


@kernel
def _p_value(seen: ScaledMiss, radius: float, wider: bool, terms: Floats) -> float:
    """Return the exact p-value at `radius` (in major sigmas), in the "wider" tail or the "closer" one."""
    circle = solve_circle(seen, radius)
    a, b, r = circle.radius / math.sqrt(seen.ratio), circle.radius, circle.root
    # The smaller of the two chances is summed, so that either tail keeps its relative precision.
    outside = r > (0.0 if wider else 1.0)
    chance = _chance(a, b, r, wider, outside, terms)
    return chance if outside == wider else 1.0 - chance


@kernel
def exact_p_values(miss_m: Floats, cov_m2: Floats, distance_m: Floats, wider: bool) -> Floats:
    """Return the exact p-value at each distance. The miss and the covariance may be one row for all."""
    found, terms = np.empty(len(distance_m)), np.empty(_MOST_NODES)
    for case in range(len(found)):
        seen = scaled_case(miss_m, cov_m2, case)
        found[case] = _p_value(seen, distance_m[case] / seen.sigma_m, wider, terms)
    return found


@kernel
def _radius_at_root(seen: ScaledMiss, root: float) -> float:
    """Return the distance ψ (in major sigmas) at which r falls to `root`, or 0 if r starts below it.

    r is convex in ψ with the slope -1/S, so Newton's method converges from zero.
    """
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
    """Return √(-2 ln p), a scale on which the p-value is nearly linear in r."""
    return math.sqrt(-2 * math.log(max(p, 1e-300)))


@kernel
def _crossing(seen: ScaledMiss, wider: bool, p: float, near: float, far: float, terms: Floats) -> float:
    """Return the distance between `near` and `far` at which the p-value crosses `p` (Illinois method).

    Returns `near` if the p-value has already crossed there.
    """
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
def _lower_limit(seen: ScaledMiss, anchor: float, p: float, quantile: float, terms: Floats) -> float:
    """Return the smallest distance whose p-value exceeds `p`, which must be 1 − Φ(`quantile`).

    A disc that is smaller than the major sigma is tested as a whole: the limit is 0 unless the disc's radius,
    `anchor`, is rejected. The limit then agrees with the verdict on the disc.
    """
    start = anchor if anchor < 1.0 else 0.0
    # For r > 0, Φ(−r) ≤ p ≤ exp(−r²/2), which brackets the limit.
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
def _upper_limit(seen: ScaledMiss, p: float, quantile: float, terms: Floats) -> float:
    """Return the distance beyond which the "closer" tail's p-value is below `p`, which is 1 − Φ(`quantile`).

    The result is limited as `LARGEST_CORRECTION` describes.
    """
    near, far = _radius_at_root(seen, LARGEST_CORRECTION - quantile), _radius_at_root(seen, -quantile)
    return _crossing(seen, False, p, near, far, terms)


@kernel
def plane_test(
    gaussian: tuple[float, float, float, float, float], threshold_m: float, anchor_m: float, quantile: float
) -> MissStatistics:
    """Return the statistics at a threshold, and the confidence limits for the true miss distance.

    Each limit is wrong with a probability of at most 1 − Φ(`quantile`). `gaussian` is the miss (x, y) in m,
    and then its covariance (xx, xy, yy) in m². The modified root is the lowest between `anchor_m` and the
    threshold.
    """
    seen, terms = scaled(*gaussian), np.empty(_MOST_NODES)
    sigma_m = seen.sigma_m
    threshold, anchor, rate = threshold_m / sigma_m, anchor_m / sigma_m, normal_cdf(-quantile)
    circle = solve_circle(seen, threshold)
    lowest, turns_back, radius = circle.modified_root, circle.turns_back, anchor
    while radius < threshold:
        lowest = min(lowest, solve_circle(seen, radius).modified_root)
        radius *= math.exp(FINE_LOG_STEP)
    return MissStatistics(
        _p_value(seen, threshold, True, terms),
        circle.wald,
        circle.root,
        lowest,
        turns_back or lowest < circle.modified_root,
        sigma_m * _lower_limit(seen, anchor, rate, quantile, terms),
        sigma_m * _lower_limit(seen, anchor, 0.5, 0.0, terms),
        sigma_m * _upper_limit(seen, rate, quantile, terms),
    )
