"""Finding the least burns that take every approach below a target Pc.

1. Each approach gets a keep-out region: the effects that would leave its Pc above the target.
2. `JointSearch` drafts the least pushes that end outside every region, on a linear model.
3. The draft is scaled until the true Pc just reaches the target. If that changes it much, the regions are
   corrected and a new draft is made.
4. The cheapest result is confirmed by numerical integration.
"""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import cache

import numpy as np
from scipy.optimize import brentq

from closepass.common.progress import Progress, silent
from closepass.maneuver.solver.approach import AvoidableApproach, PredictedMessage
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
# A function that gives the Pc that must be below the target, or None if that Pc is unknown.
PcMeasure = Callable[[PredictedMessage], float | None]

_SLOTS_A_TURN = 32
_FEWEST_SLOTS, _MOST_SLOTS = 64, 6000
# A second impulse, or a push off the track, must save this share of the delta-v to be preferred.
_WORTH_A_COMPLICATION = 0.025
# More thrust arcs must save this share for each factor of e in their number.
_WORTH_MORE_ARCS = 0.15
# If the best plan has more arcs than this, slots of a whole orbit are tried too.
_MANY_ARCS = 4
# A plan is this much larger than the least that is enough, to allow for what the force model leaves out.
_SIZE_ALLOWANCE = 1.012
# The factors on a plan's size that are tried, in order, to bracket the size that just reaches the target.
_GROWTH = (1.015, 1.04, 1.1, 1.25, 1.6, 2.5, 5, 12)
_SHRINKAGE = (0.98, 0.95, 0.88, 0.75, 0.5, 0.2, 0.02)
_MOST_ROUNDS = 4
# If sizing by the headline Pc changes a draft by less than the first share, the draft is accepted. If it
# changes it by more than the second, the keep-out regions are a poor guide.
_CONVERGED_SHARE, _POOR_GUIDE_SHARE = 0.015, 0.1
# The widths of the beam search: for a few regions, for many regions, and for a quick estimate.
_WIDE, _NARROW, _QUICK_WIDTH = 12, 3, 2
_FEW_REGIONS = 4
# Beyond this many sigmas from the target, a region need not be exact.
_FAR_SIGMAS = 2.0
# If the target is out of reach, only this share of the greatest possible gain is asked for. The last few
# percent would cost as much as all the rest.
_MOST_OF_REACH = 0.98
# Such a best effort is tried at these multiples of its size. The cheapest is taken among those whose summed
# Pc is within the factor `_NEARLY_AS_GOOD` of the lowest.
_GREATER_EFFORTS = (1.0, 1.3, 2.0, 12.0)
_NEARLY_AS_GOOD = 1.05


def headline_pc(outcome: PredictedMessage) -> float | None:
    return outcome.risk.pc


