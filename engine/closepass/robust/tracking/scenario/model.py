"""The data classes of a tracking scenario: two objects, their uncertain errors, and their observations."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import datetime

from closepass.numerics.arrays import Floats
from closepass.orbits.perturbed import NO_SURFACE, Surface
from closepass.robust.interval import DEFAULT_VARIANCE_RANGE
from closepass.robust.plane import Range

ROLES = ("primary", "secondary")
DEFAULT_PARTICLES = 50_000
MOST_PLANNED = 36  # planned values; each angle and each range counts as one


@dataclass(frozen=True, eq=False)
class TrackedObject:
    """One object's inertial state (m, m/s) at its own epoch, and what is known about its errors.

    `error_root` is the lower-triangular root of its RTN covariance, or None if the orbit is taken as exact.
    `variance_range` is the range of a factor on that covariance. If `velocity_variance_range` is given, the
    first factor scales only the position's variance, and a second factor scales the variance of the velocity
    given the position.
    """

    name: str
    epoch: datetime
    state: Floats
    error_root: Floats | None = None
    variance_range: Range = DEFAULT_VARIANCE_RANGE
    velocity_variance_range: Range | None = None
    surface: Surface = NO_SURFACE


@dataclass(frozen=True, eq=False)
class Sensor:
    """A source of observations, at an Earth-fixed site (m), or at the Earth's centre if `site_m` is None.

    Its noise variance is multiplied by an unknown factor within `variance_range`. With `separate_factors`,
    each measured quantity has a factor of its own.
    """

    name: str
    site_m: Floats | None = None
    variance_range: Range = DEFAULT_VARIANCE_RANGE
    separate_factors: bool = False


@dataclass(frozen=True, eq=False)
class Measurement:
    """One number from an observation: an angle (rad) or a range (m). A planned one has no `value` yet."""

    time: datetime
    role: str  # the object that is observed, one of `ROLES`
    sensor: Sensor
    quantity: str  # "right_ascension", "declination" or "range"
    sigma: float
    value: float | None = None


@dataclass(frozen=True)
class PlannedValues:
    """How far the value of a planned measurement may lie from its prediction.

    `sigmas` counts the sensor's sigmas. With `of_prediction`, it counts the sigmas of the prediction that the
    earlier measurements give for it, at the largest variances allowed.
    """

    sigmas: float = 5.0
    of_prediction: bool = False


@dataclass(frozen=True, eq=False)
class Scenario:
    """The input of the particle filter: one conjunction, its measurements, and the size of the sample."""

    name: str
    tca: datetime
    hbr_m: float
    primary: TrackedObject
    secondary: TrackedObject
    measurements: tuple[Measurement, ...] = ()
    planned_values: PlannedValues = PlannedValues()
    particles: int = DEFAULT_PARTICLES
    seed: int = 0
    simulated: bool = False
    # The least relative speed accepted. Slower objects can meet several times, and each particle is followed
    # to only one closest approach.
    slowest_mps: float = 10.0

    @property
    def bodies(self) -> tuple[TrackedObject, TrackedObject]:
        return self.primary, self.secondary


def count_observations(measurements: Iterable[Measurement]) -> int:
    """Count the observations. An observation is all that one sensor measures of one object at one time."""
    return len({(each.time, each.role, each.sensor) for each in measurements})
