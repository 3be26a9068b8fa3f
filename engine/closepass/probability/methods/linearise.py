"""Linearises the relative motion at the most probable collision, rather than at the estimated states.

Near a point z₀, the secondary's position relative to the primary is r + G z, for standard normal z. The most
probable collision is the shortest z that puts this position inside the hard body. The Gauss-Newton method
finds it: take z = -Gᵀλ with λ = (G Gᵀ + b I)⁻¹ r, compute G and r again at that z, and repeat.

The variance b (m²) is called the *blur*. It leaves a miss of b λ, and so represents the size of the hard
body. The *reach* is the largest number of sigmas to which a search may go.

The idea is that of Hall's 2D-Nc and 3D-Nc methods.
"""

import math
from typing import NamedTuple

import numpy as np

from closepass.numerics.arrays import Floats
from closepass.numerics.compiled import kernel
from closepass.numerics.matrices import Vector, combine, dot
from closepass.numerics.records import KernelRecord, KernelRecords, record_type
from closepass.numerics.special import inlined
from closepass.numerics.triangles import cholesky, outer_sum, row_of, solve, times, whiten
from closepass.orbits.elements import point_at, state_at, state_change
from closepass.probability.methods.orbit_pair import elements_for, elements_in, inertial
from closepass.probability.plane import Z_SIZE, parts_along, plane_axes

# The linear model of the relative motion at one time. Vectors are expressed along `axes`, of which the last
# is the direction of the relative velocity.
LINEAR_MODEL = record_type(
    seconds=(),  # from the stated TCA
    z=Z_SIZE,  # where it is linearised
    axes=(3, 3),
    speed_mps=(),
    position_m=3,  # r: the model's value at z = 0
    velocity_mps=3,
    position_gain_m=(Z_SIZE, 3),  # Gᵀ
    velocity_gain_mps=(Z_SIZE, 3),
    sigmas=(),  # the length of the z that collides
    settled=(),  # 1 if the search converged, or kept finding the collision out of reach
    pace_per_s=(),  # this and `log_rate` are as in `CollisionFlux`, and are filled by `settle_at`
    log_rate=(),
)

# A sweep looks no farther than this many sigmas from the estimated states, where Pc is below 1e-36.
SWEEP_REACH = 13.0
# The smallest sigma, in hard-body radii, that the integration over time resolves.
THINNEST_RADII = 0.005
# A uniform disc's variance along one axis, in squared radii.
DISC_VARIANCE = 0.25

_MOST_STEPS = 60
_MOST_BLUR_CHANGES = 200
_TRIES_OUT_OF_REACH = 5
# The search ends when a step is below `_TOLERANCE` × (`_TOLERANCE_SIGMAS` + the sigmas to the collision).
_TOLERANCE, _TOLERANCE_SIGMAS = 1e-3, 3.0
# In that test, a step in time counts as one sigma if the objects move this many radii during it.
_RADII_A_SIGMA = 100.0
# The blur has stopped narrowing once a step keeps this fraction of it. z counts as within reach up to this
# multiple of the reach.
_BLUR_SETTLED, _REACH_SLACK = 0.9995, 1.01
# The damping factor of a step is never below the first value. Above the second, the whole step is taken.
_LEAST_DAMPING, _NO_DAMPING = 0.02, 0.8


class CollisionFlux(NamedTuple):
    """How probable a collision with a small body is by one linear model, per m² of its cross-section."""

    log_rate: float  # the logarithm of the expected collisions per second
    log_pass: float  # the logarithm of the expected collisions in a whole straight pass
    sigma_along_m: float  # the sigma of the position along the relative velocity
    pace_per_s: float  # the rms speed of the relative position, in sigmas per second


@inlined
def _vector(three: Floats) -> Vector:
    return three[0], three[1], three[2]


