from dataclasses import replace

import numpy as np
import pytest

import closepass
from closepass.common.errors import Unavailable
from closepass.flags import CODES, Flag, Kind
from closepass.messages import HardBody
from closepass.orbits.frames import rtn_axes
from closepass.probability import collision_risk
from closepass.realism import Case, MixtureKind, Profiles, agreement, fit_mixture, realistic_pc, reclassify
from closepass.realism.mixture_pc import mixture_pc
from closepass.realism.mixtures.mixture import AS_STATED, scale_mixture
from closepass.results.levels import Level, Thresholds
from tests.probability.regimes import REGIMES, regime_conjunction
from tests.realism.simulated import KNOWN, close_call, draw, known_profiles

# The primary is known so much better that only a large factor on it shows.
STRETCHED = replace(KNOWN, covariances=4 * KNOWN.covariances)


def sampled_hits(update, primary, secondary, count):
    """Straight-line passes of errors drawn in each object's RTN frame, with no use of the plane."""
    generator = np.random.default_rng(0)
    positions = [
        body.position_m
        + draw(mixture, count, generator)
        @ np.linalg.cholesky(body.cov_rtn[:3, :3]).T
        @ rtn_axes(body.position_m, body.velocity_mps)
        for body, mixture in ((update.primary, primary), (update.secondary, secondary))
    ]
    velocity = update.secondary.velocity_mps - update.primary.velocity_mps
    misses = np.linalg.norm(np.cross(positions[1] - positions[0], velocity), axis=1) / np.linalg.norm(
        velocity
    )
    return np.count_nonzero(misses < 20.0)


@pytest.mark.parametrize(
    ("primary", "secondary"), [(AS_STATED, KNOWN), (STRETCHED, AS_STATED), (STRETCHED, KNOWN)]
)
def test_mixture_pc_matches_brute_force(primary, secondary):
    update, risk = close_call((50.0, 450.0))
    expected = 1_000_000 * mixture_pc(risk, primary, secondary).pc
    assert abs(sampled_hits(update, primary, secondary, 1_000_000) - expected) < 4 * expected**0.5
    assert abs(1_000_000 * risk.pc - expected) > 8 * expected**0.5


def test_the_stated_covariances_give_the_headline():
    _, risk = close_call()
    assert mixture_pc(risk, AS_STATED, AS_STATED).pc == pytest.approx(risk.pc, rel=1e-9)


def test_the_credible_interval_covers_the_true_pc():
    _, risk = close_call()
    true_pc = mixture_pc(risk, AS_STATED, KNOWN).pc
    fits = (fit_mixture(draw(KNOWN, 500, np.random.default_rng(seed))) for seed in range(60))
    lows, highs = np.transpose([mixture_pc(risk, AS_STATED, fitted).interval for fitted in fits])
    assert np.mean((lows < true_pc) & (true_pc < highs)) >= 0.85
    assert np.median(highs / lows) < 3


def test_a_plane_that_misses_what_a_wide_component_hits_is_not_trusted():
    _, risk = close_call()
    mixture = scale_mixture(np.array([0.9, 0.1]), np.array([1.0, 9.0]))
    misleading = replace(risk, encounter=replace(risk.plane(), miss_m=np.array([0.0, 5000.0])))
    result = mixture_pc(misleading, AS_STATED, mixture)
    assert not result.in_plane
    assert result.pc == pytest.approx(0.9 * risk.pc + 0.1 * risk.rescaled(1.0, 9.0))


@pytest.mark.parametrize("method", MixtureKind)
def test_heavy_tails_raise_a_distant_miss(method):
    update, risk = close_call()
    realism = realistic_pc(update, risk, known_profiles(), method=method)
    assert (realism.nominal_level, realism.level) == (Level.YELLOW, Level.RED)
    assert (realism.pc_low is not None) == (method is MixtureKind.MATRIX)
    assert realism.to_dict()["profile"] == "secondary: any secondary, from errors.csv"
    assert "profile_assumed" in realism.to_dict()["flags"]
    assert len(realism.summary) <= 140


def test_a_downgrade_does_not_read_as_an_all_clear():
    update, risk = close_call((8.0, -80.0))
    realism = realistic_pc(
        update, risk, known_profiles(), Thresholds(red=0.99 * risk.pc), method=MixtureKind.PERCENTILE
    )
    assert realism.level is Level.YELLOW
    assert realism.summary.endswith("does not clear it: the event stays red.")
    assert len(realism.summary) <= 140


def case_of(update, risk, level=None):
    thresholds = Thresholds()
    return Case(str(id(risk)), update, risk, thresholds, level or risk.clearance(thresholds).level(risk.pc))


