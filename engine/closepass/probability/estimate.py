"""Choose the cheapest method that holds for a conjunction: classic, curved, or integrated over time."""

import math
from dataclasses import dataclass, replace
from enum import StrEnum

import numpy as np

from closepass.levels import DEFAULT_THRESHOLDS
from closepass.numerics.arrays import Floats
from closepass.probability.conjunction import Conjunction
from closepass.probability.encounter import Encounter
from closepass.probability.methods.curved import (
    Peak,
    could_meet_elsewhere,
    errors_stay_straight,
    most_probable_collision,
    pass_is_straight,
)
from closepass.probability.methods.long_encounter import Passage, integrate_passage
from closepass.probability.methods.orbit_pair import orbit_pair
from closepass.probability.methods.window import Window, approach_window, half_orbit
from closepass.probability.plane import classic_encounter

# A simpler method is kept if it is this close to the better one.
_AGREEMENT = 0.003
# A plane stands in for a long encounter, in the other analyses, if its Pc is this close.
_STAND_IN = 0.1
# Below this, two values of Pc are the same to an analyst, and the time integration does not resolve them.
_NEGLIGIBLE_PC = 1e-25


class Method(StrEnum):
    CLASSIC = "2d"
    CURVED = "curved"
    LONG = "3d"
    WORST_CASE = "worst_case"
    REPORTED = "reported"


@dataclass(frozen=True, slots=True, eq=False)
class Estimate:
    """The best Pc of a conjunction. If it is not `verified`, it is the highest that any method gave."""

    pc: float
    method: Method
    classic: Encounter | None
    encounter: Encounter | None  # the plane that reproduces `pc`, if one does
    verified: bool = True
    window: Window | None = None  # where the rate was integrated over time
    passage: Passage | None = None
    pc_nearby: float = 0.0  # of other approaches within half an orbit
    rests_on_assumption: bool = False  # velocity errors were assumed, and they matter


def best_estimate(conjunction: Conjunction) -> Estimate:
    estimate = _by_cheapest_method(conjunction)
    if estimate.method is Method.CLASSIC or not conjunction.velocity_errors_assumed:
        return estimate
    # An assumption may raise the alarm, but not lower it.
    if (classic := estimate.classic) and classic.pc > estimate.pc:
        estimate = replace(estimate, pc=classic.pc, method=Method.CLASSIC, encounter=classic)
    return replace(estimate, rests_on_assumption=True)


def headline_pcs(
    conjunction: Conjunction, *, states: Floats | None = None, roots: Floats | None = None
) -> Floats:
    """The headline with other states (..., 2, 6) or roots (..., 2, 6, 6). NaN where none converges."""
    states = conjunction.states if states is None else states
    roots = conjunction.roots if roots is None else roots
    shape = np.broadcast_shapes(states.shape[:-2], roots.shape[:-3])
    states, roots = np.broadcast_to(states, (*shape, 2, 6)), np.broadcast_to(roots, (*shape, 2, 6, 6))
    pcs = np.empty(shape)
    for index in np.ndindex(shape):
        estimate = best_estimate(replace(conjunction, states=states[index].copy(), roots=roots[index].copy()))
        pcs[index] = estimate.pc if estimate.verified else math.nan
    return pcs


def _by_cheapest_method(conjunction: Conjunction) -> Estimate:
    hbr_m = conjunction.hbr_m
    classic = classic_encounter(conjunction.states, conjunction.roots, hbr_m)
    pair = orbit_pair(conjunction.states, conjunction.roots)
    if pair is None:
        holds = classic is not None and errors_stay_straight(conjunction, classic)
        return Estimate(classic.pc if classic else math.nan, Method.CLASSIC, classic, classic, holds)
    peak = most_probable_collision(pair, hbr_m)
    if classic and peak and not could_meet_elsewhere(conjunction) and pass_is_straight(pair, peak):
        pc = peak.encounter.pc
        if _classic_holds(classic, peak, pc):
            return Estimate(classic.pc, Method.CLASSIC, classic, classic)
        return Estimate(pc, Method.CURVED, classic, peak.encounter)
    with np.errstate(all="ignore"):
        return _over_time(pair, hbr_m, classic, peak)


def _agree(simpler: float, better: float, tolerance: float = _AGREEMENT) -> bool:
    return abs(simpler - better) <= tolerance * better or max(simpler, better) < _NEGLIGIBLE_PC


def _classic_holds(classic: Encounter, peak: Peak | None, pc: float) -> bool:
    """Even a negligible Pc needs the right plane if that is nearer: other analyses widen the errors."""
    if not _agree(classic.pc, pc):
        return False
    return pc >= _NEGLIGIBLE_PC or peak is None or peak.encounter.sigmas > 0.98 * classic.sigmas


def _over_time(pair: Floats, hbr_m: float, classic: Encounter | None, peak: Peak | None) -> Estimate:
    window, passage, pc_nearby = _risky_window(pair, hbr_m, peak)
    pc, method, encounter = passage.pc, Method.LONG, None
    if not (passage.converged and math.isfinite(pc)):
        planes = [plane.pc for plane in (classic, peak and peak.encounter) if plane]
        return Estimate(np.fmax.reduce([pc, *planes]).item(), method, classic, None, False, window)
    if classic and _classic_holds(classic, peak, pc):
        pc, method, encounter = classic.pc, Method.CLASSIC, classic
    elif classic and peak and _agree(peak.encounter.pc, pc):
        pc, method, encounter = peak.encounter.pc, Method.CURVED, peak.encounter
    elif classic and peak and _agree(peak.encounter.pc, pc, _STAND_IN):
        encounter = peak.encounter
    return Estimate(pc, method, classic, encounter, True, window, passage, pc_nearby)


def _risky_window(pair: Floats, hbr_m: float, peak: Peak | None) -> tuple[Window, Passage, float]:
    """This approach, and the Pc of its neighbours, which count in if leaving them out would give a green."""
    window = approach_window(pair, peak.encounter.offset_s if peak else 0.0)
    passage = integrate_passage(pair, hbr_m, window, peak)
    earliest_s, latest_s = half_orbit(pair)
    sides = [side for side in ((earliest_s, window[0]), (window[1], latest_s)) if side[1] > side[0]]
    pc_nearby = sum(integrate_passage(pair, hbr_m, side, None).pc for side in sides)
    if passage.pc < DEFAULT_THRESHOLDS.green <= pc_nearby:
        window = min(earliest_s, window[0]), max(latest_s, window[1])
        return window, integrate_passage(pair, hbr_m, window, peak), pc_nearby
    return window, passage, pc_nearby
