"""Burn now or wait: what a later decision costs, beside the chance that it finds no burn needed."""

import math
from collections.abc import Sequence
from contextlib import suppress
from datetime import datetime, timedelta
from typing import NamedTuple

from closepass.common.constants import SECONDS_PER_DAY
from closepass.common.errors import Unavailable
from closepass.decision.standing import Standing
from closepass.decision.triage import Triage
from closepass.decision.update_result import UpdateResult
from closepass.maneuver.situation import Situation
from closepass.maneuver.solver import Planner
from closepass.messages import trend_series
from closepass.results.levels import Level
from closepass.trend import chance_at_least
from closepass.trend.geometry.outlook import physical_outlook

# Of the time until the last possible decision. They crowd towards it, where the cost climbs.
_SHARES_WAITED = (0.15, 0.3, 0.45, 0.6, 0.72, 0.82, 0.9, 0.96)
# Nearly all past reds were below this Pc, so their record says nothing of a higher one.
_BEYOND_THE_RECORD = 1e-3
_DRAWS = 4000


class Wait(NamedTuple):
    decide_at: datetime
    delta_v_mps: float | None  # None if no burn would reach the target by then
    chance_not_needed: float | None  # that no event is red by then; None if that cannot be forecast
    chance_from: tuple[str, ...] = ()  # "trend", "covariances" or "past events"


def waits(situation: Situation, planner: Planner, now_mps: float) -> tuple[Wait, ...]:
    """From now until the first event above the target is out of reach, on today's states and errors."""
    now, lead = situation.settings.now, situation.satellite.lead
    risky = [each for each in situation.standings if (each.pc or 0.0) >= situation.target_pc]
    coming = [each for each in risky if situation.approaches[each.event.id]]
    if now is None or not coming:
        return ()
    left_s = (min(each.event.tca for each in coming if each.event.tca) - lead - now).total_seconds()
    times = [now + timedelta(seconds=round(share * left_s)) for share in _SHARES_WAITED]
    sizes_mps = [planner.least_mps((time + lead).timestamp()) for time in times]
    # What can be decided later can be decided sooner too.
    sizes_mps = [min(filter(None, sizes_mps[index:]), default=None) for index in range(len(times))]
    pairs = zip((now, *times), (now_mps, *sizes_mps), strict=True)
    return tuple(Wait(time, size_mps, *_not_red(coming, time)) for time, size_mps in pairs)


def _not_red(standings: Sequence[Standing], time: datetime) -> tuple[float | None, tuple[str, ...]]:
    """Events are taken as independent."""
    reds = [_chance_of_red(each, time) for each in standings]
    if not all(reds):
        return None, ()
    chances, sources = zip(*filter(None, reds), strict=True)
    return math.prod(1 - each for each in chances), tuple(filter(None, dict.fromkeys(sources)))


def _chance_of_red(standing: Standing, time: datetime) -> tuple[float, str] | None:
    """With its source. No forecast clears an event that is in doubt."""
    settings, tca = standing.settings, standing.event.tca
    days, log10_pc = Triage(standing).pc_history
    if standing.level is Level.UNKNOWN or standing.clearance.doubt or tca is None or not days:
        return None
    at_days = (tca - time).total_seconds() / SECONDS_PER_DAY
    if time == settings.now or at_days >= min(days):
        return float(standing.level is Level.RED), ""
    red = chance_at_least(days, log10_pc, settings.thresholds.red, at_days, model=settings.trend_model)
    if red and red.record is None:
        return red.value, "trend"
    risks = [
        (each.days_to_tca, UpdateResult.of(each, settings).risk) for each in trend_series(standing.history)
    ]
    with suppress(Unavailable):
        return physical_outlook(risks, at_days, settings.thresholds, _DRAWS).forecast.p_red, "covariances"
    return (red.value, "past events") if red and (standing.pc or 0.0) < _BEYOND_THE_RECORD else None
