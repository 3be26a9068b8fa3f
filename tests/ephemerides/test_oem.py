from dataclasses import replace
from datetime import UTC, datetime
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.integrate import solve_ivp

from closepass.common.constants import EARTH_MU_M3_S2, EARTH_ROTATION_RAD_S
from closepass.common.errors import InputError
from closepass.ephemerides import Ephemeris, Segment, frames, is_oem, oem_text, parse_oem, read_oem
from closepass.ephemerides.time_systems import TIME_SYSTEMS, tai_from_utc
from tests.ephemerides.orbits import RADIUS_M, START, circle, ephemeris, segment

T0 = START.timestamp()
KVN, XML = oem_text(ephemeris()), oem_text(ephemeris(), xml=True)


def parsed(text):
    return parse_oem(text.encode(), "sat.oem")


@settings(max_examples=25)
@given(
    st.sampled_from(frames.STATE_FRAMES),
    st.sampled_from(frames.COVARIANCE_FRAMES),
    st.sampled_from(TIME_SYSTEMS),
    st.booleans(),
    st.text(max_size=20),
)
def test_what_is_written_reads_back(frame, covariance_frame, time_system, xml, comment):
    made = ephemeris(frame=frame, covariance_frame=covariance_frame, time_system=time_system)
    text = oem_text(replace(made, comments=(comment + "\nMETA_START</header>",)), xml=xml)
    (back,), (original,) = parsed(text).segments, made.segments
    assert is_oem(text) and parsed(text).xml == xml
    np.testing.assert_allclose(back.tai_s, original.tai_s, rtol=0, atol=1e-6)
    np.testing.assert_allclose(back.states, original.states, rtol=0, atol=1e-3)
    np.testing.assert_allclose(back.covariances, original.covariances, rtol=1e-6, atol=1e-9)


@pytest.mark.parametrize("name", ["version_2.oem", "version_2.xml"])
def test_frozen_files_open(name):
    found = read_oem(Path(__file__).with_name(name))
    np.testing.assert_allclose(found.states_at(T0 + 60), circle(np.array([60.0])), atol=1e-5)
    assert found.has_covariances and (found.object_id, found.created) == ("91001", START)


@pytest.mark.parametrize(("count", "tolerance_m"), [(2, 0.5), (4, 1e-3), (40, 1e-3)])
def test_states_between_nodes(count, tolerance_m):
    seconds = np.arange(0, 60.0 * (count - 1), 7.0)
    assert np.abs(ephemeris(count).states_at(T0 + seconds) - circle(seconds)).max() < tolerance_m


def test_nothing_is_interpolated_across_a_segment_a_gap_or_the_useable_times():
    seconds = 60.0 * np.arange(10)
    jumped = segment(seconds + 540, states=circle(seconds + 540) + 1000)
    gapped = segment(np.r_[seconds + 2000, seconds + 5000])
    gapped = replace(gapped, useable_tai_s=(gapped.tai_s[1], np.inf))
    whole = parsed(oem_text(Ephemeris((segment(seconds), jumped, gapped))))
    asked = np.array([530, 540, 550, 2070, -1, 1500, 2030, 3500, 6000.0])
    offsets = (whole.states_at(T0 + asked) - circle(asked))[:, 0]
    np.testing.assert_allclose(offsets, [0, 1000, 1000, 0, *[np.nan] * 5], atol=0.01)
    assert np.isnan(whole.covariances_at(T0 + asked)[:, 0, 0]).tolist() == [False] * 4 + [True] * 5


def test_a_covariance_between_distant_nodes_is_the_propagated_one():
    def motion(_, flat):
        position, transition = flat[:3], flat[6:].reshape(6, 6)
        pull = EARTH_MU_M3_S2 / np.linalg.norm(position) ** 3
        gradient = pull * (3 * np.outer(position, position) / (position @ position) - np.eye(3))
        return np.r_[flat[3:6], -pull * position, transition[3:].ravel(), (gradient @ transition[:3]).ravel()]

    seconds, start = np.array([0.0, 1700.0, 4200.0]), np.r_[circle(np.zeros(1))[0], np.eye(6).ravel()]
    flown = solve_ivp(motion, (0, 4200), start, "DOP853", seconds, rtol=1e-11, atol=1e-11)
    transitions, base = flown.y.T[:, 6:].reshape(3, 6, 6), segment(60.0 * np.arange(71))
    truth = transitions @ base.covariances[0] @ transitions.mT
    sparse = replace(base, covariance_tai_s=base.tai_s[[0, -1]], covariances=truth[::2])
    np.testing.assert_allclose(Ephemeris((sparse,)).covariances_at(T0 + 1700)[0], truth[1], rtol=1e-5)


