"""Where the Monte Carlo check draws its samples: a mixture of Gaussians in z, each around one collision."""

from dataclasses import dataclass

import numpy as np

from closepass.numerics.arrays import Floats
from closepass.probability.linearise import sweep
from closepass.probability.long_encounter import Passage
from closepass.probability.plane import MEAN

_TIMES = 48
# How closely a component aims, in radii, and its share. The loose ones catch what a linearisation misplaces.
_AIM_RADII = np.array([0.6, 2.5, 12.0, 60.0])
_AIM_SHARES = np.array([0.55, 0.2, 0.1, 0.05])
# The rest is drawn from the stated errors themselves, which bounds every weight.
_PLAIN_SHARE = 1 - _AIM_SHARES.sum()


@dataclass(frozen=True, slots=True, eq=False)
class Proposal:
    """Each component is a standard normal, moved to its mean and narrowed along three directions."""

    shares: Floats
    means: Floats  # k by 12
    directions: Floats  # k by 3 by 12, orthonormal
    sigmas: Floats  # k by 3

    def draw(self, count: int, random: np.random.Generator) -> Floats:
        chosen = random.choice(len(self.shares), count, p=self.shares)
        z, directions = random.standard_normal((count, 12)), self.directions[chosen]
        narrowing = np.einsum("ndz,nz->nd", directions, z) * (self.sigmas[chosen] - 1)
        return self.means[chosen] + z + np.einsum("ndz,nd->nz", directions, narrowing)

    def weights(self, z: Floats) -> Floats:
        """The density of the stated errors over that of the mixture."""
        along = (z @ self.directions.reshape(-1, 12).T).reshape(len(z), len(self.shares), 3)
        along -= np.einsum("kdz,kz->kd", self.directions, self.means)
        exponent = z @ self.means.T - 0.5 * (self.means**2).sum(axis=1)
        exponent -= 0.5 * np.einsum("nkd,kd->nk", along**2, self.sigmas**-2 - 1)
        return 1 / (np.exp(exponent) @ (self.shares / self.sigmas.prod(axis=1)))


def proposal_for(pair: Floats, hbr_m: float, passage: Passage) -> Proposal:
    """Components at times spread as the risk is, with extra in its tails."""
    emphasis = passage.entries / passage.entries.sum()
    emphasis = np.cumsum(emphasis + np.sqrt(emphasis) / np.sqrt(emphasis).sum()) / 2
    picks, repeats = np.unique(
        np.searchsorted(emphasis, (np.arange(_TIMES) + 0.5) / _TIMES), return_counts=True
    )
    times_s, means = passage.times_s[picks], passage.z[picks]
    models, _ = sweep(pair, times_s, means, hbr_m)
    # A component also covers collisions up to its neighbour's time. They lie along the relative velocity.
    gaps_s = np.diff(times_s)
    cover_s = np.minimum(np.r_[gaps_s, np.inf], np.r_[np.inf, gaps_s]) if len(gaps_s) else np.zeros(1)
    speeds = models[:, 5, MEAN] + np.einsum("kz,kz->k", models[:, 5, :MEAN], means)
    aim_m = np.tile(hbr_m * _AIM_RADII[:, None, None], (1, len(picks), 3))
    aim_m[:, :, 2] = np.hypot(aim_m[:, :, 2], speeds * cover_s * np.sqrt(1 + _AIM_RADII[:, None]))
    _, stiffness, directions = np.linalg.svd(models[:, :3, :MEAN] / aim_m[..., None], full_matrices=False)
    return Proposal(
        shares=np.r_[_PLAIN_SHARE, np.outer(_AIM_SHARES, repeats / _TIMES).ravel()],
        means=np.vstack([np.zeros(12), np.tile(means, (len(_AIM_RADII), 1))]),
        directions=np.vstack([np.eye(3, 12)[None], directions.reshape(-1, 3, 12)]),
        sigmas=np.vstack([np.ones(3), 1 / np.hypot(1, stiffness.reshape(-1, 3))]),
    )
