"""The two uncertain orbits of a conjunction: Gaussian in equinoctial elements, moving as two bodies.

Twelve standard normal numbers z, six for each object, pick one pair of orbits. Each object's elements are
taken in its own RTN frame at TCA, where it has no inclination, so no orbit meets their singularity.
"""

import math

import numpy as np

from closepass.numerics.arrays import Floats
from closepass.numerics.compiled import kernel
from closepass.numerics.matrices import Vector, combine, dot
from closepass.numerics.special import inlined
from closepass.orbits.elements import elements_from_state, state_from_elements
from closepass.probability.plane import Axes, halves, orbit_axes

# Kernels take the pair as one array, 2 by 11 by 6. Rows 0 to 5 are the change in the elements for each z.
_MEAN = 6
STEP = 7  # the step in each z that suits a central difference
_AXES = 8
_RELATIVE_STEP = 1e-5


def orbit_pair(states: Floats, roots: Floats) -> Floats | None:
    """From inertial states (2 by 6) and RTN error roots (2 by 6 by 6); None unless both orbits are closed."""
    pair = np.zeros((2, 11, 6))
    _fill(states, roots, pair)
    return pair if math.isfinite(pair.sum()) else None


def periods_s(pair: Floats) -> tuple[float, float]:
    """The shorter period and the longer."""
    first, second = math.tau / pair.item(0, _MEAN, 0), math.tau / pair.item(1, _MEAN, 0)
    return min(first, second), max(first, second)


@kernel
def _fill(states: Floats, roots: Floats, pair: Floats) -> None:
    for body in range(2):
        inertial_position, inertial_velocity = halves(states[body])
        axes = orbit_axes(inertial_position, inertial_velocity)
        position = (dot(inertial_position, axes[0]), 0.0, 0.0)
        velocity = (dot(inertial_velocity, axes[0]), dot(inertial_velocity, axes[1]), 0.0)
        mean, root = elements_from_state(position, velocity), roots[body]
        for index in range(6):
            pair[body, _MEAN, index] = mean[index]
            shift = (root[0, index], root[1, index], root[2, index])
            kick = (root[3, index], root[4, index], root[5, index])
            size = math.sqrt(dot(shift, shift) / position[0] ** 2 + dot(kick, kick) / dot(velocity, velocity))
            step = pair[body, STEP, index] = _RELATIVE_STEP / size if size > 0.0 else 1.0
            for signed in (step, -step):
                moved = elements_from_state(
                    combine(1.0, position, signed, shift), combine(1.0, velocity, signed, kick)
                )
                for element in range(6):
                    pair[body, index, element] += (moved[element] - mean[element]) / (2.0 * signed)
        for row in range(3):
            for column in range(3):
                pair[body, _AXES + row, column] = axes[row][column]


@kernel(no_cfunc_wrapper=True)
def orbit_state(pair: Floats, body: int | np.int64, z: Floats, seconds: float) -> tuple[Vector, Vector]:
    """One object's inertial position and velocity, `seconds` after TCA."""
    shape, tilt_and_phase = halves(pair[body, _MEAN])
    for index in range(6):
        weight, change = z[6 * body + index], halves(pair[body, index])
        shape = combine(1.0, shape, weight, change[0])
        tilt_and_phase = combine(1.0, tilt_and_phase, weight, change[1])
    position, velocity = state_from_elements(shape + tilt_and_phase, seconds)
    axes = halves(pair[body, _AXES])[0], halves(pair[body, _AXES + 1])[0], halves(pair[body, _AXES + 2])[0]
    return _inertial(axes, position), _inertial(axes, velocity)


@inlined
def _inertial(axes: Axes, rtn: Vector) -> Vector:
    return combine(1.0, combine(rtn[0], axes[0], rtn[1], axes[1]), rtn[2], axes[2])


@kernel
def relative_state(pair: Floats, z: Floats, seconds: float) -> tuple[Vector, Vector, Vector]:
    """The secondary's position and velocity relative to the primary, and the primary's position."""
    # Numba would compile `orbit_state` again for each literal.
    primary = orbit_state(pair, np.int64(0), z, seconds)
    secondary = orbit_state(pair, np.int64(1), z, seconds)
    return (
        combine(1.0, secondary[0], -1.0, primary[0]),
        combine(1.0, secondary[1], -1.0, primary[1]),
        primary[0],
    )