@pytest.mark.parametrize(("system", "ahead_s"), [("TAI", 37), ("GPS", 18), ("TT", 69.184), ("TDB", 69.1854)])
def test_time_systems(system, ahead_s):
    found = parsed(KVN.replace("= UTC", f"= {system}"))
    assert (START - found.start).total_seconds() == pytest.approx(ahead_s, abs=1e-4)


def test_a_leap_second_is_a_second():
    start = datetime(2016, 12, 31, 23, 55, tzinfo=UTC)
    text = oem_text(ephemeris(start=start))
    assert "2016-12-31T23:59:60.000000 " in text and "2017-01-01T00:00:59.000000 " in text
    found = parsed(text).states_at(start.timestamp() + 330)
    np.testing.assert_allclose(found, circle(np.array([331.0])), atol=0.01)


def test_frames_against_vallado():
    """Vallado, Crawford, Hujsak and Kelso, "Revisiting Spacetrack Report #3", appendix C (km)."""
    moment = datetime(2004, 4, 6, 7, 51, 28, 386009, tzinfo=UTC)
    tai_s, inertial = tai_from_utc(np.array([moment.timestamp()])), [5102.508958, 6123.011401, 6378.136928]
    for frame, expected, tolerance_km in (
        ("TEME", [5094.18016210, 6127.64465950, 6380.34453270], 0.002),
        ("ITRF", [-1033.4793830, 7901.2952754, 6380.3565958], 0.3),  # UT1 - UTC was -0.44 s
    ):
        found = frames.from_inertial(frame, tai_s)[0, :3, :3] @ inertial
        np.testing.assert_allclose(found, expected, rtol=0, atol=tolerance_km)
    fixed = frames.from_inertial("ITRF", tai_s)[0]
    at_rest = np.linalg.solve(fixed, [RADIUS_M, 0, 0, 0, 0, 0])
    assert np.cross(at_rest[:3], at_rest[3:])[2] == pytest.approx(EARTH_ROTATION_RAD_S * RADIUS_M**2, 1e-5)


def test_an_rtn_covariance_lies_along_the_orbit():
    text = KVN[: KVN.index("COVARIANCE_START")] + "COVARIANCE_START\nEPOCH = 2031-062T00:01:00\n"
    text += "COV_REF_FRAME = RSW\n0\n0 4\n" + "0 " * 18 + "\nCOVARIANCE_STOP\n"
    heading = circle(np.array([60.0]))[0, 3:]
    expected = 4e6 * np.outer(heading, heading) / (heading @ heading)
    np.testing.assert_allclose(parsed(text).covariances_at(T0 + 60)[0, :3, :3], expected, atol=0.01)


@pytest.mark.parametrize(
    "data",
    [
        KVN.replace("\n", "\r\n").encode("utf-16"),
        ("Please screen this.\n\n" + KVN.lower().replace(" ", "\t")).encode(),
        KVN.replace("2031-03-03T", "2031-062T").replace("e+", "D+").replace("e-", "D-").encode(),
        KVN.replace("03T", "03 ").replace(".", ",").encode(),
        XML.replace("<oem", "<ndm><n:oem").replace("</oem>", "</n:oem></ndm>").encode(),
    ],
    ids=["windows", "typed", "fortran", "decimal-commas", "wrapped"],
)
def test_resaved_files_read_alike(data):
    (found,), (clean,) = parse_oem(data).segments, parsed(KVN).segments
    for part in ("tai_s", "states", "covariances"):
        np.testing.assert_allclose(getattr(found, part), getattr(clean, part), rtol=1e-14)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("CCSDS_CDM_VERS = 1.0", "not a CCSDS OEM"),
        (KVN + KVN, "several ephemeris messages"),
        (KVN.replace("= EARTH", "= MARS"), "only Earth orbits"),
        (KVN.replace("= EME2000", "= MCI"), "frame 'MCI' is not supported"),
        (KVN.replace("= UTC", "= UT1"), "time system 'UT1' is not supported"),
        (KVN.replace("TIME_SYSTEM", "TIME"), "TIME_SYSTEM is missing"),
        (KVN.replace("00:02:00.000000 ", "00:01:00.000000 "), "line 19: its time is not after"),
        (KVN.replace("COVARIANCE_STOP", ""), "cut short"),
        (KVN[: KVN.index("\n\nCOVARIANCE_START") - 4], "cut short in the middle of a number"),
        (KVN.replace("EPOCH = 2031-03-03T00:09", "EPOCH = 2031-03-03T00:19"), "no state at this covariance"),
        (oem_text(ephemeris(states=1e3 * circle(np.arange(10.0)))), "must be in km"),
        (XML.replace("<X>", '<X units="m">'), "an OEM is in km"),
        (XML.replace("Z_DOT>", "W_DOT>", 2), "Z_DOT is missing"),
        ('<!DOCTYPE oem [<!ENTITY a "b">]>' + XML.replace("LARKSAT", "&a;"), "undefined entity"),
    ],
    ids=lambda value: value if len(value) < 50 else "",
)
def test_refusals_name_the_file_and_the_cause(text, cause):
    with pytest.raises(InputError, match=f"^sat.oem: .*{cause}"):
        parsed(text)


