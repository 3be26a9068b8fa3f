"""Years of history: what stays on disk, and how it comes back."""

import random
import sqlite3
from contextlib import closing

import pytest

from closepass.common.clock import FixedClock
from closepass.desk import Desk
from closepass.workspace import Workspace, inbox
from closepass.workspace.intake.event_grouper import same_value
from closepass.workspace.storage import readings
from tests.workspace.messages import DAY, GREEN, NOW, RED, colour, summary, together

pytestmark = pytest.mark.usefixtures("little_memory")


def old(secondary, update=0, pc=GREEN):
    tca = NOW - secondary * 10 * DAY
    return summary(pc, tca - (5 - update) * DAY, tca, secondary=secondary)


@pytest.fixture
def years(workspace):
    """Ten past events of two updates, each update in a file with nine others, and one event to come."""
    desk = Desk(workspace=workspace)
    for update in range(2):
        desk.add(f"{update}.json", together(*(old(secondary, update) for secondary in range(10, 20))))
    desk.add("coming.json", summary(RED))
    return {event.secondary.id: event for event in desk.catalog.events}


def shown(desk):
    return {event.secondary.id for event in desk.catalog.events}


@pytest.mark.parametrize("upgraded", [False, True])
def test_past_events_stay_on_disk_and_are_found_and_loaded_whole(workspace, years, upgraded, monkeypatch):
    if upgraded:
        monkeypatch.setattr(readings, "READER", "a later version")
    desk = Desk(workspace=workspace)
    assert (len(years), shown(desk), desk.inbox.past_count, workspace.index.event_count()) == (
        11,
        {"2", "10", "11"},
        8,
        11,
    )
    assert same_value(tuple(desk.inbox.all_events())[3:], tuple(years[str(each)] for each in range(12, 20)))
    assert [each.secondary_id for each in desk.inbox.search(limit=2)] == ["12", "13"]
    (found,) = desk.inbox.search(f"larksat DÉBRIS {years['17'].tca:%Y-%m-%d}")
    assert (found.id, found.tca, found.updates) == (years["17"].id, years["17"].tca, 2)
    assert desk.inbox.search("%") == desk.inbox.search("' OR 1 --") == []
    assert same_value(desk.recall(found.id), years["17"])
    assert (shown(desk), desk.recall("1-99-20200101T000000")) == ({"2", "10", "11", "17"}, None)


def test_a_new_message_brings_its_past_event_back_with_its_record(workspace, years):
    first = Desk(workspace=workspace)
    first.set_status(first.recall(years["17"].id), "closed")
    desk = Desk(workspace=workspace)
    assert desk.add("again.json", together(*(old(secondary) for secondary in range(10, 20)))).duplicate
    desk = Desk(workspace=workspace)
    assert desk.add("late.json", old(17, 3, RED)).event_ids == (years["17"].id,)
    event = desk.recall(years["17"].id)
    assert (len(event.updates), desk.journal.status(event), len(desk.journal.entries(event))) == (
        3,
        "open",
        2,
    )


def test_the_link_of_an_event_that_merged_finds_its_heir(workspace, years):
    desk, tca = Desk(workspace=workspace), NOW - 999 * DAY
    for minutes in (0, 20, 10):
        ids = [event.id for event in desk.catalog.events if event.secondary.id == "5"]
        desk.add(
            "a.json", summary(RED, tca - DAY * (2 - minutes / 99), tca + DAY * minutes / 1440, secondary=5)
        )
    desk.add_all((f"{n}.json", old(n)) for n in range(30, 36))
    assert [len(Desk(workspace=workspace).recall(each).updates) for each in ids] == [3, 3]


def test_old_files_that_are_served_are_all_shown_unless_they_are_an_archive(workspace, folder, monkeypatch):
    for secondary in range(10, 20):
        (folder / f"{secondary}.json").write_bytes(old(secondary))
    assert [len(shown(Desk(folder, workspace=workspace))) for _ in range(2)] == [10, 10]
    monkeypatch.setattr(inbox, "FILES_SHOWN_WHOLE", 9)
    (folder / "19.json").write_bytes(old(19, 1, RED))
    desk = Desk(folder, workspace=workspace)
    assert (shown(desk), desk.inbox.archived_ids) == ({"10", "11", "12", "13", "19"}, set())
    assert (colour(desk).level, len(desk.catalog.events[0].updates)) == ("red", 2)


def test_a_server_that_runs_for_long_lets_past_events_go(workspace):
    desk = Desk(workspace=workspace, clock=FixedClock(NOW))
    desk.add_all([("coming.json", summary(RED)), *((f"{n}.json", old(n)) for n in range(10, 20))])
    for hours, count in ((2, 11), (25, 4)):
        desk.clock.time = NOW + hours * DAY / 24
        desk.refresh()
        assert (len(shown(desk)), "2" in shown(desk), workspace.index.event_count()) == (count, True, 11)


def test_a_message_is_shown_even_if_the_workspace_is_destroyed_under_the_server(workspace):
    desk = Desk(workspace=workspace)
    with closing(sqlite3.connect(workspace.directory / "closepass.sqlite")) as connection:
        connection.executescript("DROP TABLE parts; DROP TABLE arrivals")
    receipt = desk.add("red.json", summary(RED))
    assert (colour(desk).level, receipt.storage_fault) == ("red", desk.storage_fault)
    assert "not saved" in desk.storage_fault


@pytest.mark.parametrize("seed", range(4))
def test_two_servers_with_little_memory_agree_with_one_that_forgets_nothing(directory, seed):
    chance, whole = random.Random(seed), Desk()

    def message():
        tca = NOW - chance.choice((-3, 40, 80)) * DAY + chance.randrange(0, 50, 10) * DAY / 1440
        made = min(tca, NOW) - chance.randrange(1, 99) * DAY / 24
        return summary(chance.choice((RED, GREEN)), made, tca, secondary=chance.randrange(2, 5))

    def shape(events):
        return sorted(
            [(each.message_id, each.tca, each.pc_reported) for each in event.updates] for event in events
        )

    with Workspace(directory) as first, Workspace(directory) as second:
        servers = [Desk(workspace=first), Desk(workspace=second)]
        for step in range(25):
            data, which = together(*(message() for _ in range(chance.randrange(1, 4)))), chance.randrange(2)
            if chance.random() < 0.4:
                servers[which] = Desk(workspace=servers[which].workspace)
            for desk in (whole, servers[which]):
                desk.add(f"{step}.json", data)
            servers[1 - which].refresh()
            assert all(
                each in shape(whole.catalog.events) for each in shape(servers[1 - which].catalog.events)
            )
        assert shape(Desk(workspace=first).inbox.all_events()) == shape(whole.catalog.events)
