"""The trend of one event: what the analyst is told."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import asdict, dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from closepass.common.caching import cached_property
from closepass.common.constants import LOG10_PC_FLOOR
from closepass.common.errors import InputError, Unavailable
from closepass.flags import Flag, first_doubt
from closepass.probability import Risk
from closepass.results import Result, jsonable
from closepass.results.levels import DEFAULT_THRESHOLDS, Level, Thresholds
from closepass.results.reassurance import Clearance
from closepass.results.wording import duration_text, percent_text
from closepass.trend.chance import record_if_no_skill
from closepass.trend.distribution import Forecast, chances_text
from closepass.trend.geometry.outlook import OUTLOOK_DRAWS, PhysicalOutlook, physical_outlook
from closepass.trend.history import History
from closepass.trend.model import DEFAULT_METHOD, TrendModel, forecasts, model_flags, parameters_of
from closepass.trend.precedents import Precedent
from closepass.trend.published.vertex import VertexFit, fit_vertex

_DECISION_PASSED = Flag("decision_time_passed", "The decision time has passed, so it has no forecast.")

_LAST_UPDATE_DAYS = 0.25  # screenings come about three times a day
_FAN_POINTS, _FAN_DRAWS = 16, 2000
_ALARMING_CHANCE = 0.1
_RECORD_LOG10_PC = -2.5  # few of the past reds were above this
# What the public histories cover, with a margin.
_SEEN_DAYS, _SEEN_LOG10_PC = 9.0, -2.0


@dataclass(frozen=True, eq=False, repr=False)
class Trend(Result):
    """Where Pc has been and where it is going, if updates keep coming as they did for past events."""

    history: History
    vertex: VertexFit | None  # with the published prior
    p_peak_passed_calibrated: float
    p_steady: float  # that the event is of the steady cluster, not the erratic one
    decision: Forecast | None  # None once the decision time has passed
    last_update: Forecast
    flags: tuple[Flag, ...]
    model: TrendModel | None
    risks: Sequence[tuple[float, Risk]]  # with their days to TCA, oldest first; empty if only Pc was given

    @property
    def ahead(self) -> Forecast:
        """For the decision time, or for the final update once that has passed."""
        return self.decision or self.last_update

    @property
    def clearance(self) -> Clearance:
        thresholds = self.last_update.thresholds
        return Clearance(thresholds, first_doubt(self.flags, thresholds.green))

    @cached_property
    def leading_outlook(self) -> PhysicalOutlook | None:
        """The physical outlook, if there are covariances for it and the model has no skill here."""
        if self.ahead.record:
            with suppress(Unavailable):
                return self.outlook(self.ahead.days_to_tca)
        return None

    @property
    def summary(self) -> str:
        ahead = self.ahead
        when = f"{duration_text(ahead.days_to_tca)} to TCA" if self.decision else "the final update"
        if doubt := self.clearance.doubt:
            alarms = ahead.p_red >= _ALARMING_CHANCE and not ahead.record
            return (
                f"{doubt.text} For {when} it gives {percent_text(ahead.p_red)} red." if alarms else doubt.text
            )
        if outlook := self.leading_outlook:
            return (
                f"If the covariance keeps shrinking as it has, at {when}: {chances_text(outlook.forecast)}."
            )
        if ahead.record:
            above_them = self.history.log10_pc[-1] > _RECORD_LOG10_PC
            return f"{ahead.summary} {'Few were this high.' if above_them else 'No model does better.'}"
        return f"{self._peak_sentence} Forecast for {when}: {chances_text(ahead)}."

    @property
    def _peak_sentence(self) -> str:
        chance = self.p_peak_passed_calibrated
        if self.history.log10_pc.max() <= LOG10_PC_FLOOR:
            return f"The chance that Pc stays at 1e-10 or less is {percent_text(chance)}."
        if chance < 0.4:
            return f"The peak is probably still to come: {percent_text(1 - chance)}."
        return f"The peak {'has probably' if chance > 0.6 else 'may have'} passed: {percent_text(chance)}."

    def outlook(self, at_days_to_tca: float, draws: int = OUTLOOK_DRAWS) -> PhysicalOutlook:
        """Raises Unavailable without two covariances, or if the event is in doubt."""
        if doubt := self.clearance.doubt:
            raise Unavailable(doubt.code, doubt.text)
        return physical_outlook(self.risks, at_days_to_tca, self.last_update.thresholds, draws)

    def forecasts(self, at_days_to_tca: ArrayLike, method: str = DEFAULT_METHOD) -> list[Forecast]:
        """Forecasts at times after the latest update. Raises Unavailable if the method lacks its input."""
        times = np.clip(
            np.atleast_1d(np.asarray(at_days_to_tca, dtype=np.float64)), 0.0, self.history.now_days
        )
        return forecasts(self.history, times, self.model, method, self.last_update.thresholds)

    def fan(self, method: str | None = None) -> list[Forecast]:
        """From just after the latest update until TCA. Without a method, of what the summary rests on."""
        if self.clearance.doubt:
            return []
        times = np.linspace(self.history.now_days, 0.0, _FAN_POINTS + 1)[1:]
        if method is None and self.ahead.record:
            outlooks = (self.outlook(days, _FAN_DRAWS) for days in times.tolist())
            return [each.forecast for each in outlooks] if self.leading_outlook else []
        return self.forecasts(times, method or DEFAULT_METHOD)

    def to_dict(self) -> dict[str, Any]:
        vertex = self.vertex
        return jsonable(
            {
                "peak_days_to_tca": vertex and asdict(vertex.peak_days_to_tca),
                "peak_log10_pc": vertex and asdict(vertex.peak_log10_pc),
                "p_peak_passed": vertex and vertex.p_peak_passed,
                "p_peak_passed_calibrated": self.p_peak_passed_calibrated,
                "p_steady": self.p_steady,
                "decision": self.decision,
                "last_update": self.last_update,
                "flags": self.flags,
            }
        )


def analyse_trend(
    days_to_tca: ArrayLike,
    log10_pc: ArrayLike,
    *,
    model: TrendModel | None = None,
    thresholds: Thresholds = DEFAULT_THRESHOLDS,
    decision_days: float = 2.0,
    risks: Sequence[tuple[float, Risk]] = (),
) -> Trend:
    """The trend of one series of updates, as of its latest. Give log10 Pc unfloored, with -inf for zero.

    `risks` are those updates' own, oldest first and with their days to TCA, for the physical outlook.
    """
    if not 0 <= decision_days < np.inf:
        raise InputError(f"The decision time must be 0 or more days to TCA, not {decision_days}.")
    history = History.of(days_to_tca, log10_pc)
    if len(history) < 2:
        raise Unavailable("trend_needs_two_updates", "A trend needs two updates with a Pc, made before TCA.")
    flags = [*model_flags(model), *_history_flags(history, thresholds)]
    try:
        vertex = fit_vertex(history)
    except Unavailable as reason:
        vertex = None
        flags.append(reason.flag)
    times = [last_update_days(history.now_days)]
    if decision_days < history.now_days:
        times.append(decision_days)
    else:
        flags.append(_DECISION_PASSED)
    last_update, *decision = forecasts(history, times, model, DEFAULT_METHOD, thresholds)
    parameters = parameters_of(model)
    return Trend(
        history=history,
        vertex=vertex,
        p_peak_passed_calibrated=parameters.peak.chance_passed(history, history.now_days),
        p_steady=parameters.beta_clusters.chance_steady(history),
        decision=decision[0] if decision else None,
        last_update=last_update,
        flags=tuple(flags),
        model=model,
        risks=risks,
    )


def first_record(
    days_to_tca: ArrayLike, log10_pc: ArrayLike, decision_days: float, model: TrendModel | None
) -> Precedent | None:
    """For an event too new to have a trend: the past events like it, at the decision or the final update."""
    history = History.of(days_to_tca, log10_pc)
    if not len(history):
        return None
    at_days = decision_days if decision_days < history.now_days else last_update_days(history.now_days)
    return record_if_no_skill(history, at_days, model)


def last_update_days(now_days: float, end_days: float = 0.0) -> float:
    """When the last update is expected, of an event that is followed until `end_days` to TCA."""
    return end_days + min(_LAST_UPDATE_DAYS, (now_days - end_days) / 2)


def _history_flags(history: History, thresholds: Thresholds) -> list[Flag]:
    flags = []
    if history.now_days > _SEEN_DAYS or history.log10_pc[-1] > _SEEN_LOG10_PC:
        text = "Few past events were over 1e-2 or over 9 days from TCA: trust this forecast less."
        flags.append(Flag("forecast_extrapolated", text))
    if thresholds.level(10.0 ** history.log10_pc[-1]) is Level.RED:
        text = "Do not count on a fall from red: few past events were red, and some may have manoeuvred."
        flags.append(Flag("forecast_from_red", text))
    if thresholds.green <= 10**LOG10_PC_FLOOR:
        text = "Forecasts stop at 1e-10, so they give no chance of a green that lies below it."
        flags.append(Flag("threshold_below_floor", text))
    return flags
