"""From a message to its headline Pc, whether its input is good, poor or missing."""

import math
from dataclasses import replace

import numpy as np

from closepass.flags import Flag
from closepass.messages.model import HardBody, Update
from closepass.numerics.arrays import Floats
from closepass.orbits.frames import rtn_axes
from closepass.probability.checks.rounding import rounding_doubt
from closepass.probability.conjunction import Conjunction
from closepass.probability.covariance import Errors, drag_shares, usable_errors
from closepass.probability.encounter import Encounter
from closepass.probability.estimate import Method, best_estimate, headline_pc
from closepass.probability.explanation import estimate_flags, reason_for
from closepass.probability.methods.disc import disc_probability
from closepass.probability.methods.worst_case import worst_case_pc
from closepass.probability.plane import classic_encounter
from closepass.probability.risk import Risk
from closepass.probability.velocity import velocity_doubt
from closepass.results.levels import DEFAULT_THRESHOLDS

# Nearer than this many sigmas, the errors cannot tell a pass from a collision course.
_DISTANT_SIGMAS = 4.0
# Errors are judged too wide against a body at least this large: a tinier one is green for its own size.
_LEAST_JUDGED_RADIUS_M = 1.0


def collision_risk(update: Update, hbr: HardBody) -> Risk:
    """The best Pc that this update supports. Input that supports none gives `pc` None, never an error."""
    risk = _risk(update, hbr, with_shared_drag=True)
    rounded = rounding_doubt(update, risk, lambda other: _risk(other, hbr))
    return replace(risk, flags=(*risk.flags, rounded)) if rounded else risk


def _risk(update: Update, hbr: HardBody, *, with_shared_drag: bool = False) -> Risk:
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
    return _computed(
        update, hbr, states, errors, drag_shares(bodies, errors.roots) if with_shared_drag else None
    )


def _blank(update: Update, hbr: HardBody) -> Risk:
    stated = update.pc_reported, update.miss_reported_m, update.speed_reported_mps
    return Risk(None, None, "", hbr, None, *stated, doubts=update.flags)


def _state_fault(states: Floats) -> str | None:
    primary, secondary = states.tolist()
    if primary == secondary:
        return "Both objects have the same state, so they are probably one object."
    for x, y, z, u, v, w in (primary, secondary):
        if not 0 < math.hypot(y * w - z * v, z * u - x * w, x * v - y * u) < math.inf:
            return "A state is not on any orbit."
    return None


def _unknown(risk: Risk, flag: Flag) -> Risk:
    """No Pc of ours. The provider's rests on the same input, so it may raise the alarm but not lower it."""
    risk = replace(risk, pc=None, method=None, reason=flag.text, flags=(*risk.flags, flag), encounter=None)
    if (risk.pc_reported or 0.0) >= DEFAULT_THRESHOLDS.red:
        return replace(risk, pc=risk.pc_reported, method=Method.REPORTED)
    return risk


def _without_states(update: Update, blank: Risk) -> Risk:
    if update.primary.covariance_is_default or update.secondary.covariance_is_default:
        return _unknown(
            blank, Flag("no_covariance", "The message has no states, and a placeholder covariance.")
        )
    if update.pc_reported is None:
        return _unknown(blank, Flag("no_pc", "The message has neither states nor a Pc."))
    reason = "The message has no states or covariances, only the provider's Pc."
    return replace(blank, pc=update.pc_reported, method=Method.REPORTED, reason=reason)


def _miss_and_speed(states: Floats, classic: Encounter | None) -> tuple[float, float]:
    if classic is None:
        return math.dist(states[0, :3], states[1, :3]), 0.0
    return math.hypot(*classic.miss_m.tolist()), classic.speed_mps


