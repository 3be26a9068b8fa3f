"""Reads flat records, in which one row or JSON object is a whole message, as from Space-Track and TraCSS.

The objects' keys have a prefix, and a unit has a key of its own: SAT1_X, SAT1_X_UNIT and so on.
"""

import re
from collections.abc import Collection
from functools import lru_cache

from closepass.messages.content.radius import looks_like_radius
from closepass.messages.content.record import CdmRecord, CdmSection
from closepass.messages.spelling.fields import Fields, labelled
from closepass.messages.spelling.values import is_missing

_OBJECT_PREFIX = re.compile(r"SAT_?([12])_(.+)")
_WORDS_BEFORE_VALUE = re.compile(r"^[^=:0-9]*[=:]|^[A-Za-z _-]+ (?=[0-9])")
_NOT_YET_FRACTIONAL = re.compile(r".*\d:\d\d:\d\d")
# Other names for the standard's keys, mostly those of Space-Track's `cdm_public`.
_PUBLIC_HEADER = {
    "CREATED": "CREATION_DATE",
    "MIN_RNG": "MISS_DISTANCE",
    "PC": "COLLISION_PROBABILITY",
}
_PUBLIC_OBJECT = {
    "ID": "OBJECT_DESIGNATOR",
    "NAME": "OBJECT_NAME",
    "REFERENCE_FRAME": "REF_FRAME",
    "EXCL_VOL": "COMMENT_EXCLUSION_VOLUME_RADIUS",
}


def is_flat(keys: Collection[str]) -> bool:
    return any(
        key in keys for key in ("SAT1_OBJECT_DESIGNATOR", "SAT2_OBJECT_DESIGNATOR", "SAT_1_ID", "SAT1_ID")
    )


def flat_record(row: Fields, where: str) -> CdmRecord:
    """Sort a row's cells into the header and the two objects. `where` names the row in errors."""
    values = row.values
    sections = CdmSection(), CdmSection(), CdmSection()
    for column, value in values.items():
        index, key = _section_and_key(column)
        if key.endswith(("_UNIT", "_UNITS", "_FRACTION")):
            continue
        if not is_missing(value):
            unit = values.get(column + "_UNIT") or values.get(column + "_UNITS") or ""
            value = labelled(key, value, unit)
            value = _with_fraction(value, values.get(column + "_FRACTION", ""))
        if not key.startswith("COMMENT"):
            sections[index].add(key, value)
        elif not is_missing(value):
            sections[index].comments.append(_comment(key[len("COMMENT_") :], value))
    header, *objects = sections
    for number, section in enumerate(objects, 1):
        section.values["OBJECT"] = f"OBJECT{number}"
    if "CDM_ID" in header.values:
        header.values.setdefault("MESSAGE_ID", header.values["CDM_ID"])
    return CdmRecord(header, objects, lambda section, key: where, flat=True, spelling=row.spelling)


@lru_cache(maxsize=4096)
def _section_and_key(column: str) -> tuple[int, str]:
    """Return a column's section (0 for the header, or the object's number) and its key in the standard."""
    if prefixed := _OBJECT_PREFIX.fullmatch(column):
        return int(prefixed[1]), _PUBLIC_OBJECT.get(prefixed[2], prefixed[2])
    return 0, _PUBLIC_HEADER.get(column, column)


def _comment(subject: str, value: str) -> str:
    """Return the comment in a column whose name is COMMENT_ and then `subject`.

    The cell may hold the whole comment, or only the value that the column's name describes.
    """
    if looks_like_radius(subject):
        return f"{subject} = {_WORDS_BEFORE_VALUE.sub('', value)}"
    return f"{subject} = {value}" if value[0] in "+-.0123456789" else value


def _with_fraction(time: str, milliseconds: str) -> str:
    """Add the milliseconds to a time. Space-Track's older layout has them in a column of their own."""
    if milliseconds.isdigit() and _NOT_YET_FRACTIONAL.fullmatch(time):
        return f"{time}.{milliseconds:0>3}"
    return time
