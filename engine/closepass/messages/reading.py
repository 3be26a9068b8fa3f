"""Reads one file's bytes, and collects its updates and the reasons for whatever could not be read."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field

from closepass.common.errors import Cancelled, InputError
from closepass.messages.columns import Columns, check_columns
from closepass.messages.detection import read_messages
from closepass.messages.events.unread import heading_of
from closepass.messages.files import limits
from closepass.messages.files.containers import ArchiveMember, LimitReached, UnpackBudget, members_of
from closepass.messages.files.other_files import is_document, is_system_file
from closepass.messages.model import Rejection, Update
from closepass.messages.refusals import NoMessages, OtherData

UNEXPECTED = "an unexpected error in Closepass stopped the reading"
SYSTEM_FILE = "it belongs to the operating system or a tool"
_UPDATES_PER_TICK = 1000


def read_bytes(
    name: str, data: bytes, *, quiet: bool = False, columns: Columns = None
) -> tuple[list[Update], list[Rejection]]:
    """Read a file in any format, or an archive of such files, and return its updates and rejections.

    Bad content never raises an error. Pass `quiet=True` for a file that was found in a folder, and not named
    by the user: a README or a residual table is then skipped instead of rejected. `columns` is as for `load`.
    """
    reading = Reading(columns=columns)
    reading.add(name, data, quiet=quiet)
    return reading.updates, reading.rejected


@dataclass
class Reading:
    """Collects the updates, rejections and skipped files of one or more files.

    `tick` is called at intervals inside a large file, so that the caller can report progress or cancel.
    `take_other` is called with the name and bytes of each file that holds no messages. If it returns True,
    the caller has used the file, which is then neither rejected nor skipped.
    """

    tick: Callable[[], None] = lambda: None
    take_other: Callable[[str, bytes], bool] = lambda name, data: False
    updates: list[Update] = field(default_factory=list)
    rejected: list[Rejection] = field(default_factory=list)
    skipped: list[Rejection] = field(default_factory=list)
    columns: Columns = None
    _taken: int = field(default=0, init=False)
    _mappings: tuple[dict[str, str], ...] = field(init=False)

    def __post_init__(self) -> None:
        self._mappings = check_columns(self.columns)

    def add(self, name: str, data: bytes, *, quiet: bool) -> None:
        """Read one file or archive. `quiet` is as for `read_bytes`."""
        name = printable(name)
        before = self._count()
        try:
            limits.check_file_size(len(data))
            self._add_member(ArchiveMember(name, data), UnpackBudget(), depth=0, quiet=quiet)
        except InputError as error:
            self.reject(name, error)
        if not quiet and self._count() == before:
            self.reject(name, "it holds no messages")

    def reject(self, name: str, reason: object) -> None:
        """Record that a file, or one message in it, could not be read."""
        table = reason.table if isinstance(reason, NoMessages) else None
        self.rejected.append(Rejection(printable(name), printable(str(reason)), heading_of(reason), table))

    def skip(self, name: str, reason: object) -> None:
        """Record that a file was passed over because it is plainly not a message."""
        self.skipped.append(Rejection(printable(name), str(reason)))

    def _count(self) -> int:
        """Return a number that grows whenever a file gives any result but being skipped."""
        return len(self.updates) + len(self.rejected) + self._taken

    def _add_member(self, member: ArchiveMember, budget: UnpackBudget, *, depth: int, quiet: bool) -> None:
        """Read a file or a member of an archive. `depth` is the number of archives around it."""
        name, content, is_prose = member
        file_name = name.replace("\\", "/").rpartition("/")[2]
        if quiet and is_system_file(file_name):
            self.skip(name, SYSTEM_FILE)
            return
        try:
            if isinstance(content, InputError):
                raise content
            if (members := members_of(content, budget)) is None:
                self._add_messages(name, content)
            else:
                self._add_archive(name, members, budget, depth=depth + 1, quiet=quiet)
        except (LimitReached, Cancelled):
            raise
        except NoMessages as error:
            if isinstance(content, bytes) and self.take_other(name, content):
                self._taken += 1
                return
            expected = isinstance(error, OtherData) or is_prose or is_document(file_name)
            if quiet and expected:
                self.skip(name, error)
            else:
                self.reject(name, error)
        except InputError as error:
            self.reject(name, error)
        except Exception as error:  # a bug that one file triggers must not stop the reading of the others
            self.reject(name, f"{UNEXPECTED} ({error!r})")

    def _add_archive(
        self, name: str, members: Iterator[ArchiveMember], budget: UnpackBudget, *, depth: int, quiet: bool
    ) -> None:
        if depth > limits.MAX_ARCHIVE_DEPTH:
            raise LimitReached(f"its archives nest deeper than the limit of {limits.MAX_ARCHIVE_DEPTH}")
        for member in members:
            path = f"{name}/{printable(member.name)}" if member.name else name
            self._add_member(
                member._replace(name=path), budget, depth=depth, quiet=quiet or bool(member.name)
            )

    def _add_messages(self, name: str, data: bytes) -> None:
        faults = 0
        for outcome in read_messages(data, name, self._mappings):
            if isinstance(outcome, Update):
                self.updates.append(outcome)
            else:
                faults += 1
                if faults <= limits.MAX_REJECTIONS_PER_FILE:
                    self.reject(name, outcome)
            if (len(self.updates) + faults) % _UPDATES_PER_TICK == 0:
                self.tick()
        unlisted = faults - limits.MAX_REJECTIONS_PER_FILE
        if unlisted > 0:
            self.reject(name, f"{unlisted:,} more rows or messages cannot be read")


def printable(text: str) -> str:
    """Replace lone surrogates, which file names and JSON strings can hold but no page or database accepts."""
    return text if text.isascii() else text.encode(errors="replace").decode()
