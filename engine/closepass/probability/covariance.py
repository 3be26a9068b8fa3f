"""From the covariance that a message states to one that can be used, or the reason why there is none."""

import math

import numpy as np

from closepass.constants import EARTH_MU_M3_S2, EARTH_RADIUS_M
from closepass.messages.model import SpaceObject
from closepass.numerics.arrays import Floats, without_round_off
from closepass.numerics.compiled import kernel
from closepass.probability.methods.disc import SIGMA_FLOOR_RADII

# Providers write ten Earth radii for "not known". No real orbit fit comes near even one.
_PLACEHOLDER_VARIANCE_M2 = EARTH_RADIUS_M**2
# Rounding to a few figures leaves many real 6 by 6 covariances indefinite by less than this.
_ROUNDING_SHARE = 0.01
# Of a correlation matrix. Rounding to three figures cannot take one below -0.03.
_LOWEST_EIGENVALUE = -0.05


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


def is_impossible(cov_rtn: Floats) -> bool:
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
        _assume_velocity_errors(root, state)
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


def _assume_velocity_errors(root: Floats, state: Floats) -> None:
    """Fill in the velocity rows as orbital motion implies.

    Zeros would straighten the error cloud. Instead, an in-track error is a lead or lag along the same orbit,
    a radial one keeps the angular momentum, and radial and normal errors oscillate once an orbit.
    """
    position, velocity = state[:3], state[3:]
    radius = math.sqrt(position @ position)
    radial_speed = float(position @ velocity) / radius
    transverse_speed = math.sqrt(max(float(velocity @ velocity) - radial_speed**2, 1e-12))
    angular_rate = transverse_speed / radius
    lead_s = root[1] / transverse_speed
    height_m = root[0] - radial_speed * lead_s
    root[3] = -EARTH_MU_M3_S2 / radius**2 * lead_s
    root[4] = -angular_rate * height_m
    root[3, 3] = angular_rate * math.sqrt(height_m @ height_m)
    root[5, 5] = angular_rate * math.sqrt(root[2] @ root[2])
