"""Turns the fields of a conjunction data message into an `Update`, whichever format they came in."""

import re
from collections.abc import Iterable
from datetime import datetime
from itertools import chain

from closepass.common.constants import SECONDS_PER_DAY
from closepass.flags import Flag
from closepass.messages.content.covariance import StatedCovariance, read_covariance
from closepass.messages.content.radius import StatedRadius, stated_radii
from closepass.messages.content.record import CdmRecord
from closepass.messages.content.series import series_of, stated_operational
from closepass.messages.content.states import (
    POSITION_KEYS,
    VELOCITY_KEYS,
    InertialState,
    read_geometry,
    stated_geometry,
)
from closepass.messages.content.tracking import (
    optional_number,
    read_drag_error,
    read_optional,
    read_tracking,
    yes_or_no,
)
from closepass.messages.model import Rounding, SpaceObject, Update
from closepass.messages.spelling.fields import Fields
from closepass.messages.spelling.values import key_of, marks_simulated

AFTER_TCA = Flag("after_tca", "This update was created after TCA; forecasts leave it out.")
_PERCENTILE = re.compile(r"[0-9]+(?:\.[0-9]*)?")
CONTACT_KEYS = ("OPERATOR_ORGANIZATION", "OPERATOR_CONTACT_POSITION", "OPERATOR_PHONE", "OPERATOR_EMAIL")


def update_from(record: CdmRecord, source: str) -> Update:
    """Return the update that a record describes, or raise InputError. `source` names its file."""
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
    """Return the update for the fields and the comments of a header and two objects.

    Only a `flat` record may lack states or covariances. `flags` has the flags raised so far, and is added to.
    """
    header, *objects = sections
    tca = header.required_time("TCA")
    combined_radius_m, *radii = stated_radii(sections, comments, flags)
    if flat and not any(fields.text(key) for fields in objects for key in POSITION_KEYS + VELOCITY_KEYS):
        geometry = stated_geometry(header, flags)
    else:
        geometry = read_geometry(header, objects, tca, flags)
    states = geometry.states or (None, None)
    primary = _space_object(objects[0], comments[1], states[0], radii[0], tca, flags, flat)
    secondary = _space_object(objects[1], comments[2], states[1], radii[1], tca, flags, flat)
    originator = header.text("ORIGINATOR")
    values = [fields.values for fields in sections]
    series, trial = series_of(originator, (primary, secondary), values)
    start = read_optional(header.time, "START_SCREEN_PERIOD", flags)
    stop = read_optional(header.time, "STOP_SCREEN_PERIOD", flags)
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
        miss_reported_m=geometry.miss_reported_m,
        speed_reported_mps=geometry.speed_reported_mps,
        series=series,
        trial=trial,
        stated_operational=stated_operational((primary, secondary), values),
        simulated=marks_simulated("\n".join(chain(*comments))),
        flags=one_for_each_code(flags),
        combined_radius_m=combined_radius_m,
        screening_period=(start, stop) if start or stop else None,
    )


def days_between(created: datetime, tca: datetime) -> float:
    return (tca - created).total_seconds() / SECONDS_PER_DAY


def _stated_pc(header: Fields) -> float | None:
    """Return the provider's Pc. If the 2.0 draft lists one for each percentile, take the nearest to 50."""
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
    state: InertialState | None,
    radius: StatedRadius,
    tca: datetime,
    flags: list[Flag],
    flat: bool,
) -> SpaceObject:
    designator = fields.identifier("OBJECT_DESIGNATOR")
    object_type = fields.text("OBJECT_TYPE")
    mass_kg = optional_number(fields, "MASS", "kg", flags)
    cov = read_covariance(fields, state, tca, flags, optional=flat) if state else None
    return SpaceObject(
        id=designator,
        name=fields.text("OBJECT_NAME") or designator,
        object_type=object_type and key_of(object_type).replace("_", " "),
        maneuverable=yes_or_no(fields.values.get("MANEUVERABLE", "")),
        ephemeris=fields.text("EPHEMERIS_NAME"),
        position_m=state.position_m if state else None,
        velocity_mps=state.velocity_mps if state else None,
        cov_rtn=cov.matrix if cov else None,
        covariance_is_default="DEFAULT" in fields.values.get("COVARIANCE_METHOD", "").upper(),
        tracking=read_tracking(fields, flags),
        radius_m=radius.metres,
        radius_source=radius.source,
        mass_kg=mass_kg if mass_kg and mass_kg > 0 else None,
        contact=contact_of(
            [read_optional(fields.text, key, []) for key in CONTACT_KEYS if key in fields.values]
        ),
        drag_error_rtn=read_drag_error(fields, comments, flags),
        rounding=rounding_of(state, cov) if state else None,
    )


def rounding_of(state: InertialState, cov: StatedCovariance | None) -> Rounding | None:
    """Combine what rounding may have taken from an object's state and from its covariance."""
    if cov is None or cov.rounding is None:
        return state.rounding
    return (state.rounding or Rounding())._replace(cov_rtn=cov.rounding, covariance_text=cov.rounding_text)


def contact_of(texts: Iterable[str | None]) -> str | None:
    """Join an operator's contact details without repeats. Space-Track gives one link for several of them."""
    return "; ".join(dict.fromkeys(filter(None, texts))) or None


def one_for_each_code(flags: list[Flag]) -> tuple[Flag, ...]:
    """Keep the first flag of each code, so that a fault which is repeated on every row is reported once."""
    first: dict[str, Flag] = {}
    for flag in flags:
        first.setdefault(flag.code, flag)
    return tuple(first.values())
