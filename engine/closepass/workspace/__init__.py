"""What an operations desk keeps: its messages, each event's record, and its settings.

`Workspace` is the database. `Inbox`, `Journal` and `StoredSettings` are its three parts as they are held in
memory. None of them computes a colour: `closepass.desk.Desk` puts them together, and is their one writer.
"""

from closepass.workspace.inbox import Inbox
from closepass.workspace.journal import Journal
from closepass.workspace.records import (
    MAX_NOTE_CHARACTERS,
    Arrival,
    Change,
    JournalAction,
    Note,
    PastEvent,
    Receipt,
    RejectedFile,
    Status,
    Withdrawal,
)
from closepass.workspace.storage.database import WorkspaceError
from closepass.workspace.storage.store import Workspace, default_directory
from closepass.workspace.stored_settings import StoredSettings

__all__ = [
    "MAX_NOTE_CHARACTERS",
    "Arrival",
    "Change",
    "Inbox",
    "Journal",
    "JournalAction",
    "Note",
    "PastEvent",
    "Receipt",
    "RejectedFile",
    "Status",
    "StoredSettings",
    "Withdrawal",
    "Workspace",
    "WorkspaceError",
    "default_directory",
]
