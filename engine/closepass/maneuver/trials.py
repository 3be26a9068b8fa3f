"""A plan's name as a trial ephemeris, and the messages that come back for one."""

import hashlib
import re
from collections.abc import Iterable, Sequence
from datetime import datetime
from typing import NamedTuple

from closepass.decision.standing import Standing
from closepass.maneuver.saved_plan import SavedPlan
from closepass.maneuver.solver import Burn
from closepass.messages import SpaceObject
from closepass.results.levels import Level

_MARK = re.compile("closepass-?([0-9a-f]{8})", re.IGNORECASE)


class Screening(NamedTuple):
    """The provider's latest message for a trial ephemeris, beside what the plan expected."""

    event: str
    other_object: str
    ephemeris: str
    created: datetime | None
    pc: float | None
    level: Level
    miss_m: float | None
    of_this_plan: bool
    planned_pc: float | None  # None for another plan's trial, and for an event that the plan did not know
    planned_miss_m: float | None


def trial_name(body: SpaceObject, burns: Sequence[Burn]) -> str:
    """As Space-Track's uploads are named, where `special` marks a trial. Equal burns give one name."""
    mark = hashlib.sha256(repr([burn.to_dict() for burn in burns]).encode()).hexdigest()[:8]
    number, name = (re.sub("[^A-Za-z0-9]+", "-", text).strip("-")[:24] for text in (body.id, body.name))
    return f"MEME_{number}_{name or 'satellite'}_{burns[0].start:%j%H%M}_special_closepass{mark}_unclassified"


def screenings(standings: Iterable[Standing], plan: SavedPlan) -> tuple[Screening, ...]:
    """Every trial of the plan's satellite in these events. `plan` may be of any age."""
    mark = _MARK.search(plan.trial_name or "")
    planned, found = {each.id: each for each in plan.events}, []
    for standing in standings:
        for series in standing.series:
            update = series.headline.update
            ours, other = update.primary, update.secondary
            ours, other = (ours, other) if ours.id == plan.satellite else (other, ours)
            if not series.trial or ours.id != plan.satellite or f"for {ours.id}" not in series.name:
                continue
            name = ours.ephemeris or series.name
            named = _MARK.search(name)
            is_ours = bool(mark and named and mark[1] == named[1].lower())
            expected = planned.get(standing.event.id) if is_ours else None
            stated = series.headline.pc, series.headline.level, series.headline.miss_m
            hoped = (expected.pc_after, expected.miss_after_m) if expected else (None, None)
            found.append(
                Screening(standing.event.id, other.name, name, update.created, *stated, is_ours, *hoped)
            )
    return tuple(sorted(found, key=lambda each: (not each.of_this_plan, each.level.rank)))
