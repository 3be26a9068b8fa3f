"""Pc against days to TCA, with the vertex fit and a forecast; and the chances that forecasts give."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

import holoviews as hv
import numpy as np

from closepass.constants import LOG10_PC_FLOOR
from closepass.trend import Forecast, Trend
from closepass.trend.distribution import floored_pc_text
from closepass.trend.published.vertex import VertexFit
from closepass.wording import pc_text, percent_text
from closepass_dashboard.plots.pc_axis import level_zones
from closepass_dashboard.plots.style import BLUE, GREY, TEAL, VIOLET, decade_ticks

_AXES = ["days", "log_pc"]
_SCREENING_DAYS = 7.0
_BOTTOM = LOG10_PC_FLOOR - 0.5
_FAN_LEVELS = (0.025, 0.25, 0.5, 0.75, 0.975)
_BAR_SHARE = 0.035  # the thickness of the peak's bands, as a share of the plot's height


def days_limits(first_days: float) -> tuple[float, float]:
    """For an inverted axis: a week before TCA on the left, and TCA on the right."""
    farthest = max(_SCREENING_DAYS, first_days)
    return -0.025 * farthest, 1.025 * farthest


def trend_plot(trend: Trend, fan: Sequence[Forecast] | None = None) -> hv.Overlay:
    """The history and where it is going. Without `fan`, the default model's is drawn."""
    thresholds, history = trend.last_update.thresholds, trend.history
    limits = days_limits(float(history.days_to_tca[0]))
    top = min(max(math.log10(thresholds.red) + 2.4, history.floored.max() + 1.4), 0.9)
    decision = [(trend.decision.days_to_tca, top - 0.85, " decision")] if trend.decision else []
    layers = [
        level_zones(thresholds),
        hv.Curve([(days, height) for days, _, _ in decision for height in (_BOTTOM, top)], *_AXES).opts(
            color=GREY, line_dash="dotted", line_width=1.5
        ),
        hv.Labels(decision, _AXES, "text").opts(text_color=GREY, text_font_size="11px", text_align="left"),
        *_vertex_layers(trend.vertex, limits, top),
        *_fan_layers(trend, trend.fan() if fan is None else fan),
        _updates(trend),
    ]
    ticks = [
        (decade, f"≤{text}" if decade == LOG10_PC_FLOOR else text)
        for decade, text in decade_ticks(_BOTTOM, top, 12)
    ]
    return (
        hv.Overlay(layers)
        .collate()
        .opts(
            xlim=limits,
            ylim=(_BOTTOM, top),
            invert_xaxis=True,
            yticks=ticks,
            xlabel="Days to TCA",
            ylabel="Probability of collision",
            legend_position="top",
            legend_offset=(0, 8),
            hooks=[_hide_unused_keys],
            toolbar=None,
        )
    )


def exceedance_plot(forecasts: Mapping[str, Forecast]) -> hv.Overlay:
    """For each forecast, the chance that Pc is at least each value."""
    levels = np.concatenate([np.linspace(0, 0.9, 91), 1 - np.geomspace(0.1, 0.0005, 40)])
    curves = []
    for (name, forecast), colour, dash in zip(
        forecasts.items(), (TEAL, BLUE), ("solid", "dashed"), strict=False
    ):
        values = forecast.quantile(levels)
        columns = (
            values,
            100 * (1 - levels),
            [*map(floored_pc_text, values)],
            [*map(percent_text, 1 - levels)],
        )
        curves.append(
            hv.Curve(columns, "log_pc", ["percent", "Pc", "Chance"], label=name).opts(
                color=colour, line_dash=dash, line_width=2.5, tools=["hover"], hover_tooltips=["Pc", "Chance"]
            )
        )
    first = next(iter(forecasts.values()))
    right = min(max(math.log10(first.thresholds.red) + 2, first.quantile(0.999) + 0.5), 0.0)
    return (level_zones(first.thresholds, pc_axis="x") * hv.Overlay(curves)).opts(
        xlim=(LOG10_PC_FLOOR - 0.1, right + 0.1),
        ylim=(-2, 102),
        xticks=decade_ticks(LOG10_PC_FLOOR, right, 12),
        xlabel="Probability of collision",
        ylabel="Chance of this Pc or more (%)",
        legend_position="top",
        legend_offset=(0, 8),
        toolbar=None,
    )


