"""Significance: what the tracking data can rule out about the true miss distance."""

from collections.abc import Callable
from functools import partial
from typing import ClassVar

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
from closepass_dashboard import markup
from closepass_dashboard.views.parts import Part, PartedView, PartMaker
from closepass_dashboard.views.significance import text
from closepass_dashboard.views.significance.calibration_plots import pc_scatter, pivot_quantiles
from closepass_dashboard.views.significance.plots import p_through_updates, significance_curves
from closepass_dashboard.widgets.layout import column, controls, row
from closepass_dashboard.widgets.number_field import NumberField
from closepass_dashboard.widgets.task import Task, Work
from closepass_dashboard.widgets.text import Text

_TRUTHS = {"True miss on the threshold": "threshold", "True miss as estimated": "estimate"}
_LOSSES = {
    "collision": ("Collision, having done nothing", 1e8),
    "needless_maneuver": ("Manoeuvre that was not needed", 1e4),
    "needed_maneuver": ("Manoeuvre when a collision was coming", 1e4),
}
_DEFAULTS = Settings()


class _TestPart(Part):
    """A chart of the test, under the boxes that set its threshold, epsilon and confidence."""

    def _build(self) -> list[pn.viewable.Viewable]:
        self._threshold = self._field("Threshold (m)", self._set_threshold, "hard-body radius")
        self._epsilon = self._field("Epsilon, the limit on p", self._set_epsilon)
        self._confidence = self._field("Confidence (%)", self._set_confidence)
        self._chart, self._beside = self.new_plot(480), Text(width=340, margin=(0, 0, 0, 14))
        boxes = controls(self._threshold, self._epsilon, self._confidence)
        return [row(column(boxes, self._chart), self._beside)]

    def _show_test(self, assessment: Assessment) -> Significance:
        result, settings = assessment.require("significance"), assessment.settings
        self._threshold.show(settings.safety_threshold_m)
        self._epsilon.show(settings.epsilon)
        self._confidence.show(100 * settings.confidence)
        self._lead.show(text.lead(result))
        return result

    def _field(self, label: str, on_change: Callable[[float | None], object], empty: str = "") -> NumberField:
        return NumberField(
            on_change, self.complain, label=label, placeholder=empty, width=150, margin=(0, 8, 0, 0)
        )

    def _set_threshold(self, metres: float | None) -> None:
        self.state.change(safety_threshold_m=metres)

    def _set_epsilon(self, epsilon: float | None) -> None:
        self.state.change(epsilon=_DEFAULTS.epsilon if epsilon is None else epsilon)

    def _set_confidence(self, percent: float | None) -> None:
        if percent is not None and not 0 < percent < 100:
            raise InputError(f"The confidence level must be between 0 and 100%, not {percent:g}%.")
        self.state.change(confidence=_DEFAULTS.confidence if percent is None else percent / 100)


class CurvesPart(_TestPart):
    _normal_scale = False

    def show(self, assessment: Assessment) -> None:
        result = self._show_test(assessment)
        self._chart.show(significance_curves(result, normal_scale=self._normal_scale))
        self._beside.show(text.details(result, normal_scale=self._normal_scale))


class NormalScalePart(CurvesPart):
    _normal_scale = True


class UpdatesPart(_TestPart):
    def show(self, assessment: Assessment) -> None:
        result = self._show_test(assessment)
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


class CalibrationPart(Part):
    def _build(self) -> list[pn.viewable.Viewable]:
        self._calibrated: Significance | None = None
        self._truth = pn.widgets.RadioButtonGroup(options=_TRUTHS, margin=(4, 12, 4, 0))
        self._truth.param.watch(lambda _: self._forget_calibration(), "value")
        self._simulation = Task(
            self.state.tab, "Simulate this geometry", self._prepare_calibration, self._show_calibration
        )
        self._rates = Text()
        self._quantiles, self._scatter = self.new_plot(320), self.new_plot(320)
        self._calibration_plots = row(self._quantiles, self._scatter, visible=False)
        self._lead.show(text.CALIBRATION_GUIDE)
        return [controls(self._truth, self._simulation), self._rates, self._calibration_plots]

    def show(self, assessment: Assessment) -> None:
        if assessment.significance is not self._calibrated:
            self._forget_calibration()

    def _forget_calibration(self) -> None:
        self._calibrated = None
        self._simulation.cancel()
        self._rates.show()
        self._calibration_plots.visible = False

    def _prepare_calibration(self) -> Work:
        result, truth = self.state.assessment.require("significance"), self._truth.value
        self._calibrated = result
        return lambda progress: calibrate(result, truth=truth, progress=progress)

    def _show_calibration(self, calibration: Calibration) -> None:
        self._rates.show(text.error_rates(calibration))
        self._calibration_plots.visible = True
        self._quantiles.show(pivot_quantiles(calibration))
        self._scatter.show(pc_scatter(calibration, self.state.settings.thresholds))


class CostsPart(Part):
    def _build(self) -> list[pn.viewable.Viewable]:
        self._losses = {name: example for name, (_, example) in _LOSSES.items()}
        self._loss_fields = {
            name: NumberField(
                partial(self._set_loss, name), self.complain, label=label, width=260, margin=(0, 8, 0, 0)
            )
            for name, (label, _) in _LOSSES.items()
        }
        self._in_use = Text()
        self._adopt = pn.widgets.Button(label="Use this epsilon", color="primary", margin=(4, 0))
        self._adopt.on_click(lambda _: self.change(epsilon=epsilon_from_losses(**self._losses)))
        for name, loss in self._losses.items():
            self._set_loss(name, loss)
        return [controls(*self._loss_fields.values()), self._in_use, self._adopt]

    def show(self, assessment: Assessment) -> None:
        self._in_use.show(markup.paragraph(f"The epsilon in use is {assessment.settings.epsilon:.2g}."))

    def _set_loss(self, name: str, loss: float | None) -> None:
        self._losses[name] = loss or 0.0
        self._loss_fields[name].show(self._losses[name])
        try:
            epsilon = epsilon_from_losses(**self._losses)
        except InputError as error:
            self._lead.show(markup.finding(str(error)), text.COSTS_GUIDE)
            self._adopt.disabled = True
        else:
            self._lead.show(
                markup.finding(f"Acting costs less than waiting once p is above {epsilon:.2g}."),
                text.COSTS_GUIDE,
            )
            self._adopt.disabled = False


class SignificanceView(PartedView):
    """The test of a safety threshold, with its curves, its history and a check of its error rates."""

    _part_makers: ClassVar = {
        "Probability": CurvesPart,
        "Normal scale": NormalScalePart,
        "Through the updates": UpdatesPart,
        "Calibration": CalibrationPart,
        "Epsilon from costs": CostsPart,
    }

    def _chosen(self, assessment: Assessment) -> PartMaker:
        assessment.require("significance")
        return super()._chosen(assessment)
