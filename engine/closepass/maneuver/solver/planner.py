"""The least burns that take every approach below a target: drafted linearly, then sized by the headline."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import cache

import numpy as np
from scipy.optimize import brentq

from closepass.common.progress import Progress, silent
from closepass.maneuver.solver.approach import Approach, Outcome
from closepass.maneuver.solver.burns import (
    ALONG_TRACK,
    LARGEST_BURN_MPS,
    Burn,
    BurnKind,
    Propulsion,
    total_mps,
)
from closepass.maneuver.solver.search.axes import other_axes
from closepass.maneuver.solver.search.joint import Draft, JointSearch
from closepass.maneuver.solver.search.keep_out import KeepOut, by_probing, in_plane, sigmas
from closepass.maneuver.solver.search.slots import Slots
from closepass.numerics.arrays import Floats

Burns = tuple[Burn, ...]
Judge = Callable[[Outcome], float | None]  # the Pc that must be below the target; None if it is unknown

_SLOTS_A_TURN = 32
_FEWEST_SLOTS, _MOST_SLOTS = 64, 6000
# A simpler plan wins unless the other saves this share: for a second impulse or for leaving the track,
# and for each e-fold in the number of arcs.
_WORTH_A_COMPLICATION, _WORTH_MORE_ARCS = 0.025, 0.15
_MANY_ARCS = 4
# A plan is this much larger than the least that is enough, for what the force model leaves out.
_MARGIN = 1.012
_GROWTH, _SHRINKAGE = (1.015, 1.04, 1.1, 1.25, 1.6, 2.5, 5, 12), (0.98, 0.95, 0.88, 0.75, 0.5, 0.2, 0.02)
_MOST_ROUNDS = 4
# By these shares of a draft's size, the headline bears it out, or shows its regions to be a poor guide.
_SETTLED, _MISLED = 0.015, 0.1
# Drafts followed at a time: for a few regions, for many, and for an estimate.
_WIDE, _NARROW, _QUICK_WIDTH, _FEW_REGIONS = 12, 3, 2, 4
# Beyond this many sigmas from the target, a region need not be exact.
_FAR_SIGMAS = 2.0
# The best that can be done stops short of the very end, where the last few percent cost as much as the rest.
_MOST_OF_REACH = 0.98
_GREATER_EFFORTS, _AS_GOOD = (1.0, 1.3, 2.0, 12.0), 1.05


def headline_pc(outcome: Outcome) -> float | None:
    return outcome.risk.pc


class Planner:
    """For approaches whose TCAs all follow the start of the first window of `propulsion`."""

    def __init__(
        self,
        approaches: Sequence[Approach],
        propulsion: Propulsion,
        target_pc: float,
        judge: Judge = headline_pc,
        progress: Progress = silent,
    ) -> None:
        self._approaches, self._propulsion, self._judge = approaches, propulsion, judge
        self._target = float(sigmas(target_pc))
        self._at_rest = [self._clearance(Outcome(each.update, each.risk)) for each in approaches]
        self._regions: dict[int, KeepOut] = {}
        for index, approach in enumerate(approaches):
            progress(0.6 * index / len(approaches), "Following the orbit back from each event")
            region, at_rest = in_plane(approach, target_pc, propulsion.error), self._at_rest[index]
            if at_rest <= 0 and (region is None or region.offsets.min() <= 0):
                region = self._probed(approach)
            elif at_rest > 0 and region is not None and region.offsets.min() > 0:
                region = region.corrected(np.zeros(6), min(at_rest, _FAR_SIGMAS))
            if region is not None:
                self._regions[index] = region

    def plan(self, progress: Progress = silent) -> tuple[Burns, bool]:
        """The least burns that integration confirms to be enough, or else the best found; and which."""
        if not self._regions:
            return (), False
        burns = self._least(
            self._propulsion, _WIDE if len(self._regions) <= _FEW_REGIONS else _NARROW, progress
        )
        progress(0.9, "Flying the plan")
        if confirmed := self._confirmed(burns):
            return confirmed, True
        efforts = [self._effort(search) for search in self._searches(self._propulsion, [])]
        # The regions err on the safe side, so by the headline an effort may be enough after all.
        sized = (self._sized(each, self._propulsion) for each in efforts if each)
        if confirmed := self._confirmed(min(filter(None, sized), key=_price, default=None)):
            return confirmed, True
        grown = (
            self._propulsion.scaled(each, factor) for each in efforts if each for factor in _GREATER_EFFORTS
        )
        tried = [(self._shortfall(each), each) for each in grown if total_mps(each) <= LARGEST_BURN_MPS]
        best = min((shortfall for shortfall, _ in tried), default=0.0)
        return min((each for found, each in tried if found <= _AS_GOOD * best), key=_price, default=()), False

    def least_mps(self, not_before_s: float) -> float | None:
        """What it would take if nothing were done until then: a quicker search, with no flight."""
        later = self._propulsion.between(not_before_s)
        burns = self._least(later, _QUICK_WIDTH, silent) if later.windows_s else None
        return total_mps(burns) if burns else None

    def _confirmed(self, burns: Burns | None) -> Burns | None:
        for factor in (1.0, 1.005, *_GROWTH[:4]) if burns else ():
            grown = self._propulsion.scaled(burns or (), factor)
            if all(
                self._clearance(each.flown(grown, self._propulsion.error)) > 0 for each in self._approaches
            ):
                return grown
        return None

    def _clearance(self, outcome: Outcome) -> float:
        """Positive if Pc is below the target."""
        pc = self._judge(outcome)
        return float(sigmas(1.0 if pc is None else pc)) - self._target

    def _clearances(self, burns: Burns) -> Floats:
        outcomes = (each.estimated(burns, self._propulsion.error) for each in self._approaches)
        return np.array([self._clearance(outcome) for outcome in outcomes])

    def _shortfall(self, burns: Burns) -> float:
        """The sum of every Pc, none counting for less than the target."""
        return float(np.exp(-0.5 * (np.minimum(self._clearances(burns), 0) + self._target) ** 2).sum())

    def _probed(self, approach: Approach) -> KeepOut | None:
        """On rays of early pushes, which do the most."""
        propulsion, response = self._propulsion.between(-math.inf, approach.tca_s), approach.response
        if not propulsion.windows_s:
            return None
        first_s = propulsion.windows_s[0][0]
        span_s = min(response.period_s, approach.tca_s - first_s)
        effects = response.per_mps(first_s + span_s * np.arange(3) / 3, np.zeros(3))
        rays = (
            effects[:, :, 1]
            if span_s == response.period_s
            else np.vstack([effects[:2, :, 1], effects[0].T[::2]])
        )

        def clearance(effect: Floats) -> float:
            return self._clearance(approach.shifted(effect, propulsion.error))

        return by_probing(clearance, np.vstack([rays, -rays]), LARGEST_BURN_MPS)

    def _least(self, propulsion: Propulsion, width: int, progress: Progress) -> Burns | None:
        if any(value <= 0 and index not in self._regions for index, value in enumerate(self._at_rest)):
            return None
        needy = [each for each, value in zip(self._approaches, self._at_rest, strict=True) if value <= 0]
        drifts = all(each.tca_s - propulsion.windows_s[0][0] > 2 * each.response.period_s for each in needy)
        found: list[Burns] = []
        for search in self._searches(propulsion, found):
            progress(0.7, "Searching for the least burns")
            found.extend(self._refined(search, width, min(map(_price, found), default=math.inf)))
            # An estimate stays along the track while there are whole orbits in which to drift.
            if found and width == _QUICK_WIDTH and drifts:
                break
        return min(found, key=_price, default=None)

    def _searches(self, propulsion: Propulsion, found: list[Burns]) -> Iterator[JointSearch]:
        """Along the track, and then whatever else could improve on what the caller has `found` so far."""
        regions = list(self._regions.values())
        responses = [self._approaches[index].response for index in self._regions]
        first_s, orbit = propulsion.windows_s[0][0], responses[0]
        span_s = propulsion.windows_s[-1][1] - first_s
        soonest_s = min(each.tca_s for each in responses) - first_s
        fine_s = max(min(orbit.turn_s / _SLOTS_A_TURN, soonest_s / _FEWEST_SLOTS), span_s / _MOST_SLOTS)
        # Air varies round an orbit, and SEDR is its mean, so braking is not timed within one.
        by_orbit = Slots.of(propulsion, orbit.period_s)
        slots = by_orbit if propulsion.kind is BurnKind.DRAG else Slots.of(propulsion, fine_s)
        yield JointSearch(regions, responses, slots, ALONG_TRACK)
        if propulsion.kind is BurnKind.DRAG:
            return
        if not propulsion.is_impulsive and len(min(found, key=_price, default=())) > _MANY_ARCS:
            yield JointSearch(regions, responses, by_orbit, ALONG_TRACK)
        for axis, lowest_mps in other_axes(regions, responses, slots):
            if lowest_mps * (1 + 2 * _WORTH_A_COMPLICATION) < min(map(total_mps, found), default=math.inf):
                yield JointSearch(regions, responses, slots, axis)

    def _refined(self, search: JointSearch, width: int, to_beat_mps: float) -> Iterator[Burns]:
        """Draft, size by the headline, correct the regions where they were wrong, and draft again."""
        draft, first_mps, least_mps = search.least(width, below_mps=to_beat_mps), 0.0, math.inf
        if draft is None and to_beat_mps < math.inf:
            return
        regions, was_several = list(search.regions), False
        for _ in range(_MOST_ROUNDS):
            if not (burns := self._simplest(search, draft)):
                break
            first_mps, was_several = first_mps or total_mps(burns), was_several or len(burns) > 1
            if sized := self._sized(burns, search.slots.propulsion):
                yield sized
                least_mps = min(least_mps, total_mps(sized))
                if abs(total_mps(sized) / total_mps(burns) / _MARGIN - 1) < _SETTLED:
                    break
            self._correct(search, sized or burns)
            is_joint = draft and len(draft.sides) > 1
            draft = (draft and is_joint and search.least(width, draft.sides)) or search.least(width)
        highest_mps = min(least_mps, to_beat_mps, 8 * first_mps, LARGEST_BURN_MPS)
        if was_several and highest_mps > first_mps * (1 + _WORTH_A_COMPLICATION):
            # Opposite burns have more error than the regions allow for. For one burn, they were right.
            search.regions = regions
            single = search.single(_ladder(first_mps, highest_mps, _SETTLED))
            if single and (sized := self._sized((single,), search.slots.propulsion)):
                yield sized
        if first_mps and abs(least_mps / first_mps - 1) > _MISLED and width > _QUICK_WIDTH:
            yield from self._scanned(search, highest_mps)

    def _scanned(self, search: JointSearch, size_mps: float) -> Iterator[Burns]:
        """Where the regions misled: ever smaller single burns by the headline alone, early and late."""
        slots, propulsion = search.slots, search.slots.propulsion
        (before,) = np.nonzero(slots.starts_s < min(each.tca_s for each in self._approaches))
        for slot in np.union1d(before[:_SLOTS_A_TURN:2], before[-_SLOTS_A_TURN::2]):
            for sign in slots.signs:
                burns = (
                    propulsion.burn(slots.starts_s[slot], (1 - 2 * _SETTLED) * size_mps, sign * search.axis),
                )
                fits = burns[0].end_s <= slots.window_ends_s[slot]
                if fits and self._clearances(burns).min() > 0 and (sized := self._sized(burns, propulsion)):
                    size_mps = total_mps(sized)
                    yield sized

    def _simplest(self, search: JointSearch, draft: Draft | None) -> Burns:
        """The draft's burns, or one burn if that costs little more."""
        burns = search.slots.burns(draft.pushes_mps, search.axis) if draft else ()
        is_impulsive, lowest_mps = search.slots.propulsion.is_impulsive, search.lower_bound_mps
        if len(burns) == 1 or not 0 < lowest_mps < LARGEST_BURN_MPS:
            return burns
        if draft:
            lowest_mps = max(lowest_mps, (0.8 if len(search.regions) > 1 else 0.98) * draft.cost_mps)
        elif len(search.regions) == 1:
            return ()
        highest_mps = min(_price(burns), LARGEST_BURN_MPS) if burns else LARGEST_BURN_MPS
        step = (0.01 if is_impulsive else 0.03) if burns else 0.15
        single = search.single(_ladder(lowest_mps, highest_mps, step))
        return (single,) if single else burns

    def _correct(self, search: JointSearch, burns: Burns) -> None:
        true = self._clearances(burns)
        for place, index in enumerate(self._regions):
            region, effect = search.regions[place], self._approaches[index].response.effect(burns)
            if min(true[index], region.clearance(effect)) < _FAR_SIGMAS:
                search.regions[place] = region.corrected(effect, true[index])

    def _sized(self, burns: Burns, propulsion: Propulsion) -> Burns | None:
        """Scaled to just past where the last approach reaches the target."""

        @cache
        def clearance(factor: float) -> float:
            return float(self._clearances(propulsion.scaled(burns, factor)).min())

        is_enough, last = clearance(1.0) > 0, 1.0
        for factor in _SHRINKAGE if is_enough else _GROWTH:
            if factor * total_mps(burns) * _MARGIN > LARGEST_BURN_MPS and not is_enough:
                return None
            if (clearance(factor) > 0) != is_enough:
                edge = brentq(clearance, last, factor, xtol=1e-3 * factor)
                tried = (edge * _MARGIN, edge * 1.002, max(last, factor))
                return propulsion.scaled(burns, next(each for each in tried if clearance(each) > 0))
            last = factor
        return propulsion.scaled(burns, last) if is_enough else None

    def _effort(self, search: JointSearch) -> Burns:
        """Ask each region for most of what it can give, then all of them for the greatest share of that."""
        regions = list(search.regions)
        lacking = np.array([max(region.offsets.min(), 0.0) for region in regions])
        reach = np.array([search.reach(place) for place in range(len(regions))])
        # A little more than the target is asked where that is possible, as nothing sizes these burns.
        gains = np.minimum(1.05 * lacking, _MOST_OF_REACH * (reach + lacking))

        def attempt(share: float) -> Draft | None:
            eased = zip(regions, lacking - share * gains, strict=True)
            search.regions = [replace(region, offsets=region.offsets - ease) for region, ease in eased]
            return search.least(_NARROW)

        low, high, draft = 0.0, 1.0, attempt(1.0)
        for _ in range(0 if draft else 6):
            if found := attempt(share := (low + high) / 2):
                low, draft = share, found
            else:
                high = share
        return search.slots.burns(draft.pushes_mps, search.axis) if draft else ()


def _ladder(low: float, high: float, step: float) -> Floats:
    """From one to the other, rising by at most this share."""
    return np.geomspace(low, high, math.ceil(abs(math.log(high / low)) / step) + 1)


def _is_off_track(burns: Burns) -> bool:
    return any(abs(burn.dv_rtn_mps[1]) < 0.999 * burn.size_mps for burn in burns)


def _price(burns: Burns) -> float:
    """The total, and a share more for each complication."""
    arcs = _WORTH_MORE_ARCS * math.log(len(burns))
    several = arcs if burns[0].duration_s else _WORTH_A_COMPLICATION * (len(burns) > 1)
    return total_mps(burns) * (1 + several + _WORTH_A_COMPLICATION * _is_off_track(burns))
