import json

import pytest

from closepass.messages import load
from tests.messages.made_up import HISTORY, WRITERS, codes, kvn, message, mirrored, xml

NEWER = {"CREATION_DATE": "2031-03-15T08:00:00.000", "MESSAGE_ID": "M-2"}
BROKEN = {"CT_T": "many"}


def latest_beside(tmp_path, rejected_text):
    (tmp_path / "good").write_text(kvn(message()))
    (tmp_path / "bad").write_text(rejected_text)
    catalog = load(tmp_path)
    assert len(catalog.rejected) == 1
    (event,) = catalog.events
    return event.latest


def eu_sst(sections):
    return json.dumps({"value": [{"cdmAsXml": xml(sections)}]})


@pytest.mark.parametrize("write", [*WRITERS.values(), eu_sst])
def test_an_update_is_in_doubt_once_a_newer_one_is_rejected(tmp_path, write):
    latest = latest_beside(tmp_path, write(mirrored(message(NEWER, second=BROKEN))))
    assert latest.doubt.code == "newer_rejected"
    assert str(tmp_path / "bad") in latest.doubt.text


@pytest.mark.parametrize("write", [*WRITERS.values(), eu_sst])
@pytest.mark.parametrize("last_words", ["ALPHA", "BETA"])
def test_a_newer_message_that_was_cut_short_counts(tmp_path, write, last_words):
    text = write(message(NEWER))
    assert codes(latest_beside(tmp_path, text[: text.index(last_words)])) == ["newer_rejected"]


def test_a_newer_message_of_the_pair_with_no_readable_tca_counts(tmp_path):
    assert codes(latest_beside(tmp_path, kvn(message(NEWER | {"TCA": "soon"})))) == ["newer_rejected"]


@pytest.mark.parametrize(
    "sections",
    [
        message(second=BROKEN),
        message({"CREATION_DATE": "2031-03-13T08:00:00"}, second=BROKEN),
        message(NEWER | {"TCA": "2031-03-17T20:48:00"}, second=BROKEN),
        message(NEWER, first={"OBJECT_DESIGNATOR": "90003"}, second=BROKEN),
    ],
    ids=["a damaged copy", "an older one", "the next pass", "another pair"],
)
def test_other_rejected_messages_leave_an_event_alone(tmp_path, sections):
    assert latest_beside(tmp_path, kvn(sections)).doubt is None


@pytest.mark.parametrize("ending", ["Z", "Z,1,25e-4"], ids=["too few cells", "too many"])
def test_a_newer_row_of_the_wrong_width_counts(tmp_path, ending):
    (tmp_path / "history").write_text(HISTORY.replace("Z,0.000125", ending))
    assert [codes(event.latest) for event in load(tmp_path).events] == [["newer_rejected"], []]


def test_a_bad_row_of_a_history_counts_only_if_it_is_the_newest(tmp_path):
    for value, expected in (("0.000125", ["newer_rejected"]), ("1.25e-07", [])):
        (tmp_path / "history").write_text(HISTORY.replace(value, "high"))
        assert [codes(event.latest) for event in load(tmp_path).events] == [expected, []]


def test_a_later_trial_does_not_make_up_for_a_rejected_message(tmp_path):
    later = {"CREATION_DATE": "2031-03-15T09:00:00.000", "MESSAGE_ID": "M-3"}
    (tmp_path / "trial").write_text(kvn(message(later, first={"EPHEMERIS_NAME": "special"})))
    assert latest_beside(tmp_path, kvn(message(NEWER, second=BROKEN))).trial
    assert codes(load(tmp_path).events[0].updates[0]) == ["newer_rejected"]
