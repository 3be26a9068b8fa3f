"""The closest approach of a pair of two-body orbits, found without any linearisation."""

import math

import numpy as np

from closepass.numerics.arrays import Floats
from closepass.numerics.compiled import kernel
from closepass.numerics.matrices import dot
from closepass.numerics.records import KernelRecords
from closepass.probability.methods.orbit_pair import Window, relative_state, shorter_period_s
from closepass.probability.plane import plane_axes

_STEPS_PER_ORBIT = 48
_TOLERANCE_M = 1e-3
_MOST_ATTEMPTS = 60
_BISECT_EVERY = 4


def closest_misses(pair: KernelRecords, z: Floats, window: Window) -> Floats:
    """Return the miss (n by 2) at the closest approach within the window, for each row of z.

    Each miss is given in the conjunction plane of its own pair of orbits.
    """
    misses_m = np.empty((len(z), 2))
    _fill_misses(pair, np.ascontiguousarray(z), float(window[0]), float(window[1]), misses_m)
    return misses_m


@kernel
def _fill_misses(pair: KernelRecords, z: Floats, start_s: float, end_s: float, misses_m: Floats) -> None:
    for sample in range(len(z)):
        seconds, miss_m = closest_approach(pair, z[sample], start_s, end_s)
        gap, velocity, up = relative_state(pair, z[sample], seconds)
        axes = plane_axes(velocity, up)
        # At an end of the window the separation does not lie in the plane. So the plane gives only the
        # direction, and the length is the full distance.
        bearing = math.atan2(dot(axes[1], gap), dot(axes[0], gap))
        misses_m[sample, 0], misses_m[sample, 1] = miss_m * math.cos(bearing), miss_m * math.sin(bearing)


@kernel(no_cfunc_wrapper=True)
def closest_approach(pair: KernelRecords, z: Floats, start_s: float, end_s: float) -> tuple[float, float]:
    """Return the time (s) and the distance (m) of the closest approach of the orbits that `z` selects.

    It steps through the window, and refines each step in which the range changes from falling to rising.
    """
    steps = math.ceil(_STEPS_PER_ORBIT * (end_s - start_s) / shorter_period_s(pair))
    step_s = (end_s - start_s) / steps
    least_m2, best_s, closing = math.inf, start_s, False
    for step in range(steps + 1):
        seconds = start_s + step * step_s
        gap, velocity, _ = relative_state(pair, z, seconds)
        was_closing, closing = closing, dot(gap, velocity) < 0.0
        distance_m2 = dot(gap, gap)
        if was_closing and not closing:
            seconds, distance_m2 = _turning_point(pair, z, seconds - step_s, seconds)
        if distance_m2 < least_m2:
            least_m2, best_s = distance_m2, seconds
    return best_s, math.sqrt(least_m2)


@kernel(no_cfunc_wrapper=True)
def _turning_point(pair: KernelRecords, z: Floats, before_s: float, after_s: float) -> tuple[float, float]:
    """Return the time and the squared distance at which the range rate is zero, between two times.

    It uses Newton's method, with bisection to keep the time within its bracket.
    """
    seconds, distance_m2 = 0.5 * (before_s + after_s), math.inf
    for attempt in range(1, _MOST_ATTEMPTS + 1):
        gap, velocity, _ = relative_state(pair, z, seconds)
        opening, speed_squared, distance_m2 = dot(gap, velocity), dot(velocity, velocity), dot(gap, gap)
        if not opening * opening > _TOLERANCE_M**2 * speed_squared:
            break
        before_s, after_s = (before_s, seconds) if opening > 0.0 else (seconds, after_s)
        seconds -= opening / speed_squared
        if not before_s < seconds < after_s or attempt % _BISECT_EVERY == 0:
            seconds = 0.5 * (before_s + after_s)
    return seconds, distance_m2
