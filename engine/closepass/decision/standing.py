"""An event's colour: that of its worst current, operational series."""

import math
from dataclasses import dataclass, replace
from datetime import datetime
from itertools import pairwise
from statistics import median
from typing import Any, Self

from closepass.common.constants import SECONDS_PER_DAY
from closepass.decision.update_result import UpdateResult
from closepass.flags import Flag, distinct
from closepass.messages import Event, Update
from closepass.messages.events.receipt import CLOCKS_DIFFER_BY
from closepass.probability import Method
from closepass.results import jsonable
from closepass.results.levels import Level
from closepass.results.reassurance import Clearance
from closepass.results.wording import duration_text, pc_text, time_text
from closepass.settings import Settings

_USUAL_GAP_DAYS = 8 / 24  # where a series has shown none: providers screen three times a day
_SAME_RUN_DAYS = 1 / 24  # messages closer than this come from one screening, and make no gap
# A series lapses, and an update is overdue, after this many of its usual gaps, but never within a day.
_GAPS_OF_PATIENCE = 2.5
_LEAST_PATIENCE_DAYS = 1.0
_NEAR_RED = 0.1  # of its threshold
_ALWAYS_OVERDUE_DAYS = 2.0  # however rarely a series is updated

_ONLY_TRIALS = Flag(
    "only_trials", "Every message is for a trial burn, so the risk of the orbit being flown is not known."
)


@dataclass(frozen=True, slots=True, eq=False)
class Series:
    """The updates of one provider and kind of state, and the one that speaks for them."""

    name: str
    updates: tuple[Update, ...]
    headline: UpdateResult
    trial: bool
    current: bool = True
    sets_level: bool = False
    chosen: bool = False  # pinned by the analyst, or adopted if it is a trial

    @property
    def label(self) -> str:
        return self.name or "unnamed"

    @property
    def patience_days(self) -> float:
        """How long it may be silent before something is amiss."""
        gaps = [b - a for a, b in pairwise(map(_days, self.updates)) if b - a > _SAME_RUN_DAYS]
        return max(_GAPS_OF_PATIENCE * (median(gaps) if gaps else _USUAL_GAP_DAYS), _LEAST_PATIENCE_DAYS)

    def age_days(self, now: datetime) -> float | None:
        made = self.headline.update.time
        return None if made is None else (now - made).total_seconds() / SECONDS_PER_DAY

    def to_dict(self) -> dict[str, Any]:
        return jsonable(
            {
                "name": self.name,
                "role": "trial" if self.trial else "operational",
                "current": self.current,
                "sets_level": self.sets_level,
                "created": self.headline.update.created,
                "pc": self.headline.pc,
                "level": self.headline.level,
            }
        )


@dataclass(frozen=True, slots=True, eq=False)
class Standing:
    """Where an event stands. Every analysis is of `headline`, whichever message came last."""

    event: Event
    settings: Settings  # with this satellite's own thresholds
    series: tuple[Series, ...]
    governing: Series
    headline: UpdateResult  # the governing series', under any doubt of the whole event
    flags: tuple[Flag, ...]  # of the event; the headline has its own

    @classmethod
    def of(cls, event: Event, settings: Settings) -> Self:
        settings = settings.for_event(event)
        series = _series_of(event, settings)
        if len(series) > 1:
            chosen = _governing(series)
            series = [replace(each, sets_level=each is chosen) for each in series]
        governing = next(each for each in series if each.sets_level)
        doubts = [flag for flag in event.latest.flags if flag.code == "newer_rejected"]
        doubts += [_ONLY_TRIALS] if governing.trial and not governing.chosen else []
        headline = governing.headline.in_doubt(doubts[-1]) if doubts else governing.headline
        flags = distinct((*doubts, *_flags(series, governing), *_dated_ahead(event, settings.now)))
        return cls(event, settings, tuple(series), governing, headline, flags)

    @property
    def level(self) -> Level:
        return Level.UNKNOWN if _ONLY_TRIALS in self.flags else self.headline.level

    @property
    def pc(self) -> float | None:
        return None if _ONLY_TRIALS in self.flags else self.headline.pc

    @property
    def summary(self) -> str:
        return f"Unknown. {_ONLY_TRIALS.text}" if _ONLY_TRIALS in self.flags else self.headline.summary

    @property
    def clearance(self) -> Clearance:
        return self.headline.risk.clearance(self.settings.thresholds)

    @property
    def history(self) -> Event:
        """The governing series alone, ending in the update that sets the colour."""
        last = self.headline.update
        if last is self.event.latest and len(self.governing.updates) == len(self.event.updates):
            return self.event
        earlier = (each for each in self.governing.updates if each is not last and _days(each) <= _days(last))
        return replace(self.event, updates=(*earlier, last))

    @property
    def rivals(self) -> list[Series]:
        """The other series with a Pc of their own, which would set the colour if they were worse."""
        if self.governing.chosen:
            return []
        return [
            each
            for each in self.series
            if each.current
            and not (each.trial or each.sets_level)
            and each.headline.risk.method not in (Method.WORST_CASE, None)
        ]

    def headline_of(self, update: Update) -> UpdateResult:
        """Of any of the event's updates, by itself."""
        own = self.governing.headline
        return own if update is own.update else UpdateResult.of(update, self.settings)

    def overdue(self, now: datetime) -> Flag | None:
        """A warning if the colour is older than it should be by `now`, while TCA is still ahead."""
        age_days, tca = self.governing.age_days(now), self.event.tca
        if age_days is None or tca is None or tca <= now or age_days <= _LEAST_PATIENCE_DAYS:
            return None
        if age_days <= min(self.governing.patience_days, _ALWAYS_OVERDUE_DAYS):
            return None
        text = f"An update is overdue: the message behind this colour is {duration_text(age_days)} old."
        # Half of NASA's open yellows are overdue, mostly for good. A low one is being watched already.
        is_low = self.level is Level.YELLOW and (self.pc or 0.0) < _NEAR_RED * self.settings.thresholds.red
        return Flag("update_overdue", text, affects_decision=not is_low)

    def severity(self) -> tuple[int, float, float]:
        """Sorts the worst first. An event with no Pc at all goes by its miss, and if far, after yellows."""
        return self.headline.severity() if self.level is self.headline.level else (self.level.rank, 0.0, 0.0)


