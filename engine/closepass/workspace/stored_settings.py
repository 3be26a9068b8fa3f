"""The settings that a workspace keeps and that bear on a colour."""

from collections.abc import Iterable, Mapping, Set
from dataclasses import asdict, dataclass, field, replace
from enum import StrEnum
from typing import Any, NamedTuple, Self

import msgspec

from closepass.fleet import Fleet, Satellite, Size, Sizes
from closepass.results.levels import DEFAULT_THRESHOLDS, Thresholds
from closepass.workspace.records import Columns
from closepass.workspace.storage.store import Workspace

# The names under which the workspace keeps them.
_FLEET, _FLEET_FILE, _SIZES = "fleet", "last fleet file", "size table"
_THRESHOLDS, _EPHEMERIDES, COLUMN_MAPPINGS = "thresholds", "operational ephemerides", "column mappings"


class Setting(StrEnum):
    """The kinds of value that an analyst can change, and change back, one at a time."""

    THRESHOLDS = "thresholds"
    RADIUS = "radius"
    SATELLITE = "satellite"
    DEFAULTS = "defaults"
    FLEET_FILE = "fleet file"
    SIZES = "sizes"
    EPHEMERIS = "ephemeris"


class Difference(NamedTuple):
    """One value before and after a change, as JSON. None is a value that is not set."""

    setting: Setting
    key: str  # an object's id or an ephemeris's name, where there is one value for each
    before: Any
    after: Any


