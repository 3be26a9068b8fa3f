"""The 2-D Pc of many encounters at once."""

import numpy as np
from numpy.typing import ArrayLike

from closepass.numerics.arrays import Floats
from closepass.numerics.compiled import kernel
from closepass.probability.disc import disc_probability


def pc_2d(miss_m: ArrayLike, cov_m2: ArrayLike, hbr_m: ArrayLike) -> Floats:
    """The probability that a Gaussian miss in the conjunction plane falls within the hard-body radius."""
    miss, cov = np.asarray(miss_m, dtype=float), np.asarray(cov_m2, dtype=float)
    shape = np.broadcast_shapes(miss.shape[:-1], cov.shape[:-2], np.shape(hbr_m))
    out = np.empty(shape).reshape(-1)
    _fill(
        np.broadcast_to(miss, (*shape, 2)).reshape(-1, 2).copy(),
        np.broadcast_to(cov, (*shape, 2, 2)).reshape(-1, 4).copy(),
        np.broadcast_to(np.asarray(hbr_m, dtype=float), shape).flatten(),
        out,
    )
    return out.reshape(shape)[()]


@kernel
def _fill(miss: Floats, cov: Floats, hbr: Floats, out: Floats) -> None:
    for row in range(len(out)):
        out[row] = disc_probability(
            miss[row, 0], miss[row, 1], cov[row, 0], cov[row, 1], cov[row, 3], hbr[row]
        )
