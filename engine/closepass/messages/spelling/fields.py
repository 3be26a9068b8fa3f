"""Reads the named values of a row or a message section on demand, with errors that say where the value is."""

import math
import re
from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from datetime import datetime
from itertools import islice

from closepass.common.caching import cached_property
from closepass.common.errors import InputError
from closepass.messages.spelling.digits import written_step
from closepass.messages.spelling.times import day_count, days_come_first, parse_time, rounded_day_counts
from closepass.messages.spelling.values import ColumnCells, Notation, is_missing, object_id, quoted

CONFLICT = "\0"  # separates two different values of one key; decoded text never contains it

_BARE_UNIT = re.compile(r"[kc]?m(?:[\^*/²2][\w^*/()²]*)?|d|days?", re.IGNORECASE)
_COMMA_IN_NUMBER = re.compile(",[0-9]")
_TWO_POINTS_IN_NUMBER = re.compile(r"\.[0-9]{3}\.[0-9]{3}")
_COMMA_IN_QUOTED_NUMBER = re.compile(r"""\"[ '+-]*+[0-9][0-9.' ]*+,[0-9]""")
_NUMBER_AND_LABEL = re.compile(r"([-+0-9.,' eE]*[0-9][.,]?) *\(?([^\W\d_]+|%)[.)]?")
_SAMPLE_CELLS = 200_000  # how many of a table's cells are searched for its decimal mark and order of dates
_MOST_KEYS = 500
# Standard keys that resemble a mandatory one. They must not be suggested as a misspelling of it.
_STANDARD_KEY = re.compile(
    r"C(?:[RTNXYZ](?:DOT)?|DRG|SRP|THR)_(?:[RTNXYZ](?:DOT)?|DRG|SRP|THR)|[XYZ](?:_DOT)?|OBJECT(?:_NAME|_TYPE)?"
    r"|INTERNATIONAL_DESIGNATOR|(?:ALT_COV_)?REF_FRAME|(?:SCREEN|RELATIVE)_\w+|ORIGINATOR"
)
_IN_POWERS_OF_TEN = re.compile(r"[1-9](?:[.,][0-9]*[Ee]\+?|[Ee]\+)[0-9]{1,2}")
_TERMINAL_CODE = re.compile(r"\x1b\[[0-9;]*m")


class Spelling(Notation):
    """Reads the numbers and the times of one message or table, by the conventions that its values show."""

    @classmethod
    def of(cls, *sections: Mapping[str, str], text: str = "") -> "Spelling":
        """Return the spelling of one message. A caller that has its whole `text` saves joining the values."""

        def cells() -> Iterator[tuple[str, str]]:
            for values in sections:
                yield from values.items()

        text = text or "".join(["".join(values.values()) for values in sections])
        return cls.of_table(cells, has_separators=has_comma_in_number(text))

    @classmethod
    def of_table(cls, cells: ColumnCells, *, has_separators: bool) -> "Spelling":
        """Return the spelling that all rows of a table share. See `Notation` for the arguments."""

        def measures() -> Iterator[tuple[str, str]]:
            return ((key, split_any_unit(text)[0]) for key, text in cells() if is_measure(key))

        def sample() -> Iterator[str]:
            return (text for _, text in islice(measures(), _SAMPLE_CELLS))

        return cls(sample, has_separators=has_separators, cells=measures)

    @cached_property
    def _day_first(self) -> bool | None:
        return days_come_first(self._neighbours())

    @cached_property
    def _rounded_day_counts(self) -> set[str]:
        return rounded_day_counts(self._cells())

    def time(self, text: str) -> datetime:
        """Return the UTC time that `text` spells, or raise InputError."""
        if text[4:5] != "-" and (count := day_count(text)):
            return parse_time(text, exact_day_count=count not in self._rounded_day_counts)
        year_first = text[:4].isdigit()
        return parse_time(text, day_first=None if year_first else self._day_first)


