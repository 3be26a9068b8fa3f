"""The calibration tool: how often each significance test is wrong, at one event's geometry."""

import panel as pn
from markupsafe import Markup

from closepass.common.errors import InputError
from closepass.results.wording import distance_text, percent_text
from closepass.significance import Significance
from closepass.significance.calibration import NOMINAL_RATES, Calibration, calibrate
from closepass_dashboard import markup
from closepass_dashboard.views.base import Tool
from closepass_dashboard.views.calibration.plots import pc_scatter, pivot_quantiles
from closepass_dashboard.views.significance.plots import TEST_STYLES
from closepass_dashboard.widgets.layout import column, controls, row
from closepass_dashboard.widgets.task import Task, Work
from closepass_dashboard.widgets.text import Text

_TRUTHS = {"True miss on the threshold": "threshold", "True miss as estimated": "estimate"}
_QUESTION = "Can the p-values be trusted at this geometry?"


class CalibrationView(Tool):
    """The error rates of the significance tests, found by simulation with one event's covariance.

    A button simulates many messages about a known true miss. The view then shows how often each test's
    confidence limits were wrong, and how far the estimates of Pc scattered.

    Parameters
    ----------
    event : Event, optional
        The event whose covariance is simulated. Without one, the view only asks for an event.
    dark : bool, default False
        Whether to use the dark theme.
    **settings
        Keywords of `closepass.assess`, such as `safety_threshold_m`, in metres.

    Examples
    --------
    >>> import closepass
    >>> import closepass_dashboard as views
    >>> event = closepass.load(views.SAMPLES / "diluted").events[0]
    >>> view = views.CalibrationView(event)  # end a notebook cell with `view` to show it
    """

    def _build(self) -> pn.Column:
        self._calibrated: Significance | None = None
        self._truth = pn.widgets.RadioButtonGroup(options=_TRUTHS, margin=(4, 12, 4, 0))
        self._truth.param.watch(lambda _: self._clear_result(), "value")
        self._simulation = Task(self.state.tab, "Simulate this geometry", self._prepare, self._show_result)
        self._finding, self._guide, self._rates = Text(markup.finding(_QUESTION)), Text(), Text()
        self._quantiles, self._scatter = self.new_plot(300), self.new_plot(300)
        self._charts = row(self._quantiles, self._scatter, visible=False)
        choices = controls(self._truth, self._simulation)
        return column(self._finding, self._guide, choices, self._rates, self._charts)

    def _update(self) -> None:
        assessment = self.state.assessment
        if assessment is None or assessment.significance is not self._calibrated:
            self._clear_result()
        threshold = distance_text(self._significance().threshold_m)
        self._guide.show(
            markup.aside(
                "Simulates messages with the chosen event's covariance, and counts how often each test's ",
                f"limits are wrong. The threshold is {threshold}.",
            )
        )

    def _significance(self) -> Significance:
        if self.state.assessment is None:
            raise InputError("Choose an event: the simulation takes its covariance.")
        return self.state.assessment.require("significance")

    def _clear_result(self) -> None:
        self._calibrated = None
        self._simulation.cancel()
        self._finding.show(markup.finding(_QUESTION))
        self._rates.show()
        self._charts.visible = False

    def _prepare(self) -> Work:
        result, truth = self._significance(), self._truth.value
        self._calibrated = result
        return lambda progress: calibrate(result, truth=truth, progress=progress)

    def _show_result(self, calibration: Calibration) -> None:
        self._finding.show(markup.finding(calibration.summary))
        self._rates.show(_error_rates(calibration))
        self._charts.visible = True
        self._quantiles.show(pivot_quantiles(calibration))
        self._scatter.show(pc_scatter(calibration, self._significance().question.thresholds))


def _error_rates(calibration: Calibration) -> Markup:
    """Return a table of how often each test's limits were wrong, on each side and at each nominal rate."""
    header = [f"Too {side} ({rate * 100:g}%)" for side in ("safe", "close") for rate in NOMINAL_RATES]
    rows = [
        (name, *(f"{rate * 100:.3g}%" for rate in (*too_safe, *too_close)))
        for (name, *_), too_safe, too_close in zip(
            TEST_STYLES, calibration.too_safe_rates, calibration.too_close_rates, strict=False
        )
    ]
    return markup.join(
        markup.table(("", *header), reversed(rows)),
        markup.aside(
            markup.tag("simulated"),
            f" {calibration.draws:,} messages about a true miss of {distance_text(calibration.true_miss_m)}, "
            f"seed {calibration.seed}. In brackets, how often a limit may be wrong. Estimated Pc was below "
            f"Pc at the true miss in {percent_text(calibration.pc_underestimated)} of messages.",
        ),
    )