def _hide_unused_keys(plot: Any, _: Any) -> None:
    """A layer with nothing to draw is kept, so that the figure is not rebuilt, but needs no key."""
    for legend in plot.state.legend:
        for item in legend.items:
            item.visible = any(
                len(values) for renderer in item.renderers for values in renderer.data_source.data.values()
            )


def _updates(trend: Trend) -> hv.Points:
    history = trend.history
    rows = [
        (
            days,
            floored,
            f"{days:.2f}",
            pc_text(10.0**value),
            *(("inverted_triangle", 0.0) if value <= LOG10_PC_FLOOR else ("circle", 1.0)),
        )
        for days, value, floored in zip(history.days_to_tca, history.log10_pc, history.floored, strict=True)
    ]
    return hv.Points(rows, _AXES, ["Days", "Pc", "marker", "fill"], label="Updates").opts(
        color=BLUE,
        marker="marker",
        fill_alpha="fill",
        size=9,
        line_width=1.5,
        tools=["hover"],
        hover_tooltips=["Days", "Pc"],
    )


def _fan_layers(trend: Trend, fan: Sequence[Forecast]) -> list[hv.Element]:
    start = [[trend.history.now_days, *[trend.history.floored[-1]] * len(_FAN_LEVELS)]] if fan else []
    rows = np.reshape([*start, *([each.days_to_tca, *each.quantile(_FAN_LEVELS)] for each in fan)], (-1, 6))
    days, lowest, lower, median, upper, highest = rows.T
    texts = [[floored_pc_text(value) for value in column] for column in (lowest, median, highest)]
    name = "Forecast"
    bands = [
        hv.Area((days, low, high), "days", ["log_pc", "upper"], label=name).opts(
            color=BLUE, alpha=alpha, line_alpha=0
        )
        for low, high, alpha in ((lowest, highest, 0.14), (lower, upper, 0.26))
    ]
    line = hv.Curve((days, median, *texts), "days", ["log_pc", "Low", "Median", "High"], label=name).opts(
        color=BLUE, line_width=2.5, tools=["hover"], hover_tooltips=["High", "Median", "Low"]
    )
    return [*bands, line]


def _vertex_layers(vertex: VertexFit | None, limits: tuple[float, float], top: float) -> list[hv.Element]:
    """The peak's bands lie along the top and right edges, where they hide nothing."""
    days = np.linspace(0.0, limits[1], 48 if vertex else 0)
    low, median, high = vertex.band(days) if vertex else np.empty((3, 0))
    bars = []
    if vertex:
        thickness, width = _BAR_SHARE * (top - _BOTTOM), -0.4 * limits[0]
        when, height = vertex.peak_days_to_tca, vertex.peak_log10_pc
        for start, end, alpha in (
            (when.low, when.high, 0.4),
            (when.mode - width / 4, when.mode + width / 4, 1.0),
        ):
            bars.append((start, top - thickness, end, top, alpha))
        for start, end, alpha in (
            (height.low, height.high, 0.4),
            (height.mode - thickness / 4, height.mode + thickness / 4, 1.0),
        ):
            bars.append((limits[0], start, limits[0] + width, end, alpha))
    gap = [np.nan] if vertex else []
    edges = np.concatenate([days, gap, days]), np.concatenate([low, gap, high])
    name = "Vertex fit"
    return [
        hv.Curve((days, median), *_AXES, label=name).opts(color=VIOLET, line_width=2),
        hv.Curve(edges, *_AXES, label=name).opts(color=VIOLET, line_width=1, line_dash="dashed"),
        hv.Rectangles(bars, [*_AXES, "x1", "y1"], "alpha", label="Its peak's time and height").opts(
            color=VIOLET, fill_alpha="alpha", line_alpha=0, show_legend=True
        ),
    ]
