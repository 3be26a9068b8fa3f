"""Reads names, identifiers and numbers as people and spreadsheets write them."""

import math
import re
from collections import defaultdict
from collections.abc import Callable, Iterable
from functools import lru_cache

import msgspec

from closepass.common.caching import cached_property
from closepass.common.errors import InputError

_MISSING = frozenset({"", "NAN", "-NAN", "N/A", "NA", "#N/A", "NULL", "NONE", "NIL", "-", "--", "—"})
_ALPHA_5 = "ABCDEFGHJKLMNPQRSTUVWXYZ"  # in a catalogue number, A stands for 10; I and O are not used
# A whole number, perhaps with thousands separators, or with zeros after a decimal mark.
_WHOLE = re.compile(
    r"([0-9]+|[1-9][0-9]{0,2}(?:[,' ][0-9]{3})+|[1-9][0-9]{0,2}(?:\.(?!000)[0-9]{3})+)(?:[.,]0+)?"
)
# The groups are the sign, the digits with their separators, the exponent and a percent sign.
_NUMBER = re.compile(r"([+-]?)([0-9.,' ]*[0-9][.,]?)(?:[eEdD]([+-]?[0-9]+))? ?(%?)")
# These match 1,234,567 with any one separator; the start of 1.234,5; 1.234.567; and 1,234 or 1.234.
_GROUPED = re.compile(r"[1-9][0-9]{0,2}([.,' ])[0-9]{3}(?:\1[0-9]{3})*")
_GROUPED_BY_POINTS = re.compile(r"[+-]?[1-9][0-9]{0,2}(?:\.[0-9]{3})+,")
_GROUPED_TWICE_BY_POINTS = re.compile(r"[+-]?[1-9][0-9]{0,2}(?:\.[0-9]{3}){2,}")
_AMBIGUOUS = re.compile(r"[+-]?[1-9][0-9]{0,2}[.,][0-9]{3}")
_FLOATS = msgspec.json.Decoder(list[float])

# A function that goes through a table, and gives the column's name and the text of each cell.
ColumnCells = Callable[[], Iterable[tuple[str, str]]]


def floats(texts: list[str]) -> list[float]:
    """Return `float` of each text, or raise ValueError.

    A JSON parser is tried first, because it takes a fifth of the time for numbers of 19 digits.
    """
    try:
        numbers = _FLOATS.decode(f"[{','.join(texts)}]")
        if len(numbers) == len(texts):
            return numbers
    except (msgspec.DecodeError, ValueError):
        pass
    return list(map(float, texts))


def is_missing(text: str) -> bool:
    """Whether a value says that there is none, as an empty cell, `NaN` and `N/A` do."""
    return len(text) < 5 and text.upper() in _MISSING


def quoted(text: str) -> str:
    """Return a value as an error message shows it: in quotes, and shortened if it is long."""
    return repr(text if len(text) <= 48 else text[:45] + "...")


@lru_cache(maxsize=4096)
def key_of(name: str) -> str:
    """Return the one spelling of a key or column name: `Primary ID` and `primaryId` both give PRIMARY_ID."""
    words = re.sub(r"(?<=[a-z])(?=[A-Z][a-z]|ID)", "_", name).upper()
    return re.sub(r"[\W_]+", "_", words).strip("_")


def object_id(text: str) -> str:
    """Return the one spelling of an object's id.

    A catalogue number loses its leading zeros and separators, and Alpha-5 is decoded, so A0001 gives 100001.
    Any other id is put in capitals.
    """
    text = text.strip().lstrip("'").upper()
    if text.isascii() and text.isdigit():
        return text.lstrip("0") or "0"
    if whole := _WHOLE.fullmatch(text):
        return re.sub("[^0-9]", "", whole[1]).lstrip("0") or "0"
    if len(text) == 5 and text[0] in _ALPHA_5 and text.isascii() and text[1:].isdigit():
        return f"{_ALPHA_5.index(text[0]) + 10}{text[1:]}"
    return " ".join(text.split())


