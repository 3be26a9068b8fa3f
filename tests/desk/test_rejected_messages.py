"""A message that cannot be read keeps its event from being green, until it is mended or dismissed."""

import json

import pytest

from closepass.common.clock import FixedClock
from closepass.common.errors import InputError
from closepass.desk import Desk, requests
from closepass.messages.reading import Reading
from closepass.workspace import Workspace, WorkspaceError
from closepass.workspace.storage import pruning, readings, rejected_table
from tests.workspace.messages import (
    DAY,
    GREEN,
    NOW,
    RED,
    causes,
    levels,
    previewed,
    restarted,
    summary,
    together,
    undo,
)

OLDER, BROKEN = summary(GREEN, NOW - 2 * DAY), summary("much")


def dismissal(desk):
    return requests.dismiss(desk.inbox.rejected_files.all())


def disk_is_full(*_):
    raise WorkspaceError("The disk is full.")


def test_a_broken_upload_outlasts_restarts_and_its_dismissal_is_recorded_and_undone(desk):
    desk.add("older.json", OLDER)
    desk.add("newer.json", BROKEN)
    desk = restarted(desk)
    (file,) = desk.inbox.rejected_files.all()
    assert (levels(desk), desk.inbox.rejected_files.data_of(file)) == (["unknown"], BROKEN)
    assert (previewed(desk, dismissal(desk)), levels(desk)) == ([("unknown", "green")], ["unknown"])
    number = desk.apply(dismissal(desk), "night shift")
    desk.add("newer.json", BROKEN)  # A source delivers the same message for a day.
    desk = restarted(desk)
    assert (levels(desk), desk.catalog.rejected) == (["green"], ())
    assert "By night shift: Dismiss" in desk.journal.colour_changes(*desk.catalog.events)[-1].text
    undo(desk, number)
    assert causes(restarted(desk)) == [("unknown", "message"), ("green", "analyst"), ("unknown", "analyst")]


def test_a_mended_copy_takes_its_place(desk):
    for name, data in (("older.json", OLDER), ("newer.json", BROKEN), ("newer.json", summary(GREEN))):
        desk.add(name, data)
    assert causes(desk) == [("unknown", "message"), ("green", "message")]
    assert restarted(desk).catalog.rejected == ()


def test_a_message_for_the_pairs_next_approach_is_no_mended_copy(folder, workspace):
    desk = Desk(folder, workspace=workspace)
    for data in (OLDER, BROKEN, summary(GREEN, tca=NOW + 4 * DAY, number="next")):
        (folder / "latest.json").write_bytes(data)
        desk.refresh()
    assert levels(desk) == levels(restarted(desk)) == ["unknown", "green"]


def test_a_served_one_outlasts_its_file(folder, workspace):
    (folder / "older.json").write_bytes(OLDER)
    (folder / "newer.json").write_bytes(BROKEN)
    desk = Desk(folder, workspace=workspace)
    (folder / "newer.json").unlink()
    desk.refresh()
    assert levels(desk) == levels(Desk(folder, workspace=workspace)) == ["unknown"]


def test_a_bad_row_stays_dismissed_as_its_file_grows_but_a_new_one_counts(folder, workspace):
    def row(days_old, pc):
        return f"1,2,{NOW - days_old * DAY:%Y-%m-%dT%H:%M:%S},{NOW + DAY:%Y-%m-%dT%H:%M:%S},{pc}\n"

    def grow(text):
        with (folder / "log.csv").open("a") as file:
            file.write(text)
        desk.refresh()
        return levels(desk), len(restarted(desk).catalog.rejected)

    desk = Desk(folder, workspace=workspace)
    assert grow("primary_id,secondary_id,created,tca,pc\n" + row(5, GREEN) + row(3, "much")) == (
        ["unknown"],
        1,
    )
    number = desk.apply(dismissal(desk))
    assert grow(row(4, GREEN)) == (["green"], 0)
    with pytest.raises(InputError, match="has changed since"):
        undo(desk, number)
    assert grow(row(2, "much")) == (["unknown"], 2)


