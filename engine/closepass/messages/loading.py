"""Files and folders to a catalog."""

import os
from collections.abc import Iterable
from pathlib import Path

from closepass.messages.grouping import group
from closepass.messages.model import Catalog
from closepass.messages.reading import read_bytes
from closepass.progress import Progress, silent

PathLike = str | os.PathLike[str]


def message_files(paths: Iterable[PathLike]) -> list[Path]:
    roots = map(Path, paths)
    return [
        file
        for root in roots
        for file in (sorted(root.rglob("*")) if root.is_dir() else [root])
        if file.is_file()
    ]


def load(*paths: PathLike, progress: Progress = silent) -> Catalog:
    read = [read_bytes(str(file), file.read_bytes(), quiet=True) for file in message_files(paths)]
    return Catalog(
        group(u for updates, _ in read for u in updates), tuple(r for _, found in read for r in found)
    )
