from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

import closepass
from closepass.common.errors import InputError
from closepass.probability import collision_risk
from closepass.realism import Profiles, realistic_pc
from closepass.realism.typical.fit import BACK_PC, ComebackHistory, fit_tail, mixture_pcs
from closepass_dashboard.cli import main
from tests.realism.simulated import close_call, known_profiles


def test_it_widens_both_objects_and_says_what_it_is():
    update, risk = close_call((150.0, 3000.0))
    tail = Profiles.typical().fallback.tail
    wider = {
        role: replace(body, cov_rtn=tail.sigma_factor**2 * body.cov_rtn)
        for role, body in (("primary", update.primary), ("secondary", update.secondary))
    }
    expected = (1 - tail.weight) * risk.pc + tail.weight * collision_risk(
        replace(update, **wider), risk.hbr
    ).pc
    realism = realistic_pc(update, risk, Profiles.typical())
    assert realism.pc == pytest.approx(expected, rel=1e-6)
    assert not realism.measured
    assert all(words in realism.summary for words in ("low orbits", "order of magnitude", "Not measured"))
    assert Profiles.typical().variance_ranges(update) == ((1, tail.sigma_factor**2),) * 2


def test_the_wide_component_leads_where_it_says():
    tail = Profiles.typical().fallback.tail
    covariances = np.array([1, tail.sigma_factor**2])[:, None, None] * np.eye(2)
    core, wide = tail.mixture.weights * closepass.pc_2d([tail.leads_beyond_sigmas, 0.0], covariances, 0.01)
    assert wide == pytest.approx(core, rel=0.01)


def test_a_measured_profile_comes_before_it():
    assert realistic_pc(*close_call(), known_profiles().or_typical()).measured


def test_it_is_a_guess_outside_low_orbit(reference_data):
    (event,) = closepass.load(reference_data / "faults" / "falsely_safe_transfer_orbit.cdm").events
    realism = closepass.assess(event, realism=Profiles.typical()).realism
    assert "not in low orbit" in realism.summary
    assert "typical_not_low_orbit" in realism.to_dict()["flags"]


def test_a_known_tail_is_found_from_sampled_events():
    """Unit errors, a twentieth of them six times as wide; later sigmas are a tenth."""
    generator, count, peak = np.random.default_rng(0), 400_000, 1e-5
    distances = generator.uniform(5, 10.5, count)
    errors = generator.standard_normal((count, 2)) * np.where(generator.random((count, 1)) < 0.05, 6, 1)
    later = 100 * peak * np.exp(-50 * ((errors[:, 0] + distances) ** 2 + errors[:, 1] ** 2))
    history = ComebackHistory("sampled", 1.0, peak * np.exp(-(distances**2) / 2), later)
    tail = fit_tail([history], np.array([peak]))
    assert history.came_back == (later >= BACK_PC).sum() > 15
    assert 4 <= tail.sigma_factor <= 8
    true_pc = 0.05 * peak / 36 * np.exp(-(distances**2) / 72)
    assert mixture_pcs(tail, history, np.array([peak])).mean() == pytest.approx(true_pc.mean(), rel=0.7)


def test_too_short_a_history_is_refused():
    with pytest.raises(InputError, match=r"mine: .* 0 came back"):
        ComebackHistory.of("mine", [], 10.0)


def test_the_command_remakes_the_shipped_one(reference_data, tmp_path, capsys):
    histories = reference_data / "nasa" / "pc_histories.csv", reference_data / "esa" / "kelvins_histories.csv"
    options = "--hbr", 19.95, "--hbr", 6, "--geometry", reference_data / "nasa" / "conjunctions"
    assert main(["realism", "typical", *map(str, (*histories, *options, "-o", tmp_path / "made"))]) == 0
    assert Profiles.load(tmp_path / "made").to_dict() == Profiles.typical().to_dict()
    assert "Odd events" in capsys.readouterr().out


def test_version_1_with_a_typical_tail_still_opens():
    typical = Profiles.load(Path(__file__).with_name("typical_v1.json")).fallback
    assert (typical.tail.sigma_factor, list(typical.by_geometry)) == (8, [0.1, 10])
