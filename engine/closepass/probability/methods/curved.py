"""The curved plane, and the tests of whether a single plane describes an encounter accurately.

The curved plane is the conjunction plane of the orbital motion, linearised at the most probable collision
(the peak). It is accurate if the objects can meet at only one place, and pass it quickly.
"""

import math
from typing import NamedTuple

import numpy as np

from closepass.common.constants import EARTH_MU_M3_S2
from closepass.numerics.arrays import Floats
from closepass.numerics.compiled import kernel
from closepass.numerics.matrices import combine, cross, dot, unit
from closepass.numerics.records import KernelRecord, KernelRecords
from closepass.numerics.special import inlined
from closepass.probability.methods.closest import closest_approach
from closepass.probability.methods.linearise import DISC_VARIANCE, LINEAR_MODEL, flux_of, linearise, settle_at
from closepass.probability.methods.orbit_pair import elements_in, shorter_period_s
from closepass.probability.plane import Z_SIZE, halves, integrate_plane

# A pair slower than this stays together, so its other approaches are part of the same event.
SLOW_MPS = 100.0
# A collision more than this many sigmas away has a Pc below 1e-21, and needs no further check.
_REMOTE = 10.0
# A second possible collision matters if it lies within this many sigmas, which is a Pc of about 1e-11.
_RIVAL_SIGMAS = 7.0
# Arcs of the orbit (rad): the longest that counts as straight, and the longest that holds only one of the two
# points where the orbit planes cross.
_SHORT_ARC, _ONE_NODE_ARC = 0.01, 1.0
# Arcs of the orbit (rad): the longest that a crossing of the hard body may take if one plane is to hold, and
# the longest over which a pass is too brief to bend.
_CROSSING_ARC, _INSTANT_ARC = 1e-3, 3e-4
# A plane is accurate if the collision rate adds up to its Pc within this fraction.
_PROBE_TOLERANCE = 0.002
# The search for the peak moves in time by up to this fraction of an orbit in one step.
_FREEDOM_ORBITS = 1 / 16
# The search for other approaches starts this arc (rad) from TCA, or this fraction of an orbit if sooner.
_OWN_ARC, _OWN_ORBITS = 0.75, 1 / 8
# Orbits are head-on if the cosine between their normals is below this: within 11° of opposite.
_HEAD_ON_COSINE = -0.98
# Approaches are compared for a body of this fixed variance, so the radius does not change their order.
_POINT_M2 = 1.0

# The five Gauss-Hermite nodes, in sigmas of the time of collision. The weights are converted to those of an
# integral without the Gaussian weight function.
_PROBES, _PROBE_WEIGHTS = np.polynomial.hermite_e.hermegauss(5)
_PROBE_WEIGHTS *= np.exp(0.5 * _PROBES**2)


