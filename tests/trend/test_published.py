"""Each published model recovers the parameters of data simulated from it."""

import numpy as np
import pytest
from scipy import stats
from scipy.special import expit

from closepass.trend.history import PcHistory
from closepass.trend.published.beta_fit import fit_beta_regression
from closepass.trend.published.beta_regression import BetaForm, BetaRegression, Observations, Population
from closepass.trend.published.carried_forward import LastValue, LookUp
from closepass.trend.published.pace import Pace
from tests.trend.archives import archive_of, random_walk

LEVELS = np.array([0.025, 0.25, 0.5, 0.75, 0.975])
DAYS = np.array([1.0, 2.5, 4.0, 6.0])


def predicted(model, days, values, at_days):
    return model.predict(PcHistory.of(days, values), np.array([at_days]))[0]


@pytest.mark.parametrize("fit", [LastValue.fit, LastValue.baseline])
def test_last_value_recovers_the_steps_of_a_random_walk(fit):
    model = fit(archive_of(600, lambda days, generator: random_walk(days, generator, 0.3, -0.1)))
    quantiles = predicted(model, [5, 4], [-6, -5], 3).quantile(LEVELS)
    assert quantiles == pytest.approx(stats.norm.ppf(LEVELS, -5.1, 0.3), abs=0.035)


def test_look_up_follows_a_decline_that_keeps_ranks():
    model = LookUp.fit(archive_of(300, lambda days, generator: generator.uniform(-9, -5) + 0.4 * days))
    assert predicted(model, [6, 5], [-4.6, -5], 2).quantile(0.5) == pytest.approx(-6.2, abs=0.2)


def test_pace_recovers_mean_components_and_noise():
    def values_at(days, generator):
        level, tilt = generator.normal(0, (0.8, 0.25))
        return -6 + 0.2 * days + level + tilt * (days - 3.5) + generator.normal(0, 0.3, len(days))

    model = Pace.fit(archive_of(2500, values_at, updates=16))
    grid = model.days_to_tca
    assert model.mean == pytest.approx(-6 + 0.2 * grid, abs=0.1)
    assert len(model.loadings) == 2
    covariance = 0.64 + 0.0625 * np.outer(grid - 3.5, grid - 3.5)
    assert model.loadings.T @ model.loadings == pytest.approx(covariance, abs=0.15)
    assert model.noise_variance == pytest.approx(0.09, abs=0.025)

    days, values = np.array([6.0, 5.0, 4.0, 2.0]), np.array([-3.5, -4.2, -4.8])
    joint = 0.64 + 0.0625 * np.outer(days - 3.5, days - 3.5) + 0.09 * np.eye(4)
    gain = np.linalg.solve(joint[:3, :3], joint[:3, 3])
    mean, sigma = -5.6 + gain @ (values + 6 - 0.2 * days[:3]), np.sqrt(joint[3, 3] - gain @ joint[:3, 3])
    quantiles = predicted(model, days[:3], values, 2.0).quantile(LEVELS)
    assert quantiles == pytest.approx(stats.norm.ppf(LEVELS, mean, sigma), abs=0.15)


def beta_events(floor_logit, mean_logit, floor_sigma, mean_sigma, precision):
    def values_at(days, generator):
        floor_intercept, mean_intercept = generator.normal(0, (floor_sigma, mean_sigma))
        values = [0.5]
        for day in days:
            mean = expit(mean_logit(day, values[-1]) + mean_intercept)
            at_floor = generator.random() < expit(floor_logit(day, values[-1]) + floor_intercept)
            values.append(0.0 if at_floor else generator.beta(mean * precision, (1 - mean) * precision))
        return 10 * (np.array(values[1:]) - 1)

    return values_at


