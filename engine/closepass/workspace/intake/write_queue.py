"""Writes on their way to the workspace, which wait here for as long as the disk is full."""

from collections.abc import Callable
from typing import NamedTuple

from closepass.workspace.storage.database import WorkspaceError
from closepass.workspace.storage.store import Workspace


class _Write(NamedTuple):
    run: Callable[[Workspace], None]
    vital: bool


class WriteQueue:
    """Collects writes, so that many share one transaction and one wait for the disk."""

    def __init__(self, workspace: Workspace) -> None:
        # Why the writes that are waiting could not be made.
        self.fault: str | None = None
        # The bytes of the files that are waiting.
        self.size = 0
        # The number of the last arrival that this process knows, so that it does not fetch its own back.
        self.last_known_arrival = 0
        self._workspace = workspace
        self._writes: list[_Write] = []

    @property
    def is_empty(self) -> bool:
        return not self._writes

    @property
    def has_vital(self) -> bool:
        return any(each.vital for each in self._writes)

    def put(self, write: Callable[[Workspace], None], size: int = 0, *, vital: bool = True) -> None:
        """Queue a write. One that is not vital only fills a cache, and is dropped quietly if it fails."""
        self._writes.append(_Write(write, vital))
        self.size += size

    def flush(self) -> None:
        """Make all the writes. If that fails, the vital ones wait for the next try."""
        if not self._writes:
            return
        try:
            with self._workspace.transaction():
                was_up_to_date = self._workspace.last_arrival() <= self.last_known_arrival
                for write in self._writes:
                    write.run(self._workspace)
                last = self._workspace.last_arrival()
        except WorkspaceError as error:
            self._writes = [each for each in self._writes if each.vital]
            cause = f"{error} New messages are shown but not saved; saving is retried until it works."
            self.fault = cause if self._writes else None
        else:
            self._writes, self.size, self.fault = [], 0, None
            if was_up_to_date:
                self.last_known_arrival = max(last, self.last_known_arrival)
