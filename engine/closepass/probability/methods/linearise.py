"""Linearise the relative motion where a collision is most probable, rather than at the estimated states.

About a point z₀, the secondary's position relative to the primary is r + G z, for standard normal z. The
most probable collision is the shortest z that puts this inside the hard body. Gauss-Newton finds it:
z = -Gᵀλ with λ = (G Gᵀ + b I)⁻¹ r, then G and r are taken afresh there. The miss that is left is b λ, so the
blur b (m²) stands for the hard body. The idea is that of Hall's 2D-Nc and 3D-Nc methods.
"""

import math
from typing import NamedTuple

import numpy as np

from closepass.numerics.arrays import Floats
from closepass.numerics.compiled import kernel
from closepass.numerics.matrices import Vector, combine, dot
from closepass.numerics.records import Record, Records, record_type
from closepass.numerics.special import inlined
from closepass.numerics.triangles import cholesky, outer_sum, row_of, solve, times, whiten
from closepass.orbits.elements import place_at, state_at, state_change
from closepass.probability.methods.orbit_pair import elements_for, elements_in, inertial
from closepass.probability.plane import ERRORS, parts_along, plane_axes

# The linear model at one time. Vectors are along `axes`, the last of which is the relative velocity's.
LOCAL = record_type(
    seconds=(),  # from the stated TCA
    z=ERRORS,  # where it is linearised
    axes=(3, 3),
    speed_mps=(),
    position_m=3,  # r: the model's value at z = 0
    velocity_mps=3,
    position_gain_m=(ERRORS, 3),  # Gᵀ
    velocity_gain_mps=(ERRORS, 3),
    sigmas=(),  # the length of the z that collides
    settled=(),  # 1 if the search converged, or kept finding the collision out of reach
    pace_per_s=(),  # of `Flux`, filled by `settle_at`
    log_rate=(),
)

# A sweep looks no farther than this many sigmas from the estimated states, where Pc is below 1e-36.
SWEEP_REACH = 13.0
# The narrowest error that the time integration resolves.
THINNEST_RADII = 0.005
# A uniform disc's variance along one axis, in squared radii.
DISC_VARIANCE = 0.25

_MOST_STEPS = 60
_MOST_BLUR_CHANGES = 200
_TRIES_OUT_OF_REACH = 5
# The search ends at a step below this share of (3 + the sigmas to the collision).
_TOLERANCE, _TOLERANCE_SIGMAS = 1e-3, 3.0
# A step in time counts as one sigma if the objects move this far.
_RADII_A_SIGMA = 100.0
# The blur has stopped narrowing when it keeps this share; z is within reach at this multiple of it.
_BLUR_SETTLED, _REACH_SLACK = 0.9995, 1.01
# A step is never cut below the first share, and is taken whole from the second.
_LEAST_DAMPING, _NO_DAMPING = 0.02, 0.8


class Flux(NamedTuple):
    """What a local model says of a collision with a small body, for each m² of its cross-section."""

    log_rate: float  # of collisions a second
    log_pass: float  # of collisions in a whole straight pass
    sigma_along_m: float  # of the position along the pass
    pace_per_s: float  # the sigmas by which the picture changes in a second


@inlined
def _vector(three: Floats) -> Vector:
    return three[0], three[1], three[2]


