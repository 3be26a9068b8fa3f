"""The rate at which the secondary enters the hard-body sphere, and the probability that it is inside.

For a sphere of radius R, the rate is an integral over unit vectors u (Hall's 3D-Nc method):

    rate = R² ∮ p(R u) E[max(0, -u·v) | position = R u] du,

where p is the density of the relative position, and v is the relative velocity.
"""

import math

import numpy as np

from closepass.numerics.arrays import Floats
from closepass.numerics.compiled import kernel
from closepass.numerics.matrices import Vector, dot
from closepass.numerics.records import KernelRecord, KernelRecords, record_type
from closepass.numerics.special import (
    INVERSE_SQRT_TWO_PI,
    SQRT_HALF,
    erfcx,
    exp,
    inlined,
    sin_cos,
    sum_in_order,
)
from closepass.probability.methods.disc import disc_probability
from closepass.probability.methods.linearise import THINNEST_RADII

# The integrand at one time. Lengths are in radii. Each matrix acts on (u, 1), for a point u of the sphere.
_INFLOW = record_type(
    to_sigmas=(3, 4),  # the whitened distance of u from the mean position
    to_velocity=(3, 4),  # the mean velocity of the pairs that are at u
    to_scatter=(3, 4),  # the covariance of that velocity, times u
    low=2,  # the bounds of y and z, outside which the density is negligible
    high=2,
    steepness=2,  # about the inverse of the integrand's smallest length scale along y and z
)
# The six-point Gauss-Legendre rule on the unit interval. Each node is one ring of the sphere.
_RINGS = 6
_POINTS, _WEIGHTS = np.polynomial.legendre.leggauss(_RINGS)
_POINTS, _WEIGHTS = (_POINTS + 1) / 2, _WEIGHTS / 2
_SLICES, _SLICE_WEIGHTS = np.polynomial.legendre.leggauss(32)
# If the smallest sigma is above this many radii, the density covers the whole sphere. The grid is then
# aligned with the velocity, and not with the axes of the errors.
_WIDE_RADII = 0.4
# The grid extends to hypot(sigmas to the peak, `_TAIL_SIGMAS`) from the mean position. The slices of
# `probability_inside` extend to `_SLICE_SIGMAS`.
_TAIL_SIGMAS, _SLICE_SIGMAS = 5.5, 8.0
# A grid that is aligned with the errors must still resolve the kink where inflow changes to outflow.
_LEAST_STEEPNESS = 10.0
# How many length scales two panels of rings can resolve, and how many points fill a vector register.
_DETAILS_A_PANEL_PAIR, _LANES = 7.0, 8
# A variance below this fraction of the largest is lost to round-off.
_RESOLVED_SHARE = 1e-15
_NEVER_ZERO = 1e-30


def _principal(gains: Floats) -> tuple[Floats, Floats]:
    """Return the sigmas, longest first, and their axes as rows, from position gains (n, 12, 3) in radii."""
    variances, axes = np.linalg.eigh(gains.mT @ gains)
    floor = np.maximum(THINNEST_RADII**2, _RESOLVED_SHARE * variances[:, 2:])
    return np.sqrt(np.maximum(variances, floor))[:, ::-1], axes.mT[:, ::-1]


def entry_rates(models: KernelRecords, hbr_m: float, reach: float) -> Floats:
    """Return the entries per second for each model, or zero if a collision is beyond `reach` sigmas."""
    rates = np.zeros(len(models))
    (near,) = np.nonzero((models["sigmas"] < reach) & np.isfinite(models["pace_per_s"]))
    models = models.take(near)
    shifts, position = models["position_gain_m"] / hbr_m, models["position_m"][:, :, None] / hbr_m
    sigmas, axes = _principal(shifts)
    wide = sigmas[:, 2:] > _WIDE_RADII
    frame, whitening = np.where(wide[:, :, None], np.eye(3), axes), axes / sigmas[:, :, None]
    kicks = frame @ models["velocity_gain_mps"].mT / hbr_m
    # The regression of the velocity on the whitened position.
    slope = kicks @ shifts @ whitening.mT
    inflows = np.zeros(len(near), _INFLOW)
    inflows["to_sigmas"] = to_sigmas = np.concatenate([whitening @ frame.mT, -whitening @ position], axis=2)
    inflows["to_velocity"] = slope @ to_sigmas
    inflows["to_velocity"][:, :, 3:] += frame @ models["velocity_mps"][:, :, None] / hbr_m
    inflows["to_scatter"][:, :, :3] = kicks @ kicks.mT - slope @ slope.mT
    distances, centre = models["sigmas"][:, None], (axes @ position)[:, 1:, 0]
    extent = np.where(wide, np.inf, np.hypot(distances, _TAIL_SIGMAS)) * sigmas[:, 1:]
    inflows["low"], inflows["high"] = centre - extent, centre + extent
    steepness = np.sqrt(1 / sigmas[:, 1:] ** 2 + distances / sigmas[:, 2:])
    inflows["steepness"] = np.where(wide, steepness[:, 1:], np.maximum(steepness, _LEAST_STEEPNESS))
    rates[near] = _sphere_totals(inflows) * INVERSE_SQRT_TWO_PI**3 / sigmas.prod(axis=1)
    return rates


