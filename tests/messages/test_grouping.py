"""From updates to events."""

import json
import re
from dataclasses import replace
from datetime import UTC, datetime, timedelta
from itertools import permutations

import pytest
from hypothesis import given
from hypothesis import strategies as st

from closepass.messages import Catalog, SpaceObject, Update, group, tracking_text, trend_series
from tests.messages.made_up import (
    ANONYMOUS_HISTORY,
    HISTORY,
    WRITERS,
    codes,
    contents,
    kvn,
    message,
    mirrored,
    only,
    updates_of,
)

TCA = datetime(2031, 3, 17, 20, tzinfo=UTC)
FIRST_ID = "90001-90002-20310317T200000"


def row(hours_before, drift_s=0.0, pair=("90001", "90002"), **fields):
    objects = (SpaceObject(each, each) for each in pair)
    created, tca = TCA - timedelta(hours=hours_before), TCA + timedelta(seconds=drift_s)
    return Update("file", *objects, hours_before / 24, created, tca, **fields)


def cdm(day=14, **changes):
    header = {"CREATION_DATE": f"2031-03-{day}T08:00:00", "MESSAGE_ID": f"M-{day}"} | changes.pop(
        "header", {}
    )
    return only(kvn(message(header, **changes)))


def drifts(events):
    return [[(update.tca - TCA).total_seconds() for update in event.updates] for event in events]


def test_drifting_and_swapped_updates_are_one_event_and_the_next_pass_another():
    events = group(
        [row(24, 87), row(48, 2900), row(72), row(48, -40, ("90002", "90001")), row(48, 0, ("90001", "7"))]
    )
    assert drifts(events) == [[0], [0, -40, 87], [2900]]
    assert [event.id for event in events] == [
        "7-90001-20310317T200000",
        FIRST_ID,
        "90001-90002-20310317T204820",
    ]
    assert {update.primary.id for update in events[1].updates} == {"90001"}


def test_a_swapped_message_keeps_each_objects_state():
    later = only(kvn(mirrored(message({"CREATION_DATE": "2031-03-15T08:00:00"}))))
    (event,) = group([later, cdm()])
    assert contents(event.updates[1].primary) == contents(event.updates[0].primary)


def test_copies_mirrors_and_public_summaries_of_a_message_count_once():
    copies = [only(write(message())) for write in WRITERS.values()]
    mirror = only(kvn(mirrored(message({"MESSAGE_ID": "M-2", "CREATION_DATE": "2031-03-14T07:59:20"}))))
    summary = {
        "CREATED": "2031-03-14 08:00:00",
        "TCA": "2031-03-17T20:00:00.25",
        "PC": "0.000025",
        "MIN_RNG": "120",
    }
    public = only(json.dumps(summary | {"SAT_1_ID": "90001", "SAT_2_ID": "90002"}))
    (event,) = group([mirror, public, *copies])
    assert contents(event.updates) == contents(copies[:1])


def test_the_satellite_is_primary_when_a_message_comes_with_its_mirror():
    sections = message(second={"OBJECT_DESIGNATOR": "5"})
    assert group([only(kvn(mirrored(sections))), only(kvn(sections))])[0].primary.name == "ALPHA"


@pytest.mark.parametrize(
    "changes",
    [{"second": {"CT_T": "5e5"}}, {"first": {"X": "7000.2505"}}, {"header": {"COMMENT": "HBR = 30"}}],
)
def test_different_messages_with_one_id_both_survive_in_any_order(changes):
    results = [group(order) for order in permutations([cdm(), cdm(**changes)])]
    assert contents(results[0]) == contents(results[1])
    first, second = map(codes, results[0][0].updates)
    assert (first, second) == (["correction_unclear"], ["correction_unclear", "message_id_reused"])


def test_of_updates_created_together_the_riskier_is_the_latest():
    assert group([row(24, pc_reported=1e-3), row(24, pc_reported=1e-9)])[0].latest.pc_reported == 1e-3


def test_an_id_survives_later_earlier_and_mirrored_updates():
    first, later, earlier = row(48), row(24, 70), row(72, -70, ("90002", "90001"))
    assert group([first])[0].id == group([later, first])[0].id == FIRST_ID
    assert group([earlier, first])[0].id != FIRST_ID
    assert group([earlier, first, later], [FIRST_ID, "not an id", "1-2-20311399T000000"])[0].id == FIRST_ID
    assert group([later], [FIRST_ID])[0].id == FIRST_ID
    assert group([row(24, 3000)], [FIRST_ID])[0].id != FIRST_ID


def test_ids_are_safe_in_urls_and_distinct():
    events = group(
        row(24, pair=("90001", other)) for other in ("A/B", "A?B", "A_B", "../<B>", "衛星", "x" * 99)
    )
    assert len({event.id for event in events}) == 6
    assert all(re.fullmatch(r"[A-Za-z0-9_-]{1,60}", event.id) for event in events)