class Notation:
    """Reads the numbers of one message or table, with a decimal point or a decimal comma.

    A number such as 1,234 or 1.234 can be read in two ways. The other numbers in the file decide which is
    meant. If the file uses both decimal marks, the number's own column decides. If that leaves a doubt, the
    number is refused.

    `neighbours` gives the file's values, and `cells` gives them with their columns if the file is a table.
    Both are called only when needed. A caller that knows that no number has a comma or thousands separators
    passes `has_separators=False`, which saves the search.
    """

    def __init__(
        self,
        neighbours: Callable[[], Iterable[str]],
        *,
        has_separators: bool = True,
        cells: ColumnCells = tuple,
    ) -> None:
        self._neighbours = neighbours
        self._cells = cells
        if not has_separators:
            self.has_decimal_points = True

    def number(self, text: str) -> float | None:
        """Return the finite number that `text` spells, or None if it marks a missing value."""
        try:
            value = float(text)
        except ValueError:
            return None if is_missing(text) else _finite(self._parse_with_separators(text), text)
        if text[-4:-3] == "." and not self.has_decimal_points:
            return _finite(self._parse_with_separators(text), text)
        return None if math.isnan(value) else _finite(value, text)

    @cached_property
    def has_decimal_points(self) -> bool:
        """Whether every point can be taken for a decimal point, because no number shows a decimal comma."""
        unusual = (text for text in self._neighbours() if "," in text or text.count(".") > 1)
        return "," not in map(_proven_mark, unusual)

    @cached_property
    def _marks_in_file(self) -> set[str]:
        return set(filter(None, map(_proven_mark, self._neighbours())))

    @cached_property
    def _marks_in_own_column(self) -> dict[str, set[str]]:
        """For each number that can be read in two ways, the decimal marks that its column allows."""
        proven: dict[str, set[str]] = defaultdict(set)
        ambiguous = set()
        for column, text in self._cells():
            if mark := _proven_mark(text):
                proven[column].add(mark)
            if _GROUPED.fullmatch(text.lstrip("+-")):
                ambiguous.add((column, text))
        allowed: dict[str, set[str]] = defaultdict(set)
        for column, text in ambiguous:
            allowed[text] |= proven[column] or {".", ","}
        return allowed

    @cached_property
    def _groups_by_points(self) -> bool:
        return any(map(_GROUPED_BY_POINTS.match, self._neighbours()))

    def _parse_with_separators(self, text: str) -> float:
        """Read a number that may have a decimal comma, thousands separators, a D exponent or a % sign."""
        found = _NUMBER.fullmatch(text.lstrip("'").replace("’", "'"))
        if not found:
            raise InputError(f"{quoted(text)} is not a number")
        sign, digits, exponent, percent = found.groups()
        mark = _decimal_mark(digits)
        if exponent is None and (grouped := _GROUPED.fullmatch(digits)) and grouped[1] in ".,":
            mark = self._mark_of_grouped(text, grouped[1], repeated=mark is None)
        whole, _, fraction = digits.partition(mark) if mark else (digits, "", "")
        if _GROUPED.fullmatch(whole):
            whole = re.sub("[^0-9]", "", whole)
        try:
            return float(f"{sign}{whole}.{fraction}e{int(exponent or 0) - (2 if percent else 0)}")
        except ValueError:
            raise InputError(f"{quoted(text)} is not a number") from None

    def _mark_of_grouped(self, text: str, separator: str, *, repeated: bool) -> str:
        """Return the decimal mark with which to read a number such as 1,234 or 1.234.567, or refuse it.

        A spreadsheet that expects decimal commas turns 1.234567 into 1.234.567. So points count as thousands
        separators only in a file that also has a number such as 1.234,5.
        """
        marks = self._marks_in_file
        if len(marks) > 1:
            marks = self._marks_in_own_column.get(text, marks)
        if marks == {separator} and not repeated:
            return separator
        if marks == {"."} and separator == ",":
            return "."
        if marks == {","} and separator == "." and self._groups_by_points:
            return ","
        raise InputError(
            f"{quoted(text)} may have a decimal mark or thousands separators; save it without separators"
        )


def _proven_mark(text: str) -> str | None:
    """Return the decimal mark that a value shows its writer to use, or None if it shows neither."""
    found = _NUMBER.fullmatch(text)
    if not found or _AMBIGUOUS.fullmatch(text):
        return None
    if _GROUPED_TWICE_BY_POINTS.fullmatch(text):
        return ","
    mark = _decimal_mark(found[2])
    # A number with an exponent often keeps its point in a file of decimal commas.
    return None if mark == "." and found[3] is not None else mark


def _decimal_mark(digits: str) -> str | None:
    """Return the last point or comma in a number, unless it is repeated and so separates thousands."""
    mark = "." if digits.rfind(".") > digits.rfind(",") else ","
    return mark if digits.count(mark) == 1 else None


def _finite(value: float, text: str) -> float:
    if math.isinf(value):
        raise InputError(f"{quoted(text)} is not a finite number")
    return value


def marks_simulated(text: str) -> bool:
    """Whether a line of `text` starts with the word SIMULATED.

    It must be the first word, so that a real message which says "NOT SIMULATED" is still treated as real.
    """
    return "SIMULATED" in text and re.search(r"^\W*SIMULATED\b", text, re.MULTILINE) is not None