def probability_inside(models: KernelRecords, hbr_m: float) -> float:
    """Return the probability that the objects overlap at the time of the one model in `models`.

    The sphere is cut into slices across the axis of the smallest error, and each slice is a 2-D Pc.
    """
    if not np.isfinite(models["pace_per_s"]).all():
        return math.nan
    (sigmas,), (axes,) = _principal(models["position_gain_m"] / hbr_m)
    major, middle, minor = axes @ models["position_m"][0] / hbr_m
    last, first = np.arccos(np.clip(minor + _SLICE_SIGMAS * sigmas[2] * np.array([-1, 1]), -1, 1))
    if last <= first:
        return 0.0
    angles = first + (last - first) * (_SLICES + 1) / 2
    slices = [disc_probability(major, middle, sigmas[0] ** 2, 0.0, sigmas[1] ** 2, r) for r in np.sin(angles)]
    density = INVERSE_SQRT_TWO_PI / sigmas[2] * np.exp(-0.5 * ((np.cos(angles) - minor) / sigmas[2]) ** 2)
    return float((_SLICE_WEIGHTS * density * np.sin(angles)) @ slices * (last - first) / 2)


@inlined
def _affine(matrix: Floats, point: Vector) -> Vector:
    """Return the product of a 3 by 4 matrix and (x, y, z, 1)."""
    x, y, z = point
    return (
        matrix[0, 0] * x + matrix[0, 1] * y + matrix[0, 2] * z + matrix[0, 3],
        matrix[1, 0] * x + matrix[1, 1] * y + matrix[1, 2] * z + matrix[1, 3],
        matrix[2, 0] * x + matrix[2, 1] * y + matrix[2, 2] * z + matrix[2, 3],
    )


@inlined
def _inflow_at(inflow: KernelRecord, point: Vector) -> float:
    """Return the unnormalised density at a point of the unit sphere, times the mean inward speed there.

    For a speed of mean m and sigma s, E[max(0, speed)] = max(0, m) + s (φ(x) - x Φ(-x)), with x = |m| / s.
    """
    sigmas, inward = _affine(inflow.to_sigmas, point), -dot(point, _affine(inflow.to_velocity, point))
    sigma = math.sqrt(abs(dot(point, _affine(inflow.to_scatter, point)))) + _NEVER_ZERO
    ratio = abs(inward) / sigma
    spread = exp(-0.5 * ratio * ratio) * (INVERSE_SQRT_TWO_PI - 0.5 * ratio * erfcx(SQRT_HALF * ratio))
    return exp(-0.5 * dot(sigmas, sigmas)) * (0.5 * (inward + abs(inward)) + sigma * spread)


@inlined
def _clipped(cosine: float) -> float:
    return min(1.0, max(-1.0, cosine))


@kernel
def _sphere_totals(inflows: KernelRecords) -> Floats:
    """Return the integral of each inflow over the unit sphere, summed in rings about the z axis."""
    totals = np.empty(len(inflows))
    for row in range(len(inflows)):
        inflow = inflows[row]
        top = math.acos(_clipped(inflow.high[1]))
        height = math.acos(_clipped(inflow.low[1])) - top
        # An even count puts a panel's edge on the equator, where the inflow of a fast pass has its kink.
        panels = 2 * (int(height * inflow.steepness[1] / _DETAILS_A_PANEL_PAIR) + 1)
        total = 0.0
        for ring in range(_RINGS * panels):
            radius, z = sin_cos(top + (ring // _RINGS + _POINTS[ring % _RINGS]) * height / panels)
            first = math.acos(_clipped(inflow.high[0] / radius))
            arc = math.acos(_clipped(inflow.low[0] / radius)) - first
            points = _LANES * (int(arc * radius * inflow.steepness[0] / _LANES) + 1)
            step = arc / points
            around = np.empty(2 * points)
            for point in range(np.int32(2 * points)):
                # Even and odd points lie on two arcs that are mirror images in x.
                x, y = sin_cos(first + ((point >> 1) + 0.5) * step)
                x *= 1.0 - 2.0 * (point & 1)
                around[np.uint32(point)] = _inflow_at(inflow, (radius * x, radius * y, z))
            total += sum_in_order(around) * step * radius * _WEIGHTS[ring % _RINGS] * height / panels
        totals[row] = total
    return totals
