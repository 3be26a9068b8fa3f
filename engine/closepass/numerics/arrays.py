"""Type aliases for arrays, and the removal of round-off noise from a state covariance."""

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
Bools = NDArray[np.bool_]

# A variance between these two fractions of the largest variance of the same unit is round-off. The upper
# limit is much tighter, because a tiny positive variance may be intended, while a negative one never is.
_ROUND_OFF_BELOW, _ROUND_OFF_ABOVE = -1e-12, 1e-18
# The squared angular rate of a slow orbit (1/s²). The position variance times this is the smallest scale
# against which velocity variances are judged.
_RATE_SQUARED = 1e-8


def without_round_off(cov: Floats) -> Floats:
    """Return a 3 by 3 or 6 by 6 covariance with its round-off variances set to zero.

    The row and column of each such variance become zero too. The input is not changed.
    """
    variances = cov.diagonal().tolist()
    position_scale = max(variances[:3])
    if min(variances) > _ROUND_OFF_ABOVE * max(variances):
        return cov
    velocity_scale = max([_RATE_SQUARED * position_scale, *variances[3:]])
    scales = np.repeat([position_scale, velocity_scale], 3)[: len(cov)]
    noise = (_ROUND_OFF_BELOW * scales <= cov.diagonal()) & (cov.diagonal() <= _ROUND_OFF_ABOVE * scales)
    noise &= cov.diagonal() != 0
    return np.where(noise | noise[:, None], 0.0, cov) if noise.any() else cov
