"""The map of Pc over burn time and size."""

import math

import holoviews as hv
import numpy as np

from closepass.levels import Thresholds
from closepass.maneuver import BurnOutcome, TradeSpace
from closepass.probability import Risk
from closepass.wording import pc_text
from closepass_dashboard.plots.pc_axis import level_colour_bar
from closepass_dashboard.plots.style import BLUE, VIOLET

_DECADES_BEYOND = 2
_LOWEST_DECADE = -30


def burn_map(
    space: TradeSpace, risk: Risk, thresholds: Thresholds, tried: BurnOutcome | None = None
) -> hv.Overlay:
    """Each cell in the colour of its Pc, with the edge of the target and the chosen burns.

    `risk` is the event's before the burn: where that is in doubt, no cell is green.
    """
    hours, sizes_mm_s = space.lead_s / 3600, space.delta_v_mps * 1000
    low = math.floor(math.log10(min(thresholds.green, space.target_pc))) - _DECADES_BEYOND
    high = min(math.ceil(math.log10(thresholds.red)) + _DECADES_BEYOND, 0)
    pc = np.maximum(space.pc.T, 10.0**_LOWEST_DECADE)
    axes = ["hours", "size"]
    cells = hv.Image((hours, sizes_mm_s, np.log10(pc), pc), axes, ["log_pc", "pc"]).opts(
        **level_colour_bar(low, high, risk.clearance(thresholds).level, "Pc after the burn"),
        tools=["hover"],
        hover_tooltips=[("Hours before TCA", "$x{0.00}"), ("Burn (mm/s)", "$y{0.00}"), ("Pc", "@pc")],
    )
    edge = np.r_[hours, np.nan, hours], 1000 * np.r_[space.forward_mps, np.nan, space.backward_mps]
    picked = [
        (outcome.burn.lead_s / 3600, outcome.burn.delta_v_mps * 1000, name, pc_text(outcome.pc), marker)
        for outcome, name, marker in (
            (space.smallest, "Smallest", "star"),
            (space.alternative, "Harmless to other events", "diamond"),
            (tried, "Yours", "circle"),
        )
        if outcome
    ]
    margin = 0.02 * np.ptp(hours)
    return (
        cells
        * hv.Curve(edge, *axes, label="Smallest burn that reaches the target").opts(color=BLUE, line_width=2)
        * hv.Points(picked, axes, ["Burn", "Pc", "marker"]).opts(
            color=VIOLET, line_color="white", marker="marker", size=17
        )
    ).opts(
        xlim=(hours[0] - margin, hours[-1] + margin),
        ylim=(sizes_mm_s[0], sizes_mm_s[-1]),
        invert_xaxis=True,
        xlabel="Time of the burn (hours before TCA)",
        ylabel="Along-track burn (mm/s): backward −, forward +",
        legend_position="top",
        legend_offset=(0, 8),
        show_grid=False,
        toolbar=None,
    )
