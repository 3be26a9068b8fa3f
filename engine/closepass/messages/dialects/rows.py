"""What a row of a table or a JSON object is, told from its column names."""

from collections.abc import Collection, Iterator
from dataclasses import replace

from closepass.errors import InputError
from closepass.messages.content.cdm import update_from
from closepass.messages.content.precision import PcColumn
from closepass.messages.content.record import cut_flag
from closepass.messages.dialects.flat import flat_record, is_flat
from closepass.messages.dialects.histories import (
    ANONYMOUS_COLUMNS,
    DATED_COLUMNS,
    anonymous_update,
    dated_update,
)
from closepass.messages.events.unread import UnreadMessage, heading_in_row
from closepass.messages.files.tables import RaggedRow, Table
from closepass.messages.model import Update
from closepass.messages.spelling.fields import Fields

Outcome = Update | InputError

PC_KEYS = ("PC", "COLLISION_PROBABILITY")
_UNITS = {"PC": "", "COLLISION_PROBABILITY": "", "RISK": "log10", "TIME_TO_TCA": "days"}
_UNITS |= dict.fromkeys(("CREATED", "CREATION_DATE", "TCA"), "UTC")
_CUT = cut_flag("The file ends, with no line end, in a number that is shorter than those above it")


def holds_updates(columns: Collection[str]) -> bool:
    return is_flat(columns) or DATED_COLUMNS.issubset(columns) or ANONYMOUS_COLUMNS.issubset(columns)


def row_outcome(row: Fields, source: str, pcs: PcColumn, *, simulated: bool = False) -> Outcome:
    outcome = _row_outcome(row, source, simulated)
    if isinstance(outcome, Update) and outcome.pc_reported == 0 and not outcome.has_states:
        key = next((key for key in PC_KEYS if key in row.values), None)
        if key and (doubt := pcs.doubt(row, key)):
            return replace(outcome, flags=(*outcome.flags, doubt))
    return outcome


def _row_outcome(row: Fields, source: str, simulated: bool) -> Outcome:
    try:
        if row.values.keys() >= DATED_COLUMNS:
            return dated_update(row, source, simulated)
        if row.values.keys() >= ANONYMOUS_COLUMNS:
            return anonymous_update(row, source, simulated)
        record = flat_record(row, row.place(""))
        if simulated:
            record.header.comments.append("SIMULATED")
        return update_from(record, source)
    except InputError as error:
        return UnreadMessage(error, heading_in_row(row))


def table_outcomes(table: Table, source: str) -> Iterator[Outcome]:
    table.check_units(_UNITS)
    histories = (columns for columns in (DATED_COLUMNS, ANONYMOUS_COLUMNS) if columns.issubset(table.columns))
    columns = table.columns if is_flat(table.columns) else next(histories)
    units = {f"{key}_UNIT": unit for key, unit in table.units.items() if key not in _UNITS}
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
            row if isinstance(row, InputError) else row_outcome(row, source, pcs, simulated=table.simulated)
        )
    if isinstance(last, Update) and table.columns[-1] in columns and table.may_be_cut():
        last = replace(last, flags=(*last.flags, _CUT))
    if last is not None:
        yield last
