"""Turns the covariance that a message states into a usable Cholesky root, or says why that is impossible."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from closepass.common.constants import EARTH_RADIUS_M
from closepass.flags import Flag
from closepass.messages.model import SpaceObject
from closepass.numerics.arrays import Floats, without_round_off
from closepass.numerics.compiled import kernel
from closepass.probability.methods.disc import SIGMA_FLOOR_RADII
from closepass.probability.velocity import assume_velocity_errors

# Providers write a sigma of ten Earth radii to mean "not known". No real orbit fit comes near even one.
_PLACEHOLDER_VARIANCE_M2 = EARTH_RADIUS_M**2
# Rounding to a few figures leaves many real 6 by 6 covariances slightly indefinite. A repair that changes no
# correlation by more than this is put down to rounding, and is not flagged.
_ROUNDING_SHARE = 0.01
# A correlation matrix with an eigenvalue below this is impossible. Rounding to three figures cannot take an
# eigenvalue below -0.03.
_LOWEST_EIGENVALUE = -0.05
_LEAST_VARIANCE = 1e-60  # stands in for a variance of zero, so that it can be a divisor
# If all six variances (m² and m²/s²) are within this ratio of each other, none of them is round-off.
_PLAIN_RATIO = 1e18
# A drag error is part of its object's whole error, so it can exceed one sigma only through rounding. One that
# is longer than this does not fit its covariance, and is not used.
_LONGEST_DRAG_SIGMAS = 1.2


class CovarianceRoots(NamedTuple):
    """The roots of both objects' covariances, with what had to be repaired, assumed or left out."""

    roots: Floats  # 2 by 6 by 6; zero for an object with a defect
    defects: list[str]  # a clause for each covariance that cannot be used
    flags: list[Flag]  # the repairs that were made
    velocity_assumed: list[bool]  # for each object, whether its velocity errors had to be assumed


def usable_errors(bodies: Sequence[SpaceObject], states: Floats, hbr_m: float) -> CovarianceRoots:
    """Return the roots of the primary's and the secondary's covariances, repaired where necessary."""
    roots = np.zeros((2, 6, 6))
    defects, repairs = [], []
    impossible, assumed = False, [False, False]
    for index, (role, body) in enumerate(zip(("primary", "secondary"), bodies, strict=True)):
        cov_rtn = body.cov_rtn
        stated = cov_rtn is not None and not body.covariance_is_default
        if stated and _fill_sound_root(np.array(cov_rtn, dtype=float, order="C"), roots[index]):
            continue
        if (fault := defect(body)) or cov_rtn is None:
            defects.append(f"the {role}'s covariance {fault}")
            roots[index] = 0.0
            continue
        roots[index], repaired = error_root(cov_rtn, states[index], hbr_m)
        assumed[index] = not has_velocity_errors(cov_rtn)
        if repaired:
            repairs.append(f"The {role}'s covariance is not positive definite, and was repaired.")
            impossible |= _is_impossible(cov_rtn)
    flags = [Flag("covariance_repaired", " ".join(repairs))] if repairs else []
    if impossible:
        text = "A covariance has an axis with no error, or correlations that no errors can have."
        flags.append(Flag("covariance_impossible", text))
    return CovarianceRoots(roots, defects, flags, assumed)


def defect(body: SpaceObject) -> str | None:
    """Return why an object's covariance is unusable, or None if it can be used.

    The text completes a sentence that starts "the covariance ...", as in "is missing".
    """
    if body.covariance_is_default:
        return "is a placeholder"
    if body.cov_rtn is None:
        return "is missing"
    radial, in_track, cross_track = without_round_off(body.cov_rtn)[:3, :3].tolist()
    if not math.isfinite(sum(radial + in_track + cross_track)):
        return "is missing"
    variances = radial[0], in_track[1], cross_track[2]
    if min(variances) < 0:
        return "has a negative variance"
    if max(variances) == 0:
        return "is all zeros"
    return "is a placeholder" if max(variances) >= _PLACEHOLDER_VARIANCE_M2 else None


def _is_impossible(cov_rtn: Floats) -> bool:
    """Whether a covariance is too wrong for rounding to explain.

    That is so if an axis of the position has no error at all, or if the correlations contradict each other.
    Those of the velocity rows count too, because the number at fault may be a variance of the position.
    """
    size = 6 if _states_velocity_errors(cov_rtn) else 3
    cov = without_round_off(cov_rtn)[:size, :size]
    return not cov.diagonal()[:3].all() or _contradicts_itself(cov)


def _contradicts_itself(cov: Floats) -> bool:
    """Whether no errors can have these correlations. An axis with no error can have none at all."""
    sigmas = np.sqrt(np.maximum(cov.diagonal(), _LEAST_VARIANCE))
    correlations = (cov / np.outer(sigmas, sigmas)).clip(-2, 2)
    return not np.linalg.eigvalsh(correlations)[0] >= _LOWEST_EIGENVALUE


def has_velocity_errors(cov_rtn: Floats) -> bool:
    """Whether the covariance has velocity rows that can be used.

    Rows that contradict the rest count as missing. A repair would keep their wrong variances, and those can
    lower the Pc of a curved pass by many orders of magnitude.
    """
    return _states_velocity_errors(cov_rtn) and not _contradicts_itself(without_round_off(cov_rtn))


