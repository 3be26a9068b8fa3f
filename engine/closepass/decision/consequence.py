"""The debris that a collision would create, by NASA's standard breakup model.

This helps to rank events. It is never a reason to call one safe.
"""

import math
from dataclasses import dataclass
from functools import cache
from statistics import NormalDist
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from closepass.decision.colour import EventColour
from closepass.messages import SpaceObject
from closepass.numerics.arrays import Floats
from closepass.results import Result
from closepass.results.wording import percent_text

_CATASTROPHIC_J_KG = 40_000.0
_FRAGMENT_M = 0.05
_HIGH_QUANTILE = 0.95
# How many values stand for an uncertain mass. If both are uncertain, every pair is tried, so there are fewer.
_QUANTILES, _QUANTILES_OF_TWO = 1000, 100


class Mass(NamedTuple):
    """An object's mass, where it came from, and its standard deviation (zero if none is known)."""

    kg: float
    source: str
    sigma_kg: float = 0.0


@dataclass(frozen=True, eq=False, repr=False)
class Consequence(Result):
    """The chance that a collision is catastrophic, and the number of fragments over 5 cm.

    A catastrophic collision shatters both objects. The chance and the percentiles come only from the
    uncertainty of the masses.
    """

    p_catastrophic: float
    fragments_median: int
    fragments_high: int  # the 95th percentile
    masses: tuple[Mass, Mass]  # the primary's, then the secondary's

    @property
    def summary(self) -> str:
        if self.p_catastrophic == 1:
            outcome = "A collision would be catastrophic"
        elif self.p_catastrophic == 0:
            outcome = "A collision would not be catastrophic"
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
    """Return whether a collision is catastrophic, and its number of fragments over 5 cm.

    For masses m ≤ M at relative speed v, it is catastrophic if m v² / 2M exceeds 40 J/g. The number of
    fragments over L metres is 0.1 K^0.75 L^-1.71. K is m + M if the collision is catastrophic, and otherwise
    m v², in kg and km/s. The two arrays of masses are broadcast together.
    """
    small, large = np.minimum(first_kg, second_kg), np.maximum(first_kg, second_kg)
    shatters = small * speed_mps**2 / (2 * large) > _CATASTROPHIC_J_KG
    involved_kg = np.where(shatters, small + large, small * (speed_mps / 1000) ** 2)
    return shatters, 0.1 * involved_kg**0.75 * _FRAGMENT_M**-1.71


def consequence(colour: EventColour) -> Consequence | None:
    """Return the consequence of a collision in this event, or None if a mass or the speed is unknown."""
    update, speed_mps = colour.headline.update, colour.headline.risk.speed_mps
    fleet, event = colour.settings.fleet, colour.event
    primary_is_ours = fleet.own(event)[0] is event.primary
    secondary_is_ours = event.secondary.id in fleet.satellites
    first = _mass(update.primary, colour, is_ours=primary_is_ours)
    second = _mass(update.secondary, colour, is_ours=secondary_is_ours)
    if not (first and second and speed_mps is not None and math.isfinite(speed_mps)):
        return None
    count = _QUANTILES_OF_TWO if first.sigma_kg and second.sigma_kg else _QUANTILES
    shatters, fragments = breakup(
        _likely_masses_kg(first, count)[:, None], _likely_masses_kg(second, count), speed_mps
    )
    ordered = np.sort(fragments, axis=None)
    median, high = (round(ordered[int(share * ordered.size)]) for share in (0.5, _HIGH_QUANTILE))
    return Consequence(float(shatters.mean()), median, high, (first, second))


def _mass(body: SpaceObject, colour: EventColour, *, is_ours: bool) -> Mass | None:
    """Return the first mass that is known: from the fleet (if ours), the message, or the size table."""
    fleet, sizes = colour.settings.fleet, colour.settings.sizes
    if is_ours and (mass_kg := fleet.satellite(body.id).mass_kg):
        return Mass(mass_kg, "fleet")
    if body.mass_kg:
        return Mass(body.mass_kg, "message")
    if sizes and (size := sizes.of(body.id)) and size.mass_kg:
        source = "size table's default" if size.mass_is_default else "size table"
        return Mass(size.mass_kg, source, size.mass_sigma_kg)
    return None


def _likely_masses_kg(mass: Mass, count: int) -> Floats:
    """Return `count` equally likely masses, or only one if the mass has no sigma.

    The distribution is lognormal, because a size table's sigma often exceeds its mean.
    """
    if not mass.sigma_kg:
        return np.array([mass.kg])
    log_variance = math.log1p((mass.sigma_kg / mass.kg) ** 2)
    return mass.kg * np.exp(math.sqrt(log_variance) * _normal_quantiles(count) - log_variance / 2)


@cache
def _normal_quantiles(count: int) -> Floats:
    return np.array([NormalDist().inv_cdf((index + 0.5) / count) for index in range(count)])
