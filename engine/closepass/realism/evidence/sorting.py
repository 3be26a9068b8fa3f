"""Sorting a user's files into the two things that a profile can be fitted from."""

import os
from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field

from closepass.errors import InputError
from closepass.messages import Event, Rejection, Residuals, group, read_residuals, read_table
from closepass.messages.dialects.residuals import RESIDUAL_COLUMNS
from closepass.messages.loading import read_paths
from closepass.messages.reading import Reading
from closepass.progress import Progress, silent


@dataclass
class Evidence:
    """Residual tables and events, and what could not be read."""

    residuals: list[Residuals] = field(default_factory=list)
    events: Sequence[Event] = ()
    rejected: list[Rejection] = field(default_factory=list)

    @classmethod
    def from_paths(cls, paths: Sequence[str | os.PathLike[str]], progress: Progress = silent) -> "Evidence":
        evidence = cls()
        catalog = read_paths(paths, Reading(take_other=evidence._take_table), progress)
        evidence.events = catalog.events
        evidence.residuals.sort(key=lambda table: table.source)
        evidence.rejected += catalog.rejected
        return evidence

    @classmethod
    def from_uploads(cls, files: Iterable[tuple[str, bytes]], progress: Progress = silent) -> "Evidence":
        evidence = cls()
        reading = Reading(take_other=evidence._take_table)
        for name, data in files:
            progress(0.0, "Reading")
            reading.add(name, data, quiet=False)
        evidence.events = group(reading.updates)
        evidence.rejected += reading.rejected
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
