"""What the analyst is told about an estimate: why its method was used, and what to beware of."""

from collections.abc import Iterator

import numpy as np

from closepass.constants import LOG10_PC_FLOOR
from closepass.flags import Flag
from closepass.levels import DEFAULT_THRESHOLDS
from closepass.probability.estimate import Estimate, Method
from closepass.wording import pc_text, speed_text

# A classic Pc that is off by less than this factor is corrected without a warning.
_WARNING_FACTOR = 1.5

# Without their velocity rows, NASA's conjunctions (variances × 0.1 to 1) fall to 0.08 of their Pc at worst.
_ASSUMED_VELOCITY_MARGIN = 20.0


def reason_for(estimate: Estimate) -> str:
    if not estimate.verified:
        if estimate.window is None:
            return "A state is not on a closed orbit, so the classic 2-D Pc cannot be checked."
        return "No method for Pc converged on this encounter, so the true value may be higher."
    if estimate.method is Method.CLASSIC and estimate.rests_on_assumption:
        return "The classic 2-D Pc is kept: a lower one follows only from assumed velocity errors."
    if estimate.method is Method.CLASSIC:
        return "The pass is short and straight enough for the classic 2-D method."
    if estimate.method is Method.CURVED or estimate.passage is None or not estimate.passage.pc:
        return "The errors bend along the orbit, so the plane is taken where a collision is most probable."
    first_s, last_s = estimate.passage.quantiles_s(np.array([0.01, 0.99]))
    speed = speed_text(estimate.classic.speed_mps if estimate.classic else 0.0)
    return (
        f"At {speed} the pass is not a straight line, so the collision rate is added up over time: "
        f"{offset_text(first_s)} to {offset_text(last_s)} from TCA."
    )


def offset_text(seconds: float) -> str:
    if abs(seconds) >= 600:
        return f"{seconds / 60:+.0f} min"
    return f"{seconds:+.0f} s" if abs(seconds) >= 10 else f"{seconds:+.1f} s"


def estimate_flags(estimate: Estimate) -> Iterator[Flag]:
    if not estimate.verified:
        return
    if estimate.rests_on_assumption:
        text = "A velocity covariance is missing, so the way the errors follow the orbit is assumed."
        yield Flag("velocity_covariance_assumed", text, _ASSUMED_VELOCITY_MARGIN * estimate.pc)
    if estimate.classic is None:
        yield Flag("no_plane", "The objects have no relative velocity, so there is no classic 2-D Pc.")
    if estimate.classic and estimate.method is not Method.CLASSIC:
        classic_pc = estimate.classic.pc
        low, high = sorted((classic_pc, estimate.pc))
        if high > max(_WARNING_FACTOR * low, 10**LOG10_PC_FLOOR):
            side = "low" if classic_pc < estimate.pc else "high"
            yield Flag("classic_fails", f"The classic 2-D Pc, {pc_text(classic_pc)}, is too {side} here.")
    if estimate.pc_nearby >= max(DEFAULT_THRESHOLDS.green, 0.5 * estimate.pc):
        yield nearby_flag(estimate.pc_nearby)
    if _is_diluted(estimate):
        yield Flag("diluted", "The errors are so wide that they lower Pc: better tracking could raise it.")


def nearby_flag(pc_nearby: float) -> Flag:
    text = f"The pair's other approaches within half an orbit have a Pc of {pc_text(pc_nearby)}."
    return Flag("nearby_approach", text, pc_nearby)


def _is_diluted(estimate: Estimate) -> bool:
    """Whether slightly smaller errors would give a higher Pc.

    For a small hard body that is a mean squared distance, in sigmas, below the number of dimensions.
    """
    if not 0 < estimate.pc < 0.5:
        return False
    if estimate.encounter:
        return estimate.encounter.pc_with(variance_factor=0.99) > estimate.encounter.pc
    passage = estimate.passage
    return passage is not None and bool(
        passage.entries @ (passage.z**2).sum(axis=1) < 3 * passage.entries.sum()
    )
