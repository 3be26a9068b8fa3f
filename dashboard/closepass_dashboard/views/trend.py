"""Trend: whether Pc has peaked, and what it will be when the decision falls."""

import panel as pn

from closepass.assessment import Assessment
from closepass.errors import Unavailable
from closepass.headline import Headline
from closepass.messages import trend_series
from closepass.results import Flag
from closepass.settings import Settings
from closepass.trend import DEFAULT_METHOD, METHOD_NAMES, Trend
from closepass.trend.analysis import DECISION_PASSED
from closepass.trend.miss import MISS_PARTS, miss_history
from closepass.trend.outlook import physical_outlook
from closepass.wording import count_text, duration_text
from closepass_dashboard import markup
from closepass_dashboard.plots.trend import exceedance_plot, trend_plot
from closepass_dashboard.plots.trend_miss import miss_part_plot
from closepass_dashboard.views import trend_text as text
from closepass_dashboard.views.base import View
from closepass_dashboard.widgets.number_field import NumberField
from closepass_dashboard.widgets.text import Text

_FORECAST, _OUTLOOK, _MISS = _PARTS = ("Forecast", "Physical outlook", "Miss distance")
_WIDE = {"sizing_mode": "stretch_width", "margin": 0}


class TrendView(View):
    """An event's Pc through its updates, with the vertex fit, a forecast, and the history of the miss."""

    def _build(self) -> pn.Column:
        self._lead, self._notes = Text(), Text()
        self._part = pn.widgets.RadioButtonGroup(options=list(_PARTS), margin=(0, 16, 0, 0), align="end")
        self._method = pn.widgets.Select(
            label="Forecast model",
            options={name: method for method, name in METHOD_NAMES.items()},
            width=200,
            margin=(0, 12, 0, 0),
        )
        for widget in (self._part, self._method):
            widget.param.watch(self._refresh, "value")
        self._decision = NumberField(
            self._set_decision, self._complain, label="Decision, days before TCA", width=160, margin=0
        )
        self._chart, self._beside = self._plot(450), Text(width=300, margin=(24, 0, 0, 14))
        self._chart_page = pn.Row(self._chart, self._beside, **_WIDE)
        self._miss_plots = [self._plot(215) for _ in MISS_PARTS]
        self._miss_page = pn.Column(
            pn.Row(*self._miss_plots[:2], **_WIDE), pn.Row(*self._miss_plots[2:], **_WIDE), **_WIDE
        )
        controls = pn.Row(
            self._part, self._method, self._decision, sizing_mode="stretch_width", margin=(0, 0, 6, 0)
        )
        return pn.Column(self._lead, controls, self._notes, self._chart_page, self._miss_page, **_WIDE)

    def _show(self, assessment: Assessment) -> None:
        part = self._part.value
        series = set(trend_series(assessment.event))
        updates = [each for each in assessment.updates if each.update in series]
        # Public messages often give a miss and no Pc, and that history is still worth showing.
        if assessment.trend is None and sum(each.miss_m is not None for each in updates) >= 2:
            part = _MISS
            self._lead.show(markup.finding(assessment.unavailable["trend"].text))
        else:
            self._lead.show(markup.finding(assessment.require("trend").summary))
        self._decision.show(assessment.settings.decision_days)
        self._part.visible = assessment.trend is not None
        self._method.visible, self._decision.widget.visible = part == _FORECAST, part != _MISS
        shown = True
        try:
            if part == _FORECAST:
                self._show_forecast(assessment.require("trend"), len(assessment.updates))
            elif part == _OUTLOOK:
                self._show_outlook(assessment.require("trend"), updates)
            else:
                self._show_miss(updates)
        except Unavailable as reason:
            self._notes.show(markup.warning(str(reason)))
            shown = False
        self._chart_page.visible, self._miss_page.visible = shown and part != _MISS, shown and part == _MISS

    def _set_decision(self, days: float | None) -> None:
        self._state.change(decision_days=Settings().decision_days if days is None else days)

    def _show_forecast(self, trend: Trend, update_count: int) -> None:
        method = self._method.value
        flags = [flag for flag in trend.flags if flag != DECISION_PASSED]
        times = {"Decision": trend.decision, "Final update": trend.last_update}
        days = {name: each.days_to_tca for name, each in times.items() if each}
        try:
            fan = trend.fan(method)
            table = text.chances(dict(zip(days, trend.forecasts(list(days.values()), method), strict=True)))
        except Unavailable as reason:
            fan, table = [], markup.aside("This model gives no forecast for this event.")
            flags.append(reason.flag)
        if method != DEFAULT_METHOD:
            flags.append(
                Flag(
                    "other_model",
                    "The fan and the table are this model's. The sentence above is the default's.",
                )
            )
        if left_out := update_count - len(trend.history):
            reasons = "of another series, made after TCA, or without a Pc"
            flags.append(Flag("left_out", f"{count_text(left_out, 'update')} left out: {reasons}."))
        self._notes.show(markup.aside(text.FORECAST_GUIDE), markup.warnings(dict.fromkeys(flags)))
        self._chart.show(trend_plot(trend, fan))
        self._beside.show(
            table, "" if trend.decision else markup.aside(DECISION_PASSED.text), text.vertex_details(trend)
        )

    def _show_outlook(self, trend: Trend, updates: list[Headline]) -> None:
        learned = trend.decision or trend.last_update
        days, risks = [each.days_to_tca for each in updates], [each.risk for each in updates]
        outlook = physical_outlook(days, risks, learned.days_to_tca, learned.thresholds)
        when = "the decision" if trend.decision else "the final update"
        self._notes.show(
            markup.aside(f"Pc at {when}, {duration_text(learned.days_to_tca)} before TCA, found two ways.")
        )
        self._chart.show(
            exceedance_plot(
                {"Physical: the covariance shrinks": outlook.forecast, "Learned from past events": learned}
            )
        )
        self._beside.show(
            text.chances({"Physical": outlook.forecast, "Learned": learned}), text.outlook_details(outlook)
        )

    def _show_miss(self, updates: list[Headline]) -> None:
        history = miss_history([each.update for each in updates], [each.risk for each in updates])
        self._notes.show(
            markup.aside(text.MISS_GUIDE if history.has_parts else "These updates give the distance alone.")
        )
        for part, plot in enumerate(self._miss_plots):
            plot.pane.visible = part == 0 or history.has_parts
            if plot.pane.visible:
                plot.show(miss_part_plot(history, part))
