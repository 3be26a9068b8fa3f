import hashlib
import io
import zipfile
from concurrent.futures import ThreadPoolExecutor
from datetime import UTC, datetime

import pytest

from closepass.common.errors import InputError
from closepass.desk import Desk, requests
from closepass.messages import load
from closepass.workspace import MAX_NOTE_CHARACTERS, Change, Status, Workspace
from tests.workspace.messages import cdm, history, history_row, sample


def shape(catalog):
    events = [
        (event.id, [(each.source, each.pc_reported) for each in event.updates]) for event in catalog.events
    ]
    return events, set(catalog.rejected), set(catalog.skipped)


def texts(desk, event):
    return [note.text for note in desk.journal.notes(event)]


def test_a_served_path_gives_what_load_gives(folder, monkeypatch):
    (folder / "deep").mkdir()
    for event in range(3):
        (folder / "deep" / f"{event}.cdm").write_bytes(cdm(event, 0))
        (folder / f"{event}.cdm").write_bytes(cdm(event, 1))
    (folder / "broken.cdm").write_bytes(cdm()[:700])
    (folder / "README.md").write_text("Messages arrive here.")
    (folder / "dangling.cdm").symlink_to(folder / "nowhere")
    monkeypatch.chdir(folder.parent)
    served, loaded = shape(Desk("served", "missing.cdm").catalog), shape(load("served", "missing.cdm"))
    assert served[0] == loaded[0]
    assert {each.reason for each in served[1]} == {each.reason for each in loaded[1]}
    assert (len(served[0]), len(served[1]), len(served[2])) == (3, 3, 1)


def test_an_upload_gets_a_receipt_and_is_kept_byte_for_byte_once(workspace):
    desk = Desk(workspace=workspace)
    data = b"\xef\xbb\xbf" + cdm().replace(b"\n", b"\r\n")
    before = datetime.now(UTC)
    first, again = desk.add("a.cdm", data), desk.add("copy.cdm", data)
    (event,) = desk.catalog.events
    assert (first.accepted, first.event_ids, first.rejected, first.duplicate) == (1, (event.id,), (), False)
    assert again.duplicate
    (arrival,) = workspace.arrivals()
    assert arrival == desk.inbox.arrival(event.latest)
    assert (arrival.name, arrival.sha256) == ("a.cdm", hashlib.sha256(data).hexdigest())
    assert before <= arrival.received <= datetime.now(UTC)
    assert workspace.file(arrival.sha256) == data


def test_a_rejected_upload_is_listed_until_it_is_mended_or_dismissed(workspace):
    desk = Desk(workspace=workspace)
    receipt = desk.add("a.cdm", cdm()[:700])
    desk.add("b.cdm", b"\x00\x01")
    assert (receipt.accepted, receipt.rejected[0].source) == (0, "a.cdm")
    assert workspace.arrivals() == []
    desk.add("a.cdm", cdm())
    assert [each.source for each in desk.catalog.rejected] == ["b.cdm"]
    desk.apply(requests.dismiss(desk.inbox.rejected_files.all()))
    assert desk.catalog.rejected == ()


def test_files_that_share_a_name_keep_their_own_checksums():
    desk = Desk()
    files = [cdm(0, update) for update in range(3)]
    for data in files:
        desk.add("cdm.txt", data)
    (event,) = desk.catalog.events
    assert [desk.inbox.arrival(each).sha256 for each in event.updates] == [
        hashlib.sha256(x).hexdigest() for x in files
    ]


