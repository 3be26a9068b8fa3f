"""The significance test of one update: can a pass within the safety threshold be ruled out?"""

import math
from dataclasses import dataclass, field, fields
from typing import Any, Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from closepass.common.errors import InputError
from closepass.flags import Flag, first_doubt
from closepass.messages import Update
from closepass.probability import Risk, pc_2d
from closepass.results import Result
from closepass.results.levels import DEFAULT_THRESHOLDS, Level, Thresholds
from closepass.results.reassurance import Clearance, SafeWording
from closepass.results.wording import distance_text, pc_text, percent_text
from closepass.significance import cautions
from closepass.significance.curve import SignificanceCurve, significance_curve
from closepass.significance.models.choice import state_model_if_needed
from closepass.significance.models.model import MissModel, MissStatistics, normal_quantile, p_value
from closepass.significance.models.plane import PlaneModel
from closepass.significance.models.state import Unconverged


class MissInterval(NamedTuple):
    """A confidence interval for the true miss distance."""

    low_m: float
    high_m: float


class MissPosterior(NamedTuple):
    """The posterior probability that the true miss is within the threshold, under Jeffreys' prior."""

    approximate: float  # from the Bayesian modified root r*_B
    integrated: float  # from the integral over the threshold's disc

    @property
    def holds(self) -> bool:
        """Whether the two agree within a factor of 2. They may not if the errors far exceed the threshold."""
        return self.integrated / 2 <= self.approximate <= self.integrated * 2


@dataclass(frozen=True, slots=True)
class SignificanceQuestion:
    """The parameters of a test, and the facts about the headline Pc that limit what it may conclude."""

    threshold_m: float
    epsilon: float  # a close pass is ruled out if p is below this
    confidence: float  # the level of the interval for the true miss
    hbr_m: float
    is_red: bool  # whether the headline Pc is red
    thresholds: Thresholds = DEFAULT_THRESHOLDS

    def __post_init__(self) -> None:
        if not 0 < self.threshold_m < math.inf:
            raise InputError(f"The safety threshold must be a positive distance, not {self.threshold_m} m.")
        # These raise `InputError` for a value that is not between 0 and 1.
        normal_quantile("Epsilon", self.epsilon)
        normal_quantile("The confidence level", self.confidence)

    @property
    def anchor_m(self) -> float:
        """The distance from which r* is made monotone: the hard-body radius, or the threshold if smaller."""
        return min(self.hbr_m, self.threshold_m)


