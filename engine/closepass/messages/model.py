"""What a message says, in SI units and one inertial frame, whatever dialect it came in."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from datetime import datetime
from typing import TYPE_CHECKING, Any, NamedTuple

from closepass.flags import Flag, Kind
from closepass.numerics.arrays import Floats
from closepass.results.wording import count_text, time_text

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True, slots=True)
class Tracking:
    """What a message says of the orbit fit behind an object's state. A field that is None is not stated."""

    last_observation: datetime | None = None
    observations_used: int | None = None
    weighted_rms: float | None = None
    residuals_accepted_percent: float | None = None
    # Some providers give only a window for the last observation. `last_observation` is then its end.
    last_observation_earliest: datetime | None = None
    fit_span_days: float | None = None
    sedr_w_kg: float | None = None  # the rate at which drag takes energy
    drag_area_per_mass_m2_kg: float | None = None
    radiation_area_per_mass_m2_kg: float | None = None
    gravity_degree: int | None = None  # the lesser of degree and order
    models_drag: bool | None = None
    models_radiation: bool | None = None
    models_sun_and_moon: bool | None = None
    models_tides: bool | None = None


class Rounding(NamedTuple):
    """The greatest error that rounding may have put into an object's numbers.

    An error that is too small to matter is zero. Each text names the coarsest column and its value, as in
    `SAT1_X is '5.32E+02'`.
    """

    position_m: float = 0.0
    position_text: str = ""
    velocity_mps: float = 0.0
    velocity_text: str = ""
    cov_rtn: Floats | None = None  # term by term
    covariance_text: str = ""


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
    radius_m: float | None = None  # the best hard-body radius that the message gives for this object
    radius_source: str | None = None
    mass_kg: float | None = None
    contact: str | None = None  # its operator: organisation, position, phone and e-mail, as far as stated
    # The error in its state when the density forecast, which both objects share, is one sigma out.
    # It is in RTN, in m and m/s, with the shape (6,).
    drag_error_rtn: Floats | None = None
    rounding: Rounding | None = None  # None if its numbers have figures to spare


@dataclass(frozen=True, slots=True, eq=False, repr=False)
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
    combined_radius_m: float | None = None  # a hard-body radius stated for the pair
    screening_period: tuple[datetime | None, datetime | None] | None = None
    history_id: str | None = None  # the event's number in a history that names neither objects nor dates
    trial: bool = False  # for a burn under study, which may never be flown
    received: datetime | None = None  # known only to a workspace
    superseded: bool = False  # a correction of it was received later
    reckoned: datetime | None = None  # when it counts as made, if its own date cannot be believed
    stated_operational: tuple[str, ...] = ()  # the objects whose ephemeris the provider calls operational

    @property
    def time(self) -> datetime | None:
        """The time at which the message counts as made. That is its own date, unless that is impossible."""
        return self.reckoned or self.created

    @property
    def has_states(self) -> bool:
        return self.primary.position_m is not None and self.secondary.position_m is not None

    @property
    def doubt(self) -> Flag | None:
        """The flag, if there is one, under which this update may never be called green."""
        return next(
            (flag for flag in self.flags if flag.kind is Kind.FORBIDS and flag.up_to_pc is None), None
        )

    def __repr__(self) -> str:
        return f"<Update: {_pair_text(self)}, {self.days_to_tca:.2f} d to TCA, from {self.source}>"


@dataclass(frozen=True, slots=True, eq=False, repr=False)
class Event:
    """One close approach of one pair of objects.

    Attributes
    ----------
    id
        The two catalogue numbers and the TCA of the first message. It stays the same as updates arrive.
    updates
        The messages, oldest first. All of them have the same object as their primary.
    """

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

    def as_of(self, index: int) -> Event:
        """Return the event as it was known when the update with this index arrived."""
        return replace(self, updates=self.updates[: range(len(self.updates))[index] + 1])

    def to_frame(self) -> pd.DataFrame:
        """Return a table with one row for each update, of what the provider stated."""
        return _frame(_UPDATE_COLUMNS, map(_update_row, self.updates))

    def __repr__(self) -> str:
        tca = f", TCA {time_text(self.tca)}" if self.tca else ""
        return f"<Event {self.id}: {_pair_text(self.latest)}{tca}, {count_text(len(self.updates), 'update')}>"


@dataclass(frozen=True, slots=True)
class Heading:
    """The objects and times of a rejected message, as far as they can be read. Times are POSIX seconds."""

    object_ids: tuple[str, ...]  # one, if it was cut short before the second
    created_s: float | None
    tca_s: float | None
    originator: str | None = None
    # When its file was received, which only a workspace knows.
    received_s: float | None = field(default=None, compare=False)


class UnmappedTable(NamedTuple):
    """A table that could be read as a Pc history, once it is known which header is which column."""

    headers: tuple[str, ...]
    likely: dict[str, str]  # from some of `COLUMN_NAMES` to headers


@dataclass(frozen=True, slots=True)
class Rejection:
    """Input that could not be read, and why."""

    source: str
    reason: str
    heading: Heading | None = field(default=None, repr=False)
    table: UnmappedTable | None = field(default=None, repr=False, compare=False)

    def to_dict(self) -> dict[str, str]:
        return {"source": self.source, "reason": self.reason}


@dataclass(frozen=True, slots=True, eq=False, repr=False)
class Catalog:
    """Everything that was loaded.

    Attributes
    ----------
    events
        The events, in the order of their TCA.
    rejected
        The inputs that could not be read, each with its `source` and `reason`.
    skipped
        The files that were found in a folder or an archive, and are plainly no messages.
    """

    events: tuple[Event, ...] = ()
    rejected: tuple[Rejection, ...] = ()
    skipped: tuple[Rejection, ...] = ()

    def to_frame(self) -> pd.DataFrame:
        """Return a table with one row for each event, of what the provider stated in its latest update."""
        columns = ("id", "primary_id", "primary_name", "secondary_id", "secondary_name", "updates")
        rows = (
            (event.id, *_names(event.latest), len(event.updates), *_update_row(event.latest))
            for event in self.events
        )
        return _frame(columns + _UPDATE_COLUMNS, rows)

    def __repr__(self) -> str:
        updates = count_text(sum(len(event.updates) for event in self.events), "update")
        return (
            f"<Catalog: {count_text(len(self.events), 'event')}, {updates}, {len(self.rejected):,} rejected>"
        )


@dataclass(frozen=True, slots=True)
class HardBody:
    """The combined hard-body radius, and in a few words where it came from."""

    radius_m: float
    source: str
    assumed: bool = False


_UPDATE_COLUMNS = (
    "created",
    "tca",
    "days_to_tca",
    "pc_reported",
    "miss_reported_m",
    "speed_reported_mps",
    "series",
    "new_tracking",
    "message_id",
    "source",
)


def _update_row(update: Update) -> tuple[Any, ...]:
    return tuple(getattr(update, column) for column in _UPDATE_COLUMNS)


def _names(update: Update) -> tuple[str, ...]:
    return update.primary.id, update.primary.name, update.secondary.id, update.secondary.name


def _pair_text(update: Update) -> str:
    return f"{update.primary.name} and {update.secondary.name}"


def _frame(columns: tuple[str, ...], rows: Iterable[tuple[Any, ...]]) -> pd.DataFrame:
    import pandas as pd

    return pd.DataFrame(list(rows), columns=list(columns))
