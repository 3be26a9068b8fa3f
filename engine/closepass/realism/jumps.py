"""How far the miss has moved between updates, in sigmas of what their covariances promised.

Two honest estimates of one miss differ with the covariance C₁ + C₂ if they share no tracking, and with less
if they do. The sum is used, so that a jump is never overstated. Its square is then at most χ²₂.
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

_FALSE_ALARMS = 0.01  # of events with honest covariances, at most
# Planes further apart than this are of different passes, and their misses do not compare.
_LEAST_ALIGNMENT = math.cos(math.radians(3.0))
_NO_MOVE_SIGMAS = 1e-3
_MOST_SIGMA_FACTOR = 20.0


class Jump(NamedTuple):
    days_to_tca: float
    metres: float  # from the update before, in the conjunction plane
    sigmas: float
    sigmas_from_first: float  # shows a drift whose single steps are small


@dataclass(frozen=True, eq=False, repr=False)
class Jumps(Result):
    """One jump for each update but the first. It needs no profile."""

    steps: tuple[Jump, ...]
    limit_sigmas: float  # honest covariances keep all of them within this in 99 events of 100
    flags: tuple[Flag, ...]

    @property
    def largest_sigmas(self) -> float:
        return max(map(_largest, self.steps))

    @property
    def too_small(self) -> bool:
        """Whether the covariances have been."""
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
    """`history` is one series, oldest first. Raises Unavailable without two updates that can be compared."""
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
    # A repeat with no new tracking tests nothing, and the first step is the same in both columns.
    tests = max(2 * int((sigmas > _NO_MOVE_SIGMAS).sum()) - 1, 1)
    limit_sigmas = math.sqrt(2 * math.log(tests / _FALSE_ALARMS))
    worst = max(steps, key=_largest)
    flags = (
        (_flag(worst, limit_sigmas, last_update, last, thresholds),) if _largest(worst) > limit_sigmas else ()
    )
    return Jumps(steps, limit_sigmas, flags)


def _are_aligned(first: Risk, first_plane: Encounter, second: Risk, second_plane: Encounter) -> bool:
    """In space, or else as the primary sees them, which allows for a TCA that has moved."""

    def seen(risk: Risk, plane: Encounter) -> Floats:
        return plane.axes @ rtn_axes(*risk.require_conjunction().states[0].reshape(2, 3)).T

    def agree(axes: Floats, others: Floats) -> bool:
        return bool((axes * others).sum(axis=1).min() >= _LEAST_ALIGNMENT)

    return agree(first_plane.axes, second_plane.axes) or agree(
        seen(first, first_plane), seen(second, second_plane)
    )


def _largest(step: Jump) -> float:
    return max(step.sigmas, step.sigmas_from_first)


def _sigmas(moves_m: Floats, covs_m2: Floats) -> Floats:
    variances_m2, directions = np.linalg.eigh(covs_m2)
    along_m = np.einsum("nij,ni->nj", directions, moves_m)
    floor_m2 = np.finfo(float).eps * variances_m2[:, 1:] + 1e-12
    return np.sqrt((along_m**2 / np.maximum(variances_m2, floor_m2)).sum(axis=1))


def _flag(worst: Jump, limit_sigmas: float, update: Update, risk: Risk, thresholds: Thresholds) -> Flag:
    burn = (
        ", or an object has manoeuvred"
        if update.primary.maneuverable or update.secondary.maneuverable
        else ""
    )
    text = (
        f"The covariances have been too small{burn}: by {duration_text(worst.days_to_tca)} before TCA "
        f"the miss had moved {_largest(worst):.1f} sigmas, where they allow {limit_sigmas:.1f}."
    )
    if thresholds.level(risk.pc) is not Level.RED:
        # The likeliest factor for a jump of d sigmas in two dimensions is d/√2. Pc may peak short of it.
        factors = np.geomspace(1, min(_largest(worst) / math.sqrt(2), _MOST_SIGMA_FACTOR), 5)[1:]
        pcs = np.nan_to_num(risk.rescaled_many(np.column_stack([factors, factors]) ** 2))
        pc, factor = float(pcs.max()), factors[pcs.argmax()]
        if (level := thresholds.level(pc)).rank < thresholds.level(risk.pc).rank:
            return Flag(
                "jumps_could_matter", f"{text} With sigmas ×{factor:.2g}, Pc is {pc_text(pc)}: {level}."
            )
    return Flag("miss_jumped", text)
