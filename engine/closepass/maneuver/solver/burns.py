"""Burns, the limits within which a satellite can fly them, and their numerical integration.

Every moment that is given in seconds is a POSIX time.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import UTC, datetime
from enum import StrEnum
from typing import Any, Self

import numpy as np

from closepass.common.constants import SECONDS_PER_DAY
from closepass.common.errors import InputError
from closepass.numerics.arrays import Floats
from closepass.orbits.perturbed import Dynamics
from closepass.results import jsonable
from closepass.results.wording import duration_text

# A larger burn is an orbit change. After an earlier burn, a message says nothing about the result.
LARGEST_BURN_MPS = 10.0
LONGEST_LEAD_S = 14 * SECONDS_PER_DAY
ALONG_TRACK = np.array([0.0, 1.0, 0.0])

# A thrust arc is cut into pieces of this length at most, and each is flown as two impulses at its Gauss
# points. That gives the arc's effect to within 1e-5 of it.
_PIECE_S = 240.0
_GAUSS_POINTS = 0.5 + np.array([-0.5, 0.5]) / math.sqrt(3)
# The words for a negative and a positive push along R, T and N.
_DIRECTIONS = (("down", "up"), ("backward", "forward"), ("to the right", "to the left"))


class BurnKind(StrEnum):
    """How a burn is made: with a thruster, or by turning to an attitude that has more drag."""

    THRUST = "thrust"
    DRAG = "drag"


@dataclass(frozen=True, slots=True)
class Burn:
    """A steady acceleration, fixed in the satellite's moving RTN frame. With no duration, it is an impulse.

    `dv_rtn_mps` is the whole change of velocity: radial, along the track, and along the orbit's normal.
    """

    start_s: float
    duration_s: float
    dv_rtn_mps: tuple[float, float, float]
    kind: BurnKind = BurnKind.THRUST

    def __post_init__(self) -> None:
        if not self.size_mps <= LARGEST_BURN_MPS * (1 + 1e-9):
            raise InputError(f"A burn may be {LARGEST_BURN_MPS:g} m/s at most, not {self.size_mps:g} m/s.")

    @property
    def start(self) -> datetime:
        return datetime.fromtimestamp(self.start_s, UTC)

    @property
    def end_s(self) -> float:
        return self.start_s + self.duration_s

    @property
    def size_mps(self) -> float:
        return math.hypot(*self.dv_rtn_mps)

    @property
    def direction(self) -> str:
        """The direction in words, with the largest component first. Left is along the orbit's normal."""
        parts = sorted(zip(self.dv_rtn_mps, _DIRECTIONS, strict=True), key=lambda part: -abs(part[0]))
        return " and ".join(words[int(dv > 0)] for dv, words in parts if abs(dv) >= 0.2 * self.size_mps)

    def __str__(self) -> str:
        when = f"{self.start:%Y-%m-%d %H:%M:%S} UTC"
        length = (
            f"{self.duration_s:.3g} s" if self.duration_s < 120 else duration_text(self.duration_s / 86400)
        )
        if self.kind is BurnKind.DRAG:
            return f"brake for {length} from {when}"
        timing = f"for {length} from {when}" if self.duration_s else f"at {when}"
        return f"burn {dv_text(self.size_mps)} {self.direction} {timing}"

    def to_dict(self) -> dict[str, Any]:
        return jsonable({name: getattr(self, name) for name in ("kind", "start", "duration_s", "dv_rtn_mps")})


