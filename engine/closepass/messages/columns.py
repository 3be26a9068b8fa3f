"""Maps the headers of an operator's own table to the columns of a Pc history."""

import re
from collections.abc import Collection, Mapping, Sequence

from closepass.common.errors import InputError
from closepass.messages.files.tables import column_key

COLUMN_NAMES = ("primary_id", "secondary_id", "created", "tca", "pc", "miss_m", "series")
REQUIRED_COLUMNS = COLUMN_NAMES[:5]

# A mapping from some of those names to a table's own headers. If several are given, the first that fits the
# table is used.
Columns = Mapping[str, str] | Sequence[Mapping[str, str]] | None

_ID = r"(?:NORAD|SATCAT|SCC|CAT|DESIGNATOR|NUMBER|NO|NUM|ID)+"
_OBJECT = r"(?:RSO|SAT|SATELLITE|OBJ|OBJECT)"
# The headers that are likely to mean each column. A pattern is matched against a header's letters and digits,
# in capitals. The first pattern that fits any header is used.
_LIKELY = {
    name: [re.compile(pattern) for pattern in patterns]
    for name, patterns in {
        "primary_id": (
            rf"(?:PRIMARY|TARGET|ASSET|{_OBJECT}1){_OBJECT}?{_ID}$|{_ID}(?:1|PRIMARY)$",
            rf"^(?:PRIMARY|TARGET|ASSET|{_OBJECT}1)$",
        ),
        "secondary_id": (
            rf"(?:SECONDARY|CHASER|{_OBJECT}2){_OBJECT}?{_ID}$|{_ID}(?:2|SECONDARY)$",
            rf"^(?:SECONDARY|CHASER|{_OBJECT}2)$",
        ),
        "created": ("CREAT", "ISSUE|GENERAT|RECEIV|(?:MESSAGE|CDM)(?:DATE|TIME)"),
        "tca": ("^(?!.*(?:TO|RANGE|SPEED|DIST|MISS|SATCAT)).*TCA", "TIMEOFCLOSEST|APPROACH(?:TIME|DATE)"),
        "pc": ("^(?!.*(?:MAX|METHOD|AREA|LOG)).*(?:PC$|^PC|POC$|PROB)",),
        "miss_m": ("MISS(?!ION)|MINRNG|MINRANGE", "^(?!.*MAHALANOBIS).*(?:DISTANCE|RANGE)"),
        "series": ("SERIES|CDMTYPE", "PROVIDER|ORIGINATOR|SOURCE"),
    }.items()
}


def check_columns(columns: Columns) -> tuple[dict[str, str], ...]:
    """Validate the user's mappings, and return each as a dict from a header's key to a column's key.

    Raises InputError if a mapping names an unknown column, has an empty header, or uses one header twice.
    """
    mappings = []
    for mapping in [columns] if isinstance(columns, Mapping) else columns or ():
        renaming: dict[str, str] = {}
        for name, header in mapping.items():
            if name.strip().lower() not in COLUMN_NAMES:
                raise InputError(f"{name!r} is no column of a Pc history; use {', '.join(COLUMN_NAMES)}")
            if not (key := column_key(header)):
                raise InputError(f"the column {name} needs a header, as in {name}=HEADER")
            if key in renaming:
                raise InputError(
                    f"the header {header!r} is given for both {renaming[key].lower()} and {name}"
                )
            renaming[key] = name.strip().upper()
        mappings.append(renaming)
    return tuple(filter(None, mappings))


def renaming_for(keys: Collection[str], mappings: Sequence[dict[str, str]]) -> dict[str, str]:
    """Return new keys for a table's columns, from the first mapping that turns it into a Pc history.

    A mapping fits if the table has all of its headers, and then has every required column. If none fits, the
    result is empty. A column that already has one of the new keys is renamed to "", so that it is ignored.
    """
    by_letters = {key.replace("_", ""): key for key in keys}  # cdmPc may have become CDMPC
    for mapping in mappings:
        found = [key if key in keys else by_letters.get(key.replace("_", ""), "") for key in mapping]
        if all(found):
            renaming = dict.fromkeys(mapping.values(), "") | dict(zip(found, mapping.values(), strict=True))
            renamed = {renaming.get(key, key).lower() for key in keys}
            if renamed.issuperset(REQUIRED_COLUMNS):
                return renaming
    return {}


def likely_columns(headers: Sequence[str]) -> dict[str, str]:
    """Guess from the headers' words which header is which column of a Pc history.

    The guess is only offered to the analyst. It is never applied without confirmation.
    """
    unassigned = {header: column_key(header).replace("_", "") for header in headers if len(header) < 100}
    likely = {}
    for name, patterns in _LIKELY.items():
        for pattern in (re.compile(f"^{name.upper().replace('_', '')}$"), *patterns):
            if fitting := [header for header, letters in unassigned.items() if pattern.search(letters)]:
                likely[name] = min(fitting, key=len)
                del unassigned[likely[name]]
                break
    return likely
