"""Sorting a user's files into the two things that a profile can be fitted from."""

import os
from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field

from closepass.errors import InputError
from closepass.messages import (
    Event,
    Rejection,
    Residuals,
    Update,
    group,
    load,
    message_files,
    read_bytes,
    read_file,
    read_residuals,
    read_table,
)
from closepass.messages.residuals import RESIDUAL_COLUMNS
from closepass.progress import Progress, silent


@dataclass
class Evidence:
    """Residual tables and events, and what could not be read."""

    residuals: list[Residuals] = field(default_factory=list)
    events: Sequence[Event] = ()
    rejected: list[Rejection] = field(default_factory=list)

    @classmethod
    def from_paths(cls, paths: Sequence[str | os.PathLike[str]], progress: Progress = silent) -> "Evidence":
        catalog = load(paths, progress=progress)
        evidence = cls(events=catalog.events)
        unread = {each.source for each in (*catalog.rejected, *catalog.skipped)}
        tables = set()
        for name in sorted(unread.intersection(map(str, message_files(paths)))):
            with suppress(InputError):  # the catalog already says why the file cannot be opened
                if evidence._take_table(name, read_file(name)):
                    tables.add(name)
        evidence.rejected += [each for each in catalog.rejected if each.source not in tables]
        return evidence

    @classmethod
    def from_uploads(cls, files: Iterable[tuple[str, bytes]], progress: Progress = silent) -> "Evidence":
        evidence = cls()
        updates: list[Update] = []
        for name, data in files:
            progress(0.0, "Reading")
            read, rejected = read_bytes(name, data)
            updates += read
            if read or not evidence._take_table(name, data):
                evidence.rejected += rejected
        evidence.events = group(updates)
        return evidence

    def _take_table(self, name: str, data: bytes) -> bool:
        """Read or reject a file that is meant as a residual table. False if it is something else."""
        columns = _residual_header(name, data)
        if columns is None:
            return False
        if missing := [column.lower() for column in RESIDUAL_COLUMNS if column not in columns]:
            self.rejected.append(Rejection(name, f"the residual table has no column {', '.join(missing)}"))
            return True
        try:
            self.residuals.append(read_residuals(name, data))
        except InputError as error:
            self.rejected.append(Rejection(name, str(error).removeprefix(f"{name}: ")))
        return True


def _residual_header(name: str, data: bytes) -> Sequence[str] | None:
    for sign in RESIDUAL_COLUMNS, ("R_M",), ("T_M",), ("CR_R", "CT_T"):
        with suppress(InputError):
            return read_table(name, data, sign).columns
    return None
