"""Frozen workspaces of every version open whole."""

import sqlite3
from contextlib import closing
from datetime import UTC, datetime
from pathlib import Path

import pytest

from closepass import Thresholds
from closepass.common.clock import FixedClock
from closepass.desk import Desk, requests
from closepass.desk.actions import ChangeSettings, ChooseSeries, Dismiss, MapColumns, Restore, Withdraw
from closepass.fleet import Fleet, Satellite, Size
from closepass.workspace import StoredSettings, Workspace
from closepass.workspace.records import checksum
from tests.workspace import writer
from tests.workspace.messages import RED, cdm, history, history_row, levels, undo


def thaw(directory, version):
    directory.mkdir()
    connection = sqlite3.connect(directory / "closepass.sqlite", isolation_level=None)
    connection.executescript(Path(__file__).with_name(f"version_{version}.sql").read_text())
    return closing(connection)


@pytest.mark.parametrize("killed", [False, True])
def test_version_1_opens_whole_however_often_its_upgrade_is_killed(directory, killed):
    thaw(directory, 1).thing.close()
    if killed:
        with writer.start(directory, "upgrade_and_die") as process:
            assert len(process.stdout.read().split()) > 10
        assert process.returncode == 0
    with Workspace(directory) as workspace:
        desk = Desk(workspace=workspace)
        (event,) = desk.catalog.events
        assert (event.id, len(event.updates)) == ("1-2-20260109T120000", 2)
        assert [(each.id, each.updates) for each in workspace.index.search("", 9)] == [(event.id, 2)]
        assert [(note.text, note.author) for note in desk.journal.notes(event)] == [
            ("Asked for tracking.", "day shift")
        ]
        assert (desk.journal.status(event), workspace.model("trend")) == ("manoeuvre planned", b"{}")
        assert (desk.stored.radii_m, workspace.settings()) == ({"1": 4.5}, {"epsilon": 0.001})
        assert desk.settings.fleet.satellites == {"1": Satellite(radius_m=4.5)}
        assert desk.add("new.cdm", cdm()).rejected == ()


@pytest.mark.parametrize(("closed_at", "status"), [("06:30:21", "open"), ("06:30:23", "closed")])
def test_what_version_1_hid_as_closed_reopens_if_it_turned_red_afterwards(directory, closed_at, status):
    red = history(history_row(day=3, pc=RED))
    with thaw(directory, 1) as connection:
        connection.execute("INSERT INTO contents VALUES (?, ?)", (checksum(red), red))
        connection.executescript(
            f"""INSERT INTO arrivals
            VALUES (3, '{checksum(red)}', 92, 'red.csv', '', '2026-12-20T06:30:22+00:00');
            UPDATE journal SET status = 'closed', time = '2026-12-20T{closed_at}+00:00' WHERE id = 2"""
        )
    with Workspace(directory) as workspace:
        desk = Desk(workspace=workspace)
        assert desk.journal.status(desk.catalog.events[0]) == status


def test_version_2_opens_whole(directory):
    thaw(directory, 2).thing.close()
    with Workspace(directory) as workspace:
        desk = Desk(workspace=workspace)
        mapped, event = desk.catalog.events
        assert (mapped.latest.pc_reported, desk.stored.column_mappings[0]["pc"]) == (2.5e-3, "p")
        assert (len(event.updates), desk.journal.status(event), len(desk.journal.entries(event))) == (
            2,
            "closed",
            5,
        )
        assert (desk.settings.pinned_series, desk.journal.plan(event).data) == (
            {event.id: event.latest.series},
            {"burns": []},
        )
        assert desk.settings.fleet.satellites == {"1": Satellite(radius_m=4.5, mass_kg=120)}
        assert (desk.settings.sizes.of("2"), desk.journal.last_looked("day shift").year) == (
            Size(0.06, 0.02),
            2026,
        )
        for number in desk.journal.withdrawals:
            desk.apply(requests.restore(desk, number))
        assert (len(desk.catalog.events[1].updates), desk.journal.status(event)) == (4, "open")


@pytest.fixture
def version_3(directory):
    """The frozen workspace an hour after it was made. Its secondaries are 2 to 9, in the order of TCA.

    2 has a rejected message, and 3 a dismissed one. 4 is pinned, and 5 has an adopted trial. The red of 6 is
    withdrawn, and 7 came by a corrected mapping. The red of 8 is held, and the yellow of 9 was accepted.
    """
    thaw(directory, 3).thing.close()
    with Workspace(directory) as workspace:
        yield Desk(workspace=workspace, clock=FixedClock(datetime(2026, 1, 5, 1, tzinfo=UTC)))


def test_version_3_opens_whole(version_3):
    desk, settings, rejected = version_3, version_3.settings, version_3.inbox.rejected_files
    assert levels(desk) == ["unknown", "green", "green", "green", "green", "red", "red", "yellow"]
    assert list(settings.held_colours) == [desk.catalog.events[6].id]
    changes = [desk.journal.colour_changes(event) for event in desk.catalog.events]
    assert list(map(len, changes)) == [1, 2, 1, 1, 3, 1, 0, 1]
    files = rejected.with_dismissed()
    assert [(each.arrival.name, each.dismissed) for each in files] == [
        ("rejected.csv", False),
        ("dismissed.csv", True),
    ]
    assert all(checksum(rejected.data_of(each)) == each.arrival.sha256 for each in files)
    assert (settings.thresholds, settings.object_radii_m) == (Thresholds(1e-3, 1e-8), {"2": 0.5})
    assert settings.fleet == desk.stored.fleet_file == Fleet({"1": Satellite(mass_kg=120)})
    assert (settings.sizes.of("3"), settings.operational_ephemerides) == (Size(0.06), {"4591f4c0"})


def test_the_actions_that_version_3_logged_can_be_undone(version_3):
    desk = version_3
    logged = desk.workspace.journal.latest_actions(99)
    assert [each.number for each in logged if not each.can_be_undone] == [15, 1]
    kinds = {type(desk.undoing(each.number)) for each in logged if each.can_be_undone}
    assert kinds == {ChangeSettings, ChooseSeries, Dismiss, MapColumns, Restore, Withdraw}
    # Action 16 undid action 15, and action 6 restored what action 5 withdrew.
    for number in (14, 13, 12, 11, 10, 9, 8, 7, 4, 3, 2):
        undo(desk, number)
    assert levels(desk) == ["unknown", "unknown", "red", "red", "red", "red", "yellow"]
    assert desk.stored.differences_to(StoredSettings(thresholds=Thresholds(red=1e-3))) == []
    undo(desk, 6)
    undo(desk, 16)
    assert (levels(desk)[4], desk.stored.radii_m) == ("green", {"1": 9.0})
