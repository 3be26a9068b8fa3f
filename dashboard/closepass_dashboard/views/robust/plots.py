"""Plots of Pc against the size of a CDM's errors: as curves, as a map over both objects, and as ellipses.

An axis of factors holds log10 of the factor on sigma, which is half of log10 of the factor on variance.
"""

import math
from collections.abc import Iterable
from typing import Any

import holoviews as hv
import numpy as np

from closepass.numerics.arrays import Floats
from closepass.probability import Encounter
from closepass.results.wording import pc_text
from closepass.robust import RobustInterval
from closepass.robust.crossing import WIDEST_SIGMA_FACTOR
from closepass.robust.curves import SigmaCurves
from closepass.robust.interval import scaled_cov_m2
from closepass.robust.margins import factor_text
from closepass_dashboard.plots.pc_axis import (
    clipped_log10,
    level_colour_bar,
    level_zones,
    lowest_decade,
)
from closepass_dashboard.plots.style import BLUE, GREY, PINK, TEAL, VIOLET, decade_ticks

# The label, colour, dash and width for the assumptions that give the lowest Pc, the highest, and any other.
KIND_STYLES = {
    "other": ("Others", GREY, "solid", 1.0),
    "low": ("Lowest Pc", TEAL, "dashed", 2.5),
    "high": ("Highest Pc", BLUE, "solid", 2.5),
}
# The label, colour, dash and width of each curve in `sigma_plot`, by whose errors are scaled.
CURVE_STYLES = {
    "primary": ("Primary", TEAL, "dotted", 2.0),
    "secondary": ("Secondary", VIOLET, "dashed", 2.0),
    "both": ("Both", BLUE, "solid", 2.5),
}

_FACTOR_TICKS = [
    (math.log10(factor), f"×{factor:g}") for factor in (0.001, 0.01, 0.05, 0.1, 0.2, 0.5, 1, 2, 5, 10, 20)
]
_DECADE_TICKS = [tick for tick in _FACTOR_TICKS if tick[0] == round(tick[0])]
_TURN = np.linspace(0, 2 * np.pi, 121)
_CIRCLE = np.column_stack([np.cos(_TURN), np.sin(_TURN)])


def sigma_plot(interval: RobustInterval, curves: SigmaCurves | None = None) -> hv.Overlay:
    """Draw Pc against a factor on the sigmas, and mark the stated Pc, the margins and the peak.

    While `curves` are still being computed, pass None: the plot then has only the stated Pc and the margins.
    """
    thresholds, stated = interval.thresholds, interval.risk.pc or 0.0
    peak_factor, highest = curves.peak if curves else (1.0, max(stated, interval.pc_high))
    lowest = max(min(lowest_decade(thresholds), clipped_log10(highest, -20) - 3), -20)
    axes, hovered = ["log_factor", "log_pc"], ["What", "Factor", "Pc"]

    def point(what: str, factor: float, pc: float, floor: float = lowest) -> tuple[Any, ...]:
        return math.log10(factor), clipped_log10(pc, floor), what, f"×{factor_text(factor)}", pc_text(pc)

    lines, marks = [], []
    for name, (label, colour, dash, width) in CURVE_STYLES.items():
        pairs = [(1.0, stated)]
        if curves:
            pairs = list(zip(curves.curves[name].sigma_factors, curves.curves[name].pcs, strict=True))
        # With a floor far below the axis, a falling curve leaves the plot and does not run along its edge.
        rows = [point(label, at, pc, floor=lowest - 30) for at, pc in pairs]
        line = hv.Curve(rows, axes[0], [axes[1], *hovered], label=label)
        lines.append(
            line.opts(color=colour, line_dash=dash, line_width=width, tools=["hover"], hover_tooltips=hovered)
        )
        marks += [(*point("Margin", *at), colour, "circle", 0.0) for at in interval.crossings(name)]
    if curves:
        marks.append((*point("Peak", peak_factor, highest), PINK, "diamond", 1.0))
    marks.append((*point("As stated", 1.0, stated), GREY, "square", 1.0))
    # All the marks share one layer, because each layer slows the switch to another event.
    points = hv.Points(marks, axes, [*hovered, "colour", "marker", "fill"]).opts(
        color="colour", marker="marker", fill_alpha="fill", line_width=2, size=11, show_legend=False
    )
    widest = math.log10(WIDEST_SIGMA_FACTOR)
    tops = [np.nanmax(each.pcs) for each in curves.curves.values()] if curves else [highest]
    top = math.log10(max(*tops, thresholds.red))
    return hv.Overlay([level_zones(interval.clearance), *lines, points]).opts(
        xlabel="Factor on the stated sigmas",
        ylabel="Probability of collision",
        xlim=(min(-widest, math.log10(peak_factor) - 0.05), widest),
        ylim=(lowest - 0.2, top + 0.2 * (top - lowest)),
        xticks=_FACTOR_TICKS if math.log10(peak_factor) > -widest else _DECADE_TICKS,
        yticks=decade_ticks(lowest, 0, most=12),
        legend_position="top_left",
        legend_opts={"orientation": "horizontal"},
    )


