"""Reads conjunction data messages and Pc histories, and groups them into events.

A file goes through these steps:

1. `loading` finds the files, and `reading` unpacks archives and records whatever is rejected.
2. `files` turns bytes into text or tables, and `detection` tells which format they are in.
3. `dialects` has a reader for each format, which finds each message's fields.
4. `content` interprets those fields as an `Update`, with `spelling` for single numbers, times and units.
5. `events` groups the updates of one close approach into an `Event`.
"""

from closepass.messages.columns import COLUMN_NAMES, REQUIRED_COLUMNS, check_columns
from closepass.messages.dialects.residuals import Residuals, read_residuals
from closepass.messages.events.grouping import group, pair_key
from closepass.messages.events.sequence import trend_series
from closepass.messages.files.tables import Table, read_table
from closepass.messages.files.text import decode
from closepass.messages.loading import is_candidate, load, message_files, read_file
from closepass.messages.model import (
    Catalog,
    Event,
    HardBody,
    Rejection,
    SpaceObject,
    Tracking,
    UnmappedTable,
    Update,
)
from closepass.messages.quality import QualityRow, quality_rows, tracking_text
from closepass.messages.reading import read_bytes
from closepass.messages.spelling.times import parse_time
from closepass.messages.spelling.values import object_id

__all__ = [
    "COLUMN_NAMES",
    "REQUIRED_COLUMNS",
    "Catalog",
    "Event",
    "HardBody",
    "QualityRow",
    "Rejection",
    "Residuals",
    "SpaceObject",
    "Table",
    "Tracking",
    "UnmappedTable",
    "Update",
    "check_columns",
    "decode",
    "group",
    "is_candidate",
    "load",
    "message_files",
    "object_id",
    "pair_key",
    "parse_time",
    "quality_rows",
    "read_bytes",
    "read_file",
    "read_residuals",
    "read_table",
    "tracking_text",
    "trend_series",
]
