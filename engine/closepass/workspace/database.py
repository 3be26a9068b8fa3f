"""The SQLite file: its schema, its checks on opening, and transactions that fail in plain words."""

import sqlite3
import threading
import weakref
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from closepass.errors import InputError

SCHEMA_VERSION = 1
_APPLICATION_ID = int.from_bytes(b"CLPS")
_BUSY_TIMEOUT_S = 10.0

# Times are ISO 8601 in UTC.
_SCHEMA = (
    "CREATE TABLE contents (sha256 TEXT PRIMARY KEY, data BLOB NOT NULL)",
    # `path` is empty for an upload.
    """CREATE TABLE arrivals (
        id INTEGER PRIMARY KEY AUTOINCREMENT, sha256 TEXT NOT NULL REFERENCES contents,
        size INTEGER NOT NULL, name TEXT NOT NULL, path TEXT NOT NULL, received TEXT NOT NULL,
        UNIQUE (sha256, path))""",
    # A cache, which may be emptied at any time.
    """CREATE TABLE readings (
        sha256 TEXT PRIMARY KEY REFERENCES contents ON DELETE CASCADE,
        seal TEXT NOT NULL, json BLOB NOT NULL)""",
    "CREATE TABLE event_ids (id TEXT PRIMARY KEY, pair TEXT NOT NULL)",
    # `status` is null for a plain note.
    """CREATE TABLE journal (
        id INTEGER PRIMARY KEY AUTOINCREMENT, pair TEXT NOT NULL, tca TEXT, days_to_tca REAL NOT NULL,
        time TEXT NOT NULL, text TEXT NOT NULL, author TEXT, status TEXT)""",
    "CREATE TABLE radii (object_id TEXT PRIMARY KEY, radius_m REAL NOT NULL CHECK (radius_m > 0))",
    "CREATE TABLE settings (name TEXT PRIMARY KEY, json TEXT NOT NULL)",
    "CREATE TABLE models (name TEXT PRIMARY KEY, sha256 TEXT NOT NULL, data BLOB NOT NULL)",
    f"PRAGMA application_id = {_APPLICATION_ID}",
    f"PRAGMA user_version = {SCHEMA_VERSION}",
)

_DAMAGED = "is damaged, and has been left as it is. Restore a copy, or choose another folder"
_CAUSES = {
    sqlite3.SQLITE_FULL: "cannot be written: the disk is full",
    sqlite3.SQLITE_IOERR: "cannot be used: the disk is full or failing",
    sqlite3.SQLITE_BUSY: "is locked by another program",
    sqlite3.SQLITE_READONLY: "is read-only",
    sqlite3.SQLITE_CANTOPEN: "cannot be opened: check the folder's permissions and free space",
    sqlite3.SQLITE_TOOBIG: "cannot hold a file this large",
    sqlite3.SQLITE_CORRUPT: _DAMAGED,
    sqlite3.SQLITE_NOTADB: _DAMAGED,
}


class WorkspaceError(InputError):
    """The workspace cannot be opened or written. Everything that it acknowledged earlier is still in it."""


def storable(text: str) -> str:
    """Valid UTF-8, which the name of a file need not be."""
    return text.encode(errors="backslashreplace").decode()


class Database:
    """One connection, shared by threads in turn. `path` is None for a database in memory.

    It keeps SQLite's rollback journal: unlike a write-ahead log, that can be read on a full disk, works
    on a network share, and leaves a single file to back up.
    """

    def __init__(self, path: Path | None) -> None:
        self._path = path
        self._lock = threading.RLock()
        self._in_transaction = False
        try:
            self._connection = sqlite3.connect(
                path or ":memory:", timeout=_BUSY_TIMEOUT_S, isolation_level=None, check_same_thread=False
            )
        except sqlite3.Error as error:
            raise self._explained(error) from error
        weakref.finalize(self, self._connection.close).atexit = False
        try:
            self._prepare()
        except BaseException:
            self.close()
            raise

    def execute(self, query: str, *parameters: object) -> list[Any]:
        """Run one statement. Outside a `transaction` it is committed at once."""
        values = [storable(value) if isinstance(value, str) else value for value in parameters]
        try:
            with self._lock:
                return self._connection.execute(query, values).fetchall()
        except sqlite3.Error as error:
            raise self._explained(error) from error

    @contextmanager
    def transaction(self) -> Iterator[None]:
        """All of the block's writes are on the disk when it ends, or none is. Inner blocks join the outer."""
        with self._lock:
            if self._in_transaction:
                yield
                return
            self.execute("BEGIN IMMEDIATE")
            self._in_transaction = True
            try:
                yield
                self.execute("COMMIT")
            finally:
                self._in_transaction = False
                if self._connection.in_transaction:
                    self.execute("ROLLBACK")

    def outside_version(self) -> int:
        """A number that changes whenever another connection commits."""
        return self._pragma("data_version")

    def close(self) -> None:
        with self._lock:
            self._connection.close()

    def _prepare(self) -> None:
        # EXTRA also syncs the folder once the journal is deleted, which is the moment of the commit.
        self.execute("PRAGMA synchronous = EXTRA")
        self.execute("PRAGMA foreign_keys = ON")
        if self._is_blank():
            with self.transaction():
                # Another process may have got here first.
                for statement in _SCHEMA if self._is_blank() else ():
                    self.execute(statement)
        if self._pragma("application_id") != _APPLICATION_ID:
            raise self._error("belongs to another program. Choose another folder")
        if (version := self._pragma("user_version")) > SCHEMA_VERSION:
            raise self._error(
                f"has schema version {version}, and this Closepass reads up to {SCHEMA_VERSION}. "
                "Upgrade Closepass, or choose another folder"
            )
        if self.execute("PRAGMA quick_check(1)") != [("ok",)]:
            raise self._error(_DAMAGED)

    def _is_blank(self) -> bool:
        return self._pragma("schema_version") == 0 and self._pragma("user_version") == 0

    def _pragma(self, name: str) -> int:
        return self.execute(f"PRAGMA {name}")[0][0]

    def _error(self, cause: str) -> WorkspaceError:
        return WorkspaceError(f"The workspace {self._path or 'in memory'} {cause}.")

    def _explained(self, error: sqlite3.Error) -> WorkspaceError:
        primary_code = getattr(error, "sqlite_errorcode", 0) & 0xFF
        return self._error(_CAUSES.get(primary_code, f"cannot be used: {error}"))
