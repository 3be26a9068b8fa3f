"""Plots that check the headline Pc: against the hard-body radius, and against a Monte Carlo estimate."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import holoviews as hv
import numpy as np

from closepass.numerics.arrays import Floats
from closepass.probability import MonteCarlo, RadiusCurve, Risk
from closepass.probability.checks.sampling import Z_95
from closepass.results.levels import Thresholds
from closepass.results.wording import distance_text, pc_text
from closepass_dashboard.plots.pc_axis import level_zones
from closepass_dashboard.plots.style import BLUE, BROWN, GREY, TEAL, VIOLET, decade_ticks

_SMALLEST_PC = 1e-300
_AXES = ["log_input", "log_pc"]  # log10 of the radius in metres, and of Pc


class _PcMark(NamedTuple):
    """A labelled Pc, drawn at the radius in use."""

    name: str
    pc: float
    colour: str
    marker: str


def radius_plot(curve: RadiusCurve, risk: Risk, thresholds: Thresholds) -> hv.Overlay:
    """Draw Pc against the hard-body radius, on logarithmic axes.

    Our Pc is marked at the radius in use, and so is the provider's if it differs. A Pc below the axis is
    drawn as a triangle at the bottom.
    """
    curves = [
        _curve(curve.radii_m, curve.pcs, "Closepass", BLUE, "solid"),
        _curve(curve.radii_m, curve.classic_pcs, "Classic 2-D, circle", BROWN, "dashed"),
        _curve(curve.radii_m, curve.square_pcs, "Classic 2-D, square", VIOLET, "dotted"),
    ]
    marks = [_PcMark("In use", risk.pc or 0.0, BLUE, "circle")]
    if risk.pc_reported and risk.provider_gap:
        marks.append(_PcMark("Provider", risk.pc_reported, GREY, "square"))

    green, red = math.log10(thresholds.green), math.log10(thresholds.red)
    lowest = float(_log10(np.nanmin(curve.pcs)))
    highest = float(_log10(np.nanmax([*curve.pcs, *curve.square_pcs, risk.pc_reported or 0.0])))
    bottom, top = min(max(lowest, green - 8), green) - 1, min(0.3, max(highest, red) + 0.9)
    left, right = math.log10(curve.radii_m.min()), math.log10(curve.radii_m.max())

    x, foot = math.log10(risk.hbr.radius_m), bottom + 0.02 * (top - bottom)
    heights = [max(foot, float(_log10(mark.pc))) for mark in marks]
    points = [
        (x, y, mark.colour, mark.marker if y > foot else "inverted_triangle")
        for mark, y in zip(marks, heights, strict=True)
    ]
    layers = [
        level_zones(risk.clearance(thresholds)),
        *curves,
        hv.Points(points, _AXES, ["colour", "marker"]).opts(
            color="colour", marker="marker", size=11, show_legend=False
        ),
        _labels(marks, x, heights, curves[0], (left, right, bottom, top)),
    ]
    return hv.Overlay(layers).opts(
        xlim=(left - 0.03, right + 0.03),
        ylim=(bottom, top),
        xticks=_round_ticks(left, right),
        yticks=decade_ticks(bottom, top),
        xlabel="Hard-body radius (m)",
        ylabel="Pc: green, yellow and red zones",
        legend_position="top",
    )


def monte_carlo_plot(result: MonteCarlo, risk: Risk) -> hv.Overlay:
    """Draw the Monte Carlo estimate and its 95% interval as the samples accumulate.

    The y axis is the difference from the headline Pc, as a percentage of it.
    """
    samples, pcs, errors = result.history.T
    headline = risk.pc or result.pc
    percent, half_width = 100 * (pcs / headline - 1), 100 * Z_95 * errors * pcs / headline
    low, high = min(-3.0, (percent - half_width).min()), max(3.0, (percent + half_width).max())
    axes = ["samples", "difference"]
    estimates = samples, percent, [f"{count:,.0f}" for count in samples], [pc_text(pc) for pc in pcs]
    return hv.Overlay(
        [
            hv.Area(
                (samples, percent - half_width, percent + half_width),
                "samples",
                ["difference", "top"],
                label="95% interval",
            ).opts(color=TEAL, fill_alpha=0.2, line_alpha=0),
            hv.Curve(([0, samples[-1]], [0, 0]), *axes, label="Headline").opts(color=BLUE, line_width=2),
            hv.Curve(estimates, "samples", ["difference", "Samples", "Pc"], label="Monte Carlo").opts(
                color=TEAL,
                line_width=2,
                line_dash="dashed",
                tools=["hover"],
                hover_tooltips=["Samples", "Pc"],
            ),
        ]
    ).opts(
        xlim=(0, samples[-1]),
        ylim=(low - 0.1 * (high - low), high + 0.1 * (high - low)),
        xlabel="Pairs of orbits sampled",
        ylabel="Difference from the headline Pc (%)",
        legend_position="top",
    )


def _log10(pcs: Floats | float) -> Floats:
    return np.log10(np.maximum(pcs, _SMALLEST_PC))


def _curve(radii_m: Floats, pcs: Floats, label: str, colour: str, dash: str) -> hv.Curve:
    columns = np.log10(radii_m), _log10(pcs), [*map(distance_text, radii_m)], [*map(pc_text, pcs)]
    return hv.Curve(columns, _AXES[0], [_AXES[1], "At", "Pc"], label=label).opts(
        color=colour, line_dash=dash, line_width=2.5, tools=["hover"], hover_tooltips=["At", "Pc"]
    )


def _labels(
    marks: Sequence[_PcMark], x: float, heights: list[float], curve: hv.Curve, limits: tuple[float, ...]
) -> hv.Labels:
    """Label the marks, clear of the curve. `limits` is the plot's left, right, bottom and top.

    Two marks often nearly coincide, so the lower one is labelled from below, if there is room.
    """
    left, right, bottom, top = limits
    width, height = right - left, top - bottom
    before, after = np.interp([x - 0.05 * width, x + 0.05 * width], curve[_AXES[0]], curve[_AXES[1]])
    slope = np.nan_to_num(np.clip(30 * (after - before) / height, -1, 1))
    lowest = heights.index(min(heights))
    rows = []
    for index, (mark, y) in enumerate(zip(marks, heights, strict=True)):
        side = -1 if index == lowest and y >= bottom + 0.08 * height else 1
        # Move the label sideways, away from the sloping curve, but keep it inside the plot.
        label_x = np.clip(x - 0.09 * side * slope * width, left + 0.11 * width, right - 0.11 * width)
        rows.append((label_x, y + 0.04 * side * height, f"{mark.name} {pc_text(mark.pc)}", mark.colour))
    return hv.Labels(rows, _AXES, ["text", "colour"]).opts(
        text_color="colour", text_font_size="12px", text_font_style="bold"
    )


def _round_ticks(left: float, right: float) -> list[tuple[float, str]]:
    """Return ticks for a log10 axis, at 1, 2 and 5 of each decade, or only at 1 if the axis is long."""
    leads = (1, 2, 5) if right - left < 3.5 else (1,)
    values = [
        lead * 10.0**decade for decade in range(math.floor(left), math.ceil(right) + 1) for lead in leads
    ]
    return [
        (math.log10(value), f"{value:g}")
        for value in values
        if left - 0.03 <= math.log10(value) <= right + 0.03
    ]
