"""The times at which the search may push, and the conversion of its pushes into burns."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Self

import numpy as np

from closepass.maneuver.solver.burns import LARGEST_BURN_MPS, Burn, BurnKind, Propulsion
from closepass.numerics.arrays import Floats

# A burn smaller than this share of the total is dropped.
_NEGLIGIBLE_SHARE = 1e-4


@dataclass(frozen=True, slots=True, eq=False)
class Slots:
    """The moments at which an impulse may be made, or the spans that a thrust arc may fill.

    An array of pushes has a size for every slot with the first of `signs`, followed by a size for every slot
    with the second.
    """

    propulsion: Propulsion
    starts_s: Floats
    durations_s: Floats
    window_ends_s: Floats  # for each slot, the end of the window that it lies in

    @classmethod
    def of(cls, propulsion: Propulsion, spacing_s: float) -> Self:
        """Return slots about `spacing_s` apart, on whole seconds, that cover every allowed window."""
        columns = []
        for first_s, last_s in propulsion.windows_s:
            count = math.ceil((last_s - first_s) / spacing_s)
            edges_s = np.unique(np.round(np.linspace(first_s, last_s, count + 1)))
            starts_s = edges_s if propulsion.is_impulsive else edges_s[:-1]
            durations_s = 0 * edges_s if propulsion.is_impulsive else np.diff(edges_s)
            columns.append([starts_s, durations_s, np.full(len(starts_s), last_s)])
        return cls(propulsion, *np.hstack(columns))

    @property
    def signs(self) -> tuple[float, ...]:
        """The allowed signs of a push along the axis. Drag can only slow the satellite."""
        return (-1.0,) if self.propulsion.kind is BurnKind.DRAG else (1.0, -1.0)

    @property
    def limits_mps(self) -> Floats:
        """The largest push that fits in each slot."""
        if self.propulsion.is_impulsive:
            return np.full(len(self.starts_s), LARGEST_BURN_MPS)
        return np.minimum(self.durations_s * self.propulsion.acceleration_mps2, LARGEST_BURN_MPS)

    def signed(self, effects: Floats) -> Floats:
        """Return the effects of the slots repeated for each sign, in the order of an array of pushes."""
        return np.concatenate([sign * effects for sign in self.signs])

    def burns(self, pushes_mps: Floats, axis: Floats) -> tuple[Burn, ...]:
        """Return pushes as burns, in order of time. Neighbouring pushes of one sign become one burn."""
        least_mps, burns = _NEGLIGIBLE_SHARE * pushes_mps.sum(), []
        for sign, row in zip(self.signs, pushes_mps.reshape(len(self.signs), -1), strict=True):
            for run in self._runs(row):
                if (size_mps := row[run].sum()) > least_mps:
                    burns.append(self.propulsion.burn(self._start_s(run, row[run]), size_mps, sign * axis))
        return tuple(sorted(burns, key=lambda burn: burn.start_s))

    def _runs(self, pushes_mps: Floats) -> Iterator[slice]:
        """Yield each run of neighbouring slots that all have a push and lie in one window."""
        (used,) = np.nonzero(pushes_mps > 0)
        if not len(used):
            return
        apart = (np.diff(used) > 1) | (np.diff(self.window_ends_s[used]) > 0)
        for run in np.split(used, np.flatnonzero(apart) + 1):
            yield slice(run[0], run[-1] + 1)

    def _start_s(self, run: slice, pushes_mps: Floats) -> float:
        """Return the start of a burn that is centred on a run's pushes, as far as their slots allow."""
        starts_s, durations_s = self.starts_s[run], self.durations_s[run]
        duration_s = pushes_mps.sum() / self.propulsion.acceleration_mps2
        centre_s = starts_s[0] + np.average(starts_s - starts_s[0] + durations_s / 2, weights=pushes_mps)
        return max(starts_s[0], min(centre_s - duration_s / 2, starts_s[-1] + durations_s[-1] - duration_s))
