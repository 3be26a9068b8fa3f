"""Plots of Pc against days to TCA, with the vertex fit and a forecast, and of a forecast's chances.

The Pc axes hold log10 Pc. The "fan" is a run of forecasts from the latest update to TCA, drawn as bands. The
vertex fit is the parabola of Vallejo, Hejduk and Stamey, "Trending in Probability of Collision Measurements".
"""

import math
from collections.abc import Mapping, Sequence
from itertools import pairwise
from typing import Any

import holoviews as hv
import numpy as np

from closepass.assessment import Assessment
from closepass.common.constants import LOG10_PC_FLOOR
from closepass.numerics.arrays import Floats
from closepass.results.reassurance import Clearance
from closepass.results.wording import pc_text, percent_text
from closepass.trend import Forecast, Trend
from closepass.trend.distribution import floored_pc_text
from closepass.trend.published.vertex import VertexFit
from closepass_dashboard.plots.pc_axis import level_zones
from closepass_dashboard.plots.style import BLUE, GREY, TEAL, VIOLET, decade_ticks
from closepass_dashboard.views.trend.series import SeriesLine, series_lines

_AXES = ["days", "log_pc"]
_SCREENING_DAYS = 7.0
_BOTTOM = LOG10_PC_FLOOR - 0.5
_FAN_LEVELS = (0.025, 0.25, 0.5, 0.75, 0.975)
_LABEL_SHARE = 0.06  # the height of a line of text, as a share of the plot's
_MOST_FULL_SIZE_POINTS = 100  # a series with more updates than this gets points of half the size

Segment = tuple[float, float, float, float, str, float, float]  # x0, y0, x1, y1, colour, width, opacity


def days_limits(first_days: float) -> tuple[float, float]:
    """Return the limits of an axis of days to TCA. It covers a week, or `first_days` if that is more.

    The plot inverts the axis, so that TCA is on the right.
    """
    farthest = max(_SCREENING_DAYS, first_days)
    return -0.025 * farthest, 1.025 * farthest


def history_plot(assessment: Assessment, fan: Sequence[Forecast] | None = None) -> hv.Overlay:
    """Draw the Pc of every series, with its age, the vertex fit and the forecast fan.

    Without `fan`, the fan is that of the forecast on which the trend's summary rests.
    """
    trend, lines = assessment.trend, series_lines(assessment)
    limits, top = _axis_limits(assessment, lines)
    segments, vertex_layers = _vertex_layers(trend.vertex if trend and not trend.clearance.doubt else None)
    if fan is None:
        fan = trend.fan() if trend else ()
    # The layers are few, because updating one takes as long as making a whole forecast.
    # They are the same for every event, so that the figure need not be rebuilt.
    layers = [
        level_zones(assessment.colour.clearance),
        _segment_layer([*_decision_line(trend, top), *segments, *_series_segments(lines)]),
        *vertex_layers,
        *_fan_layers(trend, fan),
        _update_points(lines, size=8),
        _captions(trend, lines, limits, top),
    ]
    return _with_axes(layers, limits, top, most_ticks=12).opts(
        ylabel="Probability of collision",
        legend_position="top",
        legend_offset=(0, 8),
        hooks=[_hide_empty_legend_items],
    )


def small_trend_plot(assessment: Assessment) -> hv.Overlay:
    """Draw every series and the fan's bands for the summary, with no legend.

    This works for an event that has no trend: a single update is drawn as one point.
    """
    trend, lines = assessment.trend, series_lines(assessment)
    limits, top = _axis_limits(assessment, lines)
    layers = [
        level_zones(assessment.colour.clearance),
        _segment_layer([*_decision_line(trend, top), *_series_segments(lines)]),
        *_fan_layers(trend, trend.fan() if trend else ())[:2],
        _update_points(lines, size=6),
    ]
    return _with_axes(layers, limits, top, most_ticks=5).opts(ylabel="Pc", show_legend=False)


