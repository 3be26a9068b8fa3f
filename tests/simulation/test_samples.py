import re
import runpy
from datetime import timedelta
from unittest import mock

import numpy as np
import pytest

from closepass import assess
from closepass.fleet import hard_body
from closepass.messages import load, read_residuals
from closepass.orbits.two_body import advance
from closepass.probability import collision_risk
from closepass.realism import Profiles, realistic_pc
from closepass.results.levels import DEFAULT_THRESHOLDS
from closepass.simulation.stories import STORIES
from closepass.simulation.truth import EPOCH

NUMBER = re.compile(r"-?\d+\.\d+(?:e[-+]\d+)?")


@pytest.fixture(scope="module")
def events(sample_data):
    catalog = load(sample_data / "messages")
    assert catalog.rejected == ()
    by_secondary = {event.secondary.id: event for event in catalog.events}
    assert len(by_secondary) == len(STORIES)
    return {name: by_secondary[story.conjunction.secondary.id] for name, story in STORIES.items()}


@pytest.fixture(scope="module")
def remade(tmp_path_factory):
    folder = tmp_path_factory.mktemp("samples")
    with mock.patch("sys.argv", ["", str(folder)]):
        runpy.run_module("closepass.simulation", run_name="__main__")
    return folder


def risks(event):
    return [collision_risk(update, hard_body(update)) for update in event.updates]


def colours(event):
    return "".join(DEFAULT_THRESHOLDS.level(risk.pc)[0] for risk in risks(event))


def realism(event, folder):
    return realistic_pc(
        event.latest, risks(event)[-1], Profiles.load(folder / "profile.json"), DEFAULT_THRESHOLDS
    )


def texts(folder):
    files = (folder / "messages").rglob("SIM_*")
    return {file.relative_to(folder): NUMBER.sub("#", file.read_text()) for file in files}


def test_the_committed_messages_are_what_the_simulator_writes(sample_data, remade):
    assert texts(remade) == texts(sample_data)
    committed = {u.message_id: u for event in load(sample_data / "messages").events for u in event.updates}
    for update in (update for event in load(remade / "messages").events for update in event.updates):
        kept = committed[update.message_id]
        assert abs(update.tca - kept.tca) < timedelta(microseconds=1)
        assert (update.pc_reported or 0) == pytest.approx(kept.pc_reported or 0, rel=2e-3, abs=0)
        for fresh, old in ((update.primary, kept.primary), (update.secondary, kept.secondary)):
            np.testing.assert_allclose(fresh.position_m, old.position_m, rtol=0, atol=2e-3)
            np.testing.assert_allclose(fresh.velocity_mps, old.velocity_mps, rtol=0, atol=2e-6)
            sigmas = np.sqrt(np.diag(old.cov_rtn))
            assert (np.abs(fresh.cov_rtn - old.cov_rtn) <= 1e-6 * np.outer(sigmas, sigmas)).all()
            assert fresh.tracking == old.tracking


def test_the_committed_residuals_and_profile_are_what_the_simulator_writes(sample_data, remade, events):
    fresh, old = (
        read_residuals("r", (each / "residuals.csv").read_bytes()) for each in (remade, sample_data)
    )
    assert (fresh.object_ids, fresh.epochs) == (old.object_ids, old.epochs)
    np.testing.assert_allclose(fresh.errors_rtn_m, old.errors_rtn_m, rtol=0, atol=0.011)
    np.testing.assert_allclose(fresh.cov_rtn_m2, old.cov_rtn_m2, rtol=1e-6, atol=0.011)
    # A sampler's draws differ between processors, so the profiles are compared by what they say.
    for name in ("reclassified", "stays-red", "thirty-updates"):
        expected = realism(events[name], remade)
        assert expected.pc_low < realism(events[name], sample_data).pc < expected.pc_high


def test_every_message_is_marked_sound_and_issued_in_the_past_week(events, sample_data):
    for name, event in events.items():
        parallel = [each for each in STORIES[name].related if each.tca == STORIES[name].conjunction.tca]
        assert len(event.updates) == sum(
            len(each.days_to_tca) for each in (STORIES[name].conjunction, *parallel)
        )
        assert (
            f"| `{name}` | {event.primary.name}, {event.secondary.name} |"
            in (sample_data / "README.md").read_text()
        )
        for update in event.updates:
            assert (update.simulated, update.flags) == (True, ())
            assert update.created < EPOCH < update.tca < update.created + timedelta(days=7)
            assert not hard_body(update).assumed
    assert sum(1 <= event.latest.days_to_tca <= 3 for event in events.values()) == len(events) - 3


