"""The headline Pc of one update, with the method that gave it."""

import math
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from closepass.common.errors import InputError, Unavailable
from closepass.flags import Flag, first_doubt
from closepass.messages.model import HardBody
from closepass.numerics.arrays import Floats
from closepass.probability.checks.provider import explain_gap
from closepass.probability.conjunction import Conjunction, ErrorScale
from closepass.probability.encounter import Encounter
from closepass.probability.estimate import Method, headline_pc, headline_pcs
from closepass.probability.explanation import too_wide_flag
from closepass.probability.methods.orbit_pair import Window
from closepass.results import Result, jsonable
from closepass.results.levels import Thresholds
from closepass.results.reassurance import Clearance
from closepass.results.wording import pc_text

METHOD_NAMES = {
    Method.CLASSIC: "classic 2-D",
    Method.CURVED: "curved 2-D",
    Method.LONG: "3-D over time",
    Method.WORST_CASE: "worst case",
    Method.REPORTED: "as the provider states it",
}


@dataclass(frozen=True, eq=False, repr=False)
class Risk(Result):
    """The probability of collision to act on. `pc` is None if the update cannot be assessed."""

    pc: float | None
    method: Method | None
    reason: str  # why this method, or why none
    hbr: HardBody
    pc_2d: float | None = None
    pc_reported: float | None = None
    miss_m: float | None = None
    speed_mps: float | None = None
    flags: tuple[Flag, ...] = ()
    classic: Encounter | None = None
    encounter: Encounter | None = None  # the plane that reproduces `pc`, if one does
    conjunction: Conjunction | None = None  # None unless both covariances are usable
    window_s: Window | None = None  # about the stated TCA, if the risk was integrated over time
    pc_dead_centre: float | None = None  # if the errors cannot tell this pass from a miss of zero
    pc_shared_drag: float | None = None  # by the same method, with the drag error that both objects share
    drag_shares: Floats | None = None  # of `Conjunction`, behind `pc_shared_drag`
    # What is known against this Pc from outside the calculation: from the message, or from its event.
    doubts: tuple[Flag, ...] = ()

    def with_doubt(self, doubt: Flag) -> "Risk":
        """Return the same risk with one more reason not to take a low Pc at face value."""
        return replace(self, doubts=(doubt, *self.doubts))

    def doubt(self, thresholds: Thresholds) -> Flag | None:
        """Why the risk may be above green, however low a Pc comes out. The table of flags decides.

        Of several doubts it is the one that reaches highest, as callers also hold it against other limits.
        """
        flags = [*self.doubts, *self.flags]
        if self.pc_dead_centre is not None and self.pc_dead_centre < thresholds.green:
            flags.append(too_wide_flag(self.pc_dead_centre))
        flags.sort(key=lambda flag: -math.inf if flag.up_to_pc is None else -flag.up_to_pc)
        return first_doubt(flags, thresholds.green)

    def clearance(self, thresholds: Thresholds) -> Clearance:
        """What any result that rests on this update must ask before it reassures."""
        unassessed = Flag("no_pc", self.reason) if self.pc is None else None
        return Clearance(thresholds, unassessed or self.doubt(thresholds))

    @property
    def method_name(self) -> str:
        return METHOD_NAMES[self.method] if self.method else "not assessed"

    @property
    def summary(self) -> str:
        if self.pc is None:
            return self.reason
        beside = self.method in (Method.CURVED, Method.LONG) and self.pc_2d is not None
        classic = f"; the classic 2-D method gives {pc_text(self.pc_2d)}" if beside else ""
        return f"Pc is {pc_text(self.pc)} ({self.method_name}){classic}."

    @property
    def provider_gap(self) -> str | None:
        """A sentence on why the provider's Pc differs from `pc`, or None if it does not."""
        if self.pc is None or self.pc_reported is None or self.classic is None:
            return None
        return explain_gap(self.pc_reported, self.classic, self.pc)

    def to_dict(self) -> dict[str, Any]:
        return jsonable(
            {
                "miss_m": self.miss_m,
                "hbr_m": self.hbr.radius_m,
                "pc_2d": self.pc_2d,
                "pc": self.pc,
                "pc_method": self.method,
                "flags": self.flags,
            }
        )

    def require_conjunction(self) -> Conjunction:
        """The states and errors behind `pc`. Raises Unavailable if the message lacks them."""
        if self.conjunction is None:
            lacks_errors = any(flag.code in ("no_covariance", "worst_case") for flag in self.flags)
            raise Unavailable("no_covariance" if lacks_errors else "no_geometry", self.reason)
        return self.conjunction

    def require_shared_drag(self) -> Conjunction:
        """The states and errors behind `pc_shared_drag`. Raises Unavailable if there is none."""
        if self.drag_shares is None:
            raise Unavailable("no_shared_drag", "The message does not give both objects' drag errors.")
        return replace(self.require_conjunction(), drag_shares=self.drag_shares)

    def plane(self) -> Encounter:
        """The encounter that other analyses should use. Raises Unavailable if none reproduces `pc`."""
        self.require_conjunction()
        if self.encounter is None:
            long = "The encounter is too slow or long for any one conjunction plane to describe it."
            raise Unavailable("no_plane", long if self.pc is not None else self.reason)
        return self.encounter

    def rescaled(
        self, primary: ErrorScale = 1.0, secondary: ErrorScale = 1.0, *, hbr_m: float | None = None
    ) -> float:
        """The headline recomputed, choice of method included, with other errors or another radius.

        A scale is a factor on an object's variances, or a 3 by 3 covariance Σ of its standardised position
        error, which turns LLᵀ into LΣLᵀ. Raises Unavailable if the result cannot be trusted.
        """
        conjunction = self.require_conjunction().rescaled(primary, secondary)
        pc = headline_pc(replace(conjunction, hbr_m=float(hbr_m)) if hbr_m else conjunction)
        if not math.isfinite(pc):
            raise Unavailable("unconverged", "With these errors, no method for Pc converges.")
        return pc

    def rescaled_many(self, variance_factors: ArrayLike) -> Floats:
        """`rescaled` for each row of factors (primary, secondary). NaN is where no method converges."""
        conjunction, factors = self.require_conjunction(), np.asarray(variance_factors, dtype=float)
        if factors.shape[-1:] != (2,) or not ((factors > 0) & (factors < math.inf)).all():
            raise InputError("Variance factors are pairs of positive numbers.")
        return headline_pcs(conjunction, roots=conjunction.roots * np.sqrt(factors)[..., None, None])
