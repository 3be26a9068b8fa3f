"""Reads a message's two state vectors, and checks their frame, their units, and the miss that it states."""

import math
import re
from collections.abc import Callable, Sequence
from datetime import datetime
from typing import NamedTuple

import numpy as np

from closepass.common.constants import EARTH_MU_M3_S2, EARTH_RADIUS_M, EARTH_ROTATION_RAD_S
from closepass.flags import Flag
from closepass.messages.content.frame_check import check_frame
from closepass.messages.content.precision import state_rounding
from closepass.messages.model import Rounding
from closepass.messages.spelling.fields import Fields
from closepass.messages.spelling.units import converted, quantities, wrong_label
from closepass.messages.spelling.values import key_of, quoted
from closepass.numerics.arrays import Floats
from closepass.orbits.frames import INERTIAL_FROM_EME2000, inertial_state, itrf_from_inertial
from closepass.results.wording import distance_text, speed_text

POSITION_KEYS = ("X", "Y", "Z")
VELOCITY_KEYS = ("X_DOT", "Y_DOT", "Z_DOT")
STATE_KEYS = POSITION_KEYS + VELOCITY_KEYS
STATE_UNITS = ("km",) * 3 + ("km/s",) * 3
_LARGEST_RELATIVE = 1e12

_INERTIAL_FRAMES = {"GCRF": "GCRF", "ICRF": "GCRF", "EME2000": "EME2000", "J2000": "EME2000"}
_ITRF = re.compile(r"ITRF(?:\d\d|\d{4})?")
# A distance from the Earth's centre may be from just below the poles to beyond the Hill sphere. The ratio of
# the two is under 1000, so a position cannot be valid both in km and in m.
_LOWEST_M, _HIGHEST_M = 0.98 * EARTH_RADIUS_M, 2e9
# Providers round the miss to a metre and the speed to a metre a second.
_ROUNDING, _RELATIVE_TOLERANCE = 1.5, 0.01

Vector = Sequence[float]


class InertialState(NamedTuple):
    """One object's position and velocity in GCRF, and what rounding may have taken from them."""

    position_m: Floats
    velocity_mps: Floats
    rounding: Rounding | None = None


class MessageGeometry(NamedTuple):
    """The two states, if the message has any, and the miss distance and relative speed that it states."""

    states: tuple[InertialState, InertialState] | None
    miss_reported_m: float | None
    speed_reported_mps: float | None


class _VectorKind(NamedTuple):
    """Describes the positions or the velocities, and the field that states the length of their difference."""

    name: str
    keys: tuple[str, ...]
    unit: str
    relative_key: str
    relative_unit: str


_POSITIONS = _VectorKind("the positions", POSITION_KEYS, "km", "MISS_DISTANCE", "m")
_VELOCITIES = _VectorKind("the velocities", VELOCITY_KEYS, "km/s", "RELATIVE_SPEED", "m/s")


def frame_of(fields: Fields, key: str) -> str:
    """Return the frame that the field `key` names: GCRF, EME2000 or ITRF. Any other is an InputError."""
    if (known := _INERTIAL_FRAMES.get(fields.values.get(key, ""))) is not None:
        return known
    if (text := fields.text(key)) is None:
        raise fields.absent(key)
    name = key_of(text).replace("_", "")
    if name in _INERTIAL_FRAMES:
        return _INERTIAL_FRAMES[name]
    if _ITRF.fullmatch(name):
        return "ITRF"
    raise fields.error(key, f"the frame {quoted(text)} is not supported; use EME2000, GCRF or ITRF")


def frame_from_inertial(frame: str, tca: datetime) -> Floats:
    """Return the rotation matrix from GCRF into `frame` at the time `tca`."""
    if frame == "ITRF":
        return itrf_from_inertial(tca)
    return INERTIAL_FROM_EME2000.T if frame == "EME2000" else np.eye(3)


def stated_geometry(header: Fields, flags: list[Flag]) -> MessageGeometry:
    """Return the stated miss and speed of a record that has no states."""
    return MessageGeometry(
        None, _reported(header, _POSITIONS, None, flags), _reported(header, _VELOCITIES, None, flags)
    )


