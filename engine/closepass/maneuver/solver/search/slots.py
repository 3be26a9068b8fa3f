"""The times at which a push may be made, and pushes in them as burns."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Self

import numpy as np

from closepass.maneuver.solver.burns import LARGEST_BURN_MPS, Burn, BurnKind, Propulsion
from closepass.numerics.arrays import Floats

_NEGLIGIBLE_SHARE = 1e-4


@dataclass(frozen=True, slots=True, eq=False)
class Slots:
    """Moments for impulses, or spans for arcs. Pushes come as a row for each of `signs`, end to end."""

    propulsion: Propulsion
    starts_s: Floats
    durations_s: Floats
    window_ends_s: Floats

    @classmethod
    def of(cls, propulsion: Propulsion, spacing_s: float) -> Self:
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
        return (-1.0,) if self.propulsion.kind is BurnKind.DRAG else (1.0, -1.0)

    @property
    def limits_mps(self) -> Floats:
        if self.propulsion.is_impulsive:
            return np.full(len(self.starts_s), LARGEST_BURN_MPS)
        return np.minimum(self.durations_s * self.propulsion.acceleration_mps2, LARGEST_BURN_MPS)

    def signed(self, effects: Floats) -> Floats:
        return np.concatenate([sign * effects for sign in self.signs])

    def burns(self, pushes_mps: Floats, axis: Floats) -> tuple[Burn, ...]:
        """Neighbouring pushes of one sign become one burn."""
        least_mps, burns = _NEGLIGIBLE_SHARE * pushes_mps.sum(), []
        for sign, row in zip(self.signs, pushes_mps.reshape(len(self.signs), -1), strict=True):
            for run in self._runs(row):
                if (size_mps := row[run].sum()) > least_mps:
                    burns.append(self.propulsion.burn(self._start_s(run, row[run]), size_mps, sign * axis))
        return tuple(sorted(burns, key=lambda burn: burn.start_s))

    def _runs(self, pushes_mps: Floats) -> Iterator[slice]:
        (used,) = np.nonzero(pushes_mps > 0)
        apart = (np.diff(used) > 1) | (np.diff(self.window_ends_s[used]) > 0)
        for run in np.split(used, np.flatnonzero(apart) + 1) if len(used) else ():
            yield slice(run[0], run[-1] + 1)

    def _start_s(self, run: slice, pushes_mps: Floats) -> float:
        """The burn keeps the pushes' centre, as far as their slots allow."""
        starts_s, durations_s = self.starts_s[run], self.durations_s[run]
        duration_s = pushes_mps.sum() / self.propulsion.acceleration_mps2
        centre_s = starts_s[0] + np.average(starts_s - starts_s[0] + durations_s / 2, weights=pushes_mps)
        return max(starts_s[0], min(centre_s - duration_s / 2, starts_s[-1] + durations_s[-1] - duration_s))
