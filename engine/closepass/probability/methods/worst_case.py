"""The highest Pc that any covariance could give, when one object's covariance is not known."""

import numpy as np

from closepass.probability.encounter import Encounter
from closepass.probability.methods.batch import pc_2d

_GRID = np.stack(np.meshgrid(*[np.linspace(-1, 1, 9)] * 2), axis=-1).reshape(-1, 2)
_ZOOMS = 4


def worst_case_pc(known: Encounter) -> float:
    """Return the maximum of Pc over the missing covariance. `known` has that covariance set to zero.

    The worst covariance is an error along a single line. For a small disc the line points along the miss, and
    its variance puts the miss at one sigma (Frisbee's bound). For a large disc another direction can be
    worse, so the error vector is searched on a grid that is refined around the best point.
    """
    miss, cov = known.miss_m, known.cov_m2
    distance = float(np.hypot(*miss))
    if distance == 0:
        return known.pc
    along, across = miss / distance, np.array([-miss[1], miss[0]]) / distance
    spans = np.array([0.5 * (distance + known.hbr_m) * along, known.hbr_m * across])
    best, highest = spans[0], known.pc
    for zoom in range(_ZOOMS):
        errors = best + _GRID @ spans / 4**zoom
        pcs = np.nan_to_num(pc_2d(miss, cov + errors[:, :, None] * errors[:, None, :], known.hbr_m))
        best, highest = errors[pcs.argmax()], max(highest, float(pcs.max()))
    return highest
