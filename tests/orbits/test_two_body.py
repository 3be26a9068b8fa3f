import numpy as np
import pytest
from scipy.integrate import solve_ivp

from closepass.common.constants import EARTH_MU_M3_S2
from closepass.orbits.elements import elements_from_state, state_from_elements
from closepass.orbits.two_body import propagate

STATES = {
    "inclined": [5e6, 3e6, 4e6, -5200, 4100, 3400],
    "retrograde equatorial": [7e6, 1e5, 0, 500, -9500, 0],
    "geostationary": [4.2164e7, 0, 0, 0, 3074.66, 0],
    "eccentricity 0.95": [7e6, 0, 0, 0, 7450, 7450],
}


@pytest.mark.parametrize("state", STATES.values(), ids=STATES)
@pytest.mark.parametrize("seconds", [-700.0, 20_000.0])
def test_matches_numerical_integration(state, seconds):
    def gravity(_, now):
        return np.r_[now[3:], -EARTH_MU_M3_S2 * now[:3] / np.linalg.norm(now[:3]) ** 3]

    moved = np.array(state, dtype=float)
    expected = solve_ivp(gravity, (0, seconds), moved, "DOP853", rtol=1e-13, atol=1e-9).y[:, -1]
    propagate(moved, seconds, moved)
    np.testing.assert_allclose(moved, expected, rtol=0, atol=1e-3)


def test_elements_go_there_and_back():
    random = np.random.default_rng(0)
    for _ in range(200):
        elements = (
            random.uniform(5e-5, 1.2e-3),
            *random.uniform(-0.68, 0.68, 2),
            *random.normal(size=2),
            random.uniform(-2, 2),
        )
        np.testing.assert_allclose(
            elements_from_state(*state_from_elements(elements, 0.0)), elements, rtol=1e-9
        )


def test_an_open_orbit_has_no_elements():
    assert np.isnan(elements_from_state((7e6, 0.0, 0.0), (0.0, 12e3, 0.0))[0])
