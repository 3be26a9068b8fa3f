"""Files and folders to a catalog."""

import io
import os
import stat
from collections.abc import Iterable, Iterator
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

from closepass.batch import Workers, iterate_in_order
from closepass.batch.forked import can_fork
from closepass.common.errors import InputError
from closepass.common.progress import Progress, silent
from closepass.messages.columns import Columns
from closepass.messages.events.grouping import group
from closepass.messages.events.unread import mark_outdated
from closepass.messages.files import limits
from closepass.messages.files.litter import OWN_FOLDER, is_system_file, is_system_folder
from closepass.messages.model import Catalog
from closepass.messages.reading import SYSTEM_FILE, Reading

PathName = str | os.PathLike[str]

_READING_SHARE = 0.9
_FILES_PER_REPORT, _WORTH_FORKS = 50, 1000


class FoundFile(NamedTuple):
    path: str
    named: bool  # by the user, as against met in a folder


def load(
    *paths: PathName | Iterable[PathName], columns: Columns = None, progress: Progress = silent
) -> Catalog:
    """Read files, folders and archives, and group their messages into events.

    Bad input raises nothing: it is listed in `Catalog.rejected` with its cause, and the rest is loaded.
    `columns` says which of a table's own headers is which, as in `{"pc": "cdmPc"}`. It applies to each table
    that has all of those headers. It may be a list of such mappings.
    """
    return read_paths(paths, Reading(columns=columns), progress)


def read_paths(
    paths: Iterable[PathName | Iterable[PathName]],
    reading: Reading,
    progress: Progress,
    *,
    fork: bool = False,
) -> Catalog:
    """With `fork`, many files are shared among copies of this process. `reading` then takes only messages."""
    files = find_files(paths, reading)
    if fork and len(files) > _WORTH_FORKS and can_fork():
        parts = [
            files[start : start + _FILES_PER_REPORT] for start in range(0, len(files), _FILES_PER_REPORT)
        ]
        read_part, workers = partial(_read_part, reading.columns), Workers(fork=True)
        found_in_parts = iterate_in_order(read_part, parts, workers=workers, slow_items=True)
        for index, found in enumerate(found_in_parts):
            progress(_READING_SHARE * index / len(parts), "Reading messages")
            reading.updates += found[0]
            reading.rejected += found[1]
            reading.skipped += found[2]
    else:
        for index, file in enumerate(files):
            if index % _FILES_PER_REPORT == 0:
                reading.tick = partial(progress, _READING_SHARE * index / len(files), "Reading messages")
                reading.tick()
            _read(file, reading)
    progress(_READING_SHARE, "Grouping events")
    events = mark_outdated(group(reading.updates), reading.rejected)
    progress(1.0, "Loaded")
    rejected, skipped = (
        tuple(sorted(found, key=lambda each: each.source)) for found in (reading.rejected, reading.skipped)
    )
    return Catalog(events, rejected, skipped)


def _read(file: FoundFile, reading: Reading) -> None:
    try:
        data = read_file(file.path)
    except InputError as error:
        reading.reject(file.path, error)
    else:
        reading.add(file.path, data, quiet=not file.named)


def _read_part(columns: Columns, files: list[FoundFile]) -> tuple[list[Any], ...]:
    reading = Reading(columns=columns)
    for file in files:
        _read(file, reading)
    return reading.updates, reading.rejected, reading.skipped


def message_files(paths: PathName | Iterable[PathName]) -> list[Path]:
    """The files that `load` would open."""
    return [Path(file.path) for file in find_files([paths], Reading())]


def is_candidate(path: Path) -> bool:
    """Whether a load would open this file, or enter this folder, on meeting it in a folder."""
    return not (is_system_folder if path.is_dir() else is_system_file)(path.name)


def read_file(path: PathName) -> bytes:
    """A file's bytes. The InputError for one that is missing or too large leaves the name to the caller."""
    try:
        # Building a Path and a buffer would take as long as reading a message.
        with io.FileIO(path) as stream:
            status = os.fstat(stream.fileno())
            limits.check_file_size(status.st_size)
            if stat.S_ISREG(status.st_mode):
                return stream.readall()
            data = io.BufferedReader(stream).read(limits.MAX_FILE_BYTES + 1)  # a pipe states no size
    except OSError as error:
        raise InputError(_cause(error)) from None
    limits.check_file_size(len(data))
    return data


def find_files(paths: Iterable[PathName | Iterable[PathName]], reading: Reading) -> list[FoundFile]:
    """The files to open. What is skipped or cannot be listed is noted in `reading`."""
    files: dict[str, FoundFile] = {}
    folders_seen: set[Path] = set()
    for given in paths:
        for name in [given] if isinstance(given, str | os.PathLike) else given:
            path = Path(os.path.expanduser(name))  # noqa: PTH111 - Path's raises on a name such as ~$a.xlsx
            if not os.fspath(name) or "\0" in str(path):
                reading.reject(str(name), "that is no file name")
            elif os.path.isdir(path):  # noqa: PTH112 - Path's raises where access is denied
                for found in _walk(path, folders_seen, reading):
                    files.setdefault(found, FoundFile(found, named=False))
            else:
                files[str(path)] = FoundFile(str(path), named=True)
    return list(files.values())


def _walk(root: Path, seen: set[Path], reading: Reading) -> Iterator[str]:
    """Links are followed, and each folder is entered once."""
    folders = [root]
    while folders:
        folder = folders.pop()
        if (real := folder.resolve()) in seen:
            continue
        seen.add(real)
        try:
            entries = sorted(os.scandir(folder), key=lambda entry: entry.name)
        except OSError as error:
            reading.reject(str(folder), _cause(error))
            continue
        for entry in entries:
            try:
                is_folder, is_file = entry.is_dir(), entry.is_file()
            except OSError as error:
                reading.reject(entry.path, _cause(error))
                continue
            if is_folder and entry.name == OWN_FOLDER:
                continue
            if (is_system_folder if is_folder else is_system_file)(entry.name):
                reading.skip(entry.path, SYSTEM_FILE)
            elif is_folder:
                folders.append(Path(entry.path))
            elif is_file:
                yield entry.path
            else:
                reading.reject(entry.path, "it is a broken link, or not a regular file")


def _cause(error: OSError) -> str:
    if isinstance(error, FileNotFoundError):
        return "there is no such file or folder"
    return f"it cannot be read ({error.strerror or error})"
