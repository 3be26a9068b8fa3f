"""Excel and OpenDocument workbooks as rows of text, so that they read like CSV files."""

import io
import zipfile
from collections.abc import Iterator
from datetime import date, datetime

from closepass.errors import InputError
from closepass.messages.limits import MAX_UNPACKED_BYTES, MEGABYTE

_OLD_OFFICE = b"\xd0\xcf\x11\xe0"
_WORKBOOK_PARTS = {"xl/workbook.xml", "xl/workbook.bin", "content.xml"}


def is_workbook(data: bytes) -> bool:
    if not data.startswith(b"PK"):
        return data.startswith(_OLD_OFFICE)
    try:
        return not _WORKBOOK_PARTS.isdisjoint(zipfile.ZipFile(io.BytesIO(data)).namelist())
    except (zipfile.BadZipFile, ValueError, NotImplementedError):
        return False


def sheets(data: bytes) -> Iterator[tuple[str, list[list[str]]]]:
    """The title and the rows of each sheet."""
    from python_calamine import CalamineError, CalamineWorkbook

    if data.startswith(b"PK"):
        parts = zipfile.ZipFile(io.BytesIO(data)).infolist()
        if sum(part.file_size for part in parts) > MAX_UNPACKED_BYTES:
            raise InputError(
                f"the workbook unpacks to more than the limit of {MAX_UNPACKED_BYTES // MEGABYTE} MB"
            )
    try:
        workbook = CalamineWorkbook.from_filelike(io.BytesIO(data))
        for title in workbook.sheet_names:
            rows = workbook.get_sheet_by_name(title).to_python(skip_empty_area=False)
            yield title, [[_text(cell) for cell in row] for row in rows]
    except (CalamineError, OSError) as error:
        raise InputError(f"it cannot be opened as a workbook: {error}") from None


def _text(cell: object) -> str:
    if isinstance(cell, float):
        # The exponent marks the point as a decimal one, whatever the text cells around it use.
        return str(int(cell)) if cell.is_integer() and abs(cell) < 1e15 else f"{cell:.17e}"
    if isinstance(cell, date):
        return cell.isoformat() if isinstance(cell, datetime) else f"{cell.isoformat()}T00:00:00"
    return str(cell)
