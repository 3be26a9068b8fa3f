"""What a backtest found: every forecast beside what happened, and the scores that follow."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import asdict, dataclass
from itertools import pairwise, product
from typing import TYPE_CHECKING, Any

import numpy as np

from closepass.common.caching import cached_property
from closepass.flags import Flag
from closepass.numerics.arrays import Bools, Floats, Ints
from closepass.results import Result, jsonable
from closepass.results.levels import Level, Thresholds
from closepass.results.wording import count_text
from closepass.trend.learning import scores
from closepass.trend.model import DEFAULT_METHOD, METHOD_NAMES

if TYPE_CHECKING:
    import pandas as pd

BASELINE, BASE_RATE = "baseline", "base_rate"
SCORED_NAMES = {BASELINE: "Baseline", **METHOD_NAMES}
PEAK_NAMES = {BASE_RATE: "Base rate"} | {
    name: METHOD_NAMES[name] for name in (DEFAULT_METHOD, "vertex", "vertex_fitted")
}
TARGETS = ("next_update", "last_update")
PEAK_DAYS = (3.0, 2.0, 1.0)
SKILL_DAYS = (5.0, 3.0, 2.0)
PEAK_HEIGHT = "peak_height"
UPDATE_COUNTS = (2, 3, 5, 8, 12, 16)
HIGHEST_SO_FAR = "highest_so_far"
HEIGHT_NAMES = {HIGHEST_SO_FAR: "Highest so far"} | {
    name: METHOD_NAMES[name] for name in ("vertex", "vertex_fitted")
}

# Days to TCA when the forecast was made: from the first number, up to the second.
Span = tuple[float, float]
ALL_DAYS: Span = (0.0, math.inf)
SPANS: tuple[Span, ...] = tuple(pairwise((0.0, 1.0, 2.0, 3.0, 4.0, 5.0, math.inf)))[::-1]
_ROC_RATES = np.array([0.0, 0.005, 0.01, 0.02, 0.05, 0.1, 0.15, 0.2, 0.3, 0.4, 0.5, 0.7, 1.0])


@dataclass(frozen=True, slots=True, eq=False)
class Forecasts:
    """One method's forecasts of one target, a row for each case."""

    quantiles: Floats  # at `SCORED_LEVELS`
    median: Floats
    p_red: Floats
    p_not_green: Floats


@dataclass(frozen=True, slots=True, eq=False)
class PeakCases:
    days_to_tca: Floats
    passed: Bools
    chances: Mapping[str, Floats]


@dataclass(frozen=True, slots=True, eq=False)
class HeightCases:
    updates: Floats  # seen so far
    errors: Mapping[str, Floats]  # by method: its peak, less the highest log10 Pc that the event ever had


@dataclass(frozen=True, slots=True)
class Errors:
    """Estimated less actual log10 Pc, after a number of updates. Above zero is cautious."""

    method: str
    target: str
    updates: int
    events: int
    signed_error: float  # the mean
    median_size: float
    high_size: float  # the 95th percentile

    @classmethod
    def of(cls, method: str, target: str, updates: int, errors: Floats) -> Errors:
        median, high = np.quantile(np.abs(errors), (0.5, 0.95)).tolist()
        return cls(method, target, updates, len(errors), float(errors.mean()), median, high)


@dataclass(frozen=True, slots=True)
class Skill:
    """The default's Brier scores for the final colour, on the events that had one colour at one time."""

    level: Level
    days_to_tca: float
    events: int
    brier_red: float
    base_rate_red: float
    brier_not_green: float
    base_rate_not_green: float


@dataclass(frozen=True, slots=True)
class Score:
    method: str
    target: str
    days_to_tca: Span
    forecasts: int
    crps: float
    crps_ratio: float  # to the baseline's
    signed_error: float  # the mean of the median less the actual value
    within_one_order: float  # of the median
    interval_coverage: float  # of the central 95%
    upper_bound_coverage: float  # of the 97.5% bound
    brier_not_green: float
    brier_red: float
    roc_area_not_green: float | None
    roc_area_red: float | None
    reds: int
    missed_reds: int  # red, though the 97.5% bound was not
    false_alarms: int  # not red, though the 97.5% bound was


