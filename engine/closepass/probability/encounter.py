"""An encounter in the conjunction plane."""

from dataclasses import dataclass

from closepass.numerics.arrays import Floats
from closepass.probability.disc import disc_probability


@dataclass(frozen=True, slots=True, eq=False)
class Encounter:
    """A miss, each object's errors and a disc, in the plane normal to the relative velocity.

    A gain (2 by 6) turns an object's standardised error z = L⁻¹e into a shift of the miss, where LLᵀ is
    its RTN covariance and L is lower triangular. The first three of z therefore depend on position alone.
    """

    miss_m: Floats  # secondary minus primary
    primary_gain_m: Floats
    secondary_gain_m: Floats
    hbr_m: float
    axes: Floats  # 2 by 3: the plane's axes as inertial unit vectors; the second is the nearest to radial
    speed_mps: float
    offset_s: float = 0.0  # from the stated TCA to the moment of this encounter

    @property
    def cov_primary_m2(self) -> Floats:
        return self.primary_gain_m @ self.primary_gain_m.T

    @property
    def cov_secondary_m2(self) -> Floats:
        return self.secondary_gain_m @ self.secondary_gain_m.T

    @property
    def cov_m2(self) -> Floats:
        return self.cov_primary_m2 + self.cov_secondary_m2

    @property
    def pc(self) -> float:
        """The probability that the miss falls in the disc."""
        (var_x, cov_xy), (_, var_y) = self.cov_m2.tolist()
        miss_x, miss_y = self.miss_m.tolist()
        return disc_probability(miss_x, miss_y, var_x, cov_xy, var_y, float(self.hbr_m))
