"""An event under given settings at a given time, and the cache of what that has cost."""

import threading
from collections.abc import Callable, Hashable, Iterable
from datetime import datetime
from typing import Any

from closepass.assessment.result import Assessment
from closepass.decision.analyses import EventAnalyses
from closepass.decision.colour import EventColour
from closepass.decision.replacement import date_has_come
from closepass.messages import Event
from closepass.settings import Settings, settings_with

# The desk's own settings, and those of a few tabs that try others.
_VARIANTS_KEPT = 6
_DEFAULTS = Settings()


class AnalysisCache:
    """Keeps the slow part of each event's assessment. Threads may share it.

    Events are immutable, so the key is the event itself, the settings that bear on it, and how many of its
    messages have reached their dates. That count is all that the slow part takes from the time.
    Only the events for which `is_listed` holds are kept, so replays and previews take no room.
    """

    def __init__(self, is_listed: Callable[[Event], bool]) -> None:
        self._is_listed = is_listed
        # By event id.
        self._variants: dict[str, dict[Hashable, EventAnalyses]] = {}
        self._lock = threading.Lock()

    def get(self, event: Event, settings: Settings, at: datetime | None) -> EventAnalyses:
        variants = self._variants.setdefault(event.id, {}) if self._is_listed(event) else {}
        key = event, settings.cache_key(event), sum(date_has_come(update, at) for update in event.updates)
        analyses = variants.get(key) or EventAnalyses(EventColour.of(event, settings, at))
        with self._lock:
            # The variant that was used last goes to the end, and the first is the one to drop.
            variants[key] = analyses = variants.pop(key, analyses)
            if len(variants) > _VARIANTS_KEPT:
                del variants[next(iter(variants))]
        return analyses

    def forget(self, event_ids: Iterable[str]) -> None:
        """Drop what is kept of events that have changed or gone."""
        for event_id in event_ids:
            self._variants.pop(event_id, None)


def evaluate(
    event: Event, settings: Settings, at: datetime | None, cache: AnalysisCache | None = None
) -> Assessment:
    """Return the assessment of an event at the time `at`. Its analyses are computed as they are asked for.

    `at` comes from a `Clock`, and `settings.now` is not consulted. It is None only where no message has a
    date, and the time left until TCA is then taken from the messages themselves.
    """
    analyses = cache.get(event, settings, at) if cache else EventAnalyses(EventColour.of(event, settings, at))
    return Assessment(event, settings.for_event(event), _analyses=analyses, _at=at)


def assess(event: Event, settings: Settings | None = None, **changes: Any) -> Assessment:
    """Assess one event: its colour, the advice, and the four analyses.

    Parameters
    ----------
    event
        One of the events that `load` gives.
    settings
        The settings to start from. Without them, the defaults are used.
    **changes
        Fields of `Settings` to change, such as ``hbr_m=15``. `fleet`, `sizes`, `realism` and `trend_model`
        may be paths, and `now` may be text. Without `now`, the event is assessed at its newest message.

    Returns
    -------
    Assessment
        An analysis that could not be computed is None there, and a flag says why.

    Raises
    ------
    InputError
        If a setting is out of its range, or its file cannot be read.

    Examples
    --------
    >>> event = closepass.load("sample_data/messages/stays-red").events[0]
    >>> closepass.assess(event, hbr_m=15).level
    <Level.RED: 'red'>
    """
    if not isinstance(event, Event):
        raise TypeError(f"assess takes one event, such as load(path).events[0], not {type(event).__name__}.")
    settings = settings_with(settings or _DEFAULTS, **changes)
    return evaluate(event, settings, settings.assessment_time([event]) or event.latest.time).completed()
