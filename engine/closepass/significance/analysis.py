"""The test of one update: can a pass within the safety threshold be ruled out?"""

import math
from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple

import numpy as np

from closepass.errors import InputError, Unavailable
from closepass.levels import DEFAULT_THRESHOLDS, Level, Thresholds
from closepass.messages.model import Update
from closepass.probability import Risk
from closepass.results import Flag, Result, jsonable
from closepass.significance.choice import choose_model
from closepass.significance.curve import Curve, normal_quantile, significance_curve
from closepass.significance.model import Model, p_value
from closepass.significance.plane import PlaneModel
from closepass.wording import distance_text, pc_text, percent_text

_TURNS_BACK = Flag(
    "modified_root_turns_back",
    "The uncertainty dwarfs the threshold, so the modified root turns back there. The more cautious value "
    "is kept: p may be too high, and the lower limit too low.",
)
_INSIDE_DISC = Flag(
    "threshold_inside_disc",
    "The safety threshold is below the hard-body radius, so passing this test does not rule out a collision.",
)
_HEADLINE_RED = Flag(
    "significance_overruled", "p is below epsilon, but Pc is red. Pc decides: this pass is not safe."
)


class MissInterval(NamedTuple):
    low_m: float
    high_m: float


@dataclass(frozen=True, eq=False, repr=False)
class Significance(Result):
    """p-values for "the true miss is within `threshold_m`", and an interval for it. A small p is safe.

    `p_modified_root` and the interval come from r*, made monotone in the cautious direction.
    `p_bayes` approximates the posterior probability of that claim under Jeffreys' prior.
    """

    threshold_m: float
    epsilon: float
    confidence: float
    p_wald: float
    p_root: float
    p_modified_root: float
    p_bayes: float
    miss_m: float
    miss_corrected_m: float
    miss_low_m: float
    miss_high_m: float
    flags: tuple[Flag, ...]
    _curve: Curve = field(kw_only=True)

    @property
    def method(self) -> str:
        return "plane" if isinstance(self._curve.model, PlaneModel) else "six_dimensional"

    @property
    def ruled_out(self) -> bool:
        """Whether a close pass is ruled out. Never where Pc is red, or for a threshold inside the disc."""
        overruled = _HEADLINE_RED in self.flags or _INSIDE_DISC in self.flags
        return self.p_modified_root <= self.epsilon and not overruled

    @property
    def summary(self) -> str:
        close_pass = f"A pass within {distance_text(self.threshold_m)}"
        p = p_text(self.p_modified_root)
        if self.p_modified_root <= self.epsilon and not self.ruled_out:
            why = "Pc is red" if _HEADLINE_RED in self.flags else "that is inside the hard-body radius"
            return f"Not shown to be safe: the test at {distance_text(self.threshold_m)} passes ({p}), but {why}."
        verdict = "is ruled out" if self.ruled_out else "cannot be ruled out"
        span = f"{distance_text(self.miss_low_m)} to {distance_text(self.miss_high_m)}"
        return f"{close_pass} {verdict} ({p}). True miss: {span}, at {self.confidence * 100:g}% confidence."

    @property
    def explanation(self) -> str:
        """What p means here, for a reader who has never met a p-value."""
        p = self.p_modified_root
        if p >= 0.02:
            how_often = f"{percent_text(p)} of the time"
        else:
            how_often = f"about 1 time in {float(f'{1 / p:.2g}'):,.0f}" if p > 1e-9 else "almost never"
        return (
            f"If the objects were really going to pass within {distance_text(self.threshold_m)}, tracking "
            f"errors would make the miss look at least this wide {how_often}. That is p; it is not the "
            "chance of a collision."
        )

    def interval(
        self, confidence: float = 0.95, side: Literal["both", "lower", "upper"] = "both"
    ) -> MissInterval:
        """A confidence interval for the true miss distance. "lower" gives a lower limit alone."""
        quantile = normal_quantile("The confidence level", confidence)
        if side == "both":
            return MissInterval(*self._curve.distances_at(_two_sided(confidence)).tolist())
        if side == "lower":
            return MissInterval(self._curve.distances_at(np.array([quantile])).item(), math.inf)
        if side == "upper":
            return MissInterval(0.0, self._curve.distances_at(np.array([-quantile])).item())
        raise InputError(f"The side of an interval is 'both', 'lower' or 'upper', not {side!r}.")

    def to_dict(self) -> dict[str, Any]:
        numbers = {name: value for name, value in vars(self).items() if name != "_curve"}
        return jsonable({**numbers, "method": self.method, "ruled_out": self.ruled_out})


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
    threshold_m = hbr_m if threshold_m is None else threshold_m
    if not 0 < threshold_m < math.inf:
        raise InputError(f"The safety threshold must be a positive number of metres, not {threshold_m}.")
    normal_quantile("Epsilon", epsilon)
    is_red = thresholds.level(risk.pc) is Level.RED
    model, flags = choose_model(update, risk, threshold_m)
    try:
        return significance_of(model, hbr_m, threshold_m, epsilon, confidence, is_red, flags)
    except Unavailable as failure:
        encounter = risk.plane()
        plane = PlaneModel(encounter.miss_m, encounter.cov_m2)
        return significance_of(
            plane, hbr_m, threshold_m, epsilon, confidence, is_red, (*flags[:-1], failure.flag)
        )


def significance_of(
    model: Model,
    hbr_m: float,
    threshold_m: float,
    epsilon: float,
    confidence: float,
    is_red: bool,
    flags: tuple[Flag, ...],
) -> Significance:
    curve = significance_curve(model, min(hbr_m, threshold_m), np.array([threshold_m]))
    at_threshold = curve.index(threshold_m)
    p_modified_root = p_value(curve.evidence_for_larger[at_threshold])
    low_m, high_m, corrected_m = curve.distances_at(np.append(_two_sided(confidence), 0.0)).tolist()
    cautions = {
        _HEADLINE_RED: is_red and p_modified_root <= epsilon,
        _INSIDE_DISC: threshold_m < hbr_m,
        _TURNS_BACK: curve.turns_back(max(threshold_m, low_m)),
    }
    return Significance(
        threshold_m=float(threshold_m),
        epsilon=epsilon,
        confidence=confidence,
        p_wald=p_value(curve.pivots.wald[at_threshold]),
        p_root=p_value(curve.pivots.root[at_threshold]),
        p_modified_root=p_modified_root,
        p_bayes=p_value(curve.pivots.bayesian_root[at_threshold]),
        miss_m=math.hypot(*model.miss_m),
        miss_corrected_m=corrected_m,
        miss_low_m=low_m,
        miss_high_m=high_m,
        flags=(*(flag for flag, applies in cautions.items() if applies), *flags),
        _curve=curve,
    )


def p_text(p: float) -> str:
    if p < 1e-300:
        return "p < 1e-300"
    return f"p = {p:.2g}" if 0.001 <= p <= 0.99 else "p > 0.99" if p > 0.99 else f"p = {pc_text(p)}"


def _two_sided(confidence: float) -> np.ndarray:
    normal_quantile("The confidence level", confidence)
    quantile = normal_quantile("The confidence level", (1 - confidence) / 2)
    return np.array([-quantile, quantile])
