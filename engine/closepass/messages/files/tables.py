"""Finds and reads tables in CSV files and workbooks, despite titles, comments, totals and empty rows."""

import re
from collections import Counter
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from functools import partial
from itertools import islice
from typing import Any

from closepass.common.errors import InputError
from closepass.messages.files.delimited import Cells, NumberedRows, possible_splits, text_rows
from closepass.messages.files.limits import MAX_TITLE_LINES, check_file_size
from closepass.messages.files.text import decode, lines_of
from closepass.messages.files.workbooks import cell_texts, is_workbook, sheets
from closepass.messages.spelling.fields import Fields, Spelling, may_have_separators
from closepass.messages.spelling.units import is_unit, same_unit, unit_in_key
from closepass.messages.spelling.values import key_of, marks_simulated

# Says whether a row with these keys is the header that the caller is looking for.
HeaderTest = Callable[[Collection[str]], bool]

_SAMPLE_ROWS = 1000  # how many rows are used to learn how the last column's numbers are written
_UNIT_IN_NAME = re.compile(r"(.*?)[\[(]([^\[\]()]*)[\])]")
_NUMBER_OR_DATE = re.compile(r" *[-+]?[0-9][-+0-9.,:/ eETZ]*$")
_NOT_DATA = re.compile(r"#(?: |#|$)|```|[-=_]{3,}$|(?:grand )?(?:totals?|sum|average|mean):?$", re.IGNORECASE)


class RaggedRow(InputError):
    """The error for a row of the wrong width. `fields` has its cells except the last, which may be cut."""

    def __init__(self, cause: str, fields: Fields) -> None:
        super().__init__(cause)
        self.fields = fields


