"""The meaning of a conjunction data message, whichever notation it came in."""

import re
from collections.abc import Callable
from datetime import datetime
from itertools import chain
from typing import TypeVar

from closepass.constants import SECONDS_PER_DAY
from closepass.errors import InputError
from closepass.flags import Flag
from closepass.messages.content.covariance import read_covariance
from closepass.messages.content.radius import Radius, stated_radii
from closepass.messages.content.record import Record
from closepass.messages.content.states import (
    POSITION_KEYS,
    VELOCITY_KEYS,
    State,
    read_approach,
    stated_approach,
)
from closepass.messages.model import SpaceObject, Tracking, Update
from closepass.messages.spelling.fields import Fields
from closepass.messages.spelling.values import key_of, marks_simulated

Value = TypeVar("Value")

AFTER_TCA = Flag("after_tca", "This update was created after TCA; forecasts leave it out.")
_PERCENTILE = re.compile(r"[0-9]+(?:\.[0-9]*)?")
_MANEUVERABLE = {"YES": True, "Y": True, "TRUE": True, "NO": False, "N": False, "FALSE": False}


def update_from(record: Record, source: str) -> Update:
    header, *objects = sections = record.fields()
    flags = record.flags
    created, tca = header.required_time("CREATION_DATE"), header.required_time("TCA")
    comments = [section.comments for section in (record.header, *record.objects)]
    combined_radius_m, *radii = stated_radii(sections, comments, flags)
    if record.flat and not any(
        fields.text(key) for fields in objects for key in POSITION_KEYS + VELOCITY_KEYS
    ):
        approach = stated_approach(header, flags)
    else:
        approach = read_approach(header, objects, tca, flags)
    primary, secondary = (
        _space_object(fields, state, radius, tca, record)
        for fields, state, radius in zip(objects, approach.states or (None, None), radii, strict=True)
    )
    originator = header.text("ORIGINATOR")
    start, stop = (_aside(header.time, f"{end}_SCREEN_PERIOD", flags) for end in ("START", "STOP"))
    if created > tca:
        flags.append(AFTER_TCA)
    return Update(
        source=source,
        primary=primary,
        secondary=secondary,
        days_to_tca=days_between(created, tca),
        created=created,
        tca=tca,
        message_id=header.text("MESSAGE_ID"),
        originator=originator,
        pc_reported=_stated_pc(header),
        miss_reported_m=approach.miss_reported_m,
        speed_reported_mps=approach.speed_reported_mps,
        series=_series(originator, primary, secondary),
        simulated=any(map(marks_simulated, chain(*comments))),
        flags=_one_for_each_code(flags),
        combined_radius_m=combined_radius_m,
        screening_period=(start, stop) if start or stop else None,
    )


def days_between(created: datetime, tca: datetime) -> float:
    return (tca - created).total_seconds() / SECONDS_PER_DAY


def _stated_pc(header: Fields) -> float | None:
    """The 2.0 draft may list a Pc for each of several percentiles. The one nearest the median is taken."""
    key = "COLLISION_PROBABILITY"
    percentiles = header.values.get("COLLISION_PERCENTILE", "").split()
    listed = header.values.get(key, "").split()
    if len(listed) == len(percentiles) > 1 and all(map(_PERCENTILE.fullmatch, percentiles)):
        _, text = min(zip(percentiles, listed, strict=True), key=lambda pair: abs(float(pair[0]) - 50))
        header = Fields({key: text}, header.spelling, header.place)
    return header.probability(key)


def _space_object(
    fields: Fields, state: State | None, radius: Radius, tca: datetime, record: Record
) -> SpaceObject:
    designator = fields.identifier("OBJECT_DESIGNATOR")
    object_type = fields.text("OBJECT_TYPE")
    return SpaceObject(
        id=designator,
        name=fields.text("OBJECT_NAME") or designator,
        object_type=object_type and key_of(object_type).replace("_", " "),
        maneuverable=_MANEUVERABLE.get(key_of(fields.values.get("MANEUVERABLE", ""))),
        ephemeris=fields.text("EPHEMERIS_NAME"),
        position_m=state.position_m if state else None,
        velocity_mps=state.velocity_mps if state else None,
        cov_rtn=read_covariance(fields, state, tca, record.flags, optional=record.flat) if state else None,
        covariance_is_default="DEFAULT" in fields.values.get("COVARIANCE_METHOD", "").upper(),
        tracking=_tracking(fields, record.flags),
        radius_m=radius.metres,
        radius_source=radius.source,
    )


def _tracking(fields: Fields, flags: list[Flag]) -> Tracking:
    earliest = _aside(fields.time, "TIME_LASTOB_START", flags)
    latest = _aside(fields.time, "TIME_LASTOB_END", flags)
    # An operator's ephemeris comes with zeros here, which mean that nothing is known of the fit.
    observations = _aside(fields.number, "OBS_USED", flags)
    return Tracking(
        last_observation=latest or earliest,
        last_observation_earliest=earliest if earliest and latest and earliest < latest else None,
        observations_used=round(observations) if observations else None,
        weighted_rms=_aside(fields.number, "WEIGHTED_RMS", flags) or None,
        residuals_accepted_percent=_aside(fields.number, "RESIDUALS_ACCEPTED", flags) or None,
    )


def _aside(read: Callable[[str], Value | None], key: str, flags: list[Flag]) -> Value | None:
    """A field that no probability depends on: a fault in it is flagged, and does not cost the message."""
    try:
        return read(key)
    except InputError as error:
        flags.append(Flag("field_unread", f"One field was left out ({error})."))
        return None


def _series(originator: str | None, *objects: SpaceObject) -> str:
    flown = sorted(each.id for each in objects if each.ephemeris)
    states = f"operator ephemeris for {' and '.join(flown)}" if flown else "catalogue"
    return f"{key_of(originator).replace('_', ' ')}, {states}" if originator else states if flown else ""


def _one_for_each_code(flags: list[Flag]) -> tuple[Flag, ...]:
    """A fault that repeats, such as one label on every row, is told once."""
    first: dict[str, Flag] = {}
    for flag in flags:
        first.setdefault(flag.code, flag)
    return tuple(first.values())
