"""Equinoctial elements, in which orbit errors stay Gaussian long after they have bent in space.

The order is mean motion (rad/s), the eccentricity vector (af, ag), the tilt (chi, psi) = tan(i/2) times
(sin, cos) of the node, and mean longitude (rad). They are singular at an inclination of 180°, so express a
state in a frame near its own orbit plane first (`frames.rtn_axes`). An orbit that is not closed gives NaN.
"""

import math

from closepass.constants import EARTH_MU_M3_S2
from closepass.numerics.compiled import kernel
from closepass.numerics.matrices import Vector, combine, cross, dot, unit
from closepass.numerics.special import inlined

Elements = tuple[float, float, float, float, float, float]


@inlined
def _plane_axes(chi: float, psi: float) -> tuple[Vector, Vector]:
    """The orbit plane's axes f and g, from which longitudes are measured."""
    scale = 1.0 / (1.0 + chi * chi + psi * psi)
    return (
        ((1.0 - chi * chi + psi * psi) * scale, 2.0 * chi * psi * scale, -2.0 * chi * scale),
        (2.0 * chi * psi * scale, (1.0 + chi * chi - psi * psi) * scale, 2.0 * psi * scale),
    )


@kernel
def elements_from_state(position_m: Vector, velocity_mps: Vector) -> Elements:
    radius = math.sqrt(dot(position_m, position_m))
    speed_squared = dot(velocity_mps, velocity_mps)
    semi_major = 1.0 / (2.0 / radius - speed_squared / EARTH_MU_M3_S2)
    normal = unit(cross(position_m, velocity_mps))
    chi, psi = normal[0] / (1.0 + normal[2]), -normal[1] / (1.0 + normal[2])
    f_axis, g_axis = _plane_axes(chi, psi)
    eccentricity = combine(
        speed_squared / EARTH_MU_M3_S2 - 1.0 / radius,
        position_m,
        -dot(position_m, velocity_mps) / EARTH_MU_M3_S2,
        velocity_mps,
    )
    af, ag = dot(eccentricity, f_axis), dot(eccentricity, g_axis)
    x, y = dot(position_m, f_axis), dot(position_m, g_axis)
    root = math.sqrt(1.0 - af * af - ag * ag)
    beta = 1.0 / (1.0 + root)
    cosine = af + ((1.0 - af * af * beta) * x - af * ag * beta * y) / (semi_major * root)
    sine = ag + ((1.0 - ag * ag * beta) * y - af * ag * beta * x) / (semi_major * root)
    mean_motion = math.sqrt(EARTH_MU_M3_S2 / semi_major) / semi_major
    return mean_motion, af, ag, chi, psi, math.atan2(sine, cosine) + ag * cosine - af * sine


@inlined
def _eccentric_longitude(mean_longitude: float, af: float, ag: float) -> tuple[float, float]:
    """Sine and cosine of the F that solves Kepler's equation, F + ag cos F - af sin F = mean longitude."""
    lead = 0.0  # F minus the mean longitude, which the eccentricity bounds
    low, high = -1.0, 1.0
    sine = cosine = step = 0.0
    for _ in range(60):
        sine, cosine = math.sin(mean_longitude + lead), math.cos(mean_longitude + lead)
        excess = lead + ag * cosine - af * sine
        step = -excess / (1.0 - ag * sine - af * cosine)
        if not abs(step) > 1e-8:
            break
        low, high = (low, lead) if excess > 0.0 else (lead, high)
        lead = lead + step if low < lead + step < high else 0.5 * (low + high)
    return sine + step * cosine, cosine - step * sine


@kernel
def state_from_elements(elements: Elements, seconds: float) -> tuple[Vector, Vector]:
    """Position (m) and velocity (m/s) on the two-body orbit, `seconds` after the elements' epoch."""
    mean_motion, af, ag, chi, psi, mean_longitude = elements
    sine, cosine = _eccentric_longitude(mean_longitude + mean_motion * seconds, af, ag)
    semi_major = (EARTH_MU_M3_S2 / (mean_motion * mean_motion)) ** (1.0 / 3.0)
    beta = 1.0 / (1.0 + math.sqrt(1.0 - af * af - ag * ag))
    along_f, along_g, mixed = 1.0 - ag * ag * beta, 1.0 - af * af * beta, af * ag * beta
    x = semi_major * (along_f * cosine + mixed * sine - af)
    y = semi_major * (along_g * sine + mixed * cosine - ag)
    rate = mean_motion * semi_major / (1.0 - af * cosine - ag * sine)
    x_rate = rate * (mixed * cosine - along_f * sine)
    y_rate = rate * (along_g * cosine - mixed * sine)
    f_axis, g_axis = _plane_axes(chi, psi)
    return combine(x, f_axis, y, g_axis), combine(x_rate, f_axis, y_rate, g_axis)
