"""The typical tail, from how often events with a very low Pc come back.

With honest errors, today's Pc is the mean of every later one. The chance of coming back is therefore
today's true Pc over the mean Pc of an event that has come back, which the histories give.

They give no geometry, so G, the Pc at zero miss, takes the spread of real conjunctions. An early Pc of p then
lies at d² = 2 ln(G/p), where a variance factor s gives (G/s) exp(−d²/2s).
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

_EARLY_DAYS = (3.0, 7.0)
_LEAST_WAIT_DAYS = 2.0
# ESA floors Pc at the first, so a lower one has no known distance. Above the second, honest errors come back.
LOW_PC = (1e-30, 1e-10)
BACK_PC = DEFAULT_THRESHOLDS.green
GEOMETRY_FACTORS = (0.1, 10.0)
_FEWEST_BACK = 3
_FEWEST_CONJUNCTIONS = 10
_DECILES = np.arange(1, 10) / 10
_SIGMA_FACTORS = [float(factor) for factor in range(2, 101)]
_ONE_STANDARD_ERROR = 0.5  # in log-likelihood
_MOST_WEIGHT = 0.5


@dataclass(frozen=True, slots=True, eq=False)
class History:
    """One archive's events that were far from a collision days ahead, in the archive's order."""

    name: str
    hbr_m: float
    early_pc: Floats
    final_pc: Floats

    @classmethod
    def of(cls, name: str, events: Iterable[Event], hbr_m: float) -> "History":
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
        return int((self.final_pc >= BACK_PC).sum())

    @property
    def pc_when_back(self) -> float:
        return float(self.final_pc.sum()) / self.came_back

    def half(self, which: int) -> "History":
        """Every other event, from the first (0) or the second (1)."""
        return replace(self, early_pc=self.early_pc[which::2], final_pc=self.final_pc[which::2])


class Check(NamedTuple):
    """A tail against events that it was not fitted on."""

    fitted_on: str
    checked_on: str
    events: int
    came_back: int
    expected_back: float
    honest_back: float  # the most that the stated covariances allow
    mean_final_pc: float
    mean_mixture_pc: float


def peak_densities(conjunctions: Iterable[Event]) -> Floats:
    """The deciles of 1/(2σ₁σ₂), in m⁻². Times the radius squared, that is G."""
    planes = (collision_risk(each.latest, hard_body(each.latest)).classic for each in conjunctions)
    densities = [1 / (2 * math.prod(plane.principal[2:])) for plane in planes if plane]
    if len(densities) < _FEWEST_CONJUNCTIONS:
        raise InputError(
            f"The geometry needs {_FEWEST_CONJUNCTIONS} conjunctions with covariances, not {len(densities)}."
        )
    return np.quantile(densities, _DECILES)


def fit_typical(histories: Sequence[History], densities_m2: Floats) -> Typical:
    return Typical(
        fit_tail(histories, densities_m2),
        {factor: fit_tail(histories, factor * densities_m2) for factor in GEOMETRY_FACTORS},
        " and ".join(each.name for each in histories),
        sum(len(each.early_pc) for each in histories),
        sum(each.came_back for each in histories),
    )


def fit_tail(histories: Sequence[History], densities_m2: Floats) -> Tail:
    """By Poisson likelihood. For each factor, the best weight is the one that expects the count seen.

    Events come back about as often from any distance, which bounds the factor from below only. So it is the
    narrowest, and with that the rarest, that lies within one standard error of the best.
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


def mixture_pcs(tail: Tail, history: History, densities_m2: Floats) -> Floats:
    widened = _widened_pc(history, densities_m2, tail.sigma_factor)
    return (1 - tail.weight) * history.early_pc + tail.weight * widened


def held_out_checks(histories: Sequence[History], densities_m2: Floats) -> list[Check]:
    """Each half of the events under the other half's tail, and each archive under the other archives'.

    The mean Pc of an event that is back depends on the radius, so an unseen archive keeps its own.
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
    seen: Sequence[History],
    unseen: Sequence[tuple[History, float]],
    densities_m2: Floats,
) -> Check:
    tail = fit_tail(seen, densities_m2)
    pcs = [mixture_pcs(tail, history, densities_m2) for history, _ in unseen]
    final_pc = np.concatenate([history.final_pc for history, _ in unseen])
    return Check(
        fitted_on,
        checked_on,
        len(final_pc),
        sum(history.came_back for history, _ in unseen),
        float(sum(each.sum() / pc_when_back for each, (_, pc_when_back) in zip(pcs, unseen, strict=True))),
        float(sum(history.early_pc.sum() for history, _ in unseen)) / BACK_PC,
        float(final_pc.mean()),
        float(np.concatenate(pcs).mean()),
    )


def _widened_pc(history: History, densities_m2: Floats, sigma_factor: float) -> Floats:
    """Each event's Pc with wider errors, averaged over G."""
    peaks, variance_factor = -np.expm1(-densities_m2 * history.hbr_m**2), sigma_factor**2
    return (peaks / variance_factor * (history.early_pc[:, None] / peaks) ** (1 / variance_factor)).mean(
        axis=1
    )


def _early_and_final(event: Event) -> tuple[float, float] | None:
    points = [(each.days_to_tca, each.pc_reported) for each in trend_series(event)]
    stated = [(days, pc) for days, pc in points if pc is not None]
    early = [
        pc
        for days, pc in stated
        if max(_EARLY_DAYS[0], stated[-1][0] + _LEAST_WAIT_DAYS) <= days <= _EARLY_DAYS[1]
    ]
    return (early[-1], stated[-1][1]) if early else None
