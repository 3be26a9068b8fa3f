"""The trend view: whether Pc has peaked, and what it is likely to be at the time of the decision."""

from typing import ClassVar

import panel as pn
from markupsafe import Markup

from closepass.assessment import Assessment
from closepass.common.errors import Unavailable
from closepass.decision.update_result import UpdateResult
from closepass.flags import Flag
from closepass.messages import trend_series
from closepass.results.wording import count_text
from closepass.settings import Settings
from closepass.trend import DEFAULT_METHOD, METHOD_NAMES, Trend
from closepass.trend.analysis import precedent_for_new_event
from closepass.trend.geometry.miss import MISS_PARTS, miss_history
from closepass_dashboard import markup
from closepass_dashboard.views.parts import PartedView, PartMaker, ViewPart
from closepass_dashboard.views.trend import text
from closepass_dashboard.views.trend.miss_plots import miss_part_plot
from closepass_dashboard.views.trend.plots import exceedance_plot, history_plot
from closepass_dashboard.views.trend.series import series_lines
from closepass_dashboard.widgets.layout import column, controls, row
from closepass_dashboard.widgets.number_field import NumberField
from closepass_dashboard.widgets.text import Text

_MOST_BARS = 300
_OTHER_MODEL = Flag(
    "other_model", "The fan and the table are this model's. The sentence above is the default's."
)


class _ChartPart(ViewPart):
    """A part that has a chart, a table beside it, and a box below it for the decision time."""

    def _chart_rows(self, *menus: pn.widgets.Select) -> list[pn.viewable.Viewable]:
        self._decision = NumberField(
            self._set_decision, self.complain, label="Decision, days before TCA", width=160, margin=0
        )
        self._chart, self._beside = self.new_plot(340), Text(width=290, margin=(0, 0, 0, 14))
        self._controls = controls(*menus, self._decision)
        return [row(column(self._chart, self._controls), self._beside)]

    def _show_decision(self, assessment: Assessment) -> None:
        # If the fleet file gives the satellite a lead time, that sets the decision time and locks the box.
        has_lead_time = assessment.analyses.satellite.lead_hours is not None
        self._decision.widget.disabled = has_lead_time
        self._decision.show(
            round(assessment.analyses.decision_lead_days, 2)
            if has_lead_time
            else assessment.settings.decision_days
        )

    def _set_decision(self, days: float | None) -> None:
        self.state.change(decision_days=Settings().decision_days if days is None else days)


class ForecastPart(_ChartPart):
    """The history of Pc, with the forecast of a model that the analyst can choose."""

    def _build(self) -> list[pn.viewable.Viewable]:
        self._method = pn.widgets.Select(
            label="Forecast model",
            options={name: method for method, name in METHOD_NAMES.items()},
            width=200,
            margin=(0, 12, 0, 0),
        )
        self._method.param.watch(self.refresh, "value")
        return self._chart_rows(self._method)

    def show(self, assessment: Assessment) -> None:
        self._show_decision(assessment)
        self._controls.visible = assessment.trend is not None
        legend = text.series_legend(series_lines(assessment))
        if (trend := assessment.trend) is None:
            self._lead.show(
                markup.finding(assessment.unavailable["trend"].text), _similar_past_events(assessment)
            )
            self._chart.show(history_plot(assessment))
            self._beside.show(legend)
            return
        method = None if self._method.value == DEFAULT_METHOD else self._method.value
        flags = [flag for flag in trend.flags if flag is not trend.clearance.doubt]
        try:
            fan, table = trend.fan(method), _forecast_table(trend, method)
        except Unavailable as reason:
            fan, table = [], markup.aside("This model gives no forecast for this event. ", reason.flag.text)
        if left_out := len(assessment.updates) - len(trend.history):
            reasons = "of another series, made after TCA, or without a Pc"
            flags.append(
                Flag("left_out", f"The forecast leaves out {count_text(left_out, 'update')}: {reasons}.")
            )
        self._lead.show(markup.finding(trend.summary), _guide(trend, method))
        self._chart.show(history_plot(assessment, fan))
        self._beside.show(
            table, legend, text.peak_details(trend), markup.aside(text.MARKS_GUIDE), markup.notes(flags)
        )


class PhysicalOutlookPart(_ChartPart):
    """The forecast from a shrinking covariance, beside the one learned from past events."""

    def _build(self) -> list[pn.viewable.Viewable]:
        return self._chart_rows()

    def show(self, assessment: Assessment) -> None:
        trend = assessment.require("trend")
        self._show_decision(assessment)
        learned, outlook = trend.ahead, trend.outlook(trend.ahead.days_to_tca)
        self._lead.show(markup.finding(outlook.summary))
        forecasts = {
            "Physical: the covariance shrinks": outlook.forecast,
            "Learned from past events": learned,
        }
        self._chart.show(exceedance_plot(forecasts, trend.clearance))
        self._beside.show(
            text.chances({"Physical": outlook.forecast, "Past events": learned}),
            text.outlook_details(outlook),
        )


