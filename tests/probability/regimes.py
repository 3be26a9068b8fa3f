"""Seeded conjunctions in the regimes where a plain 2-D Pc, or a choice of method, is most easily wrong."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from closepass.common.constants import EARTH_MU_M3_S2
from closepass.messages.model import HardBody
from closepass.orbits.two_body import advance
from tests.probability.encounters import estimated_update, log_uniform


class Regime(NamedTuple):
    perigee_m: float
    apogee_m: float
    speed_mps: tuple[float, float] | None  # relative; None is head-on
    out_of_plane: bool = True
    in_track_sigma_m: tuple[float, float] | None = None


REGIMES = {
    "geostationary co-location": Regime(4.2160e7, 4.2168e7, (0.05, 2)),
    "geostationary drift": Regime(4.2160e7, 4.2168e7, (2, 100)),
    "transfer orbit": Regime(6.65e6, 4.2164e7, (1, 3000)),
    "Molniya": Regime(6.9e6, 4.62e7, (1, 3000)),
    "very low orbit": Regime(6.60e6, 6.63e6, (200, 14_000), in_track_sigma_m=(3e3, 1e5)),
    "same-plane neighbours": Regime(6.92e6, 6.94e6, (1, 50), out_of_plane=False),
    "head-on": Regime(7.07e6, 7.09e6, None),
    "long in-track errors": Regime(6.85e6, 6.9e6, (200, 14_000), in_track_sigma_m=(5e4, 5e5)),
}


def regime_conjunction(seed, name, error_sigmas=None):
    """An update and its hard body: two orbits that truly collide, off by `error_sigmas` of their errors."""
    regime, random = REGIMES[name], np.random.default_rng([seed, list(REGIMES).index(name)])
    position, velocity = _state(regime, random)
    truths = np.r_[position, velocity], np.r_[position, _other_velocity(regime, velocity, random)]
    update = estimated_update(random, truths, error_sigmas, regime.in_track_sigma_m)
    return update, HardBody(log_uniform(random, 2, 30), "made up")


def with_tca_moved(update, seconds):
    """The same two orbits and RTN covariances, stated that much later."""

    def moved(body):
        position, velocity = advance(tuple(body.position_m), tuple(body.velocity_mps), float(seconds))
        return replace(body, position_m=np.array(position), velocity_mps=np.array(velocity))

    return replace(update, primary=moved(update.primary), secondary=moved(update.secondary))


def _state(regime, random):
    """Anywhere on the orbit, which lies in the xy plane, with the position along x."""
    eccentricity = (regime.apogee_m - regime.perigee_m) / (regime.apogee_m + regime.perigee_m)
    latus_m, anomaly = regime.perigee_m * (1 + eccentricity), random.uniform(-np.pi, np.pi)
    along, across = 1 + eccentricity * np.cos(anomaly), eccentricity * np.sin(anomaly)
    return np.array([latus_m / along, 0, 0]), np.sqrt(EARTH_MU_M3_S2 / latus_m) * np.array([across, along, 0])


def _other_velocity(regime, velocity, random):
    """Turned about the vertical, and changed a little within its plane so that the orbit stays up."""
    if regime.speed_mps is None:
        turn, in_plane_mps = np.pi - log_uniform(random, 1e-3, 0.15), 10.0
    else:
        speed_mps = log_uniform(random, *regime.speed_mps)
        across_mps = speed_mps * (1 if regime.out_of_plane else 1e-3)
        turn = 2 * np.arcsin(min(0.95, across_mps / (2 * velocity[1])))
        in_plane_mps = min(speed_mps * log_uniform(random, 0.01, 1), 20) if regime.out_of_plane else speed_mps
    bearing = random.uniform(0, 2 * np.pi)
    radial, transverse = velocity[:2] + in_plane_mps * np.array([np.cos(bearing), 0.5 * np.sin(bearing)])
    return np.array([radial, transverse * np.cos(turn), transverse * np.sin(turn)])
