"""Reaching the events that are on the disk and not in memory."""

import math
from collections.abc import Iterable, Iterator, Set
from datetime import UTC, datetime

from closepass.messages import Event
from closepass.messages.events.grouping import stamp_s
from closepass.workspace.intake.event_cache import EventCache
from closepass.workspace.intake.event_grouper import EventGrouper
from closepass.workspace.intake.write_queue import WriteQueue
from closepass.workspace.records import Anchor, Withdrawal
from closepass.workspace.storage.store import Workspace

_MESSAGES_AT_ONCE = 500
_EVENTS_LISTED_FIRST = 3_000


def anchor_of(workspace: Workspace, event_id: str) -> Anchor | None:
    """Return where to look for the event that was once given this id, or None if none ever was."""
    if (pair := workspace.index.pair_of(event_id)) is None:
        return None
    tca_s = stamp_s(event_id)
    return Anchor(pair, None if tca_s is None else datetime.fromtimestamp(tca_s, UTC), math.inf)


def stored_events(
    workspace: Workspace, withdrawals: Iterable[Withdrawal], skipped_ids: Set[str]
) -> Iterator[Event]:
    """Yield the stored events, the latest TCA first. Only a few are in memory at a time."""
    grouper = EventGrouper()
    grouper.set_withdrawn(withdrawals)
    cache = EventCache(workspace, grouper, WriteQueue(workspace))
    done = set(skipped_ids)
    # Most callers stop early, and need no list of a whole year's events.
    for limit in (len(done) + _EVENTS_LISTED_FIRST, None):
        rows = [row for row in workspace.index.latest_events(limit) if row[0] not in done]
        done.update(row[0] for row in rows)
        ids, message_count = [], 0
        for position, (event_id, span, updates) in enumerate(rows, 1):
            cache.want([span])
            ids.append(event_id)
            message_count += updates
            if message_count >= _MESSAGES_AT_ONCE or position == len(rows):
                cache.settle()
                loaded = {event.id: event for event in grouper.events()}
                yield from (loaded[each] for each in ids if each in loaded)
                cache.evict(math.inf, stays=lambda part: False, room=0)
                ids, message_count = [], 0
