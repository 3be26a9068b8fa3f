"""Computing Pc when the errors follow mixtures, as a weighted sum over pairs of components.

The method is that of Elrod 2019, section 1.7.
"""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from closepass.common.constants import LOG10_PC_FLOOR
from closepass.common.errors import Unavailable
from closepass.numerics.arrays import Floats
from closepass.probability import Encounter, Risk, pc_2d
from closepass.probability.estimate import headline_pcs
from closepass.realism.mixtures.mixture import (
    AXES,
    POSTERIOR_DRAWS,
    MatrixMixture,
    Mixture,
    binned_factors,
    mean_variances,
    predictive,
    scale_mixture,
)

# The headline method is slow, so for it the factors of a scale mixture are merged into this many bins.
_FEW_COMPONENTS = 8
# A component of a posterior draw is rare if it has over this many times the variance of the widest component
# of the summary mixture. The summary would hide such components, so they are checked separately.
_RARE_WIDTH = 2.0
# The plane is trusted while its errors, summed over the pairs, are within this share of the sum.
_PLANE_TOLERANCE = 0.01
_INTERVAL_SHARES = (0.025, 0.975)


@dataclass(frozen=True, slots=True)
class MixturePc:
    """The weighted sum of the components' Pcs, with what is known of its accuracy."""

    pc: float
    interval: tuple[float, float] | None = None  # the 95% credible interval; it needs a posterior and a plane
    in_plane: bool = False  # whether one conjunction plane was found to hold for every component
    unresolved: float = 0.0  # the weight of the components whose Pc did not converge, which `pc` leaves out


def shared_pc(risk: Risk, mixture: Mixture) -> MixturePc:
    """Return Pc under a scale mixture in which both objects always take the same component."""
    risk.require_conjunction()
    factors = mean_variances(mixture)
    pcs = np.full(len(factors), risk.pc, dtype=float)
    widened = factors != 1
    pcs[widened] = risk.rescaled_many(np.column_stack([factors, factors])[widened])
    return _summed(mixture.weights, pcs)


def mixture_pc(risk: Risk, primary: Mixture, secondary: Mixture) -> MixturePc:
    """Return Pc when each object's error follows its own mixture, independently of the other's.

    The conjunction plane is a linearisation for the stated covariances. A wider component reaches further
    round the curve of the orbit, and can hit where the plane says that it misses. So the mixtures are first
    reduced to a few components, and each pair of those is computed by the headline method. Only if the plane
    reproduces those results is it used for the thousands of pairs of a posterior.
    """
    few = _with_few_components(primary), _with_few_components(secondary)
    weights, pcs = np.outer(few[0].weights, few[1].weights), _headline_pairs(risk, *few)
    in_full = _summed(weights, pcs)
    try:
        plane = risk.plane()
    except Unavailable:
        return in_full
    _, plane_pcs = _plane_pairs(plane, *few)
    plane_error = (weights * np.abs(plane_pcs[0] - pcs)).sum()
    if not plane_error <= _PLANE_TOLERANCE * max(in_full.pc, 10**LOG10_PC_FLOOR):
        return in_full
    if few == (primary, secondary):
        return MixturePc(in_full.pc, in_plane=True)
    by_draw = np.multiply(*_plane_pairs(plane, primary, secondary)).sum(axis=(1, 2))
    pc = min(float(by_draw.mean()), 1.0)
    if len(by_draw) == 1:
        return MixturePc(pc, in_plane=True)
    low, high = np.quantile(by_draw, _INTERVAL_SHARES).tolist()
    # Far in the tail one wide draw can carry the mean above the quantile.
    return MixturePc(pc, (min(low, pc), min(max(high, pc), 1.0)), in_plane=True)


def _summed(weights: Floats, pcs: Floats) -> MixturePc:
    """Return the weighted sum of the Pcs, and note the weight of those that are NaN."""
    return MixturePc(
        min(float(np.nansum(weights * pcs)), 1.0), unresolved=float(weights[np.isnan(pcs)].sum())
    )


def _headline_pairs(risk: Risk, primary: Mixture, secondary: Mixture) -> Floats:
    """Return the headline Pc for each pair, shaped (primary's component, secondary's component).

    It is NaN where no method converges.
    """
    conjunction = risk.require_conjunction()
    roots = np.empty((len(primary.weights), len(secondary.weights), *conjunction.roots.shape))
    roots[:, :, 0] = (conjunction.roots[0] @ _root_factors(primary))[:, None]
    roots[:, :, 1] = conjunction.roots[1] @ _root_factors(secondary)
    return headline_pcs(conjunction, roots=roots)


def _root_factors(mixture: Mixture) -> Floats:
    """Return the matrices (components, 6, 6) that turn the stated covariance's root into each component's.

    Residuals say nothing of velocity. The part of the velocity error that position does not explain is
    therefore scaled by the component's mean variance factor.
    """
    factors = np.sqrt(mean_variances(mixture))[:, None, None] * np.eye(2 * AXES)
    factors[:, :AXES, :AXES] = np.linalg.cholesky(mixture.covariances)
    return factors


def _plane_pairs(plane: Encounter, primary: Mixture, secondary: Mixture) -> tuple[Floats, Floats]:
    """Return the weights and the Pcs in the plane, shaped (draw, primary's component, secondary's)."""
    primary_weights, primary_m2 = _projected(primary, plane.primary_gain_m)
    secondary_weights, secondary_m2 = _projected(secondary, plane.secondary_gain_m)
    pcs = pc_2d(plane.miss_m, primary_m2[:, :, None] + secondary_m2[:, None, :], plane.hbr_m)
    return primary_weights[:, :, None] * secondary_weights[:, None, :], pcs


def _projected(mixture: Mixture, gain_m: Floats) -> tuple[Floats, Floats]:
    """Return the weights (draw, component), and the covariances in the plane (draw, component, 2, 2)."""
    draws = POSTERIOR_DRAWS if isinstance(mixture, MatrixMixture) else 1
    components = predictive(mixture)
    position, velocity = gain_m[:, :AXES], gain_m[:, AXES:]
    in_plane_m2 = components.covariances.reshape(-1, AXES * AXES) @ np.kron(position, position).T
    in_plane_m2 += np.outer(mean_variances(components), velocity @ velocity.T)
    weights = components.weights.reshape(draws, -1)
    return weights / weights.sum(axis=1, keepdims=True), in_plane_m2.reshape(draws, -1, 2, 2)


@lru_cache(maxsize=256)
def _with_few_components(mixture: Mixture) -> Mixture:
    """Return a mixture with few enough components for the headline method to compute every pair.

    A posterior is replaced by its summary mixture, with its rare wide components added. A scale mixture with
    many factors has them merged into bins. Any other mixture is returned as it is.
    """
    variances = mean_variances(mixture)
    if isinstance(mixture, MatrixMixture):
        drawn = mean_variances(mixture.draws)
        if not (rare := drawn > _RARE_WIDTH * variances.max()).any():
            return Mixture(mixture.weights, mixture.covariances)
        wide = scale_mixture(*binned_factors(mixture.draws.weights[rare], drawn[rare], 2))
        return Mixture(
            np.concatenate([mixture.weights * (1 - wide.weights.sum()), wide.weights]),
            np.concatenate([mixture.covariances, wide.covariances]),
        )
    is_scalar = np.allclose(mixture.covariances, variances[:, None, None] * np.eye(AXES))
    if len(variances) <= _FEW_COMPONENTS or not is_scalar:
        return mixture
    return scale_mixture(*binned_factors(mixture.weights, variances, _FEW_COMPONENTS))