def test_two_servers_agree_on_a_rejection_and_its_dismissal(workspace):
    with Workspace(workspace.directory) as second:
        desk, other = Desk(workspace=workspace), Desk(workspace=second)
        desk.add("older.json", OLDER)
        desk.add("newer.json", BROKEN)
        other.refresh()
        assert levels(other) == ["unknown"]
        other.apply(dismissal(other))
        desk.refresh()
        assert causes(desk) == causes(other) == [("unknown", "message"), ("green", "analyst")]
        assert levels(desk) == ["green"]


def test_it_still_counts_while_the_table_cannot_be_read(workspace, monkeypatch):
    desk = Desk(workspace=workspace)
    desk.add_all([("older.json", OLDER), ("newer.json", BROKEN)])
    with Workspace(workspace.directory) as second:
        second.set_radius("9", 1.0)
    monkeypatch.setattr(workspace.rejected, "all", disk_is_full)
    desk.refresh()
    assert (levels(desk), bool(desk.storage_fault)) == (["unknown"], True)


def test_one_that_came_while_the_disk_was_full_is_saved_and_can_be_dismissed(workspace, monkeypatch):
    desk = Desk(workspace=workspace)
    desk.add("older.json", OLDER)
    with monkeypatch.context() as patch:
        patch.setattr(workspace.rejected, "put", disk_is_full)
        assert desk.add("newer.json", BROKEN).storage_fault
        with pytest.raises(WorkspaceError, match="full"):
            desk.apply(dismissal(desk))
        assert levels(desk) == ["unknown"]
    desk.apply(dismissal(desk))
    assert (levels(desk), levels(restarted(desk)), len(workspace.rejected.all())) == (["green"], ["green"], 1)


@pytest.mark.parametrize("field", ["PC", "TCA", "SAT_2_ID", "SAT_2_NAME", "CDM_ID"])
def test_text_that_is_not_unicode_stops_nothing(workspace, field):
    desk = Desk(workspace=workspace)
    desk.add("older.json", OLDER)
    desk.add("odd \udcff.json", json.dumps([json.loads(BROKEN)[0] | {field: "\ud800"}]).encode())
    desk.add("odder.json", json.dumps([json.loads(summary(GREEN))[0] | {field: "\ud800"}]).encode())
    desk.add("red.json", summary(RED, NOW - DAY / 2))
    desk.apply(dismissal(desk))
    assert "red" in levels(restarted(desk))


def test_pruning_leaves_its_bytes_and_an_upgrade_brings_nothing_pruned_back(workspace, tmp_path, monkeypatch):
    mixed = together(summary(RED, NOW - 99 * DAY, NOW - 90 * DAY, secondary=3), BROKEN)
    files = [("older.json", OLDER), ("mixed.json", mixed), ("more.json", together(OLDER, mixed, BROKEN))]
    Desk(workspace=workspace).add_all(files)
    assert pruning.prune(workspace, pruning.prunable(workspace, NOW, NOW), tmp_path / "out").events == 1
    rejected = Desk(workspace=workspace).inbox.rejected_files
    assert [rejected.data_of(each) for each in rejected.all()] == [data for _, data in files[1:]]
    for module in (readings, rejected_table):
        monkeypatch.setattr(module, "READER", "a later version")
    assert [levels(Desk(workspace=workspace)) for _ in range(2)] == [["unknown"]] * 2


@pytest.mark.usefixtures("little_memory")
def test_what_a_later_version_can_read_of_a_file_is_kept(workspace, monkeypatch):
    past = [summary(GREEN, NOW - 99 * DAY, NOW - n * DAY, secondary=n) for n in range(10, 20)]
    clock, add = FixedClock(NOW), Reading.add

    def without_the_red(self, name, data, **how):
        add(self, name, data.replace(RED.encode(), b"much"), **how)

    with monkeypatch.context() as patch:
        patch.setattr(Reading, "add", without_the_red)
        desk = Desk(workspace=workspace, clock=clock)
        desk.add("mixed.json", together(past[-1], summary(RED)))
        desk.add("past.json", together(*past[:-1]))
    for module in (readings, rejected_table):
        monkeypatch.setattr(module, "READER", "a later version")
    for _ in range(2):
        desk = restarted(desk)
        assert ("red" in levels(desk), desk.catalog.rejected) == (True, ())
