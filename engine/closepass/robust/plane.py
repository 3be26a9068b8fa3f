"""Pc in a fixed conjunction plane, with a separate variance factor for each object."""

from typing import NamedTuple, Self

from closepass.numerics.arrays import Floats
from closepass.numerics.compiled import kernel
from closepass.probability import Encounter
from closepass.probability.methods.disc import disc_probability

# The full calculation cannot resolve a Pc below this, so all smaller values are treated as equal.
NEGLIGIBLE_PC = 1e-25

Range = tuple[float, float]
PlaneCovariance = tuple[float, float, float]  # the elements xx, xy and yy, in m²


class Plane(NamedTuple):
    """An `Encounter` reduced to tuples of floats, so that it can be passed to a kernel."""

    miss_m: tuple[float, float]
    primary_m2: PlaneCovariance
    secondary_m2: PlaneCovariance
    hbr_m: float

    @classmethod
    def of(cls, encounter: Encounter) -> Self:
        x, y = encounter.miss_m.tolist()
        covariances = _covariance_of(encounter.primary_gain_m), _covariance_of(encounter.secondary_gain_m)
        return cls((x, y), *covariances, float(encounter.hbr_m))


def _covariance_of(gain_m: Floats) -> PlaneCovariance:
    (xx, xy), (_, yy) = gain_m.dot(gain_m.T).tolist()
    return xx, xy, yy


@kernel
def scaled_covariance(plane: Plane, primary: float, secondary: float) -> PlaneCovariance:
    """Return the covariance of the miss for two variance factors: C = primary × C₁ + secondary × C₂."""
    first, second = plane.primary_m2, plane.secondary_m2
    return (
        primary * first[0] + secondary * second[0],
        primary * first[1] + secondary * second[1],
        primary * first[2] + secondary * second[2],
    )


@kernel
def plane_pc(plane: Plane, primary: float, secondary: float) -> float:
    """Return Pc with the two objects' variances multiplied by the factors `primary` and `secondary`."""
    xx, xy, yy = scaled_covariance(plane, primary, secondary)
    return disc_probability(plane.miss_m[0], plane.miss_m[1], xx, xy, yy, plane.hbr_m)
