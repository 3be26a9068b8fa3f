"""Every Pc of an event on one scale, against the thresholds."""

import holoviews as hv

from closepass.assessment import Assessment
from closepass.wording import pc_text
from closepass_dashboard.plots.pc_axis import ZONES_LABEL, level_zones, log_place, lowest_decade
from closepass_dashboard.plots.style import BLUE, GREY, decade_ticks


def pc_scale(assessment: Assessment) -> hv.Overlay:
    """A row for each estimate. One below the scale is drawn at its edge, as a triangle."""
    rows, thresholds = _rows(assessment), assessment.settings.thresholds
    left, right = lowest_decade(thresholds), 0.0

    marks, bars, labels = [], [], []
    for index, (name, low, high) in enumerate(rows):
        height = len(rows) - 1 - index
        colour, size = (BLUE, 14) if index == 0 and assessment.pc is not None else (GREY, 10)
        for pc in {low, high}:
            marker = "triangle" if pc < 10**left else "circle"
            marks.append((log_place(pc, left), height, name, pc_text(pc), colour, size, marker))
        if low != high:
            bars.append((log_place(low, left), height, log_place(high, left), height))
        text = pc_text(high) if low == high else f"{pc_text(low)} to {pc_text(high)}"
        middle = (log_place(low, left) + log_place(high, left)) / 2
        margin = (right - left) * len(text) / 130
        labels.append((min(max(middle, left + margin), right - margin), height + 0.33, text))

    ends = hv.Points(marks, ["log_pc", "row"], ["Estimate", "Pc", "colour", "size", "marker"]).opts(
        color="colour",
        size="size",
        marker="marker",
        angle=90,
        tools=["hover"],
        hover_tooltips=["Estimate", "Pc"],
        show_legend=False,
    )
    return (
        level_zones(thresholds, pc_axis="x")
        * hv.Segments(bars, ["log_pc", "row", "x1", "y1"]).opts(color=GREY, line_width=3)
        * ends
        * hv.Labels(labels, ["log_pc", "row"], "text").opts(text_color=GREY, text_font_size="11px")
    ).opts(
        xlim=(left - 0.3, right + 0.1),
        ylim=(-0.5, len(rows) - 0.3),
        xticks=decade_ticks(left, right, most=10),
        yticks=[(len(rows) - 1 - index, name) for index, (name, _, _) in enumerate(rows)] or [(0, "No Pc")],
        xlabel=ZONES_LABEL,
        ylabel="",
        toolbar=None,
        show_grid=False,
    )


def _rows(assessment: Assessment) -> list[tuple[str, float, float]]:
    latest, realism, robust = assessment.headline, assessment.realism, assessment.robust
    earlier = [each.pc for each in assessment.updates[:-1] if each.pc is not None]
    own = latest.pc_method != "reported"
    points = {
        "Closepass" if own else "This update": latest.pc,
        "Classic 2-D": None if latest.pc_2d == latest.pc else latest.pc_2d,
        "Provider": latest.pc_reported if own else None,
        "Realistic errors": realism.pc if realism else None,
    }
    rows = [(name, pc, pc) for name, pc in points.items() if pc is not None]
    if robust:
        rows.append(("Robust interval", robust.pc_low, robust.pc_high))
    if earlier:
        rows.append(("Earlier updates", min(earlier), max(earlier)))
    return rows
