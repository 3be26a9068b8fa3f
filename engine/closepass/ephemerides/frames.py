"""The frames of an ephemeris, as 6 by 6 matrices that take an inertial (GCRF) state into them."""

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
    """One spelling for each frame."""
    name = re.sub(r"[\W_]", "", text.upper())
    return "ITRF" if re.fullmatch(r"ITRF\d*", name) else _OTHER_NAMES.get(name, name)


def from_inertial(frame: str, tai_s: Floats) -> Floats:
    """For one of `STATE_FRAMES`, at each time. ITRF takes UT1 as UTC, and no polar motion."""
    terrestrial = UNIX_EPOCH_JD, (tai_s + TT_MINUS_TAI_S) / SECONDS_PER_DAY
    if frame == "ITRF":
        axes = erfa.c2t00b(*terrestrial, UNIX_EPOCH_JD, utc_from_tai(tai_s) / SECONDS_PER_DAY, 0.0, 0.0)
        matrices = both_blocks(axes)
        # Less the velocity of the ground, ω × r.
        matrices[:, 3, :3] = EARTH_ROTATION_RAD_S * axes[:, 1]
        matrices[:, 4, :3] = -EARTH_ROTATION_RAD_S * axes[:, 0]
        return matrices
    axes = np.tile(np.eye(3), (len(tai_s), 1, 1))
    if frame == "MOD":
        axes = erfa.pmat76(*terrestrial)
    elif frame == "TOD":
        axes = erfa.pnm80(*terrestrial)
    elif frame == "TEME":
        axes = erfa.rz(erfa.eqeq94(*terrestrial), erfa.pnm80(*terrestrial))
    return both_blocks(axes if frame == "GCRF" else axes @ INERTIAL_FROM_EME2000.T)


def covariance_from_inertial(frame: str, tai_s: Floats, states: Floats) -> Floats:
    """For one of `COVARIANCE_FRAMES`. As in a CDM, an orbit's own frames are plain rotations."""
    if frame in STATE_FRAMES:
        return from_inertial(frame, tai_s)
    axes = rtn_axes_of(states)
    if frame == "TNW":
        tangent, normal = unit_rows(states[:, 3:]), axes[:, 2]
        axes = np.stack([tangent, np.cross(normal, tangent), normal], axis=1)
    return both_blocks(axes)
