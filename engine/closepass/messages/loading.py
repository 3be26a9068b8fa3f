"""Finds the files under the given paths, reads them, and returns a catalog of their events."""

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
from closepass.messages.files.other_files import OWN_FOLDER, is_system_file, is_system_folder
from closepass.messages.model import Catalog, Rejection
from closepass.messages.reading import SYSTEM_FILE, Reading

PathName = str | os.PathLike[str]

_READING_SHARE = 0.9  # of the progress bar; grouping takes the rest
_FILES_PER_REPORT = 50
_FEWEST_FILES_TO_FORK = 1000


class FoundFile(NamedTuple):
    """A file that is to be read."""

    path: str
    named: bool  # True if the user named it, and False if it was found in a folder


def load(
    *paths: PathName | Iterable[PathName], columns: Columns = None, progress: Progress = silent
) -> Catalog:
    """Read files, folders and archives, and group their messages into events.

    A file that cannot be read raises no error. It is listed in `Catalog.rejected` with its cause, and the
    rest is loaded.

    Parameters
    ----------
    *paths : str, path, or iterable of them
        Files, folders or archives. Folders are searched recursively. Formats are told from the content.
    columns : dict or list of dict, optional
        Says which of a table's own headers is which column of a Pc history, as in ``{"pc": "cdmPc"}``.
        The columns are primary_id, secondary_id, created, tca, pc, miss_m and series. A mapping applies to
        each table that has all of its headers. Of several mappings, the first that fits is used.
    progress : callable, optional
        Called with the share of the work that is done, from 0 to 1, and the name of the stage.

    Returns
    -------
    Catalog
        The events in order of TCA, and the inputs that were rejected or skipped.

    Raises
    ------
    InputError
        If `columns` itself is not a valid mapping.

    Examples
    --------
    >>> catalog = closepass.load("sample_data/messages/rises-late")
    >>> len(catalog.events), len(catalog.rejected)
    (1, 0)
    """
    return read_paths(paths, Reading(columns=columns), progress)


def read_paths(
    paths: Iterable[PathName | Iterable[PathName]],
    reading: Reading,
    progress: Progress,
    *,
    fork: bool = False,
) -> Catalog:
    """Read `paths` into `reading`, and return the catalog, as `load` does.

    With `fork`, a large number of files is shared among copies of this process. Those copies do not call
    `reading.take_other`.
    """
    files = find_files(paths, reading)
    if fork and len(files) > _FEWEST_FILES_TO_FORK and can_fork():
        parts = [
            files[start : start + _FILES_PER_REPORT] for start in range(0, len(files), _FILES_PER_REPORT)
        ]
        read_part, workers = partial(_read_part, reading.columns), Workers(fork=True)
        found_in_parts = iterate_in_order(read_part, parts, workers=workers, slow_items=True)
        for index, (updates, rejected, skipped) in enumerate(found_in_parts):
            progress(_READING_SHARE * index / len(parts), "Reading messages")
            reading.updates += updates
            reading.rejected += rejected
            reading.skipped += skipped
    else:
        for index, file in enumerate(files):
            if index % _FILES_PER_REPORT == 0:
                reading.tick = partial(progress, _READING_SHARE * index / len(files), "Reading messages")
                reading.tick()
            _read(file, reading)
    progress(_READING_SHARE, "Grouping events")
    events = mark_outdated(group(reading.updates), reading.rejected)
    progress(1.0, "Loaded")
    return Catalog(events, _by_source(reading.rejected), _by_source(reading.skipped))


def _by_source(rejections: list[Rejection]) -> tuple[Rejection, ...]:
    return tuple(sorted(rejections, key=lambda each: each.source))


def _read(file: FoundFile, reading: Reading) -> None:
    try:
        data = read_file(file.path)
    except InputError as error:
        reading.reject(file.path, error)
    else:
        reading.add(file.path, data, quiet=not file.named)


def _read_part(columns: Columns, files: list[FoundFile]) -> tuple[list[Any], ...]:
    """Read some files in a worker process, and return their updates, rejections and skipped files."""
    reading = Reading(columns=columns)
    for file in files:
        _read(file, reading)
    return reading.updates, reading.rejected, reading.skipped


def message_files(paths: PathName | Iterable[PathName]) -> list[Path]:
    """Return the files that `load` would open."""
    return [Path(file.path) for file in find_files([paths], Reading())]


def is_candidate(path: Path) -> bool:
    """Whether `load` would open this file, or enter this folder, if it found it inside a folder."""
    return not _is_system_entry(path.name, is_folder=path.is_dir())


def _is_system_entry(name: str, *, is_folder: bool) -> bool:
    return is_system_folder(name) if is_folder else is_system_file(name)


def read_file(path: PathName) -> bytes:
    """Return a file's bytes.

    Raises InputError if the file is missing, unreadable or too large. The error does not name the file, so
    that the caller can.
    """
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
    """Return the files to open. What is skipped or cannot be listed is recorded in `reading`."""
    files: dict[str, FoundFile] = {}
    folders_seen: set[Path] = set()
    for given in paths:
        for name in [given] if isinstance(given, str | os.PathLike) else given:
            path = Path(os.path.expanduser(name))  # noqa: PTH111 - pathlib fails on a name like ~$a.xlsx
            if not os.fspath(name) or "\0" in str(path):
                reading.reject(str(name), "that is no file name")
            elif os.path.isdir(path):  # noqa: PTH112 - pathlib raises an error if access is denied
                for found in _walk(path, folders_seen, reading):
                    files.setdefault(found, FoundFile(found, named=False))
            else:
                files[str(path)] = FoundFile(str(path), named=True)
    return list(files.values())


def _walk(root: Path, seen: set[Path], reading: Reading) -> Iterator[str]:
    """Yield the path of each file below `root`. Links are followed, and each folder is entered once."""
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
            if _is_system_entry(entry.name, is_folder=is_folder):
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
