"""Significance: what the tracking data can rule out about the true miss distance."""

from collections.abc import Callable
from functools import partial

import panel as pn

from closepass.assessment import Assessment
from closepass.errors import InputError, Unavailable
from closepass.settings import Settings
from closepass.significance import (
    Calibration,
    Significance,
    calibrate,
    epsilon_from_losses,
    pooled_significance,
    significance_history,
)
from closepass.wording import pc_text
from closepass_dashboard import markup
from closepass_dashboard.plots.significance import p_through_updates, significance_curves
from closepass_dashboard.plots.significance_calibration import pc_scatter, pivot_quantiles
from closepass_dashboard.views import significance_text as text
from closepass_dashboard.views.base import View
from closepass_dashboard.widgets.number_field import NumberField
from closepass_dashboard.widgets.task import Task, Work
from closepass_dashboard.widgets.text import Text

_CURVES, _NORMAL, _UPDATES, _CALIBRATION, _COSTS = _PARTS = (
    "Probability",
    "Normal scale",
    "Through the updates",
    "Calibration",
    "Epsilon from costs",
)
_TRUTHS = {"True miss on the threshold": "threshold", "True miss as estimated": "estimate"}
_LOSSES = {
    "collision": ("Collision, having done nothing", 1e8),
    "needless_maneuver": ("Manoeuvre that was not needed", 1e4),
    "needed_maneuver": ("Manoeuvre when a collision was coming", 1e4),
}
_DEFAULTS = Settings()
_WIDE = {"sizing_mode": "stretch_width", "margin": 0}


