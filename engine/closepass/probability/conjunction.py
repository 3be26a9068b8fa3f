"""The input of every method for Pc: two uncertain states and a hard-body radius."""

from dataclasses import dataclass, field, replace

import numpy as np

from closepass.common.errors import InputError
from closepass.numerics.arrays import Floats

# How to change one object's errors. It is either a factor on its variances, or a 3 by 3 covariance Σ for its
# standardised position error L⁻¹e, which turns the position covariance L Lᵀ into L Σ Lᵀ.
ErrorScale = float | Floats


@dataclass(frozen=True, slots=True, eq=False)
class Conjunction:
    """Both objects' states and errors at the stated TCA. In each array, the primary comes first."""

    states: Floats  # 2 by 6, inertial (m, m/s)
    roots: Floats  # 2 by 6 by 6: lower-triangular roots of the RTN covariances
    hbr_m: float
    velocity_errors_assumed: bool = False
    # 2 by 6: L⁻¹g, where g is the state error that one sigma of error in the air density causes. Both objects
    # meet the same density error, which correlates them. Zeros make their errors independent.
    drag_shares: Floats = field(default_factory=lambda: np.zeros((2, 6)))

    def rescaled(self, primary: ErrorScale, secondary: ErrorScale) -> "Conjunction":
        """Return the same conjunction with each object's errors scaled."""
        roots = self.roots @ np.array([_root_factor(primary), _root_factor(secondary)])
        return replace(self, roots=roots)


def _root_factor(scale: ErrorScale) -> Floats:
    """Return the 6 by 6 matrix that applies `scale` to a root, when it multiplies the root from the right.

    For a matrix Σ, the velocity errors that are independent of position have their variances scaled by the
    mean of Σ's diagonal.
    """
    if np.ndim(scale) == 0 and 0 < scale < np.inf:
        return np.sqrt(scale) * np.eye(6)
    cov = np.asarray(scale, dtype=float)
    if cov.shape != (3, 3) or not (np.isfinite(cov).all() and np.linalg.eigvalsh(cov)[0] > 0):
        raise InputError(
            "An error scale is a positive variance factor, or a positive definite 3 by 3 matrix."
        )
    factor = np.eye(6) * np.sqrt(cov.trace() / 3)
    factor[:3, :3] = np.linalg.cholesky(cov)
    return factor
