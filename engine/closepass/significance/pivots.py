"""The three pivots for a test of the miss distance, for one encounter or a million."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from closepass.errors import InputError
from closepass.numerics.arrays import Bools, Floats
from closepass.results import Result, jsonable
from closepass.significance.models import circle
from closepass.significance.models.plane import circle_table
from closepass.wording import count_text

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True, eq=False, repr=False)
class MissPivots(Result):
    """Statistics that are close to standard normal when the true miss equals the threshold.

    p = 1 − Φ(pivot), and a small p is evidence that the miss is larger. All are the paper's raw values.
    `turns_back` is True where `modified_root` rises with the threshold, as a significance function must
    not. It is then too low, so its p errs towards danger. `assess` repairs the curve for its intervals.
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
    miss = _cases("miss_m", miss_m, (2,))
    cov = _cases("cov_m2", cov_m2, (2, 2))
    threshold = _cases("threshold_m", threshold_m, ())
    try:
        shape = np.broadcast_shapes(miss.shape[:-1], cov.shape[:-2], threshold.shape)
    except ValueError:
        shapes = f"{miss.shape}, {cov.shape} and {threshold.shape}"
        raise InputError(f"miss_m, cov_m2 and threshold_m differ in length: shapes {shapes}.") from None
    _check_covariances(cov.reshape(-1, 2, 2))
    _require(threshold.ravel() >= 0, "threshold_m", "is negative")

    table = circle_table(miss, cov, np.broadcast_to(threshold, shape))
    wald, root, modified_root, slope_sign = table[: circle.SLOPE_SIGN + 1].reshape(4, *shape)
    return MissPivots(wald, root, modified_root, slope_sign > 0)


def _cases(name: str, values: ArrayLike, case_shape: tuple[int, ...]) -> Floats:
    try:
        array = np.asarray(values, dtype=float)
    except (TypeError, ValueError) as error:
        raise InputError(f"{name} must be an array of numbers: {error}") from None
    if case_shape not in (array.shape, array.shape[1:]):
        raise InputError(f"{name} must have shape {case_shape}, or n of those, not {array.shape}.")
    if not np.isfinite(array).all():
        _require(np.isfinite(array).reshape(-1, math.prod(case_shape)).all(axis=1), name, "is not finite")
    return array


def _check_covariances(cov: Floats) -> None:
    product = cov[:, 0, 0] * cov[:, 1, 1]
    _require((cov[:, 0, 0] > 0) & (product > cov[:, 0, 1] ** 2), "cov_m2", "is not positive definite")
    _require((cov[:, 0, 1] - cov[:, 1, 0]) ** 2 <= 1e-12 * product, "cov_m2", "is not symmetric")


def _require(holds: Bools, name: str, fault: str) -> None:
    if not holds.all():
        place = f"[{np.argmin(holds)}]" if len(holds) > 1 else ""
        raise InputError(f"{name}{place} {fault}.")
