from dataclasses import replace

import numpy as np
import pytest

from closepass.common.errors import InputError
from closepass.flags import Flag
from closepass.realism import fit_profiles
from closepass.realism.evidence.archive_samples import archive_samples
from closepass.realism.evidence.revisions import tracks_of
from closepass.realism.mixtures.scoring import sigma_factor
from tests.realism.simulated import archive


def changed(events, role, change):
    """`change(body, index of the update)` gives the new body."""
    return [
        replace(
            event,
            updates=tuple(
                replace(each, **{role: change(getattr(each, role), index)})
                for index, each in enumerate(event.updates)
            ),
        )
        for event in events
    ]


def pooled(events, object_type):
    return [each for each in archive_samples(events, 0)[0] if each.subject.object_type == object_type]


@pytest.mark.parametrize("true_factor", [1.0, 2.0])
def test_the_archive_gives_the_true_sigma_factor(true_factor):
    samples, _ = archive_samples(archive(200, true_factor), 0)
    assert {str(each.subject.at(None)) for each in samples} == {
        "type PAYLOAD",
        "type DEBRIS",
        "any secondary",
    }
    assert [sigma_factor(each.z) for each in samples] == pytest.approx([true_factor] * len(samples), rel=0.15)
    assert all(each.simulated and each.flags[0].code == "from_archive" for each in samples)


def test_an_object_met_often_has_its_own_factor():
    events = changed(
        archive(200, 2.0), "primary", lambda body, _: replace(body, id="5", cov_rtn=4 * body.cov_rtn)
    )
    samples, _ = archive_samples(events, 0)
    factors = {str(each.subject.at(None)): sigma_factor(each.z) for each in samples}
    assert factors == pytest.approx({"object 5": 1.0, "type DEBRIS": 2.0, "any secondary": 2.0}, rel=0.15)


def test_a_small_archive_is_pooled_by_role_and_a_large_one_is_split_by_horizon():
    events = archive(200, 1.0)
    assert [each.subject.role for each in archive_samples(events[:40], 0)[0]] == ["primary", "secondary"]
    horizons = [each.subject.horizon_days for each in pooled(events * 2, "DEBRIS")]
    assert len(horizons) > 2
    assert horizons == sorted(horizons)


def test_manoeuvres_are_left_out_but_the_jumps_of_debris_are_not():
    def jump(body, index):
        return replace(body, position_m=body.position_m + 10 * (index < 3) * body.velocity_mps)

    events = archive(200, 1.0)
    events = [*changed(changed(events[:20], "primary", jump), "secondary", jump), *events[20:]]
    (sample,) = pooled(events, "PAYLOAD")
    assert np.abs(sample.z).max() < 6
    assert "maneuvers_left_out" in {flag.code for flag in sample.flags}
    assert max(np.abs(sample.z).max() for sample in pooled(events, "DEBRIS")) > 10


def test_a_repeat_without_new_tracking_adds_nothing():
    event = archive(200, 1.0)[0]
    first, *_, last = event.updates
    repeat = replace(first, days_to_tca=first.days_to_tca - 1)
    tracks = list(tracks_of(replace(event, updates=(first, repeat, last))))
    assert [[each.horizon_days for each in track.revisions] for track in tracks] == [[first.days_to_tca]] * 2


def test_updates_of_two_series_are_not_compared():
    event = archive(200, 1.0)[0]
    assert not list(
        tracks_of(replace(event, updates=(event.updates[0], replace(event.latest, series="other"))))
    )


def test_a_direction_that_does_not_shrink_is_not_trusted():
    generator = np.random.default_rng(0)

    def independent_cross_track(body, _):
        normal = np.cross(body.position_m, body.velocity_mps)
        cov = body.cov_rtn.copy()
        cov[2, :] = cov[:, 2] = 0
        cov[2, 2] = 500**2 * generator.uniform(0.9, 1.1)
        shift_m = generator.normal(0, 500) * normal / np.linalg.norm(normal)
        return replace(body, cov_rtn=cov, position_m=body.position_m + shift_m)

    samples = pooled(changed(archive(200, 1.0), "secondary", independent_cross_track), "DEBRIS")
    assert [sigma_factor(each.z) for each in samples] == pytest.approx([1] * len(samples), rel=0.15)
    assert "directions_assumed" in {flag.code for flag in samples[0].flags}


@pytest.mark.parametrize("kind", ["few events", "single updates", "placeholders"])
def test_too_little_is_refused(kind):
    events = archive(200, 1.0)[: 25 if kind == "few events" else 60]
    if kind == "single updates":
        events = [event.as_of(0) for event in events]
    if kind == "placeholders":
        for role in "primary", "secondary":
            events = changed(events, role, lambda body, _: replace(body, covariance_is_default=True))
    with pytest.raises(InputError, match=r"too little to go on: \d+ of \d+ events"):
        fit_profiles(events=events)


def test_updates_in_doubt_are_no_evidence():
    event = next(event for event in archive(200, 1.0) if any(tracks_of(event)))
    doubted = tuple(replace(each, flags=(Flag("miss_disagrees", ""),)) for each in event.updates)
    assert not any(tracks_of(replace(event, updates=doubted)))
