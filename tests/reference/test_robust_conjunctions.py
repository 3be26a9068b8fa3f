from dataclasses import replace

import numpy as np
import pytest

from closepass.assessment import assess
from closepass.fleet import hard_body
from closepass.messages import load
from closepass.probability import collision_risk
from closepass.results.levels import DEFAULT_THRESHOLDS
from closepass.robust import Verdict, robust_interval
from closepass.robust.tracking import tracking_bounds, tracking_outlook
from closepass.robust.tracking.outlook import scenario_of, usual_hours
from tests.robust.against_headline import escape, margin_errors, missed_changes


@pytest.fixture(scope="module")
def intervals(reference_data):
    updates = [event.latest for event in load(reference_data / "nasa" / "conjunctions").events]
    assert len(updates) == 39
    return [
        (each, robust_interval(each, collision_risk(each, hard_body(each)), DEFAULT_THRESHOLDS))
        for each in updates
    ]


def test_the_interval_holds_the_headline_and_its_ends_are_attained(intervals):
    rng = np.random.default_rng(0)
    for update, interval in intervals:
        risk = interval.risk
        assert interval.pc_low <= risk.pc <= interval.pc_high, update.source
        assert escape(interval, rng, points=8) < 1e-3, update.source
        assert risk.rescaled(*interval.variance_factors_high) == pytest.approx(interval.pc_high, rel=0.011)
        assert risk.rescaled(*interval.variance_factors_low) == pytest.approx(
            interval.pc_low, rel=0.011, abs=1e-25
        )


def test_each_margin_applied_to_the_message_lands_on_its_threshold(intervals):
    def scaled(body, factor):
        return replace(body, cov_rtn=body.cov_rtn * factor)

    rng = np.random.default_rng(0)
    for update, interval in intervals:
        assert interval.crossings("both"), update.source
        assert not missed_changes(interval, rng, points=2), update.source
        for name, (first, second) in {"primary": (2, 0), "secondary": (0, 2), "both": (2, 2)}.items():
            for factor, threshold in interval.crossings(name):
                primary, secondary = (
                    scaled(update.primary, factor**first),
                    scaled(update.secondary, factor**second),
                )
                risk = collision_risk(
                    replace(update, primary=primary, secondary=secondary), interval.risk.hbr
                )
                assert risk.pc == pytest.approx(threshold, rel=0.005), update.source
    assert len({interval.margins_text for _, interval in intervals}) > 35


@pytest.mark.parametrize(
    ("name", "pc", "error"),
    [("low_orbit", 2.7e-4, 0.2e-4), ("transfer_orbit", 9.7e-7, 0.6e-7), ("shallow", 4.9e-7, 0.6e-7)],
)
def test_the_interval_reaches_risk_that_wider_errors_find_elsewhere(reference_data, name, pc, error):
    """Each value is two-body Monte Carlo at a corner of the range, with its standard error."""
    interval = assess(load(reference_data / "faults" / f"falsely_safe_{name}.cdm").events[0]).robust
    assert interval.pc_high == pytest.approx(pc, abs=2 * error)
    assert interval.verdict is Verdict.UNDECIDED
    assert 1 < interval.margins.both.larger < 5
    assert max(margin_errors(interval)) < 0.005


def test_errors_too_wide_to_say_anything_are_not_safe(reference_data):
    interval = assess(load(reference_data / "faults" / "useless_covariance.kvn").events[0]).robust
    assert interval.verdict is Verdict.UNDECIDED
    assert interval.summary.startswith("In doubt")


def test_the_outlook_takes_round_off_in_a_variance_as_zero(reference_data):
    result = assess(load(reference_data / "faults" / "round_off_variance.cdm").events[0])
    update = result.headline.update
    outlook = tracking_outlook(update, result.robust, usual_hours(update), 1e5, particles=10_000)
    assert np.median(outlook.outcomes[:, 1]) == pytest.approx(result.robust.pc_high, rel=0.1)


def test_the_filter_finds_the_same_curved_encounters(intervals):
    curved = [pair for pair in intervals if pair[1].encounter and pair[1].risk.pc_2d < pair[1].risk.pc / 10]
    assert len(curved) >= 3
    for update, interval in curved[:3]:
        as_stated = scenario_of(update, replace(interval, variance_ranges=((1, 1), (1, 1))))
        assert tracking_bounds(as_stated).pc_high == pytest.approx(interval.risk.pc, rel=0.03)


def test_tracking_can_still_reveal_a_collision_that_only_wider_variances_make_plausible(intervals):
    update, interval = max(
        (pair for pair in intervals if pair[1].encounter), key=lambda pair: pair[1].encounter.sigmas
    )
    assert interval.encounter.sigmas > 3
    hours = [18 * update.days_to_tca, 6 * update.days_to_tca]
    assert tracking_outlook(update, interval, hours, 50, particles=20_000).reach.pc_high > interval.pc_high
