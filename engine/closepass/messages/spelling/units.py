"""Interprets unit labels, and converts the values that carry them to SI units."""

import math
import re
from collections.abc import Sequence
from functools import lru_cache
from typing import Any, Literal, NamedTuple

from closepass.common.errors import InputError
from closepass.flags import Flag
from closepass.messages.spelling.fields import Fields, split_any_unit, split_unit
from closepass.messages.spelling.values import floats, is_missing, quoted

Dimension = Literal["length", "mass"]

_METRES = {"m": 1.0, "km": 1e3, "cm": 1e-2, "mm": 1e-3, "ft": 0.3048, "nmi": 1852.0, "mi": 1609.344}
_KILOGRAMS = {"kg": 1.0, "kilogram": 1.0, "g": 1e-3, "gram": 1e-3, "t": 1e3, "tonne": 1e3, "lb": 0.45359237}
_SECONDS = {"s": 1.0, "min": 60.0, "h": 3600.0}
# Replacements, applied in order, that bring a label to the form that `_UNIT` matches.
_SPELLINGS = (
    (r"[\s*^()]", ""),
    ("²", "2"),
    ("met(?:er|re)s?", "m"),
    ("kilo", "k"),
    ("centi", "c"),
    ("milli", "m"),
    ("feet", "ft"),
    ("sec(?:ond)?s?", "s"),
    ("ps$", "/s"),
    (r"[.·]?s-([12])$", r"/s\1"),
)
_UNIT = re.compile(rf"({'|'.join(_METRES)})([12]?)(?:/({'|'.join(_SECONDS)})([12]?))?")
_UNIT_LIKE = re.compile(
    r"|-|%|d|days?|h|hours?|s|utc|log10|deg|rad|kg|w/kg|[kc]?m(?:[\^*/²1-4(][\w^*/()²]*)?", re.IGNORECASE
)
_UNIT_AT_END_OF_KEY = re.compile(
    r"(?:(?<=_)(?:[CM]M|FT|FEET|NMI?|MI|MILES|PERCENT|PCT)|KMS?|(?:KILO|CENTI|MILLI)MET(?:ER|RE)S?)$"
)
_OTHER_LABELS = {
    "days": ("d", "day"),
    "d": ("day", "days"),
    "m**2/kg": ("m^2/kg", "m2/kg", "m²/kg"),
    "UTC": ("z", "gmt"),
    "log10": ("log",),
    "deg": ("°", "degrees"),
}


class Unit(NamedTuple):
    """A unit of length ** `length_power` / time ** `time_power`. `in_si` is its size in SI units."""

    length_power: int
    time_power: int
    in_si: float


class Quantities(NamedTuple):
    """The values of several fields in SI units. A value that is not stated is None.

    Messages sometimes carry the wrong label, so the values are given both with and without believing the
    labels. The caller chooses between the two.
    """

    standard: list[float | None]  # taking each number to be in the standard's unit, whatever its label
    labelled: list[float | None] | None  # believing the labels; None unless one names another valid unit
    label: str = ""  # the first label that names another unit
    shortest: int = 0  # the length of the shortest number, if all are written plainly


@lru_cache(maxsize=256)
def unit_of(label: str) -> Unit | None:
    """Return the unit that a label such as `km/s` or `m**2` names, or None if it is not known."""
    label = label.lower()
    for spelling, plain in _SPELLINGS:
        label = re.sub(spelling, plain, label)
    found = _UNIT.fullmatch(label)
    if not found:
        return None
    length = int(found[2] or 1)
    time = int(found[4] or 1) if found[3] else 0
    return Unit(length, time, _METRES[found[1]] ** length / _SECONDS[found[3] or "s"] ** time)


def same_unit(label: str, unit: str) -> bool:
    """Whether `label` is missing or names `unit`. An empty `unit` stands for a plain number."""
    if is_missing(label) or label.lower() in (unit.lower(), *_OTHER_LABELS.get(unit, ())):
        return True
    return unit_of(unit) is not None and unit_of(label) == unit_of(unit)


def is_unit(cell: str) -> bool:
    """Whether a cell could stand in a row of units."""
    label = cell.strip(" []()")
    return bool(_UNIT_LIKE.fullmatch(label) or size_in_si(label, "length") or size_in_si(label, "mass"))


def unit_in_key(key: str) -> str:
    """Return the unit at the end of a column's key, as in MISS_KM. Metres and no unit both give ""."""
    found = _UNIT_AT_END_OF_KEY.search(key)
    return found[0].lower() if found else ""


