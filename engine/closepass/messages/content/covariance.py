"""An object's covariance in its own RTN frame, from the standard's rows or the 2.0 draft's other forms."""

from collections.abc import Sequence
from datetime import datetime
from typing import NamedTuple, cast

import numpy as np

from closepass.common.constants import EARTH_ROTATION_RAD_S
from closepass.common.errors import InputError
from closepass.flags import Flag
from closepass.messages.content.precision import covariance_rounding
from closepass.messages.content.states import (
    POSITION_KEYS,
    VELOCITY_KEYS,
    State,
    frame_from_inertial,
    frame_of,
)
from closepass.messages.spelling.digits import half_step
from closepass.messages.spelling.fields import Fields, split_unit
from closepass.messages.spelling.units import converted, quantities
from closepass.messages.spelling.values import quoted
from closepass.numerics.arrays import Floats, without_round_off
from closepass.orbits.frames import rtn_axes


def _triangle_keys(*axes: str) -> tuple[str, ...]:
    names = [*axes, *(axis + "DOT" for axis in axes)]
    return tuple(f"C{row}_{column}" for index, row in enumerate(names) for column in names[: index + 1])


RTN_KEYS = _triangle_keys("R", "T", "N")
_XYZ_KEYS = _triangle_keys("X", "Y", "Z")
_EIGEN_KEY = "CSIG3EIGVEC3"
USED_KEYS = frozenset((*RTN_KEYS, *_XYZ_KEYS, _EIGEN_KEY, *POSITION_KEYS, *VELOCITY_KEYS))