@given(
    st.sampled_from([KVN, XML]), st.floats(0, 1), st.integers(0, 60), st.text("0e9.-\n <>=:xN", max_size=4)
)
def test_damage_gives_an_input_error_or_finite_states(text, place, length, insert):
    at = int(place * len(text))
    try:
        found = parsed(text[:at] + insert + text[at + length :])
    except InputError:
        return
    assert np.isfinite(found.states_at(found.times_s)).all()


@given(st.integers(0, len(KVN)))
def test_a_cut_file_is_refused_or_holds_only_true_states(length):
    try:
        found = parsed(KVN[:length])
    except InputError:
        return
    np.testing.assert_allclose(found.segments[0].states, circle(found.times_s - T0), atol=1e-5)
    assert bool(found.notes) == (len(found.times_s) < 10)


def test_an_independent_reader_and_writer_agree(tmp_path):
    from oem import OrbitEphemerisMessage

    made = ephemeris(frame="GCRF", covariance_frame="GCRF", time_system="TAI")
    for xml in (False, True):
        (tmp_path / "ours").write_text(
            oem_text(replace(made, created=datetime(2020, 1, 1, tzinfo=UTC)), xml=xml)
        )
        theirs = OrbitEphemerisMessage.open(tmp_path / "ours")
        np.testing.assert_allclose(
            [1e3 * state.vector for state in theirs.states], made.segments[0].states, atol=1e-5
        )
        np.testing.assert_allclose(
            [1e6 * each.matrix for each in theirs.covariances], made.segments[0].covariances
        )
        theirs.save_as(tmp_path / "theirs", file_format="kvn" if xml else "xml")
        back = read_oem(tmp_path / "theirs")
        np.testing.assert_allclose(back.states_at(T0 + 90), made.states_at(T0 + 90), atol=1e-4)
        np.testing.assert_allclose(back.covariances_at(T0 + 90), made.covariances_at(T0 + 90), rtol=1e-6)


def test_public_samples(reference_data):
    fine, coarse, station = (
        read_oem(reference_data / "ephemerides" / name)
        for name in ("LEO_10s.oem", "LEO_60s.oem", "ISS_2022_nasa.oem")
    )
    error = coarse.states_at(fine.times_s) - fine.states_at(fine.times_s)
    assert np.linalg.norm(error[:, :3], axis=1).max() < 0.05
    # Its nodes are an hour apart, so there is no state between them.
    assert len(station.times_s) == 25 and np.isfinite(station.states_at(station.times_s)).all()
    assert np.isnan(station.states_at(station.times_s[3] + 600)).all()
    assert "545.284043962 4217.457419991" in oem_text(station) and "MASS=458943.00" in oem_text(station)


@pytest.mark.parametrize("case", [1, 2])
def test_nasa_covariance_cases(reference_data, case):
    path = reference_data / "nasa" / "desk" / f"covariance_interpolation_{case}.csv"
    rows = np.loadtxt(path, delimiter=",", skiprows=1, usecols=range(1, 29))
    stated, (down, across) = np.empty((6, 6, 6)), np.tril_indices(6)
    stated[:, down, across] = stated[:, across, down] = 1e6 * rows[:, 7:]
    nodes = Segment("", "", rows[:5, 0], 1e3 * rows[:5, 1:7], rows[:5, 0], stated[:5])
    # NASA's own nodes are out of step by up to 40 µs, the grain of a Julian date: 0.4 m along the path.
    error, velocity = nodes.states_at_tai(rows[5:, 0])[0] - 1e3 * rows[5, 1:7], 1e3 * rows[5, 4:7]
    lag_s = error[:3] @ velocity / (velocity @ velocity)
    assert abs(lag_s) < 4e-5 and np.abs(error - np.r_[lag_s * velocity, 0, 0, 0]).max() < 0.01
    np.testing.assert_allclose(nodes.covariances_at_tai(rows[5:, 0])[0], stated[5], rtol=1e-5)
