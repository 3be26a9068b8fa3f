"""The interval and the margins against the headline itself, where planes are least to be trusted."""

import numpy as np
import pytest

from closepass.probability import collision_risk
from closepass.results.levels import DEFAULT_THRESHOLDS
from closepass.robust import robust_interval
from tests.probability.regimes import REGIMES, regime_conjunction
from tests.robust.against_headline import escape, margin_errors, missed_changes


def test_a_slow_pairs_result_is_the_same_whatever_was_asked_before():
    update, body = regime_conjunction(0, "geostationary co-location")
    used, fresh = collision_risk(update, body), collision_risk(update, body)
    assert used.window_s
    robust_interval(update, used, DEFAULT_THRESHOLDS, primary_variance_range=(0.3, 7))
    after, alone = (robust_interval(update, risk, DEFAULT_THRESHOLDS) for risk in (used, fresh))
    assert after.to_dict() == alone.to_dict()


@pytest.mark.parametrize(("seed", "error_sigmas"), [(0, None), (1, 6.0)])
@pytest.mark.parametrize("regime", REGIMES)
def test_the_interval_holds_the_headline_and_margins_land(regime, seed, error_sigmas):
    update, body = regime_conjunction(seed, regime, error_sigmas)
    interval = robust_interval(update, collision_risk(update, body), DEFAULT_THRESHOLDS)
    rng = np.random.default_rng(seed)
    assert escape(interval, rng, points=6) < 1e-3
    assert max(margin_errors(interval), default=0) < 0.005
    assert not missed_changes(interval, rng, points=1)
