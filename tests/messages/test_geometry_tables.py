"""ESA's full table and TraCSS's layouts, against the CDMs that they were made from."""

import pytest

import closepass
from closepass.decision.update_result import UpdateResult
from closepass.settings import Settings
from tests.messages.made_up import (
    as_csv,
    codes,
    contents,
    esa_record,
    flat_json,
    flat_xml,
    kvn,
    message,
    only,
    read,
    refusal,
    updates_of,
    verification_record,
)

UPDATE = only(kvn(message()))


@pytest.fixture(scope="module")
def real(reference_data):
    events = closepass.load(reference_data / "nasa/conjunctions").events
    return [UpdateResult.of(event.latest, Settings()) for event in events]


def test_esas_layout_keeps_the_pc_of_real_conjunctions(real):
    """Slow pairs and very long errors feel its tenth of a metre a second. The doubt then covers that."""
    for whole in real:
        exact, issued = (
            UpdateResult.of(only(as_csv(esa_record(whole.update, whole.hbr_m, decimals))), Settings())
            for decimals in (7, 1)
        )
        assert exact.pc == pytest.approx(whole.pc, rel=0.01)
        doubts = [flag.up_to_pc for flag in issued.flags if flag.code == "states_rounded"]
        assert (
            issued.pc == pytest.approx(whole.pc, rel=0.02) or max(doubts, default=1.1 * issued.pc) > whole.pc
        )
    assert (
        exact.update.secondary.tracking.observations_used == whole.update.secondary.tracking.observations_used
    )


def test_the_verification_layout_keeps_the_classic_pc(real):
    for whole in real[::4]:
        update = only(as_csv(verification_record(whole.update)))
        assert (update.tca, update.created, update.flags) == (whole.update.tca, None, ())
        assert UpdateResult.of(update, Settings(hbr_m=whole.hbr_m)).pc_2d == pytest.approx(
            whole.pc_2d, rel=1e-6
        )


def test_a_row_of_esas_that_lacks_geometry_keeps_what_it_has():
    record = esa_record(UPDATE, 5.0)
    assert only(as_csv(record | {"c_sigma_rdot": ""})).secondary.cov_rtn.shape == (3, 3)
    bare = only(as_csv(record | {"c_sigma_t": "NaN"}))
    assert (bare.has_states, bare.pc_reported, bare.miss_reported_m) == (False, 10**-5.5, 120)
    assert "c_sigma_t" in bare.flags[0].text
    assert "miss_disagrees" in codes(only(as_csv(record | {"relative_position_r": 0.12})))


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"t_ct_r": 1224}, "t_ct_r: 1224 is no correlation"),
        ({"c_sigma_r": -3}, "c_sigma_r: -3 is no sigma"),
        ({"t_j2k_sma": 7e6}, "is no Earth orbit"),
        ({"t_sigma_t": "0.3 km"}, "must be in m"),
    ],
)
def test_what_esas_columns_cannot_hold_is_not_used(change, cause):
    update = only(as_csv(esa_record(UPDATE, 5.0) | change))
    assert (update.has_states, codes(update)) == (False, ["geometry_unread"])
    assert cause in update.flags[0].text


def test_a_row_of_units_is_believed_and_leaves_ids_alone():
    record = verification_record(UPDATE)
    units = dict.fromkeys(record, "") | {"obj1": "m", "x1": "km", "min_range": "m", "c1_11": "km^2"}
    update = only(as_csv(units, record | {"min_range": 120}))
    assert (update.primary.id, update.miss_reported_m) == ("90001", 120)
    assert update.primary.cov_rtn[0, 0] == pytest.approx(UPDATE.primary.cov_rtn[0, 0])


def test_a_fault_in_the_verification_table_names_its_column():
    assert "line 2, c2_22: 'x' is not a number" in refusal(
        as_csv(verification_record(UPDATE) | {"c2_22": "x"})
    )
    assert "lacks the column vz2" in refusal(as_csv(verification_record(UPDATE)).replace("vz2", "w"))


@pytest.mark.parametrize(
    "form",
    [
        "{0}{1}",
        '<?xml version="1.0"?>\n<cdm>{0}</cdm>\n<?xml version="1.0"?>\n<cdm>{1}</cdm>',
        "<list><count>2</count><item>{0}</item><item>{1}</item><page>0</page></list>",
    ],
)
def test_flat_xml_reads_like_flat_json_in_any_envelope(form):
    first, second = message(), message({"MESSAGE_ID": "M-2"}, both={"HBR": "3 [m]"})
    expected = [only(flat_json(each)) for each in (first, second)]
    assert contents(updates_of(form.format(flat_xml(first), flat_xml(second)))) == contents(expected)


def test_broken_flat_xml_keeps_the_records_before_the_fault():
    (_,), (rejection,) = read(f"<a><b>{flat_xml(message())}</b><b>{flat_xml(message())[:-30]}")
    assert "cut short" in rejection.reason
    assert rejection.heading.object_ids == ("90001", "90002")
