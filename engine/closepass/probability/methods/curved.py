"""The encounter linearised at its most probable collision, and the tests of whether one plane is enough."""

import math
from dataclasses import dataclass

import numpy as np

from closepass.numerics.arrays import Floats
from closepass.probability.conjunction import Conjunction
from closepass.probability.encounter import Encounter
from closepass.probability.methods.linearise import LOG_FLUX, SETTLED, describe, linearise, sweep
from closepass.probability.methods.orbit_pair import periods_s
from closepass.probability.plane import encounter_from

# Pc underflows at about 38 sigmas.
_REACH = 40.0
# A collision more than this many sigmas away has a Pc below 1e-21, and needs no second look.
_REMOTE = 10.0
# A second way to collide matters if it lies within this many sigmas: a Pc of about 1e-11.
_RIVAL_SIGMAS = 7.0
# An arc of the orbit that is straight for the purpose, in radians.
_SHORT_ARC = 0.01
_PROBE_TOLERANCE = 0.002
# A pass shorter than this arc has no time to bend.
_INSTANT_ARC = 3e-4

# Gauss-Hermite's five nodes, in sigmas of the collision time, and their weights in a plain integral.
_PROBES, _PROBE_WEIGHTS = np.polynomial.hermite_e.hermegauss(5)
_PROBE_WEIGHTS *= np.exp(0.5 * _PROBES**2)


@dataclass(frozen=True, slots=True, eq=False)
class Peak:
    """The most probable collision. The two logarithms are those of `linearise.describe`."""

    encounter: Encounter
    z: Floats
    distance: float  # in sigmas from the estimated states
    sigma_time_s: float
    log_flux: float
    log_pass: float


def most_probable_collision(pair: Floats, hbr_m: float) -> Peak | None:
    """The peak that is reached from the estimated states, or None if the search does not settle."""
    z, local = np.zeros(12), np.empty((6, 16))
    period_s = periods_s(pair)[0]
    offset_s, speed_mps, distance, settled = linearise(pair, z, 0.0, period_s / 16, hbr_m, _REACH, local)
    log_flux, log_pass, sigma_along_m, _ = describe(local, 0.25 * hbr_m**2)
    if not (settled and speed_mps > 0 and math.isfinite(log_flux) and abs(offset_s) < period_s / 2):
        return None
    encounter = encounter_from(local, hbr_m, speed_mps, offset_s)
    return Peak(encounter, z, distance, sigma_along_m / speed_mps, log_flux, log_pass)


def could_meet_elsewhere(conjunction: Conjunction) -> bool:
    """Whether the objects could collide anywhere but along one short arc.

    They can meet only where their orbit planes cross, give or take the cross-track errors, and only as far
    from TCA as their errors can make up for the relative motion.
    """
    (primary, secondary), variances = (
        conjunction.states.tolist(),
        (conjunction.roots[:, :3] ** 2).sum(axis=(0, 2)),
    )
    radial_m2, in_track_m2, cross_track_m2 = variances.tolist()
    radius_m = math.hypot(*primary[:3])
    reach_m = _RIVAL_SIGMAS * math.sqrt(radial_m2 + in_track_m2 + cross_track_m2) + conjunction.hbr_m
    orbital_speed = max(math.hypot(*primary[3:]), math.hypot(*secondary[3:]))
    arc_in_reach = reach_m / math.dist(primary[3:], secondary[3:]) * orbital_speed / radius_m
    off_plane_m = _RIVAL_SIGMAS * math.sqrt(cross_track_m2) + conjunction.hbr_m
    planes_stay_close = off_plane_m > _SHORT_ARC * radius_m * _sine_between_planes(primary, secondary)
    return arc_in_reach > (_SHORT_ARC if planes_stay_close else 1.0)


def _sine_between_planes(*states: list[float]) -> float:
    first, second = ((y * w - z * v, z * u - x * w, x * v - y * u) for x, y, z, u, v, w in states)
    cosine = sum(a * b for a, b in zip(first, second, strict=True)) / (
        math.hypot(*first) * math.hypot(*second)
    )
    return math.sqrt(max(0.0, 1 - cosine * cosine))


def pass_is_straight(pair: Floats, peak: Peak) -> bool:
    """Whether the collision rate over the pass adds up to what the peak's plane says.

    The rate is linearised afresh at five times, so the sum sees curvature, a changing covariance and
    velocity uncertainty alike.
    """
    encounter, mean_motion = peak.encounter, math.tau / periods_s(pair)[0]
    if encounter.hbr_m / encounter.speed_mps * mean_motion > _SHORT_ARC / 10:
        return False
    if peak.distance > _REMOTE:
        return True
    if peak.sigma_time_s * mean_motion < _INSTANT_ARC:
        log_total = peak.log_flux + math.log(math.sqrt(math.tau) * peak.sigma_time_s)
        if abs(log_total - peak.log_pass) < _PROBE_TOLERANCE:
            return True
    times_s = encounter.offset_s + peak.sigma_time_s * _PROBES
    _, facts = sweep(pair, times_s, peak.z[None].repeat(len(times_s), axis=0), encounter.hbr_m)
    ratios = np.exp(np.minimum(facts[:, LOG_FLUX] - peak.log_pass, 700.0))
    return bool(
        abs(_PROBE_WEIGHTS @ ratios * peak.sigma_time_s - 1) < _PROBE_TOLERANCE and facts[:, SETTLED].all()
    )


def errors_stay_straight(conjunction: Conjunction, classic: Encounter) -> bool:
    """A cruder test, for open orbits: over three sigmas, the path sags by under 2% of the least sigma."""
    reach_m = 3 * math.sqrt((conjunction.roots[:, :3] ** 2).sum()) + conjunction.hbr_m
    radius_m, speed_mps = math.hypot(*conjunction.states[0, :3]), math.hypot(*conjunction.states[0, 3:])
    arc_m = reach_m * max(1.0, speed_mps / classic.speed_mps)
    return arc_m**2 / (2 * radius_m) < 0.02 * max(classic.principal[3], conjunction.hbr_m)
