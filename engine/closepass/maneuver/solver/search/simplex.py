"""A solver for the search's linear programmes, which have thousands of columns and a handful of rows.

The search solves hundreds of these. SciPy's `linprog` spends many times longer setting each one up.
"""

import numpy as np

from closepass.numerics.arrays import Floats

_TOLERANCE = 1e-9
_MOST_PIVOTS = 200


def least_total(gains: Floats, needs: Floats, limits: Floats) -> Floats | None:
    """Return the u of least sum with `gains @ u >= needs` and `0 <= u <= limits`, or None if none is found.

    This is the dual simplex method, which starts from u = 0 and removes the largest violation of a bound at
    each pivot. The ratio test passes over columns that it can set to their other bound, so all the slots of a
    thrust arc are filled in one pivot.
    """
    rows, count = gains.shape
    scale = np.maximum(np.abs(gains).max(axis=1), 1e-300)
    # A surplus variable for each row turns the inequalities into matrix @ x = needs.
    matrix, needs = np.hstack([gains / scale[:, None], -np.eye(rows)]), needs / scale
    limits, costs = np.append(limits, np.full(rows, np.inf)), np.append(np.ones(count), np.zeros(rows))
    basis, x = count + np.arange(rows), np.zeros(count + rows)
    tolerance = _TOLERANCE * np.abs(needs[needs > 0]).max(initial=0.0)
    for _ in range(_MOST_PIVOTS):
        inverse = np.linalg.inv(matrix[:, basis])
        x[basis] = 0.0
        values = inverse @ (needs - matrix @ x)
        excess = np.maximum(-values, values - limits[basis])
        if excess[leaving := excess.argmax()] <= tolerance:
            x[basis] = np.clip(values, 0.0, limits[basis])
            return x[:count]
        is_over = values[leaving] > 0
        # Find how fast each column reduces the violation as it leaves its bound, and at what cost.
        towards = np.where(x > 0, -1.0, 1.0)
        rates = (inverse[leaving] * (1.0 if is_over else -1.0)) @ matrix * towards
        rates[basis] = 0.0
        (eligible,) = np.nonzero(rates > _TOLERANCE)
        if not len(eligible):
            return None
        ratios = ((costs - costs[basis] @ inverse @ matrix) * towards)[eligible] / rates[eligible]
        entering = eligible[ratios.argmin()]
        if rates[entering] * limits[entering] < excess[leaving]:
            order = eligible[ratios.argsort()]
            passed = np.searchsorted(np.cumsum(rates[order] * limits[order]), excess[leaving])
            if passed == len(order):
                return None
            x[order[:passed]] = limits[order[:passed]] - x[order[:passed]]
            entering = order[passed]
        x[basis[leaving]] = limits[basis[leaving]] if is_over else 0.0
        basis[leaving] = entering
    return None
