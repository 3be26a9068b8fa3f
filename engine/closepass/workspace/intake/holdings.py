"""The message files that an inbox takes in: uploaded, served, or stored by another process."""

import os
import time
from collections import defaultdict, deque
from collections.abc import Callable, Hashable, Iterable, Iterator
from contextlib import nullcontext
from dataclasses import replace
from datetime import UTC, datetime
from functools import partial

from closepass.common.constants import SECONDS_PER_DAY
from closepass.common.errors import InputError
from closepass.common.progress import Progress
from closepass.messages import Catalog, Rejection, read_bytes, read_file
from closepass.messages.reading import Reading
from closepass.workspace.intake.ledger import HeldFile, Part, split
from closepass.workspace.intake.problems import Origin, Problems
from closepass.workspace.intake.shelf import Shelf, as_received
from closepass.workspace.intake.watching import ServedFile, ServedPaths
from closepass.workspace.records import UPLOADED, Arrival, Change, Columns, checksum
from closepass.workspace.storage.database import storable
from closepass.workspace.storage.store import Workspace

# Whatever is served is shown, however old, up to this many files. Any more are an archive.
FILES_SHOWN_WHOLE = 15_000
_VERSIONS_COMPARED = 8
_RECEIPTS_OF_A_GROWING_FILE = 1_000
TRANSACTION_BYTES = 16_000_000
_ARRIVALS_AT_ONCE = 2_000
_TIDY_EVERY_S = 3_600.0
_WANTED_FOR_S = SECONDS_PER_DAY
_UNMAPPED_UPLOADS = 20
_BYTES_READ_TOGETHER = 500_000


