"""Made-up messages that are easy to get wrong, against independent two-body Monte Carlo."""

import numpy as np
import pytest

import closepass
from closepass import Settings, Thresholds
from closepass.decision.update_result import UpdateResult
from closepass.probability.covariance import has_velocity_errors
from tests.probability.regimes import with_tca_moved


@pytest.fixture
def fault(reference_data):
    def headline(name, later_s=0.0, **settings):
        (event,) = closepass.load(reference_data / "faults" / name).events
        return UpdateResult.of(with_tca_moved(event.latest, later_s), Settings(**settings))

    return headline


@pytest.mark.parametrize(("radius_m", "expected"), [(60, 0.182), (64, 0.400), (70, 0.782)])
def test_a_larger_radius_gives_a_higher_pc(fault, radius_m, expected):
    assert fault("larger_radius_lower_pc.cdm", hbr_m=radius_m).pc == pytest.approx(expected, abs=0.003)


@pytest.mark.parametrize("later_s", [0.0, 0.004])
def test_a_tca_at_the_widest_gap_counts_both_sides(fault, later_s):
    assert fault("tca_at_widest_gap.cdm", later_s).pc == pytest.approx(4.17e-3, abs=0.09e-3)


def test_missing_velocity_rows_are_bounded_above_the_true_pc(fault):
    result = fault("no_velocity_rows.cdm")
    doubt = result.risk.doubt(result.thresholds)
    assert (result.level, doubt.code) == ("unknown", "velocity_covariance_assumed")
    assert 1.55e-6 < doubt.up_to_pc < 1e-4
    assert fault("no_velocity_rows.cdm", thresholds=Thresholds(red=1e-3, green=1e-4)).level == "green"


def test_errors_too_wide_for_any_other_colour_are_unknown(fault):
    result = fault("useless_covariance.kvn")
    assert (result.level, result.risk.doubt(result.thresholds).code) == ("unknown", "covariance_too_wide")
    assert fault("useless_covariance.kvn", thresholds=Thresholds(green=1e-12)).level == "yellow"


def test_round_off_in_a_variance_is_zero(fault):
    result = fault("round_off_variance.cdm")
    assert has_velocity_errors(result.update.primary.cov_rtn)
    assert not result.risk.conjunction.velocity_errors_assumed


@pytest.mark.parametrize(
    ("name", "factors", "expected", "error"),
    [
        ("falsely_safe_low_orbit.cdm", (25, 25), 2.7e-4, 0.2e-4),
        ("falsely_safe_transfer_orbit.cdm", (25, 25), 9.7e-7, 0.6e-7),
        ("falsely_safe_shallow.cdm", (0.04, 25), 4.9e-7, 0.6e-7),
    ],
)
def test_wider_errors_find_the_risk_elsewhere(fault, name, factors, expected, error):
    assert fault(name).risk.rescaled(*factors) == pytest.approx(expected, abs=2 * error)


def test_a_head_on_pairs_next_approach_comes_into_reach_gradually(fault):
    sigma_factors = np.geomspace(1, 5, 60)
    pcs = fault("falsely_safe_low_orbit.cdm").risk.rescaled_many(
        np.outer(sigma_factors, [0, 1]) ** 2 + [1, 0]
    )
    rising = pcs[1:] > 1e-9
    assert rising.any()
    assert (pcs[1:][rising] < 3 * pcs[:-1][rising]).all()
