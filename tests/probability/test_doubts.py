"""`Risk.doubts` gathers the flags of the event, the message and the calculation that can forbid a green."""

from dataclasses import replace

import numpy as np

from closepass.decision.update_result import UpdateResult
from closepass.flags import Flag
from closepass.messages.model import HardBody
from closepass.probability import collision_risk
from closepass.results.levels import DEFAULT_THRESHOLDS, Thresholds
from tests.probability.encounters import crossing, with_covariances

HBR = HardBody(10.0, "a test")
OF_EVENT = Flag("newer_rejected", "A newer message was rejected.")
OF_MESSAGE = Flag("may_be_cut", "The file may be cut short.")
NOTE = Flag("diluted", "A note forbids nothing.")


def test_doubts_come_from_the_event_the_message_and_the_calculation():
    update = with_covariances(crossing(flags=(NOTE, OF_MESSAGE)), None, None)
    risk = collision_risk(update, HBR).with_doubt(OF_EVENT)
    assert [flag.code for flag in risk.doubts] == ["newer_rejected", "may_be_cut", "no_covariance"]
    assert [flag.code for flag in risk.flags] == ["no_covariance"]


def test_the_doubt_that_could_hide_most_is_told_and_the_first_of_equals():
    low, high = (Flag("states_rounded", "", up_to_pc) for up_to_pc in (1e-6, 1e-3))
    risk = replace(collision_risk(crossing(), HBR), flags=(low, high))
    assert risk.doubt(DEFAULT_THRESHOLDS) is high
    assert risk.with_doubt(OF_MESSAGE).with_doubt(OF_EVENT).doubt(DEFAULT_THRESHOLDS) is OF_EVENT


def test_errors_are_too_wide_only_for_a_given_green_threshold():
    wide = np.diag([3e4, 3e4, 3e4, 1.0, 1.0, 1.0]) ** 2
    risk = collision_risk(with_covariances(crossing(), wide, wide), HBR)
    assert risk.doubts == ()
    assert risk.doubt(DEFAULT_THRESHOLDS).code == "covariance_too_wide"
    assert risk.doubt(Thresholds(green=1e-12)) is None


def test_another_radius_keeps_every_doubt_but_those_of_the_calculation():
    update = crossing(flags=(OF_MESSAGE,))
    risk = replace(collision_risk(update, HBR), flags=(Flag("unverified", "Only at this radius."),))
    result = UpdateResult(update, risk.with_doubt(OF_EVENT), DEFAULT_THRESHOLDS)
    assert result.with_radius(5.0).risk.doubts == (OF_EVENT, OF_MESSAGE)
