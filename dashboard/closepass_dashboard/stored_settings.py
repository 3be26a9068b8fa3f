"""The settings that the workspace keeps, and so that all tabs share. The rest belong to one tab."""

from collections.abc import Mapping
from dataclasses import asdict
from functools import cache, lru_cache
from typing import Any

from closepass.levels import Thresholds
from closepass.realism import Profiles
from closepass.trend import TrendModel
from closepass.workspace import Inbox
from closepass_dashboard.resources import SAMPLE_DATA

_REALISM, _REALISM_FOR_SAMPLES, _TREND_MODEL = "realism", "realism for simulated events", "trend model"
STORED = frozenset({"thresholds", "object_radii_m", "realism", "trend_model"})


def stored_settings(inbox: Inbox, *, simulated: bool = False) -> dict[str, Any]:
    """The fields of `Settings` that `inbox` holds, for a real or a simulated event."""
    if simulated:
        realism = _model(inbox, _REALISM_FOR_SAMPLES, Profiles) or _sample_profiles()
    else:
        realism = _model(inbox, _REALISM, Profiles)
    return {
        "thresholds": Thresholds(**inbox.settings.get("thresholds", {})),
        "object_radii_m": dict(inbox.radii_m),
        "realism": realism,
        "trend_model": _model(inbox, _TREND_MODEL, TrendModel),
    }


def store_settings(inbox: Inbox, changes: Mapping[str, Any]) -> None:
    if "thresholds" in changes:
        inbox.update_settings({"thresholds": asdict(changes["thresholds"])})
    if "object_radii_m" in changes:
        radii_m = changes["object_radii_m"]
        for object_id in {*radii_m, *inbox.radii_m}:
            if radii_m.get(object_id) != inbox.radii_m.get(object_id):
                inbox.set_radius(object_id, radii_m.get(object_id))
    if "trend_model" in changes:
        model = changes["trend_model"]
        inbox.save_model(_TREND_MODEL, model and model.to_bytes())
    if "realism" in changes:
        _store_profiles(inbox, changes["realism"])


def _store_profiles(inbox: Inbox, profiles: Profiles | None) -> None:
    data = profiles.to_bytes() if profiles else None
    inbox.save_model(_REALISM_FOR_SAMPLES, data, simulated=True)
    if profiles is None or not all(profile.simulated for profile in profiles.profiles):
        inbox.save_model(_REALISM, data)


def _model(inbox: Inbox, name: str, kind: Any) -> Any:
    checksum = inbox.model_checksums.get(name)
    return checksum and _parsed_model(inbox, name, checksum, kind)


@lru_cache(maxsize=6)
def _parsed_model(inbox: Inbox, name: str, checksum: str, kind: Any) -> Any:
    return kind.from_bytes(f"The workspace's {name}", inbox.model(name))


@cache
def _sample_profiles() -> Profiles:
    return Profiles.load(SAMPLE_DATA / "profile.json")
