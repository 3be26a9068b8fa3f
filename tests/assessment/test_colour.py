"""An event's colour, where it has several series."""

from dataclasses import replace
from datetime import UTC, datetime, timedelta
from itertools import permutations

import pytest

import closepass
from closepass.flags import Flag
from closepass.fleet import Fleet, Satellite
from closepass.messages import Event
from closepass.messages.content.series import names_trial
from closepass.messages.events.grouping import group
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
    assert (result.level, [each.result.level for each in result.series]) == ("yellow", ["yellow", "red"])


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


@pytest.mark.parametrize("series", ["catalogue", "other"])
def test_a_message_dated_after_now_is_flagged_and_ends_no_series(series):
    updates = update(RED, 108), update(RED, 100), update(GREEN, 5, series)
    result = assess(*updates, now=TCA - timedelta(hours=60))
    assert (result.level, len(result.analyses.trend_results)) == ("red", 2)
    assert "future_dated" in result.to_dict()["warnings"]


def test_a_message_made_after_tca_ends_no_series():
    assert assess(update(RED, 20), update(GREEN, -30, "other")).level == "red"


def test_one_mistyped_year_puts_no_other_event_in_the_past():
    sound = Event("sound", (update(RED, 50),))
    settings = closepass.Settings().at_newest([sound, Event("mistyped", (update(GREEN, -8700),))])
    assert settings.now == sound.latest.created


@pytest.mark.parametrize(
    ("miss_m", "fields", "code", "action"),
    [
        (GREEN, {"pc_reported": 1e-3}, "provider_disagrees", "prepare"),
        (GREEN, {"flags": (Flag("radius_unread", ""),)}, "radius_unread", "watch"),
        (YELLOW + 10, {"flags": (Flag("miss_disagrees", ""),)}, "miss_disagrees", "get_data"),
    ],
)
def test_a_series_with_a_lower_pc_still_tells_its_doubts(miss_m, fields, code, action):
    result = assess(update(miss_m + 1, 101, "other", **fields), update(miss_m, 100))
    assert result.colour.governing.name == "catalogue"
    assert (result.to_dict()["warnings"], result.advice.action) == ([code], action)


def test_a_correction_with_no_time_of_receipt_is_flagged_and_the_worse_stands():
    for order in permutations((RED, GREEN)):
        (event,) = group(update(miss_m, 50, message_id="7") for miss_m in order)
        result = closepass.assess(event, hbr_m=20).to_dict()
        assert (result["level"], result["warnings"]) == ("red", ["correction_unclear"])


def test_special_perturbations_are_no_trial():
    assert [names_trial(name) for name in ("Special Perturbations", "what-if 2")] == [False, True]


def test_a_mistyped_year_is_told_even_where_another_message_governs():
    (event,) = group([update(RED, 50), update(GREEN, -8700)])
    result = closepass.assess(event, hbr_m=20).to_dict()
    assert (result["level"], result["warnings"]) == ("red", ["future_dated"])
