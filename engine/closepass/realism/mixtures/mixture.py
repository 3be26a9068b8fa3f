"""Zero-mean normal mixtures of standardised errors (Elrod 2019, equation 1.2)."""

from __future__ import annotations

import math
from dataclasses import dataclass
from enum import StrEnum
from functools import cache
from typing import Any

import numpy as np

from closepass.numerics.arrays import Floats
from closepass.results import Result, jsonable
from closepass.results.wording import count_text

AXES = 3
# The indices of a covariance's lower triangle, row by row: rr, tr, tt, nr, nt, nn.
ROWS, COLUMNS = np.tril_indices(AXES)
POSTERIOR_DRAWS = 100
LARGEST_ERROR_SIGMAS = 1e9
_ROWS_AT_ONCE = 4096


class MixtureKind(StrEnum):
    """The three ways of fitting a mixture."""

    MATRIX = "matrix"
    SCALAR = "scalar"
    PERCENTILE = "percentile"

    @property
    def label(self) -> str:
        return "Percentile matching" if self is MixtureKind.PERCENTILE else f"{self.capitalize()} mixture"


@dataclass(frozen=True, eq=False, repr=False)
class Mixture(Result):
    """A distribution of standardised errors: z ~ Σ weights[g] N(0, covariances[g]).

    Here z = L⁻¹e, where LLᵀ is the stated RTN position covariance. If the stated covariance is correct, the
    mixture is one component whose covariance is the identity.

    Attributes
    ----------
    weights : ndarray, shape (components,)
        The chance of each component. They sum to 1.
    covariances : ndarray, shape (components, 3, 3)
        The covariance of z in each component, which has no unit.
    """

    weights: Floats
    covariances: Floats

    @property
    def summary(self) -> str:
        sigmas = math.sqrt(self.weights @ mean_variances(self))
        components = count_text(len(self.weights), "component")
        return f"{components}; the root-mean-square error is {sigmas:.3g} times that stated."

    def to_dict(self) -> dict[str, Any]:
        return jsonable({"weights": self.weights, "covariances": self.covariances})

    def log_density(self, z: Floats) -> Floats:
        """Return the natural logarithm of the density, shaped (n,), at errors `z`, shaped (n, 3)."""
        z = np.atleast_2d(np.asarray(z, dtype=float))
        blocks = np.array_split(z, len(z) // _ROWS_AT_ONCE + 1)
        return np.concatenate(
            [np.logaddexp.reduce(weighted_log_densities(self, block), axis=1) for block in blocks]
        )


@dataclass(frozen=True, eq=False, repr=False)
class MatrixMixture(Mixture):
    """One mixture that summarises a posterior, with draws from that posterior and their convergence."""

    draws: Mixture  # POSTERIOR_DRAWS mixtures in turn, weighted to sum to the predictive density
    r_hat: float
    effective_draws: float
    seed: int

    def to_dict(self) -> dict[str, Any]:
        convergence = {"r_hat": self.r_hat, "effective_draws": self.effective_draws, "seed": self.seed}
        return super().to_dict() | jsonable(convergence)


def scale_mixture(weights: Floats, variance_factors: Floats) -> Mixture:
    """Return the mixture whose components multiply the whole stated covariance by one factor each."""
    return Mixture(weights, variance_factors[:, None, None] * np.eye(AXES))


AS_STATED = scale_mixture(np.ones(1), np.ones(1))


def predictive(mixture: Mixture) -> Mixture:
    """Return the next error's distribution: the mean over the posterior if there is one, else `mixture`."""
    return mixture.draws if isinstance(mixture, MatrixMixture) else mixture


def mean_variances(mixture: Mixture) -> Floats:
    """Return each component's variance factor, averaged over the three axes."""
    return np.trace(mixture.covariances, axis1=1, axis2=2) / AXES


def weighted_log_densities(mixture: Mixture, z: Floats) -> Floats:
    """Return log(weight × density), shaped (error, component)."""
    precisions = np.linalg.inv(mixture.covariances).reshape(-1, AXES * AXES)
    products = (z[:, :, None] * z[:, None, :]).reshape(-1, AXES * AXES)
    log_normalisers = np.linalg.slogdet(mixture.covariances)[1] + AXES * math.log(2 * math.pi)
    return np.log(mixture.weights) - 0.5 * (log_normalisers + products @ precisions.T)


def binned_factors(weights: Floats, variance_factors: Floats, bins: int) -> tuple[Floats, Floats]:
    """Merge variance factors into at most `bins`, and return each bin's weight and mean factor.

    The bins are of equal width in the logarithm, so that a rare large factor stays apart.
    """
    logs = np.log(variance_factors)
    width = max(float(np.ptp(logs)), 1e-9) / bins
    index = np.minimum(((logs - logs.min()) / width).astype(np.int64), bins - 1)
    totals = np.bincount(index, weights).astype(float)
    used = totals > 0
    return totals[used], np.bincount(index, weights * variance_factors)[used] / totals[used]


def directional_factors(mixture: Mixture) -> tuple[Floats, Floats]:
    """Return the weights and variance factors of a scale mixture with the same distribution of |z|.

    Within a component, |z|² is χ²₃ times Σ λᵢuᵢ², for eigenvalues λ and an independent uniform direction u.
    """
    squares, shares = _octant_rule()
    factors = np.linalg.eigvalsh(mixture.covariances) @ squares.T
    return np.outer(mixture.weights, shares).ravel(), factors.ravel()


@cache
def _octant_rule(order: int = 8) -> tuple[Floats, Floats]:
    """Return a quadrature rule for the mean over directions: their squared coordinates, and the weights.

    Only the squares are needed, so one octant of the sphere is enough.
    """
    heights, shares = (half[order:] for half in np.polynomial.legendre.leggauss(2 * order))
    cosines_squared = np.cos((np.arange(order) + 0.5) * math.pi / (2 * order)) ** 2
    across = 1 - heights**2
    squares = np.column_stack(
        [
            np.outer(across, cosines_squared).ravel(),
            np.outer(across, 1 - cosines_squared).ravel(),
            np.repeat(heights**2, order),
        ]
    )
    return squares, np.repeat(shares, order) / order
