"""Everything that an analyst can set, with its default."""

from __future__ import annotations

import math
import os
from collections.abc import Collection, Hashable, Iterable, Mapping
from dataclasses import dataclass, field, fields, replace
from datetime import UTC, datetime
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

from closepass.common.caching import cached_property
from closepass.common.clock import REPLAY_CLOCK, Clock
from closepass.common.errors import InputError
from closepass.fleet import Fleet, Sizes
from closepass.messages import Event, object_id, parse_time
from closepass.messages.events.receipt import message_dates
from closepass.results.levels import DEFAULT_THRESHOLDS, Level, Thresholds
from closepass.robust.interval import DEFAULT_VARIANCE_RANGE, checked_variance_range

if TYPE_CHECKING:
    from closepass.realism import Profiles
    from closepass.trend import TrendModel

# Marks a setting of one analysis. It changes neither the colour nor the advice.
_OF_ONE_ANALYSIS = {"of_one_analysis": True}


class HeldColour(NamedTuple):
    """The colour and Pc on record, which an event keeps while nothing explains a better colour."""

    level: Level
    pc: float | None


@dataclass(frozen=True, kw_only=True)
class Settings:
    """The choices under which events are assessed.

    Parameters
    ----------
    hbr_m
        The combined hard-body radius in metres. It overrides every other source.
    object_radii_m
        Objects' own radii in metres, by catalogue number.
    thresholds
        The Pc from which an event is red, and below which it is green. A satellite's own come first.
    realism
        The covariance realism profiles. With None, covariances are taken as stated.
    trend_model
        The model that forecasts Pc. None is the shipped model.
    decision_days
        How many days before TCA the decision falls, for a satellite that states no lead time.
    safety_threshold_m, epsilon, confidence
        The significance test's safe miss distance (None is the hard-body radius), the p-value below which
        a smaller miss is ruled out, and the confidence level of its interval.
    primary_variance_range, secondary_variance_range
        The least and greatest factors on each object's variances, for the robust interval.
    fleet, sizes
        The operator's satellites, and a table of other objects' radii and masses.
    now
        The time at which to assess. None is the creation of the newest message.
    pinned_series
        The name of the series that sets the colour, by event id or by the satellite's catalogue number.
    adopted_trials
        The name of the trial series whose burn will be flown, by event id.
    operational_ephemerides
        The names of ephemerides that are confirmed as the orbit being flown, and so are no trials.
    held_colours
        By event id. A workspace sets these for events whose colour would improve without a cause.

    Raises
    ------
    InputError
        If a value is out of its range.
    """

    hbr_m: float | None = None
    object_radii_m: Mapping[str, float] = field(default_factory=dict)
    thresholds: Thresholds = DEFAULT_THRESHOLDS
    realism: Profiles | None = None
    trend_model: TrendModel | None = None
    decision_days: float = 2.0
    safety_threshold_m: float | None = field(default=None, metadata=_OF_ONE_ANALYSIS)
    epsilon: float = field(default=1e-4, metadata=_OF_ONE_ANALYSIS)
    confidence: float = field(default=0.95, metadata=_OF_ONE_ANALYSIS)
    primary_variance_range: tuple[float, float] = field(
        default=DEFAULT_VARIANCE_RANGE, metadata=_OF_ONE_ANALYSIS
    )
    secondary_variance_range: tuple[float, float] = field(
        default=DEFAULT_VARIANCE_RANGE, metadata=_OF_ONE_ANALYSIS
    )
    fleet: Fleet = field(default_factory=Fleet)
    sizes: Sizes | None = None
    now: datetime | None = None
    pinned_series: Mapping[str, str] = field(default_factory=dict)
    adopted_trials: Mapping[str, str] = field(default_factory=dict)
    operational_ephemerides: Collection[str] = frozenset()
    held_colours: Mapping[str, HeldColour] = field(default_factory=dict, repr=False)

    def __post_init__(self) -> None:
        if self.now is not None and self.now.tzinfo is None:
            object.__setattr__(self, "now", self.now.replace(tzinfo=UTC))
        if not isinstance(names := self.operational_ephemerides, frozenset):
            names = frozenset([names] if isinstance(names, str) else names)
            object.__setattr__(self, "operational_ephemerides", names)
        lengths = {"The hard-body radius": self.hbr_m, "The safety threshold": self.safety_threshold_m}
        lengths |= {f"The radius of {name}": radius for name, radius in self.object_radii_m.items()}
        for name, metres in lengths.items():
            if metres is not None and not 0 < metres < math.inf:
                raise InputError(f"{name} must be a positive number of metres, not {metres}.")
        for name, share in (("Epsilon", self.epsilon), ("The confidence level", self.confidence)):
            if not 0 < share < 1:
                raise InputError(f"{name} must be between 0 and 1, not {share}.")
        if not 0 <= self.decision_days < math.inf:
            raise InputError(f"The decision time must be 0 or more days to TCA, not {self.decision_days}.")
        checked_variance_range("The primary's variance range", self.primary_variance_range)
        checked_variance_range("The secondary's variance range", self.secondary_variance_range)

    def assessment_time(self, events: Iterable[Event], clock: Clock = REPLAY_CLOCK) -> datetime | None:
        """Return `now` if it is set, and otherwise the time that `clock` gives for these events."""
        return self.now or clock.assessment_time(message_dates(events))

    def at_newest(self, events: Iterable[Event]) -> Settings:
        """Return these settings with `now` at the newest message of `events`, unless it is set already."""
        return self if self.now else replace(self, now=self.assessment_time(events))

    def for_event(self, event: Event) -> Settings:
        """Return these settings with the thresholds of the event's own satellite."""
        thresholds = self.fleet.thresholds(event, self.thresholds)
        return self if thresholds == self.thresholds else replace(self, thresholds=thresholds)

    def for_lists(self) -> Settings:
        """Return these settings without those of single analyses, which a list of events does not show."""
        defaults: dict[str, Any] = {each.name: each.default for each in fields(self) if each.metadata}
        return replace(self, **defaults)

    def cache_key(self, event: Event) -> Hashable:
        """Return a value that differs whenever a setting that bears on this event does, apart from `now`."""
        shared, by_id = self._key_parts
        ids = event.id, event.primary.id, event.secondary.id
        return shared, tuple(
            (name, key, values[key]) for name, values in by_id.items() for key in ids if key in values
        )

    @cached_property
    def _key_parts(self) -> tuple[Hashable, dict[str, Mapping[str, Any]]]:
        """The values that all events share, and the mappings that hold values for single events or objects.

        Every field is taken, so that a new setting cannot be forgotten here.
        """
        values = {each.name: getattr(self, each.name) for each in fields(self) if each.name != "now"}
        values["object_radii_m"] = {object_id(str(key)): each for key, each in self.object_radii_m.items()}
        by_id = {name: value for name, value in values.items() if isinstance(value, Mapping)}
        shared = (value for name, value in values.items() if name not in by_id)
        return tuple(tuple(each) if isinstance(each, list) else each for each in shared), by_id


def settings_with(settings: Settings, **changes: Any) -> Settings:
    """Return `settings` with these fields changed, as a user gives them.

    A fleet, a size table, a realism profile or a trend model may be the path of its file. `realism` may be
    "typical", and `now` may be text.
    """
    if isinstance(changes.get("realism"), str | os.PathLike):
        from closepass.realism import Profiles

        named = changes["realism"]
        is_typical = os.fspath(named) == "typical" and not Path(named).is_file()
        changes["realism"] = Profiles.typical() if is_typical else Profiles.load(named)
    if isinstance(changes.get("trend_model"), str | os.PathLike):
        from closepass.trend import TrendModel

        changes["trend_model"] = TrendModel.load(changes["trend_model"])
    fleet_file = changes.get("fleet")
    for name, kind in (("fleet", Fleet), ("sizes", Sizes)):
        if isinstance(changes.get(name), str | os.PathLike):
            changes[name] = kind.load(changes[name])
    if isinstance(changes.get("now"), str):
        changes["now"] = parse_time(changes["now"])
    changed = replace(settings, **changes) if changes else settings
    if isinstance(fleet_file, str | os.PathLike):
        changed.fleet.check_against(changed.thresholds, os.fspath(fleet_file))
    return changed
