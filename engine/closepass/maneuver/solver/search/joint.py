"""Finding the least pushes along one axis that clear every keep-out region.

Once a side is chosen for each region, that is a linear programme. Sides are chosen by a beam search, which
adds a region only when the pushes so far run into it.
"""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from closepass.common.caching import cached_property
from closepass.maneuver.solver.burns import LARGEST_BURN_MPS, Burn
from closepass.maneuver.solver.response import BurnResponse
from closepass.maneuver.solver.search.keep_out import KeepOut
from closepass.maneuver.solver.search.simplex import least_total
from closepass.maneuver.solver.search.slots import Slots
from closepass.numerics.arrays import Floats

Sides = Mapping[int, int]  # the index of the chosen side, by the index of each constraining region

# Pushes must pass a side by this share of the distance to it, which covers the linear model's error.
_OVERSHOOT = 0.005
_TOLERANCE_SIGMAS = 1e-6
# The linear programme is solved this many times at most, with better sides each time.
_MOST_SOLVES = 4
# The search tries this many of the nearest sides of a region, and this many spread evenly round it.
_SPREAD_SIDES = 4


class Draft(NamedTuple):
    """The least pushes that pass a chosen side of some of the regions. They may still end inside others."""

    cost_mps: float  # the sum of the pushes
    pushes_mps: Floats  # one for each sign and slot, as `Slots` orders them
    sides: Sides
    worst: int | None  # the region that the pushes end deepest inside; None if they clear them all


