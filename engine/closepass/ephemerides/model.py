"""An ephemeris, held in GCRF and SI units.

`Ephemeris` takes and gives times as POSIX seconds (UTC). `Segment` uses TAI seconds since 1970.
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from datetime import UTC, datetime

import numpy as np
from numpy.typing import ArrayLike

from closepass.ephemerides.interpolation import (
    LEAST_DEGREE,
    SAME_TIME_S,
    interpolate_covariances,
    interpolate_states,
)
from closepass.ephemerides.time_systems import tai_from_utc, utc_from_tai
from closepass.numerics.arrays import Bools, Floats
from closepass.results.wording import count_text, time_text


@dataclass(frozen=True, slots=True, eq=False)
class Segment:
    """A stretch of one orbit with no jump in it, inside which states may be interpolated.

    Its values are always in GCRF and TAI. `frame`, `covariance_frame`, `frame_tai_s` and `time_system` only
    say how it is written in a file.
    """

    object_name: str
    object_id: str
    tai_s: Floats
    states: Floats  # (nodes, 6): GCRF, m and m/s
    covariance_tai_s: Floats = field(default_factory=lambda: np.empty(0))
    covariances: Floats = field(default_factory=lambda: np.empty((0, 6, 6)))  # GCRF
    frame: str = "EME2000"
    covariance_frame: str = "RTN"
    frame_tai_s: float | None = None  # REF_FRAME_EPOCH, which fixes MOD, TOD or TEME at one time
    time_system: str = "UTC"
    degree: int = LEAST_DEGREE  # of the interpolating polynomial
    useable_tai_s: tuple[float, float] = (-np.inf, np.inf)
    comments: tuple[str, ...] = ()

    @property
    def span_tai_s(self) -> tuple[float, float]:
        """The first and last time at which it may be used. Nodes outside them only help to interpolate."""
        return max(self.tai_s[0], self.useable_tai_s[0]), min(self.tai_s[-1], self.useable_tai_s[1])

    def frame_times(self, tai_s: Floats) -> Floats:
        """Return the times at which to evaluate the frame: `tai_s`, or the frame's epoch if it has one."""
        return tai_s if self.frame_tai_s is None else np.full_like(tai_s, self.frame_tai_s)

    def states_at_tai(self, tai_s: Floats) -> Floats:
        """Return the (n, 6) GCRF states at these times, which are not checked against the span."""
        return interpolate_states(self.tai_s, self.states, tai_s, self.degree)

    def covariances_at_tai(self, tai_s: Floats) -> Floats:
        """Return the (n, 6, 6) GCRF covariances. They are NaN before the first one and after the last."""
        found, nodes_s = np.full((len(tai_s), 6, 6), np.nan), self.covariance_tai_s
        if len(nodes_s):
            states = self.states_at_tai(tai_s)
            known = _within(tai_s, nodes_s[0], nodes_s[-1]) & np.isfinite(states[:, 0])
            found[known] = interpolate_covariances(
                nodes_s, self.states_at_tai(nodes_s), self.covariances, tai_s[known], states[known]
            )
        return found


@dataclass(frozen=True, slots=True, eq=False, repr=False)
class Ephemeris:
    """One object's orbit, as `read_oem` returns it.

    Attributes
    ----------
    segments
        The stretches of the orbit, in the file's order. Nothing is interpolated from one to the next.
    created, originator, comments
        The file's header.
    source
        The name of the file, for messages to the user.
    other_header
        The header's `CLASSIFICATION` and `MESSAGE_ID`, where it has them.
    xml
        Whether the file was XML and not KVN.
    notes
        Sentences on what was doubtful in the file, such as states that end before `STOP_TIME`.
    """

    segments: tuple[Segment, ...]
    created: datetime | None = None
    originator: str = "UNKNOWN"
    source: str = ""
    comments: tuple[str, ...] = ()
    other_header: Mapping[str, str] = field(default_factory=dict)
    xml: bool = False
    notes: tuple[str, ...] = ()

    @property
    def object_id(self) -> str:
        return self.segments[0].object_id

    @property
    def object_name(self) -> str:
        return self.segments[0].object_name

    @property
    def times_s(self) -> Floats:
        """The times of the useable nodes of all segments, in order, as (n,) POSIX seconds (UTC)."""
        nodes = [each.tai_s[_within(each.tai_s, *each.span_tai_s)] for each in self.segments]
        return utc_from_tai(np.unique(np.concatenate(nodes)))

    @property
    def start(self) -> datetime:
        """The earliest useable time."""
        return _utc_datetime(min(each.span_tai_s[0] for each in self.segments))

    @property
    def stop(self) -> datetime:
        """The latest useable time."""
        return _utc_datetime(max(each.span_tai_s[1] for each in self.segments))

    @property
    def has_covariances(self) -> bool:
        return any(len(each.covariances) for each in self.segments)

    def states_at(self, times_s: ArrayLike) -> Floats:
        """Interpolate the position and the velocity.

        Parameters
        ----------
        times_s
            One time or (n,) times, in POSIX seconds (UTC).

        Returns
        -------
        numpy.ndarray
            (n, 6) states in GCRF, in m and m/s. A row is NaN outside the useable times of every segment, and
            between nodes that are too far apart to interpolate.
        """
        tai_s = tai_from_utc(np.array(times_s, dtype=float, ndmin=1))
        found = np.full((len(tai_s), 6), np.nan)
        for segment, inside in self._covering(tai_s):
            found[inside] = segment.states_at_tai(tai_s[inside])
        return found

    def covariances_at(self, times_s: ArrayLike) -> Floats:
        """Interpolate the covariance of the position and the velocity.

        Parameters
        ----------
        times_s
            The times in POSIX seconds (UTC), as for `states_at`.

        Returns
        -------
        numpy.ndarray
            (n, 6, 6) covariances in GCRF, in m², m²/s and m²/s². A matrix is NaN where there is no state, or
            where the segment does not have a covariance on both sides of the time.
        """
        tai_s = tai_from_utc(np.array(times_s, dtype=float, ndmin=1))
        found = np.full((len(tai_s), 6, 6), np.nan)
        for segment, inside in self._covering(tai_s):
            found[inside] = segment.covariances_at_tai(tai_s[inside])
        return found

    def _covering(self, tai_s: Floats) -> Iterator[tuple[Segment, Bools]]:
        """Yield each segment that covers some of the times, with a mask of those times.

        They come in the file's order, so that the later one counts where two segments meet.
        """
        for segment in self.segments:
            if (inside := _within(tai_s, *segment.span_tai_s)).any():
                yield segment, inside

    def __repr__(self) -> str:
        states = count_text(sum(len(each.tai_s) for each in self.segments), "state")
        return f"<Ephemeris: {self.object_name}, {states}, {time_text(self.start)} to {time_text(self.stop)}>"


def _within(times_s: Floats, first_s: float, last_s: float) -> Bools:
    return (times_s >= first_s - SAME_TIME_S) & (times_s <= last_s + SAME_TIME_S)


def _utc_datetime(tai_s: float) -> datetime:
    return datetime.fromtimestamp(utc_from_tai(np.array([tai_s]))[0], UTC)
