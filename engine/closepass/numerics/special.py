"""Elementary and special functions that vectorise.

A call to `math.exp` or `math.erfc` keeps a loop scalar. These are branch-free polynomials that are inlined
into the caller, so LLVM can work on four or eight values at once. A loop that sums their results stays
scalar unless it stores them for `sum_in_order`, or is in a `@kernel(fastmath=SUMS)`.
"""

import math
from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.extending import intrinsic

from closepass.numerics.arrays import Floats
from closepass.numerics.compiled import kernel

# Lets a loop add in any order, without assuming that there is no NaN or infinity. The last digits
# can then differ between a fresh kernel and a cached one, so nothing that `assess` runs may use it.
SUMS = {"contract", "reassoc", "nsz"}
inlined = kernel(forceinline=True, no_cfunc_wrapper=True)

SQRT_HALF = math.sqrt(0.5)
INVERSE_SQRT_TWO_PI = 1 / math.sqrt(2 * math.pi)

# Split so that the product of the first part and a small whole number is exact (Cody and Waite).
_LN2_HIGH, _LN2_LOW = 0.6931471803691238, 1.9082149292705877e-10
_PI_HIGH, _PI_LOW = 3.1415926534682512, 1.2154201013012384e-10
_TWO_TO_52 = 2.0**52

# Highest power first.
_EXP_SERIES = tuple(1 / math.factorial(power) for power in range(12, -1, -1))
_SIN_SERIES = tuple((-1) ** (power // 2) / math.factorial(power) for power in range(21, 0, -2))
_COS_SERIES = tuple((-1) ** (power // 2) / math.factorial(power) for power in range(20, -1, -2))
# mpmath.chebyfit of (x + 3.5) erfcx(x) against t = (3.5 - x) / (3.5 + x), good to 2e-15.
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
    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.bitcast(arguments[0], context.get_value_type(types.int64))

    return types.int64(types.float64), emit


@intrinsic
def _from_bits(typing_context: Any, bits: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.bitcast(arguments[0], context.get_value_type(types.float64))

    return types.float64(types.int64), emit


@intrinsic
def _fused(typing_context: Any, left: Any, right: Any, addend: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.fma(*arguments)

    return types.float64(types.float64, types.float64, types.float64), emit


@inlined
def product_difference(a: float, b: float, c: float, d: float) -> float:
    """ab - cd to full precision even where the products nearly cancel (Kahan's method)."""
    rounded = c * d
    return _fused(a, b, -rounded) - _fused(c, d, -rounded)


def _emit_multiply_add(builder: Any, *operands: Any) -> Any:
    double = operands[0].type
    signature = ir.FunctionType(double, [double] * 3)
    return builder.call(builder.module.declare_intrinsic("llvm.fmuladd", [double], signature), operands)


@intrinsic
def multiply_add(typing_context: Any, left: Any, right: Any, addend: Any) -> Any:
    """left × right + addend, in one instruction where the processor has it."""

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return _emit_multiply_add(builder, *arguments)

    return types.float64(types.float64, types.float64, types.float64), emit


@inlined
def sum_in_order(terms: Floats) -> float:
    result = 0.0
    for index in range(len(terms)):
        result += terms[index]
    return result


@intrinsic
def _polynomial(typing_context: Any, coefficients: Any, x: Any) -> Any:
    """Horner's rule as straight-line code: a loop here would stop the caller's loop from vectorising."""

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        value, *rest = (builder.extract_value(arguments[0], index) for index in range(len(coefficients)))
        for coefficient in rest:
            value = _emit_multiply_add(builder, value, arguments[1], coefficient)
        return value

    return types.float64(coefficients, types.float64), emit


@inlined
def exp(x: float) -> float:
    """e to the x; 0 below -708 and infinity above 709."""
    twos = np.floor(x * (1 / math.log(2)) + 0.5)
    remainder = (x - twos * _LN2_HIGH) - twos * _LN2_LOW
    # Adding 2^52 puts a whole number in the low bits. AVX2 has no direct conversion to 64-bit integers.
    scale = _from_bits(_bits(twos + (_TWO_TO_52 + 1023)) << 52)
    value = _polynomial(_EXP_SERIES, remainder) * scale
    value = 0.0 if x < -708.0 else value
    return math.inf if x > 709.0 else value


@inlined
def sin_cos(angle: float) -> tuple[float, float]:
    """The sine and cosine of an angle of up to a million radians."""
    half_turns = np.floor(angle * (1 / math.pi) + 0.5)
    remainder = (angle - half_turns * _PI_HIGH) - half_turns * _PI_LOW
    sign = 1.0 - 2.0 * (half_turns - 2.0 * np.floor(0.5 * half_turns))
    square = remainder * remainder
    return sign * remainder * _polynomial(_SIN_SERIES, square), sign * _polynomial(_COS_SERIES, square)


@inlined
def erfcx(x: float) -> float:
    """exp(x²) erfc(x), for x ≥ 0."""
    inverse = 1.0 / (x + _ERFCX_PIVOT)
    return inverse * _polynomial(_ERFCX_FIT, 2.0 * _ERFCX_PIVOT * inverse - 1.0)


@inlined
def erfc(x: float) -> float:
    """1 - erf(x), with relative accuracy down to 1e-307."""
    tail = exp(-x * x) * erfcx(abs(x))
    return 2.0 - tail if x < 0.0 else tail


@inlined
def normal_cdf(x: float) -> float:
    return 0.5 * erfc(-SQRT_HALF * x)
