"""The hard-body radius: where messages hide it."""

import re
from functools import lru_cache
from typing import NamedTuple

from closepass.flags import Flag
from closepass.messages.spelling.fields import Fields
from closepass.messages.spelling.units import unit_of
from closepass.messages.spelling.values import is_missing, quoted

_STATEMENT = re.compile(
    r"\s*(?:(?P<operator>OPERATOR[ _]HARD[ _-]?BODY[ _]RADIUS)|(?P<exclusion>EXCLUSION[ _]VOLUME[ _]RADIUS)"
    r"|(?:COMBINED[ _])?(?:HBR|HARD[ _-]?BODY[ _]RADIUS))\s*(?:[=:]|(?=[0-9]))(?P<value>.*)",
    re.IGNORECASE,
)
_LENGTH = re.compile(
    r"\s*(N/A|NaN|null|[-+0-9.,]*(?:E[-+]?[0-9]+)?)\s*[\[(]?\s*([a-z]*)\s*[\])]?\s*", re.IGNORECASE
)
_LARGEST_RADIUS_M = 1e5
# Best first.
_FIELD, _OPERATOR, EXCLUSION_VOLUME = _SOURCES = ("HBR field", "operator's radius", "exclusion volume")
_COMMENT = "HBR comment"


class Radius(NamedTuple):
    metres: float | None = None
    source: str | None = None


def stated_radii(
    sections: tuple[Fields, Fields, Fields], comments: list[list[str]], flags: list[Flag]
) -> tuple[float | None, Radius, Radius]:
    """The combined radius, and each object's own, from a message's header and two objects."""
    header, first, second = (_statements(*section, flags) for section in zip(sections, comments, strict=True))
    if _COMMENT in first and _COMMENT in second and first[_COMMENT] != second[_COMMENT]:
        # Two different comments cannot both be for the pair.
        for own in (first, second):
            own.setdefault(_FIELD, own.pop(_COMMENT))
    combined = header.get(_COMMENT) or header.get(_FIELD) or first.get(_COMMENT) or second.get(_COMMENT)
    return combined, _best(first), _best(second)


def _statements(fields: Fields, comments: list[str], flags: list[Flag]) -> dict[str, float]:
    texts = [(_FIELD, fields.values["HBR"])] if "HBR" in fields.values else []
    for found in filter(None, map(_STATEMENT.match, comments)):
        source = _OPERATOR if found["operator"] else EXCLUSION_VOLUME if found["exclusion"] else _COMMENT
        texts.append((source, found["value"]))
    radii_m: dict[str, float] = {}
    for source, text in texts:
        radius_m = _length_m(text[:200])
        if radius_m is None:
            flags.append(
                Flag("radius_unread", f"The {source} {quoted(text.strip())} is no length; not used.")
            )
        elif radius_m:  # providers write zero for a radius that they were not given
            radii_m[source] = max(radius_m, radii_m.get(source, 0.0))
    return radii_m


@lru_cache(maxsize=1024)
def _length_m(text: str) -> float | None:
    """None if `text` is no length. No radius has thousands, so a comma is a decimal one."""
    found = _LENGTH.fullmatch(" ".join(text.split()))
    unit = unit_of(found[2] or "m") if found else None
    if not found or not unit or unit.time_power:
        return None
    try:
        length_m = 0.0 if is_missing(found[1]) else float(found[1].replace(",", ".")) * unit.in_si
    except ValueError:
        return None
    return length_m if 0 <= length_m <= _LARGEST_RADIUS_M else None


def _best(radii_m: dict[str, float]) -> Radius:
    return next((Radius(radii_m[source], source) for source in _SOURCES if source in radii_m), Radius())
