"""The plane model: the relative velocity is known, and the miss is a Gaussian point of the plane."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from closepass.numerics.arrays import Floats
from closepass.significance.models.circle import solve_circles
from closepass.significance.models.exact import exact_p_values, plane_test
from closepass.significance.models.model import Findings, Pivots, Tail


@dataclass(frozen=True, slots=True, eq=False)
class PlaneModel:
    miss_m: Floats
    cov_m2: Floats

    @classmethod
    def along_axes(cls, major_m: float, minor_m: float, major_sigma_m: float, minor_sigma_m: float) -> Self:
        return cls(np.array([major_m, minor_m]), np.array([[major_sigma_m**2, 0.0], [0.0, minor_sigma_m**2]]))

    def test(self, threshold_m: float, anchor_m: float, quantile: float) -> Findings:
        (x, y), ((var_x, cov_xy), (_, var_y)) = self.miss_m.tolist(), self.cov_m2.tolist()
        return plane_test((x, y, var_x, cov_xy, var_y), float(threshold_m), float(anchor_m), quantile)

    def pivots(self, distance_m: Floats) -> Pivots:
        return Pivots(*solve_circles(*as_cases(self.miss_m, self.cov_m2, distance_m))[:3])

    def p_values(self, distance_m: Floats, tail: Tail = "wider") -> Floats:
        """The exact p at each supposed true miss distance. A small one shows that the miss is `tail`."""
        return exact_p_values(*as_cases(self.miss_m, self.cov_m2, distance_m), tail == "wider")

    def exact_pivots(self, distance_m: Floats, tail: Tail = "wider") -> Floats:
        """The exact p as a pivot: high for a wider miss and low for a closer one, in either tail."""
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
    """One array type for the kernels, so that each is compiled once."""
    miss, cov, distance = (np.array(array, float, order="C") for array in (miss_m, cov_m2, distance_m))
    return miss.reshape(-1, 2), cov.reshape(-1, 2, 2), distance.reshape(-1)


def best_points(miss_m: Floats, cov_m2: Floats, distance_m: Floats) -> Floats:
    """The most likely true miss (n, 2) at each of n distances."""
    # The problem is posed along the axes found here, which a round covariance leaves arbitrary.
    variances, axes = np.linalg.eigh(cov_m2)
    variances, axes = variances[..., ::-1], axes[..., ::-1]
    along_axes_m = np.einsum("...ij,...i->...j", axes, miss_m)
    *_, best_m = solve_circles(*as_cases(along_axes_m, variances[..., None] * np.eye(2), distance_m))
    return np.einsum("...ij,...j->...i", axes, np.copysign(best_m, along_axes_m))