def _days(update: Update) -> float:
    return update.time.timestamp() / SECONDS_PER_DAY if update.time else -update.days_to_tca


def _series_of(event: Event, settings: Settings) -> list[Series]:
    by_name: dict[tuple[str, bool], list[Update]] = {}
    for update in event.updates:
        if not update.superseded or update is event.latest:
            by_name.setdefault((update.series, update.trial), []).append(update)
    pins = settings.pinned_series
    pinned = pins.get(event.id, pins.get(settings.fleet.own(event)[0].id))
    adopted = settings.adopted_trials.get(event.id)
    series = [
        Series(
            name,
            tuple(updates),
            _last_word(updates, settings),
            trial,
            sets_level=len(by_name) == 1,
            chosen=name == (adopted if trial else pinned),
        )
        for (name, trial), updates in by_name.items()
    ]
    if len(series) == 1:
        return series
    flown = [each for each in series if not each.trial] or series
    # A message dated after now, or after TCA, does not show that the others have gone on.
    now_days = settings.now.timestamp() / SECONDS_PER_DAY if settings.now else math.inf
    made = (_days(update) for each in flown for update in each.updates if update.days_to_tca >= 0)
    newest = max((days for days in made if days <= now_days), default=-math.inf)
    return [replace(each, current=newest - _days(each.updates[-1]) <= each.patience_days) for each in series]


def _dated_ahead(event: Event, now: datetime | None) -> list[Flag]:
    first, last = event.updates[0].time, event.latest.time
    if event.updates[1:]:  # one whose date was set aside may tie with the headline, and lose
        tied = (each for each in event.updates if each.reckoned and each.time == last)
        if found := [flag for each in tied for flag in each.flags if flag.code == "future_dated"]:
            return found
    # Samples and rehearsals lie wholly in the future, where no message can hide another.
    if not (now and first and last and first <= now and last - now > CLOCKS_DIFFER_BY):
        return []
    rule = "It does not replace the last one before now: the worse stands."
    return [Flag("future_dated", f"A message is dated {time_text(last)}, which is after now. {rule}")]


def _last_word(updates: list[Update], settings: Settings) -> UpdateResult:
    """The worst of the updates that none replaces: those made last, and last before `now`."""
    if len(updates) == 1:
        return UpdateResult.of(updates[0], settings)
    moments = {_days(updates[-1])}
    if settings.now:
        past = [update for update in updates if update.time and update.time <= settings.now]
        moments.update(map(_days, past[-1:]))
    standing = [update for update in reversed(updates) if _days(update) in moments]
    return min((UpdateResult.of(update, settings) for update in standing), key=UpdateResult.severity)


def _governing(series: list[Series]) -> Series:
    flown = [each for each in series if each.current and not each.trial]
    if adopted := next((each for each in series if each.trial and each.chosen), None):
        # A later message for the operator's own ephemeris knows whether the burn is in it.
        since = _days(adopted.updates[-1])
        later = [each for each in flown if _days(each.updates[-1]) > since and _is_operators(each)]
        return _worst([adopted, *later] if adopted.current else later or flown or [adopted])
    return _worst([each for each in flown if each.chosen] or flown or series)


def _is_operators(series: Series) -> bool:
    last = series.updates[-1]
    return bool(last.primary.ephemeris or last.secondary.ephemeris)


def _worst(candidates: list[Series]) -> Series:
    """A bound, given for want of a covariance, yields to a Pc that was computed with one."""
    unbounded = [each for each in candidates if each.headline.risk.method is not Method.WORST_CASE]
    if any(each.headline.pc is not None and each.headline.level is not Level.UNKNOWN for each in unbounded):
        candidates = unbounded
    return min(candidates, key=lambda each: (each.headline.severity(), -_days(each.updates[-1])))


def _flags(series: list[Series], governing: Series) -> list[Flag]:
    flags, level = [], governing.headline.level
    worse = [each for each in series if each.headline.level.rank < level.rank]
    for each in sorted(worse, key=lambda each: each.headline.severity(), reverse=True):
        found = f"{each.headline.level}, with Pc {pc_text(each.headline.pc)}"
        if each.trial:
            flags.append(Flag("trial_is_worse", f"With the trial burn ({each.label}) it would be {found}."))
        elif not each.current:
            flags.append(Flag("series_lapsed", f"A series that has stopped ({each.label}) was last {found}."))
        elif each.headline.risk.method is Method.WORST_CASE:
            text = f"Another series ({each.label}) lacks a covariance, and at worst is {found}."
            flags.append(Flag("series_bound_is_worse", text))
        else:
            flags.append(Flag("series_disagree", f"Another current series ({each.label}) is {found}."))
    if governing.chosen and governing.trial:
        flags.append(Flag("trial_adopted", f"The colour assumes the adopted burn ({governing.label})."))
    elif governing.chosen:
        flags.append(Flag("series_pinned", f"The colour is pinned to one series ({governing.label})."))
    elif any(each.chosen for each in series):
        flags.append(Flag("choice_set_aside", "The series that was chosen has been overtaken by later ones."))
    return flags
