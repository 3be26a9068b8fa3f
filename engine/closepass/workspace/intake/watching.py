"""Noticing files that appear or change in served folders."""

import logging
import os
import threading
import time
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import NamedTuple

from closepass.messages import is_candidate, message_files
from closepass.messages.loading import find_files
from closepass.messages.reading import Reading

_TICK_S = 0.25
# Writes from another machine to a network share raise no notification, so everything is also rescanned.
_RESCAN_S = 1.0
_RESCAN_SHARE_OF_TIME = 0.04
_PARTIAL_DOWNLOADS = (".part", ".partial", ".filepart", ".crdownload")
_DATABASE_FILES = (".sqlite", ".sqlite-journal", ".sqlite-wal", ".sqlite-shm")

_log = logging.getLogger(__name__)


class ServedFile(NamedTuple):
    """A file under a served path. Its signature is its device, inode, size and two times of change."""

    name: str  # as `load` would name it
    path: str  # absolute
    in_folder: bool  # rather than named by the user
    signature: tuple[int, ...]

    @property
    def lasting_signature(self) -> str:
        """The signature without the device and inode, which may be numbered anew at the next mount."""
        return " ".join(map(str, self.signature[2:]))

    @property
    def size(self) -> int:
        return self.signature[2] if self.signature else 0

    @property
    def inode(self) -> tuple[int, ...]:
        """The device and inode, or an empty tuple where the file system has no inodes."""
        return self.signature[:2] if any(self.signature[1:2]) else ()


class ServedPaths:
    """Tells which files under the served paths have changed since they were last read."""

    def __init__(self, paths: Iterable[str | os.PathLike[str]]) -> None:
        self.walk = Reading()  # what the latest rescan could not enter, or passed over
        self._names = {_absolute(path): Path(path) for path in paths}
        self._signatures: dict[str, tuple[int, ...] | None] = {}  # None until read
        self._next_rescan = 0.0

    def folders(self) -> list[Path]:
        return list(filter(os.path.isdir, self._names))

    @property
    def count(self) -> int:
        return len(self._signatures)

    def has(self, path: str) -> bool:
        return path in self._signatures

    def mark_read(self, file: ServedFile) -> None:
        self._signatures[file.path] = file.signature

    def changes(self, hints: Iterable[str] | None) -> tuple[list[ServedFile], list[str]]:
        """Return the files that have changed and the paths that have vanished.

        Only the paths in `hints` are looked at, unless that is None or a rescan is due.
        """
        hinted = set(hints or ())
        # A notification outranks the signature, whose clock may be too coarse to have moved.
        self._signatures |= dict.fromkeys(hinted & self._signatures.keys())
        if hints is None or time.monotonic() >= self._next_rescan:
            return self._rescan()
        present = set(filter(os.path.exists, hinted))
        changed: list[ServedFile] = []
        for root in self._names:
            paths = _files_among(present, root) if os.path.isdir(root) else [str(root)]  # noqa: PTH112
            changed += self._changed(root, paths)
        return changed, self._drop((hinted - present) & self._signatures.keys())

    def _rescan(self) -> tuple[list[ServedFile], list[str]]:
        start = time.monotonic()
        self.walk = Reading()
        changed: list[ServedFile] = []
        found: set[str] = set()
        for root in self._names:
            paths = [file.path for file in find_files([root], self.walk)]
            changed += self._changed(root, paths)
            found.update(paths)
        self._next_rescan = start + max(_RESCAN_S, (time.monotonic() - start) / _RESCAN_SHARE_OF_TIME)
        return changed, self._drop(self._signatures.keys() - found)

    def _changed(self, root: Path, paths: list[str]) -> Iterator[ServedFile]:
        root_text, name = str(root), str(self._names[root])
        inside, prefix = (str(each / "_")[:-1] for each in (root, self._names[root]))
        for path in paths:
            in_folder = path != root_text
            # Closing another handle on the database would drop SQLite's locks on it.
            if path.endswith(_DATABASE_FILES) or (in_folder and path.endswith(_PARTIAL_DOWNLOADS)):
                continue
            signature = _signature(path)
            if self._signatures.setdefault(path, None) != signature:
                yield ServedFile(
                    prefix + path.removeprefix(inside) if in_folder else name, path, in_folder, signature
                )

    def _drop(self, paths: set[str]) -> list[str]:
        for path in paths:
            del self._signatures[path]
        return list(paths)


def _absolute(given: str | os.PathLike[str]) -> Path:
    """Return the path as notifications will name it, which for a folder is its real path.

    A link to a file stays a link, because it may be pointed at another file.
    """
    path = Path(os.path.expanduser(given))  # noqa: PTH111 - Path's raises on a name such as ~$a.xlsx
    return path.resolve() if os.path.isdir(path) else path.parent.resolve() / path.name  # noqa: PTH112


def _files_among(paths: Iterable[str], folder: Path) -> list[str]:
    """Return the files at or under `paths` that loading `folder` would reach."""
    reached = [
        path
        for path in map(Path, sorted(paths))
        if folder in path.parents
        and all(is_candidate(step) for step in (path, *path.parents) if folder in step.parents)
    ]
    return [str(file) for file in message_files(reached) if file.is_file()]


def _signature(path: str) -> tuple[int, ...]:
    try:
        status = os.stat(path)  # noqa: PTH116 - a Path for each of 10,000 files would double a rescan
    except OSError:
        return ()
    return status.st_dev, status.st_ino, status.st_size, status.st_mtime_ns, status.st_ctime_ns


def ticks(folders: list[Path], stop: threading.Event) -> Iterator[list[str] | None]:
    """Yield the paths that the system says have changed, at once, and an empty list a few times a second.

    The first tick is None, for whatever arrived before watching began.
    """
    if folders:
        import watchfiles

        notifications = watchfiles.watch(
            *folders,
            watch_filter=None,
            debounce=int(_TICK_S * 1000),
            rust_timeout=int(_TICK_S * 1000),
            yield_on_timeout=True,
            stop_event=stop,
            ignore_permission_denied=True,
        )
        try:
            for index, changes in enumerate(notifications):
                yield [path for _, path in changes] if index else None
        except (OSError, RuntimeError) as error:
            _log.warning("File notifications failed (%s). Folders are rescanned instead.", error)
    while not stop.wait(_TICK_S):
        yield []
