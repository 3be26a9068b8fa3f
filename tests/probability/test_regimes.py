"""Properties that the headline has in every regime."""

from dataclasses import replace

import numpy as np
import pytest

from closepass.probability import collision_risk, monte_carlo
from closepass.probability.estimate import curved_pcs
from closepass.results.levels import DEFAULT_THRESHOLDS
from tests.probability.encounters import with_covariances
from tests.probability.regimes import REGIMES, regime_conjunction, with_tca_moved

pytestmark = pytest.mark.parametrize("regime", REGIMES)
# Two methods count as the same within 0.3%, and the time integration has the same tolerance.
SAME = 0.006
RESOLVED_PC = 1e-25


def test_pc_does_not_fall_as_the_radius_grows(regime):
    for seed in range(6):
        risk = collision_risk(*regime_conjunction(seed, regime))
        pcs = np.array([risk.rescaled(hbr_m=radius_m) for radius_m in np.geomspace(1, 80, 9)])
        assert (pcs[1:] >= (1 - SAME) * pcs[:-1] - RESOLVED_PC).all(), seed


def test_pc_does_not_jump_with_a_millisecond_of_tca(regime):
    for seed in range(10):
        update, hbr = regime_conjunction(seed, regime)
        pcs = [collision_risk(with_tca_moved(update, seconds), hbr).pc for seconds in (-1e-3, 0, 1e-3)]
        assert max(pcs) <= (1 + SAME) * min(pcs) + RESOLVED_PC, seed


def test_a_batch_of_scales_is_the_headline_of_each_scaled_message(regime):
    update, hbr = regime_conjunction(0, regime)
    factors = np.exp(np.random.default_rng(0).uniform(-2, 2, (4, 2)))
    scaled = [
        with_covariances(update, first * update.primary.cov_rtn, second * update.secondary.cov_rtn)
        for first, second in factors
    ]
    np.testing.assert_allclose(
        collision_risk(update, hbr).rescaled_many(factors),
        [collision_risk(each, hbr).pc for each in scaled],
        rtol=1e-4,
        atol=RESOLVED_PC,
    )


def test_the_headline_agrees_with_sampling(regime):
    risk = collision_risk(*regime_conjunction(1, regime, error_sigmas=1))
    assert monte_carlo(risk, relative_error=0.04).agrees_with(risk.pc)
    conjunction = risk.conjunction
    (curved,), _ = curved_pcs(conjunction.states[None], conjunction.roots[None], conjunction.hbr_m)
    assert risk.method == "3d" or curved == pytest.approx(risk.pc, rel=SAME)


def test_leaving_out_the_velocity_rows_gives_no_wrong_green(regime):
    for seed in range(12):
        update, hbr = regime_conjunction(seed, regime, error_sigmas=1 + seed % 3)
        bare = with_covariances(update, update.primary.cov_rtn[:3, :3], update.secondary.cov_rtn[:3, :3])
        full, risk = collision_risk(update, hbr), collision_risk(bare, hbr)
        highest = max([1.2 * risk.pc, *(flag.up_to_pc or 0.0 for flag in risk.flags)])
        assert full.pc <= max(highest, 1e-9), seed
        assert full.pc < 1e-7 or not risk.clearance(DEFAULT_THRESHOLDS).allows(risk.pc), seed


def test_a_drag_error_of_zero_changes_nothing_and_a_shared_one_agrees_with_sampling(regime):
    update, hbr = regime_conjunction(1, regime, error_sigmas=0.7)

    def with_drag(share):
        """That share of each in-track error, and of all that goes with it."""
        primary, secondary = (
            replace(body, drag_error_rtn=share * body.cov_rtn[1] / np.sqrt(body.cov_rtn[1, 1]))
            for body in (update.primary, update.secondary)
        )
        return collision_risk(replace(update, primary=primary, secondary=secondary), hbr)

    assert with_drag(0.0).pc_shared_drag == with_drag(0.0).pc
    risk = with_drag(0.9)
    assert monte_carlo(risk, relative_error=0.04, shared_drag=True).agrees_with(risk.pc_shared_drag)
