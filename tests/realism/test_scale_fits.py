import numpy as np
import pytest
from scipy import stats

from closepass.realism.mixtures.mixture import AS_STATED, MixtureKind, mean_variances, scale_mixture
from closepass.realism.mixtures.scale_fits import fit_percentile, fit_scalar, percentile_factors
from closepass.realism.mixtures.scoring import score, share_beyond, sigma_factor
from closepass.realism.profiles.fit import FitOptions, cross_validate
from tests.realism.simulated import KNOWN, draw


def test_errors_twice_the_stated_size_give_four_times_the_variance():
    distances = 2 * stats.chi(3).ppf(np.arange(1, 201) / 201)
    z = np.outer(distances[::-1], [0.6, 0.0, 0.8])
    assert percentile_factors(z) == pytest.approx(4)
    assert mean_variances(fit_percentile(z)) == pytest.approx(4)
    assert sigma_factor(z) == pytest.approx(2, rel=0.005)


def test_merging_percentile_factors_keeps_the_tail():
    z = draw(KNOWN, 3000, np.random.default_rng(0))
    distances = np.array([1.0, 5.0, 15.0, 25.0])
    exact = stats.chi(3).sf(distances[:, None] / np.sqrt(percentile_factors(z))).mean(axis=1)
    assert share_beyond(fit_percentile(z), distances) == pytest.approx(exact, rel=0.05)


def test_the_scalar_mixture_is_at_least_as_likely_as_the_truth():
    truth = scale_mixture(np.array([0.7, 0.25, 0.05]), np.array([0.5, 4.0, 40.0]))
    z = draw(truth, 4000, np.random.default_rng(0))
    gain = fit_scalar(z).log_density(z).sum() - truth.log_density(z).sum()
    assert 0 < gain < stats.chi2(7).ppf(0.999) / 2


def test_an_error_of_zero_does_not_become_a_spike():
    z = np.random.default_rng(0).standard_normal((200, 3))
    z[0] = 0
    assert mean_variances(fit_scalar(z)).min() > 0.05
    assert np.isfinite(fit_percentile(z).log_density(z)).all()


def test_the_law_of_the_distance_matches_sampling():
    distances = np.array([0.5, 1.5, 4.0, 9.0])
    sizes = np.linalg.norm(draw(KNOWN, 400_000, np.random.default_rng(0)), axis=1)
    assert share_beyond(KNOWN, distances) == pytest.approx(
        (sizes[:, None] > distances).mean(axis=0), rel=0.02
    )


def test_the_statistic_is_scipys():
    z = 1.1 * np.random.default_rng(0).standard_normal((300, 3))
    expected = stats.cramervonmises(np.linalg.norm(z, axis=1), stats.chi(3).cdf).statistic
    assert score(AS_STATED, z).cramer_von_mises == pytest.approx(expected)


def test_only_the_likelihood_sees_a_wrong_shape():
    z = np.random.default_rng(0).standard_normal((1000, 3)) * [0.6, 1.4, 0.9]
    scores = cross_validate(z, FitOptions())
    assert scores[MixtureKind.SCALAR].cramer_von_mises < 0.4
    assert scores[MixtureKind.MATRIX].log_likelihood > scores[MixtureKind.SCALAR].log_likelihood + 0.2
