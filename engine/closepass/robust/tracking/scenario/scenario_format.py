"""The keys of a scenario file, version 1, declared as msgspec types."""

from datetime import date, datetime
from typing import Annotated, Any

from msgspec import Meta, Struct

from closepass.messages import parse_time
from closepass.robust.interval import WIDEST_VARIANCE_RANGE
from closepass.robust.tracking.scenario.model import DEFAULT_PARTICLES, PlannedValues

VERSION = 1

Number = Annotated[float, Meta(gt=-1e30, lt=1e30)]
Sigma = Annotated[float, Meta(gt=0, lt=1e30)]
Factor = Annotated[float, Meta(ge=WIDEST_VARIANCE_RANGE[0], le=WIDEST_VARIANCE_RANGE[1])]
AreaToMass = Annotated[float, Meta(ge=0, le=100)]
Vector = Annotated[list[Number], Meta(min_length=3, max_length=3)]
Sigmas = Annotated[list[Sigma], Meta(min_length=3, max_length=3)]
Six = Meta(min_length=6, max_length=6)


class UtcTime:
    """A time in UTC, read from a TOML date-time or from text in any form that a message may use."""

    def __init__(self, value: object) -> None:
        self.utc: datetime = parse_time(value.isoformat() if isinstance(value, date) else str(value))


class StrictTable(Struct, forbid_unknown_fields=True, frozen=True):
    """A TOML table that refuses unknown keys. Otherwise a misspelt range would silently be ignored."""


class BodyTable(StrictTable, frozen=True):
    """The `[primary]` or the `[secondary]` table."""

    epoch: UtcTime
    position_m: Vector
    velocity_mps: Vector
    name: str | None = None
    drag_m2_kg: AreaToMass = 0.0
    radiation_m2_kg: AreaToMass = 0.0
    exact: bool = False
    sigma_rtn_m: Sigmas | None = None
    sigma_rtn_mps: Sigmas | None = None
    cov_rtn: Annotated[list[Annotated[list[Number], Six]], Six] | None = None
    variance_range: tuple[Factor, Factor] | None = None
    position_variance_range: tuple[Factor, Factor] | None = None
    velocity_variance_range: tuple[Factor, Factor] | None = None


class SensorTable(StrictTable, frozen=True):
    """A `[sensors.NAME]` table."""

    geocentric: bool = False
    latitude_deg: Annotated[float, Meta(ge=-90, le=90)] | None = None
    longitude_deg: Annotated[float, Meta(ge=-180, le=360)] | None = None
    height_m: Annotated[float, Meta(ge=-500, le=10_000)] | None = None
    angle_sigma_arcsec: Annotated[float, Meta(ge=1e-3, le=36_000)] | None = None
    range_sigma_m: Annotated[float, Meta(ge=0.01, le=1e6)] | None = None
    variance_range: tuple[Factor, Factor] | None = None
    separate_factors: bool = False


class PlannedTable(StrictTable, frozen=True):
    """A `[[planned]]` table, which lists observations that have not been made yet."""

    sensor: str
    times: Any  # a UtcTime, or a list of them
    object: str | None = None


class ScenarioTable(StrictTable, frozen=True):
    """The top level of the file.

    `sensors` and `planned` are left untyped here. Each entry is checked separately, so that an error can name
    it.
    """

    version: float
    tca: UtcTime
    hbr_m: Annotated[float, Meta(ge=0.01, le=10_000)]
    primary: BodyTable
    secondary: BodyTable
    name: str | None = None
    simulated: bool = False
    frame: str = "GCRF"
    particles: Annotated[float, Meta(ge=1_000, le=500_000, multiple_of=1)] = DEFAULT_PARTICLES
    seed: Annotated[float, Meta(ge=0, lt=2**32, multiple_of=1)] = 0
    observations: str | None = None
    planned_range_sigmas: Annotated[float, Meta(ge=0, le=10)] = PlannedValues.sigmas
    planned_range_of: str = "sensor"
    sensors: dict[str, Any] = {}
    planned: list[Any] | dict[str, Any] = []
