"""Handles a message that gives no velocity errors: assumes some, and bounds Pc over other plausible ones."""

import math
from collections.abc import Sequence

import numpy as np

from closepass.common.constants import EARTH_MU_M3_S2, LOG10_PC_FLOOR
from closepass.flags import Flag
from closepass.numerics.arrays import Floats
from closepass.probability.conjunction import Conjunction
from closepass.probability.estimate import Estimate, headline_pcs
from closepass.results.wording import pc_text

# The rows and columns of the velocity in a 6 by 6 RTN root.
_RADIAL, _IN_TRACK, _CROSS_TRACK = 3, 4, 5
_LEAST_SPEED_MPS = 1e-6
# Each row is one plausible velocity covariance, in units of the oscillations that `assume_velocity_errors`
# assumes. The columns are the radial sigma, an independent in-track sigma, an in-track drift that follows the
# in-track position error, and the cross-track sigma. In NASA's 78 real covariances the whole radial error is
# 0.14 to 4.9 such units, the in-track one up to 2.9, and the cross-track one 0.26 to 8.4.
_PLAUSIBLE = np.array(
    [
        (0.3, 0.0, -0.2, 0.5),
        (1.0, 0.0, -0.5, 1.0),
        (2.0, 0.7, 0.0, 2.5),
        (4.0, 0.0, 0.0, 0.3),
        (4.0, 2.0, 0.0, 6.0),
        (9.0, 3.0, 0.0, 9.0),
    ]
)
# The true covariance lies between the rows, and may give a higher Pc than any of them. So the highest Pc is
# multiplied by the ratio of the highest to the lowest, up to this factor.
_MOST_BETWEEN = 5.0
# If that ratio is above this, the missing covariance matters enough to be flagged.
_NOTABLE_FACTOR = 1.2
# The last row may fail to converge if all the others give a Pc below this. Its variances are at most 5 times
# those of the row before, which raises so small a Pc only to its fifth root.
_OUT_OF_REACH = 1e-100


def assume_velocity_errors(root: Floats, state: Floats) -> None:
    """Fill in the velocity rows of an RTN root, in place, with the errors that orbital motion implies.

    Rows of zeros would make the error cloud straight, where it should follow the orbit. Instead:

    - an in-track error is a lead or lag along the same orbit;
    - a radial error keeps the angular momentum unchanged;
    - radial and cross-track errors oscillate once per orbit.
    """
    position, velocity = state[:3], state[3:]
    radius = math.sqrt(position @ position)
    radial_speed = float(position @ velocity) / radius
    transverse_speed = math.sqrt(max(float(velocity @ velocity) - radial_speed**2, _LEAST_SPEED_MPS**2))
    angular_rate = transverse_speed / radius
    lead_s = root[1] / transverse_speed
    height_m = root[0] - radial_speed * lead_s
    root[_RADIAL] = -EARTH_MU_M3_S2 / radius**2 * lead_s
    root[_IN_TRACK] = -angular_rate * height_m
    root[_RADIAL, _RADIAL] = angular_rate * math.sqrt(height_m @ height_m)
    root[_CROSS_TRACK, _CROSS_TRACK] = angular_rate * math.sqrt(root[2] @ root[2])


def velocity_doubt(conjunction: Conjunction, assumed: Sequence[bool], estimate: Estimate) -> Flag | None:
    """Return a flag with the highest Pc over plausible velocity errors, or None if they do not matter.

    `assumed` says for each object whether its velocity errors were assumed. Only those are varied.
    """
    roots = np.repeat(conjunction.roots[None], len(_PLAUSIBLE), axis=0)
    radial, in_track, drift, cross_track = _PLAUSIBLE.T
    for body in np.flatnonzero(assumed):
        root, swing_mps = roots[:, body], conjunction.roots[body, _RADIAL, _RADIAL]
        root[:, _RADIAL, _RADIAL] = radial * swing_mps
        root[:, _IN_TRACK, _IN_TRACK] = in_track * swing_mps
        root[:, _IN_TRACK, 1] += drift * swing_mps
        root[:, _CROSS_TRACK, _CROSS_TRACK] *= cross_track
    pcs = [estimate.pc, *headline_pcs(conjunction, roots=roots).tolist()]
    if math.isnan(pcs[-1]) and all(pc < _OUT_OF_REACH for pc in pcs[:-1]):
        pcs.pop()
    missing = "A velocity covariance is missing"
    if math.isnan(sum(pcs)):
        return Flag(
            "velocity_covariance_assumed", f"{missing}, and with some plausible ones Pc is not known."
        )
    spread = max(pcs) / max(min(pcs), math.ulp(0.0))
    bound = min(1.0, max(pcs) * min(max(spread, 1.0), _MOST_BETWEEN))
    if not (estimate.rests_on_assumption or (spread > _NOTABLE_FACTOR and bound > 10**LOG10_PC_FLOOR)):
        return None
    text = f"{missing}, so it is assumed. Other plausible ones give a Pc of up to {pc_text(bound)}."
    return Flag("velocity_covariance_assumed", text, bound)