@dataclass(frozen=True)
class StoredSettings:
    """One state of the settings. A change makes a new one, which can be tried out before it is saved."""

    thresholds: Thresholds = DEFAULT_THRESHOLDS
    # The radii that were set for single objects, by id.
    radii_m: Mapping[str, float] = field(default_factory=dict)
    fleet: Fleet = field(default_factory=Fleet)
    # The fleet file that was opened last. It tells its satellites from those entered in the page.
    fleet_file: Fleet | None = None
    sizes: Sizes | None = None
    operational_ephemerides: frozenset[str] = frozenset()
    column_mappings: Columns = ()
    # The checksums of the workspace's stored files, by name. They save reading an unchanged one again.
    checksums: Mapping[str, str] = field(default_factory=dict)

    def reloaded(self, workspace: Workspace) -> Self:
        """Return the settings that the workspace holds now."""
        values, checksums = workspace.settings(), workspace.model_checksums()

        def stored(name: str, known: Any, parse: Any) -> Any:
            if checksums.get(name) == self.checksums.get(name):
                return known
            data = workspace.model(name)
            return parse(f"The workspace's {name}", data) if data else None

        return type(self)(
            Thresholds(**values.get(_THRESHOLDS, {})),
            workspace.radii_m(),
            stored(_FLEET, self.fleet, Fleet.from_bytes) or Fleet(),
            stored(_FLEET_FILE, self.fleet_file, Fleet.from_bytes),
            stored(_SIZES, self.sizes, lambda _, data: _sizes_from(data)),
            frozenset(values.get(_EPHEMERIDES, ())),
            tuple(values.get(COLUMN_MAPPINGS, ())),
            checksums,
        )

    def save(self, workspace: Workspace, differences: Iterable[Difference]) -> None:
        """Write the values that `differences` name."""
        settings = set()
        for each in differences:
            settings.add(each.setting)
            if each.setting is Setting.RADIUS:
                workspace.set_radius(each.key, each.after)
        if Setting.THRESHOLDS in settings:
            workspace.update_settings({_THRESHOLDS: asdict(self.thresholds)})
        if Setting.EPHEMERIS in settings:
            workspace.update_settings({_EPHEMERIDES: sorted(self.operational_ephemerides)})
        if settings & {Setting.SATELLITE, Setting.DEFAULTS}:
            workspace.save_model(_FLEET, self.fleet.to_bytes() if self.fleet else None)
        if Setting.FLEET_FILE in settings:
            workspace.save_model(_FLEET_FILE, None if self.fleet_file is None else self.fleet_file.to_bytes())
        if Setting.SIZES in settings:
            workspace.save_model(_SIZES, _sizes_text(self.sizes).encode() if self.sizes else None)

    def fleet_in_use(self, primary_ids: Set[str]) -> Fleet:
        """Return the fleet with the radii that were set singly.

        An object with such a radius joins the fleet only if it is a primary. The others are not ours.
        """
        satellites = dict(self.fleet.satellites)
        for key, radius_m in self.radii_m.items():
            if key in satellites or key in primary_ids:
                satellites[key] = msgspec.structs.replace(satellites.get(key, Satellite()), radius_m=radius_m)
        return self.fleet if satellites == self.fleet.satellites else Fleet(satellites, self.fleet.defaults)

    def with_fleet(self, fleet: Fleet, edited: Fleet | None = None) -> Self:
        """Return these settings with another fleet, which may be a changed copy of `edited`.

        A radius that was set singly gives way to one in `fleet`, or to its removal from `edited`.
        """
        radii_m = dict(self.radii_m)
        for key, radius_m in self.radii_m.items():
            stated_m = fleet.satellites.get(key, Satellite()).radius_m
            if stated_m != radius_m and (stated_m or (edited is not None and key in edited.satellites)):
                del radii_m[key]
        return replace(self, fleet=fleet, radii_m=radii_m)

    def with_fleet_file(self, file: Fleet) -> Self:
        """Return these settings after opening a fleet file.

        The file's entries replace those for the same satellites. Of the others, those that the last file
        brought go, and those that were entered or edited by hand stay.
        """
        last = self.fleet_file or Fleet()
        by_hand = {
            key: each for key, each in self.fleet.satellites.items() if last.satellites.get(key) != each
        }
        states_defaults = file.defaults != Satellite() or self.fleet.defaults == last.defaults
        merged = Fleet(
            by_hand | dict(file.satellites), file.defaults if states_defaults else self.fleet.defaults
        )
        return replace(self.with_fleet(merged), fleet_file=file)

    def differences_to(self, other: "StoredSettings") -> list[Difference]:
        # A size table is large, so it is compared only if it is not the same object.
        with_sizes = self.sizes is not other.sizes
        before, after = self._values(with_sizes), other._values(with_sizes)
        changed = (name for name in before | after if before.get(name) != after.get(name))
        return [Difference(*name, before.get(name), after.get(name)) for name in changed]

    def still_has(self, differences: Iterable[Difference]) -> bool:
        """Whether each value is still the one that its difference starts from."""
        differences = list(differences)
        values = self._values(any(each.setting is Setting.SIZES for each in differences))
        return all(values.get((each.setting, each.key)) == each.before for each in differences)

    def with_differences(self, differences: Iterable[Difference]) -> Self:
        """Return these settings with the new values.

        Raises `InputError` if they do not make a sound fleet.
        """
        values = self._values(with_sizes=False)
        values |= {(each.setting, each.key): each.after for each in differences}

        def by_key(setting: Setting) -> dict[str, Any]:
            return {
                key: value for (kind, key), value in values.items() if kind is setting and value is not None
            }

        fleet = self.fleet.to_dict() | {
            "satellites": by_key(Setting.SATELLITE),
            "defaults": values[Setting.DEFAULTS, ""],
        }
        file, sizes = values[Setting.FLEET_FILE, ""], values.get((Setting.SIZES, ""))
        return replace(
            self,
            thresholds=Thresholds(**values[Setting.THRESHOLDS, ""]),
            radii_m=by_key(Setting.RADIUS),
            fleet=Fleet.from_dict(fleet),
            fleet_file=file and Fleet.from_dict(file),
            sizes=(sizes and _sizes_from(sizes)) if (Setting.SIZES, "") in values else self.sizes,
            operational_ephemerides=frozenset(by_key(Setting.EPHEMERIS)),
        )

    def _values(self, with_sizes: bool) -> dict[tuple[Setting, str], Any]:
        """Return every value as JSON, by its setting and key."""
        fleet = _as_json(self.fleet)
        values = {
            (Setting.THRESHOLDS, ""): asdict(self.thresholds),
            (Setting.DEFAULTS, ""): fleet["defaults"],
            (Setting.FLEET_FILE, ""): None if self.fleet_file is None else _as_json(self.fleet_file),
            **{(Setting.SATELLITE, key): table for key, table in fleet["satellites"].items()},
            **{(Setting.RADIUS, key): radius_m for key, radius_m in self.radii_m.items()},
            **{(Setting.EPHEMERIS, name): True for name in self.operational_ephemerides},
        }
        if with_sizes:
            values[Setting.SIZES, ""] = self.sizes and _sizes_text(self.sizes)
        return values


def _as_json(fleet: Fleet) -> dict[str, Any]:
    """Return the fleet's tables as they would come back from JSON, with lists in place of tuples."""
    return msgspec.json.decode(msgspec.json.encode(fleet.to_dict()))


def _sizes_text(sizes: Sizes) -> str:
    return msgspec.json.encode(dict(sizes.by_id)).decode()


def _sizes_from(text: str | bytes) -> Sizes:
    return Sizes(msgspec.json.decode(text, type=dict[str, Size]))
