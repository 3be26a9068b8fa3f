"""Computes the headline Pc of a conjunction by the cheapest method that is accurate for it.

The methods, from the cheapest, are the classic plane, the curved plane, and the collision rate integrated
over time. `methods.choice` tests the two planes in one kernel. If neither is shown to be accurate, this
module runs the integration.
"""

import math
from dataclasses import dataclass, replace
from enum import StrEnum
from typing import NamedTuple

import numpy as np

from closepass.common.errors import Unavailable
from closepass.numerics.arrays import Floats
from closepass.numerics.records import KernelRecords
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

# The other analyses may use the curved plane for a long encounter if its Pc is within this fraction of the
# integrated one.
_STAND_IN = 0.1
# Errors count as straight if, over this many sigmas, the orbit departs from a straight line by less than this
# fraction of the smallest sigma.
_STRAIGHT_SIGMAS, _STRAIGHT_SAG = 3.0, 0.02


class Method(StrEnum):
    """How a headline Pc was obtained. The values are those of `pc_method` in the JSON."""

    CLASSIC = "2d"
    CURVED = "curved"
    LONG = "3d"
    WORST_CASE = "worst_case"
    REPORTED = "reported"


@dataclass(frozen=True, slots=True, eq=False)
class Estimate:
    """The best Pc of a conjunction, with the method and the geometry behind it.

    If `verified` is False, no method was shown to be accurate, and `pc` is the highest that any of them gave.
    """

    pc: float
    method: Method
    classic: Encounter | None  # None if the objects have no relative velocity
    encounter: Encounter | None  # the plane that reproduces `pc`, if one does
    verified: bool = True
    window: Window | None = None  # the span of the integration over time, if there was one
    passage: Passage | None = None  # the result of that integration, if it converged
    rests_on_assumption: bool = False  # velocity errors were assumed, and they matter

    @property
    def squared_sigmas(self) -> float:
        """The squared Mahalanobis distance from the estimated states to a collision."""
        if self.encounter:
            return self.encounter.sigmas**2
        return self.passage.mean_squared_sigmas if self.passage and self.passage.pc > 0 else math.inf


class ConjunctionGeometry(NamedTuple):
    """A conjunction's two orbits and its two planes, before anything is integrated over time."""

    pair: KernelRecords
    hbr_m: float
    holds: int  # which plane is accurate: CLASSIC, CURVED, NEITHER or OPEN_ORBIT, from `methods.choice`
    classic: Encounter | None
    curved: Encounter | None
    sigma_time_s: float  # the standard deviation of the time of collision, at the peak
    window: Window  # the time whose risk belongs to this event

    @classmethod
    def of(cls, conjunction: Conjunction) -> "ConjunctionGeometry":
        hbr_m, states, roots = conjunction.hbr_m, _batch(conjunction.states, 2), _batch(conjunction.roots, 3)
        choices, planes, pair = choose(states, roots, conjunction.drag_shares, hbr_m)
        holds, _, _, _, _, sigma_time_s, half_s = choices.item()
        classic, curved = encounter_from(planes[CLASSIC], hbr_m), encounter_from(planes[CURVED], hbr_m)
        return cls(pair, hbr_m, int(holds), classic, curved, sigma_time_s, (-half_s, half_s))

    def require_pair(self) -> KernelRecords:
        """Return the pair of orbits. Raises `Unavailable` if either orbit is not closed."""
        if self.holds == OPEN_ORBIT:
            raise Unavailable("open_orbit", "A state is not on a closed orbit, so it cannot be sampled.")
        return self.pair

    def passage(self, window: Window | None = None) -> Passage:
        """Integrate the collision rate over `window`, which is the event's own window by default."""
        peak_s = self.curved.offset_s if self.curved else math.nan
        with np.errstate(all="ignore"):
            return integrate_passage(self.pair, self.hbr_m, window or self.window, peak_s, self.sigma_time_s)


def _batch(values: Floats, dimensions: int) -> Floats:
    """Return `values` as a C-contiguous batch, so that the kernel is compiled for one array type only.

    The last `dimensions` axes are kept, and all the others are merged into one leading axis.
    """
    return np.array(values, dtype=float, order="C").reshape(-1, *values.shape[-dimensions:])


def best_estimate(conjunction: Conjunction) -> Estimate:
    """Return the headline Pc of a conjunction, with the method and the geometry behind it."""
    estimate = _by_cheapest_method(conjunction)
    if estimate.method is Method.CLASSIC or not conjunction.velocity_errors_assumed:
        return estimate
    # Assumed velocity errors may raise Pc above the classic value, but must not lower it.
    if (classic := estimate.classic) and classic.pc > estimate.pc:
        estimate = replace(estimate, pc=classic.pc, method=Method.CLASSIC, encounter=classic)
    return replace(estimate, rests_on_assumption=True)


