"""The plane model: the relative velocity is known, and the miss is a Gaussian point of the plane."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from closepass.numerics.arrays import Floats
from closepass.significance.models import circle
from closepass.significance.models.model import Pivots


@dataclass(frozen=True, slots=True, eq=False)
class PlaneModel:
    miss_m: Floats
    cov_m2: Floats

    def pivots(self, distance_m: Floats) -> Pivots:
        return Pivots(*circle_table(self.miss_m, self.cov_m2, distance_m)[: circle.MODIFIED_ROOT + 1])

    def moved_to(self, distance_m: float) -> Self:
        return replace(self, miss_m=best_points(self.miss_m, self.cov_m2, np.array([distance_m]))[0])

    def observed(self, draws: int, generator: np.random.Generator) -> Self:
        return replace(
            self, miss_m=generator.multivariate_normal(self.miss_m, self.cov_m2, draws, method="eigh")
        )


def circle_table(miss_m: Floats, cov_m2: Floats, distance_m: Floats) -> Floats:
    """The rows that `circle` names, with a column for each distance."""
    table = np.empty((circle.ROW_COUNT, distance_m.size))
    # One array type for the kernel, so that it is compiled once.
    miss, cov, distance = (np.array(array, float, order="C") for array in (miss_m, cov_m2, distance_m))
    circle.solve_circles(miss.reshape(-1, 2), cov.reshape(-1, 2, 2), distance.reshape(-1), table)
    return table


def best_points(miss_m: Floats, cov_m2: Floats, distance_m: Floats) -> Floats:
    """The most likely true miss (n, 2) at each of n distances."""
    # The problem is posed along the axes found here, which a round covariance leaves arbitrary.
    variances, axes = np.linalg.eigh(cov_m2)
    variances, axes = variances[..., ::-1], axes[..., ::-1]
    along_axes_m = np.einsum("...ij,...i->...j", axes, miss_m)
    table = circle_table(along_axes_m, variances[..., None] * np.eye(2), distance_m)
    best_m = np.copysign(table[[circle.BEST_MAJOR, circle.BEST_MINOR]].T, along_axes_m)
    return np.einsum("...ij,...j->...i", axes, best_m)
