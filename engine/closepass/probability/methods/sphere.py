"""The hard body as a sphere: the rate at which the secondary enters it, and the chance of being inside.

rate = R² ∮ p(R u) E[max(0, -u·v) | position = R u] du, over unit vectors u (Hall's 3D-Nc method).
"""

import math

import numpy as np

from closepass.numerics.arrays import Floats
from closepass.numerics.compiled import kernel
from closepass.numerics.matrices import Vector, dot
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
from closepass.probability.plane import MEAN

# Six-point Gauss-Legendre on the unit interval.
_POINTS, _WEIGHTS = np.polynomial.legendre.leggauss(6)
_POINTS, _WEIGHTS = (_POINTS + 1) / 2, _WEIGHTS / 2
# Wider errors than this light the whole sphere, so the grid follows the velocity instead of them.
_WIDE_RADII = 0.4


def _principal(models: Floats, hbr_m: float) -> tuple[Floats, Floats]:
    """Position sigmas in radii, longest first, and their axes as rows."""
    gains = models[:, :3, :MEAN] / hbr_m
    variances, axes = np.linalg.eigh(gains @ gains.mT)
    floor = np.maximum(THINNEST_RADII**2, 1e-15 * variances[:, 2:])
    return np.sqrt(np.maximum(variances, floor))[:, ::-1], axes.mT[:, ::-1]


def entry_rates(models: Floats, distances: Floats, hbr_m: float) -> Floats:
    """Entries a second for each local model, given its distance from a collision in sigmas."""
    sigmas, axes = _principal(models, hbr_m)
    position, velocity = models[:, :3, : MEAN + 1] / hbr_m, models[:, 3:, : MEAN + 1] / hbr_m
    wide = sigmas[:, 2] > _WIDE_RADII
    frame = np.where(wide[:, None, None], np.eye(3), axes)
    whitening = axes / sigmas[:, :, None]
    white, velocity = whitening @ position, frame @ velocity
    slope = velocity[:, :, :MEAN] @ white[:, :, :MEAN].mT
    scatter = np.zeros((len(models), 3, 4))
    scatter[:, :, :3] = velocity[:, :, :MEAN] @ velocity[:, :, :MEAN].mT - slope @ slope.mT
    # At the point u: the position's sigmas, then the mean velocity, each as matrix @ (u, 1).
    to_sigmas = np.concatenate([whitening @ frame.mT, -white[:, :, MEAN:]], axis=2)
    to_velocity = slope @ to_sigmas
    to_velocity[:, :, 3] += velocity[:, :, MEAN]
    reach = np.where(wide, np.inf, np.hypot(distances, 5.5))[:, None] * sigmas[:, 1:]
    centre = (axes @ position[:, :, MEAN:])[:, 1:, 0]
    steepness = np.sqrt(1 / sigmas[:, 1:] ** 2 + distances[:, None] / sigmas[:, 2:])
    least = np.where(wide[:, None], steepness[:, 1:], np.maximum(steepness, 10.0))
    bounds = np.stack([centre - reach, centre + reach, least], axis=2)
    totals = np.empty(len(models))
    _fill_totals(to_sigmas, to_velocity, scatter, bounds, totals)
    return totals * INVERSE_SQRT_TWO_PI**3 / sigmas.prod(axis=1)


def probability_inside(model: Floats, hbr_m: float) -> float:
    """The chance that the objects overlap at the model's time: a sum over slices across the thinnest axis."""
    (sigmas,), (axes,) = _principal(model[None], hbr_m)
    major, middle, minor = axes @ model[:3, MEAN] / hbr_m
    last, first = np.arccos(np.clip([minor - 8 * sigmas[2], minor + 8 * sigmas[2]], -1, 1))
    if last <= first:
        return 0.0
    nodes, weights = np.polynomial.legendre.leggauss(32)
    angles = first + (last - first) * (nodes + 1) / 2
    slices = [disc_probability(major, middle, sigmas[0] ** 2, 0.0, sigmas[1] ** 2, r) for r in np.sin(angles)]
    density = INVERSE_SQRT_TWO_PI / sigmas[2] * np.exp(-0.5 * ((np.cos(angles) - minor) / sigmas[2]) ** 2)
    return float((weights * density * np.sin(angles)) @ slices * (last - first) / 2)


@inlined
def _affine(matrix: Floats, point: Vector) -> Vector:
    x, y, z = point
    return (
        matrix[0, 0] * x + matrix[0, 1] * y + matrix[0, 2] * z + matrix[0, 3],
        matrix[1, 0] * x + matrix[1, 1] * y + matrix[1, 2] * z + matrix[1, 3],
        matrix[2, 0] * x + matrix[2, 1] * y + matrix[2, 2] * z + matrix[2, 3],
    )


@inlined
def _inflow(to_sigmas: Floats, to_velocity: Floats, to_scatter: Floats, point: Vector) -> float:
    """The unnormalised density at a point of the unit sphere, times the mean inward speed there."""
    sigmas, inward = _affine(to_sigmas, point), -dot(point, _affine(to_velocity, point))
    sigma = math.sqrt(abs(dot(point, _affine(to_scatter, point)))) + 1e-30
    ratio = abs(inward) / sigma
    spread = exp(-0.5 * ratio * ratio) * (INVERSE_SQRT_TWO_PI - 0.5 * ratio * erfcx(SQRT_HALF * ratio))
    return exp(-0.5 * dot(sigmas, sigmas)) * (0.5 * (inward + abs(inward)) + sigma * spread)


@inlined
def _clipped(cosine: float) -> float:
    return min(1.0, max(-1.0, cosine))


@kernel
def _fill_totals(
    to_sigmas: Floats, to_velocity: Floats, scatter: Floats, bounds: Floats, totals: Floats
) -> None:
    """Integrate `_inflow` over rings about the z axis. `bounds` has low, high and steepness for y and z."""
    for row in range(len(totals)):
        sigmas, velocity, noise = to_sigmas[row], to_velocity[row], scatter[row]
        top = math.acos(_clipped(bounds[row, 1, 1]))
        height = math.acos(_clipped(bounds[row, 1, 0])) - top
        # An even count puts a panel's edge on the equator, where the inflow of a fast pass has its kink.
        panels = 2 * (int(height * bounds[row, 1, 2] / 7.0) + 1)
        total = 0.0
        for ring in range(6 * panels):
            radius, z = sin_cos(top + (ring // 6 + _POINTS[ring % 6]) * height / panels)
            first = math.acos(_clipped(bounds[row, 0, 1] / radius))
            arc = math.acos(_clipped(bounds[row, 0, 0] / radius)) - first
            points = 8 * (int(arc * radius * bounds[row, 0, 2] / 8.0) + 1)
            step = arc / points
            around = np.empty(2 * points)
            for point in range(np.int32(2 * points)):
                # Two arcs, mirrored in x.
                x, y = sin_cos(first + ((point >> 1) + 0.5) * step)
                x *= 1.0 - 2.0 * (point & 1)
                around[np.uint32(point)] = _inflow(sigmas, velocity, noise, (radius * x, radius * y, z))
            total += sum_in_order(around) * step * radius * _WEIGHTS[ring % 6] * height / panels
        totals[row] = total
