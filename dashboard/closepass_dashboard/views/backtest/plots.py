"""Plots of a backtest. Each compares one forecasting method with the baseline.

`target` is the update that was forecast (the next or the final one), `span` is a range of days to TCA at
which the forecast was made, and `at_least` is the colour whose chance was forecast, counting any worse one.
"""

from collections.abc import Sequence

import holoviews as hv
import numpy as np

from closepass.results.levels import Level
from closepass.trend.learning import scores
from closepass.trend.learning.backtest_result import BASELINE, SCORED_NAMES, Backtest, Span, span_text
from closepass_dashboard.plots.style import BLUE, GREY

_ROC_POINTS = 200
_OUTCOMES = {Level.YELLOW: "not green", Level.RED: "red"}
_LEGEND = {"legend_position": "top"}


def reliability_plot(result: Backtest, method: str, target: str, span: Span, at_least: Level) -> hv.Overlay:
    """Draw how often the outcome happened against its forecast chance. The diagonal is ideal."""
    layers = [_diagonal()]
    for name, label, style in _beside_baseline(method):
        stated, observed, counts = scores.reliability(*result.outcomes(name, target, span, at_least))
        columns = np.round(100 * stated, 1), np.round(100 * observed, 1), counts
        layers += _line_with_marks(columns, ["Stated", "Observed", "Forecasts"], label, style)
    return _in_percent(layers, f"Stated chance of {_OUTCOMES[at_least]} (%)", "How often it came (%)")


def roc_plot(result: Backtest, method: str, target: str, span: Span, at_least: Level) -> hv.Overlay:
    """Draw the ROC curve: the share of outcomes that were caught, against the rate of false alarms."""
    layers = [_diagonal()]
    outcome = _OUTCOMES[at_least]
    for name, label, style in _beside_baseline(method):
        curve = scores.roc(*result.outcomes(name, target, span, at_least))
        rates = np.round(100 * np.array(curve), 1) if curve else np.empty((2, 0))
        shown = rates[:, np.linspace(0, rates.shape[1] - 1, min(_ROC_POINTS, rates.shape[1])).astype(int)]
        layers.append(
            hv.Curve(tuple(shown), "False alarms", "Caught", label=label).opts(**style, tools=["hover"])
        )
    return _in_percent(
        layers,
        "False alarms (%)",
        f"Caught, of those {outcome} (%)" if curve else f"No ROC: all or none were {outcome}",
    )


def crps_by_days_plot(result: Backtest, method: str, target: str) -> hv.Overlay:
    """Draw the forecast's error (the continuous ranked probability score) by days to TCA."""
    spans, layers, worst = result.spans, [], 0.01
    for name, label, style in _beside_baseline(method):
        found = [result.score(name, target, span) for span in spans]
        errors = [round(each.crps, 3) for each in found]
        columns = range(len(spans)), errors, [each.forecasts for each in found]
        layers += _line_with_marks(columns, ["span", "CRPS", "Forecasts"], label, style)
        worst = max(worst, *errors)
    return hv.Overlay(layers).opts(
        xlim=(-0.5, len(spans) - 0.5),
        ylim=(0, 1.1 * worst),
        xticks=[(index, span_text(span)) for index, span in enumerate(spans)],
        xlabel="Days to TCA when forecast",
        ylabel="CRPS (orders of magnitude)",
        **_LEGEND,
    )


def _beside_baseline(method: str) -> list[tuple[str, str, dict[str, object]]]:
    """Return the name, label and line style of the baseline, and then those of `method`."""
    return [
        (BASELINE, SCORED_NAMES[BASELINE], {"color": GREY, "line_dash": "dashed"}),
        (method, SCORED_NAMES[method], {"color": BLUE, "line_dash": "solid"}),
    ]


def _line_with_marks(
    columns: tuple[object, ...], names: Sequence[str], label: str, style: dict[str, object]
) -> list[hv.Element]:
    """Draw the first two columns as a line with points. Columns named in title case show on hover."""
    hover = [name for name in names if name.istitle()]
    return [
        hv.Curve(columns[:2], *names[:2], label=label).opts(**style),
        hv.Scatter(columns, names[0], list(names[1:])).opts(
            color=style["color"], size=7, tools=["hover"], hover_tooltips=hover
        ),
    ]


def _diagonal() -> hv.Curve:
    return hv.Curve([(0, 0), (100, 100)]).opts(color=GREY, line_width=1, line_dash="dotted")


def _in_percent(layers: list[hv.Element], xlabel: str, ylabel: str) -> hv.Overlay:
    return hv.Overlay(layers).opts(xlim=(-3, 103), ylim=(-3, 103), xlabel=xlabel, ylabel=ylabel, **_LEGEND)