@kernel(no_cfunc_wrapper=True)
def _fill_local(pair: Records, local: Record) -> None:
    """Linearise at the model's own z and time."""
    places = (
        place_at(elements_for(pair[0], local.z), local.seconds),
        place_at(elements_for(pair[1], local.z), local.seconds),
    )
    primary, secondary = state_at(places[0]), state_at(places[1])
    up = inertial(pair[0], primary[0])
    gap = combine(1.0, inertial(pair[1], secondary[0]), -1.0, up)
    velocity = combine(1.0, inertial(pair[1], secondary[1]), -1.0, inertial(pair[0], primary[1]))
    local.speed_mps = math.sqrt(dot(velocity, velocity))
    axes = plane_axes(velocity if local.speed_mps > 0.0 else up, up)
    gap, velocity = parts_along(axes, gap), parts_along(axes, velocity)
    for index in range(ERRORS):
        shift = kick = (0.0, 0.0, 0.0)
        for body in range(2):
            change, sign = elements_in(pair[body].spread[index]), 2.0 * body - 1.0
            if change != (0.0, 0.0, 0.0, 0.0, 0.0, 0.0):
                own_shift, own_kick = state_change(places[body], change)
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
def _multiplier(local: Record, hbr_m: float, slack_m2: float, reach: float) -> tuple[Vector, float]:
    """λ, and the sigmas to the most probable collision. `slack_m2` is a free shift along the pass.

    The blur starts as the disc's own variance, and narrows until the miss that is left lies inside the hard
    body. If z is then beyond reach, the blur widens by Newton's method until it is not (a trust region).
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
def linearise(pair: Records, local: Record, freedom_s: float, hbr_m: float, reach: float) -> None:
    """Move the model from its z and time to the most probable collision within `reach` sigmas.

    With `freedom_s` of zero the time is held; otherwise it moves too, by steps of about that size at most.
    """
    step, damping, times_out_of_reach = np.zeros(ERRORS), 1.0, 0
    local.sigmas = 0.0
    for _ in range(_MOST_STEPS):
        _fill_local(pair, local)
        multiplier, sigmas = _multiplier(local, hbr_m, (freedom_s * local.speed_mps) ** 2, reach)
        if not math.isfinite(sigmas):
            break
        local.sigmas, delay_s = sigmas, -freedom_s * freedom_s * local.speed_mps * multiplier[2]
        step_squared = swing = change_squared = 0.0
        for index in range(ERRORS):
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
        # Aitken's relaxation: steps that swing back and forth are shortened.
        damping = max(_LEAST_DAMPING, damping * swing / change_squared) if swing > 0.0 else 1.0
        damping = 1.0 if damping > _NO_DAMPING else damping
        for index in range(ERRORS):
            local.z[index] += damping * step[index]
        local.seconds += damping * delay_s
    local.settled = 1.0 if local.sigmas > reach else 0.0


@kernel(no_cfunc_wrapper=True)
def flux_of(local: Record, blur_m2: float) -> Flux:
    """The rate is the position's density at zero, blurred, times the rms speed of the pairs there."""
    root = cholesky(outer_sum(local.position_gain_m), blur_m2, 0.0)
    white = whiten(root, _vector(local.position_m))
    # The regression of each part of the velocity on the whitened position.
    slopes = ((0.0, 0.0, 0.0), (0.0, 0.0, 0.0), (0.0, 0.0, 0.0))
    for index in range(ERRORS):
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
    for index in range(ERRORS):
        explained = parts_along(slopes, whiten(root, row_of(local.position_gain_m, index)))
        scatter = combine(1.0, row_of(local.velocity_gain_mps, index), -1.0, explained)
        white_scatter = whiten(root, scatter)
        speed_squared += scatter[0] ** 2 + scatter[1] ** 2
        pace_squared += dot(white_scatter, white_scatter)
    log_pass = -0.5 * (white[0] ** 2 + white[1] ** 2) - math.log(math.tau * root.xx * root.yy)
    log_rate = log_pass - 0.5 * white[2] ** 2 + 0.5 * math.log(speed_squared / (math.tau * root.zz**2))
    return Flux(log_rate, log_pass, root.zz, math.sqrt(pace_squared))


@kernel(no_cfunc_wrapper=True)
def settle_at(pair: Records, local: Record, seconds: float, start: Floats, hbr_m: float) -> None:
    """Fill the whole model at a fixed time, searching from z = `start`."""
    local.seconds = seconds
    for index in range(ERRORS):
        local.z[index] = start[index]
    linearise(pair, local, 0.0, hbr_m, SWEEP_REACH)
    local.pace_per_s = flux_of(local, (THINNEST_RADII * hbr_m) ** 2).pace_per_s
    local.log_rate = flux_of(local, DISC_VARIANCE * hbr_m * hbr_m).log_rate


def sweep(pair: Records, times_s: Floats, starts: Floats, hbr_m: float) -> Records:
    """A model for each time, searched from the same row of `starts` (n by 12)."""
    models = np.empty(len(times_s), LOCAL)
    _sweep(pair, np.ascontiguousarray(times_s), np.ascontiguousarray(starts), hbr_m, models)
    return models


@kernel
def _sweep(pair: Records, times_s: Floats, starts: Floats, hbr_m: float, models: Records) -> None:
    for row in range(len(times_s)):
        settle_at(pair, models[row], times_s[row], starts[row], hbr_m)
