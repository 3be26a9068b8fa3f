"""The messages of a workspace and of the paths that are served, as a catalog of events."""

import os
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import nullcontext, suppress
from datetime import datetime
from functools import partial

from closepass.common.clock import SYSTEM_CLOCK, Clock
from closepass.common.constants import SECONDS_PER_DAY
from closepass.common.errors import InputError
from closepass.common.progress import Progress, silent
from closepass.messages import Catalog, Event, Rejection, Update, check_columns, read_file
from closepass.results.wording import count_text
from closepass.workspace import past_events
from closepass.workspace.intake.event_cache import EventCache
from closepass.workspace.intake.event_grouper import EventGrouper
from closepass.workspace.intake.file_ingestor import FileIngestor, ReadFile
from closepass.workspace.intake.message_files import FilePart
from closepass.workspace.intake.rejected_files import RejectedFiles
from closepass.workspace.intake.remapping import Remapping
from closepass.workspace.intake.watching import ServedFile, ServedPaths
from closepass.workspace.intake.write_queue import WriteQueue
from closepass.workspace.records import Anchor, Arrival, Change, FileKey, PastEvent, Receipt, Withdrawal
from closepass.workspace.storage.database import WorkspaceError, storable
from closepass.workspace.storage.store import Workspace

# Served files are all shown, however old, up to this many. Any more are taken for an archive.
FILES_SHOWN_WHOLE = 15_000
TRANSACTION_BYTES = 16_000_000
_ARRIVALS_AT_ONCE = 2_000
_EVICT_EVERY_S = 3_600.0
_WANTED_FOR_S = SECONDS_PER_DAY
_BYTES_READ_TOGETHER = 500_000


