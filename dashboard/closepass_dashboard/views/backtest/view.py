"""The backtest tool: how well each trend model would have forecast the loaded events."""

from typing import Any

import panel as pn

from closepass.common.errors import InputError
from closepass.messages import Catalog, Event
from closepass.results.levels import Level
from closepass.trend import METHOD_NAMES, TrendModel
from closepass.trend.learning.archive import records_of
from closepass.trend.learning.backtest import backtest
from closepass.trend.learning.backtest_result import ALL_DAYS, PEAK_HEIGHT, Backtest, span_text
from closepass.trend.learning.fitting import fit_trend_model
from closepass.trend.model import shipped_model
from closepass_dashboard import markup
from closepass_dashboard.state import State
from closepass_dashboard.views.backtest import text
from closepass_dashboard.views.backtest.plots import crps_by_days_plot, reliability_plot, roc_plot
from closepass_dashboard.views.base import Tool
from closepass_dashboard.widgets.file_drop import FileDrop, Files
from closepass_dashboard.widgets.layout import column, controls, row
from closepass_dashboard.widgets.task import Task, Work
from closepass_dashboard.widgets.text import Text

_PARTS = ("Scores", "Reliability and ROC", "By days to TCA", "By updates", "By colour", "Peak passed")
_SCORES, _CURVES, _DAYS, _UPDATES, _COLOUR, _PEAK = _PARTS
_QUESTION = "How well would the forecasts have done on your past events?"
_INVITATION = (
    "A backtest fits every model on the earlier events and scores it on the later ones, beside a "
    "trivial baseline. It needs past events with several updates each, and may take a few minutes."
)
_CURVES_GUIDE = (
    "Honest chances lie on the left diagonal. On the right, the nearer the top left corner, the better."
)
_PEAK_GUIDE = (
    "The Brier score of the chance that no later update is higher (lower is better), and the share of yes or "
    "no answers that were right. A useful model beats the base rate, which treats all events alike."
)


