"""Reads the table of ESA's Collision Avoidance Challenge, which has log10 of Pc, and no dates or object ids.

The full table also has each object's errors and the shape of its orbit, and their relative state. It hides
where over the Earth they meet, which Pc does not depend on. So the states are rebuilt at the target's
ascending node. ESA calls the primary the target (`t_`) and the secondary the chaser (`c_`).
"""

import math
from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache

import numpy as np

from closepass.common.constants import EARTH_MU_M3_S2, EARTH_RADIUS_M
from closepass.common.errors import InputError
from closepass.flags import Flag
from closepass.messages.content.cdm import AFTER_TCA, one_for_each_code, rounding_of
from closepass.messages.content.covariance import RTN_KEYS, StatedCovariance, symmetric
from closepass.messages.content.precision import describe_cell, state_rounding
from closepass.messages.content.states import InertialState, cross_check
from closepass.messages.content.tracking import FIT_UNITS, optional_number, tracking_of
from closepass.messages.model import Rounding, SpaceObject, Update
from closepass.messages.spelling.digits import half_step, is_bare, refine_bare_zeros, written_step
from closepass.messages.spelling.fields import Fields, split_unit
from closepass.messages.spelling.units import number_in
from closepass.messages.spelling.values import floats, key_of

ESA_COLUMNS = frozenset({"EVENT_ID", "TIME_TO_TCA", "RISK"})

_AXES = ("R", "T", "N", "RDOT", "TDOT", "NDOT")
_RELATIVE = tuple(f"RELATIVE_{kind}_{axis}" for kind in ("POSITION", "VELOCITY") for axis in _AXES[:3])
_TARGET, _CHASER = _ROLES = ("T", "C")
# Each term of a CDM's covariance has a column: a sigma on the diagonal, and a correlation off it.
_PLACES = [(row, column) for row in range(6) for column in range(row + 1)]
_ERROR_COLUMNS = {
    role: [
        f"{role}_SIGMA_{_AXES[row]}" if row == column else f"{role}_{key}"
        for (row, column), key in zip(_PLACES, RTN_KEYS, strict=True)
    ]
    for role in _ROLES
}
_FIT_COLUMNS = {role: {f"{role}_{key}": unit for key, unit in FIT_UNITS.items()} for role in _ROLES}
ESA_UNITS = {"TIME_TO_TCA": "days", "RISK": "log10", "MISS_DISTANCE": "m", "RELATIVE_SPEED": "m/s"}
ESA_UNITS |= {key: "m" if "POSITION" in key else "m/s" for key in _RELATIVE}
for _role in _ROLES:
    ESA_UNITS |= {
        f"{_role}_J2K_SMA": "km",
        f"{_role}_J2K_ECC": "",
        f"{_role}_J2K_INC": "deg",
        f"{_role}_SPAN": "m",
    }
    ESA_UNITS |= {
        key: "" if "SIGMA" not in key else "m/s" if "DOT" in key else "m" for key in _ERROR_COLUMNS[_role]
    }
ESA_READ = frozenset(
    {
        *ESA_COLUMNS,
        *ESA_UNITS,
        "C_OBJECT_TYPE",
        *(key for role in _ROLES for key in _FIT_COLUMNS[role]),
    }
)

_UNNAMED_SATELLITE = SpaceObject("", "Unnamed satellite")
_LONGEST_LEAD_DAYS = 366.0
_LARGEST_SPAN_M = 1e5
_LARGEST_NUMBER = 1e12  # for a sigma or a relative state, so that its powers stay finite
_PLENTY_OF_CHARACTERS = 12
# The rounding of a relative state that is given to a tenth of a metre and of a metre a second, as ESA's is.
_TENTHS = Rounding(
    0.05 * math.sqrt(3),
    "the relative position is in tenths",
    0.05 * math.sqrt(3),
    "the relative velocity is in tenths",
)
_ANOMALIES = np.linspace(0, 2 * math.pi, 1024, endpoint=False)
_COSINES, _SINES = np.cos(_ANOMALIES), np.sin(_ANOMALIES)
_REBUILT = Flag(
    "states_rebuilt",
    "The states are rebuilt from the relative state and the orbits, at an arbitrary place over the Earth.",
)


