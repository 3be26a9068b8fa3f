"""Plots of how the tests' statistics (pivots) and the Pc estimate behave in simulated messages."""

import math

import holoviews as hv
import numpy as np

from closepass.results.levels import Thresholds
from closepass.results.reassurance import Clearance
from closepass.results.wording import pc_text
from closepass.significance.calibration import QQ_SCORES, VARIANCE_FACTORS, Calibration
from closepass_dashboard.plots.pc_axis import level_zones
from closepass_dashboard.plots.style import BLUE, GREY, VIOLET, decade_ticks
from closepass_dashboard.views.significance.plots import TEST_STYLES

_QUANTILE_LIMIT = 4.5
_DECADES_BELOW_GREEN = 7


def pivot_quantiles(calibration: Calibration) -> hv.Overlay:
    """Draw a normal Q-Q plot of each test's pivot. That of an exact test follows the diagonal."""
    diagonal = hv.Curve(
        [(-_QUANTILE_LIMIT, -_QUANTILE_LIMIT), (_QUANTILE_LIMIT, _QUANTILE_LIMIT)], "Normal", "Simulated"
    ).opts(color=GREY, line_width=1)
    curves = [
        hv.Curve(
            (QQ_SCORES, np.maximum(quantiles, -9 * _QUANTILE_LIMIT)), "Normal", "Simulated", label=name
        ).opts(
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
        ylim=(-_QUANTILE_LIMIT, _QUANTILE_LIMIT),
        title="Above the diagonal is too safe",
        xlabel="Normal quantile (sigmas)",
        ylabel="Simulated quantile (sigmas)",
        legend_position="bottom",
    )


def pc_scatter(calibration: Calibration, thresholds: Thresholds) -> hv.Overlay:
    """Draw the scatter of the Pc estimates beside Pc at the true miss, for each factor on the variance.

    A thick bar holds the middle 50% of the estimates, and a thin one the middle 90%.
    """
    floor = math.log10(thresholds.green) - _DECADES_BELOW_GREEN
    logs = np.log10(np.maximum(calibration.pc_quantiles, 10 ** (floor - 1)))
    at_truth = np.log10(np.maximum(calibration.pc_at_truth, 10 ** (floor - 1)))
    bottom = max(floor, math.floor(logs.min()) - 1)
    top = min(0.2, max(logs.max(), at_truth.max(), floor + 4) + 1)
    bars = []
    for place, (lowest, lower, _, upper, highest) in enumerate(logs):
        bars += [(place, lowest, place, highest, 2), (place, lower, place, upper, 14)]
    truths = [
        (place + 0.22, at_truth[place], pc_text(calibration.pc_at_truth[place]), pc_text(quantiles[2]))
        for place, quantiles in enumerate(calibration.pc_quantiles)
    ]
    axes = ["place", "log_pc"]
    return (
        level_zones(Clearance(thresholds))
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
