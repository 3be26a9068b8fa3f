"""Scenario files: TOML, version 1, with observations in a table beside it."""

import math
import os
import tomllib
from collections.abc import Callable, Iterable
from datetime import datetime
from pathlib import Path, PureWindowsPath

import erfa
import numpy as np

from closepass.constants import EARTH_MU_M3_S2, EARTH_RADIUS_M
from closepass.errors import InputError
from closepass.messages import decode, read_file
from closepass.numerics.arrays import Floats
from closepass.orbits.atmosphere import REENTRY_HEIGHT_M
from closepass.orbits.frames import INERTIAL_FROM_EME2000
from closepass.orbits.perturbed import Surface
from closepass.probability.covariance import error_root
from closepass.robust.tracking.scenario.model import (
    DEFAULT_PARTICLES,
    MOST_PLANNED,
    ROLES,
    Body,
    Measurement,
    PlannedValues,
    Scenario,
    Sensor,
)
from closepass.robust.tracking.scenario.observation_file import (
    FARTHEST_M,
    LONGEST_SPAN,
    Instrument,
    read_observations,
    time_problem,
)
from closepass.robust.tracking.scenario.toml_section import Section

VERSION = 1
MOST_SCENARIO_BYTES = 1_000_000
MOST_OBSERVATION_BYTES = 10_000_000
PARTICLE_LIMITS = 1_000, 500_000

_TOP_KEYS = (
    "version", "name", "simulated", "tca", "hbr_m", "frame", "particles", "seed", "observations",
    "planned_range_sigmas", "planned_range_of", "primary", "secondary", "sensors", "planned",
)  # fmt: skip
_SPLIT_RANGES = ("position_variance_range", "velocity_variance_range")
_ERROR_KEYS = ("sigma_rtn_m", "sigma_rtn_mps", "cov_rtn", "variance_range", *_SPLIT_RANGES)
_BODY_KEYS = (
    "name",
    "epoch",
    "position_m",
    "velocity_mps",
    "drag_m2_kg",
    "radiation_m2_kg",
    "exact",
    *_ERROR_KEYS,
)
_SITE_KEYS = ("latitude_deg", "longitude_deg", "height_m")
_SENSOR_KEYS = (
    "geocentric",
    *_SITE_KEYS,
    "angle_sigma_arcsec",
    "range_sigma_m",
    "variance_range",
    "separate_factors",
)
_FRAMES = {"GCRF": np.eye(3), "EME2000": INERTIAL_FROM_EME2000}

# From the text of the key `observations` to that file's name and bytes.
Finder = Callable[[str], tuple[str, bytes]]


def load_scenario(path: str | os.PathLike[str]) -> Scenario:
    """Read a scenario, and the observations that it names, relative to its own folder."""

    def read(file: Path) -> tuple[str, bytes]:
        try:
            return str(file), read_file(file)
        except (InputError, ValueError) as error:
            raise InputError(f"{file}: {error}") from None

    return _read(*read(Path(path)), lambda name: read(Path(path).parent / name.replace("\\", "/")))


def scenario_from_files(files: Iterable[tuple[str, bytes]]) -> Scenario:
    """The scenario among uploaded files. Its observations must be among them too: no path is ever opened."""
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
        try:
            values = tomllib.loads(decode(data))
        except (tomllib.TOMLDecodeError, RecursionError) as error:
            raise InputError(f"it is not valid TOML: {error}") from None
        version = Section(values, "", None).whole("version", 1, math.inf)
        if version > VERSION:
            raise InputError(f"version: {version} is newer than this Closepass reads ({VERSION}); upgrade it")
        return _scenario(Section(values, "", _TOP_KEYS), PureWindowsPath(name).stem, find)
    except ValueError as error:
        raise InputError(f"{name}: {error}") from None


def _scenario(top: Section, stem: str, find: Finder) -> Scenario:
    tca, hbr_m = top.time("tca"), top.number("hbr_m", 0.01, 10_000)
    to_inertial = _FRAMES[top.choice("frame", _FRAMES, "GCRF")]
    bodies = [_body(top.section(role, _BODY_KEYS), role, tca, to_inertial, hbr_m) for role in ROLES]
    roles = [role for role, body in zip(ROLES, bodies, strict=True) if body.error_root is not None]
    if not roles:
        raise top.error("secondary.exact", "both objects are exact, so there is no probability to bound")
    sensors = top.section("sensors", None, {})
    instruments = {name: _instrument(sensors.section(name, _SENSOR_KEYS), name) for name in sensors}
    made: tuple[Measurement, ...] = ()
    simulated = False
    if "observations" in top:
        path = top.text("observations")
        try:
            name, data = find(path)
            if len(data) > MOST_OBSERVATION_BYTES:
                raise InputError(f"{name} is larger than the limit of {MOST_OBSERVATION_BYTES:,} bytes")
            made, simulated = read_observations(name, data, instruments, roles, tca)
        except InputError as error:
            raise top.error("observations", error) from None
    return Scenario(
        top.text("name", stem),
        tca,
        hbr_m,
        bodies[0],
        bodies[1],
        (*made, *_planned(top, instruments, roles, tca)),
        PlannedValues(
            top.number("planned_range_sigmas", 0, 10, PlannedValues.sigmas),
            top.choice("planned_range_of", ("sensor", "prediction"), "sensor") == "prediction",
        ),
        top.whole("particles", *PARTICLE_LIMITS, DEFAULT_PARTICLES),
        top.whole("seed", 0, 2**32 - 1, 0),
        top.switch("simulated") or simulated,
    )


