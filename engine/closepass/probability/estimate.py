"""Choose the cheapest method that holds for a conjunction: classic, curved, or integrated over time."""

import math
from dataclasses import dataclass, replace
from enum import StrEnum
from typing import NamedTuple

import numpy as np

from closepass.common.errors import Unavailable
from closepass.numerics.arrays import Floats
from closepass.numerics.records import Records
from closepass.probability.conjunction import Conjunction
from closepass.probability.encounter import Encounter
from closepass.probability.methods.choice import (
    AGREEMENT,
    CLASSIC,
    CURVED,
    NEARER,
    NEGLIGIBLE_PC,
    OPEN_ORBIT,
    choose,
)
from closepass.probability.methods.long_encounter import Passage, integrate_passage
from closepass.probability.methods.orbit_pair import Window
from closepass.probability.plane import encounter_from

# A plane stands in for a long encounter, in the other analyses, if its Pc is this close.
_STAND_IN = 0.1
# Errors stay straight if, over this many sigmas, the path sags by under this share of the least sigma.
_STRAIGHT_SIGMAS, _STRAIGHT_SAG = 3.0, 0.02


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
    rests_on_assumption: bool = False  # velocity errors were assumed, and they matter

    @property
    def squared_sigmas(self) -> float:
        """How far the estimated states are from colliding."""
        if self.encounter:
            return self.encounter.sigmas**2
        return self.passage.mean_squared_sigmas if self.passage and self.passage.pc > 0 else math.inf


class Approach(NamedTuple):
    """A conjunction's orbits and planes, before anything is integrated over time."""

    pair: Records
    hbr_m: float
    holds: int  # one of the four in `methods.choice`
    classic: Encounter | None
    curved: Encounter | None
    sigma_time_s: float  # of the most probable collision
    window: Window  # the time whose risk belongs to this event

    @classmethod
    def of(cls, conjunction: Conjunction) -> "Approach":
        hbr_m, states, roots = conjunction.hbr_m, _batch(conjunction.states, 2), _batch(conjunction.roots, 3)
        choices, planes, pair = choose(states, roots, conjunction.drag_shares, hbr_m)
        holds, _, _, _, _, sigma_time_s, half_s = choices.item()
        classic, curved = encounter_from(planes[CLASSIC], hbr_m), encounter_from(planes[CURVED], hbr_m)
        return cls(pair, hbr_m, int(holds), classic, curved, sigma_time_s, (-half_s, half_s))

    def require_pair(self) -> Records:
        if self.holds == OPEN_ORBIT:
            raise Unavailable("open_orbit", "A state is not on a closed orbit, so it cannot be sampled.")
        return self.pair

    def passage(self, window: Window | None = None) -> Passage:
        peak_s = self.curved.offset_s if self.curved else math.nan
        with np.errstate(all="ignore"):
            return integrate_passage(self.pair, self.hbr_m, window or self.window, peak_s, self.sigma_time_s)


def _batch(values: Floats, dimensions: int) -> Floats:
    """Rows of one layout, so that the kernel is compiled once."""
    return np.array(values, dtype=float, order="C").reshape(-1, *values.shape[-dimensions:])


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
    """The headline with other states (..., 2, 6) or roots (..., 2, 6, 6). NaN where no method converges.

    One kernel call settles every row for which a plane holds.
    """
    states = conjunction.states if states is None else states
    roots = conjunction.roots if roots is None else roots
    shape = np.broadcast(states[..., 0, 0], roots[..., 0, 0, 0]).shape
    all_states, all_roots = np.empty((math.prod(shape), 2, 6)), np.empty((math.prod(shape), 2, 6, 6))
    all_states.reshape(*shape, 2, 6)[:], all_roots.reshape(*shape, 2, 6, 6)[:] = states, roots
    choices, _, _ = choose(all_states, all_roots, conjunction.drag_shares, conjunction.hbr_m)
    floor = choices["classic_pc"] if conjunction.velocity_errors_assumed else 0.0
    pcs = np.maximum(choices["pc"], floor)
    for row in np.isnan(pcs).nonzero()[0]:
        pcs[row] = _verified_pc(replace(conjunction, states=all_states[row], roots=all_roots[row]))
    return pcs.reshape(shape)


