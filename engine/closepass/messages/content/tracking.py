"""Reads what a message says about the orbit fit behind a state, and the error that drag leaves in it."""

import math
import re
from collections.abc import Callable, Iterable
from datetime import datetime
from functools import lru_cache
from operator import attrgetter
from typing import TypeVar

import numpy as np

from closepass.common.errors import InputError
from closepass.flags import Flag
from closepass.messages.model import Tracking
from closepass.messages.spelling.fields import Fields, split_unit
from closepass.messages.spelling.units import number_in, unit_of
from closepass.messages.spelling.values import floats, is_missing, key_of, quoted
from closepass.numerics.arrays import Floats

Value = TypeVar("Value")

_YES_OR_NO = {"YES": True, "Y": True, "TRUE": True, "NO": False, "N": False, "FALSE": False}
FIT_UNITS = {
    "OBS_USED": "",
    "WEIGHTED_RMS": "",
    "RESIDUALS_ACCEPTED": "%",
    "ACTUAL_OD_SPAN": "d",
    "SEDR": "W/kg",
    "CD_AREA_OVER_MASS": "m**2/kg",
    "CR_AREA_OVER_MASS": "m**2/kg",
}
_FORCE_KEYS = (
    "GRAVITY_MODEL",
    "ATMOSPHERIC_MODEL",
    "SOLAR_RAD_PRESSURE",
    "N_BODY_PERTURBATIONS",
    "EARTH_TIDES",
)
_DEGREE_AND_ORDER = re.compile(r"(\d{1,4}) *(?:D[ ,]*(\d{1,4}) *O|X *(\d{1,4}))")
# The 2.0 draft's keys for what version 1.0 has in comments.
_DRAG_KEYS = _DENSITY, _POSITION, _VELOCITY = (
    "DENSITY_FORECAST_UNCERTAINTY",
    "DCP_SENSITIVITY_VECTOR_POSITION",
    "DCP_SENSITIVITY_VECTOR_VELOCITY",
)
_LARGEST_DRAG_ERROR_M = 1e12
# Two digits of exponent tell where a number ends if the spaces between them were lost.
_RUN_ON_NUMBER = re.compile(r"[-+]?\d\.\d+E[-+]\d\d", re.IGNORECASE)


# The force model of an orbit fit: the fields of `Tracking` that `forces_of` names, in that order.
Forces = tuple[int | None, bool | None, bool | None, bool | None, bool | None]
forces_of: Callable[[Tracking], Forces] = attrgetter(
    "gravity_degree", "models_drag", "models_radiation", "models_sun_and_moon", "models_tides"
)


def read_optional(read: Callable[[str], Value | None], key: str, flags: list[Flag]) -> Value | None:
    """Return `read(key)` for a field that the message can do without. A fault adds a flag and gives None."""
    try:
        return read(key)
    except InputError as error:
        flags.append(_unread(error))
        return None


def optional_number(fields: Fields, key: str, unit: str, flags: list[Flag]) -> float | None:
    """Return the number in an optional field, as `read_optional` does. It must be in `unit`."""
    if key not in fields.values:
        return None
    if (number := fields.plain(key, f"[{unit}]")) is not None:
        return number
    return read_optional(
        lambda key: None if fields.number(key) is None else number_in(fields, key, unit), key, flags
    )


@lru_cache(maxsize=64)
def yes_or_no(text: str) -> bool | None:
    """Return True or False for a value such as YES or NO, and None for any other."""
    return _YES_OR_NO.get(key_of(text))


def read_tracking(fields: Fields, flags: list[Flag]) -> Tracking:
    """Read one object's observation times, fit statistics and force model."""
    values = fields.values
    earliest = (
        read_optional(fields.time, "TIME_LASTOB_START", flags) if "TIME_LASTOB_START" in values else None
    )
    latest = read_optional(fields.time, "TIME_LASTOB_END", flags) if "TIME_LASTOB_END" in values else None
    fit = [optional_number(fields, key, unit, flags) for key, unit in FIT_UNITS.items()]
    return tracking_of(earliest, latest, fit, _forces(*map(values.get, _FORCE_KEYS)))


def tracking_of(
    earliest: datetime | None, latest: datetime | None, fit: Iterable[float | None], forces: Forces
) -> Tracking:
    """Build a `Tracking` from the window of the last observation, the fit and the force model.

    `fit` has a value for each key of `FIT_UNITS`, in that order.
    """
    observations, rms, accepted, span_days, sedr, drag_term, radiation_term = fit
    # An operator's ephemeris comes with zeros for the fit, which mean that nothing is known of it.
    return Tracking(
        latest or earliest,
        round(observations) if observations else None,
        rms or None,
        accepted or None,
        earliest if earliest and latest and earliest < latest else None,
        span_days or None,
        sedr,
        drag_term,
        radiation_term,
        *forces,
    )


