"""Finds the hard-body radii that a message states.

Version 1.0 of the standard has no field for them, so providers use various comments and keys of their own.
"""

import re
from functools import lru_cache
from typing import NamedTuple

from closepass.flags import Flag
from closepass.messages.spelling.fields import Fields
from closepass.messages.spelling.units import unit_of
from closepass.messages.spelling.values import is_missing, quoted

_GAP = "[ _-]?"
_RADIUS = f"(?:HBR|HARD{_GAP}BODY{_GAP}RADIUS)"
# The names under which a radius is read. The named groups tell its source.
_NAME = (
    rf"\s*(?:USER_DEFINED_)?(?:(?P<operator>OPERATOR{_GAP}{_RADIUS})|(?P<exclusion>EXCLUSION{_GAP}VOLUME{_GAP}RADIUS)"
    rf"|(?P<combined>(?:COMBINED|EFFECTIVE){_GAP})?{_RADIUS})"
)
_KEY = re.compile(_NAME + "(?:_M)?")
_STATEMENT = re.compile(_NAME + r"\s*(?:[=:]|(?=[0-9]))(?P<value>.*)", re.IGNORECASE)
# Any other name that matches the first of these, and not the second, is flagged as an unread radius.
_RADIUS_WORD = re.compile(r"(?<![A-Z])HBR|HBR(?![A-Z])|HARD.?BODY|RADIUS|RADII|EXCL.{0,6}VOL")
_OTHER_RADIUS = re.compile(r"SCREEN|EARTH|EQUATOR|APOGEE|PERIGEE|APSIS|ORBIT|_UNITS?$")
_LENGTH = re.compile(
    r"\s*(N/A|NaN|null|[-+0-9.,]*(?:E[-+]?[0-9]+)?)\s*[\[(]?\s*([a-z]*)\s*[\])]?\s*", re.IGNORECASE
)
_LARGEST_RADIUS_M = 1e5
_LONGEST = 400  # only this many characters of a value or a comment are read
# The sources of an object's own radius, best first, and then those of a radius for the pair.
_FIELD, _OPERATOR, EXCLUSION_VOLUME = _SOURCES = ("HBR field", "operator's radius", "exclusion volume")
_COMMENT, _COMBINED = "HBR comment", "combined radius"


class StatedRadius(NamedTuple):
    """One object's radius and the kind of statement that gave it. Both are None if there is none."""

    metres: float | None = None
    source: str | None = None


class _Mentions(NamedTuple):
    """The fields and comments of one section that may state a radius. It is hashable, for caching."""

    fields: tuple[tuple[str, str, str], ...]  # key, column and value
    comments: tuple[str, ...]


def stated_radii(
    sections: tuple[Fields, Fields, Fields], comments: list[list[str]], flags: list[Flag]
) -> tuple[float | None, StatedRadius, StatedRadius]:
    """Return the combined radius in metres, and each object's own, from a header and two objects.

    Anything that looks like a radius and is not used adds a flag to `flags`.
    """
    radii, doubts = _radii(*map(_mentions, sections, comments))
    flags += doubts
    return radii


def _mentions(fields: Fields, comments: list[str]) -> _Mentions:
    keys = _radius_keys(tuple(fields.values))
    return _Mentions(
        tuple((key, fields.column(key), fields.values[key][:_LONGEST]) for key in keys) if keys else (),
        radius_comments(comments),
    )


def radius_comments(comments: list[str]) -> tuple[str, ...]:
    """Return the comments that may mention a radius."""
    return tuple(
        [
            each[:_LONGEST]
            for each in comments
            if "RADI" in (upper := each.upper()) or "HBR" in upper or "HARD" in upper
        ]
    )


