"""The fleet and the size table as a workspace keeps them, and how radii set one by one join the fleet."""

from collections.abc import Mapping, Set
from functools import lru_cache

import msgspec
from msgspec.structs import replace

from closepass.fleet import Fleet, Satellite, Size, Sizes
from closepass.workspace.annotations import Annotations

_FLEET, _SAMPLE_FLEET, _SIZES = "fleet", "fleet of the samples", "size table"


def radii_in_use(kept: Annotations, sample_ids: Set[str]) -> dict[str, float]:
    return kept.radii_m | {key: metres for key, metres in kept.sample_radii_m.items() if key in sample_ids}


def fleet_in_use(
    kept: Annotations, radii_m: Mapping[str, float], primary_ids: Set[str], sample_ids: Set[str]
) -> Fleet:
    """An object with a radius of its own joins only if it is a primary: the rest are other people's."""
    stored, for_samples = (
        _fleet(kept, name, kept.model_checksums.get(name)) for name in (_FLEET, _SAMPLE_FLEET)
    )
    satellites = dict(stored.satellites)
    satellites |= {key: each for key, each in for_samples.satellites.items() if key in sample_ids}
    for key, radius_m in radii_m.items():
        if key in satellites or key in primary_ids:
            satellites[key] = replace(satellites.get(key, Satellite()), radius_m=radius_m)
    return Fleet(satellites, stored.defaults)


def save_fleet(kept: Annotations, fleet: Fleet, *, edited: Fleet | None, sample_ids: Set[str]) -> None:
    """A radius that was set by itself gives way to one in `fleet`, or to its removal from `edited`."""
    fleet = Fleet.from_bytes("The fleet", fleet.to_bytes())
    stored = _fleet(kept, _FLEET, kept.model_checksums.get(_FLEET))
    # A file is the operator's own, even where it has a sample's number. So is what is stored already.
    samples = sample_ids - stored.satellites.keys() if edited is not None else set()
    for simulated, name in ((False, _FLEET), (True, _SAMPLE_FLEET)):
        satellites = {key: each for key, each in fleet.satellites.items() if (key in samples) == simulated}
        part, home = Fleet(satellites, fleet.defaults), kept.home(simulated)
        with home.transaction():
            home.save_model(name, None if part == Fleet() else part.to_bytes())
            for key, radius_m in home.radii_m().items():
                stated_m = fleet.satellites.get(key, Satellite()).radius_m
                if stated_m != radius_m and (stated_m or (edited is not None and key in edited.satellites)):
                    home.set_radius(key, None)


def sizes_in_use(kept: Annotations) -> Sizes | None:
    checksum = kept.model_checksums.get(_SIZES)
    return _sizes(kept, checksum) if checksum else None


def save_sizes(kept: Annotations, sizes: Sizes | None) -> None:
    kept.lasting.save_model(_SIZES, None if sizes is None else msgspec.json.encode(dict(sizes.by_id)))


@lru_cache(maxsize=4)
def _fleet(kept: Annotations, name: str, checksum: str | None) -> Fleet:
    data = checksum and kept.home(name == _SAMPLE_FLEET).model(name)
    return Fleet.from_bytes(f"The workspace's {name}", data) if data else Fleet()


@lru_cache(maxsize=2)
def _sizes(kept: Annotations, checksum: str) -> Sizes | None:
    data = kept.lasting.model(_SIZES)
    return Sizes(msgspec.json.decode(data, type=dict[str, Size])) if data else None
