"""The robust interval for a bare CDM: Pc when each object's covariance may be too small or too large."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from closepass.errors import InputError, Unavailable
from closepass.flags import Flag
from closepass.levels import Thresholds
from closepass.messages import Update
from closepass.numerics.arrays import Floats
from closepass.probability import Encounter, Risk, pc_2d
from closepass.probability.estimate import Method
from closepass.results import Result, jsonable
from closepass.robust.direct import GRID_POINTS, direct_extremes
from closepass.robust.rays import extremes
from closepass.robust.verdict import Verdict, verdict_text
from closepass.wording import pc_text

Range = tuple[float, float]

DEFAULT_VARIANCE_RANGE: Range = (1 / 25, 25.0)
WIDEST_VARIANCE_RANGE: Range = (1e-6, 1e6)

_COARSE = Flag(
    "robust_coarse",
    "This encounter is too long for a conjunction plane, so the robust "
    "interval comes from a coarse search and "
    "may be a few percent too narrow.",
)
_DOUBTFUL = Flag(
    "robust_doubtful", "The message or its Pc is in doubt, so a low robust interval does not make it safe."
)


@dataclass(frozen=True, eq=False, repr=False)
class RobustInterval(Result):
    """The least and greatest Pc over one variance factor for each object. Pairs are (primary, secondary)."""

    pc_low: float
    pc_high: float
    variance_factors_low: tuple[float, float]
    variance_factors_high: tuple[float, float]
    variance_ranges: tuple[Range, Range]
    thresholds: Thresholds
    risk: Risk
    flags: tuple[Flag, ...] = ()

    @property
    def verdict(self) -> Verdict:
        return Verdict.of(self.pc_low, self._trusted_high, self.thresholds)

    @property
    def summary(self) -> str:
        return (
            f"{verdict_text(self.pc_low, self._trusted_high, self.thresholds)}: if the covariances are "
            f"too large or too small, Pc is between {pc_text(self.pc_low)} and {pc_text(self.pc_high)}."
        )

    @property
    def _trusted_high(self) -> float | None:
        return None if _DOUBTFUL in self.flags else self.pc_high

    @property
    def encounter(self) -> Encounter | None:
        """The plane in which Pc was bounded; None for a long encounter."""
        return _plane(self.risk)

    def surface(self, points: int = 41) -> tuple[Floats, Floats, Floats]:
        """The primary's factors, the secondary's, and Pc with a row for each of the secondary's."""
        plane = self.encounter
        primary, secondary = (
            np.geomspace(*limits, points if plane else GRID_POINTS) for limits in self.variance_ranges
        )
        if plane is None:
            return primary, secondary, np.vectorize(self.risk.rescaled)(primary, secondary[:, None])
        cov_m2 = scaled_cov_m2(plane, primary[None, :], secondary[:, None])
        return primary, secondary, pc_2d(plane.miss_m, cov_m2, plane.hbr_m)

    def to_dict(self) -> dict[str, Any]:
        def by_object(pair: tuple[Any, Any]) -> dict[str, Any]:
            return {"primary": pair[0], "secondary": pair[1]}

        return jsonable(
            {
                "pc_low": self.pc_low,
                "pc_high": self.pc_high,
                "verdict": self.verdict,
                "variance_factors_low": by_object(self.variance_factors_low),
                "variance_factors_high": by_object(self.variance_factors_high),
                "variance_ranges": by_object(self.variance_ranges),
                "flags": self.flags,
            }
        )


def scaled_cov_m2(
    plane: Encounter, primary_factor: Floats | float, secondary_factor: Floats | float
) -> Floats:
    """The plane covariance under these variance factors, which broadcast."""
    primary_m2 = np.multiply.outer(primary_factor, plane.cov_primary_m2)
    return primary_m2 + np.multiply.outer(secondary_factor, plane.cov_secondary_m2)


def _plane(risk: Risk) -> Encounter | None:
    # A plane that happens to match a long encounter's Pc need not match it at other variances.
    return None if risk.method is Method.LONG else risk.plane()


def checked_variance_range(name: str, limits: Range) -> Range:
    low, high = limits
    least, most = WIDEST_VARIANCE_RANGE
    if not least <= low <= high <= most:
        raise InputError(f"{name} needs {least:g} ≤ low ≤ high ≤ {most:g}; got {low:g} to {high:g}.")
    return float(low), float(high)


def robust_interval(
    update: Update,
    risk: Risk,
    thresholds: Thresholds,
    *,
    primary_variance_range: Range = DEFAULT_VARIANCE_RANGE,
    secondary_variance_range: Range = DEFAULT_VARIANCE_RANGE,
) -> RobustInterval:
    """Bound Pc over factors that multiply each object's variance, by the method of the headline."""
    ranges = (
        checked_variance_range("The primary's variance range", primary_variance_range),
        checked_variance_range("The secondary's variance range", secondary_variance_range),
    )
    plane = _plane(risk)
    least, greatest = extremes(plane, np.array(ranges)) if plane else direct_extremes(risk, np.array(ranges))
    if not math.isfinite(least[0] + greatest[0]):
        raise Unavailable("robust_no_covariance", f"{update.source} has no covariance that can be scaled.")
    if risk.pc is not None and all(low <= 1.0 <= high for low, high in ranges):
        # The headline may come from a finer method than the plane integral, and is one of the cases bounded.
        stated = (risk.pc, 1.0, 1.0)
        least, greatest = min(least, stated), max(greatest, stated)
    flags: tuple[Flag, ...] = () if plane else (_COARSE,)
    if greatest[0] < thresholds.red and risk.clearance(thresholds).doubt:
        flags += (_DOUBTFUL,)
    return RobustInterval(least[0], greatest[0], least[1:], greatest[1:], ranges, thresholds, risk, flags)