@dataclass(frozen=True, slots=True)
class PeakScore:
    method: str
    days_to_tca: float
    events: int
    brier: float
    share_right: float


@dataclass(frozen=True, eq=False, repr=False)
class Backtest(Result):
    """Every model, scored on events that it was not fitted on, using only what was known at the time."""

    design: str  # what was fitted and what was scored, in a sentence
    thresholds: Thresholds
    events: Ints  # of each case
    now_days: Floats
    next_days: Floats
    now_log10_pc: Floats
    updates: Floats  # seen so far
    actual: Mapping[str, Floats]  # by target
    forecasts: Mapping[tuple[str, str], Forecasts]  # by method and target
    peaks: PeakCases
    heights: HeightCases
    flags: tuple[Flag, ...]

    @property
    def event_count(self) -> int:
        return len(np.unique(self.events))

    @cached_property
    def crps_ratio_interval(self) -> tuple[float, float]:
        """The 95% interval of the default's ratio to the baseline, on the next update."""
        own, baseline = (self._crps(method, TARGETS[0]) for method in (DEFAULT_METHOD, BASELINE))
        return scores.ratio_interval(own, baseline, self.events)

    @property
    def summary(self) -> str:
        score, (low, high) = self.score(DEFAULT_METHOD), self.crps_ratio_interval
        if math.isnan(score.crps_ratio):
            return "No value in these events ever changed, so the baseline makes no error to compare with."
        return (
            f"On {count_text(self.event_count, 'event')}, the default's error (CRPS) is "
            f"{score.crps_ratio:.3f} of the baseline's ({low:.2f} to {high:.2f}); "
            f"{score.upper_bound_coverage:.1%} fell under its 97.5% bound."
        )

    @property
    def spans(self) -> list[Span]:
        """Those with forecasts in them, farthest from TCA first."""
        return [span for span in SPANS if self._within(span).any()]

    def score(self, method: str, target: str = TARGETS[0], span: Span = ALL_DAYS) -> Score:
        chosen, found = self._within(span), self.forecasts[method, target]
        actual, low, high = (
            self.actual[target][chosen],
            found.quantiles[chosen, 0],
            found.quantiles[chosen, -1],
        )
        crps, baseline_crps = (float(self._crps(name, target)[chosen].mean()) for name in (method, BASELINE))
        not_green, red = (self.outcomes(method, target, span, level) for level in (Level.YELLOW, Level.RED))
        is_red, alarmed = red[1], high >= math.log10(self.thresholds.red)
        return Score(
            method=method,
            target=target,
            days_to_tca=span,
            forecasts=len(actual),
            crps=crps,
            crps_ratio=crps / baseline_crps if baseline_crps else math.nan,
            signed_error=float(np.mean(found.median[chosen] - actual)),
            within_one_order=float(np.mean(np.abs(found.median[chosen] - actual) <= 1)),
            interval_coverage=float(np.mean((low <= actual) & (actual <= high))),
            upper_bound_coverage=float(np.mean(actual <= high)),
            brier_not_green=scores.brier(*not_green),
            brier_red=scores.brier(*red),
            roc_area_not_green=scores.roc_area(*not_green),
            roc_area_red=scores.roc_area(*red),
            reds=int(is_red.sum()),
            missed_reds=int((is_red & ~alarmed).sum()),
            false_alarms=int((~is_red & alarmed).sum()),
        )

    def outcomes(self, method: str, target: str, span: Span, at_least: Level) -> tuple[Floats, Bools]:
        """The stated chances of a level as bad as `at_least` or worse, and whether it came."""
        chosen, found, red = self._within(span), self.forecasts[method, target], at_least is Level.RED
        threshold = self.thresholds.red if red else self.thresholds.green
        return (found.p_red if red else found.p_not_green)[chosen], self.actual[target][chosen] >= math.log10(
            threshold
        )

    def peak_scores(self) -> list[PeakScore]:
        """The base rate is that of the scored events themselves: the best that any constant could do."""
        found = []
        for days in PEAK_DAYS:
            if (chosen := self.peaks.days_to_tca == days).any():
                passed = self.peaks.passed[chosen]
                stated = {name: chances[chosen] for name, chances in self.peaks.chances.items()}
                for method, chances in {BASE_RATE: np.full(len(passed), passed.mean()), **stated}.items():
                    right = float(np.mean((chances >= 0.5) == passed))
                    found.append(PeakScore(method, days, len(passed), scores.brier(chances, passed), right))
        return found

    def errors_by_updates(self) -> list[Errors]:
        """Of each median forecast, then of the peak's height, as Vallejo, Hejduk and Stamey show them."""
        cases = {
            (method, target): (self.updates, found.median - self.actual[target])
            for (method, target), found in self.forecasts.items()
        }
        cases |= {
            (name, PEAK_HEIGHT): (self.heights.updates, each) for name, each in self.heights.errors.items()
        }
        return [
            Errors.of(*key, count, errors[chosen])
            for key, (updates, errors) in cases.items()
            for count in UPDATE_COUNTS
            if (chosen := (updates == count) & np.isfinite(errors)).any()
        ]

    def skills(self) -> list[Skill]:
        """Each event counts once, as it stood on the day. The base rate is that of these events."""
        levels = np.array([self.thresholds.level(10.0**value) for value in self.now_log10_pc], dtype=object)
        outcomes = [
            self.outcomes(DEFAULT_METHOD, TARGETS[1], ALL_DAYS, each) for each in (Level.RED, Level.YELLOW)
        ]
        found = []
        for level, days in product((Level.RED, Level.YELLOW, Level.GREEN), SKILL_DAYS):
            if (chosen := (levels == level) & (self.next_days < days) & (days <= self.now_days)).any():
                red, not_green = (
                    (scores.brier(chances[chosen], came[chosen]), float(came[chosen].var()))
                    for chances, came in outcomes
                )
                found.append(Skill(level, days, int(chosen.sum()), *red, *not_green))
        return found

    def to_dict(self) -> dict[str, Any]:
        return jsonable(
            {
                "schema": 1,
                "design": self.design,
                "events": self.event_count,
                "crps_ratio_interval": self.crps_ratio_interval,
                "scores": self._all_scores(),
                "curves": [
                    self._curves(method, target, level)
                    for method, target in self.forecasts
                    for level in (Level.YELLOW, Level.RED)
                ],
                "peak_scores": [asdict(score) for score in self.peak_scores()],
                "errors_by_updates": [asdict(each) for each in self.errors_by_updates()],
                "skill": [asdict(each) for each in self.skills()],
                "flags": self.flags,
            }
        )

    def to_frame(self) -> pd.DataFrame:
        """One row for each method, target and span of days to TCA."""
        import pandas as pd

        return pd.DataFrame(self._all_scores())

    def _all_scores(self) -> list[dict[str, Any]]:
        spans = (ALL_DAYS, *self.spans)
        return [
            asdict(self.score(method, target, span)) for method, target in self.forecasts for span in spans
        ]

    def _curves(self, method: str, target: str, at_least: Level) -> dict[str, Any]:
        outcomes = self.outcomes(method, target, ALL_DAYS, at_least)
        curve = scores.roc(*outcomes)
        return {
            "method": method,
            "target": target,
            "at_least": at_least,
            "reliability": dict(
                zip(("stated", "observed", "count"), scores.reliability(*outcomes), strict=True)
            ),
            "roc": curve
            and {"false_alarm_rate": _ROC_RATES, "detection_rate": np.interp(_ROC_RATES, *curve)},
        }

    def _within(self, span: Span) -> Bools:
        return (span[0] <= self.now_days) & (self.now_days < span[1])

    def _crps(self, method: str, target: str) -> Floats:
        return scores.crps(self.forecasts[method, target].quantiles, self.actual[target])


def span_text(span: Span) -> str:
    if span == ALL_DAYS:
        return "Any"
    return f"{span[0]:g} or more" if math.isinf(span[1]) else f"{span[0]:g} to {span[1]:g}"
