"""An operator's own table, and refusals that say what would work."""

import csv
import io
import json
import shlex

import pytest

import closepass
from closepass.common.errors import InputError
from closepass.messages import read_bytes
from closepass.messages.columns import likely_columns
from tests.messages.made_up import (
    HISTORY,
    codes,
    contents,
    flat_csv,
    flat_json,
    kvn,
    message,
    refusal,
    updates_of,
    workbook,
    zipped,
)

OWN = """Range (km),cdmPc,Issued,Kind,cdmTca,rso1_noradId,rso2_noradId,pc
0.9,0.0003,2031-03-01 06:00:00,HAC,2031-03-04 12:00:00,91001,91002,1
4.5,1e-12,2031-03-01 09:00:00,EPHEM special,2031-03-04 12:00:01,91001,91002,1
"""
MAPPING = {
    "primary_id": "rso1_noradId",
    "secondary_id": "RSO2 norad id",
    "created": "issued",
    "tca": "cdmTca",
    "pc": "cdmPc",
    "miss_m": "Range (km)",
    "series": "Kind",
}


def mapped(content, columns=MAPPING):
    return read_bytes("file", content.encode() if isinstance(content, str) else content, columns=columns)


def test_a_mapping_reads_a_table_in_any_container():
    in_metres = OWN.replace("0.9,", "900,").replace("4.5,", "4500,").replace("Range (km)", "Range")
    forms = (
        OWN,
        OWN.replace("cdmPc", "CDMPC"),
        zipped({"a.csv": OWN}),
        workbook([["Notes"]], [["Screening"], *csv.reader(io.StringIO(OWN))]),
        json.dumps({"rows": list(csv.DictReader(io.StringIO(in_metres)))}),
    )
    for content in forms:
        updates, rejected = mapped(content, [{"pc": "elsewhere"}, MAPPING])
        assert not rejected
        assert [(each.pc_reported, each.miss_reported_m, each.series, each.trial) for each in updates] == [
            (3e-4, 900, "HAC", False),
            (1e-12, 4500, "EPHEM special", True),
        ]


def test_a_mapping_leaves_other_files_alone():
    takes_flat = {"primary_id": "SAT1_OBJECT_DESIGNATOR", "secondary_id": "SAT2_OBJECT_DESIGNATOR"}
    takes_flat |= {"created": "CREATION_DATE", "pc": "COLLISION_PROBABILITY"}
    for content in (HISTORY, flat_csv(message()), flat_json(message())):
        assert contents(mapped(content, [MAPPING, takes_flat])[0]) == contents(updates_of(content))


def test_a_refusal_offers_a_mapping_that_works():
    _, (rejection,) = mapped(OWN.replace(",pc\n", ",rank\n"), None)
    assert rejection.to_dict().keys() == {"source", "reason"}
    assert "lacks the columns primary_id, secondary_id, created, tca, pc" in rejection.reason
    assert rejection.table.headers[:2] == ("Range (km)", "cdmPc")
    offered = dict(word.split("=") for word in shlex.split(rejection.reason.partition("as in")[2])[1::2])
    assert offered == rejection.table.likely
    assert [update.miss_reported_m for update in mapped(OWN, offered)[0]] == [900, 4500]


def test_a_guess_takes_no_maximum_for_a_pc_nor_a_lead_time_for_tca():
    headers = ["Max Pc", "Days to TCA", "Mission", "Satcat 1", "Satcat 2", "Probability", "TCA (UTC)"]
    assert likely_columns(headers) == {
        "primary_id": "Satcat 1",
        "secondary_id": "Satcat 2",
        "tca": "TCA (UTC)",
        "pc": "Probability",
    }


def test_faults_are_named_as_the_table_names_them():
    assert "line 2, cdmPc: '3' is not a probability" in mapped(OWN.replace("0.0003", "3"))[1][0].reason
    assert "no header CDM_PCS, which was given for pc" in mapped(OWN, MAPPING | {"pc": "cdmPcs"})[1][0].reason
    (first, _), rejected = mapped(OWN.replace("0.9,", "-1,"))
    assert (first.miss_reported_m, codes(first), rejected) == (None, ["field_unread"], [])


@pytest.mark.parametrize("columns", [{"risk": "a"}, {"pc": " "}, {"tca": "a", "created": "A"}])
def test_a_mapping_that_can_fit_no_table_is_an_error(columns):
    with pytest.raises(InputError):
        closepass.load(columns=columns)


def test_a_sheet_that_is_nearly_a_history_is_not_dropped_beside_one():
    sheets = ([*csv.reader(io.StringIO(text))] for text in (HISTORY, OWN))
    updates, (rejection,) = mapped(workbook(*sheets), None)
    assert (len(updates), rejection.table.likely["created"]) == (3, "Issued")


TLE = """ALPHA
1 90001U 31001A   31073.50000000  .00000100  00000-0  10000-4 0  9990
2 90001  51.6000  10.0000 0001000  20.0000  30.0000 15.50000000 10000
"""


@pytest.mark.parametrize(
    ("content", "lesson"),
    [
        (TLE, "element set"),
        ('[{"OBJECT_NAME": "A", "MEAN_MOTION": 15.5, "NORAD_CAT_ID": 1}]', "element set"),
        ("OBJECT_NAME,EPOCH,MEAN_MOTION\nA,2031-03-14T00:00:00,15.5\n", "element set"),
        ("CCSDS_OEM_VERS = 2.0\nMETA_START\nOBJECT_NAME = A\n", "maneuver --ephemeris"),
        ('<ndm><oem id="CCSDS_OEM_VERS"><header/></oem></ndm>', "an ephemeris"),
        ("CCSDS_OPM_VERS = 2.0\nX = 7000\n", "OPM"),
        ("<!DOCTYPE html><html><body>Log in</body></html>", "web page"),
        ('{"Login":"Failed"}', "request that failed"),
        ("%PDF-1.7\n\0", "PDF"),
        ("event_id,time_to_tca,pc\n1,2.5,0.1\n", "ESA's history, but lacks the column risk"),
        ("A note, with commas, in it.\nAnd one, more line, of it.\n", "no format"),
        ("title\n" * 300 + HISTORY, "limit of 200 lines"),
        (kvn(message()).replace("REF_FRAME", "REF_FRAM"), "missing (the nearest key is REF_FRAM)"),
        (kvn(message()).replace("TCA ", "TCA_UTC "), "missing (the nearest key is TCA_UTC)"),
        (kvn(message()).replace("CT_R ", "CTR "), "the nearest key is CTR"),
        (kvn(message(first={"X_DOT": None})) + "$", "X_DOT: the field is missing"),
    ],
    ids=lambda value: value[:20],
)
def test_a_refusal_says_what_the_file_is(content, lesson):
    reason = refusal(content)
    assert lesson in reason
    assert ("nearest" in reason) == ("nearest" in lesson)
