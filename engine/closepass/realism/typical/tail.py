"""The typical profile, which adds one rare wide component to the stated covariances."""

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
    """A model in which errors are `sigma_factor` times those stated with chance `weight`, else as stated."""

    weight: float
    sigma_factor: float

    @cached_property
    def mixture(self) -> Mixture:
        return scale_mixture(np.array([1 - self.weight, self.weight]), np.array([1, self.sigma_factor**2]))

    @property
    def leads_beyond_sigmas(self) -> float:
        """The miss, in sigmas, beyond which the wide component gives most of Pc, for a small hard body."""
        variance_factor = self.sigma_factor**2
        odds = variance_factor * (1 - self.weight) / self.weight
        return math.sqrt(2 * max(math.log(odds), 0.0) / (1 - 1 / variance_factor))

    def __str__(self) -> str:
        return f"sigmas ×{self.sigma_factor:g} have a weight of {100 * self.weight:.2g}%"


@dataclass(frozen=True, eq=False, repr=False)
class Typical(Result):
    """The typical profile: a tail that was fitted to histories of Pc, with the evidence for it.

    Such histories tell only of the two objects' errors together, so one factor widens both.
    """

    tail: Tail
    by_geometry: Mapping[float, Tail]  # other fits, by the factor on the assumed Pc at zero miss
    source: str  # the names of the histories
    events: int  # how many events had a low early Pc
    came_back: int  # how many of those ended at the default green threshold or above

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
    """Whether both objects are in low orbits, going by their semi-major axes.

    An object on a high eccentric orbit does not count, although it is low while it passes its perigee.
    """
    return all(
        body.position_m is not None
        and body.velocity_mps is not None
        and _semi_major_axis_m(body.position_m, body.velocity_mps) < _LOW_ORBIT_RADIUS_M
        for body in (update.primary, update.secondary)
    )


def _semi_major_axis_m(position_m: Floats, velocity_mps: Floats) -> float:
    """Return the semi-major axis by the vis-viva equation. It is infinite for an open orbit."""
    inverse = 2 / math.hypot(*position_m) - math.hypot(*velocity_mps) ** 2 / EARTH_MU_M3_S2
    return 1 / inverse if inverse > 0 else math.inf
