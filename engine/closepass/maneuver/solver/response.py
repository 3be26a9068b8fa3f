"""Where any small push leaves a satellite at TCA, for thousands of pushes at once.

Seven orbits are integrated back from TCA, which gives the first-order effect of a push at any earlier time.
An effect is a change of the equinoctial elements at TCA, which are taken in the satellite's RTN frame there.
Because it is applied to elements and not to the position, a shift of many kilometres follows the bend of the
orbit.
"""

import math
from collections.abc import Sequence

import numpy as np
from scipy.interpolate import CubicSpline

from closepass.common.errors import Unavailable
from closepass.maneuver.solver.burns import Burn
from closepass.numerics.arrays import Floats
from closepass.orbits.perturbed import Dynamics
from closepass.orbits.state_arrays import elements_jacobian, elements_of, rtn_axes_of, states_of, turned

# The steps of the finite differences: in position (m) and velocity (m/s), and in time along the orbit (s).
_STATE_STEPS = np.repeat([0.1, 1e-4], 3)
_TIME_STEP_S = 20.0
_NODES_A_TURN = 21  # of the spline, which puts them two steps of the integrator apart
_MOST_NODES = 20_000


class BurnResponse:
    """The linear response of the orbit that has `state` at `tca_s` to pushes at earlier times.

    Pushes may come from the epoch of `dynamics` on. Raises `Unavailable` if the orbit is not closed, or is
    too low to follow back that far.
    """

    def __init__(self, dynamics: Dynamics, state: Floats, tca_s: float) -> None:
        self.tca_s, self.axes = tca_s, rtn_axes_of(state)
        own = turned(state, self.axes)
        self.elements = elements_of(own)
        if not self.elements[0] > 0:
            raise Unavailable("open_orbit", "The satellite is not on a closed orbit.")
        self.period_s, self.eccentricity = math.tau / self.elements[0], math.hypot(*self.elements[1:3])
        # The time that a whole turn would take at the angular rate of perigee.
        self.turn_s = self.period_s * (1 - self.eccentricity) ** 1.5 / math.sqrt(1 + self.eccentricity)
        self.elements_per_rtn = elements_jacobian(own)
        self._rtn_per_element = np.linalg.inv(self.elements_per_rtn)

        epoch_s = dynamics.epoch.timestamp()
        span_s = tca_s - epoch_s
        times_s = np.linspace(
            0, span_s, min(math.ceil(_NODES_A_TURN * span_s / self.turn_s) + 4, _MOST_NODES)
        )
        nudges = turned(np.diag(_STATE_STEPS), self.axes.T)
        earlier = dynamics.propagate(np.vstack([state, state + nudges]), span_s, times_s)
        if not np.isfinite(earlier).all():
            raise Unavailable("orbit_decays", "The satellite's orbit is too low to follow back to a burn.")
        # This is the derivative of the earlier position by the state at TCA, each in its own RTN frame.
        offsets_m = (earlier[1:, :, :3] - earlier[0, :, :3]).transpose(1, 0, 2)
        backward = offsets_m @ rtn_axes_of(earlier[0]).mT / _STATE_STEPS[:, None]
        # Without drag the transition matrix is symplectic, so its inverse is a rearrangement of its blocks.
        forward = np.concatenate([-backward[:, 3:], backward[:, :3]], axis=1)
        self._per_mps = CubicSpline(epoch_s + times_s, self.elements_per_rtn @ forward)
        self._summed = self._per_mps.antiderivative()

        # Find the second derivative of the elements along the orbit, which is mostly due to the Earth's
        # oblateness. `states` needs it for a long shift along the track.
        nearby = dynamics.propagate(state, span_s, span_s + _TIME_STEP_S * np.arange(-1, 2))[0]
        before, now, after = elements_of(turned(nearby, self.axes))
        self._per_s2 = (before - 2 * now + after) / _TIME_STEP_S**2

    def per_mps(self, starts_s: Floats, durations_s: Floats) -> Floats:
        """Return the effect of 1 m/s along R, T and N, spread evenly over each span, shaped (n, 6, 3).

        Whatever is pushed after TCA has no effect.
        """
        first_s, last_s = np.minimum(starts_s, self.tca_s), np.minimum(starts_s + durations_s, self.tca_s)
        effects, is_arc = np.empty((len(starts_s), 6, 3)), durations_s > 1.0
        effects[is_arc] = self._summed(last_s[is_arc]) - self._summed(first_s[is_arc])
        effects[is_arc] /= durations_s[is_arc, None, None]
        effects[~is_arc] = self._per_mps((first_s + last_s)[~is_arc] / 2)
        effects[starts_s >= self.tca_s] = 0.0
        return effects

    def effect(self, burns: Sequence[Burn]) -> Floats:
        """Return the summed effect of the burns, shaped (6,)."""
        spans = np.array([(burn.start_s, burn.duration_s) for burn in burns]).reshape(-1, 2)
        pushes = np.array([burn.dv_rtn_mps for burn in burns]).reshape(-1, 3)
        return np.einsum("bej,bj->e", self.per_mps(*spans.T), pushes)

    def states(self, effects: Floats) -> Floats:
        """Return the inertial state at TCA after each effect. Both are shaped (..., 6)."""
        ahead_s = effects[..., 5:] / self.elements[0]
        return turned(states_of(self.elements + effects + 0.5 * self._per_s2 * ahead_s**2), self.axes.T)

    def in_rtn(self, effects: Floats) -> Floats:
        """Return effects as small changes of position and velocity in the RTN frame at TCA."""
        return effects @ self._rtn_per_element.T
