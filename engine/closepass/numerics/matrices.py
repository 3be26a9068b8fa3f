"""Operations on small vectors and matrices for kernels, where `np.linalg` is slow to call and to compile.

A 3-vector is a tuple, so that it stays in the processor's registers and needs no allocation.
"""

import math

from closepass.numerics.special import inlined, product_difference

Vector = tuple[float, float, float]


@inlined
def dot(left: Vector, right: Vector) -> float:
    return left[0] * right[0] + left[1] * right[1] + left[2] * right[2]


@inlined
def cross(left: Vector, right: Vector) -> Vector:
    return (
        left[1] * right[2] - left[2] * right[1],
        left[2] * right[0] - left[0] * right[2],
        left[0] * right[1] - left[1] * right[0],
    )


@inlined
def unit(vector: Vector) -> Vector:
    """Return the vector scaled to a length of 1."""
    scale = 1.0 / math.sqrt(dot(vector, vector))
    return vector[0] * scale, vector[1] * scale, vector[2] * scale


@inlined
def combine(weight: float, vector: Vector, other_weight: float, other: Vector) -> Vector:
    """Return `weight * vector + other_weight * other`."""
    return (
        weight * vector[0] + other_weight * other[0],
        weight * vector[1] + other_weight * other[1],
        weight * vector[2] + other_weight * other[2],
    )


@inlined
def principal_axes(
    x: float, y: float, var_x: float, cov_xy: float, var_y: float
) -> tuple[float, float, float, float]:
    """Express the point (x, y) along the principal axes of a 2 by 2 covariance.

    Returns the point's absolute coordinates along the major and the minor axis, and then the variances along
    those axes. The minor variance comes from the determinant and the minor coordinate from the adjugate, so
    that both keep their precision when the ellipse is thin and tilted.
    """
    half_gap = 0.5 * (var_x - var_y)
    spread = math.sqrt(half_gap * half_gap + cov_xy * cov_xy)
    var_major = 0.5 * (var_x + var_y) + spread
    # (axis_x, axis_y) is the major eigenvector, not normalised, in the form in which nothing cancels.
    lead = abs(half_gap) + spread if spread > 0.0 else 1.0
    axis_x = lead if half_gap >= 0.0 else cov_xy
    axis_y = cov_xy if half_gap >= 0.0 else lead
    scale = 1.0 / (math.sqrt(lead * lead + cov_xy * cov_xy) * var_major)
    adjugate_x = product_difference(var_y, x, cov_xy, y)
    adjugate_y = product_difference(var_x, y, cov_xy, x)
    return (
        abs(axis_x * x + axis_y * y) * scale * var_major,
        abs(axis_x * adjugate_y - axis_y * adjugate_x) * scale,
        var_major,
        product_difference(var_x, var_y, cov_xy, cov_xy) / var_major,
    )
