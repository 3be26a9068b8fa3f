"""Pc in one conjunction plane, as each object's variances are multiplied by a factor of its own."""

from typing import NamedTuple, Self

from closepass.numerics.arrays import Floats
from closepass.numerics.compiled import kernel
from closepass.probability import Encounter
from closepass.probability.methods.disc import disc_probability

# The headline does not resolve a Pc below this, so all such values count as one.
NEGLIGIBLE_PC = 1e-25

Range = tuple[float, float]
Spread = tuple[float, float, float]  # a covariance in the plane: xx, xy, yy (m²)


class Plane(NamedTuple):
    """An encounter as kernels take it."""

    miss_m: tuple[float, float]
    primary_m2: Spread
    secondary_m2: Spread
    hbr_m: float

    @classmethod
    def of(cls, encounter: Encounter) -> Self:
        x, y = encounter.miss_m.tolist()
        spreads = _spread_of(encounter.primary_gain_m), _spread_of(encounter.secondary_gain_m)
        return cls((x, y), *spreads, float(encounter.hbr_m))


def _spread_of(gain_m: Floats) -> Spread:
    (xx, xy), (_, yy) = gain_m.dot(gain_m.T).tolist()
    return xx, xy, yy


@kernel
def spread(plane: Plane, primary: float, secondary: float) -> Spread:
    """The covariance of the miss, C = primary × C₁ + secondary × C₂."""
    first, second = plane.primary_m2, plane.secondary_m2
    return (
        primary * first[0] + secondary * second[0],
        primary * first[1] + secondary * second[1],
        primary * first[2] + secondary * second[2],
    )


@kernel
def plane_pc(plane: Plane, primary: float, secondary: float) -> float:
    xx, xy, yy = spread(plane, primary, secondary)
    return disc_probability(plane.miss_m[0], plane.miss_m[1], xx, xy, yy, plane.hbr_m)
