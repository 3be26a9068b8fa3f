import sqlite3
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from pathlib import Path

import pytest

from closepass.desk import Desk
from closepass.messages import message_files, read_bytes
from closepass.messages.reading import Reading
from closepass.workspace import Workspace, WorkspaceError, default_directory
from closepass.workspace.intake.event_grouper import same_value
from closepass.workspace.storage import readings
from tests.workspace.messages import cdm, history, history_row


@pytest.fixture
def database(directory):
    with Workspace(directory) as workspace:
        desk = Desk(workspace=workspace)
        for event in range(3):
            desk.add(f"{event}.cdm", cdm(event))
    return directory / "closepass.sqlite"


def run_sql(database, script):
    with closing(sqlite3.connect(database)) as connection:
        connection.executescript(script)


def overwrite(database, start, data):
    whole = database.read_bytes()
    database.write_bytes(whole[:start] + data + whole[start + len(data) :])


def reopened(directory):
    with Workspace(directory) as workspace:
        return Desk(workspace=workspace).catalog


@pytest.mark.parametrize(
    ("spoil", "cause"),
    [
        (lambda file: run_sql(file, "PRAGMA user_version = 4"), "schema version 4.*Upgrade"),
        (lambda file: run_sql(file, "PRAGMA application_id = 7"), "another program"),
        (lambda file: file.write_text("These are somebody's notes. " * 20), "damaged"),
        (lambda file: file.write_bytes(file.read_bytes()[:20_000]), "damaged"),
        (lambda file: file.write_bytes(b""), "damaged"),
        (lambda file: overwrite(file, 4096 * 3, b"\xff" * 4096), "damaged"),
    ],
)
def test_a_database_that_cannot_be_trusted_is_refused_and_left_untouched(database, spoil, cause):
    spoil(database)
    before = database.read_bytes()
    with pytest.raises(WorkspaceError, match=f"{database} .*{cause}"):
        Workspace(database.parent)
    assert (database.read_bytes(), list(database.parent.iterdir())) == (before, [database])


def test_a_file_in_place_of_the_folder_is_named(database):
    with pytest.raises(WorkspaceError, match=f"{database} cannot be made"):
        Workspace(database)


def test_a_message_changed_on_the_disk_is_rejected_until_it_arrives_again(database):
    overwrite(database, database.read_bytes().index(b"CNDOT_NDOT") + 22, b"0")
    with Workspace(database.parent) as workspace:
        desk = Desk(workspace=workspace)
        (rejection,) = desk.catalog.rejected
        assert "checksum" in rejection.reason
        assert len(desk.catalog.events) == 2
        desk.add(rejection.source, cdm(int(rejection.source[0])))
        assert desk.catalog.rejected == ()
    assert len(reopened(database.parent).events) == 3


@pytest.fixture
def parsed(monkeypatch):
    """The names of the files that are parsed from here on."""
    names, add = [], Reading.add

    def spy(reading, name, *data, **how):
        names.append(name)
        add(reading, name, *data, **how)

    monkeypatch.setattr(Reading, "add", spy)
    return names


def test_reopening_parses_again_only_after_an_upgrade_or_damage_to_the_cache(database, parsed, monkeypatch):
    events = reopened(database.parent).events
    assert parsed == []
    overwrite(database, database.read_bytes().index(b"\xabSANDPIPER-2") + 1, b"X")
    assert same_value(reopened(database.parent).events, events)
    assert parsed == ["1.cdm"]
    monkeypatch.setattr(readings, "READER", "a later version")
    for _ in range(2):
        assert same_value(reopened(database.parent).events, events)
    assert sorted(parsed) == ["0.cdm", "1.cdm", "1.cdm", "2.cdm"]


def test_served_files_are_parsed_again_only_if_they_must_be(workspace, folder, parsed, monkeypatch):
    files = {"same": cdm(0), "replaced": cdm(1), "two": cdm(2) + cdm(3), "cut": cdm(4) + cdm(5)[:900]}
    for name, data in files.items():
        (folder / f"{name}.cdm").write_bytes(data)
    Desk(folder, workspace=workspace)
    (folder / "replaced.cdm").write_bytes(cdm(1, 1))
    parsed.clear()
    quick = Desk(folder, workspace=workspace).catalog
    assert {Path(name).stem for name in parsed} == files.keys() - {"same"}
    monkeypatch.setattr(readings, "READER", "a later version")
    slow = Desk(folder, workspace=workspace).catalog
    assert ({Path(name).stem for name in parsed}, len(slow.rejected)) == (files.keys(), 1)
    assert same_value((quick.events, quick.rejected), (slow.events, slow.rejected))


def test_a_cached_reading_is_exactly_what_was_read(sample_data):
    for file in message_files([sample_data / "messages"]):
        updates, _ = read_bytes(file.name, file.read_bytes())
        assert same_value(tuple(readings.decode(readings.encode(updates))), tuple(updates))


def test_many_can_make_a_new_workspace_at_once(directory):
    def open_and_write(number):
        with Workspace(directory) as workspace:
            workspace.set_radius(str(number), 1.0)

    with ThreadPoolExecutor(6) as starters:
        list(starters.map(open_and_write, range(6)))
    with Workspace(directory) as workspace:
        assert len(workspace.radii_m()) == 6


def test_a_half_written_file_that_another_server_completes_is_dropped_here_too(folder, workspace):
    whole = history(history_row(pc="0.000125"))
    (folder / "history.csv").write_bytes(whole[:-4])
    with Workspace(workspace.directory) as other:
        server, onlooker = Desk(folder, workspace=other), Desk(workspace=workspace)
        (folder / "history.csv").write_bytes(whole)
        server.refresh()
    onlooker.refresh()
    assert [update.pc_reported for update in onlooker.catalog.events[0].updates] == [1.25e-4]


def test_the_default_folder_is_in_the_users_data(monkeypatch, tmp_path):
    monkeypatch.setenv("HOME", str(tmp_path))
    monkeypatch.delenv("XDG_DATA_HOME", raising=False)
    assert default_directory().is_relative_to(tmp_path)
    assert default_directory().name == "closepass"


def test_a_write_inside_a_snapshot_is_refused_and_not_lost_in_silence(workspace):
    writes = lambda: workspace.set_radius("1", 2.0), lambda: workspace.update_settings({"epsilon": 0.1})
    for write in writes:
        with pytest.raises(RuntimeError, match="only reads"), workspace.snapshot():
            write()
    assert (workspace.radii_m(), workspace.settings()) == ({}, {})
    with workspace.transaction(), workspace.snapshot():
        writes[0]()
    assert workspace.radii_m() == {"1": 2.0}
