"""Finding prediction errors in CDMs alone, by comparing an object's early states with its last one.

If the last estimate holds all the tracking that the early one had, their difference has the covariance P₁ −
P₂. If they share none, it has P₁ + P₂. Real orbit fits lie between the two, so only the directions in which
P₂ is small are used.
"""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from closepass.messages import Event, SpaceObject, Update
from closepass.numerics.arrays import Floats
from closepass.orbits.frames import rtn_axes
from closepass.orbits.two_body import propagate
from closepass.probability.covariance import defect
from closepass.realism.mixtures.mixture import AXES
from closepass.realism.profiles.subject import Role

# A direction counts when its variance has fallen to this share of the early one.
_MOST_VARIANCE_LEFT = 1 / 3
# Without new tracking a message repeats the state, or the covariance to within this share.
_REPEAT_SHARE = 0.01
_REPEAT_M = 1e-3
# Two-body motion leaves out the Earth's oblateness, so it bridges only small changes of TCA.
_UNMODELLED_MPS2 = 0.02
_MOST_DRIFT_SIGMAS = 0.2


@dataclass(frozen=True, slots=True, eq=False)
class Revision:
    """The standardised difference between an early state and the last, known only along some directions."""

    horizon_days: float
    directions: Floats  # (3, 3): each column is a direction in the space of the standardised error z
    values: Floats  # (3,): the error along each direction; NaN where it cannot be tested


@dataclass(frozen=True, slots=True, eq=False)
class RevisionTrack:
    """The revisions of one object through one series of one event.

    They are all measured against the same last state, so they are correlated.
    """

    body: SpaceObject
    role: Role
    simulated: bool
    revisions: tuple[Revision, ...]


@dataclass(frozen=True, slots=True, eq=False)
class _Estimate:
    """One object's inertial state and RTN position covariance, as one update gives them."""

    update: Update
    tca_s: float
    state: Floats
    cov_m2: Floats


def tracks_of(event: Event) -> Iterator[RevisionTrack]:
    """Yield a track for each object and series that has a revision, skipping trial and superseded updates."""
    series = defaultdict(list)
    for update in event.updates:
        if not (update.trial or update.superseded):
            series[update.series].append(update)
    for updates in series.values():
        for role in Role.PRIMARY, Role.SECONDARY:
            estimates = _fresh_estimates(updates, role)
            revisions = tuple(filter(None, (_revision(early, estimates[-1]) for early in estimates[:-1])))
            if revisions:
                yield RevisionTrack(getattr(estimates[-1].update, role), role, event.simulated, revisions)


def _fresh_estimates(updates: list[Update], role: Role) -> list[_Estimate]:
    """Return one object's usable estimates, without those that only repeat the covariance before them."""
    estimates: list[_Estimate] = []
    for update in updates:
        body = getattr(update, role)
        if update.tca is None or not update.has_states or update.doubt or defect(body):
            continue
        cov_m2 = body.cov_rtn[:AXES, :AXES]
        variances = np.linalg.eigvalsh(cov_m2)
        if variances[0] <= 1e-13 * variances[-1]:
            continue
        if estimates:
            change = np.abs(cov_m2.diagonal() / estimates[-1].cov_m2.diagonal() - 1).max()
            if change < _REPEAT_SHARE:
                continue
        state = np.concatenate([body.position_m, body.velocity_mps])
        estimates.append(_Estimate(update, update.tca.timestamp(), state, cov_m2))
    return estimates


def _revision(early: _Estimate, last: _Estimate) -> Revision | None:
    """Return the error of an early estimate against the last, or None if no direction of it can be tested."""
    shift_s = early.tca_s - last.tca_s
    reference = np.empty(6)
    propagate(last.state, shift_s, reference)
    error_m = curved_offset(early.state[:AXES], reference)
    if not _REPEAT_M < np.linalg.norm(error_m) < np.inf:
        return None
    # In the early estimate's standardised space, each eigenvalue of the last covariance is the share of the
    # variance that is left along its eigenvector.
    inverse_root = np.linalg.inv(np.linalg.cholesky(early.cov_m2))
    shares_left, directions = np.linalg.eigh(inverse_root @ last.cov_m2 @ inverse_root.T)
    per_metre = directions.T @ inverse_root
    drift_sigmas = 0.5 * _UNMODELLED_MPS2 * shift_s**2 * np.linalg.norm(per_metre, axis=1)
    known = (shares_left <= _MOST_VARIANCE_LEFT) & (drift_sigmas <= _MOST_DRIFT_SIGMAS)
    if not known.any():
        return None
    values = per_metre @ error_m / np.sqrt(np.where(known, 1 - shares_left, np.nan))
    return Revision(early.update.days_to_tca, directions, values)


def curved_offset(position_m: Floats, reference: Floats) -> Floats:
    """Return a position's offset from a reference state, in metres of height, arc and cross-track.

    The offset follows the curve of the orbit. In straight axes, a long lead along the track would appear as a
    radial error.
    """
    radial, transverse, normal = rtn_axes(reference[:AXES], reference[AXES:]) @ position_m
    radius = np.linalg.norm(reference[:AXES])
    return np.array([np.hypot(radial, transverse) - radius, radius * np.arctan2(transverse, radial), normal])
