"""Made-up conjunctions of every kind: two orbits that truly collide, estimated with known errors."""

from dataclasses import replace

import numpy as np
from scipy.optimize import minimize_scalar
from scipy.spatial.transform import Rotation

from closepass.common.constants import EARTH_MU_M3_S2
from closepass.messages.model import HardBody, SpaceObject, Update
from closepass.orbits.elements import elements_from_state, state_from_elements
from closepass.orbits.frames import rtn_axes

# Radius (m), then radial and transverse speed as shares of the circular speed.
ORBITS = {
    "low": (7.0e6, 0.002, 1.0),
    "retrograde equatorial": (7.2e6, 0.0, -1.0),
    "geostationary": (4.2164e7, 0.0, 1.0),
    "eccentric, near perigee": (7.5e6, 0.25, 1.25),
    "eccentric, near apogee": (4.0e7, 0.1, 0.55),
}
# The angle between the velocities, in radians.
PASSES = {
    "crossing": (0.1, 3.0),
    "head-on": (3.0, 3.14),
    "overtaking": (2e-3, 0.1),
    "slow": (2e-5, 2e-3),
    "drifting": (1e-7, 2e-5),
}


def make_update(states, covariances, **fields):
    bodies = [
        SpaceObject(str(index), f"OBJECT {index}", position_m=state[:3], velocity_mps=state[3:], cov_rtn=cov)
        for index, (state, cov) in enumerate(zip(np.array(states, dtype=float), covariances, strict=True))
    ]
    return Update("made up", *bodies, days_to_tca=1.0, **fields)


def crossing(miss_m=100.0, sigmas_m=(50.0, 200.0, 50.0), **fields):
    """A plain right-angle crossing in low orbit with a radial miss, and position covariances only."""
    states = [[7e6, 0, 0, 0, 7546.0, 0], [7e6 + miss_m, 0, 0, 0, 0, 7546.0]]
    return make_update(states, [np.diag(np.square(sigmas_m))] * 2, **fields)


def random_conjunction(seed, orbit, kind, error_sigmas=None):
    """An update and its hard body. The estimates are off by `error_sigmas` times a draw of their errors."""
    random = np.random.default_rng(seed)
    update = estimated_update(random, _colliding_states(random, orbit, kind), error_sigmas)
    return update, HardBody(log_uniform(random, 2, 30), "made up")


def estimated_update(random, truths, error_sigmas=None, in_track_sigma_m=None):
    """The message that two true states give. The range of the secondary's in-track sigma may be set."""
    scale = random.uniform(0.3, 2.5) if error_sigmas is None else error_sigmas
    orbits = [_Estimate(random, truths[0], scale), _Estimate(random, truths[1], scale, in_track_sigma_m)]
    tca_s = _closest_approach(orbits)
    return make_update([each.state(tca_s) for each in orbits], [each.cov_rtn(tca_s) for each in orbits])


def log_uniform(random, low, high):
    return float(np.exp(random.uniform(np.log(low), np.log(high))))


def _colliding_states(random, orbit, kind):
    radius, radial, transverse = ORBITS[orbit]
    position = np.array([radius, 0.0, 0.0])
    velocity = np.sqrt(EARTH_MU_M3_S2 / radius) * np.array([radial, transverse, 0.0])
    angle = log_uniform(random, *PASSES[kind])
    coplanar = angle < 0.03 and random.random() < 0.4
    other = Rotation.from_rotvec([angle * (1e-3 if coplanar else 1), 0, 0]).apply(velocity)
    in_plane = min(angle, 0.03) * (1 if coplanar else log_uniform(random, 0.01, 1))
    other[:2] += in_plane * np.linalg.norm(velocity) * random.uniform(-1, 1, 2) * [1, 0.5]
    return np.r_[position, velocity], np.r_[position, other]


class _Estimate:
    """Elements in the frame of the true orbit, with errors that have drifted in-track for days."""

    def __init__(self, random, truth, scale, in_track_sigma_m=None):
        self.axes = rtn_axes(truth[:3], truth[3:])
        true = np.array(elements_from_state(tuple(self.axes @ truth[:3]), tuple(self.axes @ truth[3:])))
        radial = log_uniform(random, 2, 300) / np.linalg.norm(truth[:3])
        in_track = radial * log_uniform(random, 3, 1000)
        if in_track_sigma_m:
            in_track = log_uniform(random, *in_track_sigma_m) / np.linalg.norm(truth[:3])
        self.root = np.diag(radial * random.uniform(0.3, 1.5, 6) * [0.1 * true[0], 1, 1, 0.5, 0.5, 2])
        self.root[[0, 5], 0] += [in_track * true[0] / log_uniform(random, 300, 3000), in_track]
        self.root[1:3, 0] = radial * random.normal(size=2)
        self.elements = true + scale * self.root @ random.normal(size=6)

    def state(self, seconds, shift=0.0):
        return (
            np.array(state_from_elements(tuple(self.elements + shift), float(seconds))) @ self.axes
        ).ravel()

    def cov_rtn(self, seconds):
        state = self.state(seconds)
        gains = [
            (self.state(seconds, 0.01 * each) - self.state(seconds, -0.01 * each)) / 0.02
            for each in self.root.T
        ]
        gains = np.kron(np.eye(2), rtn_axes(state[:3], state[3:])) @ np.array(gains).T
        return gains @ gains.T


def _closest_approach(orbits):
    def distance(seconds):
        return np.linalg.norm((orbits[1].state(seconds) - orbits[0].state(seconds))[:3])

    times = np.linspace(-1, 1, 41) * np.pi / max(each.elements[0] for each in orbits)
    distances = np.array([distance(seconds) for seconds in times])
    dips = np.nonzero((distances[1:-1] < distances[:-2]) & (distances[1:-1] < distances[2:]))[0] + 1
    if not len(dips):
        return 0.0
    nearest = dips[np.abs(times[dips]).argmin()]
    return round(
        minimize_scalar(distance, bounds=times[[nearest - 1, nearest + 1]], options={"xatol": 1e-6}).x, 3
    )


def with_covariances(update, primary, secondary):
    return replace(
        update,
        primary=replace(update.primary, cov_rtn=primary),
        secondary=replace(update.secondary, cov_rtn=secondary),
    )
