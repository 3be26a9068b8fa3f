"""Removing old events from a workspace, once all that it has of them is safely written out."""

import io
import json
import os
import re
import zipfile
from collections.abc import Iterable, Sequence
from dataclasses import asdict
from datetime import datetime
from itertools import groupby
from pathlib import Path
from typing import NamedTuple

from closepass.common.errors import InputError
from closepass.common.files import write_atomically
from closepass.common.progress import Progress, silent
from closepass.results.wording import time_text
from closepass.workspace.records import Arrival, Span, chains
from closepass.workspace.storage.journal_tables import JournalEntry
from closepass.workspace.storage.store import Workspace

RECORD_VERSION = 1
_FILES_PER_ARCHIVE = 5_000
_BYTES_PER_ARCHIVE = 100_000_000
_CHAINS_PER_TRANSACTION = 500  # A server's own writes wait for each transaction.


class Chain(NamedTuple):
    """All that a workspace has of one approach, or of several that lie within minutes."""

    span: Span
    files: frozenset[str]
    entries: list[JournalEntry]


class Pruned(NamedTuple):
    events: int
    files: int
    still_served: int  # files that lie where they were read, and would be read again


def prunable(workspace: Workspace, before: datetime, now: datetime) -> list[Chain]:
    """Return what has its TCA before the time `before`. An event with no TCA goes by its time of receipt."""
    if before > now:
        raise InputError(f"{time_text(before)} is in the future, and only past events can be pruned.")
    found = []
    for span, parts in chains(workspace.index.parts(), lambda part: part[1]):
        files = frozenset(sha256 for sha256, _ in parts)
        last_s = span.last_s or max(workspace.arrivals_of(each)[0].received.timestamp() for each in files)
        if last_s < before.timestamp():
            found.append(Chain(span, files, _entries(workspace, span)))
    return found


def prune(
    workspace: Workspace, old: Sequence[Chain], folder: str | os.PathLike[str], progress: Progress = silent
) -> Pruned:
    """Write `old` to a new folder, and then remove it. An event that has had news meanwhile stays."""
    folder = Path(folder).expanduser()
    if folder.exists() and (not folder.is_dir() or any(folder.iterdir())):
        raise InputError(
            f"{folder} is not an empty folder. Choose a new one, so that nothing is overwritten."
        )
    checksums = dict.fromkeys(sha256 for chain in old for sha256 in sorted(chain.files))
    arrivals = {sha256: workspace.arrivals_of(sha256) for sha256 in checksums}
    _write_out(workspace, old, arrivals, folder, progress)
    events = 0
    for start in range(0, len(old), _CHAINS_PER_TRANSACTION):
        progress(start / len(old), "Removing")
        with workspace.transaction():
            for chain in old[start : start + _CHAINS_PER_TRANSACTION]:
                files = {sha256 for sha256, _ in workspace.index.parts_meeting(chain.span)}
                if (files, _entries(workspace, chain.span)) == (chain.files, chain.entries):
                    events += workspace.index.events_in(chain.span)
                    workspace.index.prune(chain.span, files)
                    workspace.journal.remove(chain.span, chain.entries)
    served = {each.path for same in arrivals.values() for each in same if each.path}
    return Pruned(events, len(arrivals), sum(map(os.path.exists, served)))


def _entries(workspace: Workspace, span: Span) -> list[JournalEntry]:
    return [each for each in workspace.journal.of_pair(span.pair) if span.meets(each.anchor.span)]


def _write_out(
    workspace: Workspace,
    old: Sequence[Chain],
    arrivals: dict[str, list[Arrival]],
    folder: Path,
    progress: Progress,
) -> None:
    journal = workspace.journal
    pairs = {chain.span.pair for chain in old}
    withdrawals = [
        each
        for each in map(journal.withdrawal, journal.withdrawal_numbers())
        if any(span.pair in pairs for span in each.spans)
    ]
    withdrawn = {sha256 for each in withdrawals for sha256 in each.files}
    firsts = sorted((same[0] for same in arrivals.values()), key=lambda each: each.sha256 in withdrawn)
    files: list[dict[str, object]] = []
    for is_withdrawn, kind in groupby(firsts, key=lambda each: each.sha256 in withdrawn):
        for number, batch in enumerate(_batches(kind), 1):
            progress(len(files) / len(firsts), "Writing out")
            archive = f"{'withdrawn' if is_withdrawn else 'messages'}/{number:04d}.zip"
            _write_archive(workspace, batch, folder / archive)
            files += [
                {
                    "archive": archive,
                    "member": _member(each),
                    "arrivals": list(map(asdict, arrivals[each.sha256])),
                }
                for each in batch
            ]
    record = {
        "version": RECORD_VERSION,
        "files": files,
        "journal": [_journal_row(each) for chain in old for each in chain.entries],
        "withdrawals": list(map(asdict, withdrawals)),
    }
    write_atomically(
        folder / "record.json", json.dumps(record, default=datetime.isoformat, indent=1).encode()
    )
    _sync(folder.parent, folder, *(each for each in folder.iterdir() if each.is_dir()))


def _journal_row(entry: JournalEntry) -> dict[str, object]:
    """Return an entry with the keys of the record's version 1."""
    note = asdict(entry.note)
    return asdict(entry.anchor) | {"simulated": False, "deed": note.pop("action")} | note


def _batches(arrivals: Iterable[Arrival]) -> list[list[Arrival]]:
    batches: list[list[Arrival]] = []
    size = 0
    for arrival in arrivals:
        size += arrival.size
        if not batches or len(batches[-1]) == _FILES_PER_ARCHIVE or size > _BYTES_PER_ARCHIVE:
            batches.append([])
            size = arrival.size
        batches[-1].append(arrival)
    return batches


def _write_archive(workspace: Workspace, arrivals: list[Arrival], path: Path) -> None:
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        for arrival in arrivals:
            archive.writestr(_member(arrival), workspace.file(arrival.sha256) or b"")
    path.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
    write_atomically(path, content.getvalue())
    with zipfile.ZipFile(path) as written:
        if written.testzip():
            raise InputError(f"{path} does not read back as it was written, so nothing was removed.")


def _member(arrival: Arrival) -> str:
    """Return a name for the file in an archive, which is unique and safe to unpack anywhere."""
    name = re.split(r"[/\\]", arrival.name)[-1]
    return f"{arrival.sha256[:16]}-{re.sub(r'[^A-Za-z0-9._-]+', '_', name)[-100:]}"


def _sync(*folders: Path) -> None:
    """Make the new names in these folders outlast a power cut. Windows has no way to ask for that."""
    for folder in folders if os.name == "posix" else ():
        handle = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(handle)
        finally:
            os.close(handle)
