"""Adding a plan's burns to the operator's own ephemeris, to make a trial ephemeris for screening.

Our force model supplies only the difference that the burns make. The orbit itself stays the operator's.
"""

import math
import textwrap
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np

from closepass.common.errors import InputError
from closepass.ephemerides import Ephemeris, Segment
from closepass.ephemerides.interpolation import LEAST_DEGREE
from closepass.ephemerides.time_systems import tai_from_utc, utc_from_tai
from closepass.maneuver.plan import Plan
from closepass.maneuver.solver import Burn
from closepass.maneuver.solver.approach import state_of
from closepass.maneuver.solver.burns import fly, groups_sharing_an_error
from closepass.numerics.arrays import Floats
from closepass.orbits.state_arrays import both_blocks, rtn_axes_of, turned
from closepass.probability.covariance import defect
from closepass.results.wording import distance_text, time_text

# An ephemeris is of another orbit if, at TCA, it is further from the message's state than this distance plus
# ten sigmas.
_OTHER_ORBIT_M = 100e3
# A thrust arc gets segments of its own if interpolating across its ends could be wrong by this much.
_KINK_M = 0.1
# The effect of the execution error is found by flying burns that are smaller by this share.
_NUDGE = 1e-3
_COMMENT_WIDTH = 200  # a line of KVN has 254 characters at most


def trial_ephemeris(plan: Plan, nominal: Ephemeris) -> Ephemeris:
    """Return `nominal` with the burns' effect in its states and their execution error in its covariances.

    The result's `notes` hold any warnings for the user. Raises `InputError` if the plan has no burn, or if
    `nominal` does not suit the plan.
    """
    if not plan.burns:
        raise InputError("The plan has no burn to add to the ephemeris.")
    anchor, tca_s, notes = anchor_of(plan, nominal)
    if not nominal.has_covariances:
        notes.append(
            "The nominal ephemeris has no covariance, so the trial has none: the burn's error alone would "
            "understate the orbit's."
        )
    pieces = [piece for segment in nominal.segments for piece in _split_at_burns(segment, plan.burns)]
    return replace(
        nominal,
        segments=tuple(_with_burns(piece, plan, anchor, tca_s) for piece in pieces),
        created=plan.situation.settings.now,
        comments=(
            f"TRIAL ephemeris, not to be flown unless adopted. Upload it as {plan.trial_name}",
            *plan_comments(plan),
            *notes,
            *nominal.comments,
        ),
        other_header={key: value for key, value in nominal.other_header.items() if key != "MESSAGE_ID"},
        notes=(*nominal.notes, *notes),
    )


def plan_comments(plan: Plan) -> list[str]:
    """Return the comment lines, in ASCII, with which an OPM or OEM describes the plan behind it."""
    situation = plan.situation
    texts = ["SIMULATED event."] if situation.event.simulated else []
    texts += [f"Planned by Closepass for event {plan.event}. {plan.summary}"]
    texts += [f"Execution error: {situation.propulsion.error:.0%} of the size, at one sigma."]
    plain = (
        text.encode("ascii", "replace").decode() for text in (*texts, *(flag.text for flag in plan.flags))
    )
    return [line for text in plain for line in textwrap.wrap(text, _COMMENT_WIDTH)]


def anchor_of(plan: Plan, nominal: Ephemeris) -> tuple[Floats, float, list[str]]:
    """Return the nominal ephemeris's state at TCA, that TCA as a POSIX time, and any notes for the user.

    There is a note if the message puts the satellite noticeably elsewhere. Raises `InputError` if the
    ephemeris does not cover TCA, or is so far from the message that it must be of another orbit.
    """
    body, tca = plan.situation.body, plan.situation.colours[0].headline.update.tca
    if tca is None or not nominal.start <= tca <= nominal.stop:
        span = f"{time_text(nominal.start)} to {time_text(nominal.stop)}"
        raise InputError(f"{nominal.source}: it runs from {span}, and must cover TCA, {time_text(tca)}.")
    state = nominal.states_at(tca.timestamp())[0]
    if not np.isfinite(state).all():
        raise InputError(f"{nominal.source}: its states around TCA are too far apart to interpolate.")
    apart_m = 0.0 if body.position_m is None else float(np.linalg.norm((state - state_of(body))[:3]))
    sigma_m = 0.0 if body.cov_rtn is None or defect(body) else math.sqrt(body.cov_rtn[:3, :3].trace())
    apart = (
        f"At TCA the ephemeris is {distance_text(apart_m)} from where the message puts {plan.situation.name}"
    )
    if apart_m > _OTHER_ORBIT_M + 10 * sigma_m:
        raise InputError(f"{nominal.source}: is it this satellite's? {apart}.")
    notes = [f"{apart}, so the screening will differ from the plan."] if apart_m > max(sigma_m, 10.0) else []
    return state, tca.timestamp(), notes


