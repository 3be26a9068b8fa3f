"""The posterior of the vertex model, computed by importance sampling.

The model is from Vallejo, Hejduk and Stamey, "Trending in Probability of Collision Measurements":

    y = β0 + β1 t + β2 t² + ε,   ε ~ N(0, σ²),   β0 < 0,   β2 < 0,   |β1| < 2 √(β0 β2)

Here y is the floored log10 Pc, and t is the days until TCA. The constraints make the parabola open downwards
and keep it below Pc = 1.

Given σ², and without the constraints, the posterior is normal. So σ² is drawn first, from a fine grid. Then
β2, β0 and β1 are drawn in turn, each from its conditional normal truncated to what the constraints allow. The
probability that each truncation keeps goes into the draw's weight. There is no Markov chain that has to
converge, and the effective sample size follows from the weights.
"""

from dataclasses import dataclass

import numpy as np
from scipy.special import log_ndtr, ndtri_exp

from closepass.common.schema import Positive
from closepass.numerics.arrays import Floats
from closepass.trend.history import PcHistory

_FIRST_DRAWS = 4096
_MOST_DRAWS = 65_536
_ROUNDS = 14
# Roberts' additive sequence in four dimensions, from the root of x⁵ = x + 1. It covers the unit cube more
# evenly than random numbers do, and needs no seed.
_SEQUENCE_STEPS = 1.1673039782614187 ** -np.arange(1.0, 5.0)
_POWERS_IN_DRAW_ORDER = [2, 0, 1]


@dataclass(frozen=True, slots=True, eq=False)
class VertexPrior:
    """Normal priors on β0, β1, β2 before their truncation, and an inverse gamma prior on σ²."""

    means: Floats
    variances: Floats
    noise_shape: Positive
    noise_scale: Positive

    def log_slope_mass(self, slope_limit: Floats) -> Floats:
        """Return the log of the mass that β1's normal has within ± `slope_limit`, to normalise its prior."""
        mean, sigma = self.means[1], np.sqrt(self.variances[1])
        return _TruncatedNormal((-slope_limit - mean) / sigma, (slope_limit - mean) / sigma).log_mass


PUBLISHED_PRIOR = VertexPrior(np.array([-11.39, 1.11, -0.025]), np.array([33.33, 12.5, 0.54]), 0.94, 1.02)


@dataclass(frozen=True, slots=True, eq=False)
class Draws:
    """Weighted draws of the parabola and of the scatter about it. The weights sum to one."""

    intercept: Floats
    slope: Floats
    curvature: Floats
    noise_variance: Floats
    weights: Floats

    @property
    def effective_size(self) -> float:
        return float(1 / (self.weights @ self.weights))

    @property
    def peak_days_to_tca(self) -> Floats:
        return -self.slope / (2 * self.curvature)

    @property
    def peak_log10_pc(self) -> Floats:
        return self.intercept - self.slope**2 / (4 * self.curvature)

    def curve(self, days_to_tca: float | Floats) -> Floats:
        """Return each draw's parabola evaluated at `days_to_tca`."""
        return self.intercept + (self.slope + self.curvature * days_to_tca) * days_to_tca

    def thinned(self, count: int) -> "Draws":
        """Return `count` draws of equal weight, chosen by systematic resampling."""
        chosen = np.searchsorted(np.cumsum(self.weights), (np.arange(count) + 0.5) / count)
        parts = (self.intercept, self.slope, self.curvature, self.noise_variance)
        intercept, slope, curvature, noise_variance = (part[chosen] for part in parts)
        return Draws(intercept, slope, curvature, noise_variance, np.full(count, 1 / count))


