"""The profile of one subject: what its past errors say about its stated covariances."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any, cast

import numpy as np

from closepass.flags import Flag
from closepass.numerics.arrays import Floats
from closepass.realism.mixtures.mixture import (
    MatrixMixture,
    Mixture,
    MixtureKind,
    directional_factors,
    predictive,
)
from closepass.realism.mixtures.scoring import HeldOutScore
from closepass.realism.profiles.subject import Subject
from closepass.realism.whitening.whiteners import Whitening
from closepass.results import Result, jsonable
from closepass.results.wording import count_text

NOMINAL = "nominal"  # the key in `Profile.scores` for the covariance as it was stated
_RANGE_SHARES = (0.025, 0.975)


@dataclass(frozen=True, eq=False, repr=False)
class Profile(Result):
    """The three mixtures that were fitted to one subject's errors, with the evidence for them."""

    subject: Subject
    source: str
    simulated: bool
    count: int  # the number of errors that it was fitted to
    sigma_factor: float  # the best single factor on the stated sigmas
    mixtures: Mapping[MixtureKind, Mixture]
    scores: Mapping[str, HeldOutScore]  # by method, and for NOMINAL
    distances: Floats  # a selection of the errors' Mahalanobis distances, ascending, with the largest
    shares_beyond: Floats  # the share of the errors beyond each of those
    whitening: Whitening | None
    flags: tuple[Flag, ...]
    # The matrix mixture refitted with other numbers of components, without posteriors. Old files have none.
    by_components: Mapping[int, Mixture] = field(default_factory=dict)

    @property
    def matrix(self) -> MatrixMixture:
        return cast(MatrixMixture, self.mixtures[MixtureKind.MATRIX])

    @property
    def summary(self) -> str:
        return (
            f"Errors of {self.subject} are typically {self.sigma_factor:.2f} times the stated sigma "
            f"({count_text(self.count, 'simulated error' if self.simulated else 'error')})."
        )

    def to_dict(self) -> dict[str, Any]:
        subject = self.subject
        return jsonable(
            {
                "object_id": subject.object_id,
                "object_type": subject.object_type,
                "role": subject.role,
                "horizon_days": subject.horizon_days,
                "operator_ephemeris": subject.operator_ephemeris,
                "source": self.source,
                "simulated": self.simulated,
                "count": self.count,
                "sigma_factor": self.sigma_factor,
                "whitening": self.whitening and self.whitening.model,
                "cramer_von_mises": {str(name): each.cramer_von_mises for name, each in self.scores.items()},
                "log_likelihood": {str(name): each.log_likelihood for name, each in self.scores.items()},
                "r_hat": self.matrix.r_hat,
                "effective_draws": self.matrix.effective_draws,
                "flags": self.flags,
            }
        )


@lru_cache(maxsize=256)
def variance_range(mixture: Mixture) -> tuple[float, float]:
    """Return the central 95% of the mixture's variance factors over all directions, widened to include 1."""
    weights, factors = directional_factors(predictive(mixture))
    low, high = np.quantile(factors, _RANGE_SHARES, weights=weights, method="inverted_cdf")
    return min(float(low), 1.0), max(float(high), 1.0)