def read_geometry(
    header: Fields, objects: Sequence[Fields], tca: datetime, flags: list[Flag]
) -> MessageGeometry:
    """Read and check both objects' states, and convert them to GCRF. Doubts are appended to `flags`."""
    frames = _frames(objects)
    spin_rad_s = EARTH_ROTATION_RAD_S if frames[0] == "ITRF" else 0.0
    positions = _vectors(header, objects, _POSITIONS, lambda _, vector: _position_fault(vector), flags)
    velocities = _vectors(
        header,
        objects,
        _VELOCITIES,
        lambda index, vector: _speed_fault(positions[index], vector, spin_rad_s),
        flags,
    )
    miss_m = _reported(header, _POSITIONS, math.dist(*positions), flags)
    speed_mps = _reported(header, _VELOCITIES, math.dist(*velocities), flags)
    cross_check(positions, velocities, miss_m, speed_mps, flags)
    flags += check_frame(header, positions, velocities[0], frames[0])
    # No real position lies on an axis. If one does and the message states a miss, which was checked above,
    # then the states were made up of round numbers and nothing was lost to rounding.
    is_exact = miss_m is not None and 2 in (positions[0].count(0.0), positions[1].count(0.0))
    rotation = frame_from_inertial(frames[0], tca)
    states = []
    for fields, position, velocity, frame in zip(objects, positions, velocities, frames, strict=True):
        if frame != frames[0]:
            rotation = frame_from_inertial(frame, tca)
        rounding = None if is_exact else state_rounding(fields, STATE_KEYS, position, velocity, spin_rad_s)
        states.append(InertialState(*to_inertial(position, velocity, frame, rotation), rounding))
    return MessageGeometry((states[0], states[1]), miss_m, speed_mps)


def to_inertial(
    position_m: Vector, velocity_mps: Vector, frame: str, rotation: Floats
) -> tuple[Floats, Floats]:
    """Return a position and velocity in GCRF. `rotation` is from `frame_from_inertial`."""
    if frame == "ITRF":
        return inertial_state(np.array(position_m), np.array(velocity_mps), rotation)
    return np.array(position_m).dot(rotation), np.array(velocity_mps).dot(rotation)


def is_orbit(position_m: Vector, velocity_mps: Vector, spin_rad_s: float) -> bool:
    """Whether a state could be that of an Earth orbit. `spin_rad_s` is the rotation rate of its frame."""
    return not (_position_fault(position_m) or _speed_fault(position_m, velocity_mps, spin_rad_s))


def _frames(objects: Sequence[Fields]) -> list[str]:
    """Return each object's frame. Refuse other centres, and one Earth-fixed state beside an inertial one."""
    for fields in objects:
        centre = fields.text("ORBIT_CENTER")
        if centre and centre.upper() != "EARTH":
            raise fields.error("ORBIT_CENTER", f"only Earth orbits are supported, not {quoted(centre)}")
    frames = [frame_of(fields, "REF_FRAME") for fields in objects]
    if frames.count("ITRF") == 1:
        # Without UT1 and polar motion, one object would be misplaced by up to 400 m against the other.
        raise objects[1].error("REF_FRAME", f"both states must be in one frame, not {' and '.join(frames)}")
    return frames


def _vectors(
    header: Fields,
    objects: Sequence[Fields],
    kind: _VectorKind,
    fault: Callable[[int, Vector], str | None],
    flags: list[Flag],
) -> list[Vector]:
    """Return both objects' positions, or both velocities, in SI units and in the message's own frame.

    `fault` takes an object's index and its vector, and says why that cannot be an Earth orbit, or returns
    None. If a label names a unit other than the standard's, the vectors are tried in both units. The reading
    that gives Earth orbits wins, and after that the one nearer to the stated miss or speed.
    """
    read = [quantities(fields, kind.keys, (kind.unit,) * 3, flags) for fields in objects]
    chosen = [_complete(fields, kind, found.standard) for fields, found in zip(objects, read, strict=True)]
    if label := read[0].label or read[1].label:
        labelled = [
            _complete(fields, kind, found.labelled or found.standard)
            for fields, found in zip(objects, read, strict=True)
        ]
        stated = _reported(header, kind, None, [])

        def mismatch(vectors: list[Vector]) -> tuple[bool, float]:
            impossible = any(fault(index, vector) for index, vector in enumerate(vectors))
            if stated is None and kind is _VELOCITIES:
                return impossible, 0.0
            # With no stated miss, the reading that puts the objects closer is the likelier.
            return impossible, abs(math.dist(*vectors) - (stated or 0.0))

        chosen = min(labelled, chosen, key=mismatch)
        make_flag = converted if chosen is labelled else wrong_label
        flags.append(make_flag(kind.name, label, kind.unit))
    for index, vector in enumerate(chosen):
        if cause := fault(index, vector):
            raise objects[index].error(kind.keys[0], f"{cause}; {kind.name} must be in {kind.unit}")
    return chosen


