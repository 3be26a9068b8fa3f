"""A scenario short enough for brute force: both objects uncertain, and a radar pass between."""

from datetime import UTC, datetime, timedelta

import erfa
import numpy as np

from closepass.orbits.frames import itrf_from_inertial, rtn_axes
from closepass.orbits.perturbed import Dynamics, Surface
from closepass.robust.tracking.scenario.model import Measurement, Scenario, Sensor, TrackedObject

TCA = datetime(2026, 3, 10, 6, tzinfo=UTC)
SURFACE = Surface(0.05, 0.03)
AT_TCA = np.array([[7.0e6, 0, 0, 0, -1000, 7480], [7.0002e6, 300, 0, 0, 6500, 3830]], dtype=float)
SIGMAS = np.array([100.0, 400.0, 100.0, 0.3, 0.1, 0.1])
NOISE = {"right_ascension": 2e-3, "declination": 2e-3, "range": 800.0}


def sighted(position_m, site_m, time):
    """Right ascension, declination and range, by ERFA's own conversion."""
    return np.stack(erfa.p2s(position_m - itrf_from_inertial(time).T @ site_m), axis=-1)


def short_pass(hours, hbr_m, factors=(1.0, 2.0, 0.5), particles=20_000):
    """The variance factors are fixed: the primary's, the secondary's, and the radar's."""
    dynamics, start_s = Dynamics(TCA), -3600.0 * hours
    starts = dynamics.propagate(AT_TCA, 0, [start_s], SURFACE)[:, 0]
    epoch, seen = TCA + timedelta(seconds=start_s), TCA + timedelta(seconds=start_s * 0.7)
    bodies = [
        TrackedObject(name, epoch, state, np.diag(SIGMAS), (factor, factor), None, SURFACE)
        for name, state, factor in zip("PS", starts, factors, strict=False)
    ]
    position_m = dynamics.propagate(AT_TCA[1], 0, [start_s * 0.7], SURFACE)[0, 0, :3]
    beneath = itrf_from_inertial(seen) @ position_m + [5e5, -4e5, 3e5]
    radar = Sensor("radar", 6.371e6 * beneath / np.linalg.norm(beneath), (factors[2], factors[2]))
    values = sighted(position_m, radar.site_m, seen) + np.array(list(NOISE.values())) * [0.5, -1.0, 0.8]
    measurements = tuple(
        Measurement(seen, "secondary", radar, quantity, sigma, value)
        for (quantity, sigma), value in zip(NOISE.items(), values, strict=True)
    )
    return Scenario("short pass", TCA, hbr_m, *bodies, measurements, particles=particles)


def brute_force_pc(scenario, count, seed=1):
    """Cartesian draws from the priors, each integrated and weighted by its likelihood: Pc and its error."""
    dynamics, rng, first = Dynamics(TCA), np.random.default_rng(seed), scenario.measurements[0]
    times_s = [(first.time - TCA).total_seconds(), 0.0]
    paths = []
    for body in scenario.bodies:
        errors = rng.standard_normal((count, 6)) * SIGMAS * np.sqrt(body.variance_range[0])
        states = body.state + errors @ np.kron(np.eye(2), rtn_axes(body.state[:3], body.state[3:]))
        paths.append(dynamics.propagate(states, (body.epoch - TCA).total_seconds(), times_s, SURFACE))
    gaps = sighted(paths[1][:, 0, :3], first.sensor.site_m, first.time) - [
        m.value for m in scenario.measurements
    ]
    weights = np.exp(-0.5 * ((gaps / list(NOISE.values())) ** 2).sum(axis=1) / first.sensor.variance_range[0])
    weights /= weights.sum()
    relative = dynamics.closest_approach(paths[0][:, 1], paths[1][:, 1], 0.0, (SURFACE, SURFACE))[1]
    hits = np.linalg.norm(relative[:, :3], axis=1) <= scenario.hbr_m
    pc = weights @ hits
    return pc, np.linalg.norm(weights * (hits - pc))
