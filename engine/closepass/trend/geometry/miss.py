"""The history of the miss distance and of its radial, in-track and cross-track components."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from closepass.common.errors import Unavailable
from closepass.messages import Update
from closepass.numerics.arrays import Floats
from closepass.orbits.frames import rtn_axes
from closepass.probability import Risk

MISS_PARTS = ("Miss distance", "Radial", "In-track", "Cross-track")


@dataclass(frozen=True, slots=True, eq=False)
class MissHistory:
    """The miss at each update, with its uncertainty.

    `values_m` and `sigmas_m` have a row for each update and a column for each of `MISS_PARTS`. A value that a
    message does not give is NaN. The components are the secondary's position minus the primary's, in the
    primary's RTN frame at the stated TCA. The sigmas combine both objects' errors, and the sigma of the
    distance is taken along the miss vector.
    """

    days_to_tca: Floats
    values_m: Floats
    sigmas_m: Floats

    @property
    def has_parts(self) -> bool:
        """Whether any update gives the components of the miss, and not only its distance."""
        return bool(np.isfinite(self.values_m[:, 1:]).any())


def miss_history(updates: Sequence[Update], risks: Sequence[Risk]) -> MissHistory:
    """Return the miss at each update. Raises `Unavailable` if none of the updates gives one."""
    rows = np.array([_row(update, risk) for update, risk in zip(updates, risks, strict=True)])
    if not len(rows) or np.isnan(rows).all():
        raise Unavailable("no_miss", "These updates give only a Pc, so there is no miss distance to follow.")
    return MissHistory(np.array([update.days_to_tca for update in updates]), rows[:, 0], rows[:, 1])


def _row(update: Update, risk: Risk) -> Floats:
    """Return one update's values in the first row and its sigmas in the second."""
    values_m, sigmas_m = row = np.full((2, len(MISS_PARTS)), np.nan)
    values_m[0] = np.nan if risk.miss_m is None else risk.miss_m
    primary, secondary = update.primary, update.secondary
    if primary.position_m is None or primary.velocity_mps is None or secondary.position_m is None:
        return row
    axes = rtn_axes(primary.position_m, primary.velocity_mps)
    values_m[1:] = axes @ (secondary.position_m - primary.position_m)
    if (conjunction := risk.conjunction) is not None:
        # A square root of the combined position covariance, in the primary's RTN frame.
        root = np.hstack(
            [
                axes @ rtn_axes(state[:3], state[3:]).T @ own[:3, :3]
                for state, own in zip(conjunction.states, conjunction.roots, strict=True)
            ]
        )
        sigmas_m[1:] = np.linalg.norm(root, axis=1)
        if length_m := np.linalg.norm(values_m[1:]):
            sigmas_m[0] = np.linalg.norm(values_m[1:] @ root) / length_m
    return row
