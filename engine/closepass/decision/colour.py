"""An event's colour, which is that of its worst current, operational series."""

from dataclasses import dataclass, replace
from datetime import datetime
from typing import Self

from closepass.decision.replacement import date_has_come, time_in_days, unconfirmed_ephemerides
from closepass.decision.series import LEAST_SILENCE_DAYS, Series, age_days, series_in
from closepass.decision.update_result import UpdateResult
from closepass.flags import Flag, distinct
from closepass.messages import Event, Update
from closepass.messages.events.receipt import CLOCKS_DIFFER_BY
from closepass.probability import Method
from closepass.results.levels import Level
from closepass.results.reassurance import Clearance
from closepass.results.wording import duration_text, pc_text, time_text
from closepass.settings import Settings

# A yellow is near red from this share of the red threshold.
_NEAR_RED = 0.1
# An update is overdue after this long, however rarely its series is updated.
_ALWAYS_OVERDUE_DAYS = 2.0

_ONLY_TRIALS = Flag(
    "only_trials", "Every message is for a trial burn, so the risk of the orbit being flown is not known."
)


@dataclass(frozen=True, slots=True, eq=False)
class EventColour:
    """An event's colour and Pc, with the series and the update that set them.

    Time enters only through which of the event's messages have reached their dates.
    """

    event: Event
    # With the thresholds of this event's satellite.
    settings: Settings
    level: Level
    pc: float | None
    summary: str
    series: tuple[Series, ...]
    governing: Series
    # The governing series' result, with any doubt of the whole event. Every analysis is of this update.
    headline: UpdateResult
    # The event's own flags. The headline has others.
    flags: tuple[Flag, ...]

    @classmethod
    def of(cls, event: Event, settings: Settings, at: datetime | None) -> Self:
        settings = settings.for_event(event)
        series = series_in(event, settings, at)
        if len(series) > 1:
            chosen = _governing(series, settings)
            series = [replace(each, sets_level=each is chosen) for each in series]
        governing = next(each for each in series if each.sets_level)
        headline = governing.result
        own_flags = (*event.latest.flags, *headline.update.flags)
        doubts = [flag for flag in own_flags if flag.code == "newer_rejected"]
        is_only_trials = governing.trial and not governing.chosen
        if is_only_trials:
            doubts.append(_ONLY_TRIALS)
        if doubts:
            headline = headline.with_doubt(doubts[-1])
        level, pc, summary = headline.level, headline.pc, headline.summary
        if is_only_trials:
            level, pc, summary = Level.UNKNOWN, None, f"Unknown. {_ONLY_TRIALS.text}"
        if (held := settings.held_colours.get(event.id)) and held.level.rank < level.rank:
            text = f"The messages now give {level}, but the record shows no cause, so it stays {held.level}."
            doubts.append(Flag("colour_held", text))
            headline = headline.with_doubt(doubts[-1])
            level, pc, summary = held.level, held.pc, f"{held.level.capitalize()}. {text}"
        flags = (*doubts, *_flags_of_series(series, governing), *_flags_of_ephemeris(governing, settings))
        return cls(event, settings, level, pc, summary, tuple(series), governing, headline, distinct(flags))

    @property
    def clearance(self) -> Clearance:
        return self.headline.risk.clearance(self.settings.thresholds)

    @property
    def history(self) -> Event:
        """The governing series alone, as an event that ends with the update that sets the colour."""
        last = self.headline.update
        if last is self.event.latest and len(self.governing.updates) == len(self.event.updates):
            return self.event
        last_day = time_in_days(last)
        earlier = (
            each for each in self.governing.updates if each is not last and time_in_days(each) <= last_day
        )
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
            and each.result.risk.method not in (Method.WORST_CASE, None)
        ]

    def result_of(self, update: Update) -> UpdateResult:
        """Return the Pc and colour that one of the event's updates has by itself."""
        own = self.governing.result
        return own if update is own.update else UpdateResult.of(update, self.settings)

    def dated_ahead(self, at: datetime) -> Flag | None:
        """Return a warning if a message that still stands is dated after `at`.

        A few minutes are put down to the provider's clock, unless a better colour is waiting for them.
        """
        for series in self.series:
            for result in series.standing:
                created = result.update.created
                if created is None or date_has_come(result.update, at):
                    continue
                if created - at > CLOCKS_DIFFER_BY or result.level.rank > series.result.level.rank:
                    return Flag(
                        "future_dated",
                        f"A message is dated {time_text(created)}, which is still to come. "
                        "Until then it can make the colour worse, but not better.",
                    )
        return None

    def overdue(self, at: datetime) -> Flag | None:
        """Return a warning if the governing series has been silent for too long, while TCA is still ahead."""
        series, tca = self.governing, self.event.tca
        silence_days = age_days((series.due or series.updates)[-1], at)
        if silence_days is None or tca is None or tca <= at or silence_days <= LEAST_SILENCE_DAYS:
            return None
        if silence_days <= min(series.allowed_silence_days, _ALWAYS_OVERDUE_DAYS):
            return None
        age = duration_text(series.age_days(at) or silence_days)
        # Half of NASA's open yellows are overdue, mostly for good. A low one is being watched already.
        is_low = self.level is Level.YELLOW and (self.pc or 0.0) < _NEAR_RED * self.settings.thresholds.red
        text = f"An update is overdue: the message behind this colour is {age} old."
        return Flag("update_overdue", text, affects_decision=not is_low)

    def severity(self) -> tuple[int, float, float]:
        """Return a key that sorts the worst event first."""
        if self.level is self.headline.level:
            return self.headline.severity()
        return self.level.rank, -(self.pc or 0.0), 0.0


