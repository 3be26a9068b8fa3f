from dataclasses import replace

import numpy as np
import pytest

from closepass.common.errors import InputError
from closepass.realism import Role, fit_profiles
from closepass.realism.evidence.horizons import horizon_bands
from closepass.realism.evidence.residual_samples import residual_samples
from closepass.realism.mixture_pc import mixture_pc
from closepass.realism.mixtures.mixture import AS_STATED
from closepass.realism.whitening.autocorrelation import null_band
from tests.realism.simulated import KNOWN, close_call, correlated, draw, irregular_days, residuals


def normals(count, seed=0):
    return np.random.default_rng(seed).standard_normal((count, 3))


def flags_of(table):
    return {flag.code for flag in fit_profiles([table]).profiles[0].flags}


def test_autocorrelated_residuals_give_back_their_mixture():
    generator = np.random.default_rng(0)
    days = irregular_days(2000, generator)
    z = correlated(draw(KNOWN, 2000, generator), days, "AR(1)")
    shuffled = generator.permutation(2000)
    (profile,) = fit_profiles([residuals(z[shuffled], days[shuffled])]).profiles
    assert profile.whitening.before[:, 0].min() > 0.7
    assert (np.abs(profile.whitening.after) > null_band(2000)).mean() < 0.15
    assert profile.flags == ()
    _, risk = close_call()
    low, high = mixture_pc(risk, AS_STATED, profile.matrix).interval
    assert low < mixture_pc(risk, AS_STATED, KNOWN).pc < high


def test_each_object_and_horizon_has_its_own_sample():
    z = normals(410) * np.repeat([1, 2, 3, 4, 1], [100, 100, 100, 100, 10])[:, None]
    table = residuals(
        z,
        object_ids=("7",) * 200 + ("8",) * 100 + (None,) * 100 + ("9",) * 10,
        horizon_days=np.repeat([1.0, 3.0, np.nan], [100, 200, 110]),
    )
    samples, (rejection,) = residual_samples([table], Role.PRIMARY)
    assert [str(each.subject) for each in samples] == [
        "object 7 at 1 d",
        "object 7 at 3 d",
        "object 8 at 3 d",
        "any primary",
    ]
    assert [each.z.std() for each in samples] == pytest.approx([1, 2, 3, 4], rel=0.12)
    assert rejection.reason.startswith("object 9: too few rows: 10")


def test_horizons_that_vary_are_banded_and_thin_bands_are_joined():
    horizon_days = np.r_[np.linspace(0.8, 1.4, 50), np.linspace(2.6, 3.9, 50), 4.5, 7.0]
    assert [len(band) for band in horizon_bands(horizon_days, np.arange(102), 30)] == [50, 52]


def test_overlapping_files_count_a_row_once_and_simulated_ones_stay_apart():
    table = residuals(normals(100))
    samples, _ = residual_samples(
        [table, replace(table, source="more.csv"), replace(table, simulated=True)], Role.BOTH
    )
    assert [(len(each.z), each.simulated) for each in samples] == [(100, False), (100, True)]
    assert samples[0].source == "errors.csv and 1 other file"
    assert samples[0].flags[0].code == "rows_repeated"


def test_rows_without_a_time_are_kept_beside_the_whitened_ones():
    table = residuals(normals(250), np.arange(250.0))
    (profile,) = fit_profiles([replace(table, epochs=(None,) * 10 + table.epochs[10:])]).profiles
    assert (profile.count, profile.whitening.count) == (250, 240)


def test_what_is_doubtful_is_flagged():
    assert flags_of(residuals(normals(300))) == {"not_whitened"}
    assert "not_whitened" in flags_of(residuals(normals(300), np.zeros(300)))
    assert "few_errors" in flags_of(residuals(normals(30), np.arange(30.0)))
    assert "factor_implausible" in flags_of(residuals(normals(300) / 1000))
    assert "errors_biased" in flags_of(residuals(normals(300) + np.array([0, 2, 0])))
    seasons = np.sin(np.arange(300) / 2)[:, None] * np.sin(np.arange(300) * 2)[:, None]
    assert "still_autocorrelated" in flags_of(residuals(normals(300) + 3 * seasons, np.arange(300.0)))


def test_an_absurd_row_is_named_and_the_rest_are_used():
    z = normals(100)
    z[3] = 1e200
    profiles = fit_profiles([residuals(z)])
    assert profiles.profiles[0].count == 99
    assert "e+201" in profiles.rejected[0].reason


@pytest.mark.parametrize(
    ("z", "cause"), [(normals(29), "too few rows: 29"), (normals(99) * [1, 1, 0], "zero")]
)
def test_nothing_to_fit_is_explained(z, cause):
    with pytest.raises(InputError, match=f"errors.csv: .*{cause}"):
        fit_profiles([residuals(z)])
