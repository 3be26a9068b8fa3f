"""Convert between the time systems of an OEM.

Inside an ephemeris, time is TAI in seconds since 1970, which runs evenly through a leap second. A label is a
time as it is written in the file.
"""

import re
from collections.abc import Sequence

import erfa
import numpy as np

from closepass.common.constants import SECONDS_PER_DAY
from closepass.numerics.arrays import Floats

UNIX_EPOCH_JD = 2440587.5
TT_MINUS_TAI_S = 32.184

_AHEAD_OF_TAI_S = {"TAI": 0.0, "TT": TT_MINUS_TAI_S, "TDT": TT_MINUS_TAI_S, "GPS": -19.0}
TIME_SYSTEMS = ("UTC", "TAI", "TT", "TDT", "TDB", "GPS")

_LEAPS = erfa.leap_seconds.get()
_LEAPS = _LEAPS[_LEAPS["year"] >= 1972]
_LEAP_TIMES_S = np.array([f"{year}-{month:02}" for year, month, _ in _LEAPS], "datetime64[s]").astype(float)
_TAI_MINUS_UTC_S = _LEAPS["tai_utc"]
_LEAP_SECOND = re.compile("23:59:60")


def tai_from_utc(utc_s: Floats) -> Floats:
    """Return the TAI seconds of these POSIX times."""
    return utc_s + _TAI_MINUS_UTC_S[np.searchsorted(_LEAP_TIMES_S[1:], utc_s, "right")]


def utc_from_tai(tai_s: Floats) -> Floats:
    """Return the POSIX times of these TAI seconds. A leap second counts as the second after it."""
    leap_times_tai_s = _LEAP_TIMES_S + _TAI_MINUS_UTC_S
    return tai_s - _TAI_MINUS_UTC_S[np.searchsorted(leap_times_tai_s[1:], tai_s, "right")]


def tai_from_labels(clock_s: Floats, labels: Sequence[str], system: str) -> Floats:
    """Return the TAI seconds of times that are written in `system`.

    `clock_s` holds the same `labels` read as if they were POSIX times. That reading cannot tell a leap second
    from the second after it, so the labels themselves are needed too.
    """
    if system != "UTC":
        return clock_s - _ahead_of_tai_s(clock_s, system)
    # A leap second is converted as the second before it, and then moved forward again.
    leap_s = np.array([1.0 if _LEAP_SECOND.search(label) else 0.0 for label in labels])
    return tai_from_utc(clock_s - leap_s) + leap_s


def labels_from_tai(tai_s: Floats, system: str) -> list[str]:
    """Return each time as ISO 8601 text in `system`, to the microsecond. A leap second is 23:59:60."""
    if system != "UTC":
        return _labels(tai_s + _ahead_of_tai_s(tai_s, system))
    utc_s = utc_from_tai(tai_s)
    in_leap_second = tai_from_utc(utc_s) > tai_s + 0.5
    return [
        label.replace("23:59:59", "23:59:60") if is_leap else label
        for label, is_leap in zip(_labels(utc_s - in_leap_second), in_leap_second, strict=True)
    ]


def _labels(clock_s: Floats) -> list[str]:
    whole = np.floor(clock_s)
    microseconds = whole.astype(np.int64) * 1_000_000 + np.round((clock_s - whole) * 1e6).astype(np.int64)
    return microseconds.astype("datetime64[us]").astype(str).tolist()


def _ahead_of_tai_s(seconds: Floats, system: str) -> Floats | float:
    """Return how many seconds `system`, which is not UTC, is ahead of TAI at these times."""
    if system != "TDB":
        return _AHEAD_OF_TAI_S[system]
    # The two leading terms of TDB - TT, from the Earth's mean anomaly. They are accurate to 30 µs.
    anomaly = np.radians(357.53 + 0.9856003 * (UNIX_EPOCH_JD - erfa.DJ00 + seconds / SECONDS_PER_DAY))
    return TT_MINUS_TAI_S + 1.657e-3 * np.sin(anomaly) + 1.4e-5 * np.sin(2 * anomaly)
