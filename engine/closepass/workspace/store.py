"""The record of an operations desk. Every write is on the disk before its method returns."""

import json
import math
import os
from collections.abc import Iterable, Mapping
from contextlib import AbstractContextManager
from datetime import datetime
from pathlib import Path
from typing import Any

import platformdirs

from closepass.errors import InputError
from closepass.workspace.database import Database, WorkspaceError
from closepass.workspace.readings import READER
from closepass.workspace.records import Anchor, Arrival, Note, Status, checksum

DATABASE_NAME = "closepass.sqlite"
_MAX_SETTING_CHARACTERS = 100_000


def default_directory() -> Path:
    return platformdirs.user_data_path("closepass", appauthor=False)


class Workspace:
    """The workspace in `directory`, made if it is new; with None, one that lasts only in memory.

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
        self._database = Database(self.directory and self.directory / DATABASE_NAME)

    def __enter__(self) -> "Workspace":
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        self._database.close()

    def transaction(self) -> AbstractContextManager[None]:
        """Make the writes in a block succeed or fail together, at its end."""
        return self._database.transaction()

    def outside_version(self) -> int:
        """A number that changes whenever another process writes."""
        return self._database.outside_version()

    def add_file(self, arrival: Arrival, data: bytes) -> None:
        """Keep a file. The same bytes are kept once, and a fresh copy mends a damaged one."""
        with self.transaction():
            self._database.execute(
                "INSERT INTO contents VALUES (?, ?) "
                "ON CONFLICT DO UPDATE SET data = excluded.data WHERE data != excluded.data",
                arrival.sha256,
                data,
            )
            self._database.execute(
                "INSERT OR IGNORE INTO arrivals (sha256, size, name, path, received) VALUES (?, ?, ?, ?, ?)",
                arrival.sha256,
                arrival.size,
                arrival.name,
                arrival.path,
                arrival.received.isoformat(),
            )

    def withdraw_file(self, arrival: Arrival) -> None:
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

    def arrivals(self) -> list[Arrival]:
        """Oldest first."""
        rows = self._database.execute("SELECT sha256, size, name, path, received FROM arrivals ORDER BY id")
        return [
            Arrival(sha256, size, name, path, datetime.fromisoformat(received))
            for sha256, size, name, path, received in rows
        ]

    def file(self, sha256: str) -> bytes | None:
        """The bytes with this checksum, which is verified."""
        rows = self._database.execute("SELECT data FROM contents WHERE sha256 = ?", sha256)
        return self._verified(rows[0][0], sha256, "file") if rows else None

    def add_reading(self, arrival: Arrival, reading: bytes) -> None:
        self._database.execute(
            "REPLACE INTO readings SELECT sha256, ?, ? FROM contents WHERE sha256 = ?",
            _seal(arrival, reading),
            reading,
            arrival.sha256,
        )

    def reading(self, arrival: Arrival) -> bytes | None:
        """None unless it is intact, and this code made it under this name."""
        rows = self._database.execute("SELECT seal, json FROM readings WHERE sha256 = ?", arrival.sha256)
        return next((reading for seal, reading in rows if seal == _seal(arrival, reading)), None)

    def add_event_ids(self, pairs_by_id: Mapping[str, str]) -> None:
        with self.transaction():
            for event_id, pair in pairs_by_id.items():
                self._database.execute("INSERT OR IGNORE INTO event_ids VALUES (?, ?)", event_id, pair)

    def event_ids(self) -> dict[str, str]:
        """Every id given so far, with its pair, so that links outlast a restart."""
        return dict(self._database.execute("SELECT id, pair FROM event_ids"))

    def add_note(self, anchor: Anchor, note: Note) -> None:
        self._database.execute(
            "INSERT INTO journal (pair, tca, days_to_tca, time, text, author, status) "
            "VALUES (?, ?, ?, ?, ?, ?, ?)",
            anchor.pair,
            anchor.tca and anchor.tca.isoformat(),
            anchor.days_to_tca,
            note.time.isoformat(),
            note.text,
            note.author,
            note.status,
        )

    def notes(self, skip: int = 0) -> Iterable[tuple[Anchor, Note]]:
        """In the order written, after the first `skip`. Notes are never changed or removed."""
        rows = self._database.execute(
            "SELECT pair, tca, days_to_tca, time, text, author, status FROM journal "
            "ORDER BY id LIMIT -1 OFFSET ?",
            skip,
        )
        return [
            (
                Anchor(pair, tca and datetime.fromisoformat(tca), days_to_tca),
                Note(datetime.fromisoformat(time), text, author, status and Status(status)),
            )
            for pair, tca, days_to_tca, time, text, author, status in rows
        ]

    def set_radius(self, object_id: str, radius_m: float | None) -> None:
        """None removes it."""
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
                        "REPLACE INTO settings VALUES (?, ?)", name, _setting_text(name, value)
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

    def _verified(self, data: bytes, sha256: str, what: str) -> bytes:
        if checksum(data) != sha256:
            raise DamagedCopy(f"The copy of this {what} in {self.directory} no longer matches its checksum.")
        return data


class DamagedCopy(WorkspaceError):
    """Stored bytes have changed on the disk."""


def _seal(arrival: Arrival, reading: bytes) -> str:
    return checksum(f"{READER}{arrival.name}\n".encode() + reading)


def _setting_text(name: str, value: Any) -> str:
    try:
        text = json.dumps(value, allow_nan=False)
    except (TypeError, ValueError) as error:
        raise InputError(f"The setting {name} is not a JSON value: {error}.") from error
    if len(text) > _MAX_SETTING_CHARACTERS:
        raise InputError(f"The setting {name} is longer than {_MAX_SETTING_CHARACTERS:,} characters.")
    return text
