"""The one form in which every model states its forecast."""

from dataclasses import dataclass
from typing import Any, Protocol

import numpy as np
from numpy.typing import ArrayLike

from closepass.common.constants import LOG10_PC_FLOOR
from closepass.common.errors import InputError
from closepass.flags import Flag
from closepass.numerics.arrays import Floats
from closepass.results import Result, jsonable
from closepass.results.levels import Level, Thresholds
from closepass.results.wording import duration_text, pc_text, percent_text
from closepass.trend.history import History, as_numbers
from closepass.trend.precedents import Precedent

LOW_MEDIAN_HIGH = (0.025, 0.5, 0.975)
# Where models with a smooth density evaluate it.
LOG10_PC_GRID = np.linspace(LOG10_PC_FLOOR, 0.0, 401)


@dataclass(frozen=True, slots=True, eq=False)
class Distribution:
    """Floored log10 Pc, as a distribution function that is linear between points.

    `cumulative[0]` is the mass at `values[0]`, and the last of `cumulative` is one.
    """

    values: Floats
    cumulative: Floats

    @classmethod
    def of_quantiles(cls, levels: Floats, values: Floats) -> "Distribution":
        return cls(np.clip(values, LOG10_PC_FLOOR, 0.0), levels)

    def quantile(self, levels: ArrayLike) -> Floats:
        return np.interp(np.asarray(levels), self.cumulative, self.values)

    def chance_at_least(self, log10_pc: float) -> float:
        if log10_pc <= self.values[0]:
            return 1.0
        return float(np.clip(1 - np.interp(log10_pc, self.values, self.cumulative), 0.0, 1.0))


class Forecaster(Protocol):
    """A fitted model."""

    def predict(self, history: History, at_days_to_tca: Floats) -> list[Distribution]:
        """What an update made at each of these times would say. None of them is before the latest update."""


@dataclass(frozen=True, eq=False, repr=False)
class Forecast(Result):
    """The log10 Pc that an update made at `days_to_tca` would give, floored at -10."""

    days_to_tca: float
    method: str
    thresholds: Thresholds
    _distribution: Distribution
    flags: tuple[Flag, ...] = ()
    record: Precedent | None = None  # where the model has shown no skill: what to say in place of its chances

    def quantile(self, q: ArrayLike) -> Any:
        """The value that holds with chance `q`: a number for a number, an array for an array."""
        levels = as_numbers(q, "q")
        if not ((levels >= 0) & (levels <= 1)).all():
            raise InputError(f"A quantile's level must be between 0 and 1; got {levels}.")
        return self._distribution.quantile(levels)

    @property
    def p_red(self) -> float:
        return self._distribution.chance_at_least(np.log10(self.thresholds.red))

    @property
    def p_green(self) -> float:
        return 1 - self._distribution.chance_at_least(np.log10(self.thresholds.green))

    @property
    def p_yellow(self) -> float:
        return max(1 - self.p_green - self.p_red, 0.0)

    @property
    def chances(self) -> dict[Level, float]:
        return {Level.RED: self.p_red, Level.YELLOW: self.p_yellow, Level.GREEN: self.p_green}

    @property
    def summary(self) -> str:
        if self.record:
            return self.record.text(self.thresholds)
        median = floored_pc_text(self.quantile(0.5))
        return f"At {duration_text(self.days_to_tca)} to TCA: {chances_text(self)}; median Pc {median}."

    def to_dict(self) -> dict[str, Any]:
        low, median, high = self.quantile(LOW_MEDIAN_HIGH)
        return jsonable(
            {
                "days_to_tca": self.days_to_tca,
                "method": self.method,
                "log10_pc": {"median": median, "low": low, "high": high},
                **{f"p_{level}": chance for level, chance in self.chances.items()},
                "record": self.record and self.record.to_dict(self.thresholds),
            }
        )


def chances_text(forecast: Forecast) -> str:
    return ", ".join(f"{percent_text(chance)} {level}" for level, chance in forecast.chances.items())


def floored_pc_text(log10_pc: float) -> str:
    return pc_text(10.0**log10_pc) if log10_pc > LOG10_PC_FLOOR else f"≤{10**LOG10_PC_FLOOR:.0e}"