def headline_pcs(
    conjunction: Conjunction, *, states: Floats | None = None, roots: Floats | None = None
) -> Floats:
    """Return the headline Pc for many variants of a conjunction. It is NaN where no method converges.

    `states` (..., 2, 6) and `roots` (..., 2, 6, 6) replace the conjunction's own, and broadcast against each
    other. One kernel call computes all the variants for which a plane is accurate. The others are integrated
    over time, one by one.
    """
    states = conjunction.states if states is None else states
    roots = conjunction.roots if roots is None else roots
    shape = np.broadcast(states[..., 0, 0], roots[..., 0, 0, 0]).shape
    all_states, all_roots = np.empty((math.prod(shape), 2, 6)), np.empty((math.prod(shape), 2, 6, 6))
    all_states.reshape(*shape, 2, 6)[:] = states
    all_roots.reshape(*shape, 2, 6, 6)[:] = roots
    choices, _, _ = choose(all_states, all_roots, conjunction.drag_shares, conjunction.hbr_m)
    floor = choices["classic_pc"] if conjunction.velocity_errors_assumed else 0.0
    pcs = np.maximum(choices["pc"], floor)
    for row in np.isnan(pcs).nonzero()[0]:
        pcs[row] = _verified_pc(replace(conjunction, states=all_states[row], roots=all_roots[row]))
    return pcs.reshape(shape)


def headline_pc(conjunction: Conjunction) -> float:
    """Return only the Pc of `best_estimate`, which is faster. It is NaN if no method converges."""
    states, roots = _batch(conjunction.states, 2), _batch(conjunction.roots, 3)
    (choice,), _, _ = choose(states, roots, conjunction.drag_shares, conjunction.hbr_m)
    if math.isnan(pc := float(choice["pc"])):
        return _verified_pc(conjunction)
    return max(pc, float(choice["classic_pc"])) if conjunction.velocity_errors_assumed else pc


def _verified_pc(conjunction: Conjunction) -> float:
    estimate = best_estimate(conjunction)
    return estimate.pc if estimate.verified else math.nan


def curved_pcs(states: Floats, roots: Floats, hbr_m: float) -> tuple[Floats, Floats]:
    """Return the curved plane's Pc, and the sigmas to the peak, for states (n, 2, 6) and roots (n, 2, 6, 6).

    This does not check that one plane is accurate. Both values are NaN where no peak is found.
    """
    choices, _, _ = choose(_batch(states, 2), _batch(roots, 3), np.zeros((2, 6)), hbr_m, peak_only=True)
    return choices["curved_pc"].copy(), choices["sigmas"].copy()


def errors_stay_straight(conjunction: Conjunction, classic: Encounter) -> bool:
    """Whether the orbit's curvature is negligible over the length of the errors.

    This is a cruder test of the classic method than the usual one, for states that are not on closed orbits.
    """
    reach_m = _STRAIGHT_SIGMAS * math.sqrt((conjunction.roots[:, :3] ** 2).sum()) + conjunction.hbr_m
    radius_m, speed_mps = math.hypot(*conjunction.states[0, :3]), math.hypot(*conjunction.states[0, 3:])
    arc_m = reach_m * max(1.0, speed_mps / classic.speed_mps)
    return arc_m**2 / (2 * radius_m) < _STRAIGHT_SAG * max(classic.principal[3], conjunction.hbr_m)


def _by_cheapest_method(conjunction: Conjunction) -> Estimate:
    geometry = ConjunctionGeometry.of(conjunction)
    classic, curved = geometry.classic, geometry.curved
    if geometry.holds == OPEN_ORBIT:
        holds = classic is not None and errors_stay_straight(conjunction, classic)
        return Estimate(classic.pc if classic else math.nan, Method.CLASSIC, classic, classic, holds)
    if classic and geometry.holds == CLASSIC:
        return Estimate(classic.pc, Method.CLASSIC, classic, classic)
    if curved and geometry.holds == CURVED:
        return Estimate(curved.pc, Method.CURVED, classic, curved)
    return _over_time(geometry)


def _agree(simpler: float, better: float, tolerance: float = AGREEMENT) -> bool:
    return abs(simpler - better) <= tolerance * better or max(simpler, better) < NEGLIGIBLE_PC


def _over_time(geometry: ConjunctionGeometry) -> Estimate:
    """Integrate the collision rate over time, and keep a plane's Pc if the integral confirms it."""
    passage, classic, curved = geometry.passage(), geometry.classic, geometry.curved
    pc, method, encounter = passage.pc, Method.LONG, None
    if not (passage.converged and math.isfinite(pc)):
        plane_pcs = [plane.pc for plane in (classic, curved) if plane]
        highest = np.fmax.reduce([pc, *plane_pcs]).item()
        return Estimate(highest, method, classic, None, verified=False, window=geometry.window)
    # Negligible values always agree. The plane that is nearer to a collision is then the one to keep, because
    # other analyses widen the errors.
    nearer_curved = classic and curved and pc < NEGLIGIBLE_PC and curved.sigmas <= NEARER * classic.sigmas
    if classic and _agree(classic.pc, pc) and not nearer_curved:
        pc, method, encounter = classic.pc, Method.CLASSIC, classic
    elif classic and curved and _agree(curved.pc, pc):
        pc, method, encounter = curved.pc, Method.CURVED, curved
    elif classic and curved and _agree(curved.pc, pc, _STAND_IN):
        encounter = curved
    return Estimate(pc, method, classic, encounter, window=geometry.window, passage=passage)
