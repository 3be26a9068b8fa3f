"""The Earth's gravity field to degree and order 4."""

import math

import numpy as np

from closepass.common.constants import EARTH_MU_M3_S2, EARTH_RADIUS_M
from closepass.numerics.arrays import Floats
from closepass.numerics.matrices import Vector, dot
from closepass.numerics.special import inlined

DEGREE = 4

# The fully normalised coefficients (C, S) of NASA and NIMA's EGM96, by (degree, order).
EGM96 = {
    (2, 0): (-0.484165371736e-3, 0.0),
    (2, 1): (-0.186987635955e-9, 0.119528012031e-8),
    (2, 2): (0.243914352398e-5, -0.140016683654e-5),
    (3, 0): (0.957254173792e-6, 0.0),
    (3, 1): (0.202998882184e-5, 0.248513158716e-6),
    (3, 2): (0.904627768605e-6, -0.619025944205e-6),
    (3, 3): (0.721072657057e-6, 0.141435626958e-5),
    (4, 0): (0.539873863789e-6, 0.0),
    (4, 1): (-0.536321616971e-6, -0.473440265853e-6),
    (4, 2): (0.350694105785e-6, 0.662671572540e-6),
    (4, 3): (0.990771803829e-6, -0.200928369177e-6),
    (4, 4): (-0.188560802735e-6, 0.308853169333e-6),
}


def _unnormalised() -> Floats:
    """Return the unnormalised coefficients, indexed by degree, order, and 0 for C or 1 for S."""
    table = np.zeros((DEGREE + 1, DEGREE + 1, 2))
    table[0, 0, 0] = 1.0
    for (degree, order), pair in EGM96.items():
        ratio = math.factorial(degree - order) / math.factorial(degree + order)
        table[degree, order] = np.array(pair) * math.sqrt((2 if order else 1) * (2 * degree + 1) * ratio)
    return table


_COEFFICIENTS = _unnormalised()
SCRATCH_SHAPE = (DEGREE + 2, DEGREE + 2, 2)
# The two factors of the recursion from degree n to n + 1 at order m: (2n + 1) and (n + m), over n + 1 - m.
_RECURSION = np.array(
    [
        [
            np.array([2 * degree + 1, degree + order]) / max(1, degree + 1 - order)
            for order in range(DEGREE + 2)
        ]
        for degree in range(DEGREE + 2)
    ]
)


@inlined
def gravity_mps2(fixed_m: Vector, harmonics: Floats) -> Vector:
    """Return the acceleration at an Earth-fixed position, in the Earth-fixed frame.

    It uses Cunningham's recursion for the solid harmonics, which has no singularity at the poles. `harmonics`
    is scratch space with the shape `SCRATCH_SHAPE`.
    """
    scale = EARTH_RADIUS_M / dot(fixed_m, fixed_m)
    x, y, z, inverse_square = (
        fixed_m[0] * scale,
        fixed_m[1] * scale,
        fixed_m[2] * scale,
        EARTH_RADIUS_M * scale,
    )
    real, imaginary = math.sqrt(inverse_square), 0.0
    for order in range(DEGREE + 2):
        # At a fixed order, the real and imaginary parts follow the same real recursion, so it is run once.
        before, last = 0.0, 1.0
        for degree in range(order, DEGREE + 2):
            harmonics[degree, order, 0], harmonics[degree, order, 1] = last * real, last * imaginary
            rise, fall = _RECURSION[degree, order, 0] * z, _RECURSION[degree, order, 1] * inverse_square
            before, last = last, rise * last - fall * before
        growth = 2 * order + 1
        real, imaginary = growth * (x * real - y * imaginary), growth * (x * imaginary + y * real)

    along_x = along_y = along_z = 0.0
    for degree in range(DEGREE + 1):
        row = degree + 1
        zonal = _COEFFICIENTS[degree, 0, 0]
        along_x -= zonal * harmonics[row, 1, 0]
        along_y -= zonal * harmonics[row, 1, 1]
        along_z -= row * zonal * harmonics[row, 0, 0]
        for order in range(1, row):
            cosine, sine = _COEFFICIENTS[degree, order, 0], _COEFFICIENTS[degree, order, 1]
            weight = (row - order + 1) * (row - order)
            up_real, up_imaginary = harmonics[row, order + 1, 0], harmonics[row, order + 1, 1]
            down_real = weight * harmonics[row, order - 1, 0]
            down_imaginary = weight * harmonics[row, order - 1, 1]
            along_x += 0.5 * (cosine * (down_real - up_real) + sine * (down_imaginary - up_imaginary))
            along_y += 0.5 * (sine * (down_real + up_real) - cosine * (down_imaginary + up_imaginary))
            along_z -= (row - order) * (cosine * harmonics[row, order, 0] + sine * harmonics[row, order, 1])
    surface_mps2 = EARTH_MU_M3_S2 / EARTH_RADIUS_M**2
    return surface_mps2 * along_x, surface_mps2 * along_y, surface_mps2 * along_z
