"""Pc against days to TCA, with the vertex fit and a forecast; and the chances that forecasts give."""

import math
from collections.abc import Mapping, Sequence
from itertools import repeat
from typing import Any

import holoviews as hv
import numpy as np

from closepass.assessment import Assessment
from closepass.constants import LOG10_PC_FLOOR
from closepass.trend import Forecast, Trend
from closepass.trend.distribution import floored_pc_text
from closepass.trend.published.vertex import VertexFit
from closepass.wording import pc_text, percent_text
from closepass_dashboard.plots.pc_axis import level_zones
from closepass_dashboard.plots.style import BLUE, GREY, TEAL, VIOLET, decade_ticks
from closepass_dashboard.views.trend.series import Track, tracks

_AXES = ["days", "log_pc"]
_SCREENING_DAYS = 7.0
_BOTTOM = LOG10_PC_FLOOR - 0.5
_FAN_LEVELS = (0.025, 0.25, 0.5, 0.75, 0.975)
_LABEL_SHARE = 0.06  # the height of a line of text, as a share of the plot's
_CROWDED = 100  # updates of one series


def days_limits(first_days: float) -> tuple[float, float]:
    """For an inverted axis: a week before TCA on the left, and TCA on the right."""
    farthest = max(_SCREENING_DAYS, first_days)
    return -0.025 * farthest, 1.025 * farthest


def history_plot(assessment: Assessment, fan: Sequence[Forecast] | None = None) -> hv.Overlay:
    """Every series with its age, the fitted peak, and where Pc is going. Without `fan`, the summary's."""
    trend, lines = assessment.trend, tracks(assessment)
    limits, top = _frame(assessment, lines)
    decision = [(trend.decision.days_to_tca, top - 0.5, " decision")] if trend and trend.decision else []
    layers = [
        level_zones(assessment.settings.thresholds),
        _decision_line(trend, top),
        hv.Labels(decision, _AXES, "text").opts(text_color=GREY, text_font_size="11px", text_align="left"),
        *_vertex_layers(trend.vertex if trend and not trend.clearance.doubt else None),
        *_fan_layers(trend, trend.fan() if trend and fan is None else fan or ()),
        *_series_layers(lines, size=8),
        _ages(lines, limits, top),
    ]
    return _framed(layers, limits, top, most_ticks=12).opts(
        ylabel="Probability of collision",
        legend_position="top",
        legend_offset=(0, 8),
        hooks=[_hide_unused_keys],
    )


def small_trend_plot(assessment: Assessment) -> hv.Overlay:
    """Every series and the fan, with no key. It needs no trend: one update is one point."""
    trend, lines = assessment.trend, tracks(assessment)
    limits, top = _frame(assessment, lines)
    layers = [
        level_zones(assessment.settings.thresholds),
        _decision_line(trend, top),
        *_fan_layers(trend, trend.fan() if trend else ())[:2],
        *_series_layers(lines, size=6),
    ]
    return _framed(layers, limits, top, most_ticks=5).opts(ylabel="Pc", show_legend=False)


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
    )


def _hide_unused_keys(plot: Any, _: Any) -> None:
    """A layer with nothing to draw is kept, so that the figure is not rebuilt, but needs no key."""
    for legend in plot.state.legend:
        for item in legend.items:
            item.visible = any(
                len(values) for renderer in item.renderers for values in renderer.data_source.data.values()
            )


def _frame(assessment: Assessment, lines: Sequence[Track]) -> tuple[tuple[float, float], float]:
    """The limits of the days, and the top of the Pc axis."""
    first_days = max(line.days_to_tca.max(initial=0.0) for line in lines)
    highest = max(line.log10_pc.max(initial=LOG10_PC_FLOOR) for line in lines)
    return days_limits(first_days), min(
        max(math.log10(assessment.settings.thresholds.red) + 2, highest + 1.4), 0.9
    )


def _framed(layers: list[hv.Element], limits: tuple[float, float], top: float, most_ticks: int) -> hv.Overlay:
    ticks = [
        (decade, f"≤{text}" if decade == LOG10_PC_FLOOR else text)
        for decade, text in decade_ticks(_BOTTOM, top, most_ticks)
    ]
    return hv.Overlay(layers).opts(
        xlim=limits, ylim=(_BOTTOM, top), invert_xaxis=True, yticks=ticks, xlabel="Days to TCA"
    )


def _decision_line(trend: Trend | None, top: float) -> hv.Curve:
    ends = (
        [(trend.decision.days_to_tca, height) for height in (_BOTTOM, top)]
        if trend and trend.decision
        else []
    )
    return hv.Curve(ends, *_AXES).opts(color=GREY, line_dash="dotted", line_width=1.5)


