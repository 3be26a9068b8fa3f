"""No stated radius is dropped in silence."""

import pytest

from closepass.fleet import hard_body
from tests.messages.made_up import WRITERS, codes, flat_json, kvn, message, only

EXCLUSION = {"COMMENT": "Exclusion Volume Radius = 1 [m]"}


def radius_m(content):
    update = only(content)
    assert not update.flags
    return hard_body(update).radius_m


def with_comments(above_first, above_second, footer=""):
    text = kvn(message(both={"HBR": "0"})).replace(
        "OBJECT_NAME", f"COMMENT {EXCLUSION['COMMENT']}\nOBJECT_NAME"
    )
    for number, comment in enumerate((above_first, above_second), 1):
        line = f"{'OBJECT':24} = OBJECT{number}"
        text = text.replace(line, f"COMMENT {comment}\n\n{line}")
    return text + (f"COMMENT {footer}\n" if footer else "")


def test_a_comment_just_above_an_object_opens_it():
    first, second = "Operator Hard Body Radius = 30", "Operator Hard Body Radius = 4"
    update = only(with_comments(first, second, "End of message"))
    assert (update.primary.radius_m, update.secondary.radius_m) == (30, 4)
    assert radius_m(with_comments("HBR = 15 [m]", "Object 2")) == 15
    assert radius_m(with_comments("HBR = 15 [m]", "HBR = 4 [m]")) == 19
    assert radius_m(with_comments("Effective HBR = 15 [m]", "HBR = 4 [m]")) == 15


def test_comments_below_both_objects_end_them():
    update = only(
        with_comments("Object 1", "Operator Hard Body Radius = 30", "Operator Hard Body Radius = 4")
    )
    assert (update.primary.radius_m, update.secondary.radius_m) == (30, 4)


@pytest.mark.parametrize("value", ["Effective HBR = 20.0[m]", "20", "20 m", "HBR used: 0.02 km", "Radius 20"])
def test_space_tracks_effective_radius_in_any_wording(value):
    assert radius_m(flat_json(message({"COMMENT_EFFECTIVE_HBR": value}, both=EXCLUSION))) == 20


@pytest.mark.parametrize("write", WRITERS.values(), ids=WRITERS)
def test_other_names_of_the_radius_are_read(write):
    assert radius_m(write(message({"HARD_BODY_RADIUS": "50 [m]"}))) == 50
    assert radius_m(write(message({"USER_DEFINED_COMBINED_HBR": "50"}))) == 50
    assert radius_m(write(message(both={"HARD_BODY_RADIUS": "4 [m]"}))) == 8


@pytest.mark.parametrize("write", WRITERS.values(), ids=WRITERS)
@pytest.mark.parametrize(
    ("changes", "told"),
    [
        ({"header": {"COLLISION_RADIUS": "50"}}, "COLLISION_RADIUS is '50'"),
        ({"first": {"HBR_MAX": "50"}}, "HBR_MAX is '50'"),
        ({"second": {"COMMENT": "We assumed a radius of 50 m"}}, "a radius of 50 m"),
        ({"header": {"COMMENT": "Operator Hard Body Radius = 50"}}, None),
        ({"first": {"HBR": "large"}}, "is no length"),
    ],
)
def test_what_looks_like_a_radius_is_used_or_flagged(write, changes, told):
    update = only(write(message(**changes)))
    if told:
        assert codes(update) == ["radius_unread"]
        assert told in update.flags[0].text
    else:
        assert update.primary.radius_m == 50 or codes(update) == ["radius_unread"]


def test_one_comment_in_both_objects_is_ambiguous():
    update = only(kvn(message(both={"COMMENT": "HBR = 5"})))
    assert (update.combined_radius_m, codes(update)) == (5, ["radius_unread"])


def test_other_radii_raise_no_flag():
    header = {"SCREEN_VOLUME_RADIUS": "5000 [m]", "COMMENT": "Solar radiation: 1.2", "MAX_RADIUS": "N/A"}
    assert radius_m(kvn(message(header, first={"COMMENT": "Earth radius = 6378 km"}))) == 20
