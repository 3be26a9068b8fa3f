"""Frozen workspaces of every version open whole."""

import sqlite3
from contextlib import closing
from pathlib import Path

import pytest

from closepass.desk import Desk, requests
from closepass.fleet import Satellite, Size
from closepass.workspace import Workspace
from closepass.workspace.records import checksum
from tests.workspace import writer
from tests.workspace.messages import RED, cdm, history, history_row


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