class Table:
    """A table in a CSV file or a sheet. Its rows are read on demand, so a large one is streamed.

    `columns` has the key of each column, in the spelling of `key_of`. `units` has the unit of each column
    that states one, in its header or in a row of units.
    """

    def __init__(
        self,
        header: Cells,
        title: str,
        body: Callable[[], NumberedRows],
        row_word: str,
        unended_line: str = "",
        *,
        has_separators: bool,
    ) -> None:
        """Make a table from its header and a function that yields the rows below it.

        `title` is the text above the header. `row_word` goes before a row's number in errors, as in "line".
        `unended_line` is the end of the file's last line, if no line end follows it. `has_separators` is as
        for `Notation`.
        """
        self.columns, self.units = _columns_and_units(header)
        self.simulated = marks_simulated(title)
        self.spelling = Spelling.of_table(self._column_cells, has_separators=has_separators)
        self._header, self._body, self._row_word, self._unended_line = header, body, row_word, unended_line
        self._width = max(index + 1 for index, key in enumerate(self.columns) if key)
        self._units_row = None
        self._own_names: dict[str, str] = {}
        for number, cells in islice(self._data(), 1):
            if isinstance(cells, list) and all(map(is_unit, cells)):
                self._units_row = number
                labels = (cell.strip(" []()") for cell in cells)
                self.units |= {key: label for key, label in zip(self.columns, labels, strict=False) if label}

    def rename(self, renaming: Mapping[str, str]) -> None:
        """Give some columns other keys. Errors still name those columns as the file does.

        A unit at the end of the old key, as in RANGE_KM, becomes the column's unit.
        """
        for key, header in zip(self.columns, self._header, strict=True):
            if renaming.get(key):
                self._own_names[renaming[key]] = header.strip()
                if key not in self.units and (unit := unit_in_key(key)):
                    self.units[key] = unit
        self.columns = tuple(renaming.get(key, key) for key in self.columns)
        self.units = {renaming.get(key, key): unit for key, unit in self.units.items()}

    def own_name(self, key: str) -> str:
        """Return the name by which errors refer to a column."""
        return self._own_names.get(key) or key.lower()

    def rows(self, columns: Iterable[str] | None = None) -> Iterator[Fields | InputError]:
        """Yield each row of data, or the reason why it cannot be read. `columns` limits the cells kept."""
        wanted = set(self.columns if columns is None else columns) - {""}
        picked = [(key, index) for index, key in enumerate(self.columns) if key in wanted]
        if len(dict(picked)) < len(picked):
            repeated = Counter(key for key, _ in picked).most_common(1)[0][0]
            raise InputError(f"the header has the column {repeated.lower()} twice")
        for number, cells in self._data():
            where = f"{self._row_word} {number}"
            if isinstance(cells, InputError):
                yield InputError(f"{where}: {cells}")
            elif len(cells) != self._width and (
                len(cells) < self._width or "".join(cells[self._width :]).strip()
            ):
                uncut = dict(zip(self.columns, map(str.strip, cells[:-1]), strict=False))
                cause = f"{where}: the header has {self._width} cells and this row has {len(cells)}"
                yield RaggedRow(cause, Fields(uncut, self.spelling, where))
            else:
                yield Fields(
                    {key: cells[index].strip() for key, index in picked}, self.spelling, where, self.own_name
                )

    def cells(self, columns: Collection[str]) -> Iterator[str]:
        """Yield the text of every cell in these columns."""
        for row in self.rows(columns):
            if isinstance(row, Fields):
                yield from row.values.values()

    def check_units(self, required: Mapping[str, str]) -> None:
        """Raise InputError if a column states a unit other than the one that `required` has for its key."""
        for key, label in self.units.items():
            if key in required and not same_unit(label, required[key]):
                unit = f"in {required[key]}" if required[key] else "a plain number"
                raise InputError(f"the column {self.own_name(key)} is headed [{label}], and must be {unit}")

    def may_be_cut(self) -> bool:
        """Whether the file stops in what looks like only the start of a number, as 3.2e-1 below 4.1e-15."""
        if not self._unended_line[-1:].strip(' \t"'):
            return False
        last = _shape(re.split("[^0-9.eE+-]", self._unended_line)[-1])
        rows = (cells for _, cells in islice(self._data(), _SAMPLE_ROWS) if isinstance(cells, list))
        shapes = Counter(_shape(cells[-1].strip()) for cells in rows)
        is_unique = bool(last) and shapes[last] <= 1
        return is_unique and any(shape.startswith(last) for shape in shapes.keys() - {last})

    def _column_cells(self) -> Iterator[tuple[str, str]]:
        for _, cells in self._data():
            if isinstance(cells, list):
                yield from zip(self.columns, map(str.strip, cells), strict=False)

    def _data(self) -> NumberedRows:
        for number, cells in self._body():
            if isinstance(cells, InputError) or (number != self._units_row and self._holds_data(cells)):
                yield number, cells

    def _holds_data(self, cells: Cells) -> bool:
        """Whether a row holds data. Empty rows, comments, totals and repeats of the header do not."""
        first = cells[0].strip() if cells else ""
        if not first:
            return any(map(str.strip, cells))
        is_comment = first[0] == "#" and len(cells) < self._width
        return not (is_comment or cells == self._header or _NOT_DATA.match(first))


def read_table(name: str, data: bytes, columns: Collection[str] = ()) -> Table:
    """Return the first table in a CSV file or workbook that has all of `columns`, and two or more in all.

    Raises InputError, naming the file as `name`, if there is none.
    """
    keys = {key_of(column) for column in columns}
    try:
        content = table_content(data)
        for table in find_tables(content, lambda found: keys <= set(found) and len(set(found) - {""}) > 1):
            return table
        raise InputError(f"no header has the columns {', '.join(columns)}" if columns else "no table found")
    except InputError as error:
        raise InputError(f"{name}: {error}") from None


def table_content(data: bytes) -> str | bytes:
    """Return a file as `find_tables` takes it: a workbook's bytes, or any other file's text."""
    check_file_size(len(data))
    return data if is_workbook(data) else decode(data)


