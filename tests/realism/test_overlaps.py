from dataclasses import replace
from datetime import timedelta

import numpy as np
import pytest

from closepass.common.errors import InputError, Unavailable
from closepass.ephemerides import Ephemeris, oem_text
from closepass.orbits.state_arrays import both_blocks, rtn_axes_of
from closepass.realism import Evidence, Profiles, fit_profiles, realistic_pc
from closepass.realism.evidence.overlaps import overlap_residuals
from closepass_dashboard.cli import main
from tests.ephemerides.orbits import RADIUS_M, RATE, START, circle, segment
from tests.realism.simulated import close_call

DAY_S = 86_400.0
SECONDS = np.arange(0.0, DAY_S + 1, 240.0)


def sigmas_m(seconds):
    return np.outer(0.1 + seconds / DAY_S, [20.0, 8000.0, 10.0])


def predicted(start_s, z, **changes):
    """A day's prediction, which errs by `z` of its own sigmas in height, along the arc and across."""
    radial, along, across = (z * sigmas_m(SECONDS)).T
    states = circle(start_s + SECONDS + along / RADIUS_M / RATE)
    axes = rtn_axes_of(states)
    states[:, :3] += radial[:, None] * axes[:, 0] + across[:, None] * axes[:, 2]
    rtn = np.hstack([sigmas_m(SECONDS), 1e-3 * sigmas_m(SECONDS)])[:, :, None] ** 2 * np.eye(6)
    covariances = both_blocks(axes).mT @ rtn @ both_blocks(axes)
    whole = segment(start_s + SECONDS, states=states)
    part = replace(whole, covariance_tai_s=whole.tai_s[::30], covariances=covariances[::30], **changes)
    return Ephemeris((part,), START + timedelta(seconds=start_s), source=f"{start_s:07.0f}.oem")


def definitive(days, **changes):
    none = {"covariance_tai_s": np.empty(0), "covariances": np.empty((0, 6, 6))}
    part = replace(segment(np.arange(0.0, days * DAY_S + 1, 240.0), **none), **changes)
    return Ephemeris((part,), START + timedelta(days=days + 1), source="orbit.oem")


def test_each_error_is_found_along_the_curve_of_the_orbit():
    z = np.array([1.0, -3.0, 2.0])
    (table,), rejected = overlap_residuals([predicted(3600.0, z), definitive(2)])
    assert (table.horizon_days.tolist(), table.object_ids, rejected) == ([0.5, 1.0], ("91001",) * 2, [])
    stated_m = np.sqrt(table.cov_rtn_m2.diagonal(axis1=1, axis2=2))
    assert table.errors_rtn_m / stated_m == pytest.approx(np.array([z, z]), rel=0.01)


def test_the_command_fits_a_satellites_own_errors(tmp_path, capsys):
    z = 2 * np.random.default_rng(0).standard_normal((32, 3))
    for each in (definitive(4), *(predicted(7200.0 * index, row) for index, row in enumerate(z))):
        (tmp_path / each.source).write_text(oem_text(each, xml=each.source == "orbit.oem"))
    assert (
        main(["realism", "fit", str(tmp_path), "-o", str(tmp_path / "out.json"), "--whitening", "none"]) == 0
    )
    profiles = Profiles.load(tmp_path / "out.json")
    assert [str(each.subject) for each in profiles.profiles] == [
        f"object 91001 (operator ephemeris) at {days} d" for days in (0.5, 1)
    ]
    assert profiles.profiles[1].sigma_factor == pytest.approx(2, rel=0.15)
    update, risk = close_call()
    ours = replace(update.primary, id="91001", ephemeris="own.oem")
    assert realistic_pc(replace(update, primary=ours), risk, profiles).primary_profile
    with pytest.raises(Unavailable, match="uses none"):
        realistic_pc(replace(update, primary=replace(ours, ephemeris=None)), risk, profiles)


def test_files_that_were_exported_together_are_told_apart_and_named_by_their_upload():
    later, cospar = START + timedelta(days=400), {"object_id": "2030-001A"}
    prediction = replace(
        predicted(0.0, np.ones(3), **cospar), created=later, source="MEME_91001_LARK_oper.txt"
    )
    (table,), _ = overlap_residuals([prediction, replace(definitive(1, **cospar), created=later)])
    assert set(table.object_ids) == {"91001"}


def test_another_prediction_is_never_taken_for_the_truth():
    tables, (rejection,) = overlap_residuals([predicted(0.0, np.ones(3)), predicted(3600.0, np.zeros(3))])
    assert not tables
    assert "no definitive ephemeris" in rejection.reason


def test_what_cannot_be_used_is_named():
    sound = predicted(0.0, np.ones(3))
    files = {"orbit.oem": definitive(1), "a.oem": sound, "b_special.oem": sound}
    files["late.oem"] = predicted(2 * DAY_S, np.ones(3))
    uploads = [(name, oem_text(each).encode()) for name, each in files.items()]
    evidence = Evidence.from_uploads([*uploads, ("cut.oem", uploads[0][1][:150])])
    reasons = {each.source: each.reason for each in evidence.rejected}
    assert set(reasons) == {"b_special.oem", "late.oem", "cut.oem"}
    assert "trial" in reasons["b_special.oem"]
    assert "overlaps" in reasons["late.oem"]
    with pytest.raises(InputError, match="too few predictions"):
        fit_profiles(evidence.residuals)
