from datetime import UTC, datetime

import numpy as np
import pytest
from scipy.optimize import minimize_scalar

from closepass.orbits.forces import sunlight
from closepass.orbits.perturbed import Dynamics, Surface
from tests.orbits import plain_forces

EPOCH = datetime(2021, 1, 13, 13, 24, 25, tzinfo=UTC)
LOW = np.array([3.0e6, -6.15e6, 1.0e5, 3600.0, 1850.0, 6470.0])
TRANSFER = np.array([-3.0e6, 6.15e6, 2.0e6, -8600.0, -4550.0, 1100.0])
GEOSTATIONARY = np.array([4.2164e7, 0.0, 0.0, 0.0, 3074.66, 5.0])


@pytest.mark.parametrize(
    ("state", "seconds", "surface"),
    [
        (LOW, 5600, Surface(0.05, 0.5)),
        (TRANSFER, -4000, Surface(0.05, 0.5)),
        (GEOSTATIONARY, 43200, Surface(0, 0.05)),
    ],
    ids=["low, through the shadow", "eccentric, backwards", "geostationary"],
)
def test_motion_matches_an_independent_integrator(state, seconds, surface):
    dynamics = Dynamics(EPOCH)
    ours = dynamics.propagate(state, 0, [seconds], surface)[0, 0]
    assert np.linalg.norm(ours[:3] - plain_forces.integrate(EPOCH, state, seconds, surface)[:3]) < 0.1
    assert np.linalg.norm(ours[:3] - dynamics.propagate(state, 0, [seconds])[0, 0, :3]) > 3


def test_the_shadow_is_a_cone_with_a_penumbra():
    sun = np.array([1.5e11, 0, 0])
    places = [7.1e6 * np.array([-np.cos(angle), np.sin(angle), 0]) for angle in np.linspace(1.108, 1.124, 33)]
    ours = [sunlight(tuple(place), tuple(sun)) for place in places]
    assert ours == pytest.approx([plain_forces.visible_sun(place, sun) for place in places], abs=2e-4)
    assert (ours[0], ours[-1]) == (0, 1)


def test_times_may_come_in_any_order_on_either_side():
    dynamics, times = Dynamics(EPOCH), [900.0, -4000.0, 100.0, 5000.0, -50.0]
    together = dynamics.propagate(LOW, 100.0, times)[0]
    apart = np.array([dynamics.propagate(LOW, 100.0, [time])[0, 0] for time in times])
    assert together == pytest.approx(apart, abs=1e-3)
    assert np.array_equal(together[2], LOW)


def test_an_orbit_that_reenters_has_no_state():
    falling = LOW * [1, 1, 1, 0.9, 0.9, 0.9]
    ends = Dynamics(EPOCH).propagate([LOW, falling], 0, [6000])[:, 0]
    assert np.isfinite(ends[0]).all()
    assert np.isnan(ends[1]).all()


def test_the_closest_approach_is_the_least_distance():
    dynamics = Dynamics(EPOCH)
    crossing = np.concatenate([LOW[:3] + np.array([300, 100, -200]), LOW[3:] * [1, 1, -1]])
    pair = dynamics.propagate([LOW, crossing], 170.0, [0.0])[:, 0]

    def distance(seconds):
        return np.linalg.norm(np.diff(dynamics.propagate(pair, 0, [170 + seconds])[:, 0, :3], axis=0))

    least = minimize_scalar(distance, bounds=(-5, 5), options={"xatol": 1e-9})
    (time_s,), (relative,) = dynamics.closest_approach(*pair)
    assert time_s == pytest.approx(170 + least.x, abs=1e-5)
    assert np.linalg.norm(relative[:3]) == pytest.approx(least.fun, abs=1e-3)
