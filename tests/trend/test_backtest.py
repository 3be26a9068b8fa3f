from dataclasses import replace

import numpy as np
import pytest
from scipy import stats

import closepass
from closepass.batch import IN_PROCESS
from closepass.common.errors import Cancelled, InputError
from closepass.trend import forecast
from closepass.trend.learning import scores
from closepass.trend.learning.archive import records_of, split
from closepass.trend.learning.backtest import backtest
from closepass.trend.learning.backtest_result import ALL_DAYS
from closepass.trend.learning.fitting import fit_trend_model
from closepass.trend.published.vertex import fit_vertex
from tests.samples import sample_event
from tests.trend.archives import archive_of, history_csv, random_walk


def test_crps_is_that_of_a_normal_distribution():
    actual = np.array([0.0, 0.7, -1.5])
    exact = actual * (2 * stats.norm.cdf(actual) - 1) + 2 * stats.norm.pdf(actual) - 1 / np.sqrt(np.pi)
    assert scores.crps(np.tile(stats.norm.ppf(scores.SCORED_LEVELS), (3, 1)), actual) == pytest.approx(
        exact, rel=0.01
    )


def test_roc_area_is_the_mann_whitney_statistic_and_honest_chances_are_reliable():
    generator = np.random.default_rng(0)
    chances = np.round(generator.random(20_000), 1)
    happened = generator.random(20_000) < chances
    pairs = happened.sum() * (~happened).sum()
    assert scores.roc_area(chances, happened) == pytest.approx(
        stats.mannwhitneyu(chances[happened], chances[~happened]).statistic / pairs
    )
    stated, observed, counts = scores.reliability(chances, happened)
    assert observed == pytest.approx(stated, abs=0.025) and counts.sum() == 20_000
    assert scores.roc_area(chances, np.zeros(20_000, dtype=bool)) is None


def test_the_scores_are_those_of_a_plain_replay_that_cannot_see_ahead():
    archive = archive_of(5, lambda days, generator: random_walk(days, generator, 1.8), updates=6, seed=3)
    result = backtest(archive, workers=IN_PROCESS)
    losses, held, missed = [], [], 0
    for record in archive:
        days, values = record.history.days_to_tca, record.history.log10_pc
        for count in range(2, len(days)):
            if (values[:count] > -10).sum() >= 2:
                found, actual = forecast(days[:count], values[:count], days[count]), max(values[count], -10)
                pinballs = [
                    (q - (actual < found.quantile(q))) * (actual - found.quantile(q))
                    for q in np.arange(0.025, 1, 0.05)
                ]
                losses.append(2 * np.mean(pinballs))
                held.append(actual <= found.quantile(0.975))
                missed += actual >= -4 > found.quantile(0.975)
    score = result.score("neural")
    assert (score.forecasts, score.missed_reds) == (len(losses), missed)
    assert (score.crps, score.upper_bound_coverage) == pytest.approx((np.mean(losses), np.mean(held)))
    assert sum(result.score("neural", span=span).forecasts for span in result.spans) == score.forecasts
    assert "too few events to fit" in result.design and "few_events" in result.to_dict()["flags"]
    assert result.score("baseline", "last_update", ALL_DAYS).crps_ratio == 1

    histories = [record.history for record in archive if 3 in record.history.scored_counts]
    expected = {
        ("neural", "next_update"): [
            forecast(each.days_to_tca[:3], each.log10_pc[:3], each.days_to_tca[3]).quantile(0.5)
            - each.floored[3]
            for each in histories
        ],
        ("vertex", "peak_height"): [
            fit_vertex(each[:3]).peak_log10_pc.mode - each.floored.max() for each in histories
        ],
        ("highest_so_far", "peak_height"): [
            each.floored[:3].max() - each.floored.max() for each in histories
        ],
    }
    found = {(each.method, each.target): each for each in result.errors_by_updates() if each.updates == 3}
    for key, errors in expected.items():
        assert (found[key].events, found[key].signed_error) == pytest.approx((len(errors), np.mean(errors)))
    asked = [len(record.history.known_at(3.0)) in record.history.scored_counts for record in archive]
    assert sum(each.events for each in result.skills() if each.days_to_tca == 3) == sum(asked) > 0


def test_the_held_out_events_have_no_part_in_the_fit(monkeypatch):
    fitted = []

    def watched_fit(archive, **options):
        fitted.extend(record.rank for record in archive)
        return fit_trend_model(archive, **options)

    monkeypatch.setattr("closepass.trend.learning.backtest.fit_trend_model", watched_fit)
    result = backtest(archive_of(68, random_walk, updates=3), workers=IN_PROCESS)
    assert fitted == list(range(51)) and set(result.events) == set(range(51, 68))
    assert result.score("pace").crps_ratio < 3 and "from the shipped model" in result.design


def test_fitting_improves_the_forecast_of_new_events_like_the_archive():
    archive = archive_of(60, lambda days, generator: random_walk(days, generator, 0.05, 0.3), updates=10)
    fresh = [record.history for record in archive[45:]]

    def error(model):
        found = (
            forecast(each.days_to_tca[:5], each.log10_pc[:5], each.days_to_tca[5], model=model)
            for each in fresh
        )
        quantiles = np.array([each.quantile(scores.SCORED_LEVELS) for each in found])
        return scores.crps(quantiles, np.array([each.floored[5] for each in fresh])).mean()

    assert error(fit_trend_model(archive[:45], workers=IN_PROCESS)) < 0.9 * error(None)


def test_a_small_archive_is_refused():
    with pytest.raises(InputError, match=r"needs 20 events .* has 19\. Keep using the shipped model"):
        fit_trend_model(archive_of(19, random_walk))
    with pytest.raises(InputError, match="Nothing can be scored"):
        backtest(archive_of(30, random_walk, updates=2))


def test_a_backtest_can_be_cancelled():
    def cancel(done, stage):
        if done > 0:
            raise Cancelled

    with pytest.raises(Cancelled):
        backtest(archive_of(5, random_walk), workers=IN_PROCESS, progress=cancel)


def test_each_satellite_is_split_by_date_and_series_stay_together():
    records = archive_of(16, random_walk)
    archive = [replace(each, satellite="old" if each.rank < 8 else "new") for each in records] * 2
    assert sorted(each.rank for each in split(archive, 0.25)[1]) == [6, 6, 7, 7, 14, 14, 15, 15]


def test_an_archive_that_stops_short_of_tca_says_where(tmp_path):
    archive = [replace(each, history=each.history.known_at(2.0)) for each in archive_of(40, random_walk, 12)]
    (tmp_path / "cut.csv").write_text(history_csv(archive))
    records = records_of([*closepass.load(tmp_path / "cut.csv").events, sample_event("stays-red")])
    assert [len(each.history) for each in records] == [len(each.history) for each in archive]
    assert all(2.0 <= each.end_days < 2.1 for each in records)


def test_parallel_series_are_kept_apart_and_use_our_own_pc():
    event = sample_event("stays-red")
    updates = tuple(
        replace(each, series="ab"[index % 2], pc_reported=None) for index, each in enumerate(event.updates)
    )
    first, second = records_of([replace(event, updates=updates)])
    pcs = [each.pc for each in closepass.assess(event).updates]
    assert 10**first.history.log10_pc == pytest.approx(pcs[::2])
    assert 10**second.history.log10_pc == pytest.approx(pcs[1::2])
