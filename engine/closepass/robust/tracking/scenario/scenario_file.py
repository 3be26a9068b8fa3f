"""Reads a scenario from its TOML file (version 1), and from the table of observations that the file names."""

import math
import os
from collections.abc import Callable, Collection, Iterable, Iterator
from contextlib import contextmanager
from datetime import datetime
from pathlib import Path, PureWindowsPath

import erfa
import numpy as np

from closepass.common.constants import EARTH_MU_M3_S2, EARTH_RADIUS_M
from closepass.common.errors import InputError
from closepass.common.schema import Declared, check_version, checked, parse_toml
from closepass.messages import decode, read_file
from closepass.messages.spelling.values import quoted
from closepass.numerics.arrays import Floats
from closepass.orbits.atmosphere import REENTRY_HEIGHT_M
from closepass.orbits.frames import INERTIAL_FROM_EME2000
from closepass.orbits.perturbed import Surface
from closepass.probability.covariance import error_root
from closepass.robust.interval import DEFAULT_VARIANCE_RANGE, checked_variance_range
from closepass.robust.plane import Range
from closepass.robust.tracking.scenario.model import (
    MOST_PLANNED,
    ROLES,
    Measurement,
    PlannedValues,
    Scenario,
    Sensor,
    TrackedObject,
)
from closepass.robust.tracking.scenario.observation_file import (
    FARTHEST_M,
    LONGEST_SPAN,
    Instrument,
    read_observations,
    time_problem,
)
from closepass.robust.tracking.scenario.scenario_format import (
    VERSION,
    BodyTable,
    PlannedTable,
    ScenarioTable,
    SensorTable,
    StrictTable,
    UtcTime,
)

MOST_SCENARIO_BYTES = 1_000_000
MOST_OBSERVATION_BYTES = 10_000_000

_SPLIT_RANGES = ("position_variance_range", "velocity_variance_range")
_SIGMA_KEYS = ("sigma_rtn_m", "sigma_rtn_mps")
_FRAMES = {"GCRF": np.eye(3), "EME2000": INERTIAL_FROM_EME2000}

# A function that takes the value of the key `observations`, and returns that file's name and bytes.
Finder = Callable[[str], tuple[str, bytes]]


def load_scenario(path: str | os.PathLike[str]) -> Scenario:
    """Read a scenario file and its observations, whose path is relative to the scenario's folder."""

    def read(file: Path) -> tuple[str, bytes]:
        try:
            return str(file), read_file(file)
        except (InputError, ValueError) as error:
            raise InputError(f"{file}: {error}") from None

    return _read(*read(Path(path)), lambda name: read(Path(path).parent / name.replace("\\", "/")))


def scenario_from_files(files: Iterable[tuple[str, bytes]]) -> Scenario:
    """Read a scenario from uploaded files, each given as (name, bytes).

    The observations must be among these files, because no path is ever opened.
    """
    by_name = {PureWindowsPath(name).name.casefold(): (name, data) for name, data in files}
    scenarios = [file for name, file in by_name.items() if ".toml" in name or len(by_name) == 1]
    if len(scenarios) != 1:
        raise InputError("Upload one scenario (.toml) together with its observations, if it has any.")

    def find(path: str) -> tuple[str, bytes]:
        name = PureWindowsPath(path).name
        if name.casefold() not in by_name:
            raise InputError(f"{name} was not uploaded; choose it and the scenario together")
        return by_name[name.casefold()]

    return _read(*scenarios[0], find)


def _read(name: str, data: bytes, find: Finder) -> Scenario:
    try:
        if len(data) > MOST_SCENARIO_BYTES:
            raise InputError(f"it is larger than the limit of {MOST_SCENARIO_BYTES:,} bytes for a scenario")
        values = parse_toml(decode(data))
        version = values.get("version")
        check_version(1 if type(version) is float and version == 1 else version, VERSION, "scenario")
        return _scenario(_checked(values, ScenarioTable, ""), PureWindowsPath(name).stem, find)
    except ValueError as error:
        raise InputError(f"{name}: {error}") from None


def _checked(value: object, declared: type[Declared], key: str) -> Declared:
    return checked(value, declared, key, hook=lambda kind, given: kind(given))


