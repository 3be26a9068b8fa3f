"""Years of history: what stays on disk, and how it comes back."""

import random
import sqlite3
import time
from contextlib import closing

import pytest
from closepass.workspace.intake.ledger import same_value

from closepass.workspace import Inbox, Workspace
from closepass.workspace.intake import holdings
from closepass.workspace.storage import readings
from tests.workspace.messages import DAY, GREEN, NOW, RED, standing, summary, together

pytestmark = pytest.mark.usefixtures("little_memory")


def old(secondary, update=0, pc=GREEN):
    tca = NOW - secondary * 10 * DAY
    return summary(pc, tca - (5 - update) * DAY, tca, secondary=secondary)


@pytest.fixture
def years(workspace):
    """Ten past events of two updates, each update in a file with nine others, and one event to come."""
    inbox = Inbox(workspace=workspace)
    for update in range(2):
        inbox.add(f"{update}.json", together(*(old(secondary, update) for secondary in range(10, 20))))
    inbox.add("coming.json", summary(RED))
    return {event.secondary.id: event for event in inbox.catalog.events}


def shown(inbox):
    return {event.secondary.id for event in inbox.catalog.events}


@pytest.mark.parametrize("upgraded", [False, True])
def test_past_events_stay_on_disk_and_are_found_and_loaded_whole(workspace, years, upgraded, monkeypatch):
    if upgraded:
        monkeypatch.setattr(readings, "READER", "a later version")
    inbox = Inbox(workspace=workspace)
    assert (len(years), shown(inbox), inbox.past_count, inbox.event_count) == (11, {"2", "10", "11"}, 8, 11)
    assert same_value(tuple(inbox.all_events())[3:], tuple(years[str(each)] for each in range(12, 20)))
    assert [each.secondary_id for each in inbox.search(limit=2)] == ["12", "13"]
    (found,) = inbox.search(f"larksat DÉBRIS {years['17'].tca:%Y-%m-%d}")
    assert (found.id, found.tca, found.updates) == (years["17"].id, years["17"].tca, 2)
    assert inbox.search("%") == inbox.search("' OR 1 --") == []
    assert same_value(inbox.recall(found.id), years["17"])
    assert (shown(inbox), inbox.recall("1-99-20200101T000000")) == ({"2", "10", "11", "17"}, None)


def test_a_new_message_brings_its_past_event_back_with_its_record(workspace, years):
    first = Inbox(workspace=workspace)
    first.set_status(first.recall(years["17"].id), "closed")
    inbox = Inbox(workspace=workspace)
    assert inbox.add("again.json", together(*(old(secondary) for secondary in range(10, 20)))).duplicate
    inbox = Inbox(workspace=workspace)
    assert inbox.add("late.json", old(17, 3, RED)).event_ids == (years["17"].id,)
    event = inbox.recall(years["17"].id)
    assert (len(event.updates), inbox.status(event), len(inbox.journal(event))) == (3, "open", 2)


def test_the_link_of_an_event_that_merged_finds_its_heir(workspace, years):
    inbox, tca = Inbox(workspace=workspace), NOW - 999 * DAY
    for minutes in (0, 20, 10):
        ids = [event.id for event in inbox.catalog.events if event.secondary.id == "5"]
        inbox.add(
            "a.json", summary(RED, tca - DAY * (2 - minutes / 99), tca + DAY * minutes / 1440, secondary=5)
        )
    inbox.add_all((f"{n}.json", old(n)) for n in range(30, 36))
    assert [len(Inbox(workspace=workspace).recall(each).updates) for each in ids] == [3, 3]


def test_old_files_that_are_served_are_all_shown_unless_they_are_an_archive(workspace, folder, monkeypatch):
    for secondary in range(10, 20):
        (folder / f"{secondary}.json").write_bytes(old(secondary))
    assert [len(shown(Inbox(folder, workspace=workspace))) for _ in range(2)] == [10, 10]
    monkeypatch.setattr(holdings, "FILES_SHOWN_WHOLE", 9)
    (folder / "19.json").write_bytes(old(19, 1, RED))
    inbox = Inbox(folder, workspace=workspace)
    assert (shown(inbox), inbox.archived_ids) == ({"10", "11", "12", "13", "19"}, set())
    assert (standing(inbox).level, len(inbox.catalog.events[0].updates)) == ("red", 2)


def test_a_server_that_runs_for_long_lets_past_events_go(workspace, monkeypatch):
    inbox = Inbox(workspace=workspace)
    inbox.add_all([("coming.json", summary(RED)), *((f"{n}.json", old(n)) for n in range(10, 20))])
    started = time.time()
    for hours, count in ((2, 11), (25, 4)):
        monkeypatch.setattr(time, "time", lambda hours=hours: started + hours * 3600)
        inbox.refresh()
        assert (len(shown(inbox)), "2" in shown(inbox), inbox.event_count) == (count, True, 11)


def test_a_message_is_shown_even_if_the_workspace_is_destroyed_under_the_server(workspace):
    inbox = Inbox(workspace=workspace)
    with closing(sqlite3.connect(workspace.directory / "closepass.sqlite")) as connection:
        connection.executescript("DROP TABLE parts; DROP TABLE arrivals")
    receipt = inbox.add("red.json", summary(RED))
    assert (standing(inbox).level, [each.source for each in receipt.rejected]) == ("red", ["workspace"])


@pytest.mark.parametrize("seed", range(4))
def test_two_servers_with_little_memory_agree_with_one_that_forgets_nothing(directory, seed):
    chance, whole = random.Random(seed), Inbox()

    def message():
        tca = NOW - chance.choice((-3, 40, 80)) * DAY + chance.randrange(0, 50, 10) * DAY / 1440
        made = min(tca, NOW) - chance.randrange(1, 99) * DAY / 24
        return summary(chance.choice((RED, GREEN)), made, tca, secondary=chance.randrange(2, 5))

    def shape(events):
        return sorted(
            [(each.message_id, each.tca, each.pc_reported) for each in event.updates] for event in events
        )

    with Workspace(directory) as first, Workspace(directory) as second:
        servers = [Inbox(workspace=first), Inbox(workspace=second)]
        for step in range(25):
            data, which = together(*(message() for _ in range(chance.randrange(1, 4)))), chance.randrange(2)
            if chance.random() < 0.4:
                servers[which] = Inbox(workspace=servers[which].workspace)
            for inbox in (whole, servers[which]):
                inbox.add(f"{step}.json", data)
            servers[1 - which].refresh()
            assert all(
                each in shape(whole.catalog.events) for each in shape(servers[1 - which].catalog.events)
            )
        assert shape(Inbox(workspace=first).all_events()) == shape(whole.catalog.events)
