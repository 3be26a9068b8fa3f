"""Keep-out regions: the effects that leave an approach above the target Pc, bounded by flat sides."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from closepass.maneuver.solver.approach import AvoidableApproach
from closepass.numerics.arrays import Floats
from closepass.orbits.state_arrays import states_of, turned
from closepass.probability import Encounter, pc_2d

_SIDES = 64
_ANGLES = np.linspace(0, math.tau, _SIDES, endpoint=False)
# The region's edge is sought between these distances from a miss of zero, in sigmas.
_NEAREST, _FARTHEST, _BISECTIONS = 0.01, 300.0, 15
_LEAST_SLOPE = 0.02
# The steps of the finite differences in mean motion (rad/s) and the other elements. Each is about a metre.
_ELEMENT_STEPS = np.array([1e-11, *[1e-7] * 5])
_PROBES_A_RAY = 9


def sigmas(pc: Floats | float) -> Floats:
    """Return √(-2 ln Pc). Pc is compared on this scale, since it grows about linearly with a burn's size."""
    return np.sqrt(-2 * np.log(np.clip(pc, 1e-300, 1.0)))


@dataclass(frozen=True, slots=True, eq=False)
class KeepOut:
    """A convex region of effects that leave Pc above the target.

    An effect x is outside it, and so safe, if `normals @ x >= offsets` holds for at least one side.
    """

    normals: Floats  # (sides, 6): sigmas for each unit of an element
    offsets: Floats  # (sides,): sigmas

    def margin(self, effects: Floats) -> Floats:
        """Return how far each effect (..., 6) is outside the region, in sigmas. It is negative inside."""
        return (effects @ self.normals.T - self.offsets).max(axis=-1)

    def corrected(self, effect: Floats, true_margin: float) -> Self:
        """Return the region with the sides that face `effect` moved, so that it has the true margin there."""
        beyond = self.normals @ effect - self.offsets
        facing = beyond >= np.median(beyond)
        return replace(self, offsets=self.offsets + facing * (beyond.max() - true_margin))


def in_plane(approach: AvoidableApproach, target_pc: float, error: float) -> KeepOut | None:
    """Return the keep-out region that follows from the approach's conjunction plane.

    The result is None if there is no such plane, or if even a miss of zero has a Pc below the target. A shift
    d of the miss comes with an execution error along d, of the share `error`, so Pc is a function of d alone.
    """
    if (plane := approach.risk.encounter) is None or approach.risk.conjunction is None:
        return None
    pc, miss_m, cov_m2 = approach.risk.pc or 0.0, plane.miss_m, plane.cov_m2
    # The plane's Pc is scaled to agree with the headline, unless either is far below the target.
    factor = pc / plane.pc if min(pc, plane.pc) > 1e-3 * target_pc else 1.0
    # Points are misses in units of this root, in which the region is nearly round.
    root = np.linalg.cholesky(cov_m2 + error**2 * np.outer(miss_m, miss_m) + np.eye(2) * plane.hbr_m**2 / 4)

    def pcs(points: Floats) -> Floats:
        misses_m = points @ root.T
        spreads_m = error * (misses_m - miss_m)
        return factor * pc_2d(misses_m, cov_m2 + spreads_m[:, :, None] * spreads_m[:, None], plane.hbr_m)

    if pcs(np.zeros((1, 2)))[0] < target_pc:
        return None
    # Bisect along each ray for the point where Pc equals the target.
    rays = np.c_[np.cos(_ANGLES), np.sin(_ANGLES)]
    low, high = np.full(_SIDES, _NEAREST), np.full(_SIDES, _FARTHEST)
    for _ in range(_BISECTIONS):
        middle = np.sqrt(low * high)
        is_safe = pcs(middle[:, None] * rays) < target_pc
        low, high = np.where(is_safe, low, middle), np.where(is_safe, middle, high)
    # Each of those points gives a side. Its normal is scaled by the slope of `sigmas` there.
    corners = high[:, None] * rays
    chords = np.roll(corners, -1, axis=0) - np.roll(corners, 1, axis=0)
    outward = np.c_[chords[:, 1], -chords[:, 0]] / np.hypot(*chords.T)[:, None]
    step = 0.05
    slopes = np.maximum((sigmas(pcs(corners + step * outward)) - sigmas(pcs(corners))) / step, _LEAST_SLOPE)
    per_m = slopes[:, None] * outward @ np.linalg.inv(root)
    offsets = (per_m @ (corners @ root.T - miss_m).T).max(axis=1)
    return KeepOut(per_m @ _miss_per_element(approach, plane), offsets)