def _states_velocity_errors(cov_rtn: Floats) -> bool:
    """Whether the covariance has velocity rows that are finite, with variances ≥ 0 that are not all zero."""
    if len(cov_rtn) < 6 or not math.isfinite(cov_rtn.sum()):
        return False
    variances = without_round_off(cov_rtn).diagonal()[3:].tolist()
    return min(variances) >= 0 and max(variances) > 0


def error_root(cov_rtn: Floats, state: Floats, hbr_m: float) -> tuple[Floats, bool]:
    """Return the lower-triangular 6 by 6 root of an RTN covariance, and whether it needed repair.

    If the covariance has no usable velocity rows, they are assumed from the inertial `state`.
    """
    root = np.zeros((6, 6))
    with_velocity = has_velocity_errors(cov_rtn)
    size = 6 if with_velocity else 3
    usable = np.array(without_round_off(cov_rtn)[:size, :size], dtype=float, order="C")
    excess = _bounded_cholesky(usable, root)
    if excess == math.inf:
        usable[:3, :3] = _reflected(usable[:3, :3], hbr_m)
        _bounded_cholesky(usable, root)
    if not with_velocity:
        assume_velocity_errors(root, state)
    was_replaced = not with_velocity and _states_velocity_errors(cov_rtn)
    return root, was_replaced or excess > _ROUNDING_SHARE


def _reflected(cov_m2: Floats, hbr_m: float) -> Floats:
    """Return a position covariance made positive definite, by flipping the sign of negative eigenvalues.

    A negative eigenvalue shows how inaccurate the matrix is, so it becomes a variance of the same size rather
    than zero. Every eigenvalue is also raised to a small floor.
    """
    values, vectors = np.linalg.eigh(cov_m2)
    floor = max((SIGMA_FLOOR_RADII * hbr_m) ** 2, 1e-14 * values[-1])
    return (vectors * np.maximum(np.abs(values), floor)) @ vectors.T


@kernel
def _bounded_cholesky(cov: Floats, root: Floats) -> float:
    """Fill `root` with the Cholesky factor, reducing any velocity correlation that is too large to be real.

    Each velocity row keeps its stated variance. The position block, and so the classic Pc, is never changed.
    Returns the largest change made to a correlation, or infinity if the position block is not positive
    definite.
    """
    excess = 0.0
    for row in range(len(cov)):
        left = cov[row, row]  # the variance that the columns so far do not account for
        for column in range(row):
            rest = cov[row, column]
            for inner in range(column):
                rest -= root[row, inner] * root[column, inner]
            entry = rest / root[column, column] if root[column, column] > 0.0 else 0.0
            if entry * entry > left:
                kept = math.copysign(math.sqrt(left), entry)
                change = abs(entry - kept) * root[column, column]
                excess = max(excess, change / math.sqrt(cov[row, row] * cov[column, column]))
                entry, left = kept, 0.0
            else:
                left -= entry * entry
            root[row, column] = entry
        if row < 3 and not left > 0.0:
            return math.inf
        root[row, row] = math.sqrt(left)
    return excess


@kernel
def _fill_sound_root(cov: Floats, root: Floats) -> bool:
    """Fill `root` for an ordinary 6 by 6 covariance. This is the fast path, which most messages take.

    Returns False if the covariance needs the full checks. `root` must then be overwritten.
    """
    least, greatest, total = math.inf, 0.0, 0.0
    for row in range(len(cov)):
        least, greatest = min(least, cov[row, row]), max(greatest, cov[row, row])
        for column in range(len(cov)):
            total += cov[row, column]
    is_plain = (
        least * _PLAIN_RATIO > greatest and greatest < _PLACEHOLDER_VARIANCE_M2 and math.isfinite(total)
    )
    return len(cov) == 6 and is_plain and _bounded_cholesky(cov, root) <= _ROUNDING_SHARE


def drag_shares(bodies: Sequence[SpaceObject], roots: Floats) -> Floats | None:
    """Return L⁻¹g (2 by 6), each object's drag error g in units of its own errors.

    Returns None unless both objects state a drag error that fits within their covariance. It is also None for
    an operator's ephemeris, which does not use the catalogue's density forecast and so does not share its
    error.
    """
    shares = np.zeros((2, 6))
    for index, body in enumerate(bodies):
        if body.drag_error_rtn is None or body.ephemeris is not None or body.cov_rtn is None:
            return None
        error = np.array(body.drag_error_rtn, dtype=float)
        if not _fill_share(roots[index], error, shares[index]) <= _LONGEST_DRAG_SIGMAS:
            return None
    return shares


@kernel
def _fill_share(root: Floats, error: Floats, share: Floats) -> float:
    """Solve `root @ share = error` by forward substitution, limiting `share` to a length of 1.

    The velocity part is reduced first, because it depends on the last figures of a nearly singular matrix.
    Returns the length of the position part before it was limited, or NaN if the error is not finite.
    """
    left, position_squared = 1.0, 0.0
    for row in range(6):
        rest = error[row]
        for column in range(row):
            rest -= root[row, column] * share[column]
        entry = rest / root[row, row] if root[row, row] > 0.0 else 0.0
        position_squared += entry * entry if row < 3 else 0.0
        share[row] = math.copysign(min(abs(entry), math.sqrt(left)), entry)
        left = max(left - share[row] ** 2, 0.0)
    return math.sqrt(position_squared) if math.isfinite(error[3] + error[4] + error[5]) else math.nan