class MissPart(ViewPart):
    """The history of the miss distance, or of its radial, in-track or cross-track component."""

    def _build(self) -> list[pn.viewable.Viewable]:
        self._component = pn.widgets.RadioButtonGroup(
            options={name if index else "Total": index for index, name in enumerate(MISS_PARTS)},
            margin=(0, 0, 8, 0),
        )
        self._component.param.watch(self.refresh, "value")
        self._chart = self.new_plot(340)
        return [self._component, self._chart]

    def show(self, assessment: Assessment) -> None:
        updates, trend = _trend_updates(assessment), assessment.trend
        stride = len(updates) // _MOST_BARS + 1
        updates = updates[::-stride][::-1]  # counted from the end, so that the latest is kept
        thinned = f" One update in {stride} is shown." if stride > 1 else ""
        history = miss_history([each.update for each in updates], [each.risk for each in updates])
        self._lead.show(
            markup.finding(trend.summary if trend else assessment.unavailable["trend"].text),
            markup.aside(
                text.MISS_GUIDE if history.has_parts else "These updates give the distance alone.", thinned
            ),
        )
        self._component.visible = history.has_parts
        self._chart.show(miss_part_plot(history, self._component.value if history.has_parts else 0))


class TrendView(PartedView):
    """The history of an event's Pc, with a forecast up to TCA.

    "Forecast" draws Pc at each update, the fitted peak, and the range that later updates should fall in.
    "Physical outlook" forecasts Pc from the rate at which the covariance shrinks. "Miss distance" follows the
    miss and its components.

    Parameters
    ----------
    event : Event
        The event to show. A forecast needs two updates that have a Pc and were made before TCA.
    dark : bool, default False
        Whether to use the dark theme.
    **settings
        Keywords of `closepass.assess`, such as `decision_days` (before TCA) and `trend_model`.

    Examples
    --------
    >>> import closepass
    >>> import closepass_dashboard as views
    >>> event = closepass.load(views.SAMPLES / "peaks-and-falls").events[0]
    >>> view = views.TrendView(event, decision_days=1)  # end a notebook cell with `view` to show it
    """

    _part_makers: ClassVar = {
        "Forecast": ForecastPart,
        "Physical outlook": PhysicalOutlookPart,
        "Miss distance": MissPart,
    }

    def _chosen(self, assessment: Assessment) -> PartMaker:
        self._choice.visible = assessment.trend is not None
        if assessment.trend is not None:
            return super()._chosen(assessment)
        # Public messages often give a miss and no Pc, and that history is still worth showing.
        miss_count = sum(each.miss_m is not None for each in _trend_updates(assessment))
        if miss_count >= 2 and len(assessment.series) == 1:
            return MissPart
        if all(each.pc is None for each in assessment.updates):
            assessment.require("trend")  # nothing can be drawn, so raise the reason why there is no trend
        return ForecastPart


def _trend_updates(assessment: Assessment) -> list[UpdateResult]:
    """Return the results of the updates that a trend may use, including any that have no Pc."""
    series = set(trend_series(assessment.colour.history))
    return [each for each in assessment.updates if each.update in series]


def _forecast_table(trend: Trend, method: str | None) -> Markup:
    """Return the chances at the decision time and at the final update, unless the event is in doubt.

    A `method` of None means the forecast on which the trend's summary rests.
    """
    if trend.clearance.doubt:
        return Markup()
    times = {"Decision": trend.decision, "Final update": trend.last_update}
    days = {name: each.days_to_tca for name, each in times.items() if each}
    if method is None and trend.leading_outlook:
        found = [trend.outlook(each).forecast for each in days.values()]
    else:
        found = trend.forecasts(list(days.values()), method or DEFAULT_METHOD)
    return text.chances(dict(zip(days, found, strict=True)))


def _guide(trend: Trend, method: str | None) -> Markup:
    """Return the sentence that says what the fan shows, or why there is none."""
    if trend.clearance.doubt:
        return Markup()
    if method:
        return markup.aside(_OTHER_MODEL.text)
    if trend.leading_outlook:
        return markup.aside(trend.ahead.summary, " ", text.OUTLOOK_GUIDE)
    return markup.aside(text.NO_SKILL_GUIDE if trend.ahead.record else text.FORECAST_GUIDE)


def _similar_past_events(assessment: Assessment) -> Markup:
    """Say what became of similar past events, for an event that is too new to have a trend.

    Nothing is said if the event is in doubt, because it could be falsely reassuring.
    """
    settings, analyses = assessment.settings, assessment.analyses
    record = precedent_for_new_event(*analyses.pc_history, analyses.decision_lead_days, settings.trend_model)
    if record is None or assessment.colour.clearance.doubt:
        return Markup()
    return markup.paragraph(record.text(settings.thresholds))
