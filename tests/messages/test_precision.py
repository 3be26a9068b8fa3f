"""A green must hold for all that could have been rounded to a message's digits."""

import json
import random

import pytest

import closepass
from closepass.decision.update_result import UpdateResult
from closepass.messages.spelling.digits import half_step
from closepass.settings import Settings
from tests.messages.made_up import (
    AXES,
    COVARIANCE,
    WRITERS,
    as_csv,
    codes,
    esa_record,
    kvn,
    message,
    only,
    read,
    triangle,
    updates_of,
    workbook,
)
from tests.messages.rounded import headline_of, record_of, rounded_at_random

ROW = {"primary_id": "1", "secondary_id": "2", "created": "2031-03-01T00:00", "tca": "2031-03-04T00:00"}


def rows(*pcs):
    return [ROW | {"secondary_id": str(number), "pc": pc} for number, pc in enumerate(pcs, 2)]


def highest_behind(update):
    return max((flag.up_to_pc for flag in update.flags if flag.code == "pc_rounded"), default=0)


@pytest.mark.parametrize(
    ("text", "value", "half"),
    [
        ("-303.83", -303.83, 0.005),
        ("1.234,50", 1234.5, 0.005),
        ("5.32E+02", 532e3, 500),
        ("6980", 6980, 5),
        ("6980.0", 6980, 5),
        ("6980.00", 6980, 0.005),
        ("0.0120e0", 0.012, 5e-5),
        ("-0,00", 0, 0.005),
        ("0.00E+00", 0, 0),
    ],
)
def test_the_last_digit_is_found_in_any_notation(text, value, half):
    assert half_step(text, value) == pytest.approx(half)


@pytest.mark.parametrize(
    ("pcs", "highest"),
    [
        (["0.00"], 5e-3),
        (["0.000000", "1.2e-20"], 5e-7),
        (["0.00%"], 5e-5),
        (["0.0", "0.0"], 0.05),
        (["0", "0.0003", "0.0012", "0.001"], 5e-5),
        (["0.0", "2e-06", "2.3e-05", "0.000127"], 5e-7),
        (["0"] * 101, 0.5),
        (["0"], 0),
        (["0.000000E+00"], 0),
        (["0.0", "3e-4", "1.34029e-20"], 0),
        (["0", "3e-4"], 0),
    ],
)
def test_a_zero_is_true_unless_its_digits_or_its_column_show_rounding(pcs, highest):
    assert highest_behind(updates_of(as_csv(*rows(*pcs)))[0]) == pytest.approx(highest)


def test_rounded_zeros_are_found_in_workbooks_and_json():
    for pcs, highest in (((0.0, 0.01, 0.02), 5e-3), ((0.0, 0.01, 2.5e-17), 0), ((0.0,), 0)):
        table = [list(rows(0)[0]), *(list(row.values()) for row in rows(*pcs))]
        for content in (workbook(table), json.dumps(rows(*pcs))):
            assert highest_behind(updates_of(content)[0]) == pytest.approx(highest)


def test_nasas_history_keeps_its_true_zeros_and_loses_no_alarm_to_rounding(reference_data):
    header, *lines = (reference_data / "nasa/pc_histories.csv").read_text().splitlines()
    cells = [line.rsplit(",", 1) for line in lines[::12]]

    def levels(style):
        text = "\n".join([header, *(f"{start},{style(float(pc))}" for start, pc in cells), ""])
        return [UpdateResult.of(update, Settings()).level for update in updates_of(text)]

    true = levels(repr)
    assert set(true) == {"red", "yellow", "green"}
    for style in ("{:.2f}".format, "{:.6f}".format, lambda pc: round(pc, 4), lambda pc: f"{round(pc, 2):g}"):
        assert not any(new == "green" != old for old, new in zip(true, levels(style), strict=True))
    assert [level == "green" for level in levels("{:.9f}".format)] == [level == "green" for level in true]


def test_an_id_in_powers_of_ten_is_read_only_if_it_is_whole():
    ids = ("2.0580E+04", "2.06E+04", "2,06E+04", "2e+04", "1E5")
    updates, rejections = read(as_csv(*(rows(0)[0] | {"secondary_id": each} for each in ids)))
    assert [update.secondary.id for update in updates] == ["20580", "1E5"]
    assert len(rejections) == 3
    assert "line 3, secondary_id: '2.06E+04' is an id that has lost digits" in rejections[0].reason


