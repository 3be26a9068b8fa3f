"""The exact test of the miss distance, and the three pivots, for one encounter or a million."""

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
    """Statistics that are close to standard normal when the true miss equals the threshold.

    p = 1 − Φ(pivot), and a small p is evidence that the miss is larger. All are the paper's raw values.
    `turns_back` is True where `modified_root` rises with the threshold, as a significance function must
    not. On real events, where the errors dwarf the threshold, use `miss_p_value`.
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
    """Wald statistic, likelihood root and modified root for "the true miss distance is `threshold_m`".

    The arguments have shapes (n, 2), (n, 2, 2) and (n,), and the pivots (n,). Any argument may be a single
    case, which then serves for all; if all three are, the pivots are scalars.
    """
    shape, cases = _checked(miss_m, cov_m2, threshold_m)
    columns: list[Any] = [values.reshape(shape)[()] for values in solve_circles(*cases)[:4]]
    return MissPivots(*columns)


def miss_p_value(
    miss_m: ArrayLike, cov_m2: ArrayLike, threshold_m: ArrayLike, *, tail: Tail = "wider"
) -> Any:
    """The exact p-value of "the true miss distance is `threshold_m` or less". A small p is safe.

    It is the greatest chance, over such true misses, of a likelihood root as high as the one observed.
    With `tail="closer"`, it is that of "the true miss distance is `threshold_m` or more".
    The shapes are those of `miss_pivots`.
    """
    if tail not in ("wider", "closer"):
        raise InputError(f"The tail is 'wider' or 'closer', not {tail!r}.")
    shape, cases = _checked(miss_m, cov_m2, threshold_m)
    return exact_p_values(*cases, tail == "wider").reshape(shape)[()]


def _checked(
    miss_m: ArrayLike, cov_m2: ArrayLike, threshold_m: ArrayLike
) -> tuple[tuple[int, ...], tuple[Floats, Floats, Floats]]:
    """The shape of the result, and the cases as the kernels take them."""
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
        raise InputError(f"{name}{f'[{case}]' if given > 1 else ''} {cause}.")
    return shape, cases


def _cases(name: str, values: ArrayLike, case_shape: tuple[int, ...]) -> Floats:
    try:
        array = np.asarray(values, dtype=float)
    except (TypeError, ValueError) as error:
        raise InputError(f"{name} must be an array of numbers: {error}") from None
    if case_shape not in (array.shape, array.shape[1:]):
        raise InputError(f"{name} must have shape {case_shape}, or n of those, not {array.shape}.")
    return array


@kernel
def _first_fault(miss_m: Floats, cov_m2: Floats, threshold_m: Floats) -> tuple[int, int]:
    """An index into `_FAULTS` and the case that has it, or -1. Compiled, or one p would mostly be checks."""
    for case in range(len(miss_m)):
        if not (math.isfinite(miss_m[case, 0]) and math.isfinite(miss_m[case, 1])):
            return 0, case
    for case in range(len(cov_m2)):
        var_x, var_y, above, below = (
            cov_m2[case, 0, 0],
            cov_m2[case, 1, 1],
            cov_m2[case, 0, 1],
            cov_m2[case, 1, 0],
        )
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
