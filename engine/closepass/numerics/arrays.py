"""Array types, and the cleaning of a state covariance."""

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
Bools = NDArray[np.bool_]

# Shares of the largest variance of the same unit. A tiny positive variance may be meant; a negative is not.
_ROUND_OFF_BELOW, _ROUND_OFF_ABOVE = -1e-12, 1e-18
# Of a slow orbit (1/s²): it turns a position variance into the least scale for those of velocity.
_RATE_SQUARED = 1e-8


def without_round_off(cov: Floats) -> Floats:
    """A 3 by 3 or 6 by 6 covariance, with zeros for any variance that is only round-off, and its row."""
    variances = cov.diagonal().tolist()
    position_scale = max(variances[:3])
    if min(variances) > _ROUND_OFF_ABOVE * max(variances):
        return cov
    velocity_scale = max([_RATE_SQUARED * position_scale, *variances[3:]])
    scales = np.repeat([position_scale, velocity_scale], 3)[: len(cov)]
    noise = (_ROUND_OFF_BELOW * scales <= cov.diagonal()) & (cov.diagonal() <= _ROUND_OFF_ABOVE * scales)
    noise &= cov.diagonal() != 0
    return np.where(noise | noise[:, None], 0.0, cov) if noise.any() else cov
