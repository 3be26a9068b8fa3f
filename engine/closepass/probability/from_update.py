"""Computes the headline Pc of a message, whether its states and covariances are good, poor or missing."""

import math
from dataclasses import replace

import numpy as np

from closepass.flags import Flag
from closepass.messages.model import HardBody, Update
from closepass.numerics.arrays import Floats
from closepass.orbits.frames import rtn_axes
from closepass.probability.checks.rounding import rounding_doubt
from closepass.probability.conjunction import Conjunction
from closepass.probability.covariance import CovarianceRoots, drag_shares, usable_errors
from closepass.probability.encounter import Encounter
from closepass.probability.estimate import Method, best_estimate, headline_pc
from closepass.probability.explanation import estimate_flags, reason_for
from closepass.probability.methods.disc import disc_probability
from closepass.probability.methods.worst_case import worst_case_pc
from closepass.probability.plane import classic_encounter
from closepass.probability.risk import Risk
from closepass.probability.velocity import velocity_doubt
from closepass.results.levels import DEFAULT_THRESHOLDS

# With a miss of fewer sigmas than this, the errors cannot distinguish the pass from a collision course.
_DISTANT_SIGMAS = 4.0
# Whether errors are too wide is judged with a radius of at least this. A smaller body is green because it is
# small, not because its errors are wide.
_LEAST_JUDGED_RADIUS_M = 1.0


def collision_risk(update: Update, hbr: HardBody) -> Risk:
    """Return the best Pc that an update supports, for the hard body `hbr`.

    Poor input never raises an error. If it supports no Pc, the result's `pc` is None and its flags say why.
    """
    risk = _risk(update, hbr, with_shared_drag=True)
    rounded = rounding_doubt(update, risk, lambda other: _risk(other, hbr))
    return replace(risk, flags=(*risk.flags, rounded)) if rounded else risk


def _risk(update: Update, hbr: HardBody, *, with_shared_drag: bool = False) -> Risk:
    """Return the update's risk, without the check for rounded numbers."""
    bodies = update.primary, update.secondary
    if any(body.position_m is None or body.velocity_mps is None for body in bodies):
        return _without_states(update, _blank(update, hbr))
    states = np.array([(body.position_m, body.velocity_mps) for body in bodies], dtype=float).reshape(2, 6)
    if fault := _state_fault(states):
        return _unknown(_blank(update, hbr), Flag("unusable_states", fault))
    errors = usable_errors(bodies, states, float(hbr.radius_m))
    if errors.defects:
        conjunction = Conjunction(states, errors.roots, float(hbr.radius_m))
        blank = replace(_blank(update, hbr), flags=tuple(errors.flags))
        return _without_covariance(conjunction, errors.defects, blank)
    shares = drag_shares(bodies, errors.roots) if with_shared_drag else None
    return _computed(update, hbr, states, errors, shares)


def _blank(update: Update, hbr: HardBody) -> Risk:
    """Return a risk with no Pc of ours, which holds only what the message itself states."""
    return Risk(
        pc=None,
        method=None,
        reason="",
        hbr=hbr,
        pc_reported=update.pc_reported,
        miss_m=update.miss_reported_m,
        speed_mps=update.speed_reported_mps,
        external_flags=update.flags,
    )


def _state_fault(states: Floats) -> str | None:
    """Return a sentence on why the two states cannot be used, or None if they can."""
    primary, secondary = states.tolist()
    if primary == secondary:
        return "Both objects have the same state, so they are probably one object."
    for x, y, z, u, v, w in (primary, secondary):
        angular_momentum = math.hypot(y * w - z * v, z * u - x * w, x * v - y * u)
        if not 0 < angular_momentum < math.inf:
            return "A state is not on any orbit."
    return None


def _unknown(risk: Risk, flag: Flag) -> Risk:
    """Return `risk` with no Pc of ours, and with `flag` as the reason.

    The provider's Pc rests on the same faulty input. It is used only if it is red, so that it can raise an
    alarm but cannot clear the event.
    """
    risk = replace(risk, pc=None, method=None, reason=flag.text, flags=(*risk.flags, flag), encounter=None)
    if (risk.pc_reported or 0.0) >= DEFAULT_THRESHOLDS.red:
        return replace(risk, pc=risk.pc_reported, method=Method.REPORTED)
    return risk


def _without_states(update: Update, blank: Risk) -> Risk:
    """Return the risk of a message that has no states: the provider's Pc, if that can be used."""
    if update.primary.covariance_is_default or update.secondary.covariance_is_default:
        return _unknown(
            blank, Flag("no_covariance", "The message has no states, and a placeholder covariance.")
        )
    if update.pc_reported is None:
        return _unknown(blank, Flag("no_pc", "The message has neither states nor a Pc."))
    reason = "The message has no states or covariances, only the provider's Pc."
    return replace(blank, pc=update.pc_reported, method=Method.REPORTED, reason=reason)


