"""The conjunction plane, and the classic encounter, in which both objects move in straight lines from TCA."""

import math

import numpy as np

from closepass.numerics.arrays import Floats
from closepass.numerics.compiled import kernel
from closepass.numerics.matrices import Vector, combine, cross, dot, principal_axes, unit
from closepass.numerics.records import KernelRecord, KernelRecords, record_type
from closepass.numerics.special import inlined
from closepass.numerics.triangles import row_of
from closepass.probability.encounter import Encounter
from closepass.probability.methods.disc import SIGMA_FLOOR_RADII, disc_probability

Axes = tuple[Vector, Vector, Vector]
# The length of the standardised error z, which has six components for each object.
Z_SIZE = 12
# An `Encounter` in the form that kernels fill. A speed of zero means that there is no encounter.
PLANE = record_type(
    miss_m=2,
    gains_m=(2, 2, 6),  # indexed by the half of z (primary's or secondary's), the axis, and the component
    axes=(2, 3),
    speed_mps=(),
    offset_s=(),
    cov_m2=3,  # xx, xy, yy
    pc=(),
    sigmas=(),
)
# A relative velocity counts as vertical if the squared sine of its angle from the vertical is below this.
_VERTICAL = 1e-12


@inlined
def halves(six: Floats) -> tuple[Vector, Vector]:
    """Split six numbers into two vectors, such as the position and the velocity of a state."""
    return (six[0], six[1], six[2]), (six[3], six[4], six[5])


@inlined
def parts_along(axes: Axes, vector: Vector) -> Vector:
    """Return the components of a vector along three axes."""
    return dot(axes[0], vector), dot(axes[1], vector), dot(axes[2], vector)


@inlined
def orbit_axes(position: Vector, velocity: Vector) -> Axes:
    """Return the radial, transverse and normal unit vectors of a state."""
    radial, normal = unit(position), unit(cross(position, velocity))
    return radial, cross(normal, radial), normal


@inlined
def plane_axes(relative_velocity: Vector, up: Vector) -> Axes:
    """Return the conjunction plane's horizontal axis, its axis nearest to `up`, and its normal.

    The normal points along the relative velocity.
    """
    normal = unit(relative_velocity)
    sideways = cross(up, normal)
    if dot(sideways, sideways) < _VERTICAL * dot(up, up):
        sideways = cross((1.0, 0.0, 0.0) if abs(normal[0]) < 0.5 else (0.0, 1.0, 0.0), normal)
    sideways = unit(sideways)
    return sideways, cross(normal, sideways), normal


@kernel(no_cfunc_wrapper=True)
def state_errors(roots: Floats, drag_shares: Floats) -> Floats:
    """Return the RTN state error that each component of z causes in each object (2 by 12 by 6).

    With independent errors, an object's error is L z, where L is its root and z is its own six components.

    With a shared drag error, a part w = L⁻¹g of each object's standardised error follows the same error in
    air density, so the two have the cross-covariance w₂ w₁ᵀ. The secondary's six components are then replaced
    by z₂ + w₂ (w₁·z₁ + c w₂·z₂), where c = (√(1 - |w₁|²|w₂|²) - 1) / |w₂|² keeps their variance at 1.
    """
    errors = np.zeros((2, Z_SIZE, 6))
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
def integrate_plane(plane: KernelRecord, hbr_m: float) -> None:
    """Fill in a plane's `cov_m2`, `pc` and `sigmas`, from its miss and its gains."""
    var_x = cov_xy = var_y = 0.0
    for index in range(Z_SIZE):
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
def fill_classic(states: Floats, errors: Floats, hbr_m: float, plane: KernelRecord) -> None:
    """Fill `plane` with the classic encounter of two inertial states. `errors` is from `state_errors`.

    Projecting the miss onto the plane also corrects for the rounding of the stated TCA.
    """
    primary, secondary = halves(states[0]), halves(states[1])
    offset = combine(1.0, secondary[0], -1.0, primary[0])
    velocity = combine(1.0, secondary[1], -1.0, primary[1])
    axes = plane_axes(velocity, primary[0])
    for axis in range(2):
        in_primary = parts_along(orbit_axes(primary[0], primary[1]), axes[axis])
        in_secondary = parts_along(orbit_axes(secondary[0], secondary[1]), axes[axis])
        plane.miss_m[axis] = dot(axes[axis], offset)
        plane.axes[axis, 0], plane.axes[axis, 1], plane.axes[axis, 2] = axes[axis]
        for index in range(Z_SIZE):
            shift = dot(in_secondary, row_of(errors[1], index)) - dot(in_primary, row_of(errors[0], index))
            plane.gains_m[index // 6, axis, index % 6] = shift
    plane.speed_mps, plane.offset_s = math.sqrt(dot(velocity, velocity)), 0.0
    integrate_plane(plane, hbr_m)


def encounter_from(plane: KernelRecord, hbr_m: float) -> Encounter | None:
    """Convert a `PLANE` record to an `Encounter`, or return None if the record holds no encounter."""
    miss_m, gains_m, axes, speed_mps, offset_s, cov_m2, pc, sigmas = plane.item()
    if not speed_mps > 0:
        return None
    encounter = Encounter(miss_m, gains_m[0], gains_m[1], hbr_m, axes, speed_mps, offset_s)
    # The kernel has already computed these cached properties, so store them.
    vars(encounter).update(gaussian=(*miss_m.tolist(), *cov_m2.tolist()), pc=pc, sigmas=sigmas)
    return encounter


def classic_encounter(states: Floats, roots: Floats, hbr_m: float) -> Encounter | None:
    """Return the classic encounter of two inertial states (2 by 6) with RTN roots (2 by 6 by 6).

    Returns None if the objects have no relative velocity.
    """
    planes = np.zeros(1, PLANE)
    _fill_independent(states, roots, float(hbr_m), planes)
    return encounter_from(planes[0], hbr_m)


@kernel
def _fill_independent(states: Floats, roots: Floats, hbr_m: float, planes: KernelRecords) -> None:
    fill_classic(states, state_errors(roots, np.zeros((2, 6))), hbr_m, planes[0])
