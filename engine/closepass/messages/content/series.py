"""Which series a message belongs to, and whether it is for a burn that may never be flown."""

import re
from collections.abc import Mapping, Sequence
from functools import lru_cache

from closepass.messages.model import SpaceObject
from closepass.messages.spelling.values import key_of

# Space-Track's word, Starlink's, TraCSS's and our own. Special perturbations are the catalogue's method.
_TRIAL_WORD = re.compile(r"(?<![A-Z])(?:SPECIAL(?!.?PERT)|WHAT.?IF|HYPOTHETICAL|CANDIDATE|TRIAL)(?![A-Z])")
# In Space-Track's file names the word after DDDhhmm decides, whatever the satellite's name or the free text.
_NAMED_OPERATIONAL = re.compile(r"_\d{7}_OPER(?:ATIONAL)?(?![A-Z])")
# No issued message with such a field was seen, so each likely name is tried.
_KIND_KEYS = frozenset(
    f"{prefix}{subject}_{aspect}"
    for prefix in ("", "USER_DEFINED_")
    for subject in ("EPHEMERIS", "OCM", "SCREEN", "SCREENING", "TRAJECTORY")
    for aspect in ("TYPE", "CATEGORY", "STATUS")
)


def series_of(
    originator: str | None, objects: Sequence[SpaceObject], sections: Sequence[Mapping[str, str]]
) -> tuple[str, bool]:
    """The series' name, and whether it is a trial. `sections` are the fields of the header and each object.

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


def _says_trial(values: Mapping[str, str]) -> bool:
    stated = filter(None, map(values.get, _KIND_KEYS)) if not values.keys().isdisjoint(_KIND_KEYS) else ()
    return any(map(names_trial, stated))
