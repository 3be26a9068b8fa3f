"""Puts into words what a message states about the quality of its own orbit data."""

from datetime import datetime
from typing import NamedTuple

from closepass.messages.content.cdm import days_between
from closepass.messages.model import SpaceObject, Tracking, Update
from closepass.results.wording import MISSING, duration_text

_YES_OR_NO = {True: "yes", False: "no", None: MISSING}


class QualityRow(NamedTuple):
    """One row of the quality table: a label, and its text for each of the two objects."""

    label: str
    primary: str
    secondary: str


def quality_rows(update: Update) -> tuple[QualityRow, ...]:
    """Return a row for each property that the message states for at least one of the objects."""
    primary, secondary = (_texts(each, update.created) for each in (update.primary, update.secondary))
    rows = (QualityRow(label, text, secondary[label]) for label, text in primary.items())
    return tuple(row for row in rows if (row.primary, row.secondary) != (MISSING, MISSING))


def tracking_text(update: Update) -> str | None:
    """Return a sentence on whether the update holds new tracking, or None if that is not known."""
    if update.new_tracking is None:
        return None
    if update.new_tracking:
        return "This update holds new tracking."
    return "No new tracking since the previous update: it repeats the same observations."


def _texts(space_object: SpaceObject, created: datetime | None) -> dict[str, str]:
    tracking = space_object.tracking
    catalogue = MISSING if space_object.position_m is None else "catalogue"
    return {
        "Object type": (space_object.object_type or MISSING).lower(),
        "Can manoeuvre": _YES_OR_NO[space_object.maneuverable],
        "State from": f"ephemeris {space_object.ephemeris}" if space_object.ephemeris else catalogue,
        "Last observed": _age_text(tracking, created),
        "Observations used": _number_text(tracking.observations_used, "{:,}"),
        "Weighted RMS": _number_text(tracking.weighted_rms, "{:.2f}"),
        "Residuals accepted": _number_text(tracking.residuals_accepted_percent, "{:.1f}%"),
    }


def _age_text(tracking: Tracking, created: datetime | None) -> str:
    """Describe how old the last observation was when the message was created.

    The age is counted from the message's creation, so that it does not depend on when the message is read.
    """
    if created is None or tracking.last_observation is None:
        return MISSING
    least_days = days_between(tracking.last_observation, created)
    if least_days < -1 / 24:
        return "dated after the message"
    least = duration_text(max(least_days, 0.0))
    if tracking.last_observation_earliest is None:
        return f"{least} before the message"
    most = duration_text(max(days_between(tracking.last_observation_earliest, created), 0.0))
    return (
        f"under {most} before the message"
        if least == duration_text(0.0)
        else f"{least} to {most} before the message"
    )


def _number_text(number: float | None, form: str) -> str:
    return MISSING if number is None else form.format(number)
