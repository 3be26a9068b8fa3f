"""The margins: how wrong the covariances would have to be for the colour to change."""

import math
from itertools import zip_longest
from operator import attrgetter
from typing import NamedTuple

import numpy as np

from closepass.results.levels import Level, Thresholds
from closepass.results.reassurance import Clearance
from closepass.robust.crossing import (
    WIDEST_SIGMA_FACTOR,
    Crossing,
    first_change,
    first_changes_in_plane,
)
from closepass.robust.direct import PcEvaluator
from closepass.robust.plane import NEGLIGIBLE_PC, Plane, Range

# The three ways to scale the errors. Each gives the power to which the sigma factor is raised to scale the
# primary's variance, and then the secondary's.
SCALED = {"primary": (2.0, 0.0), "secondary": (0.0, 2.0), "both": (2.0, 2.0)}
_LARGER = list(SCALED.values())
_SMALLER = [(-first, -second) for first, second in _LARGER]
_LINES = _SMALLER + _LARGER
_LARGER_ROWS, _LINE_ROWS = np.array(_LARGER), np.array(_LINES)
# Smaller errors raise the density of the relative position by this factor at most.
_MOST_UNDILUTED = WIDEST_SIGMA_FACTOR**3
_NO_CHANGE = Crossing(0.0, math.nan, math.nan, math.nan)

# Tolerances on ln Pc at a margin: for a search with the full calculation, and for confirming a margin found
# in the plane. The full calculation itself jumps by 0.003 where it changes from one method to another.
_TOLERANCE, _CONFIRMED = 0.002, 0.004
# If the plane finds no change of colour, that is accepted when the plane's error is less than this share of
# its least distance from a threshold.
_SHARE_OF_DISTANCE = 0.25
# The sentence names one object, and not both, if that object's margin is within this factor of the joint one.
_NEARLY = 1.05


class Margin(NamedTuple):
    """The sigma factors nearest to 1 at which the colour changes, and the colour beyond each of them.

    A field is None if the colour does not change on that side.
    """

    smaller: float | None = None
    larger: float | None = None
    level_if_smaller: Level | None = None
    level_if_larger: Level | None = None


class Margins(NamedTuple):
    """The margins when one object's errors are scaled, or both, from 1/20 to 20 times the stated size."""

    primary: Margin
    secondary: Margin
    both: Margin

    def by_name(self) -> dict[str, Margin]:
        return dict(zip(SCALED, self, strict=True))

    def to_dict(self) -> dict[str, dict[str, float | None]]:
        return {
            name: {"smaller": margin.smaller, "larger": margin.larger}
            for name, margin in self.by_name().items()
        }


class MarginSearch:
    """The search for all margins, in two stages so that the caller can batch the slow evaluations.

    The constructor finds each margin in the plane, if there is a plane, and lists in `checks` the variance
    factors at which the full calculation must confirm them. `finish` accepts the confirmed margins, and
    searches for the others with the full calculation.
    """

    def __init__(self, plane: Plane | None, stated_pc: float, clearance: Clearance) -> None:
        self._clearance, self._stated_pc = clearance, stated_pc
        self._band = _log_band(stated_pc, clearance.thresholds)
        only_larger = stated_pc * _MOST_UNDILUTED < clearance.thresholds.green
        self._lines, rows = (_LARGER, _LARGER_ROWS) if only_larger else (_LINES, _LINE_ROWS)
        found = first_changes_in_plane(plane, rows, stated_pc, self._band).tolist() if plane else []
        self._proposals = [Crossing(*row) for row in found]
        self.checks = [
            (math.exp(first * end.x), math.exp(second * end.x))
            for (first, second), end in zip(self._lines, self._proposals, strict=False)
        ]

    def finish(self, evaluator: PcEvaluator) -> Margins:
        """Return the margins. The evaluator must already hold Pc for each of `checks`."""
        ends = dict.fromkeys(_SMALLER, _NO_CHANGE)
        for line, proposal, at in zip_longest(self._lines, self._proposals, self.checks):
            if proposal and _confirms(evaluator.pcs[at], proposal, self._band):
                ends[line] = proposal
            else:
                ends[line] = first_change(evaluator, line, self._stated_pc, self._band, _TOLERANCE)
        floor, ceiling = self._band
        worse, better = (self._clearance.level(math.exp(log)) for log in (ceiling + 1e-9, floor - 1e-9))
        beyond = {1.0: worse, -1.0: better, 0.0: None}

        def margin(smaller: Crossing, larger: Crossing) -> Margin:
            return Margin(
                math.exp(-smaller.x) if smaller.change else None,
                math.exp(larger.x) if larger.change else None,
                beyond[smaller.change],
                beyond[larger.change],
            )

        return Margins(
            *[margin(ends[one], ends[other]) for one, other in zip(_SMALLER, _LARGER, strict=True)]
        )


