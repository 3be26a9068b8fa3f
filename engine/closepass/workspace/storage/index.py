"""The index of which stored files bear on which events, so that any event can be found and loaded alone."""

from collections.abc import Iterable, Mapping
from datetime import UTC, datetime, timedelta

from closepass.messages import Event, Update, pair_key
from closepass.messages.events.approaches import SAME_EVENT_S, tca_s
from closepass.workspace.records import Arrival, PastEvent, Span
from closepass.workspace.storage import readings
from closepass.workspace.storage.database import Database

_EPOCH = datetime(1970, 1, 1, tzinfo=UTC)
_MOST_WORDS = 20


class Index:
    """The tables of parts, events and event ids. A part is what one file holds for one chain of TCAs."""

    def __init__(self, database: Database) -> None:
        self._database = database

    def set_parts(self, arrival: Arrival, parts: Mapping[Span, list[Update]], *, unprune: bool) -> None:
        """Store all the parts of a file. Those that were pruned from it stay out, unless `unprune` is set."""
        execute, sha256 = self._database.execute, arrival.sha256
        with self._database.transaction():
            execute("DELETE FROM parts WHERE sha256 = ? AND (? OR NOT pruned)", sha256, unprune)
            for span, updates in parts.items():
                reading = readings.encode(updates)
                execute(
                    "INSERT OR IGNORE INTO parts "
                    "SELECT sha256, ?, ?, ?, 0, ?, ? FROM contents WHERE sha256 = ?",
                    *span,
                    readings.seal(arrival, reading),
                    reading,
                    sha256,
                )
            if parts:
                execute("DELETE FROM unindexed WHERE sha256 = ?", sha256)

    def updates(self, arrival: Arrival, span: Span) -> list[Update] | None:
        """Return the stored reading of one part, or None if the file must be parsed again."""
        rows = self._database.execute(
            "SELECT seal, reading FROM parts WHERE sha256 = ? AND pair = ? AND first_s = ? AND NOT pruned",
            arrival.sha256,
            span.pair,
            span.first_s,
        )
        return readings.unsealed(arrival, *rows[0]) if rows else None

    def served_updates(self, arrival: Arrival, path: str, signature: str) -> list[Update]:
        """Return the stored reading of a served file, if the file is unchanged and has only one part."""
        rows = self._database.execute(
            "SELECT seal, reading FROM parts, served WHERE sha256 = ? AND path = ? AND signature = ? LIMIT 2",
            arrival.sha256,
            path,
            signature,
        )
        return (len(rows) == 1 and readings.unsealed(arrival, *rows[0])) or []

    def spans_of(self, sha256: str, *, pruned: bool = False) -> list[Span]:
        query = "SELECT pair, first_s, last_s FROM parts WHERE sha256 = ? AND pruned = ?"
        return [Span(*row) for row in self._database.execute(query, sha256, pruned)]

    def parts_meeting(self, span: Span) -> list[tuple[str, Span]]:
        """Return the parts that could share an event with this span, each with the checksum of its file."""
        rows = self._database.execute(
            "SELECT sha256, first_s, last_s FROM parts "
            "WHERE pair = ? AND last_s >= ? AND first_s <= ? AND NOT pruned",
            span.pair,
            span.first_s - SAME_EVENT_S,
            span.last_s + SAME_EVENT_S,
        )
        return [(sha256, Span(span.pair, first_s, last_s)) for sha256, first_s, last_s in rows]

    def parts(self) -> list[tuple[str, Span]]:
        query = "SELECT sha256, pair, first_s, last_s FROM parts WHERE NOT pruned"
        return [(sha256, Span(*span)) for sha256, *span in self._database.execute(query)]

    def spans_since(self, time_s: float) -> list[Span]:
        query = "SELECT pair, first_s, last_s FROM parts WHERE last_s >= ? AND NOT pruned"
        return [Span(*row) for row in self._database.execute(query, time_s)]

    def prune(self, span: Span, files: Iterable[str]) -> None:
        """Remove a whole chain, and those of its `files` that hold nothing else. Its event ids stay taken."""
        execute = self._database.execute
        with self._database.transaction():
            self.set_events(span, ())
            for sha256 in files:
                execute(
                    "UPDATE parts SET pruned = 1, seal = NULL, reading = NULL "
                    "WHERE sha256 = ? AND pair = ? AND first_s BETWEEN ? AND ?",
                    sha256,
                    *span,
                )
                if not execute("SELECT 1 FROM parts WHERE sha256 = ? AND NOT pruned LIMIT 1", sha256):
                    # If a part of the file was rejected, that entry keeps the bytes from here on.
                    data = "SELECT data FROM contents WHERE sha256 = ?1"
                    execute(f"UPDATE rejected SET data = ({data}) WHERE sha256 = ?1", sha256)
                    execute("DELETE FROM arrivals WHERE sha256 = ?", sha256)
                    execute("DELETE FROM contents WHERE sha256 = ?", sha256)
            self.count_removal()

    def unindexed(self) -> list[str]:
        return [row[0] for row in self._database.execute("SELECT sha256 FROM unindexed ORDER BY rowid")]

    def count_removal(self) -> None:
        self._database.execute("UPDATE removals SET count = count + 1")

    def removals(self) -> int:
        return self._database.execute("SELECT count FROM removals")[0][0]

    def set_served(self, path: str, signature: str) -> None:
        self._database.execute("REPLACE INTO served VALUES (?, ?)", path, signature)

    def served(self) -> list[tuple[str, str]]:
        return self._database.execute("SELECT path, signature FROM served")

    def add_event_id(self, event_id: str, pair: str) -> None:
        self._database.execute("INSERT OR IGNORE INTO event_ids VALUES (?, ?)", event_id, pair)

    def event_ids(self, pair: str) -> list[str]:
        """Return every id that the pair's events have been given.

        They are kept so that links go on working.
        """
        return [row[0] for row in self._database.execute("SELECT id FROM event_ids WHERE pair = ?", pair)]

    def pair_of(self, event_id: str) -> str | None:
        rows = self._database.execute("SELECT pair FROM event_ids WHERE id = ?", event_id)
        return rows[0][0] if rows else None

    def set_events(self, span: Span, events: Iterable[Event]) -> None:
        """Replace the rows by which the events in a span are searched for."""
        self._database.execute("DELETE FROM events WHERE pair = ? AND tca_s BETWEEN ? AND ?", *span)
        for event in events:
            names = event.primary.id, event.primary.name, event.secondary.id, event.secondary.name
            day = event.tca.date().isoformat() if event.tca else ""
            message_ids = {update.message_id or "" for update in event.updates}
            self._database.execute(
                "REPLACE INTO events VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
                event.id,
                pair_key(event.latest),
                tca_s(event.latest),
                max(update.received.timestamp() if update.received else 0.0 for update in event.updates),
                *names,
                len(event.updates),
                " ".join((event.id, *names, day, *message_ids)).casefold(),
            )

    def events_in(self, span: Span) -> int:
        query = "SELECT count(*) FROM events WHERE pair = ? AND tca_s BETWEEN ? AND ?"
        return self._database.execute(query, *span)[0][0]

    def holds_at_most(self, messages: int, size_bytes: int) -> bool:
        """Whether the workspace is within both limits.

        Counting stops at the limit, so this is always quick.
        """
        sizes = "SELECT total(size) FROM (SELECT size FROM arrivals LIMIT ?)"
        counts = "SELECT total(updates) FROM (SELECT updates FROM events LIMIT ?)"
        limits = (sizes, size_bytes), (counts, messages)
        return all(self._database.execute(query, messages + 1)[0][0] <= most for query, most in limits)

    def event_count(self) -> int:
        return self._database.execute("SELECT count(*) FROM events")[0][0]

    def last_received(self, count: int) -> list[tuple[Span, int]]:
        """Return the events that had a message most recently, each with its number of updates."""
        query = "SELECT pair, tca_s, updates FROM events ORDER BY received_s DESC, tca_s DESC LIMIT ?"
        return [(Span(pair, at_s, at_s), n) for pair, at_s, n in self._database.execute(query, count)]

    def latest_events(self, count: int | None) -> list[tuple[str, Span, int]]:
        """Return the id, span and number of updates of the `count` latest events, or of all for None."""
        query = "SELECT id, pair, tca_s, updates FROM events ORDER BY tca_s DESC LIMIT ?"
        rows = self._database.execute(query, -1 if count is None else count)
        return [(event_id, Span(pair, at_s, at_s), n) for event_id, pair, at_s, n in rows]

    def search(self, text: str, count: int) -> list[PastEvent]:
        """Return the events that have every word of `text`, the latest TCA first."""
        words = text.casefold().split()[:_MOST_WORDS]
        rows = self._database.execute(
            "SELECT id, tca_s, primary_id, primary_name, secondary_id, secondary_name, updates FROM events "
            f"WHERE 1 {'AND instr(words, ?) ' * len(words)} ORDER BY tca_s DESC LIMIT ?",
            *words,
            count,
        )
        return [
            PastEvent(event_id, _EPOCH + timedelta(seconds=at_s) if at_s else None, *rest)
            for event_id, at_s, *rest in rows
        ]
