"""Comparing events' stated colours with those under the mixtures, and the mixtures with each other.

The comparisons are those of Elrod 2019, figures 1.12 and 1.14 and table 1.2.
"""

import math
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Any, NamedTuple

from closepass.common.constants import LOG10_PC_FLOOR
from closepass.common.errors import Unavailable
from closepass.common.progress import Progress, silent
from closepass.messages import Update
from closepass.probability import Risk
from closepass.realism.analysis import mixture_level, realistic_pc
from closepass.realism.mixture_pc import MixturePc, mixture_pc, shared_pc
from closepass.realism.mixtures.mixture import AS_STATED, MixtureKind
from closepass.realism.profiles.profile_set import Profiles
from closepass.results import Result, jsonable
from closepass.results.levels import Level, Thresholds
from closepass.results.wording import count_text

STATED, TYPICAL = "As stated", "Typical tail"
_SMALLEST_PC = 1e-300


class Case(NamedTuple):
    """An event to compare: the update that sets its colour, with that update's Pc and the event's colour."""

    id: str
    update: Update
    risk: Risk
    thresholds: Thresholds
    level: Level

    def level_under(self, mixture: Level) -> Level:
        """Return the event's colour, given the colour of its update under a mixture.

        An unknown event stays unknown unless the mixture is red. An event may be unknown although its update
        is not, as when every message is for a trial burn.
        """
        return Level.UNKNOWN if self.level is Level.UNKNOWN and mixture is not Level.RED else mixture


class MixtureOutcome(NamedTuple):
    """An event's Pc and colour under one fit, with the 95% credible interval where there is one."""

    pc: float
    level: Level
    interval: tuple[float, float] | None = None


class ReclassifiedEvent(NamedTuple):
    """An event as it is stated, with its Pc and colour under the profile in use."""

    case: Case
    pc: float
    level: Level
    measured: bool  # False under the typical tail


@dataclass(frozen=True, eq=False, repr=False)
class Reclassification(Result):
    """Each event's colour as stated and under the profile in use. An unknown event never turns green."""

    events: tuple[ReclassifiedEvent, ...]
    left_out: (
        int  # the number of events that have no mixture Pc, as when a profile or a covariance is missing
    )

    @property
    def moves(self) -> Counter[tuple[Level, Level]]:
        """The number of events for each pair of a stated colour and a colour under the mixture."""
        return Counter((each.case.level, each.level) for each in self.events)

    @property
    def summary(self) -> str:
        known = {pair: count for pair, count in self.moves.items() if pair[1] is not Level.UNKNOWN}
        worse = sum(count for (stated, level), count in known.items() if level.rank < stated.rank)
        better = sum(count for (stated, level), count in known.items() if level.rank > stated.rank)
        typical = sum(not each.measured for each in self.events)
        under = mixed = ""
        if typical and typical == len(self.events):
            under = " under the typical tail"
        elif typical:
            mixed = f" The typical tail stands in for {typical:,} of them."
        up, down = (f"{count:,}" if count else "none" for count in (worse, better))
        events = count_text(len(self.events), "event")
        return f"Of {events}, {up} would take a worse colour{under} and {down} a better one.{mixed}"

    def to_dict(self) -> dict[str, Any]:
        moves = [
            {"from": stated, "to": level, "events": count} for (stated, level), count in self.moves.items()
        ]
        return jsonable({"left_out": self.left_out, "moves": moves})


@dataclass(frozen=True, eq=False, repr=False)
class Agreement(Result):
    """How often two ways of fitting give an event the same colour."""

    events: tuple[Mapping[str, MixtureOutcome], ...]  # for each event, its result by the label of each fit

    @property
    def labels(self) -> list[str]:
        """The labels of all the fits that any event has."""
        fullest_first = sorted(self.events, key=len, reverse=True)
        return list(dict.fromkeys(label for each in fullest_first for label in each))

    def share(self, first: str, second: str) -> float | None:
        """Return the share of events that two fits colour alike, among those that have both, or else None."""
        same = [
            each[first].level is each[second].level
            for each in self.events
            if first in each and second in each
        ]
        return sum(same) / len(same) if same else None

    def log10_ratios(self, label: str) -> list[float]:
        """Return log₁₀ of each event's Pc under this fit over its stated Pc, in ascending order.

        As in Elrod's study, only events with a stated Pc above 1e-10 count.
        """
        pairs = ((each[label].pc, each[STATED].pc) for each in self.events if label in each)
        return sorted(
            math.log10(max(mixed, _SMALLEST_PC) / stated)
            for mixed, stated in pairs
            if stated > 10**LOG10_PC_FLOOR
        )

    @property
    def summary(self) -> str:
        alike = sum(
            len({outcome.level for name, outcome in each.items() if name != STATED}) == 1
            for each in self.events
        )
        return f"All the fits give one colour to {alike:,} of {count_text(len(self.events), 'event')}."

    def to_dict(self) -> dict[str, Any]:
        return {first: {second: self.share(first, second) for second in self.labels} for first in self.labels}


