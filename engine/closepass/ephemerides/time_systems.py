"""Time systems. Inside an ephemeris, time is TAI in seconds since 1970, so it runs evenly through a leap."""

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
    return utc_s + _TAI_MINUS_UTC_S[np.searchsorted(_LEAP_TIMES_S[1:], utc_s, "right")]


def utc_from_tai(tai_s: Floats) -> Floats:
    """POSIX seconds. A leap second counts as the second after it."""
    return tai_s - _TAI_MINUS_UTC_S[np.searchsorted((_LEAP_TIMES_S + _TAI_MINUS_UTC_S)[1:], tai_s, "right")]


def tai_from_labels(clock_s: Floats, labels: Sequence[str], system: str) -> Floats:
    """`clock_s` is what the `labels` come to if read as POSIX times."""
    if system != "UTC":
        return clock_s - _ahead_of_tai_s(clock_s, system)
    leaping = np.array([bool(_LEAP_SECOND.search(label)) for label in labels], dtype=float)
    return tai_from_utc(clock_s - leaping) + leaping


def labels_from_tai(tai_s: Floats, system: str) -> list[str]:
    """Times to the microsecond, as the clock of `system` shows them."""
    if system != "UTC":
        return _labels(tai_s + _ahead_of_tai_s(tai_s, system))
    utc_s = utc_from_tai(tai_s)
    leaping = tai_from_utc(utc_s) > tai_s + 0.5
    return [
        label.replace("23:59:59", "23:59:60") if leaps else label
        for label, leaps in zip(_labels(utc_s - leaping), leaping, strict=True)
    ]


def _labels(clock_s: Floats) -> list[str]:
    whole = np.floor(clock_s)
    microseconds = whole.astype(np.int64) * 1_000_000 + np.round((clock_s - whole) * 1e6).astype(np.int64)
    return microseconds.astype("datetime64[us]").astype(str).tolist()


def _ahead_of_tai_s(seconds: Floats, system: str) -> Floats | float:
    if system != "TDB":
        return _AHEAD_OF_TAI_S[system]
    # The two leading terms of TDB - TT, from the Earth's mean anomaly: good to 30 µs.
    anomaly = np.radians(357.53 + 0.9856003 * (UNIX_EPOCH_JD - erfa.DJ00 + seconds / SECONDS_PER_DAY))
    return TT_MINUS_TAI_S + 1.657e-3 * np.sin(anomaly) + 1.4e-5 * np.sin(2 * anomaly)
