"""Separators, day counts and units in an operator's own table, whichever container it comes in."""

import json
from datetime import UTC, datetime

import pytest

from closepass.messages import read_bytes, read_residuals
from tests.messages.made_up import RESIDUALS, codes, flat, message, read, updates_of, workbook

ROW = {
    "primary_id": "1",
    "secondary_id": "2",
    "created": "2031-03-01T06:00",
    "tca": "2031-03-04T12:00",
    "pc": "0.0003",
}


def lines(records, delimiter, quote=""):
    rows = [records[0], *(record.values() for record in records)]
    return "".join(delimiter.join(f"{quote}{cell}{quote}" for cell in row) + "\n" for row in rows)


CONTAINERS = {
    "semicolons": lambda records: lines(records, ";"),
    "quoted": lambda records: lines(records, ",", '"'),
    "workbook": lambda records: workbook([list(records[0]), *(list(each.values()) for each in records)]),
    "json": json.dumps,
}
in_every_container = pytest.mark.parametrize("write", CONTAINERS.values(), ids=CONTAINERS)


def column(name, cells, **others):
    return [ROW | others | {name: cell} for cell in cells]


@in_every_container
@pytest.mark.parametrize(
    ("pc", "misses", "last_m"),
    [
        ("0.0003", ["4.000,25", "12.500"], 12500),
        ("0.0003", ["4.000,25 m", "12.500 m"], 12500),
        ("0.0003", ["900,5", "12,500"], 12.5),
        ("0,0003", ["4,000.25", "12,500"], 12500),
        ("0,0003", ["900.5", "12.500"], 12.5),
        ("0.0003", ["900", "12.500"], 12.5),
        ("0.0003", ["900,5", "12.500"], None),
        ("0.0003", ["1.250.000", "12.500"], None),
        ("0.0003", ["4.000,25", "900.5", "12.500"], None),
        ("0,0003", ["900", "12.500"], None),
    ],
)
def test_a_numbers_own_column_says_what_its_separator_means(write, pc, misses, last_m):
    last = updates_of(write(column("miss_m", misses, pc=pc)))[-1]
    assert (last.miss_reported_m, last.pc_reported) == (last_m, 3e-4)
    if last_m is None:
        assert "miss_m: '12.500' may have a decimal mark or thousands separators" in last.flags[0].text


def test_a_message_with_both_decimal_marks_is_refused_where_a_number_could_have_either():
    record = flat(message({"RELATIVE_SPEED": "10.607", "MISS_DISTANCE": "120,0"}))
    _, (rejection,) = read(lines([record], ";"))
    assert "line 2, RELATIVE_SPEED: '10.607' may have a decimal mark" in rejection.reason


@in_every_container
@pytest.mark.parametrize(
    ("counts", "hour"),
    [
        (["47908.25"], 6),
        (["47908,375"], 9),
        (["47,908.5"], 12),
        (["47.908,75"], 18),
        (["4.790825E+04"], 6),
        ([47908.25], 6),
        ([47908.7916666667], 19),
        ([47908, 47909.5], 0),
        (["47908.1", "47909.7916666667"], 2),
    ],
)
def test_day_counts_are_read_without_their_trailing_zeros(write, counts, hour):
    created = updates_of(write(column("created", counts)))[0].created
    assert created.replace(minute=0) == datetime(2031, 3, 1, hour, tzinfo=UTC)


@in_every_container
@pytest.mark.parametrize("counts", [["47911.25", "47911.79"], ["47911", "47912"], ["47911.5", "47911.1"]])
def test_a_column_of_rounded_day_counts_is_refused(write, counts):
    updates, rejections = read(write(column("tca", counts, created="47908.7916666667")))
    assert (updates, len(rejections)) == ([], 2)
    assert f"tca: '{counts[0]}' is not a usable time: as a spreadsheet's day count" in rejections[0].reason


@in_every_container
@pytest.mark.parametrize(
    ("header", "cell"),
    [
        ("miss", "0.3048km"),
        ("miss", "1000 ft"),
        ("miss_ft", "1000"),
        ("missKM", "0.3048"),
        ("miss_cm", "30480"),
    ],
)
def test_a_miss_is_converted_from_the_unit_in_its_cell_or_header(write, header, cell):
    content = write(column(header, [cell]))
    data = content.encode() if isinstance(content, str) else content
    (update,), _ = read_bytes("file", data, columns={"miss_m": header})
    assert (update.miss_reported_m, codes(update)) == (pytest.approx(304.8), [])


@pytest.mark.parametrize("delimiter", ",;\t|")
@pytest.mark.parametrize(("after_header", "after_rows"), [(0, 1), (1, 0), (1, 1), (0, 3)])
def test_trailing_delimiters_do_not_hide_a_tables_headers(delimiter, after_header, after_rows):
    headers = ("sat", "other", "run_time", "tca_utc", "probability")
    header = delimiter.join(headers) + delimiter * after_header
    row = delimiter.join(ROW.values()) + delimiter * after_rows
    text = f"Screening{delimiter * 4}\n{header}\n{row}\n"
    _, (rejection,) = read(text)
    assert rejection.table.headers == headers
    assert "--column tca=tca_utc --column pc=probability" in rejection.reason
    (update,), _ = read_bytes("file", text.encode(), columns=dict(zip(ROW, headers, strict=True)))
    assert update.pc_reported == 3e-4


def test_a_residuals_epoch_may_be_a_whole_day_count_and_its_horizon_must_be_in_days():
    header, first, second = RESIDUALS.splitlines()
    text = f"epoch,horizon_days,{header}\n47908,2 d,{first}\n47909,12 [h],{second}\n"
    residuals = read_residuals("file", text.encode())
    assert residuals.epochs == (datetime(2031, 3, 1, tzinfo=UTC),)
    assert "line 3, horizon_days: the value is in h" in residuals.rejected[0].reason
