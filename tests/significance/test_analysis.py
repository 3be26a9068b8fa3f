import json
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.stats import ncx2, norm

from closepass.common.errors import InputError, Unavailable
from closepass.flags import Flag
from closepass.messages import HardBody
from closepass.probability import collision_risk
from closepass.results.levels import Thresholds
from closepass.significance import (
    dense_curve,
    epsilon_from_losses,
    miss_p_value,
    miss_pivots,
    miss_significance,
    pooled_significance,
    significance_history,
)
from closepass.significance.analysis import SignificanceQuestion, run_test
from closepass.significance.calibration import calibrate
from closepass.significance.models.plane import PlaneModel
from tests.probability.encounters import crossing, make_update, random_conjunction
from tests.significance import paper

HBR = HardBody(20.0, "test")


def analysed(update, **options):
    return miss_significance(update, collision_risk(update, HBR), **options)


def in_plane(miss_m, sigmas_m, threshold_m=20.0, hbr_m=20.0):
    model = PlaneModel(np.array(miss_m, dtype=float), np.diag(np.square(sigmas_m, dtype=float)))
    return run_test(SignificanceQuestion(threshold_m, 1e-4, 0.95, hbr_m, is_red=False), model, ())


def codes(result):
    return {flag.code for flag in result.flags}


def test_case_c_keeps_the_published_p_values():
    result = in_plane(paper.CASE_C_MISS_M, paper.CASE_C_SIGMAS_M, threshold_m=10)
    assert (result.p_wald, result.p_root, result.p_modified_root) == pytest.approx(
        (0.46939, 0.46937, 0.57594), abs=1e-5
    )
    assert result.miss_low_m == 0


@pytest.mark.parametrize("confidence", [0.5, 0.95, 0.9999])
def test_limits_have_their_exact_error_rate_for_round_errors(confidence):
    result = in_plane([48, 64], [10, 10])

    def chance_of_a_wider_miss(true_m):
        return ncx2.sf(8**2, 2, (true_m / 10) ** 2)

    low_m, high_m = result.interval(confidence)
    assert chance_of_a_wider_miss(low_m) == pytest.approx((1 - confidence) / 2, rel=1e-3)
    assert 1 - chance_of_a_wider_miss(high_m) == pytest.approx((1 - confidence) / 2, rel=1e-3)
    assert chance_of_a_wider_miss(result.interval(confidence, "lower").low_m) == pytest.approx(
        1 - confidence, rel=1e-3
    )
    assert chance_of_a_wider_miss(result.interval(confidence, "upper").high_m) == pytest.approx(
        confidence, rel=1e-3
    )
    assert chance_of_a_wider_miss(result.miss_corrected_m) == pytest.approx(0.5, abs=1e-3)


@pytest.mark.parametrize(("miss_m", "sigmas_m"), [([900, 150], [200, 40]), ([9e4, 700], [3e4, 30])])
def test_limits_are_where_the_public_p_value_crosses(miss_m, sigmas_m):
    result, cov_m2 = in_plane(miss_m, sigmas_m), np.diag(np.square(sigmas_m))
    found = miss_p_value(miss_m, cov_m2, [20, result.miss_low_m, result.miss_corrected_m])
    assert found == pytest.approx([result.p_exact, 0.025, 0.5], rel=1e-4, abs=0)
    assert miss_p_value(miss_m, cov_m2, result.miss_high_m, tail="closer") == pytest.approx(0.025, rel=1e-4)


def test_the_lower_limit_leaves_out_no_distance_that_the_test_keeps():
    generator = np.random.default_rng(0)
    for _ in range(300):
        sigmas_m = 30 * np.array([10 ** generator.uniform(0, 3), 1])
        angle = generator.uniform(0, np.pi / 2)
        miss_m = sigmas_m * generator.uniform(2.3, 3.2) * [np.cos(angle), np.sin(angle)]
        if low_m := in_plane(miss_m, sigmas_m, 2.0, 2.0).miss_low_m:
            assert miss_p_value(miss_m, np.diag(sigmas_m**2), np.geomspace(2, low_m, 30)).max() < 0.0251


