"""What a message says, in SI units and one inertial frame, whatever dialect it came in."""

from dataclasses import dataclass, replace
from datetime import datetime

from closepass.numerics.arrays import Floats
from closepass.results import Flag


@dataclass(frozen=True, slots=True)
class Tracking:
    """What a message says of the orbit fit behind one object's state. None is not stated."""

    last_observation: datetime | None = None
    observations_used: int | None = None
    weighted_rms: float | None = None
    residuals_accepted_percent: float | None = None


@dataclass(frozen=True, slots=True, eq=False)
class SpaceObject:
    """One object, as one message describes it at TCA."""

    id: str
    name: str
    object_type: str | None = None
    maneuverable: bool | None = None
    ephemeris: str | None = None  # the operator's ephemeris; None for a catalogue state
    position_m: Floats | None = None
    velocity_mps: Floats | None = None
    # In the object's own RTN frame (m², m²/s, m²/s²): 6 by 6, or 3 by 3 without velocity rows.
    # As stated, so it may be zero or indefinite; None when absent.
    cov_rtn: Floats | None = None
    covariance_is_default: bool = False
    tracking: Tracking = Tracking()


@dataclass(frozen=True, slots=True, eq=False)
class Update:
    """One message about one close approach. Times are UTC; a history without dates has only `days_to_tca`."""

    source: str
    primary: SpaceObject
    secondary: SpaceObject
    days_to_tca: float
    created: datetime | None = None
    tca: datetime | None = None
    message_id: str | None = None
    originator: str | None = None
    pc_reported: float | None = None
    miss_reported_m: float | None = None
    speed_reported_mps: float | None = None
    series: str = ""  # updates of an event with the same label come from one provider and kind of state
    new_tracking: bool | None = None  # against the previous update of its series
    simulated: bool = False
    flags: tuple[Flag, ...] = ()

    @property
    def has_states(self) -> bool:
        return self.primary.position_m is not None and self.secondary.position_m is not None


@dataclass(frozen=True, slots=True, eq=False)
class Event:
    """One close approach of one pair. Its updates run oldest first, all with the same object as primary."""

    id: str
    updates: tuple[Update, ...]

    @property
    def latest(self) -> Update:
        return self.updates[-1]

    @property
    def primary(self) -> SpaceObject:
        return self.latest.primary

    @property
    def secondary(self) -> SpaceObject:
        return self.latest.secondary

    @property
    def tca(self) -> datetime | None:
        return self.latest.tca

    @property
    def simulated(self) -> bool:
        return any(update.simulated for update in self.updates)

    def as_of(self, index: int) -> "Event":
        """The event as it was known when update `index` arrived."""
        return replace(self, updates=self.updates[: range(len(self.updates))[index] + 1])


@dataclass(frozen=True, slots=True)
class Rejection:
    """Input that could not be read, and why."""

    source: str
    reason: str


@dataclass(frozen=True, slots=True, eq=False)
class Catalog:
    """Everything that was loaded."""

    events: tuple[Event, ...] = ()
    rejected: tuple[Rejection, ...] = ()


@dataclass(frozen=True, slots=True)
class HardBody:
    """The combined hard-body radius, and in a few words where it came from."""

    radius_m: float
    source: str
    assumed: bool = False
