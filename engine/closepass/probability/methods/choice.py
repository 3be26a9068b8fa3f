"""The whole choice between the two planes in one kernel, for one conjunction or a batch."""

import math

import numpy as np

from closepass.numerics.arrays import Floats
from closepass.numerics.compiled import kernel
from closepass.numerics.records import Record, Records, record_type
from closepass.probability.methods.curved import (
    SLOW_MPS,
    fill_curved,
    has_likelier_approach,
    pass_is_straight,
    reach_of,
    stays_apart,
)
from closepass.probability.methods.linearise import LOCAL
from closepass.probability.methods.orbit_pair import ORBIT, fill_pair, shorter_period_s
from closepass.probability.plane import PLANE, fill_classic, state_errors

# What holds for a conjunction. The first two also index its planes.
CLASSIC, CURVED, NEITHER, OPEN_ORBIT = range(4)
CHOICE = record_type(
    holds=(),
    pc=(),  # of the plane that holds
    classic_pc=(),
    curved_pc=(),  # NaN if there is no peak
    sigmas=(),  # to the peak
    sigma_time_s=(),  # of the collision there
    half_window_s=(),  # the time either side of TCA whose risk belongs to this event
)
# A simpler method is kept if it is this close to the better one.
AGREEMENT = 0.003
# Below this, two values of Pc are the same to an analyst, and the time integration does not resolve them.
NEGLIGIBLE_PC = 1e-25
# A curved plane is nearer than the classic one if it is within this share of its sigmas.
NEARER = 0.98
# Pc underflows at about 38 sigmas, and is below 1e-30 at 12.
_REACH, _NEAR_REACH = 40.0, 12.0


def choose(
    states: Floats, roots: Floats, drag_shares: Floats, hbr_m: float, *, peak_only: bool = False
) -> tuple[Records, Records, Records]:
    """A choice for each of n states (n, 2, 6) and roots (n, 2, 6, 6); then the last one's planes and pair.

    With `peak_only`, a remote peak is not located exactly, and no plane is tested.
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
    choices: Records,
    planes: Records,
    pair: Records,
) -> None:
    peaks = np.empty(1, LOCAL)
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
        # The window is half an orbit each way. A fast pass leaves the next approach to its own message,
        # unless the errors reach that far, or the orbits share a plane and that approach is the likelier.
        reach, choice.half_window_s = reach_of(states[row], roots[row], hbr_m), half_orbit_s
        if not reach.is_one_arc:
            continue
        if classic.speed_mps < SLOW_MPS:
            if not stays_apart(states[row], pair, hbr_m):
                continue
        elif has_peak and reach.shares_plane and has_likelier_approach(pair, peak, hbr_m):
            continue
        else:
            choice.half_window_s = min(max(reach.seconds, 0.5 * half_orbit_s), half_orbit_s)
        if has_peak and pass_is_straight(pair, peak, hbr_m):
            holds = CLASSIC if _classic_holds(classic, curved) else CURVED
            choice.holds, choice.pc = holds, planes[holds].pc


@kernel(no_cfunc_wrapper=True)
def _classic_holds(classic: Record, curved: Record) -> bool:
    """Even a negligible Pc needs the right plane if that is nearer: other analyses widen the errors."""
    agrees = (
        abs(classic.pc - curved.pc) <= AGREEMENT * curved.pc or max(classic.pc, curved.pc) < NEGLIGIBLE_PC
    )
    return agrees and (curved.pc >= NEGLIGIBLE_PC or curved.sigmas > NEARER * classic.sigmas)
