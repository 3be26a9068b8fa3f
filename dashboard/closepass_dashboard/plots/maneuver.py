"""The map of Pc over burn time and size."""

import math

import holoviews as hv
import numpy as np
from bokeh.models import CustomJSTickFormatter, FixedTicker

from closepass.levels import Level, Thresholds
from closepass.maneuver import BurnOutcome, TradeSpace
from closepass.wording import pc_text
from closepass_dashboard.plots.style import BLUE, LEVEL_COLOURS, VIOLET

_DECADES_BEYOND = 2
_LOWEST_DECADE = -30
_SHADES = 240


def burn_map(space: TradeSpace, thresholds: Thresholds, tried: BurnOutcome | None = None) -> hv.Overlay:
    """Each cell in the colour of its Pc, with the edge of the target and the chosen burns."""
    hours, sizes_mm_s = space.lead_s / 3600, space.delta_v_mps * 1000
    low = math.floor(math.log10(min(thresholds.green, space.target_pc))) - _DECADES_BEYOND
    high = min(math.ceil(math.log10(thresholds.red)) + _DECADES_BEYOND, 0)
    pc = np.maximum(space.pc.T, 10.0**_LOWEST_DECADE)
    axes = ["hours", "size"]
    cells = hv.Image((hours, sizes_mm_s, np.log10(pc), pc), axes, ["log_pc", "pc"]).opts(
        cmap=_palette(low, high, thresholds),
        clim=(low, high),
        clipping_colors={"NaN": LEVEL_COLOURS[Level.UNKNOWN]},
        colorbar=True,
        clabel="Pc after the burn",
        colorbar_opts={
            "width": 12,
            "ticker": FixedTicker(ticks=list(range(_LOWEST_DECADE, 1))),
            "formatter": CustomJSTickFormatter(code="return tick ? `1e${tick}` : '1'"),
        },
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


def _palette(low: float, high: float, thresholds: Thresholds) -> list[str]:
    """The level's colour, more opaque as Pc rises, so that the order survives without hue."""
    shares = (np.arange(_SHADES) + 0.5) / _SHADES
    levels = (thresholds.level(10 ** (low + share * (high - low))) for share in shares)
    return [
        f"{LEVEL_COLOURS[level]}{round(255 * (0.2 + 0.8 * share)):02x}"
        for level, share in zip(levels, shares, strict=True)
    ]