def sample_posterior(history: PcHistory, prior: VertexPrior, effective_size: float) -> Draws:
    """Return draws from the posterior, adapting the proposal until they reach `effective_size`.

    A hard case may not reach it, so the caller must check the effective size of the result.
    """
    proposal = _Proposal(history, prior)
    count = _FIRST_DRAWS
    for completed in range(_ROUNDS):
        draws = proposal.draw_and_adapt(count)
        if draws.effective_size >= effective_size:
            break
        if completed == 0 and draws.effective_size < count / 20:
            proposal.centre_on_boundary()
        elif completed % 2:
            count = min(2 * count, _MOST_DRAWS)
    return draws


def nearest_touching_parabola(designs: Floats, targets: Floats) -> Floats:
    """Return the least-squares (β0, β1, β2) on the edge of the constraints, for each design and target.

    The parabolas on that edge just touch y = 0, so they have the form -c (cos θ + t sin θ)². The best c
    follows from θ, which leaves a search over θ alone.
    """
    problems = np.arange(len(targets))
    angle, reach = np.zeros(len(targets)), np.pi / 2
    for _ in range(3):
        angles = angle[:, None] + np.linspace(-reach, reach, 129)
        sine, cosine = np.sin(angles), np.cos(angles)
        shapes = -np.stack([cosine**2, 2 * sine * cosine, sine**2], axis=1)
        rays = designs @ shapes
        overlap = np.maximum((rays * targets[:, :, None]).sum(axis=1), 0.0)
        size = overlap / np.maximum((rays**2).sum(axis=1), 1e-300)
        best = (size * overlap).argmax(axis=1)
        angle, reach = angles[problems, best], reach / 32
    return shapes[problems, :, best] * size[problems, best, None]


class _TruncatedNormal:
    """A standard normal truncated to (low, high). It stays accurate however far out in a tail that lies."""

    def __init__(self, low: Floats | float, high: Floats) -> None:
        # Mirror the interval into the left tail, where the distribution function keeps its relative accuracy.
        self._sign = np.where(low + high > 0, -1.0, 1.0)
        ends = self._sign * low, self._sign * high
        self._log_upper = log_ndtr(np.maximum(*ends))
        self._share = np.maximum(-np.expm1(log_ndtr(np.minimum(*ends)) - self._log_upper), 1e-300)
        self.log_mass: Floats = self._log_upper + np.log(self._share)

    def draw(self, uniform: Floats) -> Floats:
        return self._sign * ndtri_exp(self._log_upper + np.log1p(-uniform * self._share))


