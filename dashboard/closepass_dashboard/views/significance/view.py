"""The significance view: what the tracking data can rule out about the true miss distance."""

from collections.abc import Callable
from functools import partial
from typing import ClassVar

import panel as pn

from closepass.assessment import Assessment
from closepass.common.errors import InputError, Unavailable
from closepass.settings import Settings
from closepass.significance import (
    Significance,
    epsilon_from_losses,
    pooled_significance,
    significance_history,
)
from closepass_dashboard import markup
from closepass_dashboard.views.parts import PartedView, PartMaker, ViewPart
from closepass_dashboard.views.significance import text
from closepass_dashboard.views.significance.plots import p_through_updates, significance_curves
from closepass_dashboard.widgets.layout import column, controls, row
from closepass_dashboard.widgets.number_field import NumberField
from closepass_dashboard.widgets.text import Text

# The label and an example value for each argument of `epsilon_from_losses`.
_LOSSES = {
    "collision": ("Collision, having done nothing", 1e8),
    "needless_maneuver": ("Manoeuvre that was not needed", 1e4),
    "needed_maneuver": ("Manoeuvre when a collision was coming", 1e4),
}
_DEFAULTS = Settings()
_MOST_POINTS = 300


class _TestPart(ViewPart):
    """A part that has a chart of the test, above boxes for its threshold, epsilon and confidence."""

    def _build(self) -> list[pn.viewable.Viewable]:
        self._threshold = self._field("Threshold (m)", self._set_threshold, "hard-body radius")
        self._epsilon = self._field("Epsilon, the limit on p", self._set_epsilon)
        self._confidence = self._field("Confidence (%)", self._set_confidence)
        self._chart, self._beside = self.new_plot(340), Text(width=320, margin=(0, 0, 0, 14))
        boxes = controls(self._threshold, self._epsilon, self._confidence)
        return [row(column(self._chart, boxes), self._beside)]

    def _show_test(self, assessment: Assessment) -> Significance:
        """Fill in the boxes and the finding, and return the test's result."""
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
    """Each test's p against the supposed miss distance."""

    _normal_scale = False

    def show(self, assessment: Assessment) -> None:
        result = self._show_test(assessment)
        self._chart.show(significance_curves(result, normal_scale=self._normal_scale))
        self._beside.show(text.details(result))


class NormalScalePart(CurvesPart):
    """The same curves on the standard normal scale, in sigmas."""

    _normal_scale = True


class UpdatesPart(_TestPart):
    """The test after each update, and on all the updates pooled."""

    def show(self, assessment: Assessment) -> None:
        result = self._show_test(assessment)
        risks, settings = {each.update: each.risk for each in assessment.updates}, assessment.settings
        risks[assessment.headline.update] = assessment.headline.risk
        assessed = [(update, risks[update]) for update in assessment.colour.history.updates]
        stride = len(assessed) // _MOST_POINTS + 1
        history = significance_history(
            assessed[::-stride][::-1],  # counted from the end, so that the latest is kept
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
        self._beside.show(text.history(len(history), stride), markup.heading("All updates pooled"), pooled)


class CostsPart(ViewPart):
    """A form that works out epsilon from the cost of each outcome."""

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
    """A test of whether the tracking data rule out a pass closer than a safety threshold.

    The view draws p against the supposed miss distance, and through the event's updates. It can also work out
    epsilon, the limit on p, from costs. The test never sets the event's colour.

    Parameters
    ----------
    event : Event
        The event to test. The update that sets its colour must have states and covariances.
    dark : bool, default False
        Whether to use the dark theme.
    **settings
        Keywords of `closepass.assess`, such as `safety_threshold_m` (in metres; by default the hard-body
        radius), `epsilon` and `confidence` (between 0 and 1).

    Examples
    --------
    >>> import closepass
    >>> import closepass_dashboard as views
    >>> event = closepass.load(views.SAMPLES / "routine").events[0]
    >>> view = views.SignificanceView(event, safety_threshold_m=50)

    End a notebook cell with `view` to show it.
    """

    _part_makers: ClassVar = {
        "Probability": CurvesPart,
        "Normal scale": NormalScalePart,
        "Through the updates": UpdatesPart,
        "Epsilon from costs": CostsPart,
    }

    def _chosen(self, assessment: Assessment) -> PartMaker:
        assessment.require("significance")
        return super()._chosen(assessment)
