"""The tables that say what analysts and the desk did, and when. Only pruning removes an entry."""

import json
from collections.abc import Collection, Iterable
from datetime import datetime
from typing import NamedTuple

from closepass.workspace.records import Anchor, JournalAction, Note, Span, Status, Withdrawal
from closepass.workspace.storage.database import Database, json_text

_ENTRY = "pair, tca, days_to_tca, time, text, author, status, deed, json"
# For more pairs than this, reading the whole table of colours is quicker than asking for each.
_MOST_PAIRS_ASKED_SINGLY = 200


class JournalEntry(NamedTuple):
    number: int
    anchor: Anchor
    note: Note


class LoggedAction(NamedTuple):
    """Something that an analyst did to the whole workspace, such as changing a threshold."""

    number: int
    time: datetime
    author: str | None
    text: str
    can_be_undone: bool


class ColourRow(NamedTuple):
    """The colour that is on record for one event. The desk knows what `state` holds."""

    event_id: str
    anchor: Anchor
    state: bytes


class JournalTables:
    """Lists of entries come in the order in which they were written, unless a method says otherwise."""

    def __init__(self, database: Database) -> None:
        self._database = database

    def add(self, anchor: Anchor, note: Note) -> None:
        self._database.execute(
            f"INSERT INTO journal ({_ENTRY}) VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?)",
            anchor.pair,
            anchor.tca and anchor.tca.isoformat(),
            anchor.days_to_tca,
            note.time.isoformat(),
            note.text,
            note.author,
            note.status,
            note.action,
            None if note.data is None else json_text(f"The {note.action or 'note'}", note.data),
        )

    def last_number(self) -> int:
        return self._database.execute("SELECT coalesce(max(id), 0) FROM journal")[0][0]

    def after(self, number: int) -> list[JournalEntry]:
        return self._entries("id > ?", number)

    def of_pair(self, pair: str) -> list[JournalEntry]:
        return self._entries("pair = ?", pair)

    def series_choices(self) -> list[JournalEntry]:
        """Return the entries that pinned a series or adopted a trial, or took that back."""
        return self._entries("deed IN (?, ?)", JournalAction.PIN, JournalAction.ADOPT)

    def remove(self, span: Span, entries: Iterable[JournalEntry]) -> None:
        """Remove these entries, and the colours on record, of events that are pruned."""
        self._database.execute_each("DELETE FROM journal WHERE id = ?", ([each.number] for each in entries))
        self._database.execute("DELETE FROM colours WHERE pair = ? AND tca_s BETWEEN ? AND ?", *span)

    def add_withdrawal(self, withdrawal: Withdrawal) -> int:
        """Store a withdrawal, and return the number that it is given."""
        return self._inserted(
            "INSERT INTO withdrawals (time, author, reason, subject, json) VALUES (?, ?, ?, ?, ?)",
            withdrawal.time.isoformat(),
            withdrawal.author,
            withdrawal.reason,
            withdrawal.subject,
            json.dumps([withdrawal.files, withdrawal.fingerprints, withdrawal.spans]),
        )

    def end_withdrawal(self, number: int) -> None:
        self._database.execute("UPDATE withdrawals SET restored = 1 WHERE number = ?", number)

    def withdrawal_numbers(self) -> list[int]:
        """Return the numbers of the withdrawals that have not been restored."""
        return [row[0] for row in self._database.execute("SELECT number FROM withdrawals WHERE NOT restored")]

    def withdrawal(self, number: int) -> Withdrawal:
        query = "SELECT time, author, reason, subject, json FROM withdrawals WHERE number = ?"
        ((time, author, reason, subject, text),) = self._database.execute(query, number)
        files, fingerprints, spans = json.loads(text)
        what = tuple(files), tuple(fingerprints), tuple(Span(*each) for each in spans)
        return Withdrawal(number, datetime.fromisoformat(time), author, reason, subject, *what)

    def add_action(self, time: datetime, author: str | None, text: str, undo: bytes | None) -> int:
        """Log an analyst's action with the JSON of the action that undoes it, and return its number."""
        query = "INSERT INTO actions (time, author, text, undo) VALUES (?, ?, ?, ?)"
        return self._inserted(query, time.isoformat(), author, text, undo)

    def latest_actions(self, count: int) -> list[LoggedAction]:
        """Return the last `count` actions, the latest first."""
        return self._actions("ORDER BY number DESC LIMIT ?", count)

    def unreviewed_actions(self) -> list[LoggedAction]:
        """Return the actions whose effect on the colours has not been recorded yet."""
        return self._actions("WHERE NOT reviewed ORDER BY number")

    def mark_reviewed(self, up_to_number: int) -> None:
        self._database.execute(
            "UPDATE actions SET reviewed = 1 WHERE NOT reviewed AND number <= ?", up_to_number
        )

    def undo_of(self, number: int) -> bytes | None:
        rows = self._database.execute("SELECT undo FROM actions WHERE number = ?", number)
        return rows[0][0] if rows else None

    def mark_undone(self, number: int) -> None:
        self._database.execute("UPDATE actions SET undo = NULL WHERE number = ?", number)

    def colours_of(self, pairs: Collection[str]) -> list[ColourRow]:
        query = "SELECT event_id, pair, tca, state FROM colours"
        if len(pairs) > _MOST_PAIRS_ASKED_SINGLY:
            rows = [row for row in self._database.execute(query) if row[1] in pairs]
        else:
            rows = [row for pair in pairs for row in self._database.execute(f"{query} WHERE pair = ?", pair)]
        return [
            ColourRow(event_id, Anchor(pair, datetime.fromisoformat(tca), 0.0), state)
            for event_id, pair, tca, state in rows
        ]

    def set_colour(self, row: ColourRow) -> None:
        pair, tca = row.anchor.pair, row.anchor.tca
        assert tca is not None, "only an event with a TCA has its colour on record"
        query = "REPLACE INTO colours VALUES (?, ?, ?, ?, ?)"
        self._database.execute(query, row.event_id, pair, tca.isoformat(), tca.timestamp(), row.state)

    def remove_colour(self, event_id: str) -> None:
        self._database.execute("DELETE FROM colours WHERE event_id = ?", event_id)

    def set_last_look(self, analyst: str, time: datetime) -> None:
        self._database.execute("REPLACE INTO looks VALUES (?, ?)", analyst, time.isoformat())

    def last_look(self, analyst: str) -> datetime | None:
        rows = self._database.execute("SELECT time FROM looks WHERE analyst = ?", analyst)
        return datetime.fromisoformat(rows[0][0]) if rows else None

    def _inserted(self, query: str, *parameters: object) -> int:
        with self._database.transaction():
            self._database.execute(query, *parameters)
            return self._database.execute("SELECT last_insert_rowid()")[0][0]

    def _actions(self, clauses: str, *parameters: object) -> list[LoggedAction]:
        query = f"SELECT number, time, author, text, undo IS NOT NULL FROM actions {clauses}"
        return [
            LoggedAction(number, datetime.fromisoformat(time), author, text, bool(has_undo))
            for number, time, author, text, has_undo in self._database.execute(query, *parameters)
        ]

    def _entries(self, condition: str, *parameters: object) -> list[JournalEntry]:
        query = f"SELECT id, {_ENTRY} FROM journal WHERE {condition} ORDER BY id"
        rows = self._database.execute(query, *parameters)
        return [
            JournalEntry(
                number,
                Anchor(pair, tca and datetime.fromisoformat(tca), days_to_tca),
                Note(
                    datetime.fromisoformat(time),
                    text,
                    author,
                    status and Status(status),
                    action and JournalAction(action),
                    data and json.loads(data),
                ),
            )
            for number, pair, tca, days_to_tca, time, text, author, status, action, data in rows
        ]
