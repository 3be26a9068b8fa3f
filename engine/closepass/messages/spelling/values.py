"""Names, identifiers and numbers as people and spreadsheets write them."""

import math
import re
from collections.abc import Callable, Iterable, Iterator
from functools import lru_cache

import msgspec

from closepass.common.caching import cached_property
from closepass.common.errors import InputError

_MISSING = frozenset({"", "NAN", "-NAN", "N/A", "NA", "#N/A", "NULL", "NONE", "NIL", "-", "--", "—"})
_ALPHA_5 = "ABCDEFGHJKLMNPQRSTUVWXYZ"
_WHOLE = re.compile(
    r"([0-9]+|[1-9][0-9]{0,2}(?:[,' ][0-9]{3})+|[1-9][0-9]{0,2}(?:\.(?!000)[0-9]{3})+)(?:[.,]0+)?"
)
_NUMBER = re.compile(r"([+-]?)([0-9.,' ]*[0-9][.,]?)(?:[eEdD]([+-]?[0-9]+))? ?(%?)")
_GROUPED = re.compile(r"[1-9][0-9]{0,2}([.,' ])[0-9]{3}(?:\1[0-9]{3})*")
_GROUPED_BY_POINTS = re.compile(r"[+-]?[1-9][0-9]{0,2}(?:\.[0-9]{3})+,")
_EITHER_WAY = re.compile(r"[+-]?[1-9][0-9]{0,2}[.,][0-9]{3}")
_FLOATS = msgspec.json.Decoder(list[float])


def floats(texts: list[str]) -> list[float]:
    """`float` of each, or ValueError. A JSON parser takes a fifth of the time over 19 digits."""
    try:
        numbers = _FLOATS.decode(f"[{','.join(texts)}]")
        if len(numbers) == len(texts):
            return numbers
    except (msgspec.DecodeError, ValueError):
        pass
    return list(map(float, texts))


def is_missing(text: str) -> bool:
    return len(text) < 5 and text.upper() in _MISSING


def quoted(text: str) -> str:
    """A value as an error message shows it."""
    return repr(text if len(text) <= 48 else text[:45] + "...")


@lru_cache(maxsize=4096)
def key_of(name: str) -> str:
    """A key or column name in one spelling: `Primary ID` and `primaryId` are both PRIMARY_ID."""
    words = re.sub(r"(?<=[a-z])(?=[A-Z][a-z]|ID)", "_", name).upper()
    return re.sub(r"[\W_]+", "_", words).strip("_")


def object_id(text: str) -> str:
    """One spelling for each catalogue number: no leading zeros, and Alpha-5 (A0001) as 100001."""
    text = text.strip().lstrip("'").upper()
    if text.isascii() and text.isdigit():
        return text.lstrip("0") or "0"
    if whole := _WHOLE.fullmatch(text):
        return re.sub("[^0-9]", "", whole[1]).lstrip("0") or "0"
    if len(text) == 5 and text[0] in _ALPHA_5 and text.isascii() and text[1:].isdigit():
        return f"{_ALPHA_5.index(text[0]) + 10}{text[1:]}"
    return " ".join(text.split())


class Notation:
    """Reads the numbers of one message or table. What 1,234 or 1.234 means, its neighbours say."""

    def __init__(self, neighbours: Callable[[], Iterable[str]], *, has_commas: bool = True) -> None:
        """`has_commas` is False where no digit follows a comma, which spares the search."""
        self._neighbours = neighbours
        if not has_commas:
            self.has_decimal_points = True

    def number(self, text: str) -> float | None:
        """The finite number that `text` spells, or None where it says that there is none."""
        try:
            value = float(text)
        except ValueError:
            return None if is_missing(text) else _finite(self._respelled(text), text)
        if text[-4:-3] == "." and not self.has_decimal_points:
            return _finite(self._respelled(text), text)
        return None if math.isnan(value) else _finite(value, text)

    @cached_property
    def has_decimal_points(self) -> bool:
        """False only if some numbers prove a decimal comma and none a decimal point."""
        return "." in self._proven_marks() or "," not in self._proven_marks()

    @cached_property
    def _only_mark(self) -> str | None:
        marks = set(self._proven_marks())
        return marks.pop() if len(marks) == 1 else None

    @cached_property
    def _groups_by_points(self) -> bool:
        return any(map(_GROUPED_BY_POINTS.match, self._neighbours()))

    def _proven_marks(self) -> Iterator[str]:
        for text in self._neighbours():
            found = _NUMBER.fullmatch(text)
            mark = _decimal_mark(found[2]) if found and not _EITHER_WAY.fullmatch(text) else None
            # A number with an exponent often keeps its point in a file of decimal commas.
            if found and mark and (mark == "," or found[3] is None):
                yield mark

    def _respelled(self, text: str) -> float:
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
        """The decimal mark by which to read 1,234 or 1.234.567.

        A spreadsheet that expects decimal commas turns 1.234567 into 1.234.567, so points count as separators
        only in a file that also has a number such as 1.234,5.
        """
        if separator == "." and self._only_mark == "," and self._groups_by_points:
            return ","
        if separator == "," and self._only_mark and not (repeated and self._only_mark == ","):
            return self._only_mark
        raise InputError(
            f"{quoted(text)} may have a decimal mark or thousands separators; save it without separators"
        )


def _decimal_mark(digits: str) -> str | None:
    mark = "." if digits.rfind(".") > digits.rfind(",") else ","
    return mark if digits.count(mark) == 1 else None


def _finite(value: float, text: str) -> float:
    if math.isinf(value):
        raise InputError(f"{quoted(text)} is not a finite number")
    return value


def marks_simulated(text: str) -> bool:
    """Only as a line's first word: a real message that says "NOT SIMULATED" must still be kept."""
    return "SIMULATED" in text and re.search(r"^\W*SIMULATED\b", text, re.MULTILINE) is not None
