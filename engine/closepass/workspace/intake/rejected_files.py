"""The inputs that could not be read.

A rejected message may be the newest word on an event, which is then not green. So it must not vanish with a
restart, or with its file. It is kept until an analyst dismisses it, or a mended copy arrives.
"""

from collections.abc import Iterable, Sequence, Set
from contextlib import suppress
from dataclasses import replace

from closepass.common.errors import InputError
from closepass.messages import Rejection, Update, read_file
from closepass.messages.events.unread import is_readable_copy
from closepass.messages.files.limits import MAX_FILE_BYTES
from closepass.workspace.intake.write_queue import WriteQueue
from closepass.workspace.records import UPLOADED, Arrival, FileKey, RejectedFile, checksum
from closepass.workspace.storage.store import Workspace


class RejectedFiles:
    """Every rejected upload is kept. A served file is kept if it may be for an event, or else only listed."""

    def __init__(self, workspace: Workspace, writes: WriteQueue) -> None:
        self._workspace, self._writes = workspace, writes
        self._files: dict[FileKey, RejectedFile] = {}
        # The keys of the files that came under each upload's name or at each served path.
        self._by_place: dict[str, set[FileKey]] = {}
        # Whether a file that may have been for an event has become readable. The desk clears this.
        self.one_was_mended = False

    def all(self) -> list[RejectedFile]:
        """Return the files that have not been dismissed, oldest first."""
        return [each for each in list(self._files.values()) if not each.dismissed]

    def with_dismissed(self) -> list[RejectedFile]:
        return list(self._files.values())

    def get(self, key: FileKey) -> RejectedFile | None:
        return self._files.get(key)

    def data_of(self, file: RejectedFile) -> bytes | None:
        """Return the file's bytes, or None if they were too many to keep or are no longer where they were."""
        if file.kept:
            return self._workspace.rejected.data(file.arrival.key) or self._workspace.file(
                file.arrival.sha256
            )
        with suppress(InputError):
            data = read_file(file.arrival.path)
            return data if checksum(data) == file.arrival.sha256 else None
        return None

    def reload(self) -> None:
        """Take over what the workspace holds, which another process or an analyst may have changed."""
        # While writes are waiting, the workspace lacks some of what is known here.
        stays = [each for each in self._files.values() if not (each.kept and self._writes.is_empty)]
        # The list is replaced whole, so that neither a failed read nor another thread finds it empty.
        self._files = {each.arrival.key: each for each in (*stays, *self._workspace.rejected.all())}
        self._by_place = {}
        for file in self.with_dismissed():
            self._list(file)

    def record(
        self,
        arrival: Arrival,
        rejections: Sequence[Rejection],
        data: bytes | None,
        *,
        keep: bool,
        dismissed: Set[Rejection] = frozenset(),
    ) -> None:
        """Note what could not be read of a file, which may be nothing.

        `data` is None if the file is stored already. With `keep`, it stays listed even if it is deleted.
        A new file counts as dismissed if all its faults are among `dismissed`.
        """
        known = self._files.get(arrival.key)
        if not rejections:
            if known:
                self._remove(known)
            return
        first = known.arrival if known else arrival
        file = RejectedFile(first, tuple(_as_received(each, first) for each in rejections))
        file = replace(
            file,
            kept=keep or arrival.path == UPLOADED or file.may_be_for_an_event or bool(known and known.kept),
            dismissed=known.dismissed if known else dismissed >= set(rejections),
        )
        self._list(file)
        if file.kept:
            data = data if arrival.size <= MAX_FILE_BYTES else None
            self._writes.put(lambda workspace: workspace.rejected.put(file, data), len(data or b""))

    def dismissed_before_growing(self, arrival: Arrival, data: bytes) -> set[Rejection]:
        """Return the faults that were dismissed in the shorter versions of a served file."""
        earlier = (self._files[key] for key in self._by_place.get(arrival.path, ()))
        dismissed = (each for each in earlier if each.dismissed and each.arrival.is_start_of(data))
        return {rejection for each in dismissed for rejection in each.rejections}

    def drop_mended(self, arrival: Arrival, data: bytes, updates: Sequence[Update]) -> None:
        """Forget the earlier files of the same name or path that this one, with these updates, replaces."""
        for key in list(self._by_place.get(_place(arrival), ())):
            old = self._files[key]
            if key == arrival.key:
                continue
            headings = [each.heading for each in old.rejections if each.heading]
            was_cut_short = old.arrival.is_start_of(data)
            is_mended = bool(headings) and all(
                any(is_readable_copy(heading, update) for update in updates) for heading in headings
            )
            is_overwritten = bool(arrival.path and updates and not headings)
            if was_cut_short or is_mended or is_overwritten or not old.kept:
                self._remove(old)

    def drop_if_completed(self, key: FileKey, data: bytes) -> None:
        """Forget a file if these bytes begin with all of its own, as after it was finished and renamed."""
        if (old := self._files.get(key)) and old.arrival.is_start_of(data):
            self._remove(old)

    def drop_unkept(self, paths: Iterable[str]) -> None:
        """Forget the files that were listed only for as long as they lay at these paths."""
        for key in [key for path in paths for key in self._by_place.get(path, ())]:
            if not self._files[key].kept:
                self._remove(self._files[key])

    def _list(self, file: RejectedFile) -> None:
        self._files[file.arrival.key] = file
        self._by_place.setdefault(_place(file.arrival), set()).add(file.arrival.key)

    def _remove(self, file: RejectedFile) -> None:
        key, place = file.arrival.key, _place(file.arrival)
        del self._files[key]
        self.one_was_mended |= file.may_be_for_an_event
        self._by_place[place].discard(key)
        if not self._by_place[place]:
            del self._by_place[place]
        if file.kept:
            self._writes.put(lambda workspace: workspace.rejected.remove(key))


def _as_received(rejection: Rejection, arrival: Arrival) -> Rejection:
    heading = rejection.heading
    return (
        replace(rejection, heading=replace(heading, received_s=arrival.received.timestamp()))
        if heading
        else rejection
    )


def _place(arrival: Arrival) -> str:
    return arrival.path or f"upload {arrival.name}"
