"""Telling which events an analyst's action would change, before it is carried out."""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING, NamedTuple

from closepass.assessment import Assessment
from closepass.desk.actions import WhatIf
from closepass.results.levels import Level
from closepass.settings import Settings

if TYPE_CHECKING:
    from closepass.desk.desk import Desk


class ColourChange(NamedTuple):
    """What an action would do to one event. A level is None where the event is not in the list."""

    assessment: Assessment
    before: Level | None
    after: Level | None


def colour_changes(desk: Desk, what_if: WhatIf, without_holds: Settings) -> list[ColourChange]:
    """Compare a desk's events with what they would be, and return those that differ, the worst first.

    `without_holds` is the desk's present settings, with no colour held.
    """
    events, settings, accepted_id = what_if
    at, settings = desk.now(), replace(settings, held_colours={})
    present = {event.id: event for event in desk.catalog.events}
    changes = []
    for event in events:
        after = desk.assess(event, settings, at)
        if (old := present.pop(event.id, None)) is None:
            changes.append(ColourChange(after, None, after.level))
        # A colour that is held stays so, unless it is accepted or the messages give yet another.
        elif event.id == accepted_id or after.level is not desk.assess(old, without_holds, at).level:
            changes.append(ColourChange(after, desk.assess(old, at=at).level, after.level))
    for event in present.values():
        before = desk.assess(event, at=at)
        changes.append(ColourChange(before, before.level, None))
    changes = [each for each in changes if each.before is not each.after]
    return sorted(changes, key=lambda each: min(level.rank for level in (each.before, each.after) if level))
