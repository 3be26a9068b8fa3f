"""How the mixtures would recolour events (Elrod 2019, figures 1.12 and 1.14, table 1.2)."""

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
    """An event as it stands: the update that sets its colour, and that colour."""

    id: str
    update: Update
    risk: Risk
    thresholds: Thresholds
    level: Level

    def level_under(self, mixture: Level) -> Level:
        """An event may be unknown though its update is not, as when every message is for a trial burn."""
        return Level.UNKNOWN if self.level is Level.UNKNOWN and mixture is not Level.RED else mixture


class Outcome(NamedTuple):
    pc: float
    level: Level
    interval: tuple[float, float] | None = None


class Move(NamedTuple):
    case: Case
    pc: float
    level: Level
    measured: bool


@dataclass(frozen=True, eq=False, repr=False)
class Reclassification(Result):
    """Each event's colour as stated and under the profile in use. An unknown event never turns green."""

    events: tuple[Move, ...]
    left_out: int  # for want of a profile or a covariance

    @property
    def moves(self) -> Counter[tuple[Level, Level]]:
        """Events by their stated colour and the mixture's."""
        return Counter((each.case.level, each.level) for each in self.events)

    @property
    def summary(self) -> str:
        known = {pair: count for pair, count in self.moves.items() if pair[1] is not Level.UNKNOWN}
        worse = sum(count for (stated, level), count in known.items() if level.rank < stated.rank)
        better = sum(count for (stated, level), count in known.items() if level.rank > stated.rank)
        typical = sum(not each.measured for each in self.events)
        under = "" if not typical else " under the typical tail" if typical == len(self.events) else ""
        mixed = f" The typical tail stands in for {typical:,} of them." if typical and not under else ""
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

    events: tuple[Mapping[str, Outcome], ...]

    @property
    def labels(self) -> list[str]:
        return list(
            dict.fromkeys(label for each in sorted(self.events, key=len, reverse=True) for label in each)
        )

    def share(self, first: str, second: str) -> float | None:
        """Among the events that have both."""
        same = [
            each[first].level is each[second].level
            for each in self.events
            if first in each and second in each
        ]
        return sum(same) / len(same) if same else None

    def log10_ratios(self, label: str) -> list[float]:
        """Of mixture over stated Pc, ascending. Like Elrod's, for a stated Pc above 1e-10."""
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
    moves = [_move(case, profiles) for case in _reporting(cases, progress)]
    if not any(moves):
        raise Unavailable(
            "no_profile", "No open event has both covariances and a profile for one of its objects."
        )
    return Reclassification(tuple(filter(None, moves)), moves.count(None))


def agreement(cases: Sequence[Case], profiles: Profiles, progress: Progress = silent) -> Agreement:
    """Over the events that have a measured profile; if none has, over the fits of the typical tail."""
    moves = reclassify(cases, profiles, progress).events
    chosen = [each.case for each in moves if each.measured] or [each.case for each in moves]
    return Agreement(
        tuple(outcomes(case, profiles, by_components=True) for case in _reporting(chosen, progress))
    )


def _reporting(cases: Sequence[Case], progress: Progress) -> Iterator[Case]:
    for index, case in enumerate(cases):
        progress(index / len(cases), "Comparing the open events")
        yield case


@lru_cache(maxsize=4096)
def outcomes(case: Case, profiles: Profiles, *, by_components: bool = False) -> dict[str, Outcome]:
    """One event as stated and by each method. The typical tail's rivals are its fits to other geometry."""
    if case.risk.pc is None:
        raise Unavailable("no_pc", case.risk.reason)
    return {STATED: Outcome(case.risk.pc, case.level)} | {
        label: Outcome(
            mixed.pc, case.level_under(mixture_level(mixed, case.risk, case.thresholds)), mixed.interval
        )
        for label, mixed in _mixed(case, profiles, by_components)
    }


def _mixed(case: Case, profiles: Profiles, by_components: bool) -> Iterator[tuple[str, MixturePc]]:
    taken = profiles.for_update(case.update)
    if any(taken):
        for method in sorted(MixtureKind, key=lambda each: each is not profiles.method):
            yield (
                method.label,
                mixture_pc(case.risk, *(each.mixtures[method] if each else AS_STATED for each in taken)),
            )
        counts = (
            set.intersection(*(set(each.by_components) for each in taken if each)) if by_components else set()
        )
        for count in sorted(counts):
            mixtures = (each.by_components[count] if each else AS_STATED for each in taken)
            yield f"Matrix of {count}", mixture_pc(case.risk, *mixtures)
    elif typical := profiles.fallback:
        yield TYPICAL, shared_pc(case.risk, typical.tail.mixture)
        for factor, tail in typical.by_geometry.items():
            yield f"{'Heavier' if factor < 1 else 'Lighter'} tail", shared_pc(case.risk, tail.mixture)


@lru_cache(maxsize=8192)
def _move(case: Case, profiles: Profiles) -> Move | None:
    try:
        realism = realistic_pc(case.update, case.risk, profiles, case.thresholds)
    except Unavailable:
        return None
    return Move(case, realism.pc, case.level_under(realism.level), realism.measured)
