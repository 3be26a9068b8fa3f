import numpy as np
import pytest
from scipy.stats import ncx2

from closepass.common.errors import InputError
from closepass.probability import pc_2d
from closepass.probability.methods.disc import disc_probability
from tests.probability.exact import exact_pc, hard_geometry

MISS, COV = [30.0, 5.0], [[900.0, 40.0], [40.0, 25.0]]


def test_matches_thirty_digit_quadrature_over_the_whole_range():
    miss, cov = hard_geometry(24, seed=1)
    expected = np.array([exact_pc(*row) for row in zip(miss, cov, strict=True)])
    assert expected.min() < 1e-200
    assert expected.max() > 1e-2
    np.testing.assert_allclose(pc_2d(miss, cov, 1.0), expected, rtol=1e-9)


@pytest.mark.parametrize("sigma", [0.01, 0.1, 0.17, 0.18, 1.0, 30.0])
def test_round_errors_give_the_noncentral_chi_square(sigma):
    distances = np.r_[0.0, 0.5, 1 + sigma * np.array([-0.01, 0, 1, 5, 10])]
    pcs = pc_2d(7 * distances[:, None] * [0.6, -0.8], np.eye(2) * (7 * sigma) ** 2, 7)
    np.testing.assert_allclose(pcs, ncx2.cdf(sigma**-2, 2, (distances / sigma) ** 2), rtol=1e-9)


def test_a_threaded_batch_equals_the_scalar_kernel_row_by_row():
    miss, cov = hard_geometry(70_001, seed=2)
    pcs = pc_2d(miss, cov, 1.0)
    rows = np.r_[0:70_001:37, 32_767, 32_768, 70_000]
    expected = [disc_probability(*miss[row], *cov[row, 0], cov[row, 1, 1], 1.0) for row in rows]
    np.testing.assert_allclose(pcs[rows], expected, rtol=1e-11, atol=1e-305)
    assert ((pcs >= 0) & (pcs <= 1)).all()


def test_pc_grows_with_the_radius_and_ignores_the_unit():
    miss, cov = hard_geometry(2000, seed=3)
    pcs = pc_2d(miss, cov, 1.0)
    assert (pc_2d(miss, cov, 1.01) >= pcs * (1 - 1e-11)).all()
    np.testing.assert_allclose(pc_2d(miss * 1024, cov * 1024**2, 1024), pcs, rtol=1e-11, atol=1e-305)


def test_a_needle_of_any_length_keeps_its_probability():
    lengths = np.array([1e4, 1e8, 1e17])
    pcs = pc_2d([0, 0.2], [np.diag([length**2, 1e-4]) for length in lengths], 1)
    np.testing.assert_allclose(pcs * lengths, pcs[0] * lengths[0], rtol=1e-7)


def test_takes_lists_single_encounters_and_any_layout():
    one = pc_2d(MISS, COV, 10)
    assert isinstance(one, float)
    assert one == pytest.approx(exact_pc(MISS, COV, 10), rel=1e-10)
    assert pc_2d([MISS] * 3, [COV] * 3, [10, 10, 10]).tolist() == [one] * 3
    assert (
        pc_2d(np.asfortranarray([MISS] * 3, dtype=np.float32), np.broadcast_to(COV, (3, 2, 2)), 10)[2] == one
    )
    assert pc_2d(MISS, COV, [5, 10])[1] == one
    assert pc_2d(np.zeros((0, 2)), np.zeros((0, 2, 2)), 10).shape == pc_2d([], [], 10).shape == (0,)


@pytest.mark.parametrize(
    ("miss", "cov", "hbr"),
    [
        ([np.nan, 0], COV, 10),
        ([np.inf, 0], COV, 10),
        ([None, 0], COV, 10),
        (MISS, [[np.inf, 0], [0, 1]], 10),
        (MISS, [[1, np.nan], [0, 1]], 10),
        (MISS, [[0, 0], [0, 0]], 10),
        (MISS, [[-900, 0], [0, -25]], 10),
        (MISS, [[900, 0], [0, -25]], 10),
        (MISS, [[900, 400], [400, 25]], 10),
        (MISS, [[900, 40], [0, 25]], 10),
        *((MISS, COV, hbr) for hbr in (0, -10, np.nan, np.inf)),
    ],
)
def test_a_bad_row_is_nan_and_spares_its_neighbours(miss, cov, hbr):
    before, bad, after = pc_2d([MISS, miss, MISS], [COV, cov, COV], [10, hbr, 10])
    assert np.isnan(bad)
    assert before == after == pc_2d(MISS, COV, 10)


def test_a_singular_covariance_is_a_line_through_the_disc():
    assert pc_2d([0, 6], [[64, 0], [0, 0]], 10) == pytest.approx(0.682689492, rel=1e-6)


@pytest.mark.parametrize(
    ("arguments", "named"),
    [
        (([1, 2, 3], COV, 10), "miss_m"),
        ((MISS, np.eye(3), 10), "cov_m2"),
        ((MISS, COV, "wide"), "hbr_m"),
        (([MISS] * 3, [COV] * 2, 10), "same number of rows"),
        (([MISS] * 3, [COV] * 3, [1, 2]), "same number of rows"),
    ],
)
def test_a_wrong_shape_is_refused_by_name(arguments, named):
    with pytest.raises(InputError, match=named):
        pc_2d(*arguments)
