"""A plan's name as a trial ephemeris, and the messages that come back for one."""

import hashlib
import os
import re
from collections.abc import Iterable, Mapping, Sequence
from datetime import datetime
from pathlib import Path
from typing import Any, NamedTuple

import msgspec

from closepass.common.errors import InputError
from closepass.common.schema import check_version, checked, parse_json
from closepass.decision.standing import Standing
from closepass.maneuver.solver import Burn
from closepass.messages import SpaceObject, decode
from closepass.results.levels import Level

SCHEMA = 1  # of a plan's JSON
_LARGEST_BYTES = 16 * 2**20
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


class _PlannedEvent(msgspec.Struct):
    id: str
    pc_after: float | None
    miss_after_m: float | None


class _SavedPlan(msgspec.Struct):
    """As much of a plan's JSON as a comparison needs."""

    satellite: str
    trial_name: str | None
    events: list[_PlannedEvent]


def read_plan(path: str | os.PathLike[str]) -> dict[str, Any]:
    """What `closepass maneuver --format json` printed, for `screenings`."""
    with Path(path).open("rb") as file:
        data = file.read(_LARGEST_BYTES + 1)
    try:
        if len(data) > _LARGEST_BYTES:
            raise InputError(f"a plan may have {_LARGEST_BYTES // 2**20} MiB at most")
        document = checked(parse_json(decode(data)), dict)
        check_version(document.get("schema"), SCHEMA, "plan")
        return msgspec.to_builtins(checked(document, _SavedPlan))
    except InputError as error:
        raise InputError(f"{path}: {error}.") from None


def trial_name(body: SpaceObject, burns: Sequence[Burn]) -> str:
    """As Space-Track's uploads are named, where `special` marks a trial. Equal burns give one name."""
    mark = hashlib.sha256(repr([burn.to_dict() for burn in burns]).encode()).hexdigest()[:8]
    number, name = (re.sub("[^A-Za-z0-9]+", "-", text).strip("-")[:24] for text in (body.id, body.name))
    return f"MEME_{number}_{name or 'satellite'}_{burns[0].start:%j%H%M}_special_closepass{mark}_unclassified"


def screenings(standings: Iterable[Standing], plan: Mapping[str, Any]) -> tuple[Screening, ...]:
    """Every trial of the plan's satellite in these events. `plan` is the JSON of a `Plan`, however old."""
    mark = _MARK.search(plan.get("trial_name") or "")
    planned, found = {each["id"]: each for each in plan["events"]}, []
    for standing in standings:
        for series in standing.series:
            update = series.headline.update
            ours, other = update.primary, update.secondary
            ours, other = (ours, other) if ours.id == plan["satellite"] else (other, ours)
            if not series.trial or ours.id != plan["satellite"] or f"for {ours.id}" not in series.name:
                continue
            name = ours.ephemeris or series.name
            named = _MARK.search(name)
            is_ours = bool(mark and named and mark[1] == named[1].lower())
            expected = planned.get(standing.event.id, {}) if is_ours else {}
            stated = series.headline.pc, series.headline.level, series.headline.miss_m
            hoped = expected.get("pc_after"), expected.get("miss_after_m")
            found.append(
                Screening(standing.event.id, other.name, name, update.created, *stated, is_ours, *hoped)
            )
    return tuple(sorted(found, key=lambda each: (not each.of_this_plan, each.level.rank)))
