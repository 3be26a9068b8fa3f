"""Symmetric 3 by 3 matrices and their Cholesky factors, for use inside kernels."""

import math
from typing import NamedTuple

from closepass.numerics.arrays import Floats
from closepass.numerics.matrices import Vector
from closepass.numerics.special import inlined


class Triangle(NamedTuple):
    """The lower triangle of a 3 by 3 matrix: either a symmetric matrix or a Cholesky factor L."""

    xx: float
    yx: float
    yy: float
    zx: float
    zy: float
    zz: float


@inlined
def row_of(vectors: Floats, index: int) -> Vector:
    """Return the first three entries of one row of an array, as a tuple."""
    return vectors[index, 0], vectors[index, 1], vectors[index, 2]


@inlined
def outer_sum(vectors: Floats) -> Triangle:
    """Return Σ v vᵀ over the rows v, which is the covariance of a sum of independent errors v."""
    xx = yx = yy = zx = zy = zz = 0.0
    for index in range(len(vectors)):
        x, y, z = row_of(vectors, index)
        xx, yx, yy, zx, zy, zz = xx + x * x, yx + y * x, yy + y * y, zx + z * x, zy + z * y, zz + z * z
    return Triangle(xx, yx, yy, zx, zy, zz)


@inlined
def times(cov: Triangle, vector: Vector) -> Vector:
    """Return the product of a symmetric matrix and a vector."""
    x, y, z = vector
    return (
        cov.xx * x + cov.yx * y + cov.zx * z,
        cov.yx * x + cov.yy * y + cov.zy * z,
        cov.zx * x + cov.zy * y + cov.zz * z,
    )


@inlined
def cholesky(cov: Triangle, added: float, added_to_z: float) -> Triangle:
    """Return the Cholesky factor L of cov + diag(added, added, added + added_to_z).

    If `added` is positive, round-off cannot make the factor singular.
    """
    xx = math.sqrt(cov.xx + added)
    yx, zx = cov.yx / xx, cov.zx / xx
    yy = math.sqrt(max(cov.yy - yx * yx, 0.0) + added)
    zy = (cov.zy - zx * yx) / yy
    return Triangle(xx, yx, yy, zx, zy, math.sqrt(max(cov.zz - zx * zx - zy * zy, 0.0) + added + added_to_z))


@inlined
def whiten(root: Triangle, vector: Vector) -> Vector:
    """Return L⁻¹ v for the Cholesky factor L, which expresses the vector in sigmas."""
    x = vector[0] / root.xx
    y = (vector[1] - root.yx * x) / root.yy
    return x, y, (vector[2] - root.zx * x - root.zy * y) / root.zz


@inlined
def solve(root: Triangle, vector: Vector) -> Vector:
    """Return (L Lᵀ)⁻¹ v for the Cholesky factor L."""
    white = whiten(root, vector)
    z = white[2] / root.zz
    y = (white[1] - root.zy * z) / root.yy
    return (white[0] - root.yx * y - root.zx * z) / root.xx, y, z
