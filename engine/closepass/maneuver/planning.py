"""The trade space: a map of Pc over burns, and the smallest burn that is confirmed to reach a target."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import datetime
from typing import Any

import numpy as np

from closepass.errors import Unavailable
from closepass.flags import Flag
from closepass.levels import DEFAULT_THRESHOLDS
from closepass.maneuver.burn import (
    DEFAULT_EXECUTION_ERROR,
    LARGEST_BURN_MPS,
    NEEDS_SCREENING,
    Burn,
    BurnOutcome,
    assess_burn,
)
from closepass.maneuver.mapping import BurnMap, MapRequest, burn_map
from closepass.messages import Event, Update
from closepass.numerics.arrays import Floats
from closepass.probability import Risk
from closepass.progress import Progress, silent
from closepass.results import Result, jsonable
from closepass.wording import pc_text

# Where the full method finds a burn short of the target, it grows by these factors.
_GROWTH = (1.0, 1.005, 1.02, 1.05, 1.15, 1.4, 2.0)
_MOST_CANDIDATES = 12
# So that the Pc of a confirmed burn never prints as the target itself.
_CLEARLY_BELOW = 0.995

_HAS_GAPS = Flag(
    "map_has_gaps",
    "Grey cells are burns whose Pc did not converge, or that shift the orbit too far to map. They are "
    "unknown, not safe.",
)
_COARSE = Flag(
    "map_is_coarse",
    "One conjunction plane does not describe this encounter, so every cell was integrated over time, on a "
    "coarse grid. The objects stay close, and may meet again on another orbit.",
)
_CANNOT_MANEUVER = Flag("not_maneuverable", "The message says that the primary cannot manoeuvre.")


@dataclass(frozen=True, eq=False, repr=False)
class TradeSpace(Result):
    """`pc` is by `lead_s` and `delta_v_mps`, and NaN where unknown.

    `forward_mps` and `backward_mps` are the smallest burns each way that reach the target at each lead.
    `smallest` is the least of them, confirmed in full. If it worsens another event, `alternative` is the
    smallest found that worsens none.
    """

    target_pc: float
    execution_error: float
    pc_now: float
    lead_s: Floats
    delta_v_mps: Floats
    pc: Floats
    forward_mps: Floats
    backward_mps: Floats
    smallest: BurnOutcome | None
    alternative: BurnOutcome | None
    flags: tuple[Flag, ...]

    @property
    def summary(self) -> str:
        target = pc_text(self.target_pc)
        if self.pc_now < self.target_pc:
            return f"No burn is needed: Pc is already below {target}."
        if self.smallest is None:
            largest = f"{self.delta_v_mps[-1] * 1000:,g} mm/s"
            return f"No burn of up to {largest} was confirmed to take Pc below {target}."
        harm = " It worsens another event." if self.smallest.worsens_another(self.target_pc) else ""
        return f"The smallest burn that takes Pc below {target} is {self.smallest.burn}.{harm}"

    def to_dict(self) -> dict[str, Any]:
        return jsonable(vars(self))


def trade_space(
    update: Update,
    risk: Risk,
    others: Sequence[tuple[Event, Risk]] = (),
    *,
    target_pc: float = DEFAULT_THRESHOLDS.green,
    execution_error: float = DEFAULT_EXECUTION_ERROR,
    earliest_lead_s: float | None = None,
    latest_lead_s: float = 0.0,
    largest_mps: float | None = None,
    now: datetime | None = None,
    progress: Progress = silent,
) -> TradeSpace:
    """Map along-track burns by the primary between two lead times before TCA, up to `largest_mps` each way.

    By default the map starts 12 orbits before the latest burn (3 on a coarse map), but not before the message
    was made, nor before `now` if TCA is still to come. It spans a few times the burn that is needed.
    `others` are open events with their risks.
    """
    request = MapRequest(target_pc, execution_error, earliest_lead_s, latest_lead_s, largest_mps, now)
    risk.require_conjunction()
    if risk.pc is None:
        raise Unavailable("no_pc", risk.reason)
    if risk.pc < target_pc and risk.distrust:
        raise Unavailable("doubtful_message", f"Pc is low, but cannot be trusted. {risk.distrust.text}")
    mapped = burn_map(update, risk, request, progress)
    lead_s = mapped.surface.response.lead_s
    progress(0.9, "Finding the smallest burn")
    forward_mps, backward_mps = _boundaries(mapped, target_pc, risk.pc)
    smallest = alternative = None
    for burn in _candidates(lead_s, forward_mps, backward_mps, execution_error):
        progress(0.95, "Confirming the burn")
        if outcome := _confirmed(update, risk, burn, others, target_pc):
            smallest = smallest or outcome
            if not outcome.worsens_another(target_pc):
                alternative = None if outcome is smallest else outcome
                break

    applies = {
        _CANNOT_MANEUVER: update.primary.maneuverable is False,
        _HAS_GAPS: np.isnan(mapped.pc).any(),
        _COARSE: mapped.is_coarse,
        NEEDS_SCREENING: True,
    }
    return TradeSpace(
        target_pc=target_pc,
        execution_error=execution_error,
        pc_now=risk.pc,
        lead_s=lead_s,
        delta_v_mps=mapped.delta_v_mps,
        pc=mapped.pc,
        forward_mps=forward_mps,
        backward_mps=backward_mps,
        smallest=smallest,
        alternative=alternative,
        flags=tuple(flag for flag in applies if applies[flag]),
    )


def _boundaries(mapped: BurnMap, target_pc: float, pc_now: float) -> list[Floats]:
    """The smallest forward burn that reaches the target at each lead, then the smallest backward one."""
    if pc_now < target_pc:
        return [np.full(len(mapped.pc), np.nan)] * 2
    zero = len(mapped.delta_v_mps) // 2
    return [
        mapped.surface.smallest_reaching(
            _CLEARLY_BELOW * target_pc, mapped.delta_v_mps[outwards], mapped.pc[:, outwards]
        )
        for outwards in (slice(zero + 1, None), slice(zero - 1, None, -1))
    ]


def _candidates(lead_s: Floats, forward_mps: Floats, backward_mps: Floats, error: float) -> Iterator[Burn]:
    """The best burn of each dip in the two boundaries, smallest first."""
    signed = np.array([forward_mps, backward_mps])
    sizes = np.pad(np.nan_to_num(np.abs(signed), nan=np.inf), ((0, 0), (1, 1)), constant_values=np.inf)
    side, lead = np.nonzero((sizes[:, 1:-1] < sizes[:, :-2]) & (sizes[:, 1:-1] <= sizes[:, 2:]))
    for index in np.argsort(np.abs(signed[side, lead]))[:_MOST_CANDIDATES]:
        yield Burn(float(lead_s[lead[index]]), float(signed[side[index], lead[index]]), error)


def _confirmed(
    update: Update, risk: Risk, burn: Burn, others: Sequence[tuple[Event, Risk]], target_pc: float
) -> BurnOutcome | None:
    """The burn, rounded up and grown if need be, once propagation and the headline method pass it."""
    for growth in _GROWTH:
        size_mps = _rounded_up(burn.delta_v_mps * growth)
        if abs(size_mps) > LARGEST_BURN_MPS:
            break
        trial = replace(burn, delta_v_mps=size_mps)
        pc = assess_burn(update, risk, trial).pc
        if pc is not None and pc < _CLEARLY_BELOW * target_pc:
            return assess_burn(update, risk, trial, others)
    return None


def _rounded_up(delta_v_mps: float) -> float:
    """To three figures, so that the burn as printed is the burn that was checked."""
    scale = 10.0 ** (2 - math.floor(math.log10(abs(delta_v_mps))))
    return math.copysign(math.ceil(abs(delta_v_mps) * scale) / scale, delta_v_mps)
