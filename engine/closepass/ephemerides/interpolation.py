"""Interpolate states and covariances between the nodes of one segment."""

import numpy as np

from closepass.common.constants import EARTH_MU_M3_S2
from closepass.numerics.arrays import Floats, Ints
from closepass.orbits.state_arrays import both_blocks, elements_jacobian, rtn_axes_of, turned

LEAST_DEGREE = 7
_FEWEST_NODES = 5
# Times closer than this count as equal, because times are written to a microsecond.
SAME_TIME_S = 2e-6
# Past this arc between two nodes (8 minutes in low orbit), a polynomial is off by tens of metres or more.
LONGEST_ARC_RAD = 0.5


def interpolate_states(nodes_s: Floats, states: Floats, times_s: Floats, degree: int) -> Floats:
    """Return the (n, 6) states at `times_s`, by Lagrange's polynomial through `degree + 1` nearby nodes.

    A row is NaN if its time lies between two nodes that are more than `LONGEST_ARC_RAD` of orbit apart.
    A segment with very few nodes uses Hermite's polynomial instead.
    """
    if len(nodes_s) == 1:
        return np.tile(states[0], (len(times_s), 1))
    before = _node_before(nodes_s, times_s)
    if len(nodes_s) < _FEWEST_NODES:
        found = _hermite(nodes_s, states, times_s)
    else:
        count = min(degree + 1, len(nodes_s))
        window = np.clip(before - (count - 2) // 2, 0, len(nodes_s) - count)[:, None] + np.arange(count)
        offsets_s = nodes_s[window] - times_s[:, None]
        found = np.zeros((len(times_s), 6))
        for node in range(count):
            others_s = np.delete(offsets_s, node, axis=1)
            weights = np.prod(others_s / (others_s - offsets_s[:, node, None]), axis=1)
            found += weights[:, None] * states[window[:, node]]
    since_s, until_s = times_s - nodes_s[before], nodes_s[before + 1] - times_s
    radius_m = np.linalg.norm(states[before, :3], axis=1)
    too_far = (since_s + until_s) * np.sqrt(EARTH_MU_M3_S2 / radius_m**3) > LONGEST_ARC_RAD
    found[too_far & (np.minimum(since_s, until_s) > SAME_TIME_S)] = np.nan
    return found


def interpolate_covariances(
    nodes_s: Floats, node_states: Floats, covariances: Floats, times_s: Floats, states: Floats
) -> Floats:
    """Return the (n, 6, 6) GCRF covariances at `times_s`, where the object has the (n, 6) `states`.

    The covariances at the nodes before and after each time are propagated to it in equinoctial elements, and
    blended linearly. In two-body motion only the mean longitude changes, by the mean motion times the time.
    A blend of two covariances for the same time is again a valid covariance. Interpolating each entry on its
    own does not ensure that.
    """
    if len(nodes_s) == 1:
        return np.tile(covariances[0], (len(times_s), 1, 1))
    before = _node_before(nodes_s, times_s)
    share = np.clip((times_s - nodes_s[before]) / (nodes_s[before + 1] - nodes_s[before]), 0.0, 1.0)
    axes = rtn_axes_of(states)

    def to_elements(inertial: Floats) -> Floats:
        return elements_jacobian(turned(inertial, axes)) @ both_blocks(axes)

    from_elements, blend = np.linalg.inv(to_elements(states)), np.zeros((len(times_s), 6, 6))
    for node, weight in ((before, 1 - share), (before + 1, share)):
        carried = to_elements(node_states[node])
        # Row 5 is the mean longitude, and row 0 is the mean motion.
        carried[:, 5] += (times_s - nodes_s[node])[:, None] * carried[:, 0]
        transition = from_elements @ carried
        blend += weight[:, None, None] * transition @ covariances[node] @ transition.mT
    return 0.5 * (blend + blend.mT)


def _node_before(nodes_s: Floats, times_s: Floats) -> Ints:
    """Return the index of the node that starts the interval of each time. It is never the last node."""
    return np.clip(np.searchsorted(nodes_s, times_s, "right") - 1, 0, len(nodes_s) - 2)


def _hermite(nodes_s: Floats, states: Floats, times_s: Floats) -> Floats:
    """Return states from the polynomial that matches both the position and the velocity at every node."""
    from scipy.interpolate import KroghInterpolator

    curve = KroghInterpolator(np.repeat(nodes_s - nodes_s[0], 2), states.reshape(-1, 3))
    return np.hstack(curve.derivatives(times_s - nodes_s[0], 2))
