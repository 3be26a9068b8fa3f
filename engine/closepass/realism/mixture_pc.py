"""Pc when errors follow mixtures: a weighted sum over pairs of components (Elrod 2019, 1.7)."""

from dataclasses import dataclass

import numpy as np

from closepass.constants import LOG10_PC_FLOOR
from closepass.errors import Unavailable
from closepass.numerics.arrays import Floats
from closepass.probability import Encounter, Risk, pc_2d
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
# The plane is trusted while no checked pair of components moves the sum by more than this share.
_PLANE_TOLERANCE = 0.1
_INTERVAL_SHARES = (0.025, 0.975)


@dataclass(frozen=True, slots=True)
class MixturePc:
    pc: float
    interval: tuple[float, float] | None  # 95% credible, where there is a posterior and a plane
    in_plane: bool


def mixture_pc(risk: Risk, primary: Mixture, secondary: Mixture) -> MixturePc:
    """In the plane of the headline Pc where that holds for the components too, else by the headline's method.

    The plane is a linearisation for the stated covariances. A wider component reaches further round the
    curve of the orbit, and can hit where the plane says that it misses.
    """
    few = _with_few_components(primary), _with_few_components(secondary)
    try:
        plane = risk.plane()
    except Unavailable:
        return _pair_by_pair(risk, *few)
    weights, pcs = _pairs(plane, primary, secondary, by_draw=True)
    by_draw = (weights * pcs).sum(axis=(1, 2))
    pc = min(float(by_draw.mean()), 1.0)
    if not _plane_holds(risk, plane, *few, pc):
        return _pair_by_pair(risk, *few)
    if len(by_draw) == 1:
        return MixturePc(pc, None, in_plane=True)
    low, high = np.quantile(by_draw, _INTERVAL_SHARES).tolist()
    # Far in the tail one wide draw can carry the mean above the quantile.
    return MixturePc(pc, (min(low, pc), min(max(high, pc), 1.0)), in_plane=True)


def _pairs(plane: Encounter, primary: Mixture, secondary: Mixture, *, by_draw: bool) -> tuple[Floats, Floats]:
    """Weight and Pc, shaped (draw, primary's component, secondary's component)."""
    primary_weights, primary_m2 = _projected(primary, plane.primary_gain_m, by_draw)
    secondary_weights, secondary_m2 = _projected(secondary, plane.secondary_gain_m, by_draw)
    pcs = pc_2d(plane.miss_m, primary_m2[:, :, None] + secondary_m2[:, None, :], plane.hbr_m)
    return primary_weights[:, :, None] * secondary_weights[:, None, :], pcs


def _projected(mixture: Mixture, gain_m: Floats, by_draw: bool) -> tuple[Floats, Floats]:
    """Each draw's weights, and its components' covariances in the plane.

    Residuals say nothing of velocity, so what is left of it given the position takes the mean factor.
    """
    draws = POSTERIOR_DRAWS if by_draw and isinstance(mixture, MatrixMixture) else 1
    components = predictive(mixture) if by_draw else mixture
    position, velocity = gain_m[:, :AXES], gain_m[:, AXES:]
    in_plane_m2 = components.covariances.reshape(-1, AXES * AXES) @ np.kron(position, position).T
    in_plane_m2 += np.outer(mean_variances(components), velocity @ velocity.T)
    weights = components.weights.reshape(draws, -1)
    return weights / weights.sum(axis=1, keepdims=True), in_plane_m2.reshape(draws, -1, 2, 2)


def _plane_holds(risk: Risk, plane: Encounter, primary: Mixture, secondary: Mixture, pc: float) -> bool:
    """Recompute in full the pair of components that adds most, and the widest pair."""
    weights, pcs = (values[0] for values in _pairs(plane, primary, secondary, by_draw=False))
    greatest = divmod(int((weights * pcs).argmax()), len(secondary.weights))
    widest = int(mean_variances(primary).argmax()), int(mean_variances(secondary).argmax())
    allowed = _PLANE_TOLERANCE * max(pc, 10**LOG10_PC_FLOOR)
    return all(
        weights[pair]
        * abs(risk.rescaled(primary.covariances[pair[0]], secondary.covariances[pair[1]]) - pcs[pair])
        <= allowed
        for pair in {greatest, widest}
    )


def _pair_by_pair(risk: Risk, primary: Mixture, secondary: Mixture) -> MixturePc:
    pcs = np.array(
        [[risk.rescaled(first, second) for second in secondary.covariances] for first in primary.covariances]
    )
    return MixturePc(min(float(primary.weights @ pcs @ secondary.weights), 1.0), None, in_plane=False)


def _with_few_components(mixture: Mixture) -> Mixture:
    if isinstance(mixture, MatrixMixture) or len(mixture.weights) <= _FEW_COMPONENTS:
        return mixture
    return scale_mixture(*binned_factors(mixture.weights, mean_variances(mixture), _FEW_COMPONENTS))