def reclassify(cases: Sequence[Case], profiles: Profiles, progress: Progress = silent) -> Reclassification:
    """Return each event's colour under the profiles. Raises `Unavailable` if no event has a mixture Pc."""
    moves = [_reclassified(case, profiles) for case in _with_progress(cases, progress)]
    if not any(moves):
        raise Unavailable(
            "no_profile", "No open event has both covariances and a profile for one of its objects."
        )
    return Reclassification(tuple(filter(None, moves)), moves.count(None))


def agreement(cases: Sequence[Case], profiles: Profiles, progress: Progress = silent) -> Agreement:
    """Compare the fits over the events that have a measured profile.

    If no event has one, the variants of the typical tail are compared instead.
    """
    moves = reclassify(cases, profiles, progress).events
    chosen = [each.case for each in moves if each.measured] or [each.case for each in moves]
    return Agreement(
        tuple(outcomes(case, profiles, by_components=True) for case in _with_progress(chosen, progress))
    )


def _with_progress(cases: Sequence[Case], progress: Progress) -> Iterator[Case]:
    for index, case in enumerate(cases):
        progress(index / len(cases), "Comparing the open events")
        yield case


@lru_cache(maxsize=4096)
def outcomes(case: Case, profiles: Profiles, *, by_components: bool = False) -> dict[str, MixtureOutcome]:
    """Return one event's Pc and colour as stated and under each fit, by the label of the fit.

    With a measured profile the fits are the three kinds of mixture and, with `by_components`, the matrix
    mixtures of other sizes. Otherwise they are the typical tail and its heavier and lighter variants.
    """
    if case.risk.pc is None:
        raise Unavailable("no_pc", case.risk.reason)
    by_label = {STATED: MixtureOutcome(case.risk.pc, case.level)}
    for label, mixed in _mixture_pcs(case, profiles, by_components):
        level = case.level_under(mixture_level(mixed, case.risk, case.thresholds))
        by_label[label] = MixtureOutcome(mixed.pc, level, mixed.interval)
    return by_label


def _mixture_pcs(case: Case, profiles: Profiles, by_components: bool) -> Iterator[tuple[str, MixturePc]]:
    """Yield the label and the Pc of each fit that applies to the event. The fit in use comes first."""
    taken = profiles.for_update(case.update)
    if any(taken):
        for method in sorted(MixtureKind, key=lambda each: each is not profiles.method):
            mixtures = (each.mixtures[method] if each else AS_STATED for each in taken)
            yield method.label, mixture_pc(case.risk, *mixtures)
        if by_components:
            shared_counts = set.intersection(*(set(each.by_components) for each in taken if each))
            for count in sorted(shared_counts):
                mixtures = (each.by_components[count] if each else AS_STATED for each in taken)
                yield f"Matrix of {count}", mixture_pc(case.risk, *mixtures)
    elif typical := profiles.fallback:
        yield TYPICAL, shared_pc(case.risk, typical.tail.mixture)
        for factor, tail in typical.by_geometry.items():
            yield f"{'Heavier' if factor < 1 else 'Lighter'} tail", shared_pc(case.risk, tail.mixture)


@lru_cache(maxsize=8192)
def _reclassified(case: Case, profiles: Profiles) -> ReclassifiedEvent | None:
    try:
        realism = realistic_pc(case.update, case.risk, profiles, case.thresholds)
    except Unavailable:
        return None
    return ReclassifiedEvent(case, realism.pc, case.level_under(realism.level), realism.measured)
