"""The extremes of Pc for an encounter that no plane describes, by recomputing the headline at each trial."""

import itertools
from functools import cache

import numpy as np

from closepass.numerics.arrays import Floats
from closepass.probability import Risk
from closepass.robust.rays import Extreme

# Each trial takes milliseconds, so the grid is coarse and the steps few.
GRID_POINTS = 4
_STEPS = (1 / 6, 1 / 6, 1 / 12, 1 / 24, 1 / 48)


def direct_extremes(risk: Risk, factor_ranges: Floats) -> tuple[Extreme, Extreme]:
    """The least and greatest Pc on a grid, each then improved by compass search in the log factors."""
    lows, highs = factor_ranges.T
    pc_at = cache(risk.rescaled)

    def trial(unit: Floats) -> Extreme:
        primary, secondary = (float(f"{factor:.9g}") for factor in lows * (highs / lows) ** unit.clip(0, 1))
        return pc_at(primary, secondary), primary, secondary

    def climb(sign: float, steps: tuple[float, ...]) -> Extreme:
        candidates = np.array(list(itertools.product(np.linspace(0, 1, GRID_POINTS), repeat=2)))
        for step in (*steps, 0.0):
            best = max(candidates, key=lambda unit: sign * trial(unit)[0])
            candidates = (best + step * np.array([[0, 0], [1, 0], [-1, 0], [0, 1], [0, -1]])).clip(0, 1)
        return trial(best)

    return climb(-1.0, _STEPS[:1]), climb(1.0, _STEPS)
