"""The Pc of many conjunctions, given states (n, 2, 6) and RTN error roots (n, 2, 6, 6).

A `PcModel` returns Pc, which is NaN where the method fails, and about how many sigmas away a collision is.
"""

from collections.abc import Callable

import numpy as np

from closepass.numerics.arrays import Floats
from closepass.probability import pc_2d
from closepass.probability.conjunction import Conjunction
from closepass.probability.estimate import best_estimate
from closepass.probability.methods.linearise import linearise
from closepass.probability.methods.orbit_pair import orbit_pair, periods_s
from closepass.probability.plane import MEAN, classic_encounter

PcModel = Callable[[Floats, Floats, float], tuple[Floats, Floats]]

# A collision farther than this has a Pc below 1e-30, and is not located exactly.
_REACH_SIGMAS = 12.0
_SMALLEST_PC = 1e-300


def curved_pcs(states: Floats, roots: Floats, hbr_m: float) -> tuple[Floats, Floats]:
    """The plane at the most probable collision, without the headline's checks that one plane is enough."""
    local, sigmas = np.empty((len(states), 6, 16)), np.full(len(states), np.nan)
    starts = np.zeros((len(states), 12))
    for case in range(len(states)):
        if (pair := orbit_pair(states[case], roots[case])) is None:
            continue
        period_s = periods_s(pair)[0]
        offset_s, _, distance, settled = linearise(
            pair, starts[case], 0.0, period_s / 16, hbr_m, _REACH_SIGMAS, local[case]
        )
        if settled and abs(offset_s) < period_s / 2:
            sigmas[case] = distance
    found, pc = np.isfinite(sigmas), np.full(len(states), np.nan)
    gains = local[found, :2, :MEAN]
    pc[found] = pc_2d(local[found, :2, MEAN], gains @ gains.mT, hbr_m)
    return pc, sigmas


def headline_pcs(states: Floats, roots: Floats, hbr_m: float) -> tuple[Floats, Floats]:
    """The headline method, which integrates over time where it must: up to a few hundred times slower."""
    estimates = [best_estimate(Conjunction(*case, hbr_m)) for case in zip(states, roots, strict=True)]
    pc = np.array([estimate.pc if estimate.verified else np.nan for estimate in estimates])
    return pc, np.sqrt(-2 * np.log(np.clip(pc, _SMALLEST_PC, 1.0)))


def classic_pcs(states: Floats, roots: Floats, hbr_m: float) -> Floats:
    encounters = (classic_encounter(*case, hbr_m) for case in zip(states, roots, strict=True))
    return np.array([encounter.pc if encounter else 0.0 for encounter in encounters])