@kernel(no_cfunc_wrapper=True)
def _fill_local(pair: KernelRecords, local: KernelRecord) -> None:
    """Fill in the model's axes, position, velocity and gains, by linearising at its own z and time."""
    points = (
        point_at(elements_for(pair[0], local.z), local.seconds),
        point_at(elements_for(pair[1], local.z), local.seconds),
    )
    primary, secondary = state_at(points[0]), state_at(points[1])
    up = inertial(pair[0], primary[0])
    gap = combine(1.0, inertial(pair[1], secondary[0]), -1.0, up)
    velocity = combine(1.0, inertial(pair[1], secondary[1]), -1.0, inertial(pair[0], primary[1]))
    local.speed_mps = math.sqrt(dot(velocity, velocity))
    axes = plane_axes(velocity if local.speed_mps > 0.0 else up, up)
    gap, velocity = parts_along(axes, gap), parts_along(axes, velocity)
    for index in range(Z_SIZE):
        # The changes of the relative position and velocity that this component of z causes.
        shift = kick = (0.0, 0.0, 0.0)
        for body in range(2):
            change, sign = elements_in(pair[body].spread[index]), 2.0 * body - 1.0
            if change != (0.0, 0.0, 0.0, 0.0, 0.0, 0.0):
                own_shift, own_kick = state_change(points[body], change)
                shift = combine(1.0, shift, sign, parts_along(axes, inertial(pair[body], own_shift)))
                kick = combine(1.0, kick, sign, parts_along(axes, inertial(pair[body], own_kick)))
        gap, velocity = (
            combine(1.0, gap, -local.z[index], shift),
            combine(1.0, velocity, -local.z[index], kick),
        )
        for axis in range(3):
            local.position_gain_m[index, axis], local.velocity_gain_mps[index, axis] = shift[axis], kick[axis]
    for axis in range(3):
        local.position_m[axis], local.velocity_mps[axis] = gap[axis], velocity[axis]
        local.axes[axis, 0], local.axes[axis, 1], local.axes[axis, 2] = axes[axis]


@inlined
def _multiplier(local: KernelRecord, hbr_m: float, slack_m2: float, reach: float) -> tuple[Vector, float]:
    """Return the Lagrange multiplier λ, and the sigmas to the most probable collision.

    `slack_m2` is an extra variance along the relative velocity, which lets the time of the collision move.

    The blur starts as the disc's own variance, and narrows until the remaining miss lies inside the hard
    body. If z is then out of reach, Newton's method widens the blur until z is within reach (a trust region).
    """
    cov, position = outer_sum(local.position_gain_m), _vector(local.position_m)
    blur_m2, sigmas, multiplier, narrowing = DISC_VARIANCE * hbr_m * hbr_m, 0.0, position, True
    for _ in range(_MOST_BLUR_CHANGES):
        root = cholesky(cov, blur_m2, slack_m2)
        multiplier = solve(root, position)
        shift = times(cov, multiplier)
        length = math.sqrt(abs(dot(multiplier, shift)))
        if narrowing:
            allowed_m2, sigmas = hbr_m / math.sqrt(dot(multiplier, multiplier)), length
            narrowing = allowed_m2 < _BLUR_SETTLED * blur_m2
            blur_m2 = allowed_m2 if narrowing else blur_m2
        elif length > _REACH_SLACK * reach:
            blur_m2 += (length / reach - 1.0) * length * length / abs(dot(shift, solve(root, multiplier)))
        else:
            break
    return multiplier, sigmas


@kernel(no_cfunc_wrapper=True)
def linearise(pair: KernelRecords, local: KernelRecord, freedom_s: float, hbr_m: float, reach: float) -> None:
    """Move the model, in place, from its z and time to the most probable collision within `reach` sigmas.

    If `freedom_s` is zero, the time is fixed. Otherwise it moves too, by steps of at most about that size.
    """
    step, damping, times_out_of_reach = np.zeros(Z_SIZE), 1.0, 0
    local.sigmas = 0.0
    for _ in range(_MOST_STEPS):
        _fill_local(pair, local)
        multiplier, sigmas = _multiplier(local, hbr_m, (freedom_s * local.speed_mps) ** 2, reach)
        if not math.isfinite(sigmas):
            break
        local.sigmas, delay_s = sigmas, -freedom_s * freedom_s * local.speed_mps * multiplier[2]
        step_squared = swing = change_squared = 0.0
        for index in range(Z_SIZE):
            latest = -dot(row_of(local.position_gain_m, index), multiplier) - local.z[index]
            swing -= step[index] * (latest - step[index])
            change_squared += (latest - step[index]) ** 2
            step_squared += latest * latest
            step[index] = latest
        times_out_of_reach = times_out_of_reach + 1 if sigmas > reach else 0
        error = math.sqrt(step_squared) + abs(delay_s) * local.speed_mps / (_RADII_A_SIGMA * hbr_m)
        tolerance = _TOLERANCE * (_TOLERANCE_SIGMAS + min(sigmas, reach))
        if error < tolerance or times_out_of_reach == _TRIES_OUT_OF_REACH:
            local.settled = 1.0
            return
        # Aitken's relaxation shortens the steps if they swing back and forth.
        damping = max(_LEAST_DAMPING, damping * swing / change_squared) if swing > 0.0 else 1.0
        damping = 1.0 if damping > _NO_DAMPING else damping
        for index in range(Z_SIZE):
            local.z[index] += damping * step[index]
        local.seconds += damping * delay_s
    local.settled = 1.0 if local.sigmas > reach else 0.0


