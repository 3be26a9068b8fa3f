"""Trend: whether Pc has peaked, and what it will be when the decision falls."""

from typing import ClassVar

import panel as pn

from closepass.assessment import Assessment
from closepass.decision.headline import Headline
from closepass.errors import Unavailable
from closepass.flags import Flag
from closepass.messages import trend_series
from closepass.settings import Settings
from closepass.trend import DEFAULT_METHOD, METHOD_NAMES
from closepass.trend.analysis import DECISION_PASSED
from closepass.trend.geometry.miss import MISS_PARTS, miss_history
from closepass.trend.geometry.outlook import physical_outlook
from closepass.wording import count_text, duration_text
from closepass_dashboard import markup
from closepass_dashboard.views.parts import Part, PartedView, PartMaker
from closepass_dashboard.views.trend import text
from closepass_dashboard.views.trend.miss_plots import miss_part_plot
from closepass_dashboard.views.trend.plots import exceedance_plot, trend_plot
from closepass_dashboard.widgets.layout import controls, row
from closepass_dashboard.widgets.number_field import NumberField
from closepass_dashboard.widgets.text import Text


class _ChartPart(Part):
    """A chart with its figures beside it, under the box for the decision time."""

    def _chart_rows(self, *menus: pn.widgets.Select) -> list[pn.viewable.Viewable]:
        self._decision = NumberField(
            self._set_decision, self.complain, label="Decision, days before TCA", width=160, margin=0
        )
        self._chart, self._beside = self.new_plot(450), Text(width=300, margin=(24, 0, 0, 14))
        return [controls(*menus, self._decision), row(self._chart, self._beside)]

    def _set_decision(self, days: float | None) -> None:
        self.state.change(decision_days=Settings().decision_days if days is None else days)


class ForecastPart(_ChartPart):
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
        trend = assessment.require("trend")
        self._decision.show(assessment.settings.decision_days)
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
        if left_out := len(assessment.updates) - len(trend.history):
            reasons = "of another series, made after TCA, or without a Pc"
            flags.append(Flag("left_out", f"{count_text(left_out, 'update')} left out: {reasons}."))
        self._lead.show(
            markup.finding(trend.summary),
            markup.aside(text.FORECAST_GUIDE),
            markup.warnings(dict.fromkeys(flags)),
        )
        self._chart.show(trend_plot(trend, fan))
        self._beside.show(
            table, "" if trend.decision else markup.aside(DECISION_PASSED.text), text.vertex_details(trend)
        )


class OutlookPart(_ChartPart):
    def _build(self) -> list[pn.viewable.Viewable]:
        return self._chart_rows()

    def show(self, assessment: Assessment) -> None:
        trend, updates = assessment.require("trend"), _series(assessment)
        self._decision.show(assessment.settings.decision_days)
        learned = trend.decision or trend.last_update
        days, risks = [each.days_to_tca for each in updates], [each.risk for each in updates]
        outlook = physical_outlook(days, risks, learned.days_to_tca, learned.thresholds)
        when = "the decision" if trend.decision else "the final update"
        self._lead.show(
            markup.finding(trend.summary),
            markup.aside(f"Pc at {when}, {duration_text(learned.days_to_tca)} before TCA, found two ways."),
        )
        self._chart.show(
            exceedance_plot(
                {"Physical: the covariance shrinks": outlook.forecast, "Learned from past events": learned}
            )
        )
        self._beside.show(
            text.chances({"Physical": outlook.forecast, "Learned": learned}), text.outlook_details(outlook)
        )


class MissPart(Part):
    def _build(self) -> list[pn.viewable.Viewable]:
        self._component = pn.widgets.RadioButtonGroup(
            options={name if index else "Total": index for index, name in enumerate(MISS_PARTS)},
            margin=(0, 0, 8, 0),
        )
        self._component.param.watch(self.refresh, "value")
        self._chart = self.new_plot(460)
        return [self._component, self._chart]

    def show(self, assessment: Assessment) -> None:
        updates, trend = _series(assessment), assessment.trend
        history = miss_history([each.update for each in updates], [each.risk for each in updates])
        self._lead.show(
            markup.finding(trend.summary if trend else assessment.unavailable["trend"].text),
            markup.aside(text.MISS_GUIDE if history.has_parts else "These updates give the distance alone."),
        )
        self._component.visible = history.has_parts
        self._chart.show(miss_part_plot(history, self._component.value if history.has_parts else 0))


class TrendView(PartedView):
    """An event's Pc through its updates, with the vertex fit, a forecast, and the history of the miss."""

    _part_makers: ClassVar = {
        "Forecast": ForecastPart,
        "Physical outlook": OutlookPart,
        "Miss distance": MissPart,
    }

    def _chosen(self, assessment: Assessment) -> PartMaker:
        self._choice.visible = assessment.trend is not None
        # Public messages often give a miss and no Pc, and that history is still worth showing.
        if assessment.trend is None and sum(each.miss_m is not None for each in _series(assessment)) >= 2:
            return MissPart
        assessment.require("trend")
        return super()._chosen(assessment)


def _series(assessment: Assessment) -> list[Headline]:
    series = set(trend_series(assessment.standing.history))
    return [each for each in assessment.updates if each.update in series]