class _Proposal:
    """The importance sampler's proposal, which adapts after each round of draws.

    It starts as the unconstrained posterior at each σ² of a grid, and moves towards the draws with most
    weight.
    """

    def __init__(self, history: PcHistory, prior: VertexPrior) -> None:
        self._prior = prior
        self._variances = _variance_grid(len(history), prior)
        design = history.days_to_tca[:, None] ** np.array(_POWERS_IN_DRAW_ORDER)
        prior_mean = prior.means[_POWERS_IN_DRAW_ORDER]
        prior_sigma = np.sqrt(prior.variances[_POWERS_IN_DRAW_ORDER])
        residuals = history.floored - design @ prior_mean
        whitened = design * prior_sigma
        # One eigendecomposition gives the normal posterior at every σ².
        strengths, directions = np.linalg.eigh(whitened.T @ whitened)
        strengths = np.maximum(strengths, 0.0)
        pull = directions.T @ whitened.T @ residuals
        variances = self._variances[:, None]
        basis = prior_sigma[:, None] * directions
        step = pull / (strengths + variances)
        self._means = prior_mean + step @ basis.T
        self._roots = np.linalg.cholesky((basis / (1 + strengths / variances)[:, None, :]) @ basis.T)
        self._log_evidence = (
            -(prior.noise_shape + len(history) / 2) * np.log(self._variances)
            - (prior.noise_scale + (residuals @ residuals - step @ pull) / 2) / self._variances
            - np.log1p(strengths / variances).sum(axis=1) / 2
        )
        self._node_chances = _normalised(self._log_evidence)
        self._shift = np.zeros((2, len(self._variances)))

    def centre_on_boundary(self) -> None:
        """Centre the proposal on the most probable allowed parabola at each σ².

        This is needed for data whose unconstrained parabola would peak far above Pc = 1.
        """
        whiten = np.linalg.inv(self._roots)
        target = np.einsum("nij,nj->ni", whiten, self._means)
        design = whiten[:, :, np.argsort(_POWERS_IN_DRAW_ORDER)]
        offset = np.einsum("nij,nj->ni", design, nearest_touching_parabola(design, target)) - target
        curvature, intercept, slope = self._means.T
        allowed = (curvature < 0) & (slope**2 < 4 * intercept * curvature)
        offset = np.where(allowed, 0.0, offset.T)
        self._shift = offset[:2]
        self._node_chances = _normalised(self._log_evidence - (offset**2).sum(axis=0) / 2)

    def draw_and_adapt(self, count: int) -> Draws:
        """Return `count` weighted draws, and use them to improve the proposal for the next round."""
        uniforms = (0.5 + _SEQUENCE_STEPS[:, None] * np.arange(1, count + 1)) % 1.0
        cumulative = np.cumsum(self._node_chances)
        node = np.searchsorted(cumulative, uniforms[0] * cumulative[-1])
        mean, root = self._means[node].T, self._roots[node].transpose(1, 2, 0)

        first, first_weight = _draw_below(-mean[0] / root[0, 0], self._shift[0, node], uniforms[1])
        curvature = np.minimum(mean[0] + root[0, 0] * first, -1e-12)
        centre = mean[1] + root[1, 0] * first
        second, second_weight = _draw_below(-centre / root[1, 1], self._shift[1, node], uniforms[2])
        intercept = np.minimum(centre + root[1, 1] * second, -1e-12)
        centre = mean[2] + root[2, 0] * first + root[2, 1] * second
        limit = 2 * np.sqrt(intercept * curvature)
        allowed = _TruncatedNormal((-limit - centre) / root[2, 2], (limit - centre) / root[2, 2])
        slope = np.clip(centre + root[2, 2] * allowed.draw(uniforms[3]), -limit, limit)

        weights = _normalised(
            self._log_evidence[node]
            - np.log(self._node_chances[node])
            + first_weight
            + second_weight
            + allowed.log_mass
            - self._prior.log_slope_mass(limit)
        )
        self._shift += [[weights @ drawn - drawn.mean()] for drawn in (first, second)]
        landed = np.convolve(np.bincount(node, weights, len(cumulative)), np.hanning(7) / 3, mode="same")
        self._node_chances = 0.8 * landed + 0.2 * self._node_chances
        return Draws(intercept, slope, curvature, self._variances[node], weights)


def _draw_below(limit: Floats, shift: Floats, uniform: Floats) -> tuple[Floats, Floats]:
    """Return draws of N(shift, 1) below `limit`, and their log weights against a whole standard normal."""
    log_mass = log_ndtr(limit - shift)
    drawn = shift + ndtri_exp(log_mass + np.log(uniform))
    return drawn, log_mass + shift * (shift / 2 - drawn)


def _variance_grid(count: int, prior: VertexPrior) -> Floats:
    """Return the grid of σ² for a history of `count` updates.

    It is even in log σ², with steps finer than the posterior's width. It reaches from a perfect fit to
    residuals as large as the whole range of log10 Pc.
    """
    shape = prior.noise_shape + count / 2
    lowest = prior.noise_scale / (shape + 6 * np.sqrt(shape) + 6)
    highest = (prior.noise_scale + 50 * count) / shape * 50
    return np.exp(np.arange(np.log(lowest), np.log(highest), min(0.2, 0.7 / np.sqrt(shape))))


def _normalised(log_weights: Floats) -> Floats:
    weights = np.exp(log_weights - log_weights.max())
    return weights / weights.sum()
