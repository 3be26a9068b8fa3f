"""What a row of a table or a JSON object is, told from its column names."""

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

Outcome = Update | InputError

PC_KEYS = ("PC", "COLLISION_PROBABILITY")
_UNITS = dict.fromkeys((*PC_KEYS, "PROB"), "") | dict.fromkeys(
    ("CREATED", "CREATION_DATE", "TCA", "EPOCH"), "UTC"
)
_CUT = cut_flag("The file ends, with no line end, in a number that is shorter than those above it")


class _Layout(NamedTuple):
    fits: Callable[[Collection[str]], bool]
    read: Callable[[Fields, str, bool], Update]
    columns: Collection[str] | None = None  # that it reads, if not all
    units: Mapping[str, str] = _UNITS  # that a header may not contradict


def _flat_update(row: Fields, source: str, simulated: bool) -> Update:
    record = flat_record(row, row.place(""))
    if simulated:
        record.header.comments.append("SIMULATED")
    return update_from(record, source)


_FLAT = _Layout(is_flat, _flat_update)
# A new layout of rows goes here.
_LAYOUTS = (
    _Layout(HISTORY_COLUMNS.issubset, history_update, HISTORY_READ),
    _Layout(ESA_COLUMNS.issubset, esa_update, ESA_READ, ESA_UNITS),
    _Layout(VERIFICATION_COLUMNS.issubset, verification_update),
    _FLAT,
)


def _layout_of(columns: Collection[str]) -> _Layout | None:
    return next((layout for layout in _LAYOUTS if layout.fits(columns)), None)


def holds_updates(columns: Collection[str]) -> bool:
    return _layout_of(columns) is not None


def holds_geometry(columns: Collection[str]) -> bool:
    """Whether to read it as a history would lose its states."""
    return VERIFICATION_COLUMNS.issubset(columns) or (is_flat(columns) and "SAT1_X" in columns)


def row_outcome(row: Fields, source: str, pcs: PcColumn) -> Outcome:
    return _outcome(_layout_of(row.values) or _FLAT, row, source, pcs, simulated=False)


def _outcome(layout: _Layout, row: Fields, source: str, pcs: PcColumn, *, simulated: bool) -> Outcome:
    try:
        update = layout.read(row, source, simulated)
        if update.pc_reported == 0 and not update.has_states:
            key = next((key for key in PC_KEYS if key in row.values), None)
            if key and (doubt := pcs.doubt(row, key)):
                return replace(update, flags=(*update.flags, doubt))
    except InputError as error:
        return UnreadMessage(error, heading_in_row(row))
    return update


def table_outcomes(table: Table, source: str) -> Iterator[Outcome]:
    layout = _layout_of(table.columns) or _FLAT
    table.check_units(layout.units)
    columns = layout.columns or table.columns
    units = {
        f"{key}_UNIT": unit for key, unit in table.units.items() if key in columns and key not in layout.units
    }
    pcs = PcColumn(lambda: table.cells(PC_KEYS), table.spelling)
    last: Outcome | None = None
    for row in table.rows(columns):
        if last is not None:
            yield last
        if isinstance(row, Fields) and units:
            row.values = {**units, **row.values}
        if isinstance(row, RaggedRow):
            row = UnreadMessage(row, heading_in_row(row.fields))
        last = (
            row
            if isinstance(row, InputError)
            else _outcome(layout, row, source, pcs, simulated=table.simulated)
        )
    if isinstance(last, Update) and table.columns[-1] in columns and table.may_be_cut():
        last = replace(last, flags=(*last.flags, _CUT))
    if last is not None:
        yield last
