"""An object's covariance in its own RTN frame, from the standard's rows or the 2.0 draft's other forms."""

from datetime import datetime

import numpy as np

from closepass.constants import EARTH_ROTATION_RAD_S
from closepass.errors import InputError
from closepass.flags import Flag
from closepass.messages.content.states import (
    POSITION_KEYS,
    VELOCITY_KEYS,
    State,
    frame_from_inertial,
    frame_of,
)
from closepass.messages.spelling.fields import Fields, split_unit
from closepass.messages.spelling.units import converted, quantities
from closepass.numerics.arrays import Floats
from closepass.orbits.frames import rtn_axes


def _triangle_keys(*axes: str) -> tuple[str, ...]:
    names = [*axes, *(axis + "DOT" for axis in axes)]
    return tuple(f"C{row}_{column}" for index, row in enumerate(names) for column in names[: index + 1])


RTN_KEYS = _triangle_keys("R", "T", "N")
_XYZ_KEYS = _triangle_keys("X", "Y", "Z")
_EIGEN_KEY = "CSIG3EIGVEC3"
USED_KEYS = frozenset((*RTN_KEYS, *_XYZ_KEYS, _EIGEN_KEY, *POSITION_KEYS, *VELOCITY_KEYS))

_UNITS = tuple(("m**2", "m**2/s", "m**2/s**2")[key.count("DOT")] for key in RTN_KEYS)
_POSITION_TERMS = 6
# Where each element of the full matrix is in the lower triangle, read row by row.
TRIANGLE_INDEX = np.array(
    [[max(i, j) * (max(i, j) + 1) // 2 + min(i, j) for j in range(6)] for i in range(6)]
)


def read_covariance(
    fields: Fields, state: State, tca: datetime, flags: list[Flag], *, optional: bool
) -> Floats | None:
    """6 by 6, or 3 by 3 without velocity rows. None where the message leaves the values empty."""
    cov_rtn = _triangle(fields, RTN_KEYS, flags)
    if cov_rtn is not None:
        return cov_rtn
    cov_xyz = _triangle(fields, _XYZ_KEYS, flags)
    if cov_xyz is None and fields.text(_EIGEN_KEY):
        cov_xyz = _from_eigenvectors(fields, flags)
    elif cov_xyz is None and not optional and fields.values.keys().isdisjoint((RTN_KEYS[-1], "CN_N", "CZ_Z")):
        raise fields.error(
            RTN_KEYS[0], "the covariance is missing; the message is incomplete or was cut short"
        )
    if cov_xyz is None:
        return None
    return _into_rtn(cov_xyz, frame_of(fields, "ALT_COV_REF_FRAME"), state, tca)


def _triangle(fields: Fields, keys: tuple[str, ...], flags: list[Flag]) -> Floats | None:
    if fields.values.keys().isdisjoint(keys[_POSITION_TERMS:]):
        keys = keys[:_POSITION_TERMS]
    terms, labelled, label = quantities(fields, keys, _UNITS[: len(keys)], flags)
    if labelled:
        _check_other_unit(fields, keys, terms, labelled, label)
        flags.append(converted("a covariance", label, _UNITS[0]))
        terms = labelled
    if None in terms:
        terms = _stated_terms(fields, keys, terms, flags)
    if not terms:
        return None
    places = TRIANGLE_INDEX[:3, :3] if len(terms) == _POSITION_TERMS else TRIANGLE_INDEX
    return np.array(terms, dtype=np.float64).take(places)


def _stated_terms(
    fields: Fields, keys: tuple[str, ...], terms: list[float | None], flags: list[Flag]
) -> list[float | None]:
    """The position block of a triangle with gaps, or nothing if all of that block is empty."""
    position, velocity = terms[:_POSITION_TERMS], terms[_POSITION_TERMS:]
    if position.count(None) == _POSITION_TERMS:
        return []
    for index, key in enumerate(keys):
        if key not in fields.values:
            raise fields.error(key, "the field is missing; the covariance is incomplete or was cut short")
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


def _from_eigenvectors(fields: Fields, flags: list[Flag]) -> Floats | None:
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
    return (axes.T * sigmas_m**2) @ axes


def _into_rtn(cov_xyz: Floats, frame: str, state: State, tca: datetime) -> Floats:
    """J C Jᵀ, where J turns both blocks into RTN and, for ITRF, adds ω × r to the velocity."""
    with np.errstate(all="ignore"):
        turn = rtn_axes(*state) @ frame_from_inertial(frame, tca).T
        jacobian = np.kron(np.eye(2), turn)
        if frame == "ITRF":
            jacobian[3:, :3] = turn @ np.cross([0.0, 0.0, EARTH_ROTATION_RAD_S], np.eye(3)).T
        jacobian = jacobian[: len(cov_xyz), : len(cov_xyz)]
        cov_rtn = jacobian @ cov_xyz @ jacobian.T
        return (cov_rtn + cov_rtn.T) / 2
