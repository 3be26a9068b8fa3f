"""The conjunction plane, and the classic encounter in it: straight lines from the states at TCA."""

import math

import numpy as np

from closepass.numerics.arrays import Floats
from closepass.numerics.compiled import kernel
from closepass.numerics.matrices import Vector, combine, cross, dot, principal_axes, unit
from closepass.numerics.records import Record, Records, record_type
from closepass.numerics.special import inlined
from closepass.numerics.triangles import row_of
from closepass.probability.encounter import Encounter
from closepass.probability.methods.disc import SIGMA_FLOOR_RADII, disc_probability

Axes = tuple[Vector, Vector, Vector]
# Twelve standard normal numbers z, six for each object, pick one error of both states.
ERRORS = 12
# An `Encounter` as kernels write it. A speed of zero means that there is none.
PLANE = record_type(
    miss_m=2,
    gains_m=(2, 2, 6),  # by half of z, axis and z
    axes=(2, 3),
    speed_mps=(),
    offset_s=(),
    cov_m2=3,  # xx, xy, yy
    pc=(),
    sigmas=(),
)
# The squared sine below which a velocity counts as vertical.
_VERTICAL = 1e-12


@inlined
def halves(six: Floats) -> tuple[Vector, Vector]:
    """Such as the position and the velocity of a state."""
    return (six[0], six[1], six[2]), (six[3], six[4], six[5])


@inlined
def parts_along(axes: Axes, vector: Vector) -> Vector:
    return dot(axes[0], vector), dot(axes[1], vector), dot(axes[2], vector)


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
    if dot(sideways, sideways) < _VERTICAL * dot(up, up):
        sideways = cross((1.0, 0.0, 0.0) if abs(normal[0]) < 0.5 else (0.0, 1.0, 0.0), normal)
    sideways = unit(sideways)
    return sideways, cross(normal, sideways), normal


@kernel(no_cfunc_wrapper=True)
def state_errors(roots: Floats, drag_shares: Floats) -> Floats:
    """Each object's RTN error for each z (2 by 12 by 6), from the roots L of the covariances.

    An object's error is L z with its own six z. If a share w = L⁻¹g of each follows one density error, the
    two are correlated as w₂ w₁ᵀ. The secondary's six are then z₂ + w₂ (w₁·z₁ + c w₂·z₂), where
    c = (√(1 - |w₁|²|w₂|²) - 1) / |w₂|² keeps their variance at 1.
    """
    errors = np.zeros((2, ERRORS, 6))
    first = second = 0.0
    for index in range(6):
        first, second = first + drag_shares[0, index] ** 2, second + drag_shares[1, index] ** 2
    own_weight = -first / (1.0 + math.sqrt(max(1.0 - first * second, 0.0)))
    for part in range(6):
        drag_error = 0.0
        for index in range(6):
            drag_error += roots[1, part, index] * drag_shares[1, index]
        for index in range(6):
            errors[0, index, part] = roots[0, part, index]
            errors[1, index, part] = drag_error * drag_shares[0, index]
            errors[1, 6 + index, part] = (
                roots[1, part, index] + drag_error * own_weight * drag_shares[1, index]
            )
    return errors


@kernel(no_cfunc_wrapper=True)
def integrate_plane(plane: Record, hbr_m: float) -> None:
    """Fill in the covariance, Pc and the miss in sigmas, from the miss and the gains."""
    var_x = cov_xy = var_y = 0.0
    for index in range(ERRORS):
        x, y = plane.gains_m[index // 6, 0, index % 6], plane.gains_m[index // 6, 1, index % 6]
        var_x, cov_xy, var_y = var_x + x * x, cov_xy + x * y, var_y + y * y
    plane.cov_m2[0], plane.cov_m2[1], plane.cov_m2[2] = var_x, cov_xy, var_y
    plane.pc = disc_probability(plane.miss_m[0], plane.miss_m[1], var_x, cov_xy, var_y, hbr_m)
    major, minor, var_major, var_minor = principal_axes(
        plane.miss_m[0], plane.miss_m[1], var_x, cov_xy, var_y
    )
    floor_m2 = (SIGMA_FLOOR_RADII * hbr_m) ** 2
    plane.sigmas = math.sqrt(major**2 / max(var_major, floor_m2) + minor**2 / max(var_minor, floor_m2))


@kernel(no_cfunc_wrapper=True)
def fill_classic(states: Floats, errors: Floats, hbr_m: float, plane: Record) -> None:
    """Projecting the miss onto the plane also corrects the rounding of the stated TCA."""
    primary, secondary = halves(states[0]), halves(states[1])
    offset = combine(1.0, secondary[0], -1.0, primary[0])
    velocity = combine(1.0, secondary[1], -1.0, primary[1])
    axes = plane_axes(velocity, primary[0])
    for axis in range(2):
        in_primary = parts_along(orbit_axes(primary[0], primary[1]), axes[axis])
        in_secondary = parts_along(orbit_axes(secondary[0], secondary[1]), axes[axis])
        plane.miss_m[axis] = dot(axes[axis], offset)
        plane.axes[axis, 0], plane.axes[axis, 1], plane.axes[axis, 2] = axes[axis]
        for index in range(ERRORS):
            shift = dot(in_secondary, row_of(errors[1], index)) - dot(in_primary, row_of(errors[0], index))
            plane.gains_m[index // 6, axis, index % 6] = shift
    plane.speed_mps, plane.offset_s = math.sqrt(dot(velocity, velocity)), 0.0
    integrate_plane(plane, hbr_m)


def encounter_from(plane: Record, hbr_m: float) -> Encounter | None:
    miss_m, gains_m, axes, speed_mps, offset_s, cov_m2, pc, sigmas = plane.item()
    if not speed_mps > 0:
        return None
    encounter = Encounter(miss_m, gains_m[0], gains_m[1], hbr_m, axes, speed_mps, offset_s)
    # Its cached properties, which the kernel has worked out already.
    vars(encounter).update(gaussian=(*miss_m.tolist(), *cov_m2.tolist()), pc=pc, sigmas=sigmas)
    return encounter


def classic_encounter(states: Floats, roots: Floats, hbr_m: float) -> Encounter | None:
    """The encounter of two inertial states (2 by 6) with RTN error roots (2 by 6 by 6); None if at rest."""
    planes = np.zeros(1, PLANE)
    _fill_independent(states, roots, float(hbr_m), planes)
    return encounter_from(planes[0], hbr_m)


@kernel
def _fill_independent(states: Floats, roots: Floats, hbr_m: float, planes: Records) -> None:
    fill_classic(states, state_errors(roots, np.zeros((2, 6))), hbr_m, planes[0])
