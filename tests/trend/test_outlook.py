from dataclasses import replace

import numpy as np
import pytest
from scipy import stats

import closepass
from closepass.common.errors import Unavailable
from closepass.flags import CODES, Flag, Kind
from closepass.messages import HardBody
from closepass.probability import Encounter, Risk
from closepass.results.levels import Thresholds
from closepass.trend import analyse_trend
from closepass.trend.geometry.miss import miss_history
from closepass.trend.geometry.outlook import future_pcs, physical_outlook
from tests.samples import sample_event


def risk_with(major_m, minor_m, miss_m=(300.0, 40.0)):
    gain = np.eye(2, 6) * [[major_m], [minor_m]]
    encounter = Encounter(np.array(miss_m), gain, 0 * gain, 5.0, np.eye(2, 3), 1e4)
    return Risk(encounter.pc, None, "", HardBody(5.0, ""), encounter=encounter, conjunction=object())


def test_the_mean_of_future_pc_is_todays():
    encounter = risk_with(800, 60).encounter
    assert future_pcs(encounter, np.array([0.3, 0.7])).mean() == pytest.approx(encounter.pc, rel=0.02)


def test_the_chance_of_red_is_the_noncentral_chi_squared_one():
    """A round covariance halves each day. Pc ≈ R² / 2σ² exp(-d² / 2σ²), so red is a disc of future misses."""
    risks = [risk_with(sigma, sigma) for sigma in (1600, 800, 400)]
    outlook = physical_outlook(list(zip([5, 4, 3], risks, strict=True)), 2.0, Thresholds())
    radius_m2, move_m2 = 2 * 200**2 * np.log(25 / (2 * 200**2) / 1e-4), 400**2 - 200**2
    assert outlook.sigma_factors == pytest.approx((0.5, 0.5))
    assert outlook.forecast.p_red == pytest.approx(
        stats.ncx2.cdf(radius_m2 / move_m2, 2, 91_600 / move_m2), abs=0.01
    )


def test_a_covariance_that_grows_is_taken_to_stay():
    risks = [risk_with(200, 50), risk_with(400, 60)]
    outlook = physical_outlook([(5, risks[0]), (4, risks[1])], 2.0, Thresholds())
    assert outlook.forecast.quantile([0.01, 0.99]) == pytest.approx(np.log10(risks[-1].pc))


def test_the_outlook_needs_covariances_some_hours_apart():
    with pytest.raises(Unavailable, match="six hours"):
        physical_outlook([(days, risk_with(400, 60)) for days in (4.1, 4)], 2.0, Thresholds())


def red_trend(**options):
    risks = [(days, risk_with(sigma, 60)) for days, sigma in ((5, 1600), (4, 800), (3, 400))]
    return analyse_trend([5, 4, 3], [np.log10(risk.pc) for _, risk in risks], **({"risks": risks} | options))


def test_from_red_the_outlook_leads_and_without_covariances_the_record():
    full, bare = red_trend(), red_trend(risks=())
    assert full.summary.startswith("If the covariance keeps shrinking")
    assert {each.method for each in full.fan()} == {"physical"}
    assert "past events at 1e-4 or more" in bare.summary and "%" not in bare.summary and not bare.fan()
    record = bare.to_dict()["decision"]["record"]
    assert record["red"] + record["yellow"] + record["green"] == record["events"] >= 10


def test_no_forecast_reassures_under_a_flag_that_forbids_it():
    trends = red_trend(), analyse_trend([5, 4, 3], [-6, -9, -14])
    for trend in trends:
        for code in (code for code, entry in CODES.items() if entry.kind is Kind.FORBIDS):
            doubted = replace(trend, flags=(Flag(code, "In doubt."),))
            assert doubted.summary == "In doubt." and not doubted.fan()
            with pytest.raises(Unavailable, match="In doubt"):
                doubted.outlook(1.0)


def test_the_miss_history_agrees_with_sampled_positions():
    latest = closepass.assess(sample_event("peaks-and-falls")).latest
    generator, positions, frames = np.random.default_rng(0), [], []
    for body in (latest.update.primary, latest.update.secondary):
        normal = np.cross(body.position_m, body.velocity_mps)
        frame = np.array([body.position_m, np.cross(normal, body.position_m), normal])
        frames.append(frame / np.linalg.norm(frame, axis=1, keepdims=True))
        positions.append(
            body.position_m
            + generator.multivariate_normal([0, 0, 0], body.cov_rtn[:3, :3], 40_000) @ frames[-1]
        )
    parts = (positions[1] - positions[0]) @ frames[0].T
    history = miss_history([latest.update], [latest.risk])
    assert history.sigmas_m[0, 1:] == pytest.approx(parts.std(axis=0), rel=0.02)
    assert (np.abs(history.values_m[0, 1:] - parts.mean(axis=0)) < 0.02 * parts.std(axis=0)).all()
    assert history.values_m[0, 0] == pytest.approx(np.linalg.norm(history.values_m[0, 1:]), abs=1.0)


def test_a_history_of_pc_alone_has_no_miss():
    latest = closepass.assess(sample_event("peaks-and-falls")).latest
    bare = replace(latest.update, primary=replace(latest.update.primary, position_m=None))
    with pytest.raises(Unavailable, match="only a Pc"):
        miss_history([bare], [replace(latest.risk, miss_m=None)])
