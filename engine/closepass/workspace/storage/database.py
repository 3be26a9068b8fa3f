"""An SQLite file: its checks and upgrade on opening, and transactions that fail in plain words."""

import json
import os
import sqlite3
import threading
import uuid
import weakref
from collections.abc import Iterable, Iterator, Sequence
from contextlib import closing, contextmanager
from pathlib import Path
from typing import Any, NamedTuple

from closepass.common.errors import InputError

_BUSY_TIMEOUT_S = 10.0
_HEADER_BYTES = 100
_MAX_JSON_CHARACTERS = 100_000
# Checking every page of a larger file would delay each start. Its messages have their own checksums.
_CHECKED_WHOLE_BYTES = 100_000_000

_CAUSES = {
    sqlite3.SQLITE_FULL: "cannot be written: the disk is full",
    sqlite3.SQLITE_IOERR: "cannot be used: the disk is full or failing",
    sqlite3.SQLITE_BUSY: "is locked by another program",
    sqlite3.SQLITE_READONLY: "is read-only",
    sqlite3.SQLITE_CANTOPEN: "cannot be opened: check the folder's permissions and free space",
    sqlite3.SQLITE_TOOBIG: "cannot hold a file this large",
}


class WorkspaceError(InputError):
    """A database cannot be opened or written. Everything that it acknowledged earlier is still in it."""


class Layout(NamedTuple):
    """One kind of database: its tables, and what a message calls it."""

    noun: str
    application_id: int
    # The statements that lead from each version to the next. The version is the number of steps taken.
    steps: Sequence[Sequence[str]]
    # What to do about a damaged file.
    remedy: str

    def error(self, path: Path | None, cause: str) -> WorkspaceError:
        return WorkspaceError(f"The {self.noun} {path or 'in memory'} {cause}.")

    def damaged(self, path: Path | None) -> WorkspaceError:
        return self.error(path, f"is damaged, and has been left as it is. {self.remedy}")

    def failure(self, path: Path | None, error: sqlite3.Error) -> WorkspaceError:
        """Return SQLite's error in an operator's words."""
        code = getattr(error, "sqlite_errorcode", 0) & 0xFF
        if code in (sqlite3.SQLITE_CORRUPT, sqlite3.SQLITE_NOTADB):
            return self.damaged(path)
        return self.error(path, _CAUSES.get(code, f"cannot be used: {error}"))

    def refuse_empty(self, path: Path) -> None:
        """Refuse an empty file, which SQLite would take for a new database without a word."""
        if path.stat().st_size < _HEADER_BYTES:
            raise self.damaged(path)


def storable(text: str) -> str:
    """Return the text as valid UTF-8, which the name of a file need not be."""
    return text if text.isascii() else text.encode(errors="backslashreplace").decode()


def json_text(subject: str, value: Any) -> str:
    """Return a small value as JSON, or raise `InputError` if it is not JSON or not small."""
    try:
        text = json.dumps(value, allow_nan=False)
    except (TypeError, ValueError) as error:
        raise InputError(f"{subject} is not a JSON value: {error}.") from error
    if len(text) > _MAX_JSON_CHARACTERS:
        raise InputError(f"{subject} is longer than {_MAX_JSON_CHARACTERS:,} characters.")
    return text


