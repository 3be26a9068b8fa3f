"""Reading tables again when a column mapping is added, corrected or removed."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace

from closepass.messages import UnmappedTable
from closepass.workspace.intake.event_cache import EventCache
from closepass.workspace.intake.file_ingestor import FileIngestor, ReadFile
from closepass.workspace.intake.message_files import MessageFile, parts_of
from closepass.workspace.intake.rejected_files import RejectedFiles
from closepass.workspace.records import UPLOADED, Columns, FileKey
from closepass.workspace.storage.store import Workspace

ColumnMapping = Mapping[str, str]
_MAPPINGS_REMEMBERED = 20


def with_mapping_changed(columns: Columns, old: ColumnMapping | None, new: ColumnMapping | None) -> Columns:
    """Return `columns` with `new` in the place of `old`. A mapping that replaces none is tried first."""
    changed = [new if each == old else each for each in columns] if old in columns else [new, *columns]
    unique = [each for index, each in enumerate(changed) if each and each not in changed[:index]]
    return tuple(unique[:_MAPPINGS_REMEMBERED])


class Remapping:
    """Finds the files that a column mapping bears on. Only `store` and `take_over` change anything."""

    def __init__(
        self, workspace: Workspace, ingestor: FileIngestor, cache: EventCache, rejected: RejectedFiles
    ) -> None:
        self._workspace, self._ingestor, self._cache, self._rejected = workspace, ingestor, cache, rejected

    def mappings_in_use(self) -> Columns:
        """Return the mappings that are tried on new tables, and then any others that stored tables have."""
        stored = self._cache.ask(lambda workspace: workspace.stored_columns())
        every = [
            *self._ingestor.run_columns,
            *self._ingestor.remembered_columns,
            *(each for columns in stored for each in columns),
        ]
        return tuple(each for index, each in enumerate(every) if each not in every[:index])

    def reread(self, old: ColumnMapping | None, new: ColumnMapping | None) -> list[ReadFile]:
        """Return the files that were read with `old`, or that wait for a mapping, as they read with `new`."""
        found: dict[FileKey, ReadFile] = {}
        for file, data in self._read_with(old):
            first = file.arrivals[0]
            columns = with_mapping_changed(first.columns, old, new)
            found[first.key] = self._ingestor.read_with(first, data, columns, quiet=False)
        for rejected in self._rejected.all() if new else ():
            arrival = rejected.arrival
            if arrival.key in found or not (kept := self._rejected.data_of(rejected)):
                continue
            # An archive may hold other tables, which must go on being read as they are.
            known = self._cache.open(arrival.sha256)
            own = known.arrivals[0].columns if known else ()
            columns = with_mapping_changed(own, old, new) if old in own else (*own, dict(new or {}))
            again = self._ingestor.read_with(arrival, kept, columns, quiet=arrival.path != UPLOADED)
            # A table whose rows a wrong mapping could not read does not ask for one, but may be readable now.
            has_gained = again.arrival.columns and tuple(again.contents.rejected) != rejected.rejections
            if rejected.needs_columns or has_gained:
                found[arrival.key] = again
        return list(found.values())

    def store(self, files: Iterable[ReadFile]) -> None:
        """Write the new readings of the files that are stored, inside the caller's transaction.

        A crash or another server then never finds a mapping corrected and its tables as they were.
        """
        for arrival, _, contents in files if self._cache.stores_files else ():
            if held := self._cache.files.get(arrival.sha256):
                self._cache.want_stored_spans(held.sha256)
                parts = {part.span: part.updates for part in parts_of(contents.updates, held)}
                first = replace(held.arrivals[0], columns=arrival.columns)
                self._workspace.set_columns(held.sha256, arrival.columns)
                self._workspace.index.set_parts(first, parts, unprune=False)

    def take_over(self, old: ColumnMapping | None, new: ColumnMapping | None) -> None:
        """Hold the files as they read with `new`, which also takes the place of `old` for this run."""
        ingestor = self._ingestor
        for file in self.reread(old, new):
            ingestor.keep(file, even_if_empty=file.arrival.sha256 in self._cache.files, is_reread=True)
        if old in ingestor.run_columns:
            ingestor.run_columns = with_mapping_changed(ingestor.run_columns, old, new)

    def table_read_with(self, mapping: ColumnMapping) -> UnmappedTable | None:
        """Return the headers of a table that needs this mapping, so that an analyst can choose among them."""
        for file, data in self._read_with(mapping):
            unmapped = self._ingestor.read_with(file.arrivals[0], data, (), quiet=False)
            for rejection in unmapped.contents.rejected:
                if rejection.table and set(mapping.values()) <= set(rejection.table.headers):
                    return rejection.table
        return None

    def _read_with(self, mapping: ColumnMapping | None) -> Iterator[tuple[MessageFile, bytes]]:
        """Yield the files, in memory or on the disk, among whose mappings this one is.

        The latest come first.
        """
        if mapping is None:
            return
        stored = self._cache.ask(lambda workspace: workspace.arrivals_with_columns())
        arrivals = [*stored, *(file.arrivals[0] for file in self._cache.files.values())]
        for sha256 in dict.fromkeys(each.sha256 for each in reversed(arrivals) if mapping in each.columns):
            if (file := self._cache.open(sha256)) and (data := self._cache.data_of(file)):
                yield file, data