class Inbox:
    """Puts the parts of the intake together. Only one thread may change it at a time, while others read.

    Changes are collected until `publish`, which saves them and then makes a new `catalog`. An inbox holds
    either real messages or `simulated` ones, never both. `columns` maps a table's headers for this run.
    """

    def __init__(
        self,
        paths: Iterable[str | os.PathLike[str]],
        workspace: Workspace,
        clock: Clock = SYSTEM_CLOCK,
        *,
        simulated: bool = False,
        columns: Mapping[str, str] | None = None,
    ) -> None:
        check_columns(columns or {})
        self.catalog = Catalog()
        # The events that are known only from paths that earlier runs or other processes served.
        self.archived_ids: frozenset[str] = frozenset()
        # Why messages cannot be saved or stored ones read, for as long as that lasts.
        self.storage_fault: str | None = None
        self._workspace, self._clock = workspace, clock
        self._writes = WriteQueue(workspace)
        self.served = ServedPaths(paths)
        self.grouper = EventGrouper()
        self.cache = EventCache(
            workspace, self.grouper, self._writes, lambda path: path in self._unread_paths
        )
        self.rejected_files = RejectedFiles(workspace, self._writes)
        self.ingestor = FileIngestor(
            self.grouper, self.cache, self.rejected_files, clock, simulated=simulated
        )
        self.ingestor.run_columns = (dict(columns),) if columns else ()
        self.remapping = Remapping(workspace, self.ingestor, self.cache, self.rejected_files)
        self._withdrawals: Mapping[int, Withdrawal] | None = None
        # By served path: why it could not be opened, and what in it was plainly no message.
        self._unopened: dict[str, Rejection] = {}
        self._skipped: dict[str, list[Rejection]] = {}
        # The served files of an archive that are stored as they are, and so were not read.
        self._unread_paths: set[str] = set()
        self._changed_ids: set[str] = set()
        self._removals: int | None = None
        # Whether another process's changes could be taken only in part, because writes were waiting here.
        self._is_behind = False
        self._evicted_s = self._now_s()

    def arrival(self, update: Update) -> Arrival | None:
        """Return the name, checksum and first time of receipt of the file that an update came in."""
        file = self.grouper.file_of(update)
        return file.arrivals[0] if file else None

    def time_of_receipt(self, update: Update) -> datetime | None:
        """Return when an update came. If version 1 stored it, its own `received` is only to the minute."""
        arrival = self.arrival(update)
        return arrival.received if arrival and arrival.earlier is None else update.received

    @property
    def past_count(self) -> int:
        """How many events are on the disk and not in the catalog."""
        return max(self._workspace.index.event_count() - len(self.catalog.events), 0)

    def search(self, text: str = "", limit: int = 50) -> list[PastEvent]:
        """Find events that are not in the catalog, by name, id, day of TCA or message id."""
        shown = {event.id for event in self.catalog.events}
        found = self._workspace.index.search(text, limit + len(shown))
        return [each for each in found if each.id not in shown][:limit]

    def all_events(self) -> Iterator[Event]:
        """Yield every event: those in the catalog, and then those on the disk, the latest first."""
        shown = self.catalog.events
        yield from shown
        withdrawals = (self._withdrawals or {}).values()
        yield from past_events.stored_events(self._workspace, withdrawals, {each.id for each in shown})

    def events_if(
        self,
        *,
        withdrawals: Iterable[Withdrawal] | None = None,
        dismissed: Mapping[FileKey, bool] | None = None,
        reread: Sequence[ReadFile] = (),
    ) -> list[Event]:
        """Return the events as they would be with other withdrawals, dismissals or readings of files."""
        if withdrawals is None:
            withdrawals = (self._withdrawals or {}).values()
        left_out = {file.arrival.key: True for file in reread} | dict(dismissed or {})
        rejected = [
            *self._rejections(left_out),
            *(each for file in reread for each in file.contents.rejected),
        ]
        updates = {file.arrival.sha256: file.contents.updates for file in reread}
        return self.grouper.events_if(withdrawals, rejected, updates)

    def receipt_for(self, file: ReadFile, *, duplicate: bool) -> Receipt:
        """Return what became of a file, once it has been published."""
        held, contents = self.cache.files.get(file.arrival.sha256), file.contents
        counted = [each for each in contents.updates if held and not self.grouper.is_withdrawn(each, held)]
        events = map(self.grouper.event_at, dict.fromkeys(map(Anchor.of, counted)))
        event_ids = tuple(dict.fromkeys(event.id for event in events if event))
        rejected = list(contents.rejected)
        if held and (withdrawn := len(contents.updates) - len(counted)):
            reason = (
                f"it has {count_text(withdrawn, 'withdrawn message')}, which can be restored under Workspace"
            )
            rejected.append(Rejection(file.arrival.name, reason))
        return Receipt(contents.message_count, event_ids, tuple(rejected), duplicate, self.storage_fault)

    def set_withdrawals(self, withdrawals: Mapping[int, Withdrawal]) -> None:
        """Take the withdrawals that are in force, by number."""
        before, self._withdrawals = self._withdrawals, withdrawals
        if withdrawals is not before:
            self.grouper.set_withdrawn(withdrawals.values())
            if before is not None:
                for number in before.keys() ^ withdrawals.keys():
                    changed = before.get(number) or withdrawals[number]
                    self.cache.want(changed.spans, changed=True)
                    for sha256 in changed.files:
                        self.cache.want_stored_spans(sha256)

    def retry_saving(self) -> None:
        """Try again to make the writes that are waiting."""
        self._writes.flush()

    def require_saved(self) -> None:
        """Raise `WorkspaceError` if the workspace still lacks some of the files that are shown."""
        if self._writes.fault:
            raise WorkspaceError(self._writes.fault)

    def recall(self, event_id: str) -> Anchor | None:
        """Ask for a past event to be loaded.

        Return where it will be found, or None if no event had the id.
        """
        if anchor := past_events.anchor_of(self._workspace, event_id):
            self.cache.want([anchor.span])
            self._save(flood=False)
            for part in self.grouper.parts_of(anchor.pair):
                if part.span.meets(anchor.span):
                    part.wanted_s = self._now_s()
        return anchor

    def read_workspace(self, progress: Progress = silent) -> None:
        """Catch up with what an earlier run or another process has stored."""
        workspace, cache, writes = self._workspace, self.cache, self._writes
        is_starting, removals = self._removals is None, workspace.index.removals()
        self.rejected_files.reload()
        self._is_behind = not writes.is_empty
        if is_starting:
            writes.last_known_arrival, self._removals = workspace.last_arrival(), removals
        elif removals != self._removals and writes.is_empty:
            cache.drop_outdated()
            self._removals = removals
        unindexed = [each for each in workspace.index.unindexed() if each not in cache.files]
        for index, sha256 in enumerate(unindexed):
            progress(index / len(unindexed), "Indexing the workspace")
            cache.index(sha256)
            self._save_if_heavy(flood=True)
        if is_starting:
            if unindexed:
                self._save(flood=True)
            cache.want_current(self._now_s())
            self._retry_rejected()
        while files := workspace.files_after(writes.last_known_arrival, _ARRIVALS_AT_ONCE):
            for _, sha256 in files:
                cache.take_stored(sha256)
            writes.last_known_arrival = files[-1][0]
            if len(files) == _ARRIVALS_AT_ONCE:
                self._save(flood=True)

    def read_served(self, hints: Iterable[str] | None, progress: Progress = silent) -> None:
        """Read the served files that have changed: among `hints`, or anywhere if that is None."""
        files, vanished = self.served.changes(hints)
        self.rejected_files.drop_unkept(map(storable, vanished))
        for path in vanished:
            self._unopened.pop(path, None)
            self._skipped.pop(path, None)
        if len(files) > FILES_SHOWN_WHOLE:
            files = self._not_yet_stored(files)
        # All that one look finds share a time of receipt, so that the order of their names decides nothing.
        received, done = self._clock.now(), 0
        for batch in _in_batches(files):
            tick = partial(progress, done / len(files), "Reading messages")
            with self._workspace.snapshot() if len(batch) > 1 else nullcontext():
                for file in batch:
                    self._take_served(file, received, tick)
            self._save_if_heavy(flood=len(files) > FILES_SHOWN_WHOLE)
            done += len(batch)

    def publish(self) -> Change:
        """Save what is new, and only then show it.

        If saving fails it is shown all the same, with the fault.
        """
        self._save(flood=False)
        if self._is_behind and self._writes.is_empty:
            with suppress(WorkspaceError):  # It is tried again at the next change.
                self.read_workspace()
                self._save(flood=False)
        changed_ids, self._changed_ids = self._changed_ids, set()
        skipped = (*self.served.walk.skipped, *(each for found in self._skipped.values() for each in found))
        rest = self._rejections(), skipped, self.grouper.archived_ids, self._writes.fault or self.cache.fault
        shown = self.catalog.rejected, self.catalog.skipped, self.archived_ids, self.storage_fault
        if not changed_ids and rest == shown:
            return Change()
        self.archived_ids, self.storage_fault = frozenset(rest[2]), rest[3]
        self.catalog = Catalog(self.grouper.events() if changed_ids else self.catalog.events, *rest[:2])
        return Change(frozenset(changed_ids), catalog=True)

    def _rejections(self, dismissed: Mapping[FileKey, bool] | None = None) -> tuple[Rejection, ...]:
        """Return all that is rejected now. `dismissed` overrules whether single files are dismissed."""
        files = self.rejected_files.with_dismissed()
        listed = [each for each in files if not (dismissed or {}).get(each.arrival.key, each.dismissed)]
        known = {each.arrival.sha256 for each in files}
        groups = (
            *(found for sha256, found in self.cache.unreadable.items() if sha256 not in known),
            *(each.rejections for each in listed),
            self.served.walk.rejected,
            self._unopened.values(),
        )
        return tuple(dict.fromkeys(rejection for found in groups for rejection in found))

    def _take_served(self, served: ServedFile, received: datetime, tick: Callable[[], None]) -> None:
        tick()
        try:
            data = read_file(served.path)
        except InputError as error:
            self._unopened[served.path] = Rejection(storable(served.name), str(error))
            return
        self._unopened.pop(served.path, None)
        contents = self.ingestor.take_served(served, data, received, tick).contents
        self._skipped.pop(served.path, None)
        if contents.skipped:
            self._skipped[served.path] = contents.skipped
        self.served.mark_read(served)
        is_whole = contents.updates and not (contents.rejected or contents.skipped or contents.foreign)
        if is_whole and not contents.is_from_store:
            path, signature = served.path, served.lasting_signature
            self.cache.store(lambda workspace: workspace.index.set_served(path, signature), vital=False)

    def _retry_rejected(self) -> None:
        """Read again the files that another version of Closepass rejected."""
        for key in self._workspace.rejected.from_other_readers():
            if (file := self.rejected_files.get(key)) and (data := self.rejected_files.data_of(file)):
                again = self.ingestor.read(file.arrival, data, quiet=False)
                if tuple(again.contents.rejected) == file.rejections:
                    self.rejected_files.record(file.arrival, file.rejections, None, keep=True)
                else:
                    self.ingestor.keep(again, is_reread=True)

    def _not_yet_stored(self, files: list[ServedFile]) -> list[ServedFile]:
        stored = dict(self.cache.ask(lambda workspace: workspace.index.served()))
        for file in files:
            if stored.get(file.path) == file.lasting_signature:
                self.served.mark_read(file)
                self._unread_paths.add(file.path)
        return [file for file in files if file.path not in self._unread_paths]

    def _save_if_heavy(self, *, flood: bool) -> None:
        if self._writes.size > TRANSACTION_BYTES and not self._writes.fault:
            self._save(flood=flood)

    def _save(self, *, flood: bool) -> None:
        """Group and save what has been read.

        In a `flood`, past events leave memory as soon as they are saved.
        """
        self._changed_ids |= self.cache.settle(self._rejections)
        now_s = self._now_s()
        if not (flood or now_s - self._evicted_s > _EVICT_EVERY_S):
            return
        self._evicted_s = now_s
        shows_served = self.served.count <= FILES_SHOWN_WHOLE

        def stays(part: FilePart) -> bool:
            if shows_served and any(self.served.has(each.path) for each in part.file.arrivals):
                return True
            return not flood and now_s - part.wanted_s < _WANTED_FOR_S

        self.cache.evict(now_s, stays)
        self._changed_ids |= self.cache.settle(self._rejections)
        self.ingestor.forget_evicted()

    def _now_s(self) -> float:
        return self._clock.now().timestamp()


def _in_batches(files: list[ServedFile]) -> Iterator[list[ServedFile]]:
    """Yield small files together, so that they share one lock on the database, but not for long."""
    batch: list[ServedFile] = []
    size = 0
    for file in files:
        if batch and size + file.size > _BYTES_READ_TOGETHER:
            yield batch
            batch, size = [], 0
        batch.append(file)
        size += file.size
    if batch:
        yield batch
