"""How much Pc a message may hide by being written with few figures.

Each covariance that rounds to C lies between C - D and C + D, for a diagonal D (Gershgorin). For a shift δ
of the states with δᵀE⁻¹δ ≤ 1, and any λ > 0,

    (x - δ)ᵀ C⁻¹ (x - δ) ≥ xᵀ (C + λE)⁻¹ x - 1/λ.

So the density of any unrounded message is below that of one message with the wider errors C + D + λE, times
exp(1/2λ) and the ratio of their widths. That message goes through the headline, whatever its method. The
bound is strict for straight passes. For curved ones it has a margin, and is tested on real conjunctions.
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
_WIDENINGS = (60.0, 12.0, 2.5, 0.5, 0.15, 0.06)  # λ. Each gives a bound, and the least is kept.
_FURTHEST_SIGMAS = 7.0  # an error beyond this adds nothing to a Pc that matters
_GREATEST_TURN_RAD, _GREATEST_DRIFT_MPS = 0.02, 0.5  # of a fast pass, and of a slow one
_UNMOVED = 0.03  # a widening that changes Pc by less than this share touched nothing that counts
_THINNEST_SHARE = 1e-3  # of a widened variance
_GREATEST_MARGIN = 10.0  # up to this, the margin is the square root of the factor that the bound allows
_WORTH_TELLING = 1.5  # a smaller factor on Pc is told only if it changes the colour
_NEGLIGIBLE_PC = 10.0**LOG10_PC_FLOOR
_TINY = 1e-100


def rounding_doubt(update: Update, risk: Risk, risk_of: Callable[[Update], Risk]) -> Flag | None:
    """A flag with the highest Pc that could have been rounded to this message, if that is worth telling.

    `risk_of` is the headline without this check.
    """
    if not (update.primary.rounding or update.secondary.rounding) or risk.pc is None:
        return None
    loss, stated = _Loss(update, risk), _reach(risk)
    if not _matters(stated, stated * loss.quick_factor()):
        return None
    by_covariance = loss.bound(0.0, risk_of) if loss.widens else stated
    by_both = min(loss.bound(widening, risk_of) for widening in _WIDENINGS) if loss.shifts else 0.0
    highest = max(by_covariance, by_both, stated)
    margin = min(math.sqrt(highest / stated), _GREATEST_MARGIN)
    highest = min(highest * margin, 1.0)
    if not _matters(stated, highest):
        return None
    outcome = "Pc could be anything" if highest == 1 else f"Pc could be as high as {pc_text(highest)}"
    if (loss.shifts and by_both >= _WORTH_TELLING * by_covariance) or not loss.widens:
        return Flag("states_rounded", f"{loss.state_text()} Unrounded, {outcome}.", highest)
    return Flag("covariance_rounded", f"{loss.covariance_text()} Unrounded, {outcome}.", highest)


def _reach(risk: Risk) -> float:
    """The Pc, or the most that a bounded doubt leaves open. Never zero, so that factors mean something."""
    return max(1.0 if risk.pc is None else risk.pc, _TINY, *(flag.up_to_pc or 0.0 for flag in risk.flags))


def _matters(pc: float, highest: float) -> bool:
    if DEFAULT_THRESHOLDS.level(pc) is not DEFAULT_THRESHOLDS.level(highest):
        return True
    return highest > max(_WORTH_TELLING * pc, _NEGLIGIBLE_PC)


class _Loss:
    """What both objects' rounding comes to in one encounter."""

    def __init__(self, update: Update, risk: Risk) -> None:
        self._update, self._risk = update, risk
        self._bodies = update.primary, update.secondary
        self._roundings = [body.rounding or _EXACT for body in self._bodies]
        self._covariances = [None if defect(body) else body.cov_rtn for body in self._bodies]
        self._spreads = list(map(_spread, self._covariances, self._roundings))
        self._is_slow = risk.window_s is not None
        # A collision much further out than the likeliest one adds nothing.
        self._sigmas = min(risk.encounter.sigmas + 1 if risk.encounter else math.inf, _FURTHEST_SIGMAS)
        self._lever_s = self._lever_arm_s()
        self._shifts_m = [each.position_m + each.velocity_mps * self._lever_s for each in self._roundings]
        self.shifts = any(self._shifts_m)
        self.widens = any(spread.any() for spread in self._spreads)

    def _lever_arm_s(self) -> float:
        """For how long a wrong velocity acts: the time that the errors' length takes to fly, or to cross."""
        position_m, velocity_mps = self._bodies[0].position_m, self._bodies[0].velocity_mps
        assert position_m is not None
        assert velocity_mps is not None
        length_m = self._sigmas * sum(
            math.sqrt(abs(cov[0, 0] + cov[1, 1] + cov[2, 2])) for cov in self._covariances if cov is not None
        )
        speed_mps = math.hypot(*velocity_mps.tolist())
        if not self._is_slow:  # in a slow pass, the velocity is widened itself
            speed_mps = min(speed_mps, self._risk.speed_mps or speed_mps)
        half_orbit_s = math.pi * math.sqrt(math.hypot(*position_m.tolist()) ** 3 / EARTH_MU_M3_S2)
        return min(length_m / speed_mps, half_orbit_s)

    def quick_factor(self) -> float:
        """A bound on the change of Pc from the plane's thinnest axis alone, which spares most messages."""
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
        """The bound for λ = `widening`. With 0, it is for the covariances' rounding alone."""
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
        if wider.conjunction is None:  # for want of a covariance, it is the most over all widths already
            ratio = 1.0 if self._risk.conjunction is None else math.inf
        else:
            roots, planes = wider.conjunction.roots, filter(None, (wider.classic, wider.encounter))
            ratio = max((self._width_ratio(plane, roots, added) for plane in planes), default=1.0)
            if wider.encounter is None and not math.isclose(
                _reach(wider), _reach(self._risk), rel_tol=_UNMOVED
            ):
                ratio = max(ratio, self._width_ratio_in_space(roots, added))
        bound, stated = (
            _reach(wider) * math.exp(0.5 / widening if widening else 0.0) * ratio,
            _reach(self._risk),
        )
        # A bound below the message's own Pc has failed: the errors were widened out of all shape.
        return 1.0 if stated > max(_WORTH_TELLING * bound, _NEGLIGIBLE_PC) else min(bound, 1.0)

    def _turns_encounter(self) -> bool:
        """Whether the true pass may be another one altogether, which no widening of this one covers."""
        error_mps = sum(each.velocity_mps for each in self._roundings)
        return error_mps > max(
            _GREATEST_TURN_RAD * (self._risk.speed_mps or 0.0), _GREATEST_DRIFT_MPS * self._is_slow
        )

    def _shift_variances(self) -> list[Floats]:
        """The diagonal of E for each object. Each has a share of δᵀE⁻¹δ in proportion to its shift."""
        drifts_mps = [each.velocity_mps if self._is_slow else 0.0 for each in self._roundings]
        shifts_m, total_m, total_mps = self._shifts_m, sum(self._shifts_m), sum(drifts_mps)
        if any(cov is None for cov in self._covariances):  # the one known covariance takes all
            shifts_m, drifts_mps = [total_m] * 2, [total_mps] * 2
        parts = 2 if total_mps else 1
        return [
            parts * np.repeat([shift_m * total_m, drift_mps * total_mps], 3)
            for shift_m, drift_mps in zip(shifts_m, drifts_mps, strict=True)
        ]

    def _width_ratio(self, plane: Encounter, roots: Floats, added: Sequence[Floats]) -> float:
        """The widened ellipse's area over the least possible. No axis counts as thinner than the disc."""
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
        # A wrong velocity also turns the errors' length into the plane, or out of it.
        turned_m = sum(each.velocity_mps for each in self._roundings) * self._lever_s / self._sigmas
        wide_m, narrow_m = np.sqrt(variances)
        return float((wide_m / np.maximum(narrow_m - turned_m, plane.hbr_m / 2)).prod())

    def _width_ratio_in_space(self, roots: Floats, added: Sequence[Floats]) -> float:
        """With no plane to tell which directions count, it is that of the two that were widened most."""
        shares: list[float] = []
        for root, spread, more in zip(roots, self._spreads, added, strict=True):
            whitened = np.linalg.pinv(root) * np.sqrt(more + spread)
            shares += np.linalg.eigvalsh(whitened @ whitened.T).tolist()
        return math.prod(max(1 - share, _THINNEST_SHARE) ** -0.5 for share in sorted(shares)[-2:])

    def state_text(self) -> str:
        causes = [(each.position_m, each.position_text) for each in self._roundings]
        causes += [(each.velocity_mps * self._lever_s, each.velocity_text) for each in self._roundings]
        column = max(cause for cause in causes if cause[1])[1]
        doubt = distance_text(sum(self._shifts_m))
        return f"The states have too few figures ({column}), and leave the miss in doubt by {doubt}."

    def covariance_text(self) -> str:
        column = max(
            (spread[:3].sum(), each.covariance_text)
            for spread, each in zip(self._spreads, self._roundings, strict=True)
        )[1]
        return f"A covariance has too few figures for errors of this shape ({column})."


def _spread(cov_rtn: Floats | None, rounding: Rounding) -> Floats:
    """The diagonal of D: dᵢ = σᵢ Σⱼ Hᵢⱼ / σⱼ, where H is the greatest error of each term."""
    spread = np.zeros(6)
    if cov_rtn is not None and rounding.cov_rtn is not None:
        size = 6 if has_velocity_errors(cov_rtn) else 3
        errors = rounding.cov_rtn[:size, :size]
        sigmas = np.sqrt(np.abs(cov_rtn.diagonal()[:size]) + errors.diagonal())
        spread[:size] = sigmas * (errors @ np.divide(1.0, sigmas, out=np.zeros(size), where=sigmas > 0))
    return spread
