"""Reference frames. Inertial means GCRF throughout the engine."""

from datetime import datetime

import erfa
import numpy as np

from closepass.common.constants import EARTH_ROTATION_RAD_S, SECONDS_PER_DAY
from closepass.numerics.arrays import Floats

_UNIX_EPOCH_JD = 2440587.5
# TT - UTC since 2017. Precession over the few seconds by which other years differ is under a millimetre.
_TT_MINUS_UTC_DAYS = 69.184 / SECONDS_PER_DAY

INERTIAL_FROM_EME2000: Floats = erfa.bp00(erfa.DJ00, 0.0)[0].T


def rtn_axes(position_m: Floats, velocity_mps: Floats) -> Floats:
    """Rows are the radial, transverse and normal unit vectors, so `axes @ vector` gives RTN parts."""
    radial = position_m / np.linalg.norm(position_m)
    normal = np.cross(position_m, velocity_mps)
    normal /= np.linalg.norm(normal)
    return np.array([radial, np.cross(normal, radial), normal])


def itrf_from_inertial(moment: datetime) -> Floats:
    """The rotation into the Earth-fixed frame, taking UT1 as UTC and no polar motion.

    Both objects of a message are turned alike, so their encounter does not depend on these two omissions.
    """
    days = moment.timestamp() / SECONDS_PER_DAY
    return erfa.ufunc.c2t00b(_UNIX_EPOCH_JD, days + _TT_MINUS_UTC_DAYS, _UNIX_EPOCH_JD, days, 0.0, 0.0)


def inertial_state(
    position_itrf_m: Floats, velocity_itrf_mps: Floats, rotation: Floats
) -> tuple[Floats, Floats]:
    """An Earth-fixed state as an inertial one, given `rotation` from `itrf_from_inertial`."""
    x, y, _ = position_itrf_m
    carried = np.array([-EARTH_ROTATION_RAD_S * y, EARTH_ROTATION_RAD_S * x, 0.0])
    return position_itrf_m @ rotation, (velocity_itrf_mps + carried) @ rotation
