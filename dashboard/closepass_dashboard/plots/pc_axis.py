"""Pc on an axis or a colour bar, in the colours of its levels."""

import math
from collections.abc import Callable
from typing import Any

import holoviews as hv
import numpy as np
from bokeh.models import CustomJSTickFormatter, FixedTicker

from closepass.results.levels import Level, Thresholds
from closepass_dashboard.plots.style import LEVEL_COLOURS

ZONES_LABEL = "Probability of collision: green, yellow and red zones"

_BEYOND_ANY_AXIS = 1e4
_SHADES = 240
_DEEPEST_TICK = -40


def level_zones(thresholds: Thresholds, *, pc_axis: str = "y", in_doubt: bool = False) -> hv.Rectangles:
    """Green, yellow and red bands behind an axis of log10 Pc. The plot must set its own limits.

    A Pc that is in doubt is not green however low it is, so its lowest band is grey.
    """
    levels = Level.UNKNOWN if in_doubt else Level.GREEN, Level.YELLOW, Level.RED
    far = _BEYOND_ANY_AXIS
    edges = -far, math.log10(thresholds.green), math.log10(thresholds.red), far
    zones = [
        (*((-far, low, far, high) if pc_axis == "y" else (low, -far, high, far)), LEVEL_COLOURS[level])
        for level, low, high in zip(levels, edges, edges[1:], strict=False)
    ]
    return hv.Rectangles(zones, vdims="zone").opts(color="zone", alpha=0.12, line_alpha=0)


def lowest_decade(thresholds: Thresholds) -> int:
    """Where a scale of Pc ends. Smaller values are drawn there."""
    return math.floor(math.log10(thresholds.green)) - 3


def log_place(pc: float, lowest: float) -> float:
    """log10 Pc, but no less than `lowest`. NaN stays NaN."""
    return float(np.log10(np.maximum(pc, 10.0**lowest)))


def level_colour_bar(low: int, high: int, level_of: Callable[[float], Level], title: str) -> dict[str, Any]:
    """Options for an image of log10 Pc. Opacity rises with Pc, so that the order survives without hue."""
    shares = (np.arange(_SHADES) + 0.5) / _SHADES
    return {
        "cmap": [
            LEVEL_COLOURS[level_of(10 ** (low + share * (high - low)))] + f"{round(48 + 207 * share**2):02x}"
            for share in shares
        ],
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
