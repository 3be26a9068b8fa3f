"""The result of a backtest: every forecast, what actually happened, and the scores that compare them.

A *case* is one moment in one event at which forecasts were made. A *target* is what was forecast: the next
update, or the final one.
"""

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
PEAK_DAYS = (3.0, 2.0, 1.0)  # the days to TCA at which "has the peak passed?" is scored
SKILL_DAYS = (5.0, 3.0, 2.0)  # the days to TCA at which the forecast of the final colour is scored
PEAK_HEIGHT = "peak_height"
UPDATE_COUNTS = (2, 3, 5, 8, 12, 16)  # the numbers of updates after which the errors are summarised
HIGHEST_SO_FAR = "highest_so_far"
HEIGHT_NAMES = {HIGHEST_SO_FAR: "Highest so far"} | {
    name: METHOD_NAMES[name] for name in ("vertex", "vertex_fitted")
}

# A range of the days to TCA at which forecasts were made. It includes the first number but not the second.
Span = tuple[float, float]
ALL_DAYS: Span = (0.0, math.inf)
SPANS: tuple[Span, ...] = tuple(pairwise((0.0, 1.0, 2.0, 3.0, 4.0, 5.0, math.inf)))[::-1]
_ROC_RATES = np.array([0.0, 0.005, 0.01, 0.02, 0.05, 0.1, 0.15, 0.2, 0.3, 0.4, 0.5, 0.7, 1.0])


@dataclass(frozen=True, slots=True, eq=False)
class Forecasts:
    """One method's forecasts of one target, with a row for each case."""

    quantiles: Floats  # at `SCORED_LEVELS`
    median: Floats
    p_red: Floats
    p_not_green: Floats


@dataclass(frozen=True, slots=True, eq=False)
class PeakCases:
    """Whether the peak had passed on each scored day of each event, and the chance that each method gave."""

    days_to_tca: Floats
    passed: Bools
    chances: Mapping[str, Floats]


@dataclass(frozen=True, slots=True, eq=False)
class HeightCases:
    """The error of each method's estimate of an event's highest log10 Pc, after a number of updates."""

    updates: Floats  # the number seen so far
    errors: Mapping[str, Floats]  # by method: its estimate minus the highest value that the event ever had


@dataclass(frozen=True, slots=True)
class ErrorSummary:
    """Statistics of one method's errors in log10 Pc, after a given number of updates.

    An error is the estimate minus the actual value, so a positive error is on the cautious side.
    """

    method: str
    target: str
    updates: int
    events: int
    signed_error: float  # the mean
    median_size: float  # the median of the absolute errors
    high_size: float  # their 95th percentile

    @classmethod
    def of(cls, method: str, target: str, updates: int, errors: Floats) -> ErrorSummary:
        median, high = np.quantile(np.abs(errors), (0.5, 0.95)).tolist()
        return cls(method, target, updates, len(errors), float(errors.mean()), median, high)


@dataclass(frozen=True, slots=True)
class Skill:
    """The default model's Brier scores for the final colour, beside those of the base rate.

    They cover the events whose colour was `level` at `days_to_tca`.
    """

    level: Level
    days_to_tca: float
    events: int
    brier_red: float
    base_rate_red: float
    brier_not_green: float
    base_rate_not_green: float


@dataclass(frozen=True, slots=True)
class ForecastScore:
    """The scores of one method for one target, over the forecasts made within one span of days to TCA."""

    method: str
    target: str
    days_to_tca: Span
    forecasts: int
    crps: float  # the mean continuous ranked probability score; lower is better
    crps_ratio: float  # `crps` divided by the baseline's
    signed_error: float  # the mean of the median forecast minus the actual value
    within_one_order: float  # the share of actual values within a factor of ten of the median
    interval_coverage: float  # the share within the central 95% interval
    upper_bound_coverage: float  # the share at or below the 97.5% bound
    brier_not_green: float
    brier_red: float
    roc_area_not_green: float | None
    roc_area_red: float | None
    reds: int
    missed_reds: int  # red, though the 97.5% bound was not
    false_alarms: int  # not red, though the 97.5% bound was


@dataclass(frozen=True, slots=True)
class PeakScore:
    """How well one method said whether the peak had passed, at one time before TCA."""

    method: str
    days_to_tca: float
    events: int
    brier: float
    share_right: float


