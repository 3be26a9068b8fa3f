"""What the event list shows of an event, and its order."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from datetime import UTC, datetime, timedelta
from functools import lru_cache
from typing import Any, Self

from closepass.common.caching import cached_property
from closepass.common.progress import Progress, silent
from closepass.decision.advice import Advice, advise
from closepass.decision.standing import Standing
from closepass.decision.totals import Exposure, Total, week_totals
from closepass.decision.triage import Triage
from closepass.decision.update_result import UpdateResult
from closepass.messages import Event, SpaceObject
from closepass.results.levels import Level
from closepass.settings import Settings

_REPEATS_WITHIN = timedelta(days=2)


@dataclass(frozen=True, eq=False)
class Listing:
    """What does not change with the clock. Pass the time to what does."""

    event: Event
    triage: Triage
    level: Level
    pc: float | None
    previous_pc: float | None  # of the update before, in the same series
    miss_m: float | None
    simulated: bool
    ours: SpaceObject
    other: SpaceObject
    satellite_name: str
    search_text: str

    @property
    def standing(self) -> Standing:
        return self.triage.standing

    @property
    def warnings(self) -> tuple[str, ...]:
        return tuple(flag.text for flag in self.triage.warnings(self.now()))

    def now(self, clock: datetime | None = None) -> datetime | None:
        """The clock, unless the event is simulated: that stands at its newest message."""
        return self.event.latest.time if self.simulated else clock or datetime.now(UTC)

    def advice(self, clock: datetime | None = None) -> Advice:
        return advise(self.triage, self.now(clock))

    def age_days(self, clock: datetime | None = None) -> float | None:
        """Of the message behind the colour."""
        now = self.now(clock)
        return self.standing.governing.age_days(now) if now else None

    def is_overdue(self, clock: datetime | None = None) -> bool:
        return bool((now := self.now(clock)) and self.standing.overdue(now))

    def has_passed(self, now: datetime) -> bool:
        return not self.simulated and self.event.tca is not None and self.event.tca < now

    def severity(self) -> tuple[Any, ...]:
        return *self.standing.severity(), self.event.id

    def deadline(self, clock: datetime | None = None) -> tuple[Any, ...]:
        """Sorts what must be decided first, the soonest leading; then what is watched; then the rest."""
        advice = self.advice(clock)
        if not advice.deadline:
            return 2, advice.days_left is None, *self.severity()
        return not advice.action.needs_decision, advice.days_left, *self.severity()

    @cached_property
    def exposures(self) -> tuple[Exposure, ...]:
        return Exposure.of(self.standing)


def listings(events: Iterable[Event], settings: Settings, progress: Progress = silent) -> list[Listing]:
    """Worst first."""
    events, found = tuple(events), []
    shared = _Shared.of(settings)
    own = settings.object_radii_m, settings.pinned_series, settings.adopted_trials
    for index, event in enumerate(events):
        if index % 100 == 0:
            progress(index / len(events), "Computing Pc")
        ids = event.id, event.primary.id, event.secondary.id
        found.append(_listing(event, shared, *(tuple((i, by[i]) for i in ids if i in by) for by in own)))
    return sorted(found, key=Listing.severity)


def folded(ordered: Iterable[Listing], clock: datetime) -> list[tuple[Listing, ...]]:
    """Repeated approaches of one pair together. A group has the place of its first in `ordered`."""
    places = {listing: place for place, listing in enumerate(ordered)}
    groups = [[listing] for listing in places if listing.event.tca is None]
    runs: dict[tuple[Any, ...], tuple[datetime, list[Listing]]] = {}
    for tca, _, listing in sorted((each.event.tca, places[each], each) for each in places if each.event.tca):
        pair = listing.ours.id, listing.other.id, listing.simulated, listing.has_passed(clock)
        last_tca, run = runs.get(pair, (tca, []))
        if not run or tca - last_tca > _REPEATS_WITHIN:
            groups.append(run := [])
        run.append(listing)
        runs[pair] = tca, run
    led = (tuple(sorted(group, key=places.__getitem__)) for group in groups)
    return sorted(led, key=lambda group: places[group[0]])


def totals(open_events: Iterable[Listing], now: datetime) -> list[Total]:
    """Each satellite's Pc over the week from `now`, the worst first."""
    return week_totals((each for listing in open_events for each in listing.exposures), now)


@dataclass(frozen=True)
class _Shared:
    """The settings that bear on every listing, with a key that is quick to compare."""

    key: tuple[Any, ...]
    settings: Settings = field(compare=False)

    @classmethod
    def of(cls, settings: Settings) -> Self:
        settings = replace(settings, now=None, object_radii_m={}, pinned_series={}, adopted_trials={})
        models = map(id, (settings.sizes, settings.realism, settings.trend_model))
        numbers = settings.hbr_m, settings.thresholds.red, settings.thresholds.green, settings.decision_days
        return cls((*numbers, hash(settings.fleet), *models), settings)


# An event that has not changed stays the same object, so tabs share these and one new message costs one.
@lru_cache(maxsize=2**16)
def _listing(event: Event, shared: _Shared, radii_m: Any, pinned: Any, adopted: Any) -> Listing:
    settings = shared.settings
    if radii_m or pinned or adopted:
        own = {"object_radii_m": radii_m, "pinned_series": pinned, "adopted_trials": adopted}
        changes: dict[str, Any] = {name: dict(pairs) for name, pairs in own.items()}
        settings = replace(settings, **changes)
    standing = Standing.of(event, settings)
    earlier, (ours, other) = standing.history.updates[:-1], settings.fleet.own(event)
    name = settings.fleet.name_of(ours)
    words = (event.id, name, ours.name, other.name, ours.id, other.id)
    listing = Listing(
        event,
        Triage(standing),
        standing.level,
        standing.pc,
        UpdateResult.of(earlier[-1], settings).pc if earlier else None,
        standing.headline.miss_m,
        event.simulated,
        ours,
        other,
        name,
        " ".join((*words, f"{event.tca:%Y-%m-%d}" if event.tca else "")).casefold(),
    )
    listing.advice()  # its slow parts are kept, so that the page need not wait for them
    return listing
