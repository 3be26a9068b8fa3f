"""Reads Pc histories as NASA and operators keep them: object ids, dates and Pc, with no states."""

from functools import lru_cache

from closepass.flags import Flag
from closepass.messages.content.cdm import AFTER_TCA, days_between
from closepass.messages.content.series import names_trial
from closepass.messages.content.tracking import read_optional
from closepass.messages.model import SpaceObject, Update
from closepass.messages.spelling.fields import Fields
from closepass.messages.spelling.units import measure
from closepass.messages.spelling.values import quoted

HISTORY_COLUMNS = frozenset({"PRIMARY_ID", "SECONDARY_ID", "CREATED", "TCA", "PC"})
HISTORY_READ = HISTORY_COLUMNS | {"MISS_M", "SERIES"}


def history_update(row: Fields, source: str, simulated: bool) -> Update:
    created, tca = row.required_time("CREATED"), row.required_time("TCA")
    flags: list[Flag] = [AFTER_TCA] if created > tca else []
    series = row.text("SERIES") or ""
    miss_m = (
        read_optional(lambda key: _length_m(row, key), "MISS_M", flags) if "MISS_M" in row.values else None
    )
    return Update(
        source,
        _numbered_object(row.identifier("PRIMARY_ID")),
        _numbered_object(row.identifier("SECONDARY_ID")),
        days_between(created, tca),
        created,
        tca,
        pc_reported=row.probability("PC"),
        miss_reported_m=miss_m,
        series=series,
        trial=bool(series) and names_trial(series),
        simulated=simulated,
        flags=tuple(flags),
    )


def _length_m(row: Fields, key: str) -> float | None:
    """Return a length in metres. The cell is in metres unless it, or its header, names another unit."""
    number, unit_m = measure(row, key, "length", row.values.get(f"{key}_UNIT", ""))
    if number is None:
        return None
    if not 0 <= number < 1e12:
        raise row.error(key, f"{quoted(row.values[key])} is negative or far too large")
    return number * (unit_m or 1.0)


@lru_cache(maxsize=4096)
def _numbered_object(designator: str) -> SpaceObject:
    """Return the object with this id. Rows share it, which halves a long history's time and memory."""
    return SpaceObject(designator, designator)
