"""The fleet file, which says what each satellite is and what it can do. It is TOML, at version 1."""

from __future__ import annotations

import os
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from datetime import UTC, datetime, timedelta
from typing import Annotated, Any, Self

import msgspec

from closepass.common.caching import cached_property
from closepass.common.errors import InputError
from closepass.common.files import read_start
from closepass.common.schema import NotNegative, Positive, Probability, check_version, checked, parse_toml
from closepass.messages import Event, SpaceObject, decode, object_id, parse_time
from closepass.results.levels import Thresholds
from closepass.results.wording import sentence

VERSION = 1
_LARGEST_BYTES = 16 * 2**20
_TARGET_BELOW_RED = 30.0  # operators commonly aim this far under the Pc at which they act


class Satellite(msgspec.Struct, frozen=True, kw_only=True, forbid_unknown_fields=True, omit_defaults=True):
    """One satellite's entry in the fleet file. A value of None is not stated."""

    name: str | None = None
    radius_m: Annotated[float, msgspec.Meta(gt=0, le=1e5)] | None = None
    mass_kg: Positive | None = None
    lead_hours: Annotated[float, msgspec.Meta(ge=0, le=720)] | None = None  # from a decision to a burn
    thrust_n: NotNegative | None = None  # None is impulsive, and 0 no thruster
    drag_area_m2: tuple[Positive, Positive] | None = None  # as flown, and when braking
    red: Probability | None = None
    green: Probability | None = None
    target_pc: Probability | None = None
    blackouts: tuple[tuple[datetime, datetime], ...] = ()
    # False says that every ephemeris uploaded for this satellite is operational, whatever it is called.
    uploads_trials: bool | None = None

    def __post_init__(self) -> None:
        if self.drag_area_m2 and self.drag_area_m2[1] <= self.drag_area_m2[0]:
            raise ValueError("drag_area_m2 is the area as flown, then the larger one when braking")
        if any(end <= start for start, end in self.blackouts):
            raise ValueError("each of the blackouts must end after it starts")
        for name, pc in (("green", self.green), ("target_pc", self.target_pc)):
            if pc and self.red and pc > self.red:
                raise ValueError(f"{name} ({pc:g}) is above red ({self.red:g})")

    @property
    def lead(self) -> timedelta:
        return timedelta(hours=self.lead_hours or 0.0)

    @property
    def can_move(self) -> bool:
        return self.thrust_n != 0 or self.drag_area_m2 is not None

    def thresholds(self, general: Thresholds) -> Thresholds:
        """Return the satellite's own thresholds, with the general ones where it states none.

        Green never lies above red. Where the two would cross it is green that gives way, as the safe side.
        """
        if self.red is None and self.green is None:
            return general
        red = self.red or general.red
        return Thresholds(red, min(self.green or general.green, red))

    def target(self, thresholds: Thresholds) -> float:
        """Return the Pc that a manoeuvre aims for."""
        return self.target_pc or thresholds.red / _TARGET_BELOW_RED

    def last_free_moment(self, before: datetime, lasting: timedelta) -> datetime:
        """Return the latest start, up to `before`, of a burn of this length that no blackout interrupts."""
        for start, end in sorted(self.blackouts, reverse=True, key=lambda blackout: blackout[1]):
            if start - lasting < before <= end:
                before = start - lasting
        return before

    def over(self, defaults: Satellite) -> Satellite:
        """Return this satellite with its gaps filled from `defaults`."""
        stated = {name: value for name, value in msgspec.structs.asdict(self).items() if value is not None}
        # A blackout of the whole fleet, such as a station's outage, holds beside a satellite's own.
        stated["blackouts"] = (*defaults.blackouts, *self.blackouts)
        return Satellite(**msgspec.structs.asdict(defaults) | stated)


_UNSTATED = Satellite()


class _FleetFile(msgspec.Struct, forbid_unknown_fields=True):
    version: int
    defaults: dict[str, Any] = {}
    satellites: dict[str, Any] = {}


