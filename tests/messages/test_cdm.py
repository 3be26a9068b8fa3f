"""What a message means: states, frames, units, covariances and the hard-body radius."""

import json
from datetime import UTC, datetime

import numpy as np
import pytest

from closepass.common.constants import EARTH_ROTATION_RAD_S
from closepass.fleet import hard_body
from closepass.messages import quality_rows
from closepass.orbits.frames import itrf_from_inertial, rtn_axes
from tests.messages.made_up import (
    COVARIANCE,
    WRITERS,
    codes,
    contents,
    flat,
    kvn,
    message,
    only,
    read,
    refusal,
    triangle,
    updates_of,
    xml,
)

NO_RTN = dict.fromkeys(triangle(COVARIANCE))
XYZ = ("X", "Y", "Z", "XDOT", "YDOT", "ZDOT")
TCA = datetime(2031, 3, 17, 20, 0, 0, 250_000, tzinfo=UTC)


def update_with(**changes):
    return only(kvn(message(**changes)))


@pytest.mark.parametrize("write", WRITERS.values(), ids=WRITERS)
def test_every_notation_gives_the_message_in_si_units(write):
    update = only(write(message()))
    assert (update.primary.id, update.secondary.name, update.message_id) == ("90001", "BETA DEB", "M-1")
    assert (update.tca, update.days_to_tca) == (TCA, pytest.approx(3.5 + 0.25 / 86400))
    assert (update.pc_reported, update.miss_reported_m, update.speed_reported_mps) == (2.5e-5, 120, 10607)
    assert update.secondary.position_m.tolist() == [7_000_370, 0, 0]
    assert update.primary.velocity_mps.tolist() == [0, 7500, 0]
    np.testing.assert_allclose(update.secondary.cov_rtn, 4 * COVARIANCE, rtol=1e-15)
    assert (update.flags, update.simulated) == ((), False)


@pytest.mark.parametrize("write", WRITERS.values(), ids=WRITERS)
def test_comments_carry_the_radius_and_the_mark_of_simulation(write):
    update = only(write(message({"COMMENT": "HBR = 15 [m]"}, {"COMMENT": "SIMULATED data"})))
    assert (hard_body(update).radius_m, update.simulated) == (15, True)
    assert not only(write(message({}, {"COMMENT": "NOT SIMULATED"}))).simulated


@pytest.mark.parametrize("frame", ["ITRF", "ITRF-97", "itrf2014"])
def test_earth_fixed_states_gain_the_earths_rotation(frame):
    primary = update_with(both={"REF_FRAME": frame}).primary
    assert np.linalg.norm(primary.velocity_mps) == pytest.approx(7500 + EARTH_ROTATION_RAD_S * 7_000_250)
    np.testing.assert_allclose(itrf_from_inertial(TCA) @ primary.position_m, [7_000_250, 0, 0], atol=1e-6)


def test_eme2000_differs_from_gcrf_by_the_frame_bias():
    # IERS Conventions (2010): 14.6 mas in right ascension and 16.617 mas along the x axis's meridian.
    moved_m = update_with(both={"REF_FRAME": "EME2000"}).primary.position_m - [7_000_250, 0, 0]
    np.testing.assert_allclose(moved_m[1:], 7_000_250 * np.radians([-14.6, 16.617]) / 3.6e6, rtol=1e-3)


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"both": {"REF_FRAME": "TEME"}}, "OBJECT1 REF_FRAME: the frame 'TEME' is not supported"),
        ({"second": {"REF_FRAME": None}}, "OBJECT2 REF_FRAME: the field is missing"),
        ({"second": {"REF_FRAME": "ITRF"}}, "both states must be in one frame"),
        ({"both": {"ORBIT_CENTER": "MOON"}}, "only Earth orbits"),
        ({"first": {"X": "7000250 [km]"}}, "no Earth orbit"),
        ({"first": {"Y_DOT": "7500"}}, "no Earth orbit"),
        ({"first": {"Y": "NaN [km]"}}, "OBJECT1 Y: the value is NaN"),
        ({"first": {"Y": "1e999"}}, "not a finite number"),
        ({"second": {"CT_T": "N/A"}}, "OBJECT2 CT_T: the value is empty"),
        ({"second": {"CTDOT_T": None}}, "CTDOT_T: the field is missing"),
        ({"first": NO_RTN}, "OBJECT1 CR_R: the covariance is missing"),
        (
            {"header": {"COLLISION_PROBABILITY": "1.5"}},
            "line 8, COLLISION_PROBABILITY: '1.5' is not a probability",
        ),
        ({"header": {"MISS_DISTANCE": "-3"}}, "negative"),
        ({"header": {"TCA": "2031-02-30T00:00:00"}}, "line 5, TCA"),
        ({"header": {"tca": "2031-03-18T00:00:00"}}, "TCA: it is given twice"),
        ({"first": {"x": "7000.5 [km]"}}, "OBJECT1 X: it is given twice"),
        ({"first": {"X": "7000.25 [km] 5"}}, "is not a number"),
        ({"first": {"object_designator": "90007"}}, "OBJECT_DESIGNATOR"),
        ({"second": {"OBJECT": "OBJECT1"}}, "needs OBJECT1 and OBJECT2"),
    ],
)
def test_what_cannot_be_read_one_way_is_refused(changes, cause):
    assert cause in refusal(kvn(message(**changes)))


