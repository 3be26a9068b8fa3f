"""Tables in CSV files and workbooks, with any title above them and any delimiter."""

import csv
import re
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property, partial
from itertools import islice

from closepass.errors import InputError
from closepass.messages.fields import Fields, Spelling, is_measure
from closepass.messages.limits import MAX_TITLE_LINES, check_file_size
from closepass.messages.text import decode, lines_of
from closepass.messages.values import key_of
from closepass.messages.workbooks import is_workbook, sheets

Cells = list[str]
NumberedRows = Iterator[tuple[int, Cells | InputError]]
HeaderTest = Callable[[Collection[str]], bool]

_DELIMITERS = ",;\t| "
_SAMPLE_CELLS = 200_000  # that are searched for the decimal mark and the order of day and month
_UNIT_IN_NAME = re.compile(r"(.*?)[\[(]([^\[\]()]*)[\])]")
_LONGEST_HEADER = 100_000


@dataclass(frozen=True, eq=False)
class Table:
    """Column names are in the spelling of `key_of`. Rows are read on demand, so a large table is streamed."""

    columns: tuple[str, ...]
    units: Mapping[str, str]  # of the columns that are headed as in `Miss [km]`
    title: str  # all that stands above the header
    _rows: Callable[[], NumberedRows]  # the header and all below it
    _row_word: str = "line"

    def rows(self, columns: Iterable[str] | None = None) -> Iterator[Fields | InputError]:
        """Each row that is not empty, with only `columns` if given, or the reason why it cannot be read."""
        wanted = set(self.columns if columns is None else columns) - {""}
        picked = [(key, index) for index, key in enumerate(self.columns) if key in wanted]
        if repeated := sorted(key for key in wanted if self.columns.count(key) > 1):
            raise InputError(f"the header has the column {repeated[0]} twice")
        needed = max((index + 1 for _, index in picked), default=0)
        for number, cells in self._body():
            where = f"{self._row_word} {number}"
            if isinstance(cells, InputError):
                yield InputError(f"{where}: {cells}")
            elif len(cells) < needed or any(map(str.strip, cells[self._width :])):
                yield InputError(f"{where}: the row has {len(cells)} cells and the header has {self._width}")
            else:
                values = {key: cells[index].strip() for key, index in picked}
                yield Fields(values, self.spelling, where)

    @property
    def simulated(self) -> bool:
        return "SIMULATED" in self.title

    def check_units(self, allowed: Mapping[str, Collection[str]]) -> None:
        """Refuse a header that gives one of these columns a unit other than those allowed, in lower case."""
        for key, unit in self.units.items():
            if key in allowed and unit and unit.lower() not in allowed[key]:
                raise InputError(
                    f"the column {key.lower()} is headed [{unit}]; convert it and drop the label"
                )

    @cached_property
    def spelling(self) -> Spelling:
        return Spelling(lambda: islice(self._cells(), _SAMPLE_CELLS))

    @cached_property
    def _width(self) -> int:
        return max(index + 1 for index, key in enumerate(self.columns) if key)

    def _cells(self) -> Iterator[str]:
        measured = [is_measure(key) for key in self.columns]
        for _, cells in self._body():
            if isinstance(cells, list):
                yield from (cell.strip() for cell, used in zip(cells, measured, strict=False) if used)

    def _body(self) -> NumberedRows:
        rows = self._rows()
        _, header = next(rows)
        for number, cells in rows:
            # Joined files repeat their header.
            if isinstance(cells, InputError) or (cells != header and _holds_data(cells)):
                yield number, cells


def read_table(name: str, data: bytes, columns: Collection[str] = ()) -> Table:
    """The first table in a CSV file or workbook whose header has all of `columns`, and at least two."""
    keys = {key_of(column) for column in columns}
    try:
        check_file_size(len(data))
        content = data if is_workbook(data) else decode(data)
        for table in find_tables(content, lambda found: keys <= set(found) and len(set(found) - {""}) > 1):
            return table
        raise InputError(f"no header with the columns {', '.join(columns)}" if columns else "no table found")
    except InputError as error:
        raise InputError(f"{name}: {error}") from None


def find_tables(content: str | bytes, is_header: HeaderTest) -> Iterator[Table]:
    """The table of a text, or of each sheet of a workbook, under the first row that passes `is_header`."""
    if isinstance(content, str):
        yield from _text_table(content, is_header)
        return
    for title, rows in sheets(content):
        for index, cells in enumerate(rows[:MAX_TITLE_LINES]):
            columns, units = _header(cells)
            if is_header(columns):
                above = "\n".join(" ".join(cells) for cells in rows[:index])
                yield Table(columns, units, above, partial(_sheet_rows, rows, index), f"sheet {title}, row")
                break


def _text_table(text: str, is_header: HeaderTest) -> Iterator[Table]:
    for index, line in enumerate(islice(lines_of(text), MAX_TITLE_LINES)):
        present = (
            [mark for mark in _DELIMITERS if mark in line.strip()] if len(line) < _LONGEST_HEADER else []
        )
        for delimiter in sorted(present, key=lambda mark: (mark == " ", -line.count(mark))):
            cells = _split(line, delimiter)
            columns, units = _header(cells if isinstance(cells, list) else [])
            if is_header(columns):
                above = "".join(islice(lines_of(text), index))
                yield Table(columns, units, above, partial(_text_rows, text, index, delimiter))
                return


def _header(cells: Cells) -> tuple[tuple[str, ...], dict[str, str]]:
    columns, units = [], {}
    for cell in cells:
        headed = _UNIT_IN_NAME.fullmatch(cell.strip()) if len(cell) < 100 else None
        columns.append(key_of(headed[1] if headed else cell))
        if headed:
            units[columns[-1]] = headed[2].strip()
    return tuple(columns), units


def _sheet_rows(rows: list[Cells], first: int) -> NumberedRows:
    return enumerate(rows[first:], first + 1)


def _text_rows(text: str, first: int, delimiter: str) -> NumberedRows:
    lines = enumerate(islice(lines_of(text), first, None), first + 1)
    for number, line in lines:
        # A quoted cell may hold line ends. One that never closes must not swallow the rest of the file.
        cells = _split(line, delimiter)
        if isinstance(cells, InputError):
            following = list(islice(lines, 20))
            used, cells = _continued(line, [text for _, text in following], delimiter, cells)
            yield number, cells
            yield from ((later, _split(text, delimiter)) for later, text in following[used:])
        else:
            yield number, cells


def _continued(
    line: str, following: list[str], delimiter: str, error: InputError
) -> tuple[int, Cells | InputError]:
    for used in range(1, len(following) + 1):
        if isinstance(cells := _split(line + "".join(following[:used]), delimiter), list):
            return used, cells
    return 0, error


def _split(line: str, delimiter: str) -> Cells | InputError:
    if '"' not in line:
        return line.split() if delimiter == " " else line.rstrip("\n").split(delimiter)
    try:
        return next(csv.reader([line.strip(" \n")], delimiter=delimiter, skipinitialspace=True, strict=True))
    except csv.Error:
        return InputError(
            "a quotation mark is out of place or never closed; the file may have been cut short"
        )


def _holds_data(cells: Cells) -> bool:
    first = cells[0].strip() if cells else ""
    return not first.startswith("#") if first else any(map(str.strip, cells))
