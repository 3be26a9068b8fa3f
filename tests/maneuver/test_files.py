import json
import re
from dataclasses import replace
from datetime import datetime, timedelta
from pathlib import Path

import numpy as np
import pytest

from closepass.common.errors import InputError
from closepass.ephemerides import Segment, oem_text, parse_oem, read_oem
from closepass.fleet import Satellite
from closepass.maneuver import SavedPlan, chosen_or, plan_maneuver, read_plan, trial_ephemeris
from closepass.messages import load
from closepass.orbits.state_arrays import rtn_axes_of
from closepass_dashboard.cli import main
from tests.maneuver.cases import (
    TCA,
    as_cdm,
    changed,
    meeting,
    nominal_ephemeris,
    planned,
    shift_by_scipy,
    state_of,
)

NOW = TCA - timedelta(hours=4)
VERSION_1 = Path(__file__).with_name("plan_version_1.json")


@pytest.fixture(scope="module")
def nominal():
    return nominal_ephemeris()


@pytest.mark.parametrize(
    ("satellite", "frame", "segments"),
    [
        (Satellite(lead_hours=0.5), "ITRF", 2),
        (Satellite(thrust_n=0.002, mass_kg=150), "EME2000", 1),
        (Satellite(lead_hours=0.5, thrust_n=0.5, mass_kg=150), "TEME", 3),
    ],
)
def test_the_trial_is_the_nominal_orbit_with_the_burn_and_its_error(nominal, satellite, frame, segments):
    nominal = replace(nominal, segments=(replace(nominal.segments[0], frame=frame),))
    plan = planned([meeting()], 4, satellite)
    trial, burns = parse_oem(oem_text(trial_ephemeris(plan, nominal)).encode()), plan.essentials()["burns"]
    assert [each.frame for each in trial.segments] == [
        frame
    ] * segments and plan.trial_name in trial.comments[0]
    before = nominal.times_s[nominal.times_s < plan.burns[0].start_s]
    np.testing.assert_allclose(trial.states_at(before), nominal.states_at(before), atol=1e-3, rtol=0)
    for time in (plan.burns[0].start + timedelta(seconds=25), TCA + timedelta(seconds=3000), TCA):
        (was,), (now,) = (each.states_at(time.timestamp()) for each in (nominal, trial))
        shift = shift_by_scipy(was, time, burns)
        assert np.linalg.norm((now - was - shift)[:3]) < 0.05 + 2e-4 * np.linalg.norm(shift[:3])
    gap = now - state_of(meeting().secondary)
    miss_m = np.linalg.norm(np.cross(gap[:3], gap[3:])) / np.linalg.norm(gap[3:])
    assert miss_m == pytest.approx(plan.events[0].miss_after_m, rel=1e-3)
    added = (trial.covariances_at(TCA.timestamp()) - nominal.covariances_at(TCA.timestamp()))[0, :3, :3]
    in_track = rtn_axes_of(now)[1]
    assert np.sqrt(in_track @ added @ in_track) == pytest.approx(0.05 * abs(shift[:3] @ in_track), rel=0.01)


def test_an_ephemeris_that_does_not_fit_is_refused_or_noted(nominal):
    plan, (whole,) = planned([meeting()], 4), nominal.segments
    for changes, cause in (
        ({"useable_tai_s": (0, whole.tai_s[9])}, "must cover TCA"),
        ({"states": -whole.states}, "this satellite"),
    ):
        with pytest.raises(InputError, match=cause):
            trial_ephemeris(plan, replace(nominal, segments=(replace(whole, **changes),)))
    bare = Segment("LARKSAT", "0", whole.tai_s + 1, whole.states)
    trial = trial_ephemeris(plan, replace(nominal, segments=(bare,)))
    assert (
        not trial.has_covariances
        and "screening will differ" in trial.notes[0]
        and "no covariance" in trial.notes[1]
    )


@pytest.fixture
def folder(tmp_path, nominal):
    (tmp_path / "in").mkdir()
    (tmp_path / "in" / "first.cdm").write_text(as_cdm(meeting(), created=NOW))
    (tmp_path / "nominal.oem").write_text(oem_text(nominal))
    (tmp_path / "fleet.toml").write_text("version = 1\n[satellites.0]\nlead_hours = 1\nmass_kg = 150\n")
    return tmp_path


def run(capsys, folder, *arguments):
    status = main(
        ["maneuver", str(folder / "in"), "--fleet", str(folder / "fleet.toml"), *map(str, arguments)]
    )
    return status, *capsys.readouterr()


