"""Plots of the significance tests: p against the supposed miss distance, and p through the updates.

The tests follow Elkantassi and Davison, "Space Oddity? A Statistical Formulation of Conjunction Assessment".
A pivot is a test's statistic on the standard normal scale, in sigmas, so that p = Φ(−pivot). Epsilon is the
largest p at which a close pass counts as ruled out.
"""

import math
from collections.abc import Sequence

import holoviews as hv
import numpy as np
from scipy.special import log_ndtr, ndtri

from closepass.messages import Update
from closepass.numerics.arrays import Floats
from closepass.results.wording import distance_text, pc_text
from closepass.significance import Significance, dense_curve, p_text
from closepass.significance.models.plane import PlaneModel
from closepass_dashboard.plots.style import BLUE, GREY, PINK, TEAL, VIOLET, decade_ticks

# Name, colour and dash of each test, in the order of a calibration's rows.
TEST_STYLES = (
    ("Wald", PINK, "dashed"),
    ("Likelihood root", TEAL, "dotdash"),
    ("Modified root", VIOLET, "dotted"),
    ("Exact test", BLUE, "solid"),
)
_LOWEST_DECADE = -16


def p_number_text(p: float) -> str:
    """Write p without its name, for a table or a tooltip: "0.18", or "> 0.99"."""
    return p_text(p).removeprefix("p ").removeprefix("= ")


def significance_curves(result: Significance, *, normal_scale: bool = False) -> hv.Overlay:
    """Draw each test's p against the miss distance that is supposed to be the true one.

    The thick curve is the test that decides, and the thin one tests for a closer miss. The threshold, epsilon
    and the confidence interval are marked. With `normal_scale`, the y axis is the pivot in place of log10 p.
    """
    curve = dense_curve(result)
    epsilon_pivot = -ndtri(result.epsilon)
    p_pivot = np.clip(-ndtri(result.p), -38, 38)
    # The y axis reaches past epsilon, and past p too unless that is too small to be of practical interest.
    extreme = max(epsilon_pivot + 1, min(p_pivot + 0.5, -ndtri(10.0**_LOWEST_DECADE)))

    def height(pivots: Floats) -> Floats:
        """Convert pivots to positions on the y axis."""
        shown = np.clip(pivots, -2 * extreme, 2 * extreme)
        return shown if normal_scale else log_ndtr(-shown) / math.log(10)

    far_edge = float(height(extreme))
    bottom, top = (-4.0, far_edge) if normal_scale else (far_edge, -0.04 * far_edge)
    left = math.log10(min(result.threshold_m, result.miss_high_m) / 3)
    right = math.log10(max(result.threshold_m * 3, result.miss_high_m * 2))
    place, threshold = np.log10(curve.distance_m), math.log10(result.threshold_m)
    distances = [distance_text(metres) for metres in curve.distance_m]

    def line(pivots: Floats, name: str, colour: str, dash: str, width: float) -> hv.Curve:
        chances = [p_number_text(math.exp(log_p)) for log_p in log_ndtr(-pivots)]
        columns = place, height(pivots), distances, chances, np.round(pivots, 2)
        return hv.Curve(columns, "log_miss", ["height", "Miss", "p", "Sigmas"], label=name).opts(
            color=colour,
            line_dash=dash,
            line_width=width,
            tools=["hover"],
            hover_tooltips=["Miss", "p", "Sigmas"],
        )

    # The exact test decides where the model has one. Otherwise the modified root does.
    if isinstance(model := result.model, PlaneModel):
        *others, deciding = *curve.pivots, model.exact_pivots(curve.distance_m)
        closer = model.exact_pivots(curve.distance_m, "closer")
    else:
        *others, deciding = *curve.pivots[:2], curve.evidence_for_larger
        closer = curve.evidence_for_smaller
    *styles, (name, _, _) = TEST_STYLES[: len(others) + 1]

    # Adding 9 or 99 takes a line or band far outside the axes, so that it has no visible end.
    low = math.log10(result.miss_low_m) if result.miss_low_m else left - 9
    band = low, bottom - 99, math.log10(result.miss_high_m), top + 99
    level, span = float(height(epsilon_pivot)), top - bottom
    guides = [(threshold, bottom - 99, threshold, top + 99), (left - 9, level, right + 9, level)]
    mark = float(np.clip(height(p_pivot), bottom + 0.015 * span, top - 0.015 * span))
    clear_of_mark = bottom + (0.03 if mark > bottom + 0.12 * span else 0.22) * span
    captions = [
        (threshold, clear_of_mark, f"  threshold, {distance_text(result.threshold_m)}", "left"),
        (band[2], bottom + 0.11 * span, f"{result.confidence * 100:g}% interval ", "right"),
        (right, level + 0.025 * span, f"epsilon, {pc_text(result.epsilon)} ", "right"),
    ]
    axes = ["log_miss", "height"]
    unclipped = float(height(p_pivot))
    if unclipped < bottom:
        marker = "inverted_triangle"
    elif unclipped > top:
        marker = "triangle"
    else:
        marker = "circle"
    layers = [
        hv.Rectangles([band], [*axes, "x1", "y1"]).opts(color=BLUE, alpha=0.1, line_alpha=0),
        hv.Segments(guides, [*axes, "x1", "y1"]).opts(color=GREY, line_width=1.5),
        *(line(values, *style, 1.5) for values, style in zip(others, styles, strict=True)),
        line(deciding, name, BLUE, "solid", 3.0),
        line(closer if normal_scale else -closer, "", BLUE, "solid", 1.0),
        hv.Scatter([(threshold, mark)], *axes).opts(color=BLUE, size=11, marker=marker),
        hv.Labels(captions, axes, ["text", "align"]).opts(
            text_color=GREY, text_font_size="11px", text_align="align"
        ),
    ]
    return hv.Overlay(layers).opts(
        xlim=(left, right),
        ylim=(bottom, top),
        xticks=_distance_ticks(left, right),
        yticks=[(z, str(z)) for z in range(-4, 40, 2)] if normal_scale else decade_ticks(bottom, 0),
        xlabel="Supposed true miss distance",
        ylabel="Evidence of a wider miss (sigmas)" if normal_scale else "p (below epsilon: ruled out)",
        legend_position="top",
        legend_offset=(0, 8),
    )