def _log_band(pc: float, thresholds: Thresholds) -> Range:
    """Return the range of ln Pc in which the colour of `pc` holds."""
    green, red = math.log(thresholds.green), math.log(thresholds.red)
    if pc < thresholds.green:
        return -math.inf, green
    return (green, red) if pc < thresholds.red else (red, math.inf)


def _confirms(pc: float, proposal: Crossing, log_band: Range) -> bool:
    """Whether `pc`, from the full calculation, confirms what the search in the plane found.

    Far below its peak, ln Pc is about -d²/2 for a miss of d sigmas, so its error grows with its depth. The
    allowed error grows in the same proportion.
    """
    log_pc, proposed = math.log(pc + NEGLIGIBLE_PC), math.log(proposal.pc + NEGLIGIBLE_PC)
    if proposal.change:
        return abs(log_pc - proposed) <= _CONFIRMED
    depth = min(proposed - log_band[0], log_band[1] - proposed) - proposal.log_distance
    allowed = _SHARE_OF_DISTANCE * min(proposal.log_distance, 2.0) * max(depth, 1.0)
    return log_band[0] <= log_pc < log_band[1] and abs(log_pc - proposed) <= allowed


def factor_text(factor: float) -> str:
    """Format a factor with two significant figures, or with up to four if that tells it apart from 1."""
    if factor >= 10:
        return f"{factor:.0f}"
    texts = (f"{factor:.{figures}g}" for figures in (2, 3, 4))
    return next((text for text in texts if text != "1"), "1")


def margins_text(margins: Margins, level: Level, secondary: str, *, complete: bool) -> str:
    """Describe the nearest margin on each side, in a sentence without its full stop.

    An example is "Red, unless the debris's errors are under 0.85 or over 3.2 times those stated". `secondary`
    is the noun for the secondary object. `complete` says whether Pc is known for every size of the errors.
    """
    if level is Level.UNKNOWN:
        return "In doubt, whatever the size of the errors"
    owners = {f"the {secondary}'s": margins.secondary, "the primary's": margins.primary}
    sides = []
    for word, side in (("under", attrgetter("smaller")), ("over", attrgetter("larger"))):
        alone = {owner: side(margin) for owner, margin in owners.items()}
        if nearest := _nearest(alone, side(margins.both)):
            sides.append((word, *nearest))
    colour = level.capitalize()
    if not sides:
        if not complete:
            return f"{colour} as stated, but Pc is not known for every size of the errors"
        widest = f"{WIDEST_SIGMA_FACTOR:g}"
        return f"{colour}, with errors from 1/{widest} to {widest} times those stated"
    (word, owner, factor), *rest = sides
    limits = f"{word} {factor_text(factor)}"
    for word, other, factor in rest:
        if other == owner:
            limits += f" or {word} {factor_text(factor)}"
        else:
            limits += f", or {other} {word} {factor_text(factor)},"
    return f"{colour}, unless {owner} errors are {limits} times those stated"


def _nearest(alone: dict[str, float | None], both: float | None) -> tuple[str, float] | None:
    """Return whose margin is nearest to 1, as a possessive, and that margin. Return None if there is none."""
    found = [(abs(math.log(factor)), owner, factor) for owner, factor in alone.items() if factor]
    if both:
        found.append((abs(math.log(both)) + math.log(_NEARLY), "both objects'", both))
    return min(found)[1:] if found else None
