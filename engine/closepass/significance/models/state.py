"""The six-dimensional model, in which the relative position μ and velocity ν are both uncertain.

See Elkantassi and Davison, "Space Oddity? A Statistical Formulation of Conjunction Assessment", section IV.A.
Motion is straight, so the miss distance is ψ = min over τ of |μ + τ·ν|. Their equation 22 does not depend on
how the surface of constant ψ is parametrised, so no polar angles are needed. With κᵢ the principal curvatures
of that surface once the errors are standardised, (r/q)² = Π(1 + κᵢ·r).
"""

from dataclasses import dataclass, replace
from typing import NamedTuple, Self

import numpy as np

from closepass.common.errors import Unavailable
from closepass.numerics.arrays import Floats
from closepass.significance.models.model import Pivots
from closepass.significance.models.plane import PlaneModel, best_points

_MAX_STEPS = 200
_TOLERANCE = 1e-6
# A search that runs out of steps is still accepted if its last step changed r by less than this.
_CREEP = 1e-4
# The search starts off-centre, because in a symmetric encounter it would otherwise stay on a saddle point.
_START = np.array([0.31, 0.23, 0.19, 0.17, 0.13, 0.11])


class Unconverged(Unavailable):
    """The direction of the relative velocity is too uncertain to fit."""


@dataclass(frozen=True, slots=True, eq=False)
class StateModel:
    """An observed relative state with its errors. It implements `MissModel`.

    `state` has shape (6,), or (n, 6) with one row for each distance tested. `factor` is a 6 by 6 matrix F,
    such that the state's covariance is F·Fᵀ.
    """

    state: Floats
    factor: Floats

    @property
    def miss_m(self) -> Floats:
        return _linearise(self.state[None], self.state[None], self.factor).miss_m[0]

    @property
    def cov_m2(self) -> Floats:
        return _linearise(self.state[None], self.state[None], self.factor).cov_m2[0]

    def pivots(self, distance_m: Floats) -> Pivots:
        observed = np.broadcast_to(self.state, (len(distance_m), 6))
        at_estimate = _linearise(observed, observed, self.factor)
        wald = PlaneModel(at_estimate.miss_m, at_estimate.cov_m2).pivots(distance_m).wald
        errors = self._best_errors(distance_m)
        root = np.copysign(np.linalg.norm(errors, axis=1), wald)
        curvatures = _principal_curvatures(observed + errors @ self.factor.T, self.factor)
        # Each factor is positive at a minimum; rounding can take one to zero at a focal point.
        bends = np.maximum(curvatures * root[:, None], -1 + 1e-12)
        damping = np.divide(np.log1p(bends), bends, out=np.ones_like(bends), where=bends != 0)
        return Pivots(wald, root, root - 0.5 * (curvatures * damping).sum(axis=1))

    def moved_to(self, distance_m: float) -> Self:
        return replace(self, state=self.state + self.factor @ self._best_errors(np.array([distance_m]))[0])

    def observed(self, draws: int, generator: np.random.Generator) -> Self:
        return replace(self, state=self.state + generator.standard_normal((draws, 6)) @ self.factor.T)

    def _best_errors(self, distance_m: Floats) -> Floats:
        """Return the smallest standardised errors (n, 6) that put the true miss at each distance.

        This is the Gauss-Newton method on the miss vector, where each step finds the global optimum of a
        plane problem. If steps overshoot or jump between optima, they are shortened by starting them nearer
        to the last answer. Raises `Unconverged` if the search does not settle.
        """
        observed = np.broadcast_to(self.state, (len(distance_m), 6))
        errors, last_step = np.tile(_START, (len(observed), 1)), np.zeros(observed.shape)
        step_scale = np.ones((len(observed), 1))
        active = np.arange(len(observed))
        for _ in range(_MAX_STEPS):
            offset = errors[active] @ self.factor.T
            held = 1 - step_scale[active]
            plane = _linearise(observed[active] + offset, observed[active] + held * offset, self.factor)
            best_m = best_points(plane.miss_m, plane.cov_m2, distance_m[active])
            pull = np.linalg.solve(plane.cov_m2, (best_m - plane.miss_m)[:, :, None])
            step = (pull * plane.gain_m).sum(axis=1) - step_scale[active] * errors[active]
            errors[active] += step
            settled = np.abs(step / step_scale[active]) <= _TOLERANCE * (1 + np.abs(errors[active]))
            undone = -(step * last_step[active]).sum(axis=1) > 0.5 * (last_step[active] ** 2).sum(axis=1)
            step_scale[active[undone]] *= 0.7
            last_step[active] = step
            active = active[~settled.all(axis=1)]
            if not active.size:
                return errors
        # Where one optimum splits in two, the search creeps along a flat valley in which r is constant.
        sizes = np.linalg.norm([errors[active], errors[active] - last_step[active]], axis=2)
        if (np.ptp(sizes, axis=0) < _CREEP * step_scale[active, 0]).all():
            return errors
        raise Unconverged("velocity_unconverged", "The six-dimensional fit did not converge.")


class _Linearised(NamedTuple):
    """A batch of plane problems: the misses (n, 2), their gains (n, 2, 6) and covariances (n, 2, 2)."""

    miss_m: Floats
    gain_m: Floats
    cov_m2: Floats


def _closest_approach(states: Floats) -> tuple[Floats, Floats]:
    """Return the time (n, 1) and the relative position (n, 3) of each state's closest approach."""
    position, velocity = states[:, :3], states[:, 3:]
    time_s = -(position * velocity).sum(axis=1, keepdims=True) / (velocity**2).sum(axis=1, keepdims=True)
    return time_s, position + time_s * velocity


def _linearise(states: Floats, observed: Floats, factor: Floats) -> _Linearised:
    """Project each observed state into the conjunction plane of the same row of `states`."""
    time_s, _ = _closest_approach(states)
    # A Householder reflection takes the velocity to the third axis; its other two rows span the plane.
    mirror = states[:, 3:] / np.linalg.norm(states[:, 3:], axis=1, keepdims=True)
    mirror[:, 2] += np.copysign(1.0, mirror[:, 2])
    axes = np.eye(2, 3) - mirror[:, :2, None] * (mirror / np.abs(mirror[:, 2:]))[:, None, :]
    projection = np.concatenate([axes, time_s[:, :, None] * axes], axis=2)
    gain_m = projection @ factor
    return _Linearised((projection @ observed[:, :, None])[:, :, 0], gain_m, gain_m @ gain_m.mT)


def _principal_curvatures(states: Floats, factor: Floats) -> Floats:
    """Return the principal curvatures (n, 6) of the surface of constant miss distance through each state.

    One of each six is 0, and belongs to the surface's normal. With m = μ + τ·ν, the gradient of ψ²/2 is (m,
    τ·m) and its Hessian is AᵀA − ccᵀ/|ν|², where A = [I τI] and c = (ν, m + τ·ν).
    """
    time_s, closest_m = _closest_approach(states)
    velocity = states[:, 3:]
    moved = factor[:3] + time_s[:, :, None] * factor[3:]
    gradient = (closest_m[:, None, :] @ moved)[:, 0]
    coupling = np.hstack([velocity, closest_m + time_s * velocity]) @ factor
    coupling /= np.linalg.norm(velocity, axis=1, keepdims=True)
    hessian = moved.mT @ moved - coupling[:, :, None] * coupling[:, None, :]
    length = np.linalg.norm(gradient, axis=1, keepdims=True)
    normal = gradient / length
    tangent = np.eye(6) - normal[:, :, None] * normal[:, None, :]
    return np.linalg.eigvalsh(tangent @ hessian @ tangent) / length
