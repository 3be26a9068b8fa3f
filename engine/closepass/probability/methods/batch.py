"""The 2-D Pc of many encounters at once.

It sums the same series as `disc`, but for several encounters side by side in the processor's vector
registers. The rows that the series does not suit are passed to `disc_probability` one by one.
"""

import math
import os
from concurrent.futures import ThreadPoolExecutor

import numpy as np
from numpy.typing import ArrayLike

from closepass.common.errors import InputError
from closepass.numerics.arrays import Floats, Ints
from closepass.numerics.compiled import kernel
from closepass.numerics.matrices import principal_axes
from closepass.numerics.special import inlined, multiply_add
from closepass.probability.methods.disc import (
    SERIES_TOLERANCE,
    SeriesValues,
    disc_probability,
    series_rates,
    series_step,
    series_suits,
)

# Rows are processed in blocks that fit the first-level cache. The work array is stored column by column.
_BLOCK = 256
# The first column of each quantity in the work array: the series' four rates, its four coefficients, the sum
# so far, the square root of the leading factor, and the latest term. Then comes the number of columns.
_RATES, _STATE, _TOTAL, _ROOT, _TERM, _COLUMNS = 0, 4, 8, 9, 10, 11
_TERMS_A_ROUND = 12
_ROWS_A_THREAD = 32_768
# The asymmetry or negative eigenvalue that rounding can leave, as a fraction of the largest variance.
_ROUNDING = 1e-6
# This value in the `_ROOT` column marks a row that the series does not suit.
_BY_QUADRATURE = -1.0


def pc_2d(miss_m: ArrayLike, cov_m2: ArrayLike, hbr_m: ArrayLike) -> Floats:
    """Return the classic probability of collision: that a Gaussian miss is within the hard-body radius.

    Parameters
    ----------
    miss_m : array_like, shape (2,) or (n, 2)
        The miss vector in the conjunction plane, in metres.
    cov_m2 : array_like, shape (2, 2) or (n, 2, 2)
        Both objects' combined position covariance in that plane, in m².
    hbr_m : float or array_like, shape (n,)
        The combined hard-body radius, in metres.

    Returns
    -------
    float or ndarray, shape (n,)
        One number for each encounter. The leading dimensions of the arguments broadcast. A row gives NaN if a
        value is not finite, if the radius is not positive, or if the matrix is zero, asymmetric, or more
        indefinite than rounding explains.

    Raises
    ------
    InputError
        If an argument is not numeric or has the wrong shape.

    Notes
    -----
    A sigma below 1e-4 hard-body radii is widened to that.

    Examples
    --------
    >>> round(float(pc_2d([30, 0], [[100, 0], [0, 100]], 10)), 5)
    0.01083
    """
    miss, cov, hbr = (
        _numbers("miss_m", miss_m, (2,)),
        _numbers("cov_m2", cov_m2, (2, 2)),
        _numbers("hbr_m", hbr_m, ()),
    )
    shape = miss.shape[:-1]
    if cov.shape[:-2] != shape or hbr.shape not in ((), shape):
        try:
            shape = np.broadcast_shapes(shape, cov.shape[:-2], hbr.shape)
        except ValueError:
            shapes = f"{miss.shape}, {cov.shape} and {hbr.shape}"
            raise InputError(
                f"miss_m, cov_m2 and hbr_m must have the same number of rows; got {shapes}."
            ) from None
    out = np.empty(math.prod(shape))
    _fill_in_threads(_flat(miss, (*shape, 2)), _flat(cov, (*shape, 2, 2)), _flat(hbr, shape), out)
    return out.reshape(shape)[()]


def _numbers(name: str, values: ArrayLike, ending: tuple[int, ...]) -> Floats:
    """Return the argument `name` as floats. Raises `InputError` unless its shape ends in `ending`."""
    try:
        array = np.asarray(values, dtype=float)
    except (TypeError, ValueError):
        raise InputError(f"{name} must be an array of numbers.") from None
    if array.shape == (0,) and ending:
        return array.reshape(0, *ending)
    if ending and array.shape[-len(ending) :] != ending:
        raise InputError(f"{name} must have shape {ending}, or that for each encounter; got {array.shape}.")
    return array


def _flat(array: Floats, shape: tuple[int, ...]) -> Floats:
    """Return the array broadcast to `shape` and flattened.

    It is contiguous and writeable, so that the kernel is compiled for one signature only.
    """
    if array.shape != shape or not array.flags.carray:
        array, given = np.empty(shape), array
        array[...] = given
    return array.reshape(-1)


def _fill_in_threads(miss: Floats, cov: Floats, hbr: Floats, out: Floats) -> None:
    threads = len(out) // _ROWS_A_THREAD
    if threads > 1:
        threads = min(
            threads, len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
        )
    if threads < 2:
        _fill(miss, cov, hbr, out)
        return

    def fill_from(first: int) -> None:
        last = first + _ROWS_A_THREAD
        _fill(miss[2 * first : 2 * last], cov[4 * first : 4 * last], hbr[first:last], out[first:last])

    with ThreadPoolExecutor(threads) as pool:
        list(pool.map(fill_from, range(0, len(out), _ROWS_A_THREAD)))


