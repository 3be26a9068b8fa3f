from dataclasses import replace

import numpy as np
import pytest

import closepass
from closepass import Settings, Thresholds
from closepass.decision.headline import Headline
from closepass.flags import Flag
from closepass.maneuver import trade_space
from closepass.messages import Event
from closepass.realism import what_if
from tests.probability.encounters import crossing, random_conjunction, with_covariances


def headline(update, **settings):
    return Headline.of(update, Settings(**settings))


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
    with pytest.raises(closepass.Unavailable, match="cannot be trusted"):
        trade_space(result.update, result.risk)


def test_a_covariance_that_rounding_made_indefinite_can_still_be_green():
    cov = np.array([[2500.0, 1.001e4, 0], [1.001e4, 4e4, 0], [0, 0, 2500.0]])
    result = headline(with_covariances(crossing(5000), cov, cov))
    assert "covariance_repaired" in codes(result)
    assert result.level == "green"


def test_a_neighbouring_approach_counts_against_the_users_own_thresholds():
    update, hbr = random_conjunction(101, "low", "slow")
    radius_m = hbr.radius_m
    while (result := headline(update, hbr_m=radius_m)).risk.pc_nearby >= 1e-7:
        radius_m /= 2
    between = np.sqrt(result.pc * result.risk.pc_nearby)
    assert result.level == "green"
    assert result.pc < between
    strict = headline(update, hbr_m=radius_m, thresholds=Thresholds(green=between))
    assert strict.level == "unknown"
    assert "nearby_approach" in codes(strict)
    stricter = headline(update, hbr_m=radius_m, thresholds=Thresholds(red=between, green=result.pc))
    assert stricter.summary.startswith("Yellow")
    assert "red within half an orbit" in stricter.summary


def test_a_pc_that_rests_on_assumed_velocity_errors_needs_a_margin_to_be_green():
    update, hbr = random_conjunction(101, "low", "slow")
    update = with_covariances(update, update.primary.cov_rtn[:3, :3], update.secondary.cov_rtn[:3, :3])
    risk = replace(headline(update, hbr_m=hbr.radius_m).risk, pc=5e-8, pc_nearby=0.0)
    assert Headline(update, risk, Thresholds()).level == "unknown"
    assert Headline(update, replace(risk, pc=1e-9), Thresholds()).level == "green"


def test_a_what_if_is_not_green_on_a_message_in_doubt():
    assert what_if(headline(crossing(5000)).risk).level == "green"
    assert what_if(headline(crossing(5000, flags=(Flag("newer_rejected", ""),))).risk).level == "unknown"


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
