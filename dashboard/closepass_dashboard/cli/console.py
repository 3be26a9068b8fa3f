"""Console output for the commands. Results go to standard output, progress and warnings to standard error."""

import gc
import io
import json
import sys
import time
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any

from closepass.common.progress import Progress
from closepass.messages.model import Rejection

REJECTED, WRONG_USAGE = 1, 2  # exit statuses
_LOG_INTERVAL_S, _DRAW_INTERVAL_S = 5.0, 0.1
_PIPED_WIDTH = 400
_NO_CACHE = "To keep them for later runs, set NUMBA_CACHE_DIR to a folder that you can write to."


class UsageError(Exception):
    """The command's arguments are wrong, or do not make sense together."""


def configure_output_encoding() -> None:
    """Set up standard output and standard error so that any character can be printed.

    A file or a pipe gets UTF-8, and not the Windows code page. A terminal gets a backslash escape for a
    character that it lacks.
    """
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding=None if stream.isatty() else "utf-8", errors="backslashreplace")


def warn(text: str) -> None:
    """Print a line to standard error."""
    print(_printable(text), file=sys.stderr, flush=True)


def warn_rejected(rejected: Sequence[Rejection], storage_fault: str | None = None) -> int:
    """List what was not read or not saved, and return the exit status that this calls for."""
    for rejection in rejected:
        warn(f"Rejected {rejection.source}: {rejection.reason}")
    if storage_fault:
        warn(storage_fault)
    return REJECTED if rejected or storage_fault else 0


def print_json(value: Any) -> None:
    print(json.dumps(value, allow_nan=False, indent=2))


def print_lines(lines: Iterable[str]) -> None:
    for line in lines:
        print(_printable(line))


def print_table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> None:
    """Print a table. Cells are shown as plain text, even if they look like Rich markup."""
    from rich import box
    from rich.console import Console
    from rich.table import Table
    from rich.text import Text

    table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, collapse_padding=True)
    for name in header:
        table.add_column(Text(name), overflow="fold")
    for row in rows:
        table.add_row(*(Text(_printable(cell)) for cell in row))
    Console(width=None if sys.stdout.isatty() else _PIPED_WIDTH).print(table)


@contextmanager
def progress_bar() -> Iterator[Progress]:
    """Give a progress callback. It draws a bar on a terminal, or else logs a line every few seconds."""
    if not sys.stderr.isatty():
        last_line = time.monotonic()

        def log(share: float, stage: str) -> None:
            nonlocal last_line
            if time.monotonic() - last_line > _LOG_INTERVAL_S:
                last_line = time.monotonic()
                warn(f"{share:4.0%} {stage}")

        yield log
        return

    from rich import progress
    from rich.console import Console

    columns = (
        progress.TextColumn("{task.description}", markup=False),
        progress.BarColumn(),
        progress.TaskProgressColumn(),
    )
    # The callback redraws the bar. Rich's own refresh uses a thread, which would stop a batch from forking.
    with progress.Progress(
        *columns, console=Console(stderr=True), transient=True, redirect_stdout=False, auto_refresh=False
    ) as bar:
        task, drawn = bar.add_task("", total=1), 0.0

        def draw(share: float, stage: str) -> None:
            nonlocal drawn
            if time.monotonic() - drawn > _DRAW_INTERVAL_S:
                drawn = time.monotonic()
                bar.update(task, completed=share, description=_printable(stage), refresh=True)

        yield draw


@contextmanager
def reduced_garbage_collection() -> Iterator[None]:
    """Run the garbage collector less often while many messages are read.

    They stay in memory to the end, so searching them again and again for cycles is wasted time.
    """
    usual = gc.get_threshold()
    gc.set_threshold(100_000)
    try:
        yield
    finally:
        gc.set_threshold(*usual)


@contextmanager
def announce_compiling() -> Iterator[None]:
    """Tell the user, once, if a kernel has to be compiled because it is not in Numba's cache."""
    from numba.core import event

    class Announcer(event.Listener):
        said = False

        def on_start(self, started: Any) -> None:
            kernel = started.data["dispatcher"]
            if not self.said and kernel.__module__.startswith("closepass."):
                self.said = True
                later = "Later runs start at once." if kernel.stats.cache_path else _NO_CACHE
                warn(f"Compiling the numerical kernels for this machine. {later}")

        def on_end(self, ended: Any) -> None:
            pass

    with event.install_listener("numba:compile", Announcer()):
        yield


def _printable(text: str) -> str:
    """Replace control characters by spaces, so that a name from a file cannot send terminal commands."""
    return "".join(letter if letter.isprintable() or letter == "\n" else " " for letter in text)
