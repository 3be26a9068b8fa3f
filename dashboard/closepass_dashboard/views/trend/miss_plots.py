"""The plot of the miss distance, or one of its components, through an event's updates."""

import holoviews as hv
import numpy as np

from closepass.results.wording import distance_text
from closepass.trend.geometry.miss import MISS_PARTS, MissHistory
from closepass_dashboard.plots.style import BLUE, GREY
from closepass_dashboard.views.trend.plots import days_limits

_KILOMETRES_FROM_M = 3000.0


def miss_part_plot(history: MissHistory, part: int) -> hv.Overlay:
    """Draw the miss at each update, with a bar of one sigma either way and a line at zero.

    `part` is an index into `MISS_PARTS`: 0 for the distance, and 1 to 3 for its components.
    """
    known = np.isfinite(history.values_m[:, part])
    days = history.days_to_tca[known]
    values_m, sigmas_m = history.values_m[known, part], history.sigmas_m[known, part]
    reach_m = np.nan_to_num(sigmas_m)
    lows_m, highs_m = values_m - reach_m, values_m + reach_m
    if part == 0:
        lows_m = np.maximum(lows_m, 0.0)  # a distance cannot be negative
    bottom_m, top_m = lows_m.min(initial=0.0), highs_m.max(initial=0.0)
    unit, unit_m = ("km", 1000.0) if max(top_m, -bottom_m) >= _KILOMETRES_FROM_M else ("m", 1.0)
    margin_m = 0.08 * max(top_m - bottom_m, 1.0)
    limits = days_limits(float(history.days_to_tca[0]))
    lines = [(limits[0], 0.0, limits[1], 0.0, GREY)]
    lines += [
        (day, low / unit_m, day, high / unit_m, BLUE)
        for day, low, high in zip(days, lows_m, highs_m, strict=True)
    ]
    texts = [[distance_text(metres) for metres in column] for column in (values_m, sigmas_m)]
    axes = ["days", "miss"]
    return hv.Overlay(
        [
            hv.Segments(lines, [*axes, "x1", "y1"], "colour").opts(color="colour", line_width=1.5, alpha=0.6),
            hv.Points((days, values_m / unit_m, *texts), axes, ["Value", "Sigma"]).opts(
                color=BLUE, size=6, tools=["hover"], hover_tooltips=["Value", "Sigma"]
            ),
        ]
    ).opts(
        xlim=limits,
        ylim=((bottom_m - margin_m) / unit_m, (top_m + margin_m) / unit_m),
        invert_xaxis=True,
        xlabel="Days to TCA",
        ylabel=f"{MISS_PARTS[part]} ({unit})",
        show_legend=False,
    )
