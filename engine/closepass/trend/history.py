"""One event's series of log10 Pc, checked and sorted once for all the models."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from closepass.common.constants import LOG10_PC_FLOOR
from closepass.common.errors import InputError
from closepass.numerics.arrays import Floats

# The log10 Pc that stands for a Pc of zero. It is just below that of the smallest positive double.
_LOG10_ZERO = -324.0


@dataclass(frozen=True, slots=True, eq=False)
class PcHistory:
    """The times and the values of the updates made before TCA, oldest first.

    `log10_pc` is always finite, and it is not floored.
    """

    days_to_tca: Floats
    log10_pc: Floats

    @classmethod
    def of(cls, days_to_tca: ArrayLike, log10_pc: ArrayLike) -> "PcHistory":
        """Build a history from a series in any order.

        Missing values, exact repeats and updates made after TCA are left out. If several values have the same
        time, the highest counts as the latest.
        """
        days, values = as_numbers(days_to_tca, "days_to_tca"), as_numbers(log10_pc, "log10_pc")
        days, values = np.atleast_1d(days, values)
        if days.ndim != 1 or days.shape != values.shape:
            raise InputError(
                f"days_to_tca and log10_pc must be lists of one length; got {days.shape} and {values.shape}."
            )
        if (values > 0).any():
            raise InputError(f"log10_pc cannot exceed 0; got {np.nanmax(values):g}. Give log10(Pc), not Pc.")
        usable = np.isfinite(days) & (days >= 0) & ~np.isnan(values)
        days, values = days[usable], np.maximum(values[usable], _LOG10_ZERO)
        order = np.lexsort((values, -days))
        days, values = days[order], values[order]
        distinct = np.ones(len(days), dtype=bool)
        distinct[1:] = (days[1:] != days[:-1]) | (values[1:] != values[:-1])
        return cls(days[distinct], values[distinct])

    def __len__(self) -> int:
        return len(self.days_to_tca)

    def __getitem__(self, updates: slice) -> "PcHistory":
        return PcHistory(self.days_to_tca[updates], self.log10_pc[updates])

    @property
    def floored(self) -> Floats:
        """The values of log10 Pc, with those below the floor raised to it."""
        return np.maximum(self.log10_pc, LOG10_PC_FLOOR)

    @property
    def now_days(self) -> float:
        """The days to TCA at the latest update."""
        return float(self.days_to_tca[-1])

    @property
    def qualifies(self) -> bool:
        """Whether at least two values are above the floor: Vallejo's condition for fitting and scoring."""
        return int(np.count_nonzero(self.log10_pc > LOG10_PC_FLOOR)) >= 2

    @property
    def scored_counts(self) -> range:
        """Each n for which the first n updates qualify and are followed by another update to forecast."""
        above = np.flatnonzero(self.log10_pc > LOG10_PC_FLOOR)
        return range(above[1] + 1, len(self)) if len(above) >= 2 else range(0)

    def known_at(self, days_to_tca: float) -> "PcHistory":
        """Return the updates that had been made by this time."""
        return self[: int(np.count_nonzero(self.days_to_tca >= days_to_tca))]

    def trimmed(self) -> "PcHistory":
        """Return the history without the runs of values at the floor at either end.

        One value of each run is kept, next to the higher values, so that a rise or a drop is still seen.
        """
        above = np.flatnonzero(self.log10_pc > LOG10_PC_FLOOR)
        return self[max(above[0] - 1, 0) : above[-1] + 2] if len(above) else self


def as_numbers(values: ArrayLike, name: str) -> Floats:
    """Convert `values` to an array of floats, or raise an `InputError` that names the argument."""
    try:
        return np.asarray(values, dtype=np.float64)
    except (TypeError, ValueError) as error:
        raise InputError(f"{name} must hold numbers: {error}.") from error
