"""The physical outlook: a forecast of Pc which assumes that the covariance keeps shrinking as it has.

Suppose that tracking shrinks the covariance in the conjunction plane from C to C', and that both are
realistic. The estimated miss then moves by a draw from N(0, C - C'). Pc is computed with C' at many such
misses. Its mean stays equal to today's Pc, because most outcomes fall and a few rise a long way. Nothing here
is learned from other events.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from closepass.common.constants import LOG10_PC_FLOOR
from closepass.common.errors import Unavailable
from closepass.numerics.arrays import Floats
from closepass.probability import Encounter, Risk, pc_2d
from closepass.results import Result, jsonable
from closepass.results.levels import Thresholds
from closepass.trend.distribution import Distribution, Forecast

OUTLOOK_DRAWS, _SEED = 20_000, 0
_RECENT_DAYS, _MOST_UPDATES = 3.0, 200
# The rate of shrinking is fitted over at least six hours, and a sigma is shrunk at most thirtyfold.
_SHORTEST_SPAN_DAYS, _SMALLEST_SIGMA_FACTOR = 0.25, 1 / 30


@dataclass(frozen=True, eq=False, repr=False)
class PhysicalOutlook(Result):
    """A forecast of Pc, with the factors by which the two sigmas are assumed to shrink until its time."""

    forecast: Forecast
    sigma_factors: tuple[float, float]  # for the major axis of the error ellipse, and then for the minor

    @property
    def summary(self) -> str:
        return f"If the covariance keeps shrinking as it has. {self.forecast.summary}"

    def to_dict(self) -> dict[str, Any]:
        return jsonable({**self.forecast.to_dict(), "sigma_factors": self.sigma_factors, "seed": _SEED})


def physical_outlook(
    risks: Sequence[tuple[float, Risk]],
    at_days_to_tca: float,
    thresholds: Thresholds,
    draws: int = OUTLOOK_DRAWS,
) -> PhysicalOutlook:
    """Return the physical outlook for an update made at `at_days_to_tca`.

    `risks` holds the days to TCA and the risk of each update in one series, oldest first. Raises
    `Unavailable` unless the latest update has a conjunction plane, and so has another at least six hours
    older.
    """
    latest = risks[-1][1].plane() if risks else None
    usable = [(days, risk.encounter) for days, risk in risks if risk.encounter]
    # Thin a very long series, which hardly changes the rate. Counting from the end keeps the latest update.
    stride = len(usable) // _MOST_UPDATES + 1
    usable = usable[::-stride][::-1]
    days = np.array([days for days, _ in usable])
    if latest is None or days[0] - days[-1] < _SHORTEST_SPAN_DAYS:
        raise Unavailable(
            "outlook_needs_two_covariances", "The outlook needs two covariances, six hours apart or more."
        )
    rates = _shrink_rates(days, np.array([encounter.principal[2:] for _, encounter in usable]))
    factors = np.maximum(np.exp(-rates * max(days[-1] - at_days_to_tca, 0.0)), _SMALLEST_SIGMA_FACTOR)
    log10_pc = np.log10(np.maximum(future_pcs(latest, factors, draws), 10**LOG10_PC_FLOOR))
    distribution = Distribution.of_quantiles(np.linspace(0.0, 1.0, draws), np.sort(log10_pc))
    major, minor = factors.tolist()
    return PhysicalOutlook(Forecast(at_days_to_tca, "physical", thresholds, distribution), (major, minor))


def future_pcs(encounter: Encounter, sigma_factors: Floats, draws: int = OUTLOOK_DRAWS) -> Floats:
    """Return random draws of Pc after the major and the minor sigma have shrunk by these factors."""
    miss_m, sigmas_m = np.reshape(encounter.principal, (2, 2))
    moves = np.random.default_rng(_SEED).standard_normal((draws, 2)) * np.sqrt(1 - sigma_factors**2)
    return pc_2d(miss_m + moves * sigmas_m, np.diag((sigma_factors * sigmas_m) ** 2), encounter.hbr_m)


def _shrink_rates(days: Floats, sigmas_m: Floats) -> Floats:
    """Return the daily fall of each log sigma, fitted to the recent updates. A growing sigma gives zero."""
    first_recent = np.argmax(days <= days[-1] + _RECENT_DAYS)
    last_old_enough = np.flatnonzero(days >= days[-1] + _SHORTEST_SPAN_DAYS)[-1]
    first = min(first_recent, last_old_enough)
    return np.maximum(np.polyfit(days[first:], np.log(sigmas_m[first:]), 1)[0], 0.0)
