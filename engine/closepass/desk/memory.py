"""What a desk must know after a restart: cursors, counts of requests, and the alerts told and untold."""

import json
import sqlite3
from collections.abc import Collection, Iterable, Iterator, Mapping
from contextlib import closing, contextmanager
from datetime import UTC, datetime, timedelta
from pathlib import Path
from typing import Any, NamedTuple

import msgspec

from closepass.common.errors import InputError
from closepass.workspace.storage.database import create_whole

VERSION = 1
_KEPT = timedelta(days=30)
_TABLES = """
CREATE TABLE facts (name TEXT PRIMARY KEY, value TEXT NOT NULL);
CREATE TABLE requests (account TEXT NOT NULL, time REAL NOT NULL);
CREATE TABLE outbox (
    id TEXT NOT NULL, channel TEXT NOT NULL, made REAL NOT NULL, alert TEXT NOT NULL,
    tries INTEGER NOT NULL DEFAULT 0, due REAL NOT NULL, sent REAL, error TEXT, PRIMARY KEY (id, channel)
)
"""


class SourceState(msgspec.Struct, frozen=True):
    first_try: datetime | None = None
    last_try: datetime | None = None
    last_success: datetime | None = None
    last_delivery: datetime | None = None  # of a message that was new
    cursor: datetime | None = None
    due: datetime | None = None
    failures: int = 0
    error: str | None = None
    was_refused: bool = False


class Letter(NamedTuple):
    """One alert for one channel."""

    id: str
    channel: str
    made: datetime
    alert: dict[str, Any]
    tries: int
    due: datetime
    error: str | None


class Memory:
    """One SQLite file in `folder`, which threads and processes may share."""

    def __init__(self, folder: Path) -> None:
        self.path = folder / "desk.sqlite"
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        with self._failing_plainly():
            if not self.path.exists():
                create_whole(self.path, _TABLES, VERSION)
        with self._open() as database:
            (version,) = database.execute("PRAGMA user_version").fetchone()
        if version > VERSION:
            raise InputError(f"{self.path} is from a newer Closepass. Upgrade this one.")
        if version < VERSION:
            raise InputError(
                f"{self.path} is damaged. Restore a copy, or delete it: "
                "the counts of requests are then lost, and alerts are sent again."
            )

    def fact(self, name: str) -> Any:
        with self._open() as database:
            row = database.execute("SELECT value FROM facts WHERE name = ?", (name,)).fetchone()
        return row and json.loads(row[0])

    def source(self, key: str) -> SourceState:
        return msgspec.convert(self.fact(f"source {key}") or {}, SourceState)

    def keep_source(self, key: str, **changes: Any) -> None:
        state = msgspec.structs.replace(self.source(key), **changes)
        self.keep({f"source {key}": msgspec.to_builtins(state)})

    def keep(
        self,
        facts: Mapping[str, Any],
        alerts: Iterable[Mapping[str, Any]] = (),
        channels: Iterable[str] = (),
        now: datetime | None = None,
    ) -> None:
        """Facts and the alerts that follow from them, both or neither. An alert's id is taken only once."""
        moment, channels = (now or datetime.now(UTC)).timestamp(), list(channels)
        letters = [(a["id"], channel, moment, json.dumps(a), moment) for a in alerts for channel in channels]
        with self._open() as database:
            values = [(name, json.dumps(value)) for name, value in facts.items()]
            database.executemany("INSERT OR REPLACE INTO facts VALUES (?, ?)", values)
            database.executemany(
                "INSERT OR IGNORE INTO outbox (id, channel, made, alert, due) VALUES (?, ?, ?, ?, ?)", letters
            )
            database.execute("DELETE FROM outbox WHERE made < ?", (moment - _KEPT.total_seconds(),))

    def claim_request(
        self, account: str, limits: Mapping[timedelta, int], now: datetime, *, count: bool = True
    ) -> timedelta:
        """Count a request before it is made, and give no time; or give how long until one is allowed."""
        moment = now.timestamp()
        with self._open() as database:
            database.execute("BEGIN IMMEDIATE")
            database.execute("DELETE FROM requests WHERE time < ?", (moment - 2 * 86400,))
            rows = database.execute("SELECT time FROM requests WHERE account = ? ORDER BY time", (account,))
            times = [min(time, moment) for (time,) in rows]
            waits = (
                times[-most] + window.total_seconds() - moment
                for window, most in limits.items()
                if len(times) >= most
            )
            if (wait_s := max(waits, default=0.0)) > 0:
                database.execute("UPDATE requests SET time = min(time, ?)", (moment,))  # a clock set back
                return timedelta(seconds=wait_s)
            if count:
                database.execute("INSERT INTO requests VALUES (?, ?)", (account, moment))
        return timedelta()

    def unsent(self) -> list[Letter]:
        """Oldest first."""
        with self._open() as database:
            rows = database.execute(
                "SELECT id, channel, made, alert, tries, due, error FROM outbox "
                "WHERE sent IS NULL ORDER BY rowid"
            ).fetchall()
        return [
            Letter(id_, channel, _moment(made), json.loads(alert), tries, _moment(due), error)
            for id_, channel, made, alert, tries, due, error in rows
        ]

    def readdress(self, channels: Collection[str], now: datetime) -> None:
        """Make all that is unsent due, as the cause may have been mended. A lost channel's go to the rest."""
        for letter in self.unsent() if channels else ():
            with self._open() as database:
                key = letter.id, letter.channel
                database.execute(
                    "UPDATE outbox SET due = ? WHERE id = ? AND channel = ?", (now.timestamp(), *key)
                )
                if letter.channel not in channels:
                    database.executemany(
                        "INSERT OR IGNORE INTO outbox (id, channel, made, alert, due) "
                        "SELECT id, ?, made, alert, due FROM outbox WHERE id = ? AND channel = ?",
                        [(channel, *key) for channel in channels],
                    )
                    database.execute("DELETE FROM outbox WHERE id = ? AND channel = ?", key)

    def settle(self, letter: Letter, now: datetime, error: str | None, retry: timedelta) -> None:
        """Record that it was sent or, with an error, when to try again."""
        values = (
            None if error else now.timestamp(),
            error,
            (now + retry).timestamp(),
            letter.id,
            letter.channel,
        )
        with self._open() as database:
            database.execute(
                "UPDATE outbox SET tries = tries + 1, sent = ?, error = ?, due = ? "
                "WHERE id = ? AND channel = ?",
                values,
            )

    @contextmanager
    def _open(self) -> Iterator[sqlite3.Connection]:
        with self._failing_plainly(), closing(sqlite3.connect(self.path, timeout=10)) as database, database:
            yield database

    @contextmanager
    def _failing_plainly(self) -> Iterator[None]:
        try:
            yield
        except sqlite3.Error as error:
            raise InputError(f"{self.path}: {error}.") from None


def _moment(seconds: float) -> datetime:
    return datetime.fromtimestamp(seconds, UTC)
