"""The recipe on real events that it was not fitted on, and the shipped model on those that it was."""

import numpy as np
import pytest

import closepass
from closepass.trend.learning import scores
from closepass.trend.learning.archive import HELD_OUT_SHARE, next_updates, qualifying, records_of, split
from closepass.trend.learning.backtest import peak_questions
from closepass.trend.model import parameters_of
from closepass.trend.neural.forecaster import NeuralForecaster
from closepass.trend.neural.training import train_forecast_network
from closepass.trend.precedents import Precedents
from closepass.trend.published.vertex import chance_peak_passed, converged_draws
from closepass.trend.published.vertex_posterior import PUBLISHED_PRIOR


@pytest.fixture(scope="module")
def archives(reference_data):
    paths = {"nasa": "nasa/pc_histories.csv", "esa": "esa/kelvins_histories.csv"}
    return {name: records_of(closepass.load(reference_data / path).events) for name, path in paths.items()}


def cases_at(archive, days):
    questions = (each for history in qualifying(archive) for each in peak_questions(history))
    return [(known, passed) for when, known, passed in questions if when == days]


def ratio_and_coverage(forecaster, earlier, later):
    _, before, _, after = next_updates(qualifying(earlier))
    _, last, _, actual = next_updates(qualifying(later))
    baseline = np.clip(last[:, None] + np.quantile(after - before, scores.SCORED_LEVELS), -10, 0)
    quantiles = np.array(
        [
            forecaster.predict(each[:count], each.days_to_tca[count : count + 1])[0].quantile(
                scores.SCORED_LEVELS
            )
            for each in qualifying(later)
            for count in each.scored_counts
        ]
    )
    ratio = scores.crps(quantiles, actual).mean() / scores.crps(baseline, actual).mean()
    return ratio, np.mean(actual <= quantiles[:, -1])


def test_a_network_beats_the_baseline_on_later_events_and_its_bound_holds(archives):
    earlier, later = split(archives["nasa"], HELD_OUT_SHARE)
    network = train_forecast_network(earlier + archives["esa"], 0, None)
    ratio, coverage = ratio_and_coverage(NeuralForecaster((network,)), earlier, later)
    assert ratio <= 0.90 and coverage >= 0.96


@pytest.mark.parametrize("source", ["nasa", "esa"])
def test_the_shipped_model_fits_its_own_events(archives, source):
    ratio, coverage = ratio_and_coverage(parameters_of(None).neural, *split(archives[source], HELD_OUT_SHARE))
    assert ratio <= 0.90 and coverage >= 0.96


def test_the_shipped_record_counts_every_history(archives):
    counted = Precedents.of(record.history for archive in archives.values() for record in archive)
    assert (counted.counts == parameters_of(None).precedents.counts).all()


@pytest.mark.parametrize("days", [3.0, 2.0])
def test_the_shipped_peak_classifier_fits_its_own_events(archives, days):
    known, passed = zip(*cases_at(split(archives["nasa"], HELD_OUT_SHARE)[1], days), strict=True)
    chances = np.array([parameters_of(None).peak.chance_passed(each, days) for each in known])
    assert scores.brier(chances, np.array(passed)) < np.var(passed)


def test_the_vertex_model_is_as_often_right_as_its_paper_reports(archives):
    """The paper gives 75% to 85% within three days of TCA."""
    right = [
        (chance_peak_passed(converged_draws(known, PUBLISHED_PRIOR), known.now_days) > 0.5) == passed
        for known, passed in cases_at(archives["nasa"], 3.0)
    ]
    assert 0.75 <= np.mean(right) <= 0.85