@pytest.mark.parametrize(
    ("changes", "flagged"),
    [
        ({"first": {"X": "7000.25", "Y_DOT": "7.5 []", "Z": "0 km", "Z_DOT": "0 [KM/SEC]"}}, []),
        ({"first": {"OBJECT_DESIGNATOR": "000090001"}, "header": {"UNHEARD_OF": "1"}}, []),
        ({"first": {"X": "7000250 [m]"}, "second": {"X": "7000370 [m]"}}, ["unit_converted"]),
        ({"first": {"X": "7000.25 [m]"}}, ["unit_label_wrong"]),
        ({"first": {"Y_DOT": "7500 [m/s]"}}, ["unit_converted"]),
        ({"first": {"Y_DOT": "7.5 [m/s]"}}, ["unit_label_wrong"]),
        ({"first": {"Y_DOT": "7.5 [m]"}}, ["unit_label_wrong"]),
        ({"header": {"MISS_DISTANCE": "0.12 [km]"}}, ["unit_converted"]),
        ({"header": {"MISS_DISTANCE": "120 [km]"}}, ["unit_label_wrong"]),
    ],
)
def test_a_wrong_label_is_told_from_another_unit(changes, flagged):
    update = update_with(**changes)
    assert codes(update) == flagged
    assert contents(update) | {"flags": []} == contents(update_with())


def test_one_mislabelled_component_is_settled_by_the_stated_miss():
    update = update_with(first={"Y": "300 [m]"}, second={"Y": "300 [km]"})
    assert (update.primary.position_m[1], codes(update)) == (300_000, ["unit_label_wrong"])


def test_a_covariance_in_km_is_converted_unless_the_label_could_be_a_slip():
    update = update_with(first=triangle(COVARIANCE / 1e6, length="km"))
    np.testing.assert_allclose(update.primary.cov_rtn, COVARIANCE)
    assert codes(update) == ["unit_converted"]
    assert "could be in" in refusal(kvn(message(first=triangle(COVARIANCE, length="km"))))
    assert "CT_R" in refusal(kvn(message(first={"CT_R": "0.5 [km**2]"})))


@pytest.mark.parametrize(
    ("changes", "flagged"),
    [
        ({"header": {"MISS_DISTANCE": "0.12 [m]"}}, ["miss_disagrees"]),
        ({"second": {"X": "7001.37"}}, ["miss_disagrees"]),
        ({"header": {"RELATIVE_SPEED": "10.607"}}, ["speed_disagrees"]),
        ({"first": {"Y": "0.075"}, "second": {"Z": "0.075"}}, []),  # the same pass, 10 ms on
        ({"header": {"CREATION_DATE": "2031-03-18T00:00:00"}}, ["after_tca"]),
        ({"first": {"WEIGHTED_RMS": "good"}}, ["field_unread"]),
        ({"header": {"COMMENT": "HBR = large"}}, ["radius_unread"]),
    ],
)
def test_doubts_are_flagged(changes, flagged):
    assert codes(update_with(**changes)) == flagged


def test_a_field_that_lost_its_equals_sign_is_flagged():
    update = only(kvn(message()).replace("= 2.5E-05", "2.5E-05"))
    assert (update.pc_reported, codes(update)) == (None, ["line_unread"])


@pytest.mark.parametrize("spelling", [None, "", "NaN", "N/A", "null"])
def test_a_missing_pc_is_unknown(spelling):
    assert update_with(header={"COLLISION_PROBABILITY": spelling}).pc_reported is None


def test_of_a_pc_for_each_percentile_the_median_is_taken():
    listed = {"COLLISION_PERCENTILE": "5 50 95", "COLLISION_PROBABILITY": "1e-6 2e-5 3e-4"}
    assert update_with(header=listed).pc_reported == 2e-5


