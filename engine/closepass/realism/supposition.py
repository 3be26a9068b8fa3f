"""Pc under supposed factors on each object's sigmas, for events that have no profile."""

import math
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

from closepass.errors import InputError, Unavailable
from closepass.levels import DEFAULT_THRESHOLDS, Level, Thresholds
from closepass.probability import Risk
from closepass.results import Result, jsonable
from closepass.wording import pc_text


@dataclass(frozen=True, eq=False, repr=False)
class WhatIf(Result):
    """A supposition, which no data supports."""

    primary_sigma_factor: float
    secondary_sigma_factor: float
    pc: float
    level: Level

    @property
    def summary(self) -> str:
        return (
            f"What if the primary's sigmas were ×{self.primary_sigma_factor:.3g} and the secondary's "
            f"×{self.secondary_sigma_factor:.3g}? Pc would be {pc_text(self.pc)} ({self.level})."
        )

    def to_dict(self) -> dict[str, Any]:
        return jsonable(vars(self))


def what_if(
    risk: Risk,
    primary_sigma_factor: float = 1.0,
    secondary_sigma_factor: float = 1.0,
    thresholds: Thresholds = DEFAULT_THRESHOLDS,
) -> WhatIf:
    """The headline Pc, by its own method, with each object's sigmas multiplied by its factor."""
    for factor in (primary_sigma_factor, secondary_sigma_factor):
        if not 0 < factor < math.inf:
            raise InputError(f"A sigma factor must be a positive number, not {factor}.")
    pc = risk.rescaled(primary_sigma_factor**2, secondary_sigma_factor**2)
    return WhatIf(primary_sigma_factor, secondary_sigma_factor, pc, risk.clearance(thresholds).level(pc))


@lru_cache(maxsize=512)
def pc_or_nan(risk: Risk, primary_sigma_factor: float, secondary_sigma_factor: float) -> float:
    """For curves, in which one point that does not converge leaves a gap."""
    try:
        return what_if(risk, primary_sigma_factor, secondary_sigma_factor).pc
    except Unavailable:
        return math.nan