@kernel(no_cfunc_wrapper=True)
def fill_curved(
    pair: KernelRecords, hbr_m: float, reach: float, peak: KernelRecord, plane: KernelRecord
) -> float:
    """Search for the peak from the estimated states, and fill `peak` and its `plane`.

    The search goes at most `reach` sigmas out. Returns the standard deviation of the time of collision (s).
    If it finds no peak within half an orbit, it returns NaN and leaves the plane's speed at zero.
    """
    period_s = shorter_period_s(pair)
    peak.seconds = plane.speed_mps = 0.0
    for index in range(Z_SIZE):
        peak.z[index] = 0.0
    linearise(pair, peak, _FREEDOM_ORBITS * period_s, hbr_m, reach)
    flux = flux_of(peak, DISC_VARIANCE * hbr_m * hbr_m)
    if not (peak.settled and math.isfinite(flux.log_rate) and peak.speed_mps > 0.0):
        return math.nan
    if not abs(peak.seconds) < 0.5 * period_s:
        return math.nan
    plane.speed_mps, plane.offset_s = peak.speed_mps, peak.seconds
    for axis in range(2):
        plane.miss_m[axis] = peak.position_m[axis]
        for part in range(3):
            plane.axes[axis, part] = peak.axes[axis, part]
        for index in range(Z_SIZE):
            plane.gains_m[index // 6, axis, index % 6] = peak.position_gain_m[index, axis]
    integrate_plane(plane, hbr_m)
    return flux.sigma_along_m / peak.speed_mps


class MeetingRegion(NamedTuple):
    """The region in which the objects could meet.

    It lies where their orbit planes cross, widened by the cross-track errors.
    """

    seconds: float  # how far from TCA the errors can make up for the relative motion
    is_one_arc: bool  # whether they can meet only along one short arc of the orbit
    shares_plane: bool  # whether the orbits are nearly coplanar, so that they pass again whatever the timing


@kernel(no_cfunc_wrapper=True)
def meeting_region(states: Floats, roots: Floats, hbr_m: float) -> MeetingRegion:
    """Return the region in which two objects could meet, from their states and the roots of their errors."""
    primary, secondary = halves(states[0]), halves(states[1])
    variance_m2 = cross_track_m2 = 0.0
    for body in range(2):
        for index in range(6):
            cross_track_m2 += roots[body, 2, index] ** 2
            variance_m2 += (
                roots[body, 0, index] ** 2 + roots[body, 1, index] ** 2 + roots[body, 2, index] ** 2
            )
    velocity = combine(1.0, secondary[1], -1.0, primary[1])
    reach_s = (_RIVAL_SIGMAS * math.sqrt(variance_m2) + hbr_m) / math.sqrt(dot(velocity, velocity))
    normals = unit(cross(primary[0], primary[1])), unit(cross(secondary[0], secondary[1]))
    tilt = cross(normals[0], normals[1])
    apart_m = _SHORT_ARC * math.sqrt(dot(primary[0], primary[0]) * dot(tilt, tilt))
    planes_stay_close = _RIVAL_SIGMAS * math.sqrt(cross_track_m2) + hbr_m > apart_m
    is_one_arc = reach_s * _turn_rate(states) <= (_SHORT_ARC if planes_stay_close else _ONE_NODE_ARC)
    return MeetingRegion(
        reach_s, is_one_arc, planes_stay_close or dot(normals[0], normals[1]) < _HEAD_ON_COSINE
    )


@inlined
def _turn_rate(states: Floats) -> float:
    """Return the angular rate (rad/s) of the faster object, as its speed over the orbit's radius."""
    (position, first), (_, second) = halves(states[0]), halves(states[1])
    return math.sqrt(max(dot(first, first), dot(second, second)) / dot(position, position))


@kernel(no_cfunc_wrapper=True)
def stays_apart(states: Floats, pair: KernelRecords, hbr_m: float) -> bool:
    """Whether every other approach within half an orbit is remote, even for the widest errors."""
    period_s, estimated = shorter_period_s(pair), np.zeros(Z_SIZE)
    own_s = min(_OWN_ARC / _turn_rate(states), _OWN_ORBITS * period_s)
    reach_m = _REMOTE * math.sqrt(_widest_variance(pair[0]) + _widest_variance(pair[1])) + hbr_m
    for start_s, end_s in ((-0.5 * period_s, -own_s), (own_s, 0.5 * period_s)):
        if not closest_approach(pair, estimated, start_s, end_s)[1] > reach_m:
            return False
    return True


@kernel(no_cfunc_wrapper=True)
def has_likelier_approach(pair: KernelRecords, peak: KernelRecord, hbr_m: float) -> bool:
    """Whether a collision is more probable about half an orbit away than at this peak."""
    period_s, rivals = shorter_period_s(pair), np.zeros(2, LINEAR_MODEL)
    for side in range(2):
        rival = rivals[side]
        rival.seconds = (side - 0.5) * period_s
        linearise(pair, rival, _FREEDOM_ORBITS * period_s, hbr_m, _RIVAL_SIGMAS)
        is_other = rival.sigmas < _RIVAL_SIGMAS and abs(rival.seconds - peak.seconds) > _OWN_ORBITS * period_s
        if is_other and flux_of(rival, _POINT_M2).log_pass > flux_of(peak, _POINT_M2).log_pass:
            return True
    return False


@inlined
def _widest_variance(orbit: KernelRecord) -> float:
    """Return an upper bound on an object's position variance (m²) within half an orbit of TCA.

    An error in longitude moves the object farthest at perigee, by a √((1 + e) / (1 - e)) for each radian.
    Errors in eccentricity count about twice as much, and so do errors in the orbit plane's tilt at apogee.
    """
    mean_motion, eccentricity = orbit.elements[0], math.hypot(orbit.elements[1], orbit.elements[2])
    total = 0.0
    for index in range(Z_SIZE):
        motion, af, ag, chi, psi, longitude = elements_in(orbit.spread[index])
        drift = (math.pi + 1.0) * abs(motion) / mean_motion
        total += (abs(longitude) + drift + 2.0 * (abs(af) + abs(ag) + abs(chi) + abs(psi))) ** 2
    semi_major_m2 = (EARTH_MU_M3_S2 / mean_motion**2) ** (2.0 / 3.0)
    return total * semi_major_m2 * (1.0 + eccentricity) / (1.0 - eccentricity)


@kernel(no_cfunc_wrapper=True)
def pass_is_straight(pair: KernelRecords, peak: KernelRecord, hbr_m: float) -> bool:
    """Whether the collision rate, summed over the pass, agrees with the Pc of the peak's plane.

    The motion is linearised afresh at five times, so the sum includes the effects of curvature, of a changing
    covariance and of uncertain velocity.
    """
    mean_motion = math.tau / shorter_period_s(pair)
    if hbr_m / peak.speed_mps * mean_motion > _CROSSING_ARC:
        return False
    if peak.sigmas > _REMOTE:
        return True
    flux = flux_of(peak, DISC_VARIANCE * hbr_m * hbr_m)
    sigma_s = flux.sigma_along_m / peak.speed_mps
    log_total = flux.log_rate + math.log(math.sqrt(math.tau) * sigma_s)
    if sigma_s * mean_motion < _INSTANT_ARC and abs(log_total - flux.log_pass) < _PROBE_TOLERANCE:
        return True
    probes, share = np.empty(len(_PROBES), LINEAR_MODEL), 0.0
    for index in range(len(probes)):
        settle_at(pair, probes[index], peak.seconds + sigma_s * _PROBES[index], peak.z, hbr_m)
        if not probes[index].settled:
            return False
        share += _PROBE_WEIGHTS[index] * sigma_s * math.exp(probes[index].log_rate - flux.log_pass)
    return abs(share - 1.0) < _PROBE_TOLERANCE
