"""What the mixtures do to a whole list of events."""

import holoviews as hv
import numpy as np

from closepass.realism import MixtureKind, Reclassification
from closepass.realism.reclassification import COLOURS
from closepass_dashboard.markup import LEVEL_MARKS
from closepass_dashboard.plots.style import GREY, LEVEL_COLOURS
from closepass_dashboard.views.realism.plots import METHOD_COLOURS

_MOST_DECADES = 6
_DASHES = ("solid", "dotdash", "dotted")
_NARROWEST_LABELLED = 0.07


def colour_moves(result: Reclassification) -> hv.Overlay:
    """A bar for each nominal colour and method, divided by the colour that the method gives."""
    moves = {method: result.moves(method) for method in MixtureKind}
    boxes, labels, ticks = [], [], []
    height = 0.0
    for row, nominal in enumerate(COLOURS):
        for method, counts in moves.items():
            if not (total := counts[row].sum()):
                continue
            edges = np.r_[0, counts[row].cumsum()] / total
            for level, count, left, right in zip(COLOURS, counts[row], edges, edges[1:], strict=False):
                text = f"{count:,} of {total:,} {nominal} events are {level}"
                boxes.append(
                    (left, height - 0.42, right, height + 0.42, LEVEL_COLOURS[level], method.label, text)
                )
                if right - left >= _NARROWEST_LABELLED:
                    labels.append(((left + right) / 2, height, f"{LEVEL_MARKS[level]} {count:,}"))
            ticks.append((height, f"{nominal.capitalize()}, by {method}"))
            height -= 1
        height = ticks[-1][0] - 1.5 if ticks else 0.0
    return (
        hv.Rectangles(boxes, ["share", "row", "x1", "y1"], ["colour", "Method", "Result"]).opts(
            color="colour", line_alpha=0, tools=["hover"], hover_tooltips=["Method", "Result"]
        )
        * hv.Labels(labels, ["share", "row"], "text").opts(text_color="#10151c", text_font_size="11px")
    ).opts(
        title="New colour of each stated colour",
        xlim=(0, 1.04),
        ylim=(ticks[-1][0] - 0.6, 0.6),
        xticks=[(share / 100, f"{share}%") for share in range(0, 101, 25)],
        yticks=ticks,
        xlabel="Share of events",
        ylabel="",
        show_grid=False,
        toolbar=None,
    )


def ratio_distribution(result: Reclassification) -> hv.Overlay:
    """The cumulative distribution of mixture over nominal Pc."""
    ratios = {
        method: result.log10_ratios(method).clip(-_MOST_DECADES, _MOST_DECADES) for method in MixtureKind
    }
    reach = int(np.abs(np.concatenate(list(ratios.values()))).max(initial=0.0)) + 1
    curves = []
    for (method, logs), dash in zip(ratios.items(), _DASHES, strict=True):
        shares = np.linspace(0, 1, len(logs) + 1)
        places = np.r_[-reach, logs, reach]
        texts = [f"{10**place:.3g}" for place in places]
        curve = hv.Curve(
            (places, np.r_[shares, shares[-1]], texts), "log_ratio", ["Share", "Ratio"], label=method.label
        )
        curves.append(curve.opts(color=METHOD_COLOURS[method], line_dash=dash, interpolation="steps-post"))
    stride = 1 if reach <= 3 else 2
    decades = [decade for decade in range(-reach, reach + 1) if decade % stride == 0]
    return (hv.VLine(0).opts(color=GREY, line_width=1) * hv.Overlay(curves)).opts(
        title="Change in Pc, where it is stated above 1e-10",
        xlim=(-reach - 0.2, reach + 0.2),
        ylim=(-0.02, 1.02),
        xticks=[(decade, f"×{10.0**decade:g}" if decade else "same") for decade in decades],
        yticks=[(share / 100, f"{share}%") for share in range(0, 101, 25)],
        xlabel="Mixture Pc over stated Pc",
        ylabel="Events at or below",
        legend_position="top_left",
        toolbar=None,
    )