def _without_covariance(conjunction: Conjunction, defects: list[str], blank: Risk) -> Risk:
    known = classic_encounter(conjunction.states, conjunction.roots, conjunction.hbr_m)
    miss_m, speed_mps = _miss_and_speed(conjunction.states, known)
    risk, cause = replace(blank, miss_m=miss_m, speed_mps=speed_mps), " and ".join(defects).capitalize()
    if len(defects) == 2 or known is None:
        return _unknown(risk, Flag("no_covariance", f"{cause}, so Pc is not known."))
    reason = f"{cause}, so Pc is the highest that any covariance could give."
    flags = (*risk.flags, Flag("worst_case", reason))
    # The bound is for a straight pass. In a slow one, the known errors alone can exceed it.
    pc = float(np.fmax(worst_case_pc(known), best_estimate(conjunction).pc))
    centred = _pc_dead_centre(known.pc, known.sigmas**2, known.hbr_m)
    return replace(risk, pc=pc, method=Method.WORST_CASE, reason=reason, flags=flags, pc_dead_centre=centred)


def _computed(update: Update, hbr: HardBody, states: Floats, errors: Errors, shares: Floats | None) -> Risk:
    flags, assumed = errors.flags, errors.velocity_assumed
    parts = states, errors.roots, float(hbr.radius_m), any(assumed)
    conjunction = Conjunction(*parts)
    estimate = best_estimate(conjunction)
    pc_shared_drag = math.nan
    if shares is not None and estimate.verified:
        pc_shared_drag = headline_pc(Conjunction(*parts, shares))
    classic = estimate.classic
    pc_2d = classic.pc if classic else None
    if classic and flags:
        pc_2d = _stated_pc(classic, update)
        if estimate.method is Method.CLASSIC:
            estimate = replace(estimate, pc=max(estimate.pc, pc_2d))
    if estimate.verified and any(assumed) and (doubt := velocity_doubt(conjunction, assumed, estimate)):
        flags = [*flags, doubt]
    risk = Risk(
        estimate.pc,
        estimate.method,
        reason_for(estimate),
        hbr,
        pc_2d,
        update.pc_reported,
        *_miss_and_speed(conjunction.states, classic),
        flags=(*flags, *estimate_flags(estimate)),
        classic=classic,
        encounter=estimate.encounter,
        conjunction=conjunction,
        window_s=estimate.window,
        pc_dead_centre=_pc_dead_centre(estimate.pc, estimate.squared_sigmas, conjunction.hbr_m),
        pc_shared_drag=None if math.isnan(pc_shared_drag) else pc_shared_drag,
        drag_shares=shares,
        doubts=update.flags,
    )
    if estimate.verified:
        return risk
    doubt = Flag("unverified", risk.reason)
    if estimate.pc >= DEFAULT_THRESHOLDS.red:
        return replace(risk, flags=(*risk.flags, doubt))
    return _unknown(risk, doubt)


def _pc_dead_centre(pc: float, squared_sigmas: float, hbr_m: float) -> float | None:
    """Pc at a miss of zero, for errors far wider than the body. None if the miss is plainly not zero."""
    if not squared_sigmas < _DISTANT_SIGMAS**2:
        return None
    return pc * math.exp(squared_sigmas / 2) * max(1.0, _LEAST_JUDGED_RADIUS_M / hbr_m) ** 2


def _stated_pc(classic: Encounter, update: Update) -> float:
    """The classic Pc of covariances as stated, with only the plane's eigenvalues floored, as NASA does it."""
    cov = np.zeros((2, 2))
    for body in (update.primary, update.secondary):
        if body.position_m is not None and body.velocity_mps is not None and body.cov_rtn is not None:
            projection = classic.axes @ rtn_axes(body.position_m, body.velocity_mps).T
            cov += projection @ body.cov_rtn[:3, :3] @ projection.T
    miss_x, miss_y = classic.miss_m
    pc = disc_probability(miss_x, miss_y, cov[0, 0], cov[0, 1], cov[1, 1], classic.hbr_m)
    return classic.pc if math.isnan(pc) else pc
