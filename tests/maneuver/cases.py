"""Conjunctions to steer out of, and a plain integrator to check the result."""

from dataclasses import replace
from datetime import UTC, datetime, timedelta

import numpy as np
from scipy.integrate import solve_ivp
from scipy.spatial.transform import Rotation

from closepass.constants import EARTH_MU_M3_S2, EARTH_RADIUS_M
from closepass.messages import Event, HardBody
from closepass.orbits.frames import itrf_from_inertial
from closepass.orbits.perturbed import Dynamics
from closepass.probability import collision_risk
from tests.probability.encounters import make_update

TCA = datetime(2026, 3, 10, tzinfo=UTC)
HBR = HardBody(15.0, "test")
SATELLITE = np.array([7e6, 0, 0, 5.0, 4700.0, 5900.0])
EARTH_J2 = 1.0826267e-3


def meeting(satellite=SATELLITE, angle_rad=1.2, offset_m=(30, 0, 0), sigmas_m=(20, 300, 20), tca=TCA):
    """An object that crosses the satellite's track at this angle."""
    turn = Rotation.from_rotvec(angle_rad * satellite[:3] / np.linalg.norm(satellite[:3]))
    other = np.append(satellite[:3] + offset_m, turn.apply(satellite[3:]))
    return make_update([satellite, other], [np.diag([10.0, 100, 10]) ** 2, np.diag(sigmas_m) ** 2.0], tca=tca)


def with_risk(update):
    return update, collision_risk(update, HBR)


def with_velocity_errors(update):
    """The update with the velocity errors that would be assumed for it written out."""
    roots = with_risk(update)[1].conjunction.roots
    primary, secondary = (
        replace(body, cov_rtn=root @ root.T)
        for body, root in zip((update.primary, update.secondary), roots, strict=True)
    )
    return replace(update, primary=primary, secondary=secondary)


def later_event(name, hours, offset_m=(0, 0, 0), satellite_state=SATELLITE, as_secondary=False):
    """Another event of the satellite, which meets an object where `satellite_state` at TCA would take it."""
    own, aimed_at = Dynamics(TCA).propagate([SATELLITE, satellite_state], 0.0, hours * 3600)[:, 0]
    update = meeting(aimed_at, offset_m=offset_m, tca=TCA + timedelta(hours=hours))
    bodies = [
        replace(update.primary, position_m=own[:3], velocity_mps=own[3:]),
        replace(update.secondary, id=name, name=name),
    ]
    primary, secondary = bodies[::-1] if as_secondary else bodies
    update, risk = with_risk(replace(update, primary=primary, secondary=secondary))
    return Event(name, (update,)), risk


def shift_by_scipy(state, lead_s, delta_v_mps, j2=EARTH_J2, tca=TCA):
    """The change of state at TCA from a burn, under a point mass and J2 alone."""
    pole = itrf_from_inertial(tca)[2]

    def rates(_, state):
        position, radius = state[:3], np.linalg.norm(state[:3])
        height = position @ pole
        bulge = 1.5 * j2 * (EARTH_RADIUS_M / radius) ** 2
        pull = position * (1 + bulge * (1 - 5 * (height / radius) ** 2)) + 2 * bulge * height * pole
        return np.append(state[3:], -EARTH_MU_M3_S2 / radius**3 * pull)

    def moved(state, seconds):
        return solve_ivp(rates, (0, seconds), state, "DOP853", rtol=1e-12, atol=1e-9).y[:, -1]

    earlier = moved(state, -lead_s)
    burned = np.append(earlier[:3], earlier[3:] * (1 + delta_v_mps / np.linalg.norm(earlier[3:])))
    return moved(burned, lead_s) - moved(earlier, lead_s)