@contextmanager
def _errors_prefixed(prefix: str) -> Iterator[None]:
    """Put `prefix` before the text of any `InputError`, to say which part of the file it concerns."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{prefix}{error}") from None


def _scenario(top: ScenarioTable, stem: str, find: Finder) -> Scenario:
    tca, to_inertial = top.tca.utc, _FRAMES[_choice("frame", top.frame, _FRAMES)]
    bodies, instruments = [], {}
    for role, table in zip(ROLES, (top.primary, top.secondary), strict=True):
        with _errors_prefixed(f"{role}."):
            bodies.append(_body(table, role, tca, to_inertial, top.hbr_m))
    roles = [role for role, body in zip(ROLES, bodies, strict=True) if body.error_root is not None]
    if not roles:
        raise InputError("secondary.exact: both objects are exact, so there is no probability to bound")
    for name, values in top.sensors.items():
        sensor = _checked(values, SensorTable, f"sensors.{name}")
        with _errors_prefixed(f"sensors.{name}."):
            instruments[name] = _instrument(sensor, name)
    made: tuple[Measurement, ...] = ()
    simulated = False
    if top.observations is not None:
        with _errors_prefixed("observations: "):
            name, data = find(top.observations)
            if len(data) > MOST_OBSERVATION_BYTES:
                raise InputError(f"{name} is larger than the limit of {MOST_OBSERVATION_BYTES:,} bytes")
            made, simulated = read_observations(name, data, instruments, roles, tca)
    range_of = _choice("planned_range_of", top.planned_range_of, ("sensor", "prediction"))
    return Scenario(
        stem if top.name is None else top.name,
        tca,
        top.hbr_m,
        bodies[0],
        bodies[1],
        (*made, *_planned(top, instruments, roles)),
        PlannedValues(top.planned_range_sigmas, range_of == "prediction"),
        int(top.particles),
        int(top.seed),
        top.simulated or simulated,
    )


def _body(table: BodyTable, role: str, tca: datetime, to_inertial: Floats, hbr_m: float) -> TrackedObject:
    epoch, name = table.epoch.utc, role if table.name is None else table.name
    if abs(tca - epoch) > LONGEST_SPAN:
        raise InputError(f"epoch: it is more than {LONGEST_SPAN.days} days from the TCA")
    state = np.concatenate([to_inertial @ table.position_m, to_inertial @ table.velocity_mps])
    _check_orbit(state)
    surface = Surface(table.drag_m2_kg, table.radiation_m2_kg)
    if table.exact:
        error_keys = *_SIGMA_KEYS, "cov_rtn", "variance_range", *_SPLIT_RANGES
        _forbid(table, error_keys, "an exact object has no errors; remove this key or `exact`")
        return TrackedObject(name, epoch, state, surface=surface)
    root = _error_root(table, state, hbr_m)
    if not (table.position_variance_range or table.velocity_variance_range):
        return TrackedObject(name, epoch, state, root, _range(table, "variance_range"), None, surface)
    _forbid(table, ["variance_range"], "give this, or the ranges for position and velocity, but not both")
    position_range, velocity_range = (_range(table, key) for key in _SPLIT_RANGES)
    return TrackedObject(name, epoch, state, root, position_range, velocity_range, surface)


def _check_orbit(state: Floats) -> None:
    """Raise `InputError` unless the state is a closed Earth orbit whose perigee is above re-entry."""
    radius_m, lowest_m = np.linalg.norm(state[:3]), EARTH_RADIUS_M + REENTRY_HEIGHT_M
    if not lowest_m < radius_m < FARTHEST_M:
        raise InputError(
            f"position_m: {radius_m:,.0f} m from the Earth's centre is no orbit; is it in metres?"
        )
    inverse_axis = 2 / radius_m - state[3:] @ state[3:] / EARTH_MU_M3_S2
    parameter_m = np.sum(np.cross(state[:3], state[3:]) ** 2) / EARTH_MU_M3_S2
    if inverse_axis <= 0 or parameter_m / (1 + math.sqrt(max(0, 1 - parameter_m * inverse_axis))) < lowest_m:
        raise InputError("velocity_mps: the orbit escapes or re-enters; is it in metres a second?")


def _error_root(table: BodyTable, state: Floats, hbr_m: float) -> Floats:
    """Return the lower-triangular root of the object's RTN covariance, from `cov_rtn` or from the sigmas."""
    if table.cov_rtn is None:
        _require(table, _SIGMA_KEYS, "give both sigmas, or cov_rtn, or exact = true")
        return np.diag(np.ravel([getattr(table, key) for key in _SIGMA_KEYS]))
    _forbid(table, _SIGMA_KEYS, "give sigmas or cov_rtn, but not both")
    cov = np.array(table.cov_rtn)
    variances = cov.diagonal()
    if variances.min() <= 0 or (np.abs(cov - cov.T) > 1e-6 * np.sqrt(np.outer(variances, variances))).any():
        raise InputError("cov_rtn: must be symmetric, with positive variances")
    root, repaired = error_root(cov, state, hbr_m)
    if repaired:
        raise InputError("cov_rtn: it is not positive definite")
    return root


