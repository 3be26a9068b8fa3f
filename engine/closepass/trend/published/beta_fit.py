"""Fits a beta regression at its posterior mode, with the paper's N(0, 1) priors on the coefficients.

With hundreds of events, the population's parameters are known far better than any one event's intercepts.
They are therefore held at their mode when forecasting.
"""

import numpy as np
from scipy.optimize import minimize
from scipy.special import logit, softmax

from closepass.numerics.arrays import Floats
from closepass.trend.learning.archive import Archive, qualifying
from closepass.trend.published.beta_regression import (
    BetaForm,
    BetaRegression,
    Observations,
    Population,
    memberships,
)
from closepass.trend.published.random_effects import (
    BetaPart,
    EventSums,
    FloorPart,
    InterceptPosterior,
    LikelihoodPart,
)

_MOST_EVENTS = 1000
_MOST_ITERATIONS = 80
# A population's parameters end with the logarithms of its share, σa, σb and φ. These have wide normal
# priors, which matter only where the data would send one to zero or infinity.
_LOG_PRIOR_MEANS = np.array([0.0, 0.0, -1.0, 3.0])
_LOG_PRIOR_SIGMA = 2.0
_LOG_REACH = 7.0  # each of those logarithms is clipped to within this distance of its prior mean


def fit_beta_regression(archive: Archive, form: BetaForm, population_count: int = 1) -> BetaRegression:
    """Return the regression of this form fitted to the archive, with its steadiest population first."""
    objective = _Objective(Observations(qualifying(archive, _MOST_EVENTS), form), form)
    start = objective.start(population_count)
    # The powers of time are nearly collinear, which slows the optimiser. So it works in coordinates in which
    # the events' gradients are uncorrelated.
    scores = objective.event_scores(start)[1]
    whiten = np.linalg.inv(np.linalg.cholesky(scores.T @ scores + np.eye(start.size))).T

    def whitened(step: Floats) -> tuple[float, Floats]:
        value, gradient = objective(start + (whiten @ step).reshape(start.shape))
        return value, gradient @ whiten

    options = {"maxiter": _MOST_ITERATIONS, "maxcor": 30, "gtol": 0.02, "ftol": 1e-7}
    best = minimize(whitened, np.zeros(start.size), jac=True, method="L-BFGS-B", options=options).x
    populations = objective.model(start + (whiten @ best).reshape(start.shape)).populations
    return BetaRegression(form, tuple(sorted(populations, key=lambda population: -population.precision)))


class _Objective:
    """The negative log posterior, with its gradient.

    The parameters have one row for each population. A row holds the coefficients for the floor, those for the
    mean, and then the logarithms of the share, σa, σb and φ.
    """

    def __init__(self, seen: Observations, form: BetaForm) -> None:
        self._seen, self._form = seen, form
        self._floor_count = seen.floor_covariates.shape[1]
        coefficients = self._floor_count + seen.mean_covariates.shape[1]
        self._prior_means = np.concatenate([np.zeros(coefficients), _LOG_PRIOR_MEANS])
        self._prior_sigmas = np.concatenate([np.ones(coefficients), np.full(4, _LOG_PRIOR_SIGMA)])

    def start(self, population_count: int) -> Floats:
        """Return a first guess from least squares. Several populations start with different precisions."""
        seen = self._seen
        floor = np.linalg.lstsq(seen.floor_covariates, np.where(seen.values == 0, 2.0, -2.0))[0]
        mean = np.linalg.lstsq(seen.mean_covariates, logit(np.clip(seen.values_above, 0.05, 0.95)))[0]
        start = np.tile(np.concatenate([floor, mean, _LOG_PRIOR_MEANS]), (population_count, 1))
        if population_count > 1:
            start[:, -1] += np.linspace(2.0, -0.5, population_count)
        return start

    def model(self, parameters: Floats) -> BetaRegression:
        logs = np.clip(parameters[:, -4:], _LOG_PRIOR_MEANS - _LOG_REACH, _LOG_PRIOR_MEANS + _LOG_REACH)
        populations = (
            Population(float(share), row[: self._floor_count], row[self._floor_count : -4], *scales.tolist())
            for share, row, scales in zip(softmax(logs[:, 0]), parameters, np.exp(logs[:, 1:]), strict=True)
        )
        return BetaRegression(self._form, tuple(populations))

    def __call__(self, parameters: Floats) -> tuple[float, Floats]:
        log_likelihood, scores = self.event_scores(parameters)
        standardised = (parameters - self._prior_means) / self._prior_sigmas
        gradient = (standardised / self._prior_sigmas).ravel() - scores.sum(axis=0)
        return float((standardised**2).sum() / 2 - log_likelihood), gradient

    def event_scores(self, parameters: Floats) -> tuple[float, Floats]:
        """Return the total log likelihood, and its gradient for each event.

        An event's gradient is the posterior mean of the gradient that it would have if its intercepts and its
        population were known.
        """
        model = self.model(parameters)
        log_joint, parts = model.condition(self._seen)
        blocks = []
        for each, part, chance in zip(model.populations, parts, memberships(log_joint), strict=True):
            coefficients, scales = self._scores(each, *part)
            weight = chance[:, None]
            blocks.append(np.column_stack([weight * coefficients, chance - each.share, weight * scales]))
        return float(np.logaddexp.reduce(log_joint, axis=0).sum()), np.hstack(blocks)

    def _scores(
        self, population: Population, floor: InterceptPosterior, mean: InterceptPosterior
    ) -> tuple[Floats, Floats]:
        """Return each event's gradient in one population, by the coefficients and by ln σa, ln σb, ln φ."""
        seen = self._seen
        beta = BetaPart(seen.values_above, population.precision)
        floor_logit = _logits(seen.floor_covariates @ population.floor_coefficients, floor, seen.floor_sums)
        mean_logit = _logits(seen.mean_covariates @ population.mean_coefficients, mean, seen.mean_sums)
        coefficients = [
            _coefficient_scores(
                FloorPart(seen.values), floor_logit, floor, seen.floor_covariates, seen.floor_sums
            ),
            _coefficient_scores(beta, mean_logit, mean, seen.mean_covariates, seen.mean_sums),
        ]
        scales = [
            floor.weights * ((floor.intercepts / population.floor_sigma) ** 2 - 1),
            mean.weights * ((mean.intercepts / population.mean_sigma) ** 2 - 1),
            mean.weights * seen.mean_sums(beta.log_precision_score(mean_logit)),
        ]
        return np.hstack(coefficients), np.sum(scales, axis=2).T


def _logits(fixed: Floats, posterior: InterceptPosterior, sums: EventSums) -> Floats:
    """Return the logit of each update (rows) at each quadrature node of its event's intercept (columns)."""
    return fixed[:, None] + posterior.intercepts[sums.event_of_update]


def _coefficient_scores(
    part: LikelihoodPart, logits: Floats, posterior: InterceptPosterior, covariates: Floats, sums: EventSums
) -> Floats:
    """Return each event's gradient by the coefficients of one part of the likelihood."""
    expected = (part.score(logits) * posterior.weights[sums.event_of_update]).sum(axis=1)
    return sums(covariates * expected[:, None])
