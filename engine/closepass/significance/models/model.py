"""What the plane model and the six-dimensional model have in common."""

import math
from functools import lru_cache
from statistics import NormalDist
from typing import Literal, NamedTuple, Protocol, Self

import numpy as np

from closepass.common.errors import InputError
from closepass.numerics.arrays import Floats

# What a small p shows of the true miss, against the distance tested.
Tail = Literal["wider", "closer"]


class Pivots(NamedTuple):
    """Raw pivots, one of each for every miss distance tested."""

    wald: Floats
    root: Floats
    modified_root: Floats

    @property
    def bayesian_root(self) -> Floats:
        """r*_B under Jeffreys' prior, so that Pr(miss ≤ ψ | data) ≈ 1 − Φ(r*_B) (equations 18 and 19).

        The prior is flat in the state, which reduces equation 19 to q_B = r²/q: the mirror image of r* in r.
        """
        return 2 * self.root - self.modified_root


class Findings(NamedTuple):
    """A model's test at one threshold, and its limits for the true miss."""

    p_exact: float  # NaN if the model has no exact test
    wald: float
    root: float
    modified_root: float  # the lowest from the disc's edge to the threshold
    turns_back: bool
    low_m: float
    corrected_m: float
    high_m: float


class Model(Protocol):
    """A Gaussian observation of an encounter, which can be tested against any true miss distance."""

    @property
    def miss_m(self) -> Floats:
        """The estimated miss, in the conjunction plane."""

    @property
    def cov_m2(self) -> Floats:
        """Its covariance, to first order."""

    def pivots(self, distance_m: Floats) -> Pivots:
        """The pivots for each supposed true miss distance."""

    def moved_to(self, distance_m: float) -> Self:
        """The model centred on the most likely truth that has this miss distance."""

    def observed(self, draws: int, generator: np.random.Generator) -> Self:
        """Simulated observations of this model's centre, to be tested against one distance each."""


@lru_cache(maxsize=64)
def normal_quantile(name: str, probability: float) -> float:
    if not 0 < probability < 1:
        raise InputError(f"{name} must be between 0 and 1, not {probability}.")
    return NormalDist().inv_cdf(probability)


def p_value(pivot: float) -> float:
    """1 − Φ(pivot), with its relative precision down to 1e-308."""
    return 0.5 * math.erfc(pivot / math.sqrt(2))
