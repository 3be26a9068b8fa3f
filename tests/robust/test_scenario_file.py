import re
from pathlib import Path

import numpy as np
import pytest

from closepass.common.errors import InputError
from closepass.robust.tracking import load_scenario, scenario_from_files
from closepass.robust.tracking.scenario.orbit_model import OrbitModel

FOLDER = Path(__file__).parent / "version_1"
TOML, CSV = (FOLDER / "scenario.toml").read_text(), (FOLDER / "observations.csv").read_text()
FIRST_ROW = CSV.splitlines()[1]


def uploaded(toml=TOML, csv=CSV, encoding="utf-8"):
    return scenario_from_files(
        [("scenario.toml", toml.encode(encoding)), ("observations.csv", csv.encode(encoding))]
    )


def values(scenario):
    return [(each.time, each.quantity, each.value) for each in scenario.measurements]


def test_a_version_1_scenario_opens_and_its_observations_fit_its_orbit():
    scenario = load_scenario(FOLDER / "scenario.toml")
    assert (scenario.name, scenario.hbr_m, scenario.particles, scenario.seed) == ("Radar pass", 30, 5000, 7)
    assert (scenario.secondary.variance_range, scenario.secondary.velocity_variance_range) == (
        (0.25, 4),
        (1, 1),
    )
    assert (scenario.primary.error_root @ scenario.primary.error_root.T)[3, 1] == pytest.approx(-2.4)
    assert [each.value is None for each in scenario.measurements] == 8 * [False] + 2 * [True]
    model = OrbitModel(scenario)
    model.add(scenario.measurements)
    assert np.abs(model.residuals(np.zeros((1, 12)), slice(0, 8))).max() < 0.05


def test_files_as_windows_and_spreadsheets_save_them_read_the_same():
    european = "Pass of 10 March\n\n" + CSV.replace(",", ";").replace(".", ",").replace("\n", "\r\n")
    assert values(uploaded(TOML.replace("\n", "\r\n"), european, "utf-16")) == values(uploaded())


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("version = 1", "version = 1.0"),
        ("particles = 5000", "particles = 5e3"),
        ('"EME2000"', '" eme2000"'),
        ("[[planned]]", "[planned]"),
        ("[2026-03-10T05:40:00Z]", '"2026-069T05:40:00"'),
        ("tca = 2026-03-10T06:00:00Z", "tca = 2026-03-10T07:00:00+01:00"),
    ],
)
def test_other_spellings_of_version_1_read_the_same(old, new):
    plain, other = uploaded(), uploaded(TOML.replace(old, new))
    assert (values(other), other.tca, other.particles) == (values(plain), plain.tca, plain.particles)
    assert other.primary.state.tolist() == plain.primary.state.tolist()


def test_a_repeated_row_counts_once():
    assert values(uploaded(csv=f"{CSV}{FIRST_ROW}\n")) == values(uploaded())


def test_an_upload_never_opens_the_path_that_it_names():
    on_disk = TOML.replace('"observations.csv"', f"'{FOLDER / 'observations.csv'}'")
    with pytest.raises(InputError, match=r"observations: observations\.csv was not uploaded"):
        scenario_from_files([("scenario.toml", on_disk.encode())])
    assert len(uploaded(on_disk, "\n".join(CSV.splitlines()[:2])).measurements) == 3 + 2


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("version = 1", "version = 2\nnew_key = 1", "has version 2; this Closepass reads up to 1"),
        ("version = 1", "", "needs 'version = 1'"),
        ("hbr_m = 30", "hbr_m = ", "not valid TOML: Invalid value (at line 6"),
        ("hbr_m = 30", "hbr_m = nan", "hbr_m: expected a number >= 0.01"),
        ("hbr_m = 30", "hbr_m = true", "hbr_m: expected a number, got true"),
        ("hbr_m = 30", "hbr = 30", "unknown key 'hbr'; did you mean hbr_m?"),
        ("particles = 5000", "particles = 1e9", "particles: expected a number <= 500000"),
        ("tca = 2026-03-10T06:00:00Z", "tca = 2026-03-10", "tca: '2026-03-10' is not a usable time"),
        ('"EME2000"', '"ITRF"', "frame: 'ITRF' is not one of: GCRF, EME2000"),
        ("[7000000, 0, 0]", "[7000, 0, 0]", "primary.position_m: 7,000 m from the Earth's centre"),
        ("[0, -1000, 7480]", "[0, -1, 7.48]", "primary.velocity_mps: the orbit escapes or re-enters"),
        ("[7000200, 300, 0]", "[7000200, 300]", "secondary.position_m: expected a list of length >= 3"),
        ("-2.4", "-24", "primary.cov_rtn: it is not positive definite"),
        ("[0, -2.4,", "[0, 2.4,", "primary.cov_rtn: must be symmetric"),
        ("[100, 400, 100]", "[100, 0, 100]", "secondary.sigma_rtn_m[1]: expected a number > 0"),
        ("sigma_rtn_m = [100, 400, 100]", "", "secondary.sigma_rtn_m: the key is missing"),
        ("exact = false", "exact = true", "secondary.sigma_rtn_m: an exact object has no errors"),
        ("[1, 4]", "[4, 1]", "primary.variance_range: it needs"),
        ("height_m = 120", "height_m = 'high'", "sensors.radar.height_m: expected a number, got text"),
        ('object = "secondary"', "", "planned[1].object: the key is missing"),
        ("geocentric = true", "", "sensors.survey.latitude_deg: the key is missing"),
        ('sensor = "survey"', 'sensor = "laser"', "planned[1].sensor: 'laser' is not one of: radar, survey"),
        ("05:40:00Z", "06:40:00Z", "planned[1].times: 2026-03-10T06:40:00: it is after"),
        ("range_sigma_m = 100", "", "observations.csv: line 2, range_m: the scenario gives the sensor radar"),
        ("version = 1", "version = 1\n#" + "x" * 10**6, "larger than the limit"),
    ],
    ids=lambda text: text[:30],
)
def test_a_malformed_scenario_names_the_key_and_the_cause(old, new, message):
    with pytest.raises(InputError, match=f"^scenario.toml: .*{re.escape(message)}"):
        uploaded(TOML.replace(old, new))


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("range_m", "range_km", "the column range_km would be ignored"),
        ("declination_deg", "declination_deg [rad]", "is headed [rad]"),
        ("05:10:00Z,radar", "05:10:00Z,laser", "line 2, sensor: 'laser' is not one of"),
        ("05:11:00Z,radar,secondary", "05:11:00Z,radar,", "line 3, object: it must name one of"),
        ("05:11:00Z", "05:10:00Z", "line 3, time: an earlier row has other values"),
        (FIRST_ROW, FIRST_ROW.rpartition(",")[0] + ",950", "line 2, range_m: '950' is not from"),
        (FIRST_ROW, "2026-03-10T05:10:00Z,radar,secondary,,,", "line 2: the row has no"),
    ],
)
def test_a_malformed_observation_names_the_line_and_the_cause(old, new, message):
    with pytest.raises(InputError, match=f"observations.csv: .*{re.escape(message)}"):
        uploaded(csv=CSV.replace(old, new))


def test_a_missing_observation_file_is_named(tmp_path):
    (tmp_path / "scenario.toml").write_text(TOML)
    with pytest.raises(InputError, match=r"scenario\.toml: observations: .*observations\.csv: "):
        load_scenario(tmp_path / "scenario.toml")
