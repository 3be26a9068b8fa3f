"""What burns make of each event."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import datetime
from typing import Any

from closepass.decision.standing import Standing
from closepass.flags import Flag
from closepass.levels import Level, Thresholds
from closepass.maneuver import Approach, Burn, Outcome
from closepass.planning.situation import Situation, encounter_span_s
from closepass.probability import Risk
from closepass.reassurance import Clearance
from closepass.results import jsonable

_DURING = Flag(
    "burn_during_encounter", "A burn falls within this slow encounter, and Pc takes it as over beforehand."
)


@dataclass(frozen=True, slots=True, eq=False)
class EventOutcome:
    """`pc_after` is None where it cannot be known, and `clearance.doubt` then says why."""

    id: str
    other_object: str
    tca: datetime | None
    pc_before: float | None
    level_before: Level
    pc_after: float | None
    level_after: Level
    miss_after_m: float | None
    clearance: Clearance  # of `pc_after`, with the target as its green
    messages: tuple[Outcome, ...] = ()  # as they would read, the worst first

    @property
    def is_cleared(self) -> bool:
        return self.clearance.allows(self.pc_after)

    def to_dict(self) -> dict[str, Any]:
        names = "id", "pc_before", "pc_after", "miss_after_m", "level_before", "level_after", "tca"
        return jsonable({name: getattr(self, name) for name in names} | {"doubt": self.clearance.doubt})


def outcomes_of(situation: Situation, burns: Sequence[Burn]) -> tuple[EventOutcome, ...]:
    """By numerical integration and the headline's own method."""
    return tuple(_outcome(situation, standing, burns) for standing in situation.standings)


def any_of(chances: Iterable[float | None]) -> float:
    """1 - ∏(1 - p), of those that are known."""
    return 0.0 - math.expm1(math.fsum(math.log1p(-p) if p < 1 else -math.inf for p in chances if p))


def _outcome(situation: Situation, standing: Standing, burns: Sequence[Burn]) -> EventOutcome:
    event, headline, thresholds = standing.event, standing.headline, standing.settings.thresholds
    at_target = Thresholds(max(thresholds.red, situation.target_pc), situation.target_pc)
    is_primary = situation.ours(event.latest) is event.primary
    unchanged = EventOutcome(
        event.id,
        (event.secondary if is_primary else event.primary).name,
        event.tca,
        standing.pc,
        standing.level,
        standing.pc,
        standing.level,
        headline.miss_m,
        headline.risk.clearance(at_target),
        (Outcome(headline.update, headline.risk),),
    )
    if not burns or (event.tca and event.tca.timestamp() <= burns[0].start_s):
        return unchanged
    if isinstance(approaches := situation.approaches[event.id], Flag):
        unknown = Clearance(at_target, approaches)
        return replace(
            unchanged,
            pc_after=None,
            level_after=Level.UNKNOWN,
            miss_after_m=None,
            clearance=unknown,
            messages=(),
        )
    if not approaches:
        return unchanged
    flown = [(each, each.flown(burns, situation.propulsion.error)) for each in approaches]
    flown.sort(key=lambda pair: -(math.inf if pair[1].risk.pc is None else pair[1].risk.pc))
    approach, worst = flown[0]

    def clearance(limits: Thresholds) -> Clearance:
        doubts = (doubt for each, after in flown for doubt in _doubts(each, after.risk, burns, limits))
        return Clearance(limits, next(filter(None, doubts), None))

    return replace(
        unchanged,
        pc_after=worst.risk.pc,
        level_after=clearance(thresholds).level(worst.risk.pc),
        miss_after_m=approach.miss_m(worst),
        clearance=clearance(at_target),
        messages=tuple(after for _, after in flown),
    )


def _doubts(
    approach: Approach, after: Risk, burns: Sequence[Burn], limits: Thresholds
) -> Iterator[Flag | None]:
    """No burn lifts a doubt of the message, unless that has a bound, which is then found afresh."""
    before = approach.risk
    yield after.clearance(limits).doubt
    lasting = filter(None, (before.distrust, *before.message_flags, *before.flags))
    yield from (flag for flag in lasting if flag.up_to_pc is None and flag.forbids(limits.green))
    if span := encounter_span_s(approach.update, before):
        yield _DURING if any(burn.end_s > span[0] and burn.start_s < span[1] for burn in burns) else None
