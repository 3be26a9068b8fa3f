"""Helpers that show Pc on an axis or a colour bar, in the colours of its levels."""

import math
from collections.abc import Callable
from typing import Any

import holoviews as hv
import numpy as np
from bokeh.models import CustomJSTickFormatter, FixedTicker

from closepass.results.levels import Level, Thresholds
from closepass.results.reassurance import Clearance
from closepass_dashboard.plots.style import LEVEL_COLOURS

ZONES_LABEL = "Probability of collision: green, yellow and red zones"

_BEYOND_ANY_AXIS = 1e4
_SHADES = 240
_DEEPEST_TICK = -40


def level_zones(clearance: Clearance, *, pc_axis: str = "y") -> hv.Rectangles:
    """Draw green, yellow and red bands behind an axis of log10 Pc.

    The bands extend far in every direction, so the plot must set its own limits. If the clearance has a
    doubt, the lowest band is grey, because a Pc that is in doubt is not green however low it is.
    """
    levels = clearance.level(0.0), Level.YELLOW, Level.RED
    thresholds, far = clearance.thresholds, _BEYOND_ANY_AXIS
    edges = -far, math.log10(thresholds.green), math.log10(thresholds.red), far
    zones = []
    for level, low, high in zip(levels, edges, edges[1:], strict=False):
        corners = (-far, low, far, high) if pc_axis == "y" else (low, -far, high, far)
        zones.append((*corners, LEVEL_COLOURS[level]))
    return hv.Rectangles(zones, vdims="zone").opts(color="zone", alpha=0.12, line_alpha=0)


def lowest_decade(thresholds: Thresholds) -> int:
    """Return the low end of an axis of log10 Pc, three decades below the green threshold's decade."""
    return math.floor(math.log10(thresholds.green)) - 3


def clipped_log10(pc: float, lowest: float) -> float:
    """Return log10 Pc, but no less than `lowest`. NaN stays NaN."""
    return float(np.log10(np.maximum(pc, 10.0**lowest)))


def level_colour_bar(low: int, high: int, level_of: Callable[[float], Level], title: str) -> dict[str, Any]:
    """Return the HoloViews options that colour an image of log10 Pc, from `low` to `high`, by level.

    Opacity rises with Pc, so that a reader who cannot tell the colours apart still sees the order.
    """
    shades = []
    for share in (np.arange(_SHADES) + 0.5) / _SHADES:
        level = level_of(10 ** (low + share * (high - low)))
        opacity = round(48 + 207 * share**2)  # out of 255
        shades.append(f"{LEVEL_COLOURS[level]}{opacity:02x}")
    return {
        "cmap": shades,
        "clim": (low, high),
        "clipping_colors": {"NaN": LEVEL_COLOURS[Level.UNKNOWN]},
        "colorbar": True,
        "clabel": title,
        "colorbar_opts": {
            "width": 12,
            "ticker": FixedTicker(ticks=list(range(_DEEPEST_TICK, 1))),
            "formatter": CustomJSTickFormatter(code="return tick ? `1e${tick}` : '1'"),
        },
    }
