import json

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from closepass.common.errors import InputError, Unavailable
from closepass.results.levels import Thresholds
from closepass.trend import METHOD_NAMES, analyse_trend, forecast

DAYS, VALUES = [6.5, 5.6, 4.7, 3.9, 3.0], [-6.0, -5.2, -12.0, -4.6, -4.4]
LEVELS = np.linspace(0, 1, 41)
updates = st.lists(
    st.tuples(st.floats(0, 30), st.floats(-12, 0) | st.sampled_from([-10.0, -30.0, -300.0, -np.inf])),
    min_size=2,
    max_size=30,
    unique_by=lambda update: update[0],
)


@given(updates, st.floats(0, 1), st.sampled_from(list(METHOD_NAMES)))
def test_every_method_gives_ordered_quantiles_in_range(series, share, method):
    days, values = np.transpose(series)
    try:
        found = forecast(days, values, share * days.min(), method=method)
    except Unavailable:
        assert method.startswith("vertex") and (values > -10).sum() < 2
        return
    quantiles = found.quantile(LEVELS)
    assert (np.diff(quantiles) >= 0).all() and quantiles[0] >= -10 and quantiles[-1] <= 0
    assert sum(found.chances.values()) == pytest.approx(1) and min(found.chances.values()) >= 0


@given(updates)
def test_any_series_gives_strict_json_and_a_short_sentence(series):
    trend = analyse_trend(*np.transpose(series))
    result = json.loads(json.dumps(trend.to_dict(), allow_nan=False))
    assert len(trend.summary) <= 140
    assert 0 <= result["p_peak_passed_calibrated"] <= 1 and 0 <= result["p_steady"] <= 1
    assert (result["p_peak_passed"] is None) == ("vertex_needs_two_above_floor" in result["flags"])
    assert (result["decision"] is None) == ("decision_time_passed" in result["flags"])


def test_order_repeats_gaps_and_late_updates_change_nothing():
    days, values = [*DAYS[::-1], 3.9, 2.5, np.nan, -0.1, 1.0], [*VALUES[::-1], -4.6, None, -3, -2, -3]
    expected = forecast(DAYS, VALUES, 2.0).quantile(LEVELS)
    assert np.array_equal(forecast(days, values, 2.0).quantile(LEVELS), expected)


def test_of_two_values_at_one_time_the_higher_counts_as_latest():
    for values in ([-6, -3.5, -8], [-6, -8, -3.5]):
        assert forecast([5, 4, 4], values, 3.9, method="last_value").quantile(0.5) == pytest.approx(
            -3.5, abs=0.1
        )


def test_quantiles_keep_the_shape_of_their_levels_and_match_the_chances():
    found = forecast(DAYS, VALUES, 2.0, thresholds=Thresholds(red=1e-5, green=1e-6))
    assert isinstance(found.quantile(0.5), float) and found.quantile([[0.1, 0.9]]).shape == (1, 2)
    assert found.quantile([found.p_green, 1 - found.p_red]) == pytest.approx([-6, -5])


@pytest.mark.parametrize("level", [-3.5, -2.0, -1.0, -0.1])
def test_a_steady_red_is_forecast_to_stay_red(level):
    days = np.arange(6, 2.9, -1 / 3)
    found = forecast(days, np.full(len(days), level), 2.67)
    assert found.quantile(0.5) == pytest.approx(level, abs=0.1) and found.p_red > 0.8


def test_an_erratic_history_gets_a_wider_forecast_than_a_steady_one():
    steady, erratic = (forecast(DAYS, values, 2.6) for values in ([-5.0] * 5, [-5, -7, -4, -8, -5]))
    assert np.diff(erratic.quantile([0.25, 0.75])) > 3 * np.diff(steady.quantile([0.25, 0.75]))


def test_the_trend_gives_what_it_can_without_two_values_above_the_floor():
    result = analyse_trend([5, 4], [-np.inf, -3.5]).to_dict()
    assert result["peak_days_to_tca"] is None and result["decision"]["p_red"] > 0.05
    assert "forecast_from_red" in result["flags"]


def test_the_decision_time_is_settable():
    assert analyse_trend(DAYS, VALUES, decision_days=1).decision.chances == pytest.approx(
        forecast(DAYS, VALUES, 1).chances, rel=1e-12
    )


def test_a_mistyped_year_costs_only_the_vertex_fit():
    result = analyse_trend([36_500, 4, 3], [-5, -5, -4.5]).to_dict()
    assert result["flags"] == ["vertex_too_far"] and result["decision"]["p_yellow"] > 0.3


def test_one_update_is_no_trend():
    with pytest.raises(Unavailable, match="two updates"):
        analyse_trend([3, -0.1], [-5, -5])


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: forecast([], [], 1), "at least one update"),
        (lambda: forecast([3, 2], [-5], 1), "one length"),
        (lambda: forecast([3, 2], [1e-5, 1e-4], 1), "not Pc"),
        (lambda: forecast([3, "soon"], [-5, -4], 1), "days_to_tca must hold numbers"),
        (lambda: forecast([3, 2], [-5, -4], np.nan), "one finite number"),
        (lambda: forecast([3, 2], [-5, -4], 4), "Days count down"),
        (lambda: forecast([3, 2], [-5, -4], 1, method="oracle"), "Choose from"),
        (lambda: forecast([3, 2], [-5, -4], 1).quantile(95), "between 0 and 1"),
    ],
)
def test_bad_arguments_are_explained(call, message):
    with pytest.raises(InputError, match=message):
        call()
