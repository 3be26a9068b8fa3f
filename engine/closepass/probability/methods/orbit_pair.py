"""The two uncertain orbits of a conjunction, which are Gaussian in equinoctial elements and Keplerian.

The twelve standard normal numbers z select one pair of orbits. Each object's elements are taken in its own
RTN frame at TCA. Its inclination is zero there, so no orbit is near the elements' singularity.
"""

import math

from closepass.numerics.arrays import Floats
from closepass.numerics.compiled import kernel
from closepass.numerics.matrices import Vector, combine, dot
from closepass.numerics.records import KernelRecord, KernelRecords, record_type
from closepass.numerics.special import inlined
from closepass.orbits.elements import Elements, elements_from_state, state_from_elements
from closepass.probability.plane import Z_SIZE, halves, orbit_axes

# One uncertain orbit. A `pair` is an array of two of these: the primary's, and then the secondary's.
ORBIT = record_type(
    elements=6,  # as estimated
    spread=(Z_SIZE, 6),  # their derivatives with respect to each component of z
    axes=(3, 3),  # inertial R, T and N at TCA
)
Window = tuple[float, float]  # seconds from the stated TCA
# The step of a central difference, as a fraction of the orbit's radius or of the speed.
_RELATIVE_STEP = 1e-5


@inlined
def elements_in(six: Floats) -> Elements:
    """Return an array of six elements as a tuple."""
    return six[0], six[1], six[2], six[3], six[4], six[5]


@inlined
def shorter_period_s(pair: KernelRecords) -> float:
    """Return the shorter of the two orbital periods."""
    return math.tau / max(pair[0].elements[0], pair[1].elements[0])


@kernel(no_cfunc_wrapper=True)
def fill_pair(states: Floats, errors: Floats, pair: KernelRecords) -> bool:
    """Fill `pair` from inertial states (2 by 6) and `state_errors`. Return whether both orbits are closed."""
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
            for index in range(Z_SIZE):
                orbit.spread[index, element] = 0.0
        for part in range(6):
            slopes = _element_slopes(position, velocity, part)
            for element in range(6):
                total += slopes[element]
                for index in range(Z_SIZE):
                    orbit.spread[index, element] += slopes[element] * errors[body, index, part]
    return math.isfinite(total)


@inlined
def _element_slopes(position: Vector, velocity: Vector, part: int) -> Elements:
    """Return the derivatives of the elements with respect to the state's component `part` (0 to 5)."""
    along = part % 3
    axis = (1.0 if along == 0 else 0.0, 1.0 if along == 1 else 0.0, 1.0 if along == 2 else 0.0)
    shift = _RELATIVE_STEP * position[0] if part < 3 else 0.0
    kick = 0.0 if part < 3 else _RELATIVE_STEP * math.sqrt(dot(velocity, velocity))
    ahead = elements_from_state(combine(1.0, position, shift, axis), combine(1.0, velocity, kick, axis))
    behind = elements_from_state(combine(1.0, position, -shift, axis), combine(1.0, velocity, -kick, axis))
    scale = 0.5 / (shift + kick)
    return combine(scale, ahead[:3], -scale, behind[:3]) + combine(scale, ahead[3:], -scale, behind[3:])


@inlined
def elements_for(orbit: KernelRecord, z: Floats) -> Elements:
    """Return the elements of the orbit that the standardised error `z` selects."""
    shape, tilt_and_phase = halves(orbit.elements)
    for index in range(Z_SIZE):
        change = halves(orbit.spread[index])
        shape = combine(1.0, shape, z[index], change[0])
        tilt_and_phase = combine(1.0, tilt_and_phase, z[index], change[1])
    return shape + tilt_and_phase


@inlined
def inertial(orbit: KernelRecord, rtn: Vector) -> Vector:
    """Convert a vector from the orbit's RTN frame at TCA to the inertial frame."""
    axes = orbit.axes
    return (
        rtn[0] * axes[0, 0] + rtn[1] * axes[1, 0] + rtn[2] * axes[2, 0],
        rtn[0] * axes[0, 1] + rtn[1] * axes[1, 1] + rtn[2] * axes[2, 1],
        rtn[0] * axes[0, 2] + rtn[1] * axes[1, 2] + rtn[2] * axes[2, 2],
    )


@kernel(no_cfunc_wrapper=True)
def relative_state(pair: KernelRecords, z: Floats, seconds: float) -> tuple[Vector, Vector, Vector]:
    """Return the secondary's position and velocity relative to the primary, and the primary's position."""
    primary = state_from_elements(elements_for(pair[0], z), seconds)
    secondary = state_from_elements(elements_for(pair[1], z), seconds)
    up = inertial(pair[0], primary[0])
    return (
        combine(1.0, inertial(pair[1], secondary[0]), -1.0, up),
        combine(1.0, inertial(pair[1], secondary[1]), -1.0, inertial(pair[0], primary[1])),
        up,
    )


def period_s(pair: KernelRecords) -> float:
    """Return the shorter of the two orbital periods. This is `shorter_period_s` for use outside kernels."""
    return math.tau / float(pair["elements"][:, 0].max())