class BacktestView(Tool):
    """The scores of every trend model on past events, beside those of a simple baseline.

    A button fits the models on the earlier events and scores them on the later ones, which may take a few
    minutes. The view can also fit or load the model that the forecasts use.

    Parameters
    ----------
    events : Catalog, optional
        Past events with several updates each, as `closepass.load` returns them.
    dark : bool, default False
        Whether to use the dark theme.
    **settings
        Keywords of `closepass.assess`, such as `thresholds`.

    Raises
    ------
    InputError
        If the catalog has no events.

    Examples
    --------
    >>> import closepass
    >>> import closepass_dashboard as views
    >>> catalog = closepass.load(views.SAMPLES)
    >>> view = views.BacktestView(catalog)  # end a notebook cell with `view` to show it
    """

    def __init__(
        self, events: Catalog | Event | State | None = None, *, dark: bool = False, **settings: Any
    ) -> None:
        if not isinstance(events, Catalog):
            super().__init__(events, dark=dark, **settings)
            return
        if not events.events:
            raise InputError("A backtest needs events, and this catalog has none.")
        super().__init__(None, dark=dark, **settings)
        self.state.catalog = events

    def _build(self) -> pn.Column:
        self._result: Backtest | None = None
        self._lead = Text(markup.finding(_QUESTION), markup.aside(_INVITATION))
        self._table, self._in_use = Text(), Text(margin=(16, 0, 6, 0))
        self._run = Task(self.state.tab, "Run the backtest", self._prepare_backtest, self._take_result)
        self._part = pn.widgets.RadioButtonGroup(options=list(_PARTS), margin=(0, 0, 8, 0))
        self._method = _menu("Model", {name: method for method, name in METHOD_NAMES.items()}, 190)
        self._target = _menu("Forecast of", {name: key for key, name in text.TARGET_NAMES.items()}, 140)
        self._span = _menu("Days to TCA", {span_text(ALL_DAYS): ALL_DAYS}, 100)
        self._level = _menu("Chance of", {"Not green": Level.YELLOW, "Red": Level.RED}, 105)
        menus = controls(self._method, self._target, self._span, self._level)
        for widget in (self._part, *menus):
            widget.param.watch(self._show_result, "value")
        self._left, self._right = self.new_plot(330), self.new_plot(330)
        self._charts = row(self._left, self._right)
        self._results = column(self._part, menus, self._charts, self._table, visible=False)
        self._fit = Task(self.state.tab, "Fit on the loaded events", self._prepare_fit, self._use_model)
        self._restore = pn.widgets.Button(label="Use the shipped model", margin=(4, 8, 4, 0))
        self._restore.on_click(lambda _: self._use_model(None))
        models = row(FileDrop("Load a model file", self._load_model), self._restore, self._fit)
        return column(self._lead, self._run, self._results, self._in_use, models)

    def _update(self) -> None:
        model = self.state.settings.trend_model
        self._restore.visible = model is not None
        self._in_use.show(
            markup.heading("The model behind the forecasts"), (model or shipped_model()).summary
        )
        if self._result and self._result.thresholds != self.state.settings.thresholds:
            self._result, self._results.visible = None, False
            self._lead.show(
                markup.finding(_QUESTION), markup.aside("The thresholds have changed. ", _INVITATION)
            )

    def _prepare_backtest(self) -> Work:
        events, thresholds = self.state.catalog.events, self.state.settings.thresholds
        return lambda progress: backtest(
            records_of(events, progress), thresholds=thresholds, progress=progress
        )

    def _take_result(self, result: Backtest) -> None:
        self._result = None  # so that resetting the menu does not draw the old result again
        self._span.param.update(
            options={span_text(span): span for span in (ALL_DAYS, *result.spans)}, value=ALL_DAYS
        )
        self._result, self._results.visible = result, True
        self._lead.show(
            markup.finding(result.summary), markup.aside(result.design), markup.warnings(result.flags)
        )
        self._show_result()

    def _show_result(self, *_: object) -> None:
        """Show the chosen table or plots, with only the menus that apply to them."""
        if (result := self._result) is None:
            return
        part, method = self._part.value, self._method.value
        target, span = self._target.value, self._span.value
        with pn.io.hold():
            self._method.visible = self._charts.visible = part in (_CURVES, _DAYS)
            self._target.visible = part not in (_COLOUR, _PEAK)
            self._span.visible = part in (_SCORES, _CURVES)
            self._level.visible = self._right.pane.visible = part == _CURVES
            if part == _SCORES:
                self._table.show(markup.table(*text.scores(result, target, span)), markup.aside(text.KEY))
            elif part == _CURVES:
                self._left.show(reliability_plot(result, method, target, span, self._level.value))
                self._right.show(roc_plot(result, method, target, span, self._level.value))
                self._table.show(markup.aside(_CURVES_GUIDE))
            elif part == _DAYS:
                self._left.show(crps_by_days_plot(result, method, target))
                self._table.show(markup.aside("CRPS is the forecast's error: lower is better."))
            elif part == _UPDATES:
                self._table.show(
                    markup.aside(f"Each cell is the {text.ERRORS_KEY}."),
                    markup.table(*text.by_updates(result, target)),
                    markup.heading("The peak's height"),
                    markup.table(*text.by_updates(result, PEAK_HEIGHT)),
                )
            elif part == _COLOUR:
                self._table.show(
                    markup.aside(f"The final colour: {text.SKILL_KEY}."), markup.table(*text.skill(result))
                )
            elif result.peak_scores():
                self._table.show(markup.table(*text.peak(result)), markup.aside(_PEAK_GUIDE))
            else:
                self._table.show(
                    markup.warning("No event has updates both before and after 3, 2 or 1 days to TCA.")
                )

    def _prepare_fit(self) -> Work:
        events = self.state.catalog.events
        return lambda progress: fit_trend_model(records_of(events, progress), progress=progress)

    def _load_model(self, files: Files) -> None:
        if len(files) != 1:
            self.complain("Choose one model file.")
            return
        try:
            self._use_model(TrendModel.from_bytes(*files[0]))
        except InputError as error:
            self.complain(str(error))

    def _use_model(self, model: TrendModel | None) -> None:
        self.change(trend_model=model)


def _menu(label: str, options: dict[str, Any], width: int) -> pn.widgets.Select:
    return pn.widgets.Select(label=label, options=options, width=width, margin=(0, 8, 0, 0))
