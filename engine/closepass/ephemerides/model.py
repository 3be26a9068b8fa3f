"""An ephemeris in SI units and one inertial frame. Times given to it are POSIX seconds (UTC)."""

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
    """A smooth stretch of one orbit. The frames and the time system say how it is written, not held."""

    object_name: str
    object_id: str
    tai_s: Floats
    states: Floats  # node by 6: GCRF, m and m/s
    covariance_tai_s: Floats = field(default_factory=lambda: np.empty(0))
    covariances: Floats = field(default_factory=lambda: np.empty((0, 6, 6)))  # GCRF
    frame: str = "EME2000"
    covariance_frame: str = "RTN"
    frame_tai_s: float | None = None  # the epoch at which a frame of date is frozen
    time_system: str = "UTC"
    degree: int = LEAST_DEGREE
    useable_tai_s: tuple[float, float] = (-np.inf, np.inf)
    comments: tuple[str, ...] = ()

    @property
    def span_tai_s(self) -> tuple[float, float]:
        """Where it may be used: nodes beyond its useable times only steady the interpolation."""
        return max(self.tai_s[0], self.useable_tai_s[0]), min(self.tai_s[-1], self.useable_tai_s[1])

    def frame_times(self, tai_s: Floats) -> Floats:
        return tai_s if self.frame_tai_s is None else np.full_like(tai_s, self.frame_tai_s)

    def states_at_tai(self, tai_s: Floats) -> Floats:
        return interpolate_states(self.tai_s, self.states, tai_s, self.degree)

    def covariances_at_tai(self, tai_s: Floats) -> Floats:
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
    """One object's orbit, in segments. `notes` says what was doubtful in the file."""

    segments: tuple[Segment, ...]
    created: datetime | None = None
    originator: str = "UNKNOWN"
    source: str = ""
    comments: tuple[str, ...] = ()
    other_header: Mapping[str, str] = field(default_factory=dict)  # CLASSIFICATION and MESSAGE_ID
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
        """The useable nodes of every segment, in order."""
        nodes = [each.tai_s[_within(each.tai_s, *each.span_tai_s)] for each in self.segments]
        return utc_from_tai(np.unique(np.concatenate(nodes)))

    @property
    def start(self) -> datetime:
        return _moment(min(each.span_tai_s[0] for each in self.segments))

    @property
    def stop(self) -> datetime:
        return _moment(max(each.span_tai_s[1] for each in self.segments))

    @property
    def has_covariances(self) -> bool:
        return any(len(each.covariances) for each in self.segments)

    def states_at(self, times_s: ArrayLike) -> Floats:
        """(n, 6). NaN outside every segment, and between nodes too far apart to interpolate."""
        tai_s = tai_from_utc(np.array(times_s, dtype=float, ndmin=1))
        found = np.full((len(tai_s), 6), np.nan)
        for segment, inside in self._covering(tai_s):
            found[inside] = segment.states_at_tai(tai_s[inside])
        return found

    def covariances_at(self, times_s: ArrayLike) -> Floats:
        """(n, 6, 6). NaN where there is no state, or no covariance on both sides in that segment."""
        tai_s = tai_from_utc(np.array(times_s, dtype=float, ndmin=1))
        found = np.full((len(tai_s), 6, 6), np.nan)
        for segment, inside in self._covering(tai_s):
            found[inside] = segment.covariances_at_tai(tai_s[inside])
        return found

    def _covering(self, tai_s: Floats) -> Iterator[tuple[Segment, Bools]]:
        """In the file's order, so that where two segments meet, the later one counts."""
        for segment in self.segments:
            if (inside := _within(tai_s, *segment.span_tai_s)).any():
                yield segment, inside

    def __repr__(self) -> str:
        states = count_text(sum(len(each.tai_s) for each in self.segments), "state")
        return f"<Ephemeris: {self.object_name}, {states}, {time_text(self.start)} to {time_text(self.stop)}>"


def _within(times_s: Floats, first_s: float, last_s: float) -> Bools:
    return (times_s >= first_s - SAME_TIME_S) & (times_s <= last_s + SAME_TIME_S)


def _moment(tai_s: float) -> datetime:
    return datetime.fromtimestamp(utc_from_tai(np.array([tai_s]))[0], UTC)