def _body(section: Section, role: str, tca: datetime, to_inertial: Floats, hbr_m: float) -> Body:
    epoch = section.time("epoch")
    if abs(tca - epoch) > LONGEST_SPAN:
        raise section.error("epoch", f"it is more than {LONGEST_SPAN.days} days from the TCA")
    state = np.concatenate([to_inertial @ section.array(key, 3) for key in ("position_m", "velocity_mps")])
    _check_orbit(section, state)
    surface = Surface(*(section.number(key, 0, 100, 0.0) for key in Surface._fields))
    name = section.text("name", role)
    if section.switch("exact"):
        _refuse(section, _ERROR_KEYS, "an exact object has no errors; remove this key or `exact`")
        return Body(name, epoch, state, surface=surface)
    root = _error_root(section, state, hbr_m)
    if not any(key in section for key in _SPLIT_RANGES):
        return Body(name, epoch, state, root, section.variance_range("variance_range"), None, surface)
    _refuse(section, ["variance_range"], "give this, or the ranges for position and velocity, but not both")
    position_range, velocity_range = map(section.variance_range, _SPLIT_RANGES)
    return Body(name, epoch, state, root, position_range, velocity_range, surface)


def _check_orbit(section: Section, state: Floats) -> None:
    radius_m, lowest_m = np.linalg.norm(state[:3]), EARTH_RADIUS_M + REENTRY_HEIGHT_M
    if not lowest_m < radius_m < FARTHEST_M:
        raise section.error(
            "position_m", f"{radius_m:,.0f} m from the Earth's centre is no orbit; is it in metres?"
        )
    inverse_axis = 2 / radius_m - state[3:] @ state[3:] / EARTH_MU_M3_S2
    parameter_m = np.sum(np.cross(state[:3], state[3:]) ** 2) / EARTH_MU_M3_S2
    if inverse_axis <= 0 or parameter_m / (1 + math.sqrt(max(0, 1 - parameter_m * inverse_axis))) < lowest_m:
        raise section.error("velocity_mps", "the orbit escapes or re-enters; is it in metres a second?")


def _error_root(section: Section, state: Floats, hbr_m: float) -> Floats:
    if "cov_rtn" in section:
        _refuse(section, ["sigma_rtn_m", "sigma_rtn_mps"], "give sigmas or cov_rtn, but not both")
        cov = section.array("cov_rtn", 6, 6)
        variances = cov.diagonal()
        if (
            variances.min() <= 0
            or (np.abs(cov - cov.T) > 1e-6 * np.sqrt(np.outer(variances, variances))).any()
        ):
            raise section.error("cov_rtn", "must be symmetric, with positive variances")
        root, repaired = error_root(cov, state, hbr_m)
        if repaired:
            raise section.error("cov_rtn", "it is not positive definite")
        return root
    if "sigma_rtn_m" not in section:
        raise section.error("sigma_rtn_m", "the key is missing; give it, or cov_rtn, or exact = true")
    sigmas = {key: section.array(key, 3) for key in ("sigma_rtn_m", "sigma_rtn_mps")}
    for key, values in sigmas.items():
        if values.min() <= 0:
            raise section.error(key, "every sigma must be positive")
    return np.diag(np.concatenate(list(sigmas.values())))


def _instrument(section: Section, name: str) -> Instrument:
    site_m = None
    if section.switch("geocentric"):
        _refuse(section, _SITE_KEYS, "a geocentric sensor has no site")
    else:
        latitude, longitude = (
            section.number("latitude_deg", -90, 90),
            section.number("longitude_deg", -180, 360),
        )
        height_m = section.number("height_m", -500, 10_000, 0.0)
        site_m = erfa.gd2gc(erfa.WGS84, math.radians(longitude), math.radians(latitude), height_m)
    sigmas = {}
    if "angle_sigma_arcsec" in section:
        sigma = erfa.DAS2R * section.number("angle_sigma_arcsec", 1e-3, 36_000)
        sigmas = {"right_ascension": sigma, "declination": sigma}
    if "range_sigma_m" in section:
        sigmas["range"] = section.number("range_sigma_m", 0.01, 1e6)
    if not sigmas:
        raise section.error("angle_sigma_arcsec", "the key is missing; give it, or range_sigma_m, or both")
    sensor = Sensor(
        name, site_m, section.variance_range("variance_range"), section.switch("separate_factors")
    )
    return Instrument(sensor, sigmas)


def _planned(
    top: Section, instruments: dict[str, Instrument], roles: list[str], tca: datetime
) -> list[Measurement]:
    planned: list[Measurement] = []
    for section in top.sections("planned", ("sensor", "object", "times")):
        sensor, sigmas = instruments[section.choice("sensor", instruments)]
        role = section.choice("object", roles, roles[0] if len(roles) == 1 else None)
        for time in section.times("times"):
            if problem := time_problem(time, tca):
                raise section.error("times", f"{time:%Y-%m-%dT%H:%M:%S}: {problem}")
            planned += [
                Measurement(time, role, sensor, quantity, sigma) for quantity, sigma in sigmas.items()
            ]
            if len(planned) > MOST_PLANNED:
                raise section.error("times", f"the limit is {MOST_PLANNED} planned values in all")
    return planned


def _refuse(section: Section, keys: Iterable[str], cause: str) -> None:
    for key in keys:
        if key in section:
            raise section.error(key, cause)
