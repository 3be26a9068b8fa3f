"""The common form in which every model states its forecast."""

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
from closepass.trend.history import PcHistory, as_numbers
from closepass.trend.precedents import Precedent

LOW_MEDIAN_HIGH = (0.025, 0.5, 0.975)  # the quantile levels of the median and its 95% interval
# The values of log10 Pc at which a model with a smooth density evaluates its distribution.
LOG10_PC_GRID = np.linspace(LOG10_PC_FLOOR, 0.0, 401)


@dataclass(frozen=True, slots=True, eq=False)
class Distribution:
    """A distribution of floored log10 Pc, given as a cumulative function that is linear between points.

    `cumulative[0]` is the probability of exactly `values[0]`, and the last element of `cumulative` is one.
    """

    values: Floats
    cumulative: Floats

    @classmethod
    def of_quantiles(cls, levels: Floats, values: Floats) -> "Distribution":
        """Build a distribution from its quantiles at `levels`, clipped to between the floor and 0."""
        return cls(np.clip(values, LOG10_PC_FLOOR, 0.0), levels)

    def quantile(self, levels: ArrayLike) -> Floats:
        return np.interp(np.asarray(levels), self.cumulative, self.values)

    def chance_at_least(self, log10_pc: float) -> float:
        if log10_pc <= self.values[0]:
            return 1.0
        return float(np.clip(1 - np.interp(log10_pc, self.values, self.cumulative), 0.0, 1.0))


class Forecaster(Protocol):
    """The interface that every fitted trend model offers."""

    def predict(self, history: PcHistory, at_days_to_tca: Floats) -> list[Distribution]:
        """Return the distribution of an update made at each time. No time is before the latest update."""


@dataclass(frozen=True, eq=False, repr=False)
class Forecast(Result):
    """The distribution of the log10 Pc that an update made at a given time would state, floored at -10.

    Attributes
    ----------
    days_to_tca : float
        The time of that update, in days before TCA.
    method : str
        The name of the model that made the forecast.
    thresholds : Thresholds
        The thresholds that define the colours.
    p_red, p_yellow, p_green : float
        The model's chance of each colour. They sum to one.
    record : Precedent or None
        The similar past events, if the model has shown no skill from a history like this one. The summary
        then gives their counts in place of the model's chances.
    """

    days_to_tca: float
    method: str
    thresholds: Thresholds
    _distribution: Distribution
    flags: tuple[Flag, ...] = ()
    record: Precedent | None = None

    def quantile(self, q: ArrayLike) -> Any:
        """Return the log10 Pc that the update will not exceed with probability `q`.

        Parameters
        ----------
        q : float or array_like
            Probabilities from 0 to 1.

        Returns
        -------
        float or ndarray
            Values of log10 Pc from -10 to 0, with the shape of `q`.
        """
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
    """Return the chances of the three colours, as in "5% red, 35% yellow, 60% green"."""
    return ", ".join(f"{percent_text(chance)} {level}" for level, chance in forecast.chances.items())


def floored_pc_text(log10_pc: float) -> str:
    """Format a floored log10 Pc as a Pc. A value at the floor is shown as an upper limit."""
    return pc_text(10.0**log10_pc) if log10_pc > LOG10_PC_FLOOR else f"≤{10**LOG10_PC_FLOOR:.0e}"
