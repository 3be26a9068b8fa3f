"""Motion under the full force model: states at given times, and the closest approach of two objects."""

import math
import os
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from datetime import datetime
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from closepass.common.progress import Progress, silent
from closepass.numerics.arrays import Floats, Ints
from closepass.numerics.compiled import kernel
from closepass.numerics.matrices import combine, cross, dot, unit
from closepass.orbits.environment import tabulate
from closepass.orbits.integrator import integrate, new_scratch, split

# An approach further than this from the given time belongs to another encounter.
APPROACH_WINDOW_S = 1200.0
# Over this time, relative motion departs from a straight line by less than a millionth of the separation.
_STRAIGHT_S = 0.5
_APPROACH_ITERATIONS = 12


class Surface(NamedTuple):
    """An object's area-to-mass ratio, multiplied by its drag coefficient and by its radiation coefficient."""

    drag_m2_kg: float = 0.0
    radiation_m2_kg: float = 0.0


NO_SURFACE = Surface()


class Dynamics:
    """Propagates states under the force model, around one epoch.

    Times are seconds from the epoch. A state is a row of six inertial numbers (m, m/s).
    """

    def __init__(self, epoch: datetime, span_s: float = 0.0) -> None:
        """Tabulate the environment for `span_s` ahead. A time outside it makes a new table, which is slow."""
        self.epoch = epoch
        self._table = tabulate(epoch, -APPROACH_WINDOW_S, span_s + APPROACH_WINDOW_S)

    def propagate(
        self,
        states: ArrayLike,
        start_s: float,
        times_s: ArrayLike,
        surface: Surface = NO_SURFACE,
        progress: Progress = silent,
    ) -> Floats:
        """Return each state at each of `times_s`, as an array of shape (states, times, 6).

        The states are given at `start_s`. The times may be in any order, and before or after the start.
        """
        starts, times = _rows(states), np.array(times_s, dtype=float, ndmin=1)
        table = self._covering(min(start_s, times.min()), max(start_s, times.max()))
        later = times >= start_s
        visits = np.lexsort((np.abs(times - start_s), later))
        out = np.empty((len(starts), len(times), 6))

        def run(rows: slice) -> None:
            _propagate(starts[rows], float(start_s), times, visits, _pair(surface), table, out[rows])

        _in_threads(run, len(starts), 8, progress)
        return out

    def fly(self, state: Floats, times_s: Floats, kicks_rtn_mps: Floats) -> Floats:
        """Propagate one state through a series of impulses, without drag or radiation pressure.

        `state` is given at the first of `times_s`, which must be in rising order. `kicks_rtn_mps` has the
        velocity change (R, T, N) at each time. Returns the state just after each impulse, with shape (times,
        6).
        """
        out = np.empty((len(times_s), 6))
        times_s, kicks_rtn_mps = (np.array(each, dtype=float, order="C") for each in (times_s, kicks_rtn_mps))
        _fly(_rows(state)[0], times_s, kicks_rtn_mps, self._covering(times_s[0], times_s[-1]), out)
        return out

    def closest_approach(
        self,
        primary: ArrayLike,
        secondary: ArrayLike,
        near_s: float = 0.0,
        surfaces: tuple[Surface, Surface] = (NO_SURFACE, NO_SURFACE),
    ) -> tuple[Floats, Floats]:
        """Return the time of closest approach of each pair of states, and the relative state at that time.

        The states are given at `near_s`, and the search stays within `APPROACH_WINDOW_S` of it. The relative
        state is the secondary's minus the primary's.
        """
        first, second = (np.array(rows) for rows in np.broadcast_arrays(_rows(primary), _rows(secondary)))
        first, second = np.ascontiguousarray(first), np.ascontiguousarray(second)
        table = self._covering(near_s - APPROACH_WINDOW_S, near_s + APPROACH_WINDOW_S)
        times_s = np.full(len(first), float(near_s))

        def run(rows: slice) -> None:
            _approach(first[rows], second[rows], times_s[rows], _pair(surfaces[0]), _pair(surfaces[1]), table)

        _in_threads(run, len(first), 2048, silent)
        return times_s, second

    def _covering(self, first_s: float, last_s: float) -> Floats:
        """Return the table of the environment, extended first if it does not cover these times."""
        begins_s, ends_s = self._table[0, 0], self._table[-1, 0]
        if first_s < begins_s or last_s > ends_s:
            self._table = tabulate(self.epoch, min(first_s, begins_s), max(last_s, ends_s))
        return self._table


