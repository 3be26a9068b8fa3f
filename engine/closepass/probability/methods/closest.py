"""The closest approach of pairs of orbits, with nothing linearised."""

import math

import numpy as np

from closepass.numerics.arrays import Floats
from closepass.numerics.compiled import kernel
from closepass.numerics.matrices import dot
from closepass.numerics.records import Records
from closepass.probability.methods.orbit_pair import Window, relative_state, shorter_period_s
from closepass.probability.plane import plane_axes

_STEPS_PER_ORBIT = 48
_TOLERANCE_M = 1e-3
_MOST_ATTEMPTS = 60
_BISECT_EVERY = 4


def closest_misses(pair: Records, z: Floats, window: Window) -> Floats:
    """For each row of z, the least miss within the window, in that pair's own conjunction plane (n by 2)."""
    misses_m = np.empty((len(z), 2))
    _fill_misses(pair, np.ascontiguousarray(z), float(window[0]), float(window[1]), misses_m)
    return misses_m


@kernel
def _fill_misses(pair: Records, z: Floats, start_s: float, end_s: float, misses_m: Floats) -> None:
    for sample in range(len(z)):
        seconds, miss_m = closest_approach(pair, z[sample], start_s, end_s)
        gap, velocity, up = relative_state(pair, z[sample], seconds)
        axes = plane_axes(velocity, up)
        # At an end of the window the gap is not in the plane, so only its bearing is taken from there.
        bearing = math.atan2(dot(axes[1], gap), dot(axes[0], gap))
        misses_m[sample, 0], misses_m[sample, 1] = miss_m * math.cos(bearing), miss_m * math.sin(bearing)


@kernel(no_cfunc_wrapper=True)
def closest_approach(pair: Records, z: Floats, start_s: float, end_s: float) -> tuple[float, float]:
    """Its time and distance. Step through the window, and look closely where closing turns to opening."""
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
def _turning_point(pair: Records, z: Floats, before_s: float, after_s: float) -> tuple[float, float]:
    """The time and squared distance at which the range rate is zero: Newton's method, kept in its bracket."""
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