def test_covariances_may_be_short_long_empty_or_default():
    short = update_with(both=NO_RTN | triangle(COVARIANCE[:3, :3]))
    np.testing.assert_allclose(short.primary.cov_rtn, COVARIANCE[:3, :3])
    assert update_with(both={"CDRG_R": "1", "CDRG_DRG": "2"}).secondary.cov_rtn.shape == (6, 6)
    assert update_with(second=dict.fromkeys(NO_RTN, "NaN")).secondary.cov_rtn is None
    gap = update_with(first={"CTDOT_T": "NaN"})
    assert (gap.primary.cov_rtn.shape, codes(gap)) == ((3, 3), ["covariance_unread"])
    assert update_with(second={"COVARIANCE_METHOD": "default"}).secondary.covariance_is_default


@pytest.mark.parametrize("frame", ["GCRF", "ITRF"])
def test_a_cartesian_covariance_is_turned_into_rtn(frame):
    """The Cartesian one is built from error vectors, each carried into the frame as a state would be."""
    plain = update_with().secondary
    errors = np.linalg.cholesky(COVARIANCE).T
    axes = rtn_axes(plain.position_m, plain.velocity_mps)
    position, velocity = errors[:, :3] @ axes, errors[:, 3:] @ axes
    if frame == "ITRF":
        position, velocity = position @ itrf_from_inertial(TCA).T, velocity @ itrf_from_inertial(TCA).T
        velocity -= np.cross([0, 0, EARTH_ROTATION_RAD_S], position)
    errors = np.hstack([position, velocity])
    fields = NO_RTN | {"ALT_COV_TYPE": "XYZ", "ALT_COV_REF_FRAME": frame} | triangle(errors.T @ errors, XYZ)
    np.testing.assert_allclose(update_with(second=fields).secondary.cov_rtn, COVARIANCE, rtol=1e-9)


def test_sigmas_and_eigenvectors_are_turned_into_rtn():
    # The second object's R, T and N are x, z and -y.
    fields = NO_RTN | {"ALT_COV_REF_FRAME": "GCRF", "CSIG3EIGVEC3": "30 20 10  0 0 1  1 0 0  0 1 0"}
    np.testing.assert_allclose(update_with(second=fields).secondary.cov_rtn, np.diag([400, 900, 100]))
    skewed = update_with(second=fields | {"CSIG3EIGVEC3": "30 20 10  0 0 1  1 0 1  0 1 0"})
    assert (skewed.secondary.cov_rtn, codes(skewed)) == (None, ["covariance_unread"])
    assert "twelve numbers" in refusal(kvn(message(second=fields | {"CSIG3EIGVEC3": "30 20 10"})))


EXCLUSION = {"COMMENT": "Exclusion Volume Radius = 5.000000 [m]"}


@pytest.mark.parametrize(
    ("changes", "radius_m", "assumed"),
    [
        ({"header": {"COMMENT": "HBR = 15"}, "both": {"HBR": "1 [m]"}}, 15, False),
        ({"header": {"COMMENT": "= hbr=0.015 km"}}, 15, False),
        ({"first": {"COMMENT": "HBR = 15 [m]"}}, 15, False),
        ({"first": {"COMMENT": "HBR = 4"}, "second": {"COMMENT": "HBR = 3"}}, 7, False),
        ({"both": {"HBR": "1.5 [m]"} | EXCLUSION}, 3, False),
        ({"first": {"COMMENT": "Operator Hard Body Radius = 8.00 [m]"}, "second": EXCLUSION}, 13, False),
        ({"both": {"HBR": "0.0"} | EXCLUSION}, 10, False),
        ({"both": {"COMMENT": "EXCLUSION_VOLUME_RADIUS = 3 [m]"}}, 6, False),
        ({"first": {"HBR": "2"}}, 12, True),
        ({"both": {"AREA_PC": "1.2 [m**2]"}}, 20, True),
    ],
)
def test_the_radius_comes_from_the_best_statement(changes, radius_m, assumed):
    found = hard_body(update_with(**changes))
    assert (found.radius_m, found.assumed) == (radius_m, assumed)


def test_settings_outrank_the_message():
    update = update_with(header={"COMMENT": "HBR = 15"}, both=EXCLUSION)
    assert hard_body(update, 3.0, {"90001": 1.0}).radius_m == 3
    own = hard_body(update, None, {"090001": 1.0})
    assert (own.radius_m, own.source) == (6, "1 m set for the object + 5 m exclusion volume")
    assert hard_body(update, None, {"12": 1.0}).radius_m == 15