def p_through_updates(history: Sequence[tuple[Update, Significance]]) -> hv.Overlay:
    """Draw p after each update, oldest first. A value below the axis is a triangle on its edge."""
    epsilon = math.log10(history[-1][1].epsilon)
    logs = [math.log10(max(result.p, 1e-300)) for _, result in history]
    bottom = math.floor(min(epsilon - 1, max(min(logs), _LOWEST_DECADE)))
    rows = [
        (
            update.days_to_tca,
            max(log_p, bottom),
            p_number_text(result.p),
            f"{distance_text(result.miss_low_m)} to {distance_text(result.miss_high_m)}",
            "inverted_triangle" if log_p < bottom else "circle",
        )
        for (update, result), log_p in zip(history, logs, strict=True)
    ]
    first, last = rows[0][0] + 0.3, min(rows[-1][0] - 0.1, 0.0)
    axes = ["days", "log_p"]
    layers = [
        hv.Curve([(last, epsilon), (first, epsilon)], *axes, label="Epsilon: ruled out below").opts(
            color=GREY
        ),
        hv.Curve([row[:2] for row in rows], *axes).opts(color=BLUE, line_width=1.5),
        hv.Points(rows, axes, ["p", "Interval", "marker"], label="p after each update").opts(
            color=BLUE, marker="marker", size=9, tools=["hover"], hover_tooltips=["p", "Interval"]
        ),
    ]
    return hv.Overlay(layers).opts(
        xlim=(last, first),
        ylim=(1.04 * bottom, -0.04 * bottom),
        invert_xaxis=True,
        yticks=decade_ticks(bottom, 0),
        xlabel="Days to TCA",
        ylabel="p",
        legend_position="top",
        legend_offset=(0, 8),
    )


def _distance_ticks(left: float, right: float) -> list[tuple[float, str]]:
    """Return ticks at round distances, for an axis of log10 metres."""
    steps = (1, 2, 5) if right - left < 3.5 else (1,)
    metres = [step * 10.0**decade for decade in range(math.floor(left), math.ceil(right)) for step in steps]
    return [(math.log10(each), f"{each / 1000:,g} km" if each >= 1000 else f"{each:g} m") for each in metres]