def test_nothing_is_green_under_any_flag_that_forbids_it():
    sound, sound_risk = close_call((3000.0, 30_000.0))
    for profiles in Profiles.typical(), known_profiles():
        assert realistic_pc(sound, sound_risk, profiles).level is Level.GREEN
        for code in (code for code, entry in CODES.items() if entry.kind is Kind.FORBIDS):
            update = replace(sound, flags=(Flag(code, ""),))
            case = case_of(update, collision_risk(update, sound_risk.hbr))
            realism = realistic_pc(update, case.risk, profiles)
            assert realism.level is Level.UNKNOWN
            assert "green" not in realism.summary
            assert reclassify([case], profiles).moves == {(Level.UNKNOWN, Level.UNKNOWN): 1}
        assert {each.level for each in agreement([case], profiles).events[0].values()} == {Level.UNKNOWN}


@pytest.mark.parametrize("regime", REGIMES)
def test_each_component_has_the_headline_of_a_message_with_its_errors(regime):
    update, hbr = regime_conjunction(1, regime, error_sigmas=5)
    wider = replace(update, secondary=replace(update.secondary, cov_rtn=16 * update.secondary.cov_rtn))
    risk, mixture = collision_risk(update, hbr), scale_mixture(np.array([0.9, 0.1]), np.array([1.0, 16.0]))
    expected = 0.9 * risk.pc + 0.1 * collision_risk(wider, hbr).pc
    assert mixture_pc(risk, AS_STATED, mixture).pc == pytest.approx(expected, rel=0.01)


@pytest.mark.parametrize(
    ("name", "factors", "sampled_pc"),
    [("low_orbit", (25, 25), 2.7e-4), ("transfer_orbit", (25, 25), 9.7e-7), ("shallow", (0.04, 25), 4.9e-7)],
)
def test_wider_errors_leave_the_stated_plane(reference_data, name, factors, sampled_pc):
    (event,) = closepass.load(reference_data / "faults" / f"falsely_safe_{name}.cdm").events
    mixtures = (scale_mixture(np.array([0.5, 0.5]), np.array([factor, factor], float)) for factor in factors)
    assert mixture_pc(closepass.assess(event).headline.risk, *mixtures).pc == pytest.approx(
        sampled_pc, rel=0.3
    )


def test_a_component_with_no_pc_forbids_a_green(monkeypatch):
    update, risk = close_call((3000.0, 30_000.0))
    monkeypatch.setattr(type(risk), "rescaled_many", lambda _, factors: np.full(len(factors), np.nan))
    realism = realistic_pc(update, risk, Profiles.typical())
    assert (realism.nominal_level, realism.level) == (Level.GREEN, Level.UNKNOWN)
    assert "mixture_partial" in realism.to_dict()["flags"]


def test_reclassification_counts_each_event_once_by_its_own_colour():
    calls = [close_call(miss) for miss in ((0.0, 0.0), (60.0, 900.0), (150.0, 3000.0), (3000.0, 30_000.0))]
    bare = replace(calls[0][0], secondary=replace(calls[0][0].secondary, cov_rtn=None))
    cases = [case_of(*call) for call in (*calls, (bare, collision_risk(bare, calls[0][1].hbr)))]
    only_trials = case_of(*calls[3], level=Level.UNKNOWN)
    result = reclassify([*cases, only_trials], known_profiles())
    pairs = "red red", "yellow red", "green yellow", "green green", "unknown unknown"
    assert result.moves == {tuple(pair.split()): 1 for pair in pairs}
    assert result.left_out == 1
    assert "2 would take a worse colour and none a better" in result.summary

    table = agreement(cases, known_profiles())
    assert table.labels[4:] == [f"Matrix of {count}" for count in (2, 4, 6, 8, 12, 16)]
    assert table.share("As stated", "Matrix mixture") == 0.5
    assert table.share("Matrix of 6", "Matrix mixture") == 1
    ratios = [realistic_pc(*call, known_profiles()).pc / call[1].pc for call in calls[:2]]
    assert table.log10_ratios("Matrix mixture") == pytest.approx(np.log10(ratios))


@pytest.mark.parametrize("lacking", ["cov_rtn", "position_m"])
def test_no_geometry_gives_a_reason_and_no_number(lacking):
    update = close_call()[0]
    update = replace(update, secondary=replace(update.secondary, **{lacking: None}))
    risk = collision_risk(update, HardBody(20.0, "test"))
    with pytest.raises(Unavailable):
        realistic_pc(update, risk, known_profiles())
    with pytest.raises(Unavailable):
        realistic_pc(update, risk, Profiles.typical())
