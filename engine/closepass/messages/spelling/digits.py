"""Works out how finely a number is written, and so how far rounding may have moved it.

A number's step is the value of one unit in its last digit: the step of 12.50 is 0.01. Rounding moves a number
by at most half of its step.
"""

import re
from collections.abc import Sequence

_DIGITS = re.compile(r"[^1-9eEdD]*+([0-9.,' ]*)")
_ZERO_DECIMALS = re.compile(r"[.,](0*)")
_NOT_DIGITS = str.maketrans("", "", ".,' ")
_POINT_MARK = "e0"
_MOST_FIGURES = 17
_BARE_ZERO = re.compile(r"'?[-+]?0(?:[.,]0?)?(?:e0)?")
_MOST_DROPPED_ZEROS = 2  # a number may be this much shorter than its format, having lost trailing zeros

PLENTY_OF_FIGURES = 8  # a covariance with this many has lost nothing of use


def with_decimal_point(number: str) -> str:
    """Mark a number from a workbook or JSON, so that its point is never read as a thousands separator.

    The mark is the exponent `e0`: 1.234 becomes 1.234e0. A number that cannot be misread is left as it is.
    """
    return number if "e" in number.lower() or number.endswith(".0") else number + _POINT_MARK


def has_exponent(text: str) -> bool:
    """Whether a number is written with an exponent, other than the mark of `with_decimal_point`."""
    return not set(text.removesuffix(_POINT_MARK)).isdisjoint("eEdD")


def is_bare(text: str) -> bool:
    """Whether a whole number is written as `6980` or `6980.0`, which hide how many digits were kept."""
    return text.lstrip("+-'").removesuffix(".0").removesuffix(",0").replace(" ", "").isdigit()


def figures(text: str) -> str:
    """Return a number's significant digits, from the first that is not zero: `0.0120` gives `120`."""
    found = _DIGITS.match(text)
    return found[1].translate(_NOT_DIGITS)[:_MOST_FIGURES] if found else ""


def written_step(text: str, value: float, unit: float = 1.0) -> float:
    """Return the step of the last digit of `text`, in the same unit as `value`, which `text` spells.

    If `value` is zero, the caller must say what the text `1` would be worth, as `unit`. A zero with an
    exponent has a step of 0, because no other number is rounded to that.
    """
    if value:
        return abs(value) / int(figures(text) or 1)
    if has_exponent(text):
        return 0.0
    decimals = _ZERO_DECIMALS.search(text)
    places = len(decimals[1]) if decimals else 0
    if text.endswith("%"):
        places += 2
    return unit * 0.1**places


def needed_step(text: str, value: float) -> float:
    """Return the step of the last digit that is not zero, in the same unit as `value`."""
    return abs(value) / int(figures(text).rstrip("0") or 1)


def half_step(text: str, value: float, unit: float = 1.0) -> float:
    """Return the most that rounding can have moved a measured value.

    The trailing zeros of a bare number do not count, since `6980` may have only three figures.
    """
    if value and is_bare(text):
        return needed_step(text, value) / 2
    return written_step(text, value, unit) / 2


def refine_bare_zeros(texts: Sequence[str], values: Sequence[float], errors: Sequence[float]) -> list[float]:
    """Return the rounding `errors` of one vector or matrix, with each bare zero judged by the rest.

    Programs write an exact zero as `0` or `0.0`, however many figures they give to other numbers, so its
    own digits say nothing. Had the numbers been rounded to some decimal place, the others would show it:
    either all of them stop there, or some are left with few figures. The zero is given the error that they
    show, which among numbers of full precision is negligible.
    """
    if all(values) or not any(values):
        return list(errors)
    others = [
        (len(figures(text)), error) for text, value, error in zip(texts, values, errors, strict=True) if value
    ]
    usual_figures = min(max(count for count, _ in others) - _MOST_DROPPED_ZEROS, PLENTY_OF_FIGURES)
    finest = min(error for _, error in others)
    shown = max((error for count, error in others if count < usual_figures), default=finest)
    return [
        min(error, shown) if _BARE_ZERO.fullmatch(text) else error
        for text, error in zip(texts, errors, strict=True)
    ]