def _miss_per_element(approach: AvoidableApproach, plane: Encounter) -> Floats:
    """Return the derivative of the miss in the plane by our satellite's elements, shaped (2, 6).

    It is taken where the satellite is at the most probable collision.
    """
    response, gain = approach.response, (plane.primary_gain_m, plane.secondary_gain_m)[approach.role]
    elements = response.elements.copy()
    if plane.offset_s:
        errors = -gain.T @ np.linalg.lstsq(plane.cov_m2, plane.miss_m)[0]
        root = approach.risk.require_conjunction().roots[approach.role]
        elements += response.elements_per_rtn @ root @ errors
    nudged = elements + np.array([np.diag(_ELEMENT_STEPS), -np.diag(_ELEMENT_STEPS)])
    nudged[..., 5] += nudged[..., 0] * plane.offset_s
    above, below = turned(states_of(nudged), response.axes.T)[..., :3]
    return (2 * approach.role - 1) * plane.axes @ (above - below).T / (2 * _ELEMENT_STEPS)


def by_probing(margin: Callable[[Floats], float], rays: Floats, largest: float) -> KeepOut | None:
    """Return a keep-out region for an approach that is unsafe as it stands and that no plane describes.

    Each of `rays` is the effect of 1 m/s, and is followed for up to `largest` m/s to the region's edge. The
    tangent there becomes a side. `margin` gives an effect's true margin. The result is None if no side is
    found.
    """
    without_burn, size = margin(np.zeros(6)), 1e-3
    normals, offsets = [], []
    # Slopes are taken along a basis of the space that the rays span, scaled to their spread. A step along any
    # of its vectors is then like a change of the burn.
    scale = np.maximum(np.abs(rays).max(axis=0), 1e-300)
    _, spreads, directions = np.linalg.svd(rays / scale, full_matrices=False)
    basis = (spreads[:, None] * directions * scale)[spreads > 1e-3 * spreads[0]] / math.sqrt(len(rays))
    coordinates = np.linalg.pinv(basis / scale).T / scale
    for ray in rays:
        if not (edge := _edge(lambda mps, ray=ray: margin(mps * ray), without_burn, size, largest)):  # type: ignore[misc]
            continue
        size, value = edge
        step = 0.03 * size
        rises = np.array([margin(size * ray + step * each) - value for each in basis])
        normal = rises / step @ coordinates
        if normal @ ray * size > value:
            normals.append(normal)
            offsets.append(normal @ ray * size - value)
    return KeepOut(np.array(normals), np.array(offsets)) if normals else None


def _edge(
    margin: Callable[[float], float], without_burn: float, guess: float, largest: float
) -> tuple[float, float] | None:
    """Return a burn's size at which the margin is near zero, and the margin there, or else None.

    If even `largest` is not enough, that size is returned with its negative margin.
    """
    low, below = 0.0, without_burn  # the largest size that is known to be unsafe, and its margin
    high, above = math.inf, 0.0  # the smallest size that is known to be safe, and its margin
    size = min(guess, largest)
    for _ in range(_PROBES_A_RAY):
        value = margin(size)
        if abs(value) < 0.1 * min(1.0, -without_burn) or (value < 0 and size == largest):
            return size, value
        if value < 0:
            low, below = size, value
        else:
            high, above = size, value
        if high == math.inf:
            size = min(4 * size, largest)
        else:
            size = low + (high - low) * min(max(below / (below - above), 0.1), 0.9)
    return (high, above) if high < math.inf else None
