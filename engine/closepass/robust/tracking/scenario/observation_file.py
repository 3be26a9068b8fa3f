"""Reads a scenario's observations from a CSV file or a workbook."""

import math
from collections.abc import Mapping
from datetime import datetime, timedelta
from typing import NamedTuple

from closepass.common.errors import InputError
from closepass.messages import read_table
from closepass.messages.spelling.fields import Fields
from closepass.messages.spelling.units import number_in
from closepass.messages.spelling.values import quoted
from closepass.robust.tracking.scenario.model import Measurement, Sensor

MOST_MEASUREMENTS = 3000
LONGEST_SPAN = timedelta(days=30)
FARTHEST_M = 1e9

# For each quantity: the column's name, its unit, its lowest and highest value, and the factor to SI units.
COLUMNS = {
    "right_ascension": ("RIGHT_ASCENSION_DEG", "deg", -360.0, 360.0, math.pi / 180),
    "declination": ("DECLINATION_DEG", "deg", -90.0, 90.0, math.pi / 180),
    "range": ("RANGE_M", "m", 1e4, FARTHEST_M, 1.0),
}
_NAMES = "right_ascension_deg, declination_deg or range_m"


class Instrument(NamedTuple):
    """A sensor, with the stated sigma (rad or m) of each quantity that it measures."""

    sensor: Sensor
    sigmas: dict[str, float]


def time_problem(time: datetime, tca: datetime) -> str | None:
    """Return the reason why an observation cannot be at this time, or None if it can."""
    if time > tca:
        return "it is after the scenario's TCA"
    if tca - time > LONGEST_SPAN:
        return f"it is more than {LONGEST_SPAN.days} days before the TCA"
    return None


def read_observations(
    name: str, data: bytes, instruments: Mapping[str, Instrument], roles: list[str], tca: datetime
) -> tuple[tuple[Measurement, ...], bool]:
    """Return the file's measurements, and whether the file says that they are simulated.

    `roles` names the objects that are uncertain, which are the only ones that may be observed. One bad row
    raises `InputError` for the whole file, because nothing in the bounds would show that a row was skipped.
    """
    table = read_table(name, data, ["time"])
    found: dict[tuple[datetime, str, str, str], Measurement] = {}
    try:
        table.check_units({key: unit for key, unit, *_ in COLUMNS.values()})
        _check_columns(table.columns)
        for row in table.rows():
            if isinstance(row, InputError):
                raise row
            for each in _measurements(row, instruments, roles, tca):
                first = found.setdefault((each.time, each.role, each.sensor.name, each.quantity), each)
                if first.value != each.value:
                    raise row.error(
                        "TIME", "an earlier row has other values for this time, object and sensor"
                    )
            if len(found) > MOST_MEASUREMENTS:
                raise row.error("", f"the limit is {MOST_MEASUREMENTS:,} measured values; thin the passes")
    except InputError as error:
        raise InputError(f"{name}: {error}") from None
    return tuple(found.values()), table.simulated


def _check_columns(columns: tuple[str, ...]) -> None:
    """Raise `InputError` if there is no measurement column, or if one seems to have the wrong name."""
    known = {key for key, *_ in COLUMNS.values()}
    for column in set(columns) - known:
        if (
            column in ("RA", "DEC")
            or column.startswith(("RIGHT_ASC", "DECLIN", "RA_", "DEC_", "RANGE_K"))
            or column == "RANGE"
        ):
            raise InputError(f"the column {column.lower()} would be ignored; name it {_NAMES}, in that unit")
    if not known & set(columns):
        raise InputError(f"the header has no column {_NAMES}")


def _measurements(
    row: Fields, instruments: Mapping[str, Instrument], roles: list[str], tca: datetime
) -> list[Measurement]:
    """Return one measurement for each quantity that the row gives."""
    time = row.required_time("TIME")
    if problem := time_problem(time, tca):
        raise row.error("TIME", problem)
    sensor, sigmas = instruments[_one_of(row, "SENSOR", list(instruments), "the scenario's sensors")]
    role = _one_of(row, "OBJECT", roles, "the uncertain objects")
    measurements = []
    for quantity, (key, unit, low, high, to_si) in COLUMNS.items():
        if row.text(key) is None:
            continue
        number = number_in(row, key, unit)
        if not low <= number <= high:
            raise row.error(key, f"{quoted(row.values[key])} is not from {low:g} to {high:g} {unit}")
        if quantity not in sigmas:
            raise row.error(key, f"the scenario gives the sensor {sensor.name} no sigma for it")
        measurements.append(Measurement(time, role, sensor, quantity, sigmas[quantity], number * to_si))
    if not measurements:
        raise row.error("", f"the row has no {_NAMES}")
    return measurements


def _one_of(row: Fields, key: str, choices: list[str], what: str) -> str:
    """Return the choice that the row names under `key`. It may be left out if there is only one choice."""
    text = row.text(key)
    matches = [each for each in choices if text is None or each.casefold() == text.casefold()]
    if len(matches) != 1:
        given = "it must name" if text is None else f"{quoted(text)} is not"
        raise row.error(key, f"{given} one of {what} ({', '.join(choices) or 'there is none'})")
    return matches[0]
