"""Making a sound copy of a workspace, even while servers write to it."""

import os
import sqlite3
import uuid
from contextlib import closing
from pathlib import Path

from closepass.common.errors import InputError
from closepass.workspace.storage.layout import WORKSPACE_LAYOUT
from closepass.workspace.storage.store import DATABASE_NAME, existing_directory

_BUSY_TIMEOUT_S = 60.0


def back_up(
    directory: str | os.PathLike[str], destination: str | os.PathLike[str], *, replace: bool = False
) -> list[Path]:
    """Copy and check every database of a workspace. `destination` is then a workspace itself."""
    source, target = existing_directory(directory), Path(destination).expanduser().resolve()
    if target == source:
        raise InputError(f"{target} is the workspace itself. Choose another folder for its backup.")
    if target.is_file():
        raise InputError(f"{target} is a file, and a backup is a folder.")
    if not replace and any(target.glob("*.sqlite")):
        raise InputError(f"{target} holds a workspace already. Choose another folder, or add --replace.")
    if any(target.glob("*.sqlite-*")):
        raise InputError(f"{target} holds a workspace that is in use, or was not closed. Choose another.")
    WORKSPACE_LAYOUT.refuse_empty(source / DATABASE_NAME)
    # The messages are copied last, because a source's cursor may lag behind them but must never be ahead.
    databases = sorted(source.glob("*.sqlite"), key=lambda each: each.name == DATABASE_NAME)
    target.mkdir(mode=0o700, parents=True, exist_ok=True)
    drafts = {each: target / f".{uuid.uuid4().hex}.part" for each in databases}
    try:
        for database, draft in drafts.items():
            _copy(database, draft)
        # An earlier backup gives way only once all of this one is known to be sound.
        return [draft.replace(target / database.name) for database, draft in reversed(drafts.items())]
    finally:
        for draft in drafts.values():
            draft.unlink(missing_ok=True)


def _copy(database: Path, draft: Path) -> None:
    try:
        with closing(sqlite3.connect(draft)) as copy:
            # Writers wait while the pages are read, so the wait for the disk comes afterwards.
            copy.execute("PRAGMA synchronous = OFF")
            with closing(
                sqlite3.connect(database, timeout=_BUSY_TIMEOUT_S, isolation_level=None)
            ) as original:
                original.execute("BEGIN")
                original.execute("SELECT count(*) FROM sqlite_master").fetchall()  # This takes the read lock.
                original.backup(copy)
            is_sound = copy.execute("PRAGMA integrity_check(1)").fetchall() == [("ok",)]
    except sqlite3.Error as error:
        if getattr(error, "sqlite_errorcode", 0) & 0xFF in (sqlite3.SQLITE_FULL, sqlite3.SQLITE_CANTOPEN):
            raise InputError(f"{database} cannot be copied to {draft.parent}: {error}.") from error
        raise WORKSPACE_LAYOUT.failure(database, error) from error
    if not is_sound:
        raise WORKSPACE_LAYOUT.damaged(database)
    with draft.open("r+b") as file:
        os.fsync(file.fileno())