@dataclass(frozen=True, eq=False, repr=False)
class Significance(Result):
    """The p-values of "the true miss is within `threshold_m`", and an interval for the true miss.

    A small p is safe. In the plane, the verdict and the interval come from the exact test. The
    six-dimensional model has no exact test, so it takes them from r*, made monotone in the cautious
    direction.

    `miss_m` is the estimated miss distance, which is biased outwards. `miss_corrected_m` removes that bias:
    it is the distance at which p is one half.
    """

    threshold_m: float
    epsilon: float
    confidence: float
    p_exact: float | None
    p_wald: float
    p_root: float
    p_modified_root: float
    miss_m: float
    miss_corrected_m: float
    miss_low_m: float
    miss_high_m: float
    flags: tuple[Flag, ...]
    model: MissModel = field(kw_only=True)
    question: SignificanceQuestion = field(kw_only=True)

    @property
    def method(self) -> str:
        """The model that was used: "plane" or "six_dimensional"."""
        return "plane" if isinstance(self.model, PlaneModel) else "six_dimensional"

    @property
    def p(self) -> float:
        """The p-value that decides the verdict: the exact one if there is one, and otherwise that of r*."""
        return self.p_modified_root if self.p_exact is None else self.p_exact

    @property
    def clearance(self) -> Clearance:
        thresholds = self.question.thresholds
        return Clearance(thresholds, first_doubt(self.flags, thresholds.green))

    @property
    def ruled_out(self) -> bool:
        """Whether a close pass is ruled out: p is below epsilon, and no flag forbids saying so."""
        return self.clearance.allows(self.p, self.epsilon)

    @property
    def summary(self) -> str:
        threshold, p, clearance = distance_text(self.threshold_m), p_text(self.p), self.clearance
        if safe_wording := clearance.say(SafeWording.RULED_OUT, self.p, self.epsilon):
            verdict = f"{safe_wording} ({p})"
        elif self.p < self.epsilon and clearance.doubt:
            return f"Not shown to be safe, though {p} at {threshold}. {clearance.doubt.text}"
        else:
            verdict = f"cannot be ruled out ({p}, over the {pc_text(self.epsilon)} limit)"
        span = f"{distance_text(self.miss_low_m)} to {distance_text(self.miss_high_m)}"
        level = f"{self.confidence * 100:g}% confidence"
        return f"A pass within {threshold} {verdict}. True miss: {span} ({level})."

    @property
    def explanation(self) -> str:
        """What p means here, for a reader who has never met a p-value."""
        p = self.p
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
        """Return a confidence interval for the true miss distance.

        With `side` "lower" or "upper" it is one-sided, and its other end is infinity or zero.
        """
        if side not in ("both", "lower", "upper"):
            raise InputError(f"The side of an interval is 'both', 'lower' or 'upper', not {side!r}.")
        quantile = normal_quantile("The confidence level", confidence)
        quantile = _two_sided(confidence) if side == "both" else quantile
        if isinstance(self.model, PlaneModel):
            found = self.model.test(self.threshold_m, self.question.anchor_m, quantile)
            low_m, high_m = found.low_m, found.high_m
        else:
            low_m, high_m = self.curve().distances_at(np.array([quantile, -quantile])).tolist()
        return MissInterval(0.0 if side == "upper" else low_m, math.inf if side == "lower" else high_m)

    def posterior(self) -> MissPosterior:
        """Return the Bayesian probability that the true miss is within the threshold."""
        root = self.model.pivots(np.array([self.threshold_m])).bayesian_root.item()
        return MissPosterior(
            p_value(root), float(pc_2d(self.model.miss_m, self.model.cov_m2, self.threshold_m))
        )

    def curve(self, also_m: ArrayLike = ()) -> SignificanceCurve:
        """Return the pivots on a grid of distances that includes the threshold and `also_m`."""
        return significance_curve(self.model, self.question.anchor_m, np.append(also_m, self.threshold_m))

    def to_dict(self) -> dict[str, Any]:
        numbers = {name: getattr(self, name) for name in _JSON_NUMBERS}
        codes = [flag.code for flag in self.flags]
        return {**numbers, "flags": codes, "method": self.method, "ruled_out": self.ruled_out}


_JSON_NUMBERS = tuple(each.name for each in fields(Significance) if each.type in (float, float | None))


def miss_significance(
    update: Update,
    risk: Risk,
    *,
    threshold_m: float | None = None,
    epsilon: float = 1e-4,
    confidence: float = 0.95,
    thresholds: Thresholds = DEFAULT_THRESHOLDS,
) -> Significance:
    """Test whether the true miss could be within `threshold_m`, which is the hard-body radius by default.

    The test uses the encounter behind the headline Pc, or the six-dimensional model where velocity errors
    matter. Raises `Unavailable` if neither describes the encounter.
    """
    hbr_m = risk.hbr.radius_m
    threshold_m = hbr_m if threshold_m is None else float(threshold_m)
    is_red = thresholds.level(risk.pc) is Level.RED
    question = SignificanceQuestion(threshold_m, epsilon, confidence, hbr_m, is_red, thresholds)
    flags: tuple[Flag, ...] = ()
    if risk.clearance(thresholds).doubt:
        flags += (cautions.MESSAGE_DOUBTFUL,)
    if risk.encounter not in (None, risk.classic):
        flags += (cautions.CURVED,)
    try:
        if model := state_model_if_needed(update, risk, threshold_m):
            result = run_test(question, model, (*flags, cautions.VELOCITY_MATTERS))
            # A p below Pc would mean that this model's straight lines miss some of the risk.
            if threshold_m < hbr_m or result.p >= (risk.pc or 0.0):
                return result
    except Unconverged:
        flags = (*flags, cautions.VELOCITY_UNCONVERGED)
    return run_test(question, PlaneModel.along_axes(*risk.plane().principal), flags)


