from dataclasses import replace

import numpy as np
import pytest

import closepass
from closepass import Settings, Thresholds
from closepass.decision.update_result import UpdateResult
from closepass.messages import Event
from tests.probability.encounters import crossing, with_covariances


def headline(update, **settings):
    return UpdateResult.of(update, Settings(**settings))


def codes(result):
    return result.to_dict()["flags"]


def test_a_providers_pc_that_only_raises_the_alarm_is_not_green_at_any_threshold():
    update = with_covariances(crossing(pc_reported=2e-4), None, None)
    assert headline(update).level == "red"
    assert headline(update, thresholds=Thresholds(red=1e-2, green=1e-3)).level == "unknown"


@pytest.mark.parametrize(
    "cov",
    [np.diag([0.0, 4e4, 2500.0]), np.array([[2500.0, 2e4, 0], [2e4, 4e4, 0], [0, 0, 2500.0]])],
    ids=["an axis with no error", "a correlation of 2"],
)
def test_a_covariance_that_no_errors_can_have_clears_nothing(cov):
    result = headline(with_covariances(crossing(5000), cov, cov))
    assert result.pc < 1e-10
    assert result.level == "unknown"
    assert "covariance_impossible" in codes(result)
    assessment = closepass.assess(Event("pair", (result.update,)))
    assert assessment.significance.p_modified_root < 1e-10
    assert not assessment.significance.ruled_out
    assert assessment.robust.verdict == "undecided"
    assert not assessment.colour.clearance.allows(result.pc, limit=3e-6)


def test_a_covariance_that_rounding_made_indefinite_can_still_be_green():
    cov = np.array([[2500.0, 1.001e4, 0], [1.001e4, 4e4, 0], [0, 0, 2500.0]])
    result = headline(with_covariances(crossing(5000), cov, cov))
    assert "covariance_repaired" in codes(result)
    assert result.level == "green"


def test_a_worse_update_created_at_the_same_time_is_not_hidden():
    def level(*updates):
        return closepass.assess(Event("pair", updates)).level

    assert level(crossing(100), crossing(5000)) == level(crossing(100)) != "green"
    assert level(replace(crossing(100), days_to_tca=2.0), crossing(5000)) == "green"


def test_an_assumed_radius_and_a_missing_classic_pc_are_flagged():
    assert "hbr_assumed" in codes(headline(crossing()))
    assert "hbr_assumed" not in codes(headline(crossing(), hbr_m=20))
    update = crossing(pc_reported=1e-5)
    bare = replace(update, primary=replace(update.primary, position_m=None))
    assert codes(headline(bare)) == ["no_geometry"]
    abreast = replace(update, secondary=replace(update.secondary, velocity_mps=update.primary.velocity_mps))
    assert headline(abreast).pc_2d is None
    assert "no_plane" in codes(headline(abreast))


def test_a_real_pass_far_out_of_reach_stays_green_without_velocity_rows(reference_data):
    (event,) = closepass.load(reference_data / "nasa/samples/SingleCovTestCase1-1.cdm").events
    assert closepass.assess(event).level == "green"
