"""The plane model, in which the relative velocity is known and the miss is a 2-D Gaussian."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from closepass.numerics.arrays import Floats
from closepass.significance.models.circle import solve_circles
from closepass.significance.models.exact import exact_p_values, plane_test
from closepass.significance.models.model import MissStatistics, Pivots, Tail


@dataclass(frozen=True, slots=True, eq=False)
class PlaneModel:
    """An observed miss (2,) with its covariance (2, 2), or a batch with one for each distance tested.

    It implements `MissModel`, and adds the exact test.
    """

    miss_m: Floats
    cov_m2: Floats

    @classmethod
    def along_axes(cls, major_m: float, minor_m: float, major_sigma_m: float, minor_sigma_m: float) -> Self:
        """Build the model in the covariance's principal axes, from `Encounter.principal`."""
        return cls(np.array([major_m, minor_m]), np.array([[major_sigma_m**2, 0.0], [0.0, minor_sigma_m**2]]))

    def test(self, threshold_m: float, anchor_m: float, quantile: float) -> MissStatistics:
        """Return the statistics at a threshold, and the confidence limits. See `exact.plane_test`."""
        (x, y), ((var_x, cov_xy), (_, var_y)) = self.miss_m.tolist(), self.cov_m2.tolist()
        return plane_test((x, y, var_x, cov_xy, var_y), float(threshold_m), float(anchor_m), quantile)

    def pivots(self, distance_m: Floats) -> Pivots:
        return Pivots(*solve_circles(*as_cases(self.miss_m, self.cov_m2, distance_m))[:3])

    def p_values(self, distance_m: Floats, tail: Tail = "wider") -> Floats:
        """Return the exact p-value at each distance. A small one shows that the true miss is `tail`."""
        return exact_p_values(*as_cases(self.miss_m, self.cov_m2, distance_m), tail == "wider")

    def exact_pivots(self, distance_m: Floats, tail: Tail = "wider") -> Floats:
        """Return the exact p-values as normal scores, which are high for a wider miss in either tail."""
        from scipy.special import ndtri

        scores = ndtri(np.clip(self.p_values(distance_m, tail), 1e-300, 1 - 1e-15))
        return -scores if tail == "wider" else scores

    def moved_to(self, distance_m: float) -> Self:
        return replace(self, miss_m=best_points(self.miss_m, self.cov_m2, np.array([distance_m]))[0])

    def observed(self, draws: int, generator: np.random.Generator) -> Self:
        return replace(
            self, miss_m=generator.multivariate_normal(self.miss_m, self.cov_m2, draws, method="eigh")
        )


def as_cases(miss_m: Floats, cov_m2: Floats, distance_m: Floats) -> tuple[Floats, Floats, Floats]:
    """Return the arrays as C-contiguous batches of floats, so that each kernel is compiled only once."""
    miss, cov, distance = (np.array(array, float, order="C") for array in (miss_m, cov_m2, distance_m))
    return miss.reshape(-1, 2), cov.reshape(-1, 2, 2), distance.reshape(-1)


def best_points(miss_m: Floats, cov_m2: Floats, distance_m: Floats) -> Floats:
    """Return the most likely true miss (n, 2) at each of n distances."""
    # A round covariance has arbitrary axes. So the kernel is given the problem along the axes that are found
    # here, and its answer is rotated back with the same ones.
    variances, axes = np.linalg.eigh(cov_m2)
    variances, axes = variances[..., ::-1], axes[..., ::-1]
    along_axes_m = np.einsum("...ij,...i->...j", axes, miss_m)
    *_, best_m = solve_circles(*as_cases(along_axes_m, variances[..., None] * np.eye(2), distance_m))
    return np.einsum("...ij,...j->...i", axes, np.copysign(best_m, along_axes_m))
