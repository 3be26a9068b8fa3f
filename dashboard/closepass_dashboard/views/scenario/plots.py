"""Plots of the robust particle filter's results.

The ellipses and the distributions follow Greco and Vasile, "Robust Bayesian Particle Filter for Space Object
Tracking Under Severe Uncertainty". The third plot shows the bounds as observations arrive.
"""

import math

import holoviews as hv

from closepass.results.wording import distance_text, pc_text
from closepass.robust.tracking import TrackingBounds
from closepass_dashboard.plots.pc_axis import clipped_log10, level_zones, lowest_decade
from closepass_dashboard.plots.style import BLUE, PINK, TEAL, VIOLET, decade_ticks
from closepass_dashboard.views.robust.plots import KIND_STYLES, ellipse_plot


def posterior_ellipses(bounds: TrackingBounds) -> hv.Overlay:
    """Draw the error ellipse of the miss under each of several assumptions that the scenario allows."""
    ellipses = [(each.kind, each.miss_m, each.cov_m2) for each in bounds.posteriors]
    return ellipse_plot(ellipses, bounds.scenario.hbr_m, ("Sideways", "Upward"), KIND_STYLES["other"][0])


def distance_distributions(bounds: TrackingBounds) -> hv.Overlay:
    """Draw the chance of passing within each distance. At the hard-body radius, that chance is Pc."""
    lowest, radius = lowest_decade(bounds.thresholds), math.log10(bounds.scenario.hbr_m)
    layers, farthest = [], radius + 1
    gap = math.nan, math.nan, "", ""  # breaks a curve, so that one layer can hold several distributions
    for kind, (label, colour, dash, width) in KIND_STYLES.items():
        rows = [gap]
        for posterior in (each for each in bounds.posteriors if each.kind == kind):
            for metres, chance in zip(posterior.distances_m, posterior.probabilities, strict=True):
                if chance > 0:
                    rows.append(
                        (math.log10(metres), math.log10(chance), distance_text(metres), pc_text(chance))
                    )
                if 0 < chance < 0.999:
                    farthest = max(farthest, math.log10(metres) + 0.2)
            rows.append(gap)
        curve = hv.Curve(rows, "log_distance", ["log_chance", "Within", "Chance"], label=label)
        layers.append(
            curve.opts(
                color=colour,
                line_dash=dash,
                line_width=width,
                tools=["hover"],
                hover_tooltips=["Within", "Chance"],
            )
        )
    marker = hv.Curve(
        [(radius, lowest - 1), (radius, 1)], "log_distance", "log_chance", label="Hard-body radius"
    )
    return hv.Overlay([*layers, marker.opts(color=PINK, line_dash="dotted")]).opts(
        title="Curves end where too few particles pass closer",
        xlabel="Distance",
        ylabel="Chance of passing closer",
        xlim=(radius - 0.7, farthest),
        ylim=(lowest, 0.3),
        xticks=[(decade, distance_text(10.0**decade).replace(".0 km", " km")) for decade in range(-2, 8)],
        yticks=decade_ticks(lowest, 0, most=10),
        legend_position="bottom_right",
    )


def interval_history(bounds: TrackingBounds) -> hv.Overlay:
    """Draw both bounds on Pc as the observations arrive. An unknown bound leaves a gap."""
    lowest = lowest_decade(bounds.thresholds)
    hours = [(bounds.scenario.tca - stage.time).total_seconds() / 3600 for stage in bounds.history]
    hovered = ["Observations", "Pc"]
    layers, points = [], []
    for kind, colour, marker in (("high", BLUE, "triangle"), ("low", TEAL, "inverted_triangle")):
        values = [stage.pc_high if kind == "high" else stage.pc_low for stage in bounds.history]
        places = [math.nan if pc is None else clipped_log10(pc, lowest) for pc in values]
        label, _, dash, width = KIND_STYLES[kind]
        layers.append(
            hv.Curve((hours, places), "hours", "log_pc", label=label).opts(
                color=colour, line_dash=dash, line_width=width
            )
        )
        points += [
            (hour, place, stage.observations, pc_text(pc), colour, marker)
            for hour, place, stage, pc in zip(hours, places, bounds.history, values, strict=True)
        ]
    marks = hv.Points(points, ["hours", "log_pc"], [*hovered, "colour", "marker"]).opts(
        color="colour", marker="marker", size=11, tools=["hover"], hover_tooltips=hovered, show_legend=False
    )
    # Only the upper bound's points get a ring. They come first in `points`.
    planned = [point[:2] for point, stage in zip(points, bounds.history, strict=False) if stage.planned]
    rings = hv.Points(planned, ["hours", "log_pc"], label="Planned" if planned else "")
    span = max([1.0, *hours])
    return (
        level_zones(bounds.clearance)
        * hv.Overlay([*layers, marks, rings.opts(size=20, fill_alpha=0, line_color=VIOLET, line_width=2)])
    ).opts(
        title=f"A bound below 1e{lowest} is drawn at 1e{lowest}",
        xlabel="Hours to TCA",
        ylabel="Probability of collision",
        invert_xaxis=True,
        xlim=(-0.02 * span, 1.03 * span),
        ylim=(lowest - 0.4, 1.3),
        yticks=decade_ticks(lowest, 0, most=10),
        legend_position="top_left",
        legend_opts={"orientation": "horizontal"},
    )