def tilted(decimals, frame="GCRF"):
    """A miss of 171 m, mostly radial, off the axes."""
    states = ((7000.241873, 0.012731, 0.021377, 7.5, 0.0), (7000.412691, 0.012731, 0.021377, 0.0, 7.5))
    first, second = (
        {key: f"{value:.{decimals}f} [km]" for key, value in zip("XYZ", state, strict=False)}
        | {"X_DOT": "0.000123457", "Y_DOT": f"{state[3] + 1.23e-7:.9f}", "Z_DOT": f"{state[4] + 1.23e-7:.9f}"}
        for state in states
    )
    header = {"MISS_DISTANCE": None, "RELATIVE_SPEED": None, "COMMENT": "HBR = 10"}
    return message(header, first, second, {"REF_FRAME": frame})


@pytest.mark.parametrize("frame", ["GCRF", "ITRF"])
@pytest.mark.parametrize("write", WRITERS.values(), ids=WRITERS)
def test_rounded_states_are_doubted_in_every_notation_and_frame(write, frame):
    assert only(write(tilted(6, frame))).secondary.rounding is None
    assert headline_of(write(tilted(3, frame))).level == "green"
    coarse = headline_of(write(tilted(2, frame)))
    coarser = headline_of(write(tilted(1, frame)))
    assert coarse.update.secondary.rounding.position_m == pytest.approx(5 * 3**0.5)
    assert (coarser.level, codes(coarser)[-1]) == ("unknown", "states_rounded")


def test_zeros_added_after_the_rounding_do_not_hide_it():
    header, *objects = tilted(2)
    padded = [each | {key: each[key].replace(" [", "0000 [") for key in "XYZ"} for each in objects]
    assert only(kvn([header, *padded])).primary.rounding.position_m == pytest.approx(5 * 3**0.5)


def test_rounding_is_carried_from_other_forms_of_covariance():
    axes = ("X", "Y", "Z", "XDOT", "YDOT", "ZDOT")
    short = {key: f"{float(text.split()[0]):.2E}" for key, text in triangle(COVARIANCE, axes).items()}
    other = dict.fromkeys(triangle(COVARIANCE, AXES)) | {"ALT_COV_REF_FRAME": "GCRF"}
    # The second object's R, T and N are x, z and -y.
    rounding = only(kvn(message(second=other | short))).secondary.rounding
    assert rounding.cov_rtn.diagonal()[:3] == pytest.approx([0.5, 0.5, 500])
    rounding = only(
        kvn(message(second=other | {"CSIG3EIGVEC3": "31 21 11  0 0 1  1 0 0  0 1 0"}))
    ).secondary.rounding
    assert rounding.cov_rtn.diagonal() == pytest.approx([21.5**2 - 21**2, 31.5**2 - 31**2, 11.5**2 - 11**2])
    record = esa_record(only(kvn(message())), 5.0) | {"c_sigma_r": "24"}
    rounding = only(as_csv(record)).secondary.rounding
    assert (rounding.cov_rtn[0, 0], rounding.covariance_text) == (pytest.approx(24.25), "c_sigma_r is '24'")


def test_real_messages_carry_no_doubt_of_rounding(reference_data):
    paths = ("nasa/conjunctions", "formats/ostk/cdm.json", "formats/ostk/cdm.kvn", "formats/okapi")
    catalog = closepass.load(*(reference_data / path for path in paths))
    updates = [update for event in catalog.events for update in event.updates]
    assert len(updates) > 40
    assert not [
        code for update in updates for code in codes(UpdateResult.of(update, Settings())) if "rounded" in code
    ]


@pytest.mark.parametrize("factor", [0.0, 1e-6])
@pytest.mark.parametrize("key", ["SAT1_CRDOT_RDOT", "SAT2_CRDOT_RDOT", "SAT2_CTDOT_TDOT"])
def test_a_velocity_variance_that_is_lost_or_in_kilometres_gives_no_green(reference_data, key, factor):
    for path in sorted((reference_data / "nasa/conjunctions").iterdir()):
        record = record_of(path)
        result = headline_of(as_csv(record | {key: repr(float(record[key]) * factor)}))
        assert result.level != "green", path.name
        assert "covariance_impossible" in codes(result), path.name


def test_no_rounding_of_nasas_conjunctions_gives_a_green(reference_data):
    """None is green as issued. `benchmarks.rounding` tries many more, and the bound itself."""
    generator, levels = random.Random(15), []
    for path in sorted((reference_data / "nasa/conjunctions").iterdir()):
        record = record_of(path)
        assert headline_of(as_csv(record)).level in ("red", "yellow")
        rounded = (headline_of(as_csv(rounded_at_random(record, generator))) for _ in range(6))
        levels += [headline.level for headline in rounded if headline]
    assert set(levels) == {"red", "yellow", "unknown"}
