"""Chooses the hard-body radius from the user's settings, the fleet, the message and the size table."""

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


class _ObjectRadius(NamedTuple):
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
    """Return the combined hard-body radius for an update, and where it came from.

    The first of these that applies is used:

    1. `run_hbr_m`, a combined radius that is set for the whole run.
    2. The message's combined radius, unless an object's radius is set in `object_radii_m` or the fleet.
    3. The sum of the two objects' own radii, as `_own_radius` chooses them. If one of those had to be
       assumed and the message's combined radius is larger than the sum, the message's is used instead.

    `object_radii_m` holds objects' own radii by id.
    """
    if run_hbr_m is not None:
        return HardBody(run_hbr_m, "set for this run")
    set_m = {object_id(str(key)): radius_m for key, radius_m in object_radii_m.items()}
    objects = update.primary, update.secondary
    listed = [each.id in fleet.satellites for each in objects] if fleet else [False, False]
    # The primary counts as our own satellite, unless the fleet lists only the secondary.
    ours = listed[0] or not listed[1], listed[1]
    first, second = (
        _own_radius(each, set_m, fleet if is_ours else None, sizes, is_ours=is_ours)
        for each, is_ours in zip(objects, ours, strict=True)
    )
    sources, stated_m = {first.source, second.source}, update.combined_radius_m or 0.0
    if stated_m and not sources & {_SET, _FLEET}:
        return HardBody(stated_m, "stated in the message")
    # Pc grows as the square of the radius, so the root mean square of an uncertain sum gives the mean Pc.
    total_m = math.hypot(first.metres + second.metres, first.sigma_m, second.sigma_m)
    if _ASSUMED in sources and stated_m > total_m:
        # The message's combined radius includes the other object, which is better than assuming its size.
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
) -> _ObjectRadius:
    """Return one object's radius, from the first of these sources that has one.

    They are the user's setting, the fleet, the message's own radius for the object, the size table, and the
    message's exclusion volume. If none has one, half of the default is assumed.
    """
    if body.id in set_m:
        return _ObjectRadius(set_m[body.id], _SET)
    if fleet and (radius_m := fleet.satellite(body.id).radius_m):
        return _ObjectRadius(radius_m, _FLEET)
    # An exclusion volume is one figure for a whole type of object, so a measurement is better.
    is_generic = not body.radius_m or body.radius_source == EXCLUSION_VOLUME
    # Radar sees little of a working satellite's panels, so the table does not shrink our own.
    least_m = body.radius_m if is_ours and body.radius_m else 0.0
    if is_generic and sizes and (size := sizes.of(body.id)).radius_m and size.radius_m >= least_m:
        source = f"{_TABLE} (its default)" if size.radius_is_default else _TABLE
        return _ObjectRadius(size.radius_m, source, size.radius_sigma_m)
    if body.radius_m:
        return _ObjectRadius(body.radius_m, body.radius_source or "stated")
    return _ObjectRadius(DEFAULT_RADIUS_M / 2, _ASSUMED)


def _length(radius: _ObjectRadius) -> str:
    return f"{radius.metres:.3g} ± {radius.sigma_m:.2g} m" if radius.sigma_m else f"{radius.metres:g} m"