@pytest.mark.parametrize(
    "evidence",
    [{}, {"speed_reported_mps": 0.4}, {"speed_reported_mps": 300.0, "screening_period": (TCA, TCA)}],
)
def test_approaches_from_one_screening_are_separate_events(evidence):
    screenings = {48: (0, 180), 24: (110, 290, 700)}
    updates = [row(hours, drift_s, **evidence) for hours, each in screenings.items() for drift_s in each]
    events = group(updates)
    assert drifts(events) == [[0, 110], [180, 290], [700]]
    ids = [event.id for event in events]
    assert [
        event.id for event in group([*updates, row(72, -60, **evidence), row(72, 100, **evidence)], ids)
    ] == ids


def test_a_fast_pass_cannot_recur_within_minutes():
    assert drifts(group([row(48, drift_s, speed_reported_mps=9000.0) for drift_s in (0, 80)])) == [[0, 80]]


def test_a_trend_keeps_to_the_latest_series_and_to_updates_before_tca():
    flown = {"first": {"EPHEMERIS_NAME": "plan.oem"}}
    updates = [
        cdm(11),
        cdm(12, **flown),
        cdm(13, header={"ORIGINATOR": "OTHER"}),
        cdm(14, header={"ORIGINATOR": "Tester"}),
        cdm(18),
    ]
    (event,) = group(updates)
    assert len(event.updates) == 5
    assert [update.message_id for update in trend_series(event)] == ["M-11", "M-14"]
    assert [update.series for update in trend_series(event.as_of(1))] == [
        "TESTER, operator ephemeris for 90001"
    ]


def observed(start, end=None, **fit):
    return {
        "TIME_LASTOB_START": f"2031-03-{start}:00:00",
        "TIME_LASTOB_END": f"2031-03-{end or start}:00:00",
        **fit,
    }


@pytest.mark.parametrize(
    ("before", "now", "expected"),
    [
        (observed("14T02"), observed("14T02"), False),
        (observed("14T02"), observed("15T01"), True),
        (
            observed("13T08", "14T08"),
            observed("14T08", "15T08"),
            False,
        ),  # a window that moves with the message
        (observed("13T08", "14T08"), observed("14T08", "15T08", OBS_USED="1210"), True),
        (observed("12T08", "13T08"), observed("14T08", "15T08"), True),
    ],
)
def test_new_tracking(before, now, expected):
    (event,) = group([cdm(14, second=before), cdm(15, second=now)])
    assert [update.new_tracking for update in event.updates] == [None, expected]
    assert tracking_text(event.updates[0]) is None
    assert tracking_text(event.latest).startswith("This update holds" if expected else "No new tracking")


def test_two_anonymous_histories_share_an_event_only_if_they_share_a_row():
    same = updates_of(ANONYMOUS_HISTORY, "a") + updates_of(ANONYMOUS_HISTORY + "4,1.5,-6\n", "b")
    other = updates_of("event_id,time_to_tca,risk\n4,3.5,-5\n", "c")
    sizes = {event.id: len(event.updates) for event in group(same + other)}
    assert sizes == {"event-4": 3, "event-4-2": 1, "event-11": 1}


rows = st.builds(
    row,
    st.sampled_from([72, 48, 47.99, 24]),
    st.sampled_from([0, 0.5, 80, 400, 1000, 1800]),
    st.sampled_from([("1", "2"), ("2", "1"), ("1", "3")]),
    pc_reported=st.sampled_from([None, 1e-5, 1e-4]),
    speed_reported_mps=st.sampled_from([None, 9000.0]),
)


@given(st.lists(rows, max_size=12), st.randoms())
def test_events_depend_neither_on_order_nor_on_copies(updates, random):
    events = group(updates)
    again = updates + [replace(update) for update in updates]
    random.shuffle(again)
    assert contents(group(again)) == contents(events)
    assert len({event.id for event in events}) == len(events)


@given(st.lists(rows, max_size=10), st.lists(rows, max_size=4))
def test_later_updates_never_change_an_id(updates, later):
    later = [replace(update, created=TCA) for update in later]
    assert {event.id for event in group(updates)} <= {event.id for event in group(updates + later)}


def test_events_and_catalogs_describe_themselves():
    catalog = Catalog(group(updates_of(HISTORY)))
    assert repr(catalog) == "<Catalog: 2 events, 3 updates, 0 rejected>"
    assert (
        repr(catalog.events[0])
        == f"<Event {FIRST_ID}: 90001 and 90002, TCA 2031-03-17 20:00:01 UTC, 2 updates>"
    )
    assert catalog.to_frame()[["secondary_id", "updates"]].to_numpy().tolist() == [["90002", 2], ["90003", 1]]
    assert catalog.events[0].to_frame()["pc_reported"].tolist() == [1.25e-7, 1.25e-4]
    assert Catalog().to_frame().empty


def test_an_update_with_no_names_takes_those_of_its_event():
    later = cdm(header={"CREATION_DATE": "2031-03-15T09:00:00"})
    bare = replace(later, primary=replace(later.primary, name=later.primary.id))
    assert group([cdm(), bare])[0].primary.name == "ALPHA"
