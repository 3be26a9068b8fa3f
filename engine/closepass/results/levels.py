"""The colours of an event, and the thresholds on Pc that separate them."""

import math
from dataclasses import dataclass
from enum import StrEnum

from closepass.common.errors import InputError


class Level(StrEnum):
    """The colour of an update or an event. Each member is also a string, such as "red".

    The members are in order of urgency. `UNKNOWN` comes before `YELLOW`, because an event that cannot be
    assessed needs an analyst sooner than a yellow one does.

    Attributes
    ----------
    RED
        Pc is at or above the red threshold.
    UNKNOWN
        There is no Pc, or Pc is green but cannot be trusted.
    YELLOW
        Pc is between the two thresholds.
    GREEN
        Pc is below the green threshold.
    """

    RED = "red"
    UNKNOWN = "unknown"
    YELLOW = "yellow"
    GREEN = "green"

    @property
    def rank(self) -> int:
        """The position in order of urgency, from 0 for red to 3 for green."""
        return _RANKS[self]


_RANKS = {level: rank for rank, level in enumerate(Level)}


@dataclass(frozen=True, slots=True)
class Thresholds:
    """The two values of Pc that separate red, yellow and green.

    Parameters
    ----------
    red : float, default 1e-4
        A Pc at or above this is red.
    green : float, default 1e-7
        A Pc below this is green. One between the two thresholds is yellow.

    Raises
    ------
    InputError
        Unless 0 < green ≤ red ≤ 1.

    Examples
    --------
    >>> Thresholds(red=5e-5).level(6e-5)
    <Level.RED: 'red'>
    """

    red: float = 1e-4
    green: float = 1e-7

    def __post_init__(self) -> None:
        if not 0 < self.green <= self.red <= 1:
            raise InputError(f"Thresholds need 0 < green ≤ red ≤ 1; got green {self.green}, red {self.red}.")

    def level(self, pc: float | None) -> Level:
        """Return the colour of `pc` by the thresholds alone. None and NaN are unknown."""
        if pc is None or math.isnan(pc):
            return Level.UNKNOWN
        if pc >= self.red:
            return Level.RED
        return Level.YELLOW if pc >= self.green else Level.GREEN


DEFAULT_THRESHOLDS = Thresholds()
