"""Made-up ephemerides of a circular orbit, whose state is known at every time."""

from datetime import UTC, datetime

import numpy as np

from closepass.common.constants import EARTH_MU_M3_S2
from closepass.ephemerides import Ephemeris, Segment
from closepass.ephemerides.time_systems import tai_from_utc

START = datetime(2031, 3, 3, tzinfo=UTC)
RADIUS_M = 7.0e6
RATE = np.sqrt(EARTH_MU_M3_S2 / RADIUS_M**3)
PLANE = np.array([[0.6, 0.8, 0.0], [0.224, -0.168, 0.96]])


def circle(seconds):
    cos, sin = np.cos(RATE * seconds), np.sin(RATE * seconds)
    return RADIUS_M * np.hstack([np.c_[cos, sin] @ PLANE, RATE * np.c_[-sin, cos] @ PLANE])


def segment(seconds, start=START, **changes):
    tai_s = tai_from_utc(np.array([start.timestamp()])) + seconds
    roots = np.random.default_rng(0).normal(size=(len(seconds), 6, 6)) * np.repeat([30, 0.03], 3)[:, None]
    values = {"states": circle(seconds), "covariance_tai_s": tai_s, "covariances": roots @ roots.mT}
    return Segment("LARKSAT", "91001", tai_s, **values | changes)


def ephemeris(count=10, **changes):
    return Ephemeris((segment(60.0 * np.arange(count), **changes),), START, "TEST")