def headline_pc(conjunction: Conjunction) -> float:
    """The Pc of `best_estimate` alone, which is quicker. NaN if no method converges."""
    states, roots = _batch(conjunction.states, 2), _batch(conjunction.roots, 3)
    (choice,), _, _ = choose(states, roots, conjunction.drag_shares, conjunction.hbr_m)
    if math.isnan(pc := float(choice["pc"])):
        return _verified_pc(conjunction)
    return max(pc, float(choice["classic_pc"])) if conjunction.velocity_errors_assumed else pc


def _verified_pc(conjunction: Conjunction) -> float:
    estimate = best_estimate(conjunction)
    return estimate.pc if estimate.verified else math.nan


def curved_pcs(states: Floats, roots: Floats, hbr_m: float) -> tuple[Floats, Floats]:
    """For states (n, 2, 6) and roots (n, 2, 6, 6): Pc at the most probable collision, and the sigmas to it.

    Nothing checks that one plane is enough. Both are NaN where no such collision is found.
    """
    choices, _, _ = choose(_batch(states, 2), _batch(roots, 3), np.zeros((2, 6)), hbr_m, peak_only=True)
    return choices["curved_pc"].copy(), choices["sigmas"].copy()


def errors_stay_straight(conjunction: Conjunction, classic: Encounter) -> bool:
    """A cruder test of the classic method, which needs no closed orbits."""
    reach_m = _STRAIGHT_SIGMAS * math.sqrt((conjunction.roots[:, :3] ** 2).sum()) + conjunction.hbr_m
    radius_m, speed_mps = math.hypot(*conjunction.states[0, :3]), math.hypot(*conjunction.states[0, 3:])
    arc_m = reach_m * max(1.0, speed_mps / classic.speed_mps)
    return arc_m**2 / (2 * radius_m) < _STRAIGHT_SAG * max(classic.principal[3], conjunction.hbr_m)


def _by_cheapest_method(conjunction: Conjunction) -> Estimate:
    approach = Approach.of(conjunction)
    classic, curved = approach.classic, approach.curved
    if approach.holds == OPEN_ORBIT:
        holds = classic is not None and errors_stay_straight(conjunction, classic)
        return Estimate(classic.pc if classic else math.nan, Method.CLASSIC, classic, classic, holds)
    if classic and approach.holds == CLASSIC:
        return Estimate(classic.pc, Method.CLASSIC, classic, classic)
    if curved and approach.holds == CURVED:
        return Estimate(curved.pc, Method.CURVED, classic, curved)
    return _over_time(approach)


def _agree(simpler: float, better: float, tolerance: float = AGREEMENT) -> bool:
    return abs(simpler - better) <= tolerance * better or max(simpler, better) < NEGLIGIBLE_PC


def _over_time(approach: Approach) -> Estimate:
    """A plane is kept if the integral bears it out."""
    passage, classic, curved = approach.passage(), approach.classic, approach.curved
    pc, method, encounter = passage.pc, Method.LONG, None
    if not (passage.converged and math.isfinite(pc)):
        highest = np.fmax.reduce([pc, *(plane.pc for plane in (classic, curved) if plane)]).item()
        return Estimate(highest, method, classic, None, False, approach.window)
    nearer_curved = classic and curved and pc < NEGLIGIBLE_PC and curved.sigmas <= NEARER * classic.sigmas
    if classic and _agree(classic.pc, pc) and not nearer_curved:
        pc, method, encounter = classic.pc, Method.CLASSIC, classic
    elif classic and curved and _agree(curved.pc, pc):
        pc, method, encounter = curved.pc, Method.CURVED, curved
    elif classic and curved and _agree(curved.pc, pc, _STAND_IN):
        encounter = curved
    return Estimate(pc, method, classic, encounter, True, approach.window, passage)