def exceedance_plot(forecasts: Mapping[str, Forecast], clearance: Clearance) -> hv.Overlay:
    """Draw, for each of up to two named forecasts, the chance that Pc will be at least each value."""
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
    return (level_zones(clearance, pc_axis="x") * hv.Overlay(curves)).opts(
        xlim=(LOG10_PC_FLOOR - 0.1, right + 0.1),
        ylim=(-2, 102),
        xticks=decade_ticks(LOG10_PC_FLOOR, right, 12),
        xlabel="Probability of collision",
        ylabel="Chance of this Pc or more (%)",
        legend_position="top",
        legend_offset=(0, 8),
    )


def _hide_empty_legend_items(plot: Any, _: Any) -> None:
    """Hide the legend items of layers that have no data. This is a HoloViews hook.

    Empty layers stay in the plot so that the figure need not be rebuilt.
    """
    for legend in plot.state.legend:
        for item in legend.items:
            item.visible = any(
                len(values) for renderer in item.renderers for values in renderer.data_source.data.values()
            )


def _axis_limits(assessment: Assessment, lines: Sequence[SeriesLine]) -> tuple[tuple[float, float], float]:
    """Return the limits of the axis of days, and the top of the axis of log10 Pc."""
    first_days = max(line.days_to_tca.max(initial=0.0) for line in lines)
    highest = max(line.log10_pc.max(initial=LOG10_PC_FLOOR) for line in lines)
    red = math.log10(assessment.settings.thresholds.red)
    return days_limits(first_days), min(max(red + 2, highest + 1.4), 0.9)


def _with_axes(
    layers: list[hv.Element], limits: tuple[float, float], top: float, most_ticks: int
) -> hv.Overlay:
    ticks = [
        (decade, f"≤{text}" if decade == LOG10_PC_FLOOR else text)
        for decade, text in decade_ticks(_BOTTOM, top, most_ticks)
    ]
    return hv.Overlay(layers).opts(
        xlim=limits, ylim=(_BOTTOM, top), invert_xaxis=True, yticks=ticks, xlabel="Days to TCA"
    )


def _segment_layer(rows: list[Segment]) -> hv.Segments:
    # HoloViews cannot take colours from an empty column, so the layer always has one invisible row.
    unseen = (math.nan,) * 4 + (GREY, 0.0, 0.0)
    return hv.Segments([unseen, *rows], [*_AXES, "x1", "y1"], ["colour", "width", "alpha"]).opts(
        color="colour", line_width="width", alpha="alpha"
    )


def _polyline(days: Floats, heights: Floats, colour: str, alpha: float) -> list[Segment]:
    points = zip(days.tolist(), heights.tolist(), strict=True)
    return [(*start, *end, colour, 1.0, alpha) for start, end in pairwise(points)]


def _decision_line(trend: Trend | None, top: float) -> list[Segment]:
    if not (trend and trend.decision):
        return []
    return _polyline(np.full(2, trend.decision.days_to_tca), np.array([_BOTTOM, top]), GREY, 1.0)


def _series_segments(lines: Sequence[SeriesLine]) -> list[Segment]:
    return [
        segment
        for line in lines
        for segment in _polyline(
            line.days_to_tca, np.maximum(line.log10_pc, LOG10_PC_FLOOR), line.colour, 0.45
        )
    ]


def _update_points(lines: Sequence[SeriesLine], size: int) -> hv.Points:
    """Draw a point for each update. A Pc at or below the floor of 1e-10 is a hollow triangle."""
    marks = []
    for line in reversed(lines):  # the series that sets the colour is drawn last, on top
        name = f"{line.number}, {line.role}"
        own_size = size if len(line.log10_pc) <= _MOST_FULL_SIZE_POINTS else size // 2
        for day, value in zip(line.days_to_tca.tolist(), line.log10_pc.tolist(), strict=True):
            look = ("inverted_triangle", 0.0) if value <= LOG10_PC_FLOOR else (line.marker, 1.0)
            texts = f"{day:.2f}", pc_text(10.0**value), name
            marks.append((day, max(value, LOG10_PC_FLOOR), *texts, *look, line.colour, own_size))
    columns = ["Days", "Pc", "Series", "marker", "fill", "colour", "size"]
    unseen = (math.nan, math.nan, "", "", "", "circle", 0.0, GREY, 0)  # as in `_segment_layer`
    return hv.Points(marks or [unseen], _AXES, columns).opts(
        color="colour",
        marker="marker",
        fill_alpha="fill",
        size="size",
        line_width=1.5,
        show_legend=False,
        tools=["hover"],
        hover_tooltips=columns[:3],
    )


