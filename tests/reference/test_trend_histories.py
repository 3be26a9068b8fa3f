"""The shipped model on the real events that were kept out of its fit."""

import numpy as np
import pytest

import closepass
from closepass.trend.learning import scores
from closepass.trend.learning.archive import HELD_OUT_SHARE, next_updates, qualifying, records_of, split
from closepass.trend.learning.backtest import peak_questions
from closepass.trend.model import parameters_of
from closepass.trend.published.vertex import chance_peak_passed, converged_draws
from closepass.trend.published.vertex_posterior import PUBLISHED_PRIOR


@pytest.fixture(scope="module")
def archives(reference_data):
    paths = {"nasa": "nasa/pc_histories.csv", "esa": "esa/kelvins_histories.csv"}
    return {name: records_of(closepass.load(reference_data / path).events) for name, path in paths.items()}


def cases_at(archive, days):
    questions = (each for history in qualifying(archive) for each in peak_questions(history))
    return [(known, passed) for when, known, passed in questions if when == days]


@pytest.mark.parametrize("source", ["nasa", "esa"])
def test_the_default_beats_the_baseline_by_a_tenth_and_its_bound_holds(archives, source):
    """This guards what the docs claim. The goal of 0.85 on NASA's events is not met: see the benchmark."""
    earlier, later = split(archives[source], HELD_OUT_SHARE)
    _, before, _, after = next_updates(qualifying(earlier))
    _, last, _, actual = next_updates(qualifying(later))
    baseline = np.clip(last[:, None] + np.quantile(after - before, scores.SCORED_LEVELS), -10, 0)
    quantiles = np.array(
        [
            closepass.forecast(
                each.days_to_tca[:count], each.log10_pc[:count], each.days_to_tca[count]
            ).quantile(scores.SCORED_LEVELS)
            for each in qualifying(later)
            for count in each.scored_counts
        ]
    )
    assert scores.crps(quantiles, actual).mean() <= 0.90 * scores.crps(baseline, actual).mean()
    assert np.mean(actual <= quantiles[:, -1]) >= 0.96


@pytest.mark.parametrize("days", [3.0, 2.0])
def test_peak_passed_beats_the_base_rate(archives, days):
    """At one day it does not: only three of these events peak later, and the two scores are level."""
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
