"""Reads Excel and OpenDocument workbooks as rows of text, so that they can be treated like CSV files."""

import io
import re
import zipfile
from collections.abc import Iterator
from datetime import date, datetime
from typing import Any

from closepass.common.errors import InputError
from closepass.messages.files.limits import MAX_SHEET_CELLS, check_file_size
from closepass.messages.files.text import plain
from closepass.messages.spelling.digits import with_decimal_point

_OLD_OFFICE = b"\xd0\xcf\x11\xe0"
_FILLED_CELL = re.compile(rb"""\sr=["']([A-Z]{1,9})([0-9]{1,12})["'][^<>/]*>""")
_WORKBOOK_PARTS = {"xl/workbook.xml", "xl/workbook.bin", "content.xml"}


def is_workbook(data: bytes) -> bool:
    if not data.startswith(b"PK"):
        return data.startswith(_OLD_OFFICE)
    try:
        return not _WORKBOOK_PARTS.isdisjoint(zipfile.ZipFile(io.BytesIO(data)).namelist())
    except (zipfile.BadZipFile, ValueError, NotImplementedError):
        return False


def sheets(data: bytes) -> Iterator[tuple[str, list[list[Any]]]]:
    """Yield the title and the rows of each sheet. Use `cell_texts` to turn a row into text."""
    from python_calamine import CalamineWorkbook

    try:
        if data.startswith(b"PK"):
            _check_size(zipfile.ZipFile(io.BytesIO(data)))
        workbook = CalamineWorkbook.from_filelike(io.BytesIO(data))
        for title in workbook.sheet_names:
            yield title, workbook.get_sheet_by_name(title).to_python(skip_empty_area=False)
    except InputError:
        raise
    except BaseException as error:
        # The library is written in Rust, and its panics do not derive from Exception.
        if not isinstance(error, Exception) and type(error).__name__ != "PanicException":
            raise
        raise InputError(f"it cannot be opened as a workbook ({error})") from None


def _check_size(workbook: zipfile.ZipFile) -> None:
    """Refuse a workbook that is too large to open.

    A sheet is held in memory as a full rectangle, so one stray cell far away could take all of it.
    """
    parts = workbook.infolist()
    check_file_size(sum(part.file_size for part in parts), "the workbook unpacks to more")
    for part in parts:
        if "worksheets/" in part.filename and part.filename.endswith(".xml"):
            last_column, last_row = _furthest_cell(workbook.read(part))
            width = sum((letter - ord("@")) * 26**place for place, letter in enumerate(reversed(last_column)))
            if last_row * width > MAX_SHEET_CELLS:
                raise InputError(
                    f"a sheet reaches to cell {last_column.decode()}{last_row}, past the limit of "
                    f"{MAX_SHEET_CELLS:,} cells; clear the stray cells or save it as CSV"
                )


def _furthest_cell(sheet_xml: bytes) -> tuple[bytes, int]:
    """Return the letters of the last column and the number of the last row that a sheet uses."""
    last_row, columns = 0, {b""}
    for cell in _FILLED_CELL.finditer(sheet_xml):
        columns.add(cell[1])
        last_row = max(last_row, int(cell[2]))
    return max(columns, key=lambda letters: (len(letters), letters)), last_row


def cell_texts(row: list[Any]) -> list[str]:
    """Return a row's cells as text. Numbers keep all their digits, and dates are in ISO 8601."""
    return list(map(_text, row))


def _text(cell: object) -> str:
    if isinstance(cell, float):
        return str(int(cell)) if cell.is_integer() and abs(cell) < 1e15 else with_decimal_point(repr(cell))
    if isinstance(cell, date):
        return cell.isoformat() if isinstance(cell, datetime) else f"{cell.isoformat()}T00:00:00"
    return plain(str(cell))
