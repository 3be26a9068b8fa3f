"""The robust interval of one CDM: the range of Pc when each covariance may be too small or too large."""

import math
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from closepass.common.errors import InputError, Unavailable
from closepass.flags import Flag, first_doubt
from closepass.messages import SpaceObject, Update
from closepass.numerics.arrays import Floats
from closepass.probability import Encounter, Method, Risk, collision_risk, pc_2d
from closepass.results import Result
from closepass.results.levels import Level, Thresholds
from closepass.results.reassurance import Clearance
from closepass.results.wording import pc_text
from closepass.robust.direct import Factors, PcEvaluator, search_box
from closepass.robust.margins import Margins, MarginSearch, margins_text
from closepass.robust.plane import NEGLIGIBLE_PC, Plane, Range
from closepass.robust.rays import extremes_and_corners
from closepass.robust.verdict import Verdict, verdict_text

DEFAULT_VARIANCE_RANGE: Range = (1 / 25, 25.0)
WIDEST_VARIANCE_RANGE: Range = (1e-6, 1e6)

# A tolerance on ln Pc. The plane is used if it agrees this closely with the full calculation. Otherwise the
# full calculation is searched, and the interval is widened by this much at each end.
_AGREEMENT = 0.01
_SURFACE_POINTS = 5

_COARSE = Flag(
    "robust_coarse",
    "No one conjunction plane holds over the whole range, so the robust interval comes from a search "
    "of the headline itself, widened by 1%.",
)
_DOUBTFUL = Flag(
    "robust_doubtful",
    "The message or its Pc is in doubt, as stated or with other errors, so a low interval settles nothing.",
)
_UNCONVERGED = Flag(
    "robust_unconverged",
    "For some errors in the range no method for Pc converges, so it may lie outside the robust interval.",
)
_MARGINS_INCOMPLETE = Flag(
    "robust_margins_incomplete",
    "For some sizes of the errors no method for Pc converges, so a margin may be missed.",
)


