"""The settings that the workspace keeps, and so that all tabs share. The rest belong to one tab."""

from collections.abc import Iterator, Mapping
from dataclasses import asdict
from functools import lru_cache
from typing import Any

from closepass.common.errors import InputError
from closepass.fleet import Fleet, Satellite
from closepass.messages import Event
from closepass.trend import TrendModel
from closepass.workspace import Inbox
from closepass_dashboard import learning
from closepass_dashboard.resources import SAMPLE_DATA

_TREND_MODEL = "trend model"
_OF_THE_COLOUR = ("thresholds", "object_radii_m", "fleet", "sizes", "pinned_series", "adopted_trials")
STORED = frozenset({*_OF_THE_COLOUR, "realism", "trend_model"})


def stored_settings(inbox: Inbox, *, simulated: bool = False) -> dict[str, Any]:
    """The fields of `Settings` that `inbox` holds, for a real or a simulated event."""
    checksum = inbox.model_checksums.get(_TREND_MODEL)
    return inbox.colour_settings | {
        "fleet": _with_samples(inbox.fleet, inbox.sample_ids),
        "realism": learning.profile_in_use(inbox, simulated=simulated),
        "trend_model": _trend_model(inbox, checksum) if checksum else None,
    }


def store_settings(inbox: Inbox, changes: Mapping[str, Any], author: str | None = None) -> None:
    if "thresholds" in changes:
        inbox.update_settings({"thresholds": asdict(changes["thresholds"])})
    if "fleet" in changes:
        inbox.set_fleet(changes["fleet"])
    if "sizes" in changes:
        inbox.set_sizes(changes["sizes"])
    for object_id, radius_m in _differences(inbox.radii_m, changes.get("object_radii_m")):
        inbox.set_radius(object_id, radius_m)
    for key, name in _differences(inbox.pinned_series, changes.get("pinned_series")):
        event = _event_of(inbox, key, name)
        inbox.pin_series(event, name, author, satellite=key != event.id)
    for key, name in _differences(inbox.adopted_trials, changes.get("adopted_trials")):
        inbox.adopt_trial(_event_of(inbox, key, name), name, author)
    if "trend_model" in changes:
        model = changes["trend_model"]
        inbox.save_model(_TREND_MODEL, model and model.to_bytes())
    if "realism" in changes:
        learning.choose_profile(inbox, changes["realism"])


def _differences(old: Mapping[str, Any], new: Mapping[str, Any] | None) -> Iterator[tuple[str, Any]]:
    if new is not None:
        yield from ((key, new.get(key)) for key in {**old, **new} if old.get(key) != new.get(key))


def _event_of(inbox: Inbox, key: str, series: str | None) -> Event:
    """The event with this id, or one of this satellite's: if possible, one that has the series."""
    events = [each for each in inbox.catalog.events if key in (each.id, inbox.fleet.own(each)[0].id)]
    if not events:
        raise InputError(f"There is no event or satellite {key}.")
    return max(events, key=lambda event: any(update.series == series for update in event.updates))


@lru_cache(maxsize=4)
def _with_samples(fleet: Fleet, sample_ids: frozenset[str]) -> Fleet:
    """The samples' own satellites, under whatever has been set for them."""
    path = SAMPLE_DATA / "fleet.toml"
    if not (sample_ids and path.exists()):
        return fleet
    shipped = Fleet.load(path)
    added = {key: shipped.satellite(key) for key in shipped.satellites if key in sample_ids}
    for key in added.keys() & fleet.satellites.keys():
        own = fleet.satellites[key]
        # A radius that was set by itself is all that the inbox knows of a sample's satellite.
        added[key] = own.over(added[key]) if own == Satellite(radius_m=own.radius_m) else own
    return Fleet({**fleet.satellites, **added}, fleet.defaults)


@lru_cache(maxsize=2)
def _trend_model(inbox: Inbox, checksum: str) -> TrendModel | None:
    data = inbox.model(_TREND_MODEL)
    return TrendModel.from_bytes(f"The workspace's {_TREND_MODEL}", data) if data else None
