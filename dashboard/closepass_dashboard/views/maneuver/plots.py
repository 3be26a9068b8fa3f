"""Plots for a manoeuvre plan: the cost of waiting, and a map of Pc by the time and size of a burn."""

import math

import holoviews as hv
import numpy as np

from closepass.maneuver import Plan
from closepass.maneuver.solver import BurnMap
from closepass.maneuver.solver.burns import dv_text
from closepass.results.wording import pc_text, percent_text, time_text
from closepass_dashboard.plots.pc_axis import level_colour_bar
from closepass_dashboard.plots.style import BLUE, GREY, TEAL, VIOLET

_DECADES_BEYOND = 2  # how far the map's colour scale extends past the thresholds
_LOWEST_DECADE = -30
_DECISION_LABEL = "Time of deciding (hours before TCA)"


def cost_of_waiting(plan: Plan) -> hv.Overlay:
    """Draw the smallest sufficient burn against the time of the decision.

    A cross marks a time at which no burn is enough.
    """
    hours, waits = _decision_hours(plan), plan.waiting
    sizes = np.array([1000 * (each.delta_v_mps or np.nan) for each in waits])
    top = 1.15 * float(np.nanmax(sizes))
    rows = [
        (hour, size, time_text(each.decide_at), dv_text(each.delta_v_mps))
        for hour, size, each in zip(hours, sizes, waits, strict=True)
        if each.delta_v_mps
    ]
    axes, too_late = ["deciding", "least"], [(hour, 0.94 * top) for hour in hours[np.isnan(sizes)]]
    title = "The least burn, if you wait"
    if too_late:
        title += " (×: none is enough)"
    return (
        hv.Curve((hours, sizes), *axes).opts(color=BLUE, line_width=2)
        * hv.Points(rows, axes, ["when", "burn"]).opts(
            color=BLUE,
            size=7,
            tools=["hover"],
            hover_tooltips=[("Decided", "@when"), ("Least burn", "@burn")],
        )
        * hv.Scatter(too_late, *axes).opts(color=GREY, marker="x", size=10, line_width=2)
    ).opts(
        **_decision_axis(hours),
        title=title,
        xlabel="" if has_chances(plan) else _DECISION_LABEL,
        ylabel="mm/s",
        ylim=(0, top),
    )


def has_chances(plan: Plan) -> bool:
    """Whether the plan has the estimates that `chance_of_no_need` draws."""
    return any(each.chance_from for each in plan.waiting)


def chance_of_no_need(plan: Plan) -> hv.Overlay:
    """Draw the chance that no event is red, so that no burn is needed, against the time of the decision."""
    hours, chances = _decision_hours(plan), [each.chance_not_needed for each in plan.waiting]
    rows = [
        (hour, 100 * chance, percent_text(chance))
        for hour, chance in zip(hours, chances, strict=True)
        if chance is not None
    ]
    axes = ["deciding", "chance"]
    sources = dict.fromkeys(source for each in plan.waiting for source in each.chance_from)
    return (
        hv.Curve([row[:2] for row in rows], *axes).opts(color=TEAL, line_width=2)
        * hv.Points(rows, axes, "share").opts(
            color=TEAL, size=7, tools=["hover"], hover_tooltips=[("No event red", "@share")]
        )
    ).opts(
        **_decision_axis(hours),
        title=f"Chance of no red by then, from {' and '.join(sources)}",
        xlabel=_DECISION_LABEL,
        ylabel="%",
        ylim=(-8, 108),
        yticks=[0, 50, 100],
    )


def _decision_hours(plan: Plan) -> np.ndarray:
    """Return each possible time of decision, in hours before the TCA of the plan's first event."""
    tca = plan.events[0].tca
    assert tca is not None
    return np.array([(tca - each.decide_at).total_seconds() / 3600 for each in plan.waiting])


def _decision_axis(hours: np.ndarray) -> dict[str, object]:
    margin = 0.04 * np.ptp(hours) or 0.01
    return {"xlim": (hours[-1] - margin, hours[0] + margin), "invert_xaxis": True, "show_legend": False}


def burn_map(mapped: BurnMap, plan: Plan, tried: Plan | None = None) -> hv.Overlay:
    """Draw the Pc after one along-track burn, by the burn's time and size, in the colours of the levels.

    A star marks each burn of `plan`, and a circle each burn of `tried`, which the analyst has entered. If the
    event is in doubt, no cell is green.
    """
    colour = plan.situation.colours[0]
    thresholds = colour.settings.thresholds
    hours, sizes_mm_s = mapped.lead_s[::-1] / 3600, mapped.delta_v_mps * 1000
    low = math.floor(math.log10(min(thresholds.green, plan.target_pc))) - _DECADES_BEYOND
    high = min(math.ceil(math.log10(thresholds.red)) + _DECADES_BEYOND, 0)
    pc = np.maximum(mapped.pc[::-1].T, 10.0**_LOWEST_DECADE)
    axes = ["hours", "size"]
    cells = hv.Image((hours, sizes_mm_s, np.log10(pc), pc), axes, ["log_pc", "pc"], rtol=0.01).opts(
        **level_colour_bar(low, high, colour.clearance.level, "Pc after the burn"),
        tools=["hover"],
        hover_tooltips=[("Hours before TCA", "$x{0.00}"), ("Burn (mm/s)", "$y{0.00}"), ("Pc", "@pc")],
    )
    tca_s = plan.events[0].tca.timestamp() if plan.events[0].tca else 0.0
    picked = []
    for each, name, marker in ((plan, "Planned", "star"), (tried, "Yours", "circle")):
        if each:
            for burn in each.burns:
                hours_before, size_mm_s = (tca_s - burn.start_s) / 3600, burn.dv_rtn_mps[1] * 1000
                picked.append((hours_before, size_mm_s, name, pc_text(each.events[0].pc_after), marker))
    title = "This event after one along-track impulse"
    if plan.burns:
        title += " (★ the plan)"
    margin = 0.02 * np.ptp(hours)
    marks = hv.Points(picked, axes, ["Burn", "Pc", "marker"])
    return (cells * marks.opts(color=VIOLET, line_color="white", marker="marker", size=17)).opts(
        xlim=(hours[0] - margin, hours[-1] + margin),
        ylim=(sizes_mm_s[0], sizes_mm_s[-1]),
        invert_xaxis=True,
        title=title,
        xlabel="Time of the burn (hours before TCA)",
        ylabel="mm/s: backward −, forward +",
        show_grid=False,
    )
