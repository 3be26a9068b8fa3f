"""Naming a plan's trial ephemeris, and recognising the provider's messages for it by that name."""

import hashlib
import re
from collections.abc import Iterable, Sequence
from datetime import datetime
from typing import NamedTuple

from closepass.decision.colour import EventColour
from closepass.maneuver.saved_plan import SavedPlan
from closepass.maneuver.solver import Burn
from closepass.messages import SpaceObject
from closepass.results.levels import Level

# The part of a trial's name that identifies the plan: the start of a hash of its burns.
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
    """Return the file name for a trial ephemeris with these burns. Equal burns give the same name.

    It follows Space-Track's pattern for uploads, in which `special` marks a trial.
    """
    mark = hashlib.sha256(repr([burn.to_dict() for burn in burns]).encode()).hexdigest()[:8]
    number, name = (re.sub("[^A-Za-z0-9]+", "-", text).strip("-")[:24] for text in (body.id, body.name))
    return f"MEME_{number}_{name or 'satellite'}_{burns[0].start:%j%H%M}_special_closepass{mark}_unclassified"


def screenings(colours: Iterable[EventColour], plan: SavedPlan) -> tuple[Screening, ...]:
    """Return the latest message of every trial series of the plan's satellite in these events.

    The trials of this plan come first, and within each group the worst colour. The plan may be of any age.
    """
    mark = _MARK.search(plan.trial_name or "")
    planned = {each.id: each for each in plan.events}
    found = []
    for colour in colours:
        for series in colour.series:
            update = series.result.update
            ours, other = update.primary, update.secondary
            if ours.id != plan.satellite:
                ours, other = other, ours
            if not series.trial or ours.id != plan.satellite or f"for {ours.id}" not in series.name:
                continue
            name = ours.ephemeris or series.name
            mark_in_name = _MARK.search(name)
            is_of_this_plan = bool(mark and mark_in_name and mark[1] == mark_in_name[1].lower())
            expected = planned.get(colour.event.id) if is_of_this_plan else None
            found.append(
                Screening(
                    event=colour.event.id,
                    other_object=colour.settings.fleet.name_of(other),
                    ephemeris=name,
                    created=update.created,
                    pc=series.result.pc,
                    level=series.result.level,
                    miss_m=series.result.miss_m,
                    of_this_plan=is_of_this_plan,
                    planned_pc=expected.pc_after if expected else None,
                    planned_miss_m=expected.miss_after_m if expected else None,
                )
            )
    return tuple(sorted(found, key=lambda each: (not each.of_this_plan, each.level.rank)))
