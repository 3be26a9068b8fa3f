"""One file's bytes to updates, and the reasons for whatever in it could not be read."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field

from closepass.common.errors import Cancelled, InputError
from closepass.messages.columns import Columns, check_columns
from closepass.messages.detection import outcomes_of
from closepass.messages.events.unread import heading_of
from closepass.messages.files import limits
from closepass.messages.files.containers import Budget, LimitReached, Member, members_of
from closepass.messages.files.litter import is_document, is_system_file
from closepass.messages.model import Rejection, Update
from closepass.messages.refusals import NoMessages, OtherData

UNEXPECTED = "an unexpected error in Closepass stopped the reading"
SYSTEM_FILE = "it belongs to the operating system or a tool"
_UPDATES_PER_TICK = 1000


def read_bytes(
    name: str, data: bytes, *, quiet: bool = False, columns: Columns = None
) -> tuple[list[Update], list[Rejection]]:
    """Read a file in any dialect, or an archive of them. No content makes it raise.

    `quiet` is for a file met in a folder: a README or a residual table is then no cause for a rejection.
    `columns` is as for `load`.
    """
    reading = Reading(columns=columns)
    reading.add(name, data, quiet=quiet)
    return reading.updates, reading.rejected


@dataclass
class Reading:
    """What has been read so far. `tick` is called now and then inside a large file.

    `take_other` is offered the name and bytes of each file that holds no messages, and says if it takes it.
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
        name = printable(name)
        before = self._count()
        try:
            limits.check_file_size(len(data))
            self._add_member(Member(name, data), Budget(), depth=0, quiet=quiet)
        except InputError as error:
            self.reject(name, error)
        if not quiet and self._count() == before:
            self.reject(name, "it holds no messages")

    def reject(self, name: str, reason: object) -> None:
        table = reason.table if isinstance(reason, NoMessages) else None
        self.rejected.append(Rejection(printable(name), printable(str(reason)), heading_of(reason), table))

    def skip(self, name: str, reason: object) -> None:
        self.skipped.append(Rejection(printable(name), str(reason)))

    def _count(self) -> int:
        return len(self.updates) + len(self.rejected) + self._taken

    def _add_member(self, member: Member, budget: Budget, *, depth: int, quiet: bool) -> None:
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
            (self.skip if quiet and expected else self.reject)(name, error)
        except InputError as error:
            self.reject(name, error)
        except Exception as error:  # a bug that one file meets must not cost the analyst all the others
            self.reject(name, f"{UNEXPECTED} ({error!r})")

    def _add_archive(
        self, name: str, members: Iterator[Member], budget: Budget, *, depth: int, quiet: bool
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
        for outcome in outcomes_of(data, name, self._mappings):
            if isinstance(outcome, Update):
                self.updates.append(outcome)
            elif (faults := faults + 1) <= limits.MAX_REJECTIONS_PER_FILE:
                self.reject(name, outcome)
            if (len(self.updates) + faults) % _UPDATES_PER_TICK == 0:
                self.tick()
        if faults > limits.MAX_REJECTIONS_PER_FILE:
            self.reject(
                name, f"{faults - limits.MAX_REJECTIONS_PER_FILE:,} more rows or messages cannot be read"
            )


def printable(text: str) -> str:
    """File names and JSON strings can hold half characters, which no page or database accepts."""
    return text if text.isascii() else text.encode(errors="replace").decode()
