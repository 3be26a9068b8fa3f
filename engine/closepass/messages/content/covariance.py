"""Reads an object's covariance into its own RTN frame, from the standard's rows or the 2.0 draft's forms."""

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
    InertialState,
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
    """Return the keys of a 6 by 6 lower triangle, row by row: CR_R, CT_R, CT_T and so on."""
    names = [*axes, *(axis + "DOT" for axis in axes)]
    return tuple(f"C{row}_{column}" for index, row in enumerate(names) for column in names[: index + 1])


RTN_KEYS = _triangle_keys("R", "T", "N")
_XYZ_KEYS = _triangle_keys("X", "Y", "Z")
_EIGEN_KEY = "CSIG3EIGVEC3"
# The keys of the states and covariances. A message that is cut inside one of these cannot be trusted.
USED_KEYS = frozenset((*RTN_KEYS, *_XYZ_KEYS, _EIGEN_KEY, *POSITION_KEYS, *VELOCITY_KEYS))

RTN_UNITS = tuple(("m**2", "m**2/s", "m**2/s**2")[key.count("DOT")] for key in RTN_KEYS)
_POSITION_TERMS = 6
# Where each element of the full matrix is in the lower triangle, read row by row.
TRIANGLE_INDEX = np.array(
    [[max(i, j) * (max(i, j) + 1) // 2 + min(i, j) for j in range(6)] for i in range(6)]
)
_POSITION_INDEX = TRIANGLE_INDEX[:3, :3].copy()


class StatedCovariance(NamedTuple):
    """A covariance in SI units, with the most that rounding can have moved each term.

    `rounding` is None if the terms have figures to spare. `rounding_text` names the column that lost most.
    """

    matrix: Floats
    rounding: Floats | None = None
    rounding_text: str = ""


def read_covariance(
    fields: Fields, state: InertialState, tca: datetime, flags: list[Flag], *, optional: bool
) -> StatedCovariance | None:
    """Return an object's RTN covariance: 6 by 6, or 3 by 3 if it has no velocity rows.

    Returns None if the message leaves the values empty. If the keys themselves are absent, that is an
    InputError unless `optional` is set.
    """
    if in_rtn := _triangle(fields, RTN_KEYS, flags):
        return in_rtn
    in_xyz = _triangle(fields, _XYZ_KEYS, flags)
    if in_xyz is None and fields.text(_EIGEN_KEY):
        in_xyz = _from_eigenvectors(fields, flags)
    elif in_xyz is None and not optional and fields.values.keys().isdisjoint((RTN_KEYS[-1], "CN_N", "CZ_Z")):
        cause = f"the covariance is missing{fields.nearest_key_hint(RTN_KEYS[0])}"
        raise fields.error(RTN_KEYS[0], f"{cause}; the message is incomplete or was cut short")
    if in_xyz is None:
        return None
    return _into_rtn(in_xyz, frame_of(fields, "ALT_COV_REF_FRAME"), state, tca)


def symmetric(terms: Sequence[float]) -> Floats:
    """Return the symmetric matrix whose lower triangle is `terms`, row by row. There are 6 or 21 terms."""
    places = _POSITION_INDEX if len(terms) == _POSITION_TERMS else TRIANGLE_INDEX
    return np.array(terms, dtype=np.float64).take(places)


def _triangle(fields: Fields, keys: tuple[str, ...], flags: list[Flag]) -> StatedCovariance | None:
    """Read the lower triangle that has these keys. Return None if its position block is absent or empty."""
    if fields.values.keys().isdisjoint(keys[_POSITION_TERMS:]):
        keys = keys[:_POSITION_TERMS]
    stated, labelled, label, shortest = quantities(fields, keys, RTN_UNITS[: len(keys)], flags)
    if labelled:
        _check_other_unit(fields, keys, stated, labelled, label)
        flags.append(converted("a covariance", label, RTN_UNITS[0]))
        stated = labelled
    if None in stated:
        stated = _position_terms(fields, keys, stated, flags)
    terms = cast("list[float]", stated)
    if not terms:
        return None
    matrix = without_round_off(symmetric(terms))
    if rounding := covariance_rounding(fields, keys, terms, shortest):
        return StatedCovariance(matrix, symmetric(rounding[0]), rounding[1])
    return StatedCovariance(matrix)


def _position_terms(
    fields: Fields, keys: tuple[str, ...], terms: list[float | None], flags: list[Flag]
) -> list[float | None]:
    """Return the position block of a triangle that has gaps, or [] if that whole block is empty.

    A missing key, or an empty term in the position block, is an InputError.
    """
    position, velocity = terms[:_POSITION_TERMS], terms[_POSITION_TERMS:]
    if position.count(None) == _POSITION_TERMS:
        return []
    for index, key in enumerate(keys):
        if key not in fields.values:
            cause = f"the field is missing{fields.nearest_key_hint(key)}"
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
    """Refuse a label such as km**2 if it could be a mistake, since believing it would dilute Pc greatly.

    Nothing else in a message gives the covariance's scale. The label is believed only if all terms carry it,
    and if without it the object would be known to better than a metre along some axis.
    """
    changed = [a != b for a, b in zip(standard, labelled, strict=True) if a]
    variances = [abs(term) for term in (standard[0], standard[2], standard[5]) if term]
    uniform = len(set(changed[:_POSITION_TERMS])) <= 1 and len(set(changed[_POSITION_TERMS:])) <= 1
    if not uniform or (any(changed[:_POSITION_TERMS]) and min(variances, default=0.0) > 1.0):
        key = next(key for key in keys if split_unit(fields.values.get(key, ""))[1] == label)
        raise fields.error(
            key, f"it is labelled [{label}], but the numbers could be in the standard's m**2; correct either"
        )


def _from_eigenvectors(fields: Fields, flags: list[Flag]) -> StatedCovariance | None:
    """Read the 2.0 draft's form that gives three sigmas in metres, and then the unit vector of each."""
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
    # Carry the rounding errors through C = Σ σ² v vᵀ, to first order. Zeros and ones in an axis are exact.
    errors = np.array([*map(half_step, text.split(), numbers.tolist())])
    sigma_errors, axis_errors = errors[:3], np.where(axes % 1 == 0, 0.0, errors[3:].reshape(3, 3))
    sizes = np.abs(axes)
    from_sigmas = (sizes.T * (2 * np.abs(sigmas_m) + sigma_errors) * sigma_errors) @ sizes
    from_axes = (axis_errors.T * sigmas_m**2) @ (sizes + axis_errors / 2)
    rounding = from_sigmas + from_axes + from_axes.T
    return StatedCovariance(
        (axes.T * sigmas_m**2) @ axes, rounding, f"{fields.column(_EIGEN_KEY)} is {quoted(text)}"
    )


def _into_rtn(in_xyz: StatedCovariance, frame: str, state: InertialState, tca: datetime) -> StatedCovariance:
    """Transform a covariance from `frame` into the object's RTN frame, as J C Jᵀ.

    J rotates the position and the velocity into RTN. For ITRF it also adds ω × r to the velocity.
    """
    cov_xyz, rounding, text = in_xyz
    with np.errstate(all="ignore"):
        rotation = rtn_axes(state.position_m, state.velocity_mps) @ frame_from_inertial(frame, tca).T
        jacobian = np.kron(np.eye(2), rotation)
        if frame == "ITRF":
            jacobian[3:, :3] = rotation @ np.cross([0.0, 0.0, EARTH_ROTATION_RAD_S], np.eye(3)).T
        jacobian = jacobian[: len(cov_xyz), : len(cov_xyz)]
        cov_rtn = jacobian @ cov_xyz @ jacobian.T
        if rounding is not None:
            rounding = np.abs(jacobian) @ rounding @ np.abs(jacobian).T
        return StatedCovariance((cov_rtn + cov_rtn.T) / 2, rounding, text)
