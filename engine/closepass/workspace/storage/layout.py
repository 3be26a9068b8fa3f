"""The workspace's tables, given as the steps from each version to the next. All of it runs on SQLite 3.34.

Times are ISO 8601 in UTC, or POSIX seconds where the name ends in `_s`.
"""

from closepass.workspace.storage.database import Layout

_APPLICATION_ID = int.from_bytes(b"CLPS")

_VERSION_1 = (
    "CREATE TABLE contents (sha256 TEXT PRIMARY KEY, data BLOB NOT NULL)",
    # `path` is empty for an upload.
    """CREATE TABLE arrivals (
        id INTEGER PRIMARY KEY AUTOINCREMENT, sha256 TEXT NOT NULL REFERENCES contents,
        size INTEGER NOT NULL, name TEXT NOT NULL, path TEXT NOT NULL, received TEXT NOT NULL,
        UNIQUE (sha256, path))""",
    "CREATE TABLE event_ids (id TEXT PRIMARY KEY, pair TEXT NOT NULL)",
    # `status` is null for a plain note.
    """CREATE TABLE journal (
        id INTEGER PRIMARY KEY AUTOINCREMENT, pair TEXT NOT NULL, tca TEXT, days_to_tca REAL NOT NULL,
        time TEXT NOT NULL, text TEXT NOT NULL, author TEXT, status TEXT)""",
    "CREATE TABLE radii (object_id TEXT PRIMARY KEY, radius_m REAL NOT NULL CHECK (radius_m > 0))",
    "CREATE TABLE settings (name TEXT PRIMARY KEY, json TEXT NOT NULL)",
    "CREATE TABLE models (name TEXT PRIMARY KEY, sha256 TEXT NOT NULL, data BLOB NOT NULL)",
    f"PRAGMA application_id = {_APPLICATION_ID}",
)

_VERSION_2 = (
    "DROP TABLE IF EXISTS readings",  # This was version 1's cache.
    "ALTER TABLE arrivals ADD COLUMN earlier TEXT",
    "ALTER TABLE arrivals ADD COLUMN columns TEXT",
    "CREATE INDEX arrivals_by_path ON arrivals (path)",
    "CREATE INDEX event_ids_by_pair ON event_ids (pair)",
    "ALTER TABLE journal ADD COLUMN deed TEXT",
    "ALTER TABLE journal ADD COLUMN json TEXT",
    "CREATE INDEX journal_by_pair ON journal (pair)",
    "CREATE INDEX journal_by_deed ON journal (deed)",
    # The updates of one file for one chain of TCAs. `reading` is a cache, and null once the part is pruned.
    """CREATE TABLE parts (
        sha256 TEXT NOT NULL REFERENCES contents ON DELETE CASCADE,
        pair TEXT NOT NULL, first_s REAL NOT NULL, last_s REAL NOT NULL, pruned INTEGER NOT NULL DEFAULT 0,
        seal TEXT, reading BLOB, UNIQUE (sha256, pair, first_s))""",
    "CREATE INDEX parts_by_pair ON parts (pair, last_s, first_s, sha256, pruned)",
    "CREATE INDEX parts_by_time ON parts (last_s)",
    # The events that the parts group into, for searching. `words` is in lower case.
    """CREATE TABLE events (
        id TEXT PRIMARY KEY, pair TEXT NOT NULL, tca_s REAL NOT NULL, received_s REAL NOT NULL,
        primary_id TEXT NOT NULL, primary_name TEXT NOT NULL, secondary_id TEXT NOT NULL,
        secondary_name TEXT NOT NULL, updates INTEGER NOT NULL, words TEXT NOT NULL)""",
    "CREATE INDEX events_by_pair ON events (pair, tca_s)",
    "CREATE INDEX events_by_receipt ON events (received_s, tca_s)",
    # Files that have no parts yet. Each leaves as it is read, so an upgrade resumes where it was cut off.
    "CREATE TABLE unindexed (sha256 TEXT PRIMARY KEY REFERENCES contents ON DELETE CASCADE)",
    "INSERT INTO unindexed SELECT sha256 FROM arrivals GROUP BY sha256 ORDER BY min(id)",
    "CREATE TRIGGER to_index AFTER INSERT ON contents BEGIN INSERT INTO unindexed VALUES (NEW.sha256); END",
    # Served files that were stored with nothing rejected, and need no reading while they stay as they are.
    "CREATE TABLE served (path TEXT PRIMARY KEY, signature TEXT NOT NULL) WITHOUT ROWID",
    # The count rises whenever files or parts are removed or replaced, so that other processes let go of them.
    "CREATE TABLE removals (count INTEGER NOT NULL)",
    "INSERT INTO removals VALUES (0)",
    """CREATE TABLE withdrawals (
        number INTEGER PRIMARY KEY AUTOINCREMENT, time TEXT NOT NULL, author TEXT, reason TEXT NOT NULL,
        subject TEXT NOT NULL, restored INTEGER NOT NULL DEFAULT 0, json TEXT NOT NULL)""",
    "CREATE TABLE looks (analyst TEXT PRIMARY KEY, time TEXT NOT NULL)",
)

_VERSION_3 = (
    # Files that could not be read. `data` is null if they are in `contents`, or were too large to keep.
    """CREATE TABLE rejected (
        sha256 TEXT NOT NULL, path TEXT NOT NULL, reader TEXT NOT NULL, dismissed INTEGER NOT NULL DEFAULT 0,
        json BLOB NOT NULL, data BLOB, UNIQUE (sha256, path))""",
    # What analysts did that can change a colour. `undo` is the opposite action, and null once it is used.
    """CREATE TABLE actions (
        number INTEGER PRIMARY KEY AUTOINCREMENT, time TEXT NOT NULL, author TEXT, text TEXT NOT NULL,
        reviewed INTEGER NOT NULL DEFAULT 0, undo BLOB)""",
    "CREATE INDEX actions_to_review ON actions (number) WHERE NOT reviewed",
    # Each event's colour as it was last recorded. Its changes are in `journal`.
    """CREATE TABLE colours (
        event_id TEXT PRIMARY KEY, pair TEXT NOT NULL, tca TEXT NOT NULL, tca_s REAL NOT NULL,
        state BLOB NOT NULL)""",
    "CREATE INDEX colours_by_pair ON colours (pair)",
)

WORKSPACE_LAYOUT = Layout(
    "workspace",
    _APPLICATION_ID,
    (_VERSION_1, _VERSION_2, _VERSION_3),
    "Restore a copy, or choose another folder",
)
