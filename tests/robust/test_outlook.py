import json
from dataclasses import replace

import pytest

from closepass.common.errors import InputError, Unavailable
from closepass.flags import Flag
from closepass.fleet import hard_body
from closepass.messages import load
from closepass.probability import collision_risk
from closepass.results.levels import DEFAULT_THRESHOLDS, Thresholds
from closepass.robust import Verdict, robust_interval
from closepass.robust.tracking import tracking_outlook


def interval_of(update):
    return robust_interval(update, collision_risk(update, hard_body(update)), DEFAULT_THRESHOLDS)


@pytest.fixture(scope="module")
def update(sample_data):
    return load(sample_data / "messages" / "diluted").events[0].latest


def test_useless_tracking_leaves_the_interval_where_it_is(update):
    now = interval_of(update)
    outlook = tracking_outlook(update, now, [6], 1e5, tracked=["primary"], particles=20_000)
    assert outlook.reach.pc_high == pytest.approx(now.pc_high, rel=0.05)
    assert outlook.outcomes[:, 1] == pytest.approx(now.pc_high, rel=0.05)
    assert outlook.summary.startswith("Waiting is unlikely to settle it")


def test_good_tracking_clears_a_miss_and_never_a_collision(update):
    outlook = tracking_outlook(update, interval_of(update), [20, 13, 6.4], 10, particles=10_000)
    assert outlook.shares()[Verdict.SAFE] > 0.75
    assert outlook.shares(colliding=True)[Verdict.SAFE] < 0.01
    assert outlook.outcomes_if_colliding[:, 1].max() < 1.05 * outlook.reach.pc_high
    assert len(outlook.summary) <= 140
    assert "outlook_optimistic" in json.dumps(outlook.to_dict(), allow_nan=False)


def test_a_red_that_tracking_would_mostly_clear_is_not_called_settled(update):
    ranges = {"primary_variance_range": (0.5, 2), "secondary_variance_range": (0.5, 2)}
    risk = collision_risk(update, hard_body(update))
    now = robust_interval(update, risk, Thresholds(red=risk.pc / 3), **ranges)
    outlook = tracking_outlook(update, now, [20, 13, 6.4], 10, particles=5_000)
    assert now.verdict is Verdict.RED
    assert outlook.shares()[Verdict.SAFE] > 0.5
    assert outlook.summary.startswith("Red now, but tracking could change that")


def test_no_outcome_is_safe_while_the_message_is_in_doubt(update):
    doubtful = replace(update, flags=(Flag("may_be_cut", ""),))
    outlook = tracking_outlook(doubtful, interval_of(doubtful), [20, 13, 6.4], 10, particles=5_000)
    assert outlook.outcomes[:, 1].min() < 1e-7
    assert outlook.shares()[Verdict.SAFE] == 0
    assert not any(word in outlook.summary.lower() for word in ("safe", "settle"))
    assert outlook.reach.clearance.doubt


@pytest.mark.parametrize(
    ("hours", "accuracy_m", "words"),
    [([], 50, "from 1 to 6"), ([-1], 50, "not between"), ([999], 50, "not between"), ([5], 0, "accuracy")],
)
def test_a_plan_that_makes_no_sense_is_refused(update, hours, accuracy_m, words):
    with pytest.raises(InputError, match=words):
        tracking_outlook(update, interval_of(update), hours, accuracy_m)


def test_a_message_without_velocity_covariance_says_so(update):
    bare = replace(update, secondary=replace(update.secondary, cov_rtn=update.secondary.cov_rtn[:3, :3]))
    with pytest.raises(Unavailable, match="no velocity covariance"):
        tracking_outlook(bare, interval_of(bare), [5], 50)
