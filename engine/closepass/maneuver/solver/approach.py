"""One close approach of our satellite, and how its message would read after burns."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from closepass.common.caching import cached_property
from closepass.common.errors import Unavailable
from closepass.maneuver.solver.burns import Burn, fly, groups_sharing_an_error
from closepass.maneuver.solver.response import BurnResponse
from closepass.messages import SpaceObject, Update
from closepass.numerics.arrays import Floats
from closepass.orbits.perturbed import Dynamics
from closepass.probability import Risk, collision_risk
from closepass.probability.covariance import defect, has_velocity_errors


class PredictedMessage(NamedTuple):
    """A message as it would read after burns, for the same TCA, with its headline Pc."""

    update: Update
    risk: Risk


def state_of(body: SpaceObject) -> Floats:
    """Return an object's inertial position (m) and velocity (m/s) as one array of six."""
    return np.array([body.position_m, body.velocity_mps], dtype=float).ravel()


@dataclass(frozen=True, eq=False)
class AvoidableApproach:
    """One message about our satellite, with the force model that predicts what burns would do to it.

    `update` must have states, and a TCA after the epoch of `dynamics`. No burn may come before that epoch. In
    the methods, `error` is one sigma of a burn's size, as a share of that size.
    """

    update: Update
    risk: Risk
    satellite_id: str
    dynamics: Dynamics

    @property
    def role(self) -> int:
        """The index of our satellite in the message: 0 if it is the primary, and 1 if the secondary."""
        return int(self.update.primary.id != self.satellite_id)

    @property
    def body(self) -> SpaceObject:
        return (self.update.primary, self.update.secondary)[self.role]

    @property
    def tca_s(self) -> float:
        assert self.update.tca is not None
        return self.update.tca.timestamp()

    @cached_property
    def response(self) -> BurnResponse:
        return BurnResponse(self.dynamics, state_of(self.body), self.tca_s)

    def shifted(self, effect: Floats, error: float) -> PredictedMessage:
        """Return the message after one effect, of shape (6,), on the satellite's elements at TCA."""
        return self._moved(self.response.states(effect), error * effect[None])

    def estimated(self, burns: Sequence[Burn], error: float) -> PredictedMessage:
        """Return the message after burns, from their first-order effect.

        This is within metres of `flown`, and far quicker.
        """
        effects = self._effects(burns)
        return self._moved(self.response.states(effects.sum(axis=0)), error * effects)

    def flown(self, burns: Sequence[Burn], error: float) -> PredictedMessage:
        """Return the message after burns, by numerical integration. Burns from TCA on are ignored."""
        if not (burns := [burn for burn in burns if burn.start_s < self.tca_s]):
            return PredictedMessage(self.update, self.risk)
        state = state_of(self.body)
        coasted, burned = fly(self.dynamics, state, self.tca_s, burns, np.array([self.tca_s]))
        if not np.isfinite(burned).all():
            raise Unavailable("orbit_decays", "The satellite's orbit is too low to follow through this burn.")
        return self._moved(state + (burned - coasted)[0], error * self._effects(burns))

    def miss_m(self, outcome: PredictedMessage) -> float | None:
        """Return the miss distance at the new closest approach.

        A long shift along the track moves that approach by seconds or minutes from the stated TCA.
        """
        if outcome.update is self.update:
            return self.risk.miss_m
        states = state_of(outcome.update.primary), state_of(outcome.update.secondary)
        _, relative = self.dynamics.closest_approach(*states, self.tca_s - self.dynamics.epoch.timestamp())
        return float(np.linalg.norm(relative[0, :3]))

    def _effects(self, burns: Sequence[Burn]) -> Floats:
        """Return the effect of each group of burns that shares one execution error, shaped (groups, 6)."""
        return np.array([self.response.effect(group) for group in groups_sharing_an_error(burns)]).reshape(
            -1, 6
        )

    def _moved(self, state: Floats, errors: Floats) -> PredictedMessage:
        """Return the message with our satellite at `state`, and with `errors` added to its covariance.

        Each row of `errors` is the effect of one independent execution error, at one sigma.
        """
        body = replace(self.body, position_m=state[:3], velocity_mps=state[3:])
        if body.cov_rtn is not None and not defect(body):
            size = 6 if has_velocity_errors(body.cov_rtn) else 3
            shifts = self.response.in_rtn(errors)[:, :size]
            body = replace(body, cov_rtn=body.cov_rtn[:size, :size] + shifts.T @ shifts)
        update = replace(self.update, pc_reported=None, miss_reported_m=None, speed_reported_mps=None)
        update = replace(update, secondary=body) if self.role else replace(update, primary=body)
        return PredictedMessage(update, collision_risk(update, self.risk.hbr))