def size_in_si(label: str, dimension: Dimension) -> float | None:
    """Return how many metres or kilograms the unit `label` is, or None if it is no unit of `dimension`."""
    if dimension == "mass":
        return _KILOGRAMS.get(label.lower().removesuffix("s"))
    unit = unit_of(label)
    return unit.in_si if unit and (unit.length_power, unit.time_power) == (1, 0) else None


def measure(
    row: Fields, key: str, dimension: Dimension, column_label: str = ""
) -> tuple[float | None, float | None]:
    """Return the number in a cell, and how many metres or kilograms its unit is.

    The unit is the cell's own, as in `0.02 km`, or else `column_label`. The number is None if the cell is
    empty, and the unit is None if neither states one. A unit that is not of `dimension` is an InputError.
    """
    if not column_label and (plain := row.plain(key)) is not None:
        return plain, None
    text, label = split_any_unit(row.text(key) or "")
    try:
        number = row.spelling.number(text)
    except InputError as error:
        raise row.error(key, error) from None
    label = label or column_label
    if number is None or is_missing(label):
        return number, None
    if (unit := size_in_si(label, dimension)) is None:
        usual = "m or km" if dimension == "length" else "kg"
        raise row.error(key, f"{quoted(label)} is no unit of {dimension}; give {quoted(text)} in {usual}")
    return number, unit


def number_in(fields: Fields, key: str, unit: str) -> float:
    """Return a required number in `unit`. Refuse it if its cell names another unit."""
    number, label = fields.required_number(key), split_unit(fields.values[key])[1]
    if label and not same_unit(label, unit):
        raise fields.error(key, f"the value is in {label}, and must be in {unit}")
    return number


def quantities(fields: Fields, keys: Sequence[str], units: tuple[str, ...], flags: list[Flag]) -> Quantities:
    """Read the fields `keys`, for which the standard's units are `units`.

    A label of the wrong dimension, such as `[m]` on a velocity, is ignored and adds a flag to `flags`.
    """
    if plain := _plain_numbers(fields, keys, units):
        return plain
    if fields.in_km:
        units = _in_km(units)
    standard: list[float | None] = []
    labelled: list[float | None] = []
    other_label = ""
    for key, unit in zip(keys, units, strict=True):
        number, label = fields.number(key), split_unit(fields.values.get(key, ""))[1]
        expected = stated = _standard_unit(unit)
        if label and number is not None:
            found = unit_of(label)
            if found and found[:2] == expected[:2]:
                stated = found
            else:
                flags.append(wrong_label(key, label, unit))
        if stated != expected:
            other_label = other_label or label
        standard.append(None if number is None else number * expected.in_si)
        labelled.append(None if number is None else number * stated.in_si)
    return Quantities(standard, labelled if other_label else None, other_label)


def wrong_label(name: str, label: str, unit: str) -> Flag:
    """Return the flag for a label that was ignored."""
    return Flag(
        "unit_label_wrong", f"The label [{label[:20]}] on {name} cannot be right; it was read in {unit}."
    )


def converted(name: str, label: str, unit: str) -> Flag:
    """Return the flag for a value that was converted from its label's unit."""
    return Flag(
        "unit_converted", f"The message gives {name} in {label}, not the standard's {unit}; converted."
    )


@lru_cache
def _standard_unit(label: str) -> Unit:
    unit = unit_of(label)
    assert unit is not None
    return unit


def _plain_numbers(fields: Fields, keys: Sequence[str], units: tuple[str, ...]) -> Quantities | None:
    """Read fields quickly if all are present and written as the standard has them; else return None."""
    suffixes, scale = _suffixes_and_scale(_in_km(units) if fields.in_km else units)
    try:
        texts = list(map(str.removesuffix, map(fields.values.__getitem__, keys), suffixes))
        numbers: list[Any] = floats(texts)
    except (KeyError, ValueError):
        return None
    if scale != 1.0:
        numbers = [number * scale for number in numbers]
    if not (math.isfinite(sum(numbers)) and fields.spelling.has_decimal_points):
        return None
    return Quantities(numbers, None, "", min(map(len, map(str.rstrip, texts))))


@lru_cache
def _in_km(units: tuple[str, ...]) -> tuple[str, ...]:
    return tuple(unit if unit.startswith("k") else f"k{unit}" for unit in units)


@lru_cache
def _suffixes_and_scale(units: tuple[str, ...]) -> tuple[list[str], float]:
    (scale,) = {_standard_unit(unit).in_si for unit in units}
    return [f"[{unit}]" for unit in units], scale