def _miss_and_speed(states: Floats, classic: Encounter | None) -> tuple[float, float]:
    """Return the miss distance (m) and the relative speed (m/s)."""
    if classic is None:
        return math.dist(states[0, :3], states[1, :3]), 0.0
    return math.hypot(*classic.miss_m.tolist()), classic.speed_mps


def _without_covariance(conjunction: Conjunction, defects: list[str], blank: Risk) -> Risk:
    """Return the worst-case risk if one covariance is unusable, and an unknown risk if both are."""
    known = classic_encounter(conjunction.states, conjunction.roots, conjunction.hbr_m)
    miss_m, speed_mps = _miss_and_speed(conjunction.states, known)
    risk = replace(blank, miss_m=miss_m, speed_mps=speed_mps)
    cause = " and ".join(defects).capitalize()
    if len(defects) == 2 or known is None:
        return _unknown(risk, Flag("no_covariance", f"{cause}, so Pc is not known."))
    reason = f"{cause}, so Pc is the highest that any covariance could give."
    flags = (*risk.flags, Flag("worst_case", reason))
    # The worst-case bound assumes a straight pass. In a slow pass, the known errors alone can give more.
    pc = float(np.fmax(worst_case_pc(known), best_estimate(conjunction).pc))
    centred = _pc_dead_centre(known.pc, known.sigmas**2, known.hbr_m)
    return replace(risk, pc=pc, method=Method.WORST_CASE, reason=reason, flags=flags, pc_dead_centre=centred)


def _computed(
    update: Update, hbr: HardBody, states: Floats, errors: CovarianceRoots, shares: Floats | None
) -> Risk:
    """Return the risk of a message whose states and covariances are all usable.

    `shares` is the result of `drag_shares`. If it is None, no `pc_shared_drag` is computed.
    """
    flags, assumed = errors.flags, errors.velocity_assumed
    parts = states, errors.roots, float(hbr.radius_m), any(assumed)
    conjunction = Conjunction(*parts)
    estimate = best_estimate(conjunction)
    pc_shared_drag = math.nan
    if shares is not None and estimate.verified:
        pc_shared_drag = headline_pc(Conjunction(*parts, shares))
    classic = estimate.classic
    pc_2d = classic.pc if classic else None
    if classic and errors.flags:  # a covariance was repaired
        pc_2d = _stated_pc(classic, update)
        if estimate.method is Method.CLASSIC:
            estimate = replace(estimate, pc=max(estimate.pc, pc_2d))
    if estimate.verified and any(assumed) and (doubt := velocity_doubt(conjunction, assumed, estimate)):
        flags = [*flags, doubt]
    miss_m, speed_mps = _miss_and_speed(conjunction.states, classic)
    risk = Risk(
        pc=estimate.pc,
        method=estimate.method,
        reason=reason_for(estimate),
        hbr=hbr,
        pc_2d=pc_2d,
        pc_reported=update.pc_reported,
        miss_m=miss_m,
        speed_mps=speed_mps,
        flags=(*flags, *estimate_flags(estimate)),
        classic=classic,
        encounter=estimate.encounter,
        conjunction=conjunction,
        window_s=estimate.window,
        pc_dead_centre=_pc_dead_centre(estimate.pc, estimate.squared_sigmas, conjunction.hbr_m),
        pc_shared_drag=None if math.isnan(pc_shared_drag) else pc_shared_drag,
        drag_shares=shares,
        external_flags=update.flags,
    )
    if estimate.verified:
        return risk
    # An unverified Pc is kept only if it is red.
    doubt = Flag("unverified", risk.reason)
    if estimate.pc >= DEFAULT_THRESHOLDS.red:
        return replace(risk, flags=(*risk.flags, doubt))
    return _unknown(risk, doubt)


def _pc_dead_centre(pc: float, squared_sigmas: float, hbr_m: float) -> float | None:
    """Return the Pc that a miss of zero would give, or None if the miss is clearly not zero.

    The formula holds for errors that are much wider than the hard body.
    """
    if not squared_sigmas < _DISTANT_SIGMAS**2:
        return None
    return pc * math.exp(squared_sigmas / 2) * max(1.0, _LEAST_JUDGED_RADIUS_M / hbr_m) ** 2


def _stated_pc(classic: Encounter, update: Update) -> float:
    """Return the classic Pc of the covariances as stated, without our repairs.

    Only the eigenvalues in the plane are floored, as NASA does. If that gives no value, the Pc of the
    repaired covariances is returned.
    """
    cov = np.zeros((2, 2))
    for body in (update.primary, update.secondary):
        if body.position_m is not None and body.velocity_mps is not None and body.cov_rtn is not None:
            projection = classic.axes @ rtn_axes(body.position_m, body.velocity_mps).T
            cov += projection @ body.cov_rtn[:3, :3] @ projection.T
    miss_x, miss_y = classic.miss_m
    pc = disc_probability(miss_x, miss_y, cov[0, 0], cov[0, 1], cov[1, 1], classic.hbr_m)
    return classic.pc if math.isnan(pc) else pc
