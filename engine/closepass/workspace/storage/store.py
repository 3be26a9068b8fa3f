"""The workspace's database. Every write is on the disk before its method returns."""

import json
import math
import os
from collections.abc import Mapping
from contextlib import AbstractContextManager
from datetime import datetime
from pathlib import Path
from typing import Any

import platformdirs

from closepass.common.errors import InputError
from closepass.workspace.records import UPLOADED, Arrival, Columns, checksum
from closepass.workspace.storage.database import Database, WorkspaceError, json_text
from closepass.workspace.storage.index import Index
from closepass.workspace.storage.journal_tables import JournalTables
from closepass.workspace.storage.layout import WORKSPACE_LAYOUT
from closepass.workspace.storage.rejected_table import RejectedTable

DATABASE_NAME = "closepass.sqlite"
_ARRIVAL = "sha256, size, name, path, received, earlier, columns"


def default_directory() -> Path:
    return platformdirs.user_data_path("closepass", appauthor=False)


def existing_directory(directory: str | os.PathLike[str]) -> Path:
    """Return the folder of a workspace that exists already, for work that makes no sense on a new one."""
    path = Path(directory).expanduser().resolve()
    if not (path / DATABASE_NAME).is_file():
        raise WorkspaceError(f"There is no workspace in {path}. Name its folder with --workspace.")
    return path