def test_p_keeps_its_precision_near_1e_300():
    result = in_plane([390, 0], [10, 10])
    assert np.log(result.p_root) == pytest.approx(norm.logsf(37.0))
    assert 1e-301 < result.p_root < result.p_modified_root < 1e-297
    assert "p < 1e-300" in in_plane([5e4, 0], [10, 10]).summary


@given(
    st.sampled_from([0.0, 0.01, 1.0, 2.5, 8.0]),
    st.sampled_from([0.0, 0.5, 3.0, 200.0]),
    st.sampled_from([0.05, 10.0, 3000.0]),
    st.sampled_from([1.0, 30.0, 1e4]),
)
def test_edges_give_a_monotone_curve_and_an_interval_that_agrees_with_p(major, minor, sigma_m, aspect):
    miss_m, sigmas_m = [major * aspect * sigma_m, minor * sigma_m], [aspect * sigma_m, sigma_m]
    result = in_plane(miss_m, sigmas_m)
    assert None not in json.loads(json.dumps(result.to_dict(), allow_nan=False)).values()
    assert (
        0 <= result.miss_low_m <= result.miss_corrected_m <= result.miss_m * (1 + 1e-6) <= result.miss_high_m
    )
    assert result.miss_high_m > 0.9 * sigmas_m[0]
    assert (result.miss_low_m > 20) == (result.p_exact < 0.025)
    assert (np.diff(dense_curve(result).repaired_root) <= 0).all()
    assert len(result.summary) <= 140


def test_the_modified_root_is_kept_monotone_though_its_raw_value_turns_back():
    miss_m, sigmas_m, thresholds_m = [2500, 60], [1000, 30], np.geomspace(20, 4000, 25)
    raw = norm.sf(miss_pivots(miss_m, np.diag(np.square(sigmas_m)), thresholds_m).modified_root)
    results = [in_plane(miss_m, sigmas_m, threshold_m) for threshold_m in thresholds_m]
    repaired = np.array([result.p_modified_root for result in results])
    assert (np.diff(raw) < 0).any()
    # The lowest r* between the disc and the threshold is found on a grid.
    assert (np.diff(np.log(repaired)) > -1e-4).all()
    assert (repaired >= raw * (1 - 1e-9)).all()
    assert repaired[0] == pytest.approx(raw[0])
    assert "modified_root_turns_back" in codes(results[0])
    assert not in_plane([300, 0], [10, 10], 200, 200).flags


def test_a_red_event_never_reads_as_safe():
    update = crossing(miss_m=120.0, sigmas_m=(30, 30, 30))
    lax = analysed(update, epsilon=0.1)
    assert lax.p_exact < 0.1 and not lax.ruled_out
    assert "Pc is red" in lax.summary
    assert analysed(update, epsilon=0.1, thresholds=Thresholds(red=0.05)).ruled_out


def test_a_message_that_contradicts_itself_clears_nothing():
    assert analysed(crossing(5000.0)).ruled_out
    assert not analysed(
        crossing(5000.0, flags=(Flag("miss_disagrees", "The stated miss differs."),))
    ).ruled_out


def test_a_threshold_inside_the_disc_clears_nothing():
    result = in_plane([15, 0], [0.1, 0.1], threshold_m=10)
    assert result.p_modified_root < 1e-100 and not result.ruled_out


@pytest.mark.parametrize("kind", ["crossing", "head-on", "overtaking", "slow"])
def test_p_is_never_below_the_headline_pc(kind):
    checked = 0
    for seed in range(12):
        update, hbr = random_conjunction(seed, "low", kind)
        risk = collision_risk(update, hbr)
        try:
            result = miss_significance(update, risk)
        except Unavailable as reason:
            assert reason.flag.code == "no_plane"
            continue
        checked += 1
        assert result.p >= risk.pc
    assert checked >= 3


def uncertain_course(velocity_sigma_mps):
    """Overtaking at 30 m/s, with 500 m of error across the orbit, which is along that velocity."""
    states = [[7e6, 0, 0, 0, 7546.0, 0], [7e6 + 110, 0, 0, 0, 7546.0, 30.0]]
    sigmas = [15, 15, 350, velocity_sigma_mps, velocity_sigma_mps, 1e-3]
    return make_update(states, [np.diag(np.square(sigmas))] * 2)


