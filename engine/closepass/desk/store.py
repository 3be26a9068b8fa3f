"""What a desk's sources and alerts must know after a restart: cursors, counts of requests, and the outbox."""

import json
from collections.abc import Collection, Iterable, Mapping
from datetime import UTC, datetime, timedelta
from pathlib import Path
from typing import Any, NamedTuple, TypeVar

import msgspec

from closepass.common.clock import SYSTEM_CLOCK, Clock
from closepass.workspace.storage.database import Database, Layout

State = TypeVar("State", bound=msgspec.Struct)

_ALERTS_KEPT = timedelta(days=30)
_REQUESTS_KEPT = timedelta(days=2)
_VERSION_1 = (
    "CREATE TABLE facts (name TEXT PRIMARY KEY, value TEXT NOT NULL)",
    "CREATE TABLE requests (account TEXT NOT NULL, time REAL NOT NULL)",
    """CREATE TABLE outbox (
        id TEXT NOT NULL, channel TEXT NOT NULL, made REAL NOT NULL, alert TEXT NOT NULL,
        tries INTEGER NOT NULL DEFAULT 0, due REAL NOT NULL, sent REAL, error TEXT,
        PRIMARY KEY (id, channel))""",
)
_LAYOUT = Layout(
    "desk's database",
    0,
    (_VERSION_1,),
    "Restore a copy, or delete it: the counts of requests are then lost, and alerts are sent again",
)


class SourceState(msgspec.Struct, frozen=True):
    """How the fetching from one source has gone so far."""

    first_try: datetime | None = None
    last_try: datetime | None = None
    last_success: datetime | None = None
    # When it last gave a message that was new.
    last_delivery: datetime | None = None
    # The creation time of the newest message that has been kept.
    cursor: datetime | None = None
    due: datetime | None = None
    failures: int = 0
    error: str | None = None
    was_refused: bool = False


class PendingAlert(NamedTuple):
    """One alert that has not reached one channel yet."""

    id: str
    channel: str
    made: datetime
    alert: dict[str, Any]
    tries: int
    due: datetime
    error: str | None


class DeskStore:
    """The file `desk.sqlite` in `folder`, which threads and processes may share."""

    def __init__(self, folder: Path, clock: Clock = SYSTEM_CLOCK) -> None:
        self.path, self.clock = folder / "desk.sqlite", clock
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        self._database = Database(self.path, _LAYOUT)

    def close(self) -> None:
        self._database.close()

    def state(self, name: str, kind: type[State]) -> State:
        """Return the state that is kept under this name, or a new one if there is none."""
        rows = self._database.execute("SELECT value FROM facts WHERE name = ?", name)
        return msgspec.convert(json.loads(rows[0][0]), kind) if rows else kind()

    def keep(
        self,
        name: str,
        state: msgspec.Struct,
        alerts: Iterable[Mapping[str, Any]] = (),
        channels: Collection[str] = (),
    ) -> None:
        """Keep a state and queue the alerts that follow from it, both or neither.

        An id is queued only once.
        """
        now_s = self.clock.now().timestamp()
        with self._database.transaction():
            self._database.execute(
                "REPLACE INTO facts VALUES (?, ?)", name, json.dumps(msgspec.to_builtins(state))
            )
            self._database.execute_each(
                "INSERT OR IGNORE INTO outbox (id, channel, made, alert, due) VALUES (?, ?, ?, ?, ?)",
                (
                    (each["id"], channel, now_s, json.dumps(each), now_s)
                    for each in alerts
                    for channel in channels
                ),
            )
            self._database.execute("DELETE FROM outbox WHERE made < ?", now_s - _ALERTS_KEPT.total_seconds())

    def source(self, key: str) -> SourceState:
        return self.state(f"source {key}", SourceState)

    def keep_source(self, key: str, **changes: Any) -> None:
        self.keep(f"source {key}", msgspec.structs.replace(self.source(key), **changes))

    def claim_request(
        self, account: str, limits: Mapping[timedelta, int], now: datetime, *, count: bool = True
    ) -> timedelta:
        """Return how long to wait until `limits` allow a request. If that is no time, `count` the request."""
        execute, now_s = self._database.execute, now.timestamp()
        with self._database.transaction():
            execute("DELETE FROM requests WHERE time < ?", now_s - _REQUESTS_KEPT.total_seconds())
            rows = execute("SELECT time FROM requests WHERE account = ? ORDER BY time", account)
            times = [min(time, now_s) for (time,) in rows]
            waits = (
                times[-most] + window.total_seconds() - now_s
                for window, most in limits.items()
                if len(times) >= most
            )
            wait_s = max(waits, default=0.0)
            if wait_s > 0:
                execute("UPDATE requests SET time = min(time, ?)", now_s)  # The clock may have been set back.
            elif count:
                execute("INSERT INTO requests VALUES (?, ?)", account, now_s)
        return timedelta(seconds=max(wait_s, 0.0))

    def unsent(self) -> list[PendingAlert]:
        """Return the alerts that have not arrived, oldest first."""
        rows = self._database.execute(
            "SELECT id, channel, made, alert, tries, due, error FROM outbox WHERE sent IS NULL ORDER BY rowid"
        )
        return [
            PendingAlert(id_, channel, _time(made), json.loads(alert), tries, _time(due), error)
            for id_, channel, made, alert, tries, due, error in rows
        ]

    def readdress(self, channels: Collection[str]) -> None:
        """Make every unsent alert due now.

        Those for a channel that is not among `channels` go to all of them.
        """
        execute = self._database.execute
        for pending in self.unsent() if channels else ():
            key = pending.id, pending.channel
            with self._database.transaction():
                execute(
                    "UPDATE outbox SET due = ? WHERE id = ? AND channel = ?",
                    self.clock.now().timestamp(),
                    *key,
                )
                if pending.channel not in channels:
                    self._database.execute_each(
                        "INSERT OR IGNORE INTO outbox (id, channel, made, alert, due) "
                        "SELECT id, ?, made, alert, due FROM outbox WHERE id = ? AND channel = ?",
                        ((channel, *key) for channel in channels),
                    )
                    execute("DELETE FROM outbox WHERE id = ? AND channel = ?", *key)

    def record_try(self, pending: PendingAlert, error: str | None, retry: timedelta) -> None:
        """Record that an alert was sent or, if there is an `error`, that it is due again after `retry`."""
        now = self.clock.now()
        self._database.execute(
            "UPDATE outbox SET tries = tries + 1, sent = ?, error = ?, due = ? WHERE id = ? AND channel = ?",
            None if error else now.timestamp(),
            error,
            (now + retry).timestamp(),
            pending.id,
            pending.channel,
        )


def _time(seconds: float) -> datetime:
    return datetime.fromtimestamp(seconds, UTC)
