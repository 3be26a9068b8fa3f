"""The robust interval for a bare CDM: Pc when each object's covariance may be too small or too large."""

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
from closepass.robust.direct import Factors, Trials, search_box
from closepass.robust.margins import Margins, MarginSearch, margins_text
from closepass.robust.plane import NEGLIGIBLE_PC, Plane, Range
from closepass.robust.rays import landmarks
from closepass.robust.verdict import Verdict, verdict_text

DEFAULT_VARIANCE_RANGE: Range = (1 / 25, 25.0)
WIDEST_VARIANCE_RANGE: Range = (1e-6, 1e6)

# Of ln Pc. A plane stands for the headline if it is this close; a search's ends are moved out by as much.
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
    """The least and greatest Pc over one variance factor for each object. Pairs are (primary, secondary)."""

    pc_low: float
    pc_high: float
    variance_factors_low: Factors
    variance_factors_high: Factors
    variance_ranges: tuple[Range, Range]
    margins: Margins
    clearance: Clearance  # the update's, and in doubt too if the interval could not be shown to hold
    risk: Risk
    flags: tuple[Flag, ...] = ()
    secondary_noun: str = "secondary"

    @property
    def thresholds(self) -> Thresholds:
        return self.clearance.thresholds

    @property
    def verdict(self) -> Verdict:
        return Verdict.of(self._sure_low, self.pc_high, self.clearance)

    @property
    def margins_text(self) -> str:
        """How wrong the covariances would have to be, in a sentence."""
        level = self.risk.clearance(self.thresholds).level(self.risk.pc)
        complete = self.margins_are_complete
        return f"{margins_text(self.margins, level, self.secondary_noun, complete=complete)}."

    @property
    def range_text(self) -> str:
        """The interval and its verdict, in a sentence."""
        verdict = verdict_text(self._sure_low, self.pc_high, self.clearance)
        low, high = pc_text(self.pc_low), pc_text(self.pc_high)
        return f"{verdict}: in the range, Pc is {low if low == high else f'{low} to {high}'}."

    @property
    def summary(self) -> str:
        return f"{self.margins_text} {self.range_text}"

    @property
    def _sure_low(self) -> float | None:
        return None if _UNCONVERGED in self.flags else self.pc_low

    @property
    def encounter(self) -> Encounter | None:
        """The plane of the errors as stated; None for a long encounter."""
        return _plane(self.risk)

    @property
    def plane_holds(self) -> bool:
        """Whether the headline confirmed that this plane gives its Pc all over the range."""
        return _COARSE not in self.flags

    @property
    def is_quick(self) -> bool:
        """Whether most of its values of Pc take microseconds, and not milliseconds."""
        return self.plane_holds and self.risk.window_s is None

    @property
    def margins_are_complete(self) -> bool:
        """Whether a margin of None shows that the colour holds."""
        return _MARGINS_INCOMPLETE not in self.flags and _DOUBTFUL not in self.flags

    def crossings(self, scaled: str) -> list[tuple[float, float]]:
        """The margins of "primary", "secondary" or "both", each as a sigma factor and the threshold met."""
        margin, limits = self.margins.by_name()[scaled], self.thresholds
        stated = limits.level(self.risk.pc)
        sides = (margin.smaller, margin.level_if_smaller), (margin.larger, margin.level_if_larger)
        return [
            (factor, limits.red if Level.RED in (stated, level) else limits.green)
            for factor, level in sides
            if factor
        ]

    def surface(self, points: int = 41) -> tuple[Floats, Floats, Floats]:
        """The primary's factors, the secondary's, and Pc with a row for each of the secondary's.

        Where no plane holds each value is a whole headline, so there are few.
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
    risk.require_conjunction()
    if risk.pc is None or risk.method is Method.REPORTED:
        raise Unavailable("unconverged", risk.reason)
    encounter, clearance, trials = _plane(risk), risk.clearance(thresholds), Trials(risk)
    plane = Plane.of(encounter) if encounter else None
    trials.pcs[1.0, 1.0] = stated_pc = float(risk.pc)
    margin_search = MarginSearch(plane, stated_pc, clearance)
    checks = landmarks(plane, *ranges).tolist() if plane else []
    trials.many([*[(primary, secondary) for _, primary, secondary in checks], *margin_search.checks])
    error = _plane_error(checks, trials)
    flags: list[Flag] = []
    if not error <= _AGREEMENT:
        search_box(trials, ranges)
        error = _AGREEMENT
        flags.append(_COARSE)
    margins = margin_search.finish(trials)
    tried = trials.within(ranges)
    known = [point for point in tried if not math.isnan(point.pc)]
    if not known:
        raise Unavailable("robust_no_covariance", f"{update.source} has no covariance that can be scaled.")
    least, greatest = min(known), max(known)
    if greatest.pc < thresholds.red and not clearance.doubt:
        clearance = Clearance(thresholds, _doubt_at(update, risk, greatest[1:], thresholds))
    limit = thresholds.green if greatest.pc < thresholds.green else thresholds.red
    if greatest.pc < limit and not clearance.allows(greatest.pc, limit):
        flags.append(_DOUBTFUL)
    if len(known) < len(tried):
        flags.append(_UNCONVERGED)
        clearance = replace(clearance, doubt=_UNCONVERGED)
    if math.isnan(sum(trials.pcs.values())):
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
    """Lost digits and missing velocity errors were bounded for the stated errors, so ask again at these."""
    bodies = update.primary, update.secondary
    if not (risk.require_conjunction().velocity_errors_assumed or any(body.rounding for body in bodies)):
        return None
    primary, secondary = map(_scaled, bodies, factors)
    there = collision_risk(replace(update, primary=primary, secondary=secondary), risk.hbr)
    return first_doubt(there.flags, thresholds.green)


def _scaled(body: SpaceObject, factor: float) -> SpaceObject:
    rounding = body.rounding
    if rounding and rounding.cov_rtn is not None:
        rounding = rounding._replace(cov_rtn=factor * rounding.cov_rtn)
    return replace(body, cov_rtn=None if body.cov_rtn is None else factor * body.cov_rtn, rounding=rounding)


def _is_debris(body: SpaceObject) -> bool:
    """Many messages give no type, but the catalogue's name for a fragment has the word DEB."""
    return body.object_type == "DEBRIS" if body.object_type else "DEB" in body.name.split()


def _plane_error(checks: list[list[float]], trials: Trials) -> float:
    """How far the plane's ln Pc may be from the headline's, near its peak. NaN if that is not known.

    Far below the peak ln Pc goes as -d²/2, so an error there is shrunk to what it would be at the peak.
    """
    logs = [
        (math.log(pc + NEGLIGIBLE_PC), math.log(trials.pcs[primary, secondary] + NEGLIGIBLE_PC))
        for pc, primary, secondary in checks
    ]
    errors = [abs(true - plane) / max(1.0, logs[0][0] - max(true, plane)) for plane, true in logs]
    return max(errors) if errors and math.isfinite(sum(errors)) else math.nan
