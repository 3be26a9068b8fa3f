"""Choosing other directions in which to push, for cases where along the track is not the best."""

from collections.abc import Sequence

import numpy as np

from closepass.maneuver.solver.burns import LARGEST_BURN_MPS
from closepass.maneuver.solver.response import BurnResponse
from closepass.maneuver.solver.search.keep_out import KeepOut
from closepass.maneuver.solver.search.slots import Slots
from closepass.numerics.arrays import Floats

_SAMPLED_SLOTS = 32


def _hemisphere() -> Floats:
    """Return unit vectors in RTN, 15° apart in azimuth and elevation. The along-track one comes first."""
    turn, tilt = np.radians(np.meshgrid(np.arange(0, 180, 15), [0, *range(-75, 0, 15), *range(15, 90, 15)]))
    axes = np.stack([np.sin(turn) * np.cos(tilt), np.cos(turn) * np.cos(tilt), np.sin(tilt)], axis=-1)
    return np.vstack([axes.reshape(-1, 3), [0.0, 0.0, 1.0]]).round(15)


_AXES = _hemisphere()
# The indices of the plain axes: radial, cross-track, and the two diagonals in the orbit's plane.
_PLAIN = np.abs(np.array([[1, 0, 0], [0, 0, 1], [1, 1, 0], [1, -1, 0]]) @ _AXES.T).argmax(axis=1)


def other_axes(
    regions: Sequence[KeepOut], responses: Sequence[BurnResponse], slots: Slots
) -> list[tuple[Floats, float]]:
    """Return the axes that are worth trying, each with the least delta-v (m/s) that it could need.

    That delta-v is what the hardest region alone would take along the axis. The first axis is the one along
    which that region is easiest to leave at the best time. If arcs would fill most of the slots, the best
    axis at a typical time comes next. The plain axes follow in that case, and whenever other regions may be
    in the way.
    """
    best, typical = np.zeros((2, len(_AXES)))
    for region, response in zip(regions, responses, strict=True):
        (before,) = np.nonzero(slots.starts_s < response.tca_s)
        if region.offsets.min() <= 0 or not len(before):
            continue
        spread = before[:: max(1, len(before) // _SAMPLED_SLOTS) | 1]
        some = np.concatenate([spread, before[:_SAMPLED_SLOTS], before[-_SAMPLED_SLOTS:]])
        effects = response.per_mps(slots.starts_s[some], slots.durations_s[some])
        gains = np.abs((region.normals / region.offsets[:, None]) @ effects @ _AXES.T) + 1e-12
        best = np.maximum(best, 1 / gains.max(axis=(0, 1)))
        typical = np.maximum(typical, 1 / gains[: len(spread)].mean(axis=0).max(axis=0))
    all_mps = slots.limits_mps.sum()
    fills_slots = all_mps < LARGEST_BURN_MPS and typical[0] > all_mps / 2
    chosen = [best.argmin()]
    if fills_slots:
        chosen.append(typical.argmin())
    if len(regions) > 1 or fills_slots:
        chosen.extend(_PLAIN)
    # Index 0 is the along-track axis, which the caller has tried already.
    return [(_AXES[index], float(best[index])) for index in dict.fromkeys(chosen) if index]
