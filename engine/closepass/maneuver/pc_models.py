"""The Pc of many conjunctions, given states (n, 2, 6) and RTN error roots (n, 2, 6, 6).

A `PcModel` returns Pc, which is NaN where the method fails, and about how many sigmas away a collision is.
"""

from collections.abc import Callable

import numpy as np

from closepass.numerics.arrays import Floats
from closepass.probability.conjunction import Conjunction
from closepass.probability.estimate import best_estimate, curved_pcs
from closepass.probability.plane import classic_encounter

__all__ = ["PcModel", "classic_pcs", "curved_pcs", "headline_pcs"]

PcModel = Callable[[Floats, Floats, float], tuple[Floats, Floats]]

_SMALLEST_PC = 1e-300


def headline_pcs(states: Floats, roots: Floats, hbr_m: float) -> tuple[Floats, Floats]:
    """The headline method, which integrates over time where it must: up to a few hundred times slower."""
    estimates = [best_estimate(Conjunction(*case, hbr_m)) for case in zip(states, roots, strict=True)]
    pc = np.array([estimate.pc if estimate.verified else np.nan for estimate in estimates])
    return pc, np.sqrt(-2 * np.log(np.clip(pc, _SMALLEST_PC, 1.0)))


def classic_pcs(states: Floats, roots: Floats, hbr_m: float) -> Floats:
    encounters = (classic_encounter(*case, hbr_m) for case in zip(states, roots, strict=True))
    return np.array([encounter.pc if encounter else 0.0 for encounter in encounters])
