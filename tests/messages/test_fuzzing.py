"""Every input gives updates or our own error, and a cut file never passes for a whole one."""

import gzip
import json
import re
from contextlib import suppress

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from closepass.common.errors import InputError
from closepass.fleet import hard_body
from closepass.messages import group, parse_time, quality_rows, read_residuals
from closepass.messages.reading import UNEXPECTED
from tests.messages.made_up import (
    ANONYMOUS_HISTORY,
    HISTORY,
    RESIDUALS,
    WRITERS,
    as_csv,
    codes,
    contents,
    esa_record,
    flat,
    flat_xml,
    kvn,
    message,
    only,
    read,
    verification_record,
    workbook,
    xml,
    zipped,
)

SECTIONS = message({"COMMENT": "HBR = 15 [m]"})
UPDATE = only(kvn(SECTIONS))
RECORDS = [
    esa_record(UPDATE, 5.0),
    verification_record(UPDATE),
    dict(zip(*(line.split(",") for line in HISTORY.splitlines()[:2]), strict=True))
    | {"miss_m": 9, "series": "A"},
]
TEXTS = [*(write(SECTIONS) for write in WRITERS.values()), HISTORY, ANONYMOUS_HISTORY, RESIDUALS]
FILES = [
    *(text.encode() for text in TEXTS),
    *(as_csv(record).encode() for record in RECORDS),
    flat_xml(SECTIONS).encode(),
    TEXTS[0].encode("utf-16"),
    json.dumps({"value": [{"cdmAsXml": TEXTS[1]}]}).encode(),
    gzip.compress(TEXTS[0].encode(), mtime=0),
    zipped({"a": TEXTS[0], "b": HISTORY}),
    workbook([line.split(",") for line in HISTORY.splitlines()]),
]
AWKWARD = [
    "",
    "0",
    "-1",
    "1e308",
    "-1e308",
    "1e-320",
    "nan",
    "inf",
    "1,234",
    "0.00",
    "0%",
    "2.06E+04",
    "1_0",
    "9" * 5000,
    "1e" + "9" * 5000,
    "²",
    "٣",
    "[",
    "1 [km]",
    "1 [km**2]",
    "1e308 [km]",
    '"',
    "9999-366T23:59:60",
    "0000-01-01 00:00-12",
    "\ud800",
]
EXTRA_KEYS = [
    "HBR",
    "COMMENT",
    "CSIG3EIGVEC3",
    "CX_X",
    "ALT_COV_REF_FRAME",
    "START_SCREEN_PERIOD",
    "ORBIT_CENTER",
    "MASS",
    "SEDR",
    "GRAVITY_MODEL",
    "DCP_SENSITIVITY_VECTOR_POSITION",
    "COMMENT_EFFECTIVE_HBR",
]
values = st.sampled_from(AWKWARD) | st.text(max_size=12) | st.floats().map(repr)


def check(data):
    updates, rejections = read(data)
    assert updates or rejections
    for rejection in rejections:
        assert UNEXPECTED not in rejection.reason
        assert len(rejection.reason.encode()) < 1000
    for event in group(updates + updates):
        for update in event.updates:
            assert hard_body(update).radius_m > 0
            assert update.pc_reported is None or 0 <= update.pc_reported <= 1
            json.dumps([update.days_to_tca, update.miss_reported_m, quality_rows(update)], allow_nan=False)
            for each in (update.primary, update.secondary):
                arrays = (each.position_m, each.velocity_mps, each.cov_rtn, each.drag_error_rtn)
                arrays += each.rounding[::2] if each.rounding else ()
                assert all(array is None or np.isfinite(array).all() for array in arrays)
    with suppress(InputError):
        assert np.isfinite(read_residuals("file", data).cov_rtn_m2).all()


@given(
    st.sampled_from([b"", b"PK\x03\x04", b"\x1f\x8b", b"\xd0\xcf\x11\xe0", b"\xff\xfe", b"<cdm>", b'{"']),
    st.binary(),
)
def test_any_bytes(start, rest):
    check(start + rest)


@settings(max_examples=250)
@given(
    st.sampled_from(FILES),
    st.lists(st.tuples(st.floats(0, 1), st.integers(0, 40), st.binary(max_size=4)), max_size=4),
)
def test_damaged_files(data, edits):
    for share, length, replacement in edits:
        start = int(share * len(data))
        data = data[:start] + replacement + data[start + (len(replacement) if length < 20 else length) :]
    check(data)


@settings(max_examples=150)
@given(
    st.sampled_from([kvn, xml, flat_xml, lambda sections: json.dumps(flat(sections)), WRITERS["csv"]]),
    st.dictionaries(st.sampled_from([*SECTIONS[0], *EXTRA_KEYS]), values, max_size=1),
    st.dictionaries(st.sampled_from([*SECTIONS[1], *EXTRA_KEYS]), values | st.none(), max_size=2),
)
def test_any_value_in_any_field(write, header, both):
    check(write(message(header, both=both)).encode(errors="surrogatepass"))


@settings(max_examples=100)
@given(st.sampled_from(TEXTS[4:]), st.integers(0, 26), values)
def test_any_value_in_any_cell(text, place, value):
    pieces = re.split("([,\n])", text)
    pieces[2 * place % len(pieces)] = value
    check("".join(pieces).encode(errors="surrogatepass"))


@settings(max_examples=120)
@given(st.sampled_from(RECORDS), st.booleans(), st.data())
def test_any_value_in_any_column(record, as_json, data):
    record = record | data.draw(st.dictionaries(st.sampled_from(list(record)), values, max_size=3))
    check((json.dumps([record]) if as_json else as_csv(record)).encode(errors="surrogatepass"))


@given(st.text("0123456789-/.:, TZ+APM", max_size=26) | values)
def test_any_time(text):
    with suppress(InputError):
        assert parse_time(text).utcoffset().total_seconds() == 0


@pytest.mark.parametrize(
    "text",
    [*TEXTS[:4], re.sub(r" \[.*", "", TEXTS[0]), flat_xml(SECTIONS)],
    ids=[*WRITERS, "kvn without units", "flat xml"],
)
def test_a_cut_message_is_refused_or_flagged_unless_nothing_was_lost(text):
    whole = contents(only(text))
    for length in [*range(0, len(text), 23), *range(len(text) - 1000, len(text))]:
        updates, rejections = read(text[:length])
        assert updates or rejections
        for update in updates:
            assert contents(update) | {"flags": []} == whole or "may_be_cut" in codes(update)


def test_a_cut_in_rows_that_are_not_used_is_flagged():
    text = kvn(message(both={"CDRG_R": "1.5 [m**3/kg]", "CDRG_DRG": "2.5 [m**4/kg**2]"}))
    assert codes(only(text[: text.rindex("CDRG_DRG")])) == codes(only(text[:-16])) == ["may_be_cut"]


def test_a_cut_that_was_given_a_line_end_is_flagged():
    assert codes(only(TEXTS[0][:-20] + "\n")) == ["may_be_cut"]


def test_a_cut_bundle_keeps_its_whole_messages_and_says_that_it_was_cut():
    record = json.dumps(flat(SECTIONS))
    for cut in (
        f"<ndm>{TEXTS[1]}",
        f"<ndm>{TEXTS[1]}{TEXTS[1][:900]}",
        f"[{record},",
        TEXTS[0] + TEXTS[0][:900],
    ):
        (update,), (rejection,) = read(cut)
        assert update.flags == () and "cut short" in rejection.reason