class Planner:
    """The search for the least burns that clear a set of approaches.

    Every TCA must come after the start of the first window of `propulsion`. `pc_of` gives the Pc that must be
    below the target, which is the headline Pc unless the caller wants a more cautious one.
    """

    def __init__(
        self,
        approaches: Sequence[AvoidableApproach],
        propulsion: Propulsion,
        target_pc: float,
        pc_of: PcMeasure = headline_pc,
        progress: Progress = silent,
    ) -> None:
        self._approaches, self._propulsion, self._pc_of = approaches, propulsion, pc_of
        self._target_sigmas = float(sigmas(target_pc))
        self._margins_without_burn = [
            self._margin(PredictedMessage(each.update, each.risk)) for each in approaches
        ]
        self._regions: dict[int, KeepOut] = {}
        for index, approach in enumerate(approaches):
            progress(0.6 * index / len(approaches), "Following the orbit back from each event")
            region = in_plane(approach, target_pc, propulsion.error)
            without_burn = self._margins_without_burn[index]
            if without_burn <= 0 and (region is None or region.offsets.min() <= 0):
                region = self._probed(approach)
            elif without_burn > 0 and region is not None and region.offsets.min() > 0:
                region = region.corrected(np.zeros(6), min(without_burn, _FAR_SIGMAS))
            if region is not None:
                self._regions[index] = region

    def plan(self, progress: Progress = silent) -> tuple[Burns, bool]:
        """Return the burns, and whether numerical integration confirms that they reach the target.

        If none were found that do, the burns are the best effort that was found, and there may be none.
        """
        if not self._regions:
            return (), False
        width = _WIDE if len(self._regions) <= _FEW_REGIONS else _NARROW
        burns = self._least(self._propulsion, width, progress)
        progress(0.9, "Flying the plan")
        if confirmed := self._confirmed(burns):
            return confirmed, True
        efforts = [self._best_effort(search) for search in self._searches(self._propulsion, [])]
        # The regions err on the safe side, so by the headline Pc a best effort may be enough after all.
        sized = (self._sized(each, self._propulsion) for each in efforts if each)
        if confirmed := self._confirmed(min(filter(None, sized), key=_cost_mps, default=None)):
            return confirmed, True
        grown = (
            self._propulsion.scaled(each, factor) for each in efforts if each for factor in _GREATER_EFFORTS
        )
        tried = [(self._summed_pc(each), each) for each in grown if total_mps(each) <= LARGEST_BURN_MPS]
        lowest = min((summed_pc for summed_pc, _ in tried), default=0.0)
        good = [each for summed_pc, each in tried if summed_pc <= _NEARLY_AS_GOOD * lowest]
        return min(good, key=_cost_mps, default=()), False

    def least_mps(self, not_before_s: float) -> float | None:
        """Return the least delta-v if no burn may start before this time, or None if none is found.

        This is a quicker search than `plan`, and its result is not confirmed by integration.
        """
        later = self._propulsion.between(not_before_s)
        burns = self._least(later, _QUICK_WIDTH, silent) if later.windows_s else None
        return total_mps(burns) if burns else None

    def _confirmed(self, burns: Burns | None) -> Burns | None:
        """Return the burns, enlarged a little if need be, once integration shows that they are enough.

        The result is None if even the largest size that is tried falls short.
        """
        if not burns:
            return None
        for factor in (1.0, 1.005, *_GROWTH[:4]):
            grown = self._propulsion.scaled(burns, factor)
            outcomes = (each.flown(grown, self._propulsion.error) for each in self._approaches)
            if all(self._margin(outcome) > 0 for outcome in outcomes):
                return grown
        return None

    def _margin(self, outcome: PredictedMessage) -> float:
        """Return how far Pc is below the target, in `sigmas`. An unknown Pc counts as 1."""
        pc = self._pc_of(outcome)
        return float(sigmas(1.0 if pc is None else pc)) - self._target_sigmas

    def _margins(self, burns: Burns) -> Floats:
        """Return each approach's margin after the burns, from their first-order effect."""
        outcomes = (each.estimated(burns, self._propulsion.error) for each in self._approaches)
        return np.array([self._margin(outcome) for outcome in outcomes])

    def _summed_pc(self, burns: Burns) -> float:
        """Return the sum of the Pcs after the burns. A Pc below the target counts as the target."""
        distances = np.minimum(self._margins(burns), 0) + self._target_sigmas
        return float(np.exp(-0.5 * distances**2).sum())

    def _probed(self, approach: AvoidableApproach) -> KeepOut | None:
        """Return a keep-out region found by probing with the earliest pushes, which have the most effect."""
        propulsion, response = self._propulsion.between(-math.inf, approach.tca_s), approach.response
        if not propulsion.windows_s:
            return None
        first_s = propulsion.windows_s[0][0]
        span_s = min(response.period_s, approach.tca_s - first_s)
        effects = response.per_mps(first_s + span_s * np.arange(3) / 3, np.zeros(3))
        if span_s == response.period_s:
            rays = effects[:, :, 1]
        else:
            # In the last orbit, radial and cross-track pushes matter too.
            rays = np.vstack([effects[:2, :, 1], effects[0].T[::2]])

        def margin(effect: Floats) -> float:
            return self._margin(approach.shifted(effect, propulsion.error))

        return by_probing(margin, np.vstack([rays, -rays]), LARGEST_BURN_MPS)

    def _least(self, propulsion: Propulsion, width: int, progress: Progress) -> Burns | None:
        """Return the cheapest burns that any of the searches finds, or None. `width` is the beam's."""
        unsafe = [index for index, margin in enumerate(self._margins_without_burn) if margin <= 0]
        if any(index not in self._regions for index in unsafe):
            return None
        first_s = propulsion.windows_s[0][0]
        to_clear = (self._approaches[index] for index in unsafe)
        has_time_to_drift = all(each.tca_s - first_s > 2 * each.response.period_s for each in to_clear)
        found: list[Burns] = []
        for search in self._searches(propulsion, found):
            progress(0.7, "Searching for the least burns")
            found.extend(self._refined(search, width, min(map(_cost_mps, found), default=math.inf)))
            # A quick estimate tries only along-track burns while there are whole orbits in which to drift.
            if found and width == _QUICK_WIDTH and has_time_to_drift:
                break
        return min(found, key=_cost_mps, default=None)

    def _searches(self, propulsion: Propulsion, found: list[Burns]) -> Iterator[JointSearch]:
        """Yield the along-track search, and then each other search that could find something cheaper.

        The caller adds its results to `found` between searches, and they decide which others are worth
        running.
        """
        regions = list(self._regions.values())
        responses = [self._approaches[index].response for index in self._regions]
        first_s, orbit = propulsion.windows_s[0][0], responses[0]
        span_s = propulsion.windows_s[-1][1] - first_s
        soonest_s = min(each.tca_s for each in responses) - first_s
        fine_s = max(min(orbit.turn_s / _SLOTS_A_TURN, soonest_s / _FEWEST_SLOTS), span_s / _MOST_SLOTS)
        # The air's density varies round an orbit and SEDR gives only its mean, so braking gets slots of a
        # whole orbit.
        by_orbit = Slots.of(propulsion, orbit.period_s)
        slots = by_orbit if propulsion.kind is BurnKind.DRAG else Slots.of(propulsion, fine_s)
        yield JointSearch(regions, responses, slots, ALONG_TRACK)
        if propulsion.kind is BurnKind.DRAG:
            return
        if not propulsion.is_impulsive and len(min(found, key=_cost_mps, default=())) > _MANY_ARCS:
            yield JointSearch(regions, responses, by_orbit, ALONG_TRACK)
        for axis, lowest_mps in other_axes(regions, responses, slots):
            if lowest_mps * (1 + 2 * _WORTH_A_COMPLICATION) < min(map(total_mps, found), default=math.inf):
                yield JointSearch(regions, responses, slots, axis)

    def _refined(self, search: JointSearch, width: int, to_beat_mps: float) -> Iterator[Burns]:
        """Yield burns that reach the target, from several rounds of one search.

        Each round makes a draft, sizes it by the true Pc, and corrects the regions where they were wrong.
        Single burns are tried afterwards if the draft had several, or if the regions proved a poor guide.
        `to_beat_mps` is the cost of the best plan of the earlier searches.
        """
        draft = search.least(width, below_mps=to_beat_mps)
        if draft is None and to_beat_mps < math.inf:
            return
        uncorrected_regions = list(search.regions)
        first_mps, least_mps, was_several = 0.0, math.inf, False
        for _ in range(_MOST_ROUNDS):
            if not (burns := self._simplest(search, draft)):
                break
            first_mps = first_mps or total_mps(burns)
            was_several = was_several or len(burns) > 1
            if sized := self._sized(burns, search.slots.propulsion):
                yield sized
                least_mps = min(least_mps, total_mps(sized))
                if abs(total_mps(sized) / total_mps(burns) / _SIZE_ALLOWANCE - 1) < _CONVERGED_SHARE:
                    break
            self._correct(search, sized or burns)
            if draft and len(draft.sides) > 1:
                draft = search.least(width, draft.sides) or search.least(width)
            else:
                draft = search.least(width)
        highest_mps = min(least_mps, to_beat_mps, 8 * first_mps, LARGEST_BURN_MPS)
        if was_several and highest_mps > first_mps * (1 + _WORTH_A_COMPLICATION):
            # Opposite burns have more execution error than the regions allow for, and the corrections took
            # that in. For a single burn, the uncorrected regions were right.
            search.regions = uncorrected_regions
            single = search.single(_rising_sizes(first_mps, highest_mps, _CONVERGED_SHARE))
            if single and (sized := self._sized((single,), search.slots.propulsion)):
                yield sized
        if first_mps and abs(least_mps / first_mps - 1) > _POOR_GUIDE_SHARE and width > _QUICK_WIDTH:
            yield from self._scanned(search, highest_mps)

    def _scanned(self, search: JointSearch, size_mps: float) -> Iterator[Burns]:
        """Yield ever smaller single burns that reach the target, starting below `size_mps`.

        This uses the true Pc alone, for cases where the regions are a poor guide. It tries every second slot
        at the start and at the end of the time before the first TCA.
        """
        slots, propulsion = search.slots, search.slots.propulsion
        (before,) = np.nonzero(slots.starts_s < min(each.tca_s for each in self._approaches))
        for slot in np.union1d(before[:_SLOTS_A_TURN:2], before[-_SLOTS_A_TURN::2]):
            for sign in slots.signs:
                smaller_mps = (1 - 2 * _CONVERGED_SHARE) * size_mps
                burns = (propulsion.burn(slots.starts_s[slot], smaller_mps, sign * search.axis),)
                fits = burns[0].end_s <= slots.window_ends_s[slot]
                if fits and self._margins(burns).min() > 0 and (sized := self._sized(burns, propulsion)):
                    size_mps = total_mps(sized)
                    yield sized

    def _simplest(self, search: JointSearch, draft: Draft | None) -> Burns:
        """Return the draft's burns, or a single burn if that costs little more. The result may be empty."""
        burns = search.slots.burns(draft.pushes_mps, search.axis) if draft else ()
        is_impulsive, lowest_mps = search.slots.propulsion.is_impulsive, search.lower_bound_mps
        if len(burns) == 1 or not 0 < lowest_mps < LARGEST_BURN_MPS:
            return burns
        if draft:
            lowest_mps = max(lowest_mps, (0.8 if len(search.regions) > 1 else 0.98) * draft.cost_mps)
        elif len(search.regions) == 1:
            return ()
        if burns:
            highest_mps = min(_cost_mps(burns), LARGEST_BURN_MPS)
            step = 0.01 if is_impulsive else 0.03
        else:
            highest_mps, step = LARGEST_BURN_MPS, 0.15
        single = search.single(_rising_sizes(lowest_mps, highest_mps, step))
        return (single,) if single else burns

    def _correct(self, search: JointSearch, burns: Burns) -> None:
        """Move the search's regions so that they give the true margin for these burns."""
        true_margins = self._margins(burns)
        for place, index in enumerate(self._regions):
            region, effect = search.regions[place], self._approaches[index].response.effect(burns)
            if min(true_margins[index], region.margin(effect)) < _FAR_SIGMAS:
                search.regions[place] = region.corrected(effect, true_margins[index])

    def _sized(self, burns: Burns, propulsion: Propulsion) -> Burns | None:
        """Return the burns scaled so that every approach is just below the target, or None if that fails."""

        @cache
        def margin(factor: float) -> float:
            return float(self._margins(propulsion.scaled(burns, factor)).min())

        is_enough, last = margin(1.0) > 0, 1.0
        for factor in _SHRINKAGE if is_enough else _GROWTH:
            if factor * total_mps(burns) * _SIZE_ALLOWANCE > LARGEST_BURN_MPS and not is_enough:
                return None
            if (margin(factor) > 0) != is_enough:
                edge = brentq(margin, last, factor, xtol=1e-3 * factor)
                tried = (edge * _SIZE_ALLOWANCE, edge * 1.002, max(last, factor))
                return propulsion.scaled(burns, next(each for each in tried if margin(each) > 0))
            last = factor
        return propulsion.scaled(burns, last) if is_enough else None

    def _best_effort(self, search: JointSearch) -> Burns:
        """Return the burns that come nearest to clearing every region, when none can clear them all.

        Each region is asked for most of the gain that it could have alone. If those gains cannot be had
        together, bisection finds the greatest share of them that can.
        """
        regions = list(search.regions)
        lacking = np.array([max(region.offsets.min(), 0.0) for region in regions])
        reach = np.array([search.reach(place) for place in range(len(regions))])
        # Ask for a little more than the target where that is possible, since these burns may not be sized
        # afterwards.
        gains = np.minimum(1.05 * lacking, _MOST_OF_REACH * (reach + lacking))

        def attempt(share: float) -> Draft | None:
            eased = zip(regions, lacking - share * gains, strict=True)
            search.regions = [replace(region, offsets=region.offsets - ease) for region, ease in eased]
            return search.least(_NARROW)

        draft = attempt(1.0)
        if draft is None:
            low, high = 0.0, 1.0
            for _ in range(6):
                share = (low + high) / 2
                if found := attempt(share):
                    low, draft = share, found
                else:
                    high = share
        return search.slots.burns(draft.pushes_mps, search.axis) if draft else ()


def _rising_sizes(low: float, high: float, step: float) -> Floats:
    """Return sizes from `low` to `high` in a geometric series, with steps of about the share `step`."""
    return np.geomspace(low, high, math.ceil(abs(math.log(high / low)) / step) + 1)


def _is_off_track(burns: Burns) -> bool:
    return any(abs(burn.dv_rtn_mps[1]) < 0.999 * burn.size_mps for burn in burns)


def _cost_mps(burns: Burns) -> float:
    """Return the total delta-v, with a penalty for several burns and for burns off the track."""
    penalty = 1.0
    if burns[0].duration_s:
        penalty += _WORTH_MORE_ARCS * math.log(len(burns))
    elif len(burns) > 1:
        penalty += _WORTH_A_COMPLICATION
    if _is_off_track(burns):
        penalty += _WORTH_A_COMPLICATION
    return total_mps(burns) * penalty
