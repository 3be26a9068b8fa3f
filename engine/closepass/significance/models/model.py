"""The interface and the result types that the plane model and the six-dimensional model share."""

import math
from functools import lru_cache
from statistics import NormalDist
from typing import Literal, NamedTuple, Protocol, Self

import numpy as np

from closepass.common.errors import InputError
from closepass.numerics.arrays import Floats

# Which way a test looks: a small p shows that the true miss is wider, or closer, than the distance tested.
Tail = Literal["wider", "closer"]


class Pivots(NamedTuple):
    """The three raw pivots. Each array has a value for every miss distance that was tested."""

    wald: Floats
    root: Floats
    modified_root: Floats

    @property
    def bayesian_root(self) -> Floats:
        """The root r*_B under Jeffreys' prior, for which Pr(miss ≤ ψ | data) ≈ 1 − Φ(r*_B).

        See Elkantassi and Davison's equations 18 and 19. The prior is flat in the state, which reduces
        equation 19 to q_B = r²/q. So r*_B is the mirror image of r* about r.
        """
        return 2 * self.root - self.modified_root


class MissStatistics(NamedTuple):
    """A model's statistics at one threshold, and its confidence limits for the true miss distance."""

    p_exact: float  # NaN if the model has no exact test
    wald: float
    root: float
    modified_root: float  # the lowest from the disc's edge to the threshold
    turns_back: bool  # whether r* rises with the distance, where it should fall
    low_m: float
    corrected_m: float  # the distance at which p is one half
    high_m: float


class MissModel(Protocol):
    """A Gaussian observation of an encounter, which can be tested against any true miss distance."""

    @property
    def miss_m(self) -> Floats:
        """The estimated miss, in the conjunction plane."""

    @property
    def cov_m2(self) -> Floats:
        """The covariance of that miss, to first order."""

    def pivots(self, distance_m: Floats) -> Pivots:
        """Return the pivots for each hypothetical true miss distance."""

    def moved_to(self, distance_m: float) -> Self:
        """Return the model centred on the most likely true state that has this miss distance."""

    def observed(self, draws: int, generator: np.random.Generator) -> Self:
        """Return a batch of simulated observations, taking this model's centre as the truth.

        The batch's `pivots` takes one distance for each observation.
        """


@lru_cache(maxsize=64)
def normal_quantile(name: str, probability: float) -> float:
    """Return Φ⁻¹(probability). Raises `InputError`, naming the value `name`, unless it is between 0 and 1."""
    if not 0 < probability < 1:
        raise InputError(f"{name} must be between 0 and 1, not {probability}.")
    return NormalDist().inv_cdf(probability)


def p_value(pivot: float) -> float:
    """Return 1 − Φ(pivot). It keeps its relative precision down to 1e-308."""
    return 0.5 * math.erfc(pivot / math.sqrt(2))
