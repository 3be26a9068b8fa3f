"""The meaning of a conjunction data message, whichever notation it came in."""

import re
from collections.abc import Iterable
from datetime import datetime
from itertools import chain

from closepass.common.constants import SECONDS_PER_DAY
from closepass.flags import Flag
from closepass.messages.content.covariance import Covariance, read_covariance
from closepass.messages.content.radius import Radius, stated_radii
from closepass.messages.content.record import Record
from closepass.messages.content.series import series_of
from closepass.messages.content.states import (
    POSITION_KEYS,
    VELOCITY_KEYS,
    State,
    read_approach,
    stated_approach,
)
from closepass.messages.content.tracking import amount, aside, read_drag_error, read_tracking, switch
from closepass.messages.model import Rounding, SpaceObject, Update
from closepass.messages.spelling.fields import Fields
from closepass.messages.spelling.values import key_of, marks_simulated

AFTER_TCA = Flag("after_tca", "This update was created after TCA; forecasts leave it out.")
_PERCENTILE = re.compile(r"[0-9]+(?:\.[0-9]*)?")
CONTACT_KEYS = ("OPERATOR_ORGANIZATION", "OPERATOR_CONTACT_POSITION", "OPERATOR_PHONE", "OPERATOR_EMAIL")


def update_from(record: Record, source: str) -> Update:
    sections = record.fields()
    comments = [section.comments for section in (record.header, *record.objects)]
    created = sections[0].required_time("CREATION_DATE")
    return update_of(sections, comments, source, record.flags, created=created, flat=record.flat)


def update_of(
    sections: tuple[Fields, Fields, Fields],
    comments: list[list[str]],
    source: str,
    flags: list[Flag],
    *,
    created: datetime | None,
    flat: bool,
) -> Update:
    """From the header and the two objects. Only a `flat` record may lack states or covariances."""
    header, *objects = sections
    tca = header.required_time("TCA")
    combined_radius_m, *radii = stated_radii(sections, comments, flags)
    if flat and not any(fields.text(key) for fields in objects for key in POSITION_KEYS + VELOCITY_KEYS):
        approach = stated_approach(header, flags)
    else:
        approach = read_approach(header, objects, tca, flags)
    states = approach.states or (None, None)
    primary = _space_object(objects[0], comments[1], states[0], radii[0], tca, flags, flat)
    secondary = _space_object(objects[1], comments[2], states[1], radii[1], tca, flags, flat)
    originator = header.text("ORIGINATOR")
    series, trial = series_of(originator, (primary, secondary), [fields.values for fields in sections])
    start, stop = (
        aside(header.time, "START_SCREEN_PERIOD", flags),
        aside(header.time, "STOP_SCREEN_PERIOD", flags),
    )
    if created and created > tca:
        flags.append(AFTER_TCA)
    return Update(
        source=source,
        primary=primary,
        secondary=secondary,
        days_to_tca=days_between(created, tca) if created else 0.0,
        created=created,
        tca=tca,
        message_id=header.text("MESSAGE_ID"),
        originator=originator,
        pc_reported=_stated_pc(header),
        miss_reported_m=approach.miss_reported_m,
        speed_reported_mps=approach.speed_reported_mps,
        series=series,
        trial=trial,
        simulated=marks_simulated("\n".join(chain(*comments))),
        flags=one_for_each_code(flags),
        combined_radius_m=combined_radius_m,
        screening_period=(start, stop) if start or stop else None,
    )


def days_between(created: datetime, tca: datetime) -> float:
    return (tca - created).total_seconds() / SECONDS_PER_DAY


def _stated_pc(header: Fields) -> float | None:
    """The 2.0 draft may list a Pc for each of several percentiles. The one nearest the median is taken."""
    key = "COLLISION_PROBABILITY"
    if "COLLISION_PERCENTILE" not in header.values:
        return header.probability(key)
    percentiles = header.values["COLLISION_PERCENTILE"].split()
    listed = header.values.get(key, "").split()
    if len(listed) == len(percentiles) > 1 and all(map(_PERCENTILE.fullmatch, percentiles)):
        _, text = min(zip(percentiles, listed, strict=True), key=lambda pair: abs(float(pair[0]) - 50))
        header = Fields({key: text}, header.spelling, header.place)
    return header.probability(key)


def _space_object(
    fields: Fields,
    comments: list[str],
    state: State | None,
    radius: Radius,
    tca: datetime,
    flags: list[Flag],
    flat: bool,
) -> SpaceObject:
    designator = fields.identifier("OBJECT_DESIGNATOR")
    object_type = fields.text("OBJECT_TYPE")
    mass_kg = amount(fields, "MASS", "kg", flags)
    cov = read_covariance(fields, state, tca, flags, optional=flat) if state else None
    return SpaceObject(
        id=designator,
        name=fields.text("OBJECT_NAME") or designator,
        object_type=object_type and key_of(object_type).replace("_", " "),
        maneuverable=switch(fields.values.get("MANEUVERABLE", "")),
        ephemeris=fields.text("EPHEMERIS_NAME"),
        position_m=state.position_m if state else None,
        velocity_mps=state.velocity_mps if state else None,
        cov_rtn=cov.matrix if cov else None,
        covariance_is_default="DEFAULT" in fields.values.get("COVARIANCE_METHOD", "").upper(),
        tracking=read_tracking(fields, flags),
        radius_m=radius.metres,
        radius_source=radius.source,
        mass_kg=mass_kg if mass_kg and mass_kg > 0 else None,
        contact=contact_of([aside(fields.text, key, []) for key in CONTACT_KEYS if key in fields.values]),
        drag_error_rtn=read_drag_error(fields, comments, flags),
        rounding=rounding_of(state, cov) if state else None,
    )


def rounding_of(state: State, cov: Covariance | None) -> Rounding | None:
    if cov is None or cov.rounding is None:
        return state.rounding
    return (state.rounding or Rounding())._replace(cov_rtn=cov.rounding, covariance_text=cov.rounding_text)


def contact_of(texts: Iterable[str | None]) -> str | None:
    """Space-Track repeats one link for the position, the phone and the e-mail."""
    return "; ".join(dict.fromkeys(filter(None, texts))) or None


def one_for_each_code(flags: list[Flag]) -> tuple[Flag, ...]:
    """A fault that repeats, such as one label on every row, is told once."""
    first: dict[str, Flag] = {}
    for flag in flags:
        first.setdefault(flag.code, flag)
    return tuple(first.values())