@pytest.mark.parametrize(
    ("form", "floor_logit", "mean_logit"),
    [
        (BetaForm.QUADRATIC, lambda t, _: -0.6 * t + 0.03 * t**2, lambda t, _: -0.8 + 0.4 * t - 0.05 * t**2),
        (
            BetaForm.THRESHOLD,
            lambda t, _: np.where(t > 3.5, -2.5, -0.3 * t),
            lambda t, _: np.where(t > 3.5, 0.4, -0.6 + 0.1 * t),
        ),
        (BetaForm.PREVIOUS_VALUE, lambda t, y: -0.3 * t - 1.5 * y, lambda t, y: -0.9 + 0.05 * t + 1.2 * y),
    ],
)
def test_beta_regressions_recover_their_parameters(form, floor_logit, mean_logit):
    archive = archive_of(600, beta_events(floor_logit, mean_logit, 0.8, 0.4, 40.0), updates=10)
    (found,) = fit_beta_regression(archive, form).populations
    previous = np.array([0.0, 0.5, 0.3, 0.6])
    floor_rows, mean_rows = form.covariates(DAYS, previous)
    assert floor_rows @ found.floor_coefficients == pytest.approx(floor_logit(DAYS, previous), abs=0.3)
    assert mean_rows @ found.mean_coefficients == pytest.approx(mean_logit(DAYS, previous), abs=0.07)
    assert (found.floor_sigma, found.mean_sigma, found.precision) == pytest.approx((0.8, 0.4, 40), rel=0.15)


def test_the_two_clusters_are_recovered_and_tell_steady_from_erratic():
    steady = beta_events(lambda t, _: -4.0, lambda t, _: 0.0, 0.3, 0.3, 500.0)
    erratic = beta_events(lambda t, _: -0.5 * t, lambda t, _: -0.5, 0.8, 0.4, 12.0)
    model = fit_beta_regression(
        archive_of(120, steady) + archive_of(280, erratic, seed=1), BetaForm.QUADRATIC, 2
    )
    assert [each.share for each in model.populations] == pytest.approx([0.3, 0.7], abs=0.03)
    assert [each.precision for each in model.populations] == pytest.approx([500, 12], rel=0.15)
    assert model.chance_steady(PcHistory.of([6, 5, 4, 3], [-5.0, -5.1, -4.9, -5.0])) > 0.95
    assert model.chance_steady(PcHistory.of([6, 5, 4, 3], [-5.0, -7.5, -4.0, -10])) < 0.01


def test_the_beta_likelihood_and_forecast_agree_with_a_dense_grid():
    population = Population(1.0, np.array([0.5, -0.6, 0.0]), np.array([-0.5, 0.1, 0.0]), 2.5, 0.7, 60.0)
    model = BetaRegression(BetaForm.QUADRATIC, (population,))
    history = PcHistory.of([6, 5, 4, 3], [-5.0, -4.0, -10, -4.5])
    intercepts = np.linspace(-15, 15, 6001)
    floor, mean = stats.norm.pdf(intercepts, 0, 2.5), stats.norm.pdf(intercepts, 0, 0.7)

    def beta_at(day):
        centre = expit(-0.5 + 0.1 * day + intercepts)
        return stats.beta(60 * centre, 60 * (1 - centre))

    for day, value in zip(history.days_to_tca, 1 + history.floored / 10, strict=True):
        at_floor = expit(0.5 - 0.6 * day + intercepts)
        floor *= 1 - at_floor if value else at_floor
        mean *= beta_at(day).pdf(value) if value else 1
    likelihood = np.trapezoid(floor, intercepts) * np.trapezoid(mean, intercepts)
    assert np.exp(model.condition(Observations([history], model.form))[0].item()) == pytest.approx(
        likelihood, rel=1e-4
    )
    above = 1 - np.average(expit(0.5 - 0.6 + intercepts), weights=floor)
    red = above * np.average(beta_at(1.0).sf(0.6), weights=mean)
    assert model.predict(history, np.array([1.0]))[0].chance_at_least(-4) == pytest.approx(red, rel=2e-3)
