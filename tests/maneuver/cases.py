"""Conjunctions to steer out of, and a plain integrator to fly the result."""

from dataclasses import replace
from datetime import UTC, datetime, timedelta
from functools import cache
from itertools import pairwise

import numpy as np
from scipy.integrate import solve_ivp
from scipy.spatial.transform import Rotation

from closepass.common.constants import EARTH_MU_M3_S2, EARTH_RADIUS_M
from closepass.ephemerides import Ephemeris, Segment
from closepass.ephemerides.syntax import STATE_KEYS
from closepass.ephemerides.time_systems import tai_from_utc
from closepass.fleet import Fleet, Satellite
from closepass.maneuver import plan_maneuver
from closepass.messages import Event, HardBody
from closepass.orbits.frames import itrf_from_inertial
from closepass.orbits.perturbed import Dynamics
from closepass.probability import collision_risk
from tests.probability.encounters import make_update

TCA = datetime(2026, 3, 10, tzinfo=UTC)
HBR = HardBody(15.0, "test")
SATELLITE = np.array([7e6, 0, 0, 5.0, 4700.0, 5900.0])
EARTH_J2 = 1.0826267e-3


def state_of(body):
    return np.r_[body.position_m, body.velocity_mps]


def meeting(
    name="X",
    hours=0.0,
    angle_rad=1.2,
    offset_m=(30, 0, 0),
    sigmas_m=(20, 300, 20),
    start=SATELLITE,
    faster=1.0,
):
    """An object that crosses the satellite's track `hours` after TCA, at this angle and RTN offset."""
    own = Dynamics(TCA).propagate(start, 0.0, hours * 3600)[0, 0]
    axes = _axes(own)
    other = np.r_[
        own[:3] + np.array(offset_m) @ axes, Rotation.from_rotvec(angle_rad * axes[0]).apply(faster * own[3:])
    ]
    covariances = [np.diag([10.0, 100, 10]) ** 2, np.diag(sigmas_m) ** 2.0]
    update = make_update(
        [own, other], covariances, tca=TCA + timedelta(hours=hours), created=TCA - timedelta(days=1)
    )
    secondary = replace(update.secondary, id=name, name=name)
    return Event(name, (replace(update, secondary=secondary, combined_radius_m=HBR.radius_m),))


def changed(event, **changes):
    return replace(event, updates=(replace(event.latest, **changes),))


def random_events(seed, count=3, hours=20.0):
    """One satellite's events. The first is red; the others lie ahead and behind, where a burn leads."""
    random, events = np.random.default_rng(seed), []
    for index in range(count):
        after_h = random.uniform(-0.3, 1) * hours * bool(index)
        drift_m = 3 * 0.014 * 3600 * (12 + after_h * 20 / hours) * random.uniform(0.5, 1.6)
        offset_m = random.normal(size=3) * (25, 100, 30) + (0, (-1) ** index * drift_m * bool(index), 0)
        angle_rad, sigmas_m = random.uniform(0.3, 3.1) * random.choice([-1, 1]), random.uniform(0.5, 2, 3)
        events.append(meeting(f"X{index}", after_h, angle_rad, offset_m, sigmas_m * (50, 300, 25)))
    return events


def planned(events, hours_left=12.0, satellite=None, **options):
    fleet = Fleet({"0": satellite or Satellite()})
    return plan_maneuver(events, fleet=fleet, now=TCA - timedelta(hours=hours_left), **options)


def with_velocity_errors(event):
    """With the velocity errors that would be assumed for it written out."""
    roots = planned([event], target_pc=0.9).events[0].messages[0].risk.conjunction.roots
    primary, secondary = (
        replace(body, cov_rtn=root @ root.T)
        for body, root in zip((event.primary, event.secondary), roots, strict=True)
    )
    return changed(event, primary=primary, secondary=secondary)


