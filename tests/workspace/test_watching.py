import pytest
import watchfiles

from closepass.desk import Desk
from closepass.messages import load
from closepass.workspace import Workspace
from closepass.workspace.intake import watching
from tests.workspace.messages import cdm, history, history_row, wait_until


def append(path, data):
    with path.open("ab") as stream:
        stream.write(data)


def stored(workspace):
    return [workspace.file(arrival.sha256) for arrival in workspace.arrivals()]


def test_notifications_alone_bring_in_new_files_and_folders(folder, tmp_path, monkeypatch):
    monkeypatch.setattr(watching, "_RESCAN_S", 1e6)
    (folder / "0.cdm").write_bytes(cdm(0))
    with Desk(folder, watch=True) as desk:
        (untouched,) = desk.catalog.events
        (folder / "1.cdm").write_bytes(cdm(1))
        wait_until(lambda: len(desk.catalog.events) == 2)
        (tmp_path / "batch").mkdir()
        (tmp_path / "batch" / "2.cdm").write_bytes(cdm(2))
        (tmp_path / "batch").rename(folder / "batch")
        wait_until(lambda: len(desk.catalog.events) == 3)
        (folder / "batch" / "3.cdm").write_bytes(cdm(3)[:700])
        wait_until(lambda: desk.catalog.rejected)
        append(folder / "batch" / "3.cdm", cdm(3)[700:])
        wait_until(lambda: len(desk.catalog.events) == 4)
        assert desk.catalog.rejected == ()
        assert desk.catalog.events[0] is untouched


def test_folders_are_rescanned_where_notifications_fail(folder, monkeypatch):
    def exhausted(*paths, **options):
        raise OSError("OS file watch limit reached")
        yield

    monkeypatch.setattr(watchfiles, "watch", exhausted)
    monkeypatch.setattr(watching, "_RESCAN_S", 0.1)
    with Desk(folder, watch=True) as desk:
        (folder / "0.cdm").write_bytes(cdm())
        wait_until(lambda: desk.catalog.events)


def test_a_served_file_is_followed_from_before_it_exists_through_its_replacement(folder, workspace):
    with Desk(folder / "latest.cdm", workspace=workspace, watch=True) as desk:
        assert "no such file" in desk.catalog.rejected[0].reason
        for update in range(2):
            (folder / "new").write_bytes(cdm(0, update))
            (folder / "new").replace(folder / "latest.cdm")
            wait_until(
                lambda count=update + 1: [len(each.updates) for each in desk.catalog.events] == [count]
            )
        assert desk.catalog.rejected == ()
    assert stored(workspace) == [cdm(0, 0), cdm(0, 1)]


@pytest.mark.parametrize("restart", [False, True])
def test_a_history_cut_in_mid_number_leaves_no_trace_once_it_is_whole(folder, workspace, restart):
    whole = history(history_row(secondary=2), history_row(secondary=3, pc="0.000125"))
    (folder / "history.csv").write_bytes(whole[:-4])
    desk = Desk(folder, workspace=workspace)
    assert [event.latest.pc_reported for event in desk.catalog.events] == [1.25e-5, 0.0]
    unchanged = desk.catalog.events[0]
    append(folder / "history.csv", whole[-4:])
    if restart:
        desk = Desk(folder, workspace=workspace)
    else:
        desk.refresh()
        assert desk.catalog.events[0] is unchanged
    assert [[each.pc_reported for each in event.updates] for event in desk.catalog.events] == [
        [1.25e-5],
        [1.25e-4],
    ]
    assert stored(workspace) == [whole]
    assert desk.inbox.arrival(desk.catalog.events[0].latest).size == len(whole)


def test_a_message_read_at_every_stage_of_its_writing_is_stored_once_and_whole(folder, workspace):
    desk, data = Desk(folder, workspace=workspace), cdm()
    for start in range(0, len(data), 61):
        append(folder / ".a.cdm.Xk3", data[start : start + 61])
        if start + 61 >= len(data):
            (folder / ".a.cdm.Xk3").rename(folder / "a.cdm")
        desk.refresh()
    (event,) = desk.catalog.events
    assert [each.flags for each in event.updates] == [load(folder).events[0].latest.flags]
    assert desk.catalog.rejected == ()
    assert stored(workspace) == [data]


def test_a_history_caught_while_it_is_rewritten_ends_as_one_record(folder, workspace):
    rows = [history_row(day=day) for day in range(1, 5)]
    desk = Desk(folder, workspace=workspace)
    for data in (history(*rows[:3]), history(*rows[:2])[:-5], history(*rows)):
        (folder / "history.csv").write_bytes(data)
        desk.refresh()
    assert [each.pc_reported for each in desk.catalog.events[0].updates] == [1.25e-5] * 4
    assert stored(workspace) == [history(*rows)]


def test_a_copy_of_a_file_outlasts_the_growth_of_the_original(folder, workspace):
    for name in ("monday.csv", "running.csv"):
        (folder / name).write_bytes(history(history_row(day=1)))
    desk = Desk(folder, workspace=workspace)
    append(folder / "running.csv", history_row(day=2))
    desk.refresh()
    assert stored(workspace) == [(folder / name).read_bytes() for name in ("monday.csv", "running.csv")]
    assert len(desk.catalog.events[0].updates) == 2


def test_a_file_that_grows_unreadable_is_kept_and_listed_until_it_is_mended(folder, workspace):
    row = b'{"CDM_ID": "1", "CREATED": "2026-01-01 00:00:00", "TCA": "2026-01-03T00:00:00", "MIN_RNG": "90", '
    data = b"[" + row + b'"PC": "0.001", "SAT_1_ID": "1", "SAT_2_ID": "2"}]'
    (folder / "public.json").write_bytes(data)
    desk = Desk(folder, workspace=workspace)
    assert len(desk.catalog.events) == 1
    append(folder / "public.json", b"\x00\xff[{")
    desk.refresh()
    assert stored(workspace) == [data + b"\x00\xff[{"]
    assert desk.catalog.rejected
    assert Desk(workspace=workspace).catalog.rejected
    (folder / "public.json").write_bytes(data)
    desk.refresh()
    for catalog in (desk.catalog, Desk(workspace=workspace).catalog):
        assert (len(catalog.events), catalog.rejected) == (1, ())


def test_deleting_files_keeps_their_messages_and_the_rejections_that_may_be_for_an_event(folder):
    (folder / "good.cdm").write_bytes(cdm())
    (folder / "bad.cdm").write_bytes(cdm()[:100])
    (folder / "newer.cdm").write_bytes(cdm(0, 1).replace(b"X_DOT", b"X_DIT"))
    desk = Desk(folder)
    assert len(desk.catalog.rejected) == 2
    for file in list(folder.iterdir()):
        file.unlink()
    desk.refresh()
    assert len(desk.catalog.events) == 1
    assert [each.source for each in desk.catalog.rejected] == [str(folder / "newer.cdm")]


def test_unfinished_downloads_and_the_workspace_itself_are_not_read(folder):
    (folder / "a.cdm.crdownload").write_bytes(cdm())
    with Workspace(folder) as workspace:
        catalog = Desk(folder, workspace=workspace).catalog
    assert (catalog.events, catalog.rejected) == ((), ())
