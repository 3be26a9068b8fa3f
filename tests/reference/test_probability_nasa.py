"""Against the values published with NASA's CARA Analysis Tools, and Orekit's for an Earth-fixed message."""

import numpy as np
import pandas as pd
import pytest

import closepass
from closepass.fleet import hard_body
from closepass.messages import HardBody
from closepass.probability import Method, collision_risk, error_cloud, monte_carlo
from closepass.results.levels import DEFAULT_THRESHOLDS
from tests.probability.encounters import with_covariances
from tests.probability.published import published_cases, sigmas_apart


@pytest.fixture(scope="module")
def conjunctions(reference_data):
    cases = published_cases(reference_data, "conjunctions")
    assert len(cases) == 39
    return cases


@pytest.fixture(scope="module")
def alfano(reference_data):
    cases = published_cases(reference_data, "samples")
    assert len(cases) == 11
    return cases


def test_the_classic_pc_is_nasas(conjunctions, alfano):
    for cases, tolerance in ((conjunctions, 1e-6), (alfano, 3e-4)):
        np.testing.assert_allclose(
            [case.risk.pc_2d for case in cases], [case.row.pc_2d for case in cases], tolerance
        )


def test_the_headline_is_nasas_3d_pc(conjunctions):
    for _, risk, row in conjunctions:
        assert risk.pc / row.pc_3d == pytest.approx(1, abs=0.01 if row.relative_speed_mps > 50 else 0.03), (
            row.file
        )
        assert DEFAULT_THRESHOLDS.level(risk.pc) == DEFAULT_THRESHOLDS.level(row.pc_3d), row.file
        assert any(flag.code == "classic_fails" for flag in risk.flags) == row.nasa_rejects_2d, row.file
        assert risk.encounter is None or risk.encounter.pc / risk.pc == pytest.approx(1, abs=0.1), row.file


def test_monte_carlo_agrees_with_nasas(conjunctions):
    for _, risk, row in conjunctions[2::4]:
        assert abs(sigmas_apart(monte_carlo(risk, relative_error=0.02), row)) < 3, row.file


def test_monte_carlo_gives_alfanos_values_over_their_windows(alfano):
    known = [case for case in alfano if np.isfinite(case.row.pc_monte_carlo)]
    assert len(known) == 9
    for _, risk, row in known:
        sampled = monte_carlo(risk, relative_error=0.02, window_s=(-row.half_window_s, row.half_window_s))
        assert sampled.agrees_with(row.pc_monte_carlo), row.file


def test_without_velocity_covariances_no_red_is_lost_and_any_change_is_flagged(conjunctions):
    for update, full, row in conjunctions:
        stripped = with_covariances(update, update.primary.cov_rtn[:3, :3], update.secondary.cov_rtn[:3, :3])
        risk = collision_risk(stripped, full.hbr)
        assert risk.pc > row.pc_3d / 4, row.file
        assert risk.rescaled() == risk.pc >= risk.pc_2d, row.file
        assert risk.pc >= 1e-4 or row.pc_3d < 1e-4, row.file
        assert risk.pc == risk.pc_2d or "velocity_covariance_assumed" in {flag.code for flag in risk.flags}


def test_the_bent_cloud_covers_the_disc_at_the_headlines_sigmas(conjunctions):
    bent = [case.risk for case in conjunctions if case.row.nasa_rejects_2d and case.risk.speed_mps > 1000]
    assert len(bent) > 10
    for risk in bent:
        for sigmas, contour_m in enumerate(error_cloud(risk).contours_m, start=1):
            turns = np.diff(np.unwrap(np.arctan2(*contour_m.T))).sum() / (2 * np.pi)
            assert (abs(turns) > 0.5) == (risk.plane().sigmas < sigmas) or abs(
                risk.plane().sigmas - sigmas
            ) < 0.1


def test_every_nasa_sample_is_assessed(reference_data):
    for path in sorted((reference_data / "nasa" / "samples").iterdir()):
        (event,) = closepass.load(path).events
        risk = collision_risk(event.latest, hard_body(event.latest))
        assert 0 <= risk.pc <= 1, path.name
        assert "NonPD" not in path.name or "covariance_repaired" in {flag.code for flag in risk.flags}


def test_an_earth_fixed_message_gives_orekits_pc_and_its_own_is_a_square(reference_data):
    (event,) = closepass.load(reference_data / "formats" / "orekit" / "ION_SCV8_vs_STARLINK_1233.txt").events
    risk = collision_risk(event.latest, HardBody(10.0, "Orekit's test"))
    assert (risk.method, risk.pc_2d) == (Method.CLASSIC, pytest.approx(3.4965176e-3, rel=1e-6))
    assert "square" in risk.provider_gap


def test_none_of_nasas_conjunctions_is_in_doubt(conjunctions):
    assert [row.file for _, risk, row in conjunctions if risk.doubt(DEFAULT_THRESHOLDS)] == []


def test_the_shared_drag_pc_is_nasas(conjunctions, reference_data):
    expected = pd.read_csv(reference_data / "nasa" / "desk" / "shared_drag_expected.csv", index_col="id")
    for _, risk, row in conjunctions:
        theirs = expected.loc[row.file.removesuffix(".cdm")]
        pc = theirs.pc_curved if row.relative_speed_mps > 50 else theirs.pc_3d
        assert risk.pc_shared_drag == pytest.approx(pc, rel=0.01, abs=0), row.file


def test_nasas_shared_drag_example(reference_data):
    (event,) = closepass.load(reference_data / "nasa" / "desk" / "shared_drag.cdm").events
    risk = collision_risk(event.latest, HardBody(6.0, "NASA's test"))
    assert (risk.pc_2d, risk.pc_shared_drag) == pytest.approx((3.67e-5, 3.20e-5), rel=0.005)
    assert monte_carlo(risk, relative_error=0.02, shared_drag=True).agrees_with(risk.pc_shared_drag)
