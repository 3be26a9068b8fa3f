"""The test of one update: can a pass within the safety threshold be ruled out?"""

import math
from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple

import numpy as np

from closepass.errors import InputError
from closepass.flags import Flag
from closepass.levels import DEFAULT_THRESHOLDS, Level, Thresholds
from closepass.messages import Update
from closepass.numerics.arrays import Floats
from closepass.probability import Risk, pc_2d
from closepass.results import Result, jsonable
from closepass.significance import cautions
from closepass.significance.curve import Curve, significance_curve
from closepass.significance.models.choice import state_model_if_needed
from closepass.significance.models.model import Model, normal_quantile, p_value
from closepass.significance.models.plane import PlaneModel
from closepass.significance.models.state import Unconverged
from closepass.wording import distance_text, pc_text, percent_text


class MissInterval(NamedTuple):
    low_m: float
    high_m: float


class Posterior(NamedTuple):
    """Pr(true miss ≤ threshold | data) under Jeffreys' prior, by r*_B and by integrating over the plane."""

    approximate: float
    integrated: float

    @property
    def holds(self) -> bool:
        """Whether the two agree within a factor of 2. They need not where the errors dwarf the threshold."""
        return self.integrated / 2 <= self.approximate <= self.integrated * 2


@dataclass(frozen=True, slots=True)
class Question:
    """What the analyst asks of the data, and what the headline already says."""

    threshold_m: float
    epsilon: float
    confidence: float
    hbr_m: float
    is_red: bool

    def __post_init__(self) -> None:
        if not 0 < self.threshold_m < math.inf:
            raise InputError(f"The safety threshold must be a positive distance, not {self.threshold_m} m.")
        normal_quantile("Epsilon", self.epsilon)
        normal_quantile("The confidence level", self.confidence)

    @property
    def anchor_m(self) -> float:
        return min(self.hbr_m, self.threshold_m)


@dataclass(frozen=True, eq=False, repr=False)
class Significance(Result):
    """p-values for "the true miss is within `threshold_m`", and an interval for it. A small p is safe.

    `p_modified_root` and the interval come from r*, made monotone in the cautious direction.
    `miss_corrected_m` is the estimate `miss_m` less its outward bias: the distance where r* is zero.
    """

    threshold_m: float
    epsilon: float
    confidence: float
    p_wald: float
    p_root: float
    p_modified_root: float
    miss_m: float
    miss_corrected_m: float
    miss_low_m: float
    miss_high_m: float
    flags: tuple[Flag, ...]
    _model: Model = field(kw_only=True)
    _question: Question = field(kw_only=True)

    @property
    def method(self) -> str:
        return "plane" if isinstance(self._model, PlaneModel) else "six_dimensional"

    @property
    def ruled_out(self) -> bool:
        """Whether a close pass is ruled out: p is at most epsilon, and nothing overrules that."""
        return self.p_modified_root <= self.epsilon and not cautions.OVERRULING.keys() & self.flags

    @property
    def summary(self) -> str:
        threshold, p = distance_text(self.threshold_m), p_text(self.p_modified_root)
        if self.p_modified_root <= self.epsilon and not self.ruled_out:
            why = next(reason for flag, reason in cautions.OVERRULING.items() if flag in self.flags)
            return f"Not shown to be safe: {p} at {threshold} is below epsilon, but {why}."
        verdict = (
            f"is ruled out ({p})"
            if self.ruled_out
            else f"cannot be ruled out ({p}, over the {self.epsilon:.2g} limit)"
        )
        span = f"{distance_text(self.miss_low_m)} to {distance_text(self.miss_high_m)}"
        level = f"{self.confidence * 100:g}% confidence"
        return f"A pass within {threshold} {verdict}. True miss: {span} ({level})."

    @property
    def explanation(self) -> str:
        """What p means here, for a reader who has never met a p-value."""
        p = self.p_modified_root
        if p >= 0.02:
            how_often = "nearly always" if p > 0.99 else f"up to {percent_text(p)} of the time"
        elif p > 1e-9:
            how_often = f"up to 1 time in {float(f'{1 / p:.2g}'):,.0f}"
        else:
            how_often = "less than once in a billion times"
        return (
            f"If the objects were really going to pass within {distance_text(self.threshold_m)}, tracking "
            f"errors could make the pass look at least this safe {how_often}. That is p: it is not the "
            "chance of a collision."
        )

    def interval(
        self, confidence: float = 0.95, side: Literal["both", "lower", "upper"] = "both"
    ) -> MissInterval:
        """A confidence interval for the true miss distance. "lower" or "upper" gives that limit alone."""
        quantile = normal_quantile("The confidence level", confidence)
        curve = self._curve(np.empty(0))
        if side == "both":
            return MissInterval(*curve.distances_at(_two_sided(confidence)).tolist())
        if side == "lower":
            return MissInterval(curve.distances_at(np.array([quantile])).item(), math.inf)
        if side == "upper":
            return MissInterval(0.0, curve.distances_at(np.array([-quantile])).item())
        raise InputError(f"The side of an interval is 'both', 'lower' or 'upper', not {side!r}.")

    def posterior(self) -> Posterior:
        root = self._model.pivots(np.array([self.threshold_m])).bayesian_root.item()
        return Posterior(
            p_value(root), float(pc_2d(self._model.miss_m, self._model.cov_m2, self.threshold_m))
        )

    def _curve(self, also_m: Floats) -> Curve:
        return significance_curve(self._model, self._question.anchor_m, np.append(also_m, self.threshold_m))

    def to_dict(self) -> dict[str, Any]:
        public = {name: value for name, value in vars(self).items() if not name.startswith("_")}
        return jsonable({**public, "method": self.method, "ruled_out": self.ruled_out})


