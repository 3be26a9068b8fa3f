"""The Gibbs step that assigns each error to a component (Elrod 2019, section 1.6.3).

The errors that are assigned to a component are its *members*. Two arrays have a row for each component:

- `sums` holds the six products zᵢzⱼ summed over the members, and then their count.
- `forms` holds log₂(weight × density) as a quadratic form: six coefficients of the products and an offset.
  The weight follows them.

The step is written so that it compiles to vector code. Errors come in blocks that fit the first-level cache,
as single-precision products of their coordinates. Each loop over a block is free of branches and calls, so it
takes eight errors an instruction with AVX2.
"""

import numpy as np
from numpy.typing import NDArray

from closepass.numerics.arrays import Floats
from closepass.numerics.compiled import kernel
from closepass.realism.mixtures.mixture import COLUMNS, ROWS

Singles = NDArray[np.float32]
Keys = NDArray[np.uint32]

BLOCK = 432  # the number of errors in a block
SPARE_ROWS = 2  # in the working space: a row of zeros to start the totals from, and a row for the picks
_LOWEST_POWER = np.float32(-100)
# A total below this is computed again with care. Above it, the densities that were clipped to the lowest
# power make no difference.
_FAINT = np.float32(2.0**-70)
PRODUCTS = len(ROWS)
# These columns follow the six products: the count in a row of `sums`; the offset and the weight in a form.
COUNT = OFFSET = PRODUCTS
WEIGHT = OFFSET + 1
RR, TR, TT, NR, NT, NN = range(PRODUCTS)  # the products zᵢzⱼ, by their radial, transverse and normal axes
# Where each product starts in a block. Fixed offsets spare the loops most of their checks for overlap.
_RR, _TR, _TT, _NR, _NT, _NN = range(0, PRODUCTS * BLOCK, BLOCK)

# The coefficients of a quartic for 2ˣ on [0, 1), from the constant term up.
_EXP2_0, _EXP2_1, _EXP2_2, _EXP2_3, _EXP2_4 = map(
    np.float32, (1.00000259, 0.69300383, 0.24144275, 0.05201146, 0.01353417)
)
_MIX_FIRST, _MIX_SECOND = np.uint32(0x85EBCA6B), np.uint32(0xC2B2AE35)  # of MurmurHash3's finaliser

# The decorator for the inner kernels. They allocate nothing, so they can do without Numba's reference counts.
hot_loop = kernel(fastmath=True, _nrt=False, forceinline=True)


def products_of(z: Floats) -> Floats:
    """Return the six distinct products zᵢzⱼ of each error, shaped (n, 6)."""
    return z[:, ROWS] * z[:, COLUMNS]


