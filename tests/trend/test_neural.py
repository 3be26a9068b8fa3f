import numpy as np
import pytest
from scipy import stats

from closepass.trend.history import PcHistory
from closepass.trend.neural import bins
from closepass.trend.neural.cases import forecast_batches, peak_batches
from closepass.trend.neural.features import FEATURE_COUNT, describe_history
from closepass.trend.neural.forecaster import NeuralForecaster, PeakClassifier
from closepass.trend.neural.network import Network, Schedule, backpropagate, train
from tests.trend.archives import archive_of, random_walk

LAST = np.array([-10.0, -9.99, -6.3, -4.0, -0.5])
ACTUAL = np.array([-5.2, -10.0, -6.3, -7.7, -0.1])
TOPS = bins.class_tops(LAST)
QUICK = Schedule(steps=500, learning_rate=0.01, decay=0.1, anchored=False)


def loss_and_gradient(outputs):
    return bins.loss_and_gradient(bins.class_chances(outputs, LAST, TOPS), LAST, TOPS, ACTUAL)


def test_the_loss_is_the_crps_plus_the_log_score():
    outputs = np.random.default_rng(0).normal(size=(5, bins.OUTPUT_COUNT))
    grid, expected = np.linspace(-10, 0, 200_001)[1:], 0.0
    for chances, tops, actual in zip(bins.class_chances(outputs, LAST, TOPS), TOPS, ACTUAL, strict=True):
        expected += np.trapezoid((np.interp(grid, tops, np.cumsum(chances)) - (grid >= actual)) ** 2, grid)
        expected -= bins.LOG_SCORE_WEIGHT * np.log(chances[np.searchsorted(tops, actual)])
    assert loss_and_gradient(outputs)[0] == pytest.approx(expected, rel=1e-4)


def test_the_gradient_agrees_with_finite_differences():
    generator = np.random.default_rng(1)
    layers = Network.untrained((3, 6, 4, bins.OUTPUT_COUNT), generator).layers
    layers = [layer + generator.normal(0, 0.3, layer.shape) for layer in layers]
    features = generator.normal(size=(5, 3))
    gradients = backpropagate(layers, features, lambda outputs: loss_and_gradient(outputs)[1])
    for index, gradient in enumerate(gradients):
        step = 1e-6 * generator.normal(size=gradient.shape)
        moved = [[*layers[:index], layers[index] + sign * step, *layers[index + 1 :]] for sign in (1, -1)]
        up, down = (loss_and_gradient(Network(tuple(each))(features))[0] / 5 for each in moved)
        assert (gradient * step).sum() == pytest.approx((up - down) / 2, rel=1e-5)


def test_training_recovers_the_steps_of_a_random_walk():
    generator = np.random.default_rng(2)
    archive = archive_of(1500, lambda days, random: random_walk(days, random, 0.4), updates=3)
    start = Network.untrained((FEATURE_COUNT, 16, bins.OUTPUT_COUNT), generator)
    model = NeuralForecaster((train(start, forecast_batches(archive, generator), QUICK),))
    (found,) = model.predict(PcHistory.of([5.5, 3.5], [-5.2, -5.5]), np.array([2.0]))
    levels = [0.1, 0.25, 0.5, 0.75, 0.9]
    assert found.quantile(levels) == pytest.approx(stats.norm.ppf(levels, -5.5, 0.4), abs=0.1)


def test_the_peak_classifier_learns_that_falling_events_have_peaked():
    generator = np.random.default_rng(3)
    archive = archive_of(400, lambda days, random: -5.5 + random.choice([-0.5, 0.5]) * (days - 3.5))
    start = Network.untrained((FEATURE_COUNT + 1, 16, 1), generator)
    model = PeakClassifier((train(start, peak_batches(archive, generator), QUICK),))
    assert model.chance_passed(PcHistory.of([6, 5, 4], [-4.25, -4.75, -5.25]), 4.0) > 0.9
    assert model.chance_passed(PcHistory.of([6, 5, 4], [-6.75, -6.25, -5.75]), 4.0) < 0.1


def test_features_stay_bounded_on_outlandish_histories():
    values = np.where(np.arange(5000) % 2, -np.inf, 0.0)
    for days in (np.linspace(400, 30, 5000), np.linspace(1, 1 - 1e-9, 5000)):
        for history in (PcHistory.of(days, values), PcHistory.of(days[:-1], values[:-1])):
            assert np.abs(describe_history(history, np.array([0.0, history.now_days]))).max() < 6