class SignificanceView(View):
    """The test of a safety threshold, with its curves, its history and a check of its error rates."""

    def _build(self) -> pn.Column:
        self._lead = Text()
        self._part = pn.widgets.RadioButtonGroup(options=list(_PARTS), margin=(0, 16, 0, 0), align="end")
        self._part.param.watch(self._refresh, "value")
        self._threshold = self._field("Threshold (m)", self._set_threshold, "radius")
        self._epsilon = self._field("Epsilon", self._set_epsilon)
        self._confidence = self._field("Confidence (%)", self._set_confidence)
        self._chart, self._beside = self._plot(480), Text(width=340, margin=(0, 0, 0, 14))
        chart_page = pn.Row(self._chart, self._beside, **_WIDE)
        self._pages = dict.fromkeys(_PARTS, chart_page)
        self._pages |= {_CALIBRATION: self._calibration_page(), _COSTS: self._costs_page()}
        controls = pn.Row(
            self._part,
            self._threshold,
            self._epsilon,
            self._confidence,
            sizing_mode="stretch_width",
            margin=(0, 0, 8, 0),
        )
        return pn.Column(self._lead, controls, *dict.fromkeys(self._pages.values()), **_WIDE)

    def _show(self, assessment: Assessment) -> None:
        if assessment.significance is not self._calibrated:
            self._forget_calibration()
        result, settings, part = assessment.require("significance"), assessment.settings, self._part.value
        self._threshold.show(settings.safety_threshold_m)
        self._epsilon.show(settings.epsilon)
        self._confidence.show(100 * settings.confidence)
        self._lead.show(text.lead(result))
        for page in self._pages.values():
            page.visible = page is self._pages[part]
        if part in (_CURVES, _NORMAL):
            self._chart.show(significance_curves(result, normal_scale=part == _NORMAL))
            self._beside.show(text.details(result))
        elif part == _UPDATES:
            self._show_updates(assessment, result)

    def _field(
        self, label: str, on_change: Callable[[float | None], object], empty: str = "", width: int = 104
    ) -> NumberField:
        return NumberField(
            on_change, self._complain, label=label, placeholder=empty, width=width, margin=(0, 8, 0, 0)
        )

    def _set_threshold(self, metres: float | None) -> None:
        self._state.change(safety_threshold_m=metres)

    def _set_epsilon(self, epsilon: float | None) -> None:
        self._state.change(epsilon=_DEFAULTS.epsilon if epsilon is None else epsilon)

    def _set_confidence(self, percent: float | None) -> None:
        if percent is not None and not 0 < percent < 100:
            raise InputError(f"The confidence level must be between 0 and 100%, not {percent:g}%.")
        self._state.change(confidence=_DEFAULTS.confidence if percent is None else percent / 100)

    def _show_updates(self, assessment: Assessment, result: Significance) -> None:
        assessed, settings = [(each.update, each.risk) for each in assessment.updates], assessment.settings
        history = significance_history(
            assessed,
            threshold_m=settings.safety_threshold_m,
            epsilon=settings.epsilon,
            confidence=settings.confidence,
            thresholds=settings.thresholds,
        )
        self._chart.show(p_through_updates(history))
        try:
            pooled = text.pooled(pooled_significance(assessed, result))
        except Unavailable as reason:
            pooled = markup.aside(str(reason))
        self._beside.show(text.history(len(history)), markup.heading("All updates pooled"), pooled)

    def _calibration_page(self) -> pn.Column:
        self._calibrated: Significance | None = None
        self._truth = pn.widgets.RadioButtonGroup(options=_TRUTHS, margin=(4, 12, 4, 0))
        self._truth.param.watch(lambda _: self._forget_calibration(), "value")
        self._simulation = Task(
            self._state.tab, "Simulate this geometry", self._prepare_calibration, self._show_calibration
        )
        self._rates = Text(text.CALIBRATION_GUIDE)
        self._quantiles, self._scatter = self._plot(320), self._plot(320)
        self._calibration_plots = pn.Row(self._quantiles, self._scatter, visible=False, **_WIDE)
        return pn.Column(
            pn.Row(self._truth, self._simulation, **_WIDE), self._rates, self._calibration_plots, **_WIDE
        )

    def _forget_calibration(self) -> None:
        self._calibrated = None
        self._simulation.cancel()
        self._rates.show(text.CALIBRATION_GUIDE)
        self._calibration_plots.visible = False

    def _prepare_calibration(self) -> Work:
        result, truth = self._state.assessment.require("significance"), self._truth.value
        self._calibrated = result
        return lambda progress: calibrate(result, truth=truth, progress=progress)

    def _show_calibration(self, calibration: Calibration) -> None:
        self._rates.show(text.error_rates(calibration))
        self._calibration_plots.visible = True
        self._quantiles.show(pivot_quantiles(calibration))
        self._scatter.show(pc_scatter(calibration, self._state.settings.thresholds))

    def _costs_page(self) -> pn.Column:
        self._losses = {name: example for name, (_, example) in _LOSSES.items()}
        self._loss_fields = {
            name: self._field(label, partial(self._set_loss, name), width=260)
            for name, (label, _) in _LOSSES.items()
        }
        self._break_even = Text(margin=(10, 0, 0, 0))
        self._adopt = pn.widgets.Button(label="Use this epsilon", color="primary", margin=(4, 0))
        self._adopt.on_click(lambda _: self._change(epsilon=epsilon_from_losses(**self._losses)))
        for name, loss in self._losses.items():
            self._set_loss(name, loss)
        fields = pn.Row(*self._loss_fields.values(), **_WIDE)
        return pn.Column(Text(text.COSTS_GUIDE), fields, self._break_even, self._adopt, **_WIDE)

    def _set_loss(self, name: str, loss: float | None) -> None:
        self._losses[name] = loss or 0.0
        self._loss_fields[name].show(self._losses[name])
        try:
            epsilon = epsilon_from_losses(**self._losses)
        except InputError as error:
            self._break_even.show(markup.warning(str(error)))
            self._adopt.disabled = True
        else:
            self._break_even.show(
                markup.finding(f"Acting costs less than waiting once p is above {pc_text(epsilon)}.")
            )
            self._adopt.disabled = False
