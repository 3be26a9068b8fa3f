"""Histories of Pc with no geometry: by object and date as NASA keeps them, or anonymous as ESA's are."""

from functools import lru_cache

from closepass.messages.content.cdm import AFTER_TCA, days_between
from closepass.messages.model import SpaceObject, Update
from closepass.messages.spelling.fields import Fields
from closepass.messages.spelling.units import number_in

DATED_COLUMNS = frozenset({"PRIMARY_ID", "SECONDARY_ID", "CREATED", "TCA", "PC"})
ANONYMOUS_COLUMNS = frozenset({"EVENT_ID", "TIME_TO_TCA", "RISK"})

_UNNAMED_SATELLITE = SpaceObject("", "Unnamed satellite")
_LONGEST_LEAD_DAYS = 366.0


def dated_update(row: Fields, source: str, simulated: bool) -> Update:
    created, tca = row.required_time("CREATED"), row.required_time("TCA")
    return Update(
        source,
        _numbered_object(row.identifier("PRIMARY_ID")),
        _numbered_object(row.identifier("SECONDARY_ID")),
        days_between(created, tca),
        created,
        tca,
        pc_reported=row.probability("PC"),
        simulated=simulated,
        flags=(AFTER_TCA,) if created > tca else (),
    )


def anonymous_update(row: Fields, source: str, simulated: bool) -> Update:
    history_id = row.identifier("EVENT_ID")
    days_to_tca, log10_pc = number_in(row, "TIME_TO_TCA", "days"), row.number("RISK")
    if abs(days_to_tca) > _LONGEST_LEAD_DAYS:
        raise row.error("TIME_TO_TCA", f"{days_to_tca:g} days is over a year; the column must be in days")
    if log10_pc is not None and log10_pc > 0:
        raise row.error("RISK", f"{log10_pc:g} is above 0; the column must hold log10 of Pc")
    return Update(
        source,
        _UNNAMED_SATELLITE,
        _unnamed_object(history_id),
        days_to_tca,
        pc_reported=None if log10_pc is None else 10.0**log10_pc,
        simulated=simulated,
        flags=(AFTER_TCA,) if days_to_tca < 0 else (),
        history_id=history_id,
    )


# Rows share their objects, which halves the time and the memory of a long history.
@lru_cache(maxsize=4096)
def _numbered_object(designator: str) -> SpaceObject:
    return SpaceObject(designator, designator)


@lru_cache(maxsize=4096)
def _unnamed_object(history_id: str) -> SpaceObject:
    return SpaceObject("", f"Object of event {history_id}")