@inlined
def _cell(column: int, slot: int) -> np.uint64:
    """Return the index of one cell of the work array.

    It is unsigned, because Numba's test for a negative index would stop the loop from being vectorised.
    """
    return np.uint64(column * _BLOCK + slot)


@kernel
def _fill(miss: Floats, cov: Floats, hbr: Floats, out: Floats) -> None:
    """Write each row's Pc to `out`. The inputs are flat, with 2, 4 and 1 numbers for each row."""
    work, rows = np.empty(_COLUMNS * _BLOCK), np.empty(_BLOCK, np.int64)
    for first in range(0, len(out), _BLOCK):
        count = min(_BLOCK, len(out) - first)
        _start_series(miss[2 * first :], cov[4 * first :], hbr[first:], count, work)
        for slot in range(count):
            row = rows[slot] = first + slot
            if work[_cell(_ROOT, slot)] == _BY_QUADRATURE:
                cov_xy = 0.5 * (cov[4 * row + 1] + cov[4 * row + 2])
                pc = disc_probability(
                    miss[2 * row], miss[2 * row + 1], cov[4 * row], cov_xy, cov[4 * row + 3], hbr[row]
                )
                work[_cell(_ROOT, slot)] = math.sqrt(pc)
        order, inverse_factorial = 1.0, 1.0
        while count:
            inverse_factorial = _add_terms(work, count, order, inverse_factorial)
            order += _TERMS_A_ROUND
            count = _retire_finished(work, rows, count, out)


@inlined
def _start_series(miss: Floats, cov: Floats, hbr: Floats, count: int, work: Floats) -> None:
    """Set up the series of each row of a block in the work array.

    A row's Pc is its sum times the square of its `_ROOT` cell. A row that the series does not suit gets rates
    of zero, so that its sum is 1 and that cell alone gives its Pc.
    """
    for slot in range(count):
        x, y, scale = miss[np.uint64(2 * slot)], miss[np.uint64(2 * slot + 1)], 1.0 / hbr[slot]
        var_x, cov_xy = cov[np.uint64(4 * slot)], cov[np.uint64(4 * slot + 1)]
        cov_yx, var_y = cov[np.uint64(4 * slot + 2)], cov[np.uint64(4 * slot + 3)]
        major, minor, var_major, var_minor = principal_axes(x, y, var_x, 0.5 * (cov_xy + cov_yx), var_y)
        sound = (abs(cov_xy - cov_yx) <= _ROUNDING * var_major) & (var_minor >= -_ROUNDING * var_major)
        sound &= (scale > 0.0) & (var_major > 0.0)
        var_major, var_minor = var_major * scale * scale, var_minor * scale * scale
        rates, root = series_rates(major * scale, minor * scale, var_major, var_minor)
        suits = sound & series_suits(rates) & (var_minor > 0.0)
        for column in range(4):
            work[_cell(_RATES + column, slot)] = rates[column] if suits else 0.0
            work[_cell(_STATE + column, slot)] = 1.0
        work[_cell(_TOTAL, slot)] = 1.0
        work[_cell(_ROOT, slot)] = root if suits else _BY_QUADRATURE if sound else math.nan


@inlined
def _four(work: Floats, first: int, slot: int) -> SeriesValues:
    """Return four neighbouring columns of one row of the work array."""
    return (
        work[_cell(first, slot)],
        work[_cell(first + 1, slot)],
        work[_cell(first + 2, slot)],
        work[_cell(first + 3, slot)],
    )


@inlined
def _add_terms(work: Floats, count: int, first_order: float, first_weight: float) -> float:
    """Add one round of terms to every series, and return the last term's weight, 1 / (its order + 1)!."""
    weight = first_weight
    for slot in range(count):
        rates, state = _four(work, _RATES, slot), _four(work, _STATE, slot)
        total, weight = work[_cell(_TOTAL, slot)], first_weight
        for step in range(_TERMS_A_ROUND):
            state = series_step(rates, state, 1.0 / (first_order + step))
            weight *= 1.0 / (first_order + (step + 1))
            total = multiply_add(state[3], weight, total)
        for column in range(4):
            work[_cell(_STATE + column, slot)] = state[column]
        work[_cell(_TOTAL, slot)], work[_cell(_TERM, slot)] = total, state[3] * weight
    return weight


@inlined
def _retire_finished(work: Floats, rows: Ints, count: int, out: Floats) -> int:
    """Write every row's Pc so far, move the unfinished rows to the front, and return their number."""
    kept = 0
    for slot in range(count):
        total, root = work[_cell(_TOTAL, slot)], work[_cell(_ROOT, slot)]
        pc = root * total * root
        out[rows[slot]] = 1.0 if pc > 1.0 else pc
        if work[_cell(_TERM, slot)] > SERIES_TOLERANCE * total:
            for column in range(_TERM):
                work[_cell(column, kept)] = work[_cell(column, slot)]
            rows[kept] = rows[slot]
            kept += 1
    return kept
