"""An encounter as it appears in the conjunction plane, where Pc is a two-dimensional integral."""

import math
from dataclasses import dataclass

from closepass.common.caching import cached_property
from closepass.numerics.arrays import Floats
from closepass.numerics.matrices import principal_axes
from closepass.probability.methods.disc import SIGMA_FLOOR_RADII, disc_probability


@dataclass(frozen=True, eq=False)
class Encounter:
    """The miss vector, each object's errors and the hard-body disc, in the conjunction plane.

    The plane is normal to the relative velocity. An object's gain (2 by 6) turns its standardised error z =
    L⁻¹e into a shift of the miss, where L Lᵀ is its RTN covariance. L is lower triangular, so the first three
    components of z depend on the position error alone.
    """

    miss_m: Floats  # secondary minus primary
    primary_gain_m: Floats
    secondary_gain_m: Floats
    hbr_m: float
    axes: Floats  # 2 by 3: the plane's axes as inertial unit vectors; the second is the nearest to radial
    speed_mps: float  # the relative speed
    offset_s: float = 0.0  # from the stated TCA to the moment of this encounter

    @property
    def cov_primary_m2(self) -> Floats:
        return self.primary_gain_m @ self.primary_gain_m.T

    @property
    def cov_secondary_m2(self) -> Floats:
        return self.secondary_gain_m @ self.secondary_gain_m.T

    @property
    def cov_m2(self) -> Floats:
        """The 2 by 2 covariance of the miss, which is the sum of both objects' covariances."""
        return self.cov_primary_m2 + self.cov_secondary_m2

    @cached_property
    def pc(self) -> float:
        """The probability that the miss falls in the disc."""
        return disc_probability(*self.gaussian, float(self.hbr_m))

    def pc_with(self, *, hbr_m: float | None = None, variance_factor: float = 1.0) -> float:
        """Return Pc with another hard-body radius, or with both objects' variances multiplied by a factor."""
        x, y, *cov = self.gaussian
        var_x, cov_xy, var_y = (variance_factor * entry for entry in cov)
        return disc_probability(x, y, var_x, cov_xy, var_y, float(hbr_m or self.hbr_m))

    @property
    def principal(self) -> tuple[float, float, float, float]:
        """The absolute miss along the ellipse's major and minor axes, and then the two sigmas (m)."""
        major, minor, var_major, var_minor = principal_axes(*self.gaussian)
        floor_m2 = (SIGMA_FLOOR_RADII * self.hbr_m) ** 2
        return major, minor, math.sqrt(max(var_major, floor_m2)), math.sqrt(max(var_minor, floor_m2))

    @cached_property
    def sigmas(self) -> float:
        """The Mahalanobis distance of the miss."""
        major, minor, sigma_major, sigma_minor = self.principal
        return math.hypot(major / sigma_major, minor / sigma_minor)

    @cached_property
    def gaussian(self) -> tuple[float, float, float, float, float]:
        """The miss (x, y) and its covariance (xx, xy, yy), as the five floats that the kernels take."""
        (x, y), ((var_x, cov_xy), (_, var_y)) = self.miss_m.tolist(), self.cov_m2.tolist()
        return float(x), float(y), float(var_x), float(cov_xy), float(var_y)
