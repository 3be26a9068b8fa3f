"""Decides whether the classic plane, the curved plane or neither is accurate for a conjunction.

The whole decision is one kernel, so that a batch of conjunctions needs only one call from Python.
"""

import math

import numpy as np

from closepass.numerics.arrays import Floats
from closepass.numerics.compiled import kernel
from closepass.numerics.records import KernelRecord, KernelRecords, record_type
from closepass.probability.methods.curved import (
    SLOW_MPS,
    fill_curved,
    has_likelier_approach,
    meeting_region,
    pass_is_straight,
    stays_apart,
)
from closepass.probability.methods.linearise import LINEAR_MODEL
from closepass.probability.methods.orbit_pair import ORBIT, fill_pair, shorter_period_s
from closepass.probability.plane import PLANE, fill_classic, state_errors

# The possible outcomes. The first two are also the indices of the two planes.
CLASSIC, CURVED, NEITHER, OPEN_ORBIT = range(4)
CHOICE = record_type(
    holds=(),  # one of the four outcomes
    pc=(),  # the Pc of the plane that is accurate, or NaN if neither is
    classic_pc=(),
    curved_pc=(),  # NaN if there is no peak
    sigmas=(),  # the distance to the peak
    sigma_time_s=(),  # the standard deviation of the time of collision, at the peak
    half_window_s=(),  # the time either side of TCA whose risk belongs to this event
)
# A simpler method is kept if its Pc is within this fraction of the better method's.
AGREEMENT = 0.003
# Below this, two values of Pc are the same to an analyst, and the time integration does not resolve them.
NEGLIGIBLE_PC = 1e-25
# The curved plane counts as nearer to a collision if its sigmas are below this fraction of the classic's.
NEARER = 0.98
# How many sigmas out the peak is sought: normally, and with `peak_only`. Pc underflows at about 38 sigmas,
# and is below 1e-30 at 12.
_REACH, _NEAR_REACH = 40.0, 12.0


def choose(
    states: Floats, roots: Floats, drag_shares: Floats, hbr_m: float, *, peak_only: bool = False
) -> tuple[KernelRecords, KernelRecords, KernelRecords]:
    """Return a `CHOICE` record for each conjunction, given states (n, 2, 6) and roots (n, 2, 6, 6).

    It also returns the two planes and the pair of orbits of the last conjunction. With `peak_only`, neither
    plane is tested for accuracy, and a remote peak is not located exactly.
    """
    choices, planes, pair = np.empty(len(states), CHOICE), np.zeros(2, PLANE), np.empty(2, ORBIT)
    _fill_choices(states, roots, drag_shares, float(hbr_m), peak_only, choices, planes, pair)
    return choices, planes, pair


@kernel
def _fill_choices(
    states: Floats,
    roots: Floats,
    drag_shares: Floats,
    hbr_m: float,
    peak_only: bool,
    choices: KernelRecords,
    planes: KernelRecords,
    pair: KernelRecords,
) -> None:
    """Fill `choices` row by row. Each `continue` leaves a row with no plane that is known to be accurate."""
    peaks = np.empty(1, LINEAR_MODEL)
    for row in range(len(states)):
        choice, classic, curved = choices[row], planes[CLASSIC], planes[CURVED]
        errors = state_errors(roots[row], drag_shares)
        fill_classic(states[row], errors, hbr_m, classic)
        choice.holds, choice.classic_pc, curved.speed_mps = OPEN_ORBIT, classic.pc, 0.0
        choice.pc = choice.curved_pc = choice.sigmas = choice.sigma_time_s = choice.half_window_s = math.nan
        if not fill_pair(states[row], errors, pair):
            continue
        choice.holds = NEITHER
        peak, half_orbit_s = peaks[0], 0.5 * shorter_period_s(pair)
        choice.sigma_time_s = fill_curved(pair, hbr_m, _NEAR_REACH if peak_only else _REACH, peak, curved)
        has_peak = curved.speed_mps > 0.0
        if has_peak:
            choice.curved_pc, choice.sigmas = curved.pc, peak.sigmas
        if peak_only:
            continue
        # The window is half an orbit each way. A fast pass gets a shorter one, because the next approach has
        # a message of its own. It keeps the full window if the errors reach that far, or if the orbits share
        # a plane and a collision is more probable at that other approach.
        region, choice.half_window_s = meeting_region(states[row], roots[row], hbr_m), half_orbit_s
        if not region.is_one_arc:
            continue
        if classic.speed_mps < SLOW_MPS:
            if not stays_apart(states[row], pair, hbr_m):
                continue
        elif has_peak and region.shares_plane and has_likelier_approach(pair, peak, hbr_m):
            continue
        else:
            choice.half_window_s = min(max(region.seconds, 0.5 * half_orbit_s), half_orbit_s)
        if has_peak and pass_is_straight(pair, peak, hbr_m):
            holds = CLASSIC if _classic_holds(classic, curved) else CURVED
            choice.holds, choice.pc = holds, planes[holds].pc


@kernel(no_cfunc_wrapper=True)
def _classic_holds(classic: KernelRecord, curved: KernelRecord) -> bool:
    """Whether the classic plane can be used in place of the curved one.

    Their Pc must agree. If Pc is negligible, the curved plane must also not be nearer to a collision, because
    other analyses widen the errors, and then need the right plane.
    """
    agrees = (
        abs(classic.pc - curved.pc) <= AGREEMENT * curved.pc or max(classic.pc, curved.pc) < NEGLIGIBLE_PC
    )
    return agrees and (curved.pc >= NEGLIGIBLE_PC or curved.sigmas > NEARER * classic.sigmas)
