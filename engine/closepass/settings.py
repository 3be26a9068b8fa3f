"""Everything that an analyst can set, with its default."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from datetime import UTC, datetime
from typing import TYPE_CHECKING

from closepass.common.errors import InputError
from closepass.fleet import Fleet, Sizes
from closepass.messages import Event
from closepass.messages.events.receipt import is_long_after_tca
from closepass.results.levels import DEFAULT_THRESHOLDS, Thresholds
from closepass.robust.interval import DEFAULT_VARIANCE_RANGE, checked_variance_range

if TYPE_CHECKING:
    from closepass.realism import Profiles
    from closepass.trend import TrendModel


@dataclass(frozen=True, slots=True, kw_only=True)
class Settings:
    hbr_m: float | None = None  # combined; overrides every other source
    object_radii_m: Mapping[str, float] = field(default_factory=dict)  # by object id
    thresholds: Thresholds = DEFAULT_THRESHOLDS
    realism: Profiles | None = None
    trend_model: TrendModel | None = None  # None is the shipped model
    decision_days: float = 2.0
    safety_threshold_m: float | None = None  # None is the hard-body radius
    epsilon: float = 1e-4
    confidence: float = 0.95
    primary_variance_range: tuple[float, float] = DEFAULT_VARIANCE_RANGE
    secondary_variance_range: tuple[float, float] = DEFAULT_VARIANCE_RANGE
    fleet: Fleet = field(default_factory=Fleet)
    sizes: Sizes | None = None
    now: datetime | None = None  # None is the creation of the event's newest message
    pinned_series: Mapping[str, str] = field(default_factory=dict)  # a series' name, by event or satellite id
    adopted_trials: Mapping[str, str] = field(default_factory=dict)  # a trial's name, by event id

    def at_newest(self, events: Iterable[Event]) -> Settings:
        """With `now` at the newest of these messages, unless it is set."""
        lasts = (event.latest for event in events)
        # One mistyped year must not put every other event in the past.
        made = (each.time for each in lasts if each.time and (each.reckoned or not is_long_after_tca(each)))
        return self if self.now else replace(self, now=max(made, default=None))

    def for_event(self, event: Event) -> Settings:
        """With the thresholds of this event's satellite."""
        thresholds = self.fleet.thresholds(event, self.thresholds)
        return self if thresholds == self.thresholds else replace(self, thresholds=thresholds)

    def __post_init__(self) -> None:
        if self.now is not None and self.now.tzinfo is None:
            object.__setattr__(self, "now", self.now.replace(tzinfo=UTC))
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
