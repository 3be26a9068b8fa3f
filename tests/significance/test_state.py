import numpy as np
import pytest
from scipy.stats import rice

from closepass.significance.models.plane import PlaneModel
from closepass.significance.models.state import StateModel
from tests.significance import paper, twins


@pytest.mark.parametrize("distance_m", [8e3, 20e3, 50e3, 70e3])
def test_agrees_with_the_polar_formulas_under_a_full_covariance(distance_m):
    factor = 600 * (np.eye(6) + 0.4 * np.random.default_rng(2).standard_normal((6, 6)))
    pivots = StateModel(paper.CASE_A, factor).pivots(np.array([distance_m]))
    assert np.ravel(pivots[1:]) == pytest.approx(
        twins.state_pivots(paper.CASE_A, factor, distance_m), abs=1e-4
    )


def test_a_known_velocity_gives_the_plane_model():
    factor = np.zeros((6, 6))
    factor[:3, :3] = [[300, 0, 0], [120, 40, 0], [-50, 20, 90]]
    state, distances = np.array([500.0, -80, 4000, 0, 0, 7000]), np.geomspace(1, 3000, 30)
    plane = PlaneModel(state[:2], (factor @ factor.T)[:2, :2])
    assert np.array(StateModel(state, factor).pivots(distances)) == pytest.approx(
        np.array(plane.pivots(distances))
    )


def test_is_smooth_through_the_estimate():
    distances = paper.straight_miss_m(paper.CASE_A) + np.array([-1.0, -1e-7, 0.0, 1e-7, 1.0])
    modified = paper.state_model(paper.CASE_A, 1, 2).pivots(distances).modified_root
    assert modified[1:4] == pytest.approx(modified[[0, 4]].mean(), abs=1e-6)


@pytest.mark.parametrize("across_m", [0.0, 1e-6])
def test_a_direct_hit_is_finite(across_m):
    pivots = paper.state_model(np.array([across_m, 0, -5e3, 0, 0, 7e3]), 1e-2, 1).pivots(
        np.geomspace(0.1, 600, 30)
    )
    assert np.isfinite(pivots).all()
    assert (np.diff(pivots.root) < 0).all()


@pytest.mark.parametrize(
    ("state", "variance_km2", "position_factor", "left_and_right_percent"),
    [
        (paper.CASE_A, 1, 1, [[7.21, 3.18], [6.45, 3.35], [5.39, 4.56]]),  # table 3
        (paper.CASE_B, 1e-2, 2, [[5.96, 3.69], [5.96, 3.69], [4.89, 4.87]]),  # table 4
    ],
)
def test_published_error_rates_at_five_percent(state, variance_km2, position_factor, left_and_right_percent):
    ours = paper.state_percentages(state, variance_km2, position_factor, 20_000, np.random.default_rng(3))
    assert paper.standard_errors_apart(ours[:, [0, 3]], 20_000, left_and_right_percent, 10_000).max() < 3


def test_the_last_row_of_table_4_has_rices_right_tail_where_the_paper_prints_zero():
    sigmas = paper.straight_miss_m(paper.CASE_B) / 200
    exact = 100 * rice.cdf(sigmas - 2.5758, sigmas)
    ours = paper.state_percentages(paper.CASE_B, 1e-2, 4, 40_000, np.random.default_rng(4))[0, 5]
    assert exact > 0.15
    assert ours == pytest.approx(exact, abs=3 * np.sqrt(100 * exact / 40_000))


def test_a_symmetric_encounter_does_not_stop_on_its_saddle_point():
    model = StateModel(np.array([0, 110.0, 0, 0, 0, 30]), np.diag([21, 21, 500, 1.4, 1.4, 0]))
    # Arriving early or late and drifting inwards meanwhile is likelier than a 4.3 sigma error of position.
    early, drift = np.meshgrid(np.linspace(0, 4, 801), np.linspace(0, 4, 801))
    slope = 1.4 * drift / 30
    position = (110 - 500 * early * slope - 20 * np.hypot(1, slope)) / 21
    smallest = np.sqrt(early**2 + drift**2 + position**2).min()
    assert smallest < 3
    assert model.pivots(np.array([20.0])).root == pytest.approx(smallest, abs=1e-4)
