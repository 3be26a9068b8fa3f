"""How much Pc a covariance may hide by being written with few figures.

A long error cloud is thin because its correlations are nearly 1, so its thickness is in their last figures.
"""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from closepass.constants import LOG10_PC_FLOOR
from closepass.numerics.arrays import Floats
from closepass.probability.conjunction import Conjunction
from closepass.probability.covariance import error_root
from closepass.probability.estimate import Estimate, best_estimate
from closepass.probability.methods.curved import errors_stay_straight

# At seven figures, none of NASA's conjunctions moves by a factor of 1.5.
_MOST_FIGURES = 6
_FEWEST_FIGURES = 3  # a shorter number is a round one, not a rounded one
_TRIALS = 12
_SENSITIVE_FACTOR = 1.5


def pc_before_rounding(
    conjunction: Conjunction, covariances: Sequence[Floats], estimate: Estimate
) -> float | None:
    """The highest Pc among some covariances that round to these. None if rounding makes little difference."""
    figures = [_figures(cov) for cov in covariances]
    if not any(figures) or (estimate.classic and errors_stay_straight(conjunction, estimate.classic)):
        return None
    generator, pcs = np.random.default_rng(0), [estimate.pc]
    for _ in range(_TRIALS):
        roots = [
            error_root(_unrounded(cov, count, generator) if count else cov, state, conjunction.hbr_m)[0]
            for cov, count, state in zip(covariances, figures, conjunction.states, strict=True)
        ]
        pcs.append(best_estimate(replace(conjunction, roots=np.array(roots))).pc)
    highest = float(np.nanmax(pcs))
    return highest if highest > max(_SENSITIVE_FACTOR * np.nanmin(pcs), 10**LOG10_PC_FLOOR) else None


def _figures(cov_rtn: Floats) -> int | None:
    """The significant figures to which the terms are written, or None if there are plenty."""
    figures = _FEWEST_FIGURES
    for term in cov_rtn[:3, :3].ravel().tolist():
        while not math.isclose(float(f"{term:.{figures - 1}e}"), term, rel_tol=1e-13):
            figures += 1
            if figures > _MOST_FIGURES:
                return None
    return figures


def _unrounded(cov_rtn: Floats, figures: int, generator: np.random.Generator) -> Floats:
    with np.errstate(divide="ignore"):
        last_place = 10.0 ** (np.floor(np.log10(np.abs(cov_rtn))) + 1 - figures)
    shares = np.tril(generator.uniform(-0.5, 0.5, cov_rtn.shape))
    return cov_rtn + last_place * (shares + np.tril(shares, -1).T)
