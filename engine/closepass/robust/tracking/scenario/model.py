"""A tracking scenario: two objects, what is not known about their errors, and observations of them."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import datetime

from closepass.numerics.arrays import Floats
from closepass.orbits.perturbed import NO_SURFACE, Surface
from closepass.robust.interval import DEFAULT_VARIANCE_RANGE
from closepass.robust.plane import Range

ROLES = ("primary", "secondary")
DEFAULT_PARTICLES = 50_000
MOST_PLANNED = 36


@dataclass(frozen=True, eq=False)
class Body:
    """One object's inertial state (m, m/s) at its own epoch.

    `error_root` is the lower-triangular root of its RTN covariance, or None if the orbit is taken as exact.
    `variance_range` bounds a factor on that covariance. With `velocity_variance_range` it bounds the
    position's alone, and a second factor scales the velocity's variance given the position.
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
    """A source of observations, at an Earth-fixed site (m) or else at the Earth's centre.

    Its noise variance is uncertain by one factor, or with `separate_factors` by one for each quantity.
    """

    name: str
    site_m: Floats | None = None
    variance_range: Range = DEFAULT_VARIANCE_RANGE
    separate_factors: bool = False


@dataclass(frozen=True, eq=False)
class Measurement:
    """One number of an observation: an angle (rad) or a range (m). A planned one has no `value` yet."""

    time: datetime
    role: str
    sensor: Sensor
    quantity: str
    sigma: float
    value: float | None = None


@dataclass(frozen=True)
class PlannedValues:
    """How far a planned measurement may fall from its prediction.

    In sigmas of the sensor, or with `of_prediction` in sigmas of what earlier measurements predict for it,
    at the largest variances allowed.
    """

    sigmas: float = 5.0
    of_prediction: bool = False


@dataclass(frozen=True, eq=False)
class Scenario:
    name: str
    tca: datetime
    hbr_m: float
    primary: Body
    secondary: Body
    measurements: tuple[Measurement, ...] = ()
    planned_values: PlannedValues = PlannedValues()
    particles: int = DEFAULT_PARTICLES
    seed: int = 0
    simulated: bool = False
    # Slower objects can meet several times, and each particle is followed to one approach only.
    slowest_mps: float = 10.0

    @property
    def bodies(self) -> tuple[Body, Body]:
        return self.primary, self.secondary


def count_observations(measurements: Iterable[Measurement]) -> int:
    """An observation is what one sensor measures of one object at one time."""
    return len({(each.time, each.role, each.sensor) for each in measurements})
