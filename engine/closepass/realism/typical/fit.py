"""Fitting the typical tail to how often events with a very low Pc come back.

An event *comes back* if its final Pc is at or above the default green threshold. If the errors are described
correctly, today's Pc is the mean of every later one. The chance of coming back is therefore today's true Pc
divided by the mean Pc of an event that has come back, which the histories give.

The histories give no geometry. So G, the Pc at zero miss, is assumed to be spread as it is in real
conjunctions. An early Pc of p then lies at a squared distance of d² = 2 ln(G/p), in sigmas, where a variance
factor s gives a Pc of (G/s) exp(−d²/2s).
"""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from closepass.common.errors import InputError
from closepass.fleet import hard_body
from closepass.messages import Event, trend_series
from closepass.numerics.arrays import Floats
from closepass.probability import collision_risk
from closepass.realism.typical.tail import Tail, Typical
from closepass.results.levels import DEFAULT_THRESHOLDS
from closepass.results.wording import count_text

# An event's early Pc is from its last update in this range of days before TCA that also comes at least
# `_LEAST_WAIT_DAYS` before its final update.
_EARLY_DAYS = (3.0, 7.0)
_LEAST_WAIT_DAYS = 2.0
# The range of an early Pc that counts as low. ESA floors Pc at the lower end, so a Pc there has no known
# distance. Above the upper end, events come back even when their covariances are correct.
LOW_PC = (1e-30, 1e-10)
BACK_PC = DEFAULT_THRESHOLDS.green
# The tail is also fitted with G multiplied by each of these, to show how much it depends on that assumption.
GEOMETRY_FACTORS = (0.1, 10.0)
_FEWEST_BACK = 3
_FEWEST_CONJUNCTIONS = 10
_DECILES = np.arange(1, 10) / 10
_SIGMA_FACTORS = [float(factor) for factor in range(2, 101)]
_ONE_STANDARD_ERROR = 0.5  # in log-likelihood
_MOST_WEIGHT = 0.5


@dataclass(frozen=True, slots=True, eq=False)
class ComebackHistory:
    """The early and the final Pc of one archive's events that had a low Pc days ahead, in archive order."""

    name: str
    hbr_m: float
    early_pc: Floats
    final_pc: Floats

    @classmethod
    def of(cls, name: str, events: Iterable[Event], hbr_m: float) -> "ComebackHistory":
        """Select the events with a low early Pc. Raises `InputError` if too few of them came back."""
        if not 0 < hbr_m < math.inf:
            raise InputError(f"{name}: the radius must be a positive number of metres, not {hbr_m}.")
        early, final = np.array([*filter(None, map(_early_and_final, events))]).reshape(-1, 2).T
        low = (early > LOW_PC[0] * 1.001) & (early < LOW_PC[1])
        history = cls(name, hbr_m, early[low], final[low])
        if history.came_back < _FEWEST_BACK:
            raise InputError(
                f"{name}: of {count_text(int(low.sum()), 'event')} with a low Pc 3 to 7 days out, "
                f"{history.came_back} came back; a tail needs {_FEWEST_BACK}."
            )
        return history

    @property
    def came_back(self) -> int:
        """The number of events that came back."""
        return int((self.final_pc >= BACK_PC).sum())

    @property
    def pc_when_back(self) -> float:
        """The sum of every final Pc, divided by the number of events that came back."""
        return float(self.final_pc.sum()) / self.came_back

    def half(self, which: int) -> "ComebackHistory":
        """Return every second event, starting from the first (0) or from the second (1)."""
        return replace(self, early_pc=self.early_pc[which::2], final_pc=self.final_pc[which::2])


class HeldOutCheck(NamedTuple):
    """What a tail predicts for events that it was not fitted to, beside what became of them."""

    fitted_on: str
    checked_on: str
    events: int
    came_back: int
    expected_back: float  # how many the tail expects to come back
    honest_back: float  # the most that the stated covariances allow
    mean_final_pc: float
    mean_mixture_pc: float


def peak_densities(conjunctions: Iterable[Event]) -> Floats:
    """Return the deciles of 1/(2σ₁σ₂) in m⁻², where σ₁ and σ₂ are the sigmas in the conjunction plane.

    Multiplied by the square of a small hard-body radius, that is G.
    """
    planes = (collision_risk(each.latest, hard_body(each.latest)).classic for each in conjunctions)
    densities = [1 / (2 * math.prod(plane.principal[2:])) for plane in planes if plane]
    if len(densities) < _FEWEST_CONJUNCTIONS:
        raise InputError(
            f"The geometry needs {_FEWEST_CONJUNCTIONS} conjunctions with covariances, not {len(densities)}."
        )
    return np.quantile(densities, _DECILES)


