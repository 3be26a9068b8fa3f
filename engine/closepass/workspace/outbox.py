"""Writes on their way to the workspace, which wait here while the disk is full."""

from closepass.messages import Rejection, Update
from closepass.workspace import readings
from closepass.workspace.database import WorkspaceError
from closepass.workspace.records import Arrival
from closepass.workspace.store import Workspace

# A folder of small files is saved in a few large transactions, since each one waits for the disk.
_TRANSACTION_BYTES = 32_000_000


class Outbox:
    """Without a workspace, it discards what it is given."""

    def __init__(self, workspace: Workspace | None) -> None:
        self.stored: dict[tuple[str, str], Arrival] = {}  # what the workspace is known to hold, by key
        self.failure: tuple[Rejection, ...] = ()
        self._workspace = workspace
        self._files: list[tuple[Arrival, bytes | None]] = []  # in order; None withdraws the arrival
        self._pairs_by_id: dict[str, str] = {}
        self._readings: list[tuple[Arrival, list[Update], list[Rejection]]] = []
        self._size = 0

    def keep(self, arrival: Arrival, data: bytes) -> None:
        self._files.append((arrival, data))
        self._size += len(data)
        if self._size > _TRANSACTION_BYTES and not self.failure:
            self.flush()

    def withdraw(self, arrival: Arrival) -> None:
        self._files = [(each, data) for each, data in self._files if each.key != arrival.key]
        self._files.append((arrival, None))
        self.stored.pop(arrival.key, None)

    def keep_reading(self, arrival: Arrival, updates: list[Update], rejections: list[Rejection]) -> None:
        if readings.is_worth_keeping(updates):
            self._readings.append((arrival, updates, rejections))

    def keep_event_ids(self, pairs_by_id: dict[str, str]) -> None:
        self._pairs_by_id |= pairs_by_id

    def flush(self) -> None:
        if self._workspace and (self._files or self._pairs_by_id or self._readings):
            try:
                self._write(self._workspace)
            except WorkspaceError as error:
                reason = f"{error} New messages are shown but not saved; saving is retried until it works."
                # Readings are only a cache: they must not take the last of the disk, or raise an alarm.
                self._readings = []
                self.failure = (Rejection("workspace", reason),) if self._files else ()
                return
        self._files, self._pairs_by_id, self._readings = [], {}, []
        self._size, self.failure = 0, ()

    def _write(self, workspace: Workspace) -> None:
        with workspace.transaction():
            for arrival, data in self._files:
                if data is None:
                    workspace.withdraw_file(arrival)
                else:
                    workspace.add_file(arrival, data)
            for arrival, updates, rejections in self._readings:
                workspace.add_reading(arrival, readings.to_json(updates, rejections))
            workspace.add_event_ids(self._pairs_by_id)
        self.stored |= {arrival.key: arrival for arrival, data in self._files if data is not None}
