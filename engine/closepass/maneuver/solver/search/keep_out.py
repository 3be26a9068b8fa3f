"""The effects that leave an approach above the target, as a convex region bounded by flat sides."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from closepass.maneuver.solver.approach import Approach
from closepass.numerics.arrays import Floats
from closepass.orbits.state_arrays import states_of, turned
from closepass.probability import Encounter, pc_2d

_SIDES = 64
_ANGLES = np.linspace(0, math.tau, _SIDES, endpoint=False)
# The edge is sought between these distances from a dead-centre pass, in sigmas.
_NEAREST, _FARTHEST, _BISECTIONS = 0.01, 300.0, 15
_LEAST_SLOPE = 0.02
# For differences in mean motion (rad/s) and the other elements: about a metre.
_ELEMENT_STEPS = np.array([1e-11, *[1e-7] * 5])
_PROBES_A_RAY = 9


def sigmas(pc: Floats | float) -> Floats:
    """√(-2 ln Pc), which grows about linearly as a burn does."""
    return np.sqrt(-2 * np.log(np.clip(pc, 1e-300, 1.0)))


@dataclass(frozen=True, slots=True, eq=False)
class KeepOut:
    """An effect x is safe if `normals @ x >= offsets` on any one side. Both are in `sigmas`."""

    normals: Floats  # side by element
    offsets: Floats

    def clearance(self, effects: Floats) -> Floats:
        return (effects @ self.normals.T - self.offsets).max(axis=-1)

    def corrected(self, effect: Floats, true_clearance: float) -> Self:
        """With the sides that face `effect` moved, so that it is right there."""
        beyond = self.normals @ effect - self.offsets
        facing = beyond >= np.median(beyond)
        return replace(self, offsets=self.offsets + facing * (beyond.max() - true_clearance))


def in_plane(approach: Approach, target_pc: float, error: float) -> KeepOut | None:
    """From the approach's conjunction plane. None if it has none, or no burn can lead to the target Pc.

    A shift d of the miss comes with an error along d, so Pc is a function of d alone.
    """
    if (plane := approach.risk.encounter) is None or approach.risk.conjunction is None:
        return None
    pc, miss_m, cov_m2 = approach.risk.pc or 0.0, plane.miss_m, plane.cov_m2
    factor = pc / plane.pc if min(pc, plane.pc) > 1e-3 * target_pc else 1.0
    root = np.linalg.cholesky(cov_m2 + error**2 * np.outer(miss_m, miss_m) + np.eye(2) * plane.hbr_m**2 / 4)

    def pcs(points: Floats) -> Floats:
        misses_m = points @ root.T
        spreads_m = error * (misses_m - miss_m)
        return factor * pc_2d(misses_m, cov_m2 + spreads_m[:, :, None] * spreads_m[:, None], plane.hbr_m)

    if pcs(np.zeros((1, 2)))[0] < target_pc:
        return None
    rays, low, high = (
        np.c_[np.cos(_ANGLES), np.sin(_ANGLES)],
        *np.full((2, _SIDES), [[_NEAREST], [_FARTHEST]]),
    )
    for _ in range(_BISECTIONS):
        middle = np.sqrt(low * high)
        is_safe = pcs(middle[:, None] * rays) < target_pc
        low, high = np.where(is_safe, low, middle), np.where(is_safe, middle, high)
    corners = high[:, None] * rays
    chords = np.roll(corners, -1, axis=0) - np.roll(corners, 1, axis=0)
    outward = np.c_[chords[:, 1], -chords[:, 0]] / np.hypot(*chords.T)[:, None]
    step = 0.05
    slopes = np.maximum((sigmas(pcs(corners + step * outward)) - sigmas(pcs(corners))) / step, _LEAST_SLOPE)
    per_m = slopes[:, None] * outward @ np.linalg.inv(root)
    offsets = (per_m @ (corners @ root.T - miss_m).T).max(axis=1)
    return KeepOut(per_m @ _miss_per_element(approach, plane), offsets)


def _miss_per_element(approach: Approach, plane: Encounter) -> Floats:
    """(2, 6), where the satellite is at the most probable collision."""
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


def by_probing(clearance: Callable[[Floats], float], rays: Floats, largest: float) -> KeepOut | None:
    """For an approach that no plane describes, and that is unsafe as it stands: the tangent on each ray.

    `rays` are the effects of 1 m/s, and `clearance` is an effect's `sigmas` less the target's.
    """
    at_rest, size, normals, offsets = clearance(np.zeros(6)), 1e-3, [], []
    # In units of the rays' own spread, a step in any direction is like a change of burn.
    scale = np.maximum(np.abs(rays).max(axis=0), 1e-300)
    _, spreads, directions = np.linalg.svd(rays / scale, full_matrices=False)
    basis = (spreads[:, None] * directions * scale)[spreads > 1e-3 * spreads[0]] / math.sqrt(len(rays))
    coordinates = np.linalg.pinv(basis / scale).T / scale
    for ray in rays:
        if not (edge := _edge(lambda mps, ray=ray: clearance(mps * ray), at_rest, size, largest)):  # type: ignore[misc]
            continue
        size, value = edge
        step = 0.03 * size
        normal = (
            np.array([clearance(size * ray + step * each) - value for each in basis]) / step @ coordinates
        )
        if normal @ ray * size > value:
            normals.append(normal)
            offsets.append(normal @ ray * size - value)
    return KeepOut(np.array(normals), np.array(offsets)) if normals else None


def _edge(
    clearance: Callable[[float], float], at_rest: float, guess: float, largest: float
) -> tuple[float, float] | None:
    """A size near which the clearance is zero, and the clearance there. At `largest` it may fall short."""
    (low, below), above, high, size = (0.0, at_rest), 0.0, math.inf, min(guess, largest)
    for _ in range(_PROBES_A_RAY):
        value = clearance(size)
        if abs(value) < 0.1 * min(1.0, -at_rest) or (value < 0 and size == largest):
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
