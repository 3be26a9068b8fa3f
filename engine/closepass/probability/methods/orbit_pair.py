"""The two uncertain orbits of a conjunction: Gaussian in equinoctial elements, moving as two bodies.

Twelve standard normal numbers z pick one pair of orbits. Each object's elements are taken in its own RTN
frame at TCA, where it has no inclination, so no orbit meets their singularity.
"""

import math

from closepass.numerics.arrays import Floats
from closepass.numerics.compiled import kernel
from closepass.numerics.matrices import Vector, combine, dot
from closepass.numerics.records import Record, Records, record_type
from closepass.numerics.special import inlined
from closepass.orbits.elements import Elements, elements_from_state, state_from_elements
from closepass.probability.plane import ERRORS, halves, orbit_axes

# A pair is an array of two of these: the primary, then the secondary.
ORBIT = record_type(
    elements=6,  # as estimated
    spread=(ERRORS, 6),  # their change for each z
    axes=(3, 3),  # inertial R, T and N at TCA
)
Window = tuple[float, float]  # seconds from the stated TCA
# Of the radius and of the speed, in a central difference.
_RELATIVE_STEP = 1e-5


@inlined
def elements_in(six: Floats) -> Elements:
    return six[0], six[1], six[2], six[3], six[4], six[5]


@inlined
def shorter_period_s(pair: Records) -> float:
    return math.tau / max(pair[0].elements[0], pair[1].elements[0])


@kernel(no_cfunc_wrapper=True)
def fill_pair(states: Floats, errors: Floats, pair: Records) -> bool:
    """From inertial states (2 by 6) and `state_errors`. False unless both orbits are closed."""
    total = 0.0
    for body in range(2):
        orbit, (inertial_position, inertial_velocity) = pair[body], halves(states[body])
        axes = orbit_axes(inertial_position, inertial_velocity)
        position = (dot(inertial_position, axes[0]), 0.0, 0.0)
        velocity = (dot(inertial_velocity, axes[0]), dot(inertial_velocity, axes[1]), 0.0)
        estimated = elements_from_state(position, velocity)
        for axis in range(3):
            orbit.axes[axis, 0], orbit.axes[axis, 1], orbit.axes[axis, 2] = axes[axis]
        for element in range(6):
            orbit.elements[element] = estimated[element]
            for index in range(ERRORS):
                orbit.spread[index, element] = 0.0
        for part in range(6):
            slopes = _element_slopes(position, velocity, part)
            for element in range(6):
                total += slopes[element]
                for index in range(ERRORS):
                    orbit.spread[index, element] += slopes[element] * errors[body, index, part]
    return math.isfinite(total)


@inlined
def _element_slopes(position: Vector, velocity: Vector, part: int) -> Elements:
    """The derivative of the elements by one of the state's six parts."""
    axis = (1.0 * (part % 3 == 0), 1.0 * (part % 3 == 1), 1.0 * (part % 3 == 2))
    shift = _RELATIVE_STEP * position[0] if part < 3 else 0.0
    kick = 0.0 if part < 3 else _RELATIVE_STEP * math.sqrt(dot(velocity, velocity))
    ahead = elements_from_state(combine(1.0, position, shift, axis), combine(1.0, velocity, kick, axis))
    behind = elements_from_state(combine(1.0, position, -shift, axis), combine(1.0, velocity, -kick, axis))
    scale = 0.5 / (shift + kick)
    return combine(scale, ahead[:3], -scale, behind[:3]) + combine(scale, ahead[3:], -scale, behind[3:])


@inlined
def elements_for(orbit: Record, z: Floats) -> Elements:
    shape, tilt_and_phase = halves(orbit.elements)
    for index in range(ERRORS):
        change = halves(orbit.spread[index])
        shape = combine(1.0, shape, z[index], change[0])
        tilt_and_phase = combine(1.0, tilt_and_phase, z[index], change[1])
    return shape + tilt_and_phase


@inlined
def inertial(orbit: Record, rtn: Vector) -> Vector:
    axes = orbit.axes
    return (
        rtn[0] * axes[0, 0] + rtn[1] * axes[1, 0] + rtn[2] * axes[2, 0],
        rtn[0] * axes[0, 1] + rtn[1] * axes[1, 1] + rtn[2] * axes[2, 1],
        rtn[0] * axes[0, 2] + rtn[1] * axes[1, 2] + rtn[2] * axes[2, 2],
    )


@kernel(no_cfunc_wrapper=True)
def relative_state(pair: Records, z: Floats, seconds: float) -> tuple[Vector, Vector, Vector]:
    """The secondary's position and velocity relative to the primary, and the primary's position."""
    primary = state_from_elements(elements_for(pair[0], z), seconds)
    secondary = state_from_elements(elements_for(pair[1], z), seconds)
    up = inertial(pair[0], primary[0])
    return (
        combine(1.0, inertial(pair[1], secondary[0]), -1.0, up),
        combine(1.0, inertial(pair[1], secondary[1]), -1.0, inertial(pair[0], primary[1])),
        up,
    )


def period_s(pair: Records) -> float:
    """`shorter_period_s`, outside a kernel."""
    return math.tau / float(pair["elements"][:, 0].max())
