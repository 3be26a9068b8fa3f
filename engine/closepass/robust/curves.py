"""Curves of Pc against a factor on the sigmas of one object, or of both."""

import math
from dataclasses import dataclass

import numpy as np

from closepass.common.progress import Progress, silent
from closepass.numerics.arrays import Floats
from closepass.results.wording import pc_text
from closepass.robust.crossing import WIDEST_SIGMA_FACTOR
from closepass.robust.direct import PcEvaluator
from closepass.robust.interval import RobustInterval
from closepass.robust.margins import SCALED, factor_text

_STEP = math.log(WIDEST_SIGMA_FACTOR) / 14  # in the log of the factor
_LEAST_FACTOR = 1e-3
_PEAK_HALVINGS = 3
_SAME_PC_FACTOR = 1.02  # values of Pc within this factor of each other are the same to an analyst


@dataclass(frozen=True, eq=False)
class SigmaCurve:
    """Pc at increasing sigma factors. A value is NaN where no method converges."""

    sigma_factors: Floats
    pcs: Floats


@dataclass(frozen=True, eq=False)
class SigmaCurves:
    """The three curves of one update, from 1/20 to 20 times the stated sigmas.

    The curve for "both" continues to smaller factors if its peak lies there.
    """

    interval: RobustInterval
    curves: dict[str, SigmaCurve]  # for "primary", "secondary" and "both"

    @property
    def peak(self) -> tuple[float, float]:
        """The factor on both objects' sigmas that gives the highest Pc, and that Pc."""
        both = self.curves["both"]
        top = np.nanargmax(both.pcs)
        return float(both.sigma_factors[top]), float(both.pcs[top])

    @property
    def peak_text(self) -> str:
        """A sentence that says where the peak is, and so whether the stated Pc is diluted."""
        (factor, pc), both = self.peak, self.curves["both"]
        errors = f"both objects' errors {factor_text(factor)} times those stated"
        if factor == both.sigma_factors[-1] or pc == 0:
            return f"Pc has yet to peak with errors {WIDEST_SIGMA_FACTOR:g} times those stated."
        if pc <= _SAME_PC_FACTOR * (self.interval.risk.pc or 0.0):
            return "As stated, Pc is at its peak over a common factor on the errors."
        if factor < 1:
            return f"Pc is diluted: with {errors}, it would reach {pc_text(pc)}."
        return f"Pc would peak at {pc_text(pc)}, with {errors}."


def sigma_curves(interval: RobustInterval, progress: Progress = silent) -> SigmaCurves:
    """Compute the three curves for the update that `interval` describes.

    Every point uses the full calculation, because wider errors bend more along the orbit and may need another
    method.
    """
    curves = {}
    for index, name in enumerate(SCALED):
        progress(index / len(SCALED), "Scaling the errors")
        curves[name] = _curve(interval, name)
    return SigmaCurves(interval, curves)


def _curve(interval: RobustInterval, name: str) -> SigmaCurve:
    """Compute one curve on an even grid of log factors and at its margins. For "both", also find the peak."""
    evaluator, (first, second) = PcEvaluator(interval.risk), SCALED[name]
    points = {0.0: interval.risk.pc or 0.0}  # Pc by the log of the factor

    def add(logs: list[float]) -> None:
        pcs = evaluator.many([(math.exp(first * log), math.exp(second * log)) for log in logs])
        points.update(zip(logs, pcs, strict=True))

    def highest() -> float:
        """Return the log factor with the highest Pc so far. Of equal values, take the nearest to 0."""
        return max(points, key=lambda log: (np.nan_to_num(points[log]), -abs(log)))

    steps = round(math.log(WIDEST_SIGMA_FACTOR) / _STEP)
    grid = [step * _STEP for step in range(-steps, steps + 1) if step]
    margin = interval.margins.by_name()[name]
    add(grid + [math.log(factor) for factor in (margin.smaller, margin.larger) if factor])
    if name == "both":
        while highest() == min(points) > math.log(_LEAST_FACTOR):
            add([min(points) - _STEP])
        for halving in range(1, _PEAK_HALVINGS + 1):
            if min(points) < (top := highest()) < max(points):
                add([top - _STEP / 2**halving, top + _STEP / 2**halving])
    logs = sorted(points)
    return SigmaCurve(np.exp(logs), np.array([points[log] for log in logs]))
