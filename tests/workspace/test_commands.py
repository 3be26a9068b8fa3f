"""Withdrawing, restoring, backing up and pruning."""

import json
import sqlite3
import zipfile
from contextlib import closing

import pytest

import closepass
from closepass.common.errors import InputError
from closepass.desk import Desk, requests
from closepass.desk.reviewing import AUTHOR
from closepass.workspace import Workspace
from closepass.workspace.storage import pruning, readings
from closepass_dashboard.cli import main
from tests.workspace import writer
from tests.workspace.messages import DAY, GREEN, NOW, RED, cdm, colour, sample, summary, together
from tests.workspace.test_durability import assert_whole


@pytest.fixture
def run(directory, capsys):
    def command(*arguments, status=0):
        assert main(["workspace", *map(str, arguments), "--workspace", str(directory)]) == status
        return "".join(capsys.readouterr())

    return command


def test_a_withdrawn_message_stays_out_in_any_file_until_it_is_restored(workspace, run):
    desk, wrong = Desk(workspace=workspace), summary(GREEN, number="M-2")
    desk.add("a.json", together(summary(RED, NOW - 2 * DAY), wrong))
    assert "restore 1" in run("withdraw", "M-2", "--reason", "Wrong orbit", "--author", "day shift")
    desk.refresh()
    assert "withdrawn" in desk.add("again.json", wrong).rejected[0].reason
    assert [colour(each).level for each in (desk, Desk(workspace=workspace))] == ["red", "red"]
    assert "Wrong orbit" in run("restore")
    run("restore", 1, "--reason", "It was right", "--author", "night shift")
    assert "in force" in run("restore", 1, status=1)
    desk.refresh()
    entries = desk.journal.entries(desk.catalog.events[0])
    record = [(note.author, note.text.split(": ")[-1]) for note in entries if note.author != AUTHOR]
    assert (colour(desk).level, record) == (
        "green",
        [("day shift", "Wrong orbit"), ("night shift", "It was right")],
    )


def test_withdrawing_a_correction_brings_back_what_it_corrected(workspace, run):
    desk = Desk(workspace=workspace)
    for name, pc in (("a.json", RED), ("b.json", GREEN)):
        desk.add(name, summary(pc, number="M-1"))
    assert "b.json" in run("withdraw", "M-1", "--reason", "Which?", status=2)
    with pytest.raises(InputError, match="reason is empty"):
        requests.withdraw_message(desk, desk.catalog.events[0].latest, " ")
    desk.apply(requests.withdraw_message(desk, desk.catalog.events[0].latest, "Sent in error"))
    assert (colour(desk).level, desk.catalog.events[0].latest.superseded) == ("red", False)


@pytest.mark.usefixtures("little_memory")
def test_a_whole_upload_is_withdrawn_but_not_what_also_came_otherwise(workspace, run):
    desk = Desk(workspace=workspace)
    desk.add("right.json", summary(RED))
    past = [(f"{n}.json", summary(RED, NOW - 99 * DAY, NOW - 90 * DAY, secondary=n)) for n in range(3, 12)]
    desk.add_all([("same.json", summary(RED)), ("copy.json", summary(RED) + b" "), *past])
    ids = {event.id for event in desk.catalog.events}
    assert "10 files" in run("withdraw", "3.json", "--upload", "--reason", "Another operator's")
    assert [event.secondary.id for event in Desk(workspace=workspace).inbox.all_events()] == ["2"]
    assert Desk(workspace=workspace).inbox.search() == []
    run("restore", 1)
    desk = Desk(workspace=workspace)
    assert {event.id for event in desk.inbox.all_events()} == ids
    assert [len(desk.journal.entries(desk.recall(each))) for each in ids] == [2] * 10


def test_withdrawing_a_sample_leaves_the_workspace_and_its_real_twin_alone(workspace):
    samples = Desk(simulated=True)
    desk = Desk(workspace=workspace, samples=samples)
    desk.add_all([("sample.cdm", sample()), ("real.cdm", cdm())])
    samples.apply(requests.withdraw_message(samples, samples.catalog.events[0].latest, "Practice"))
    assert (samples.catalog.events, len(desk.catalog.events), workspace.journal.after(0)) == ((), 1, [])
    samples.apply(requests.restore(samples, *samples.journal.withdrawals))
    assert len(samples.catalog.events) == 1


