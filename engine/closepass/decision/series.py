"""An event's parallel series of messages: the colour of each, and whether it is still current."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import datetime
from itertools import pairwise
from statistics import median
from typing import Any

from closepass.common.constants import SECONDS_PER_DAY
from closepass.decision.replacement import (
    date_has_come,
    standing_updates,
    time_in_days,
    unconfirmed_ephemerides,
)
from closepass.decision.update_result import UpdateResult
from closepass.messages import Event, Update
from closepass.results import jsonable
from closepass.settings import Settings

# The usual gap of a series that has shown none yet: providers screen three times a day.
_USUAL_GAP_DAYS = 8 / 24
# Messages closer together than this come from one screening, and make no gap.
_SAME_RUN_DAYS = 1 / 24
# A series lapses, and an update is overdue, after this many of its usual gaps, but never within a day.
_GAPS_OF_SILENCE = 2.5
LEAST_SILENCE_DAYS = 1.0


@dataclass(frozen=True, slots=True, eq=False)
class Series:
    """The updates of one provider and kind of state, oldest first."""

    name: str
    updates: tuple[Update, ...]
    # The updates that no other replaces, the latest first. Usually that is the last one alone.
    standing: tuple[UpdateResult, ...]
    # The worst of `standing`, which gives the series its colour.
    result: UpdateResult
    # The updates whose dates have come.
    due: tuple[Update, ...]
    trial: bool
    current: bool = True
    # Whether it is current even without its messages that are dated ahead or may be trials. Any current
    # series
    # can make the colour worse, but only such a one can take the place of a worse series.
    surely_current: bool = True
    sets_level: bool = False
    # Whether the analyst has pinned it or, if it is a trial, adopted it.
    chosen: bool = False

    # This is the name that `result` was released under.
    headline = property(lambda self: self.result)

    @property
    def label(self) -> str:
        return self.name or "unnamed"

    @property
    def last_day(self) -> float:
        return time_in_days(self.updates[-1])

    @property
    def allowed_silence_days(self) -> float:
        """How long the series may go without a message before something is amiss."""
        return _allowed_silence_days(self.updates)

    def age_days(self, now: datetime) -> float | None:
        """Return the age of the message behind the series' colour, or None if it has no date."""
        return age_days(self.result.update, now)

    def to_dict(self) -> dict[str, Any]:
        return jsonable(
            {
                "name": self.name,
                "role": "trial" if self.trial else "operational",
                "current": self.current,
                "sets_level": self.sets_level,
                "created": self.result.update.created,
                "pc": self.result.pc,
                "level": self.result.level,
            }
        )


def age_days(update: Update, now: datetime) -> float | None:
    return None if update.time is None else (now - update.time).total_seconds() / SECONDS_PER_DAY


def series_in(event: Event, settings: Settings, at: datetime | None) -> list[Series]:
    """Return the event's series as they are at the time `at`.

    A lone series is marked as setting the level.
    """
    by_name: dict[tuple[str, bool], list[Update]] = {}
    for update in event.updates:
        by_name.setdefault((update.series, update.trial), []).append(update)
    pins = settings.pinned_series
    pinned = pins.get(event.id, pins.get(settings.fleet.own(event)[0].id))
    adopted = settings.adopted_trials.get(event.id)
    series = []
    for (name, trial), updates in by_name.items():
        standing = tuple(UpdateResult.of(each, settings) for each in standing_updates(updates, settings, at))
        series.append(
            Series(
                name,
                tuple(each for each in updates if not each.superseded or each is updates[-1]),
                standing,
                min(standing, key=UpdateResult.badness) if standing[1:] else standing[0],
                tuple(each for each in updates if date_has_come(each, at)),
                trial,
                sets_level=len(by_name) == 1,
                chosen=name == (adopted if trial else pinned),
            )
        )
    if len(series) == 1:
        return series
    newest_day = _newest_screening_day([each for each in series if not each.trial] or series, settings)
    if not any(each.due for each in series):  # No date has come, so no series can be ahead of another.
        return series
    return [_with_currency(each, newest_day, settings) for each in series]


def _with_currency(series: Series, newest_day: float, settings: Settings) -> Series:
    """Mark whether a series has kept up with the others, whose newest message is of `newest_day`."""

    def keeps_up(updates: Sequence[Update]) -> bool:
        return bool(updates) and newest_day - time_in_days(updates[-1]) <= _allowed_silence_days(updates)

    first_names = unconfirmed_ephemerides(series.updates[0], settings)
    certain = [
        each
        for each in series.due
        if not each.superseded and unconfirmed_ephemerides(each, settings) <= first_names
    ]
    surely_current = keeps_up(certain)
    return replace(series, surely_current=surely_current, current=surely_current or keeps_up(series.updates))


def _allowed_silence_days(updates: Sequence[Update]) -> float:
    days = map(time_in_days, updates)
    gaps = [later - earlier for earlier, later in pairwise(days) if later - earlier > _SAME_RUN_DAYS]
    usual_gap = median(gaps) if gaps else _USUAL_GAP_DAYS
    return max(_GAPS_OF_SILENCE * usual_gap, LEAST_SILENCE_DAYS)


def _newest_screening_day(series: list[Series], settings: Settings) -> float:
    """Return the time of the newest message which shows that screening has gone on.

    One that is dated ahead, was made after TCA, or may be a trial does not show it, and so ends no series.
    """

    def newest_of(each: Series) -> float:
        for update in reversed(each.due):
            if update.days_to_tca >= 0 and (each.trial or not unconfirmed_ephemerides(update, settings)):
                return time_in_days(update)
        return -math.inf

    return max(map(newest_of, series))
