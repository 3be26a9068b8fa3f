"""A satellite's chance of any collision in the coming week, over all of its events."""

import math
from bisect import bisect_right
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import Any, NamedTuple, Self

from closepass.decision.colour import EventColour
from closepass.decision.deadline import LOW_ORBIT_S
from closepass.decision.tracking_quality import period_s
from closepass.results import Result
from closepass.results.levels import Level, Thresholds
from closepass.results.wording import count_text, pc_text

WEEK = timedelta(days=7)
_SLOW_MPS = 50.0


class Exposure(NamedTuple):
    """What one event adds to a satellite's total."""

    satellite_id: str
    satellite_name: str
    other_id: str
    tca: datetime | None
    # `pc` counts the collisions within this long either side of TCA.
    reach_s: float
    pc: float
    is_unknown: bool
    thresholds: Thresholds

    @classmethod
    def of(cls, colour: EventColour) -> tuple[Self, ...]:
        """Return the exposure of our satellite, and that of the other object if it is ours too."""
        fleet, risk = colour.settings.fleet, colour.headline.risk
        ours, other = fleet.own(colour.event)
        is_slow = risk.window_s is not None or (risk.speed_mps is not None and risk.speed_mps < _SLOW_MPS)
        reach_s = (period_s(ours) or LOW_ORBIT_S) / 2 if is_slow else 0.0
        shared = colour.event.tca, reach_s, colour.pc or 0.0, colour.level is Level.UNKNOWN
        pairs = [(ours, other), (other, ours)] if other.id in fleet.satellites else [(ours, other)]
        return tuple(cls(a.id, fleet.name_of(a), b.id, *shared, colour.settings.thresholds) for a, b in pairs)


@dataclass(frozen=True, eq=False, repr=False)
class Total(Result):
    """A satellite's total Pc for the week.

    Repeated approaches with one object are not independent, so the total is a range. `pc_low` counts only
    the highest of them, and `pc_high` their sum. Events of unknown colour may add anything to both.
    """

    satellite_id: str
    satellite_name: str
    pc_low: float
    pc_high: float
    events: int
    unknown_events: int
    thresholds: Thresholds

    @property
    def level(self) -> Level:
        level = self.thresholds.level(self.pc_high)
        return Level.UNKNOWN if self.unknown_events and level is not Level.RED else level

    @property
    def pc_text(self) -> str:
        low, high = pc_text(self.pc_low), pc_text(self.pc_high)
        if self.unknown_events:
            return f"at least {low}" if self.pc_low >= self.thresholds.green else "unknown"
        return high if low == high else f"{low} to {high}"

    @property
    def summary(self) -> str:
        unknown = f", {self.unknown_events} of them unknown" if self.unknown_events else ""
        events = count_text(self.events, "event")
        return f"{self.satellite_name}'s Pc for the coming week is {self.pc_text}, over {events}{unknown}."

    def to_dict(self) -> dict[str, Any]:
        counts = {name: getattr(self, name) for name in ("pc_low", "pc_high", "events", "unknown_events")}
        return {"id": self.satellite_id, "name": self.satellite_name, **counts}


def week_totals(exposures: Iterable[Exposure], now: datetime) -> list[Total]:
    """Return the total of each satellite that has an event in the seven days from `now`, the worst first."""
    pairs: dict[str, dict[str, list[Exposure]]] = {}
    for each in exposures:
        if each.tca and now < each.tca <= now + WEEK:
            pairs.setdefault(each.satellite_id, {}).setdefault(each.other_id, []).append(each)
    totals = [_total(list(by_other.values())) for by_other in pairs.values()]
    return sorted(totals, key=lambda total: (total.level.rank, -total.pc_high, total.satellite_id))


def totals_of(colours: Iterable[EventColour], now: datetime) -> list[Total]:
    """Return `week_totals` for these events."""
    return week_totals((exposure for colour in colours for exposure in Exposure.of(colour)), now)


def _total(repeats: list[list[Exposure]]) -> Total:
    events = [each for pair in repeats for each in pair]
    return Total(
        events[0].satellite_id,
        events[0].satellite_name,
        _any_of(max(each.pc for each in pair) for pair in repeats),
        _any_of(map(_greatest_sum, repeats)),
        len(events),
        sum(each.is_unknown for each in events),
        events[0].thresholds,
    )


def _any_of(chances: Iterable[float]) -> float:
    """Return 1 - ∏(1 - p), the chance of any of several independent events, without losing a tiny p."""
    return 0.0 - math.expm1(math.fsum(math.log1p(-p) if p < 1 else -math.inf for p in chances))


def _greatest_sum(repeats: list[Exposure]) -> float:
    """Return the greatest sum of Pc over windows that do not overlap, so that no collision counts twice."""
    times = ((each.tca.timestamp(), each) for each in repeats if each.tca)
    windows = sorted((tca + each.reach_s, tca - each.reach_s, each.pc) for tca, each in times)
    ends, best = [end for end, _, _ in windows], [0.0]
    for index, (_, start, pc) in enumerate(windows):
        best.append(max(best[-1], best[bisect_right(ends, start, hi=index)] + pc))
    return best[-1]
