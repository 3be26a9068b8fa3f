import numpy as np
import pytest

from closepass.common.errors import Cancelled
from closepass.realism import Whitener
from closepass.realism.whitening import hodlr
from closepass.realism.whitening.autocorrelation import autocorrelations, independence_p_value
from closepass.realism.whitening.banded import (
    BANDS,
    whiten_ar1,
    whiten_banded_correlation,
    whiten_banded_precision,
)
from closepass.realism.whitening.whiteners import in_typical_gaps, whiten, whiten_series
from tests.realism.simulated import (
    KNOWN,
    correlated,
    dense_correlation,
    draw,
    irregular_days,
    share_outside_band,
)


def inverse_root(whitener, parameters, times):
    """L⁻¹, one column at a time, and log det L."""
    columns = np.empty((len(times), len(times)))
    for unit, column in zip(np.eye(len(times)), columns, strict=True):
        log_determinant = whitener(parameters, times, unit, column)
    return columns.T, log_determinant


def test_independent_values_leave_the_band_one_time_in_twenty():
    z = np.random.default_rng(0).standard_normal((60, 1500))
    assert share_outside_band(z) == pytest.approx(0.05, abs=0.008)
    rejections = [independence_p_value(autocorrelations(series), 400) < 0.05 for series in z.reshape(-1, 400)]
    assert np.mean(rejections) == pytest.approx(0.05, abs=0.04)


def test_ar1_is_its_dense_matrix():
    times = irregular_days(40, np.random.default_rng(0))
    root = np.linalg.cholesky(dense_correlation(lambda gap: np.exp(-0.7 * gap), times))
    inverse, log_determinant = inverse_root(whiten_ar1, np.log([0.7]), times)
    assert inverse @ root == pytest.approx(np.eye(40), abs=1e-10)
    assert log_determinant == pytest.approx(np.log(root.diagonal()).sum())


@pytest.mark.parametrize("seed", range(5))
@pytest.mark.parametrize(
    ("whitener", "size"), [(whiten_banded_precision, 9), (whiten_banded_correlation, 12)]
)
def test_any_parameters_give_a_banded_correlation_matrix(whitener, size, seed):
    generator = np.random.default_rng(seed)
    inverse, log_determinant = inverse_root(
        whitener, generator.normal(0, 0.4, size), irregular_days(12, generator)
    )
    root = np.linalg.inv(inverse)
    assert (root @ root.T).diagonal() == pytest.approx(1)
    assert log_determinant == pytest.approx(np.log(root.diagonal()).sum())
    banded = inverse if whitener is whiten_banded_precision else root
    assert np.tril(banded, -BANDS - 1) == pytest.approx(0, abs=1e-9)
    assert np.abs(banded.diagonal(-BANDS)).max() > 1e-4


@pytest.mark.parametrize("seed", range(4))
def test_hodlr_is_its_dense_matrix(seed):
    generator = np.random.default_rng(seed)
    times, series = irregular_days(901, generator), generator.standard_normal(901)
    times[300:] += 200
    parameters = generator.normal(-1, 1.5, 6)
    alpha, smoothness, rate, *weights = hodlr.kernel_shape(parameters)
    gaps = np.abs(times[:, None] - times)
    kernels = (1 + gaps**2) ** -alpha, np.exp(-0.5 * smoothness * gaps**2), np.exp(-rate * gaps)
    root = np.linalg.cholesky(np.tensordot(weights, kernels, 1) + (1 - sum(weights)) * np.eye(901))
    whitened = np.empty(901)
    assert hodlr.whiten_hodlr(parameters, times, series, whitened) == pytest.approx(
        np.log(root.diagonal()).sum()
    )
    assert whitened == pytest.approx(np.linalg.solve(root, series), abs=1e-5)


@pytest.mark.parametrize(
    ("model", "name"),
    [(Whitener.AR1, "AR(1)"), (Whitener.PRECISION, "AR(1)"), (Whitener.PRECISION, "AR(1) and noise")],
)
def test_lags_leave_the_band_at_the_expected_rate_after_whitening(model, name):
    generator = np.random.default_rng(0)
    days = irregular_days(700, generator)
    independent = np.hstack([draw(KNOWN, 700, generator) for _ in range(8)])
    z = correlated(independent, days, name)
    whitened, _ = whiten(z, days, model)
    assert share_outside_band(z) > 0.4
    assert 0.015 < share_outside_band(whitened) < 0.085
    assert (whitened**2).mean(axis=0) == pytest.approx((z**2).mean(axis=0))
    assert min(np.corrcoef(each)[0, 1] for each in zip(whitened.T, independent.T, strict=True)) > 0.97


def test_the_gaussian_process_whitens_a_smooth_series():
    generator = np.random.default_rng(0)
    days, independent = irregular_days(300, generator), generator.standard_normal(300)
    whitened = whiten_series(correlated(independent, days, "smooth"), in_typical_gaps(days), Whitener.HODLR)
    assert np.corrcoef(whitened, independent)[0, 1] > 0.98


def test_banded_correlation_whitens_a_short_memory():
    independent = np.random.default_rng(0).standard_normal(1000)
    series = np.convolve(independent, [1.0, 0.7, 0.4])[:1000]
    whitened = whiten_series(series, np.arange(1000.0), Whitener.CORRELATION)
    assert np.corrcoef(whitened, independent)[0, 1] > 0.99


def test_independent_errors_are_left_alone():
    z = np.random.default_rng(1).standard_normal((400, 3))
    assert np.array_equal(whiten(z, np.arange(400.0), Whitener.PRECISION)[0], z)


@pytest.mark.parametrize("model", Whitener)
def test_shared_time_stamps_and_long_breaks_stay_finite(model):
    generator = np.random.default_rng(0)
    days = irregular_days(120, generator)
    series = correlated(generator.standard_normal(120), days, "AR(1)")
    days[60:] += 3000
    whitened = whiten_series(series, in_typical_gaps(days.round()), model)
    assert abs(autocorrelations(whitened)[0]) < 0.5 * autocorrelations(series)[0]


def test_whitening_can_be_cancelled():
    def cancel(done, stage):
        raise Cancelled

    with pytest.raises(Cancelled):
        whiten(
            np.random.default_rng(0).standard_normal((99, 3)).cumsum(axis=0),
            np.arange(99.0),
            Whitener.HODLR,
            cancel,
        )
