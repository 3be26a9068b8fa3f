"""What an operations desk keeps, and the live inbox over it."""

from closepass.workspace.inbox import Inbox
from closepass.workspace.records import (
    MAX_NOTE_CHARACTERS,
    Arrival,
    Change,
    Note,
    PastEvent,
    Receipt,
    Status,
    Withdrawal,
)
from closepass.workspace.storage.database import WorkspaceError
from closepass.workspace.storage.store import Workspace, default_directory

__all__ = [
    "MAX_NOTE_CHARACTERS",
    "Arrival",
    "Change",
    "Inbox",
    "Note",
    "PastEvent",
    "Receipt",
    "Status",
    "Withdrawal",
    "Workspace",
    "WorkspaceError",
    "default_directory",
]
