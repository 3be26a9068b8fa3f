"""Which model an encounter needs: the plane, or six dimensions when velocity errors matter."""

import math

import numpy as np

from closepass.constants import EARTH_MU_M3_S2
from closepass.messages.model import SpaceObject, Update
from closepass.numerics.arrays import Floats
from closepass.orbits.frames import rtn_axes
from closepass.probability import Encounter
from closepass.probability.covariance import error_root, has_velocity_errors
from closepass.significance.model import Model
from closepass.significance.plane import PlaneModel
from closepass.significance.state import StateModel

# Velocity errors matter when they move r* by this much: about 20% of a p-value near 1e-4.
_MATERIAL_SHIFT = 0.05
# Beyond this pivot, p is below 1e-300 either way.
_LARGEST_PIVOT = 38.0
# Motion counts as straight while the primary covers no more of its orbit than this.
_STRAIGHT_ARC_RAD = 0.1


def choose_model(
    update: Update, encounter: Encounter, is_curved: bool, plane: PlaneModel, threshold_m: float
) -> Model:
    """`plane`, unless the six-dimensional model gives a materially different answer."""
    full = _state_model(update, encounter, is_curved)
    if full is None:
        return plane
    # The threshold decides p; a distance beyond the estimate stands for the upper limit.
    probes_m = np.array([threshold_m, np.hypot(*plane.miss_m) + 2 * math.sqrt(plane.cov_m2.trace())])
    roots = np.clip(
        [model.pivots(probes_m).modified_root for model in (plane, full)], -_LARGEST_PIVOT, _LARGEST_PIVOT
    )
    return plane if np.ptp(roots, axis=0).max() < _MATERIAL_SHIFT else full


def _state_model(update: Update, encounter: Encounter, is_curved: bool) -> StateModel | None:
    """The encounter with the position along the relative velocity, and that velocity, added to it.

    None where velocity errors are too small to matter, or the encounter is too long for straight lines.
    """
    bodies = update.primary, update.secondary
    states = np.array([(body.position_m, body.velocity_mps) for body in bodies]).reshape(2, 6)
    roots = [
        _root_without_phase(body, state, encounter.hbr_m) for body, state in zip(bodies, states, strict=True)
    ]
    minor_sigma_m = math.sqrt(max(np.linalg.eigvalsh(encounter.cov_m2)[0], 0.0))
    relative = states[1] - states[0]
    separation_m = 0.0 if is_curved else float(relative[:3] @ relative[3:]) / encounter.speed_mps
    squares = roots[0] ** 2 + roots[1] ** 2
    longest_s = (abs(separation_m) + math.sqrt(squares[:3].sum())) / encounter.speed_mps
    if longest_s * math.sqrt(squares[3:].sum()) < _MATERIAL_SHIFT * minor_sigma_m:
        return None

    frame = np.vstack([encounter.axes, np.cross(*encounter.axes)])
    frame[2] *= np.sign(frame[2] @ relative[3:]) or 1.0
    gain = np.hstack(
        [
            sign * (frame @ rtn_axes(state[:3], state[3:]).T @ root.reshape(2, 3, 6)).reshape(6, 6)
            for sign, state, root in zip((-1, 1), states, roots, strict=True)
        ]
    )
    gain[:2] = np.hstack([encounter.primary_gain_m, encounter.secondary_gain_m])
    duration_s = (abs(separation_m) + np.linalg.norm(gain[2])) / encounter.speed_mps + abs(encounter.offset_s)
    if duration_s * np.linalg.norm(states[0, 3:]) > _STRAIGHT_ARC_RAD * np.linalg.norm(states[0, :3]):
        return None

    state = np.array([*encounter.miss_m, separation_m, 0.0, 0.0, encounter.speed_mps])
    if is_curved:
        # That encounter is linearised at the most probable collision, where the objects are abreast.
        state[2:] += gain[2:] @ np.linalg.pinv(gain[:2]) @ encounter.miss_m
    return StateModel(state, np.linalg.qr(gain.T, mode="r").T)


def _root_without_phase(body: SpaceObject, state: Floats, hbr_m: float) -> Floats:
    """An object's RTN error root, less the velocity error that is only a lead or lag along its orbit.

    That part is most of a real velocity covariance. On an orbit it cancels against the bend of the path;
    on a straight line it would be mistaken for a change of course.
    """
    assert body.cov_rtn is not None
    root, _ = error_root(body.cov_rtn, state, hbr_m)
    if not has_velocity_errors(body.cov_rtn):
        root[3:] = 0.0
        return root
    position, velocity = state[:3], state[3:]
    radius_squared, speed_squared = position @ position, velocity @ velocity
    radial_speed = position @ velocity / math.sqrt(radius_squared)
    transverse_speed = math.sqrt(max(speed_squared - radial_speed**2, 0.0))
    lead_s = (radial_speed * root[0] + transverse_speed * root[1]) / speed_squared
    root[3] += EARTH_MU_M3_S2 / radius_squared * lead_s
    return root
