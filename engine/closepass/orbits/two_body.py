"""Two-body motion of a state, at any inclination."""

from closepass.numerics.arrays import Floats
from closepass.numerics.compiled import kernel
from closepass.numerics.matrices import Vector, combine, cross, dot, unit
from closepass.orbits.elements import elements_from_state, state_from_elements


@kernel
def advance(position_m: Vector, velocity_mps: Vector, seconds: float) -> tuple[Vector, Vector]:
    """Return the position and velocity `seconds` later (or earlier) on a closed orbit. Vectors are tuples.

    The elements are taken in the orbit's own plane, which avoids their singularity at an inclination of 180°.
    """
    radial = unit(position_m)
    transverse = cross(unit(cross(position_m, velocity_mps)), radial)
    elements = elements_from_state(
        (dot(position_m, radial), 0.0, 0.0), (dot(velocity_mps, radial), dot(velocity_mps, transverse), 0.0)
    )
    position, velocity = state_from_elements(elements, seconds)
    return (
        combine(position[0], radial, position[1], transverse),
        combine(velocity[0], radial, velocity[1], transverse),
    )


@kernel
def propagate(state: Floats, seconds: float, out: Floats) -> None:
    """Write to `out` the state of six numbers (m, m/s), advanced by `seconds`. `out` may be `state`."""
    position, velocity = advance((state[0], state[1], state[2]), (state[3], state[4], state[5]), seconds)
    out[0], out[1], out[2] = position
    out[3], out[4], out[5] = velocity
