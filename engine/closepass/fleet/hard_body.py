"""Which statement of the hard-body radius wins."""

import math
from collections.abc import Mapping
from types import MappingProxyType
from typing import NamedTuple

from closepass.fleet.satellites import Fleet
from closepass.fleet.sizes import Sizes
from closepass.messages import HardBody, SpaceObject, Update, object_id
from closepass.messages.content.radius import EXCLUSION_VOLUME

DEFAULT_RADIUS_M = 20.0
_SET, _FLEET, _TABLE, _ASSUMED = "set for the object", "from the fleet", "from the size table", "assumed"


class _Radius(NamedTuple):
    metres: float
    source: str
    sigma_m: float = 0.0


def hard_body(
    update: Update,
    run_hbr_m: float | None = None,
    object_radii_m: Mapping[str, float] = MappingProxyType({}),
    fleet: Fleet | None = None,
    sizes: Sizes | None = None,
) -> HardBody:
    """The combined radius: set for the run, else for an object, else from the message or table, else assumed.

    `object_radii_m` holds objects' own radii by id. Each is added to the other object's.
    """
    if run_hbr_m is not None:
        return HardBody(run_hbr_m, "set for this run")
    set_m = {object_id(str(key)): radius_m for key, radius_m in object_radii_m.items()}
    objects = update.primary, update.secondary
    listed = [each.id in fleet.satellites for each in objects] if fleet else [False, False]
    ours = listed[0] or not listed[1], listed[1]
    first, second = (
        _own_radius(each, set_m, fleet if is_ours else None, sizes, is_ours=is_ours)
        for each, is_ours in zip(objects, ours, strict=True)
    )
    sources, stated_m = {first.source, second.source}, update.combined_radius_m or 0.0
    if stated_m and not sources & {_SET, _FLEET}:
        return HardBody(stated_m, "stated in the message")
    # Pc goes as the radius squared, so this is its mean over uncertain radii.
    total_m = math.hypot(first.metres + second.metres, first.sigma_m, second.sigma_m)
    if _ASSUMED in sources and stated_m > total_m:
        # The message knows something of the other object that a guess does not.
        return HardBody(stated_m, "stated in the message: set both objects' to lower it")
    if sources == {_ASSUMED}:
        return HardBody(DEFAULT_RADIUS_M, "assumed: the message gives none", True)
    parts = (
        f"{_length(first)} + {_length(second)}, {first.source}"
        if len(sources) == 1
        else f"{_length(first)} {first.source} + {_length(second)} {second.source}"
    )
    return HardBody(total_m, parts, _ASSUMED in sources)


def _own_radius(
    body: SpaceObject, set_m: Mapping[str, float], fleet: Fleet | None, sizes: Sizes | None, *, is_ours: bool
) -> _Radius:
    if body.id in set_m:
        return _Radius(set_m[body.id], _SET)
    if fleet and (radius_m := fleet.satellite(body.id).radius_m):
        return _Radius(radius_m, _FLEET)
    # An exclusion volume is one figure for a whole type of object, so a measurement is better.
    is_generic = not body.radius_m or body.radius_source == EXCLUSION_VOLUME
    # Radar sees little of a working satellite's panels, so the table does not shrink our own.
    least_m = (is_ours and body.radius_m) or 0.0
    if is_generic and sizes and (size := sizes.of(body.id)).radius_m and size.radius_m >= least_m:
        return _Radius(size.radius_m, _TABLE + " (its default)" * size.radius_is_default, size.radius_sigma_m)
    if body.radius_m:
        return _Radius(body.radius_m, body.radius_source or "stated")
    return _Radius(DEFAULT_RADIUS_M / 2, _ASSUMED)


def _length(radius: _Radius) -> str:
    return f"{radius.metres:.3g} ± {radius.sigma_m:.2g} m" if radius.sigma_m else f"{radius.metres:g} m"
