"""The reference frames of an OEM, as 6 by 6 matrices that transform a GCRF state into each of them."""

import re

import erfa
import numpy as np

from closepass.common.constants import EARTH_ROTATION_RAD_S, SECONDS_PER_DAY
from closepass.ephemerides.time_systems import TT_MINUS_TAI_S, UNIX_EPOCH_JD, utc_from_tai
from closepass.numerics.arrays import Floats
from closepass.orbits.frames import INERTIAL_FROM_EME2000
from closepass.orbits.state_arrays import both_blocks, rtn_axes_of, unit_rows

STATE_FRAMES = ("EME2000", "GCRF", "ITRF", "MOD", "TOD", "TEME")
COVARIANCE_FRAMES = ("RTN", "TNW", *STATE_FRAMES)

_OTHER_NAMES = {
    **dict.fromkeys(("J2000", "MEME", "MEME2000"), "EME2000"),
    **dict.fromkeys(("ICRF", "ICRF2", "ICRF3"), "GCRF"),
    **dict.fromkeys(("RSW", "RIC", "QSW", "UVW", "RSWINERTIAL"), "RTN"),
    "TNWINERTIAL": "TNW",
}


def frame_named(text: str) -> str:
    """Return the one name that Closepass uses for a frame, such as "EME2000" for "J2000".

    The name of an unknown frame comes back in upper case, without spaces or punctuation.
    """
    name = re.sub(r"[\W_]", "", text.upper())
    return "ITRF" if re.fullmatch(r"ITRF\d*", name) else _OTHER_NAMES.get(name, name)


def from_inertial(frame: str, tai_s: Floats) -> Floats:
    """Return the (n, 6, 6) matrices from GCRF into `frame`, one of `STATE_FRAMES`, at n times.

    For ITRF, UT1 is taken to equal UTC and polar motion is left out.
    """
    tt_julian_date = UNIX_EPOCH_JD, (tai_s + TT_MINUS_TAI_S) / SECONDS_PER_DAY
    if frame == "ITRF":
        axes = erfa.c2t00b(*tt_julian_date, UNIX_EPOCH_JD, utc_from_tai(tai_s) / SECONDS_PER_DAY, 0.0, 0.0)
        matrices = both_blocks(axes)
        # Subtract the velocity that the Earth's rotation gives to that position, ω × r.
        matrices[:, 3, :3] = EARTH_ROTATION_RAD_S * axes[:, 1]
        matrices[:, 4, :3] = -EARTH_ROTATION_RAD_S * axes[:, 0]
        return matrices
    axes = np.tile(np.eye(3), (len(tai_s), 1, 1))
    if frame == "MOD":
        axes = erfa.pmat76(*tt_julian_date)
    elif frame == "TOD":
        axes = erfa.pnm80(*tt_julian_date)
    elif frame == "TEME":
        axes = erfa.rz(erfa.eqeq94(*tt_julian_date), erfa.pnm80(*tt_julian_date))
    return both_blocks(axes if frame == "GCRF" else axes @ INERTIAL_FROM_EME2000.T)


def covariance_from_inertial(frame: str, tai_s: Floats, states: Floats) -> Floats:
    """Return the (n, 6, 6) matrices from GCRF into `frame`, one of `COVARIANCE_FRAMES`, at n GCRF states.

    As in a CDM, RTN and TNW are plain rotations: the velocity gets no term for the turning of the frame.
    """
    if frame in STATE_FRAMES:
        return from_inertial(frame, tai_s)
    axes = rtn_axes_of(states)
    if frame == "TNW":
        tangent, normal = unit_rows(states[:, 3:]), axes[:, 2]
        axes = np.stack([tangent, np.cross(normal, tangent), normal], axis=1)
    return both_blocks(axes)
