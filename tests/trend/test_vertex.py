import numpy as np
import pytest
from scipy import optimize, stats

from closepass.common.errors import Unavailable
from closepass.trend import analyse_trend
from closepass.trend.history import PcHistory
from closepass.trend.published import vertex_posterior
from closepass.trend.published.vertex import fit_vertex
from closepass.trend.published.vertex_forecast import VertexForecaster, least_squares_parabola
from closepass.trend.published.vertex_posterior import PUBLISHED_PRIOR, sample_posterior
from tests.trend.archives import archive_of

LEVELS = (0.025, 0.975)


@pytest.fixture(scope="module")
def prior_draws():
    """By rejection and inversion, straight from the paper's statement of the prior."""
    generator = np.random.default_rng(1)
    intercept = generator.normal(-11.39, np.sqrt(33.33), 1_200_000)
    curvature = generator.normal(-0.025, np.sqrt(0.54), 1_200_000)
    kept = (intercept < 0) & (curvature < 0)
    intercept, curvature = intercept[kept], curvature[kept]
    limit, normal = 2 * np.sqrt(intercept * curvature), stats.norm(1.11, np.sqrt(12.5))
    return intercept, normal.ppf(generator.uniform(normal.cdf(-limit), normal.cdf(limit))), curvature


def quantiles(values, weights, levels=LEVELS):
    return np.quantile(values, levels, weights=weights, method="inverted_cdf")


def test_with_no_data_the_sampler_gives_the_published_prior():
    draws = sample_posterior(PcHistory.of([], []), PUBLISHED_PRIOR, 20_000)
    assert draws.weights @ draws.peak_days_to_tca == pytest.approx(0.5, abs=0.15)
    assert quantiles(draws.peak_days_to_tca, draws.weights) == pytest.approx([-8.3, 9.4], abs=0.3)
    assert draws.weights @ draws.peak_log10_pc == pytest.approx(-8.8, abs=0.1)
    assert quantiles(draws.peak_log10_pc, draws.weights) == pytest.approx([-20.6, -0.44], rel=0.05)


@pytest.mark.parametrize(
    ("days", "values"),
    [
        ([6, 5], [-6, -5]),
        ([6.5, 5, 4, 2.5], [-7, -4.5, -5, -10]),
        ([5, 4, 3, 2], [-9, -6, -4, -1.5]),
        ([6, 4, 2], [-4, -8, -4]),
    ],
    ids=["two updates", "peaks and falls", "rises towards one", "dips"],
)
def test_the_posterior_agrees_with_brute_force(prior_draws, days, values):
    intercept, slope, curvature = prior_draws
    squares = sum(
        (y - intercept - slope * t - curvature * t**2) ** 2 for t, y in zip(days, values, strict=True)
    )
    weights = (1.02 + squares / 2) ** -(0.94 + len(days) / 2)
    when, height = -slope / (2 * curvature), intercept - slope**2 / (4 * curvature)
    fit = fit_vertex(PcHistory.of(days, values))
    assert fit.p_peak_passed == pytest.approx(np.average(when > days[-1], weights=weights), abs=0.025)
    for estimate, draws in ((fit.peak_days_to_tca, when), (fit.peak_log10_pc, height)):
        shares = [np.average(draws < end, weights=weights) for end in (estimate.low, estimate.high)]
        assert shares == pytest.approx(LEVELS, abs=0.01)
        reach = np.diff(quantiles(draws, weights, (0.25, 0.75)))[0] / 4
        places = [estimate.mode, *quantiles(draws, weights, np.linspace(0.05, 0.95, 10))]
        at_mode, *elsewhere = (weights[np.abs(draws - place) < reach].sum() for place in places)
        assert at_mode > 0.88 * max(elsewhere)
    curve = intercept + slope + curvature
    shares = [np.average(curve < edge, weights=weights) for edge in fit.band(np.array([1.0]))[:, 0]]
    assert shares == pytest.approx([0.025, 0.5, 0.975], abs=0.025)


@pytest.mark.parametrize("count", [40, 500])
@pytest.mark.parametrize(
    "shape",
    [
        lambda t: -9 + (7 - t) * 1.7,
        lambda t: np.where(t > 3, -9.9, -0.5),
        lambda t: -9.5 + 1.4 * (t - 4.5) ** 2,
    ],
    ids=["climbs to one", "jumps", "opens upward"],
)
def test_long_histories_that_press_on_the_constraints_converge(count, shape):
    days = np.linspace(7, 2, count)
    fit = fit_vertex(PcHistory.of(days, shape(days)))
    assert fit.effective_size >= 1000 and fit.peak_log10_pc.high <= 0


def test_a_known_peak_is_recovered():
    days = np.linspace(7, 1, 60)
    noise = np.random.default_rng(2).normal(0, 0.2, 60)
    fit = fit_vertex(PcHistory.of(days, -4 - 0.4 * (days - 3.5) ** 2 + noise))
    assert (fit.peak_days_to_tca.mode, fit.peak_log10_pc.mode) == pytest.approx((3.5, -4), abs=0.1)
    assert fit.p_peak_passed > 0.99


def test_floored_ends_are_trimmed_to_one_value():
    history = PcHistory.of([7, 6, 5, 4, 3, 2, 1, 0.5], [-30, -12, -5, -10, -6, -11, -np.inf, -10])
    assert fit_vertex(history).history.days_to_tca.tolist() == [6, 5, 4, 3, 2]


def test_an_unconverged_fit_is_never_shown(monkeypatch):
    monkeypatch.setattr(vertex_posterior, "_ROUNDS", 1)
    days = np.linspace(7, 2, 200)
    values = -9 + (7 - days) * 1.7
    with pytest.raises(Unavailable, match="did not converge"):
        fit_vertex(PcHistory.of(days, values))
    result = analyse_trend(days, values).to_dict()
    assert result["p_peak_passed"] is None and "vertex_unconverged" in result["flags"]


@pytest.mark.parametrize("values", [[-9, -6, -3, -0.5, -0.2], [-3, -7, -8, -7, -4], [-8, -5, -4, -5, -9]])
def test_constrained_least_squares_agrees_with_a_general_optimiser(values):
    history = PcHistory.of([6, 5, 4, 3, 2], values)

    def residuals(root):  # every allowed parabola is -(a + bt)² - c²
        return history.floored + (root[0] + root[1] * history.days_to_tca) ** 2 + root[2] ** 2

    best = min(optimize.least_squares(residuals, start).cost for start in ([1, 0.1, 1], [-2, 0.5, 1]))
    assert least_squares_parabola(history)[1] == pytest.approx(best, rel=1e-4)


def test_the_fitted_prior_recovers_the_one_that_made_the_events():
    means, sigmas = np.array([-7.0, 1.2, -0.15]), np.array([0.6, 0.12, 0.03])

    def values_at(days, generator):
        noise_sigma = np.sqrt(0.02 / generator.gamma(3.0))
        curve = np.polynomial.polynomial.polyval(days, generator.normal(means, sigmas))
        return curve + generator.normal(0, noise_sigma, len(days))

    prior = VertexForecaster.fit(archive_of(500, values_at, updates=40)).prior
    assert prior.means == pytest.approx(means, rel=0.04)
    assert np.sqrt(prior.variances) == pytest.approx(sigmas, rel=0.2)
    assert (prior.noise_shape, prior.noise_scale) == pytest.approx((3.0, 0.02), rel=0.25)
