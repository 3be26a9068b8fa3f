"""Lines of delimited text to cells. Split line by line, so that a stray quotation mark costs one row."""

import csv
from collections import deque
from collections.abc import Iterator
from itertools import islice

from closepass.common.errors import InputError
from closepass.messages.files.text import lines_of

Cells = list[str]
NumberedRows = Iterator[tuple[int, Cells | InputError]]

_DELIMITERS = ",;\t| "
_LONGEST_HEADER = 100_000
_LINES_IN_A_ROW = 20  # a quoted cell may hold line ends


def header_readings(line: str) -> Iterator[tuple[str, Cells]]:
    """A line split by each delimiter that it holds, the likeliest first."""
    present = [mark for mark in _DELIMITERS if mark in line] if len(line) < _LONGEST_HEADER else []
    for delimiter in sorted(present, key=lambda mark: (mark == " ", -line.count(mark))):
        if (cells := _split(line, delimiter)) is not None:
            yield delimiter, cells


def text_rows(text: str, skipped_lines: int, delimiter: str) -> NumberedRows:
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
    """The row that `line` begins, if a line ahead completes it. The lines used are taken from `ahead`."""
    for used, (_, following) in enumerate(ahead, 1):
        line += following
        if '"' in following and (cells := _split(line, delimiter)) is not None:
            for _ in range(used):
                ahead.popleft()
            return cells
    return None


def _split(line: str, delimiter: str) -> Cells | None:
    if '"' not in line:
        return line.split() if delimiter == " " else line.rstrip("\n").split(delimiter)
    try:
        return next(csv.reader([line.strip(" \n")], delimiter=delimiter, skipinitialspace=True, strict=True))
    except csv.Error:
        return None