def test_uncertain_velocity_switches_to_six_dimensions_and_weakens_the_evidence():
    known, uncertain = analysed(uncertain_course(1e-3)), analysed(uncertain_course(1.0))
    assert (known.method, uncertain.method) == ("plane", "six_dimensional")
    assert "velocity_uncertainty" in codes(uncertain)
    assert known.ruled_out and uncertain.p > 100 * known.p
    assert uncertain.to_dict()["p_exact"] is None


def test_the_bayesian_approximation_is_checked_against_the_integral():
    sound = in_plane([100, 30], [8, 5], 80, 80).posterior()
    assert sound.holds and sound.approximate == pytest.approx(sound.integrated, rel=0.01)
    assert not in_plane([500, 5], [17000, 90]).posterior().holds


def test_pooling_equal_updates_divides_the_covariance_and_never_clears():
    update = crossing(miss_m=250.0)
    risk = collision_risk(update, HBR)
    repeat = replace(update, new_tracking=False)
    other_series = replace(update, series="another provider")
    assessed = [(each, risk) for each in (update, repeat, other_series, update, update, update)]
    pooled = pooled_significance(assessed, miss_significance(update, risk))
    expected = miss_pivots(risk.plane().miss_m, risk.plane().cov_m2 / 4, 20)
    assert pooled.p_root == pytest.approx(norm.sf(expected.root), rel=1e-6, abs=0)
    assert pooled.p_modified_root < 1e-4 and not pooled.ruled_out
    assert "pooled_updates" in codes(pooled) and "pooled_updates_disagree" not in codes(pooled)
    assert len(significance_history(assessed)) == 5
    with pytest.raises(Unavailable, match="two updates"):
        pooled_significance(assessed[:2], pooled)


def test_pooling_notices_updates_that_disagree():
    assessed = [(update, collision_risk(update, HBR)) for update in (crossing(100.0), crossing(900.0))]
    assert "pooled_updates_disagree" in codes(pooled_significance(assessed, analysed(assessed[-1][0])))


def test_calibration_at_case_c_gives_table_5_and_the_bias_of_figure_2():
    result = in_plane(paper.CASE_C_MISS_M, paper.CASE_C_SIGMAS_M, 5, 5)
    check = calibrate(result, truth="estimate")
    assert 100 * check.too_safe_rates[:3, 0] == pytest.approx([3.5192, 4.4715, 2.5252], abs=0.12)
    # The paper: at a hundredth of the variance Pc is near 1e-3, and 25% of its estimates are below 1e-4.
    assert 1e-3 < check.pc_at_truth[0] < 3e-3
    assert 5e-5 < check.pc_quantiles[0, 1] < 2e-4
    assert check.too_safe_rates[3, 0] < 0.025 and check.too_close_rates[3, 0] < 0.026
    assert check.pc_underestimated > 0.5


def test_calibration_can_put_the_truth_on_the_threshold():
    check = calibrate(in_plane([300, 0], [10, 10], 100, 100))
    exact = ncx2.sf((10 + 1.95996) ** 2, 2, 100)
    assert check.true_miss_m == 100
    assert check.too_safe_rates[:, 0] == pytest.approx([exact, exact, 0.025, 0.025], abs=1e-3)


def test_at_epsilon_acting_and_waiting_cost_the_same():
    epsilon = epsilon_from_losses(collision=5e7, needless_maneuver=4e3, needed_maneuver=9e3)
    assert epsilon * 5e7 == pytest.approx((1 - epsilon) * 4e3 + epsilon * 9e3)


@pytest.mark.parametrize("losses", [(1, 0, 0), (1, 1, 1), (5, 1, -1), (np.inf, 1, 1), (5, np.nan, 1)])
def test_senseless_losses_are_refused(losses):
    with pytest.raises(InputError):
        epsilon_from_losses(*losses)


@pytest.mark.parametrize("options", [{"threshold_m": 0}, {"epsilon": 1}, {"confidence": 95}])
def test_senseless_settings_are_refused(options):
    with pytest.raises(InputError):
        analysed(crossing(), **options)