def run_test(question: SignificanceQuestion, model: MissModel, flags: tuple[Flag, ...]) -> Significance:
    """Run the test on `model`. The result has `flags`, and any cautions that the test itself raises."""
    threshold_m, quantile = question.threshold_m, _two_sided(question.confidence)
    if isinstance(model, PlaneModel):
        found = model.test(threshold_m, question.anchor_m, quantile)
    else:
        found = _by_modified_root(model, question, quantile)
    p_exact = None if math.isnan(found.p_exact) else found.p_exact
    p_modified_root = p_value(found.modified_root)
    # In the plane, r² never exceeds a chi-square variable with two degrees of freedom. So the exact p is at
    # most exp(−r²/2), and r* has failed if its p is higher.
    if found.turns_back or (found.root > 0 and p_modified_root > math.exp(-0.5 * found.root**2)):
        flags = (cautions.TURNS_BACK, *flags)
    if threshold_m < question.hbr_m:
        flags = (cautions.INSIDE_DISC, *flags)
    if question.is_red and (p_modified_root if p_exact is None else p_exact) < question.epsilon:
        flags = (cautions.HEADLINE_RED, *flags)
    return Significance(
        threshold_m=threshold_m,
        epsilon=float(question.epsilon),
        confidence=float(question.confidence),
        p_exact=p_exact,
        p_wald=p_value(found.wald),
        p_root=p_value(found.root),
        p_modified_root=p_modified_root,
        miss_m=math.hypot(*model.miss_m.tolist()),
        miss_corrected_m=found.corrected_m,
        miss_low_m=found.low_m,
        miss_high_m=found.high_m,
        flags=flags,
        model=model,
        question=question,
    )


def _by_modified_root(model: MissModel, question: SignificanceQuestion, quantile: float) -> MissStatistics:
    """Return the test and the limits from the curve of r*, for a model that has no exact test."""
    curve = significance_curve(model, question.anchor_m, np.array([question.threshold_m]))
    at = curve.index(question.threshold_m)
    low_m, corrected_m, high_m = curve.distances_at(np.array([quantile, 0.0, -quantile])).tolist()
    pivots = curve.pivots.wald[at], curve.pivots.root[at], curve.evidence_for_larger[at]
    turns_back = curve.turns_back(max(question.threshold_m, low_m))
    return MissStatistics(math.nan, *pivots, turns_back, low_m, corrected_m, high_m)


def dense_curve(result: Significance, points: int = 200) -> SignificanceCurve:
    """Return the significance functions behind `result`, on a grid fine enough for a logarithmic plot."""
    nearest_m = min(result.question.anchor_m, result.miss_high_m or math.inf) / 10
    on_log_axis = np.geomspace(nearest_m, 3 * max(result.miss_high_m, result.threshold_m), points)
    return result.curve(
        np.append(on_log_axis, np.linspace(result.miss_low_m, result.miss_high_m, points // 4))
    )


def p_text(p: float) -> str:
    """Format a p-value with its name, such as "p = 0.031" or "p > 0.99"."""
    if p < 1e-300:
        return "p < 1e-300"
    if p > 0.99:
        return "p > 0.99"
    return f"p = {p:.2g}" if p >= 0.001 else f"p = {pc_text(p)}"


def _two_sided(confidence: float) -> float:
    """Return the positive normal quantile of a two-sided interval, such as 1.96 for 0.95."""
    return -normal_quantile("The confidence level", (1 - confidence) / 2)
