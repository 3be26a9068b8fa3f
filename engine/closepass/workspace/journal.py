"""Each event's record, as it is held in memory: notes, statuses, chosen series, plans and withdrawals."""

import logging
import threading
from datetime import datetime

from closepass.messages import Event, pair_key
from closepass.workspace.intake.event_grouper import EventGrouper
from closepass.workspace.records import Anchor, JournalAction, Note, Status, Withdrawal
from closepass.workspace.storage.database import WorkspaceError
from closepass.workspace.storage.journal_tables import JournalEntry
from closepass.workspace.storage.store import Workspace

_log = logging.getLogger(__name__)


class Journal:
    """Reads the workspace's journal, and tells which event each entry belongs to. Threads may share it."""

    def __init__(self, workspace: Workspace, grouper: EventGrouper) -> None:
        self._tables, self._grouper = workspace.journal, grouper
        # The withdrawals in force, by number. The mapping is replaced whenever they change.
        self.withdrawals: dict[int, Withdrawal] = {}
        # The desk's own entries that a full disk has not taken yet. They are shown all the same.
        self.unsaved: tuple[tuple[Anchor, Note], ...] = ()
        self._read_up_to = self._tables.last_number()
        self._choices = [each for each in self._tables.series_choices() if each.number <= self._read_up_to]
        self._by_pair: dict[str, tuple[JournalEntry, ...]] = {}
        self._lock = threading.Lock()

    def entries(self, event: Event) -> tuple[Note, ...]:
        """Return the event's whole record, oldest first, with what was set for either of its objects."""
        notes = self._own_notes(event)
        pairs = (Anchor.of_object(body.id).pair for body in (event.primary, event.secondary) if body.id)
        if of_objects := [each.note for pair in pairs for each in self._entries_of(pair)]:
            notes = sorted((*of_objects, *notes), key=lambda each: each.time)
        return tuple(notes)

    def notes(self, event: Event) -> tuple[Note, ...]:
        """Return the plain notes that analysts have written on an event."""
        return tuple(note for note in self._own_notes(event) if not (note.status or note.action))

    def colour_changes(self, event: Event) -> tuple[Note, ...]:
        """Return the event's changes of colour. The `data` of each has `from`, `to`, `pc` and `cause`."""
        return tuple(note for note in self._own_notes(event) if note.action is JournalAction.COLOUR)

    def status(self, event: Event) -> Status:
        note = self.status_entry(event)
        return note.status if note and note.status else Status.OPEN

    def status_entry(self, event: Event) -> Note | None:
        """Return the entry that gave the event its status, or None if it has always been open."""
        return next((note for note in reversed(self._own_notes(event)) if note.status), None)

    def plan(self, event: Event) -> Note | None:
        """Return the entry of the manoeuvre that was chosen last. Its `data` is the plan."""
        plans = (note for note in reversed(self._own_notes(event)) if note.action is JournalAction.PLAN)
        last = next(plans, None)
        return last if last and last.data is not None else None

    def chosen_series(self, action: JournalAction) -> dict[str, str]:
        """Return the names of the series that are pinned, or adopted, by event id or satellite id."""
        chosen: dict[str, str | None] = {}
        for _, anchor, note in self._choices:
            if note.action is not action:
                continue
            if anchor.object_id:
                chosen[anchor.object_id] = note.data
            elif event := self._grouper.event_at(anchor):
                chosen[event.id] = note.data
        return {key: name for key, name in chosen.items() if name is not None}

    def last_looked(self, analyst: str | None) -> datetime | None:
        return self._tables.last_look(analyst or "")

    def mark_looked(self, analyst: str | None, time: datetime) -> None:
        try:
            self._tables.set_last_look(analyst or "", time)
        except WorkspaceError as error:  # The only harm is that more will look new the next time.
            _log.warning("%s", error)

    def reread(self) -> list[JournalEntry]:
        """Catch up with the workspace, and return the entries that are new."""
        with self._lock:
            entries = self._tables.after(self._read_up_to)
            for entry in entries:
                if entry.anchor.pair in self._by_pair:
                    self._by_pair[entry.anchor.pair] += (entry,)
                if entry.note.action in (JournalAction.PIN, JournalAction.ADOPT):
                    self._choices.append(entry)
                self._read_up_to = entry.number
            numbers = self._tables.withdrawal_numbers()
            if set(numbers) != self.withdrawals.keys():
                known = self.withdrawals
                self.withdrawals = {
                    each: known.get(each) or self._tables.withdrawal(each) for each in numbers
                }
            return entries

    def _own_notes(self, event: Event) -> list[Note]:
        pair = pair_key(event.latest)
        entries = [(anchor, note) for _, anchor, note in self._entries_of(pair)]
        entries += [each for each in self.unsaved if each[0].pair == pair]
        return [
            note
            for anchor, note in entries
            if (owner := self._grouper.event_at(anchor)) and owner.id == event.id
        ]

    def _entries_of(self, pair: str) -> tuple[JournalEntry, ...]:
        if (entries := self._by_pair.get(pair)) is None:
            with self._lock:
                stored = self._tables.of_pair(pair)
                entries = self._by_pair[pair] = tuple(
                    each for each in stored if each.number <= self._read_up_to
                )
        return entries
