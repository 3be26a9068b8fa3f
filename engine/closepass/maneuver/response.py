"""Where a small along-track burn leaves a satellite at TCA, for thousands of burns at once.

A dozen orbits are integrated back from TCA under the full force model, which gives the first-order effect of
a burn at any earlier time. That effect is applied to equinoctial elements, so that a shift of many kilometres
follows the bend of the orbit.
"""

import math
from dataclasses import dataclass
from typing import Self

import numpy as np

from closepass.errors import Unavailable
from closepass.messages import SpaceObject
from closepass.numerics.arrays import Floats, Ints
from closepass.numerics.compiled import kernel
from closepass.orbits.elements import elements_from_state, state_from_elements
from closepass.orbits.frames import rtn_axes
from closepass.orbits.perturbed import Dynamics

# Central differences: position (m) and velocity (m/s), the burn (m/s), and time along the orbit (s).
_STATE_STEPS = np.repeat([1.0, 1e-3], 3)
_BURN_STEP_MPS = 1e-5
_TIME_STEP_S = 20.0


@dataclass(frozen=True, slots=True, eq=False)
class Response:
    """The effect at TCA of burns at some lead times. Elements are in the satellite's RTN frame at TCA."""

    lead_s: Floats
    axes: Floats
    elements: Floats
    elements_per_mps: Floats  # lead by element
    rtn_per_mps: Floats  # lead by position and velocity
    elements_per_s2: Floats  # the second derivative along the orbit, mostly from the Earth's oblateness

    @classmethod
    def of(cls, dynamics: Dynamics, state: Floats, lead_s: Floats) -> Self:
        steps = np.diag(_STATE_STEPS)
        earlier = dynamics.propagate(np.vstack([state + steps, state - steps]), 0.0, -lead_s)
        if not np.isfinite(earlier).all():
            raise Unavailable("orbit_decays", "The primary's orbit is too low to follow back to a burn.")
        velocity = earlier[:, :, 3:].mean(axis=0)
        heading = velocity / np.linalg.norm(velocity, axis=1, keepdims=True)
        along = ((earlier[:6, :, :3] - earlier[6:, :, :3]) * heading).sum(axis=2).T / (2 * _STATE_STEPS)
        # Without drag the transition matrix is symplectic, so its inverse is a rearrangement of its blocks.
        axes = rtn_axes(state[:3], state[3:])
        rtn_per_mps = turned(np.hstack([-along[:, 3:], along[:, :3]]), axes)

        nudge = _BURN_STEP_MPS * rtn_per_mps
        own = turned(state, axes)
        elements_per_mps = (_elements(own + nudge) - _elements(own - nudge)) / (2 * _BURN_STEP_MPS)
        nearby = dynamics.propagate(state, 0.0, [-_TIME_STEP_S, 0.0, _TIME_STEP_S])[0]
        before, now, after = _elements(turned(nearby, axes))
        return cls(
            lead_s, axes, now, elements_per_mps, rtn_per_mps, (before - 2 * now + after) / _TIME_STEP_S**2
        )

    def shift_rad(self, lead: Ints, delta_v_mps: Floats) -> Floats:
        """How far each burn puts the satellite ahead in its orbit. `lead` indexes `lead_s`."""
        return self.elements_per_mps[lead, 5] * delta_v_mps

    def states(self, lead: Ints, delta_v_mps: Floats) -> Floats:
        """The inertial state at TCA (n, 6) after each burn."""
        ahead_s = self.shift_rad(lead, delta_v_mps)[:, None] / self.elements[0]
        change = self.elements_per_mps[lead] * delta_v_mps[:, None] + 0.5 * self.elements_per_s2 * ahead_s**2
        states = np.empty_like(change)
        _fill_states(self.elements + change, states)
        return turned(states, self.axes.T)


def state_of(body: SpaceObject) -> Floats:
    return np.array([body.position_m, body.velocity_mps], dtype=float).ravel()


def period_s(body: SpaceObject) -> float:
    state = state_of(body)
    mean_motion = _elements(turned(state, rtn_axes(state[:3], state[3:]))[None])[0, 0]
    if not mean_motion > 0:
        raise Unavailable("open_orbit", f"{body.name} is not on a closed orbit, so burns cannot be mapped.")
    return math.tau / mean_motion


def with_execution_error(root: Floats, shifts_rtn: Floats) -> Floats:
    """Roots (n, 6, 6) of a covariance plus an independent error, one sigma of which is each of n shifts."""
    stacked = np.concatenate([np.broadcast_to(root.T, (len(shifts_rtn), 6, 6)), shifts_rtn[:, None]], axis=1)
    return np.swapaxes(np.linalg.qr(stacked, mode="r"), 1, 2)


def turned(states: Floats, axes: Floats) -> Floats:
    """Positions and velocities along the rows of `axes`."""
    return (states.reshape(-1, 3) @ axes.T).reshape(states.shape)


def _elements(states: Floats) -> Floats:
    elements = np.empty_like(states)
    _fill_elements(states, elements)
    return elements


@kernel
def _fill_elements(states: Floats, out: Floats) -> None:
    for row in range(len(states)):
        state = states[row]
        elements = elements_from_state((state[0], state[1], state[2]), (state[3], state[4], state[5]))
        for column in range(6):
            out[row, column] = elements[column]


@kernel
def _fill_states(elements: Floats, out: Floats) -> None:
    for row in range(len(elements)):
        motion, af, ag, chi, psi, longitude = elements[row]
        position, velocity = state_from_elements((motion, af, ag, chi, psi, longitude), 0.0)
        for axis in range(3):
            out[row, axis], out[row, axis + 3] = position[axis], velocity[axis]
