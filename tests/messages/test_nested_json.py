"""A CDM whose JSON has the tree of its XML reads like the same message in KVN."""

import json

import pytest

import closepass
from tests.messages.made_up import codes, contents, flat, kvn, message, only, read, refusal, updates_of

HEADER_KEYS = ("CREATION_DATE", "ORIGINATOR", "MESSAGE_ID", "COMMENT")


def with_units(section, value_key="Value", unit_key="units", number=str):
    def value(text):
        figures, _, unit = text.partition(" [")
        return {unit_key: unit[:-1], value_key: number(figures)} if unit else text

    return {key: [text] if key == "COMMENT" else value(text) for key, text in section.items()}


def nested(sections, **style):
    header, *objects = (with_units(section, **style) for section in sections)
    segments = [
        {
            "metadata": {key: value for key, value in each.items() if not isinstance(value, dict)},
            "data": {"all": {key: value for key, value in each.items() if isinstance(value, dict)}},
        }
        for each in objects
    ]
    start = {key: header.pop(key) for key in HEADER_KEYS if key in header}
    return {"version": 2.0, "header": start, "body": {"relativeMetadataData": header, "segment": segments}}


@pytest.mark.parametrize("style", [{}, {"value_key": "value"}, {"value_key": "#text", "unit_key": "@units"}])
@pytest.mark.parametrize(
    "wrap", [lambda cdm: cdm, lambda cdm: [cdm], lambda cdm: {"cdm": cdm}, lambda cdm: {"tracssCdms": [cdm]}]
)
def test_it_reads_like_kvn_in_any_envelope(style, wrap):
    sections = message({"COMMENT": "HBR = 15 [m]"}, second={"HBR": "0.002 [km]"})
    assert contents(only(json.dumps(wrap(nested(sections, **style))))) == contents(only(kvn(sections)))


def test_numbers_are_read_in_their_own_units():
    update = only(json.dumps(nested(message({"MISS_DISTANCE": "0.12 [km]"}), number=float)))
    assert (update.miss_reported_m, codes(update)) == (120, ["unit_converted"])


def test_a_flat_record_may_have_values_with_units():
    record = flat(message()) | {"MISS_DISTANCE": {"units": "m", "Value": 120}}
    assert contents(only(json.dumps([record]))) == contents(only(kvn(message())))


def test_a_user_defined_radius_and_repeated_keys_are_not_lost():
    cdm = nested(message())
    cdm["body"]["userDefinedParameters"] = {"USER_DEFINED": [{"parameter": "HBR", "value": 12}]}
    text = json.dumps(cdm)
    assert only(text).combined_radius_m == 12
    assert "TCA: it is given twice" in refusal(text.replace('"TCA":', '"TCA": "2031-03-18T00:00:00", "TCA":'))


def test_a_broken_message_is_named_and_the_others_are_read():
    cdms = [nested(message(first={"X": None})), nested(message())]
    (_,), (rejection,) = read(json.dumps({"tracssCdms": cdms}))
    assert rejection.reason.startswith("record 1, OBJECT1 X: the field is missing")
    assert len(updates_of(json.dumps(cdms[1:] * 2))) == 2


@pytest.mark.parametrize("damage", [lambda text: text[:-900], lambda text: text.replace('"CT_T"', '"CTT"')])
def test_a_newer_broken_message_leaves_its_event_in_doubt(tmp_path, damage):
    newer = json.dumps({"tracssCdms": [nested(message({"CREATION_DATE": "2031-03-15T08:00:00"}))]})
    (tmp_path / "older").write_text(kvn(message()))
    (tmp_path / "newer").write_text(damage(newer))
    (event,) = closepass.load(tmp_path).events
    assert codes(event.latest) == ["newer_rejected"]