def test_everything_is_there_after_a_restart(directory):
    note = "'); DROP TABLE journal; -- <b>=1+1</b> Δv"
    with Workspace(directory) as workspace:
        desk = Desk(workspace=workspace)
        desk.add("later.cdm", cdm(0, 3))
        desk.add("earlier \udcff.cdm", cdm(0, 0))
        (event,) = desk.catalog.events
        desk.add_note(event, note, author="night shift")
        desk.set_status(event, "watching")
        desk.set_status(event, Status.MANEUVER_PLANNED)
        desk.apply(requests.set_radius(desk, event.primary, 4.5))
        workspace.update_settings({"thresholds": {"red": 1e-5}, "epsilon": 0.1})
        workspace.update_settings({"epsilon": None})
        workspace.save_model("trend", b"\x00model")
        desk.refresh()
        record = desk.journal.entries(event)
    with Workspace(directory) as workspace:
        reopened = Desk(workspace=workspace)
        assert shape(reopened.catalog) == shape(desk.catalog)
        (event,) = reopened.catalog.events
        assert reopened.journal.entries(event) == record
        assert [(each.text, each.author) for each in reopened.journal.notes(event)] == [(note, "night shift")]
        assert reopened.journal.status(event.as_of(0)) is Status.MANEUVER_PLANNED
        assert (reopened.settings.object_radii_m, reopened.settings.thresholds.red) == ({"90500": 4.5}, 1e-5)
        assert workspace.settings() == {"thresholds": {"red": 1e-5}}
        assert workspace.model("trend") == b"\x00model"


def test_events_from_folders_served_earlier_are_archived(tmp_path, workspace):
    for name, messages in {"monday": [(0, 0), (1, 0)], "tuesday": [(1, 1), (2, 0)]}.items():
        (tmp_path / name).mkdir()
        for event, update in messages:
            (tmp_path / name / f"{event}.cdm").write_bytes(cdm(event, update))
    Desk(tmp_path / "monday", workspace=workspace).add("upload.cdm", cdm(3))
    desk = Desk(tmp_path / "tuesday", workspace=workspace)
    assert [len(event.updates) for event in desk.catalog.events] == [1, 2, 1, 1]
    assert desk.inbox.archived_ids == {desk.catalog.events[0].id}
    desk.add("the same again.cdm", cdm(0, 0))
    assert desk.inbox.archived_ids == set()


def test_nothing_about_samples_reaches_the_workspace(folder, workspace):
    (folder / "sample.cdm").write_bytes(sample())
    untouched = (workspace.directory / "closepass.sqlite").read_bytes()
    samples = Desk(simulated=True)
    desk = Desk(folder, workspace=workspace, samples=samples)
    receipt = desk.add("uploaded.cdm", sample(1))
    event, uploaded = samples.catalog.events
    assert (desk.catalog.events, receipt.event_ids, receipt.sample_event_ids) == ((), (), (uploaded.id,))
    samples.add_note(event, "practice")
    samples.apply(requests.set_radius(samples, event.primary, 3.0))
    samples.set_status(event, "closed")
    samples.workspace.save_model("practice", b"profile")
    assert (texts(samples, event), samples.journal.status(event)) == (["practice"], "closed")
    assert (samples.stored.radii_m, desk.stored.radii_m) == ({event.primary.id: 3.0}, {})
    assert (workspace.directory / "closepass.sqlite").read_bytes() == untouched


def test_only_the_real_messages_of_a_mixed_archive_come_back(workspace):
    archive = io.BytesIO()
    with zipfile.ZipFile(archive, "w") as members:
        members.writestr("real.cdm", cdm(0))
        members.writestr("sample.cdm", sample(1))
    assert Desk(workspace=workspace).add("both.zip", archive.getvalue()).accepted == 2
    reopened = Desk(workspace=workspace)
    assert [event.simulated for event in reopened.catalog.events] == [False]
    assert reopened.add("both.zip", archive.getvalue()).accepted == 2


def test_notes_follow_their_events_through_drift_and_a_merge(workspace):
    desk = Desk(workspace=workspace)
    times = ["12:00:00", "12:20:00", "13:40:00"]
    desk.add("a.csv", history(*(history_row(day=3 + 2 * n, tca=tca) for n, tca in enumerate(times))))
    for event, text in zip(desk.catalog.events, ["first", "second", "next orbit"], strict=True):
        desk.add_note(event, text)
    desk.add("b.csv", history(history_row(day=4, tca="12:10:00"), history_row(day=2, tca="13:39:00")))
    for each in (desk, Desk(workspace=workspace)):
        assert [texts(each, event) for event in each.catalog.events] == [["first", "second"], ["next orbit"]]


