"""The conjunction plane: where the secondary could pass the primary, and the checks on its Pc."""

from collections.abc import Callable
from contextlib import suppress
from functools import partial
from typing import Any, ClassVar

import panel as pn

from closepass.assessment import Assessment
from closepass.common.errors import Unavailable
from closepass.common.progress import Progress
from closepass.probability import MonteCarlo, RadiusCurve, Risk, monte_carlo, radius_curve
from closepass_dashboard import markup
from closepass_dashboard.background import Job
from closepass_dashboard.views.base import View
from closepass_dashboard.views.plane import text
from closepass_dashboard.views.plane.check_plots import monte_carlo_plot, radius_plot
from closepass_dashboard.views.plane.plots import Scale, event_cloud, plane_plot
from closepass_dashboard.widgets.layout import column, row
from closepass_dashboard.widgets.text import Text

RADIUS, SAMPLING = "Pc against radius", "Monte Carlo"
_PLOT_PX, _SIDE_PX = 340, 290


class PlaneView(View):
    """The conjunction plane of an event: the hard body, the miss and the errors of the miss.

    The plane is normal to the relative velocity. It can be stretched to fit, drawn at true scale, or zoomed
    to the hard body. Two more buttons check Pc against the hard-body radius and by Monte Carlo.

    Parameters
    ----------
    event : Event
        The event to show. The view draws the update that sets its colour, and earlier ones more faintly.
    dark : bool, default False
        Whether to use the dark theme.
    **settings
        Keywords of `closepass.assess`, such as `hbr_m`, the combined hard-body radius in metres.

    Examples
    --------
    >>> import closepass
    >>> import closepass_dashboard as views
    >>> event = closepass.load(views.SAMPLES / "rises-late").events[0]
    >>> view = views.PlaneView(event, hbr_m=15)  # end a notebook cell with `view` to show it
    """

    _opens_on: ClassVar[str] = Scale.FIT.value

    def _build(self) -> pn.Column:
        self._job = Job(self.state.tab)
        self._risk: Risk | None = None
        # The finished checks of `_risk`, by button. Each is a result, or the text of why it failed.
        self._checks: dict[str, Any] = {}
        self._choice = pn.widgets.RadioButtonGroup(
            options=[*(each.value for each in Scale), RADIUS, SAMPLING],
            value=self._opens_on,
            margin=(0, 0, 6, 0),
        )
        self._choice.param.watch(self.refresh, "value")
        self._lead, self._under = Text(), Text()
        self._beside = Text(width=_SIDE_PX, margin=(0, 0, 0, 16))
        self._chart = self.new_plot(_PLOT_PX)
        return column(self._lead, row(column(self._choice, self._chart, self._under), self._beside))

    def _show(self, assessment: Assessment) -> None:
        self._job.cancel()
        risk, chosen = assessment.headline.risk, self._choice.value
        risk.require_conjunction()
        if risk is not self._risk:
            self._risk, self._checks = risk, {}
        self._beside.show(text.pc_comparison(risk, assessment.settings.thresholds))
        if chosen in (RADIUS, SAMPLING):
            self._show_check(assessment, chosen)
            return
        cloud = event_cloud(assessment)
        self._lead.show(markup.finding(text.plane_finding(risk)), markup.aside(text.PLANE_GUIDE))
        self._chart.show(plane_plot(cloud, Scale(chosen)))
        self._chart.pane.visible = True
        self._under.show(text.legend(risk, cloud))

    def _show_check(self, assessment: Assessment, chosen: str) -> None:
        """Show the chosen check, or start it in the background if it has not been run on this update."""
        risk, check = assessment.headline.risk, self._checks.get(chosen)
        guide = markup.aside(text.RADIUS_GUIDE if chosen == RADIUS else text.SAMPLING_GUIDE)
        if check is None or isinstance(check, str):
            self._lead.show(markup.finding(risk.summary), guide)
            self._chart.pane.visible = False
            self._under.show(markup.reason(check or "Computing…"))
            if check is None:
                work = partial(radius_curve, risk) if chosen == RADIUS else partial(_monte_carlo_runs, risk)
                self._start_check(chosen, work)
            return
        if isinstance(check, RadiusCurve):
            thresholds = assessment.settings.thresholds
            self._lead.show(markup.finding(text.radius_finding(check, risk, thresholds)), guide)
            self._chart.show(radius_plot(check, risk, thresholds))
            self._under.show()
        else:
            self._lead.show(markup.finding(text.sampling_finding(check[0], risk)), guide)
            self._chart.show(monte_carlo_plot(check[0], risk))
            self._under.show(text.sampling_details(check, risk))
        self._chart.pane.visible = True

    def _start_check(self, name: str, work: Callable[[Progress], Any]) -> None:
        def keep(outcome: object) -> None:
            self._checks[name] = outcome
            self.refresh()

        self._job.start(work, keep, keep, lambda _, stage: self._under.show(markup.reason(f"{stage}…")))


def _monte_carlo_runs(risk: Risk, progress: Progress) -> list[MonteCarlo]:
    """Estimate the headline Pc by Monte Carlo, and then the Pc with shared drag error if possible."""
    runs = [monte_carlo(risk, progress=progress)]
    if risk.pc_shared_drag is not None:
        with suppress(Unavailable):
            runs.append(monte_carlo(risk, shared_drag=True, progress=progress))
    return runs
