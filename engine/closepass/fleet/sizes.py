"""Reads a table of the radii and masses of catalogued objects, such as NASA CARA's or TraCSS's.

Headers are recognised in several spellings, and units are converted. Whatever could be misread refuses the
whole table, because a radius that is silently missing would be replaced by a guess.
"""

import os
import re
from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass
from typing import NamedTuple, Self

from closepass.common.errors import InputError
from closepass.common.files import read_start
from closepass.messages.files.tables import Table, find_tables, table_content
from closepass.messages.spelling.fields import Fields, split_any_unit
from closepass.messages.spelling.units import Dimension, measure, size_in_si
from closepass.messages.spelling.values import is_missing, key_of, quoted

_LARGEST_BYTES = 64 * 2**20

# These patterns are matched against a header's letters and digits, in capitals.
_ID_HEADER = re.compile(
    r"OBJECT(?:ID|DESIGNATOR)|NORAD|SATCAT|(?:NORAD(?:CAT)?|SATCAT|SAT|SCC|CAT|CATALOG(?:UE)?)(?:ID|NO|NUM|NUMBER)"
)
_SIGMA = "1?SIGMA|STD(?:DEV)?|UNCERTAINTY"
_SIZE_HEADER = re.compile(
    rf"(?P<sigma_before>{_SIGMA})?(?:(?P<radius>HBR|(?:HARDBODY)?RADIUS)|MASS)(?P<sigma_after>{_SIGMA})?"
    r"(?:(?P<detail>SOURCE|UNIT)S?|(?:IN(?=.))?(?P<unit>.*))"
)
# A column that is not understood, but may hold a radius, a mass or the sigma of either.
_SUSPECT_HEADER = re.compile(rf"(?!.*(?:SCREEN|AREA|RATIO|DATE)).*(?:HBR|RADIUS|MASS|WEIGHT|{_SIGMA})")


class _Quantity(NamedTuple):
    """The radius or the mass. A value above `greatest`, in SI units, shows that its unit is wrong."""

    key: str
    dimension: Dimension
    greatest: float


_RADIUS = _Quantity("HBR", "length", 1e5)
_MASS = _Quantity("MASS", "mass", 1e7)
_NUMBER_KEYS = ("HBR", "HBRSIGMA", "MASS", "MASSSIGMA")


class Size(NamedTuple):
    """The radius and mass of one object, each with its standard deviation.

    None means unknown, as it is for most intact objects in NASA's table. A value that is marked as a default
    is a cautious figure for the type of object, and not a measurement.
    """

    radius_m: float | None = None
    radius_sigma_m: float = 0.0
    mass_kg: float | None = None
    mass_sigma_kg: float = 0.0
    radius_is_default: bool = False
    mass_is_default: bool = False


@dataclass(frozen=True, eq=False, repr=False)
class Sizes:
    """The radii and masses of catalogued objects, by object id."""

    by_id: Mapping[str, Size]

    def of(self, catalogue_id: str) -> Size:
        """Return an object's size. Everything in it is unknown if the table does not list the object."""
        return self.by_id.get(catalogue_id, Size())

    @classmethod
    def load(cls, path: str | os.PathLike[str]) -> Self:
        """Read a size table from a CSV file or a workbook, as `from_bytes` does."""
        return cls.from_bytes(os.fspath(path), read_start(path, _LARGEST_BYTES))

    @classmethod
    def from_bytes(cls, source: str, data: bytes) -> Self:
        """Read a size table. One bad row raises InputError, which names the file as `source`."""
        if len(data) > _LARGEST_BYTES:
            raise InputError(f"{source}: a size table may have {_LARGEST_BYTES // 2**20} MiB at most.")
        try:
            by_id = _read_sizes(data)
        except InputError as error:
            raise InputError(f"{source}: {error}") from None
        return cls({key: size for key, size in by_id.items() if size.radius_m or size.mass_kg})

    def __repr__(self) -> str:
        return f"<Sizes: {len(self.by_id):,} objects>"


def _read_sizes(data: bytes) -> dict[str, Size]:
    """Return the sizes in a CSV file, or in every sheet of a workbook that has a size table."""
    tables = list(find_tables(table_content(data), _is_header))
    if not tables:
        raise InputError("a size table needs the columns ObjectID (or catalog_num) and HBR")
    by_id: dict[str, Size] = {}
    for table in tables:
        id_keys = [key for key in table.columns if _ID_HEADER.fullmatch(key.replace("_", ""))]
        for row in _rows(table, id_keys):
            radius_m, radius_sigma_m, radius_is_default = _read_quantity(row, _RADIUS, table.units)
            mass_kg, mass_sigma_kg, mass_is_default = _read_quantity(row, _MASS, table.units)
            size = Size(radius_m, radius_sigma_m, mass_kg, mass_sigma_kg, radius_is_default, mass_is_default)
            catalogue_id = _catalogue_id(row, id_keys)
            if by_id.setdefault(catalogue_id, size) != size:
                raise row.error(id_keys[0], f"object {catalogue_id} is listed twice, with different values")
    if not by_id:
        raise InputError("the table has no rows")
    return by_id


