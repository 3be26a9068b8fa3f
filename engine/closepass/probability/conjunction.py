"""Two uncertain states and a hard body: all that a Pc is computed from."""

from dataclasses import dataclass, replace

import numpy as np

from closepass.errors import InputError, Unavailable
from closepass.numerics.arrays import Floats
from closepass.probability.methods.orbit_pair import orbit_pair

# A factor on an object's variances, or a 3 by 3 covariance Σ of its standardised position error L⁻¹e.
ErrorScale = float | Floats


@dataclass(frozen=True, slots=True, eq=False)
class Conjunction:
    """The primary, then the secondary, at the stated TCA."""

    states: Floats  # 2 by 6, inertial (m, m/s)
    roots: Floats  # 2 by 6 by 6: lower-triangular roots of the RTN covariances
    hbr_m: float
    velocity_errors_assumed: bool = False

    def rescaled(self, primary: ErrorScale, secondary: ErrorScale) -> "Conjunction":
        roots = self.roots @ np.array([_root_factor(primary), _root_factor(secondary)])
        return replace(self, roots=roots)

    def require_pair(self) -> Floats:
        """The two orbits, as kernels take them. Raises Unavailable unless both are closed."""
        pair = orbit_pair(self.states, self.roots)
        if pair is None:
            raise Unavailable("open_orbit", "A state is not on a closed orbit, so it cannot be sampled.")
        return pair


def _root_factor(scale: ErrorScale) -> Floats:
    """Velocity errors that position does not explain are scaled by the mean of Σ's variances."""
    cov = np.eye(3) * scale if np.ndim(scale) == 0 else np.asarray(scale, dtype=float)
    if cov.shape != (3, 3) or not (np.isfinite(cov).all() and np.linalg.eigvalsh(cov)[0] > 0):
        raise InputError(
            "An error scale is a positive variance factor, or a positive definite 3 by 3 matrix."
        )
    factor = np.eye(6) * np.sqrt(cov.trace() / 3)
    factor[:3, :3] = np.linalg.cholesky(cov)
    return factor
