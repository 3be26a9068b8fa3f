"""Pc when errors follow mixtures: a weighted sum over pairs of components (Elrod 2019, 1.7)."""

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

_FEW_COMPONENTS = 8
# A posterior's components with this many times the variance of its summary's widest are checked apart.
_RARE_WIDTH = 2.0
# The plane is trusted while its errors, summed over the pairs, are within this share of the sum.
_PLANE_TOLERANCE = 0.01
_INTERVAL_SHARES = (0.025, 0.975)


@dataclass(frozen=True, slots=True)
class MixturePc:
    pc: float
    interval: tuple[float, float] | None = None  # 95% credible, where there is a posterior and a plane
    in_plane: bool = False
    unresolved: float = 0.0  # the weight of the components whose Pc did not converge, which `pc` leaves out


def shared_pc(risk: Risk, mixture: Mixture) -> MixturePc:
    """Both objects take the same component of a scale mixture."""
    risk.require_conjunction()
    factors = mean_variances(mixture)
    pcs, widened = np.full(len(factors), risk.pc, dtype=float), factors != 1
    pcs[widened] = risk.rescaled_many(np.column_stack([factors, factors])[widened])
    return _summed(mixture.weights, pcs)


def mixture_pc(risk: Risk, primary: Mixture, secondary: Mixture) -> MixturePc:
    """Each object takes a component of its own, and each pair gets the headline's own Pc.

    The plane is a linearisation for the stated covariances. A wider component reaches further round the
    curve of the orbit, and can hit where the plane says that it misses. Only where the plane reproduces
    every pair does it serve for the thousands of pairs of a posterior.
    """
    few = _with_few_components(primary), _with_few_components(secondary)
    weights, pcs = np.outer(few[0].weights, few[1].weights), _headline_pairs(risk, *few)
    in_full = _summed(weights, pcs)
    try:
        plane = risk.plane()
    except Unavailable:
        return in_full
    plane_error = (weights * np.abs(_plane_pairs(plane, *few)[1][0] - pcs)).sum()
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
    return MixturePc(
        min(float(np.nansum(weights * pcs)), 1.0), unresolved=float(weights[np.isnan(pcs)].sum())
    )


def _headline_pairs(risk: Risk, primary: Mixture, secondary: Mixture) -> Floats:
    """Pc by the primary's component (down) and the secondary's (across). NaN where it does not converge."""
    conjunction = risk.require_conjunction()
    roots = np.empty((len(primary.weights), len(secondary.weights), *conjunction.roots.shape))
    roots[:, :, 0] = (conjunction.roots[0] @ _root_factors(primary))[:, None]
    roots[:, :, 1] = conjunction.roots[1] @ _root_factors(secondary)
    return headline_pcs(conjunction, roots=roots)


def _root_factors(mixture: Mixture) -> Floats:
    """Residuals say nothing of velocity, so what is left of it given the position takes the mean factor."""
    factors = np.sqrt(mean_variances(mixture))[:, None, None] * np.eye(2 * AXES)
    factors[:, :AXES, :AXES] = np.linalg.cholesky(mixture.covariances)
    return factors


def _plane_pairs(plane: Encounter, primary: Mixture, secondary: Mixture) -> tuple[Floats, Floats]:
    """Weight and Pc, shaped (draw, primary's component, secondary's component)."""
    primary_weights, primary_m2 = _projected(primary, plane.primary_gain_m)
    secondary_weights, secondary_m2 = _projected(secondary, plane.secondary_gain_m)
    pcs = pc_2d(plane.miss_m, primary_m2[:, :, None] + secondary_m2[:, None, :], plane.hbr_m)
    return primary_weights[:, :, None] * secondary_weights[:, None, :], pcs


def _projected(mixture: Mixture, gain_m: Floats) -> tuple[Floats, Floats]:
    """Each draw's weights, and its components' covariances in the plane."""
    draws, components = POSTERIOR_DRAWS if isinstance(mixture, MatrixMixture) else 1, predictive(mixture)
    position, velocity = gain_m[:, :AXES], gain_m[:, AXES:]
    in_plane_m2 = components.covariances.reshape(-1, AXES * AXES) @ np.kron(position, position).T
    in_plane_m2 += np.outer(mean_variances(components), velocity @ velocity.T)
    weights = components.weights.reshape(draws, -1)
    return weights / weights.sum(axis=1, keepdims=True), in_plane_m2.reshape(draws, -1, 2, 2)


@lru_cache(maxsize=256)
def _with_few_components(mixture: Mixture) -> Mixture:
    """A posterior's summary with its rare wide draws, or many scale factors merged into bins."""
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