def _series_layers(lines: Sequence[Track], size: int) -> list[hv.Element]:
    steps: list[tuple[Any, ...]] = []
    marks: list[tuple[Any, ...]] = []
    for line in reversed(lines):  # the governing series on top
        days, floored = line.days_to_tca.tolist(), np.maximum(line.log10_pc, LOG10_PC_FLOOR).tolist()
        steps += zip(days, floored, days[1:], floored[1:], repeat(line.colour), strict=False)
        name, own_size = f"{line.number}, {line.role}", size if len(days) <= _CROWDED else size // 2
        for day, height, value in zip(days, floored, line.log10_pc.tolist(), strict=True):
            look = ("inverted_triangle", 0.0) if value <= LOG10_PC_FLOOR else (line.marker, 1.0)
            marks.append(
                (day, height, f"{day:.2f}", pc_text(10.0**value), name, *look, line.colour, own_size)
            )
    columns = ["Days", "Pc", "Series", "marker", "fill", "colour", "size"]
    return [
        hv.Segments(steps, [*_AXES, "x1", "y1"], "colour").opts(color="colour", line_width=1, alpha=0.45),
        hv.Points(marks, _AXES, columns).opts(
            color="colour",
            marker="marker",
            fill_alpha="fill",
            size="size",
            line_width=1.5,
            show_legend=False,
            tools=["hover"],
            hover_tooltips=columns[:3],
        ),
    ]


def _ages(lines: Sequence[Track], limits: tuple[float, float], top: float) -> hv.Labels:
    """By each series' last point, and clear of the one above."""
    rows, line_height, ceiling = [], _LABEL_SHARE * (top - _BOTTOM), top
    drawn = [line for line in lines if len(line.days_to_tca)]
    for rank, line in enumerate(sorted(drawn, key=lambda line: -line.log10_pc[-1])):
        room_for_the_rest = _BOTTOM + (len(drawn) - rank) * line_height
        ceiling = max(
            min(max(line.log10_pc[-1], LOG10_PC_FLOOR) + line_height, ceiling - line_height),
            room_for_the_rest,
        )
        days = max(line.days_to_tca[-1], 0.0)
        text = f"{line.number}: {line.role}, {line.age}" if len(lines) > 1 else line.age
        rows.append((days, ceiling, f" {text} ", line.colour, "right" if days < 0.3 * limits[1] else "left"))
    return hv.Labels(rows, _AXES, ["text", "colour", "align"]).opts(
        text_color="colour",
        text_align="align",
        text_font_size="11px",
        text_font_style="bold",
        show_legend=False,
    )


def _fan_layers(trend: Trend | None, fan: Sequence[Forecast]) -> list[hv.Element]:
    start = (
        [[trend.history.now_days, *[trend.history.floored[-1]] * len(_FAN_LEVELS)]] if trend and fan else []
    )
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


def _vertex_layers(vertex: VertexFit | None) -> list[hv.Element]:
    """The parabola, and a cross on its highest point before TCA: the box holds 50% each way, the arms 95%."""
    days = np.linspace(0.0, vertex.history.days_to_tca[0], 32) if vertex else np.empty(0)
    low, median, high = vertex.band(days) if vertex else np.empty((3, 0))
    box, arms, centre = [], [], []
    if vertex:
        peak = vertex.peak_before_tca()
        when, height = peak.days_to_tca, peak.log10_pc
        box = [(when[1], height[1], when[3], height[3])]
        arms = [(when[0], height[2], when[4], height[2]), (when[2], height[0], when[2], height[4])]
        centre = [(when[2], height[2])]
    gap = [np.nan] if vertex else []
    edges = np.concatenate([days, gap, days]), np.concatenate([low, gap, high])
    corners = [*_AXES, "x1", "y1"]
    return [
        hv.Curve((days, median), *_AXES, label="Vertex fit").opts(color=VIOLET, line_width=1.5, alpha=0.7),
        hv.Curve(edges, *_AXES, label="Vertex fit").opts(
            color=VIOLET, line_width=1, line_dash="dashed", alpha=0.5
        ),
        hv.Rectangles(box, corners).opts(color=VIOLET, fill_alpha=0.25, line_alpha=0),
        hv.Segments(arms, corners).opts(color=VIOLET, line_width=2.5),
        hv.Points(centre, _AXES, label="Its peak: time and height").opts(
            color=VIOLET, marker="star", size=18
        ),
    ]


def trend_plot(trend: Trend) -> hv.Overlay:
    """One series, without its event."""
    history: Any = trend.history
    line = Track(1, history, "", "", BLUE, "circle", history.days_to_tca, history.log10_pc)
    layers = [
        level_zones(trend.last_update.thresholds),
        *_fan_layers(trend, trend.fan()),
        *_series_layers([line], 8),
    ]
    return _framed(layers, days_limits(history.days_to_tca[0]), 0.0, 12)
