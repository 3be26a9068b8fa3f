"""Equinoctial elements, and two-body motion in terms of them.

Orbit errors stay Gaussian in these elements long after they have curved in Cartesian space. The six are:

- the mean motion (rad/s);
- af and ag, the eccentricity vector along the orbit plane's axes f and g;
- chi and psi, which are tan(i/2) times the sine and the cosine of the ascending node's longitude;
- the mean longitude (rad).

They are singular at an inclination of 180°, so first express a state in a frame that is close to its own
orbit plane (`frames.rtn_axes`). An orbit that is not closed gives NaN.
"""

import math
from typing import NamedTuple

from closepass.common.constants import EARTH_MU_M3_S2
from closepass.numerics.compiled import kernel
from closepass.numerics.matrices import Vector, combine, cross, dot, unit
from closepass.numerics.special import inlined

Elements = tuple[float, float, float, float, float, float]


@inlined
def _plane_axes(chi: float, psi: float) -> tuple[Vector, Vector]:
    """Return the orbit plane's unit vectors f and g. Longitudes are measured from f towards g."""
    scale = 1.0 / (1.0 + chi * chi + psi * psi)
    return (
        ((1.0 - chi * chi + psi * psi) * scale, 2.0 * chi * psi * scale, -2.0 * chi * scale),
        (2.0 * chi * psi * scale, (1.0 + chi * chi - psi * psi) * scale, 2.0 * psi * scale),
    )


@kernel
def elements_from_state(position_m: Vector, velocity_mps: Vector) -> Elements:
    """Return the equinoctial elements of a position and velocity."""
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
    """Solve Kepler's equation, F + ag cos F - af sin F = mean longitude, and return sin F and cos F.

    It uses Newton's method, and bisects whenever a step would leave the bracket around the root.
    """
    lead = 0.0  # F minus the mean longitude. Its size is at most the eccentricity.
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


class OrbitPoint(NamedTuple):
    """An object's point on its orbit at one time, with the terms that `state_change` reuses.

    `x`, `y` and their rates are along the orbit plane's axes f and g, in m and m/s.
    """

    elements: Elements
    seconds: float  # after the elements' epoch
    sine: float  # of the eccentric longitude F
    cosine: float
    semi_major_m: float
    beta: float  # 1 / (1 + √(1 - e²))
    x: float
    y: float
    x_rate: float
    y_rate: float


@inlined
def _stretches(af: float, ag: float, beta: float) -> Vector:
    """Return the entries (ff, gg, fg) of the symmetric matrix that maps the circle of F to the ellipse."""
    return 1.0 - ag * ag * beta, 1.0 - af * af * beta, af * ag * beta


@inlined
def point_at(elements: Elements, seconds: float) -> OrbitPoint:
    """Return the point that the object reaches `seconds` after the elements' epoch."""
    mean_motion, af, ag, _, _, mean_longitude = elements
    sine, cosine = _eccentric_longitude(mean_longitude + mean_motion * seconds, af, ag)
    semi_major = (EARTH_MU_M3_S2 / (mean_motion * mean_motion)) ** (1.0 / 3.0)
    beta = 1.0 / (1.0 + math.sqrt(1.0 - af * af - ag * ag))
    along_f, along_g, mixed = _stretches(af, ag, beta)
    x = semi_major * (along_f * cosine + mixed * sine - af)
    y = semi_major * (along_g * sine + mixed * cosine - ag)
    rate = mean_motion * semi_major / (1.0 - af * cosine - ag * sine)
    x_rate = rate * (mixed * cosine - along_f * sine)
    y_rate = rate * (along_g * cosine - mixed * sine)
    return OrbitPoint(elements, seconds, sine, cosine, semi_major, beta, x, y, x_rate, y_rate)


@inlined
def state_at(point: OrbitPoint) -> tuple[Vector, Vector]:
    """Return the position (m) and velocity (m/s) at a point, in the frame of its elements."""
    f_axis, g_axis = _plane_axes(point.elements[3], point.elements[4])
    return combine(point.x, f_axis, point.y, g_axis), combine(point.x_rate, f_axis, point.y_rate, g_axis)


@kernel
def state_from_elements(elements: Elements, seconds: float) -> tuple[Vector, Vector]:
    """Return the position (m) and velocity (m/s) on the two-body orbit, `seconds` after the epoch."""
    return state_at(point_at(elements, seconds))


@inlined
def state_change(point: OrbitPoint, change: Elements) -> tuple[Vector, Vector]:
    """Return the first-order change of position and velocity for a change of the elements at their epoch.

    This is `point_at` differentiated line by line. A name that starts with d_ is a differential.
    """
    mean_motion, af, ag, chi, psi, _ = point.elements
    d_motion, d_af, d_ag, d_chi, d_psi, d_longitude = change
    sine, cosine, beta, semi_major = point.sine, point.cosine, point.beta, point.semi_major_m
    along_f, along_g, mixed = _stretches(af, ag, beta)
    nearness = 1.0 / (1.0 - af * cosine - ag * sine)  # a / r
    d_angle = nearness * (d_longitude + point.seconds * d_motion + sine * d_af - cosine * d_ag)
    d_sine, d_cosine = cosine * d_angle, -sine * d_angle
    d_beta = beta**3 / (1.0 - beta) * (af * d_af + ag * d_ag)
    d_along_f, d_along_g = -ag * (2.0 * beta * d_ag + ag * d_beta), -af * (2.0 * beta * d_af + af * d_beta)
    d_mixed = beta * (ag * d_af + af * d_ag) + af * ag * d_beta
    d_log_size = -2.0 / (3.0 * mean_motion) * d_motion
    d_x = d_log_size * point.x + semi_major * (
        d_along_f * cosine + along_f * d_cosine + d_mixed * sine + mixed * d_sine - d_af
    )
    d_y = d_log_size * point.y + semi_major * (
        d_along_g * sine + along_g * d_sine + d_mixed * cosine + mixed * d_cosine - d_ag
    )
    rate = mean_motion * semi_major * nearness
    d_log_rate = nearness * (d_af * cosine + af * d_cosine + d_ag * sine + ag * d_sine) - 0.5 * d_log_size
    d_x_rate = d_log_rate * point.x_rate + rate * (
        d_mixed * cosine + mixed * d_cosine - d_along_f * sine - along_f * d_sine
    )
    d_y_rate = d_log_rate * point.y_rate + rate * (
        d_along_g * cosine + along_g * d_cosine - d_mixed * sine - mixed * d_sine
    )
    # (psi, chi, 0) is the Gibbs vector of the plane's rotation, so a change in it rotates the whole plane by
    # the small rotation vector `turn`.
    scale = 2.0 / (1.0 + chi * chi + psi * psi)
    turn = (scale * d_psi, scale * d_chi, scale * (psi * d_chi - chi * d_psi))
    (f_axis, g_axis), (position, velocity) = _plane_axes(chi, psi), state_at(point)
    return (
        combine(1.0, combine(d_x, f_axis, d_y, g_axis), 1.0, cross(turn, position)),
        combine(1.0, combine(d_x_rate, f_axis, d_y_rate, g_axis), 1.0, cross(turn, velocity)),
    )
