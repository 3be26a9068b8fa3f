"""How Pc depends on the hard-body radius, which is often the least certain part of a message."""

from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np

from closepass.common.errors import Unavailable
from closepass.common.progress import Progress, silent
from closepass.numerics.arrays import Floats
from closepass.probability.checks.provider import square_pc
from closepass.probability.risk import Risk

_RADIUS_FACTORS = np.logspace(-1, 1, 25)


@dataclass(frozen=True, slots=True, eq=False)
class RadiusCurve:
    """Pc against the hard-body radius. Each array has one value for each of `radii_m`."""

    radii_m: Floats
    pcs: Floats  # the headline
    classic_pcs: Floats  # the classic method, for a disc
    square_pcs: Floats  # the classic method, for the square around that disc

    def radius_giving(self, pc: float) -> float | None:
        """Return the interpolated radius at which the headline reaches `pc`, or None if off the curve."""
        known = self.pcs > 0
        if not (known.any() and self.pcs[known][0] < pc < self.pcs[known][-1]):
            return None
        return float(np.exp(np.interp(np.log(pc), np.log(self.pcs[known]), np.log(self.radii_m[known]))))


def radius_curve(risk: Risk, progress: Progress = silent) -> RadiusCurve:
    """Return Pc for radii from a tenth of the one in use to ten times it, with NaN where a method fails."""
    risk.require_conjunction()
    radii_m, classic = risk.hbr.radius_m * _RADIUS_FACTORS, risk.classic
    pcs = np.full((3, len(radii_m)), np.nan)
    for index, radius_m in enumerate(radii_m):
        progress(index / len(radii_m), "Varying the radius")
        with suppress(Unavailable):
            pcs[0, index] = risk.rescaled(hbr_m=radius_m)
        if classic:
            pcs[1:, index] = classic.pc_with(hbr_m=radius_m), square_pc(replace(classic, hbr_m=radius_m))
    return RadiusCurve(radii_m, *pcs)