def _complete(fields: Fields, kind: _VectorKind, numbers: list[float | None]) -> Vector:
    """Return the three components, or raise the error for the first that is missing."""
    vector = [number for number in numbers if number is not None]
    if len(vector) < 3:
        raise fields.absent(kind.keys[numbers.index(None)])
    return vector


def _position_fault(position_m: Vector) -> str | None:
    radius_m = math.hypot(*position_m)
    if _LOWEST_M <= radius_m <= _HIGHEST_M:
        return None
    return f"the position is {radius_m / 1000:.4g} km from the Earth's centre, which is no Earth orbit"


def _speed_fault(position_m: Vector, velocity_mps: Vector, spin_rad_s: float) -> str | None:
    x_dot, y_dot, z_dot = velocity_mps
    speed_mps = math.hypot(x_dot - spin_rad_s * position_m[1], y_dot + spin_rad_s * position_m[0], z_dot)
    circular_mps = math.sqrt(EARTH_MU_M3_S2 / math.hypot(*position_m))
    if 0.02 * circular_mps <= speed_mps <= 10 * circular_mps:
        return None
    return f"a speed of {speed_mps / 1000:.4g} km/s is no Earth orbit at this height"


def _reported(header: Fields, kind: _VectorKind, computed: float | None, flags: list[Flag]) -> float | None:
    """Return the stated miss distance or relative speed in SI units.

    Its label is believed, unless only the standard's unit agrees with `computed`, the value from the states.
    """
    key, unit = kind.relative_key, kind.relative_unit
    plain = None if header.in_km else header.plain(key, f"[{unit}]")
    if plain is not None and 0 <= plain < _LARGEST_RELATIVE:
        return plain
    (standard,), labelled, label, _ = quantities(header, (key,), (unit,), flags)
    if standard is None:
        return None
    if not 0 <= standard < _LARGEST_RELATIVE:
        raise header.error(key, f"{quoted(header.values[key])} is negative or far too large")
    if labelled is None or labelled[0] is None:
        return standard
    if computed is not None and _agree(standard, computed) and not _agree(labelled[0], computed):
        flags.append(wrong_label(key, label, unit))
        return standard
    flags.append(converted(key, label, unit))
    return labelled[0]


def _agree(stated: float, computed: float) -> bool:
    return abs(stated - computed) <= _ROUNDING + _RELATIVE_TOLERANCE * computed


def cross_check(
    positions: Sequence[Vector],
    velocities: Sequence[Vector],
    miss_m: float | None,
    speed_mps: float | None,
    flags: list[Flag],
) -> None:
    """Append a flag to `flags` if the stated miss or relative speed disagrees with the states."""
    apart_m, relative_mps = math.dist(*positions), math.dist(*velocities)
    if speed_mps is not None and not _agree(speed_mps, relative_mps):
        stated, computed = speed_text(speed_mps), speed_text(relative_mps)
        flags.append(
            Flag(
                "speed_disagrees",
                f"The message states a relative speed of {stated}; its states give {computed}.",
            )
        )
    if miss_m is None or _agree(miss_m, apart_m):
        return
    # TCA is rounded, so the states may lie some metres before or after the closest point.
    offset_m, motion_mps = np.diff([positions, velocities], axis=1)[:, 0]
    along_m = offset_m.dot(motion_mps) / relative_mps if relative_mps else 0.0
    if not _agree(miss_m, math.sqrt(max(apart_m**2 - along_m**2, 0.0))):
        stated, computed = distance_text(miss_m), distance_text(apart_m)
        flags.append(
            Flag("miss_disagrees", f"The message states a miss of {stated}; its states give {computed}.")
        )
