"""Reads a row of a table, or a JSON object, with the reader that its column names call for."""

from collections.abc import Callable, Collection, Iterator, Mapping
from dataclasses import replace
from typing import NamedTuple

from closepass.common.errors import InputError
from closepass.messages.content.cdm import update_from
from closepass.messages.content.precision import PcColumn
from closepass.messages.content.record import cut_flag
from closepass.messages.dialects.esa import ESA_COLUMNS, ESA_READ, ESA_UNITS, esa_update
from closepass.messages.dialects.flat import flat_record, is_flat
from closepass.messages.dialects.histories import HISTORY_COLUMNS, HISTORY_READ, history_update
from closepass.messages.dialects.verification import VERIFICATION_COLUMNS, verification_update
from closepass.messages.events.unread import UnreadMessage, heading_in_row
from closepass.messages.files.tables import RaggedRow, Table
from closepass.messages.model import Update
from closepass.messages.spelling.fields import Fields

UpdateOrError = Update | InputError

PC_KEYS = ("PC", "COLLISION_PROBABILITY")
_UNITS = dict.fromkeys((*PC_KEYS, "PROB"), "") | dict.fromkeys(
    ("CREATED", "CREATION_DATE", "TCA", "EPOCH"), "UTC"
)
_CUT = cut_flag("The file ends, with no line end, in a number that is shorter than those above it")


class _RowLayout(NamedTuple):
    """One kind of row. `read` takes the row, the name of its file, and whether it is simulated."""

    fits: Callable[[Collection[str]], bool]
    read: Callable[[Fields, str, bool], Update]
    columns: Collection[str] | None = None  # the columns that it reads, or None for all
    units: Mapping[str, str] = _UNITS  # the units that a column's header must not contradict


def _flat_update(row: Fields, source: str, simulated: bool) -> Update:
    record = flat_record(row, row.place(""))
    if simulated:
        record.header.comments.append("SIMULATED")
    return update_from(record, source)


_FLAT = _RowLayout(is_flat, _flat_update)
# A new layout of rows goes here.
_LAYOUTS = (
    _RowLayout(HISTORY_COLUMNS.issubset, history_update, HISTORY_READ),
    _RowLayout(ESA_COLUMNS.issubset, esa_update, ESA_READ, ESA_UNITS),
    _RowLayout(VERIFICATION_COLUMNS.issubset, verification_update),
    _FLAT,
)


def _layout_of(columns: Collection[str]) -> _RowLayout | None:
    return next((layout for layout in _LAYOUTS if layout.fits(columns)), None)


def holds_updates(columns: Collection[str]) -> bool:
    """Whether any reader knows rows with these columns."""
    return _layout_of(columns) is not None


def holds_geometry(columns: Collection[str]) -> bool:
    """Whether rows with these columns have states, which reading them as a Pc history would lose."""
    return VERIFICATION_COLUMNS.issubset(columns) or (is_flat(columns) and "SAT1_X" in columns)


def read_row(row: Fields, source: str, pcs: PcColumn) -> UpdateOrError:
    """Return the update in one record of a JSON or XML file, or the reason why it cannot be read."""
    return _read_in_layout(_layout_of(row.values) or _FLAT, row, source, pcs, simulated=False)


def _read_in_layout(
    layout: _RowLayout, row: Fields, source: str, pcs: PcColumn, *, simulated: bool
) -> UpdateOrError:
    try:
        update = layout.read(row, source, simulated)
        if update.pc_reported == 0 and not update.has_states:
            key = next((key for key in PC_KEYS if key in row.values), None)
            if key and (doubt := pcs.doubt(row, key)):
                return replace(update, flags=(*update.flags, doubt))
    except InputError as error:
        return UnreadMessage(error, heading_in_row(row))
    return update


def read_table_rows(table: Table, source: str) -> Iterator[UpdateOrError]:
    """Yield an update or an error for each row of a table."""
    layout = _layout_of(table.columns) or _FLAT
    table.check_units(layout.units)
    columns = layout.columns or table.columns
    units = {
        f"{key}_UNIT": unit for key, unit in table.units.items() if key in columns and key not in layout.units
    }
    pcs = PcColumn(lambda: table.cells(PC_KEYS), table.spelling)
    # Each result is held back by one row, because the last may need a flag that the file was cut.
    last: UpdateOrError | None = None
    for row in table.rows(columns):
        if last is not None:
            yield last
        if isinstance(row, Fields):
            if units:
                row.values = {**units, **row.values}
            last = _read_in_layout(layout, row, source, pcs, simulated=table.simulated)
        elif isinstance(row, RaggedRow):
            last = UnreadMessage(row, heading_in_row(row.fields))
        else:
            last = row
    if isinstance(last, Update) and table.columns[-1] in columns and table.may_be_cut():
        last = replace(last, flags=(*last.flags, _CUT))
    if last is not None:
        yield last
