"""Names, identifiers and numbers as people and spreadsheets write them."""

import math
import re
from collections.abc import Callable, Iterable
from functools import cached_property, lru_cache

from closepass.errors import InputError

_MISSING = frozenset({"", "NAN", "-NAN", "N/A", "NA", "#N/A", "NULL", "NONE", "NIL", "-", "--", "—"})
_ALPHA_5 = "ABCDEFGHJKLMNPQRSTUVWXYZ"
_WHOLE = re.compile(
    r"([0-9]+|[1-9][0-9]{0,2}(?:[,' ][0-9]{3})+|[1-9][0-9]{0,2}(?:\.(?!000)[0-9]{3})+)(?:[.,]0+)?"
)
_NUMBER = re.compile(r"([+-]?)([0-9.,' ]*[0-9][.,]?)(?:[eEdD]([+-]?[0-9]+))? ?(%?)")
_GROUPED = re.compile(r"[1-9][0-9]{0,2}([.,' ])[0-9]{3}(?:\1[0-9]{3})*")
_EITHER_WAY = re.compile(r"[+-]?[1-9][0-9]{0,2}[.,][0-9]{3}")


def is_missing(text: str) -> bool:
    return text.upper() in _MISSING


def quoted(text: str) -> str:
    """A value as an error message shows it."""
    return repr(text if len(text) <= 48 else text[:45] + "...")


@lru_cache(maxsize=4096)
def key_of(name: str) -> str:
    """A key or column name in one spelling: `Primary ID` and `primaryId` are both PRIMARY_ID."""
    words = re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z]|ID)", "_", name).upper()
    return re.sub(r"[\W_]+", "_", words).strip("_")


def object_id(text: str) -> str:
    """One spelling for each catalogue number: no leading zeros, and Alpha-5 (A0001) as 100001."""
    text = text.strip().lstrip("'").upper()
    if whole := _WHOLE.fullmatch(text):
        return re.sub("[^0-9]", "", whole[1]).lstrip("0") or "0"
    if len(text) == 5 and text[0] in _ALPHA_5 and text.isascii() and text[1:].isdigit():
        return f"{_ALPHA_5.index(text[0]) + 10}{text[1:]}"
    return " ".join(text.split())


class Notation:
    """Reads the numbers of one message or table. Whether 1,234 has a decimal comma, its neighbours say."""

    def __init__(self, neighbours: Callable[[], Iterable[str]]) -> None:
        self._neighbours = neighbours

    @cached_property
    def decimal_mark(self) -> str | None:
        """The mark that the numbers prove, or None if they show both or neither."""
        marks = set()
        for text in self._neighbours():
            if (found := _NUMBER.fullmatch(text)) and not _EITHER_WAY.fullmatch(text):
                marks.add(_decimal_mark(found[2]))
        marks.discard(None)
        return marks.pop() if len(marks) == 1 else None

    def number(self, text: str) -> float | None:
        """The finite number that `text` spells, or None where it says that there is none."""
        try:
            value = float(text)
        except ValueError:
            return None if is_missing(text) else _finite(self._respelled(text), text)
        if text[-4:-3] == "." and _EITHER_WAY.fullmatch(text) and self.decimal_mark == ",":
            raise _ambiguous(text)
        return None if math.isnan(value) else _finite(value, text)

    def _respelled(self, text: str) -> float:
        found = _NUMBER.fullmatch(text.lstrip("'").replace("’", "'"))
        if not found:
            raise InputError(f"{quoted(text)} is not a number")
        sign, digits, exponent, percent = found.groups()
        mark = _decimal_mark(digits)
        if _EITHER_WAY.fullmatch(digits) and exponent is None:
            if self.decimal_mark is None:
                raise _ambiguous(text)
            mark = self.decimal_mark
        whole, _, fraction = digits.partition(mark or "\n")
        if _GROUPED.fullmatch(whole):
            whole = re.sub("[^0-9]", "", whole)
        try:
            return float(f"{sign}{whole}.{fraction}e{int(exponent or 0) - (2 if percent else 0)}")
        except ValueError:
            raise InputError(f"{quoted(text)} is not a number") from None


def _decimal_mark(digits: str) -> str | None:
    mark = "." if digits.rfind(".") > digits.rfind(",") else ","
    return mark if digits.count(mark) == 1 else None


def _finite(value: float, text: str) -> float:
    if math.isinf(value):
        raise InputError(f"{quoted(text)} is not a finite number")
    return value


def _ambiguous(text: str) -> InputError:
    return InputError(
        f"{quoted(text)} could have a decimal mark or a thousands separator; save numbers without separators"
    )
