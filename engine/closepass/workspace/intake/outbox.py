"""Writes on their way to the workspace, which wait here while the disk is full."""

from collections.abc import Callable

from closepass.messages import Rejection
from closepass.workspace.storage.database import WorkspaceError
from closepass.workspace.storage.store import Workspace

Write = Callable[[Workspace], None]


class Outbox:
    """Without a workspace, it discards what it is given."""

    def __init__(self, workspace: Workspace | None) -> None:
        self.failure: tuple[Rejection, ...] = ()
        self.size = 0  # of the files that wait
        self.seen_up_to = 0  # the last arrival that is known here, so that our own are not fetched back
        self._workspace = workspace
        self._writes: list[tuple[Write, bool]] = []

    @property
    def is_empty(self) -> bool:
        return not self._writes

    @property
    def has_vital(self) -> bool:
        return any(vital for _, vital in self._writes)

    def put(self, write: Write, size: int = 0, *, vital: bool = True) -> None:
        """A write that is not vital is dropped if it fails, and raises no alarm."""
        if self._workspace:
            self._writes.append((write, vital))
            self.size += size

    def flush(self) -> None:
        """In one transaction, since each waits for the disk."""
        if not (self._workspace and self._writes):
            return
        try:
            with self._workspace.transaction():
                up_to_date = self._workspace.last_arrival() <= self.seen_up_to
                for write, _ in self._writes:
                    write(self._workspace)
                last = self._workspace.last_arrival()
        except WorkspaceError as error:
            reason = f"{error} New messages are shown but not saved; saving is retried until it works."
            self._writes = [(write, vital) for write, vital in self._writes if vital]
            self.failure = (Rejection("workspace", reason),) if self._writes else ()
        else:
            self._writes, self.size, self.failure = [], 0, ()
            if up_to_date:
                self.seen_up_to = max(last, self.seen_up_to)