def test_a_backup_made_during_writes_has_all_that_was_acknowledged(directory, tmp_path, run):
    with writer.start(directory, "forever") as process:
        acknowledged = [process.stdout.readline() for _ in range(3)]
        with closing(sqlite3.connect(directory / "desk.sqlite")) as other:
            other.executescript(
                "PRAGMA journal_mode = WAL; CREATE TABLE sent (x); INSERT INTO sent VALUES (7)"
            )
            run("backup", tmp_path / "copy")
        process.kill()
    assert sorted(each.name for each in (tmp_path / "copy").iterdir()) == ["closepass.sqlite", "desk.sqlite"]
    assert_whole(tmp_path / "copy", acknowledged)
    with closing(sqlite3.connect(tmp_path / "copy" / "desk.sqlite")) as copy:
        assert copy.execute("SELECT x FROM sent").fetchall() == [(7,)]


def test_a_backup_never_replaces_a_sound_one_with_a_damaged_one(directory, tmp_path, run):
    copy, database = tmp_path / "copy", directory / "closepass.sqlite"
    assert "no workspace" in run("backup", copy, status=1)
    Workspace(directory).close()
    run("backup", "-o", copy)
    assert "--replace" in run("backup", copy, status=1)
    assert "itself" in run("backup", directory, "--replace", status=1)
    run("backup", copy, "--replace")
    sound = (copy / database.name).read_bytes()
    for damaged in (sound[:8192] + b"\xff" * 4096 + sound[12288:], b""):
        database.write_bytes(damaged)
        assert "damaged" in run("backup", copy, "--replace", status=1)
        assert [each.read_bytes() for each in copy.iterdir()] == [sound]


@pytest.fixture
def files(workspace):
    """An old event in two files, one of which also has an event to come."""
    old = [summary(RED, NOW - days * DAY, NOW - 400 * DAY, secondary=3) for days in (402, 401)]
    files = [("../old.json", old[0]), ("mixed.json", together(old[1], summary(RED)))]
    desk = Desk(workspace=workspace)
    desk.add_all(files)
    for event in desk.catalog.events:
        desk.add_note(event, f"On {event.secondary.id}")
    return files


def test_pruning_first_writes_out_what_it_removes(workspace, files, tmp_path, run, monkeypatch):
    serving, out = Desk(workspace=workspace), tmp_path / "out"
    assert "1 event would go" in run("prune", "--older-than", 365, "--dry-run")
    assert "future" in run("prune", "--before", (NOW + 9 * DAY).date(), "-o", out, status=1)
    assert "not an empty folder" in run("prune", "--older-than", 365, "-o", tmp_path, status=1)
    assert "removed 1 event" in run("prune", "--before", (NOW - 365 * DAY).date(), "-o", out)
    with zipfile.ZipFile(out / "messages" / "0001.zip") as archive:
        assert {archive.read(name) for name in archive.namelist()} == {data for _, data in files}
    assert len(closepass.load(out / "messages").events[0].updates) == 2
    assert [each["text"] for each in json.loads((out / "record.json").read_text())["journal"]] == ["On 3"]
    serving.refresh()
    monkeypatch.setattr(readings, "READER", "a later version, which reads the mixed file again")
    for desk in (serving, Desk(workspace=workspace), Desk(workspace=workspace)):
        assert [note.text for event in desk.inbox.all_events() for note in desk.journal.notes(event)] == [
            "On 2"
        ]
        assert (len(desk.catalog.events), [each.name for each in workspace.arrivals()]) == (
            1,
            ["mixed.json"],
        )
    serving.add_all(files)
    assert [len(event.updates) for event in Desk(workspace=workspace).catalog.events] == [2, 1]


def test_pruning_removes_nothing_that_it_did_not_write_out(workspace, files, tmp_path):
    desk, old = Desk(workspace=workspace), pruning.prunable(workspace, NOW, NOW)
    (tmp_path / "file").touch()
    with pytest.raises(OSError, match="file"):
        pruning.prune(workspace, old, tmp_path / "file" / "out")
    desk.add_note(desk.catalog.events[0], "Written meanwhile")
    assert (pruning.prune(workspace, old, tmp_path / "out").events, len(workspace.arrivals())) == (0, 2)