def _rows(states: ArrayLike) -> Floats:
    return np.array(states, dtype=float, order="C").reshape(-1, 6)


def _pair(surface: Surface) -> tuple[float, float]:
    return float(surface.drag_m2_kg), float(surface.radiation_m2_kg)


def _in_threads(run: Callable[[slice], None], count: int, chunk: int, progress: Progress) -> None:
    """Call `run` on slices of `chunk` rows out of `count`, in threads if there is more than one slice."""
    if count <= chunk:
        run(slice(None))
        return
    chunks = [slice(start, start + chunk) for start in range(0, count, chunk)]
    pool = ThreadPoolExecutor(os.cpu_count())
    try:
        for done, _ in enumerate(pool.map(run, chunks), 1):
            progress(done / len(chunks), "Integrating orbits")
    finally:
        pool.shutdown(cancel_futures=True)


@kernel
def _propagate(
    starts: Floats,
    start_s: float,
    times_s: Floats,
    visits: Ints,
    surface_m2_kg: tuple[float, float],
    table: Floats,
    out: Floats,
) -> None:
    """Fill `out` with each state at each time.

    `visits` lists the indices of the times in the order of integration: those before the start, nearest
    first, and then those after it.
    """
    scratch, state = new_scratch(), np.empty(6)
    for row in range(len(starts)):
        now_s = start_s
        for visit in visits:
            # Begin from the initial state at first, and again when changing from backwards to forwards.
            if now_s == start_s or now_s < start_s <= times_s[visit]:
                now_s = start_s
                for part in range(6):
                    state[part] = starts[row, part]
            integrate(state, now_s, times_s[visit], surface_m2_kg, table, scratch)
            now_s = times_s[visit]
            for part in range(6):
                out[row, visit, part] = state[part]


@kernel
def _fly(state: Floats, times_s: Floats, kicks_rtn_mps: Floats, table: Floats, out: Floats) -> None:
    scratch = new_scratch()
    for row in range(len(times_s)):
        integrate(state, times_s[max(row - 1, 0)], times_s[row], (0.0, 0.0), table, scratch)
        position_m, velocity_mps = split(state)
        radial, normal = unit(position_m), unit(cross(position_m, velocity_mps))
        in_plane = combine(kicks_rtn_mps[row, 0], radial, kicks_rtn_mps[row, 1], cross(normal, radial))
        kick_mps = combine(1.0, in_plane, kicks_rtn_mps[row, 2], normal)
        for axis in range(3):
            state[axis + 3] += kick_mps[axis]
            out[row, axis], out[row, axis + 3] = state[axis], state[axis + 3]


@kernel
def _approach(
    primary: Floats,
    secondary: Floats,
    times_s: Floats,
    primary_surface: tuple[float, float],
    secondary_surface: tuple[float, float],
    table: Floats,
) -> None:
    """Find each pair's closest approach, in place.

    Each step integrates to the time at which straight lines would pass closest. Once that time is less than
    `_STRAIGHT_S` away, a straight line covers the rest. On return, `times_s` holds the times of approach, and
    `secondary` holds the relative states.
    """
    scratch = new_scratch()
    for row in range(len(primary)):
        near_s = now_s = times_s[row]
        ahead_s = 0.0
        for attempt in range(_APPROACH_ITERATIONS + 1):
            first, second = split(primary[row]), split(secondary[row])
            position_m, velocity_mps = (
                combine(1.0, second[0], -1.0, first[0]),
                combine(1.0, second[1], -1.0, first[1]),
            )
            wanted_s = now_s - dot(position_m, velocity_mps) / dot(velocity_mps, velocity_mps)
            if not math.isfinite(wanted_s) or attempt == _APPROACH_ITERATIONS:
                break
            next_s = min(near_s + APPROACH_WINDOW_S, max(near_s - APPROACH_WINDOW_S, wanted_s))
            if abs(next_s - now_s) < _STRAIGHT_S:
                ahead_s = next_s - now_s
                break
            integrate(primary[row], now_s, next_s, primary_surface, table, scratch)
            integrate(secondary[row], now_s, next_s, secondary_surface, table, scratch)
            now_s = next_s
        times_s[row] = now_s + ahead_s
        for axis in range(3):
            secondary[row, axis] = position_m[axis] + ahead_s * velocity_mps[axis]
            secondary[row, axis + 3] = velocity_mps[axis]
