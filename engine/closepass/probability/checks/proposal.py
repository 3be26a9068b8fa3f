"""The proposal distribution of the Monte Carlo check's importance sampling.

It is a mixture of Gaussians in z. Each component is centred on the most probable collision at one time.
"""

import math
from dataclasses import dataclass

import numpy as np

from closepass.numerics.arrays import Floats
from closepass.numerics.compiled import kernel
from closepass.numerics.records import KernelRecords
from closepass.numerics.special import SUMS
from closepass.probability.methods.linearise import sweep
from closepass.probability.methods.long_encounter import Passage
from closepass.probability.plane import Z_SIZE

_FEWEST_TIMES, _MOST_TIMES = 48, 3000
# Each key is how closely a group of components aims at the hard body, in radii, and its value is the group's
# share of the samples. The wide groups catch collisions that the linearisation misplaces.
_AIM_SHARES = {0.6: 0.55, 2.5: 0.2, 12.0: 0.1, 60.0: 0.05}
# The remaining samples are drawn from the stated errors themselves, which puts a bound on every weight.
_PLAIN_SHARE = 1 - sum(_AIM_SHARES.values())
# A component whose log density is below this adds nothing, even 13 sigmas from the estimated states.
_NO_DENSITY = -300.0


@dataclass(frozen=True, slots=True, eq=False)
class Proposal:
    """A mixture of k Gaussians. Each is a standard normal, moved to its mean and narrowed in 3 directions."""

    shares: Floats  # k, adding up to 1
    means: Floats  # k by 12
    directions: Floats  # k by 3 by 12, orthonormal
    sigmas: Floats  # k by 3

    def draw(self, count: int, random: np.random.Generator) -> Floats:
        """Return `count` samples of z from the mixture, as rows."""
        chosen = random.choice(len(self.shares), count, p=self.shares)
        z, directions = random.standard_normal((count, Z_SIZE)), self.directions[chosen]
        narrowing = np.einsum("ndz,nz->nd", directions, z) * (self.sigmas[chosen] - 1)
        return self.means[chosen] + z + np.einsum("ndz,nd->nz", directions, narrowing)

    def weights(self, z: Floats) -> Floats:
        """Return each row's importance weight: the density of the stated errors over that of the mixture."""
        ratios = np.zeros(len(z))
        _add_density_ratios(self.shares, self.means, self.directions, self.sigmas, z, ratios)
        return 1 / ratios


@kernel(fastmath=SUMS)
def _add_density_ratios(
    shares: Floats, means: Floats, directions: Floats, sigmas: Floats, z: Floats, ratios: Floats
) -> None:
    """Add to `ratios` the mixture's density over the standard normal density, for each row of `z`."""
    for part in range(len(shares)):
        scale = shares[part] / (sigmas[part, 0] * sigmas[part, 1] * sigmas[part, 2])
        for sample in range(len(z)):
            exponent = 0.0
            for axis in range(3):
                along = 0.0
                for index in range(Z_SIZE):
                    along += directions[part, axis, index] * (z[sample, index] - means[part, index])
                exponent -= 0.5 * along * along * (1.0 / sigmas[part, axis] ** 2 - 1.0)
                if exponent < _NO_DENSITY:
                    break
            else:
                for index in range(Z_SIZE):
                    exponent += means[part, index] * (z[sample, index] - 0.5 * means[part, index])
                ratios[sample] += scale * math.exp(exponent)


def proposal_for(pair: KernelRecords, hbr_m: float, passage: Passage) -> Proposal:
    """Return a proposal that covers the collisions of a passage.

    Its components are spaced so closely in time that the uncertain velocity does not carry the orbits off
    their target between one component and the next.
    """
    plain = np.array([_PLAIN_SHARE]), np.zeros((1, Z_SIZE)), np.eye(3, Z_SIZE)[None], np.ones((1, 3))
    models = _aim_points(pair, hbr_m, passage, _FEWEST_TIMES)
    drift_m = float((_cover_s(models) * _scatter_mps(models, hbr_m)[:, :2].max(axis=1)).mean())
    parts = [plain]
    for radii, share in _AIM_SHARES.items():
        count = int(np.clip(_FEWEST_TIMES * drift_m / (radii * hbr_m), _FEWEST_TIMES, _MOST_TIMES))
        parts.append(_components(_aim_points(pair, hbr_m, passage, count), radii * hbr_m, share))
    return Proposal(*(np.concatenate(column) for column in zip(*parts, strict=True)))


def _aim_points(pair: KernelRecords, hbr_m: float, passage: Passage, count: int) -> KernelRecords:
    """Return linear models at up to `count` times, spread as the risk is but with more in its tails."""
    emphasis = passage.entries / passage.entries.sum()
    emphasis = (emphasis + np.sqrt(emphasis) / np.sqrt(emphasis).sum()) / 2
    ranks, middles = (np.arange(count) + 0.5) / count, np.cumsum(emphasis) - emphasis / 2
    times_s = np.interp(ranks, middles, passage.times_s)
    means = passage.z[np.minimum(np.searchsorted(middles, ranks), len(middles) - 1)]
    models = sweep(pair, times_s, means, hbr_m)
    return models[np.isfinite(models["pace_per_s"] + models["log_rate"])]


def _cover_s(models: KernelRecords) -> Floats:
    """Return the time from each model to its nearer neighbour."""
    gaps_s = np.diff(models["seconds"])
    return np.minimum(np.r_[gaps_s, gaps_s[-1]], np.r_[gaps_s[0], gaps_s])


def _scatter_mps(models: KernelRecords, aim_m: float) -> Floats:
    """Return the sigmas (n by 3) of the relative velocity, given a position within about `aim_m`."""
    _, stiffness, directions = np.linalg.svd(models["position_gain_m"].mT / aim_m, full_matrices=False)
    kicks = models["velocity_gain_mps"].mT
    explained = (kicks @ directions.mT) * (stiffness / np.hypot(1, stiffness))[:, None, :]
    return np.sqrt(np.abs((kicks**2).sum(axis=2) - (explained**2).sum(axis=2)))


def _components(models: KernelRecords, aim_m: float, share: float) -> tuple[Floats, Floats, Floats, Floats]:
    """Return the fields of a `Proposal` for one group, which has a component for each model.

    Each component is widened by the distance that the objects move in the time to its neighbour, so that it
    also covers the collisions between the two times.
    """
    speeds = _scatter_mps(models, aim_m)
    speeds[:, 2] = np.hypot(speeds[:, 2], models["speed_mps"])
    widths_m = np.hypot(aim_m, speeds * _cover_s(models)[:, None])
    gains = models["position_gain_m"].mT / widths_m[:, :, None]
    _, stiffness, directions = np.linalg.svd(gains, full_matrices=False)
    return np.full(len(models), share / len(models)), models["z"], directions, 1 / np.hypot(1, stiffness)
