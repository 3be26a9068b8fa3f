"""What the event list shows of an event, and its order."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import UTC, datetime
from functools import lru_cache

from closepass.constants import SECONDS_PER_DAY
from closepass.decision.headline import Headline
from closepass.decision.standing import Standing
from closepass.levels import Level, Thresholds
from closepass.messages import Event
from closepass.progress import Progress, silent
from closepass.settings import Settings


@dataclass(frozen=True, slots=True)
class Listing:
    event: Event
    level: Level
    pc: float | None
    previous_pc: float | None  # of the update before, in the same series
    miss_m: float | None
    warnings: tuple[str, ...]
    simulated: bool
    search_text: str

    def severity(self) -> tuple[int, float, str]:
        return self.level.rank, -(self.pc or 0.0), self.event.id

    def has_passed(self, now: datetime) -> bool:
        return not self.simulated and self.event.tca is not None and self.event.tca < now


def days_left(event: Event) -> float:
    """Until TCA, by the clock. An event that is simulated or undated stands at its latest update."""
    if event.simulated or event.tca is None:
        return event.latest.days_to_tca
    return (event.tca - datetime.now(UTC)).total_seconds() / SECONDS_PER_DAY


def listings(events: Iterable[Event], settings: Settings, progress: Progress = silent) -> list[Listing]:
    """Worst first."""
    events, radii_m = tuple(events), settings.object_radii_m
    found = []
    for index, event in enumerate(events):
        if index % 100 == 0:
            progress(index / len(events), "Computing Pc")
        pair = (event.primary.id, event.secondary.id) if radii_m else ()
        own_radii_m = tuple((each, radii_m[each]) for each in pair if each in radii_m)
        found.append(_listing(event, settings.hbr_m, own_radii_m, settings.thresholds))
    return sorted(found, key=Listing.severity)


# An event that has not changed stays the same object, so tabs share these and one new message costs one.
@lru_cache(maxsize=2**17)
def _listing(
    event: Event, hbr_m: float | None, radii_m: tuple[tuple[str, float], ...], thresholds: Thresholds
) -> Listing:
    settings = Settings(hbr_m=hbr_m, object_radii_m=dict(radii_m), thresholds=thresholds)
    standing = Standing.of(event, settings)
    latest, earlier = standing.headline, standing.history.updates[:-1]
    flags = (*standing.flags, *latest.flags)
    words = (event.id, event.primary.name, event.secondary.name, event.primary.id, event.secondary.id)
    return Listing(
        event,
        standing.level,
        standing.pc,
        Headline.of(earlier[-1], settings).pc if earlier else None,
        latest.miss_m,
        tuple(flag.text for flag in flags if flag),
        event.simulated,
        " ".join((*words, f"{event.tca:%Y-%m-%d}" if event.tca else "")).casefold(),
    )