class Workspace:
    """The workspace in `directory`, which is made if it is new. With None, it lasts only in memory.

    Threads may share it, and other processes may open the same directory. Failures are `WorkspaceError`.
    """

    def __init__(self, directory: str | os.PathLike[str] | None) -> None:
        self.directory = None if directory is None else Path(directory).expanduser().resolve()
        if self.directory is not None:
            try:
                self.directory.mkdir(mode=0o700, parents=True, exist_ok=True)
            except OSError as error:
                raise WorkspaceError(
                    f"The workspace folder {self.directory} cannot be made: {error.strerror}."
                ) from error
        self._database = Database(self.directory and self.directory / DATABASE_NAME, WORKSPACE_LAYOUT)
        self.index = Index(self._database)
        self.journal = JournalTables(self._database)
        self.rejected = RejectedTable(self._database)

    @property
    def is_lasting(self) -> bool:
        """Whether it is on a disk, and so outlasts this run."""
        return self.directory is not None

    def __enter__(self) -> "Workspace":
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        self._database.close()

    def transaction(self) -> AbstractContextManager[None]:
        """Make the writes in a block succeed or fail together, at its end."""
        return self._database.transaction()

    def snapshot(self) -> AbstractContextManager[None]:
        """Let the reads in a block see one state, and lock the file only once. A write in it is refused."""
        return self._database.snapshot()

    def outside_version(self) -> int:
        """Return a number that changes whenever another process writes."""
        return self._database.outside_version()

    def shrink(self) -> None:
        """Give the room of what was removed back to the disk."""
        self._database.execute("VACUUM")

    def add_file(self, arrival: Arrival, data: bytes) -> None:
        """Keep a file. The same bytes are kept once, and a fresh copy mends a damaged one."""
        with self.transaction():
            self._database.execute(
                "INSERT INTO contents VALUES (?, ?) "
                "ON CONFLICT (sha256) DO UPDATE SET data = excluded.data WHERE data != excluded.data",
                arrival.sha256,
                data,
            )
            self._database.execute(
                f"INSERT OR IGNORE INTO arrivals ({_ARRIVAL}) VALUES (?, ?, ?, ?, ?, ?, ?)",
                arrival.sha256,
                arrival.size,
                arrival.name,
                arrival.path,
                arrival.received.isoformat(),
                json.dumps(arrival.earlier or (), default=datetime.isoformat),
                _columns_text(arrival.columns),
            )

    def set_columns(self, sha256: str, columns: Columns) -> None:
        """Have a stored file be read with other column mappings, by other processes too."""
        with self.transaction():
            self._database.execute(
                "UPDATE arrivals SET columns = ? WHERE sha256 = ?", _columns_text(columns), sha256
            )
            self.index.count_removal()

    def stored_columns(self) -> list[Columns]:
        """Return each list of column mappings that some stored file is read with."""
        query = "SELECT DISTINCT columns FROM arrivals WHERE columns IS NOT NULL"
        return [tuple(json.loads(text)) for (text,) in self._database.execute(query)]

    def remove_file(self, arrival: Arrival) -> None:
        """Forget an arrival, and its bytes unless they also came another way."""
        with self.transaction():
            self._database.execute(
                "DELETE FROM arrivals WHERE sha256 = ? AND path = ?", arrival.sha256, arrival.path
            )
            self._database.execute(
                "DELETE FROM contents WHERE sha256 = ?1 "
                "AND NOT EXISTS (SELECT 1 FROM arrivals WHERE sha256 = ?1)",
                arrival.sha256,
            )
            self.index.count_removal()

    def has_messages(self) -> bool:
        return bool(self._database.execute("SELECT 1 FROM arrivals LIMIT 1"))

    def arrivals_with_columns(self) -> list[Arrival]:
        return self._arrivals("columns IS NOT NULL")

    def arrivals(self) -> list[Arrival]:
        """Return every arrival. This and the other lists of arrivals come oldest first."""
        return self._arrivals("1")

    def arrivals_of(self, sha256: str) -> list[Arrival]:
        return self._arrivals("sha256 = ?", sha256)

    def arrivals_at(self, path: str, count: int) -> list[Arrival]:
        """Return the last `count` versions of a served file."""
        latest = "SELECT id FROM arrivals WHERE path = ? ORDER BY id DESC LIMIT ?"
        return self._arrivals(f"id IN ({latest})", path, count)

    def arrivals_called(self, text: str) -> list[Arrival]:
        """Return the arrivals whose path or file name is `text`, or whose checksum starts with it."""
        return self._arrivals(
            "?1 IN (name, path) OR substr(name, -length(?1) - 1) IN ('/' || ?1, '\\' || ?1) "
            "OR (length(?1) >= 8 AND substr(sha256, 1, length(?1)) = lower(?1))",
            text,
        )

    def uploads_at(self, received: datetime) -> list[Arrival]:
        return self._arrivals("path = ? AND received = ?", UPLOADED, received.isoformat())

    def last_arrival(self) -> int:
        """Return the number of the last arrival. A later one always has a higher number."""
        return self._database.execute("SELECT coalesce(max(id), 0) FROM arrivals")[0][0]

    def files_after(self, number: int, count: int) -> list[tuple[int, str]]:
        """Return the numbers and checksums of the next `count` arrivals after this number."""
        query = "SELECT id, sha256 FROM arrivals WHERE id > ? ORDER BY id LIMIT ?"
        return self._database.execute(query, number, count)

    def file(self, sha256: str) -> bytes | None:
        """Return the stored bytes with this checksum, or raise `DamagedCopy` if they no longer match it."""
        rows = self._database.execute("SELECT data FROM contents WHERE sha256 = ?", sha256)
        return self._verified(rows[0][0], sha256, "file") if rows else None

    def set_radius(self, object_id: str, radius_m: float | None) -> None:
        """Keep an object's own radius. None removes it."""
        if radius_m is None:
            self._database.execute("DELETE FROM radii WHERE object_id = ?", object_id)
        elif 0 < radius_m < math.inf:
            self._database.execute("REPLACE INTO radii VALUES (?, ?)", object_id, float(radius_m))
        else:
            raise InputError(
                f"The radius of {object_id} must be a positive number of metres, not {radius_m}."
            )

    def radii_m(self) -> dict[str, float]:
        return dict(self._database.execute("SELECT object_id, radius_m FROM radii"))

    def update_settings(self, values: Mapping[str, Any]) -> None:
        """Keep small JSON values by name, all or none. None removes a setting."""
        with self.transaction():
            for name, value in values.items():
                if value is None:
                    self._database.execute("DELETE FROM settings WHERE name = ?", name)
                else:
                    self._database.execute(
                        "REPLACE INTO settings VALUES (?, ?)", name, json_text(f"The setting {name}", value)
                    )

    def settings(self) -> dict[str, Any]:
        return {
            name: json.loads(text) for name, text in self._database.execute("SELECT name, json FROM settings")
        }

    def save_model(self, name: str, data: bytes | None) -> None:
        """Keep a fitted model or profile in its own file format. None removes it."""
        if data is None:
            self._database.execute("DELETE FROM models WHERE name = ?", name)
        else:
            self._database.execute("REPLACE INTO models VALUES (?, ?, ?)", name, checksum(data), data)

    def model(self, name: str) -> bytes | None:
        rows = self._database.execute("SELECT data, sha256 FROM models WHERE name = ?", name)
        return self._verified(rows[0][0], rows[0][1], f"model {name}") if rows else None

    def model_checksums(self) -> dict[str, str]:
        return dict(self._database.execute("SELECT name, sha256 FROM models"))

    def _arrivals(self, condition: str, *parameters: object) -> list[Arrival]:
        query = f"SELECT {_ARRIVAL} FROM arrivals WHERE {condition} ORDER BY id"
        return [
            Arrival(
                sha256,
                size,
                name,
                path,
                datetime.fromisoformat(received),
                earlier and tuple((n, datetime.fromisoformat(time)) for n, time in json.loads(earlier)),
                tuple(json.loads(columns)) if columns else (),
            )
            for sha256, size, name, path, received, earlier, columns in self._database.execute(
                query, *parameters
            )
        ]

    def _verified(self, data: bytes, sha256: str, what: str) -> bytes:
        if checksum(data) != sha256:
            raise DamagedCopy(f"The copy of this {what} in {self.directory} no longer matches its checksum.")
        return data


def _columns_text(columns: Columns) -> str | None:
    return json.dumps(columns) if columns else None


class DamagedCopy(WorkspaceError):
    """Stored bytes have changed on the disk."""
