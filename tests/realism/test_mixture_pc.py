from dataclasses import replace

import numpy as np
import pytest

from closepass.errors import InputError, Unavailable
from closepass.flags import Flag
from closepass.levels import Level, Thresholds
from closepass.messages import HardBody
from closepass.orbits.frames import rtn_axes
from closepass.probability import collision_risk
from closepass.realism import MixtureKind, fit_mixture, realistic_pc, what_if
from closepass.realism.mixture_pc import mixture_pc
from closepass.realism.mixtures.mixture import AS_STATED, scale_mixture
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
    assert what_if(risk).pc == pytest.approx(risk.pc, rel=1e-9)


def test_the_credible_interval_covers_the_true_pc():
    _, risk = close_call()
    true_pc = mixture_pc(risk, AS_STATED, KNOWN).pc
    fits = (fit_mixture(draw(KNOWN, 500, np.random.default_rng(seed))) for seed in range(60))
    lows, highs = np.transpose([mixture_pc(risk, AS_STATED, fitted).interval for fitted in fits])
    assert np.mean((lows < true_pc) & (true_pc < highs)) >= 0.85
    assert np.median(highs / lows) < 3


def test_what_if_multiplies_sigmas():
    update, risk = close_call()
    wider = replace(update, secondary=replace(update.secondary, cov_rtn=9 * update.secondary.cov_rtn))
    supposed = what_if(risk, 1.0, 3.0)
    assert supposed.pc == pytest.approx(collision_risk(wider, risk.hbr).pc, rel=1e-6)
    assert supposed.level is Level.RED
    assert supposed.summary.startswith("What if")
    with pytest.raises(InputError, match="positive"):
        what_if(risk, 0.0)


def test_a_plane_that_misses_what_a_wide_component_hits_is_not_trusted():
    _, risk = close_call()
    mixture = scale_mixture(np.array([0.9, 0.1]), np.array([1.0, 9.0]))
    misleading = replace(risk, encounter=replace(risk.plane(), miss_m=np.array([0.0, 5000.0])))
    result = mixture_pc(misleading, AS_STATED, mixture)
    assert not result.in_plane
    assert result.pc == pytest.approx(0.9 * risk.pc + 0.1 * what_if(risk, 1.0, 3.0).pc)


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


def test_a_doubtful_message_is_not_green():
    update, risk = close_call((3000.0, 30_000.0))
    assert realistic_pc(update, risk, known_profiles()).level is Level.GREEN
    doubtful = replace(update, flags=(Flag("miss_disagrees", ""),))
    risk = collision_risk(doubtful, risk.hbr)
    assert realistic_pc(doubtful, risk, known_profiles()).level is Level.UNKNOWN


@pytest.mark.parametrize("lacking", ["cov_rtn", "position_m"])
def test_no_geometry_gives_a_reason_and_no_number(lacking):
    update = close_call()[0]
    update = replace(update, secondary=replace(update.secondary, **{lacking: None}))
    risk = collision_risk(update, HardBody(20.0, "test"))
    with pytest.raises(Unavailable):
        realistic_pc(update, risk, known_profiles())
    with pytest.raises(Unavailable):
        what_if(risk)
