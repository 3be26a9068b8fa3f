import json
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

from closepass.common.errors import InputError, Unavailable
from closepass.realism import MixtureKind, Profiles, Role, realistic_pc
from closepass.realism.mixtures.mixture import scale_mixture
from closepass.realism.profiles.profile import variance_range
from closepass.realism.profiles.subject import Subject
from tests.realism.simulated import close_call, known_profiles

VERSION_1 = Path(__file__).with_name("profile_v1.json")


def profiles_of(*subjects, **changes):
    return Profiles(
        tuple(replace(known_profiles().profiles[0], subject=each, **changes) for each in subjects)
    )


def subjects_for(update, profiles):
    return [each and each.subject for each in profiles.for_update(update)]


def test_an_object_takes_its_own_profile_then_its_types_then_its_roles():
    update, _ = close_call()
    own, kind = Subject(object_id=update.secondary.id), Subject(object_type=update.secondary.object_type)
    role, both = Subject(role=Role.SECONDARY), Subject(role=Role.BOTH)
    assert subjects_for(update, profiles_of(both, role, kind, own)) == [both, own]
    assert subjects_for(update, profiles_of(role, kind)) == [None, kind]
    assert subjects_for(update, profiles_of(Subject(object_id="1"), role)) == [None, role]
    assert subjects_for(update, profiles_of(Subject(role=Role.PRIMARY)))[1] is None


@pytest.mark.parametrize(
    ("days_to_tca", "horizon_days", "far"), [(-0.1, 1, False), (2.4, 3, False), (9, 3, True)]
)
def test_the_nearest_horizon_is_taken_and_a_far_one_is_flagged(days_to_tca, horizon_days, far):
    update, risk = close_call()
    profiles = profiles_of(*(Subject(role=Role.SECONDARY, horizon_days=days) for days in (None, 1, 3)))
    realism = realistic_pc(replace(update, days_to_tca=days_to_tca), risk, profiles)
    assert f"at {horizon_days} d" in realism.profile
    assert ("profile_horizon_far" in realism.to_dict()["flags"]) == far


def test_a_profile_of_catalogue_states_is_not_given_to_an_ephemeris():
    update, _ = close_call()
    profiles = profiles_of(Subject(object_id=update.primary.id, operator_ephemeris=False))
    assert profiles.for_update(update)[0]
    assert not profiles.for_update(replace(update, primary=replace(update.primary, ephemeris="own.oem")))[0]


def test_simulated_errors_never_reach_a_real_event():
    update, risk = close_call()
    profiles = profiles_of(Subject(object_id=update.secondary.id), Subject(role=Role.BOTH), simulated=True)
    profiles = Profiles.from_bytes("file", profiles.to_bytes())
    with pytest.raises(Unavailable, match="simulated"):
        realistic_pc(update, risk, profiles)
    assert profiles.variance_ranges(update) == (None, None)
    assert "simulated errors" in realistic_pc(replace(update, simulated=True), risk, profiles).summary


def test_a_newer_fit_replaces_its_subjects_and_keeps_the_others():
    old = profiles_of(Subject("1", horizon_days=1), Subject("1", horizon_days=3), Subject("2"))
    merged = old.updated(replace(profiles_of(Subject("1", horizon_days=2)), method=MixtureKind.SCALAR))
    assert [str(each.subject) for each in merged.profiles] == ["object 1 at 2 d", "object 2"]
    assert merged.method is MixtureKind.SCALAR


def test_the_suggested_range_holds_most_factors_and_the_stated_one():
    mixture = scale_mixture(np.array([0.01, 0.49, 0.49, 0.01]), np.array([0.001, 2.0, 9.0, 1000.0]))
    assert variance_range(mixture) == pytest.approx((1.0, 9.0))
    primary, (low, high) = known_profiles().variance_ranges(close_call()[0])
    assert primary is None
    assert 0.2 < low < 0.6
    assert 20 < high < 35


@pytest.mark.parametrize("method", MixtureKind)
def test_a_saved_profile_gives_the_same_pc(tmp_path, method):
    profiles = replace(known_profiles(), method=method)
    profiles.save(tmp_path / "profile")
    loaded = Profiles.load(tmp_path / "profile")
    assert loaded.to_dict() == profiles.to_dict()
    assert realistic_pc(*close_call(), loaded).pc == pytest.approx(
        realistic_pc(*close_call(), profiles).pc, 1e-4
    )
    assert [each.name for each in tmp_path.iterdir()] == ["profile"]


def test_version_1_still_opens():
    (profile,) = Profiles.load(VERSION_1).profiles
    assert (
        profile.summary
        == "Errors of object 90001 at 2 d are typically 1.98 times the stated sigma (200 simulated errors)."
    )
    assert profile.whitening.before.shape == (3, 15)
    assert profile.matrix.draws.covariances.shape == (200, 3, 3)


@pytest.mark.parametrize(
    ("spoil", "cause"),
    [
        (lambda file: file.update(version=2), "version 2.*Upgrade"),
        (lambda file: file.update(format="other"), "not a realism profile"),
        (lambda file: file.update(method="magic"), "damaged"),
        (lambda file: file.update(profiles=7), "damaged"),
        (lambda file: file["profiles"][0].pop("simulated"), "missing key 'simulated'"),
        (lambda file: file["profiles"][0]["mixtures"]["scalar"].update(weights=[0.1] * 4), "sum to 1"),
        (lambda file: file["profiles"][0]["mixtures"]["scalar"].update(roots=[0] * 24), "singular"),
        (
            lambda file: file["profiles"][0]["mixtures"]["scalar"].update(roots=[None] * 24),
            "expected a number",
        ),
    ],
)
def test_a_damaged_or_newer_file_is_refused_by_name(spoil, cause):
    document = json.loads(VERSION_1.read_bytes())
    spoil(document)
    with pytest.raises(InputError, match=f"^mine: .*{cause}"):
        Profiles.from_bytes("mine", json.dumps(document).encode())


@pytest.mark.parametrize("data", [b"", b"[]", b"\xff\xfe\x00", b"[" * 100_000, b'{"format": "closepass-real'])
def test_other_files_are_refused(data):
    with pytest.raises(InputError, match="not a realism profile"):
        Profiles.from_bytes("mine", data)