def test_the_samples_show_series_shared_drag_a_contact_and_a_consequence(events, sample_data):
    result = assess(events["active-neighbour"], fleet=sample_data / "fleet.toml")
    assert [(each.trial, each.result.level) for each in result.series] == [
        (False, "red"),
        (False, "red"),
        (True, "green"),
    ]
    assert result.headline.pc_shared_drag > result.pc
    assert "ops@kite.example" in result.advice.summary
    assert result.consequence.p_catastrophic == 1


@pytest.mark.parametrize(
    ("name", "pattern"),
    [
        ("stays-red", "r{12}"),
        ("second-of-three", "y+"),
        ("third-of-three", "[ry]+g"),
        ("peaks-and-falls", "y{4,}r+y+g+"),
        ("rises-late", "y{10}rr"),
        ("diluted", "y+"),
        ("thirty-updates", "[ry]{29}y"),
        ("first-message", "y"),
        ("routine", "g+"),
    ],
)
def test_the_colours_tell_the_story(events, name, pattern):
    assert re.fullmatch(pattern, colours(events[name]))


def test_the_late_rise_follows_a_gap_in_tracking(events):
    assert [update.new_tracking for update in events["rises-late"].updates[6:]] == [
        True,
        False,
        False,
        False,
        True,
        True,
    ]


def test_the_diluted_event_would_be_red_with_smaller_errors(events):
    risk = risks(events["diluted"])[-1]
    assert "diluted" in [flag.code for flag in risk.flags]
    assert DEFAULT_THRESHOLDS.level(risk.rescaled(1.0, 1 / 25)) == "red"


def test_the_mixture_turns_a_green_yellow(events, sample_data):
    assert colours(events["reclassified"])[-1] == "g"
    assert realism(events["reclassified"], sample_data).level == "yellow"


def test_the_classic_pc_is_green_where_the_headline_is_red(events):
    event = events["classic-pc-misleads"]
    risk = risks(event)[-1]
    levels = map(DEFAULT_THRESHOLDS.level, (event.latest.pc_reported, risk.pc_2d, risk.pc))
    assert list(levels) == ["green", "green", "red"]


def test_a_placeholder_covariance_gets_the_worst_case(events):
    event = events["placeholder-covariance"]
    assert (event.latest.pc_reported, risks(event)[-1].method) == (None, "worst_case")


def test_three_events_lie_on_one_orbit_of_a_satellite_that_can_burn(events):
    first, *others = (events[name].latest for name in ("stays-red", "second-of-three", "third-of-three"))
    assert first.primary.maneuverable
    for other in others:
        seconds = (other.tca - first.tca).total_seconds()
        position_m, _ = advance(tuple(first.primary.position_m), tuple(first.primary.velocity_mps), seconds)
        assert 0 < seconds < 86400
        assert np.linalg.norm(position_m - other.primary.position_m) < 1000


def test_the_residuals_have_the_errors_that_the_readme_states(sample_data):
    residuals = read_residuals("residuals.csv", (sample_data / "residuals.csv").read_bytes())
    assert (residuals.simulated, residuals.rejected) == (True, ())
    z = np.linalg.solve(np.linalg.cholesky(residuals.cov_rtn_m2), residuals.errors_rtn_m[..., None])[..., 0]
    by_object = {name: z[np.array(residuals.object_ids) == name] for name in ("90101", "90107", "90110")}
    variances = [np.mean(each**2) for each in by_object.values()]
    assert variances == pytest.approx([1.0, 0.8 + 0.2 * 9, 0.36], rel=0.15)
    kurtoses = [np.mean(each**4) / np.mean(each**2) ** 2 for each in by_object.values()]
    assert kurtoses[1] > 5 > 3.5 > kurtoses[0]
    plain = by_object["90101"]
    assert np.mean(plain[1:] * plain[:-1]) / variances[0] == pytest.approx(0.51, abs=0.07)