def _governing(series: list[Series], settings: Settings) -> Series:
    """Return the series that sets the colour."""
    flown = [each for each in series if each.current and not each.trial]
    if adopted := next((each for each in series if each.trial and each.chosen), None):
        # A later message for the operator's own ephemeris knows whether the burn is in it.
        later = [each for each in flown if each.last_day > adopted.last_day and _is_from_ephemeris(each)]
        if adopted.surely_current:
            return _worst([adopted, *later], settings)
        has_taken_over = any(_has_counted_since(each, adopted, settings) for each in later)
        return _worst(later if has_taken_over else flown or [adopted], settings)
    pinned = [each for each in flown if each.chosen and each.surely_current]
    return _worst(pinned or flown or series, settings)


def _has_counted_since(series: Series, trial: Series, settings: Settings) -> bool:
    """Whether a series has had a message since a trial's last, whose date has come and which is no trial."""
    later = (each for each in series.due if time_in_days(each) > trial.last_day)
    return any(not unconfirmed_ephemerides(each, settings) for each in later)


def _is_from_ephemeris(series: Series) -> bool:
    last = series.updates[-1]
    return bool(last.primary.ephemeris or last.secondary.ephemeris)


def _worst(candidates: list[Series], settings: Settings) -> Series:
    """Return the worst series.

    A bound, given for want of a covariance, yields to a Pc that can be trusted.
    """

    def can_be_trusted(series: Series) -> bool:
        result = series.result
        is_confirmed = series.chosen or not unconfirmed_ephemerides(result.update, settings)
        return (
            series.surely_current
            and is_confirmed
            and result.pc is not None
            and result.level is not Level.UNKNOWN
        )

    computed = [each for each in candidates if each.result.risk.method is not Method.WORST_CASE]
    if any(map(can_be_trusted, computed)):
        candidates = computed
    return min(candidates, key=lambda each: (each.result.severity(), -each.last_day))


def _flags_of_series(series: list[Series], governing: Series) -> list[Flag]:
    """Return a flag for each series that is worse than the governing one, and for the analyst's choice."""
    flags, level = [], governing.result.level
    worse = [each for each in series if each.result.level.rank < level.rank]
    for each in sorted(worse, key=lambda each: each.result.severity(), reverse=True):
        found = f"{each.result.level}, with Pc {pc_text(each.result.pc)}"
        if each.trial:
            flags.append(Flag("trial_is_worse", f"With the trial burn ({each.label}) it would be {found}."))
        elif not each.current:
            flags.append(Flag("series_lapsed", f"A series that has stopped ({each.label}) was last {found}."))
        elif each.result.risk.method is Method.WORST_CASE:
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


def awaiting_confirmation(series: Series, settings: Settings) -> set[str]:
    """Return the ephemerides of the series' latest message, if confirming them would let it count."""
    latest = series.standing[0]
    if series.trial or latest is series.result:
        return set()
    worse = series.result.update
    names = unconfirmed_ephemerides(latest.update, settings)
    return names - {worse.primary.ephemeris, worse.secondary.ephemeris}


def _flags_of_ephemeris(governing: Series, settings: Settings) -> list[Flag]:
    if not (names := awaiting_confirmation(governing, settings)):
        return []
    latest = governing.standing[0]
    text = (
        f"A later message is {latest.level}, with Pc {pc_text(latest.pc)}, but its ephemeris "
        f"({', '.join(sorted(names))}) may be a trial. It counts once it is confirmed as operational."
    )
    return [Flag("ephemeris_unconfirmed", text, affects_decision=latest.level is not governing.result.level)]
