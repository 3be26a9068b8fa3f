"""Linearise the relative motion where a collision is most probable, rather than at the estimated states.

The search is Gauss-Newton for the shortest z that brings the objects together. Its result is a local model,
6 by 16: a row for each relative position and velocity along the axes of `plane_axes`, holding twelve gains
on z, then the mean, then (for positions) the axis itself.
"""

import math

import numpy as np

from closepass.numerics.arrays import Floats
from closepass.numerics.compiled import kernel
from closepass.numerics.matrices import Vector, combine, dot
from closepass.numerics.special import inlined
from closepass.probability.methods.orbit_pair import STEP, orbit_state, relative_state
from closepass.probability.plane import MEAN, plane_axes

# A sweep looks no farther than this many sigmas from the estimated states, where Pc is below 1e-36.
SWEEP_REACH = 13.0
# The narrowest error that the time integration resolves.
THINNEST_RADII = 0.005
# The columns that `sweep` fills for each time.
DISTANCE, PACE, LOG_FLUX, SETTLED = range(4)

_MOST_STEPS = 60
_TRIES_OUT_OF_REACH = 5
_TOLERANCE = 1e-3
_MEAN_COLUMN = np.int64(MEAN)  # as a literal, it would have each helper compiled twice

Triangle = tuple[float, float, float, float, float, float]


@inlined
def _shift(local: Floats, column: int | np.int64) -> Vector:
    return local[0, column], local[1, column], local[2, column]


@inlined
def _kick(local: Floats, column: int | np.int64) -> Vector:
    return local[3, column], local[4, column], local[5, column]


@inlined
def _covariance(local: Floats) -> Triangle:
    """The lower triangle, by rows, of the covariance of the relative position."""
    xx = yx = yy = zx = zy = zz = 0.0
    for column in range(12):
        x, y, z = _shift(local, column)
        xx, yx, yy, zx, zy, zz = xx + x * x, yx + y * x, yy + y * y, zx + z * x, zy + z * y, zz + z * z
    return xx, yx, yy, zx, zy, zz


@inlined
def _root(cov: Triangle, blur: float, slack: float) -> Triangle:
    """Cholesky's root after adding `blur` to each variance and `slack` to the last."""
    xx = math.sqrt(cov[0] + blur)
    yx, zx = cov[1] / xx, cov[3] / xx
    yy = math.sqrt(max(cov[2] - yx * yx, 0.0) + blur)
    zy = (cov[4] - zx * yx) / yy
    return xx, yx, yy, zx, zy, math.sqrt(max(cov[5] - zx * zx - zy * zy, 0.0) + blur + slack)


@inlined
def _whiten(root: Triangle, vector: Vector) -> Vector:
    x = vector[0] / root[0]
    y = (vector[1] - root[1] * x) / root[2]
    return x, y, (vector[2] - root[3] * x - root[4] * y) / root[5]


@inlined
def _solve(root: Triangle, vector: Vector) -> Vector:
    white = _whiten(root, vector)
    z = white[2] / root[5]
    y = (white[1] - root[4] * z) / root[2]
    return (white[0] - root[1] * y - root[3] * z) / root[0], y, z


@inlined
def _apply(matrix: tuple[Vector, Vector, Vector], vector: Vector) -> Vector:
    return dot(matrix[0], vector), dot(matrix[1], vector), dot(matrix[2], vector)


@kernel(no_cfunc_wrapper=True)
def _fill_local(pair: Floats, z: Floats, seconds: float, local: Floats) -> float:
    """Linearise at z, and return the relative speed there."""
    gap, velocity, up = relative_state(pair, z, seconds)
    speed = math.sqrt(dot(velocity, velocity))
    axes = plane_axes(velocity if speed > 0.0 else up, up)
    for row in range(3):
        local[row, MEAN], local[row + 3, MEAN] = dot(axes[row], gap), dot(axes[row], velocity)
        local[row, MEAN + 1], local[row, MEAN + 2], local[row, MEAN + 3] = axes[row]
    for column in range(12):
        body, centre = column // 6, z[column]
        step = pair[body, STEP, column % 6]
        z[column] = centre + step
        ahead = orbit_state(pair, body, z, seconds)
        z[column] = centre - step
        behind = orbit_state(pair, body, z, seconds)
        z[column] = centre
        for row in range(6):
            axis, part = axes[row % 3], row // 3
            local[row, column] = (body - 0.5) * (dot(axis, ahead[part]) - dot(axis, behind[part])) / step
            local[row, MEAN] -= local[row, column] * centre
    return speed


@inlined
def _pull(local: Floats, hbr_m: float, slack_m2: float, reach: float) -> tuple[Vector, float]:
    """The multiplier λ of the step z = -gainᵀ λ, and the sigmas to the most probable collision.

    The hard body counts as a Gaussian blur of its own variance, narrowed until the miss that is left,
    blur × λ, lies inside it. If z is then beyond reach, the blur widens until it is not (a trust region).
    """
    cov, mean = _covariance(local), _shift(local, _MEAN_COLUMN)
    rows = ((cov[0], cov[1], cov[3]), (cov[1], cov[2], cov[4]), (cov[3], cov[4], cov[5]))
    blur, distance, pull, narrowing = 0.25 * hbr_m * hbr_m, 0.0, mean, True
    for _ in range(200):
        root = _root(cov, blur, slack_m2)
        pull = _solve(root, mean)
        shift = _apply(rows, pull)
        length = math.sqrt(abs(dot(pull, shift)))
        if narrowing:
            allowed, distance = hbr_m / math.sqrt(dot(pull, pull)), length
            narrowing = allowed < 0.9995 * blur
            blur = allowed if narrowing else blur
        elif length > 1.01 * reach:
            blur += (length / reach - 1.0) * length * length / abs(dot(shift, _solve(root, pull)))
        else:
            break
    return pull, distance


