"""How finely a number is written, and so how far it may be from the one that was rounded to it."""

import re
from collections.abc import Sequence

_DIGITS = re.compile(r"[^1-9eEdD]*+([0-9.,' ]*)")
_ZERO_DECIMALS = re.compile(r"[.,](0*)")
_NOT_DIGITS = str.maketrans("", "", ".,' ")
_MARK = "e0"
_MOST_FIGURES = 17
_BARE_ZERO = re.compile(r"'?[-+]?0(?:[.,]0?)?(?:e0)?")
_MOST_DROPPED_ZEROS = 2  # a number may be this much shorter than its format, having lost trailing zeros

PLENTY_OF_FIGURES = 8  # a covariance with this many has lost nothing of use


def with_decimal_point(number: str) -> str:
    """A program's number, whose point is a decimal one whatever the text around it uses. `e0` says so."""
    return number if "e" in number.lower() or number.endswith(".0") else number + _MARK


def has_exponent(text: str) -> bool:
    return not set(text.removesuffix(_MARK)).isdisjoint("eEdD")


def is_bare(text: str) -> bool:
    """Whether a whole number is written as `6980` or `6980.0`, which show no format."""
    return text.lstrip("+-'").removesuffix(".0").removesuffix(",0").replace(" ", "").isdigit()


def figures(text: str) -> str:
    """The digits from the first that is not zero: `0.0120` has 120."""
    found = _DIGITS.match(text)
    return found[1].translate(_NOT_DIGITS)[:_MOST_FIGURES] if found else ""


def written_step(text: str, value: float, unit: float = 1.0) -> float:
    """The worth of the last digit of `text`, in the unit of `value`.

    A zero needs `unit`, the worth of a one. With an exponent it is a true zero, as no rounding gives that.
    """
    if value:
        return abs(value) / int(figures(text) or 1)
    if has_exponent(text):
        return 0.0
    decimals = _ZERO_DECIMALS.search(text)
    return unit * 0.1 ** ((len(decimals[1]) if decimals else 0) + 2 * text.endswith("%"))


def needed_step(text: str, value: float) -> float:
    """The worth of the last digit that is not zero."""
    return abs(value) / int(figures(text).rstrip("0") or 1)


def half_step(text: str, value: float, unit: float = 1.0) -> float:
    """The most that rounding can have moved a measured value. `6980` may have only three figures."""
    return (needed_step(text, value) if value and is_bare(text) else written_step(text, value, unit)) / 2


def refine_bare_zeros(texts: Sequence[str], values: Sequence[float], halves: Sequence[float]) -> list[float]:
    """Return the rounding errors `halves` of one vector or matrix, with each bare zero judged by the rest.

    Programs write an exact zero as `0` or `0.0`, however many figures they give to other numbers, so its
    own digits say nothing. Had the numbers been rounded to some decimal place, the others would show it:
    either all of them stop there, or some are left with few figures. The zero is given the error that they
    show, which among numbers of full precision is negligible.
    """
    if all(values) or not any(values):
        return list(halves)
    others = [
        (len(figures(text)), half) for text, value, half in zip(texts, values, halves, strict=True) if value
    ]
    usual_figures = min(max(count for count, _ in others) - _MOST_DROPPED_ZEROS, PLENTY_OF_FIGURES)
    finest = min(half for _, half in others)
    shown = max((half for count, half in others if count < usual_figures), default=finest)
    return [
        min(half, shown) if _BARE_ZERO.fullmatch(text) else half
        for text, half in zip(texts, halves, strict=True)
    ]
