from dataclasses import replace

import numpy as np
import pytest

from closepass.fleet import hard_body
from closepass.levels import DEFAULT_THRESHOLDS
from closepass.messages import load
from closepass.probability import collision_risk
from closepass.robust import robust_interval
from closepass.robust.tracking import tracking_bounds, tracking_outlook
from closepass.robust.tracking.outlook import scenario_of


@pytest.fixture(scope="module")
def intervals(reference_data):
    updates = [event.latest for event in load(reference_data / "nasa" / "conjunctions").events]
    assert len(updates) == 39
    return [
        (each, robust_interval(each, collision_risk(each, hard_body(each)), DEFAULT_THRESHOLDS))
        for each in updates
    ]


def test_the_interval_holds_the_headline_recomputed_across_the_box(intervals):
    factors = np.geomspace(1 / 25, 25, 4)
    for update, interval in intervals:
        risk = interval.risk
        assert interval.pc_low <= risk.pc <= interval.pc_high, update.source
        brute = np.vectorize(risk.rescaled)(factors, factors[:, None])
        assert brute.max() <= 1.01 * interval.pc_high, update.source
        assert brute.min() == pytest.approx(interval.pc_low, rel=0.02, abs=1e-12), update.source
        assert risk.rescaled(*interval.variance_factors_high) == pytest.approx(interval.pc_high, rel=0.01)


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
