"""The readers on other people's files."""

import csv

import numpy as np
import pytest

from closepass.fleet import hard_body
from closepass.messages import load, read_bytes, read_residuals
from closepass.probability import collision_risk

BROKEN = {
    "CDM-covariance-wrong-entry-format.txt": "line 65, OBJECT2 CRDOT_T",
    "CDM-missing-TCA.txt": "TCA: the field is missing",
    "CDM-missing-object1-covariance-block.xml": "OBJECT1 CR_R: the covariance is missing",
    "CDM-missing-object2-state-vector.txt": "OBJECT2 X: the field is missing",
    "CDMExample1InvalidTca.txt": "line 5, TCA",
    "CDMExample_issue1319_mandatory_empty_value.xml": "line 88, OBJECT1 X: the value is empty",
}


def test_every_format_is_read_and_each_broken_file_is_refused_with_its_cause(reference_data):
    for path in reference_data.glob("formats/*/*"):
        updates, rejections = read_bytes(path.name, path.read_bytes(), quiet=True)
        if path.name in BROKEN:
            assert not updates and BROKEN[path.name] in rejections[0].reason
        else:
            assert not rejections and bool(updates) != path.name.startswith(("LICENSE", "NOTICE")), path


@pytest.mark.parametrize(("folder", "count"), [("conjunctions", 39), ("samples", 34)])
def test_nasas_messages_raise_no_doubt_and_give_nasas_radius(reference_data, folder, count):
    catalog = load(reference_data / "nasa" / folder)
    updates = {
        update.source.rpartition("/")[2]: update for event in catalog.events for update in event.updates
    }
    assert (len(updates), catalog.rejected) == (count, ())
    assert {flag.code for update in updates.values() for flag in update.flags} <= {
        "after_tca",
        "message_id_reused",
        *["correction_unclear"] * (folder == "samples"),  # some are one message with other covariances
    }
    expected = list(csv.DictReader((reference_data / f"nasa/{folder}_expected.csv").read_text().splitlines()))
    assert [hard_body(updates[row["file"]]).radius_m for row in expected] == [
        float(row["hbr_m"]) for row in expected
    ]


@pytest.mark.parametrize(
    ("path", "events", "updates"),
    [("nasa/pc_histories.csv", 3828, 21_194), ("esa/kelvins_histories.csv", 5306, 49_401)],
)
def test_histories_give_the_known_events(reference_data, path, events, updates):
    catalog = load(reference_data / path)
    assert (len(catalog.events), catalog.rejected) == (events, ())
    assert sum(len(event.updates) for event in catalog.events) == updates


def test_an_earth_fixed_message_gives_orekits_pc(reference_data):
    update = load(reference_data / "formats/orekit/ION_SCV8_vs_STARLINK_1233.txt").events[0].latest
    assert hard_body(update).radius_m == 10
    assert collision_risk(update, hard_body(update)).pc_2d == pytest.approx(3.4965176e-3, rel=1e-6)


def test_one_real_event_in_three_layouts_has_two_updates(reference_data):
    (event,) = load(
        reference_data / "formats/ostk", reference_data / "formats/made-up/spacetrack_cdm.csv"
    ).events
    assert len(event.updates) == 2
    assert abs(event.updates[1].tca - event.updates[0].tca).total_seconds() == 0.065


def test_public_records_count_a_mirrored_pair_once(reference_data):
    events = load(reference_data / "formats/made-up/cdm_public_invented.json").events
    assert [[update.pc_reported for update in event.updates] for event in events] == [[0.000127], [None]]


def test_residual_files_read_as_numpy_reads_them(reference_data):
    paths = list(reference_data.glob("nasa/residuals/*.csv"))
    assert len(paths) == 4
    for path in paths:
        residuals, table = (
            read_residuals(path.name, path.read_bytes()),
            np.loadtxt(path, delimiter=",", skiprows=1),
        )
        np.testing.assert_array_equal(residuals.errors_rtn_m, table[:, :3])
        np.testing.assert_array_equal(residuals.cov_rtn_m2[:, *np.tril_indices(3)], table[:, 3:])
