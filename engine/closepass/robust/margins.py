"""How wrong the covariances would have to be for the colour to change."""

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
from closepass.robust.direct import Trials
from closepass.robust.plane import NEGLIGIBLE_PC, Plane, Range

# The power of the sigma factor in the primary's variance and in the secondary's.
SCALED = {"primary": (2.0, 0.0), "secondary": (0.0, 2.0), "both": (2.0, 2.0)}
_LARGER = list(SCALED.values())
_SMALLER = [(-first, -second) for first, second in _LARGER]
_LINES = _SMALLER + _LARGER
_LARGER_ROWS, _LINE_ROWS = np.array(_LARGER), np.array(_LINES)
# Smaller errors raise the density of the relative position by this factor at most.
_MOST_UNDILUTED = WIDEST_SIGMA_FACTOR**3
_NO_CHANGE = Crossing(0.0, math.nan, math.nan, math.nan)

# Of ln Pc at a margin. The headline's own methods differ by 0.003 where it changes from one to another.
_TOLERANCE, _CONFIRMED = 0.002, 0.004
# A plane's "no change" stands if it errs by less than this share of its distance from the thresholds.
_SHARE_OF_CLEARANCE = 0.25
# One object is named in place of both if its own margin is this close to theirs.
_NEARLY = 1.05


class Margin(NamedTuple):
    """The sigma factors nearest 1 at which the colour changes, and the colours beyond. None if none does."""

    smaller: float | None = None
    larger: float | None = None
    level_if_smaller: Level | None = None
    level_if_larger: Level | None = None


class Margins(NamedTuple):
    """With the errors of one object scaled, or of both, from 1/20 to 20 times those stated."""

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
    """A plane, if there is one, proposes each margin. The headline confirms it, or is searched itself."""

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

    def finish(self, trials: Trials) -> Margins:
        """`trials` must hold the `checks`."""
        ends = dict.fromkeys(_SMALLER, _NO_CHANGE)
        for line, proposal, at in zip_longest(self._lines, self._proposals, self.checks):
            confirmed = proposal and _confirms(trials.pcs[at], proposal, self._band)
            ends[line] = (
                proposal if confirmed else first_change(trials, line, self._stated_pc, self._band, _TOLERANCE)
            )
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
    green, red = math.log(thresholds.green), math.log(thresholds.red)
    if pc < thresholds.green:
        return -math.inf, green
    return (green, red) if pc < thresholds.red else (red, math.inf)


def _confirms(pc: float, proposal: Crossing, log_band: Range) -> bool:
    """Far below its peak ln Pc goes as -d²/2, so an error there is shrunk to what it would be at the peak."""
    log_pc, proposed = math.log(pc + NEGLIGIBLE_PC), math.log(proposal.pc + NEGLIGIBLE_PC)
    if proposal.change:
        return abs(log_pc - proposed) <= _CONFIRMED
    depth = min(proposed - log_band[0], log_band[1] - proposed) - proposal.clearance
    allowed = _SHARE_OF_CLEARANCE * min(proposal.clearance, 2.0) * max(depth, 1.0)
    return log_band[0] <= log_pc < log_band[1] and abs(log_pc - proposed) <= allowed


def factor_text(factor: float) -> str:
    """Two figures, or as many as it takes to tell the factor from 1."""
    if factor >= 10:
        return f"{factor:.0f}"
    return next((text for figures in (2, 3, 4) if (text := f"{factor:.{figures}g}") != "1"), "1")


def margins_text(margins: Margins, level: Level, secondary: str, *, complete: bool) -> str:
    """Such as "Red, unless the debris's errors are under 0.85 or over 3.2 times those stated"."""
    if level is Level.UNKNOWN:
        return "In doubt, whatever the size of the errors"
    owners = {f"the {secondary}'s": margins.secondary, "the primary's": margins.primary}
    sides = [
        (word, *nearest)
        for word, side in (("under", attrgetter("smaller")), ("over", attrgetter("larger")))
        if (nearest := _nearest({name: side(each) for name, each in owners.items()}, side(margins.both)))
    ]
    colour = level.capitalize()
    if not sides:
        if not complete:
            return f"{colour} as stated, but Pc is not known for every size of the errors"
        widest = f"{WIDEST_SIGMA_FACTOR:g}"
        return f"{colour}, with errors from 1/{widest} to {widest} times those stated"
    (word, owner, factor), *rest = sides
    limits = f"{word} {factor_text(factor)}"
    for word, other, factor in rest:
        limits += (
            f" or {word} {factor_text(factor)}"
            if other == owner
            else f", or {other} {word} {factor_text(factor)},"
        )
    return f"{colour}, unless {owner} errors are {limits} times those stated"


def _nearest(alone: dict[str, float | None], both: float | None) -> tuple[str, float] | None:
    found = [(abs(math.log(factor)), owner, factor) for owner, factor in alone.items() if factor]
    if both:
        found.append((abs(math.log(both)) + math.log(_NEARLY), "both objects'", both))
    return min(found)[1:] if found else None
