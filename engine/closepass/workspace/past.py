"""Events that are on disk and not in memory."""

import math
from collections.abc import Iterable, Iterator, Set
from datetime import UTC, datetime

from closepass.messages import Event
from closepass.messages.events.grouping import stamp_s
from closepass.workspace.intake.shelf import Shelf
from closepass.workspace.records import Anchor, Span, Withdrawal
from closepass.workspace.storage.store import Workspace

_MESSAGES_AT_ONCE = 500
_EVENTS_LISTED_FIRST = 3_000


def anchor_of(workspace: Workspace, event_id: str) -> Anchor | None:
    """Where to look for an id that was once given."""
    if (pair := workspace.index.pair_of(event_id)) is None:
        return None
    tca_s = stamp_s(event_id)
    return Anchor(pair, None if tca_s is None else datetime.fromtimestamp(tca_s, UTC), math.inf)


def stored_events(
    workspace: Workspace, withdrawals: Iterable[Withdrawal], skipped_ids: Set[str]
) -> Iterator[Event]:
    """The latest TCA first. Only a few are in memory at a time."""
    shelf = Shelf(workspace)
    shelf.ledger.set_withdrawn(withdrawals)
    done = set(skipped_ids)
    # Most callers stop early, and need no list of a whole year's events.
    for count in (len(done) + _EVENTS_LISTED_FIRST, None):
        rows = [row for row in workspace.index.latest_events(count) if row[0] not in done]
        done.update(row[0] for row in rows)
        yield from _loaded(shelf, rows)


def _loaded(shelf: Shelf, rows: list[tuple[str, Span, int]]) -> Iterator[Event]:
    ids, count = [], 0
    for position, (event_id, span, updates) in enumerate(rows, 1):
        shelf.want([span])
        ids.append(event_id)
        count += updates
        if count >= _MESSAGES_AT_ONCE or position == len(rows):
            shelf.settle()
            loaded = {event.id: event for event in shelf.ledger.events()}
            yield from (loaded[each] for each in ids if each in loaded)
            shelf.put_away(math.inf, stays=lambda part: False, room=0)
            ids, count = [], 0
