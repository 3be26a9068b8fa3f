"""From the covariance that a message states to one that can be used, or the reason why there is none."""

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

# Providers write ten Earth radii for "not known". No real orbit fit comes near even one.
_PLACEHOLDER_VARIANCE_M2 = EARTH_RADIUS_M**2
# Rounding to a few figures leaves many real 6 by 6 covariances indefinite by less than this.
_ROUNDING_SHARE = 0.01
# Of a correlation matrix. Rounding to three figures cannot take one below -0.03.
_LOWEST_EIGENVALUE = -0.05
# Variances of m² and m²/s² that are all within this ratio are plainly more than round-off.
_PLAIN_RATIO = 1e18
# A drag error is part of its object's whole error, so only rounding takes it past one sigma.
_LONGEST_DRAG_SIGMAS = 1.2


class Errors(NamedTuple):
    """Both objects' errors, as far as they can be used."""

    roots: Floats  # 2 by 6 by 6; zero for an object with a defect
    defects: list[str]  # a clause for each covariance that cannot be used
    flags: list[Flag]  # of repairs
    velocity_assumed: list[bool]


def usable_errors(bodies: Sequence[SpaceObject], states: Floats, hbr_m: float) -> Errors:
    roots, defects, repairs, impossible, assumed = np.zeros((2, 6, 6)), [], [], False, [False, False]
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
    return Errors(roots, defects, flags, assumed)


def defect(body: SpaceObject) -> str | None:
    """Why the covariance says nothing about where the object is, as the end of a sentence; else None."""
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
    """Whether no rounding explains the position block: an axis has no error, or correlations exceed 1."""
    sigmas_m = np.sqrt(without_round_off(cov_rtn).diagonal()[:3])
    if not sigmas_m.all():
        return True
    correlations = cov_rtn[:3, :3] / np.outer(sigmas_m, sigmas_m)
    return not np.linalg.eigvalsh(correlations)[0] >= _LOWEST_EIGENVALUE


def has_velocity_errors(cov_rtn: Floats) -> bool:
    if len(cov_rtn) < 6 or not math.isfinite(cov_rtn.sum()):
        return False
    variances = without_round_off(cov_rtn).diagonal()[3:].tolist()
    return min(variances) >= 0 and max(variances) > 0


def error_root(cov_rtn: Floats, state: Floats, hbr_m: float) -> tuple[Floats, bool]:
    """The lower-triangular 6 by 6 root of an object's RTN covariance, and whether that needed repair."""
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
    return root, excess > _ROUNDING_SHARE


def _reflected(cov_m2: Floats, hbr_m: float) -> Floats:
    """A negative eigenvalue shows how far the matrix is off, so it becomes a variance of that size."""
    values, vectors = np.linalg.eigh(cov_m2)
    floor = max((SIGMA_FLOOR_RADII * hbr_m) ** 2, 1e-14 * values[-1])
    return (vectors * np.maximum(np.abs(values), floor)) @ vectors.T


@kernel
def _bounded_cholesky(cov: Floats, root: Floats) -> float:
    """Cholesky's root, with each velocity row cut back so that it keeps its stated variance.

    Returns the largest share of a variance that was cut, or infinity if the position block is not positive
    definite. The position block, and so the classic Pc, is never changed.
    """
    excess = 0.0
    for row in range(len(cov)):
        left = cov[row, row]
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
    """The short way for most messages. False if the covariance needs any closer look."""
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
    """L⁻¹g for each object's drag error g (2 by 6); None unless both have one that fits their covariance.

    An operator's ephemeris does not come from the catalogue's density forecast, so it shares nothing.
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
    """Forward substitution, cut back to a length of 1. Returns the uncut length of the position's part.

    The velocity's part rests on the last figures of a nearly singular matrix, so it is cut first.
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
