"""The table of files that could not be read, with their bytes."""

import msgspec

from closepass.messages import Rejection
from closepass.workspace.records import Arrival, FileKey, RejectedFile
from closepass.workspace.storage.database import Database
from closepass.workspace.storage.readings import READER

_Details = tuple[Arrival, tuple[Rejection, ...]]


class RejectedTable:
    def __init__(self, database: Database) -> None:
        self._database = database

    def put(self, file: RejectedFile, data: bytes | None) -> None:
        """Store a file, or new reasons for one that is stored. Whether it is dismissed stays as it was."""
        self._database.execute(
            "INSERT INTO rejected (sha256, path, reader, dismissed, json, data) VALUES (?, ?, ?, ?, ?, ?) "
            "ON CONFLICT (sha256, path) DO UPDATE "
            "SET reader = excluded.reader, json = excluded.json, data = coalesce(excluded.data, data)",
            *file.arrival.key,
            READER,
            file.dismissed,
            msgspec.json.encode((file.arrival, file.rejections)),
            data,
        )

    def remove(self, key: FileKey) -> None:
        self._database.execute("DELETE FROM rejected WHERE sha256 = ? AND path = ?", *key)

    def set_dismissed(self, key: FileKey, dismissed: bool) -> None:
        self._database.execute(
            "UPDATE rejected SET dismissed = ? WHERE sha256 = ? AND path = ?", dismissed, *key
        )

    def all(self) -> list[RejectedFile]:
        """Return the stored files, oldest first, with those that are dismissed."""
        return [
            RejectedFile(*msgspec.json.decode(details, type=_Details), dismissed=bool(dismissed))
            for details, dismissed in self._database.execute(
                "SELECT json, dismissed FROM rejected ORDER BY rowid"
            )
        ]

    def from_other_readers(self) -> list[FileKey]:
        """Return the files that another version of Closepass rejected, and that this one may read."""
        query = "SELECT sha256, path FROM rejected WHERE reader != ? AND NOT dismissed"
        return self._database.execute(query, READER)

    def data(self, key: FileKey) -> bytes | None:
        rows = self._database.execute("SELECT data FROM rejected WHERE sha256 = ? AND path = ?", *key)
        return rows[0][0] if rows else None