def esa_update(row: Fields, source: str, simulated: bool) -> Update:
    history_id = row.identifier("EVENT_ID")
    days_to_tca, log10_pc = number_in(row, "TIME_TO_TCA", "days"), row.number("RISK")
    if abs(days_to_tca) > _LONGEST_LEAD_DAYS:
        raise row.error("TIME_TO_TCA", f"{days_to_tca:g} days is over a year; the column must be in days")
    if log10_pc is not None and log10_pc > 0:
        raise row.error("RISK", f"{log10_pc:g} is above 0; the column must hold log10 of Pc")
    update = Update(
        source,
        _UNNAMED_SATELLITE,
        _unnamed_object(history_id),
        days_to_tca,
        pc_reported=None if log10_pc is None else 10.0**log10_pc,
        simulated=simulated,
        flags=(AFTER_TCA,) if days_to_tca < 0 else (),
        history_id=history_id,
    )
    return update if len(row.values) == len(ESA_COLUMNS) else _with_geometry(update, row)


@lru_cache(maxsize=4096)
def _unnamed_object(history_id: str) -> SpaceObject:
    """Return an event's secondary. Rows share it, which halves a long history's time and memory."""
    return SpaceObject("", f"Object of event {history_id}")


def _with_geometry(update: Update, row: Fields) -> Update:
    """Add the row's miss, speed, states and covariances to its update.

    If the geometry is incomplete or impossible, the update is flagged and keeps only what the row states.
    """
    flags = list(update.flags)
    miss_m = optional_number(row, "MISS_DISTANCE", "m", flags)
    speed_mps = optional_number(row, "RELATIVE_SPEED", "m/s", flags)
    primary, secondary = update.primary, update.secondary
    if _RELATIVE[0] in row.values and _ERROR_COLUMNS[_TARGET][0] in row.values:
        try:
            states = _states(row)
            primary, secondary = (
                _with_state(primary, _TARGET, states[0], row, flags),
                _with_state(secondary, _CHASER, states[1], row, flags),
            )
        except InputError as error:
            flags.append(Flag("geometry_unread", f"Only the stated Pc is used, at ESA's radius ({error})."))
        else:
            positions = [state.position_m.tolist() for state in states]
            cross_check(
                positions, [state.velocity_mps.tolist() for state in states], miss_m, speed_mps, flags
            )
            flags.append(_REBUILT)
    return replace(
        update,
        primary=primary,
        secondary=secondary,
        miss_reported_m=miss_m,
        speed_reported_mps=speed_mps,
        flags=one_for_each_code(flags),
    )


def _with_state(
    body: SpaceObject, role: str, state: InertialState, row: Fields, flags: list[Flag]
) -> SpaceObject:
    """Return `body` with its state, and with the covariance, fit and radius that the row gives for `role`."""
    cov = _covariance(row, role)
    fit = [optional_number(row, key, unit, flags) for key, unit in _FIT_COLUMNS[role].items()]
    span_m = _numbers(row, [f"{role}_SPAN"])
    if span_m and not 0 <= span_m[0] <= _LARGEST_SPAN_M:
        raise row.error(f"{role}_SPAN", f"{span_m[0]:g} m is no object's size")
    radius_m = span_m[0] / 2 if span_m and span_m[0] else None
    object_type = row.text("C_OBJECT_TYPE") if role == _CHASER else "PAYLOAD"
    return SpaceObject(
        body.id,
        body.name,
        object_type and key_of(object_type).replace("_", " "),
        position_m=state.position_m,
        velocity_mps=state.velocity_mps,
        cov_rtn=cov.matrix,
        tracking=tracking_of(None, None, fit, (None,) * 5),
        radius_m=radius_m,
        radius_source="half the span" if radius_m else None,
        rounding=rounding_of(state, cov),
    )


