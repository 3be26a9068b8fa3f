"""The estimation problem in the abstract: what is random, what is measured, and what is only bounded.

With no process noise, the objects' standardised initial errors z are the only random variables. A row of
*assumptions* holds the log of every variance factor, and then the value of every planned measurement, on
the scale of the residuals. A row fixes one posterior for z, and so one Pc.
"""

from dataclasses import dataclass, field
from typing import Protocol

import numpy as np

from closepass.common.caching import cached_property
from closepass.common.progress import Progress
from closepass.numerics.arrays import Floats, Ints
from closepass.robust.plane import Range
from closepass.robust.tracking.scenario.model import PlannedValues


class Model(Protocol):
    """What errors z, one row each, lead to. Residuals are (predicted - measured) / stated sigma."""

    def residuals(self, errors: Floats, measurements: slice) -> Floats: ...

    def miss_m(self, errors: Floats) -> Floats:
        """The miss in the conjunction plane, at each row's own closest approach."""

    def exact(self, errors: Floats, measurements: slice) -> tuple[Floats, Floats]:
        """Residuals and miss without the surrogate."""

    def describe(self, measurement: int) -> str: ...

    def refine(self, progress: Progress) -> bool:
        """Raise the surrogate's order, unless it is at its highest."""


@dataclass(frozen=True, eq=False)
class Problem:
    """Measurements that were made come first, then `planned` ones."""

    model: Model
    hbr_m: float
    factors: dict[str, Range]
    error_factors: Ints  # for each part of z, the index of the factor on its variance
    measurement_factors: Ints
    planned: int = 0
    planned_values: PlannedValues = field(default_factory=PlannedValues)

    @property
    def dimension(self) -> int:
        return len(self.error_factors)

    @property
    def measurements(self) -> slice:
        return slice(0, len(self.measurement_factors))

    @property
    def made(self) -> int:
        return len(self.measurement_factors) - self.planned

    @cached_property
    def log_limits(self) -> Floats:
        """The lowest log factors, and the highest."""
        return np.log(np.array(list(self.factors.values()))).T

    @cached_property
    def free(self) -> Ints:
        """The factors that have a range."""
        return np.flatnonzero(self.log_limits[1] > self.log_limits[0])

    @property
    def stated(self) -> Floats:
        """The log factors nearest to taking every variance as stated."""
        return np.clip(0.0, *self.log_limits)

    def log_factors(self, unit: Floats) -> Floats:
        """Rows of log factors, from points in the unit box of the free ones."""
        low, high = self.log_limits
        rows = np.tile(low, (len(unit), 1))
        rows[:, self.free] += unit * (high - low)[self.free]
        return rows

    def split(self, assumptions: Floats) -> tuple[Floats, Floats]:
        """Each factor's inverse, and the planned values."""
        count = len(self.factors)
        return np.exp(-assumptions[:, :count]), assumptions[:, count:]
