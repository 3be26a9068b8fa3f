"""The plot of what the robust interval could become with more tracking."""

from collections.abc import Sequence

import holoviews as hv
import numpy as np

from closepass.results.reassurance import Clearance
from closepass.results.wording import pc_text
from closepass.robust.tracking import TrackingOutlook
from closepass_dashboard.plots.pc_axis import ZONES_LABEL, clipped_log10, level_zones, lowest_decade
from closepass_dashboard.plots.style import BLUE, decade_ticks

_OUTCOMES_DRAWN = 25


def outcome_intervals(outlook: TrackingOutlook) -> hv.Overlay:
    """Draw the present interval, the furthest that it could move, and some simulated outcomes.

    The outcomes are evenly spaced quantiles, by their highest Pc, so each is about as likely as the next.
    """
    now, reach = outlook.now, outlook.reach
    rows = [(0.0, "Now", now.pc_low, now.pc_high)]
    ticks = [(0.0, "Now")]
    if reach.pc_low is not None and reach.pc_high is not None:
        rows.append((-3.0, "Furthest it could move", reach.pc_low, reach.pc_high))
        ticks.append(rows[-1][:2])
    top = -7.0
    for name, outcomes in (
        ("Likely outcomes", outlook.outcomes),
        ("If on a collision course", outlook.outcomes_if_colliding),
    ):
        ranks = ((np.arange(_OUTCOMES_DRAWN) + 0.5) / _OUTCOMES_DRAWN * len(outcomes)).astype(int)
        chosen = outcomes[np.argsort(-outcomes[:, 1])[ranks]]
        rows += [(top - index, name, low, high) for index, (low, high) in enumerate(chosen)]
        ticks.append((top - _OUTCOMES_DRAWN / 2, name))
        top -= _OUTCOMES_DRAWN + 4
    return _bars(rows, now.clearance).opts(
        title=f"Each outcome drawn has a 1 in {_OUTCOMES_DRAWN} chance",
        yticks=ticks,
        ylim=(top + 3, 2.5),
    )


def _bars(rows: Sequence[tuple[float, str, float, float]], clearance: Clearance) -> hv.Overlay:
    """Draw a horizontal bar over the colour zones for each row of (y, name, lowest Pc, highest Pc)."""
    left, heights = lowest_decade(clearance.thresholds), [row[0] for row in rows]
    bottom, top = min(heights) - 1, max(heights) + 1
    bars = []
    for y, name, low, high in rows:
        # Each bar is made a little longer, so that an interval of no width can still be seen.
        start, end = clipped_log10(low, left) - 0.03, clipped_log10(high, left) + 0.03
        bars.append((start, y, end, y, name, pc_text(low), pc_text(high)))
    axes = ["log_pc", "row", "x1", "y1"]
    hovered = ["Case", "Lowest", "Highest"]
    return (
        level_zones(clearance, pc_axis="x")
        * hv.Segments(bars, axes, hovered).opts(
            color=BLUE, line_width=4, tools=["hover"], hover_tooltips=hovered
        )
    ).opts(
        xlim=(left - 0.2, 0.2),
        ylim=(bottom, top),
        xticks=[(at, f"≤{text}" if at == left else text) for at, text in decade_ticks(left, 0, most=10)],
        xlabel=ZONES_LABEL,
        ylabel="",
        show_grid=False,
    )
