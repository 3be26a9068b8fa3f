"""Decides whether an encounter needs the six-dimensional model, and builds that model if it does."""

import math

import numpy as np

from closepass.common.constants import EARTH_MU_M3_S2
from closepass.messages.model import Update
from closepass.numerics.arrays import Floats
from closepass.numerics.compiled import kernel
from closepass.orbits.frames import rtn_axes
from closepass.probability import Encounter, Risk
from closepass.probability.conjunction import Conjunction
from closepass.probability.covariance import has_velocity_errors
from closepass.significance.models.plane import PlaneModel
from closepass.significance.models.state import StateModel

# Velocity errors matter when they move r* by this much: about 20% of a p-value near 1e-4.
_MATERIAL_SHIFT = 0.05
# A drift below this fraction of the smallest sigma adds less than 1% to its variance.
_NOTICEABLE_DRIFT = 0.1
# Beyond this pivot, p is below 1e-300 either way.
_LARGEST_PIVOT = 38.0
# Motion counts as straight while the primary covers no more of its orbit than this.
_STRAIGHT_ARC_RAD = 0.1


def state_model_if_needed(update: Update, risk: Risk, threshold_m: float) -> StateModel | None:
    """Return the six-dimensional model if it is needed and valid, and otherwise None.

    It is needed if velocity errors change the plane model's result, or if no plane reproduces the headline
    Pc.
    """
    conjunction = risk.require_conjunction()
    encounter = risk.encounter or risk.classic
    if encounter is None or (risk.encounter is None and not _errors_are_straight(conjunction, encounter)):
        return None
    drift_m = _drift_m(conjunction.states, conjunction.roots, encounter.speed_mps)
    stated = (body.cov_rtn for body in (update.primary, update.secondary) if body.cov_rtn is not None)
    if not (drift_m > _NOTICEABLE_DRIFT * encounter.principal[3] and any(map(has_velocity_errors, stated))):
        return None
    full = _state_model(conjunction, encounter, encounter is not risk.classic)
    if full is None or risk.encounter is None:
        return full
    # Compare the models at the threshold, which decides p, and at a distance near the upper limit.
    plane = PlaneModel(encounter.miss_m, encounter.cov_m2)
    probes_m = np.array([threshold_m, np.hypot(*plane.miss_m) + 2 * math.sqrt(plane.cov_m2.trace())])
    roots = [model.pivots(probes_m).modified_root for model in (plane, full)]
    shift = np.ptp(np.clip(roots, -_LARGEST_PIVOT, _LARGEST_PIVOT), axis=0).max()
    return full if shift >= _MATERIAL_SHIFT else None


@kernel
def _drift_m(states: Floats, roots: Floats, speed_mps: float) -> float:
    """Return how far the velocity errors move the miss, over the time that the pass may take."""
    closing, position_variance, velocity_variance = 0.0, 0.0, 0.0
    for axis in range(3):
        closing += (states[1, axis] - states[0, axis]) * (states[1, axis + 3] - states[0, axis + 3])
        for body in range(2):
            for error in range(6):
                position_variance += roots[body, axis, error] ** 2
                # Leave out the velocity error that follows radial and in-track position: it is mostly a lead
                # or lag along the orbit.
                velocity_variance += roots[body, axis + 3, error] ** 2 if error >= 2 else 0.0
    longest_s = (abs(closing) / speed_mps + math.sqrt(position_variance)) / speed_mps
    return longest_s * math.sqrt(velocity_variance)


def _errors_are_straight(conjunction: Conjunction, encounter: Encounter) -> bool:
    """Whether the orbit's bend over five in-track sigmas is small beside the plane's smallest sigma."""
    bend_m = 25 * (conjunction.roots[:, 1] ** 2).sum() / (2 * np.linalg.norm(conjunction.states[0, :3]))
    return bool(bend_m < 0.3 * encounter.principal[3])


def _state_model(conjunction: Conjunction, encounter: Encounter, is_curved: bool) -> StateModel | None:
    """Extend a plane encounter with the position along the relative velocity, and with that velocity.

    Returns None if the encounter lasts too long for the motion to be straight.
    """
    states = conjunction.states
    relative = states[1] - states[0]
    frame = np.vstack([encounter.axes, np.cross(*encounter.axes)])
    frame[2] *= np.sign(frame[2] @ relative[3:]) or 1.0
    gain = np.hstack(
        [
            sign * _error_gain(own, root, frame)
            for sign, own, root in zip((-1, 1), states, conjunction.roots, strict=True)
        ]
    )
    gain[:2] = np.hstack([encounter.primary_gain_m, encounter.secondary_gain_m])
    separation_m = 0.0 if is_curved else frame[2] @ relative[:3]
    duration_s = (abs(separation_m) + np.linalg.norm(gain[2])) / encounter.speed_mps + abs(encounter.offset_s)
    if duration_s * np.linalg.norm(states[0, 3:]) > _STRAIGHT_ARC_RAD * np.linalg.norm(states[0, :3]):
        return None

    state = np.array([*encounter.miss_m, separation_m, 0.0, 0.0, encounter.speed_mps])
    if is_curved:
        # The curved encounter is linearised at the most probable collision, where the objects are side by
        # side. Move the other four components from that point back to the estimate.
        state[2:] += gain[2:] @ np.linalg.pinv(gain[:2]) @ encounter.miss_m
    return StateModel(state, np.linalg.qr(gain.T).R.T)


def _error_gain(state: Floats, root: Floats, frame: Floats) -> Floats:
    """Return an object's 6 by 6 gain along `frame`, without the velocity error of a mere lead or lag.

    That part makes up most of a real velocity covariance. On an orbit it cancels against the bend of the
    path, but on a straight line it would be mistaken for a change of course.
    """
    position, velocity = state[:3], state[3:]
    position_gain, velocity_gain = rtn_axes(position, velocity).T @ root.reshape(2, 3, 6)
    lead_s = velocity @ position_gain / (velocity @ velocity)
    gravity_mps2 = -EARTH_MU_M3_S2 * position / np.linalg.norm(position) ** 3
    return np.vstack([frame @ position_gain, frame @ (velocity_gain - np.outer(gravity_mps2, lead_s))])
