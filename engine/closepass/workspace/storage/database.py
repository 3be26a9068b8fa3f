"""The SQLite file: its checks and upgrade on opening, and transactions that fail in plain words."""

import json
import os
import sqlite3
import threading
import uuid
import weakref
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from typing import Any

from closepass.common.errors import InputError
from closepass.workspace.storage import layout

_BUSY_TIMEOUT_S = 10.0
_HEADER_BYTES = 100
_MAX_JSON_CHARACTERS = 100_000
# Checking every page of a larger file would delay each start. Its messages have their checksums.
_CHECKED_WHOLE_BYTES = 100_000_000

DAMAGED = "is damaged, and has been left as it is. Restore a copy, or choose another folder"
_CAUSES = {
    sqlite3.SQLITE_FULL: "cannot be written: the disk is full",
    sqlite3.SQLITE_IOERR: "cannot be used: the disk is full or failing",
    sqlite3.SQLITE_BUSY: "is locked by another program",
    sqlite3.SQLITE_READONLY: "is read-only",
    sqlite3.SQLITE_CANTOPEN: "cannot be opened: check the folder's permissions and free space",
    sqlite3.SQLITE_TOOBIG: "cannot hold a file this large",
    sqlite3.SQLITE_CORRUPT: DAMAGED,
    sqlite3.SQLITE_NOTADB: DAMAGED,
}


class WorkspaceError(InputError):
    """The workspace cannot be opened or written. Everything that it acknowledged earlier is still in it."""


def storable(text: str) -> str:
    """Valid UTF-8, which the name of a file need not be."""
    return text.encode(errors="backslashreplace").decode()


def json_text(subject: str, value: Any) -> str:
    try:
        text = json.dumps(value, allow_nan=False)
    except (TypeError, ValueError) as error:
        raise InputError(f"{subject} is not a JSON value: {error}.") from error
    if len(text) > _MAX_JSON_CHARACTERS:
        raise InputError(f"{subject} is longer than {_MAX_JSON_CHARACTERS:,} characters.")
    return text


def workspace_error(path: Path | None, cause: str | sqlite3.Error) -> WorkspaceError:
    if isinstance(cause, sqlite3.Error):
        primary_code = getattr(cause, "sqlite_errorcode", 0) & 0xFF
        cause = _CAUSES.get(primary_code, f"cannot be used: {cause}")
    return WorkspaceError(f"The workspace {path or 'in memory'} {cause}.")


def refuse_empty(path: Path) -> None:
    """SQLite takes an empty file for a new database, and would start afresh without a word."""
    if path.stat().st_size < _HEADER_BYTES:
        raise workspace_error(path, DAMAGED)


def create_whole(path: Path, tables: str, version: int) -> None:
    """It gets its name only once it is whole, so a file without tables can only be a damaged one."""
    draft = path.with_name(f".{uuid.uuid4().hex}.part")
    try:
        with closing(sqlite3.connect(draft, isolation_level=None)) as connection:
            connection.executescript(f"BEGIN; {tables}; PRAGMA user_version = {version}; COMMIT")
        try:
            os.link(draft, path)  # unlike a rename, this fails if another process got here first
        except OSError:
            if not path.exists():  # a file system without links
                draft.rename(path)
    finally:
        draft.unlink(missing_ok=True)


class Database:
    """One connection, shared by threads in turn. `path` is None for a database in memory.

    It keeps SQLite's rollback journal: unlike a write-ahead log, that can be read on a full disk, and
    works on a network share.
    """

    def __init__(self, path: Path | None) -> None:
        self._path = path
        self._lock = threading.RLock()
        self._in_transaction = False
        try:
            if path and not path.exists():
                create_whole(path, ";".join(each for step in layout.STEPS for each in step), layout.VERSION)
            if path:
                refuse_empty(path)
            self._connection = sqlite3.connect(
                path or ":memory:", timeout=_BUSY_TIMEOUT_S, isolation_level=None, check_same_thread=False
            )
        except sqlite3.Error as error:
            raise workspace_error(self._path, error) from error
        except OSError as error:
            raise workspace_error(path, f"cannot be opened: {error.strerror}") from error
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
            raise workspace_error(self._path, error) from error

    @contextmanager
    def transaction(self, *, writes: bool = True) -> Iterator[None]:
        """All of the block's writes are on the disk when it ends, or none is. Inner blocks join the outer."""
        with self._lock:
            if self._in_transaction:
                yield
                return
            self.execute("BEGIN IMMEDIATE" if writes else "BEGIN")
            self._in_transaction = True
            try:
                yield
                if writes:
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
        if self._path:
            self._check(self._path)
        if self._pragma("user_version") < layout.VERSION:
            with self.transaction():
                # Another process may have got here first.
                for step in layout.STEPS[self._pragma("user_version") :]:
                    for statement in step:
                        self.execute(statement)
                self.execute(f"PRAGMA user_version = {layout.VERSION}")

    def _check(self, path: Path) -> None:
        if self._pragma("application_id") != layout.APPLICATION_ID:
            raise workspace_error(path, "belongs to another program. Choose another folder")
        if (version := self._pragma("user_version")) > layout.VERSION:
            raise workspace_error(
                path,
                f"has schema version {version}, and this Closepass reads up to {layout.VERSION}. "
                "Upgrade Closepass, or choose another folder",
            )
        if path.stat().st_size < _CHECKED_WHOLE_BYTES and self.execute("PRAGMA quick_check(1)") != [("ok",)]:
            raise workspace_error(path, DAMAGED)

    def _pragma(self, name: str) -> int:
        return self.execute(f"PRAGMA {name}")[0][0]
