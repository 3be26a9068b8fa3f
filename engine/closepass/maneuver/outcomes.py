"""What a set of burns does to the Pc, the miss distance and the colour of each event."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import datetime
from typing import Any

from closepass.decision.colour import EventColour
from closepass.flags import Flag, first_doubt
from closepass.maneuver.saved_plan import SavedOutcome
from closepass.maneuver.situation import Situation, encounter_span_s
from closepass.maneuver.solver import AvoidableApproach, Burn, PredictedMessage
from closepass.probability import Risk
from closepass.results.levels import Level, Thresholds
from closepass.results.reassurance import Clearance

_BURN_DURING_ENCOUNTER = Flag(
    "burn_during_encounter", "A burn falls within this slow encounter, and Pc takes it as over beforehand."
)


@dataclass(frozen=True, slots=True, eq=False)
class EventOutcome:
    """One event before and after a plan's burns.

    `pc_after` is None where it cannot be known, and `clearance.doubt` then says why.
    """

    id: str
    other_object: str
    tca: datetime | None
    pc_before: float | None
    level_before: Level
    pc_after: float | None
    level_after: Level
    miss_after_m: float | None
    clearance: Clearance  # judges `pc_after`, with the target in the place of the green threshold
    messages: tuple[PredictedMessage, ...] = ()  # the event's messages after the burns, highest Pc first

    @property
    def is_cleared(self) -> bool:
        """Whether Pc after the burns is below the target, with no doubt that forbids saying so."""
        return self.clearance.allows(self.pc_after)

    def saved(self) -> SavedOutcome:
        """Return the part of this outcome that a plan's JSON keeps."""
        doubt = self.clearance.doubt
        return SavedOutcome(
            id=self.id,
            pc_before=self.pc_before,
            pc_after=self.pc_after,
            miss_after_m=self.miss_after_m,
            level_before=self.level_before,
            level_after=self.level_after,
            tca=self.tca,
            doubt=doubt.code if doubt else None,
        )

    def to_dict(self) -> dict[str, Any]:
        return self.saved().to_dict()


def outcomes_of(situation: Situation, burns: Sequence[Burn]) -> tuple[EventOutcome, ...]:
    """Return each event's outcome, by integrating the burns numerically and computing the headline Pc.

    The burns must be in order of time.
    """
    return tuple(_outcome(situation, colour, burns) for colour in situation.colours)


def chance_of_any(chances: Iterable[float | None]) -> float:
    """Return 1 - ∏(1 - p), the chance that any of several independent things happens. None is skipped."""
    log_chance_of_none = math.fsum(math.log1p(-p) if p < 1 else -math.inf for p in chances if p)
    return 0.0 - math.expm1(log_chance_of_none)  # A plain minus sign would give -0.0 for no risk.


def _outcome(situation: Situation, colour: EventColour, burns: Sequence[Burn]) -> EventOutcome:
    """Return one event's outcome. Where several of its series count, the highest Pc after is taken."""
    event, headline, thresholds = colour.event, colour.headline, colour.settings.thresholds
    at_target = Thresholds(max(thresholds.red, situation.target_pc), situation.target_pc)
    is_primary = situation.ours(event.latest) is event.primary
    unchanged = EventOutcome(
        event.id,
        colour.settings.fleet.name_of(event.secondary if is_primary else event.primary),
        event.tca,
        colour.pc,
        colour.level,
        colour.pc,
        colour.level,
        headline.miss_m,
        _clearance(at_target, _doubts(headline.risk, thresholds)),
        (PredictedMessage(headline.update, headline.risk),),
    )
    if not burns or (event.tca and event.tca.timestamp() <= burns[0].start_s):
        return unchanged
    if isinstance(approaches := situation.approaches[event.id], Flag):
        return replace(
            unchanged,
            pc_after=None,
            level_after=Level.UNKNOWN,
            miss_after_m=None,
            clearance=Clearance(at_target, approaches),
            messages=(),
        )
    if not approaches:
        return unchanged
    flown = [(each, each.flown(burns, situation.propulsion.error)) for each in approaches]
    # The highest Pc comes first, and one that is unknown counts as the highest of all.
    flown.sort(key=lambda pair: -(math.inf if pair[1].risk.pc is None else pair[1].risk.pc))
    approach, worst = flown[0]
    doubts = [doubt for _, after in flown for doubt in _doubts(after.risk, thresholds)]
    doubts += [doubt for each in approaches for doubt in _lasting_doubts(each, burns, thresholds)]
    return replace(
        unchanged,
        pc_after=worst.risk.pc,
        level_after=_clearance(thresholds, doubts).level(worst.risk.pc),
        miss_after_m=approach.miss_m(worst),
        clearance=_clearance(at_target, doubts),
        messages=tuple(after for _, after in flown),
    )


def _clearance(limits: Thresholds, doubts: Iterable[Flag]) -> Clearance:
    """Return the clearance for these thresholds, with the first doubt that forbids their green."""
    return Clearance(limits, first_doubt(doubts, limits.green))


def _doubts(risk: Risk, thresholds: Thresholds) -> list[Flag]:
    """Return every flag of a Pc that might forbid calling it safe.

    All are kept, because the caller tests two limits. A flag that bounds the true Pc can allow the target and
    forbid a green, or the reverse.
    """
    return list(filter(None, (risk.clearance(thresholds).doubt, *risk.doubts, *risk.flags)))


def _lasting_doubts(
    approach: AvoidableApproach, burns: Sequence[Burn], thresholds: Thresholds
) -> Iterator[Flag]:
    """Yield the doubts that remain after the burns, whatever Pc then is.

    No burn removes a doubt about the message itself. A doubt with a bound on Pc is left out here, since it is
    found afresh for the moved state. A burn during a slow encounter adds a doubt of its own.
    """
    before = approach.risk
    yield from (flag for flag in _doubts(before, thresholds) if flag.up_to_pc is None)
    span_s = encounter_span_s(approach.update, before)
    if span_s and any(burn.end_s > span_s[0] and burn.start_s < span_s[1] for burn in burns):
        yield _BURN_DURING_ENCOUNTER
