"""Inputs that were once misread, with values from independent quadrature."""

import pytest

import closepass

SUMMARY_COLUMNS = {
    "primary_id": "rso1_noradId",
    "secondary_id": "rso2_noradId",
    "created": "creationTsOfCDM",
    "tca": "cdmTca",
    "pc": "cdmPc",
    "series": "SAT1_CDM_TYPE",
}


@pytest.fixture
def faults(reference_data):
    return reference_data / "faults"


def assessed(path, columns=None, **settings):
    catalog = closepass.load(path, columns=columns)
    assert not catalog.rejected
    (event,) = catalog.events
    return closepass.assess(event, **settings)


@pytest.mark.parametrize(
    ("name", "hbr_m", "level", "pc"),
    [
        ("trial_hides_red.kvn", None, "red", 2.367e-3),
        ("comment_above_object.kvn", None, "red", 1.593e-4),
        ("effective_hbr.json", None, "red", 9.516e-3),
        ("hard_body_radius_key.json", None, "yellow", 9.37e-7),
        ("esa_with_geometry.csv", 10, "red", 2.367e-3),
        ("esa_with_geometry.csv", None, "yellow", 10**-4.62666),
        ("tracss_flat.xml", None, "red", 2.367e-3),
        ("tracss_verification.csv", 1, "yellow", 2.362e-5),
        ("reference_frame_key.json", None, "red", 2.367e-3),
    ],
)
def test_the_right_pc(faults, name, hbr_m, level, pc):
    assessment = assessed(faults / name, hbr_m=hbr_m)
    assert (assessment.level, assessment.pc) == (level, pytest.approx(pc, rel=5e-4))
    assert assessment.significance
    assert assessment.robust


@pytest.mark.parametrize(
    ("name", "code", "column", "true_pc"),
    [
        ("states_two_decimals.csv", "states_rounded", "_DOT is '", 7.6e-5),
        ("states_three_figures.csv", "states_rounded", "_Z is '-6.98E+03'", 5.7e-7),
        ("pc_two_decimals.csv", "pc_rounded", "pc is '0.00'", 0.0049),
    ],
)
def test_lost_digits_clear_nothing(faults, name, code, column, true_pc):
    assessment = assessed(faults / name)
    (flag,) = (flag for flag in assessment.headline.flags if flag.code == code)
    assert assessment.level == "unknown"
    assert column in flag.text
    assert flag.up_to_pc > true_pc


@pytest.mark.parametrize(
    ("name", "lessons"),
    [
        ("summary_table.csv", [f"--column {name}={header}" for name, header in SUMMARY_COLUMNS.items()]),
        ("socrates.csv", ["SOCRATES", "MAX_PROB is no Pc"]),
        ("nan_variance.kvn", ["CR_R: the value is NaN"]),
        ("../ephemerides/LEO_60s.oem", ["ephemeris (CCSDS OEM)"]),
    ],
)
def test_refusals_teach(faults, name, lessons):
    (rejection,) = closepass.load(faults / name).rejected
    assert all(lesson in rejection.reason for lesson in lessons)


def test_a_mapped_table_keeps_its_series_apart(faults):
    assessment = assessed(faults / "summary_table.csv", SUMMARY_COLUMNS)
    assert (assessment.level, [each.name for each in assessment.series]) == ("red", ["HAC", "EPHEM"])


def test_round_off_in_a_variance_is_read_as_zero(faults):
    (event,) = closepass.load(faults / "round_off_variance.cdm").events
    assert min(body.cov_rtn.diagonal().min() for body in (event.primary, event.secondary)) == 0


def test_an_accented_name_is_kept(faults):
    (event,) = closepass.load(faults / "accented_name.kvn").events
    assert not (event.primary.name + event.secondary.name).isascii()
    assert not event.latest.flags
