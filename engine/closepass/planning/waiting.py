"""Burn now or wait: what a later decision costs, beside the chance that it finds no burn needed."""

import math
from collections.abc import Sequence
from datetime import datetime, timedelta
from typing import NamedTuple

from closepass.constants import SECONDS_PER_DAY
from closepass.decision.standing import Standing
from closepass.decision.triage import Triage
from closepass.levels import Level
from closepass.maneuver import Planner
from closepass.planning.situation import Situation
from closepass.trend import chance_at_least

# Of the time until the last possible decision. They crowd towards it, where the cost climbs.
_SHARES_WAITED = (0.15, 0.3, 0.45, 0.6, 0.72, 0.82, 0.9, 0.96)


class Wait(NamedTuple):
    decide_at: datetime
    delta_v_mps: float | None  # None if no burn would reach the target by then
    chance_not_needed: float | None  # that no event is red by then; None if that cannot be forecast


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
    return tuple(Wait(time, size_mps, _not_red(coming, time)) for time, size_mps in pairs)


def _not_red(standings: Sequence[Standing], time: datetime) -> float | None:
    """Events are taken as independent. No forecast clears one that is in doubt."""
    chances = []
    for standing in standings:
        settings, tca = standing.settings, standing.event.tca
        days, log10_pc = Triage(standing).pc_history
        if standing.level is Level.UNKNOWN or standing.clearance.doubt or tca is None or not days:
            return None
        at_days = (tca - time).total_seconds() / SECONDS_PER_DAY
        red = chance_at_least(days, log10_pc, settings.thresholds.red, at_days, model=settings.trend_model)
        if red and time != settings.now:
            chances.append(1 - red.value)
        elif time == settings.now or at_days >= min(days):
            chances.append(float(standing.level is not Level.RED))
        else:
            return None
    return math.prod(chances)
