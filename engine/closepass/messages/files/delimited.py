"""Splits delimited text into cells.

The text is split line by line, so that a stray quotation mark spoils one row and not the rest of the file.
"""

import csv
from collections import deque
from collections.abc import Iterator
from itertools import islice

from closepass.common.errors import InputError
from closepass.messages.files.text import lines_of

Cells = list[str]
# The line or row number of each row, with its cells or the reason why it cannot be split.
NumberedRows = Iterator[tuple[int, Cells | InputError]]

_DELIMITERS = ",;\t| "
_LONGEST_HEADER = 100_000
_LINES_IN_A_ROW = 20  # a quoted cell may hold line ends


def possible_splits(line: str) -> Iterator[tuple[str, Cells]]:
    """Yield each delimiter that a line holds, with the cells that it gives. The likeliest comes first."""
    present = [mark for mark in _DELIMITERS if mark in line] if len(line) < _LONGEST_HEADER else []
    for delimiter in sorted(present, key=lambda mark: (mark == " ", -line.count(mark))):
        if (cells := _split(line, delimiter)) is not None:
            yield delimiter, cells


def text_rows(text: str, skipped_lines: int, delimiter: str) -> NumberedRows:
    """Yield the rows that follow the first `skipped_lines` lines."""
    lines = enumerate(islice(lines_of(text), skipped_lines, None), skipped_lines + 1)
    ahead: deque[tuple[int, str]] = deque()
    while entry := (ahead.popleft() if ahead else next(lines, None)):
        number, line = entry
        cells = _split(line, delimiter)
        if cells is None:
            ahead.extend(islice(lines, _LINES_IN_A_ROW - len(ahead)))
            cells = _continued(line, ahead, delimiter)
        if cells is None:
            yield number, InputError("a quotation mark is out of place, or the row was cut short")
        else:
            yield number, cells


def _continued(line: str, ahead: deque[tuple[int, str]], delimiter: str) -> Cells | None:
    """Return the row that `line` begins, if a following line closes its quoted cell; else None.

    The lines that the row uses are removed from `ahead`.
    """
    for used, (_, following) in enumerate(ahead, 1):
        line += following
        if '"' in following and (cells := _split(line, delimiter)) is not None:
            for _ in range(used):
                ahead.popleft()
            return cells
    return None


def _split(line: str, delimiter: str) -> Cells | None:
    """Return a line's cells, or None if its quotation marks are unbalanced or out of place."""
    if '"' not in line:
        return line.split() if delimiter == " " else line.rstrip("\n").split(delimiter)
    try:
        return next(csv.reader([line.strip(" \n")], delimiter=delimiter, skipinitialspace=True, strict=True))
    except csv.Error:
        return None
