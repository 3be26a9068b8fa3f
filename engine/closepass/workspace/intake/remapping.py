"""Reading tables again when a column mapping is added, corrected or removed."""

from collections.abc import Iterator, Mapping

from closepass.messages import UnmappedTable
from closepass.workspace.intake.event_cache import EventCache
from closepass.workspace.intake.file_ingestor import FileIngestor, ReadFile
from closepass.workspace.intake.message_files import MessageFile
from closepass.workspace.intake.rejected_files import RejectedFiles
from closepass.workspace.records import UPLOADED, Columns

ColumnMapping = Mapping[str, str]
_MAPPINGS_REMEMBERED = 20


def with_mapping_changed(columns: Columns, old: ColumnMapping | None, new: ColumnMapping | None) -> Columns:
    """Return `columns` with `new` in the place of `old`. A mapping that replaces none is tried first."""
    changed = [new if each == old else each for each in columns] if old in columns else [new, *columns]
    unique = [each for index, each in enumerate(changed) if each and each not in changed[:index]]
    return tuple(unique[:_MAPPINGS_REMEMBERED])


class Remapping:
    """Finds the files that a column mapping bears on. It reads them, but keeps nothing."""

    def __init__(self, ingestor: FileIngestor, cache: EventCache, rejected: RejectedFiles) -> None:
        self._ingestor, self._cache, self._rejected = ingestor, cache, rejected

    def mappings_in_use(self) -> Columns:
        """Return the mappings that are tried on new tables, and then any others that stored tables have."""
        stored = self._cache.ask(lambda workspace: workspace.stored_columns())
        every = [*self._ingestor.remembered_columns, *(each for columns in stored for each in columns)]
        return tuple(each for index, each in enumerate(every) if each not in every[:index])

    def reread(self, old: ColumnMapping | None, new: ColumnMapping | None) -> list[ReadFile]:
        """Return the files that were read with `old`, or that wait for a mapping, as they read with `new`."""
        found: dict[str, ReadFile] = {}
        for file, data in self._read_with(old):
            columns = with_mapping_changed(file.arrivals[0].columns, old, new)
            found[file.sha256] = self._ingestor.read_with(file.arrivals[0], data, columns, quiet=False)
        for rejected in self._rejected.all() if new else ():
            arrival = rejected.arrival
            if (
                rejected.needs_columns
                and arrival.sha256 not in found
                and (kept := self._rejected.data_of(rejected))
            ):
                # An archive may hold other tables, which must go on being read as they are.
                known = self._cache.open(arrival.sha256)
                columns = (*(known.arrivals[0].columns if known else ()), dict(new or {}))
                found[arrival.sha256] = self._ingestor.read_with(
                    arrival, kept, columns, quiet=arrival.path != UPLOADED
                )
        return list(found.values())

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
