"""Which way to push, when along the track is not the best way."""

from collections.abc import Sequence

import numpy as np

from closepass.maneuver.burns import LARGEST_BURN_MPS
from closepass.maneuver.response import Response
from closepass.maneuver.search.keep_out import KeepOut
from closepass.maneuver.search.slots import Slots
from closepass.numerics.arrays import Floats

RADIAL, CROSS_TRACK = np.eye(3)[[0, 2]]
_SAMPLED_SLOTS = 32


def _hemisphere() -> Floats:
    """Unit vectors in RTN, 15° apart in azimuth and elevation. Along-track comes first."""
    turn, tilt = np.radians(np.meshgrid(np.arange(0, 180, 15), [0, *range(-75, 0, 15), *range(15, 90, 15)]))
    axes = np.stack([np.sin(turn) * np.cos(tilt), np.cos(turn) * np.cos(tilt), np.sin(tilt)], axis=-1)
    return np.vstack([axes.reshape(-1, 3), CROSS_TRACK]).round(15)


_AXES = _hemisphere()


def best_axis(
    regions: Sequence[KeepOut], responses: Sequence[Response], slots: Slots
) -> tuple[Floats, float]:
    """The axis along which the hardest region is easiest to leave, and its cost beside along-track's.

    Cost is the burn at the best time. For arcs, it is also the burn at a typical time, if they would fill
    the slots: then that is what decides.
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
    costs = typical if all_mps < LARGEST_BURN_MPS and typical[0] > all_mps / 2 else best
    return _AXES[costs.argmin()], float(costs.min() / costs[0]) if costs[0] else 1.0
