"""The simulated behaviour of the pivots and of the Pc estimate."""

import math

import holoviews as hv
import numpy as np

from closepass.results.levels import Thresholds
from closepass.results.wording import pc_text
from closepass.significance.calibration import QQ_SCORES, VARIANCE_FACTORS, Calibration
from closepass_dashboard.plots.pc_axis import level_zones
from closepass_dashboard.plots.style import BLUE, GREY, VIOLET, decade_ticks
from closepass_dashboard.views.significance.plots import TEST_STYLES

_REACH = 4.5
_DECADES_BELOW_GREEN = 7


def pivot_quantiles(calibration: Calibration) -> hv.Overlay:
    """A normal Q-Q plot: an exact pivot follows the diagonal."""
    diagonal = hv.Curve([(-_REACH, -_REACH), (_REACH, _REACH)], "Normal", "Simulated").opts(
        color=GREY, line_width=1
    )
    curves = [
        hv.Curve((QQ_SCORES, np.maximum(quantiles, -9 * _REACH)), "Normal", "Simulated", label=name).opts(
            color=colour,
            line_dash=dash,
            line_width=2,
            tools=["hover"],
            hover_tooltips=["Normal", "Simulated"],
        )
        for quantiles, (name, colour, dash) in zip(calibration.pivot_quantiles, TEST_STYLES, strict=False)
    ]
    return hv.Overlay([diagonal, *curves]).opts(
        xlim=(QQ_SCORES[0], QQ_SCORES[-1]),
        ylim=(-_REACH, _REACH),
        title="Above the diagonal is too safe",
        xlabel="Normal quantile (sigmas)",
        ylabel="Simulated quantile (sigmas)",
        legend_position="bottom",
    )


def pc_scatter(calibration: Calibration, thresholds: Thresholds) -> hv.Overlay:
    """The middle half and 90% of the Pc estimates, beside Pc at the true miss, as the variance is scaled."""
    floor = math.log10(thresholds.green) - _DECADES_BELOW_GREEN
    logs = np.log10(np.maximum(calibration.pc_quantiles, 10 ** (floor - 1)))
    at_truth = np.log10(np.maximum(calibration.pc_at_truth, 10 ** (floor - 1)))
    bottom, top = (
        max(floor, math.floor(logs.min()) - 1),
        min(0.2, max(logs.max(), at_truth.max(), floor + 4) + 1),
    )
    bars = [
        (place, row[inner], place, row[-1 - inner], width)
        for place, row in enumerate(logs)
        for inner, width in ((0, 2), (1, 14))
    ]
    truths = [
        (place + 0.22, at_truth[place], pc_text(calibration.pc_at_truth[place]), pc_text(quantiles[2]))
        for place, quantiles in enumerate(calibration.pc_quantiles)
    ]
    axes = ["place", "log_pc"]
    return (
        level_zones(thresholds)
        * hv.Segments(bars, [*axes, "x1", "y1"], "width", label="Estimates: 50% and 90%").opts(
            color=BLUE, line_width="width", show_legend=True
        )
        * hv.Points(truths, axes, ["At_truth", "Median"], label="At the true miss").opts(
            color=VIOLET,
            marker="diamond",
            size=12,
            tools=["hover"],
            hover_tooltips=[("Pc at the true miss", "@At_truth"), ("Median estimate", "@Median")],
        )
    ).opts(
        xlim=(-0.5, len(VARIANCE_FACTORS) - 0.4),
        ylim=(bottom, top),
        xticks=[(place, f"×{factor:g}") for place, factor in enumerate(VARIANCE_FACTORS)],
        yticks=decade_ticks(bottom, top, most=7),
        title="How far the Pc estimate scatters",
        xlabel="Factor on the stated variance",
        ylabel="Probability of collision",
        legend_position="bottom",
    )