class Fields:
    """The values of one row of a table, or of one section of a message, by key.

    Keys are in the spelling of `key_of`, and values are still text. A method that reads a value returns None
    if it is absent or empty, unless the method is for a required value. It raises InputError if the value is
    malformed.
    """

    __slots__ = ("_where", "column", "in_km", "spelling", "values")

    def __init__(
        self,
        values: Mapping[str, str],
        spelling: Spelling,
        where: str | Callable[[str], str],
        column: Callable[[str], str] = str.lower,
        in_km: bool = False,
    ) -> None:
        """Hold `values`, which are written in `spelling`.

        `where` names the row in errors, or is a function that names the place of a key, as in "line 12, TCA".
        `column` returns the file's own name for a key. `in_km` is for a format that has km wherever the
        standard has m.
        """
        self.column = column
        self.in_km = in_km
        self.values = values
        self.spelling = spelling
        self._where = where

    def section(
        self, columns: Mapping[str, str], implied: Mapping[str, str] | None = None, *, in_km: bool = False
    ) -> "Fields":
        """Return some of this row's cells under the keys of a CDM.

        `columns` maps each CDM key to this row's own key. `implied` adds values that the format does not
        write.
        """
        values = dict(implied or ())
        for key, column in columns.items():
            if (text := self.values.get(column)) is not None:
                values[key] = labelled(key, text, self.values.get(f"{column}_UNIT", ""))
        return Fields(
            values, self.spelling, self._where, lambda key: self.column(columns.get(key, key)), in_km
        )

    def place(self, key: str) -> str:
        """Return where a key is in the file, as the start of an error message."""
        if callable(self._where):
            return self._where(key)
        return f"{self._where}, {self.column(key)}" if key else self._where

    def error(self, key: str, cause: object) -> InputError:
        """Return an error that names the key's place and the cause."""
        return InputError(f"{self.place(key)}: {cause}")

    def absent(self, key: str) -> InputError:
        """Return the error for a required key that is missing or empty."""
        if key in self.values:
            text = split_unit(self.values[key])[0]
            if "NAN" in text.upper():
                return self.error(key, "the value is NaN")
            return self.error(key, f"the value is empty ({text})" if text else "the value is empty")
        return self.error(key, f"the field is missing{self.nearest_key_hint(key)}")

    def nearest_key_hint(self, key: str) -> str:
        """Return a hint that names a key which may be `key` misspelt, or "" if there is none."""
        from difflib import get_close_matches

        unknown = [name for name in islice(self.values, _MOST_KEYS) if not _STANDARD_KEY.fullmatch(name)]
        near = get_close_matches(key, unknown, 1, 0.65) or [
            name for name in unknown if f"_{key}_" in f"_{name}_"
        ]
        return f" (the nearest key is {near[0][:60]})" if near else ""

    def text(self, key: str) -> str | None:
        text = self.values.get(key)
        if text is None or is_missing(text):
            return None
        if text.isprintable():
            return text
        self._refuse_conflict(key)
        # Names are shown in terminals and in one-line cells, so control characters are removed.
        return " ".join(re.sub(r"[\x00-\x1f\x7f-\x9f]", " ", _TERMINAL_CODE.sub("", text)).split()) or None

    def identifier(self, key: str) -> str:
        """Return a required id, in the spelling of `object_id`. Refuse one that a spreadsheet has damaged."""
        if (text := self.text(key)) is None:
            raise self.absent(key)
        if text.isdigit():
            return object_id(text)
        if text.startswith("#"):
            raise self.error(key, f"{quoted(text)} is a spreadsheet's error, not an id")
        if _IN_POWERS_OF_TEN.fullmatch(text):
            number = float(text.replace(",", "."))
            if not number.is_integer() or written_step(text, number) > 1.001:
                cause = "is an id that has lost digits; format the column as text or whole numbers"
                raise self.error(key, f"{quoted(text)} {cause}, and export it again")
            return str(int(number))
        return object_id(text)

    def plain(self, key: str, suffix: str = "") -> float | None:
        """Return a plainly written number quickly. It may end in `suffix`, such as `[m]`.

        None means that the value is absent or is written in any other way, so the caller must try `number`.
        """
        try:
            number = float(self.values[key].removesuffix(suffix))
        except (KeyError, ValueError):
            return None
        return number if math.isfinite(number) and self.spelling.has_decimal_points else None

    def number(self, key: str) -> float | None:
        """Return the number. Any unit that follows it is ignored, so the caller must check that."""
        if key not in self.values:
            return None
        try:
            return self.spelling.number(split_unit(self.values[key])[0])
        except InputError as error:
            self._refuse_conflict(key)
            raise self.error(key, error) from None

    def required_number(self, key: str) -> float:
        if (number := self.number(key)) is None:
            raise self.absent(key)
        return number

    def probability(self, key: str) -> float | None:
        """Return a number between 0 and 1, which may be written as a percentage."""
        number = self.number(key)
        if number is not None and split_unit(self.values[key])[1] == "%":
            number /= 100
        if number is not None and not 0 <= number <= 1:
            raise self.error(key, f"{quoted(self.values[key])} is not a probability between 0 and 1")
        return number

    def time(self, key: str) -> datetime | None:
        text = self.text(key)
        try:
            return None if text is None else self.spelling.time(text)
        except InputError as error:
            raise self.error(key, error) from None

    def date_or_time(self, key: str) -> datetime | None:
        """Return a time whose hour matters little. A date alone is taken as its midnight."""
        text = self.text(key)
        if text and day_count(text):
            return parse_time(text, exact_day_count=True)
        if text and ":" not in text:
            with suppress(InputError):
                return self.spelling.time(f"{text} 00:00")
        return self.time(key)

    def required_time(self, key: str) -> datetime:
        if (moment := self.time(key)) is None:
            raise self.absent(key)
        return moment

    def _refuse_conflict(self, key: str) -> None:
        first, conflict, second = self.values[key].partition(CONFLICT)
        if conflict:
            raise self.error(key, f"it is given twice, as {quoted(first)} and as {quoted(second)}")


