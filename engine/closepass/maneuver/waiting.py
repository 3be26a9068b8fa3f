"""Whether to burn now or wait: what a later decision costs, and the chance that no burn is then needed."""

import math
from collections.abc import Sequence
from contextlib import suppress
from datetime import datetime, timedelta
from typing import NamedTuple

from closepass.common.constants import SECONDS_PER_DAY
from closepass.common.errors import Unavailable
from closepass.decision.analyses import EventAnalyses
from closepass.decision.colour import EventColour
from closepass.decision.update_result import UpdateResult
from closepass.maneuver.situation import Situation
from closepass.maneuver.solver import Planner
from closepass.messages import trend_series
from closepass.results.levels import Level
from closepass.trend import chance_at_least
from closepass.trend.geometry.outlook import physical_outlook

# The later decisions come at these shares of the time until the last possible one. They lie closer together
# towards the end, where the cost climbs.
_SHARES_WAITED = (0.15, 0.3, 0.45, 0.6, 0.72, 0.82, 0.9, 0.96)
# Nearly all past reds were below this Pc, so what became of them says nothing about a higher Pc.
_HIGHEST_PAST_PC = 1e-3
_OUTLOOK_DRAWS = 4000


class LaterDecision(NamedTuple):
    """What to expect if the decision to burn is put off until `decide_at`."""

    decide_at: datetime
    delta_v_mps: float | None  # None if no burn would reach the target by then
    chance_not_needed: float | None  # the chance that no event is red by then, if it can be forecast
    chance_from: tuple[str, ...] = ()  # the sources of that chance: "trend", "covariances" or "past events"


def later_decisions(situation: Situation, planner: Planner, now_mps: float) -> tuple[LaterDecision, ...]:
    """Return the cost of deciding now, which is `now_mps`, and of deciding at each of several later times.

    The times run until it is nearly too late to avoid the first event that is above the target. Each cost
    assumes that the states and covariances stay as they are today.
    """
    now, lead = situation.settings.now, situation.satellite.lead
    risky = [each for each in situation.colours if (each.pc or 0.0) >= situation.target_pc]
    coming = [each for each in risky if situation.approaches[each.event.id]]
    if now is None or not coming:
        return ()
    left_s = (min(each.event.tca for each in coming if each.event.tca) - lead - now).total_seconds()
    times = [now + timedelta(seconds=round(share * left_s)) for share in _SHARES_WAITED]
    sizes_mps = [planner.least_mps((time + lead).timestamp()) for time in times]
    # A burn that can be decided later can be decided sooner too, so no time costs more than a later one.
    sizes_mps = [min(filter(None, sizes_mps[index:]), default=None) for index in range(len(times))]
    pairs = zip((now, *times), (now_mps, *sizes_mps), strict=True)
    return tuple(LaterDecision(time, size_mps, *_chance_of_no_red(coming, time)) for time, size_mps in pairs)


def _chance_of_no_red(colours: Sequence[EventColour], time: datetime) -> tuple[float | None, tuple[str, ...]]:
    """Return the chance that none of these events is red at `time`, and the sources of that forecast.

    The events are taken as independent. The chance is None if any of them cannot be forecast.
    """
    reds = [_chance_of_red(each, time) for each in colours]
    if not all(reds):
        return None, ()
    chances, sources = zip(*filter(None, reds), strict=True)
    return math.prod(1 - each for each in chances), tuple(filter(None, dict.fromkeys(sources)))


def _chance_of_red(colour: EventColour, time: datetime) -> tuple[float, str] | None:
    """Return the chance that an event is red at `time`, with the name of its source, or else None.

    The sources, in order of preference, are the trend model where it has skill, the outlook from the
    shrinking covariances, and what became of past events. An event in doubt gets None, since no forecast may
    clear it.
    """
    settings, tca = colour.settings, colour.event.tca
    days, log10_pc = EventAnalyses(colour).pc_history
    if colour.level is Level.UNKNOWN or colour.clearance.doubt or tca is None or not days:
        return None
    at_days = (tca - time).total_seconds() / SECONDS_PER_DAY
    if time == settings.now or at_days >= min(days):
        return float(colour.level is Level.RED), ""
    red = chance_at_least(days, log10_pc, settings.thresholds.red, at_days, model=settings.trend_model)
    if red and red.record is None:
        return red.value, "trend"
    risks = [
        (each.days_to_tca, UpdateResult.of(each, settings).risk) for each in trend_series(colour.history)
    ]
    with suppress(Unavailable):
        return physical_outlook(
            risks, at_days, settings.thresholds, _OUTLOOK_DRAWS
        ).forecast.p_red, "covariances"
    return (red.value, "past events") if red and (colour.pc or 0.0) < _HIGHEST_PAST_PC else None
