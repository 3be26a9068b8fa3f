import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.stats import norm

from closepass.common.errors import InputError
from closepass.significance import miss_pivots
from closepass.significance.models.model import p_value
from closepass.significance.models.plane import PlaneModel
from tests.significance import paper, twins


def tilted(major_m, minor_m, angle):
    turn = np.array([[np.cos(angle), -np.sin(angle)], [np.sin(angle), np.cos(angle)]])
    return turn @ np.diag([major_m**2, minor_m**2]) @ turn.T


def stacked(pivots):
    return np.array([pivots.wald, pivots.root, pivots.modified_root])


def test_case_c_from_lists():
    pivots = miss_pivots([11.84, -1.36], [[25.1**2, 0], [0, 11.61**2]], 10)
    assert norm.sf(stacked(pivots)) == pytest.approx([0.46939, 0.46937, 0.57594], abs=1e-5)
    assert isinstance(pivots.root, float)


def test_the_reference_formula_gives_the_papers_rayleigh_example():
    scale = 0.3  # the estimate is 1
    root = np.sqrt(2 * (2 * np.log(scale) + scale**-2 - 1))
    pivots = 2 * (1 - scale), root, twins.modified(root, scale**-2 - 1)
    assert [p_value(pivot) for pivot in pivots] == pytest.approx([0.0808, 4.33e-5, 1.55e-5], rel=3e-3)


def test_agrees_with_the_printed_formulas_at_the_global_optimum():
    generator = np.random.default_rng(1)
    for _ in range(60):
        cov = tilted(100, 100 / 10 ** generator.uniform(0, 2), generator.uniform(0, np.pi))
        miss, distance = generator.multivariate_normal([0, 0], 4 * cov), 10 ** generator.uniform(0.5, 2.7)
        pivots = PlaneModel(miss, cov).pivots(np.array([distance]))
        expected = twins.plane_pivots(miss, cov, distance)
        assert np.ravel([*pivots, pivots.bayesian_root]) == pytest.approx(expected, rel=1e-4, abs=1e-5)


def test_round_errors_have_the_closed_form_and_its_limit_at_the_estimate():
    distances = np.array([5.0, 40.0, 50 - 1e-9, 50.0, 50 + 1e-9, 200.0])
    pivots = miss_pivots([30, 40], 100 * np.eye(2), distances)
    far = [0, 1, 5]
    root = (50 - distances[far]) / 10
    assert pivots.modified_root[far] == pytest.approx(root + np.log(distances[far] / 50) / (2 * root))
    assert pivots.modified_root[2:5] == pytest.approx(-10 / (2 * 50), abs=1e-9)


def test_a_miss_on_the_minor_axis_leaves_that_axis_for_a_large_circle():
    # The point straight outwards is 4 sigma away, and only a stationary point.
    pivots = miss_pivots([0, 10], np.diag([100.0**2, 10.0**2]), 50)
    assert pivots.root == pytest.approx(-np.sqrt(50**2 / 100**2 - 10**2 / (100**2 - 10**2)))


def test_a_miss_of_zero_is_tested_along_the_major_axis():
    pivots = miss_pivots([0, 0], tilted(40, 5, 0.3), 20)
    assert (pivots.wald, pivots.root) == pytest.approx((-0.5, -0.5))
    assert -np.inf < pivots.modified_root < pivots.root


@given(
    st.sampled_from([0.0, 1e-300, 1e-9, 0.3, 5.0, 1e4]),
    st.sampled_from([0.0, 1e-300, 1e-9, 0.3, 5.0, 1e4]),
    st.sampled_from([1.0, 1 + 1e-12, 3.0, 1e4, 1e6]),
    st.sampled_from([0.0, 0.7, np.pi / 2]),
)
def test_edges_are_finite_and_ordered(major_sigmas, minor_sigmas, aspect, angle):
    along, across = np.array([np.cos(angle), np.sin(angle)]), np.array([-np.sin(angle), np.cos(angle)])
    miss = major_sigmas * aspect * along + minor_sigmas * across
    distances = np.sort([0.0, np.hypot(*miss), minor_sigmas, *np.geomspace(1e-6, 1e11, 60)])
    pivots = miss_pivots(miss, tilted(aspect, 1.0, angle), distances)
    assert np.isfinite(stacked(pivots)).all()
    assert (np.diff(pivots.root) <= 1e-9 * (1 + np.abs(pivots.root[1:]))).all()
    assert (pivots.modified_root <= pivots.root).all()


def test_says_exactly_where_the_modified_root_turns_back():
    distances = np.geomspace(0.5, 3000, 400)
    arguments = [800, 60], np.diag([400.0**2, 20.0**2])
    pivots = miss_pivots(*arguments, distances)
    rises = miss_pivots(*arguments, distances * (1 + 1e-7)).modified_root > pivots.modified_root
    assert 0 < rises.sum() < len(rises)
    assert (pivots.turns_back == rises).all()


def test_single_cases_serve_for_all():
    misses, cov = np.array([[10.0, 3.0], [-40.0, 7.0], [0.0, 9.0]]), tilted(30, 4, 1.0)
    batch = miss_pivots(misses, np.array([cov] * 3), [5.0] * 3)
    assert stacked(miss_pivots(misses, cov, 5)) == pytest.approx(stacked(batch))
    assert stacked(miss_pivots(misses[1], cov, 5)) == pytest.approx(stacked(batch)[:, 1])
    assert batch.to_frame().shape == (3, 4)
    assert miss_pivots(np.empty((0, 2)), np.empty((0, 2, 2)), 5).root.shape == (0,)


@pytest.mark.parametrize(
    ("miss", "cov", "threshold", "message"),
    [
        ([1, 2, 3], np.eye(2), 1, "miss_m must have shape"),
        ([1, 2], np.eye(3), 1, "cov_m2 must have shape"),
        ([1, 2], np.eye(2), [[1]], "threshold_m must have shape"),
        (np.ones((3, 2)), [np.eye(2)] * 2, 1, "differ in length"),
        ([[1, 2], [np.nan, 2]], np.eye(2), 1, r"miss_m\[1\] is not finite"),
        ([1, 2], [np.eye(2), np.ones((2, 2))], 1, r"cov_m2\[1\] is not positive definite"),
        ([1, 2], -np.eye(2), 1, "not positive definite"),
        ([1, 2], [[2, 1], [0, 2]], 1, "not symmetric"),
        ([1, 2], np.eye(2), -1, "threshold_m is negative"),
        ([[1, 2], [3]], np.eye(2), 1, "array of numbers"),
    ],
)
def test_bad_input_is_named(miss, cov, threshold, message):
    with pytest.raises(InputError, match=message):
        miss_pivots(miss, cov, threshold)


@pytest.mark.parametrize(
    ("variance_factor", "miss_factor", "left_and_right_percent"),
    [
        (0.01, 1, [[2.6242, 2.4530], [2.6411, 2.3701], [2.5064, 2.5087]]),  # table 5
        (1, 1, [[3.5192, 0], [4.4715, 0], [2.5252, 0.7748]]),  # table 5
        (1, 2, [[2.9354, 0.0045], [3.2085, 0], [2.4625, 0.0749]]),  # table 6
    ],
)
def test_published_error_rates_at_two_and_a_half_percent(
    variance_factor, miss_factor, left_and_right_percent
):
    ours = paper.plane_percentages(variance_factor, miss_factor, 300_000, np.random.default_rng(5))[:, [0, 4]]
    assert paper.standard_errors_apart(ours, 300_000, left_and_right_percent, 10**6).max() < 3.5
