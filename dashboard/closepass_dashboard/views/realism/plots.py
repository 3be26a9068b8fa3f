"""Plots for the realism view: how realistic errors change Pc and the colour, and the jumps of the miss.

The "stated" Pc takes the message's covariances as they are. The "mixture" Pc takes the errors from a realism
profile.
"""

import math
from collections.abc import Mapping

import holoviews as hv
import numpy as np

from closepass.realism import Agreement, Jumps, Reclassification
from closepass.realism.reclassification import MixtureOutcome
from closepass.results.levels import Level
from closepass.results.reassurance import Clearance
from closepass.results.wording import distance_text, duration_text, pc_text
from closepass_dashboard.markup import LEVEL_MARKS
from closepass_dashboard.plots.pc_axis import clipped_log10, level_zones
from closepass_dashboard.plots.style import BLUE, GREY, LEVEL_COLOURS, PINK, TEAL, VIOLET, decade_ticks

_DECADES_BELOW_GREEN = 5
_MOST_RATIO_DECADES = 6
_NARROWEST_SHARE = 0.09  # of a bar, so that one event among thousands still has room for its count


def pc_by_method(outcomes: Mapping[str, MixtureOutcome], clearance: Clearance, title: str) -> hv.Overlay:
    """Draw a row for each named Pc over the colour zones, with a bar for any credible interval.

    The stated Pc must come first. A dotted line joins it to the second.
    """
    green, red = math.log10(clearance.thresholds.green), math.log10(clearance.thresholds.red)
    pcs = [pc for each in outcomes.values() for pc in (each.pc, *(each.interval or ()))]
    logs = [clipped_log10(pc, green - _DECADES_BELOW_GREEN) for pc in pcs]
    left, right = math.floor(min(green - 1, *logs)), min(math.ceil(max(red + 0.5, *logs) + 0.3), 0.1)
    points, bars = [], []
    labels: dict[str, list[tuple[float, int, str]]] = {"left": [], "right": []}  # by alignment
    for row, (name, (pc, level, interval)) in enumerate(outcomes.items()):
        place, text = clipped_log10(pc, left), f"{pc_text(pc)}, {level}"
        # The label goes beside the mark and its bar, on the side that has more room.
        low, high = (clipped_log10(end, left) for end in interval or (pc, pc))
        gap = 0.04 * (right - left)
        if right - high > low - left:
            labels["left"].append((high + gap, -row, text))
        else:
            labels["right"].append((low - gap, -row, text))
        if interval:
            bars.append((low, -row, high, -row))
            text += " (95%: {} to {})".format(*map(pc_text, interval))
        points.append((place, -row, name, text, LEVEL_COLOURS[level]))
    moves = [(points[0][0], 0, *point[:2]) for point in points[1:2]]
    return (
        level_zones(clearance, pc_axis="x")
        * hv.Segments(moves, ["log_pc", "row", "x1", "y1"]).opts(color=GREY, line_dash="dotted", alpha=0.6)
        * hv.Segments(bars, ["log_pc", "row", "x1", "y1"]).opts(color=BLUE, line_width=3)
        * hv.Points(points, ["log_pc", "row"], ["Errors", "Pc", "colour"]).opts(
            color="colour", size=15, tools=["hover"], hover_tooltips=["Errors", "Pc"]
        )
        * hv.Overlay(
            [
                hv.Labels(rows, ["log_pc", "row"], "text").opts(
                    text_color=GREY, text_font_size="12px", text_align=side
                )
                for side, rows in labels.items()
            ]
        )
    ).opts(
        title=title,
        xlim=(left - 0.25, right),
        ylim=(0.5 - len(points), 0.5),
        xticks=decade_ticks(left, right, most=7),
        yticks=[point[1:3] for point in points],
        xlabel="Probability of collision",
        ylabel="",
        show_grid=False,
        show_legend=False,
    )


