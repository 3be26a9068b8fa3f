"""Checks whether states that are labelled Earth-fixed are really inertial, or the reverse.

The miss distance and the relative speed come out the same either way. But the Earth's rotation turns each RTN
frame, and with it the covariance, by up to 4° in low orbit. The stated relative position shows that turn.
"""

import math
from collections.abc import Sequence

from closepass.common.constants import EARTH_ROTATION_RAD_S
from closepass.common.errors import InputError
from closepass.flags import Flag
from closepass.messages.spelling.fields import Fields

# Providers round the relative position, to a metre at worst.
_ROUNDING_M, _RELATIVE_TOLERANCE = 1.0, 1e-3
_CLEAR_MISFIT = 3.0  # a frame is doubted only if it misses by this many times the tolerance


def check_frame(
    header: Fields, positions_m: Sequence[Sequence[float]], velocity_mps: Sequence[float], frame: str
) -> list[Flag]:
    """Return a flag if the stated relative position fits the other kind of frame, and not the labelled one.

    `positions_m` has both objects' positions, and `velocity_mps` is the primary's, all in `frame`.
    """
    try:
        in_track_m = header.plain("RELATIVE_POSITION_T", "[m]") or header.number("RELATIVE_POSITION_T")
        normal_m = header.plain("RELATIVE_POSITION_N", "[m]") or header.number("RELATIVE_POSITION_N")
    except InputError:
        return []
    if in_track_m is None or normal_m is None:
        return []
    if not fits_frame(positions_m, velocity_mps, (in_track_m, normal_m), frame):
        other = "inertial" if frame == "ITRF" else "Earth-fixed"
        text = f"The states are labelled {frame}, but fit the stated relative position only as {other} ones."
        return [Flag("frame_disagrees", text)]
    return []


def fits_frame(
    positions_m: Sequence[Sequence[float]],
    velocity_mps: Sequence[float],
    stated_m: tuple[float, float],
    frame: str,
) -> bool:
    """Whether the label `frame` can stand, as `check_frame` judges it.

    `stated_m` is the secondary's offset along the primary's T and N axes, as the header states it.
    """
    tolerance_m = _ROUNDING_M + _RELATIVE_TOLERANCE * math.hypot(*stated_m)

    def misfit(*, earth_fixed: bool) -> float:
        spin_rad_s = EARTH_ROTATION_RAD_S if earth_fixed else 0.0
        computed_m = _in_track_and_normal(positions_m, velocity_mps, spin_rad_s)
        return math.dist(computed_m, stated_m) / tolerance_m

    return not (
        misfit(earth_fixed=frame == "ITRF") > _CLEAR_MISFIT and misfit(earth_fixed=frame != "ITRF") <= 1
    )


def _in_track_and_normal(
    positions_m: Sequence[Sequence[float]], velocity_mps: Sequence[float], spin_rad_s: float
) -> tuple[float, float]:
    """Return the secondary's offset along the primary's T and N axes. Floats are quicker here than arrays."""
    (x, y, z), (other_x, other_y, other_z) = positions_m
    x_dot, y_dot, z_dot = velocity_mps[0] - spin_rad_s * y, velocity_mps[1] + spin_rad_s * x, velocity_mps[2]
    normal = y * z_dot - z * y_dot, z * x_dot - x * z_dot, x * y_dot - y * x_dot
    in_track = normal[1] * z - normal[2] * y, normal[2] * x - normal[0] * z, normal[0] * y - normal[1] * x

    def along(axis: tuple[float, float, float]) -> float:
        product = (other_x - x) * axis[0] + (other_y - y) * axis[1] + (other_z - z) * axis[2]
        return product / (math.hypot(*axis) or math.nan)

    return along(in_track), along(normal)