class Database:
    """One connection, which threads share in turn. `path` is None for a database in memory.

    It keeps SQLite's rollback journal. Unlike a write-ahead log, that can be read on a full disk, and it
    works on a network share.
    """

    def __init__(self, path: Path | None, layout: Layout) -> None:
        self._path, self._layout = path, layout
        self._lock = threading.RLock()
        self._in_transaction = self._in_snapshot = False
        try:
            if path and not path.exists():
                self._create(path)
            if path:
                layout.refuse_empty(path)
            self._connection = sqlite3.connect(
                path or ":memory:", timeout=_BUSY_TIMEOUT_S, isolation_level=None, check_same_thread=False
            )
        except sqlite3.Error as error:
            raise layout.failure(path, error) from error
        except OSError as error:
            raise layout.error(path, f"cannot be opened: {error.strerror}") from error
        weakref.finalize(self, self._connection.close).atexit = False
        try:
            self._prepare()
        except BaseException:
            self.close()
            raise

    def execute(self, query: str, *parameters: object) -> list[Any]:
        """Run one statement and return its rows. Outside a `transaction` it is committed at once."""
        values = [storable(value) if isinstance(value, str) else value for value in parameters]
        try:
            with self._lock:
                if self._in_snapshot and not query.startswith(("SELECT", "PRAGMA")):
                    raise RuntimeError("A snapshot only reads. Make this write in a transaction instead.")
                return self._connection.execute(query, values).fetchall()
        except sqlite3.Error as error:
            raise self._layout.failure(self._path, error) from error

    def execute_each(self, query: str, rows: Iterable[Sequence[object]]) -> None:
        """Run one statement for each row of parameters, in one transaction."""
        with self.transaction():
            for row in rows:
                self.execute(query, *row)

    @contextmanager
    def transaction(self) -> Iterator[None]:
        """Put all of the block's writes on the disk when it ends, or none. Inner blocks join the outer."""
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
                self._end_transaction()

    @contextmanager
    def snapshot(self) -> Iterator[None]:
        """Let the block's reads see one state of the database. A write in it raises `RuntimeError`."""
        with self._lock:
            if self._in_transaction:
                yield
                return
            self.execute("BEGIN")
            self._in_transaction = self._in_snapshot = True
            try:
                yield
            finally:
                self._end_transaction()

    def outside_version(self) -> int:
        """Return a number that changes whenever another connection commits."""
        return self._pragma("data_version")

    def close(self) -> None:
        with self._lock:
            self._connection.close()

    def _end_transaction(self) -> None:
        self._in_transaction = self._in_snapshot = False
        if self._connection.in_transaction:
            self.execute("ROLLBACK")

    def _create(self, path: Path) -> None:
        """Make the file under another name first, so that one without tables can only be a damaged one."""
        steps = self._layout.steps
        tables = ";".join(statement for step in steps for statement in step)
        draft = path.with_name(f".{uuid.uuid4().hex}.part")
        try:
            with closing(sqlite3.connect(draft, isolation_level=None)) as connection:
                connection.executescript(f"BEGIN; {tables}; PRAGMA user_version = {len(steps)}; COMMIT")
            try:
                os.link(draft, path)  # Unlike a rename, this fails if another process got here first.
            except OSError:
                if not path.exists():  # The file system has no links.
                    draft.rename(path)
        finally:
            draft.unlink(missing_ok=True)

    def _prepare(self) -> None:
        # EXTRA also syncs the folder once the journal is deleted, which is the moment of the commit.
        self.execute("PRAGMA synchronous = EXTRA")
        self.execute("PRAGMA foreign_keys = ON")
        if self._path:
            self._check(self._path)
        steps = self._layout.steps
        if self._pragma("user_version") < len(steps):
            with self.transaction():
                # The version is read again, because another process may have upgraded the file meanwhile.
                for step in steps[self._pragma("user_version") :]:
                    for statement in step:
                        self.execute(statement)
                self.execute(f"PRAGMA user_version = {len(steps)}")

    def _check(self, path: Path) -> None:
        layout, version = self._layout, self._pragma("user_version")
        if self._pragma("application_id") != layout.application_id:
            raise layout.error(path, "belongs to another program. Choose another folder")
        if version > len(layout.steps):
            raise layout.error(
                path,
                f"is from a newer Closepass: it has schema version {version}, and this one reads up to "
                f"{len(layout.steps)}. Upgrade Closepass, or choose another folder",
            )
        is_small = path.stat().st_size < _CHECKED_WHOLE_BYTES
        if not version or (is_small and self.execute("PRAGMA quick_check(1)") != [("ok",)]):
            raise layout.damaged(path)

    def _pragma(self, name: str) -> int:
        return self.execute(f"PRAGMA {name}")[0][0]