def _numbers(row: Fields, keys: Sequence[str]) -> list[float] | None:
    """Return the numbers in these columns, in the units of `ESA_UNITS`, or None if any is missing."""
    try:
        numbers = floats(list(map(row.values.__getitem__, keys)))
        if sum(map(abs, numbers)) < _LARGEST_NUMBER and row.spelling.has_decimal_points:
            return numbers
    except (KeyError, ValueError):
        pass
    if any(row.number(key) is None for key in keys):
        return None
    numbers = [number_in(row, key, ESA_UNITS[key]) for key in keys]
    for key, number in zip(keys, numbers, strict=True):
        if abs(number) >= _LARGEST_NUMBER:
            raise row.error(key, f"{number:g} is far too large")
    return numbers


def _required(row: Fields, keys: Sequence[str]) -> list[float]:
    if (numbers := _numbers(row, keys)) is None:
        raise row.absent(next(key for key in keys if row.number(key) is None))
    return numbers


def _states(row: Fields) -> tuple[InertialState, InertialState]:
    """Rebuild inertial states for the target and the chaser."""
    relative = _required(row, _RELATIVE)
    if (target := _orbit(row, _TARGET)) is None:
        raise row.absent("T_J2K_SMA")
    radius_m, radial_mps, transverse_mps = _place_on_orbit(target, _orbit(row, _CHASER), relative)
    inclination = math.radians((_numbers(row, ["T_J2K_INC"]) or [0.0])[0])
    cos, sin = math.cos(inclination), math.sin(inclination)
    axes = np.array([[1.0, 0.0, 0.0], [0.0, cos, sin], [0.0, -sin, cos]])  # the target's R, T and N
    own = [radius_m, 0.0, 0.0, radial_mps, transverse_mps, 0.0]
    vectors = np.array(own + [a + b for a, b in zip(own, relative, strict=True)]).reshape(4, 3) @ axes
    rounding = _relative_rounding(row, relative)
    return InertialState(vectors[0], vectors[1]), InertialState(vectors[2], vectors[3], rounding)


def _relative_rounding(row: Fields, relative: list[float]) -> Rounding | None:
    """Return how far rounding may have moved the relative state."""
    if relative[:3].count(0.0) == 2:  # no real miss lies along an axis, so these round numbers are exact
        return None
    # One value in a hundred is a multiple of ten by chance. Two of them suggest a coarser rounding.
    is_in_tenths = all(row.values[key][-2:-1] == "." for key in _RELATIVE)
    if is_in_tenths and sum(value % 10 == 0 for value in relative) < 2:
        return _TENTHS
    return state_rounding(row, _RELATIVE, relative[:3], relative[3:], unit=1.0)


def _orbit(row: Fields, role: str) -> tuple[float, float] | None:
    """Return an object's semi-major axis in metres and its eccentricity, or None if they cannot be used.

    An impossible orbit for the target is an InputError.
    """
    if not (axis_km := _numbers(row, [f"{role}_J2K_SMA"])):
        return None
    axis_m = 1e3 * axis_km[0]
    (eccentricity,) = _numbers(row, [f"{role}_J2K_ECC"]) or [0.0]
    if 0.9 * EARTH_RADIUS_M < axis_m < 1e9 and 0 <= eccentricity < 1:
        return axis_m, eccentricity
    if role == _CHASER:  # its orbit only refines the target's place
        return None
    raise row.error(
        "T_J2K_SMA", f"{axis_km[0]:g} km at an eccentricity of {eccentricity:g} is no Earth orbit"
    )