def product_blocks(products: Floats) -> Singles:
    """Return the products in single precision, with one row for each block of errors.

    A row holds the first product of all its errors, then the second, and so on. Zeros fill the last block.
    """
    padded = np.zeros((-(-len(products) // BLOCK) * BLOCK, PRODUCTS), np.float32)
    padded[: len(products)] = products
    return padded.reshape(-1, BLOCK, PRODUCTS).transpose(0, 2, 1).reshape(-1, PRODUCTS * BLOCK)


@kernel(fastmath=True, inline="always")
def _power_of_two(exponent: np.float32) -> np.float32:
    """Return 2ˣ for x ≤ 0, to a relative error of 4e-6.

    A polynomial gives the power of the fraction, and the whole part is added to the bits of the exponent.
    """
    exponent = min(max(exponent, _LOWEST_POWER), np.float32(0))
    whole = np.floor(exponent)
    part = exponent - whole
    series = _EXP2_3 + part * _EXP2_4
    series = _EXP2_2 + part * series
    series = _EXP2_1 + part * series
    series = _EXP2_0 + part * series
    return np.int32(np.float32(series).view(np.int32) + np.int32(np.int32(whole) << 23)).view(np.float32)


@kernel(fastmath=True, inline="always")
def _uniform(error_key: np.uint32, sweep_key: np.uint32) -> np.float32:
    """Return a number in [0, 1) from two random keys, mixed by two rounds of shifting and multiplying."""
    bits = np.uint32(error_key + sweep_key)
    bits = np.uint32(np.uint32(bits ^ (bits >> np.uint32(16))) * _MIX_FIRST)
    bits = np.uint32(np.uint32(bits ^ (bits >> np.uint32(13))) * _MIX_SECOND)
    return np.float32(np.int32(bits >> np.uint32(9))) * np.float32(2.0**-23)


@hot_loop
def _cumulate(products: Singles, form: Floats, ceiling: float, before: Singles, after: Singles) -> None:
    """Set `after` to `before` plus one component's weighted density at each error, divided by 2^ceiling."""
    rr, tr, tt = np.float32(form[RR]), np.float32(form[TR]), np.float32(form[TT])
    nr, nt, nn = np.float32(form[NR]), np.float32(form[NT]), np.float32(form[NN])
    offset = np.float32(form[OFFSET] - ceiling)
    for error in range(BLOCK):
        term = offset + rr * products[_RR + error] + tr * products[_TR + error] + tt * products[_TT + error]
        term += nr * products[_NR + error] + nt * products[_NT + error] + nn * products[_NN + error]
        after[error] = term
    # As one loop, the chain of dependent instructions would be too long for the processor to overlap.
    for error in range(BLOCK):
        after[error] = before[error] + _power_of_two(after[error])


@hot_loop
def _cumulate_faint(products: Singles, forms: Floats, error: int, rows: Singles) -> None:
    """Compute the running totals again for one error that is so far out that all its densities underflowed.

    They are divided by that error's own greatest density, and not by the ceiling that all errors share.
    """
    peak = np.float32(-3e38)
    for component in range(len(forms)):
        term = forms[component, OFFSET]
        for index in range(PRODUCTS):
            term += forms[component, index] * products[index * BLOCK + error]
        rows[component + 1, error] = term
        peak = max(peak, rows[component + 1, error])
    for component in range(len(forms)):
        rows[component + 1, error] = rows[component, error] + _power_of_two(rows[component + 1, error] - peak)


@hot_loop
def _add_members(products: Singles, lower: Singles, upper: Singles, picks: Singles, sums: Floats) -> None:
    """Add to `sums` the products and the count of the errors whose pick lies in [lower, upper)."""
    rr = tr = tt = nr = nt = nn = count = np.float32(0)
    for error in range(BLOCK):
        member = (
            np.float32(1) if (lower[error] <= picks[error]) & (picks[error] < upper[error]) else np.float32(0)
        )
        rr += member * products[_RR + error]
        tr += member * products[_TR + error]
        tt += member * products[_TT + error]
        nr += member * products[_NR + error]
        nt += member * products[_NT + error]
        nn += member * products[_NN + error]
        count += member
    for index, total in enumerate((rr, tr, tt, nr, nt, nn, count)):
        sums[index] += total


@hot_loop
def draw_members(
    blocks: Singles,
    errors: int,
    forms: Floats,
    error_keys: Keys,
    sweep_key: np.uint32,
    rows: Singles,
    sums: Floats,
) -> None:
    """Draw every error's component, and leave in `sums` each component's six summed products and its count.

    For each error, the components' weighted densities are added up in turn. Its *pick* is a uniform number
    below their total, and it joins the component whose part of the total holds the pick. `rows` is working
    space, zero at first: one block for each component, and SPARE_ROWS more.
    """
    components = len(forms)
    totals, picks = rows[components], rows[components + 1]
    ceiling = forms[0, OFFSET]
    for component in range(components):
        ceiling = max(ceiling, forms[component, OFFSET])
        for index in range(COUNT + 1):
            sums[component, index] = 0.0
    for block in range(len(blocks)):
        products, keys = blocks[block], error_keys[block]
        for component in range(components):
            _cumulate(products, forms[component], ceiling, rows[component], rows[component + 1])
        any_faint = False
        for error in range(BLOCK):
            picks[error] = totals[error] * _uniform(keys[error], sweep_key)
            any_faint |= totals[error] < _FAINT
        for error in range(BLOCK if any_faint else 0):
            if totals[error] < _FAINT:
                _cumulate_faint(products, forms, error, rows)
                picks[error] = totals[error] * _uniform(keys[error], sweep_key)
        for padding in range(errors - block * BLOCK, BLOCK):
            picks[padding] = np.float32(-1)
        for component in range(components):
            _add_members(products, rows[component], rows[component + 1], picks, sums[component])