def colour_moves(result: Reclassification, event_id: str) -> hv.Overlay:
    """Draw a bar for the events of each stated colour, divided by the colour that the mixture gives.

    The section that holds the event `event_id` is outlined.
    """
    moves = result.moves
    own = next(((each.case.level, each.level) for each in result.events if each.case.id == event_id), None)
    boxes, outlined, labels = [], [], []
    ticks: list[tuple[int, str]] = []
    for stated in Level:
        if not (counts := {level: moves[stated, level] for level in Level if moves[stated, level]}):
            continue
        row, total = -len(ticks), sum(counts.values())
        ticks.append((row, f"{total:,} {stated}"))
        widths = np.maximum(np.array(list(counts.values())) / total, _NARROWEST_SHARE)
        edges = np.r_[0, widths.cumsum()] / widths.sum()
        for (level, count), left, right in zip(counts.items(), edges, edges[1:], strict=False):
            box = left, row - 0.36, right, row + 0.36
            boxes.append((*box, LEVEL_COLOURS[level], f"{count:,} of {total:,} {stated} events are {level}"))
            if (stated, level) == own:
                outlined.append(box)
            word = f" {level}" if right - left > 3 * _NARROWEST_SHARE else ""
            labels.append(((left + right) / 2, row, f"{LEVEL_MARKS[level]} {count:,}{word}"))
    corners = ["share", "row", "x1", "y1"]
    return (
        hv.Rectangles(boxes, corners, ["colour", "Result"]).opts(
            color="colour", alpha=0.8, line_alpha=0, tools=["hover"], hover_tooltips=["Result"]
        )
        * hv.Rectangles(outlined, corners).opts(fill_alpha=0, line_color=BLUE, line_width=3)
        * hv.Labels(labels, ["share", "row"], "text").opts(text_color="#10151c", text_font_size="12px")
    ).opts(
        title="All open events",
        xlim=(-0.02, 1.02),
        ylim=(min(ticks[-1][0], -1) - 0.6, 0.6),
        xticks=[(0.5, "Colour under realistic errors" + (" (outlined: this event's)" if own else ""))],
        yticks=ticks,
        xlabel="",
        ylabel="As stated",
        show_grid=False,
        show_legend=False,
    )


def ratio_distribution(result: Agreement) -> hv.Overlay:
    """Draw the cumulative distribution of the ratio of mixture Pc to stated Pc, for the three main fits."""
    most, fits = _MOST_RATIO_DECADES, result.labels[1:4]  # the first label is that of the stated Pc
    ratios = {label: np.clip(result.log10_ratios(label), -most, most) for label in fits}
    reach = int(np.abs(np.concatenate(list(ratios.values()))).max(initial=0.0)) + 1
    curves = []
    styles = (BLUE, "solid"), (PINK, "dotdash"), (TEAL, "dotted")
    for (label, logs), (colour, dash) in zip(ratios.items(), styles, strict=False):
        shares = np.linspace(0, 1, len(logs) + 1)
        curve = hv.Curve(
            (np.r_[-reach, logs, reach], np.r_[shares, shares[-1]]), "log_ratio", "Share", label=label
        )
        curves.append(curve.opts(color=colour, line_dash=dash, interpolation="steps-post"))
    decades = [decade for decade in range(-reach, reach + 1) if reach <= 3 or decade % 2 == 0]
    return (hv.VLine(0).opts(color=GREY, line_width=1) * hv.Overlay(curves)).opts(
        title="All open events above 1e-10",
        xlim=(-reach - 0.2, reach + 0.2),
        ylim=(-0.02, 1.02),
        xticks=[(decade, f"×{10.0**decade:g}" if decade else "same") for decade in decades],
        yticks=[(share / 100, f"{share}%") for share in (0, 50, 100)],
        xlabel="Mixture Pc over stated Pc",
        ylabel="Events at or below",
        legend_position="top_left",
    )


def jump_plot(jumps: Jumps) -> hv.Overlay:
    """Draw how far the miss moved at each update, in sigmas, over the band that true covariances allow."""
    days = [step.days_to_tca for step in jumps.steps]
    margin = max(0.06 * (max(days) - min(days)), 0.15)
    first, last, limit = max(days) + margin, min(days) - margin, jumps.limit_sigmas
    rows = [
        (day, step.sigmas, duration_text(day), f"{distance_text(step.metres)}, {step.sigmas:.1f} sigmas")
        for day, step in zip(days, jumps.steps, strict=True)
    ]
    drift = [(day, step.sigmas_from_first) for day, step in zip(days, jumps.steps, strict=True)]
    top = 1.3 * max(jumps.largest_sigmas, limit)
    return (
        hv.Area([(first, limit), (last, limit)], "days", "sigmas", label="Allowed").opts(
            color=GREY, alpha=0.18, line_alpha=0
        )
        * hv.Curve(drift, "days", "sigmas", label="From the first update").opts(
            color=VIOLET, line_dash="dashed"
        )
        * hv.Segments(
            [(day, 0, day, sigmas) for day, sigmas, *_ in rows], ["days", "sigmas", "x1", "y1"]
        ).opts(color=BLUE, line_width=2)
        * hv.Scatter(rows, "days", ["sigmas", "To_TCA", "Jump"], label="From the update before").opts(
            color=BLUE, size=9, tools=["hover"], hover_tooltips=[("To TCA", "@To_TCA"), "Jump"]
        )
    ).opts(
        xlim=(last, first),
        ylim=(0, top),
        invert_xaxis=True,
        xlabel="Days to TCA",
        ylabel="Jump of the miss (sigmas)",
        legend_position="top_left",
        legend_cols=3,
    )