def test_from_the_command_to_the_provider_and_back(capsys, folder):
    from oem import OrbitEphemerisMessage

    files = "--opm", folder / "plan.opm", "--ephemeris", folder / "nominal.oem", "--oem", folder
    status, out, _ = run(capsys, folder, *files, "--format", "json")
    plan = json.loads(out, parse_constant=pytest.fail)
    (burn,), (event,) = plan["burns"], plan["events"]
    assert (status, plan["schema"], set(burn)) == (0, 1, {"kind", "start", "duration_s", "dv_rtn_mps"})
    assert plan == plan_maneuver(load(folder / "in").events, fleet=folder / "fleet.toml").to_dict()

    opm = dict(re.findall(r"^(\w+) = (\S+)", (folder / "plan.opm").read_text(), re.MULTILINE))
    assert [1e3 * float(opm[f"MAN_DV_{axis}"]) for axis in "123"] == pytest.approx(burn["dv_rtn_mps"])
    assert datetime.fromisoformat(opm["MAN_EPOCH_IGNITION"] + "Z") == datetime.fromisoformat(burn["start"])
    assert (opm["MAN_REF_FRAME"], opm["MASS"], opm["OBJECT_ID"]) == ("RTN", "150", "2026-001A")
    (written,) = folder.glob("MEME_0_*_special_*")
    assert len(list(OrbitEphemerisMessage.open(written))) == 2

    state = read_oem(written).states_at(TCA.timestamp())[0]
    ours = replace(meeting().primary, position_m=state[:3], velocity_mps=state[3:])
    for name in (written.name, "MEME_0_SAT_0681200_special_other_unclassified.txt"):
        back = changed(meeting(), primary=replace(ours, ephemeris=name), created=NOW + timedelta(minutes=40))
        (folder / "in" / f"{len(name)}.cdm").write_text(as_cdm(back, message_id=name))
    (folder / "plan.json").write_text(out)
    later = json.loads(run(capsys, folder, "--against", folder / "plan.json", "--format", "json")[1])
    screened, other = later["trials"]
    assert later["events"][0]["pc_before"] == event["pc_before"] and later["burns"] != plan["burns"]
    assert (screened["of_this_plan"], screened["planned_pc"], other["planned_pc"]) == (
        True,
        event["pc_after"],
        None,
    )
    assert screened["miss_m"] == pytest.approx(screened["planned_miss_m"], rel=0.01)
    table = run(capsys, folder, "--against", folder / "plan.json")[1]
    assert all(
        words in table for words in (later["summary"], "If decided at", "Screened with", "needs screening")
    )


def test_the_command_refuses_what_makes_no_sense_and_writes_nothing(capsys, folder):
    opm, nominal = folder / "plan.opm", folder / "nominal.oem"
    for arguments, status, cause in (
        (("--oem", folder / "out.oem"), 2, "needs --ephemeris"),
        (("--ephemeris", nominal, "--oem", nominal), 2, "also an input"),
        (("--target", "2"), 2, "between 0 and 1"),
        (("--event", "nobody"), 1, "No event has the id"),
        (("--ephemeris", folder / "fleet.toml"), 1, "fleet.toml: it is not a CCSDS OEM"),
        (("--against", nominal), 1, "nominal.oem: it is not valid JSON"),
        (("--target", "0.5"), 0, "There is no burn"),
    ):
        found, _, errors = run(capsys, folder, "--opm", opm, *arguments)
        assert (found, cause in errors, opm.exists()) == (status, True, False), errors


def test_a_saved_plan_of_version_1_opens_and_is_written_back_the_same():
    saved = read_plan(VERSION_1)
    assert saved.satellite == "0" and "_special_" in saved.trial_name and saved.events[0].pc_after < 4e-6
    assert json.dumps(saved.to_dict()) == json.dumps(json.loads(VERSION_1.read_text()))


def test_a_plan_reads_back_from_its_json_and_its_burns_stay_chosen():
    plan = plan_maneuver(meeting(), now=NOW)
    document = json.loads(json.dumps(plan.to_dict()))
    assert SavedPlan.from_dict(document) == plan.saved()
    assert plan.to_dict(against=document) == document
    earlier = plan_maneuver(meeting(), now=NOW - timedelta(seconds=97))
    assert chosen_or(earlier, document).burns == plan.burns != earlier.burns
    assert chosen_or(earlier, document | {"burns": [{"start": 3}]}) is earlier


@pytest.mark.parametrize(
    ("sound", "damaged", "cause"),
    [
        ('"schema": 1,', "", "missing key 'schema'"),
        ('"schema": 1,', '"schema": 2,', "this plan has version 2"),
        ('"satellite"', '"craft"', "missing key 'satellite'"),
        ('"thrust"', '"sail"', "burns[0].kind: invalid"),
        ('"duration_s": 0.0', '"duration_s": -1', "burns[0].duration_s: expected a number >= 0"),
        ('"start": "2026-03-09T20:00:00.000Z"', '"start": "soon"', "burns[0].start: invalid"),
        ("-0.01546", "NaN", "burns[0].dv_rtn_mps[1]: expected a finite number"),
        ("552.0648834952525", '"far"', "events[0].miss_after_m: expected a number"),
    ],
)
def test_a_damaged_plan_is_refused_with_the_place_and_the_cause(tmp_path, sound, damaged, cause):
    path = tmp_path / "plan.json"
    path.write_text(VERSION_1.read_text().replace(sound, damaged))
    with pytest.raises(InputError, match=re.escape(f"plan.json: {cause}")):
        read_plan(path)
