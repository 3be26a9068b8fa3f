"""Smolyak interpolation of a function of standard normal variables.

The nodes are Gaussian-weighted Leja points. Each further degree adds one node and keeps the earlier ones, so
a higher order reuses every earlier evaluation. The first variable is given a higher degree than the others.
"""

import itertools
from functools import cache

import numpy as np
from scipy.linalg import solve_triangular

from closepass.numerics.arrays import Floats, Ints

# Each order allows this many more degrees in the first variable, or one more in any of the others.
_LEAD_DEGREES = 3
_ROWS_AT_ONCE = 4096


@cache
def _leja(count: int) -> tuple[Floats, Floats]:
    """Return the first `count` Leja points, and the scale of the Newton polynomial that belongs to each.

    Each point maximises exp(-x²/4) times the product of its distances to the earlier points. That product,
    with its sign, is the scale.
    """
    candidates = np.linspace(-10.0, 10.0, 4001)
    products = np.ones_like(candidates)
    points, scales = [], []
    for _ in range(count):
        best = np.argmax(np.abs(products) * np.exp(-(candidates**2) / 4))
        points.append(candidates[best])
        scales.append(products[best])
        products = products * (candidates - candidates[best])
    return np.array(points), np.array(scales)


def _degrees(dimension: int, order: int) -> Ints:
    """Return one row for each term of the polynomial, which holds its degree in each variable.

    The rows of any lower order come first, and keep their sequence.
    """
    if dimension == 0:
        return np.zeros((1, 0), dtype=np.int64)
    terms = [
        (lead + _LEAD_DEGREES * sum(rest), lead, *rest)
        for rest in itertools.product(range(order + 1), repeat=dimension - 1)
        for lead in range(_LEAD_DEGREES * (order - sum(rest)) + 1)
    ]
    return np.array(sorted(terms))[:, 1:]


class SparseGrid:
    """The interpolation nodes for one order, and the polynomials that pass through values given at them."""

    def __init__(self, dimension: int, order: int) -> None:
        self._degrees = _degrees(dimension, order)
        self._points, self._scales = _leja(_LEAD_DEGREES * order + 1)
        self.nodes: Floats = self._points[self._degrees]

    def fit(self, values: Floats) -> Floats:
        """Return the coefficients for one row of values at each node.

        The system is triangular because the basis is Newton's.
        """
        return solve_triangular(self._basis(self.nodes), values, lower=True)

    def evaluate(self, coefficients: Floats, points: Floats) -> Floats:
        starts = range(0, len(points), _ROWS_AT_ONCE)
        return np.concatenate(
            [self._basis(points[row : row + _ROWS_AT_ONCE]) @ coefficients for row in starts]
        )

    def _basis(self, points: Floats) -> Floats:
        basis = np.ones((len(self._degrees), len(points)))
        for variable, degrees in zip(points.T, self._degrees.T, strict=True):
            newton = np.ones((degrees.max() + 1, len(points)))
            newton[1:] = np.cumprod(variable - self._points[: degrees.max(), None], axis=0)
            used = np.flatnonzero(degrees)
            basis[used] *= (newton / self._scales[: len(newton), None])[degrees[used]]
        return basis.T
