"""The positions of the Sun and the Moon and the orientation of the Earth, tabulated for kernels."""

import math
from datetime import datetime, timedelta

import erfa
import numpy as np

from closepass.common.constants import EARTH_ROTATION_RAD_S, SECONDS_PER_DAY
from closepass.numerics.arrays import Floats
from closepass.numerics.matrices import Vector, combine, cross
from closepass.numerics.special import inlined
from closepass.orbits.frames import itrf_from_inertial

# The time between rows. Linear interpolation then misplaces the Moon by 130 m and the Sun by 270 m.
_STEP_S = 600.0
_SUN_ROWS = 6  # the Sun's series is slow to sum, so it is evaluated hourly and interpolated


def tabulate(epoch: datetime, first_s: float, last_s: float) -> Floats:
    """Return a table that covers `first_s` to `last_s` from `epoch`, with a row every ten minutes.

    The 13 columns are the seconds from `epoch`, and then four inertial vectors: the Sun (m), the Moon (m),
    the Earth's pole, and the direction of its prime meridian. The Earth's steady spin since `epoch` is
    removed from the meridian, so that every column changes slowly. Rows fall at the same times whatever the
    span is.
    """
    from scipy.interpolate import CubicHermiteSpline

    hour_s = _STEP_S * _SUN_ROWS
    hours_s = hour_s * np.arange(math.floor(first_s / hour_s) - 1, math.ceil(last_s / hour_s) + 2)
    seconds = np.arange(hours_s[0], hours_s[-1], _STEP_S)
    utc = erfa.ufunc.dtf2d("UTC", *epoch.utctimetuple()[:5], epoch.second + 1e-6 * epoch.microsecond)
    day, fraction = erfa.taitt(*erfa.ufunc.utctai(*utc[:2])[:2])
    earth = erfa.ufunc.epv00(day, fraction + hours_s / SECONDS_PER_DAY)[0]
    sun_m = -erfa.DAU * CubicHermiteSpline(hours_s, earth["p"], earth["v"] / SECONDS_PER_DAY)(seconds)
    moon_m = erfa.DAU * erfa.moon98(day, fraction + seconds / SECONDS_PER_DAY)["p"]
    axes = np.array([itrf_from_inertial(epoch + timedelta(seconds=second)) for second in seconds])
    spin = EARTH_ROTATION_RAD_S * seconds[:, None]
    meridian = np.cos(spin) * axes[:, 0] - np.sin(spin) * axes[:, 1]
    return np.column_stack([seconds, sun_m, moon_m, axes[:, 2], meridian])


@inlined
def _between(table: Floats, row: int, column: int, share: float) -> Vector:
    """Interpolate the vector that starts at `column`, a fraction `share` of the way to the next row."""
    return combine(
        1.0 - share,
        (table[row, column], table[row, column + 1], table[row, column + 2]),
        share,
        (table[row + 1, column], table[row + 1, column + 1], table[row + 1, column + 2]),
    )


@inlined
def surroundings(table: Floats, seconds: float) -> tuple[Vector, Vector, Vector, Vector, Vector]:
    """Return the Sun (m), the Moon (m) and the Earth-fixed x, y and z axes, all in the inertial frame.

    `table` comes from `tabulate`, and `seconds` counts from its epoch.
    """
    place = (seconds - table[0, 0]) / _STEP_S
    row = min(max(int(place), 0), len(table) - 2)
    share = place - row
    pole, meridian = _between(table, row, 7, share), _between(table, row, 10, share)
    spin = EARTH_ROTATION_RAD_S * seconds
    x_axis = combine(math.cos(spin), meridian, math.sin(spin), cross(pole, meridian))
    return _between(table, row, 1, share), _between(table, row, 4, share), x_axis, cross(pole, x_axis), pole
