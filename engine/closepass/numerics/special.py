"""Elementary and special functions that the compiler can vectorise.

A loop that calls `math.exp` or `math.erfc` handles one value at a time. The functions here are polynomials
without branches, which are inlined into the caller, so LLVM can work on four or eight values at once.

A loop that adds up their results is still not vectorised, because that would change the order of addition.
Either store the terms and add them with `sum_in_order`, or declare the kernel with `@kernel(fastmath=SUMS)`.
"""

import math
from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.extending import intrinsic

from closepass.numerics.arrays import Floats
from closepass.numerics.compiled import kernel

# The fastmath flags that let a loop add in any order, while NaN and infinity keep their meaning. The last
# digits can then differ between a freshly compiled kernel and a cached one, so nothing that `assess` runs may
# use these flags.
SUMS = {"contract", "reassoc", "nsz"}
# The decorator for a small kernel that is always inlined into the kernels that call it.
inlined = kernel(forceinline=True, no_cfunc_wrapper=True)

SQRT_HALF = math.sqrt(0.5)
INVERSE_SQRT_TWO_PI = 1 / math.sqrt(2 * math.pi)

# ln 2 and π are each split in two, so that the high part times a small whole number is exact (Cody and
# Waite's argument reduction).
_LN2_HIGH, _LN2_LOW = 0.6931471803691238, 1.9082149292705877e-10
_PI_HIGH, _PI_LOW = 3.1415926534682512, 1.2154201013012384e-10
_TWO_TO_52 = 2.0**52

# The coefficients of the Taylor series, with the highest power first.
_EXP_SERIES = tuple(1 / math.factorial(power) for power in range(12, -1, -1))
_SIN_SERIES = tuple((-1) ** (power // 2) / math.factorial(power) for power in range(21, 0, -2))
_COS_SERIES = tuple((-1) ** (power // 2) / math.factorial(power) for power in range(20, -1, -2))
# A polynomial fit of (x + 3.5) erfcx(x) in t = (3.5 - x) / (3.5 + x), made with `mpmath.chebyfit`. It is
# accurate to 2e-15.
_ERFCX_PIVOT = 3.5
_ERFCX_FIT = (
    6.6280855216292144e-09, 7.691419139544637e-09, -7.497883831905694e-08, -8.909415581428024e-08,
    5.375774886896066e-07, 7.660036111531666e-07, -3.3810764648230863e-06, -7.222526138203739e-06,
    1.8641597406120592e-05, 7.476711293619566e-05, -4.206041397809899e-05, -0.0007145287512743216,
    -0.00130535501732695, 0.003177049817466279, 0.02651861991469945, 0.09231870669061414,
    0.2257386216458824, 0.4352560267145001, 0.694113646634665, 0.9377997245671444, 1.08705558926226,
)  # fmt: skip


@intrinsic
def _bits(typing_context: Any, value: Any) -> Any:
    """Reinterpret the bits of a float as a 64-bit integer."""

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.bitcast(arguments[0], context.get_value_type(types.int64))

    return types.int64(types.float64), emit


@intrinsic
def _from_bits(typing_context: Any, bits: Any) -> Any:
    """Reinterpret the bits of a 64-bit integer as a float."""

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.bitcast(arguments[0], context.get_value_type(types.float64))

    return types.float64(types.int64), emit


@intrinsic
def _fused(typing_context: Any, left: Any, right: Any, addend: Any) -> Any:
    """Return left × right + addend with a single rounding, on any processor."""

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.fma(*arguments)

    return types.float64(types.float64, types.float64, types.float64), emit


@inlined
def product_difference(a: float, b: float, c: float, d: float) -> float:
    """Return ab - cd to full precision, even where the products nearly cancel (Kahan's method)."""
    rounded = c * d
    return _fused(a, b, -rounded) - _fused(c, d, -rounded)


def _emit_multiply_add(builder: Any, *operands: Any) -> Any:
    double = operands[0].type
    signature = ir.FunctionType(double, [double] * 3)
    return builder.call(builder.module.declare_intrinsic("llvm.fmuladd", [double], signature), operands)


@intrinsic
def multiply_add(typing_context: Any, left: Any, right: Any, addend: Any) -> Any:
    """Return left × right + addend, in one instruction where the processor has one."""

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return _emit_multiply_add(builder, *arguments)

    return types.float64(types.float64, types.float64, types.float64), emit


@inlined
def sum_in_order(terms: Floats) -> float:
    """Add the terms from first to last, so that the result does not depend on how it was compiled."""
    result = 0.0
    for index in range(len(terms)):
        result += terms[index]
    return result


@intrinsic
def _polynomial(typing_context: Any, coefficients: Any, x: Any) -> Any:
    """Evaluate a polynomial by Horner's rule. The coefficients are a tuple, highest power first.

    The code is unrolled, because a loop here would stop the caller's loop from being vectorised.
    """

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        value, *rest = (builder.extract_value(arguments[0], index) for index in range(len(coefficients)))
        for coefficient in rest:
            value = _emit_multiply_add(builder, value, arguments[1], coefficient)
        return value

    return types.float64(coefficients, types.float64), emit


@inlined
def exp(x: float) -> float:
    """Return e to the power x. The result is 0 for x below -708, and infinity for x above 709."""
    twos = np.floor(x * (1 / math.log(2)) + 0.5)
    remainder = (x - twos * _LN2_HIGH) - twos * _LN2_LOW
    # Build 2^twos from its exponent bits. Adding 2^52 puts a whole number in a float's low bits, which is
    # needed because AVX2 cannot convert floats to 64-bit integers directly.
    scale = _from_bits(_bits(twos + (_TWO_TO_52 + 1023)) << 52)
    value = _polynomial(_EXP_SERIES, remainder) * scale
    value = 0.0 if x < -708.0 else value
    return math.inf if x > 709.0 else value


@inlined
def sin_cos(angle: float) -> tuple[float, float]:
    """Return the sine and cosine of an angle of up to a million radians."""
    half_turns = np.floor(angle * (1 / math.pi) + 0.5)
    remainder = (angle - half_turns * _PI_HIGH) - half_turns * _PI_LOW
    sign = 1.0 - 2.0 * (half_turns - 2.0 * np.floor(0.5 * half_turns))
    square = remainder * remainder
    return sign * remainder * _polynomial(_SIN_SERIES, square), sign * _polynomial(_COS_SERIES, square)


@inlined
def erfcx(x: float) -> float:
    """Return the scaled complementary error function, exp(x²) erfc(x), for x ≥ 0."""
    inverse = 1.0 / (x + _ERFCX_PIVOT)
    return inverse * _polynomial(_ERFCX_FIT, 2.0 * _ERFCX_PIVOT * inverse - 1.0)


@inlined
def erfc(x: float) -> float:
    """Return 1 - erf(x). It keeps its relative accuracy for results down to 1e-307."""
    tail = exp(-x * x) * erfcx(abs(x))
    return 2.0 - tail if x < 0.0 else tail


@inlined
def normal_cdf(x: float) -> float:
    """Return Φ(x), the standard normal distribution function."""
    return 0.5 * erfc(-SQRT_HALF * x)
