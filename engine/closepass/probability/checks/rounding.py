"""Bounds the Pc that a message could be hiding because its numbers are written with few figures.

Every covariance that rounds to C lies between C - D and C + D, for a diagonal matrix D (by Gershgorin's
theorem). Rounding also shifts the states by some δ with δᵀE⁻¹δ ≤ 1, for a diagonal E. For any λ > 0,

    (x - δ)ᵀ C⁻¹ (x - δ) ≥ xᵀ (C + λE)⁻¹ x - 1/λ.

Take the message with the wider errors C + D + λE. Its density, times exp(1/2λ) and the ratio of the widths of
the errors, is above the density of any message that rounds to ours. So the headline Pc of that wider message,
by whichever method it needs, gives a bound.

The bound is strict for straight passes. For curved ones it has a margin, and is tested on real conjunctions.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from closepass.common.constants import EARTH_MU_M3_S2, LOG10_PC_FLOOR
from closepass.flags import Flag
from closepass.messages.model import Rounding, Update
from closepass.numerics.arrays import Floats
from closepass.probability.covariance import defect, has_velocity_errors
from closepass.probability.encounter import Encounter
from closepass.probability.estimate import Method
from closepass.probability.risk import Risk
from closepass.results.levels import DEFAULT_THRESHOLDS
from closepass.results.wording import distance_text, pc_text

_EXACT = Rounding()
# The values of λ to try. Each gives a bound, and the lowest bound is kept.
_WIDENINGS = (60.0, 12.0, 2.5, 0.5, 0.15, 0.06)
# An error of more sigmas than this adds nothing to any Pc that matters.
_FURTHEST_SIGMAS = 7.0
# The bound holds if rounding turns the relative velocity by less than this angle or, in a slow pass, changes
# it by less than this speed.
_GREATEST_TURN_RAD, _GREATEST_DRIFT_MPS = 0.02, 0.5
# If a widening changes Pc by less than this fraction, it acted only in directions that do not matter.
_UNMOVED = 0.03
# The true variance is taken to be at least this fraction of the widened one.
_THINNEST_SHARE = 1e-3
# The margin is the square root of the ratio of the bound to Pc, up to this factor.
_GREATEST_MARGIN = 10.0
# A bound that is less than this factor above Pc is flagged only if it changes the colour.
_NOTABLE_FACTOR = 1.5
_NEGLIGIBLE_PC = 10.0**LOG10_PC_FLOOR
_TINY = 1e-100


def rounding_doubt(update: Update, risk: Risk, risk_of: Callable[[Update], Risk]) -> Flag | None:
    """Return a flag with the highest Pc of any message that rounds to this one, or None if it is harmless.

    `risk_of` computes the risk of an update without this check.
    """
    if not (update.primary.rounding or update.secondary.rounding) or risk.pc is None:
        return None
    effect, stated = _RoundingEffect(update, risk), _highest_pc(risk)
    if not _matters(stated, stated * effect.quick_factor()):
        return None
    by_covariance = effect.bound(0.0, risk_of) if effect.widens else stated
    by_both = min(effect.bound(widening, risk_of) for widening in _WIDENINGS) if effect.shifts else 0.0
    highest = max(by_covariance, by_both, stated)
    margin = min(math.sqrt(highest / stated), _GREATEST_MARGIN)
    highest = min(highest * margin, 1.0)
    if not _matters(stated, highest):
        return None
    outcome = "Pc could be anything" if highest == 1 else f"Pc could be as high as {pc_text(highest)}"
    if (effect.shifts and by_both >= _NOTABLE_FACTOR * by_covariance) or not effect.widens:
        return Flag("states_rounded", f"{effect.state_text()} Unrounded, {outcome}.", highest)
    return Flag("covariance_rounded", f"{effect.covariance_text()} Unrounded, {outcome}.", highest)


def _highest_pc(risk: Risk) -> float:
    """Return the highest of Pc and the bounds of its doubts. It is never zero, so it can be a divisor."""
    return max(1.0 if risk.pc is None else risk.pc, _TINY, *(flag.up_to_pc or 0.0 for flag in risk.flags))


def _matters(pc: float, highest: float) -> bool:
    """Whether `highest` has another colour than `pc`, or is both well above it and not negligible."""
    if DEFAULT_THRESHOLDS.level(pc) is not DEFAULT_THRESHOLDS.level(highest):
        return True
    return highest > max(_NOTABLE_FACTOR * pc, _NEGLIGIBLE_PC)


class _RoundingEffect:
    """The combined effect of both objects' rounded numbers on one encounter.

    `shifts` says whether rounding may have moved the states, and `widens` whether it may have changed a
    covariance.
    """

    def __init__(self, update: Update, risk: Risk) -> None:
        self._update, self._risk = update, risk
        self._bodies = update.primary, update.secondary
        self._roundings = [body.rounding or _EXACT for body in self._bodies]
        self._covariances = [None if defect(body) else body.cov_rtn for body in self._bodies]
        self._spreads = list(map(_spread, self._covariances, self._roundings))
        self._is_slow = risk.window_s is not None
        # Collisions much farther out than the most probable one add nothing to Pc.
        self._sigmas = min(risk.encounter.sigmas + 1 if risk.encounter else math.inf, _FURTHEST_SIGMAS)
        self._lever_s = self._lever_arm_s()
        self._shifts_m = [each.position_m + each.velocity_mps * self._lever_s for each in self._roundings]
        self.shifts = any(self._shifts_m)
        self.widens = any(spread.any() for spread in self._spreads)

    def _lever_arm_s(self) -> float:
        """Return the time over which an error in velocity turns into an error in position.

        It is the time to cover the length of the position errors, at the orbital speed or, if that is lower
        in a fast pass, at the relative speed. It is at most half an orbit.
        """
        position_m, velocity_mps = self._bodies[0].position_m, self._bodies[0].velocity_mps
        assert position_m is not None
        assert velocity_mps is not None
        length_m = self._sigmas * sum(
            math.sqrt(abs(cov[0, 0] + cov[1, 1] + cov[2, 2])) for cov in self._covariances if cov is not None
        )
        speed_mps = math.hypot(*velocity_mps.tolist())
        if not self._is_slow:  # in a slow pass, the velocity's own variance is widened instead
            speed_mps = min(speed_mps, self._risk.speed_mps or speed_mps)
        half_orbit_s = math.pi * math.sqrt(math.hypot(*position_m.tolist()) ** 3 / EARTH_MU_M3_S2)
        return min(length_m / speed_mps, half_orbit_s)

    def quick_factor(self) -> float:
        """Return a cheap bound on the factor by which rounding could raise Pc, or infinity if none applies.

        It uses only the plane's smallest sigma, and saves most messages from the full calculation.
        """
        plane = self._risk.encounter
        if plane is None or self._is_slow or self._risk.method is not Method.CLASSIC:
            return math.inf
        thinnest_m = plane.principal[3]
        shift = sum(self._shifts_m) / thinnest_m
        widening = sum(spread[:3].max() for spread in self._spreads) / thinnest_m**2
        if shift > 0.5 or widening > 0.2:
            return math.inf
        sigmas = min(plane.sigmas, 2 * _FURTHEST_SIGMAS) + 1  # beyond them Pc is negligible, and stays so
        return math.exp(2 * (sigmas * shift + sigmas**2 * widening / 2))

    def bound(self, widening: float, risk_of: Callable[[Update], Risk]) -> float:
        """Return the bound on Pc for λ = `widening`. With 0, it covers only the covariances' rounding."""
        if widening and self._turns_encounter():
            return 1.0
        added = [
            spread + widening * shift
            for spread, shift in zip(self._spreads, self._shift_variances(), strict=True)
        ]
        primary, secondary = (
            body if cov is None else replace(body, cov_rtn=cov + np.diag(more[: len(cov)]), rounding=None)
            for body, cov, more in zip(self._bodies, self._covariances, added, strict=True)
        )
        wider = risk_of(replace(self._update, primary=primary, secondary=secondary))
        if wider.conjunction is None:
            # If the message itself lacks a covariance, its Pc is already the maximum over all widths.
            ratio = 1.0 if self._risk.conjunction is None else math.inf
        else:
            roots, planes = wider.conjunction.roots, filter(None, (wider.classic, wider.encounter))
            ratio = max((self._width_ratio(plane, roots, added) for plane in planes), default=1.0)
            if wider.encounter is None and not math.isclose(
                _highest_pc(wider), _highest_pc(self._risk), rel_tol=_UNMOVED
            ):
                ratio = max(ratio, self._width_ratio_in_space(roots, added))
        shift_factor = math.exp(0.5 / widening) if widening else 1.0
        bound = _highest_pc(wider) * shift_factor * ratio
        # A bound well below the message's own Pc has failed, because the widening distorted the encounter.
        if _highest_pc(self._risk) > max(_NOTABLE_FACTOR * bound, _NEGLIGIBLE_PC):
            return 1.0
        return min(bound, 1.0)

    def _turns_encounter(self) -> bool:
        """Whether the velocities are so coarse that widening this pass may not cover the true one."""
        error_mps = sum(each.velocity_mps for each in self._roundings)
        allowed_mps = _GREATEST_TURN_RAD * (self._risk.speed_mps or 0.0)
        if self._is_slow:
            allowed_mps = max(allowed_mps, _GREATEST_DRIFT_MPS)
        return error_mps > allowed_mps

    def _shift_variances(self) -> list[Floats]:
        """Return the diagonal of E for each object. Its share of δᵀE⁻¹δ is in proportion to its shift."""
        drifts_mps = [each.velocity_mps if self._is_slow else 0.0 for each in self._roundings]
        shifts_m, total_m, total_mps = self._shifts_m, sum(self._shifts_m), sum(drifts_mps)
        if any(cov is None for cov in self._covariances):  # the one known covariance takes both shifts
            shifts_m, drifts_mps = [total_m] * 2, [total_mps] * 2
        parts = 2 if total_mps else 1
        return [
            parts * np.repeat([shift_m * total_m, drift_mps * total_mps], 3)
            for shift_m, drift_mps in zip(shifts_m, drifts_mps, strict=True)
        ]

    def _width_ratio(self, plane: Encounter, roots: Floats, added: Sequence[Floats]) -> float:
        """Return the area of the widened error ellipse over the smallest area that the true one could have.

        No sigma counts as less than half the hard-body radius.
        """
        wide = plane.cov_m2
        narrow = wide.copy()
        gains = plane.primary_gain_m, plane.secondary_gain_m
        for gain, root, cov, spread, more in zip(
            gains, roots, self._covariances, self._spreads, added, strict=True
        ):
            size = 6 if cov is not None and has_velocity_errors(cov) else 3
            per_error = gain[:, :size] @ np.linalg.pinv(root[:size, :size])
            narrow -= (per_error * (more + spread)[:size]) @ per_error.T
        variances = np.maximum(np.linalg.eigvalsh(np.array([wide, narrow])), (plane.hbr_m / 2) ** 2)
        # An error in velocity also tilts the plane, which moves part of the long errors into it or out of it.
        turned_m = sum(each.velocity_mps for each in self._roundings) * self._lever_s / self._sigmas
        wide_m, narrow_m = np.sqrt(variances)
        return float((wide_m / np.maximum(narrow_m - turned_m, plane.hbr_m / 2)).prod())

    def _width_ratio_in_space(self, roots: Floats, added: Sequence[Floats]) -> float:
        """Return the ratio of widths for an encounter that has no plane.

        Nothing then shows which two directions matter, so it takes the two that were widened most.
        """
        shares: list[float] = []
        for root, spread, more in zip(roots, self._spreads, added, strict=True):
            whitened = np.linalg.pinv(root) * np.sqrt(more + spread)
            shares += np.linalg.eigvalsh(whitened @ whitened.T).tolist()
        return math.prod(max(1 - share, _THINNEST_SHARE) ** -0.5 for share in sorted(shares)[-2:])

    def state_text(self) -> str:
        """Return a sentence that names the coarsest number in the states, and its effect on the miss."""
        causes = [(each.position_m, each.position_text) for each in self._roundings]
        causes += [(each.velocity_mps * self._lever_s, each.velocity_text) for each in self._roundings]
        _, column = max((shift_m, text) for shift_m, text in causes if text)
        doubt = distance_text(sum(self._shifts_m))
        return f"The states have too few figures ({column}), and leave the miss in doubt by {doubt}."

    def covariance_text(self) -> str:
        """Return a sentence that names the coarsest number in the covariance that rounding affects most."""
        _, column = max(
            (spread[:3].sum(), each.covariance_text)
            for spread, each in zip(self._spreads, self._roundings, strict=True)
        )
        return f"A covariance has too few figures for errors of this shape ({column})."


def _spread(cov_rtn: Floats | None, rounding: Rounding) -> Floats:
    """Return the diagonal of D, dᵢ = σᵢ Σⱼ Hᵢⱼ / σⱼ, where Hᵢⱼ is the largest rounding error of each term."""
    spread = np.zeros(6)
    if cov_rtn is not None and rounding.cov_rtn is not None:
        size = 6 if has_velocity_errors(cov_rtn) else 3
        errors = rounding.cov_rtn[:size, :size]
        sigmas = np.sqrt(np.abs(cov_rtn.diagonal()[:size]) + errors.diagonal())
        spread[:size] = sigmas * (errors @ np.divide(1.0, sigmas, out=np.zeros(size), where=sigmas > 0))
    return spread
