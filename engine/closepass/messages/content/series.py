"""Which series a message belongs to, and whether it is for a burn that may never be flown."""

import re
from collections.abc import Iterable, Mapping, Sequence
from functools import lru_cache

from closepass.messages.model import SpaceObject
from closepass.messages.spelling.values import key_of

# The words by which Space-Track, Starlink, TraCSS and Closepass mark a trial. "Special perturbations" is the
# name of the catalogue's method, and marks none.
_TRIAL_WORD = re.compile(
    r"(?<![A-Z])(?:SPECIAL(?!.?PERT)|WHAT.?IF|HYPOTHETICAL|CANDIDATE|TRIAL|NO[NT]_?OPER(?:ATIONAL)?)(?![A-Z])"
)
# In Space-Track's file names the word after DDDhhmm decides, whatever the satellite's name or the free text.
_NAMED_OPERATIONAL = re.compile(r"_\d{7}_OPER(?:ATIONAL)?(?![A-Z])")
_OPERATIONAL_WORD = re.compile(r"(?<![A-Z])OPER(?:ATIONAL)?(?![A-Z])")
# No issued message with such a field was seen, so each likely name is tried.
_KIND_KEYS = frozenset(
    f"{prefix}{subject}_{aspect}"
    for prefix in ("", "USER_DEFINED_")
    for subject in ("EPHEMERIS", "OCM", "SCREEN", "SCREENING", "TRAJECTORY", "TRAJ")
    for aspect in ("TYPE", "CATEGORY", "STATUS", "BASIS")
)


def series_of(
    originator: str | None, objects: Sequence[SpaceObject], sections: Sequence[Mapping[str, str]]
) -> tuple[str, bool]:
    """Return the series' name, and whether it is a trial. `sections` holds the header's and objects' fields.

    An operator's operational ephemerides are one series, whatever their files' names. Each trial is its own.
    """
    header, *own = map(_says_trial, sections)
    if not (header or any(own) or objects[0].ephemeris or objects[1].ephemeris):
        return f"{_provider(originator)}, catalogue" if originator else "", False
    tried, flown = [], []
    for body, marked in zip(objects, own, strict=True):
        if marked or (body.ephemeris and names_trial(body.ephemeris)):
            tried.append(body)
        elif body.ephemeris:
            flown.append(body)
    if header and not tried:
        tried, flown = flown or [objects[0]], []
    parts = sorted(" ".join(filter(None, ("trial", body.ephemeris, "for", body.id))) for body in tried)
    if flown:
        parts.append(f"operator ephemeris for {' and '.join(sorted(body.id for body in flown))}")
    if originator:
        parts.insert(0, _provider(originator))
    return ", ".join(parts), bool(tried)


def _provider(originator: str) -> str:
    return key_of(originator).replace("_", " ")


@lru_cache(maxsize=4096)
def names_trial(name: str) -> bool:
    """Whether the name of an ephemeris or a series marks it as a trial."""
    words = key_of(name)
    return bool(_TRIAL_WORD.search(words)) and not _NAMED_OPERATIONAL.search(words)


@lru_cache(maxsize=4096)
def names_operational(name: str) -> bool:
    """Whether the name of an ephemeris says that it is the orbit being flown."""
    return bool(_OPERATIONAL_WORD.search(key_of(name))) and not names_trial(name)


def stated_operational(
    objects: Sequence[SpaceObject], sections: Sequence[Mapping[str, str]]
) -> tuple[str, ...]:
    """Return the ids of the objects whose ephemeris a field of the message calls operational."""
    if not (objects[0].ephemeris or objects[1].ephemeris):
        return ()
    in_header, *own = (any(map(names_operational, _stated_kinds(values))) for values in sections)
    return tuple(body.id for body, in_section in zip(objects, own, strict=True) if in_header or in_section)


def _says_trial(values: Mapping[str, str]) -> bool:
    return any(map(names_trial, _stated_kinds(values)))


def _stated_kinds(values: Mapping[str, str]) -> Iterable[str]:
    """Return the values of the fields that may say what kind of ephemeris was screened."""
    return () if values.keys().isdisjoint(_KIND_KEYS) else filter(None, map(values.get, _KIND_KEYS))