@kernel(no_cfunc_wrapper=True)
def flux_of(local: KernelRecord, blur_m2: float) -> CollisionFlux:
    """Return the collision flux of a linear model.

    The rate is the density of the relative position at zero, with `blur_m2` added to its variances, times the
    rms relative speed of the pairs of orbits that are there.
    """
    root = cholesky(outer_sum(local.position_gain_m), blur_m2, 0.0)
    white = whiten(root, _vector(local.position_m))
    # The regression of each part of the velocity on the whitened position.
    slopes = ((0.0, 0.0, 0.0), (0.0, 0.0, 0.0), (0.0, 0.0, 0.0))
    for index in range(Z_SIZE):
        shift, kick = (
            whiten(root, row_of(local.position_gain_m, index)),
            row_of(local.velocity_gain_mps, index),
        )
        slopes = (
            combine(1.0, slopes[0], kick[0], shift),
            combine(1.0, slopes[1], kick[1], shift),
            combine(1.0, slopes[2], kick[2], shift),
        )
    velocity = combine(1.0, _vector(local.velocity_mps), -1.0, parts_along(slopes, white))
    white_velocity = whiten(root, velocity)
    speed_squared, pace_squared = dot(velocity, velocity), dot(white_velocity, white_velocity)
    for index in range(Z_SIZE):
        explained = parts_along(slopes, whiten(root, row_of(local.position_gain_m, index)))
        scatter = combine(1.0, row_of(local.velocity_gain_mps, index), -1.0, explained)
        white_scatter = whiten(root, scatter)
        speed_squared += scatter[0] ** 2 + scatter[1] ** 2
        pace_squared += dot(white_scatter, white_scatter)
    log_pass = -0.5 * (white[0] ** 2 + white[1] ** 2) - math.log(math.tau * root.xx * root.yy)
    log_rate = log_pass - 0.5 * white[2] ** 2 + 0.5 * math.log(speed_squared / (math.tau * root.zz**2))
    return CollisionFlux(log_rate, log_pass, root.zz, math.sqrt(pace_squared))


@kernel(no_cfunc_wrapper=True)
def settle_at(pair: KernelRecords, local: KernelRecord, seconds: float, start: Floats, hbr_m: float) -> None:
    """Fill the whole model for the most probable collision at a fixed time, searching from z = `start`."""
    local.seconds = seconds
    for index in range(Z_SIZE):
        local.z[index] = start[index]
    linearise(pair, local, 0.0, hbr_m, SWEEP_REACH)
    local.pace_per_s = flux_of(local, (THINNEST_RADII * hbr_m) ** 2).pace_per_s
    local.log_rate = flux_of(local, DISC_VARIANCE * hbr_m * hbr_m).log_rate


def sweep(pair: KernelRecords, times_s: Floats, starts: Floats, hbr_m: float) -> KernelRecords:
    """Return a linear model for each time. Each search starts from the same row of `starts` (n by 12)."""
    models = np.empty(len(times_s), LINEAR_MODEL)
    _sweep(pair, np.ascontiguousarray(times_s), np.ascontiguousarray(starts), hbr_m, models)
    return models


@kernel
def _sweep(pair: KernelRecords, times_s: Floats, starts: Floats, hbr_m: float, models: KernelRecords) -> None:
    for row in range(len(times_s)):
        settle_at(pair, models[row], times_s[row], starts[row], hbr_m)
