"""How Pc depends on what is least certain in a message: the size of the errors, and of the hard body."""

import math
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Any

import numpy as np

from closepass.constants import EARTH_RADIUS_M
from closepass.errors import Unavailable
from closepass.numerics.arrays import Floats
from closepass.probability.checks.provider import square_pc
from closepass.probability.risk import Risk
from closepass.progress import Progress, silent
from closepass.results import Result, jsonable
from closepass.wording import pc_text

# The power of the sigma factor in the primary's and the secondary's variance.
_SCALED = {"both": (2, 2), "primary": (2, 0), "secondary": (0, 2)}
_POINTS_A_DECADE = 8
_FEWEST_DECADES, _MOST_DECADES = 1.375, 4.0
_PEAK_REFINEMENTS = 4
# Errors are not scaled past this: no orbit is that badly known and still tracked.
_WIDEST_SIGMA_M = EARTH_RADIUS_M / 10
_RADIUS_FACTORS = np.logspace(-1, 1, 25)


@dataclass(frozen=True, slots=True, eq=False)
class DilutionCurve:
    """Pc against a factor on the sigmas of one object or both. NaN is where no method converged."""

    sigma_factors: Floats
    pcs: Floats

    @property
    def max_pc(self) -> float:
        return float(np.nanmax(self.pcs))

    @property
    def best_sigma_factor(self) -> float:
        return float(self.sigma_factors[np.nanargmax(self.pcs)])


@dataclass(frozen=True, eq=False, repr=False)
class Dilution(Result):
    """The maximum Pc over the size of the errors, with the miss and the errors' shape held."""

    pc: float
    curves: dict[str, DilutionCurve]  # for "both", "primary" and "secondary"

    @property
    def summary(self) -> str:
        both = self.curves["both"]
        factor, highest = both.best_sigma_factor, pc_text(both.max_pc)
        if both.max_pc <= 1.02 * self.pc:
            return f"Scaling both objects' errors cannot raise Pc above {highest}."
        if factor < 1:
            return f"Pc is diluted: with errors {factor:.2g} times those stated, it would reach {highest}."
        return f"Pc is not diluted. It would take errors {factor:.3g} times those stated to reach {highest}."

    def to_dict(self) -> dict[str, Any]:
        peaks = {
            name: {"max_pc": curve.max_pc, "sigma_factor": curve.best_sigma_factor}
            for name, curve in self.curves.items()
        }
        return jsonable({"pc": self.pc, **peaks})


def dilution(risk: Risk, progress: Progress = silent) -> Dilution:
    """Each point is a whole headline, since wider errors bend more and may need another method."""
    return Dilution(risk.rescaled(), {name: _curve(risk, name, progress) for name in _SCALED})


def _curve(risk: Risk, name: str, progress: Progress) -> DilutionCurve:
    """From a twentieth to twenty times the stated sigmas, and on until the maximum is behind."""
    powers = np.array(_SCALED[name])
    points: dict[float, float] = {}  # Pc by the logarithm of the factor
    scaled_roots = risk.require_conjunction().roots[powers > 0, :3]
    widest = math.log10(_WIDEST_SIGMA_M / np.linalg.norm(scaled_roots, axis=2).max())

    def add(*decades: float) -> None:
        progress((list(_SCALED).index(name) + min(1, len(points) / 30)) / len(_SCALED), "Scaling the errors")
        pcs = risk.rescaled_many(10.0 ** np.outer(decades, powers))
        points.update(zip(decades, pcs.tolist(), strict=True))

    add(0.0)
    for step, limit in (
        (1 / _POINTS_A_DECADE, min(widest, _MOST_DECADES)),
        (-1 / _POINTS_A_DECADE, _MOST_DECADES),
    ):
        decade = step
        while abs(decade) <= limit and (
            abs(decade) <= _FEWEST_DECADES or _still_rising(points, decade - step, step)
        ):
            add(decade)
            decade += step
    for halving in range(1, _PEAK_REFINEMENTS + 1):
        peak, step = max(points, key=lambda key: np.nan_to_num(points[key])), 0.5**halving / _POINTS_A_DECADE
        if min(points) < peak < max(points):
            add(peak - step, peak + step)
    decades = sorted(points)
    return DilutionCurve(10 ** np.array(decades), np.array([points[decade] for decade in decades]))


def _still_rising(points: dict[float, float], last: float, step: float) -> bool:
    """Whether Pc rose in one of the last few steps, or has yet to rise from zero as the errors grow."""
    recent = [points[last - back * step] for back in range(4)]
    return (step > 0 and recent[0] == 0) or any(
        later > 1.001 * earlier for later, earlier in pairwise(recent)
    )


@dataclass(frozen=True, slots=True, eq=False)
class RadiusCurve:
    """Pc against the hard-body radius: the headline, then the classic method for a circle and a square."""

    radii_m: Floats
    pcs: Floats
    classic_pcs: Floats
    square_pcs: Floats


def radius_curve(risk: Risk, progress: Progress = silent) -> RadiusCurve:
    """From a tenth of the radius in use to ten times it. NaN is where a method gives no value."""
    risk.require_conjunction()
    radii_m, classic = risk.hbr.radius_m * _RADIUS_FACTORS, risk.classic
    pcs = np.full((3, len(radii_m)), np.nan)
    for index, radius_m in enumerate(radii_m):
        progress(index / len(radii_m), "Varying the radius")
        with suppress(Unavailable):
            pcs[0, index] = risk.rescaled(hbr_m=radius_m)
        if classic:
            pcs[1:, index] = classic.pc_with(hbr_m=radius_m), square_pc(replace(classic, hbr_m=radius_m))
    return RadiusCurve(radii_m, *pcs)