@lru_cache(maxsize=256)
def _forces(*texts: str | None) -> Forces:
    """Interpret the texts of the fields `_FORCE_KEYS`."""
    gravity, air, radiation, bodies, tides = ((text or "").upper() for text in texts)
    found = _DEGREE_AND_ORDER.search(gravity[:100])
    degree = min(int(found[1]), int(found[2] or found[3])) if found else None
    if found and not int(found[1]):  # `CUSTOM: 0D 0O` stands for a model that the provider was not told
        return None, None, None, None, None
    # In these two fields, NONE means that the force is left out, and not that the value is missing.
    models_drag = models_sun_and_moon = None
    if air == "NONE" or not is_missing(air):
        models_drag = air not in ("NONE", "NO")
    if bodies == "NONE" or not is_missing(bodies):
        models_sun_and_moon = "SUN" in bodies and "MOON" in bodies
    return degree, models_drag, yes_or_no(radiation), models_sun_and_moon, yes_or_no(tides)


def read_drag_error(fields: Fields, comments: list[str], flags: list[Flag]) -> Floats | None:
    """Return the object's state error at one sigma of the density forecast, or None if it is not stated.

    This is g = s G (Casali and others, 2018), where s is the density's relative sigma and G is the state's
    sensitivity to it. It is in RTN, in m and m/s, with shape (6,).
    """
    texts = {key: fields.values[key] for key in _DRAG_KEYS if key in fields.values} | _drag_texts(comments)
    try:
        return _drag_error(_drag_terms(fields, texts)) if texts else None
    except InputError as error:
        flags.append(_unread(fields.error("DCP", error)))
        return None


def plain_drag_error(comments: list[str]) -> Floats | None:
    """Do as `read_drag_error` does, but quickly, for comments as NASA and Space-Track write them.

    Comments in any other form raise ValueError.
    """
    if not (texts := _drag_texts(comments)):
        return None
    position = texts.get(_POSITION, "").removesuffix("[m]").split()
    velocity = texts.get(_VELOCITY, "").removesuffix("[m/sec]").split()
    terms = floats([texts.get(_DENSITY, ""), *position, *velocity])
    if not (len(position) == len(velocity) == 3 and math.isfinite(sum(terms))):
        raise ValueError("they are not plain")
    return _drag_error(terms)


def _drag_texts(comments: list[str]) -> dict[str, str]:
    """Return the values of the drag comments, under the 2.0 draft's keys."""
    texts = {}
    for comment in comments:
        name, equals, text = comment.lstrip("=: \t").partition("=")
        if equals and (key := _drag_key(name[:80])):
            texts[key] = text
    return texts


def _drag_error(terms: list[float]) -> Floats | None:
    """Return s G from the terms that `_drag_terms` gives, or None if it is absent, zero or absurdly large."""
    if not terms:
        return None
    sigma, *sensitivity = terms
    if sigma > 0 and 0 < sigma * math.hypot(*sensitivity) < _LARGEST_DRAG_ERROR_M:
        return np.array([sigma * term for term in sensitivity])
    return None


def _drag_terms(fields: Fields, texts: dict[str, str]) -> list[float]:
    """Return s and then the six terms of G, or [] if any of them is not stated."""
    sigma = _numbers(fields, texts.get(_DENSITY, ""), 1, "")
    position = _numbers(fields, texts.get(_POSITION, ""), 3, "m")
    velocity = _numbers(fields, texts.get(_VELOCITY, ""), 3, "m/s")
    return sigma + position + velocity if sigma and position and velocity else []


@lru_cache(maxsize=1024)
def _drag_key(name: str) -> str | None:
    letters = re.sub("[^A-Z]", "", name.upper()).removeprefix("DCP").replace("RTN", "")
    if letters == "DENSITYFORECASTUNCERTAINTY":
        return _DENSITY
    if letters in ("SENSITIVITYVECTORPOS", "SENSITIVITYVECTORPOSITION"):
        return _POSITION
    return _VELOCITY if letters in ("SENSITIVITYVECTORVEL", "SENSITIVITYVECTORVELOCITY") else None


def _numbers(fields: Fields, text: str, count: int, unit: str) -> list[float]:
    """Return the `count` numbers in `text`, which must be in `unit`, or [] if it says that there are none."""
    text, label = split_unit(text.strip())
    words = text.split()
    try:
        numbers = list(map(float, words))
    except ValueError:
        run_on = _RUN_ON_NUMBER.findall(text)
        words = run_on if "".join(run_on) == "".join(words) else [word.rstrip(",;") for word in words]
        numbers = [math.nan if (number := fields.spelling.number(word)) is None else number for word in words]
    if all(map(math.isnan, numbers)):
        return []
    if len(numbers) != count or math.isnan(sum(numbers)):
        raise InputError(f"{quoted(text)} should be {'three numbers' if count == 3 else 'one number'}")
    if label and label != unit and (not unit or unit_of(label) != unit_of(unit)):
        expected = f"in {unit}" if unit else "a plain number"
        raise InputError(f"the value is in {label[:20]}, and must be {expected}")
    return numbers


def _unread(error: InputError) -> Flag:
    return Flag("field_unread", f"One field was left out ({error}).")