@lru_cache(maxsize=1024)
def _radii(*sections: _Mentions) -> tuple[tuple[float | None, StatedRadius, StatedRadius], tuple[Flag, ...]]:
    """Return the result of `stated_radii` and its flags. It is cached, since radii often repeat."""
    flags: list[Flag] = []
    header, first, second = (_statements(section, flags) for section in sections)
    if _COMMENT in first and _COMMENT in second:
        if first[_COMMENT] == second[_COMMENT]:
            text = f"Both objects have a comment of HBR = {first[_COMMENT]:g} m. It is taken as their sum."
            flags.append(Flag("radius_unread", f"{text} If it is each one's own, set the radius."))
        else:  # two different comments cannot both be for the pair
            for own in (first, second):
                own.setdefault(_FIELD, own.pop(_COMMENT))
    for source in (_OPERATOR, EXCLUSION_VOLUME):
        if source in header:
            flags.append(_unread(f"The {source} of {header[source]:g} m belongs to neither object"))
    for_pair = [each.get(source, 0.0) for each in (header, first, second) for source in (_COMBINED, _COMMENT)]
    combined_m = max(header.get(_FIELD, 0.0), *for_pair) or None
    return (combined_m, _best(first), _best(second)), tuple(flags)


@lru_cache(maxsize=4096)
def looks_like_radius(text: str) -> bool:
    """Whether a key or a comment, in capitals, may be about a hard-body radius."""
    return bool(_RADIUS_WORD.search(text)) and not _OTHER_RADIUS.search(text)


def _statements(mentions: _Mentions, flags: list[Flag]) -> dict[str, float]:
    """Return the largest radius in metres that one section states, for each kind of source."""
    texts = []
    for key, column, value in mentions.fields:
        if name := _KEY.fullmatch(key):
            texts.append((_source(name, _FIELD), value))
        elif _has_nonzero_digit(value):
            flags.append(
                _unread(f"{column[:80]} is {quoted(value.removesuffix('e0'))}, which looks like a radius")
            )
    for comment in mentions.comments:
        if found := _STATEMENT.match(comment):
            texts.append((_source(found, _COMMENT), found["value"]))
        elif looks_like_radius(comment.upper()) and _has_nonzero_digit(comment):
            flags.append(_unread(f"The comment {quoted(comment)} looks like a radius"))
    radii_m: dict[str, float] = {}
    for source, text in texts:
        radius_m = _length_m(text[:200])
        if radius_m is None:
            flags.append(_unread(f"The {source} {quoted(text.strip())} is no length"))
        elif radius_m:  # providers write zero for a radius that they were not given
            radii_m[source] = max(radius_m, radii_m.get(source, 0.0))
    return radii_m


@lru_cache(maxsize=256)
def _radius_keys(keys: tuple[str, ...]) -> list[str]:
    return list(filter(looks_like_radius, keys))


def _source(name: re.Match[str], plain: str) -> str:
    """Return the kind of source for a matched name. `plain` is the kind for an unqualified HBR."""
    if name["operator"]:
        return _OPERATOR
    if name["exclusion"]:
        return EXCLUSION_VOLUME
    return _COMBINED if name["combined"] else plain


def _has_nonzero_digit(text: str) -> bool:
    return not set(text).isdisjoint("123456789")


def _unread(finding: str) -> Flag:
    return Flag("radius_unread", f"{finding}; it was not used.")


def _length_m(text: str) -> float | None:
    """Return a length in metres, 0 if it is marked as missing, or None if `text` is not a usable length.

    No radius runs to thousands, so a comma is always a decimal mark.
    """
    found = _LENGTH.fullmatch(" ".join(text.split()))
    unit = unit_of(found[2] or "m") if found else None
    if not found or not unit or unit.time_power:
        return None
    try:
        length_m = 0.0 if is_missing(found[1]) else float(found[1].replace(",", ".")) * unit.in_si
    except ValueError:
        return None
    return length_m if 0 <= length_m <= _LARGEST_RADIUS_M else None


def _best(radii_m: dict[str, float]) -> StatedRadius:
    return next(
        (StatedRadius(radii_m[source], source) for source in _SOURCES if source in radii_m), StatedRadius()
    )
