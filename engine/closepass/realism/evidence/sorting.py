"""Sorting a user's files into the kinds of evidence that a profile can be fitted from."""

import os
from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field

from closepass.common.errors import InputError
from closepass.common.progress import Progress, silent
from closepass.ephemerides import Ephemeris, is_oem, parse_oem
from closepass.messages import Event, Rejection, Residuals, group, read_residuals, read_table
from closepass.messages.dialects.residuals import RESIDUAL_COLUMNS
from closepass.messages.files.text import decode
from closepass.messages.loading import read_paths
from closepass.messages.reading import Reading
from closepass.realism.evidence.overlaps import overlap_residuals


@dataclass
class Evidence:
    """What a set of files holds for fitting profiles, and what could not be read.

    `residuals` come from residual tables and from overlapping ephemerides, and `events` come from CDMs.
    """

    residuals: list[Residuals] = field(default_factory=list)
    events: Sequence[Event] = ()
    rejected: list[Rejection] = field(default_factory=list)
    _ephemerides: list[Ephemeris] = field(default_factory=list, init=False, repr=False)

    @classmethod
    def from_paths(cls, paths: Sequence[str | os.PathLike[str]], progress: Progress = silent) -> "Evidence":
        """Read the evidence in files, folders and archives."""
        evidence = cls()
        catalog = read_paths(paths, Reading(take_other=evidence.take), progress)
        evidence.events = catalog.events
        evidence.compare_ephemerides()
        evidence.residuals.sort(key=lambda table: table.source)
        evidence.rejected += catalog.rejected
        return evidence

    @classmethod
    def from_uploads(cls, files: Iterable[tuple[str, bytes]], progress: Progress = silent) -> "Evidence":
        """Read the evidence in uploaded files, each given as its name and its bytes."""
        evidence = cls()
        reading = Reading(take_other=evidence.take)
        for name, data in files:
            progress(0.0, "Reading")
            reading.add(name, data, quiet=False)
        evidence.events = group(reading.updates)
        evidence.compare_ephemerides()
        evidence.rejected += reading.rejected
        return evidence

    def take(self, name: str, data: bytes) -> bool:
        """Read or reject a file that is meant as an OEM or a residual table. Return False for any other."""
        try:
            return self._take_ephemeris(name, data) or self._take_table(name, data)
        except InputError as error:
            self.rejected.append(Rejection(name, str(error).removeprefix(f"{name}: ")))
            return True

    def compare_ephemerides(self) -> None:
        """Turn the ephemerides taken so far into residuals."""
        tables, rejected = overlap_residuals(self._ephemerides)
        self.residuals += tables
        self.rejected += rejected
        self._ephemerides = []

    def _take_ephemeris(self, name: str, data: bytes) -> bool:
        try:
            if not is_oem(decode(data)):
                return False
        except InputError:
            return False
        self._ephemerides.append(parse_oem(data, name))
        return True

    def _take_table(self, name: str, data: bytes) -> bool:
        columns = _residual_header(name, data)
        if columns is None:
            return False
        if missing := [column.lower() for column in RESIDUAL_COLUMNS if column not in columns]:
            raise InputError(f"the residual table has no column {', '.join(missing)}")
        self.residuals.append(read_residuals(name, data))
        return True


def _residual_header(name: str, data: bytes) -> Sequence[str] | None:
    """Return a file's columns if some of them show that it is meant as a residual table, or else None."""
    for telltale in RESIDUAL_COLUMNS, ("R_M",), ("T_M",), ("CR_R", "CT_T"):
        with suppress(InputError):
            return read_table(name, data, telltale).columns
    return None
