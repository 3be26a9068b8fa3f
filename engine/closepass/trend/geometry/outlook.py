"""The physical outlook: what Pc will be if the covariance keeps shrinking as it has.

If tracking shrinks the plane's covariance from C to C', and both are honest, the estimated miss moves by
N(0, C - C'). Pc is computed at each such miss with C'. Its mean stays today's Pc: most outcomes fall, and a
few rise a long way. Nothing here is learned from other events.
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
# A rate is not taken from under six hours, nor carried to more than a thirtyfold shrink.
_SHORTEST_SPAN_DAYS, _SMALLEST_SIGMA_FACTOR = 0.25, 1 / 30


@dataclass(frozen=True, eq=False, repr=False)
class PhysicalOutlook(Result):
    forecast: Forecast
    sigma_factors: tuple[float, float]  # from now until the forecast's time: the major axis, then the minor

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
    """From one series, oldest first and with days to TCA. Raises Unavailable without enough covariances."""
    latest = risks[-1][1].plane() if risks else None
    usable = [(days, risk.encounter) for days, risk in risks if risk.encounter]
    # Of thousands of updates, a spread of them gives the same rate.
    usable = usable[:: -(len(usable) // _MOST_UPDATES + 1)][::-1]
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
    """Draws of Pc once the major and the minor sigma have been multiplied by these factors."""
    miss_m, sigmas_m = np.reshape(encounter.principal, (2, 2))
    moves = np.random.default_rng(_SEED).standard_normal((draws, 2)) * np.sqrt(1 - sigma_factors**2)
    return pc_2d(miss_m + moves * sigmas_m, np.diag((sigma_factors * sigmas_m) ** 2), encounter.hbr_m)


def _shrink_rates(days: Floats, sigmas_m: Floats) -> Floats:
    """The fall of each log sigma in a day, fitted to the recent updates. Growth counts as none."""
    first = min(
        np.argmax(days <= days[-1] + _RECENT_DAYS), np.flatnonzero(days >= days[-1] + _SHORTEST_SPAN_DAYS)[-1]
    )
    return np.maximum(np.polyfit(days[first:], np.log(sigmas_m[first:]), 1)[0], 0.0)
