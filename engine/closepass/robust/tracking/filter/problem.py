"""The abstract estimation problem: what is random, what is measured, and what is only bounded.

There is no process noise, so the only random variables are z, the objects' standardised initial errors. The
quantities that are only known to lie in a range are the *assumptions*, which Greco and Vasile call the
epistemic parameters. A row of assumptions holds the logarithm of every variance factor, followed by the value
of every planned measurement on the scale of the residuals. One row fixes one posterior for z, and therefore
one Pc.
"""

from dataclasses import dataclass, field
from typing import Protocol

import numpy as np

from closepass.common.caching import cached_property
from closepass.common.progress import Progress
from closepass.numerics.arrays import Floats, Ints
from closepass.robust.plane import Range
from closepass.robust.tracking.scenario.model import PlannedValues


class MeasurementModel(Protocol):
    """Predicts the measurements and the miss from initial errors z, which are given one to a row.

    Except in `exact`, a model may use a *surrogate*: a fast approximation whose order `refine` can raise.
    """

    def residuals(self, errors: Floats, measurements: slice) -> Floats:
        """Return (predicted - measured) / stated sigma, with a column for each of the measurements."""

    def miss_m(self, errors: Floats) -> Floats:
        """Return the miss in the conjunction plane, at each row's own closest approach."""

    def exact(self, errors: Floats, measurements: slice) -> tuple[Floats, Floats]:
        """Return the residuals and the miss, computed without the surrogate."""

    def describe(self, measurement: int) -> str:
        """Return words that identify a measurement in an error message."""

    def refine(self, progress: Progress) -> bool:
        """Raise the surrogate's order and return True, or return False if it is already at its highest."""


@dataclass(frozen=True, eq=False)
class Problem:
    """A model, with the variance factors that scale its initial errors and its measurement noise.

    The measurements that were made come first, and the planned ones follow.
    """

    model: MeasurementModel
    hbr_m: float
    factors: dict[str, Range]  # the range of each variance factor, by name
    error_factors: Ints  # for each element of z, the index of the factor on its variance
    measurement_factors: Ints  # the same, for the noise of each measurement
    planned: int = 0  # the number of planned measurements
    planned_values: PlannedValues = field(default_factory=PlannedValues)

    @property
    def dimension(self) -> int:
        return len(self.error_factors)

    @property
    def measurements(self) -> slice:
        return slice(0, len(self.measurement_factors))

    @property
    def made(self) -> int:
        """The number of measurements that were made, as opposed to planned."""
        return len(self.measurement_factors) - self.planned

    @cached_property
    def log_limits(self) -> Floats:
        """The limits of the log factors: the lowest in the first row, and the highest in the second."""
        return np.log(np.array(list(self.factors.values()))).T

    @cached_property
    def free(self) -> Ints:
        """The indices of the factors that can vary, because their range is more than a single value."""
        return np.flatnonzero(self.log_limits[1] > self.log_limits[0])

    @property
    def stated(self) -> Floats:
        """The allowed log factors that come nearest to leaving every variance as stated."""
        return np.clip(0.0, *self.log_limits)

    def log_factors(self, unit: Floats) -> Floats:
        """Convert points in the unit box of the free factors to rows of all the log factors."""
        low, high = self.log_limits
        rows = np.tile(low, (len(unit), 1))
        rows[:, self.free] += unit * (high - low)[self.free]
        return rows

    def split(self, assumptions: Floats) -> tuple[Floats, Floats]:
        """Split rows of assumptions into the inverses of the variance factors and the planned values."""
        count = len(self.factors)
        return np.exp(-assumptions[:, :count]), assumptions[:, count:]
