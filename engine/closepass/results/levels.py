"""Red, yellow, green: the thresholds on Pc."""

import math
from dataclasses import dataclass
from enum import StrEnum

from closepass.common.errors import InputError


class Level(StrEnum):
    """Worst first. What cannot be assessed needs an analyst before a yellow does."""

    RED = "red"
    UNKNOWN = "unknown"
    YELLOW = "yellow"
    GREEN = "green"

    @property
    def rank(self) -> int:
        return _RANKS[self]


_RANKS = {level: rank for rank, level in enumerate(Level)}


@dataclass(frozen=True, slots=True)
class Thresholds:
    """Red at Pc >= `red`, green below `green`, yellow between."""

    red: float = 1e-4
    green: float = 1e-7

    def __post_init__(self) -> None:
        if not 0 < self.green <= self.red <= 1:
            raise InputError(f"Thresholds need 0 < green ≤ red ≤ 1; got green {self.green}, red {self.red}.")

    def level(self, pc: float | None) -> Level:
        if pc is None or math.isnan(pc):
            return Level.UNKNOWN
        if pc >= self.red:
            return Level.RED
        return Level.YELLOW if pc >= self.green else Level.GREEN


DEFAULT_THRESHOLDS = Thresholds()
