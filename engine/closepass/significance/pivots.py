"""The public functions for the exact test and the three pivots, on one encounter or an array of them."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from closepass.common.errors import InputError
from closepass.numerics.arrays import Bools, Floats
from closepass.numerics.compiled import kernel
from closepass.results import Result, jsonable
from closepass.results.wording import count_text
from closepass.significance.models.circle import solve_circles
from closepass.significance.models.exact import exact_p_values
from closepass.significance.models.model import Tail
from closepass.significance.models.plane import as_cases

if TYPE_CHECKING:
    import pandas as pd

# The argument and the cause for each number that `_first_fault` can return.
_FAULTS = (
    ("miss_m", "is not finite"),
    ("cov_m2", "is not finite"),
    ("cov_m2", "is not positive definite"),
    ("cov_m2", "is not symmetric"),
    ("threshold_m", "is not finite"),
    ("threshold_m", "is negative"),
)


@dataclass(frozen=True, eq=False, repr=False)
class MissPivots(Result):
    """Three statistics that are close to standard normal when the true miss equals the threshold.

    Each gives p = 1 − Φ(pivot), and a small p is evidence that the miss is larger. They are the paper's raw
    values. `turns_back` is True where `modified_root` rises with the threshold, which a significance function
    must not do. On real events, where the errors are far larger than the threshold, use `miss_p_value`.
    """

    wald: Floats
    root: Floats
    modified_root: Floats
    turns_back: Bools

    @property
    def summary(self) -> str:
        if np.ndim(self.root):
            return f"{count_text(len(self.root), 'case')}; r* turns back in {np.sum(self.turns_back):,}."
        return (
            f"Wald {self.wald:.4g}, likelihood root {self.root:.4g}, modified root {self.modified_root:.4g}."
        )

    def to_dict(self) -> dict[str, Any]:
        return jsonable(vars(self))

    def to_frame(self) -> pd.DataFrame:
        import pandas as pd

        return pd.DataFrame({name: np.atleast_1d(values) for name, values in vars(self).items()})


def miss_pivots(miss_m: ArrayLike, cov_m2: ArrayLike, threshold_m: ArrayLike) -> MissPivots:
    """Return the three pivots for the hypothesis that the true miss distance is `threshold_m`.

    They are the Wald statistic, the likelihood root and the modified root of Elkantassi and Davison, "Space
    Oddity? A Statistical Formulation of Conjunction Assessment". Any argument may be a single case, which is
    then used for all n.

    Parameters
    ----------
    miss_m : array_like, shape (2,) or (n, 2)
        The observed miss vector in the conjunction plane, in metres.
    cov_m2 : array_like, shape (2, 2) or (n, 2, 2)
        Its covariance, in m².
    threshold_m : float or array_like, shape (n,)
        The miss distance to test, in metres.

    Returns
    -------
    MissPivots
        Its fields `wald`, `root`, `modified_root` and `turns_back` have shape (n,). They are scalars if all
        three arguments are single cases.

    Raises
    ------
    InputError
        If a shape is wrong, a value is not finite, a threshold is negative, or a covariance is not symmetric
        and positive definite.

    Examples
    --------
    >>> miss_pivots([40, 0], [[100, 0], [0, 100]], 10).summary
    'Wald 3, likelihood root 3, modified root 2.769.'
    """
    shape, cases = _checked(miss_m, cov_m2, threshold_m)
    columns: list[Any] = [values.reshape(shape)[()] for values in solve_circles(*cases)[:4]]
    return MissPivots(*columns)


def miss_p_value(
    miss_m: ArrayLike, cov_m2: ArrayLike, threshold_m: ArrayLike, *, tail: Tail = "wider"
) -> Any:
    """Return the exact p-value of the hypothesis that the true miss distance is `threshold_m` or less.

    A small p is safe. It is the greatest probability, over all such true misses, of a likelihood root as high
    as the observed one. Any argument may be a single case, which is then used for all n.

    Parameters
    ----------
    miss_m : array_like, shape (2,) or (n, 2)
        The observed miss vector in the conjunction plane, in metres.
    cov_m2 : array_like, shape (2, 2) or (n, 2, 2)
        Its covariance, in m².
    threshold_m : float or array_like, shape (n,)
        The miss distance to test, in metres.
    tail : {"wider", "closer"}, default "wider"
        What a small p shows about the true miss. With "closer", the hypothesis is that the true miss distance
        is `threshold_m` or more.

    Returns
    -------
    float or ndarray, shape (n,)
        One p-value for each case.

    Raises
    ------
    InputError
        For the same input as `miss_pivots`, or for an unknown `tail`.

    Examples
    --------
    >>> round(float(miss_p_value([40, 0], [[100, 0], [0, 100]], 10)), 4)
    0.0029
    """
    if tail not in ("wider", "closer"):
        raise InputError(f"The tail is 'wider' or 'closer', not {tail!r}.")
    shape, cases = _checked(miss_m, cov_m2, threshold_m)
    return exact_p_values(*cases, tail == "wider").reshape(shape)[()]


def _checked(
    miss_m: ArrayLike, cov_m2: ArrayLike, threshold_m: ArrayLike
) -> tuple[tuple[int, ...], tuple[Floats, Floats, Floats]]:
    """Validate the arguments, and return the result's shape and the arrays in the form that kernels take."""
    miss = _cases("miss_m", miss_m, (2,))
    cov = _cases("cov_m2", cov_m2, (2, 2))
    threshold = _cases("threshold_m", threshold_m, ())
    try:
        shape = np.broadcast_shapes(miss.shape[:-1], cov.shape[:-2], threshold.shape)
    except ValueError:
        shapes = f"{miss.shape}, {cov.shape} and {threshold.shape}"
        raise InputError(f"miss_m, cov_m2 and threshold_m differ in length: shapes {shapes}.") from None
    cases = as_cases(miss, cov, threshold if threshold.shape == shape else np.broadcast_to(threshold, shape))
    fault, case = _first_fault(*cases)
    if fault >= 0:
        name, cause = _FAULTS[fault]
        given = {"miss_m": miss.size // 2, "cov_m2": cov.size // 4, "threshold_m": threshold.size}[name]
        subject = f"{name}[{case}]" if given > 1 else name
        raise InputError(f"{subject} {cause}.")
    return shape, cases


def _cases(name: str, values: ArrayLike, case_shape: tuple[int, ...]) -> Floats:
    """Return the argument `name` as floats. Raises `InputError` unless it is one case or a row of cases."""
    try:
        array = np.asarray(values, dtype=float)
    except (TypeError, ValueError) as error:
        raise InputError(f"{name} must be an array of numbers: {error}") from None
    if case_shape not in (array.shape, array.shape[1:]):
        raise InputError(f"{name} must have shape {case_shape}, or n of those, not {array.shape}.")
    return array


@kernel
def _first_fault(miss_m: Floats, cov_m2: Floats, threshold_m: Floats) -> tuple[int, int]:
    """Return the first fault, as an index into `_FAULTS`, and the case that has it. No fault is -1.

    This is compiled because the checks would otherwise take most of the time of a single p-value.
    """
    for case in range(len(miss_m)):
        if not (math.isfinite(miss_m[case, 0]) and math.isfinite(miss_m[case, 1])):
            return 0, case
    for case in range(len(cov_m2)):
        var_x, var_y = cov_m2[case, 0, 0], cov_m2[case, 1, 1]
        above, below = cov_m2[case, 0, 1], cov_m2[case, 1, 0]
        if not math.isfinite(var_x + var_y + above + below):
            return 1, case
        if not (var_x > 0 and var_x * var_y > above * above):
            return 2, case
        if (above - below) ** 2 > 1e-12 * var_x * var_y:
            return 3, case
    for case in range(len(threshold_m)):
        if not math.isfinite(threshold_m[case]):
            return 4, case
        if threshold_m[case] < 0:
            return 5, case
    return -1, 0
