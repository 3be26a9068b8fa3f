"""Radii and masses of catalogued objects, in the layout of NASA's monthly table."""

import os
from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple, Self

from closepass.common.errors import InputError
from closepass.common.files import read_start
from closepass.messages import object_id, read_table
from closepass.messages.spelling.fields import Fields

_LARGEST_BYTES = 64 * 2**20
_ID = "OBJECTID"
# Each column, and the most that it can hold: beyond that, the unit is wrong.
_GREATEST = {"HBR": 1e5, "HBRSIGMA": 1e5, "MASS": 1e7, "MASSSIGMA": 1e7}
_SOURCES = ("HBRSOURCE", "MASSSOURCE")


class Size(NamedTuple):
    """None is unknown, as it is for most intact objects. A sigma is one standard deviation."""

    radius_m: float | None = None
    radius_sigma_m: float = 0.0
    mass_kg: float | None = None
    mass_sigma_kg: float = 0.0
    # A cautious figure for its type of object, and no measurement.
    radius_is_default: bool = False
    mass_is_default: bool = False


@dataclass(frozen=True, eq=False, repr=False)
class Sizes:
    by_id: Mapping[str, Size]

    def of(self, catalogue_id: str) -> Size:
        return self.by_id.get(catalogue_id, Size())

    @classmethod
    def load(cls, path: str | os.PathLike[str]) -> Self:
        return cls.from_bytes(os.fspath(path), read_start(path, _LARGEST_BYTES))

    @classmethod
    def from_bytes(cls, source: str, data: bytes) -> Self:
        """One bad row refuses the table: a radius that is quietly missing would be replaced by a guess."""
        if len(data) > _LARGEST_BYTES:
            raise InputError(f"{source}: a size table may have {_LARGEST_BYTES // 2**20} MiB at most.")
        table = read_table(source, data, ("HBR",))
        table.rename({key: key.replace("_", "") for key in table.columns})
        by_id: dict[str, Size] = {}
        try:
            if _ID not in table.columns:
                raise InputError("a size table needs the columns ObjectID and HBR")
            table.check_units({"HBR": "m", "HBRSIGMA": "m", "MASS": "kg", "MASSSIGMA": "kg"})
            for row in table.rows((_ID, *_GREATEST, *_SOURCES)):
                if isinstance(row, InputError):
                    raise row
                key, size = object_id(row.identifier(_ID)), _size(row)
                if by_id.setdefault(key, size) != size:
                    raise row.error(_ID, f"object {key} is listed twice, with different values")
            if not by_id:
                raise InputError("the table has no rows")
        except InputError as error:
            raise InputError(f"{source}: {error}") from None
        return cls({key: size for key, size in by_id.items() if size.radius_m or size.mass_kg})

    def __repr__(self) -> str:
        return f"<Sizes: {len(self.by_id):,} objects>"


def _size(row: Fields) -> Size:
    numbers = []
    for column, greatest in _GREATEST.items():
        numbers.append(number := row.number(column) or 0.0)
        if not 0 <= number <= greatest:
            raise row.error(column, f"{number:g} is not between 0 and {greatest:g}")
    radius_m, radius_sigma_m, mass_kg, mass_sigma_kg = numbers
    are_default = ((row.text(column) or "").casefold() == "default" for column in _SOURCES)
    return Size(radius_m or None, radius_sigma_m, mass_kg or None, mass_sigma_kg, *are_default)
