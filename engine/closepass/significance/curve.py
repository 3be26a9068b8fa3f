"""The significance function, which is a pivot against the tested miss distance, and its confidence limits.

r* should fall as the distance grows. In practice it turns back at small distances, and it dips where the
circle fits a thin ellipse closely. So it is made monotone, always in the direction that weakens the evidence:

- As evidence that the miss is larger, a distance gets the lowest r* between the disc's edge and itself.
- As evidence that the miss is smaller, a distance gets the highest r* of all the distances beyond it.

An interval therefore spans all the distances that r* does not reject. Only the six-dimensional model takes
its limits from here, because the plane model has an exact test.
"""

from dataclasses import dataclass

import numpy as np

from closepass.common.caching import cached_property
from closepass.numerics.arrays import Floats
from closepass.significance.models.exact import FINE_LOG_STEP, LARGEST_CORRECTION
from closepass.significance.models.model import MissModel, Pivots

# The grid reaches pivots of ±10, beyond the normal quantile of any level that a float can tell from 1.
_SIGMA_STEPS = np.linspace(-10, 10, 41)
_GEOMETRIC_STEPS = np.linspace(0, 1, 48)
_REFINEMENT_STEPS = np.linspace(0, 1, 17)
_REFINEMENTS = 2
# r* counts as turning back if it rises by more than this.
_NOTICEABLE = 1e-3


@dataclass(frozen=True, eq=False)
class SignificanceCurve:
    """The raw pivots on a rising grid of distances, and the monotone curves that are derived from r*.

    `anchor` is the index of the distance from which `evidence_for_larger` is made monotone.
    """

    model: MissModel
    distance_m: Floats
    pivots: Pivots
    anchor: int

    @cached_property
    def evidence_for_larger(self) -> Floats:
        """r*, made monotone for p-values and lower limits."""
        raw = _cautious(self.pivots)
        inside = np.maximum.accumulate(raw[self.anchor :: -1])[:0:-1]
        return np.concatenate([inside, np.minimum.accumulate(raw[self.anchor :])])

    @property
    def evidence_for_smaller(self) -> Floats:
        """r*, made monotone for upper limits."""
        return np.maximum.accumulate(_trusted(self.pivots)[::-1])[::-1]

    @property
    def repaired_root(self) -> Floats:
        """One monotone curve, which gives lower limits where positive and upper limits where negative."""
        return np.maximum(self.evidence_for_larger, np.minimum(self.evidence_for_smaller, 0.0))

    def index(self, distance_m: float) -> int:
        """Return the index of the first grid point at or beyond a distance."""
        return int(np.searchsorted(self.distance_m, distance_m))

    def turns_back(self, up_to_m: float) -> bool:
        """Whether r* rises anywhere between the anchor and a distance."""
        raw = _cautious(self.pivots)[self.anchor : max(self.index(up_to_m), self.anchor + 1) + 1]
        return bool((raw - np.minimum.accumulate(raw)).max() > _NOTICEABLE)

    def distances_at(self, pivots: Floats) -> Floats:
        """Return the distance at which the monotone curve crosses each value, or 0 if it is never so high.

        Each crossing is bracketed on the grid, narrowed twice on finer grids, and then interpolated.
        """
        is_lower_limit = (pivots > 0)[:, None]
        curves = np.where(is_lower_limit, self.evidence_for_larger, self.evidence_for_smaller)
        above = (curves > pivots[:, None]).sum(axis=1)
        start = np.minimum(np.maximum(above - 1, 0), len(self.distance_m) - 2)
        near_m, far_m = self.distance_m[start], self.distance_m[start + 1]
        rows = np.arange(len(pivots))
        for _ in range(_REFINEMENTS):
            trial_m = near_m[:, None] + (far_m - near_m)[:, None] * _REFINEMENT_STEPS
            trial = Pivots(*(values.reshape(trial_m.shape) for values in self.model.pivots(trial_m.ravel())))
            excess = np.where(is_lower_limit, _cautious(trial), _trusted(trial)) - pivots[:, None]
            after = np.maximum(np.argmax(excess <= 0, axis=1), 1)
            near_m, far_m = trial_m[rows, after - 1], trial_m[rows, after]
        near_excess, far_excess = excess[rows, after - 1], excess[rows, after]
        fall = np.maximum(near_excess - far_excess, 1e-300)
        share = np.clip(near_excess, 0.0, fall) / fall
        return np.where(above > 0, near_m + share * (far_m - near_m), 0.0)


def significance_curve(model: MissModel, anchor_m: float, also_m: Floats) -> SignificanceCurve:
    """Evaluate the pivots on a grid that resolves both axes of the error ellipse.

    The grid includes `anchor_m` and the distances in `also_m`.
    """
    variances, axes = np.linalg.eigh(model.cov_m2)
    minor_sigma_m, major_sigma_m = np.sqrt(np.abs(variances))
    estimate_m, along_minor_m = np.hypot(*model.miss_m), abs(axes[:, 0] @ model.miss_m)
    nearest_m = 1e-3 * min(anchor_m, minor_sigma_m or anchor_m)
    farthest_m = estimate_m + (_SIGMA_STEPS[-1] + LARGEST_CORRECTION) * major_sigma_m
    distance_m = np.concatenate(
        [
            nearest_m * (farthest_m / nearest_m) ** _GEOMETRIC_STEPS,
            estimate_m + major_sigma_m * _SIGMA_STEPS,
            along_minor_m + minor_sigma_m * _SIGMA_STEPS,
            [anchor_m, 1.01 * anchor_m],
            anchor_m * np.exp(np.arange(0, np.log(also_m.max(initial=anchor_m) / anchor_m), FINE_LOG_STEP)),
            also_m,
        ]
    )
    distance_m = np.unique(distance_m[distance_m > 0])
    return SignificanceCurve(
        model, distance_m, model.pivots(distance_m), int(np.searchsorted(distance_m, anchor_m))
    )


def _cautious(pivots: Pivots) -> Floats:
    """Return the lower of r* and r*_B, for lower limits.

    In the plane that is r* itself. In six dimensions r* can exceed r without bound, and r*_B then replaces
    it.
    """
    return np.minimum(pivots.modified_root, pivots.bayesian_root)


def _trusted(pivots: Pivots) -> Floats:
    """Return r* held within `LARGEST_CORRECTION` of r, for upper limits."""
    return pivots.root - (pivots.root - pivots.modified_root).clip(-LARGEST_CORRECTION, LARGEST_CORRECTION)