@dataclass(frozen=True, slots=True)
class Propulsion:
    """How a satellite can push itself, how accurately, and when."""

    windows_s: tuple[tuple[float, float], ...]  # when it may burn: in order, apart, in whole seconds
    error: float  # one sigma of a burn's size, as a share of that size
    acceleration_mps2: float = math.inf  # infinite for impulses
    kind: BurnKind = BurnKind.THRUST

    @property
    def is_impulsive(self) -> bool:
        return self.acceleration_mps2 == math.inf

    def between(self, first_s: float, last_s: float = math.inf) -> Self:
        """Return a copy that allows burns only between these times, rounded inwards to whole seconds."""
        clipped = ((max(start, first_s), min(end, last_s)) for start, end in self.windows_s)
        whole = ((float(math.ceil(start)), float(math.floor(end))) for start, end in clipped)
        windows = tuple((start, end) for start, end in whole if end > start)
        return replace(self, windows_s=windows)

    def without(self, first_s: float, last_s: float) -> Self:
        """Return a copy that allows no burn at or between these times."""
        windows = self.between(-math.inf, first_s - 1).windows_s + self.between(last_s + 1).windows_s
        return replace(self, windows_s=windows)

    def burn(self, start_s: float, size_mps: float, direction: Floats) -> Burn:
        """Return the burn of about this start and size, along a unit vector in RTN.

        The values are rounded, so that the burn that is checked is exactly the burn that is written. The
        start is a whole second. An impulse has four significant figures. An arc lasts whole milliseconds or,
        above 1000 s, whole seconds.
        """
        size_mps, duration_s = min(size_mps, LARGEST_BURN_MPS), 0.0
        if self.is_impulsive:
            size_mps = float(f"{size_mps:.4g}")
        else:
            duration_s = max(math.floor(1e3 * size_mps / self.acceleration_mps2 + 1e-6) / 1e3, 1e-3)
            duration_s = float(math.floor(duration_s)) if duration_s > 1000 else duration_s
            size_mps = duration_s * self.acceleration_mps2
        radial, along, normal = (size_mps * direction + 0.0).tolist()  # Adding 0.0 turns -0.0 into 0.0.
        return Burn(float(math.floor(start_s)), duration_s, (radial, along, normal), self.kind)

    def scaled(self, burns: Sequence[Burn], factor: float) -> tuple[Burn, ...]:
        """Return the burns, each with its size multiplied by `factor`.

        An arc grows about its middle, as far as its window and the burns beside it leave room.
        """
        grown: list[Burn] = []
        for burn, next_s in zip(burns, [*(each.start_s for each in burns[1:]), math.inf], strict=True):
            start_s, size_mps = burn.start_s, factor * burn.size_mps
            if not self.is_impulsive:
                first_s, last_s = next(each for each in reversed(self.windows_s) if each[0] <= start_s)
                first_s = max(first_s, math.ceil(grown[-1].end_s)) if grown else first_s
                last_s = min(last_s, next_s)
                duration_s = min(factor * burn.duration_s, last_s - first_s)
                if start_s > first_s:
                    start_s -= (duration_s - burn.duration_s) / 2
                start_s = max(first_s, min(start_s, last_s - duration_s))
                size_mps = duration_s * self.acceleration_mps2
            grown.append(self.burn(start_s, size_mps, np.array(burn.dv_rtn_mps) / burn.size_mps))
        return tuple(grown)


def dv_text(mps: float) -> str:
    """Return a delta-v as text with three significant figures, in m/s or mm/s."""
    return f"{mps:.3g} m/s" if mps >= 0.9995 else f"{1000 * mps:.3g} mm/s"


def total_mps(burns: Sequence[Burn]) -> float:
    return math.fsum(burn.size_mps for burn in burns)


def groups_sharing_an_error(burns: Sequence[Burn]) -> list[list[Burn]]:
    """Group the burns by direction. The burns of one group are taken to be wrong by the same share.

    Errors in one direction therefore add up, and the errors of opposite burns do not cancel.
    """
    groups: dict[str, list[Burn]] = {}
    for burn in burns:
        groups.setdefault(burn.direction, []).append(burn)
    return list(groups.values())


def fly(
    dynamics: Dynamics, state: Floats, state_s: float, burns: Sequence[Burn], times_s: Floats
) -> tuple[Floats, Floats]:
    """Return the states at `times_s` without the burns and with them, each shaped (times, 6).

    The orbit is the one that has `state` at `state_s` if it does not burn. Both are integrated in the same
    steps, so that their difference is free of the error that they share.
    """
    impulse_times, impulses = [times_s], [np.zeros((len(times_s), 3))]
    for burn in burns:
        at_s, shares = _as_impulses(burn, times_s)
        impulse_times.append(at_s)
        impulses.append(shares[:, None] * burn.dv_rtn_mps)
    # The integrator stops at every wanted time and at every impulse. Impulses at one time are added.
    stops_s, stop = np.unique(np.concatenate(impulse_times), return_inverse=True)
    summed = np.zeros((len(stops_s), 3))
    np.add.at(summed, stop, np.concatenate(impulses))
    wanted, epoch_s = stop[: len(times_s)], dynamics.epoch.timestamp()
    stops_s, summed = stops_s[: wanted.max() + 1] - epoch_s, summed[: wanted.max() + 1]
    start = dynamics.propagate(state, state_s - epoch_s, stops_s[0])[0, 0]
    coasted = dynamics.fly(start, stops_s, np.zeros_like(summed))
    burned = dynamics.fly(start, stops_s, summed)
    return coasted[wanted], burned[wanted]


def _as_impulses(burn: Burn, breaks_s: Floats) -> tuple[Floats, Floats]:
    """Return the times of the impulses that stand for a burn, and each one's share of its delta-v.

    An arc is also cut at each of `breaks_s`, so that the state at such a time has exactly the thrust so far.
    """
    if not burn.duration_s:
        return np.array([burn.start_s]), np.ones(1)
    edges_s = np.linspace(burn.start_s, burn.end_s, math.ceil(burn.duration_s / _PIECE_S) + 1)
    edges_s = np.union1d(edges_s, breaks_s[(breaks_s > burn.start_s) & (breaks_s < burn.end_s)])
    lengths_s = np.diff(edges_s)
    times_s = edges_s[:-1, None] + lengths_s[:, None] * _GAUSS_POINTS
    return times_s.ravel(), np.repeat(lengths_s / (2 * lengths_s.sum()), 2)