@dataclass(frozen=True, eq=False, repr=False)
class RobustInterval(Result):
    """The least and the greatest Pc over a range of variance factors for each object.

    Every pair is in the order (primary, secondary).

    Attributes
    ----------
    pc_low, pc_high : float
        The ends of the interval.
    variance_factors_low, variance_factors_high : pair of float
        The variance factors that give each end.
    variance_ranges : pair of (float, float)
        The lowest and the highest variance factor allowed for each object.
    margins : Margins
        The sigma factors at which the colour changes. They do not depend on the ranges.
    clearance : Clearance
        The thresholds, and the doubt that forbids a safe verdict, if there is one. That is the update's own
        doubt, or a reason why the interval could not be shown to hold.
    risk : Risk
        The update's Pc with the stated errors.
    secondary_noun : str
        What the sentences call the secondary: "debris" or "secondary".
    """

    pc_low: float
    pc_high: float
    variance_factors_low: Factors
    variance_factors_high: Factors
    variance_ranges: tuple[Range, Range]
    margins: Margins
    clearance: Clearance
    risk: Risk
    flags: tuple[Flag, ...] = ()
    secondary_noun: str = "secondary"

    @property
    def thresholds(self) -> Thresholds:
        return self.clearance.thresholds

    @property
    def verdict(self) -> Verdict:
        return Verdict.of(self._trusted_low, self.pc_high, self.clearance)

    @property
    def margins_text(self) -> str:
        """A sentence that says how wrong the covariances would have to be for the colour to change."""
        level = self.risk.clearance(self.thresholds).level(self.risk.pc)
        complete = self.margins_are_complete
        return f"{margins_text(self.margins, level, self.secondary_noun, complete=complete)}."

    @property
    def range_text(self) -> str:
        """A sentence that gives the verdict and the interval."""
        verdict = verdict_text(self._trusted_low, self.pc_high, self.clearance)
        low, high = pc_text(self.pc_low), pc_text(self.pc_high)
        span = low if low == high else f"{low} to {high}"
        return f"{verdict}: in the range, Pc is {span}."

    @property
    def summary(self) -> str:
        return f"{self.margins_text} {self.range_text}"

    @property
    def _trusted_low(self) -> float | None:
        """`pc_low`, or None if Pc is unknown somewhere in the range and so could be lower."""
        return None if _UNCONVERGED in self.flags else self.pc_low

    @property
    def encounter(self) -> Encounter | None:
        """The conjunction plane with the stated errors, or None for a long encounter."""
        return _plane(self.risk)

    @property
    def plane_holds(self) -> bool:
        """Whether the full calculation confirmed that this plane gives the right Pc over the whole range."""
        return _COARSE not in self.flags

    @property
    def is_quick(self) -> bool:
        """Whether a further value of Pc for this update usually takes microseconds, and not milliseconds."""
        return self.plane_holds and self.risk.window_s is None

    @property
    def margins_are_complete(self) -> bool:
        """Whether a margin of None can be trusted to mean that the colour does not change on that side."""
        return _MARGINS_INCOMPLETE not in self.flags and _DOUBTFUL not in self.flags

    def crossings(self, scaled: str) -> list[tuple[float, float]]:
        """Return the margins of "primary", "secondary" or "both", each as (sigma factor, threshold met)."""
        margin, limits = self.margins.by_name()[scaled], self.thresholds
        stated = limits.level(self.risk.pc)
        sides = (margin.smaller, margin.level_if_smaller), (margin.larger, margin.level_if_larger)
        return [
            (factor, limits.red if Level.RED in (stated, level) else limits.green)
            for factor, level in sides
            if factor
        ]

    def surface(self, points: int = 41) -> tuple[Floats, Floats, Floats]:
        """Return Pc on a grid of variance factors that covers the ranges.

        The result is the primary's factors, the secondary's factors, and Pc with one row for each of the
        secondary's. Where no plane holds, each value needs the full calculation, so the grid has at most five
        points on a side.
        """
        plane = self.encounter if self.plane_holds else None
        count = points if plane else min(points, _SURFACE_POINTS)
        primary, secondary = (np.geomspace(*limits, count) for limits in self.variance_ranges)
        if plane is None:
            return primary, secondary, self.risk.rescaled_many(np.dstack(np.meshgrid(primary, secondary)))
        cov_m2 = scaled_cov_m2(plane, primary[None, :], secondary[:, None])
        return primary, secondary, pc_2d(plane.miss_m, cov_m2, plane.hbr_m)

    def to_dict(self) -> dict[str, Any]:
        def by_object(pair: Any) -> dict[str, Any]:
            return {"primary": pair[0], "secondary": pair[1]}

        return {
            "pc_low": self.pc_low,
            "pc_high": self.pc_high,
            "verdict": self.verdict.value,
            "margins": self.margins.to_dict(),
            "variance_factors_low": by_object(self.variance_factors_low),
            "variance_factors_high": by_object(self.variance_factors_high),
            "variance_ranges": by_object([list(limits) for limits in self.variance_ranges]),
            "flags": [flag.code for flag in self.flags],
        }


def scaled_cov_m2(
    plane: Encounter, primary_factor: Floats | float, secondary_factor: Floats | float
) -> Floats:
    """Return the plane's covariance for these variance factors, which broadcast against each other."""
    primary_m2 = np.multiply.outer(primary_factor, plane.cov_primary_m2)
    return primary_m2 + np.multiply.outer(secondary_factor, plane.cov_secondary_m2)


def _plane(risk: Risk) -> Encounter | None:
    # A plane that happens to match a long encounter's Pc need not match it at other variances.
    return None if risk.method is Method.LONG else risk.plane()


