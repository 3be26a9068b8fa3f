"""The one object that all the tabs of a server share."""

import atexit
import logging
import os
import threading
import time
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from datetime import UTC, datetime
from functools import reduce
from operator import or_

from closepass.common.errors import InputError
from closepass.common.progress import Progress, silent
from closepass.messages import Event, Rejection, Update, check_columns, read_file
from closepass.messages.reading import Reading
from closepass.results.wording import count_text
from closepass.workspace import past, withdrawing
from closepass.workspace.intake.holdings import Holdings
from closepass.workspace.intake.ledger import HeldFile
from closepass.workspace.intake.watching import ServedFile, ticks
from closepass.workspace.logbook import Logbook, checked_text
from closepass.workspace.records import Anchor, Change, Columns, Deed, Note, PastEvent, Receipt, Withdrawal
from closepass.workspace.storage.store import Workspace

_COLUMN_MAPPINGS = "column mappings"
_MAPPINGS_REMEMBERED = 20
_log = logging.getLogger(__name__)


class Inbox(Logbook):
    """The events in `paths` and in `workspace`, with what analysts have added. Safe to use from any thread.

    Without a workspace everything lasts only in memory, as does whatever concerns simulated events.
    With `watch`, a thread follows the paths and other processes' writes until `close`.
    `columns` maps a table's headers for this run, and is tried before those that are remembered.
    """

    def __init__(
        self,
        *paths: str | os.PathLike[str],
        workspace: Workspace | None = None,
        watch: bool = False,
        progress: Progress = silent,
        columns: Mapping[str, str] | None = None,
    ) -> None:
        check_columns(columns or {})
        super().__init__(Holdings(paths, workspace), workspace)
        self._shelf = self._holdings.shelf
        self._columns_of_this_run = (dict(columns),) if columns else ()
        self._intake = threading.Lock()
        self._outside_version: int | None = None
        self._withdrawals_applied: Mapping[int, Withdrawal] = {}
        self._stop = threading.Event()
        self._watcher = threading.Thread(target=self._watch, name="closepass-inbox", daemon=True)
        self._catch_up(None, progress)
        if watch:
            self._watcher.start()
            atexit.register(self.close)

    def __enter__(self) -> "Inbox":
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        """Stop watching. The workspace stays open."""
        self._stop.set()
        if self._watcher.is_alive():
            self._watcher.join()
        atexit.unregister(self.close)

    def refresh(self) -> None:
        """Look at the paths and the workspace now."""
        self._catch_up(None)

    @property
    def archived_ids(self) -> frozenset[str]:
        """The events known only from paths that earlier runs or other processes served."""
        return self._holdings.archived_ids

    def add(self, name: str, data: bytes, received: datetime | None = None) -> Receipt:
        """Take an upload. `name` is only a label. It has been saved unless the receipt says otherwise."""
        return self.add_all([(name, data)], received)[0]

    def add_all(self, files: Iterable[tuple[str, bytes]], received: datetime | None = None) -> list[Receipt]:
        """Take files that came together. They share a time of receipt, so none corrects another."""
        with self._changing():
            when = received.astimezone(UTC) if received else datetime.now(UTC)
            taken = [(name, *self._holdings.take_upload(name, data, when)) for name, data in files]
        return [self._receipt(*each) for each in taken]

    def dismiss_rejected_uploads(self) -> None:
        with self._changing():
            self._holdings.dismiss_rejected_uploads()

    @property
    def column_mappings(self) -> Columns:
        """Those that are tried on each new table, the newest first."""
        return tuple(self.settings.get(_COLUMN_MAPPINGS, ()))

    def rejected_file(self, source: str) -> bytes | None:
        """The bytes of a table that was refused for its headers, or of the archive that it is in."""
        file = self._holdings.unmapped.get(source)
        return read_file(file.path) if isinstance(file, ServedFile) else file and file[1]

    def map_columns(self, source: str, columns: Mapping[str, str]) -> Receipt:
        """Read a refused table again under this mapping. If that works, it is remembered for all others."""
        check_columns(columns)
        if (data := self.rejected_file(source)) is None:
            raise InputError(f"{source} is no longer at hand. Open it again.")
        file = self._holdings.unmapped[source]
        name = file.name if isinstance(file, ServedFile) else file[0]
        others = (each for each in self.column_mappings if each != columns)
        mappings = (dict(columns), *others)[:_MAPPINGS_REMEMBERED]
        trial = Reading(columns=mappings)
        trial.add(name, data, quiet=False)
        if not any(update.source.startswith(source) for update in trial.updates):
            return Receipt(0, (), tuple(trial.rejected), duplicate=False)
        self.update_settings({_COLUMN_MAPPINGS: mappings})
        with self._changing():
            held = self._holdings.read_unmapped(file)
        return self._receipt(name, trial, held, duplicate=False)

    def forget_columns(self) -> None:
        """Tables that were stored keep the mapping that they were read with."""
        self.update_settings({_COLUMN_MAPPINGS: None})

    @property
    def event_count(self) -> int:
        """Of real events, in memory and on disk."""
        return max(self.workspace.index.event_count() if self.workspace else 0, len(self._real_events()))

    @property
    def past_count(self) -> int:
        """How many events are on disk and not in the catalog."""
        return self.event_count - len(self._real_events())

    def search(self, text: str = "", limit: int = 50) -> list[PastEvent]:
        """Events on disk and not in the catalog, by names, ids, day of TCA or message id. Latest first."""
        shown = {event.id for event in self.catalog.events}
        found = self.workspace.index.search(text, limit + len(shown)) if self.workspace else []
        return [each for each in found if each.id not in shown][:limit]

    def recall(self, event_id: str) -> Event | None:
        """The event with this id, or that it has merged into. If it is on disk it joins the catalog."""
        found = next((event for event in self.catalog.events if event.id == event_id), None)
        anchor = past.anchor_of(self.workspace, event_id) if self.workspace and not found else None
        if anchor is None:
            return found
        with self._changing():
            self._shelf.want([span := anchor.span])
        with self._intake:
            for part in self._ledger.parts_of(span.pair):
                part.wanted_s = time.time() if part.span.meets(span) else part.wanted_s
        found = next((event for event in self._ledger.events_of(span.pair) if event.id == event_id), None)
        return found or self._ledger.event_at(anchor)

    def all_events(self) -> Iterator[Event]:
        """Every real event: those in the catalog, then those on disk, a few at a time and latest first."""
        shown = self._real_events()
        yield from shown
        if self.workspace:
            yield from past.stored_events(self.workspace, self.withdrawals, {each.id for each in shown})

    @property
    def withdrawals(self) -> tuple[Withdrawal, ...]:
        """Those in force, oldest first."""
        return tuple(sorted(self._kept.withdrawals.values(), key=lambda each: each.time))

    def withdraw(self, update: Update, reason: str, author: str | None = None) -> Withdrawal:
        """Take one message out of its event, in whatever file it came or comes."""
        reason = checked_text("reason", reason)
        with self._changing() as changes:
            return self._withdraw(withdrawing.of_message(self._shelf, update, reason, author), changes)

    def withdraw_files(self, checksums: Iterable[str], reason: str, author: str | None = None) -> Withdrawal:
        """Take out all that these files hold. A message that also came in another file stays."""
        reason = checked_text("reason", reason)
        with self._changing() as changes:
            return self._withdraw(withdrawing.of_files(self._shelf, checksums, reason, author), changes)

    def upload_of(self, sha256: str) -> list[str]:
        """The checksums of the files that were uploaded together with this one, and its own."""
        with self._intake:
            return withdrawing.upload_of(self._shelf, sha256)

    def restore(self, number: int, reason: str = "", author: str | None = None) -> Withdrawal:
        """Undo a withdrawal."""
        reason = reason.strip() and checked_text("reason", reason)
        with self._changing() as changes:
            if (withdrawal := self._kept.withdrawals.get(number)) is None:
                raise InputError(f"No withdrawal with the number {number} is in force.")
            text = f"Restored {withdrawal.subject}" + (f": {reason}" if reason else ".")
            note = Note(datetime.now(UTC), text, author, deed=Deed.RESTORE)
            anchors = withdrawing.anchors(self._shelf, withdrawal)
            with (home := self._kept.home(number < 0)).transaction():
                home.journal.end_withdrawal(abs(number))
                for anchor in anchors:
                    home.journal.add(anchor, note)
            self._shelf.want(withdrawal.spans, changed=number > 0)
            changes.append(self._kept.reread())
        return withdrawal

    def _withdraw(self, withdrawal: Withdrawal, changes: list[Change]) -> Withdrawal:
        text = f"Withdrew {withdrawal.subject}: {withdrawal.reason}"
        note = Note(withdrawal.time, text, withdrawal.author, deed=Deed.WITHDRAW)
        anchors = withdrawing.anchors(self._shelf, withdrawal)
        simulated = withdrawal.number < 0
        with (home := self._kept.home(simulated)).transaction():
            number = home.journal.add_withdrawal(withdrawal)
            for anchor in anchors:
                home.journal.add(anchor, note)
        self._shelf.want(withdrawal.spans, changed=not simulated)
        changes.append(self._kept.reread())
        return replace(withdrawal, number=-number if simulated else number)

    def _real_events(self) -> list[Event]:
        return [event for event in self.catalog.events if not event.latest.simulated]

    def _receipt(self, name: str, reading: Reading, file: HeldFile | None, duplicate: bool) -> Receipt:
        counted = [each for each in reading.updates if file and not self._ledger.is_withdrawn(each, file)]
        events = (self._ledger.event_at(anchor) for anchor in dict.fromkeys(map(Anchor.of, counted)))
        rejected = [*reading.rejected, *(self._shelf.outbox.failure if file else ())]
        if file and (withdrawn := len(reading.updates) - len(counted)):
            reason = (
                f"it has {count_text(withdrawn, 'withdrawn message')}, which can be restored in the Record"
            )
            rejected.append(Rejection(name, reason))
        event_ids = tuple(dict.fromkeys(event.id for event in events if event))
        return Receipt(len(reading.updates), event_ids, tuple(rejected), duplicate)

    def _watch(self) -> None:
        last_failure = None
        for hints in ticks(self._holdings.served.folders(), self._stop):
            try:
                self._catch_up(hints)
            except Exception as error:  # an inbox that has silently stopped is worse than any one failure
                if repr(error) != last_failure:
                    _log.exception("The inbox could not catch up, and will keep trying.")
                last_failure = repr(error)

    def _catch_up(self, hints: Iterable[str] | None, progress: Progress = silent) -> None:
        with self._changing() as changes:
            try:
                if self.workspace and (version := self.workspace.outside_version()) != self._outside_version:
                    changes.append(self._kept.reread())
                    self._apply_kept()
                    self._holdings.read_workspace(self.workspace, progress)
                    self._outside_version = version
            finally:
                self._holdings.read_served(hints, progress)

    @contextmanager
    def _changing(self) -> Iterator[list[Change]]:
        """The block has the holdings to itself. What it changed is then saved, shown and announced."""
        changes: list[Change] = []
        try:
            with self._intake:
                try:
                    self._apply_kept()
                    yield changes
                finally:
                    self._apply_kept()
                    changes.append(self._holdings.publish())
        finally:
            self._announce(reduce(or_, changes, Change()))

    def _apply_kept(self) -> None:
        self._holdings.columns = (*self._columns_of_this_run, *self.column_mappings)
        now, before = self._kept.withdrawals, self._withdrawals_applied
        if now is not before:
            self._ledger.set_withdrawn(now.values())
            self._shelf.want(span for number in before.keys() - now.keys() for span in before[number].spans)
            self._withdrawals_applied = now
