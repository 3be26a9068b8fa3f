"""Testing an event's covariances by how far its miss has moved between updates.

Two estimates of one miss, with correct covariances, differ with the covariance C₁ + C₂ if they share no
tracking, and with less if they do. The sum is used, so that a jump is never overstated. The square of a jump
in sigmas is then at most a χ² variate with two degrees of freedom.
"""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from closepass.common.errors import Unavailable
from closepass.flags import Flag
from closepass.messages import Update
from closepass.numerics.arrays import Floats
from closepass.orbits.frames import rtn_axes
from closepass.probability import Encounter, Risk
from closepass.results import Result, jsonable
from closepass.results.levels import DEFAULT_THRESHOLDS, Level, Thresholds
from closepass.results.wording import count_text, duration_text, pc_text

# At most this share of the events with correct covariances is flagged.
_FALSE_ALARMS = 0.01
# Planes further apart than this are of different passes, so their misses cannot be compared.
_LEAST_ALIGNMENT = math.cos(math.radians(3.0))
_NO_MOVE_SIGMAS = 1e-3
_MOST_SIGMA_FACTOR = 20.0


class Jump(NamedTuple):
    """How far the miss had moved at one update."""

    days_to_tca: float
    metres: float  # the move since the update before, in the conjunction plane
    sigmas: float  # the same move, in sigmas of the two updates' summed covariance
    sigmas_from_first: float  # the move since the first update, which shows a drift made of small steps


@dataclass(frozen=True, eq=False, repr=False)
class Jumps(Result):
    """The moves of an event's miss, one for each update but the first, and the limit on their size."""

    steps: tuple[Jump, ...]
    limit_sigmas: float  # correct covariances keep every jump within this in 99 events of 100, or more
    flags: tuple[Flag, ...]

    @property
    def largest_sigmas(self) -> float:
        return max(map(_largest, self.steps))

    @property
    def too_small(self) -> bool:
        """Whether the miss has moved further than the stated covariances allow."""
        return self.largest_sigmas > self.limit_sigmas

    @property
    def summary(self) -> str:
        if self.flags:
            return self.flags[0].text
        updates = count_text(len(self.steps) + 1, "update")
        if self.largest_sigmas < _NO_MOVE_SIGMAS:
            return f"The miss has not moved in {updates}, so the covariances have not been tested."
        return (
            f"In {updates} the miss has moved by {self.largest_sigmas:.1f} sigmas at most; "
            f"the covariances allow {self.limit_sigmas:.1f}."
        )

    def to_dict(self) -> dict[str, Any]:
        names = "largest_sigmas", "limit_sigmas", "too_small", "flags"
        steps = [step._asdict() for step in self.steps]
        return jsonable({"steps": steps, **{name: getattr(self, name) for name in names}})


def miss_jumps(history: Iterable[tuple[Update, Risk]], thresholds: Thresholds = DEFAULT_THRESHOLDS) -> Jumps:
    """Return the jumps of the miss in one series of updates, which is given oldest first.

    Only updates whose conjunction plane agrees with the last one's are used. Raises `Unavailable` if there
    are fewer than two. `thresholds` decide whether covariances that are too small could change the colour.
    """
    history = list(history)
    last_update, last = history[-1]
    last_plane = last.plane()
    usable = [
        (update.days_to_tca, plane)
        for update, risk in history
        if (plane := risk.encounter) and _are_aligned(risk, plane, last, last_plane)
    ]
    if len(usable) < 2:
        raise Unavailable(
            "jumps_need_two_updates",
            "A jump of the miss needs two updates of one series, with covariances in one plane.",
        )
    misses_m = np.array([plane.miss_m for _, plane in usable])
    covs_m2 = np.array([plane.cov_m2 for _, plane in usable])
    moves_m = np.diff(misses_m, axis=0)
    sigmas = _sigmas(moves_m, covs_m2[1:] + covs_m2[:-1])
    from_first = _sigmas(misses_m[1:] - misses_m[0], covs_m2[1:] + covs_m2[0])
    columns = np.hypot(*moves_m.T).tolist(), sigmas.tolist(), from_first.tolist()
    steps = tuple(map(Jump, (days for days, _ in usable[1:]), *columns))
    # Each step makes two tests: against the update before, and against the first. For the first step those
    # are the same, and a repeat with no new tracking tests nothing.
    tests = max(2 * int((sigmas > _NO_MOVE_SIGMAS).sum()) - 1, 1)
    limit_sigmas = math.sqrt(2 * math.log(tests / _FALSE_ALARMS))
    worst = max(steps, key=_largest)
    if _largest(worst) > limit_sigmas:
        return Jumps(steps, limit_sigmas, (_flag(worst, limit_sigmas, last_update, last, thresholds),))
    return Jumps(steps, limit_sigmas, ())


def _are_aligned(first: Risk, first_plane: Encounter, second: Risk, second_plane: Encounter) -> bool:
    """Whether two conjunction planes have nearly the same axes.

    They are compared in inertial space, and then in the primary's RTN frame, which allows for a TCA that has
    moved.
    """

    def in_primary_rtn(risk: Risk, plane: Encounter) -> Floats:
        return plane.axes @ rtn_axes(*risk.require_conjunction().states[0].reshape(2, 3)).T

    def agree(axes: Floats, others: Floats) -> bool:
        return bool((axes * others).sum(axis=1).min() >= _LEAST_ALIGNMENT)

    if agree(first_plane.axes, second_plane.axes):
        return True
    return agree(in_primary_rtn(first, first_plane), in_primary_rtn(second, second_plane))


def _largest(step: Jump) -> float:
    return max(step.sigmas, step.sigmas_from_first)


def _sigmas(moves_m: Floats, covs_m2: Floats) -> Floats:
    """Return the Mahalanobis length of each move (n, 2) under its covariance (n, 2, 2)."""
    variances_m2, directions = np.linalg.eigh(covs_m2)
    along_m = np.einsum("nij,ni->nj", directions, moves_m)
    floor_m2 = np.finfo(float).eps * variances_m2[:, 1:] + 1e-12
    return np.sqrt((along_m**2 / np.maximum(variances_m2, floor_m2)).sum(axis=1))


def _flag(worst: Jump, limit_sigmas: float, update: Update, risk: Risk, thresholds: Thresholds) -> Flag:
    """Return the flag for a jump beyond the limit. It warns if larger sigmas would give a worse colour."""
    can_maneuver = update.primary.maneuverable or update.secondary.maneuverable
    burn = ", or an object has manoeuvred" if can_maneuver else ""
    text = (
        f"The covariances have been too small{burn}: by {duration_text(worst.days_to_tca)} before TCA "
        f"the miss had moved {_largest(worst):.1f} sigmas, where they allow {limit_sigmas:.1f}."
    )
    if thresholds.level(risk.pc) is not Level.RED:
        # The likeliest factor for a jump of d sigmas in two dimensions is d/√2. Pc may peak at a smaller
        # factor, so several are tried.
        factors = np.geomspace(1, min(_largest(worst) / math.sqrt(2), _MOST_SIGMA_FACTOR), 5)[1:]
        pcs = np.nan_to_num(risk.rescaled_many(np.column_stack([factors, factors]) ** 2))
        pc, factor = float(pcs.max()), factors[pcs.argmax()]
        if (level := thresholds.level(pc)).rank < thresholds.level(risk.pc).rank:
            return Flag(
                "jumps_could_matter", f"{text} With sigmas ×{factor:.2g}, Pc is {pc_text(pc)}: {level}."
            )
    return Flag("miss_jumped", text)
