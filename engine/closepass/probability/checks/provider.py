"""Explains why the provider's Pc differs from ours."""

import math

from closepass.numerics.special import SQRT_HALF
from closepass.probability.encounter import Encounter
from closepass.results.wording import distance_text, pc_text

# Two values within this fraction count as the same. Providers round their Pc, states and covariances, which
# moves Pc by a percent or two.
_SAME = 0.03
# Below this, providers state Pc as zero or as an arbitrary small number.
_STATED_FLOOR = 1e-10


def square_pc(encounter: Encounter) -> float:
    """Return Pc for a square hard body that encloses the disc, and is aligned with the covariance's axes."""
    major, minor, sigma_major, sigma_minor = encounter.principal
    return _strip(major, sigma_major, encounter.hbr_m) * _strip(minor, sigma_minor, encounter.hbr_m)


def _strip(distance: float, sigma: float, half_width: float) -> float:
    """Return the probability that a normal variable with mean `distance` is within `half_width` of zero."""
    scale = SQRT_HALF / sigma
    return 0.5 * (math.erfc((distance - half_width) * scale) - math.erfc((distance + half_width) * scale))


def explain_gap(pc_reported: float, classic: Encounter, pc: float) -> str | None:
    """Return a sentence on why the provider's Pc differs from our headline `pc`, or None if they agree."""

    def matches(ours: float) -> bool:
        return math.isclose(ours, pc_reported, rel_tol=_SAME) or max(ours, pc_reported) < _STATED_FLOOR

    if matches(pc):
        return None
    stated = f"The provider's {pc_text(pc_reported)}"
    if matches(classic.pc):
        return f"{stated} is the classic 2-D value, which does not hold here."
    if matches(square := square_pc(classic)):
        return (
            f"{stated} matches a square hard body ({pc_text(square)}); ours is the circle inside that square."
        )
    if radius_m := _radius_giving(pc_reported, classic):
        return f"{stated} would take a hard-body radius of {distance_text(radius_m)}, or other inputs."
    return f"{stated} does not follow from the states and covariances in this message."


def _radius_giving(pc: float, classic: Encounter) -> float | None:
    """Return the radius at which the classic method gives `pc`, if one is within a factor of 30 of ours."""
    low_m, high_m = classic.hbr_m / 30, classic.hbr_m * 30
    if not classic.pc_with(hbr_m=low_m) < pc < classic.pc_with(hbr_m=high_m):
        return None
    for _ in range(20):
        middle_m = math.sqrt(low_m * high_m)
        low_m, high_m = (middle_m, high_m) if classic.pc_with(hbr_m=middle_m) < pc else (low_m, middle_m)
    return high_m
