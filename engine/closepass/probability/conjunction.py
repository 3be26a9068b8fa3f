"""Two uncertain states and a hard body: all that a Pc is computed from."""

from dataclasses import dataclass, field, replace

import numpy as np

from closepass.common.errors import InputError
from closepass.numerics.arrays import Floats

# A factor on an object's variances, or a 3 by 3 covariance Σ of its standardised position error L⁻¹e.
ErrorScale = float | Floats


@dataclass(frozen=True, slots=True, eq=False)
class Conjunction:
    """The primary, then the secondary, at the stated TCA."""

    states: Floats  # 2 by 6, inertial (m, m/s)
    roots: Floats  # 2 by 6 by 6: lower-triangular roots of the RTN covariances
    hbr_m: float
    velocity_errors_assumed: bool = False
    # 2 by 6: the part L⁻¹g of each standardised error that follows one density error; zero if independent.
    drag_shares: Floats = field(default_factory=lambda: np.zeros((2, 6)))

    def rescaled(self, primary: ErrorScale, secondary: ErrorScale) -> "Conjunction":
        roots = self.roots @ np.array([_root_factor(primary), _root_factor(secondary)])
        return replace(self, roots=roots)


def _root_factor(scale: ErrorScale) -> Floats:
    """Velocity errors that position does not explain are scaled by the mean of Σ's variances."""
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
