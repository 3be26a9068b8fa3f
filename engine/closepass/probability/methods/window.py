"""The stretch of time that belongs to one close approach."""

import numpy as np

from closepass.numerics.arrays import Floats
from closepass.numerics.compiled import kernel
from closepass.numerics.matrices import dot
from closepass.probability.methods.orbit_pair import periods_s, relative_state

Window = tuple[float, float]  # seconds from the stated TCA
_SAMPLES = 129


def half_orbit(pair: Floats) -> Window:
    half_s = periods_s(pair)[0] / 2
    return -half_s, half_s


def approach_window(pair: Floats, peak_s: float = 0.0) -> Window:
    """Between the greatest separations on either side of TCA and of the most probable collision.

    This is the encounter segment of NASA's CARA tools; beyond it lies the next approach, which gets a
    message of its own. Objects that only drift together and apart get half an orbit each way.
    """
    shorter_s, longer_s = periods_s(pair)
    times_s = np.linspace(-1, 1, _SAMPLES) * min(1.1 * longer_s, 2.2 * shorter_s)
    opening = np.empty(_SAMPLES)
    _fill_opening(pair, np.zeros(12), times_s, opening)
    (turns,) = np.nonzero((opening[:-1] > 0) & (opening[1:] <= 0))
    share = opening[turns] / (opening[turns] - opening[turns + 1])
    farthest_s = times_s[turns] + share * (times_s[1] - times_s[0])
    before, after = farthest_s[farthest_s < min(0, peak_s)], farthest_s[farthest_s > max(0, peak_s)]
    return (float(before[-1]), float(after[0])) if len(before) and len(after) else half_orbit(pair)


@kernel
def _fill_opening(pair: Floats, z: Floats, times_s: Floats, opening: Floats) -> None:
    for index in range(len(times_s)):
        gap, velocity, _ = relative_state(pair, z, times_s[index])
        opening[index] = dot(gap, velocity)
