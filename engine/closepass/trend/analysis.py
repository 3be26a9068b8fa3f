"""The trend analysis of one event: its forecasts, its peak, and the sentence that sums them up."""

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
from closepass.trend.history import PcHistory
from closepass.trend.model import DEFAULT_METHOD, TrendModel, forecasts, model_flags, parameters_of
from closepass.trend.precedents import Precedent
from closepass.trend.published.vertex import VertexFit, fit_vertex

_DECISION_PASSED = Flag("decision_time_passed", "The decision time has passed, so it has no forecast.")

_LAST_UPDATE_DAYS = 0.25  # when the final update is expected, as screenings come about three times a day
_FAN_POINTS, _FAN_DRAWS = 16, 2000
_ALARMING_CHANCE = 0.1  # a chance of red this high is reported even for an event in doubt
_RARELY_SEEN_LOG10_PC = -2.5  # few of the past red events were above this
# The largest days to TCA and log10 Pc that the public histories cover, with a margin.
_SEEN_DAYS, _SEEN_LOG10_PC = 9.0, -2.0


@dataclass(frozen=True, eq=False, repr=False)
class Trend(Result):
    """An event's history of Pc and its forecasts, assuming that updates keep coming as for past events.

    Attributes
    ----------
    history : PcHistory
        The updates that were used.
    vertex : VertexFit or None
        The vertex model with its published prior. If it is None, a flag says why.
    p_peak_passed_calibrated : float
        The chance that no later update is higher than the highest so far, from a classifier that was trained
        on past events.
    p_steady : float
        The chance that the event belongs to the steady cluster of the two-cluster beta regression, and not to
        the erratic one.
    decision : Forecast or None
        The forecast for the decision time, or None once that time has passed.
    last_update : Forecast
        The forecast for the final update before TCA.
    model : TrendModel or None
        The fitted models. None stands for the shipped ones.
    risks : sequence of (float, Risk)
        Each update's days to TCA and risk, oldest first. It is empty if only values of Pc were given.
    """

    history: PcHistory
    vertex: VertexFit | None
    p_peak_passed_calibrated: float
    p_steady: float
    decision: Forecast | None
    last_update: Forecast
    flags: tuple[Flag, ...]
    model: TrendModel | None
    risks: Sequence[tuple[float, Risk]]

    @property
    def ahead(self) -> Forecast:
        """The forecast for the decision time, or for the final update once the decision time has passed."""
        return self.decision or self.last_update

    @property
    def clearance(self) -> Clearance:
        thresholds = self.last_update.thresholds
        return Clearance(thresholds, first_doubt(self.flags, thresholds.green))

    @cached_property
    def leading_outlook(self) -> PhysicalOutlook | None:
        """The physical outlook, if the summary uses it in place of the model's forecast, or else None.

        It is used where the model has no skill, provided that there are covariances and no doubt.
        """
        if self.ahead.record:
            with suppress(Unavailable):
                return self.outlook(self.ahead.days_to_tca)
        return None

    @property
    def summary(self) -> str:
        ahead = self.ahead
        when = f"{duration_text(ahead.days_to_tca)} to TCA" if self.decision else "the final update"
        if doubt := self.clearance.doubt:
            if ahead.p_red >= _ALARMING_CHANCE and not ahead.record:
                return f"{doubt.text} For {when} it gives {percent_text(ahead.p_red)} red."
            return doubt.text
        if outlook := self.leading_outlook:
            return (
                f"If the covariance keeps shrinking as it has, at {when}: {chances_text(outlook.forecast)}."
            )
        if ahead.record:
            rarely_seen = self.history.log10_pc[-1] > _RARELY_SEEN_LOG10_PC
            return f"{ahead.summary} {'Few were this high.' if rarely_seen else 'No model does better.'}"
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
        """Return the physical outlook for one time.

        Raises `Unavailable` if the event is in doubt, or lacks two covariances at least six hours apart.
        """
        if doubt := self.clearance.doubt:
            raise Unavailable(doubt.code, doubt.text)
        return physical_outlook(self.risks, at_days_to_tca, self.last_update.thresholds, draws)

    def forecasts(self, at_days_to_tca: ArrayLike, method: str = DEFAULT_METHOD) -> list[Forecast]:
        """Return a forecast for each time, after clipping the times to between the latest update and TCA.

        Raises `Unavailable` if the method cannot be applied to this history.
        """
        times = np.clip(
            np.atleast_1d(np.asarray(at_days_to_tca, dtype=np.float64)), 0.0, self.history.now_days
        )
        return forecasts(self.history, times, self.model, method, self.last_update.thresholds)

    def fan(self, method: str | None = None) -> list[Forecast]:
        """Return the forecasts for a fan chart, at even steps from just after the latest update to TCA.

        Without a `method`, they come from the same source as the summary. The list is empty if the event is
        in doubt, or if that source is the count of past events.
        """
        if self.clearance.doubt:
            return []
        times = np.linspace(self.history.now_days, 0.0, _FAN_POINTS + 1)[1:]
        if method is None and self.ahead.record:
            if not self.leading_outlook:
                return []
            return [self.outlook(days, _FAN_DRAWS).forecast for days in times.tolist()]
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
    """Return the trend of one series of updates, as it stands at the latest of them.

    Give log10 Pc without a floor, and -inf for a Pc of zero. `risks` is needed only for the physical outlook.
    It holds the same updates' days to TCA and risks, oldest first. Raises `Unavailable` unless there are two
    usable updates.
    """
    if not 0 <= decision_days < np.inf:
        raise InputError(f"The decision time must be 0 or more days to TCA, not {decision_days}.")
    history = PcHistory.of(days_to_tca, log10_pc)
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


def precedent_for_new_event(
    days_to_tca: ArrayLike, log10_pc: ArrayLike, decision_days: float, model: TrendModel | None
) -> Precedent | None:
    """Return the similar past events for an event that is too new to have a trend, or None.

    They are counted at the decision time, or at the final update once the decision time has passed.
    """
    history = PcHistory.of(days_to_tca, log10_pc)
    if not len(history):
        return None
    at_days = decision_days if decision_days < history.now_days else last_update_days(history.now_days)
    return record_if_no_skill(history, at_days, model)


def last_update_days(now_days: float, end_days: float = 0.0) -> float:
    """Return the expected days to TCA of the final update, for an event followed until `end_days`."""
    return end_days + min(_LAST_UPDATE_DAYS, (now_days - end_days) / 2)


def _history_flags(history: PcHistory, thresholds: Thresholds) -> list[Flag]:
    """Return the cautions that apply to a forecast from this history with these thresholds."""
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