def _is_header(keys: Collection[str]) -> bool:
    has_id = any(_ID_HEADER.fullmatch(key.replace("_", "")) for key in keys)
    return has_id and any(_meaning(key)[0] == _RADIUS.key for key in keys)


def _meaning(key: str) -> tuple[str, str]:
    """Return the standard key for a column, and the unit in its name: HBR_SIGMA_KM is HBRSIGMA, in km.

    The key is empty if the column is not one of those that describe a radius or a mass.
    """
    if key in ("UNIT", "UNITS"):
        return "HBRUNIT", ""
    found = _SIZE_HEADER.fullmatch(key.replace("_", ""))
    if not found:
        return "", ""
    quantity = _RADIUS if found["radius"] else _MASS
    label = (found["unit"] or "").lower()
    if label and not size_in_si(label, quantity.dimension):
        return "", ""
    sigma = "SIGMA" if found["sigma_before"] or found["sigma_after"] else ""
    return quantity.key + sigma + (found["detail"] or ""), label


def _rows(table: Table, id_keys: list[str]) -> Iterator[Fields]:
    """Give the table's columns their standard keys and their units, and yield its rows."""
    renaming = {}
    for key in table.columns:
        standard_key, label = _meaning(key)
        if standard_key:
            renaming[key] = standard_key
        if label:
            _set_unit(table, key, label)
    is_complete = set(renaming.values()).issuperset(_NUMBER_KEYS)
    unknown = [key for key in table.columns if key not in renaming]
    suspects = [] if is_complete else list(filter(_SUSPECT_HEADER.match, unknown))
    table.rename(renaming | {key: key for key in (*id_keys, *suspects)})
    for row in table.rows([*id_keys, *renaming.values(), *suspects]):
        if isinstance(row, InputError):
            raise row
        for key in suspects:
            if split_any_unit(row.values[key])[0][-1:].isdigit():
                raise row.error(
                    key,
                    f"{quoted(row.values[key])} may be a radius, a mass or a sigma, but the header is not "
                    "known; name the column HBR, HBRSigma, Mass or MassSigma, or remove it",
                )
        yield row


def _set_unit(table: Table, key: str, label: str) -> None:
    """Record the unit in a column's name. It must agree with one in brackets or in a row of units."""
    stated = table.units.get(key, "")
    dimension = _MASS.dimension if "MASS" in key else _RADIUS.dimension
    if not is_missing(stated) and size_in_si(stated, dimension) != size_in_si(label, dimension):
        raise InputError(f"the column {key.lower()} is headed [{stated}]; give it one unit")
    table.units[key] = label


def _catalogue_id(row: Fields, id_keys: list[str]) -> str:
    """Return the row's object. Of several ids the catalogue number is taken, since messages use that."""
    if len(id_keys) == 1:
        return row.identifier(id_keys[0])
    ids = [row.identifier(key) for key in id_keys if row.text(key)]
    if not ids:
        raise row.absent(id_keys[0])
    numbers = sorted(set(filter(str.isdigit, ids)))
    if len(numbers) > 1:
        raise row.error(id_keys[0], f"the row names both {' and '.join(numbers)}; keep one column of ids")
    return (numbers or ids)[0]


def _read_quantity(
    row: Fields, quantity: _Quantity, column_units: Mapping[str, str]
) -> tuple[float | None, float, bool]:
    """Return a radius or a mass and its sigma, in SI units, and whether its source is a default."""
    value, value_unit = _read_number(row, quantity.key, quantity, column_units)
    sigma_key = f"{quantity.key}SIGMA"
    sigma, sigma_unit = _read_number(row, sigma_key, quantity, column_units)
    if sigma and sigma_unit is None and value_unit not in (None, 1.0):
        cause = f"{quoted(row.values[sigma_key])} has no unit, while {row.column(quantity.key)} has one"
        raise row.error(sigma_key, f"{cause}; state its unit too, in the cell or the header")
    is_default = key_of(row.text(f"{quantity.key}SOURCE") or "") == "DEFAULT"
    return value or None, sigma, is_default


def _read_number(
    row: Fields, key: str, quantity: _Quantity, column_units: Mapping[str, str]
) -> tuple[float, float | None]:
    """Return a cell's value in SI units, or 0 if it is empty, and the size of its unit if one is stated."""
    if not row.values.get(key):
        return 0.0, None
    label = row.text(f"{key}UNIT") or column_units.get(key) or row.text(f"{quantity.key}UNIT") or ""
    number, unit = measure(row, key, quantity.dimension, label)
    value = (number or 0.0) * (unit or 1.0)
    if not 0 <= value <= quantity.greatest:
        raise row.error(key, f"{value:g} is not between 0 and {quantity.greatest:g}")
    return value, unit