@dataclass(frozen=True, eq=False, repr=False)
class Backtest(Result):
    """Every model's forecasts of past events, each made from only what was known at the time.

    The arrays have one element for each case. `design` says whether the models were fitted on other events.
    """

    design: str  # what was fitted and what was scored, in a sentence
    thresholds: Thresholds
    events: Ints  # the rank of the case's event
    now_days: Floats  # the days to TCA when the forecast was made
    next_days: Floats  # the days to TCA of the next update
    now_log10_pc: Floats
    updates: Floats  # the number seen so far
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
        """The 95% interval of the default model's CRPS divided by the baseline's, for the next update."""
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
        """The spans of days to TCA in which any forecast was made, the farthest from TCA first."""
        return [span for span in SPANS if self._within(span).any()]

    def score(self, method: str, target: str = TARGETS[0], span: Span = ALL_DAYS) -> ForecastScore:
        chosen, found = self._within(span), self.forecasts[method, target]
        actual = self.actual[target][chosen]
        low, high = found.quantiles[chosen, 0], found.quantiles[chosen, -1]
        crps, baseline_crps = (float(self._crps(name, target)[chosen].mean()) for name in (method, BASELINE))
        not_green, red = (self.outcomes(method, target, span, level) for level in (Level.YELLOW, Level.RED))
        is_red, alarmed = red[1], high >= math.log10(self.thresholds.red)
        return ForecastScore(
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
        """Return each forecast's chance of the colour `at_least` or worse, and whether that happened."""
        chosen, found = self._within(span), self.forecasts[method, target]
        if at_least is Level.RED:
            chances, threshold = found.p_red, self.thresholds.red
        else:
            chances, threshold = found.p_not_green, self.thresholds.green
        return chances[chosen], self.actual[target][chosen] >= math.log10(threshold)

    def peak_scores(self) -> list[PeakScore]:
        """Return each method's scores for whether the peak had passed, on each of `PEAK_DAYS`.

        The base rate is taken from the scored events themselves, so no constant forecast could do better.
        """
        found = []
        for days in PEAK_DAYS:
            if (chosen := self.peaks.days_to_tca == days).any():
                passed = self.peaks.passed[chosen]
                stated = {name: chances[chosen] for name, chances in self.peaks.chances.items()}
                for method, chances in {BASE_RATE: np.full(len(passed), passed.mean()), **stated}.items():
                    right = float(np.mean((chances >= 0.5) == passed))
                    found.append(PeakScore(method, days, len(passed), scores.brier(chances, passed), right))
        return found

    def errors_by_updates(self) -> list[ErrorSummary]:
        """Return the errors against the number of updates seen, as Vallejo, Hejduk and Stamey present them.

        The errors of the median forecasts come first, and then those of the peak's height.
        """
        cases = {
            (method, target): (self.updates, found.median - self.actual[target])
            for (method, target), found in self.forecasts.items()
        }
        cases |= {
            (name, PEAK_HEIGHT): (self.heights.updates, each) for name, each in self.heights.errors.items()
        }
        return [
            ErrorSummary.of(*key, count, errors[chosen])
            for key, (updates, errors) in cases.items()
            for count in UPDATE_COUNTS
            if (chosen := (updates == count) & np.isfinite(errors)).any()
        ]

    def skills(self) -> list[Skill]:
        """Return the default model's skill at the final colour, for each colour on each of `SKILL_DAYS`.

        Each series counts once, as it stood on that day. The base rate is taken from those same events.
        """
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
        """Return the scores, with one row for each method, target and span of days to TCA."""
        import pandas as pd

        return pd.DataFrame(self._all_scores())

    def _all_scores(self) -> list[dict[str, Any]]:
        spans = (ALL_DAYS, *self.spans)
        return [
            asdict(self.score(method, target, span)) for method, target in self.forecasts for span in spans
        ]

    def _curves(self, method: str, target: str, at_least: Level) -> dict[str, Any]:
        """Return the reliability curve and the ROC curve, in the form that the JSON uses."""
        outcomes = self.outcomes(method, target, ALL_DAYS, at_least)
        stated, observed, count = scores.reliability(*outcomes)
        roc = None
        if curve := scores.roc(*outcomes):
            roc = {"false_alarm_rate": _ROC_RATES, "detection_rate": np.interp(_ROC_RATES, *curve)}
        return {
            "method": method,
            "target": target,
            "at_least": at_least,
            "reliability": {"stated": stated, "observed": observed, "count": count},
            "roc": roc,
        }

    def _within(self, span: Span) -> Bools:
        return (span[0] <= self.now_days) & (self.now_days < span[1])

    def _crps(self, method: str, target: str) -> Floats:
        return scores.crps(self.forecasts[method, target].quantiles, self.actual[target])


def span_text(span: Span) -> str:
    if span == ALL_DAYS:
        return "Any"
    return f"{span[0]:g} or more" if math.isinf(span[1]) else f"{span[0]:g} to {span[1]:g}"