def _split_at_burns(segment: Segment, burns: Sequence[Burn]) -> Iterator[Segment]:
    """Yield the segment in pieces, cut at each impulse and at both ends of each strong thrust arc.

    The orbit is not smooth at those times, so no reader of the file may interpolate across them.
    """
    first_s, last_s = segment.span_tai_s
    step_s = np.diff(segment.tai_s).max(initial=0.0)
    strong = (burn for burn in burns if burn.size_mps * step_s**2 / 8 > _KINK_M * burn.duration_s)
    ends_s = tai_from_utc(np.unique([(burn.start_s, burn.end_s) for burn in strong]))
    if not (cuts_s := [each for each in ends_s.tolist() if first_s < each < last_s]):
        yield segment
        return
    for begin_s, end_s in pairwise([first_s, *cuts_s, last_s]):
        nodes_s = _between(segment.tai_s, begin_s, end_s)
        # A short piece gets more nodes, until it has enough for the interpolating polynomial.
        while len(nodes_s) <= LEAST_DEGREE and end_s - begin_s > 0.1:
            nodes_s = np.union1d(nodes_s, np.round((nodes_s[1:] + nodes_s[:-1]) / 2, 3))
        if not np.isfinite(states := segment.states_at_tai(nodes_s)).all():
            raise InputError("The ephemeris's states around a burn are too far apart to interpolate.")
        epochs_s = _between(segment.covariance_tai_s, begin_s, end_s)
        covariances = segment.covariances_at_tai(epochs_s)
        known = np.isfinite(covariances[:, 0, 0])
        yield replace(
            segment,
            tai_s=nodes_s,
            states=states,
            covariance_tai_s=epochs_s[known],
            covariances=covariances[known],
            useable_tai_s=(-np.inf, np.inf),
            comments=segment.comments if begin_s == first_s else (),
        )


def _between(times_s: Floats, begin_s: float, end_s: float) -> Floats:
    """Return `begin_s`, the times that lie between the two ends, and `end_s`.

    A time within a second of an end is left out, since it would make the interpolating polynomial unstable.
    """
    return np.r_[begin_s, times_s[(times_s > begin_s + 1) & (times_s < end_s - 1)], end_s]


def _with_burns(segment: Segment, plan: Plan, anchor: Floats, tca_s: float) -> Segment:
    """Return the segment with the burns' effect and their execution error added.

    Our force model flies the orbit through `anchor` with and without the burns. The difference is taken in
    that orbit's RTN frame, and added in the RTN frame of the nominal orbit.
    """
    # An impulse at the very end of a segment belongs to the next segment.
    last_s = utc_from_tai(np.array(segment.span_tai_s))[1]
    if not (burns := [burn for burn in plan.burns if burn.start_s < last_s - 1e-4]):
        return segment
    tai_s, place = np.unique(np.r_[segment.tai_s, segment.covariance_tai_s], return_inverse=True)
    times_s = utc_from_tai(tai_s)
    state_rows, covariance_rows = np.split(place, [len(segment.tai_s)])
    dynamics, nominal = plan.situation.dynamics, segment.states_at_tai(tai_s)
    coasted, burned = fly(dynamics, anchor, tca_s, burns, times_s)
    if not np.isfinite(burned).all():
        raise InputError("The orbit is too low to follow to the end of the ephemeris.")
    to_nominal = rtn_axes_of(nominal).mT @ rtn_axes_of(coasted)
    moved = nominal + turned(burned - coasted, to_nominal)
    # Each stated covariance is rotated so that it stays the same in the satellite's RTN frame.
    carried = both_blocks(rtn_axes_of(moved).mT @ rtn_axes_of(nominal))[covariance_rows]
    covariances = carried @ segment.covariances @ carried.mT
    groups = groups_sharing_an_error(burns) if len(covariance_rows) else []
    for group in groups:
        smaller = [_slightly_smaller(burn) if burn in group else burn for burn in burns]
        _, burned_less = fly(dynamics, anchor, tca_s, smaller, times_s)
        per_share = turned(burned - burned_less, to_nominal) / _NUDGE
        errors = plan.situation.propulsion.error * per_share[covariance_rows]
        covariances += errors[:, :, None] * errors[:, None]
    return replace(segment, states=moved[state_rows], covariances=covariances)


def _slightly_smaller(burn: Burn) -> Burn:
    radial, along, normal = ((1 - _NUDGE) * part for part in burn.dv_rtn_mps)
    return replace(burn, dv_rtn_mps=(radial, along, normal))
