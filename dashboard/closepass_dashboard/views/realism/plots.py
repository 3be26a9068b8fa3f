"""One event's Pc under other covariances: by each mixture, and by supposition."""

import math
from collections.abc import Sequence

import holoviews as hv

from closepass.levels import Thresholds
from closepass.realism import MixtureKind, Realism, WhatIf
from closepass.realism.profiles.profile import NOMINAL
from closepass.wording import pc_text
from closepass_dashboard.plots.pc_axis import ZONES_LABEL, level_zones, log_place
from closepass_dashboard.plots.style import BLUE, GREY, PINK, TEAL, VIOLET, decade_ticks

METHOD_COLOURS = {
    NOMINAL: GREY,
    MixtureKind.MATRIX: BLUE,
    MixtureKind.SCALAR: PINK,
    MixtureKind.PERCENTILE: TEAL,
}
METHOD_LABELS = {NOMINAL: "As stated"} | {method: method.label for method in MixtureKind}
_DECADES_BELOW_GREEN = 5


def pc_by_method(results: Sequence[Realism], thresholds: Thresholds) -> hv.Overlay:
    """The nominal Pc and each result's on the colour scale, with any credible interval as a bar."""
    rows: list[tuple[str, float, float | None, float | None]] = [(NOMINAL, results[0].nominal_pc, None, None)]
    rows += [(each.method, each.pc, each.pc_low, each.pc_high) for each in results]
    left, right = _decades([pc for row in rows for pc in row[1:] if pc is not None], thresholds)
    points, bars, labels = [], [], []
    for height, (name, pc, low, high) in enumerate(reversed(rows)):
        place, text = log_place(pc, left), pc_text(pc)
        if low is not None and high is not None:
            bars.append((log_place(low, left), height, log_place(high, left), height))
            text += f" (95%: {pc_text(low)} to {pc_text(high)})"
        marker = "triangle" if pc < 10**left else "circle"
        points.append((place, height, METHOD_LABELS[name], text, METHOD_COLOURS[name], marker))
        margin = (right - left) * len(text) / 220
        labels.append((min(max(place, left + margin), right - margin), height + 0.3, text))
    return (
        level_zones(thresholds, pc_axis="x")
        * hv.Segments(bars, ["log_pc", "row", "x1", "y1"]).opts(color=BLUE, line_width=3)
        * hv.Points(points, ["log_pc", "row"], ["Method", "Pc", "colour", "marker"]).opts(
            color="colour",
            marker="marker",
            angle=90,
            size=13,
            tools=["hover"],
            hover_tooltips=["Method", "Pc"],
        )
        * hv.Labels(labels, ["log_pc", "row"], "text").opts(text_color=GREY, text_font_size="12px")
    ).opts(
        xlim=(left - 0.1, right),
        ylim=(-0.5, len(rows) - 0.3),
        xticks=decade_ticks(left, right, most=12),
        yticks=[(height, point[2]) for height, point in enumerate(points)],
        xlabel=ZONES_LABEL,
        ylabel="",
        show_grid=False,
        show_legend=False,
        toolbar=None,
    )


def what_if_curves(
    supposed: WhatIf, factors: Sequence[float], pcs_by_role: dict[str, list[float]], thresholds: Thresholds
) -> hv.Overlay:
    """Pc as each object's factor moves while the other's stays as `supposed`."""
    low, high = _decades([pc for pcs in pcs_by_role.values() for pc in pcs if not math.isnan(pc)], thresholds)
    layers = []
    for (role, pcs), colour, dash in zip(
        pcs_by_role.items(), (VIOLET, BLUE), ("dashed", "solid"), strict=True
    ):
        # Values under the scale are drawn just beyond it, so that the curve leaves the plot.
        rows = [
            (math.log10(each), log_place(pc, low - 3), f"×{each:g}", pc_text(pc))
            for each, pc in zip(factors, pcs, strict=True)
        ]
        curve = hv.Curve(rows, "log_factor", ["log_pc", "Factor", "Pc"], label=f"Moving the {role}'s")
        layers.append(
            curve.opts(
                color=colour, line_dash=dash, line_width=2.5, tools=["hover"], hover_tooltips=["Factor", "Pc"]
            )
        )
    marker = "inverted_triangle" if supposed.pc < 10**low else "circle"
    chosen = (supposed.primary_sigma_factor, VIOLET), (supposed.secondary_sigma_factor, BLUE)
    marks = [(math.log10(factor), log_place(supposed.pc, low), colour, marker) for factor, colour in chosen]
    layers.append(
        hv.Scatter(marks, "log_factor", ["log_pc", "colour", "marker"]).opts(
            color="colour", marker="marker", size=11, show_legend=False
        )
    )
    is_empty = not any(pc >= 10**low for pcs in pcs_by_role.values() for pc in pcs)
    note = [(0.0, low + 1.5, f"Pc stays below 1e{low:.0f} over this whole range")] if is_empty else []
    layers.append(hv.Labels(note, ["log_factor", "log_pc"], "text").opts(text_color=GREY))
    return (level_zones(thresholds) * hv.Overlay(layers)).opts(
        xlim=(math.log10(factors[0]) - 0.02, math.log10(factors[-1]) + 0.02),
        ylim=(low - 0.2, high),
        xticks=[(math.log10(factor), f"×{factor:g}") for factor in factors[::2]],
        yticks=decade_ticks(low, high, most=12),
        xlabel="Supposed factor on the stated sigmas",
        ylabel="Probability of collision",
        legend_position="bottom_right",
        toolbar=None,
    )


def _decades(pcs: Sequence[float], thresholds: Thresholds) -> tuple[float, float]:
    """An axis that holds both thresholds, and the values as far down as they matter."""
    green, red = math.log10(thresholds.green), math.log10(thresholds.red)
    logs = [log_place(pc, green - _DECADES_BELOW_GREEN) for pc in pcs]
    return math.floor(min(green - 1, *logs)), min(math.ceil(max(red + 0.5, *logs) + 0.3), 0.1)
