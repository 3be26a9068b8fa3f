"""Zero-inflated beta regression with random intercepts, in its four published forms (sections 4.4 to 4.6).

The value is scaled to y = 1 + log10 Pc / 10, so that the floor is zero. The model is

    P(y = 0) = expit(x·α + a),   y | y > 0 ~ Beta(μφ, (1 - μ)φ),   μ = expit(z·β + b)

where the intercepts a ~ N(0, σa²) and b ~ N(0, σb²) belong to the event. The forms differ in the covariates x
and z, and in whether the events come from one population or from two.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import StrEnum
from typing import Annotated

import numpy as np
from msgspec import Meta
from scipy.special import expit

from closepass.common.constants import LOG10_PC_FLOOR
from closepass.common.schema import Positive
from closepass.numerics.arrays import Floats
from closepass.trend.distribution import LOG10_PC_GRID, Distribution
from closepass.trend.history import PcHistory
from closepass.trend.published.random_effects import (
    BetaPart,
    EventSums,
    FloorPart,
    InterceptPosterior,
    integrate,
)

_THRESHOLD_DAYS = 3.5
_LONGEST_DAYS = 7.5  # the polynomials are held constant before the screening window starts


class BetaForm(StrEnum):
    """The choice of covariates.

    `QUADRATIC` uses a quadratic in the days to TCA. `THRESHOLD` uses one quadratic before 3.5 days and
    another after (section 4.4.7). `PREVIOUS_VALUE` uses the event's previous value and powers of time
    (section 4.5).
    """

    QUADRATIC = "quadratic"
    THRESHOLD = "threshold"
    PREVIOUS_VALUE = "previous_value"

    def covariates(self, days_to_tca: Floats, previous: Floats) -> tuple[Floats, Floats]:
        """Return x and z for each update, given its time and the scaled value of the update before it."""
        powers: Floats = np.vander(np.minimum(days_to_tca, _LONGEST_DAYS), 4, increasing=True)
        if self is BetaForm.PREVIOUS_VALUE:
            return np.column_stack([powers[:, :2], previous]), np.column_stack([powers, previous])
        quadratic = powers[:, :3]
        if self is BetaForm.THRESHOLD:
            early = days_to_tca[:, None] > _THRESHOLD_DAYS
            quadratic = np.hstack([quadratic * ~early, quadratic * early])
        return quadratic, quadratic


def scaled(log10_pc: Floats) -> Floats:
    """Map log10 Pc to y, which is 0 at the floor and 1 at a Pc of one."""
    return 1 - log10_pc / LOG10_PC_FLOOR


class Observations:
    """Histories arranged for the two parts of the likelihood.

    The part for the floor uses every update. The beta part uses only the updates above the floor.
    """

    def __init__(self, histories: Sequence[PcHistory], form: BetaForm) -> None:
        first = 1 if form is BetaForm.PREVIOUS_VALUE else 0  # an event's first update has no previous value
        series = [scaled(history.floored) for history in histories]
        days = np.concatenate([history.days_to_tca[first:] for history in histories])
        previous = np.concatenate([np.roll(values, 1)[first:] for values in series])
        events = np.repeat(np.arange(len(series)), [len(values) - first for values in series])
        self.values = np.concatenate([values[first:] for values in series])
        self.floor_covariates, mean_covariates = form.covariates(days, previous)
        self.floor_sums = EventSums(events, len(series))
        above = self.values > 0
        self.values_above, self.mean_covariates = self.values[above], mean_covariates[above]
        self.mean_sums = EventSums(events[above], len(series))


@dataclass(frozen=True, slots=True, eq=False)
class Population:
    """The parameters of one cluster of events."""

    share: Positive  # the share of all events that belong to it
    floor_coefficients: Floats  # α
    mean_coefficients: Floats  # β
    floor_sigma: Positive  # σa
    mean_sigma: Positive  # σb
    precision: Positive  # φ

    def integrate(self, seen: Observations) -> tuple[InterceptPosterior, InterceptPosterior]:
        """Return the posteriors of each event's intercepts a and b, if it belongs to this population."""
        floor_logit = seen.floor_covariates @ self.floor_coefficients
        mean_logit = seen.mean_covariates @ self.mean_coefficients
        return (
            integrate(FloorPart(seen.values), floor_logit, self.floor_sigma, seen.floor_sums),
            integrate(
                BetaPart(seen.values_above, self.precision), mean_logit, self.mean_sigma, seen.mean_sums
            ),
        )


@dataclass(frozen=True, slots=True, eq=False)
class BetaRegression:
    """A fitted beta regression, with one population of events or a mixture of them (section 4.6)."""

    form: BetaForm
    populations: Annotated[tuple[Population, ...], Meta(min_length=1)]  # the steadiest first

    def condition(
        self, seen: Observations
    ) -> tuple[Floats, list[tuple[InterceptPosterior, InterceptPosterior]]]:
        """Return the log joint probabilities, and the posteriors of the intercepts in each population.

        Row p and column e hold the log probability that event e belongs to population p and has its values.
        """
        parts = [population.integrate(seen) for population in self.populations]
        log_shares = np.log([[population.share] for population in self.populations])
        return log_shares + [floor.log_likelihood + mean.log_likelihood for floor, mean in parts], parts

    def chance_steady(self, history: PcHistory) -> float:
        """Return the chance that the event belongs to the population whose values scatter least."""
        log_joint, _ = self.condition(Observations([history], self.form))
        return float(memberships(log_joint)[0, 0])

    def predict(self, history: PcHistory, at_days_to_tca: Floats) -> list[Distribution]:
        log_joint, parts = self.condition(Observations([history], self.form))
        previous = np.full(len(at_days_to_tca), scaled(history.floored)[-1])
        covariates = zip(*self.form.covariates(at_days_to_tca, previous), strict=True)
        chances = memberships(log_joint)[:, 0]
        distributions = []
        for row in covariates:
            by_population = [
                _cumulative(each, *part, *row) for each, part in zip(self.populations, parts, strict=True)
            ]
            distributions.append(Distribution(LOG10_PC_GRID, chances @ by_population))
        return distributions


def memberships(log_joint: Floats) -> Floats:
    """Return the chance that each event (columns) belongs to each population (rows)."""
    return np.exp(log_joint - np.logaddexp.reduce(log_joint, axis=0))


def _cumulative(
    population: Population,
    floor: InterceptPosterior,
    mean: InterceptPosterior,
    floor_row: Floats,
    mean_row: Floats,
) -> Floats:
    """Return the cumulative forecast on the grid, averaged over the posterior of the event's intercepts."""
    at_floor = floor.weights[0] @ expit(floor_row @ population.floor_coefficients + floor.intercepts[0])
    cells = BetaPart(scaled((LOG10_PC_GRID[1:] + LOG10_PC_GRID[:-1]) / 2), population.precision)
    log_density = cells.log_density(mean_row @ population.mean_coefficients + mean.intercepts)
    mass = np.exp(np.maximum(log_density - log_density.max(axis=0), -60.0))
    above = np.cumsum(mass @ (mean.weights[0] / mass.sum(axis=0)))
    return at_floor + (1 - at_floor) * np.concatenate([[0.0], above])
