"""Typed values from a TOML table, with errors that name the key."""

import difflib
from collections.abc import Collection, Iterator, Mapping
from datetime import date, datetime
from typing import Any

import numpy as np

from closepass.errors import InputError
from closepass.messages import parse_time
from closepass.messages.spelling.values import quoted
from closepass.numerics.arrays import Floats
from closepass.robust.interval import DEFAULT_VARIANCE_RANGE, Range, checked_variance_range


class Section:
    """A key that is not in `keys` is refused: a misspelt range would otherwise be replaced by its default."""

    def __init__(self, values: Any, path: str, keys: Collection[str] | None) -> None:
        if not isinstance(values, Mapping):
            raise InputError(f"{path}: must be a table, as in [{path}]")
        self._values, self._prefix = values, f"{path}." if path else ""
        for key in values:
            if keys is not None and key not in keys:
                close = difflib.get_close_matches(key[:50], keys, 1)
                hint = f"did you mean {close[0]}?" if close else f"the keys here are {', '.join(keys)}"
                raise self.error(key, f"unknown key; {hint}")

    def __contains__(self, key: str) -> bool:
        return key in self._values

    def __iter__(self) -> Iterator[str]:
        return iter(self._values)

    def error(self, key: str, cause: object) -> InputError:
        return InputError(f"{self._prefix}{key[:50]}: {cause}")

    def section(self, key: str, keys: Collection[str] | None, default: Any = None) -> "Section":
        return Section(self._value(key, default), self._prefix + key, keys)

    def sections(self, key: str, keys: Collection[str]) -> list["Section"]:
        return [
            Section(each, f"{self._prefix}{key}[{number}]", keys)
            for number, each in enumerate(self._list(key, []), 1)
        ]

    def text(self, key: str, default: str | None = None) -> str:
        return self._typed(key, default, str, "text in quotes")

    def choice(self, key: str, choices: Collection[str], default: str | None = None) -> str:
        text = self.text(key, default)
        for choice in choices:
            if choice.casefold() == text.strip().casefold():
                return choice
        raise self.error(key, f"{quoted(text)} is not one of: {', '.join(choices) or 'none is defined'}")

    def switch(self, key: str) -> bool:
        return self._typed(key, False, bool, "true or false")

    def whole(self, key: str, low: float, high: float, default: int | None = None) -> int:
        number = self.number(key, low, high, default)
        if not number.is_integer():
            raise self.error(key, f"must be a whole number, not {number}")
        return int(number)

    def number(self, key: str, low: float, high: float, default: float | None = None) -> float:
        number = self._number(key, self._value(key, default))
        if not low <= number <= high:
            raise self.error(key, f"must be from {low:,.10g} to {high:,.10g}, not {number:g}")
        return number

    def array(self, key: str, *shape: int) -> Floats:
        def numbers(value: Any, sizes: tuple[int, ...]) -> Any:
            if not sizes:
                return self._number(key, value)
            if not isinstance(value, list) or len(value) != sizes[0]:
                raise self.error(key, f"must be a list of {' lists of '.join(map(str, shape))} numbers")
            return [numbers(item, sizes[1:]) for item in value]

        return np.array(numbers(self._value(key, None), shape))

    def variance_range(self, key: str) -> Range:
        limits = tuple(self.array(key, 2)) if key in self else DEFAULT_VARIANCE_RANGE
        return checked_variance_range(f"{self._prefix}{key}: it", limits)

    def time(self, key: str, default: datetime | None = None) -> datetime:
        return self._time(key, self._value(key, default))

    def times(self, key: str) -> list[datetime]:
        return [self._time(key, value) for value in self._list(key, None)]

    def _value(self, key: str, default: Any) -> Any:
        if key not in self and default is None:
            raise self.error(key, "the key is missing")
        return self._values.get(key, default)

    def _list(self, key: str, default: Any) -> list[Any]:
        value = self._value(key, default)
        return value if isinstance(value, list) else [value]

    def _typed(self, key: str, default: Any, kind: type, wanted: str) -> Any:
        if not isinstance(value := self._value(key, default), kind):
            raise self.error(key, f"must be {wanted}, not {quoted(str(value))}")
        return value

    def _number(self, key: str, value: Any) -> float:
        if type(value) not in (int, float) or not -1e30 < value < 1e30:
            raise self.error(key, f"must be a finite number without quotes, not {quoted(str(value))}")
        return float(value)

    def _time(self, key: str, value: Any) -> datetime:
        try:
            return parse_time(value.isoformat() if isinstance(value, date) else str(value))
        except InputError as error:
            raise self.error(key, error) from None
