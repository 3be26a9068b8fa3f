"""When a closed event must be looked at again."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from datetime import UTC, datetime, timedelta
from typing import Any

from closepass.messages import Event, Update
from closepass.results.levels import Level
from closepass.workspace.records import Note

_SETTLED_AFTER = timedelta(days=1)
_RECEIPTS_REPLAYED = 20


def level_of(event: Event, settings: Mapping[str, Any]) -> Level:
    """Its colour by the clock. `settings` has fields of `Settings`."""
    # Late, so that a workspace can be backed up or pruned without loading the kernels.
    from closepass.decision.standing import Standing
    from closepass.settings import Settings

    now = None if event.simulated else datetime.now(UTC)
    return Standing.of(event, Settings(**settings, now=now)).level


def as_received(event: Event, time: datetime, received: Callable[[Update], datetime | None]) -> Event | None:
    known = [update for update in event.updates if (received(update) or time) <= time]
    if len(known) == len(event.updates):
        return event
    # A message is superseded only from when its correction came.
    corrected = {update.message_id for update in known if not update.superseded}
    updates = (
        replace(each, superseded=False) if each.superseded and each.message_id not in corrected else each
        for each in known
    )
    return replace(event, updates=tuple(updates)) if known else None


def reason_to_reopen(
    event: Event, closing: Note, settings: Mapping[str, Any], received: Callable[[Update], datetime | None]
) -> str | None:
    """It is worse than when it was closed, or has turned red again."""
    receipts = event.updates if closing.data else ()
    since = sorted({each.received for each in receipts if each.received and each.received > closing.time})
    at_closing = None if closing.data else as_received(event, closing.time, received)
    has_news = bool(since) if closing.data else at_closing is not event
    now = datetime.now(UTC)
    # A later change of the thresholds must not reopen all that is long over.
    if not has_news and event.tca and event.tca < now and now - closing.time > _SETTLED_AFTER:
        return None
    level = level_of(event, settings)
    before = Level(closing.data["level"]) if closing.data else level_of(at_closing or event, settings)
    if level.rank < before.rank:
        return f"Reopened: it was closed as {before}, and is {level}."
    for time in since[-_RECEIPTS_REPLAYED:-1] if level is Level.RED else ():
        then = as_received(event, time, lambda update: update.received)
        if then and (meanwhile := level_of(then, settings)) is not Level.RED:
            return f"Reopened: it had turned {meanwhile}, and is red again."
    return None
