"""NASA CARA's four residual sets, and its real conjunctions under their profiles."""

from functools import cache

import numpy as np
import pytest

from closepass.fleet import hard_body
from closepass.messages import load
from closepass.probability import collision_risk
from closepass.realism import Evidence, MixtureKind, fit_profiles, realistic_pc
from closepass.realism.mixture_pc import mixture_pc
from closepass.realism.mixtures.mixture import AS_STATED
from tests.realism.simulated import KNOWN


@cache
def fitted(folder, name):
    return fit_profiles(Evidence.from_paths([folder / "nasa" / "residuals" / f"{name}.csv"]).residuals)


@pytest.fixture(scope="module")
def conjunctions(reference_data):
    updates = [event.latest for event in load(reference_data / "nasa" / "conjunctions").events]
    return [(update, collision_risk(update, hard_body(update))) for update in updates]


@pytest.mark.parametrize(
    ("name", "nasa_factor"),
    [("realistic", 1.0), ("oversized", 0.25), ("undersized", 3.0), ("heavy_tailed", 0.54)],
)
def test_sigma_factors(reference_data, name, nasa_factor):
    (profile,) = fitted(reference_data, name).profiles
    assert profile.sigma_factor == pytest.approx(nasa_factor, rel=0.05)
    assert [flag.code for flag in profile.flags] == ["not_whitened"]


@pytest.mark.parametrize("method", MixtureKind)
def test_every_mixture_beats_nominal_on_heavy_tails(reference_data, method):
    scores = fitted(reference_data, "heavy_tailed").profiles[0].scores
    assert scores[method].cramer_von_mises < scores["nominal"].cramer_von_mises / 10
    assert scores[method].log_likelihood > scores["nominal"].log_likelihood + 0.9


@pytest.mark.parametrize("method", MixtureKind)
def test_realistic_errors_leave_pc_about_unchanged(reference_data, conjunctions, method):
    results = [
        realistic_pc(*each, fitted(reference_data, "realistic"), method=method) for each in conjunctions
    ]
    ratios = np.array([each.pc / each.nominal_pc for each in results])
    assert np.median(ratios) == pytest.approx(1, abs=0.03)
    assert ratios[[each.nominal_level == "red" for each in results]] == pytest.approx(1, abs=0.1)
    assert np.abs(np.log2(ratios)).max() < 1


def test_mixture_pc_follows_the_corrected_method_on_curved_and_slow_encounters(conjunctions):
    assert {risk.method for _, risk in conjunctions} == {"2d", "curved", "3d"}
    for _, risk in conjunctions:
        in_full = KNOWN.weights @ [risk.rescaled(1.0, cov) for cov in KNOWN.covariances]
        assert mixture_pc(risk, AS_STATED, KNOWN).pc == pytest.approx(in_full, rel=0.1)