def _instrument(table: SensorTable, name: str) -> Instrument:
    site_m, sigmas = None, {}
    if table.geocentric:
        _forbid(table, ("latitude_deg", "longitude_deg", "height_m"), "a geocentric sensor has no site")
    else:
        _require(table, ("latitude_deg", "longitude_deg"), "give the site, or geocentric = true")
        longitude, latitude = np.radians(np.array([table.longitude_deg, table.latitude_deg]))
        site_m = erfa.gd2gc(erfa.WGS84, longitude, latitude, table.height_m or 0.0)
    if table.angle_sigma_arcsec:
        sigmas = dict.fromkeys(("right_ascension", "declination"), erfa.DAS2R * table.angle_sigma_arcsec)
    if table.range_sigma_m:
        sigmas["range"] = table.range_sigma_m
    else:
        _require(table, ["angle_sigma_arcsec"], "give it, or range_sigma_m, or both")
    return Instrument(Sensor(name, site_m, _range(table, "variance_range"), table.separate_factors), sigmas)


def _planned(top: ScenarioTable, instruments: dict[str, Instrument], roles: list[str]) -> list[Measurement]:
    """Return the planned measurements: one for each time, and each quantity that its sensor measures."""
    planned: list[Measurement] = []
    for number, values in enumerate(_as_list(top.planned), 1):
        table = _checked(values, PlannedTable, f"planned[{number}]")
        with _errors_prefixed(f"planned[{number}]."):
            sensor, sigmas = instruments[_choice("sensor", table.sensor, instruments)]
            if len(roles) > 1:
                _require(table, ["object"], "both objects are uncertain, so say which is observed")
            role = _choice("object", roles[0] if table.object is None else table.object, roles)
            for time in (_checked(each, UtcTime, "times").utc for each in _as_list(table.times)):
                if problem := time_problem(time, top.tca.utc):
                    raise InputError(f"times: {time:%Y-%m-%dT%H:%M:%S}: {problem}")
                planned += [Measurement(time, role, sensor, *measured) for measured in sigmas.items()]
                if len(planned) > MOST_PLANNED:
                    raise InputError(f"times: the limit is {MOST_PLANNED} planned values in all")
    return planned


def _as_list(value: object) -> list[object]:
    return value if isinstance(value, list) else [value]


def _range(table: StrictTable, key: str) -> Range:
    return checked_variance_range(f"{key}: it", getattr(table, key) or DEFAULT_VARIANCE_RANGE)


def _choice(key: str, text: str, choices: Collection[str]) -> str:
    """Return the choice that matches `text`, ignoring case. Raise `InputError` if none does."""
    for choice in choices:
        if choice.casefold() == text.strip().casefold():
            return choice
    raise InputError(f"{key}: {quoted(text)} is not one of: {', '.join(choices) or 'none is defined'}")


def _require(table: StrictTable, keys: Iterable[str], remedy: str) -> None:
    """Raise `InputError`, with the `remedy`, if any of the keys is missing."""
    for key in keys:
        if getattr(table, key) is None:
            raise InputError(f"{key}: the key is missing; {remedy}")


def _forbid(table: StrictTable, keys: Iterable[str], cause: str) -> None:
    """Raise `InputError`, with the `cause`, if any of the keys is present."""
    for key in keys:
        if getattr(table, key) is not None:
            raise InputError(f"{key}: {cause}")
