"""A CDM's robust interval: against the thresholds, over the box of assumptions, and as ellipses."""

import math
from collections.abc import Iterable, Sequence

import holoviews as hv
import numpy as np

from closepass.levels import Thresholds
from closepass.numerics.arrays import Floats
from closepass.probability import Encounter
from closepass.robust import RobustInterval
from closepass.robust.interval import scaled_cov_m2
from closepass.wording import pc_text
from closepass_dashboard.plots.pc_axis import (
    ZONES_LABEL,
    level_colour_bar,
    level_zones,
    log_place,
    lowest_decade,
)
from closepass_dashboard.plots.style import BLUE, GREY, PINK, TEAL, decade_ticks

# The label, colour, dash and width of each kind of assumption.
KIND_STYLES = {
    "other": ("Other assumptions", GREY, "solid", 1.0),
    "low": ("Lowest Pc", TEAL, "dashed", 2.5),
    "high": ("Highest Pc", BLUE, "solid", 2.5),
}
SIGMA_FACTORS = (0.1, 0.15, 0.2, 0.3, 0.5, 0.7, 1.0, 1.5, 2.0, 3.0, 5.0, 7.0, 10.0)

_TURN = np.linspace(0, 2 * np.pi, 121)
_CIRCLE = np.column_stack([np.cos(_TURN), np.sin(_TURN)])


def interval_bars(
    rows: Sequence[tuple[float, str, float, float]], thresholds: Thresholds, width: int
) -> hv.Overlay:
    """Rows of (height, name, low, high) over the zones."""
    left, heights = lowest_decade(thresholds), [row[0] for row in rows]
    bottom, top = min(heights) - 1, max(heights) + 1
    bars = [
        (
            log_place(low, left) - 0.03,
            at,
            log_place(high, left) + 0.03,
            at,
            name,
            pc_text(low),
            pc_text(high),
        )
        for at, name, low, high in rows
    ]
    axes = ["log_pc", "row", "x1", "y1"]
    hovered = ["Case", "Lowest", "Highest"]
    return (
        level_zones(thresholds, pc_axis="x")
        * hv.Segments(bars, axes, hovered).opts(
            color=BLUE, line_width=width, tools=["hover"], hover_tooltips=hovered
        )
    ).opts(
        xlim=(left - 0.2, 0.2),
        ylim=(bottom, top),
        xticks=[(at, f"≤{text}" if at == left else text) for at, text in decade_ticks(left, 0, most=10)],
        xlabel=ZONES_LABEL,
        ylabel="",
        show_grid=False,
        toolbar=None,
    )


def interval_scale(interval: RobustInterval) -> hv.Overlay:
    rows = [(0.5, "Over the ranges", interval.pc_low, interval.pc_high)]
    if interval.risk.pc is not None:
        rows.append((-0.5, "As stated", interval.risk.pc, interval.risk.pc))
    return interval_bars(rows, interval.thresholds, 11).opts(yticks=[row[:2] for row in rows])


def pc_surface(interval: RobustInterval) -> hv.Overlay:
    """Pc for every pair of factors on the objects' sigmas, with the two extremes marked."""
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
        **level_colour_bar(lowest, 0, interval.risk.clearance(thresholds).level, "Pc"),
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
    ticks = [(math.log10(factor), f"×{factor:g}") for factor in (0.1, 0.2, 0.5, 1, 2, 5, 10)]
    return (image * marks.opts(color="colour", marker="marker", size=15, show_legend=False)).opts(
        title="Pc by factor: ▲ highest, ▼ lowest",
        xlabel="Factor on the primary's sigmas",
        ylabel="Factor on the secondary's sigmas",
        xlim=(left - 0.03, right + 0.03),
        ylim=(bottom - 0.04, top + 0.04),
        xticks=ticks,
        yticks=ticks,
        show_grid=False,
        toolbar=None,
    )


def end_ellipses(interval: RobustInterval, plane: Encounter) -> hv.Overlay:
    """The ellipses that give each end, along the axes of the stated one."""
    axes = np.linalg.eigh(plane.cov_m2)[1][:, ::-1]
    # The least turn, as in the conjunction plane, so that the miss lies on the same side in both.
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
    """Three-sigma ellipses, each given as (kind, mean, covariance), and the hard-body disc at the origin."""
    outlines: dict[str, list[Floats]] = {kind: [np.full((1, 2), np.nan)] for kind in KIND_STYLES}
    for kind, miss_m, cov_m2 in ellipses:
        variances, axes = np.linalg.eigh(cov_m2)
        outlines[kind] += [miss_m + 3 * (_CIRCLE * np.sqrt(variances.clip(0))) @ axes.T, outlines[kind][0]]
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
    # Cross-hairs keep the disc findable when it is smaller than a pixel.
    gap = [np.nan, np.nan]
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
    """The outer edges of the cells, in log10 of the factor on sigma. A fixed factor still gets a width."""
    first, last = np.log10(variance_factors[[0, -1]]) / 2
    half_cell = max((last - first) / (len(variance_factors) - 1) / 2, 0.1 if first == last else 0.0)
    return first - half_cell, last + half_cell


def _centres(start: float, stop: float, count: int) -> Floats:
    return start + (stop - start) * (np.arange(count) + 0.5) / count