def test_a_guess_at_the_other_object_does_not_shrink_a_stated_radius():
    update = update_with(header={"COMMENT": "HBR = 70"})
    settings = {"90001": 2.0}, {"90001": 65.0}, {"90001": 2.0, "90002": 3.0}
    assert [hard_body(update, None, each).radius_m for each in settings] == [70, 75, 5]


@pytest.mark.parametrize(
    ("join", "write"),
    [
        ("".join, kvn),
        (lambda texts: "".join(map(str.strip, texts)), kvn),
        (lambda texts: f"<ndm>{''.join(texts)}</ndm>", xml),
    ],
)
def test_a_broken_message_costs_no_other_in_its_file(join, write):
    text = join(
        [
            write(message({"MESSAGE_ID": "A"})),
            write(message({"TCA": "soon"})),
            write(message({"MESSAGE_ID": "C"})),
        ]
    )
    updates, (rejection,) = read(text)
    assert [update.message_id for update in updates] == ["A", "C"]
    assert rejection.reason.startswith(f"line {text[: text.index('soon')].count(chr(10)) + 1}, TCA")


def test_a_message_is_not_read_by_the_layout_of_a_similar_one():
    text = kvn(message())
    assert only(text.replace("COLLISION_PROBABILITY    = 2.5E-05", "")).pc_reported is None
    assert only(text).pc_reported == 2.5e-5
    assert only(text.replace("COLLISION_PROBABILITY ", "COLLISION_PROBABILITY2")).pc_reported is None
    assert only(text.replace("COLLISION_PROBABILITY", "COMMENT")).pc_reported is None


def test_xml_may_have_namespaces_nil_values_and_commented_out_messages():
    text = xml(message()).replace("<", "<n:").replace("<n:/", "</n:")
    text = text.replace("<n:body>", '<n:body><n:MASS xsi:nil="true"/><n:START_SCREEN_PERIOD/>')
    bundle = f'<n:ndm xmlns:n="urn:x"><!-- {xml(message())} -->{text}</n:ndm>'
    assert contents(only(bundle)) == contents(update_with())


def test_json_envelopes_and_older_layouts():
    record, clean = flat(message()), contents(update_with())
    older = record | {"TCA": "2031-03-17 20:00:00", "TCA_FRACTION": "250", "SAT1_COMMENT_APOGEE": "null"}
    numeric = record | {"SAT1_X": 7000.25, "SAT1_OBJECT_DESIGNATOR": 90001, "SAT2_MANEUVERABLE": None}
    for document in (
        record,
        older,
        numeric,
        {"tracssCdms": [record]},
        {"value": [{"cdmAsXml": xml(message())}]},
    ):
        assert contents(only(json.dumps(document))) == clean
    assert len(updates_of(f"{json.dumps(record)}\n{json.dumps(record)}\n")) == 2


def test_json_names_each_bad_record_and_keeps_the_rest():
    record = flat(message())
    updates, rejections = read(json.dumps([record, record | {"SAT2_Y": "far"}, {"error": "quota"}, record]))
    assert len(updates) == 2
    assert [each.reason.split(":")[0] for each in rejections] == ["record 2, OBJECT2 Y", "entry 3"]


def test_a_public_record_has_a_pc_and_no_states():
    record = {"CDM_ID": "7", "CREATED": "2031-03-14 08:00:00.000000", "TCA": "2031-03-17T20:00:00.250000"}
    record |= {
        "MIN_RNG": "120",
        "PC": "0.0002",
        "SAT_1_ID": "90001",
        "SAT_2_ID": "90002",
        "SAT_1_NAME": "ALPHA",
    }
    update = only(json.dumps(record | {"SAT_1_EXCL_VOL": "5.00", "SAT_2_EXCL_VOL": "1.00"}))
    assert (update.has_states, update.pc_reported, update.miss_reported_m) == (False, 2e-4, 120)
    assert (update.message_id, update.primary.name, hard_body(update).radius_m) == ("7", "ALPHA", 6)


def test_quality_is_worded_for_each_object():
    window = {"TIME_LASTOB_START": "2031-03-13T08:00:00", "TIME_LASTOB_END": "2031-03-14T08:00:00"}
    rows = quality_rows(update_with(first={"EPHEMERIS_NAME": "plan.oem", "OBS_USED": "0"}, second=window))
    assert rows == (
        ("Object type", "payload", "debris"),
        ("Can manoeuvre", "yes", "–"),
        ("State from", "ephemeris plan.oem", "catalogue"),
        ("Last observed", "6.0 h before the message", "under 1.0 d before the message"),
        ("Observations used", "–", "1,204"),
        ("Weighted RMS", "0.87", "0.87"),
        ("Residuals accepted", "98.5%", "98.5%"),
    )
