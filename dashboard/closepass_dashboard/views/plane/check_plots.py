"""Checks on the headline Pc: against the hard-body radius, and by Monte Carlo."""

import math
from collections.abc import Sequence

import holoviews as hv
import numpy as np

from closepass.numerics.arrays import Floats
from closepass.probability import MonteCarlo, RadiusCurve, Risk
from closepass.probability.checks.sampling import Z_95
from closepass.results.levels import Thresholds
from closepass.results.reassurance import Clearance
from closepass.results.wording import distance_text, pc_text
from closepass_dashboard.plots.pc_axis import level_zones
from closepass_dashboard.plots.style import BLUE, BROWN, GREY, TEAL, VIOLET, decade_ticks

_SMALLEST_PC = 1e-300

Mark = tuple[float, float, str, str, str]  # input, Pc, name, colour, marker
Range = tuple[float, float]


def radius_plot(curve: RadiusCurve, risk: Risk, thresholds: Thresholds) -> hv.Overlay:
    """Pc against the hard-body radius, with ours and the provider's marked at the radius in use."""
    texts = [distance_text(radius_m) for radius_m in curve.radii_m]
    curves = [
        _curve(curve.radii_m, curve.pcs, texts, "Closepass", BLUE, "solid"),
        _curve(curve.radii_m, curve.classic_pcs, texts, "Classic 2-D, circle", BROWN, "dashed"),
        _curve(curve.radii_m, curve.square_pcs, texts, "Classic 2-D, square", VIOLET, "dotted"),
    ]
    marks = [(risk.hbr.radius_m, risk.pc or 0.0, "In use", BLUE, "circle")]
    if risk.pc_reported and risk.provider_gap:
        marks.append((risk.hbr.radius_m, risk.pc_reported, "Provider", GREY, "square"))
    shown = np.nanmin(curve.pcs), np.nanmax([*curve.pcs, *curve.square_pcs, risk.pc_reported or 0.0])
    plot = _against_thresholds(curves, marks, curve.radii_m, shown, risk.clearance(thresholds))
    return plot.opts(xlabel="Hard-body radius (m)")


def monte_carlo_plot(result: MonteCarlo, risk: Risk) -> hv.Overlay:
    """The estimate and its interval as samples accumulate, against the headline. Shown as shares of it."""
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


def _curve(inputs: Floats, pcs: Floats, texts: list[str], label: str, colour: str, dash: str) -> hv.Curve:
    columns = np.log10(inputs), _log10(pcs), texts, [pc_text(pc) for pc in pcs]
    return hv.Curve(columns, "log_input", ["log_pc", "At", "Pc"], label=label).opts(
        color=colour, line_dash=dash, line_width=2.5, tools=["hover"], hover_tooltips=["At", "Pc"]
    )


def _against_thresholds(
    curves: list[hv.Curve],
    marks: Sequence[Mark],
    inputs: Floats,
    shown: Range,
    clearance: Clearance,
) -> hv.Overlay:
    """Curves on logarithmic axes. A mark below the scale is drawn at its foot, as a triangle."""
    thresholds = clearance.thresholds
    top = min(0.3, max(float(_log10(shown[1])), math.log10(thresholds.red)) + 0.9)
    bottom = (
        min(max(float(_log10(shown[0])), math.log10(thresholds.green) - 8), math.log10(thresholds.green)) - 1
    )
    foot, left, right = bottom + 0.02 * (top - bottom), math.log10(inputs.min()), math.log10(inputs.max())
    points = [(math.log10(value), max(foot, float(_log10(pc))), colour) for value, pc, _, colour, _ in marks]
    markers = [
        mark[4] if y > foot else "inverted_triangle" for mark, (_, y, _) in zip(marks, points, strict=True)
    ]
    labels = _labels(marks, points, curves[0], (left, right), (bottom, top))
    axes = ["log_input", "log_pc"]
    layers = [
        level_zones(thresholds, in_doubt=not clearance.allows(0.0)),
        *curves,
        hv.Points(
            [(*point, marker) for point, marker in zip(points, markers, strict=True)],
            axes,
            ["colour", "marker"],
        ).opts(color="colour", marker="marker", size=11, show_legend=False),
        hv.Labels(labels, axes, ["text", "colour"]).opts(
            text_color="colour", text_font_size="12px", text_font_style="bold"
        ),
    ]
    return hv.Overlay(layers).opts(
        xlim=(left - 0.03, right + 0.03),
        ylim=(bottom, top),
        xticks=_round_ticks(left, right),
        yticks=decade_ticks(bottom, top),
        ylabel="Pc: green, yellow and red zones",
        legend_position="top",
    )


def _labels(
    marks: Sequence[Mark],
    points: list[tuple[float, float, str]],
    curve: hv.Curve,
    x_range: Range,
    y_range: Range,
) -> list[tuple[float, float, str, str]]:
    """Name the marks clear of the curve. The first two often nearly coincide, so one goes under it."""
    width, height, labels = x_range[1] - x_range[0], y_range[1] - y_range[0], []
    lower = 1 if len(points) > 1 and points[1][1] < points[0][1] else 0
    for index, ((_, pc, name, _, _), (x, y, colour)) in enumerate(zip(marks, points, strict=True)):
        side = 1 if index != lower or y < y_range[0] + 0.08 * height else -1
        before, after = np.interp([x - 0.05 * width, x + 0.05 * width], curve["log_input"], curve["log_pc"])
        slope = np.nan_to_num(np.clip(30 * (after - before) / height, -1, 1))
        inside = np.clip(
            x - 0.09 * side * slope * width, x_range[0] + 0.11 * width, x_range[1] - 0.11 * width
        )
        if name:
            labels.append((inside, y + 0.04 * side * height, f"{name} {pc_text(pc)}", colour))
    return labels


def _round_ticks(left: float, right: float) -> list[tuple[float, str]]:
    leads = (1, 2, 5) if right - left < 3.5 else (1,)
    values = [
        lead * 10.0**decade for decade in range(math.floor(left), math.ceil(right) + 1) for lead in leads
    ]
    return [
        (math.log10(value), f"{value:g}")
        for value in values
        if left - 0.03 <= math.log10(value) <= right + 0.03
    ]