def test_notes_stay_with_events_that_have_no_dates(workspace):
    desk = Desk(workspace=workspace)
    desk.add("train.csv", b"event_id,time_to_tca,risk\n0,5.5,-6\n0,4.5,-7\n1,5.5,-9\n")
    desk.add_note(desk.catalog.events[0], "from the training table")
    desk.add("test.csv", b"event_id,time_to_tca,risk\n0,6.25,-5\n")
    noted = [event.latest.days_to_tca for event in desk.catalog.events if desk.journal.notes(event)]
    assert (len(desk.catalog.events), noted) == (3, [4.5])


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        (lambda desk, event: desk.add_note(event, " \n"), "empty"),
        (lambda desk, event: desk.add_note(event, "x" * (MAX_NOTE_CHARACTERS + 1)), "characters"),
        (lambda desk, event: desk.set_status(event, "done"), "one of open, watching"),
        (lambda desk, event: requests.set_radius(desk, event.primary, float("nan")), "positive"),
        (lambda desk, event: desk.workspace.set_radius("5", float("nan")), "positive"),
        (
            lambda desk, event: desk.workspace.update_settings({"fine": 1, "bad": float("inf")}),
            "not a JSON value",
        ),
        (lambda desk, event: desk.workspace.update_settings({"large": "x" * 200_000}), "longer than"),
    ],
)
def test_a_bad_value_is_refused_and_changes_nothing(workspace, change, cause):
    desk = Desk(workspace=workspace)
    desk.add("a.cdm", cdm())
    with pytest.raises(InputError, match=cause):
        change(desk, desk.catalog.events[0])
    assert (workspace.journal.after(0), workspace.radii_m(), workspace.settings()) == ([], {}, {})


def test_subscribers_hear_of_each_change_even_if_one_of_them_fails():
    desk, heard = Desk(), []
    desk.subscribe(lambda change: 1 / 0)
    unsubscribe = desk.subscribe(heard.append)
    desk.add("a.cdm", cdm())
    desk.add("a.cdm", cdm())
    (event,) = desk.catalog.events
    desk.add_note(event, "seen")
    desk.apply(requests.set_radius(desk, event.primary, 1.0))
    unsubscribe()
    desk.set_status(event, "closed")
    assert heard == [
        Change(frozenset({event.id}), catalog=True),
        Change(journal=True),
        Change(journal=True, settings=True),
    ]


def test_many_threads_lose_nothing(workspace):
    desk = Desk(workspace=workspace)
    files = [cdm(event, update) for event in range(4) for update in range(4)]

    def tab(number):
        (event_id,) = desk.add(f"{number}.cdm", files[number]).event_ids
        desk.add_note(next(each for each in desk.catalog.events if each.id == event_id), str(number))

    with ThreadPoolExecutor(8) as tabs:
        list(tabs.map(tab, range(16)))
    for each in (desk, Desk(workspace=workspace)):
        assert [len(event.updates) for event in each.catalog.events] == [4] * 4
        notes = [sorted(map(int, texts(each, event))) for event in each.catalog.events]
        assert notes == [list(range(start, start + 4)) for start in range(0, 16, 4)]


def test_an_event_is_in_doubt_while_its_newest_message_is_rejected(folder):
    (folder / "first.cdm").write_bytes(cdm(0, 0))
    (folder / "other.cdm").write_bytes(cdm(1, 0))
    desk, changes = Desk(folder), []
    desk.subscribe(changes.append)

    def doubted():
        return {event.id for event in desk.catalog.events if event.latest.doubt}

    broken = cdm(0, 1).replace(b"X_DOT", b"X_DIT")
    desk.add("upload.cdm", broken)
    assert len(doubted()) == 1
    assert changes[-1].event_ids == doubted()
    desk.apply(requests.dismiss(desk.inbox.rejected_files.all()))
    assert not doubted()
    (folder / "second.cdm").write_bytes(broken)
    desk.refresh()
    assert len(doubted()) == 1
    (folder / "third.cdm").write_bytes(cdm(0, 2))
    desk.refresh()
    assert not doubted()
