"""Correcting a column mapping reads again every table that it was used for."""

import io
import zipfile

import pytest

from closepass.common.errors import InputError
from closepass.desk import Desk, requests
from closepass.desk.actions import MapColumns
from closepass.workspace import Workspace
from closepass.workspace.records import checksum
from closepass.workspace.storage import pruning
from tests.workspace.messages import DAY, GREEN, NOW, causes, cdm, levels, previewed, restarted, undo

RIGHT = {"primary_id": "a", "secondary_id": "b", "created": "made", "tca": "when", "pc": "chance"}
WRONG = RIGHT | {"pc": "floor"}
CORRECTION = MapColumns(WRONG, RIGHT)


def table(*secondaries, floor=GREEN):
    """Return a table that is red, or green under the wrong mapping. Secondaries from 50 up are past."""
    rows = ["a,b,made,when,chance,floor,other"]
    for each in secondaries:
        tca = NOW + (-each if each >= 50 else 3) * DAY
        rows.append(
            f"1,{each},{tca - 4 * DAY:%Y-%m-%dT%H:%M:%S},{tca:%Y-%m-%dT%H:%M:%S},8.25e-03,{floor},9{each}"
        )
    return "\n".join([*rows, ""]).encode()


def zipped(**members):
    archive = io.BytesIO()
    with zipfile.ZipFile(archive, "w") as opened:
        for name, data in members.items():
            opened.writestr(name.replace("_", "."), data)
    return archive.getvalue()


def mapped(desk, data, columns=WRONG):
    desk.add("own.csv", data)
    desk.apply(MapColumns(None, columns, "own.csv"))
    return desk


def test_a_correction_is_previewed_recorded_and_undone(desk):
    mapped(desk, table(2)).add("later.csv", table(3))
    desk = restarted(desk)
    assert (previewed(desk, CORRECTION), levels(desk)) == ([("green", "red")] * 2, ["green"] * 2)
    assert "floor" in desk.inbox.remapping.table_read_with(WRONG).headers
    number = desk.apply(CORRECTION)
    desk.add("last.csv", table(4))
    assert levels(desk) == levels(restarted(desk)) == ["red"] * 3
    assert desk.inbox.remapping.mappings_in_use() == (RIGHT,)
    with pytest.raises(InputError, match="changed since"):
        desk.apply(CORRECTION)
    undo(desk, number)
    assert causes(restarted(desk)) == [("red", "analyst"), ("green", "analyst")]


def test_a_table_in_an_archive_is_read_again_and_may_not_become_unreadable(desk):
    desk.add("all.zip", zipped(own_csv=table(2), one_cdm=cdm()))
    desk.apply(MapColumns(None, WRONG))
    with pytest.raises(InputError, match=r"own\.csv"):
        desk.apply(MapColumns(WRONG, WRONG | {"tca": "chance"}))
    desk.apply(CORRECTION)
    for each in (desk, restarted(desk)):
        assert (len(levels(each)), levels(each)[-1], each.catalog.rejected) == (2, "red", ())


def test_a_table_that_the_wrong_mapping_could_not_read_is_tried_again(desk):
    assert mapped(desk, table(2)).add("later.csv", table(3, floor="much")).rejected
    desk.apply(CORRECTION)
    assert (levels(restarted(desk)), desk.catalog.rejected) == (["red", "red"], ())


def test_a_table_that_came_in_two_ways_is_mended_in_both(folder, workspace):
    (folder / "served.csv").write_bytes(table(2))
    desk = mapped(Desk(folder / "served.csv", workspace=workspace), table(2), RIGHT)
    assert (levels(desk), desk.catalog.rejected, restarted(desk).catalog.rejected) == (["red"], (), ())


@pytest.mark.parametrize("given", ["in the page", "for this run"])
def test_a_served_table_that_grows_is_read_under_the_correction(folder, workspace, given):
    (path := folder / "own.csv").write_bytes(table(2))
    desk = Desk(path, workspace=workspace, columns=WRONG if given == "for this run" else None)
    if given == "in the page":
        desk.apply(MapColumns(None, WRONG))
    desk.apply(CORRECTION)
    path.write_bytes(table(2, 3))
    desk.refresh()
    assert levels(desk) == levels(Desk(path, workspace=workspace)) == ["red", "red"]


def test_a_served_table_keeps_the_mapping_of_an_earlier_run_as_it_grows(folder, workspace):
    (path := folder / "own.csv").write_bytes(table(2))
    Desk(path, workspace=workspace, columns=RIGHT)
    path.write_bytes(table(2, 3))
    assert levels(Desk(path, workspace=workspace)) == ["red", "red"]


def test_another_server_follows_a_correction_that_it_sees_at_once(workspace, monkeypatch):
    desk = mapped(Desk(workspace=workspace), table(2), RIGHT)
    with Workspace(workspace.directory) as second:
        other, follow_up = Desk(workspace=second), MapColumns.follow_up
        monkeypatch.setattr(MapColumns, "follow_up", lambda *both: (other.refresh(), follow_up(*both)))
        desk.apply(MapColumns(RIGHT, WRONG))
        other.refresh()
        assert levels(desk) == levels(other) == ["green"]
        assert causes(desk) == causes(other) == [("green", "analyst")]


def test_a_correction_reaches_a_server_that_is_in_the_middle_of_an_upload(workspace):
    desk = mapped(Desk(workspace=workspace), table(2))

    def files():
        yield "one.cdm", cdm()
        with Workspace(workspace.directory) as second:
            Desk(workspace=second).apply(CORRECTION)

    desk.add_all(files())
    assert (levels(desk)[-1], desk.catalog.events[-1].latest.pc_reported) == ("red", 8.25e-3)


def test_a_correction_is_whole_even_if_the_server_dies_as_soon_as_it_is_logged(workspace, monkeypatch):
    desk = mapped(Desk(workspace=workspace), table(2))
    monkeypatch.setattr(MapColumns, "follow_up", lambda *_: None)
    desk.apply(CORRECTION)
    assert levels(restarted(desk)) == ["red"]


def test_a_withdrawn_table_stays_out_when_its_objects_change(desk):
    mapped(desk, table(2), RIGHT | {"secondary_id": "other"})
    number = desk.apply(requests.withdraw_files(desk, [checksum(table(2))], "Not ours"))
    desk.apply(MapColumns(RIGHT | {"secondary_id": "other"}, RIGHT))
    assert levels(desk) == levels(restarted(desk)) == []
    assert previewed(desk, desk.undoing(number)) == [(None, "red")]
    undo(desk, number)
    assert levels(desk) == levels(restarted(desk)) == ["red"]


@pytest.mark.usefixtures("little_memory")
def test_past_events_are_corrected_and_pruned_ones_stay_out(workspace, tmp_path):
    mapped(Desk(workspace=workspace), table(2, *range(50, 60), 400))
    pruning.prune(workspace, pruning.prunable(workspace, NOW - 99 * DAY, NOW), tmp_path / "out")
    desk = Desk(workspace=workspace)
    desk.apply(CORRECTION)
    for each in (desk, restarted(desk)):
        assert [event.latest.pc_reported for event in each.inbox.all_events()] == [8.25e-3] * 11
