"""Pc histories and residuals, as CSV files and workbooks."""

from datetime import UTC, datetime

import numpy as np
import pytest

from closepass.common.errors import InputError
from closepass.messages import quality_rows, read_residuals
from closepass.messages.files import limits
from tests.messages.made_up import (
    ANONYMOUS_HISTORY,
    HISTORY,
    RESIDUALS,
    codes,
    contents,
    read,
    refusal,
    updates_of,
    workbook,
)

HEADER, *ROWS = HISTORY.splitlines(keepends=True)


def test_a_dated_history_gives_updates_without_geometry():
    first, second, _ = updates_of(HISTORY)
    assert (first.primary.id, first.secondary.id, first.has_states) == ("90001", "90002", False)
    assert (second.pc_reported, second.days_to_tca) == (1.25e-4, pytest.approx(3.5 + 1.5 / 86400))
    assert quality_rows(first) == ()


def test_an_anonymous_history_holds_log10_pc():
    assert [
        (each.history_id, each.days_to_tca, each.pc_reported) for each in updates_of(ANONYMOUS_HISTORY)
    ] == [
        ("4", 6.25, 10**-7.5),
        ("4", 5.125, 1e-30),
        ("11", 2.75, 10**-4.25),
    ]


@pytest.mark.parametrize(
    "text",
    [
        "sep=;\n" + HISTORY.replace(",", ";").replace(".", ","),
        HISTORY.replace(",", " "),
        HISTORY.replace("\n", ",\n").replace(",", ", "),
        "Primary ID,secondaryId,Created (UTC),TCA,Pc\n" + "".join(ROWS),
        HEADER + ",,UTC,UTC,-\n" + "".join(ROWS) + ",,,,\nTotal,,,,0.1\n",
        HEADER + ROWS[0] + "# joined, by hand\n" + HEADER + "".join(ROWS[1:]),
        "note," + HEADER + "".join(f'"two\nlines, ""quoted""",{row}' for row in ROWS),
        HISTORY.replace("2031-03-13T", "13/03/2031 ").replace("2031-04-01T", "01/04/2031 "),
        HISTORY.replace("2031-03-13T", "3/13/2031 ").replace("2031-04-01T", "4/1/2031 "),
    ],
    ids=range(9),
)
def test_other_layouts_of_a_history(text):
    assert contents(updates_of(text)) == contents(updates_of(HISTORY))


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        (ROWS[0].replace("1.25e-07", "high"), "line 3, pc: 'high' is not a number"),
        (ROWS[0].replace("1.25e-07", "-6.9"), "line 3, pc: '-6.9' is not a probability"),
        (ROWS[0].replace("1.25e-07", "0,000125"), "line 3: the header has 5 cells and this row has 6"),
        (ROWS[0].replace("90002,", ""), "line 3: the header has 5 cells and this row has 4"),
        (ROWS[0].replace("90001", "#REF!"), "line 3, primary_id: '#REF!' is a spreadsheet's error"),
        (ROWS[0].replace("2031-03-13T", "03/04/2031 "), "the day or the month could come first"),
        ('"' + ROWS[0], "line 3: a quotation mark"),
    ],
)
def test_a_bad_row_is_named_and_the_rest_is_used(row, cause):
    updates, (rejection,) = read(HEADER + ROWS[0] + row + "".join(ROWS[1:]))
    assert contents(updates) == contents(updates_of(HISTORY))
    assert cause in rejection.reason


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (HEADER, "no rows"),
        (HISTORY.replace(",pc", ",value"), "lacks the column pc"),
        (HISTORY.replace(",pc", ",pc (%)"), "headed [%]"),
        (HISTORY.replace(",pc", ",pc,Pc"), "the column pc twice"),
        (ANONYMOUS_HISTORY.replace("time_to_tca", "time_to_tca [h]"), "must be in days"),
        ("event_id,time_to_tca,risk\n1,3.5,0.0001\n", "must hold log10"),
        (RESIDUALS, "table of residuals"),
        ("name,height\nA,3\n", "no format"),
    ],
)
def test_a_table_that_cannot_be_used_is_refused_with_the_cause(text, cause):
    assert cause in refusal(text)


