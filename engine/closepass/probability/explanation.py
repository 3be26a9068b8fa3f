"""The sentences and flags that explain an estimate: why its method was used, and what to beware of."""

from collections.abc import Iterator

import numpy as np

from closepass.common.constants import LOG10_PC_FLOOR
from closepass.flags import Flag
from closepass.probability.estimate import Estimate, Method
from closepass.results.levels import DEFAULT_THRESHOLDS
from closepass.results.wording import pc_text, speed_text

# A classic Pc that is off by less than this factor is corrected without a warning.
_WARNING_FACTOR = 1.5

# Risk farther from TCA than this fraction of the half-window belongs to the pair's other approaches.
_OTHER_APPROACH = 2 / 3
_DIMENSIONS = 3


def reason_for(estimate: Estimate) -> str:
    """Return a sentence on why the estimate's method was used, or on why it could not be verified."""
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
    """Format a signed time from TCA, in seconds or, from ten minutes, in minutes."""
    if abs(seconds) >= 600:
        return f"{seconds / 60:+.0f} min"
    return f"{seconds:+.0f} s" if abs(seconds) >= 10 else f"{seconds:+.1f} s"


def estimate_flags(estimate: Estimate) -> Iterator[Flag]:
    """Yield the notes on a verified estimate. None of them forbids a green."""
    if not estimate.verified:
        return
    if estimate.classic is None:
        yield Flag("no_plane", "The objects have no relative velocity, so there is no classic 2-D Pc.")
    if estimate.classic and estimate.method is not Method.CLASSIC:
        classic_pc = estimate.classic.pc
        low, high = sorted((classic_pc, estimate.pc))
        if high > max(_WARNING_FACTOR * low, 10**LOG10_PC_FLOOR):
            side = "low" if classic_pc < estimate.pc else "high"
            yield Flag("classic_fails", f"The classic 2-D Pc, {pc_text(classic_pc)}, is too {side} here.")
    if (pc_nearby := _pc_nearby(estimate)) >= max(DEFAULT_THRESHOLDS.green, estimate.pc / 3):
        text = f"The pair's other approaches within half an orbit make up {pc_text(pc_nearby)} of this Pc."
        yield Flag("nearby_approach", text)
    if _is_diluted(estimate):
        yield Flag("diluted", "The errors are so wide that they lower Pc: better tracking could raise it.")


def _pc_nearby(estimate: Estimate) -> float:
    """Return the part of Pc that comes from the pair's other approaches within the window."""
    if estimate.method is not Method.LONG or estimate.passage is None or estimate.window is None:
        return 0.0
    far = np.abs(estimate.passage.times_s) > _OTHER_APPROACH * estimate.window[1]
    return min(estimate.pc, float(estimate.passage.entries[far].sum()))


def too_wide_flag(pc_dead_centre: float) -> Flag:
    """Return the doubt for errors so wide that even a miss of zero would give a green Pc."""
    text = (
        f"The errors are so wide that even a dead-centre pass would be green ({pc_text(pc_dead_centre)}), "
        "so this Pc says nothing."
    )
    return Flag("covariance_too_wide", text)


def _is_diluted(estimate: Estimate) -> bool:
    """Whether slightly smaller errors would give a higher Pc.

    Without a plane, this uses the rule for a small hard body: Pc is diluted if the mean squared distance to a
    collision, in sigmas, is below the number of dimensions.
    """
    if not 0 < estimate.pc < 0.5:
        return False
    if estimate.encounter:
        return estimate.encounter.pc_with(variance_factor=0.99) > estimate.encounter.pc
    return estimate.squared_sigmas < _DIMENSIONS
