import numpy as np
import pytest

from closepass.orbits.elements import point_at, state_change, state_from_elements


@pytest.mark.parametrize("eccentricity", [0.0, 0.01, 0.7])
def test_the_change_of_a_state_is_its_derivative(eccentricity):
    random = np.random.default_rng(0)
    elements = np.array([1e-3, 0.6 * eccentricity, -0.8 * eccentricity, 0.3, -0.2, 2.0])
    for change in np.diag([1e-4, 1, 1, 1, 1, 1]) * 1e-6:
        seconds = random.uniform(-4000, 4000)
        ahead, behind = (
            np.array(state_from_elements(tuple(elements + by), seconds)) for by in (change, -change)
        )
        exact = np.array(state_change(point_at(tuple(elements), seconds), tuple(change)))
        errors = np.linalg.norm(exact - (ahead - behind) / 2, axis=1)
        assert (errors < 1e-6 * np.linalg.norm(exact, axis=1)).all()
