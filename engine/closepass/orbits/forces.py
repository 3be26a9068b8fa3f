"""The force model: gravity to degree and order 4, drag, the Sun and the Moon, and radiation pressure."""

import math

from closepass.common.constants import EARTH_RADIUS_M, EARTH_ROTATION_RAD_S
from closepass.numerics.arrays import Floats
from closepass.numerics.matrices import Vector, combine, cross, dot
from closepass.numerics.special import inlined
from closepass.orbits.atmosphere import density_kg_m3
from closepass.orbits.environment import surroundings
from closepass.orbits.gravity import gravity_mps2

SUN_MU_M3_S2 = 1.32712440018e20
MOON_MU_M3_S2 = 4.9028e12
SUN_RADIUS_M = 6.957e8
EARTH_FLATTENING = 1 / 298.257223563
# The solar pressure of 4.56e-6 N/m² at one astronomical unit, times the square of that distance.
SOLAR_PRESSURE_N = 4.56e-6 * 149597870700.0**2


@inlined
def eclipse_angles(position_m: Vector, sun_m: Vector) -> Vector:
    """Return the Sun's and the Earth's angular radii and their separation (rad), as the object sees them."""
    to_sun = combine(1.0, sun_m, -1.0, position_m)
    sun_distance, radius = math.sqrt(dot(to_sun, to_sun)), math.sqrt(dot(position_m, position_m))
    return (
        math.asin(SUN_RADIUS_M / sun_distance),
        math.asin(min(1.0, EARTH_RADIUS_M / radius)),
        math.acos(min(1.0, max(-1.0, -dot(position_m, to_sun) / (radius * sun_distance)))),
    )


@inlined
def sunlight(position_m: Vector, sun_m: Vector) -> float:
    """Return the fraction of the Sun's disc that a spherical Earth leaves visible (a conical shadow)."""
    if dot(position_m, sun_m) > 0.0:
        return 1.0
    sun, earth, apart = eclipse_angles(position_m, sun_m)
    if apart >= sun + earth:
        return 1.0
    if apart <= abs(earth - sun):
        return max(0.0, 1.0 - (earth / sun) ** 2)
    # The two discs overlap in a lens, whose area is two circular segments on a common chord.
    to_chord = (apart * apart + sun * sun - earth * earth) / (2.0 * apart)
    half_chord = math.sqrt(max(0.0, sun * sun - to_chord * to_chord))
    covered = (
        sun * sun * math.atan2(half_chord, to_chord)
        + earth * earth * math.atan2(half_chord, apart - to_chord)
        - apart * half_chord
    )
    return 1.0 - covered / (math.pi * sun * sun)


@inlined
def _inverse_square(strength: float, offset_m: Vector) -> float:
    """Return the factor that scales `offset_m` to a length of strength / distance²."""
    square = dot(offset_m, offset_m)
    return strength / (square * math.sqrt(square))


@inlined
def _tide_mps2(mu_m3_s2: float, body_m: Vector, position_m: Vector) -> Vector:
    """Return a third body's acceleration of the object, minus its acceleration of the Earth."""
    to_body = combine(1.0, body_m, -1.0, position_m)
    return combine(_inverse_square(mu_m3_s2, to_body), to_body, -_inverse_square(mu_m3_s2, body_m), body_m)


@inlined
def acceleration_mps2(
    seconds: float,
    position_m: Vector,
    velocity_mps: Vector,
    surface_m2_kg: tuple[float, float],
    table: Floats,
    harmonics: Floats,
) -> Vector:
    """Return the total inertial acceleration of an object.

    `surface_m2_kg` is (Cd A/m, Cr A/m). `table` comes from `environment.tabulate`, and `seconds` counts from
    its epoch. `harmonics` is scratch space for `gravity_mps2`.
    """
    sun_m, moon_m, x_axis, y_axis, pole = surroundings(table, seconds)
    fixed_m = dot(position_m, x_axis), dot(position_m, y_axis), dot(position_m, pole)
    field = gravity_mps2(fixed_m, harmonics)
    gravity = combine(1.0, combine(field[0], x_axis, field[1], y_axis), field[2], pole)
    tides = combine(
        1.0, _tide_mps2(SUN_MU_M3_S2, sun_m, position_m), 1.0, _tide_mps2(MOON_MU_M3_S2, moon_m, position_m)
    )

    radius = math.sqrt(dot(position_m, position_m))
    height_m = radius - EARTH_RADIUS_M * (1.0 - EARTH_FLATTENING * (fixed_m[2] / radius) ** 2)
    airspeed = combine(1.0, velocity_mps, -EARTH_ROTATION_RAD_S, cross(pole, position_m))
    drag = -0.5 * surface_m2_kg[0] * density_kg_m3(height_m) * math.sqrt(dot(airspeed, airspeed))

    from_sun = combine(1.0, position_m, -1.0, sun_m)
    push = _inverse_square(SOLAR_PRESSURE_N * surface_m2_kg[1] * sunlight(position_m, sun_m), from_sun)
    return combine(1.0, gravity, 1.0, combine(1.0, tides, 1.0, combine(drag, airspeed, push, from_sun)))