@kernel
def linearise(
    pair: Floats, z: Floats, seconds: float, freedom_s: float, hbr_m: float, reach: float, local: Floats
) -> tuple[float, float, float, bool]:
    """Move z to the most probable collision within `reach` sigmas, and fill `local` there.

    With `freedom_s` of zero the time is held; otherwise it moves too, by steps of about that size at most.
    Returns the time, the relative speed, the sigmas to the collision, and whether the search settled: it
    converged, or kept finding the collision to be out of reach.
    """
    step = np.zeros(12)
    damping, distance, speed, times_out_of_reach = 1.0, 0.0, 0.0, 0
    for _ in range(_MOST_STEPS):
        speed = _fill_local(pair, z, seconds, local)
        pull, latest = _pull(local, hbr_m, (freedom_s * speed) ** 2, reach)
        if not math.isfinite(latest):
            break
        distance, delay_s = latest, -freedom_s * freedom_s * speed * pull[2]
        size = overlap = turn = 0.0
        for column in range(12):
            change = -dot(_shift(local, column), pull) - z[column] - step[column]
            overlap -= step[column] * change
            turn += change * change
            step[column] += change
            size += step[column] ** 2
        times_out_of_reach = times_out_of_reach + 1 if distance > reach else 0
        error = math.sqrt(size) + abs(delay_s) * speed / (100.0 * hbr_m)
        if error < _TOLERANCE * (3.0 + min(distance, reach)) or times_out_of_reach == _TRIES_OUT_OF_REACH:
            return seconds, speed, distance, True
        # Aitken's relaxation: steps that swing back and forth are shortened.
        damping = max(0.02, damping * overlap / turn) if overlap > 0.0 else 1.0
        damping = 1.0 if damping > 0.8 else damping
        for column in range(12):
            z[column] += damping * step[column]
        seconds += damping * delay_s
    return seconds, speed, distance, distance > reach


@kernel
def describe(local: Floats, blur_m2: float) -> tuple[float, float, float, float]:
    """What a local model says of a collision with a Gaussian body of this variance.

    Returns the logarithms of the collision rate and of its integral over a straight pass, both per unit
    cross-section; the sigma of the position along the pass; and the pace at which the picture changes, in
    sigmas a second.
    """
    root = _root(_covariance(local), blur_m2, 0.0)
    white = _whiten(root, _shift(local, _MEAN_COLUMN))
    # The velocity, given the collision: its mean, and for each z the part that position does not explain.
    slopes = ((0.0, 0.0, 0.0), (0.0, 0.0, 0.0), (0.0, 0.0, 0.0))
    for column in range(12):
        shift, kick = _whiten(root, _shift(local, column)), _kick(local, column)
        slopes = (
            combine(1.0, slopes[0], kick[0], shift),
            combine(1.0, slopes[1], kick[1], shift),
            combine(1.0, slopes[2], kick[2], shift),
        )
    velocity = combine(1.0, _kick(local, _MEAN_COLUMN), -1.0, _apply(slopes, white))
    white_velocity = _whiten(root, velocity)
    speed_squared, pace_squared = dot(velocity, velocity), dot(white_velocity, white_velocity)
    for column in range(12):
        explained = _apply(slopes, _whiten(root, _shift(local, column)))
        scatter = combine(1.0, _kick(local, column), -1.0, explained)
        white_scatter = _whiten(root, scatter)
        speed_squared += scatter[0] ** 2 + scatter[1] ** 2
        pace_squared += dot(white_scatter, white_scatter)
    log_pass = -0.5 * (white[0] ** 2 + white[1] ** 2) - math.log(math.tau * root[0] * root[2])
    log_flux = log_pass - 0.5 * white[2] ** 2 + 0.5 * math.log(speed_squared / (math.tau * root[5] ** 2))
    return log_flux, log_pass, root[5], math.sqrt(pace_squared)


def sweep(pair: Floats, times_s: Floats, starts: Floats, hbr_m: float) -> tuple[Floats, Floats]:
    """Local models at fixed times, and a row of facts for each. `starts` (n by 12) become the solutions."""
    models, facts = np.zeros((len(times_s), 6, 16)), np.empty((len(times_s), 4))
    _sweep(pair, times_s, starts, hbr_m, models, facts)
    return models, facts


@kernel
def _sweep(
    pair: Floats, times_s: Floats, starts: Floats, hbr_m: float, models: Floats, facts: Floats
) -> None:
    for row in range(len(times_s)):
        _, _, distance, settled = linearise(
            pair, starts[row], times_s[row], 0.0, hbr_m, SWEEP_REACH, models[row]
        )
        facts[row, DISTANCE], facts[row, SETTLED] = distance, settled
        facts[row, PACE] = describe(models[row], (THINNEST_RADII * hbr_m) ** 2)[3]
        facts[row, LOG_FLUX] = describe(models[row], 0.25 * hbr_m * hbr_m)[0]
