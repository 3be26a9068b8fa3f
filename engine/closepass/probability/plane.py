"""The conjunction plane, and the classic encounter in it: straight lines from the states at TCA."""

import math

import numpy as np

from closepass.numerics.arrays import Floats
from closepass.numerics.compiled import kernel
from closepass.numerics.matrices import Vector, combine, cross, dot, unit
from closepass.numerics.special import inlined
from closepass.probability.encounter import Encounter

Axes = tuple[Vector, Vector, Vector]
# Kernels write an encounter as a row for each axis: twelve gains, the mean, then the axis itself.
MEAN = 12


@inlined
def halves(six: Floats) -> tuple[Vector, Vector]:
    """Such as the position and the velocity of a state."""
    return (six[0], six[1], six[2]), (six[3], six[4], six[5])


@inlined
def orbit_axes(position: Vector, velocity: Vector) -> Axes:
    """Radial, transverse and normal unit vectors."""
    radial, normal = unit(position), unit(cross(position, velocity))
    return radial, cross(normal, radial), normal


@inlined
def plane_axes(relative_velocity: Vector, up: Vector) -> Axes:
    """The plane's horizontal axis, its axis nearest to `up`, and its normal, along the relative velocity."""
    normal = unit(relative_velocity)
    sideways = cross(up, normal)
    if dot(sideways, sideways) < 1e-12 * dot(up, up):
        sideways = cross((1.0, 0.0, 0.0) if abs(normal[0]) < 0.5 else (0.0, 1.0, 0.0), normal)
    sideways = unit(sideways)
    return sideways, cross(normal, sideways), normal


def encounter_from(rows: Floats, hbr_m: float, speed_mps: float, offset_s: float = 0.0) -> Encounter:
    return Encounter(
        miss_m=rows[:2, MEAN].copy(),
        primary_gain_m=rows[:2, :6].copy(),
        secondary_gain_m=rows[:2, 6:MEAN].copy(),
        hbr_m=hbr_m,
        axes=rows[:2, MEAN + 1 :].copy(),
        speed_mps=speed_mps,
        offset_s=offset_s,
    )


def classic_encounter(states: Floats, roots: Floats, hbr_m: float) -> Encounter | None:
    """The encounter of two inertial states (2 by 6) with RTN error roots (2 by 6 by 6); None if at rest.

    Projecting the miss onto the plane also corrects the rounding of the stated TCA.
    """
    rows = np.zeros((2, 16))
    speed_mps = _project(states, roots, rows)
    return encounter_from(rows, hbr_m, speed_mps) if speed_mps > 0 else None


@kernel
def _project(states: Floats, roots: Floats, rows: Floats) -> float:
    primary, secondary = halves(states[0]), halves(states[1])
    offset, velocity = (
        combine(1.0, secondary[0], -1.0, primary[0]),
        combine(1.0, secondary[1], -1.0, primary[1]),
    )
    axes, own_axes = (
        plane_axes(velocity, primary[0]),
        (orbit_axes(primary[0], primary[1]), orbit_axes(secondary[0], secondary[1])),
    )
    for row in range(2):
        axis = axes[row]
        rows[row, MEAN] = dot(axis, offset)
        rows[row, MEAN + 1], rows[row, MEAN + 2], rows[row, MEAN + 3] = axis
        for body in range(2):
            for part in range(3):
                share = (2 * body - 1) * dot(axis, own_axes[body][part])
                for column in range(3):
                    rows[row, 6 * body + column] += share * roots[body, part, column]
    return math.sqrt(dot(velocity, velocity))
