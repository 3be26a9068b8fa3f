"""Whitening by a Gaussian process, held as a hierarchical off-diagonal low-rank (HODLR) matrix.

The model is that of Elrod 2019, section 1.4.4. The series is halved until the pieces are small. The
correlation between two halves has low rank, so the Cholesky solve passes only a few columns from one half to
the next, and costs O(N log² N).
"""

import math
from typing import NamedTuple

import numpy as np

from closepass.numerics.arrays import Floats
from closepass.numerics.compiled import kernel

MOST_RANK = 24
_LEAF_ROWS = 96
_TOLERANCE = 1e-10
_LEAST_NOISE = 1e-4


class Shape(NamedTuple):
    """The correlation function k(t) = a (1 + t²)^−α + b exp(−βt²/2) + c exp(−γt).

    The gap t is in units of the median gap. The fields are α, β, γ, a, b and c, in that order.
    """

    rational_power: float
    smooth_rate: float
    rough_rate: float
    rational_weight: float
    smooth_weight: float
    rough_weight: float


def kernel_shape(parameters: Floats) -> Shape:
    """Return the correlation function for six unconstrained parameters.

    They are the logarithms of α, β and γ, and then three logits that divide the weight among a, b, c and
    white noise.
    """
    rational, smooth, noise = 1 / (1 + np.exp(-parameters[3:]))
    weights = np.array([rational, (1 - rational) * smooth, (1 - rational) * (1 - smooth)])
    return Shape(*np.exp(parameters[:3]).tolist(), *(weights * (1 - noise) * (1 - _LEAST_NOISE)).tolist())


@kernel
def _correlation(shape: Shape, gap: float) -> float:
    """Return Elrod's sum of rational quadratic, squared exponential and Ornstein-Uhlenbeck correlations.

    The weights sum to less than 1. The rest is white noise, without which a smooth function would give a
    singular matrix.
    """
    rational = shape.rational_weight * math.exp(-shape.rational_power * math.log1p(gap * gap))
    smooth = shape.smooth_weight * math.exp(-0.5 * shape.smooth_rate * gap * gap)
    return rational + smooth + shape.rough_weight * math.exp(-shape.rough_rate * gap)


@kernel
def _dense_block(shape: Shape, times: Floats) -> Floats:
    """Return the whole correlation matrix of the values at these times."""
    block = np.eye(len(times))
    for row in range(len(times)):
        for column in range(row):
            block[row, column] = block[column, row] = _correlation(shape, times[row] - times[column])
    return block


@kernel
def _cross_block(shape: Shape, later: Floats, earlier: Floats) -> tuple[Floats, Floats]:
    """Return u and v, with few rows, such that uᵀv is the correlation of `later` with `earlier`.

    The method is adaptive cross approximation.
    """
    lefts, rights = np.zeros((MOST_RANK, len(later))), np.zeros((MOST_RANK, len(earlier)))
    unused = np.ones(len(later))
    row = rank = 0
    while rank < MOST_RANK:
        _remainder(shape, later[row], earlier, lefts[:rank, row], rights, rights[rank])
        column = np.abs(rights[rank]).argmax()
        pivot = rights[rank, column]
        if abs(pivot) < _TOLERANCE:
            break
        _remainder(shape, earlier[column], later, rights[:rank, column], lefts, lefts[rank])
        rights[rank] /= pivot
        unused[row] = 0.0
        row = int((np.abs(lefts[rank]) * unused).argmax())
        rank += 1
    return lefts[:rank], rights[:rank]


@kernel
def _remainder(shape: Shape, time: float, times: Floats, shares: Floats, found: Floats, out: Floats) -> None:
    """Write to `out` the correlation of `time` with `times`, less what the terms found so far explain."""
    for index in range(len(times)):
        out[index] = _correlation(shape, abs(times[index] - time))
    for term in range(len(shares)):
        for index in range(len(times)):
            out[index] -= shares[term] * found[term, index]


def whiten_hodlr(parameters: Floats, times: Floats, series: Floats, whitened: Floats) -> float:
    """Write x = L⁻¹y into `whitened` and return log det L; NaN if the matrix is not positive definite."""
    try:
        solved, log_determinant = _solve(
            kernel_shape(parameters), times, np.empty((len(times), 0)), series[:, None]
        )
    except np.linalg.LinAlgError:
        return math.nan
    whitened[:] = solved[:, 0]
    return log_determinant


def _solve(shape: Shape, times: Floats, explained: Floats, columns: Floats) -> tuple[Floats, float]:
    """Return L⁻¹ `columns` and log det L, where LLᵀ = K − EEᵀ.

    K is the correlation matrix at `times`. E is `explained`: EEᵀ is the part of K that earlier values
    explain.
    """
    if len(times) <= _LEAF_ROWS:
        from scipy.linalg import solve_triangular

        root = np.linalg.cholesky(_dense_block(shape, times) - explained @ explained.T)
        solved = solve_triangular(root, columns, lower=True, check_finite=False)
        return solved, float(np.log(root.diagonal()).sum())
    half, width = len(times) // 2, columns.shape[1]
    lefts, rights = _cross_block(shape, times[half:], times[:half])
    # The block below the diagonal is `later` × `earlier`ᵀ, so that of L is `later` × (L₁₁⁻¹ `earlier`)ᵀ.
    later, earlier = np.hstack([explained[half:], lefts.T]), np.hstack([-explained[:half], rights.T])
    top, top_determinant = _solve(shape, times[:half], explained[:half], np.hstack([columns[:half], earlier]))
    top, links = top[:, :width], top[:, width:]
    now_explained = _thinned(
        np.hstack([explained[half:], later @ np.transpose(np.linalg.qr(links, mode="r"))])
    )
    bottom, bottom_determinant = _solve(
        shape, times[half:], now_explained, columns[half:] - later @ (links.T @ top)
    )
    return np.vstack([top, bottom]), top_determinant + bottom_determinant


def _thinned(factor: Floats) -> Floats:
    """Return a matrix with the fewest columns that has, within the tolerance, the same FFᵀ as `factor`."""
    values, vectors = np.linalg.eigh(factor.T @ factor)
    return factor @ vectors[:, values > _TOLERANCE]