RTN_UNITS = tuple(("m**2", "m**2/s", "m**2/s**2")[key.count("DOT")] for key in RTN_KEYS)
_POSITION_TERMS = 6
# Where each element of the full matrix is in the lower triangle, read row by row.
TRIANGLE_INDEX = np.array(
    [[max(i, j) * (max(i, j) + 1) // 2 + min(i, j) for j in range(6)] for i in range(6)]
)
_POSITION_INDEX = TRIANGLE_INDEX[:3, :3].copy()


class Covariance(NamedTuple):
    """A matrix, how far each term may have been moved by rounding, and the column that lost most."""

    matrix: Floats
    rounding: Floats | None = None
    rounding_text: str = ""


def read_covariance(
    fields: Fields, state: State, tca: datetime, flags: list[Flag], *, optional: bool
) -> Covariance | None:
    """6 by 6, or 3 by 3 without velocity rows. None where the message leaves the values empty."""
    if in_rtn := _triangle(fields, RTN_KEYS, flags):
        return in_rtn
    in_xyz = _triangle(fields, _XYZ_KEYS, flags)
    if in_xyz is None and fields.text(_EIGEN_KEY):
        in_xyz = _from_eigenvectors(fields, flags)
    elif in_xyz is None and not optional and fields.values.keys().isdisjoint((RTN_KEYS[-1], "CN_N", "CZ_Z")):
        cause = f"the covariance is missing{fields.near_miss(RTN_KEYS[0])}"
        raise fields.error(RTN_KEYS[0], f"{cause}; the message is incomplete or was cut short")
    if in_xyz is None:
        return None
    return _into_rtn(in_xyz, frame_of(fields, "ALT_COV_REF_FRAME"), state, tca)


def symmetric(terms: Sequence[float]) -> Floats:
    """The matrix whose lower triangle is `terms`, row by row."""
    places = _POSITION_INDEX if len(terms) == _POSITION_TERMS else TRIANGLE_INDEX
    return np.array(terms, dtype=np.float64).take(places)


def _triangle(fields: Fields, keys: tuple[str, ...], flags: list[Flag]) -> Covariance | None:
    if fields.values.keys().isdisjoint(keys[_POSITION_TERMS:]):
        keys = keys[:_POSITION_TERMS]
    stated, labelled, label, shortest = quantities(fields, keys, RTN_UNITS[: len(keys)], flags)
    if labelled:
        _check_other_unit(fields, keys, stated, labelled, label)
        flags.append(converted("a covariance", label, RTN_UNITS[0]))
        stated = labelled
    terms = cast("list[float]", _stated_terms(fields, keys, stated, flags) if None in stated else stated)
    if not terms:
        return None
    matrix = without_round_off(symmetric(terms))
    if rounding := covariance_rounding(fields, keys, terms, shortest):
        return Covariance(matrix, symmetric(rounding[0]), rounding[1])
    return Covariance(matrix)


def _stated_terms(
    fields: Fields, keys: tuple[str, ...], terms: list[float | None], flags: list[Flag]
) -> list[float | None]:
    """The position block of a triangle with gaps, or nothing if all of that block is empty."""
    position, velocity = terms[:_POSITION_TERMS], terms[_POSITION_TERMS:]
    if position.count(None) == _POSITION_TERMS:
        return []
    for index, key in enumerate(keys):
        if key not in fields.values:
            cause = f"the field is missing{fields.near_miss(key)}"
            raise fields.error(key, f"{cause}; the covariance is incomplete or was cut short")
        if terms[index] is None and index < _POSITION_TERMS:
            raise fields.absent(key)
    if velocity.count(None) < len(velocity):
        empty = keys[terms.index(None)]
        flags.append(
            Flag("covariance_unread", f"{empty} is empty, so that covariance's velocity rows are not used.")
        )
    return position


def _check_other_unit(
    fields: Fields,
    keys: tuple[str, ...],
    standard: list[float | None],
    labelled: list[float | None],
    label: str,
) -> None:
    """Refuse a label that could be a slip: believing it would dilute Pc a millionfold.

    Nothing else in a message gives the covariance's scale. The label is believed if all terms carry it and,
    without it, the object would be known to better than a metre along some axis.
    """
    changed = [a != b for a, b in zip(standard, labelled, strict=True) if a]
    variances = [abs(term) for term in (standard[0], standard[2], standard[5]) if term]
    uniform = len(set(changed[:_POSITION_TERMS])) <= 1 and len(set(changed[_POSITION_TERMS:])) <= 1
    if not uniform or (any(changed[:_POSITION_TERMS]) and min(variances, default=0.0) > 1.0):
        key = next(key for key in keys if split_unit(fields.values.get(key, ""))[1] == label)
        raise fields.error(
            key, f"it is labelled [{label}], but the numbers could be in the standard's m**2; correct either"
        )


def _from_eigenvectors(fields: Fields, flags: list[Flag]) -> Covariance | None:
    """Three sigmas in metres, then the unit vector of each."""
    text, label = split_unit(fields.values[_EIGEN_KEY])
    try:
        numbers = np.array([fields.spelling.number(word) for word in text.split()], dtype=np.float64)
    except InputError as error:
        raise fields.error(_EIGEN_KEY, error) from None
    if numbers.shape != (12,) or not (np.abs(numbers) < 1e100).all() or label.lower() not in ("", "m"):
        raise fields.error(_EIGEN_KEY, "it needs twelve numbers: three sigmas in m, then three unit vectors")
    sigmas_m, axes = numbers[:3], numbers[3:].reshape(3, 3)
    if not np.allclose(axes @ axes.T, np.eye(3), atol=1e-3):
        flags.append(
            Flag("covariance_unread", f"The axes in {_EIGEN_KEY} are not perpendicular unit vectors.")
        )
        return None
    # To first order, in C = Σ σ² v vᵀ. The zeros and ones of an axis are exact.
    steps = np.array([*map(half_step, text.split(), numbers.tolist())])
    sizes, axis_steps = np.abs(axes), np.where(axes % 1 == 0, 0.0, steps[3:].reshape(3, 3))
    turning = (axis_steps.T * sigmas_m**2) @ (sizes + axis_steps / 2)
    rounding = (sizes.T * (2 * np.abs(sigmas_m) + steps[:3]) * steps[:3]) @ sizes + turning + turning.T
    return Covariance(
        (axes.T * sigmas_m**2) @ axes, rounding, f"{fields.column(_EIGEN_KEY)} is {quoted(text)}"
    )


def _into_rtn(in_xyz: Covariance, frame: str, state: State, tca: datetime) -> Covariance:
    """J C Jᵀ, where J turns both blocks into RTN and, for ITRF, adds ω × r to the velocity."""
    cov_xyz, rounding, text = in_xyz
    with np.errstate(all="ignore"):
        turn = rtn_axes(state.position_m, state.velocity_mps) @ frame_from_inertial(frame, tca).T
        jacobian = np.kron(np.eye(2), turn)
        if frame == "ITRF":
            jacobian[3:, :3] = turn @ np.cross([0.0, 0.0, EARTH_ROTATION_RAD_S], np.eye(3)).T
        jacobian = jacobian[: len(cov_xyz), : len(cov_xyz)]
        cov_rtn = jacobian @ cov_xyz @ jacobian.T
        if rounding is not None:
            rounding = np.abs(jacobian) @ rounding @ np.abs(jacobian).T
        return Covariance((cov_rtn + cov_rtn.T) / 2, rounding, text)
