"""The scenario tool: bound Pc for a sample tracking scenario, or for one that is uploaded."""

from dataclasses import replace

import panel as pn

from closepass.common.errors import InputError
from closepass.robust.tracking import (
    Scenario,
    TrackingBounds,
    load_scenario,
    scenario_from_files,
    tracking_bounds,
)
from closepass.robust.tracking.scenario.scenario_file import MOST_OBSERVATION_BYTES, MOST_SCENARIO_BYTES
from closepass_dashboard import markup
from closepass_dashboard.resources import SAMPLE_DATA
from closepass_dashboard.views.base import Tool
from closepass_dashboard.views.scenario.plots import (
    distance_distributions,
    interval_history,
    posterior_ellipses,
)
from closepass_dashboard.views.scenario.text import HEADER, evidence_rows, method_text
from closepass_dashboard.widgets.file_drop import FileDrop, Files
from closepass_dashboard.widgets.layout import column, controls, row
from closepass_dashboard.widgets.task import Task, Work
from closepass_dashboard.widgets.text import Text

_PLOTS = {
    "Ellipses": posterior_ellipses,
    "Closest distance": distance_distributions,
    "As observations arrive": interval_history,
}
_INVITATION = markup.finding("What do the observations themselves allow Pc to be?") + markup.aside(
    "A scenario has its own two objects, apart from any event, and their observations. Pc is bounded "
    "over every covariance and sensor noise that it allows. Upload a scenario together with its observations."
)


class ScenarioView(Tool):
    """Bounds on Pc from tracking observations, by the robust particle filter.

    A scenario describes two objects, their observations, and the range of covariances and sensor noise to
    allow. Choose a sample or upload your own, and press "Bound Pc".

    Parameters
    ----------
    event : Event, optional
        Not needed, because a scenario has its own two objects.
    dark : bool, default False
        Whether to use the dark theme.
    **settings
        Keywords of `closepass.assess`. Only `thresholds` affects this view.

    Examples
    --------
    >>> import closepass_dashboard as views
    >>> view = views.ScenarioView()  # end a notebook cell with `view` to show it
    """

    def _build(self) -> pn.Column:
        self._bounds: TrackingBounds | None = None
        samples = map(load_scenario, sorted((SAMPLE_DATA / "scenarios").glob("*.toml")))
        self._scenarios: dict[str, Scenario] = {f"Sample {each.name}": each for each in samples}
        self._samples = list(self._scenarios)
        self._choice = pn.widgets.Select(options=self._samples, width=420, margin=(4, 8, 4, 0))
        self._choice.param.watch(lambda _: self._clear_result(), "value")
        self._task = Task(self.state.tab, "Bound Pc", self._prepare, self._show_bounds)
        drop = FileDrop(
            "Upload a scenario", self._upload, most_bytes=MOST_SCENARIO_BYTES + MOST_OBSERVATION_BYTES
        )
        self._plot_choice = pn.widgets.RadioButtonGroup(options=list(_PLOTS), margin=(0, 0, 4, 0))
        self._plot_choice.param.watch(lambda _: self._draw_plot(), "value")
        self._lead = Text(_INVITATION)
        self._beside = Text(width=440, margin=(0, 0, 0, 14))
        self._chart = self.new_plot(400)
        self._result = row(column(self._plot_choice, self._chart), self._beside, visible=False)
        return column(self._lead, controls(self._choice, drop, self._task), self._result)

    def _update(self) -> None:
        if self._bounds and self._bounds.thresholds != self.state.settings.thresholds:
            self._show_bounds(self._bounds)

    def _clear_result(self) -> None:
        self._task.cancel()
        self._bounds, self._result.visible = None, False
        self._lead.show(_INVITATION)

    def _upload(self, files: Files) -> None:
        self._clear_result()
        try:
            scenario = scenario_from_files(files)
        except InputError as error:
            self._lead.show(_INVITATION, markup.warning(str(error)))
            return
        label = f"Uploaded: {scenario.name}"
        self._scenarios = {name: self._scenarios[name] for name in self._samples} | {label: scenario}
        self._choice.param.update(options=list(self._scenarios), value=label)
        self._task.start()

    def _prepare(self) -> Work:
        scenario = self._scenarios[self._choice.value]
        return lambda progress: tracking_bounds(scenario, history=True, progress=progress)

    def _show_bounds(self, bounds: TrackingBounds) -> None:
        self._bounds = bounds = replace(bounds, thresholds=self.state.settings.thresholds)
        scenario = bounds.scenario
        objects = f"{scenario.primary.name} and {scenario.secondary.name}. "
        self._lead.show(
            markup.finding(bounds.summary, " ", markup.tag("simulated") if scenario.simulated else ""),
            markup.warnings(bounds.doubts),
        )
        self._beside.show(
            markup.table(HEADER, evidence_rows(bounds)), markup.aside(objects, method_text(bounds))
        )
        self._result.visible = True
        self._draw_plot()

    def _draw_plot(self) -> None:
        if self._bounds:
            self._chart.show(_PLOTS[self._plot_choice.value](self._bounds))
