"""The hard-body radius: where messages hide it."""

import re
from functools import lru_cache
from typing import NamedTuple

from closepass.flags import Flag
from closepass.messages.spelling.fields import Fields
from closepass.messages.spelling.units import unit_of
from closepass.messages.spelling.values import is_missing, quoted

_GAP = "[ _-]?"
_RADIUS = f"(?:HBR|HARD{_GAP}BODY{_GAP}RADIUS)"
_NAME = (
    rf"\s*(?:USER_DEFINED_)?(?:(?P<operator>OPERATOR{_GAP}{_RADIUS})|(?P<exclusion>EXCLUSION{_GAP}VOLUME{_GAP}RADIUS)"
    rf"|(?P<combined>(?:COMBINED|EFFECTIVE){_GAP})?{_RADIUS})"
)
_KEY = re.compile(_NAME + "(?:_M)?")
_STATEMENT = re.compile(_NAME + r"\s*(?:[=:]|(?=[0-9]))(?P<value>.*)", re.IGNORECASE)
_RADIUS_WORD = re.compile(r"(?<![A-Z])HBR|HBR(?![A-Z])|HARD.?BODY|RADIUS|RADII|EXCL.{0,6}VOL")
_OTHER_RADIUS = re.compile(r"SCREEN|EARTH|EQUATOR|APOGEE|PERIGEE|APSIS|ORBIT|_UNITS?$")
_LENGTH = re.compile(
    r"\s*(N/A|NaN|null|[-+0-9.,]*(?:E[-+]?[0-9]+)?)\s*[\[(]?\s*([a-z]*)\s*[\])]?\s*", re.IGNORECASE
)
_LARGEST_RADIUS_M = 1e5
_LONGEST = 400  # characters of a value or a comment that are read
# Best first.
_FIELD, _OPERATOR, EXCLUSION_VOLUME = _SOURCES = ("HBR field", "operator's radius", "exclusion volume")
_COMMENT, _COMBINED = "HBR comment", "combined radius"


class Radius(NamedTuple):
    metres: float | None = None
    source: str | None = None


class _Mentions(NamedTuple):
    """All in one section that may be a radius."""

    fields: tuple[tuple[str, str, str], ...]  # key, column and value
    comments: tuple[str, ...]


def stated_radii(
    sections: tuple[Fields, Fields, Fields], comments: list[list[str]], flags: list[Flag]
) -> tuple[float | None, Radius, Radius]:
    """The combined radius, and each object's own, from a message's header and two objects."""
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
    """Those that may tell of a radius."""
    return tuple(
        [
            each[:_LONGEST]
            for each in comments
            if "RADI" in (upper := each.upper()) or "HBR" in upper or "HARD" in upper
        ]
    )


@lru_cache(maxsize=1024)
def _radii(*sections: _Mentions) -> tuple[tuple[float | None, Radius, Radius], tuple[Flag, ...]]:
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
    return (max(header.get(_FIELD, 0.0), *for_pair) or None, _best(first), _best(second)), tuple(flags)


@lru_cache(maxsize=4096)
def looks_like_radius(text: str) -> bool:
    """For a key or a comment, in capitals."""
    return bool(_RADIUS_WORD.search(text)) and not _OTHER_RADIUS.search(text)


def _statements(mentions: _Mentions, flags: list[Flag]) -> dict[str, float]:
    texts = []
    for key, column, value in mentions.fields:
        if name := _KEY.fullmatch(key):
            texts.append((_source(name, _FIELD), value))
        elif _has_size(value):
            flags.append(
                _unread(f"{column[:80]} is {quoted(value.removesuffix('e0'))}, which looks like a radius")
            )
    for comment in mentions.comments:
        if found := _STATEMENT.match(comment):
            texts.append((_source(found, _COMMENT), found["value"]))
        elif looks_like_radius(comment.upper()) and _has_size(comment):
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
    if name["operator"] or name["exclusion"]:
        return _OPERATOR if name["operator"] else EXCLUSION_VOLUME
    return _COMBINED if name["combined"] else plain


def _has_size(text: str) -> bool:
    return not set(text).isdisjoint("123456789")


def _unread(finding: str) -> Flag:
    return Flag("radius_unread", f"{finding}; it was not used.")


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
