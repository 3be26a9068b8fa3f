"""The orbit fit, the shared drag error, and which series a message is in."""

import numpy as np
import pytest

from closepass.messages import load
from tests.messages.made_up import WRITERS, codes, flat_json, kvn, message, mirrored, only

FIT = {
    "ACTUAL_OD_SPAN": "3.5 [d]",
    "SEDR": "0.00125 [W/kg]",
    "CD_AREA_OVER_MASS": "0.013 [m**2/kg]",
    "CR_AREA_OVER_MASS": "0 [m**2/kg]",
    "GRAVITY_MODEL": "EGM-96: 36D 24O",
    "ATMOSPHERIC_MODEL": "NONE",
    "SOLAR_RAD_PRESSURE": "YES",
    "N_BODY_PERTURBATIONS": "MOON, SUN",
    "EARTH_TIDES": "NO",
    "MASS": "120.5 [kg]",
    "OPERATOR_ORGANIZATION": "Lark Space",
    "OPERATOR_PHONE": "see https://lark.example",
    "OPERATOR_EMAIL": "see https://lark.example",
    "DENSITY_FORECAST_UNCERTAINTY": "0.25",
    "DCP_SENSITIVITY_VECTOR_POSITION": "-4 400 8 [m]",
    "DCP_SENSITIVITY_VECTOR_VELOCITY": "-0.4 0.04 0 [m/s]",
}
DRAG_ERROR = [-1, 100, 2, -0.1, 0.01, 0]


@pytest.mark.parametrize("notation", WRITERS)
def test_the_fit_is_read_in_every_notation(notation):
    update = only(WRITERS[notation](message(first=FIT)))
    body, fit = update.primary, update.primary.tracking
    assert (fit.fit_span_days, fit.sedr_w_kg, fit.gravity_degree) == (3.5, 0.00125, 24)
    assert (fit.drag_area_per_mass_m2_kg, fit.radiation_area_per_mass_m2_kg) == (0.013, 0)
    assert (fit.models_drag, fit.models_radiation) == (False, True)
    assert (fit.models_sun_and_moon, fit.models_tides) == (True, False)
    assert (body.mass_kg, body.contact) == (120.5, "Lark Space; see https://lark.example")
    np.testing.assert_allclose(body.drag_error_rtn, DRAG_ERROR)
    other = update.secondary
    assert {other.drag_error_rtn, other.mass_kg, other.contact, other.tracking.models_drag} == {None}
    assert not update.flags


@pytest.mark.parametrize(
    "position",
    [
        "DCP Sensitivity Vector RTN Pos = -4.0E+00 4.0E+02 8.0E+00 [m]",
        "DCPSensitivityVectorRTNPos=-4.0E+004.0E+028.0E+00[m]",
        "DCP\u00a0Sensitivity Vector RTN Pos =\u00a0-4\u00a0400\u00a08",
        "-4 400 8",
    ],
)
def test_drag_comments_are_read_however_they_are_spaced(position):
    comments = {
        "COMMENT_DCP_DENSITY_FORECAST_UNCERTAINTY": "0.25",
        "COMMENT_DCP_SENSITIVITY_VECTOR_POSITION": position.replace(" [", "["),
        "COMMENT_DCP_SENSITIVITY_VECTOR_VELOCITY": "DCP Sensitivity Vector RTN Vel = -0.4 0.04 0[m/sec]",
    }
    np.testing.assert_allclose(only(flat_json(message(first=comments))).primary.drag_error_rtn, DRAG_ERROR)


@pytest.mark.parametrize(
    "fault", [{"DCP_SENSITIVITY_VECTOR_POSITION": "1 2"}, {"DCP_SENSITIVITY_VECTOR_POSITION": "1 2 3 [km]"}]
)
def test_a_faulty_drag_error_is_left_out_and_flagged(fault):
    update = only(kvn(message(first=FIT | fault)))
    assert update.primary.drag_error_rtn is None
    assert codes(update) == ["field_unread"]


def test_real_messages_give_their_fit_and_drag_error(reference_data):
    for name in ("ostk/cdm.json", "made-up/spacetrack_cdm.csv", "orekit/ION_SCV8_vs_STARLINK_1233.txt"):
        body = load(reference_data / "formats" / name).events[0].primary
        assert body.tracking.gravity_degree == 36
        assert body.contact
    np.testing.assert_allclose(body.drag_error_rtn[1], 0.195081459 * 415.5828327654824)


def _series(name, **header):
    update = only(kvn(message(header, first={"EPHEMERIS_NAME": name})))
    assert only(kvn(mirrored(message(header, first={"EPHEMERIS_NAME": name})))).series == update.series
    return update.series, update.trial


def test_operational_ephemerides_are_one_series_and_each_trial_its_own():
    flown = (
        "MEME_90001_ALPHA_0600500_operational_noburn_UNCLASSIFIED.txt",
        "90001_ALPHA_0610500_OPER__unclassified.txt",
        "MEME_90001_SPECIAL-K_0620500_operational_was_candidate_UNCLASSIFIED.txt",
        "specialist_candidates.oem",
    )
    assert set(map(_series, flown)) == {("TESTER, operator ephemeris for 90001", False)}
    assert _series(flown[0], ORIGINATOR="Other")[0] == "OTHER, operator ephemeris for 90001"
    assert _series("NONE") == ("TESTER, catalogue", False)
    for name in (
        "MEME_90001_ALPHA_0600500_special_operational_U.txt",
        "alphaHypothetical2",
        "CANDIDATE-7.ocm",
    ):
        assert _series(name) == (f"TESTER, trial {name} for 90001", True)
    assert _series("ocm-17", USER_DEFINED_SCREENING_TYPE="Candidate") == (
        "TESTER, trial ocm-17 for 90001",
        True,
    )
