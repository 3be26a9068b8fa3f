import json
import subprocess
import sys
from dataclasses import replace

import pytest

import closepass
from closepass.common.clock import FixedClock
from closepass.decision import analyses
from closepass.desk import Desk
from closepass.flags import Flag
from closepass.probability import collision_risk
from tests.samples import as_real, sample_event
from tests.workspace.messages import GREEN, summary

STORIES = ["stays-red", "peaks-and-falls", "classic-pc-misleads", "placeholder-covariance", "first-message"]


def with_latest(event, **changes):
    return replace(event, updates=(*event.updates[:-1], replace(event.latest, **changes)))


@pytest.mark.parametrize("story", STORIES)
def test_json_is_strict_repeatable_and_explains_every_null(story):
    event = closepass.assess(sample_event(story)).to_dict()
    assert json.dumps(event, allow_nan=False) == json.dumps(closepass.assess(sample_event(story)).to_dict())
    assert event["realism"] is None
    assert "no_profile" in event["flags"]
    assert all(event["explanations"][code] for code in (*event["flags"], *event["updates"][-1]["flags"]))


def test_a_replay_knows_nothing_of_later_updates():
    event = sample_event("peaks-and-falls")
    then = closepass.assess(event.as_of(3))
    alone = closepass.assess(replace(event, updates=event.updates[:4]))
    assert then.to_dict() == alone.to_dict()
    assert then.pc == closepass.assess(event).updates[3].pc != closepass.assess(event).pc


def test_pc_of_a_small_disc_grows_with_the_square_of_its_radius():
    small, large = (closepass.assess(sample_event("diluted"), hbr_m=radius).pc for radius in (0.1, 0.2))
    assert large / small == pytest.approx(4, rel=1e-3)


def test_the_red_threshold_is_inclusive_and_the_green_one_is_not():
    event = sample_event("diluted")
    pc = closepass.assess(event).pc
    assert closepass.assess(event, thresholds=closepass.Thresholds(red=pc, green=pc / 2)).level == "red"
    assert closepass.assess(event, thresholds=closepass.Thresholds(red=pc * 2, green=pc)).level == "yellow"


def test_a_message_that_contradicts_itself_is_never_green():
    event = sample_event("routine")
    assert closepass.assess(event).level == "green"
    doubted = with_latest(event, flags=(Flag("miss_disagrees", "The stated miss is another."),))
    assert closepass.assess(doubted).level == "unknown"


def test_a_worse_series_that_has_stopped_is_reported():
    event = sample_event("peaks-and-falls")
    peak = max(closepass.assess(event).updates, key=lambda each: each.pc).update
    two_series = replace(event, updates=(replace(peak, series="another provider"), event.latest))
    result = closepass.assess(two_series)
    assert result.level == "green"
    assert "series_lapsed" in result.to_dict()["flags"]
    assert result.trend is None


def test_disagreements_are_named():
    flags = closepass.assess(sample_event("classic-pc-misleads")).to_dict()["flags"]
    assert {"provider_disagrees", "classic_disagrees"} <= set(flags)


def test_a_profile_informs_and_does_not_set_the_colour(sample_data):
    result = closepass.assess(sample_event("reclassified"), realism=sample_data / "profile.json")
    assert (result.level, result.realism.level) == ("green", "yellow")
    assert "realism_disagrees" in [flag.code for flag in result.disagreements]


def test_one_failing_analysis_leaves_the_others(monkeypatch):
    monkeypatch.setattr(analyses, "robust_interval", lambda *_, **__: 1 / 0)
    result = closepass.assess(sample_event("stays-red"))
    assert result.robust is None
    assert "robust_failed" in result.to_dict()["flags"]
    assert result.level == "red"
    assert result.significance is not None


@pytest.mark.parametrize(
    ("function", "code"),
    [
        ("closepass.decision.update_result.collision_risk", "pc_failed"),
        ("closepass.trend.analyse_trend", "trend_failed"),
        ("closepass.trend.chance_at_least", "trend_failed"),
        ("closepass.decision.analyses.miss_significance", "significance_failed"),
        ("closepass.realism.realistic_pc", "realism_failed"),
        ("closepass.decision.analyses.robust_interval", "robust_failed"),
        ("closepass.realism.miss_jumps", "jumps_failed"),
        ("closepass.decision.analyses.consequence", "consequence_failed"),
    ],
)
def test_a_failure_is_logged_and_flagged_and_the_list_goes_on(function, code, monkeypatch, caplog):
    def listed():
        desk = Desk(clock=FixedClock(sample_event("stays-red").updates[2].created))
        desk.add_all([("red.kvn", "\n".join(as_real("stays-red")[:3]).encode()), ("row.json", row)])
        return {each.secondary.id: each.to_dict() for each in desk.assess_all()}

    def failing(*arguments, **options):
        if function.endswith("collision_risk") and not arguments[0].has_states:
            return collision_risk(*arguments, **options)
        raise ZeroDivisionError

    red_id, row = sample_event("stays-red").secondary.id, summary(GREEN)
    sound = listed()
    monkeypatch.setattr(function, failing)
    found = listed()
    assert (code in sound[red_id]["explanations"], code in found[red_id]["explanations"]) == (False, True)
    assert found[red_id]["level"] == ("unknown" if code == "pc_failed" else sound[red_id]["level"])
    assert found["2"]["level"] == "green"
    assert "ZeroDivisionError" in caplog.text


@pytest.mark.parametrize(
    "changes", [{"hbr_m": 0}, {"hbr_m": float("nan")}, {"epsilon": 1}, {"object_radii_m": {"1": -1}}]
)
def test_impossible_settings_are_refused(changes):
    with pytest.raises(closepass.InputError):
        closepass.assess(sample_event("routine"), **changes)


def test_results_read_as_sentences_and_convert_to_frames(sample_data):
    result = closepass.assess(sample_event("stays-red"), realism=sample_data / "profile.json")
    assert list(result.to_frame()["pc"]) == [each.pc for each in result.updates]
    for each in (result, result.latest, result.trend, result.significance, result.realism, result.robust):
        assert each.summary in repr(each)
        assert len(each.to_frame()) >= 1


def test_every_public_name_loads_without_a_plotting_library():
    program = (
        "import sys, closepass; [getattr(closepass, name) for name in closepass.__all__];"
        "print({'panel', 'bokeh', 'holoviews'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", program], text=True).strip() == "set()"