def as_cdm(event, **changes):
    update = replace(with_velocity_errors(event).latest, **changes)
    lines = ["CCSDS_CDM_VERS = 1.0", f"CREATION_DATE = {update.created:%FT%T}", "ORIGINATOR = CSPOC"]
    lines += [
        f"MESSAGE_ID = {update.message_id}",
        f"TCA = {update.tca:%FT%T}",
        f"COMMENT HBR = {HBR.radius_m}",
    ]
    parts = "R", "T", "N", "RDOT", "TDOT", "NDOT"
    for number, body in enumerate((update.primary, update.secondary), 1):
        lines += [f"OBJECT = OBJECT{number}", f"OBJECT_DESIGNATOR = {body.id}", f"OBJECT_NAME = {body.name}"]
        lines += [f"EPHEMERIS_NAME = {body.ephemeris or 'NONE'}", "REF_FRAME = GCRF"]
        lines += [f"{key} = {part / 1000:.12f}" for key, part in zip(STATE_KEYS, state_of(body), strict=True)]
        lines += [
            f"C{parts[i]}_{parts[j]} = {body.cov_rtn[i, j]:.15e}" for i in range(6) for j in range(i + 1)
        ]
    return "\n".join(lines) + "\n"


def _axes(state):
    radial, normal = (each / np.linalg.norm(each) for each in (state[:3], np.cross(state[:3], state[3:])))
    return np.array([radial, np.cross(normal, radial), normal])


def coast_by_scipy(state, seconds, push_rtn_mps2=None, times_s=None):
    """Under a point mass, J2 and a steady push."""
    pole = itrf_from_inertial(TCA)[2]

    def rates(_, state):
        position = state[:3]
        radius, height = (position @ position) ** 0.5, position @ pole
        bulge = 1.5 * EARTH_J2 * (EARTH_RADIUS_M / radius) ** 2
        pull = position * (1 + bulge * (1 - 5 * (height / radius) ** 2)) + 2 * bulge * height * pole
        push = 0.0 if push_rtn_mps2 is None else push_rtn_mps2 @ _axes(state)
        return np.concatenate([state[3:], push - EARTH_MU_M3_S2 / radius**3 * pull])

    states = solve_ivp(rates, (0, seconds), state, "DOP853", times_s, rtol=1e-11, atol=1e-8).y.T
    return states[-1] if times_s is None else states


@cache
def nominal_ephemeris():
    """From four hours before TCA to one after."""
    seconds = np.arange(-4 * 3600 - 130, 3600, 60.0)
    states = coast_by_scipy(
        coast_by_scipy(SATELLITE, seconds[0]), np.ptp(seconds), None, seconds - seconds[0]
    )
    tai_s = tai_from_utc(TCA.timestamp() + seconds)
    covariances = np.tile(np.diag([100.0] * 3 + [1e-4] * 3), (len(tai_s[::3]), 1, 1))
    return Ephemeris((Segment("LARKSAT", "2026-001A", tai_s, states, tai_s[::3], covariances),), TCA, "US")


def shift_by_scipy(state, tca, burns, factor=1.0):
    """The change of state at TCA from burns, as a plan's JSON gives them, all `factor` times as large."""
    starts_s = [(datetime.fromisoformat(burn["start"]) - tca).total_seconds() for burn in burns]
    if starts_s[0] >= 0:
        return np.zeros(6)
    coasted = burned = coast_by_scipy(state, starts_s[0])
    for burn, (start_s, next_s) in zip(burns, pairwise([*starts_s, 0.0]), strict=True):
        if start_s >= 0:
            break
        dv, left_s = factor * np.array(burn["dv_rtn_mps"]), min(next_s, 0.0) - start_s
        if pushed_s := min(burn["duration_s"], left_s):
            coasted, burned = (
                coast_by_scipy(coasted, pushed_s),
                coast_by_scipy(burned, pushed_s, dv / burn["duration_s"]),
            )
        else:
            burned = np.r_[burned[:3], burned[3:] + dv @ _axes(burned)]
        if left_s > pushed_s:
            coasted, burned = (coast_by_scipy(each, left_s - pushed_s) for each in (coasted, burned))
    return burned - coasted


def risk_by_scipy(event, burns, factor=1.0, error=0.05, hbr=HBR):
    """The primary's risk after burns that are all off by one share."""
    update, state = event.latest, state_of(event.primary)
    shift = shift_by_scipy(state, update.tca, burns, factor)
    moved, size = state + shift, len(update.primary.cov_rtn)
    # The error lies along the shift where that ends, and not along its chord.
    halfway = _axes(state + shift / 2)
    spread = error * (shift.reshape(2, 3) @ halfway.T).ravel()[:size]
    cov_rtn = update.primary.cov_rtn + np.outer(spread, spread)
    primary = replace(update.primary, position_m=moved[:3], velocity_mps=moved[3:], cov_rtn=cov_rtn)
    return collision_risk(replace(update, primary=primary), hbr)