class JointSearch:
    """The search for pushes along one RTN axis that clear all the regions together.

    `responses` has one item for each region. The caller may replace the `regions` between searches.
    """

    def __init__(
        self, regions: Sequence[KeepOut], responses: Sequence[BurnResponse], slots: Slots, axis: Floats
    ) -> None:
        self.regions, self.slots, self.axis, self._responses = list(regions), slots, axis, responses
        self._effects = [self._signed(each, slots.starts_s, slots.durations_s) for each in responses]
        self._limits_mps = np.tile(slots.limits_mps, len(slots.signs))

    def least(self, width: int, start: Sides | None = None, below_mps: float = np.inf) -> Draft | None:
        """Return the cheapest draft found that clears every region, or None.

        `width` drafts are followed at a time. `start` has the sides of an earlier result to begin from. A
        branch is dropped once it costs `below_mps` or more.
        """
        first, best = self._solved(start or {}), None
        drafts = [first] if first else []
        while drafts:
            done = (each for each in (*drafts, best) if each and each.worst is None)
            best = min(done, key=lambda each: each.cost_mps, default=None)
            promising = [each for each in drafts if not best or each.cost_mps < best.cost_mps]
            children = {
                frozenset(child.sides.items()): child
                for draft in sorted(promising, key=lambda each: each.cost_mps)[:width]
                for child in self._children(draft)
            }
            drafts = [each for each in children.values() if each.cost_mps < below_mps]
        return best

    def single(self, sizes_mps: Floats) -> Burn | None:
        """Return one burn that clears every region, of the first of these sizes that can, or else None.

        Of the starts and signs that clear them all, the one with the greatest margin is taken.
        """
        slots, propulsion = self.slots, self.slots.propulsion
        order = np.argsort([-region.offsets.min() for region in self.regions])
        first_s = slots.starts_s[np.searchsorted(slots.window_ends_s, slots.window_ends_s)]
        for size_mps in sizes_mps:
            duration_s = size_mps / propulsion.acceleration_mps2
            starts_s = np.minimum(slots.starts_s, slots.window_ends_s - duration_s)
            (left,) = np.nonzero(np.tile(starts_s >= first_s, len(slots.signs)))
            margin = np.full(len(left), np.inf)
            for index in order:
                if not len(left):
                    break
                effects = self._effects[index]
                if duration_s:
                    effects = self._signed(self._responses[index], starts_s, 0 * starts_s + duration_s)
                margin = np.minimum(margin, self.regions[index].margin(size_mps * effects[left]))
                left, margin = left[margin >= 0], margin[margin >= 0]
            if len(left):
                row, slot = divmod(left[margin.argmax()], len(starts_s))
                return propulsion.burn(starts_s[slot], size_mps, slots.signs[row] * self.axis)
        return None

    @property
    def lower_bound_mps(self) -> float:
        """The delta-v that the hardest region would take alone, with no limit on thrust."""
        pairs = zip(self.regions, self._best_gains, strict=True)
        return max(float((region.offsets / gains).min()) for region, gains in pairs)

    def reach(self, index: int) -> float:
        """Return the greatest margin from one region that any allowed pushes can give."""
        return float((self._most_gains(index) - self.regions[index].offsets).max())

    @cached_property
    def _best_gains(self) -> list[Floats]:
        """For each region and side, the most sigmas that 1 m/s can gain towards that side."""
        pairs = zip(self.regions, self._effects, strict=True)
        return [np.maximum((region.normals @ effects.T).max(axis=1), 1e-12) for region, effects in pairs]

    def _most_gains(self, index: int) -> Floats:
        """Return the most sigmas that can be gained towards each side of one region.

        That is the gain from pushing at every useful time, or from the largest allowed burn if that is less.
        """
        gains = np.maximum(self.regions[index].normals @ self._effects[index].T, 0.0) @ self._limits_mps
        return np.maximum(np.minimum(gains, LARGEST_BURN_MPS * self._best_gains[index]), 1e-12)

    def _signed(self, response: BurnResponse, starts_s: Floats, durations_s: Floats) -> Floats:
        """Return the effect of 1 m/s along the axis for each sign and span, shaped (signs × spans, 6)."""
        return self.slots.signed(response.per_mps(starts_s, durations_s) @ self.axis)

    def _children(self, draft: Draft) -> Iterator[Draft]:
        """Yield the drafts that also pass a side of the region which this draft ends deepest inside.

        The sides tried are those that are cheaper to reach than their neighbours and, if there are other
        regions, a few more spread evenly round it.
        """
        assert draft.worst is not None
        index, region = draft.worst, self.regions[draft.worst]
        lacking = region.offsets - region.normals @ (draft.pushes_mps @ self._effects[index])
        measures = [lacking / self._best_gains[index]]
        if not self.slots.propulsion.is_impulsive:
            measures.append(region.offsets / self._most_gains(index))
        sides: set[int] = set()
        for far in measures:
            (nearest,) = np.nonzero((far <= np.roll(far, 1)) & (far <= np.roll(far, -1)))
            sides.update(nearest[np.argsort(far[nearest])][:_SPREAD_SIDES].tolist())
        if draft.sides or len(self.regions) > 1:
            around = measures[0].argmin() + np.arange(_SPREAD_SIDES) * len(lacking) // _SPREAD_SIDES
            sides.update((around % len(lacking)).tolist())
        return filter(None, (self._solved({**draft.sides, index: side}) for side in sorted(sides)))

    def _solved(self, sides: Sides) -> Draft | None:
        """Return the least pushes that pass these sides, or None if there are none within the limits.

        After each solution, every region changes to the side that the solution clears best, and the programme
        is solved again until the sides stay the same.
        """
        pushes_mps = np.zeros(len(self._limits_mps))
        for _ in range(_MOST_SOLVES if sides else 0):
            regions = [(self.regions[index], self._effects[index], side) for index, side in sides.items()]
            gains = np.array([effects @ region.normals[side] for region, effects, side in regions])
            needs = np.array([region.offsets[side] for region, _, side in regions])
            solved = least_total(gains, needs + _OVERSHOOT * np.abs(needs), self._limits_mps)
            if solved is None:
                break
            pushes_mps, before = solved, sides
            sides = {index: int(self._beyond(index, pushes_mps).argmax()) for index in sides}
            if sides == before:
                break
        margins = np.array([self._beyond(index, pushes_mps).max() for index in range(len(self.regions))])
        if pushes_mps.sum() > LARGEST_BURN_MPS or any(margins[index] < -_TOLERANCE_SIGMAS for index in sides):
            return None
        worst = int(margins.argmin()) if margins.min() < -_TOLERANCE_SIGMAS else None
        return Draft(float(pushes_mps.sum()), pushes_mps, sides, worst)

    def _beyond(self, index: int, pushes_mps: Floats) -> Floats:
        """Return how far the pushes end beyond each side of one region, in sigmas."""
        region = self.regions[index]
        return region.normals @ (pushes_mps @ self._effects[index]) - region.offsets
