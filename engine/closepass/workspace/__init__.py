"""What an operations desk keeps, and the live inbox over it."""

from closepass.workspace.database import WorkspaceError
from closepass.workspace.inbox import Inbox
from closepass.workspace.records import MAX_NOTE_CHARACTERS, Arrival, Change, Note, Receipt, Status
from closepass.workspace.store import Workspace, default_directory

__all__ = [
    "MAX_NOTE_CHARACTERS",
    "Arrival",
    "Change",
    "Inbox",
    "Note",
    "Receipt",
    "Status",
    "Workspace",
    "WorkspaceError",
    "default_directory",
]
