"""An event's colour, where it has several series."""

from dataclasses import replace
from datetime import UTC, datetime, timedelta
from itertools import permutations

import pytest

import closepass
from closepass.fleet import Fleet, Satellite
from closepass.messages import Event
from tests.probability.encounters import crossing, with_covariances

TCA = datetime(2031, 3, 8, tzinfo=UTC)
RED, YELLOW, GREEN = 100.0, 330.0, 5000.0


def update(miss_m, hours, series="catalogue", **fields):
    made = crossing(miss_m, series=series, tca=TCA, created=TCA - timedelta(hours=hours), **fields)
    return replace(made, days_to_tca=hours / 24)


def assess(*updates, **settings):
    return closepass.assess(Event("pair", updates), hbr_m=20, **settings)


def test_the_order_of_parallel_series_decides_nothing():
    for order in permutations((RED, YELLOW, GREEN)):
        result = assess(*(update(miss_m, 50 - n, f"series {miss_m}") for n, miss_m in enumerate(order)))
        assert (result.level, result.pc) == ("red", assess(update(RED, 50)).pc)
        assert [each["name"] for each in result.to_dict()["series"] if each["sets_level"]] == ["series 100.0"]


@pytest.mark.parametrize(("silent_hours", "level"), [(16, "red"), (48, "green")])
def test_a_series_counts_until_the_others_have_long_gone_on_without_it(silent_hours, level):
    stopped = [update(RED, hours, "operator") for hours in (116, 108, 100)]
    result = assess(*stopped, *(update(GREEN, 100 - hours) for hours in range(8, silent_hours + 1, 8)))
    assert result.level == level
    assert ("series_lapsed" in result.to_dict()["warnings"]) == (level == "green")


def test_a_daily_series_is_not_dropped_for_an_hourly_one():
    daily = [update(RED, hours, "operator") for hours in (120, 96, 72)]
    assert assess(*daily, *(update(GREEN, hours) for hours in range(70, 30, -2))).level == "red"


def test_a_trial_sets_the_colour_only_once_adopted_and_until_overtaken():
    updates = update(RED, 50), update(GREEN, 49, "burn 1", trial=True)
    assert assess(*updates).level == "red"
    assert [each["role"] for each in assess(*updates).to_dict()["series"]] == ["operational", "trial"]
    adopted = {"adopted_trials": {"pair": "burn 1"}}
    assert assess(*updates, **adopted).level == "green"
    assert assess(*updates, update(RED, 10), **adopted).level == "red"
    alone = assess(updates[1])
    assert (alone.level, alone.pc, alone.advice.action) == ("unknown", None, "get_data")


@pytest.mark.parametrize("key", ["pair", "0"])
def test_a_pinned_series_sets_the_colour_and_a_worse_one_warns(key):
    result = assess(update(GREEN, 50, "operator"), update(RED, 49), pinned_series={key: "operator"})
    assert (result.level, result.advice.action) == ("green", "watch")
    assert "series_disagree" in result.to_dict()["warnings"]


def test_a_bound_yields_to_a_computed_pc():
    bare = update(RED, 49)
    bound = with_covariances(bare, bare.primary.cov_rtn, None)
    assert assess(bound).level == "red"
    result = assess(update(YELLOW, 50, "operator"), bound)
    assert (result.level, [each.headline.level for each in result.series]) == ("yellow", ["yellow", "red"])


def test_a_message_dated_after_now_hides_none_before_it():
    assert assess(update(RED, 50), update(GREEN, 5), now=TCA - timedelta(hours=49)).level == "red"


def test_a_satellite_has_its_own_thresholds():
    fleet = Fleet({"0": Satellite(red=1e-7)})
    assert [assess(update(YELLOW, 50), fleet=each).level for each in (Fleet(), fleet)] == ["yellow", "red"]


def test_a_trial_does_not_hide_a_red(reference_data):
    (event,) = closepass.load(reference_data / "faults" / "trial_hides_red.kvn").events
    result = closepass.assess(event).to_dict()
    assert (result["level"], result["pc"]) == ("red", pytest.approx(2.367e-3, rel=1e-3))
    assert [each["role"] for each in result["series"]] == ["operational", "trial"]
