"""What follows from a change: which colours go on record, which are held, and which events reopen."""

import logging
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from datetime import datetime, timedelta

import msgspec

from closepass.common.progress import Progress
from closepass.decision.colour import EventColour
from closepass.desk.colour_record import Happenings, RecordedColour, review
from closepass.messages import Event, pair_key
from closepass.messages.events.receipt import as_known_at
from closepass.results.levels import Level
from closepass.settings import HeldColour
from closepass.workspace import Change, Inbox, Journal, JournalAction, Note, Status, Workspace, WorkspaceError
from closepass.workspace.records import Anchor
from closepass.workspace.storage.journal_tables import ColourRow, LoggedAction

AUTHOR = "Closepass"
EVENTS_PER_REPORT = 100
# An event's colour is followed until this long after its TCA. A closed one stays closed after as long again.
_SETTLED_AFTER = timedelta(days=1)
_DECODER = msgspec.json.Decoder(RecordedColour)
_log = logging.getLogger(__name__)


def is_followed(event: Event, at: datetime) -> bool:
    """Whether the event's changes of colour are recorded. Those of past and undated events are not."""
    return event.tca is not None and event.tca + _SETTLED_AFTER > at


class Reviewer:
    """Reviews the events that have changed, or whose messages have come due, and saves what follows."""

    def __init__(self, workspace: Workspace, inbox: Inbox, journal: Journal) -> None:
        # By event id: the colours that are held because nothing explains a better one.
        self.held: dict[str, HeldColour] = {}
        self._workspace, self._tables, self._inbox, self._journal = (
            workspace,
            workspace.journal,
            inbox,
            journal,
        )
        self._asked_ids: set[str] = set()
        self._reviewed_at: datetime | None = None
        # By event id: when the passing of time next calls for a review.
        self._next_review: dict[str, datetime] = {}
        # What has been reviewed and not saved. A row of None is that of an event that has merged into
        # another.
        self._unsaved_ids: set[str] = set()
        self._unsaved_rows: dict[str, ColourRow | None] = {}
        self._unsaved_actions: Sequence[LoggedAction] = ()

    def ask_for(self, event_ids: Iterable[str]) -> None:
        """Have the next review include these events."""
        self._asked_ids.update(event_ids)

    def ask_for_all(self) -> None:
        self.ask_for(event.id for event in self._inbox.catalog.events)

    def review(
        self, colour_of: Callable[[Event], EventColour], at: datetime, now: datetime, progress: Progress
    ) -> Change:
        """Review the events that need it.

        `colour_of` gives a colour at the time `at`, and `now` dates entries.
        """
        actions = self._tables.unreviewed_actions()
        was_set_back = self._reviewed_at is not None and at < self._reviewed_at
        if was_set_back or (actions and actions != self._unsaved_actions):
            self.ask_for_all()
        come_due = {event_id for event_id, time in self._next_review.items() if time <= at}
        self.ask_for(come_due)
        events = (
            [each for each in self._inbox.catalog.events if each.id in self._asked_ids]
            if self._asked_ids
            else []
        )
        rows = self._rows_by_event(each for each in events if is_followed(each, at))
        happenings = Happenings(actions, self._inbox.rejected_files.one_was_mended)
        held = {event_id: each for event_id, each in self.held.items() if event_id not in self._asked_ids}
        for event_id in self._asked_ids:
            self._next_review.pop(event_id, None)
        entries = []
        for index, event in enumerate(events):
            if index % EVENTS_PER_REPORT == 0:
                progress(index / len(events), "Computing Pc")
            try:
                notes, hold = self._review_event(event, rows[event.id], colour_of, happenings, at, now)
            except WorkspaceError:
                raise
            except Exception:  # One event's fault must not keep the others from being reviewed.
                _log.exception("The colour of %s could not be reviewed.", event.id)
                continue
            entries += [(Anchor.of(event.latest), note) for note in notes]
            held |= {event.id: hold} if hold else {}
        self._journal.unsaved += tuple(entries)
        self._unsaved_ids |= self._asked_ids
        self.held, self._asked_ids, self._reviewed_at, self._unsaved_actions = held, set(), at, actions
        changed_by_time = {event.id for event in events} if was_set_back else come_due
        return Change(frozenset(changed_by_time), journal=bool(entries))

    def save(self, known_version: int | None) -> bool:
        """Write what the reviews have found, or raise `WorkspaceError` and keep it for the next try.

        Return False if another process has written since `known_version`. It may have recorded the same
        changes, or know of newer messages, so the events must then be reviewed again.
        """
        is_current = True
        if self._unsaved_rows or self._journal.unsaved or self._unsaved_actions:
            with self._workspace.transaction():
                if is_current := self._workspace.outside_version() == known_version:
                    self._write()
        if is_current:
            self._inbox.rejected_files.one_was_mended = False
        else:
            self.ask_for(self._unsaved_ids)
        self._unsaved_ids, self._unsaved_rows, self._unsaved_actions, self._journal.unsaved = (
            set(),
            {},
            (),
            (),
        )
        return is_current

    def accept(self, event: Event) -> None:
        """Let the next analyst's action count as the cause of an event's better colour."""
        for row in self._rows_by_event([event])[event.id]:
            accepted = msgspec.structs.replace(_DECODER.decode(row.state), computed=None)
            self._tables.set_colour(row._replace(state=msgspec.json.encode(accepted)))

    def _write(self) -> None:
        for event_id, row in self._unsaved_rows.items():
            if row:
                self._tables.set_colour(row)
            else:
                self._tables.remove_colour(event_id)
        for anchor, note in self._journal.unsaved:
            self._tables.add(anchor, note)
        if self._unsaved_actions:
            self._tables.mark_reviewed(self._unsaved_actions[-1].number)

    def _review_event(
        self,
        event: Event,
        rows: list[ColourRow],
        colour_of: Callable[[Event], EventColour],
        happenings: Happenings,
        at: datetime,
        now: datetime,
    ) -> tuple[list[Note], HeldColour | None]:
        """Return the entries for one event's record, and the colour to hold it at, if it must be held."""
        notes, hold, before = [], None, None
        times = [each.created for each in event.updates if each.created and each.created > at]
        if event.tca and is_followed(event, at):
            # Events that have merged bring a row each, and the worst of them must be explained.
            before = min(
                (_DECODER.decode(row.state) for row in rows), key=lambda each: each.level.rank, default=None
            )
            recorded, cause, text = review(before, colour_of(event), happenings)
            if recorded != before or [row.event_id for row in rows] != [event.id]:
                self._unsaved_rows |= dict.fromkeys(row.event_id for row in rows)
                self._unsaved_rows[event.id] = ColourRow(
                    event.id, Anchor.of(event.latest), msgspec.json.encode(recorded)
                )
            if before and cause:
                data = {"from": before.level, "to": recorded.level, "pc": recorded.pc, "cause": cause}
                notes.append(Note(now, text, AUTHOR, action=JournalAction.COLOUR, data=data))
            if recorded.computed is not recorded.level:
                hold = HeldColour(recorded.level, recorded.pc)
                times.append(event.tca + _SETTLED_AFTER)
        if times:
            self._next_review[event.id] = min(times)
        if reason := self._reason_to_reopen(event, colour_of, before.level if before else None, at):
            notes.append(Note(now, reason, AUTHOR, Status.OPEN))
        return notes, hold

    def _rows_by_event(self, events: Iterable[Event]) -> dict[str, list[ColourRow]]:
        """Return each event's own row, and those of any events that have merged into it."""
        pairs = {pair_key(event.latest) for event in events}
        rows = {row.event_id: row for row in self._tables.colours_of(pairs)} | (
            self._unsaved_rows if pairs else {}
        )
        by_event = defaultdict(list)
        for row in filter(None, rows.values()):
            if any(event.id == row.event_id for event in self._inbox.grouper.events_of(row.anchor.pair)):
                by_event[row.event_id].append(row)
            elif heir := self._inbox.grouper.event_at(row.anchor):
                by_event[heir.id].append(row)
        return by_event

    def _reason_to_reopen(
        self,
        event: Event,
        colour_of: Callable[[Event], EventColour],
        earlier_level: Level | None,
        at: datetime,
    ) -> str | None:
        """Return why a closed event must be looked at again: it is worse than it was closed, or red again."""
        closing = self._journal.status_entry(event)
        if closing is None or closing.status is not Status.CLOSED:
            return None
        at_closing = as_known_at(event, closing.time, self._inbox.time_of_receipt)
        # A later change of the thresholds must not reopen everything that is long over.
        is_over = event.tca is not None and event.tca < at and at - closing.time > _SETTLED_AFTER
        if is_over and at_closing is event:
            return None
        level = colour_of(event).level
        # A workspace of version 1 did not keep the colour at closing.
        closed_as = Level(closing.data["level"]) if closing.data else colour_of(at_closing or event).level
        if level.rank < closed_as.rank:
            return f"Reopened: it was closed as {closed_as}, and is {level}."
        if level is Level.RED and earlier_level not in (None, Level.RED):
            return f"Reopened: it had turned {earlier_level}, and is red again."
        return None
