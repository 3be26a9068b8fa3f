"""Other values of Pc for an update, beside the one that sets the colour. They can only add caution."""

from __future__ import annotations

from typing import TYPE_CHECKING, NamedTuple

from closepass.decision.colour import EventColour
from closepass.decision.update_result import UpdateResult
from closepass.flags import Flag
from closepass.fleet import hard_body
from closepass.results.levels import Level
from closepass.results.wording import pc_text

if TYPE_CHECKING:
    from closepass.realism import Realism

# Two values within this factor count as the same. Space-Track's square body gives up to 1.7 times our Pc.
_SAME_PC_WITHIN = 2.0


class Opinion(NamedTuple):
    """A second Pc, with the code of the flag that it raises if its colour differs."""

    code: str
    name: str
    pc: float
    # Whether it may make the advice more cautious. Otherwise it is only shown.
    affects_decision: bool


def stated_opinions(colour: EventColour) -> list[Opinion]:
    """Return the second values of the governing update, and any worse ones of other series."""
    headline = colour.headline
    opinions = _opinions_of(headline)
    if headline.pc_2d is not None:
        classic = "The classic 2-D Pc, which does not hold here,"
        opinions.insert(1, Opinion("classic_disagrees", classic, headline.pc_2d, False))
    for rival in colour.rivals:
        opinions += [
            each
            for each in _opinions_of(rival.result, f" in another series ({rival.label})")
            if each.affects_decision and headline.thresholds.level(each.pc).rank < colour.level.rank
        ]
    return opinions


def realism_opinion(realism: Realism) -> Opinion:
    name = "Pc under the realism profile" if realism.measured else "Pc under typical errors"
    return Opinion("realism_disagrees", name, realism.pc, realism.measured)


def disagreement(colour: EventColour, opinion: Opinion) -> Flag | None:
    """Return a flag if the opinion has another colour than the event. It warns only if that is worse."""
    level, other = colour.level, colour.settings.thresholds.level(opinion.pc)
    if opinion.pc == colour.pc or other is level or (other, level) == (Level.GREEN, Level.UNKNOWN):
        return None
    text = f"{opinion.name} is {other} ({pc_text(opinion.pc)}), but the event is {level}."
    return Flag(opinion.code, text, affects_decision=opinion.affects_decision and other.rank < level.rank)


def _opinions_of(result: UpdateResult, where: str = "") -> list[Opinion]:
    opinions = []
    if (stated := result.pc_reported) is not None:
        name = f"The provider's Pc{where}"
        opinions.append(Opinion("provider_disagrees", name, stated, _provider_may_warn(result)))
    if (shared := result.pc_shared_drag) is not None:
        opinions.append(
            Opinion("shared_drag_disagrees", f"Pc with the shared drag error{where}", shared, True)
        )
    return opinions


def _provider_may_warn(result: UpdateResult) -> bool:
    """Whether the provider's Pc should raise a warning.

    It should not if the analyst has set a smaller radius, and that alone explains the difference.
    """
    if not (result.pc_reported and result.update.has_states) or result.risk.hbr.assumed:
        return True
    stated_m = hard_body(result.update).radius_m
    if stated_m <= result.hbr_m or result.thresholds.level(result.pc_reported) is result.level:
        return True
    return result.pc_reported > _SAME_PC_WITHIN * (result.with_radius(stated_m).pc or 0.0)
