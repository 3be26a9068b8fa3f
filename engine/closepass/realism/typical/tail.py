"""A rare wide component beside the stated covariances."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from closepass.common.caching import cached_property
from closepass.common.constants import EARTH_MU_M3_S2, EARTH_RADIUS_M
from closepass.messages import Update
from closepass.numerics.arrays import Floats
from closepass.realism.mixtures.mixture import Mixture, scale_mixture
from closepass.results import Result, jsonable

LABEL = "typical of low orbits, good to an order of magnitude, and no measurement of these objects"
_LOW_ORBIT_RADIUS_M = EARTH_RADIUS_M + 2_000e3


@dataclass(frozen=True)
class Tail:
    """With chance `weight`, the errors are `sigma_factor` times those stated. Else they are as stated."""

    weight: float
    sigma_factor: float

    @cached_property
    def mixture(self) -> Mixture:
        return scale_mixture(np.array([1 - self.weight, self.weight]), np.array([1, self.sigma_factor**2]))

    @property
    def leads_beyond_sigmas(self) -> float:
        """The miss at which the wide component holds half of Pc, for a small hard body."""
        variance_factor = self.sigma_factor**2
        odds = variance_factor * (1 - self.weight) / self.weight
        return math.sqrt(2 * max(math.log(odds), 0.0) / (1 - 1 / variance_factor))

    def __str__(self) -> str:
        return f"sigmas ×{self.sigma_factor:g} have a weight of {100 * self.weight:.2g}%"


@dataclass(frozen=True, eq=False, repr=False)
class Typical(Result):
    """Histories of Pc tell only of the two objects' errors together, so one factor widens both."""

    tail: Tail
    by_geometry: Mapping[float, Tail]  # refitted with the assumed Pc at zero miss times each key
    source: str
    events: int  # whose early Pc was low
    came_back: int

    @property
    def summary(self) -> str:
        return (
            f"In the typical profile, {self.tail}. It is fitted to {self.events:,} real events with a "
            f"low Pc, of which {self.came_back:,} came back."
        )

    def to_dict(self) -> dict[str, Any]:
        def record(tail: Tail) -> dict[str, float]:
            return {"weight": tail.weight, "sigma_factor": tail.sigma_factor}

        return jsonable(
            {
                **record(self.tail),
                "by_geometry": [{"factor": key, **record(tail)} for key, tail in self.by_geometry.items()],
                "source": self.source,
                "events": self.events,
                "came_back": self.came_back,
            }
        )


def is_low_orbit(update: Update) -> bool:
    """Both objects stay low. One that is passing through its perigee does not."""
    return all(
        body.position_m is not None
        and body.velocity_mps is not None
        and _semi_major_axis_m(body.position_m, body.velocity_mps) < _LOW_ORBIT_RADIUS_M
        for body in (update.primary, update.secondary)
    )


def _semi_major_axis_m(position_m: Floats, velocity_mps: Floats) -> float:
    inverse = 2 / math.hypot(*position_m) - math.hypot(*velocity_mps) ** 2 / EARTH_MU_M3_S2
    return 1 / inverse if inverse > 0 else math.inf
