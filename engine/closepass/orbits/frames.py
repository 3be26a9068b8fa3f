"""Reference frames. Inertial means GCRF throughout the engine."""

from datetime import datetime

import erfa
import numpy as np

from closepass.common.constants import EARTH_ROTATION_RAD_S, SECONDS_PER_DAY
from closepass.numerics.arrays import Floats

_UNIX_EPOCH_JD = 2440587.5
# TT - UTC has had this value since 2017. In other years it differs by a few seconds, over which precession
# moves a position by less than a millimetre.
_TT_MINUS_UTC_DAYS = 69.184 / SECONDS_PER_DAY

INERTIAL_FROM_EME2000: Floats = erfa.bp00(erfa.DJ00, 0.0)[0].T


def rtn_axes(position_m: Floats, velocity_mps: Floats) -> Floats:
    """Return a matrix whose rows are the radial, transverse and normal (RTN) unit vectors of a state.

    `axes @ vector` therefore gives a vector's RTN components.
    """
    radial = position_m / np.linalg.norm(position_m)
    normal = np.cross(position_m, velocity_mps)
    normal /= np.linalg.norm(normal)
    return np.array([radial, np.cross(normal, radial), normal])


def itrf_from_inertial(moment: datetime) -> Floats:
    """Return the rotation from the inertial frame to the Earth-fixed one.

    It takes UT1 as equal to UTC, and leaves out polar motion. Both objects of a message are rotated alike, so
    their encounter does not depend on these two simplifications.
    """
    days = moment.timestamp() / SECONDS_PER_DAY
    return erfa.ufunc.c2t00b(_UNIX_EPOCH_JD, days + _TT_MINUS_UTC_DAYS, _UNIX_EPOCH_JD, days, 0.0, 0.0)


def inertial_state(
    position_itrf_m: Floats, velocity_itrf_mps: Floats, rotation: Floats
) -> tuple[Floats, Floats]:
    """Convert an Earth-fixed position and velocity to inertial. `rotation` is from `itrf_from_inertial`."""
    x, y, _ = position_itrf_m
    frame_velocity_mps = np.array([-EARTH_ROTATION_RAD_S * y, EARTH_ROTATION_RAD_S * x, 0.0])
    return position_itrf_m @ rotation, (velocity_itrf_mps + frame_velocity_mps) @ rotation
