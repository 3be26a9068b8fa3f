"""A map of one approach's Pc over the time and the size of an along-track impulse."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from closepass.common.progress import Progress, silent
from closepass.flags import Flag
from closepass.maneuver.solver.approach import AvoidableApproach
from closepass.maneuver.solver.burns import Propulsion
from closepass.maneuver.solver.search.keep_out import sigmas
from closepass.numerics.arrays import Floats, Ints
from closepass.probability.estimate import curved_pcs, headline_pcs

# The span and the grid of the quick map, and then of the coarse one.
_ORBITS, _TIMES, _SIZES_EACH_WAY = 10, 120, 40
_COARSE_ORBITS, _COARSE_TIMES, _COARSE_SIZES_EACH_WAY = 3, 24, 10
# Beyond this shift (700 km in low orbit), the first-order response is off by more than a few metres radially.
_LARGEST_SHIFT_RAD = 0.1
# The quick map is dropped if the headline Pc is this many times higher in one of the cells that are checked.
_AUDIT_FACTOR, _AUDITED_CELLS = 1.5, 48
# The grid resolves a peak of Pc if the distance to a collision, in sigmas, changes by less than this between
# the peak's cell and its neighbours.
_RESOLVED_SIGMAS = 0.5
_CHUNKS, _BISECTIONS = 25, 7

_HAS_GAPS = Flag(
    "map_has_gaps",
    "Grey cells are burns in a blackout, or whose Pc did not converge, or that shift the orbit too far to "
    "map. They are unknown, not safe.",
)
_COARSE = Flag(
    "map_is_coarse",
    "One conjunction plane does not describe this encounter, so every cell was integrated over time, on a "
    "coarse grid. The objects stay close, and may meet again on another orbit.",
)

# A function that takes indices into the map's times, and a burn's size (m/s) for each. It returns each burn's
# Pc, and the distance in sigmas to the likeliest collision.
Surface = Callable[[Ints, Floats], tuple[Floats, Floats]]


@dataclass(frozen=True, slots=True, eq=False)
class BurnMap:
    """Pc after a single along-track impulse, on a grid of times and sizes."""

    lead_s: Floats  # (times,): how long before TCA the burn is
    delta_v_mps: Floats  # (sizes,): positive is forward
    pc: Floats  # (times, sizes): NaN where it is unknown
    flags: tuple[Flag, ...]


def burn_map(
    approach: AvoidableApproach,
    propulsion: Propulsion,
    around_s: float,
    largest_mps: float,
    target_pc: float,
    progress: Progress = silent,
) -> BurnMap:
    """Return the map for some orbits around the POSIX time `around_s`, and sizes up to ±`largest_mps`.

    A fine map is first made with the quick curved-encounter method, and a sample of its cells is checked
    against the headline Pc. If that check fails, or if no conjunction plane describes the approach, a coarse
    map is made with the headline method.
    """
    first_s = propulsion.windows_s[0][0]

    def mapped(orbits: int, count: int, steps: int, exact: bool) -> tuple[Floats, Floats, Floats]:
        span_s = min(orbits * approach.response.period_s, approach.tca_s - first_s)
        start_s = min(max(around_s - span_s / 2, first_s), approach.tca_s - span_s)
        times_s = np.linspace(start_s, start_s + span_s, count, endpoint=False)
        sizes_mps = largest_mps * np.arange(-steps, steps + 1) / steps
        surface = _surface(approach, propulsion, times_s, exact)
        return times_s, sizes_mps, _grid(surface, count, sizes_mps, progress)

    is_quick = approach.risk.encounter is not None
    if is_quick:
        times_s, sizes_mps, pc = mapped(_ORBITS, _TIMES, _SIZES_EACH_WAY, exact=False)
        headline = _surface(approach, propulsion, times_s, exact=True)
        is_quick = _passes_audit(headline, sizes_mps, pc, target_pc)
    if not is_quick:
        times_s, sizes_mps, pc = mapped(_COARSE_ORBITS, _COARSE_TIMES, _COARSE_SIZES_EACH_WAY, exact=True)
    flags = []
    if np.isnan(pc).any():
        flags.append(_HAS_GAPS)
    if not is_quick:
        flags.append(_COARSE)
    return BurnMap(approach.tca_s - times_s, sizes_mps, pc, tuple(flags))


def _surface(approach: AvoidableApproach, propulsion: Propulsion, times_s: Floats, exact: bool) -> Surface:
    """Return the function that evaluates burns at `times_s`, by the headline method if `exact`.

    It gives NaN for a burn outside the allowed windows, and for one that shifts the orbit too far.
    """
    conjunction, response, role = approach.risk.require_conjunction(), approach.response, approach.role
    per_mps = response.per_mps(times_s, 0 * times_s)[:, :, 1]
    is_free = np.any(
        [(times_s >= first_s) & (times_s <= last_s) for first_s, last_s in propulsion.windows_s], 0
    )

    def at(time: Ints, size_mps: Floats) -> tuple[Floats, Floats]:
        pc, distance = np.full((2, len(time)), np.nan)
        effects = per_mps[time] * size_mps[:, None]
        valid = is_free[time] & (np.abs(effects[:, 5]) <= _LARGEST_SHIFT_RAD)
        states = np.tile(conjunction.states, (valid.sum(), 1, 1))
        roots = np.tile(conjunction.roots, (valid.sum(), 1, 1, 1))
        states[:, role] = response.states(effects[valid])
        # Add the execution error to the covariance. The QR factorisation makes the root triangular again.
        errors = propulsion.error * response.in_rtn(effects[valid])
        stacked = np.concatenate([roots[:, role].mT, errors[:, None]], axis=1)
        roots[:, role] = np.swapaxes(np.linalg.qr(stacked, mode="r"), 1, 2)
        # Velocity errors that had to be assumed can lower the curved encounter's Pc. The headline lets them
        # only raise Pc, so it is used for every cell in that case.
        if exact or conjunction.velocity_errors_assumed:
            pc[valid] = headline_pcs(conjunction, states=states, roots=roots)
            return pc, sigmas(pc)
        pc[valid], distance[valid] = curved_pcs(states, roots, conjunction.hbr_m)
        return pc, distance

    return at


def _grid(surface: Surface, times: int, sizes_mps: Floats, progress: Progress) -> Floats:
    """Return Pc for every time and size, shaped (times, sizes).

    A ridge of high Pc can be so thin that it passes between two sizes. Its crest is then found, and put in
    the nearest cell.
    """
    chunks = np.array_split(np.arange(times), min(times, _CHUNKS))
    count, rows = len(sizes_mps), []
    for done, chunk in enumerate(chunks):
        progress(done / (len(chunks) + 2), "Mapping burns")
        rows.append(surface(np.repeat(chunk, count), np.tile(sizes_mps, len(chunk))))
    pc, distance = np.hstack(rows).reshape(2, -1, count)

    # Find the cells where the distance has a sharp local minimum over size, and bisect for each minimum.
    rise = np.diff(np.pad(distance, ((0, 0), (1, 1)), mode="edge"), axis=1)
    fall_into, rise_after = -rise[:, :-1], rise[:, 1:]
    time, cell = np.nonzero(
        (np.minimum(fall_into, rise_after) >= 0) & (np.maximum(fall_into, rise_after) > _RESOLVED_SIGMAS)
    )
    low_mps, high_mps = sizes_mps[np.clip([cell - 1, cell + 1], 0, count - 1)]
    for _ in range(_BISECTIONS):
        middle, step = 0.5 * (low_mps + high_mps), 0.02 * (high_mps - low_mps)
        falling = surface(time, middle + step)[1] < surface(time, middle - step)[1]
        low_mps = np.where(falling, middle - step, low_mps)
        high_mps = np.where(falling, high_mps, middle + step)
    crest_mps = 0.5 * (low_mps + high_mps)
    cell = np.abs(crest_mps[:, None] - sizes_mps).argmin(axis=1)
    pc[time, cell] = np.maximum(pc[time, cell], surface(time, crest_mps)[0])
    return pc


def _passes_audit(headline: Surface, sizes_mps: Floats, pc: Floats, target_pc: float) -> bool:
    """Whether the headline Pc confirms the map in a sample of its cells.

    Half of the sample has a Pc near the target or above it, and half is far below the target.
    """
    generator, floor = np.random.default_rng(0), 1e-3 * target_pc
    bands = np.flatnonzero(pc >= floor), np.flatnonzero(pc < floor)
    cells = np.concatenate([generator.permutation(band)[: _AUDITED_CELLS // 2] for band in bands])
    time, size = np.unravel_index(cells, pc.shape)
    full, _ = headline(time, sizes_mps[size])
    return bool(len(cells) and (full <= _AUDIT_FACTOR * np.maximum(pc[time, size], floor)).all())