class Holdings:
    """Not thread-safe, except that `catalog`, `archived_ids` and the ledger may be read at any time.

    A message stays once it has been read, even if its file is deleted or overwritten. The exception is a
    file that grows: its earlier bytes, which may have ended in mid-number, give way to the whole.
    """

    def __init__(self, paths: Iterable[str | os.PathLike[str]], workspace: Workspace | None) -> None:
        self.catalog = Catalog()
        self.archived_ids: frozenset[str] = frozenset()
        self.columns: Columns = ()
        self.served = ServedPaths(paths)
        self.shelf = Shelf(workspace, lambda path: path in self._unread_paths)
        self.unmapped: dict[str, tuple[str, bytes] | ServedFile] = {}  # refused tables, by their source
        self._skipped = Problems()
        self._changed_ids: set[str] = set()
        self._unread_paths: set[str] = set()  # served, and stored as they are
        self._removals: int | None = None
        self._tidied_s = time.time()
        # By path, and by inode so that a file can be followed through a rename.
        self._versions: dict[Hashable, deque[Arrival]] = defaultdict(lambda: deque(maxlen=_VERSIONS_COMPARED))
        self._counts: dict[str, int] = {}  # of updates, by checksum

    def take_upload(
        self, name: str, data: bytes, received: datetime
    ) -> tuple[Reading, HeldFile | None, bool]:
        """Returns what was read, the file unless it has no message, and whether these bytes were known."""
        arrival = Arrival(checksum(data), len(data), storable(name), UPLOADED, received)
        known = self.shelf.open(arrival.sha256)
        reading = self._read(known.arrivals[0] if known else arrival, data, quiet=False)
        self._list(Origin.UPLOAD, name, reading.rejected, (name, data))
        return reading, self._admit(arrival, data, reading) if reading.updates else None, bool(known)

    def dismiss_rejected_uploads(self) -> None:
        self.shelf.rejected.clear(Origin.UPLOAD)
        self.unmapped = {key: each for key, each in self.unmapped.items() if isinstance(each, ServedFile)}

    def read_unmapped(self, asked_for: tuple[str, bytes] | ServedFile) -> HeldFile | None:
        """Read all refused tables again, under the present mappings. Returns what became of one of them."""
        files, self.unmapped, found = set(self.unmapped.values()), {}, None
        received = datetime.now(UTC)
        for file in files:
            if isinstance(file, ServedFile):
                held = self._take_served(file, received, lambda: None)
            else:
                held = self.take_upload(*file, received)[1]
            found = held if file == asked_for else found
        return found

    def read_served(self, hints: Iterable[str] | None, progress: Progress) -> None:
        files, vanished = self.served.changes(hints)
        self.shelf.rejected.replace(Origin.PATH, "", self.served.walk.rejected)
        self._skipped.replace(Origin.PATH, "", self.served.walk.skipped)
        for path in vanished:
            self.shelf.rejected.replace(Origin.PATH, path)
            self._skipped.replace(Origin.PATH, path)
        if vanished:
            self.unmapped = {
                source: file
                for source, file in self.unmapped.items()
                if not isinstance(file, ServedFile) or self.served.has(file.path)
            }
        if len(files) > FILES_SHOWN_WHOLE:
            files = self._not_yet_stored(files)
        # One time for all that one look finds, so that the order of their names decides nothing.
        received = datetime.now(UTC)
        flood, done = len(files) > FILES_SHOWN_WHOLE, 0
        for batch in _small_together(files):
            tick = partial(progress, done / len(files), "Reading messages")
            with self.shelf.snapshot() if len(batch) > 1 else nullcontext():
                for file in batch:
                    self._take_served(file, received, tick)
            self._save_if_heavy(flood=flood)
            done += len(batch)

    def _take_served(self, file: ServedFile, received: datetime, tick: Callable[[], None]) -> HeldFile | None:
        tick()
        try:
            data = read_file(file.path)
        except InputError as error:
            self.shelf.rejected.replace(Origin.PATH, file.path, [Rejection(storable(file.name), str(error))])
            return None
        arrival = Arrival(checksum(data), len(data), storable(file.name), storable(file.path), received)
        known = self.shelf.open(arrival.sha256)
        first = known.arrivals[0] if known else arrival
        stored = self._as_stored(file, first) if known else None
        reading = stored or self._read(first, data, quiet=file.in_folder, tick=tick)
        self._list(Origin.PATH, file.path, reading.rejected, file)
        self._skipped.replace(Origin.PATH, file.path, reading.skipped)
        self._take_version(file, arrival, data, reading)
        self.served.mark_read(file)
        return self.shelf.files.get(arrival.sha256)

    def _as_stored(self, file: ServedFile, first: Arrival) -> Reading | None:
        """A lone CDM that was read before. A table is read again, since the mappings may have changed."""
        signature = file.lasting_signature
        updates = self.shelf.ask(lambda store: store.index.served_updates(first, file.path, signature))
        if len(updates) != 1 or not updates[0].has_states:
            return None
        reading = Reading()
        reading.updates += updates
        return reading

    def read_workspace(self, workspace: Workspace, progress: Progress) -> None:
        """Catch up with what an earlier run or another process stored."""
        shelf, starting = self.shelf, self._removals is None
        removals = workspace.index.removals()
        if starting:
            shelf.outbox.seen_up_to, self._removals = workspace.last_arrival(), removals
        elif removals != self._removals and shelf.outbox.is_empty:
            shelf.drop_removed(workspace)
            self._removals = removals
        unindexed = [each for each in workspace.index.unindexed() if each not in shelf.files]
        for index, sha256 in enumerate(unindexed):
            progress(index / len(unindexed), "Indexing the workspace")
            shelf.index(workspace, sha256)
            self._save_if_heavy(flood=True)
        if starting:
            if unindexed:
                self._save(flood=True)
            shelf.want_current(workspace, time.time())
        while files := workspace.files_after(shelf.outbox.seen_up_to, _ARRIVALS_AT_ONCE):
            for _, sha256 in files:
                shelf.take_stored(workspace, sha256)
            shelf.outbox.seen_up_to = files[-1][0]
            if len(files) == _ARRIVALS_AT_ONCE:
                self._save(flood=True)

    def publish(self) -> Change:
        """Save what is new, and only then show it. If saving fails it is shown all the same, and says so."""
        self._save(flood=False)
        changed_ids, self._changed_ids, ledger = self._changed_ids, set(), self.shelf.ledger
        rest = self.shelf.rejected.all(), self._skipped.all(), ledger.archived_ids
        if not changed_ids and rest == (self.catalog.rejected, self.catalog.skipped, self.archived_ids):
            return Change()
        self.archived_ids = frozenset(ledger.archived_ids)
        self.catalog = Catalog(ledger.events() if changed_ids else self.catalog.events, *rest[:2])
        return Change(frozenset(changed_ids), catalog=True)

    def _save_if_heavy(self, *, flood: bool) -> None:
        if self.shelf.outbox.size > TRANSACTION_BYTES and not self.shelf.outbox.failure:
            self._save(flood=flood)

    def _save(self, *, flood: bool) -> None:
        """In a `flood`, past events leave memory as soon as they are saved."""
        self._changed_ids |= self.shelf.settle()
        now_s = time.time()
        if not (flood or now_s - self._tidied_s > _TIDY_EVERY_S):
            return
        self._tidied_s = now_s
        shows_served = self.served.count <= FILES_SHOWN_WHOLE

        def stays(part: Part) -> bool:
            if shows_served and any(self.served.has(each.path) for each in part.file.arrivals):
                return True
            return not flood and now_s - part.wanted_s < _WANTED_FOR_S

        self.shelf.put_away(now_s, stays)
        self._changed_ids |= self.shelf.settle()
        held = self.shelf.files
        self._counts = {sha256: count for sha256, count in self._counts.items() if sha256 in held}
        for place in [place for place, each in self._versions.items() if each[-1].sha256 not in held]:
            del self._versions[place]

    def _not_yet_stored(self, files: list[ServedFile]) -> list[ServedFile]:
        stored = dict(self.shelf.ask(lambda workspace: workspace.index.served()))
        for file in files:
            if stored.get(file.path) == file.lasting_signature:
                self.served.mark_read(file)
                self._unread_paths.add(file.path)
        return [file for file in files if file.path not in self._unread_paths]

    def _read(
        self, arrival: Arrival, data: bytes, *, quiet: bool, tick: Callable[[], None] = lambda: None
    ) -> Reading:
        reading = Reading(tick, columns=self.columns)
        reading.add(arrival.name, data, quiet=quiet)
        return reading

    def _list(
        self, origin: Origin, key: str, rejections: list[Rejection], file: tuple[str, bytes] | ServedFile
    ) -> None:
        self.shelf.rejected.replace(origin, key, rejections)
        if tables := {each.source: file for each in rejections if each.table}:
            self.unmapped |= tables
            uploads = [source for source, each in self.unmapped.items() if not isinstance(each, ServedFile)]
            for source in uploads[:-_UNMAPPED_UPLOADS]:
                del self.unmapped[source]

    def _take_version(self, file: ServedFile, arrival: Arrival, data: bytes, reading: Reading) -> None:
        places: list[Hashable] = [arrival.path, file.inode] if file.inode else [arrival.path]
        stored = self.shelf.ask(lambda workspace: workspace.arrivals_at(arrival.path, _VERSIONS_COMPARED))
        versions = {each.key: each for place in places for each in self._versions.get(place, ())}
        versions |= {each.key: each for each in stored}
        outgrown = [
            (each, held)
            for each in versions.values()
            if each.size < len(data)
            and checksum(memoryview(data)[: each.size]) == each.sha256
            and (held := self.shelf.open(each.sha256))
        ]
        if outgrown:
            longest = max((held.arrivals[0] for _, held in outgrown), key=lambda each: each.size)
            arrival = replace(arrival, earlier=self._receipts_so_far(longest, data))
        for each, _ in outgrown:
            self.shelf.remove(each)
        # Bytes that replace real messages are kept even if they cannot be read.
        if not (reading.updates or any(held.saved for _, held in outgrown)):
            return
        for sha256, _ in versions:
            # An unreadable version is no longer worth listing once another has taken its place.
            if sha256 in self.shelf.files:
                self.shelf.rejected.replace(Origin.WORKSPACE, sha256)
        is_new = arrival.key not in versions
        saved = self._admit(arrival, data, reading).saved
        self._counts[arrival.sha256] = len(reading.updates)
        for place in places:
            if all(each.key != arrival.key for each in self._versions[place]):
                self._versions[place].append(arrival)
        whole = not (reading.rejected or reading.skipped or any(each.simulated for each in reading.updates))
        if saved and whole and (is_new or self.served.count > FILES_SHOWN_WHOLE):
            path, signature = file.path, file.lasting_signature
            self.shelf.outbox.put(lambda store: store.index.set_served(path, signature), vital=False)

    def _receipts_so_far(self, shorter: Arrival, data: bytes) -> tuple[tuple[int, datetime], ...]:
        """Rows that were there before keep their time, or each would undo its own correction."""
        count = self._counts.get(shorter.sha256)
        if count is None:
            count = len(read_bytes(shorter.name, data[: shorter.size], columns=shorter.columns)[0])
        steps = (*(shorter.earlier or ()), *((count, time) for time in shorter.receipts(count)[-1:]))
        return steps[-_RECEIPTS_OF_A_GROWING_FILE:]

    def _admit(self, arrival: Arrival, data: bytes, reading: Reading) -> HeldFile:
        shelf, updates = self.shelf, reading.updates
        columns = () if all(update.has_states for update in updates) else self.columns
        arrival = replace(arrival, columns=columns) if columns else arrival
        file = shelf.files.get(arrival.sha256)
        is_new = file is None
        if file is None:
            saved = not (updates and all(update.simulated for update in updates))
            file = HeldFile([arrival], current=True, saved=saved)
        remapped = bool(columns) and columns != file.arrivals[0].columns
        new_here = all(each.path != arrival.path for each in file.arrivals)
        if new_here:
            file.arrivals.append(arrival)
        if remapped:
            file.arrivals = [replace(each, columns=columns) for each in file.arrivals]
        parts = split(as_received(updates, file.arrivals[0]), file)
        for part in parts:
            part.wanted_s = time.time()
        unpruned = (
            arrival.path == UPLOADED
            and not is_new
            and bool(shelf.ask(lambda workspace: workspace.index.spans_of(arrival.sha256, pruned=True)))
        )
        changed = is_new or remapped or unpruned
        if file.saved and (changed or new_here):
            shelf.outbox.put(lambda workspace: workspace.add_file(arrival, data), len(data))
        if file.saved and changed:
            shelf.save_parts(file, parts, unprune=True)
        shelf.hold(file, parts, changed=changed)
        shelf.ledger.make_current(file)
        shelf.rejected.replace(Origin.WORKSPACE, arrival.sha256)
        return file


def _small_together(files: list[ServedFile]) -> Iterator[list[ServedFile]]:
    """Locking the database takes longer than a question about one file, and a long lock holds up others."""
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
