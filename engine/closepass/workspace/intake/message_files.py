"""A file of messages as it is held in memory, and the one way in which a workspace reads a file."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace

from closepass.messages import Rejection, Update
from closepass.messages.reading import Reading
from closepass.workspace.records import Arrival, Span, chains


@dataclass(slots=True, eq=False)
class MessageFile:
    """One file's bytes, however many times they arrived, with those of its parts that are in memory."""

    arrivals: list[Arrival]
    # Whether it was uploaded, or lies in a path that this run serves. Otherwise it is archived.
    current: bool
    parts: dict[Span, "FilePart"] = field(default_factory=dict)
    # The bytes of a table that is in no database, so that it can be read again under another mapping.
    data: bytes | None = None

    @property
    def sha256(self) -> str:
        return self.arrivals[0].sha256


@dataclass(slots=True, eq=False)
class FilePart:
    """The updates that one file has for one chain of TCAs. Memory is filled and freed a part at a time."""

    file: MessageFile
    span: Span
    updates: list[Update]
    # When it last arrived or was asked for, in POSIX seconds.
    wanted_s: float = 0.0


def parts_of(updates: list[Update], file: MessageFile) -> list[FilePart]:
    return [FilePart(file, span, chain) for span, chain in chains(updates, Span.of)]


@dataclass(slots=True)
class FileContents:
    """What a file holds for one workspace."""

    updates: list[Update]
    rejected: list[Rejection] = field(default_factory=list)
    skipped: list[Rejection] = field(default_factory=list)
    # The messages that belong in the other workspace: simulated ones if this is real, and the reverse.
    foreign: list[Update] = field(default_factory=list)
    # Whether the updates come from the workspace's stored reading, so that the file was not parsed.
    is_from_store: bool = False

    @property
    def message_count(self) -> int:
        return len(self.updates) + len(self.foreign)


def read_arrival(
    arrival: Arrival,
    data: bytes,
    *,
    simulated: bool,
    quiet: bool = False,
    tick: Callable[[], None] = lambda: None,
) -> FileContents:
    """Read a file under the column mappings of its arrival, and give each message its time of receipt.

    `simulated` says which kind of message the workspace holds. `quiet` and `tick` are as for `Reading`.
    """
    reading = Reading(tick, columns=arrival.columns)
    reading.add(arrival.name, data, quiet=quiet)
    contents = FileContents([], reading.rejected, reading.skipped)
    for update, received in zip(reading.updates, arrival.receipts(len(reading.updates)), strict=True):
        kind = contents.updates if update.simulated == simulated else contents.foreign
        kind.append(replace(update, received=received))
    return contents
