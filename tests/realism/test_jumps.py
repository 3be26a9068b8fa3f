from dataclasses import replace

import numpy as np
import pytest

from closepass.common.errors import Unavailable
from closepass.messages import HardBody
from closepass.probability import collision_risk
from closepass.realism import miss_jumps
from closepass.results.levels import Thresholds
from tests.realism.simulated import archive, close_call

HBR = HardBody(20.0, "test")


def history(*updates):
    return [(update, collision_risk(update, HBR)) for update in updates]


def moved(update, by_m):
    return replace(update, secondary=replace(update.secondary, position_m=update.secondary.position_m + by_m))


def test_a_jump_is_measured_against_both_covariances():
    update, risk = close_call((0.0, 0.0))
    plane, move_m = risk.classic, np.array([30.0, -20.0])
    (step,) = miss_jumps(history(update, moved(update, move_m @ plane.axes))).steps
    assert step.metres == pytest.approx(np.hypot(*move_m), rel=0.01)
    assert step.sigmas == pytest.approx(np.sqrt(move_m @ np.linalg.solve(2 * plane.cov_m2, move_m)), rel=0.01)


def test_honest_covariances_are_seldom_accused_and_small_ones_often():
    def accused(sigma_factor):
        return np.mean([miss_jumps(history(*each.updates)).too_small for each in archive(60, sigma_factor)])

    assert accused(1.0) <= 0.02
    assert accused(4.0) > 0.6


def test_it_warns_only_where_such_errors_would_worsen_the_colour():
    update, risk = close_call((150.0, 3000.0))
    updates = history(moved(update, 1500 * risk.classic.axes[1]), update)
    assert [flag.code for flag in miss_jumps(updates).flags] == ["jumps_could_matter"]
    assert [flag.code for flag in miss_jumps(updates, Thresholds(0.5, 0.1)).flags] == ["miss_jumped"]
    assert "too small" in miss_jumps(updates).summary


def test_one_update_has_no_jump_and_a_repeat_tests_nothing():
    update = close_call()[0]
    with pytest.raises(Unavailable, match="two updates"):
        miss_jumps(history(replace(update, secondary=replace(update.secondary, cov_rtn=None)), update))
    assert "not been tested" in miss_jumps(history(update, update)).summary
