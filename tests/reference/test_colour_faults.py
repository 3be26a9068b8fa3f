"""Made-up files that are easy to misread, against the right values that their README gives."""

from datetime import UTC, datetime

import pytest

import closepass
from closepass.fleet import Fleet, Satellite, Size, Sizes
from tests.samples import sample_event

COLUMNS = {
    "primary_id": "rso1_noradId",
    "secondary_id": "rso2_noradId",
    "created": "creationTsOfCDM",
    "tca": "cdmTca",
    "pc": "cdmPc",
    "miss_m": "cdmMissDistance",
    "series": "SAT1_CDM_TYPE",
}


@pytest.fixture
def folder(reference_data):
    return reference_data / "open_faults" / "colour"


def only_event(path):
    catalog = closepass.load(path)
    assert not catalog.rejected
    (event,) = catalog.events
    return event


def test_an_unnamed_trial_hides_no_red_until_it_is_confirmed(folder):
    event = only_event(folder / "unnamed_trial.kvn")
    now, ours = event.latest.created, event.latest.primary
    result = closepass.assess(event, now=now)
    assert (result.level, f"{result.pc:.1e}") == ("red", "2.7e-03")
    assert "ephemeris_unconfirmed" in result.to_dict()["warnings"]
    no_trials = Fleet({ours.id: Satellite(uploads_trials=False)})
    for confirmation in ({"operational_ephemerides": [ours.ephemeris]}, {"fleet": no_trials}):
        assert closepass.assess(event, now=now, **confirmation).level == "green"


def test_a_fleet_entry_under_a_name_warns_that_it_is_not_used(folder):
    result = closepass.assess(sample_event("stays-red"), fleet=folder / "fleet_by_name.toml")
    (warning,) = (flag for flag in result.warnings if flag.code == "fleet_entry_unused")
    assert f"list it as {result.primary.id}" in warning.text


def test_an_exact_zero_in_a_covariance_leaves_a_green(folder):
    result = closepass.assess(only_event(folder / "true_zero_in_covariance.cdm"))
    assert (result.level, f"{result.pc:.1e}") == ("green", "2.0e-15")


def test_a_radius_in_km_is_converted(folder):
    result = closepass.assess(only_event(folder / "sizes_km.cdm"), sizes=folder / "sizes_km.csv")
    assert (result.level, f"{result.pc:.1e}") == ("red", "1.8e-04")


def test_the_sizes_of_tracss_are_read(folder):
    assert Sizes.load(folder / "sizes_catalog_num.csv").by_id == {"91411": Size(6.0), "91877": Size(1.5)}


@pytest.mark.parametrize("name", ["own_thousands_points.csv", "own_day_counts.csv"])
def test_an_operators_table_is_read_whole(folder, name):
    catalog = closepass.load(folder / name, columns=COLUMNS)
    assert not catalog.rejected
    assert [
        (update.created, update.miss_reported_m) for event in catalog.events for update in event.updates
    ] == [
        (datetime(2031, 3, 1, 6, tzinfo=UTC), 900.5),
        (datetime(2031, 3, 1, 9, tzinfo=UTC), 4000.25),
        (datetime(2031, 3, 2, 9, tzinfo=UTC), 1250.125),
        (datetime(2031, 3, 2, 19, tzinfo=UTC), 12500),
    ]
    assert catalog.events[0].updates[0].tca == datetime(2031, 3, 4, 12, tzinfo=UTC)


def test_a_table_with_trailing_separators_is_refused_with_its_headers(folder):
    (rejection,) = closepass.load(folder / "trailing_separator.csv").rejected
    assert "the headers sat, other, run_time, tca_utc, probability" in rejection.reason
    assert "--column tca=tca_utc --column pc=probability" in rejection.reason


def test_the_nested_json_of_tracss_is_read(folder):
    (update,) = only_event(folder / "tracss_nested.json").updates
    assert (update.miss_reported_m, update.primary.radius_m, update.flags) == (20, 5, ())
