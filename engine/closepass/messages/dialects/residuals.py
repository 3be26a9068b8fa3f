"""Reads residual tables, which give position errors beside the covariances that were predicted for them."""

import math
from dataclasses import dataclass
from datetime import datetime

import numpy as np

from closepass.common.errors import InputError
from closepass.messages.content.covariance import RTN_KEYS, TRIANGLE_INDEX
from closepass.messages.files.tables import read_table
from closepass.messages.model import Rejection
from closepass.messages.spelling.fields import Fields
from closepass.messages.spelling.units import number_in
from closepass.messages.spelling.values import object_id
from closepass.numerics.arrays import Floats

_ERROR_COLUMNS = ("R_M", "T_M", "N_M")
RESIDUAL_COLUMNS = (*_ERROR_COLUMNS, *RTN_KEYS[:6])
_OPTIONAL_COLUMNS = ("OBJECT_ID", "EPOCH", "HORIZON_DAYS")
_NUMBER_UNITS = dict.fromkeys(_ERROR_COLUMNS, "m") | dict.fromkeys(RTN_KEYS[:6], "m**2")
_UNITS = _NUMBER_UNITS | {"EPOCH": "UTC", "HORIZON_DAYS": "days"}


@dataclass(frozen=True, eq=False, repr=False)
class Residuals:
    """The usable rows of a residual table. An optional column that the table lacks is None."""

    source: str
    errors_rtn_m: Floats  # (n, 3)
    cov_rtn_m2: Floats  # (n, 3, 3), each positive definite
    object_ids: tuple[str | None, ...] | None = None
    epochs: tuple[datetime | None, ...] | None = None
    horizon_days: Floats | None = None  # NaN where a cell is empty
    simulated: bool = False
    rejected: tuple[Rejection, ...] = ()  # the rows that were left out

    def __len__(self) -> int:
        return len(self.errors_rtn_m)

    def __repr__(self) -> str:
        return f"<Residuals: {len(self):,} rows from {self.source}, {len(self.rejected):,} rejected>"


def read_residuals(name: str, data: bytes) -> Residuals:
    """Read a residual table from a CSV file or a workbook.

    A bad row is left out and listed in `rejected`. If no row can be used, InputError is raised.
    """
    table = read_table(name, data, [column.lower() for column in RESIDUAL_COLUMNS])
    rows, rejected = [], []
    try:
        table.check_units(_UNITS)
        for row in table.rows(RESIDUAL_COLUMNS + _OPTIONAL_COLUMNS):
            try:
                if isinstance(row, InputError):
                    raise row
                rows.append(_residual(row))
            except InputError as error:
                rejected.append(Rejection(name, str(error)))
        if not rows:
            raise InputError(
                f"no row can be used ({rejected[0].reason})" if rejected else "the table has no rows"
            )
    except InputError as error:
        raise InputError(f"{name}: {error}") from None
    numbers, object_ids, epochs, horizons = zip(*rows, strict=True)
    matrix = np.array(numbers)
    return Residuals(
        source=name,
        errors_rtn_m=np.ascontiguousarray(matrix[:, :3]),
        cov_rtn_m2=np.ascontiguousarray(matrix[:, 3 + TRIANGLE_INDEX[:3, :3]]),
        object_ids=object_ids if any(object_ids) else None,
        epochs=epochs if any(epochs) else None,
        horizon_days=None if set(horizons) == {None} else np.array(horizons, dtype=np.float64),
        simulated=table.simulated,
        rejected=tuple(rejected),
    )


def _residual(row: Fields) -> tuple[list[float], str | None, datetime | None, float | None]:
    """Return a row's three errors and six covariance terms, then its object, epoch and horizon."""
    numbers = [number_in(row, column, unit) for column, unit in _NUMBER_UNITS.items()]
    if not _is_positive_definite(*numbers[3:]):
        raise row.error("CR_R to CN_N", "the covariance is not positive definite")
    designator = row.text("OBJECT_ID")
    has_horizon = row.number("HORIZON_DAYS") is not None
    return (
        numbers,
        designator and object_id(designator),
        row.date_or_time("EPOCH"),
        number_in(row, "HORIZON_DAYS", "days") if has_horizon else None,
    )


def _is_positive_definite(rr: float, tr: float, tt: float, nr: float, nt: float, nn: float) -> bool:
    """Whether a 3 by 3 covariance is positive definite: all pivots of its Cholesky factor are positive."""
    if rr <= 0 or (second := tt - tr * tr / rr) <= 0:
        return False
    coupling = nt - nr * tr / rr
    return 0 < nn - nr * nr / rr - coupling * coupling / second < math.inf