def _captions(
    trend: Trend | None, lines: Sequence[SeriesLine], limits: tuple[float, float], top: float
) -> hv.Labels:
    """Label the decision line, and write each series' age above its last point, without overlaps."""
    decision = trend.decision if trend else None
    line_height, ceiling = _LABEL_SHARE * (top - _BOTTOM), top
    rows = [
        (decision.days_to_tca if decision else math.nan, top - line_height / 2, " decision", GREY, "left")
    ]
    drawn = [line for line in lines if len(line.days_to_tca)]
    for rank, line in enumerate(sorted(drawn, key=lambda line: -line.log10_pc[-1])):
        above_its_point = max(line.log10_pc[-1], LOG10_PC_FLOOR) + line_height
        room_for_the_rest = _BOTTOM + (len(drawn) - rank) * line_height
        ceiling = max(min(above_its_point, ceiling - line_height), room_for_the_rest)
        days = max(line.days_to_tca[-1], 0.0)
        text = f"{line.number}: {line.role}, {line.age}" if len(lines) > 1 else line.age
        rows.append((days, ceiling, f" {text} ", line.colour, "right" if days < 0.45 * limits[1] else "left"))
    return hv.Labels(rows, _AXES, ["text", "colour", "align"]).opts(
        text_color="colour",
        text_align="align",
        text_font_size="11px",
        text_font_style="bold",
        show_legend=False,
    )


def _fan_layers(trend: Trend | None, fan: Sequence[Forecast]) -> list[hv.Element]:
    """Return the fan's 95% band, 50% band and median line. They all start at the latest update."""
    rows = [[each.days_to_tca, *each.quantile(_FAN_LEVELS)] for each in fan]
    if trend and fan:
        rows.insert(0, [trend.history.now_days, *[trend.history.floored[-1]] * len(_FAN_LEVELS)])
    days, lowest, lower, median, upper, highest = np.reshape(rows, (-1, 6)).T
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


def _vertex_layers(vertex: VertexFit | None) -> tuple[list[Segment], list[hv.Element]]:
    """Draw the fitted parabola with its 95% band, and mark its highest point before TCA.

    A box holds 50% of the peak's time and height, and a cross 95%. The band's edges and the cross are
    returned as segments, to share a layer with other lines. Without a fit, the layers are empty.
    """
    segments: list[Segment] = []
    curve, box, centre = np.empty((0, 2)), [], []
    if vertex:
        days = np.linspace(0.0, vertex.history.days_to_tca[0], 32)
        low, median, high = vertex.band(days)
        peak = vertex.peak_before_tca()
        (latest, later, when, earlier, earliest) = peak.days_to_tca.tolist()
        (lowest, lower, height, higher, highest) = peak.log10_pc.tolist()
        curve = np.column_stack([days, median])
        box, centre = [(later, lower, earlier, higher)], [(when, height)]
        segments = [
            *_polyline(days, low, VIOLET, 0.35),
            *_polyline(days, high, VIOLET, 0.35),
            (latest, height, earliest, height, VIOLET, 2.5, 1.0),
            (when, lowest, when, highest, VIOLET, 2.5, 1.0),
        ]
    return segments, [
        hv.Curve(curve, *_AXES, label="Vertex fit").opts(color=VIOLET, line_width=1.5, alpha=0.7),
        hv.Rectangles(box, [*_AXES, "x1", "y1"]).opts(color=VIOLET, fill_alpha=0.25, line_alpha=0),
        hv.Points(centre, _AXES, label="Its peak: time and height").opts(
            color=VIOLET, marker="star", size=18
        ),
    ]
