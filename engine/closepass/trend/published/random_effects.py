"""The two parts of the zero-inflated beta likelihood, and the integral over each event's random intercepts.

The intercepts of the two parts are independent, so each needs only a one-dimensional integral. It is computed
by Gauss-Hermite quadrature, centred on that event's own posterior mode. Arrays have a row for each update or
for each event, and a column for each quadrature node.
"""

from dataclasses import dataclass
from typing import Protocol

import numpy as np
from scipy.special import digamma, expit, gammaln, log_expit

from closepass.numerics.arrays import Floats, Ints

_NODES, _NODE_WEIGHTS = np.polynomial.hermite_e.hermegauss(15)
_LOG_NODE_WEIGHTS = np.log(_NODE_WEIGHTS / np.sqrt(2 * np.pi)) + _NODES**2 / 2
_MOST_NEWTON_STEPS, _LONGEST_STEP, _SETTLED = 30, 1.5, 1e-3
_EDGE = 1e-4  # how near a scaled value or mean may come to 0 or 1


class LikelihoodPart(Protocol):
    """One part of the likelihood of each update, as a function of its logit.

    `score` is the derivative of `log_density` by the logit, and `information` is the Fisher information.
    """

    def log_density(self, logit: Floats) -> Floats: ...
    def score(self, logit: Floats) -> Floats: ...
    def information(self, logit: Floats) -> Floats: ...


@dataclass(frozen=True, slots=True)
class FloorPart:
    """The Bernoulli likelihood of whether each update is at the floor, where its scaled value is zero."""

    scaled: Floats

    def log_density(self, logit: Floats) -> Floats:
        return log_expit(np.where(self.scaled[:, None] == 0, logit, -logit))

    def score(self, logit: Floats) -> Floats:
        return (self.scaled[:, None] == 0) - expit(logit)

    def information(self, logit: Floats) -> Floats:
        return expit(logit) * expit(-logit)


class BetaPart:
    """The likelihood of each value above the floor: a beta density with mean expit(logit) and precision φ."""

    def __init__(self, scaled: Floats, precision: float) -> None:
        inside = np.clip(scaled, _EDGE, 1 - _EDGE)[:, None]
        self._log_value, self._log_rest, self._precision = np.log(inside), np.log1p(-inside), precision

    def log_density(self, logit: Floats) -> Floats:
        first, second = self._shapes(logit)
        constant = gammaln(self._precision) - gammaln(first) - gammaln(second)
        return constant + (first - 1) * self._log_value + (second - 1) * self._log_rest

    def score(self, logit: Floats) -> Floats:
        first, second = self._shapes(logit)
        surprise = self._log_value - self._log_rest - digamma(first) + digamma(second)
        return first * second / self._precision * surprise

    def information(self, logit: Floats) -> Floats:
        """Return the information with ψ'(x) approximated by 1/x + 1/x². It only has to place the nodes."""
        first, second = self._shapes(logit)
        return first * second / self._precision + (first**2 + second**2) / self._precision**2

    def log_precision_score(self, logit: Floats) -> Floats:
        """Return the derivative of the log density by ln φ."""
        first, second = self._shapes(logit)
        return (
            self._precision * digamma(self._precision)
            + first * (self._log_value - digamma(first))
            + second * (self._log_rest - digamma(second))
        )

    def _shapes(self, logit: Floats) -> tuple[Floats, Floats]:
        first = np.clip(expit(logit), _EDGE, 1 - _EDGE) * self._precision
        return first, self._precision - first


@dataclass(frozen=True, slots=True, eq=False)
class InterceptPosterior:
    """The posterior of each event's intercept as weighted nodes, and the event's marginal log likelihood."""

    log_likelihood: Floats
    intercepts: Floats
    weights: Floats


class EventSums:
    """A function that sums rows of updates into one row for each event.

    The updates must be grouped by event. An event with no updates gets a row of zeros.
    """

    def __init__(self, event_of_update: Ints, event_count: int) -> None:
        self.event_of_update, self.event_count = event_of_update, event_count
        self._present, self._starts = np.unique(event_of_update, return_index=True)

    def __call__(self, by_update: Floats) -> Floats:
        sums = np.zeros((self.event_count, by_update.shape[1]))
        if len(by_update):
            sums[self._present] = np.add.reduceat(by_update, self._starts)
        return sums


def integrate(part: LikelihoodPart, fixed_logit: Floats, sigma: float, sums: EventSums) -> InterceptPosterior:
    """Integrate out each event's intercept, whose prior is N(0, sigma²).

    `fixed_logit` is each update's logit without the intercept. Newton's method first finds the posterior
    modes, on which the quadrature is centred.
    """
    fixed, owner = fixed_logit[:, None], sums.event_of_update
    mode = np.zeros((sums.event_count, 1))
    for completed in range(_MOST_NEWTON_STEPS):
        logit = fixed + mode[owner]
        information = sums(part.information(logit)) + sigma**-2
        step = (sums(part.score(logit)) - mode / sigma**2) / information
        if np.abs(step).max() < _SETTLED:
            break
        limit = _LONGEST_STEP * 0.9**completed  # shrinks, so that no mode can oscillate for ever
        mode += np.clip(step, -limit, limit)
    spread = information**-0.5
    intercepts = mode + spread * _NODES
    log_terms = (
        sums(part.log_density(fixed + intercepts[owner]))
        - 0.5 * (intercepts / sigma) ** 2
        + np.log(spread / sigma)
        + _LOG_NODE_WEIGHTS
    )
    log_likelihood = np.logaddexp.reduce(log_terms, axis=1)
    return InterceptPosterior(log_likelihood, intercepts, np.exp(log_terms - log_likelihood[:, None]))