@dataclass(frozen=True)
class Fleet:
    """The operator's satellites. `Fleet.load(path)` reads a fleet file.

    Attributes
    ----------
    satellites
        Each satellite's entry, by its catalogue number.
    defaults
        The values for whatever an entry does not state, and for any primary that is not listed.
    """

    satellites: Mapping[str, Satellite] = field(default_factory=dict)
    defaults: Satellite = field(default_factory=Satellite)

    def __hash__(self) -> int:
        return self._hash

    def __bool__(self) -> bool:
        return bool(self.satellites) or self.defaults != _UNSTATED

    def satellite(self, satellite_id: str) -> Satellite:
        return self._filled.get(satellite_id, self.defaults)

    def own(self, event: Event) -> tuple[SpaceObject, SpaceObject]:
        """Return the event's two objects, ours first.

        Ours is the primary, unless only the other is listed.
        """
        if event.secondary.id in self.satellites and event.primary.id not in self.satellites:
            return event.secondary, event.primary
        return event.primary, event.secondary

    def name_of(self, body: SpaceObject) -> str:
        listed = self.satellites.get(body.id)
        return (listed and listed.name) or body.name

    def named(self, body: SpaceObject) -> SpaceObject:
        """Return the object under the name that the fleet gives it."""
        name = self.name_of(body)
        return body if name == body.name else replace(body, name=name)

    def key_meant_for(self, body: SpaceObject) -> str | None:
        """Return the key of an entry that bears this object's name, if the object's number is not listed."""
        if not self.satellites or body.id in self.satellites:
            return None
        return self._keys_by_name.get(_plain_name(body.name))

    def unmatched_keys(self, events: Iterable[Event]) -> list[str]:
        """Return the keys that are no catalogue number, and that no object of these events has as its id."""
        keys = [key for key in self.satellites if not key.isdecimal()]
        ids = {body.id for event in (events if keys else ()) for body in (event.primary, event.secondary)}
        return [key for key in keys if key not in ids]

    def check_against(self, general: Thresholds, source: str | None = None) -> None:
        """Raise `InputError` if a green threshold or a target lies above the red threshold that applies."""
        named = {f"satellite {each.name or key}": each for key, each in self._filled.items()}
        for whose, satellite in ({"all satellites": self.defaults} | named).items():
            red = satellite.red or general.red
            for what, pc in (("green threshold", satellite.green), ("target Pc", satellite.target_pc)):
                if pc and pc > red:
                    cause = f"The {what} of {whose} ({pc:g}) is above the red threshold ({red:g})."
                    raise InputError(f"{source}: {cause}" if source else cause)

    def satellite_of(self, event: Event) -> Satellite:
        return self.satellite(self.own(event)[0].id)

    def thresholds(self, event: Event, general: Thresholds) -> Thresholds:
        """Return the thresholds of our satellite. Between two of ours, the stricter of each holds."""
        ours, other = self.own(event)
        first = self.satellite(ours.id).thresholds(general)
        if other.id not in self.satellites:
            return first
        second = self.satellite(other.id).thresholds(general)
        return Thresholds(min(first.red, second.red), min(first.green, second.green))

    @classmethod
    def load(cls, path: str | os.PathLike[str]) -> Self:
        return cls.from_bytes(os.fspath(path), read_start(path, _LARGEST_BYTES))

    @classmethod
    def from_bytes(cls, source: str, data: bytes) -> Self:
        try:
            if len(data) > _LARGEST_BYTES:
                raise InputError(f"a fleet file may have {_LARGEST_BYTES // 2**20} MiB at most")
            return cls.from_dict(parse_toml(decode(data)))
        except InputError as error:
            raise InputError(sentence(f"{source}: {error}")) from None

    @classmethod
    def from_dict(cls, document: Mapping[str, Any]) -> Self:
        """Return the fleet in a fleet file's tables, or raise `InputError` with the key and the cause."""
        check_version(document.get("version"), VERSION, "fleet file")
        file = checked(document, _FleetFile)
        defaults, satellites = _satellite(file.defaults, "defaults"), {}
        for key, table in file.satellites.items():
            if object_id(key) in satellites:
                raise InputError(f"satellites.{key}: object {object_id(key)} is listed twice")
            satellites[object_id(key)] = satellite = _satellite(table, f"satellites.{key}")
            try:
                satellite.over(defaults)
            except ValueError as error:
                raise InputError(f"satellites.{key}, with the defaults: {error}") from None
        return cls(satellites, defaults)

    def to_dict(self) -> dict[str, Any]:
        tables = {"version": VERSION, "defaults": self.defaults, "satellites": dict(self.satellites)}
        return msgspec.to_builtins(tables)

    def to_bytes(self) -> bytes:
        return msgspec.toml.encode(self.to_dict())

    @cached_property
    def _filled(self) -> dict[str, Satellite]:
        return {key: satellite.over(self.defaults) for key, satellite in self.satellites.items()}

    @cached_property
    def _keys_by_name(self) -> dict[str, str]:
        """The keys that are themselves names, by their plain spelling."""
        return {_plain_name(key): key for key in self.satellites if not key.isdecimal()}

    @cached_property
    def _hash(self) -> int:
        return hash((frozenset(self.satellites.items()), self.defaults))


def _plain_name(name: str) -> str:
    return "".join(filter(str.isalnum, name)).casefold()


def _satellite(table: Any, key: str) -> Satellite:
    if isinstance(table, dict) and isinstance(table.get("blackouts"), list | tuple):
        try:
            table = table | {"blackouts": [_in_utc(blackout) for blackout in table["blackouts"]]}
        except InputError as error:
            raise InputError(f"{key}.blackouts: {error}") from None
    return checked(table, Satellite, key)


def _in_utc(value: Any) -> Any:
    """Return a time, or a list of times, in UTC. Each may be text or TOML's own kind of time."""
    if isinstance(value, list | tuple):
        return [_in_utc(each) for each in value]
    if isinstance(value, datetime):
        return value.astimezone(UTC) if value.tzinfo else value.replace(tzinfo=UTC)
    return parse_time(value) if isinstance(value, str) else value
