"""The headline Pc of one update, with the method that gave it and the reasons to doubt it."""

import math
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from closepass.common.errors import InputError, Unavailable
from closepass.flags import Flag, Kind, first_doubt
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
    """The probability of collision to act on. `pc` is None if the update cannot be assessed.

    A risk does not depend on the thresholds, so one can be cached and shared. `doubts` lists every flag that
    can forbid a green, and `clearance` applies them to a given pair of thresholds.
    """

    pc: float | None
    method: Method | None
    reason: str  # why this method, or why none
    hbr: HardBody
    pc_2d: float | None = None  # by the classic method
    pc_reported: float | None = None  # the provider's
    miss_m: float | None = None
    speed_mps: float | None = None
    flags: tuple[Flag, ...] = ()  # the notes, warnings and doubts that this calculation raised
    classic: Encounter | None = None  # the plane behind `pc_2d`
    encounter: Encounter | None = None  # the plane that reproduces `pc`, if one does
    conjunction: Conjunction | None = None  # None unless both covariances are usable
    window_s: Window | None = None  # about the stated TCA, if the risk was integrated over time
    pc_dead_centre: float | None = None  # Pc at a miss of zero, if the errors cannot rule that miss out
    pc_shared_drag: float | None = None  # by the same method, with the drag error that both objects share
    drag_shares: Floats | None = None  # the `Conjunction.drag_shares` behind `pc_shared_drag`
    # The flags of the event and of the message. Unlike `flags`, they still apply if Pc is computed again,
    # as for another radius.
    external_flags: tuple[Flag, ...] = ()

    @property
    def doubts(self) -> tuple[Flag, ...]:
        """Every flag that can forbid a green: the event's, then the message's, then the calculation's.

        The one exception is `covariance_too_wide`, which depends on the thresholds and is added by `doubt`.
        """
        return tuple(flag for flag in (*self.external_flags, *self.flags) if flag.kind is Kind.FORBIDS)

    def with_doubt(self, doubt: Flag) -> "Risk":
        """Return the same risk with one more doubt from outside the calculation, such as its event's."""
        return replace(self, external_flags=(doubt, *self.external_flags))

    def doubt(self, thresholds: Thresholds) -> Flag | None:
        """Return the reason why the risk may be above green however low Pc is, or None if there is none.

        Of several doubts, it is the one that could hide the highest Pc, because callers also compare it with
        limits other than green.
        """
        doubts = list(self.doubts)
        # Errors are "too wide" only relative to a green threshold, so this doubt cannot be listed in advance.
        if self.pc_dead_centre is not None and self.pc_dead_centre < thresholds.green:
            doubts.append(too_wide_flag(self.pc_dead_centre))
        if not doubts:
            return None
        doubts.sort(key=lambda flag: math.inf if flag.up_to_pc is None else flag.up_to_pc, reverse=True)
        return first_doubt(doubts, thresholds.green)

    def clearance(self, thresholds: Thresholds) -> Clearance:
        """Return the check that any result from this update must pass before it calls the event safe."""
        unassessed = Flag("no_pc", self.reason) if self.pc is None else None
        return Clearance(thresholds, unassessed or self.doubt(thresholds))

    @property
    def method_name(self) -> str:
        return METHOD_NAMES[self.method] if self.method else "not assessed"

    @property
    def summary(self) -> str:
        if self.pc is None:
            return self.reason
        finding = f"Pc is {pc_text(self.pc)} ({self.method_name})"
        if self.method in (Method.CURVED, Method.LONG) and self.pc_2d is not None:
            return f"{finding}; the classic 2-D method gives {pc_text(self.pc_2d)}."
        return f"{finding}."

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
        """Return the states and errors behind `pc`. Raises `Unavailable` if the message lacks them."""
        if self.conjunction is None:
            lacks_errors = any(flag.code in ("no_covariance", "worst_case") for flag in self.flags)
            raise Unavailable("no_covariance" if lacks_errors else "no_geometry", self.reason)
        return self.conjunction

    def require_shared_drag(self) -> Conjunction:
        """Return the states and errors behind `pc_shared_drag`. Raises `Unavailable` if there is none."""
        if self.drag_shares is None:
            raise Unavailable("no_shared_drag", "The message does not give both objects' drag errors.")
        return replace(self.require_conjunction(), drag_shares=self.drag_shares)

    def plane(self) -> Encounter:
        """Return the encounter for other analyses to use. Raises `Unavailable` if none reproduces `pc`."""
        self.require_conjunction()
        if self.encounter is None:
            long = "The encounter is too slow or long for any one conjunction plane to describe it."
            raise Unavailable("no_plane", long if self.pc is not None else self.reason)
        return self.encounter

    def rescaled(
        self, primary: ErrorScale = 1.0, secondary: ErrorScale = 1.0, *, hbr_m: float | None = None
    ) -> float:
        """Return the headline Pc with scaled errors or another radius. The method is chosen afresh.

        A scale is a factor on an object's variances, or a 3 by 3 covariance Σ of its standardised position
        error, which turns LLᵀ into LΣLᵀ. Raises `Unavailable` if the result cannot be trusted.
        """
        conjunction = self.require_conjunction().rescaled(primary, secondary)
        pc = headline_pc(replace(conjunction, hbr_m=float(hbr_m)) if hbr_m else conjunction)
        if not math.isfinite(pc):
            raise Unavailable("unconverged", "With these errors, no method for Pc converges.")
        return pc

    def rescaled_many(self, variance_factors: ArrayLike) -> Floats:
        """Return the headline Pc for each pair (primary, secondary) of variance factors, shaped (..., 2).

        A value is NaN where no method converges.
        """
        conjunction, factors = self.require_conjunction(), np.asarray(variance_factors, dtype=float)
        if factors.shape[-1:] != (2,) or not ((factors > 0) & (factors < math.inf)).all():
            raise InputError("Variance factors are pairs of positive numbers.")
        return headline_pcs(conjunction, roots=conjunction.roots * np.sqrt(factors)[..., None, None])
