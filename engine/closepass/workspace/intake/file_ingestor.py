"""Taking in message files, whether they are uploaded or lie in a served folder.

A message stays once it has been read, even if its file is deleted or overwritten. The exception is a file
that grows. Its earlier bytes may have ended in the middle of a number, so they give way to the whole.
"""

from collections import defaultdict, deque
from collections.abc import Callable, Hashable
from dataclasses import replace
from datetime import datetime
from typing import NamedTuple

from closepass.common.clock import Clock
from closepass.workspace.intake.event_cache import EventCache
from closepass.workspace.intake.event_grouper import EventGrouper
from closepass.workspace.intake.message_files import FileContents, MessageFile, parts_of, read_arrival
from closepass.workspace.intake.rejected_files import RejectedFiles
from closepass.workspace.intake.watching import ServedFile
from closepass.workspace.records import UPLOADED, Arrival, Columns, FileKey, Span, checksum
from closepass.workspace.storage.database import storable

_VERSIONS_COMPARED = 8
_RECEIPTS_OF_A_GROWING_FILE = 1_000


class ReadFile(NamedTuple):
    """A file with what it holds. The arrival has the column mappings that it was read with."""

    arrival: Arrival
    data: bytes
    contents: FileContents


class FileIngestor:
    """Reads files, and hands their messages to the cache and their faults to the rejected files."""

    def __init__(
        self,
        grouper: EventGrouper,
        cache: EventCache,
        rejected: RejectedFiles,
        clock: Clock,
        *,
        simulated: bool,
    ) -> None:
        # The mappings that the workspace remembers, and one given for this run, which is tried first.
        self.remembered_columns: Columns = ()
        self.run_columns: Columns = ()
        # The files whose messages belong in the other workspace, until somebody takes them there.
        self.foreign_files: list[ReadFile] = []
        self._grouper, self._cache, self._rejected = grouper, cache, rejected
        self._clock, self._simulated = clock, simulated
        # The last versions of each served file: by path, and by inode so that a rename can be followed.
        self._versions: dict[Hashable, deque[Arrival]] = defaultdict(lambda: deque(maxlen=_VERSIONS_COMPARED))
        self._message_counts: dict[str, int] = {}  # by checksum
        # The served files that were rejected, by inode. One may be half written, under a passing name.
        self._rejected_by_inode: dict[Hashable, FileKey] = {}

    def read(
        self, arrival: Arrival, data: bytes, *, quiet: bool, tick: Callable[[], None] = lambda: None
    ) -> ReadFile:
        """Read a file without keeping anything. Bytes that came before are read as they were then.

        Any mappings that `arrival` has, from a shorter version of the file, precede the remembered ones.
        """
        known = self._cache.open(arrival.sha256)
        others = (each for each in self.remembered_columns if each not in arrival.columns)
        own = known.arrivals[0].columns if known else (*arrival.columns, *others)
        columns = (*(each for each in self.run_columns if each not in own), *own)
        return self.read_with(arrival, data, columns, quiet=quiet, tick=tick)

    def read_with(
        self,
        arrival: Arrival,
        data: bytes,
        columns: Columns,
        *,
        quiet: bool,
        tick: Callable[[], None] = lambda: None,
    ) -> ReadFile:
        """Read a file under these column mappings, without keeping anything."""
        known = self._cache.files.get(arrival.sha256)
        first = replace(known.arrivals[0] if known else arrival, columns=columns)
        contents = read_arrival(first, data, simulated=self._simulated, quiet=quiet, tick=tick)
        # Only a table needs its mappings to be read again, and only a table gives updates without states.
        # A file with none at all is read with no mapping, until one is made for it.
        if all(update.has_states for update in contents.updates):
            columns = ()
        return ReadFile(replace(arrival, columns=columns), data, contents)

    def take_upload(self, name: str, data: bytes, received: datetime) -> ReadFile:
        arrival = Arrival(checksum(data), len(data), storable(name), UPLOADED, received)
        file = self.read(arrival, data, quiet=False)
        self.keep(file)
        return file

    def take_served(
        self, served: ServedFile, data: bytes, received: datetime, tick: Callable[[], None]
    ) -> ReadFile:
        """Take a served file that is new or has changed."""
        arrival = Arrival(checksum(data), len(data), storable(served.name), storable(served.path), received)
        places: list[Hashable] = [arrival.path, served.inode] if served.inode else [arrival.path]
        stored = self._cache.ask(lambda workspace: workspace.arrivals_at(arrival.path, _VERSIONS_COMPARED))
        versions = {each.key: each for place in places for each in self._versions.get(place, ())}
        versions |= {each.key: each for each in stored}
        outgrown = [each for each in versions.values() if self._is_start_of(each, data)]
        if outgrown:
            longest = self._cache.files[max(outgrown, key=lambda each: each.size).sha256].arrivals[0]
            arrival = replace(arrival, earlier=self._receipts_so_far(longest, data), columns=longest.columns)
        file = self._as_stored(served, arrival, data) or self.read(
            arrival, data, quiet=served.in_folder, tick=tick
        )
        for each in outgrown:
            self._cache.remove(each)
        # Bytes that take the place of messages are stored even if they cannot be read.
        if self.keep(file, even_if_empty=bool(outgrown)):
            for sha256, _ in versions:  # An unreadable version is not worth listing once another has come.
                self._cache.unreadable.pop(sha256, None)
            self._message_counts[arrival.sha256] = file.contents.message_count
            for place in places:
                if all(each.key != arrival.key for each in self._versions[place]):
                    self._versions[place].append(arrival)
        if (earlier := self._rejected_by_inode.pop(served.inode, None)) and earlier != arrival.key:
            self._rejected.drop_if_completed(earlier, data)
        if served.inode and file.contents.rejected:
            self._rejected_by_inode[served.inode] = arrival.key
        return file

    def keep(self, file: ReadFile, *, even_if_empty: bool = False, is_reread: bool = False) -> bool:
        """Keep a file's messages and list its faults. Return whether it is held as a file of messages.

        `is_reread` says that the file has not come again, but that this reading replaces the one it had.
        """
        arrival, data, contents = file
        if contents.foreign:
            self.foreign_files.append(file)
        held = self._admit(file, is_reread) if contents.updates or even_if_empty else None
        dismissed = self._rejected.dismissed_before_growing(arrival, data)
        self._rejected.drop_mended(arrival, data, contents.updates)
        unstored = None if held and self._cache.stores_files else data
        self._rejected.record(
            arrival,
            contents.rejected,
            unstored,
            keep=even_if_empty and not contents.updates,
            dismissed=dismissed,
        )
        return held is not None

    def forget_evicted(self) -> None:
        """Drop what is remembered of the files that have left memory."""
        held = self._cache.files
        self._message_counts = {key: count for key, count in self._message_counts.items() if key in held}
        for place in [place for place, each in self._versions.items() if each[-1].sha256 not in held]:
            del self._versions[place]

    def _is_start_of(self, version: Arrival, data: bytes) -> bool:
        """Whether an earlier version, which is still held, has grown into these bytes."""
        has_grown = version.size < len(data) and version.is_start_of(data)
        return has_grown and self._cache.open(version.sha256) is not None

    def _as_stored(self, served: ServedFile, arrival: Arrival, data: bytes) -> ReadFile | None:
        """Return the stored reading of an unchanged file with one CDM, which saves parsing it again."""
        if (known := self._cache.open(arrival.sha256)) is None:
            return None
        first, signature = known.arrivals[0], served.lasting_signature
        updates = self._cache.ask(lambda store: store.index.served_updates(first, served.path, signature))
        if len(updates) != 1 or not updates[0].has_states:
            return None
        return ReadFile(replace(arrival, columns=()), data, FileContents(updates, is_from_store=True))

    def _receipts_so_far(self, shorter: Arrival, data: bytes) -> tuple[tuple[int, datetime], ...]:
        """Return when the messages of a grown file's earlier versions came.

        They keep those times, or else each of them would undo its own correction.
        """
        count = self._message_counts.get(shorter.sha256)
        if count is None:
            count = read_arrival(shorter, data[: shorter.size], simulated=self._simulated).message_count
        steps = (*(shorter.earlier or ()), *((count, time) for time in shorter.receipts(count)[-1:]))
        return steps[-_RECEIPTS_OF_A_GROWING_FILE:]

    def _admit(self, read: ReadFile, is_reread: bool) -> MessageFile:
        """Hold a file's messages, and store whatever is new about it."""
        cache, (arrival, data, contents) = self._cache, read
        is_new = arrival.sha256 not in cache.files
        file = MessageFile([arrival], current=True) if is_new else cache.files[arrival.sha256]
        is_new_here = all(each.path != arrival.path for each in file.arrivals)
        if is_new_here:
            file.arrivals.append(arrival)
        has_other_columns = arrival.columns != file.arrivals[0].columns
        if has_other_columns:
            file.arrivals = [replace(each, columns=arrival.columns) for each in file.arrivals]
            cache.store(lambda workspace: workspace.set_columns(arrival.sha256, arrival.columns))
        if has_other_columns or is_reread:
            cache.want_stored_spans(arrival.sha256)
        if arrival.columns and not cache.stores_files:
            file.data = data
        parts = parts_of(contents.updates, file)
        now_s = self._clock.now().timestamp()
        for part in parts:
            part.wanted_s = now_s
        pruned: list[Span] = []
        if not is_new and (is_reread or arrival.path == UPLOADED):
            pruned = cache.ask(lambda workspace: workspace.index.spans_of(arrival.sha256, pruned=True))
        # Uploading a file again brings back the events that were pruned from it. Reading it again does not.
        if is_reread and pruned:
            parts = [part for part in parts if not any(map(part.span.meets, pruned))]
        changed = is_new or has_other_columns or is_reread or bool(pruned)
        if changed or is_new_here:
            cache.store(lambda workspace: workspace.add_file(arrival, data), len(data))
        if changed:
            cache.save_parts(file, parts, unprune=not is_reread)
        cache.hold(file, parts, changed=changed)
        self._grouper.make_current(file)
        cache.unreadable.pop(arrival.sha256, None)
        return file
