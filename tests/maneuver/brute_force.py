"""The least along-track impulse for several events, by trying every time and size."""

import numpy as np

from closepass.maneuver.situation import THRUST_ERROR
from closepass.probability.estimate import headline_pcs


def least_impulse_mps(plan, step_s=240.0, count=30):
    """Sizes rise in steps of 1% to the plan's own, and every smaller size is tried in coarser ones."""
    approaches = [each for found in plan.situation.approaches.values() for each in found]
    times_s = np.arange(
        plan.situation.earliest.timestamp(), min(each.tca_s for each in approaches[:1]), step_s
    )
    for size_mps in plan.delta_v_mps * np.r_[np.linspace(0.1, 0.85, count - 16), np.linspace(0.86, 1.01, 16)]:
        time_s, dv_mps = np.tile(times_s, 2), np.repeat([size_mps, -size_mps], len(times_s))
        for each in approaches:
            if len(time_s):
                is_safe = _pcs(each, time_s, dv_mps) < plan.target_pc
                time_s, dv_mps = time_s[is_safe], dv_mps[is_safe]
        if len(time_s):
            return size_mps
    return np.inf


def _pcs(approach, times_s, dv_mps):
    conjunction, response = approach.risk.conjunction, approach.response
    effects = response.per_mps(times_s, 0 * times_s)[:, :, 1] * dv_mps[:, None]
    states, roots = (
        np.tile(conjunction.states, (len(effects), 1, 1)),
        np.tile(conjunction.roots, (len(effects), 1, 1, 1)),
    )
    states[:, 0] = response.states(effects)
    stacked = np.concatenate([roots[:, 0].mT, THRUST_ERROR * response.in_rtn(effects)[:, None]], axis=1)
    roots[:, 0] = np.linalg.qr(stacked, mode="r").mT
    return headline_pcs(conjunction, states=states, roots=roots)