def pc_surface(interval: RobustInterval) -> hv.Overlay:
    """Draw a map of Pc by the factor on each object's sigmas, and mark the lowest and highest Pc."""
    thresholds = interval.thresholds
    primary, secondary, pc = interval.surface(31)
    lowest = lowest_decade(thresholds)
    (left, right), (bottom, top) = (_cell_limits(factors) for factors in (primary, secondary))
    shades = np.log10(pc.clip(10.0**lowest))
    image = hv.Image(
        (_centres(left, right, len(primary)), _centres(bottom, top, len(secondary)), shades, pc),
        ["primary", "secondary"],
        ["shade", "Pc"],
        rtol=1e-3,
    ).opts(
        **level_colour_bar(lowest, 0, interval.clearance.level, "Pc"),
        tools=["hover"],
        hover_tooltips=[("Pc", "@Pc{%.2e}")],
        hover_formatters={"@Pc": "printf"},
    )
    ends = [
        (*(math.log10(factor) / 2 for factor in factors), KIND_STYLES[kind][1], marker)
        for kind, factors, marker in (
            ("low", interval.variance_factors_low, "inverted_triangle"),
            ("high", interval.variance_factors_high, "triangle"),
        )
    ]
    marks = hv.Points(ends, ["primary", "secondary"], ["colour", "marker"])
    return (image * marks.opts(color="colour", marker="marker", size=15, show_legend=False)).opts(
        title="Pc by factor: ▲ highest, ▼ lowest",
        xlabel="Factor on the primary's sigmas",
        ylabel="Factor on the secondary's sigmas",
        xlim=(left - 0.03, right + 0.03),
        ylim=(bottom - 0.04, top + 0.04),
        xticks=_FACTOR_TICKS,
        yticks=_FACTOR_TICKS,
        show_grid=False,
    )


def end_ellipses(interval: RobustInterval, plane: Encounter) -> hv.Overlay:
    """Draw the stated error ellipse, and those that give the lowest and the highest Pc.

    The plot's axes are the principal axes of the stated ellipse.
    """
    axes = np.linalg.eigh(plane.cov_m2)[1][:, ::-1]
    # Choose the smallest rotation, as the plane view does, so that the miss is on the same side in both.
    axes *= np.where(np.diag(axes) < 0, -1, 1)
    factors = {
        "other": (1.0, 1.0),
        "low": interval.variance_factors_low,
        "high": interval.variance_factors_high,
    }
    ellipses = [
        (kind, plane.miss_m @ axes, axes.T @ scaled_cov_m2(plane, *pair) @ axes)
        for kind, pair in factors.items()
    ]
    return ellipse_plot(ellipses, plane.hbr_m, ("Miss along the long axis", "Miss across it"), "As stated")


def ellipse_plot(
    ellipses: Iterable[tuple[str, Floats, Floats]], hbr_m: float, axis_names: tuple[str, str], others: str
) -> hv.Overlay:
    """Draw three-sigma ellipses, and the hard-body disc at the origin.

    Each ellipse is (kind, mean in m, covariance in m²), where the kind is a key of `KIND_STYLES`. `others` is
    the legend's label for the kind "other".
    """
    gap = np.full(2, np.nan)  # breaks a curve, so that one layer can hold several outlines
    outlines: dict[str, list[Floats]] = {kind: [gap] for kind in KIND_STYLES}
    for kind, miss_m, cov_m2 in ellipses:
        variances, axes = np.linalg.eigh(cov_m2)
        outlines[kind] += [miss_m + 3 * (_CIRCLE * np.sqrt(variances.clip(0))) @ axes.T, gap]
    lines = {kind: np.vstack(parts) for kind, parts in outlines.items()}
    disc = hbr_m * _CIRCLE
    everything = np.vstack([disc, *lines.values()])
    low, high = np.nanmin(everything, axis=0), np.nanmax(everything, axis=0)
    metres = np.where(high - low > 5000, 1000.0, 1.0)
    low, high, margin = low / metres, high / metres, 0.05 * (high - low) / metres
    layers = [
        hv.Curve(lines[kind] / metres, "x", "y", label=others if kind == "other" else label).opts(
            color=colour, line_dash=dash, line_width=width
        )
        for kind, (label, colour, dash, width) in KIND_STYLES.items()
    ]
    # Cross-hairs show where the disc is when it is smaller than a pixel.
    hairs = np.array([gap, [-1, 0], [1, 0], gap, [0, -1], [0, 1]]) * margin * [0.5, 0.8]
    layers.append(hv.Curve(np.vstack([disc / metres, hairs]), "x", "y", label="Hard body").opts(color=PINK))
    xlabel, ylabel = (
        f"{name} ({'km' if unit > 1 else 'm'})" for name, unit in zip(axis_names, metres, strict=True)
    )
    return hv.Overlay(layers).opts(
        title="3-sigma ellipses (axes stretched)",
        xlabel=xlabel,
        ylabel=ylabel,
        xlim=(low[0] - margin[0], high[0] + margin[0]),
        ylim=(low[1] - margin[1], high[1] + 3.5 * margin[1]),
        legend_position="top_left",
        legend_opts={"orientation": "horizontal"},
    )


def _cell_limits(variance_factors: Floats) -> tuple[float, float]:
    """Return the outer edges of the map's cells along one axis, in log10 of the factor on sigma.

    If the range is a single factor, the cells still get a width.
    """
    first, last = np.log10(variance_factors[[0, -1]]) / 2
    half_cell = max((last - first) / (len(variance_factors) - 1) / 2, 0.1 if first == last else 0.0)
    return first - half_cell, last + half_cell


def _centres(start: float, stop: float, count: int) -> Floats:
    return start + (stop - start) * (np.arange(count) + 0.5) / count
