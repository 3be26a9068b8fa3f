"""What a collision would leave behind, by NASA's standard breakup model. It ranks events, and clears none."""

import math
from dataclasses import dataclass
from functools import cache
from statistics import NormalDist
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from closepass.decision.standing import Standing
from closepass.messages import SpaceObject
from closepass.numerics.arrays import Floats
from closepass.results import Result
from closepass.results.wording import percent_text

_CATASTROPHIC_J_KG = 40_000.0
_FRAGMENT_M = 0.05
_HIGH = 0.95
_QUANTILES, _QUANTILES_OF_TWO = 1000, 100


class Mass(NamedTuple):
    kg: float
    source: str
    sigma_kg: float = 0.0


@dataclass(frozen=True, eq=False, repr=False)
class Consequence(Result):
    p_catastrophic: float
    fragments_median: int
    fragments_high: int  # the 95th percentile over the masses
    masses: tuple[Mass, Mass]  # the primary's, then the secondary's

    @property
    def summary(self) -> str:
        if self.p_catastrophic in (0, 1):
            outcome = f"A collision would {'' if self.p_catastrophic else 'not '}be catastrophic"
        else:
            outcome = f"The chance that a collision is catastrophic is {percent_text(self.p_catastrophic)}"
        high = "" if self.fragments_high == self.fragments_median else f", and up to {self.fragments_high:,}"
        masses = " and ".join(
            f"{mass.kg:{',.0f' if mass.kg >= 10 else '.2g'}} kg ({mass.source})" for mass in self.masses
        )
        return f"{outcome}: about {self.fragments_median:,} fragments over 5 cm{high}. Masses: {masses}."

    def to_dict(self) -> dict[str, Any]:
        fragments = {"median": self.fragments_median, "high": self.fragments_high}
        return {"p_catastrophic": self.p_catastrophic, "fragments": fragments}


def breakup(first_kg: ArrayLike, second_kg: ArrayLike, speed_mps: float) -> tuple[Floats, Floats]:
    """Whether both objects shatter, and the count of fragments over 5 cm: 0.1 K^0.75 L^-1.71."""
    small, large = np.minimum(first_kg, second_kg), np.maximum(first_kg, second_kg)
    shatters = small * speed_mps**2 / (2 * large) > _CATASTROPHIC_J_KG
    involved_kg = np.where(shatters, small + large, small * (speed_mps / 1000) ** 2)
    return shatters, 0.1 * involved_kg**0.75 * _FRAGMENT_M**-1.71


def consequence(standing: Standing) -> Consequence | None:
    """None where a mass or the speed is unknown."""
    update, speed_mps = standing.headline.update, standing.headline.risk.speed_mps
    fleet, event = standing.settings.fleet, standing.event
    primary_is_ours, secondary_is_ours = (
        fleet.own(event)[0] is event.primary,
        event.secondary.id in fleet.satellites,
    )
    first = _mass(update.primary, standing, is_ours=primary_is_ours)
    second = _mass(update.secondary, standing, is_ours=secondary_is_ours)
    if not (first and second and speed_mps is not None and math.isfinite(speed_mps)):
        return None
    count = _QUANTILES_OF_TWO if first.sigma_kg and second.sigma_kg else _QUANTILES
    shatters, fragments = breakup(_spread(first, count)[:, None], _spread(second, count), speed_mps)
    ordered = np.sort(fragments, axis=None)
    median, high = (round(ordered[int(share * ordered.size)]) for share in (0.5, _HIGH))
    return Consequence(float(shatters.mean()), median, high, (first, second))


def _mass(body: SpaceObject, standing: Standing, *, is_ours: bool) -> Mass | None:
    fleet, sizes = standing.settings.fleet, standing.settings.sizes
    if is_ours and (mass_kg := fleet.satellite(body.id).mass_kg):
        return Mass(mass_kg, "fleet")
    if body.mass_kg:
        return Mass(body.mass_kg, "message")
    if sizes and (size := sizes.of(body.id)) and size.mass_kg:
        source = "size table's default" if size.mass_is_default else "size table"
        return Mass(size.mass_kg, source, size.mass_sigma_kg)
    return None


def _spread(mass: Mass, count: int) -> Floats:
    """Equally likely masses. The law is lognormal, since a table's sigma often exceeds its mean."""
    if not mass.sigma_kg:
        return np.array([mass.kg])
    log_variance = math.log1p((mass.sigma_kg / mass.kg) ** 2)
    return mass.kg * np.exp(math.sqrt(log_variance) * _normal_quantiles(count) - log_variance / 2)


@cache
def _normal_quantiles(count: int) -> Floats:
    return np.array([NormalDist().inv_cdf((index + 0.5) / count) for index in range(count)])