def checked_variance_range(name: str, limits: Range) -> Range:
    """Return the limits as floats, or raise `InputError`, starting with `name`, if they are not valid."""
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
    """Return the least and the greatest Pc over the two ranges of variance factors, and the margins.

    The extremes are found in the stated conjunction plane, and checked with the full calculation. If the two
    disagree, or if there is no plane, the full calculation is searched directly. Raises `Unavailable` if the
    update has no Pc of our own, or no covariance to scale.
    """
    ranges = (
        checked_variance_range("The primary's variance range", primary_variance_range),
        checked_variance_range("The secondary's variance range", secondary_variance_range),
    )
    risk.require_conjunction()
    if risk.pc is None or risk.method is Method.REPORTED:
        raise Unavailable("unconverged", risk.reason)
    encounter, clearance, evaluator = _plane(risk), risk.clearance(thresholds), PcEvaluator(risk)
    plane = Plane.of(encounter) if encounter else None
    evaluator.pcs[1.0, 1.0] = stated_pc = float(risk.pc)

    # Search in the plane first, and check all of its results in one batch of the full calculation.
    margin_search = MarginSearch(plane, stated_pc, clearance)
    checks = extremes_and_corners(plane, *ranges).tolist() if plane else []
    evaluator.many([*[(primary, secondary) for _, primary, secondary in checks], *margin_search.checks])
    error = _plane_error(checks, evaluator)
    flags: list[Flag] = []
    if not error <= _AGREEMENT:
        search_box(evaluator, ranges)
        error = _AGREEMENT
        flags.append(_COARSE)
    margins = margin_search.finish(evaluator)
    tried = evaluator.within(ranges)
    known = [point for point in tried if not math.isnan(point.pc)]
    if not known:
        raise Unavailable("robust_no_covariance", f"{update.source} has no covariance that can be scaled.")
    least, greatest = min(known), max(known)

    # Record every reason why a low interval should not be trusted.
    if greatest.pc < thresholds.red and not clearance.doubt:
        clearance = Clearance(thresholds, _doubt_at(update, risk, greatest[1:], thresholds))
    limit = thresholds.green if greatest.pc < thresholds.green else thresholds.red
    if greatest.pc < limit and not clearance.allows(greatest.pc, limit):
        flags.append(_DOUBTFUL)
    if len(known) < len(tried):
        flags.append(_UNCONVERGED)
        clearance = replace(clearance, doubt=_UNCONVERGED)
    if math.isnan(sum(evaluator.pcs.values())):
        flags.append(_MARGINS_INCOMPLETE)
    return RobustInterval(
        least.pc * math.exp(-error) if least.pc >= NEGLIGIBLE_PC else 0.0,
        min(greatest.pc * math.exp(error), 1.0),
        least[1:],
        greatest[1:],
        ranges,
        margins,
        clearance,
        risk,
        tuple(flags),
        "debris" if _is_debris(update.secondary) else "secondary",
    )


def _doubt_at(update: Update, risk: Risk, factors: Factors, thresholds: Thresholds) -> Flag | None:
    """Return any doubt that the update would have with its errors scaled by `factors`.

    The effects of rounded digits and of missing velocity errors were bounded only for the stated errors, so
    they must be checked again where Pc is greatest.
    """
    bodies = update.primary, update.secondary
    if not (risk.require_conjunction().velocity_errors_assumed or any(body.rounding for body in bodies)):
        return None
    primary, secondary = map(_scaled, bodies, factors)
    there = collision_risk(replace(update, primary=primary, secondary=secondary), risk.hbr)
    return first_doubt(there.flags, thresholds.green)


def _scaled(body: SpaceObject, factor: float) -> SpaceObject:
    """Return the object with its covariance, and that covariance's rounding error, multiplied by `factor`."""
    rounding = body.rounding
    if rounding and rounding.cov_rtn is not None:
        rounding = rounding._replace(cov_rtn=factor * rounding.cov_rtn)
    return replace(body, cov_rtn=None if body.cov_rtn is None else factor * body.cov_rtn, rounding=rounding)


def _is_debris(body: SpaceObject) -> bool:
    """Whether the object is debris. If no type is given, look for the word DEB in its catalogue name."""
    return body.object_type == "DEBRIS" if body.object_type else "DEB" in body.name.split()


def _plane_error(checks: list[list[float]], evaluator: PcEvaluator) -> float:
    """Estimate the error of the plane's ln Pc near its peak. Return NaN if it cannot be estimated.

    `checks` are the rows of `extremes_and_corners`, so the first is the peak. Far below the peak, ln Pc is
    about -d²/2 for a miss of d sigmas, and its error grows with its depth. Each error is therefore divided by
    its depth below the peak.
    """
    logs = [
        (math.log(pc + NEGLIGIBLE_PC), math.log(evaluator.pcs[primary, secondary] + NEGLIGIBLE_PC))
        for pc, primary, secondary in checks
    ]
    if not logs:
        return math.nan
    log_peak = logs[0][0]
    errors = [abs(full - plane) / max(1.0, log_peak - max(full, plane)) for plane, full in logs]
    return max(errors) if math.isfinite(sum(errors)) else math.nan
