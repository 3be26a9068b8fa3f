"""What analysts did, and when. Entries are never changed, and only pruning removes any."""

import json
from collections.abc import Iterable
from datetime import datetime
from typing import NamedTuple

from closepass.workspace.records import Anchor, Deed, Note, Span, Status, Withdrawal
from closepass.workspace.storage.database import Database, json_text

_COLUMNS = "pair, tca, days_to_tca, time, text, author, status, deed, json"


class Entry(NamedTuple):
    number: int
    anchor: Anchor
    note: Note


class Journal:
    def __init__(self, database: Database) -> None:
        self._database = database

    def add(self, anchor: Anchor, note: Note) -> None:
        self._database.execute(
            f"INSERT INTO journal ({_COLUMNS}) VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?)",
            anchor.pair,
            anchor.tca and anchor.tca.isoformat(),
            anchor.days_to_tca,
            note.time.isoformat(),
            note.text,
            note.author,
            note.status,
            note.deed,
            None if note.data is None else json_text(f"The {note.deed or 'note'}", note.data),
        )

    def last(self) -> int:
        return self._database.execute("SELECT coalesce(max(id), 0) FROM journal")[0][0]

    def after(self, number: int) -> list[Entry]:
        """In the order written, as are those below."""
        return self._entries("id > ?", number)

    def of_pair(self, pair: str) -> list[Entry]:
        return self._entries("pair = ?", pair)

    def choices(self) -> list[Entry]:
        return self._entries("deed IN (?, ?)", Deed.PIN, Deed.ADOPT)

    def remove(self, entries: Iterable[Entry]) -> None:
        for entry in entries:
            self._database.execute("DELETE FROM journal WHERE id = ?", entry.number)

    def add_withdrawal(self, withdrawal: Withdrawal) -> int:
        """Returns the number that it is given."""
        with self._database.transaction():
            self._database.execute(
                "INSERT INTO withdrawals (time, author, reason, subject, json) VALUES (?, ?, ?, ?, ?)",
                withdrawal.time.isoformat(),
                withdrawal.author,
                withdrawal.reason,
                withdrawal.subject,
                json.dumps([withdrawal.files, withdrawal.fingerprints, withdrawal.spans]),
            )
            return self._database.execute("SELECT last_insert_rowid()")[0][0]

    def end_withdrawal(self, number: int) -> None:
        self._database.execute("UPDATE withdrawals SET restored = 1 WHERE number = ?", number)

    def withdrawal_numbers(self) -> list[int]:
        """Of those in force."""
        return [row[0] for row in self._database.execute("SELECT number FROM withdrawals WHERE NOT restored")]

    def withdrawal(self, number: int) -> Withdrawal:
        query = "SELECT time, author, reason, subject, json FROM withdrawals WHERE number = ?"
        ((time, author, reason, subject, text),) = self._database.execute(query, number)
        files, fingerprints, spans = json.loads(text)
        what = tuple(files), tuple(fingerprints), tuple(Span(*each) for each in spans)
        return Withdrawal(number, datetime.fromisoformat(time), author, reason, subject, *what)

    def set_look(self, analyst: str, time: datetime) -> None:
        self._database.execute("REPLACE INTO looks VALUES (?, ?)", analyst, time.isoformat())

    def look(self, analyst: str) -> datetime | None:
        rows = self._database.execute("SELECT time FROM looks WHERE analyst = ?", analyst)
        return datetime.fromisoformat(rows[0][0]) if rows else None

    def _entries(self, condition: str, *parameters: object) -> list[Entry]:
        query = f"SELECT id, {_COLUMNS} FROM journal WHERE {condition} ORDER BY id"
        rows = self._database.execute(query, *parameters)
        return [
            Entry(
                number,
                Anchor(pair, tca and datetime.fromisoformat(tca), days_to_tca),
                Note(
                    datetime.fromisoformat(time),
                    text,
                    author,
                    status and Status(status),
                    deed and Deed(deed),
                    data and json.loads(data),
                ),
            )
            for number, pair, tca, days_to_tca, time, text, author, status, deed, data in rows
        ]