def _place_on_orbit(
    target: tuple[float, float], chaser: tuple[float, float] | None, relative: list[float]
) -> tuple[float, float, float]:
    """Return the target's radius, radial speed and transverse speed that best fit the chaser's orbit.

    At true anomaly f, r = p/(1 + e cos f), v_R = e sin f √(μ/p) and v_T = √(μp)/r. The chaser's energy E and
    its e² = 1 + 2Eh²/μ² then follow from the relative state. The anomaly is chosen from a grid, to match both
    with the chaser's stated orbit. The two misfits are scaled to speeds, so that they can be added.
    """
    (axis_m, eccentricity), (x, y, z, x_dot, y_dot, z_dot) = target, relative
    parameter_m = axis_m * (1 - eccentricity**2)
    scale_mps = math.sqrt(EARTH_MU_M3_S2 / parameter_m)
    anomaly = math.pi / 2
    if chaser and eccentricity:
        p_over_r = 1 + eccentricity * _COSINES
        # The chaser's state in the target's RTN frame, for each trial anomaly.
        radial_m = parameter_m / p_over_r + x
        radial_mps = scale_mps * eccentricity * _SINES + x_dot
        transverse_mps = scale_mps * p_over_r + y_dot
        radius2, speed2 = radial_m**2 + (y * y + z * z or 1.0), radial_mps**2 + transverse_mps**2 + z_dot**2
        energy = speed2 / 2 - EARTH_MU_M3_S2 / np.sqrt(radius2)
        momentum2 = radius2 * speed2 - (radial_m * radial_mps + y * transverse_mps + z * z_dot) ** 2
        chaser_eccentricity = np.sqrt(np.abs(1 + energy * momentum2 * (2 / EARTH_MU_M3_S2**2)))
        energy_misfit_mps = (energy + EARTH_MU_M3_S2 / (2 * chaser[0])) / scale_mps
        shape_misfit_mps = (chaser_eccentricity - chaser[1]) * (scale_mps / 2)
        misfit = energy_misfit_mps**2 + shape_misfit_mps**2
        anomaly = float(_ANOMALIES[misfit.argmin()])
    radius_m = parameter_m / (1 + eccentricity * math.cos(anomaly))
    return radius_m, scale_mps * eccentricity * math.sin(anomaly), scale_mps * parameter_m / radius_m


def _covariance(row: Fields, role: str) -> StatedCovariance:
    """Return an object's covariance, Cᵢⱼ = ρᵢⱼ σᵢ σⱼ. It has velocity rows only if all of them are stated."""
    keys = _ERROR_COLUMNS[role]
    stated = _numbers(row, keys) or _required(row, keys[:6])
    keys, matrix = keys[: len(stated)], symmetric(stated)
    for key, number, (first, second) in zip(keys, stated, _PLACES, strict=False):
        if first == second and number < 0:
            raise row.error(key, f"{number:g} is no sigma")
        if first != second and abs(number) > 1.01:
            raise row.error(key, f"{number:g} is no correlation")
    sigmas = matrix.diagonal().copy()
    np.fill_diagonal(matrix, 1.0)
    scales = sigmas[:, None] * sigmas
    if min(map(len, map(row.values.__getitem__, keys))) >= _PLENTY_OF_CHARACTERS:
        return StatedCovariance(matrix * scales)
    texts = [split_unit(row.values[key])[0] for key in keys]
    # No fitted covariance is this sparse. It was made up, and its round numbers are exact.
    is_sparse = (stated[1], stated[3], stated[4]).count(0.0) == 3
    cells = zip(texts, stated, strict=True)
    if is_sparse:
        errors = [0.0 if is_bare(text) else written_step(text, number) / 2 for text, number in cells]
    else:
        errors = [half_step(text, number) for text, number in cells]
    if sigmas.all():  # a sigma of zero among others is more likely rounded than exact
        errors = refine_bare_zeros(texts, stated, errors)
    steps = symmetric(errors)
    largest_sigmas = sigmas + steps.diagonal()
    np.fill_diagonal(steps, 0.0)
    rounding = (np.abs(matrix) + steps) * (largest_sigmas[:, None] * largest_sigmas) - np.abs(matrix) * scales
    shares = [
        error / (number or 1.0) if a == b else error
        for error, number, (a, b) in zip(errors, stated, _PLACES, strict=False)
    ]
    coarsest = shares.index(max(shares))
    return StatedCovariance(
        matrix * scales,
        rounding if any(errors) else None,
        describe_cell(row, keys[coarsest], texts[coarsest]),
    )