def miss_significance(
    update: Update,
    risk: Risk,
    *,
    threshold_m: float | None = None,
    epsilon: float = 1e-4,
    confidence: float = 0.95,
    thresholds: Thresholds = DEFAULT_THRESHOLDS,
) -> Significance:
    """Test the encounter that the headline Pc stands on. The threshold defaults to the hard-body radius."""
    hbr_m = risk.hbr.radius_m
    threshold_m = hbr_m if threshold_m is None else float(threshold_m)
    question = Question(threshold_m, epsilon, confidence, hbr_m, thresholds.level(risk.pc) is Level.RED)
    applies = {
        cautions.MESSAGE_DOUBTFUL: risk.clearance(thresholds).doubt is not None,
        cautions.CURVED: risk.encounter not in (None, risk.classic),
    }
    flags = tuple(flag for flag in applies if applies[flag])
    try:
        if model := state_model_if_needed(update, risk, threshold_m):
            result = answer(question, model, (*flags, cautions.VELOCITY_MATTERS))
            # p below Pc would mean that the risk lies where straight lines do not see it.
            if threshold_m < hbr_m or result.p_modified_root >= (risk.pc or 0.0):
                return result
    except Unconverged:
        flags = (*flags, cautions.VELOCITY_UNCONVERGED)
    encounter = risk.plane()
    return answer(question, PlaneModel(encounter.miss_m, encounter.cov_m2), flags)


def answer(question: Question, model: Model, flags: tuple[Flag, ...]) -> Significance:
    threshold_m = question.threshold_m
    curve = significance_curve(model, question.anchor_m, np.array([threshold_m]))
    at_threshold = curve.index(threshold_m)
    root = curve.pivots.root[at_threshold]
    p_modified_root = p_value(curve.evidence_for_larger[at_threshold])
    low_m, high_m, corrected_m = curve.distances_at(np.append(_two_sided(question.confidence), 0.0)).tolist()
    # In the plane r² never exceeds a chi-square of two degrees, so the exact p is at most exp(−r²/2).
    overshoots = root > 0 and p_modified_root > math.exp(-0.5 * root**2)
    applies = {
        cautions.HEADLINE_RED: question.is_red and p_modified_root <= question.epsilon,
        cautions.INSIDE_DISC: threshold_m < question.hbr_m,
        cautions.TURNS_BACK: overshoots or curve.turns_back(max(threshold_m, low_m)),
    }
    return Significance(
        threshold_m=threshold_m,
        epsilon=question.epsilon,
        confidence=question.confidence,
        p_wald=p_value(curve.pivots.wald[at_threshold]),
        p_root=p_value(root),
        p_modified_root=p_modified_root,
        miss_m=math.hypot(*model.miss_m),
        miss_corrected_m=corrected_m,
        miss_low_m=low_m,
        miss_high_m=high_m,
        flags=(*(flag for flag in applies if applies[flag]), *flags),
        _model=model,
        _question=question,
    )


def dense_curve(result: Significance, points: int = 200) -> Curve:
    """The significance functions behind `result`, fine enough to draw on a logarithmic axis."""
    farthest_m = result._curve(np.empty(0)).distance_m[-1]
    on_log_axis = np.geomspace(
        min(result._question.anchor_m, result.miss_high_m or math.inf) / 10, farthest_m, points
    )
    return result._curve(
        np.append(on_log_axis, np.linspace(result.miss_low_m, result.miss_high_m, points // 4))
    )


def p_text(p: float) -> str:
    if p < 1e-300:
        return "p < 1e-300"
    if p > 0.99:
        return "p > 0.99"
    return f"p = {p:.2g}" if p >= 0.001 else f"p = {pc_text(p)}"


def _two_sided(confidence: float) -> Floats:
    quantile = normal_quantile("The confidence level", (1 - confidence) / 2)
    return np.array([-quantile, quantile])