def fit_typical(histories: Sequence[ComebackHistory], densities_m2: Floats) -> Typical:
    """Fit the tail for the assumed geometry, and again for each of GEOMETRY_FACTORS."""
    return Typical(
        fit_tail(histories, densities_m2),
        {factor: fit_tail(histories, factor * densities_m2) for factor in GEOMETRY_FACTORS},
        " and ".join(each.name for each in histories),
        sum(len(each.early_pc) for each in histories),
        sum(each.came_back for each in histories),
    )


def fit_tail(histories: Sequence[ComebackHistory], densities_m2: Floats) -> Tail:
    """Fit the tail's sigma factor and weight by Poisson likelihood.

    For each factor, the best weight is the one that expects as many events to come back as did. Events come
    back about as often from any distance, which bounds the factor only from below. So the result is the
    narrowest factor, and with that the rarest, that lies within one standard error of the best.
    """
    back = np.concatenate([each.final_pc >= BACK_PC for each in histories])

    def scored(sigma_factor: float) -> tuple[float, Tail]:
        rates = np.concatenate(
            [_widened_pc(each, densities_m2, sigma_factor) / each.pc_when_back for each in histories]
        )
        weight = min(back.sum() / rates.sum(), _MOST_WEIGHT)
        log_likelihood = np.log(weight * rates[back]).sum() - weight * rates.sum()
        return log_likelihood, Tail(float(f"{weight:.3g}"), sigma_factor)

    fits = [scored(factor) for factor in _SIGMA_FACTORS]
    best = max(log_likelihood for log_likelihood, _ in fits)
    return next(tail for log_likelihood, tail in fits if log_likelihood >= best - _ONE_STANDARD_ERROR)


def mixture_pcs(tail: Tail, history: ComebackHistory, densities_m2: Floats) -> Floats:
    """Return each event's early Pc under the tail."""
    widened = _widened_pc(history, densities_m2, tail.sigma_factor)
    return (1 - tail.weight) * history.early_pc + tail.weight * widened


def held_out_checks(histories: Sequence[ComebackHistory], densities_m2: Floats) -> list[HeldOutCheck]:
    """Check each half of the events under the other half's tail, and each archive under the others' tail.

    The mean Pc of an event that has come back depends on the radius, so an unseen archive keeps its own.
    """
    checks = []
    for which, names in enumerate((("Even events", "Odd events"), ("Odd events", "Even events"))):
        if usable := [each for each in histories if each.half(1 - which).came_back]:
            seen = [each.half(1 - which) for each in usable]
            unseen = [(each.half(which), each.half(1 - which).pc_when_back) for each in usable]
            checks.append(_check(*names, seen, unseen, densities_m2))
    for history in histories:
        if others := [each for each in histories if each is not history]:
            names = " and ".join(each.name for each in others), history.name
            checks.append(_check(*names, others, [(history, history.pc_when_back)], densities_m2))
    return checks


def _check(
    fitted_on: str,
    checked_on: str,
    seen: Sequence[ComebackHistory],
    unseen: Sequence[tuple[ComebackHistory, float]],
    densities_m2: Floats,
) -> HeldOutCheck:
    """Fit a tail to `seen` and check it on `unseen`, where each history has its `pc_when_back` beside it."""
    tail = fit_tail(seen, densities_m2)
    pcs = [mixture_pcs(tail, history, densities_m2) for history, _ in unseen]
    final_pc = np.concatenate([history.final_pc for history, _ in unseen])
    return HeldOutCheck(
        fitted_on,
        checked_on,
        len(final_pc),
        sum(history.came_back for history, _ in unseen),
        float(sum(each.sum() / pc_when_back for each, (_, pc_when_back) in zip(pcs, unseen, strict=True))),
        float(sum(history.early_pc.sum() for history, _ in unseen)) / BACK_PC,
        float(final_pc.mean()),
        float(np.concatenate(pcs).mean()),
    )


def _widened_pc(history: ComebackHistory, densities_m2: Floats, sigma_factor: float) -> Floats:
    """Return each event's early Pc with its sigmas multiplied by the factor, averaged over G."""
    peaks = -np.expm1(-densities_m2 * history.hbr_m**2)
    variance_factor = sigma_factor**2
    by_peak = peaks / variance_factor * (history.early_pc[:, None] / peaks) ** (1 / variance_factor)
    return by_peak.mean(axis=1)


def _early_and_final(event: Event) -> tuple[float, float] | None:
    """Return the provider's early and final Pc of an event, or None if it has no early update."""
    points = [(each.days_to_tca, each.pc_reported) for each in trend_series(event)]
    stated = [(days, pc) for days, pc in points if pc is not None]
    if not stated:
        return None
    final_days, final_pc = stated[-1]
    fewest_days = max(_EARLY_DAYS[0], final_days + _LEAST_WAIT_DAYS)
    early = [pc for days, pc in stated if fewest_days <= days <= _EARLY_DAYS[1]]
    return (early[-1], final_pc) if early else None