def test_a_flood_of_bad_rows_is_counted():
    updates, rejections = read(HISTORY + "a,b,c,d,e\n" * (limits.MAX_REJECTIONS_PER_FILE + 7))
    assert (len(updates), len(rejections)) == (3, limits.MAX_REJECTIONS_PER_FILE + 1)
    assert rejections[-1].reason.startswith("7 more")


@pytest.mark.parametrize(
    ("ending", "flagged"), [("3.75e-1", True), ("0.000", True), ("3.75e-15", False), ("0.25", False)]
)
def test_a_last_number_that_looks_cut_is_flagged(ending, flagged):
    assert ("may_be_cut" in codes(updates_of(HISTORY.replace("3.75e-15\n", ending))[-1])) == flagged


def test_a_workbook_is_read_from_whichever_sheets_hold_a_history():
    table = [
        ["SIMULATED events"],
        [],
        HEADER.strip().split(","),
        [90001, 90002, (47921.0,), (47924.75,), 1.25e-7],
    ]
    (update,), (rejection,) = read(workbook([["Notes"]], [*table, [90001, 90002, "soon", (47924.75,), 0.5]]))
    assert (update.primary.id, update.pc_reported, update.simulated) == ("90001", 1.25e-7, True)
    assert (update.created, update.days_to_tca) == (datetime(2031, 3, 14, tzinfo=UTC), 3.75)
    assert rejection.reason.startswith("sheet S2, row 5, created")


def test_a_stray_cell_far_away_is_refused_before_the_sheet_is_built():
    far = '<row r="1048576"><c r="XFD1048576"><v>1</v></c></row>'
    assert "XFD1048576" in refusal(workbook([HEADER.strip().split(",")], extra_xml=far))


def test_residuals_become_vectors_and_symmetric_matrices():
    header, *rows = (line.split(",") for line in RESIDUALS.splitlines())
    for data in (RESIDUALS.encode(), workbook([header, *([float(cell) for cell in row] for row in rows)])):
        residuals = read_residuals("file", data)
        assert residuals.errors_rtn_m.tolist() == [[1.5, -20.25, 3], [-2, 1250.5, 0]]
        assert residuals.cov_rtn_m2[0].tolist() == [[4, 1, 0.5], [1, 900, -2], [0.5, -2, 9]]
        assert (residuals.object_ids, residuals.epochs, residuals.horizon_days) == (None, None, None)


def test_optional_residual_columns_and_the_mark_of_simulation():
    header, first, second = RESIDUALS.splitlines()
    text = f"# SIMULATED\nobject_id,epoch,horizon_days,{header}\n007,2031-03-14,2.5,{first}\n8,,,{second}\n"
    residuals = read_residuals("file", text.encode())
    assert (residuals.object_ids, residuals.simulated) == (("7", "8"), True)
    assert residuals.epochs == (datetime(2031, 3, 14, tzinfo=UTC), None)
    np.testing.assert_array_equal(residuals.horizon_days, [2.5, np.nan])


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        ("1,1,1,4,0,4,0,5,4", "not positive definite"),
        ("#DIV/0!,1,1,4,0,4,0,0,4", "r_m: '#DIV/0!' is not a number"),
        ("1,0.2 km,1,4,0,4,0,0,4", "must be in m"),
        ("1,1,NaN,4,0,4,0,0,4", "n_m: the value is NaN"),
    ],
)
def test_a_bad_residual_is_named_and_left_out(row, cause):
    residuals = read_residuals("file", f"{RESIDUALS}{row}\n".encode())
    (rejection,) = residuals.rejected
    assert len(residuals) == 2
    assert rejection.reason.startswith("line 4") and cause in rejection.reason


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (HISTORY, "no header has the columns r_m"),
        (RESIDUALS.split()[0], "no rows"),
        (RESIDUALS.replace("t_m", "t_m [km]"), "must be in m"),
    ],
)
def test_a_file_without_usable_residuals_is_an_error(text, cause):
    with pytest.raises(InputError, match=rf"^file: .*{cause}"):
        read_residuals("file", text.encode())