def has_comma_in_number(text: str) -> bool:
    return "," in text and bool(_COMMA_IN_NUMBER.search(text))


def may_have_separators(text: str, *, commas_divide_cells: bool = False) -> bool:
    """Whether any number in a file's text could have a comma, or points that separate thousands."""
    if commas_divide_cells:
        has_comma = bool(_COMMA_IN_QUOTED_NUMBER.search(text))
    else:
        has_comma = has_comma_in_number(text)
    return has_comma or bool(_TWO_POINTS_IN_NUMBER.search(text))


def labelled(key: str, text: str, unit: str) -> str:
    """Return a cell with its column's unit appended, unless it is empty, has one, or is an id or a name."""
    if is_missing(unit) or not text or text.endswith("]") or not is_measure(key):
        return text
    return f"{text} [{unit}]"


def is_measure(key: str) -> bool:
    """Whether a field can show how the file writes numbers.

    Ids and names cannot. Nor can a version such as 1.0, which keeps its point in any country.
    """
    return not key.endswith(("VERS", "ID", "NAME", "DESIGNATOR"))


def split_unit(text: str) -> tuple[str, str]:
    """Split a value such as `715 [m]` or `715 m` into its number and its unit, which may be ""."""
    number, bracket, unit = text.partition("[")
    if bracket:
        unit = unit.removesuffix("]")
        return (text, "") if "]" in unit or CONFLICT in unit else (number.rstrip(), unit.strip())
    number, _, unit = text.rpartition(" ")
    bare = unit.strip("()")
    if number and CONFLICT not in text and _BARE_UNIT.fullmatch(bare):
        return number.rstrip(), bare
    return text, ""


def split_any_unit(text: str) -> tuple[str, str]:
    """Split a cell as `split_unit` does, but take any word after the number for a unit, as in `260kg`."""
    if text[-1:].isdigit():
        return text, ""
    found = _NUMBER_AND_LABEL.fullmatch(text) if len(text) < 100 else None
    return (found[1], found[2]) if found else split_unit(text)
