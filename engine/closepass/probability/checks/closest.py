"""The closest approach of sampled pairs of orbits, with nothing linearised."""

import math

import numpy as np

from closepass.numerics.arrays import Floats
from closepass.numerics.compiled import kernel
from closepass.numerics.matrices import dot
from closepass.probability.methods.orbit_pair import periods_s, relative_state
from closepass.probability.methods.window import Window
from closepass.probability.plane import plane_axes

_STEPS_PER_ORBIT = 48
_TOLERANCE_M = 1e-3


def closest_misses(pair: Floats, z: Floats, window: Window) -> Floats:
    """For each row of z, the least miss within the window, in that pair's own conjunction plane (n by 2)."""
    start_s, end_s = window
    steps = math.ceil(_STEPS_PER_ORBIT * (end_s - start_s) / periods_s(pair)[0])
    misses_m = np.empty((len(z), 2))
    _fill_misses(pair, np.ascontiguousarray(z), np.linspace(start_s, end_s, steps + 1), misses_m)
    return misses_m


@kernel
def _fill_misses(pair: Floats, z: Floats, times_s: Floats, misses_m: Floats) -> None:
    """Step through the times, and look closely wherever a pair turns from closing to opening."""
    for sample in range(len(z)):
        least_m2, best_s, closing = math.inf, times_s[0], False
        for step in range(len(times_s)):
            seconds = times_s[step]
            gap, velocity, _ = relative_state(pair, z[sample], seconds)
            was_closing, closing = closing, dot(gap, velocity) < 0.0
            distance_m2 = dot(gap, gap)
            if was_closing and not closing:
                seconds, distance_m2 = _turning_point(pair, z[sample], times_s[step - 1], seconds)
            if distance_m2 < least_m2:
                least_m2, best_s = distance_m2, seconds
        gap, velocity, up = relative_state(pair, z[sample], best_s)
        axes = plane_axes(velocity, up)
        # At an end of the window the gap is not in the plane, so only its bearing is taken from there.
        bearing = math.atan2(dot(axes[1], gap), dot(axes[0], gap))
        misses_m[sample, 0] = math.sqrt(least_m2) * math.cos(bearing)
        misses_m[sample, 1] = math.sqrt(least_m2) * math.sin(bearing)


@kernel
def _turning_point(pair: Floats, z: Floats, before_s: float, after_s: float) -> tuple[float, float]:
    """The time and squared distance at which the range rate is zero: Newton's method, kept in its bracket."""
    seconds, distance_m2 = 0.5 * (before_s + after_s), math.inf
    for attempt in range(60):
        gap, velocity, _ = relative_state(pair, z, seconds)
        opening, speed_squared, distance_m2 = dot(gap, velocity), dot(velocity, velocity), dot(gap, gap)
        if not opening * opening > _TOLERANCE_M**2 * speed_squared:
            break
        before_s, after_s = (before_s, seconds) if opening > 0.0 else (seconds, after_s)
        seconds -= opening / speed_squared
        if not before_s < seconds < after_s or attempt % 4 == 3:
            seconds = 0.5 * (before_s + after_s)
    return seconds, distance_m2
