"""One message about our satellite, and how it would read after burns."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from closepass.common.caching import cached_property
from closepass.common.errors import Unavailable
from closepass.maneuver.solver.burns import Burn, fly, sharing_errors
from closepass.maneuver.solver.response import Response
from closepass.messages import SpaceObject, Update
from closepass.numerics.arrays import Floats
from closepass.orbits.perturbed import Dynamics
from closepass.probability import Risk, collision_risk
from closepass.probability.covariance import defect, has_velocity_errors


class Outcome(NamedTuple):
    """The message as it would read at the same time, and its headline."""

    update: Update
    risk: Risk


def state_of(body: SpaceObject) -> Floats:
    return np.array([body.position_m, body.velocity_mps], dtype=float).ravel()


@dataclass(frozen=True, eq=False)
class Approach:
    """`update` has states, and a TCA after the epoch of `dynamics`, which no burn precedes."""

    update: Update
    risk: Risk
    satellite_id: str
    dynamics: Dynamics

    @property
    def role(self) -> int:
        """0 if the satellite is the primary, and 1 if it is the secondary."""
        return int(self.update.primary.id != self.satellite_id)

    @property
    def body(self) -> SpaceObject:
        return (self.update.primary, self.update.secondary)[self.role]

    @property
    def tca_s(self) -> float:
        assert self.update.tca is not None
        return self.update.tca.timestamp()

    @cached_property
    def response(self) -> Response:
        return Response(self.dynamics, state_of(self.body), self.tca_s)

    def shifted(self, effect: Floats, error: float) -> Outcome:
        """After one effect, which is off by the share `error` at one sigma."""
        return self._moved(self.response.states(effect), error * effect[None])

    def estimated(self, burns: Sequence[Burn], error: float) -> Outcome:
        """After burns, by their first-order effect: within metres of `flown`, and far quicker."""
        effects = self._effects(burns)
        return self._moved(self.response.states(effects.sum(axis=0)), error * effects)

    def flown(self, burns: Sequence[Burn], error: float) -> Outcome:
        """After burns, by numerical integration."""
        if not (burns := [burn for burn in burns if burn.start_s < self.tca_s]):
            return Outcome(self.update, self.risk)
        state = state_of(self.body)
        coasted, burned = fly(self.dynamics, state, self.tca_s, burns, np.array([self.tca_s]))
        if not np.isfinite(burned).all():
            raise Unavailable("orbit_decays", "The satellite's orbit is too low to follow through this burn.")
        return self._moved(state + (burned - coasted)[0], error * self._effects(burns))

    def miss_m(self, outcome: Outcome) -> float | None:
        """At the new closest approach, which a long shift moves by seconds or minutes."""
        if outcome.update is self.update:
            return self.risk.miss_m
        states = state_of(outcome.update.primary), state_of(outcome.update.secondary)
        _, relative = self.dynamics.closest_approach(*states, self.tca_s - self.dynamics.epoch.timestamp())
        return float(np.linalg.norm(relative[0, :3]))

    def _effects(self, burns: Sequence[Burn]) -> Floats:
        return np.array([self.response.effect(group) for group in sharing_errors(burns)]).reshape(-1, 6)

    def _moved(self, state: Floats, errors: Floats) -> Outcome:
        """`errors` are independent effects, each at one sigma."""
        body = replace(self.body, position_m=state[:3], velocity_mps=state[3:])
        if body.cov_rtn is not None and not defect(body):
            size = 6 if has_velocity_errors(body.cov_rtn) else 3
            shifts = self.response.in_rtn(errors)[:, :size]
            body = replace(body, cov_rtn=body.cov_rtn[:size, :size] + shifts.T @ shifts)
        update = replace(self.update, pc_reported=None, miss_reported_m=None, speed_reported_mps=None)
        update = replace(update, secondary=body) if self.role else replace(update, primary=body)
        return Outcome(update, collision_risk(update, self.risk.hbr))