def find_tables(
    content: str | bytes, is_header: HeaderTest, possible_headers: list[Cells] | None = None
) -> Iterator[Table]:
    """Yield the table of a text, or of each sheet of a workbook. `content` is from `table_content`.

    A table's header is the first row that passes `is_header`. Other rows that could be a header are appended
    to `possible_headers`, so that a refusal can list them. In a text, these are rows of words above a row
    with numbers. In a sheet, they are all the rows that were tried.
    """
    possible_headers = [] if possible_headers is None else possible_headers
    if isinstance(content, str):
        yield from _text_table(content, is_header, possible_headers)
        return
    for sheet, rows in sheets(content):
        for count, cells in enumerate(map(cell_texts, rows[:MAX_TITLE_LINES]), 1):
            if is_header(_columns_and_units(cells)[0]):
                title = "\n".join(" ".join(cell_texts(row)) for row in rows[: count - 1])
                body = partial(_sheet_rows, rows, count)
                texts = "\n".join([cell for row in rows for cell in row if isinstance(cell, str)])
                yield Table(
                    cells, title, body, f"sheet {sheet}, row", has_separators=may_have_separators(texts)
                )
                break
            possible_headers.append(cells)


def _text_table(text: str, is_header: HeaderTest, possible_headers: list[Cells]) -> Iterator[Table]:
    """Yield the one table of a text, if it has one. The arguments are those of `find_tables`."""
    rows_of_words: dict[tuple[str, int], Cells] = {}  # the first for each delimiter and width
    for count, line in enumerate(islice(lines_of(text), MAX_TITLE_LINES), 1):
        for delimiter, cells in possible_splits(line):
            if is_header(_columns_and_units(cells)[0]):
                title = "".join(islice(lines_of(text), count - 1))
                body = partial(text_rows, text, count, delimiter)
                unended_line = text[-64:].rpartition("\n")[2]
                has_separators = may_have_separators(text, commas_divide_cells=delimiter == ",")
                yield Table(cells, title, body, "line", unended_line, has_separators=has_separators)
                return
            if delimiter == " ":
                continue
            filled_width = max((index for index, cell in enumerate(cells, 1) if cell.strip()), default=0)
            if not any(map(_NUMBER_OR_DATE.match, cells)):
                rows_of_words.setdefault((delimiter, filled_width), cells)
                continue
            # An empty cell at the end is either a missing value or the result of a trailing delimiter.
            for width in range(filled_width, len(cells) + 1):
                if header := rows_of_words.pop((delimiter, width), None):
                    possible_headers.append(header)


def _sheet_rows(rows: list[list[Any]], skipped_rows: int) -> NumberedRows:
    return enumerate(map(cell_texts, islice(rows, skipped_rows, None)), skipped_rows + 1)


def column_key(header: str) -> str:
    """Return the key of the column that has this header, without any unit in brackets."""
    return _columns_and_units([header])[0][0]


def _columns_and_units(header: Cells) -> tuple[tuple[str, ...], dict[str, str]]:
    """Return a header's keys, and the units that it states: `Miss [km]` is the column MISS, in km."""
    columns, units = [], {}
    for cell in header:
        headed = _UNIT_IN_NAME.fullmatch(cell.strip()) if len(cell) < 100 else None
        columns.append(key_of(headed[1] if headed else cell))
        if headed:
            units[columns[-1]] = headed[2].strip()
    return tuple(columns), units


def _shape(number: str) -> str:
    """Return a number's format without its digits, so that a cut number can be told from whole ones.

    For example, 0.0012 gives `0.9`, 0.00 gives `0.`, and 3.25e-15 gives `9.9e-99`.
    """
    shape = re.sub(r"\.[0-9]*", lambda found: ".9" if found[0].strip(".0") else ".", number.lower())
    return re.sub(r"(?!^0)[0-9]", "9", shape)
