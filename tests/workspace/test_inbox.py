import hashlib
import io
import zipfile
from concurrent.futures import ThreadPoolExecutor
from datetime import UTC, datetime

import pytest

from closepass.common.errors import InputError
from closepass.messages import load
from closepass.workspace import MAX_NOTE_CHARACTERS, Change, Inbox, Status, Workspace
from tests.workspace.messages import cdm, history, history_row, sample


def shape(catalog):
    events = [
        (event.id, [(each.source, each.pc_reported) for each in event.updates]) for event in catalog.events
    ]
    return events, set(catalog.rejected), set(catalog.skipped)


def texts(inbox, event):
    return [note.text for note in inbox.notes(event)]


def test_a_served_path_gives_what_load_gives(folder, monkeypatch):
    (folder / "deep").mkdir()
    for event in range(3):
        (folder / "deep" / f"{event}.cdm").write_bytes(cdm(event, 0))
        (folder / f"{event}.cdm").write_bytes(cdm(event, 1))
    (folder / "broken.cdm").write_bytes(cdm()[:700])
    (folder / "README.md").write_text("Messages arrive here.")
    (folder / "dangling.cdm").symlink_to(folder / "nowhere")
    monkeypatch.chdir(folder.parent)
    served, loaded = shape(Inbox("served", "missing.cdm").catalog), shape(load("served", "missing.cdm"))
    assert served[0] == loaded[0]
    assert {each.reason for each in served[1]} == {each.reason for each in loaded[1]}
    assert (len(served[0]), len(served[1]), len(served[2])) == (3, 3, 1)


def test_an_upload_gets_a_receipt_and_is_kept_byte_for_byte_once(workspace):
    inbox = Inbox(workspace=workspace)
    data = b"\xef\xbb\xbf" + cdm().replace(b"\n", b"\r\n")
    before = datetime.now(UTC)
    first, again = inbox.add("a.cdm", data), inbox.add("copy.cdm", data)
    (event,) = inbox.catalog.events
    assert (first.accepted, first.event_ids, first.rejected, first.duplicate) == (1, (event.id,), (), False)
    assert again.duplicate
    (arrival,) = workspace.arrivals()
    assert arrival == inbox.arrival(event.latest)
    assert (arrival.name, arrival.sha256) == ("a.cdm", hashlib.sha256(data).hexdigest())
    assert before <= arrival.received <= datetime.now(UTC)
    assert workspace.file(arrival.sha256) == data


def test_a_rejected_upload_is_listed_until_it_is_mended_or_dismissed(workspace):
    inbox = Inbox(workspace=workspace)
    receipt = inbox.add("a.cdm", cdm()[:700])
    inbox.add("b.cdm", b"\x00\x01")
    assert (receipt.accepted, receipt.rejected[0].source) == (0, "a.cdm")
    assert workspace.arrivals() == []
    inbox.add("a.cdm", cdm())
    assert [each.source for each in inbox.catalog.rejected] == ["b.cdm"]
    inbox.dismiss_rejected_uploads()
    assert inbox.catalog.rejected == ()


def test_files_that_share_a_name_keep_their_own_checksums():
    inbox = Inbox()
    files = [cdm(0, update) for update in range(3)]
    for data in files:
        inbox.add("cdm.txt", data)
    (event,) = inbox.catalog.events
    assert [inbox.arrival(each).sha256 for each in event.updates] == [
        hashlib.sha256(x).hexdigest() for x in files
    ]


def test_everything_is_there_after_a_restart(directory):
    note = "'); DROP TABLE journal; -- <b>=1+1</b> Δv"
    with Workspace(directory) as workspace:
        inbox = Inbox(workspace=workspace)
        inbox.add("later.cdm", cdm(0, 3))
        inbox.add("earlier \udcff.cdm", cdm(0, 0))
        (event,) = inbox.catalog.events
        inbox.add_note(event, note, author="night shift")
        inbox.set_status(event, "watching")
        inbox.set_status(event, Status.MANEUVER_PLANNED)
        inbox.set_radius("000090500", 4.5)
        inbox.update_settings({"thresholds": {"red": 1e-5}, "epsilon": 0.1})
        inbox.update_settings({"epsilon": None})
        inbox.save_model("trend", b"\x00model")
    with Workspace(directory) as workspace:
        reopened = Inbox(workspace=workspace)
        assert shape(reopened.catalog) == shape(inbox.catalog)
        (event,) = reopened.catalog.events
        assert reopened.journal(event) == inbox.journal(event)
        assert [(each.text, each.author) for each in reopened.notes(event)] == [(note, "night shift")]
        assert reopened.status(event.as_of(0)) is Status.MANEUVER_PLANNED
        assert (reopened.radii_m, reopened.settings) == ({"90500": 4.5}, {"thresholds": {"red": 1e-5}})
        assert reopened.model("trend") == b"\x00model"


def test_events_from_folders_served_earlier_are_archived(tmp_path, workspace):
    for name, messages in {"monday": [(0, 0), (1, 0)], "tuesday": [(1, 1), (2, 0)]}.items():
        (tmp_path / name).mkdir()
        for event, update in messages:
            (tmp_path / name / f"{event}.cdm").write_bytes(cdm(event, update))
    Inbox(tmp_path / "monday", workspace=workspace).add("upload.cdm", cdm(3))
    inbox = Inbox(tmp_path / "tuesday", workspace=workspace)
    assert [len(event.updates) for event in inbox.catalog.events] == [1, 2, 1, 1]
    assert inbox.archived_ids == {inbox.catalog.events[0].id}
    inbox.add("the same again.cdm", cdm(0, 0))
    assert inbox.archived_ids == set()


def test_nothing_about_samples_reaches_the_workspace(folder, workspace):
    (folder / "sample.cdm").write_bytes(sample())
    untouched = (workspace.directory / "closepass.sqlite").read_bytes()
    inbox = Inbox(folder, workspace=workspace)
    inbox.add("uploaded.cdm", sample(1))
    event = inbox.catalog.events[0]
    inbox.add_note(event, "practice")
    inbox.set_status(event, "closed")
    inbox.set_radius(event.primary.id, 3.0)
    inbox.save_model("realism", b"profile", simulated=True)
    assert (texts(inbox, event), inbox.status(event)) == (["practice"], "closed")
    assert (inbox.radii_m, inbox.model("realism")) == ({event.primary.id: 3.0}, b"profile")
    assert (workspace.directory / "closepass.sqlite").read_bytes() == untouched


def test_only_the_real_messages_of_a_mixed_archive_come_back(workspace):
    archive = io.BytesIO()
    with zipfile.ZipFile(archive, "w") as members:
        members.writestr("real.cdm", cdm(0))
        members.writestr("sample.cdm", sample(1))
    assert Inbox(workspace=workspace).add("both.zip", archive.getvalue()).accepted == 2
    reopened = Inbox(workspace=workspace)
    assert [event.simulated for event in reopened.catalog.events] == [False]
    assert reopened.add("both.zip", archive.getvalue()).accepted == 2


def test_notes_follow_their_events_through_drift_and_a_merge(workspace):
    inbox = Inbox(workspace=workspace)
    times = ["12:00:00", "12:20:00", "13:40:00"]
    inbox.add("a.csv", history(*(history_row(day=3 + 2 * n, tca=tca) for n, tca in enumerate(times))))
    for event, text in zip(inbox.catalog.events, ["first", "second", "next orbit"], strict=True):
        inbox.add_note(event, text)
    inbox.add("b.csv", history(history_row(day=4, tca="12:10:00"), history_row(day=2, tca="13:39:00")))
    for each in (inbox, Inbox(workspace=workspace)):
        assert [texts(each, event) for event in each.catalog.events] == [["first", "second"], ["next orbit"]]


def test_notes_stay_with_events_that_have_no_dates(workspace):
    inbox = Inbox(workspace=workspace)
    inbox.add("train.csv", b"event_id,time_to_tca,risk\n0,5.5,-6\n0,4.5,-7\n1,5.5,-9\n")
    inbox.add_note(inbox.catalog.events[0], "from the training table")
    inbox.add("test.csv", b"event_id,time_to_tca,risk\n0,6.25,-5\n")
    noted = [event.latest.days_to_tca for event in inbox.catalog.events if inbox.notes(event)]
    assert (len(inbox.catalog.events), noted) == (3, [4.5])


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        (lambda inbox, event: inbox.add_note(event, " \n"), "empty"),
        (lambda inbox, event: inbox.add_note(event, "x" * (MAX_NOTE_CHARACTERS + 1)), "characters"),
        (lambda inbox, event: inbox.set_status(event, "done"), "one of open, watching"),
        (lambda inbox, event: inbox.set_radius("5", float("nan")), "positive"),
        (lambda inbox, event: inbox.update_settings({"fine": 1, "bad": float("inf")}), "not a JSON value"),
        (lambda inbox, event: inbox.update_settings({"large": "x" * 200_000}), "longer than"),
    ],
)
def test_a_bad_value_is_refused_and_changes_nothing(workspace, change, cause):
    inbox = Inbox(workspace=workspace)
    inbox.add("a.cdm", cdm())
    with pytest.raises(InputError, match=cause):
        change(inbox, inbox.catalog.events[0])
    assert (workspace.journal.after(0), workspace.radii_m(), workspace.settings()) == ([], {}, {})


def test_subscribers_hear_of_each_change_even_if_one_of_them_fails():
    inbox, heard = Inbox(), []
    inbox.subscribe(lambda change: 1 / 0)
    unsubscribe = inbox.subscribe(heard.append)
    inbox.add("a.cdm", cdm())
    inbox.add("a.cdm", cdm())
    (event,) = inbox.catalog.events
    inbox.add_note(event, "seen")
    inbox.set_radius("5", 1.0)
    unsubscribe()
    inbox.set_status(event, "closed")
    assert heard == [Change(frozenset({event.id}), catalog=True), Change(journal=True), Change(settings=True)]


def test_many_threads_lose_nothing(workspace):
    inbox = Inbox(workspace=workspace)
    files = [cdm(event, update) for event in range(4) for update in range(4)]

    def tab(number):
        (event_id,) = inbox.add(f"{number}.cdm", files[number]).event_ids
        inbox.add_note(next(each for each in inbox.catalog.events if each.id == event_id), str(number))

    with ThreadPoolExecutor(8) as tabs:
        list(tabs.map(tab, range(16)))
    for each in (inbox, Inbox(workspace=workspace)):
        assert [len(event.updates) for event in each.catalog.events] == [4] * 4
        notes = [sorted(map(int, texts(each, event))) for event in each.catalog.events]
        assert notes == [list(range(start, start + 4)) for start in range(0, 16, 4)]


def test_an_event_is_in_doubt_while_its_newest_message_is_rejected(folder):
    (folder / "first.cdm").write_bytes(cdm(0, 0))
    (folder / "other.cdm").write_bytes(cdm(1, 0))
    inbox, changes = Inbox(folder), []
    inbox.subscribe(changes.append)

    def doubted():
        return {event.id for event in inbox.catalog.events if event.latest.doubt}

    broken = cdm(0, 1).replace(b"X_DOT", b"X_DIT")
    inbox.add("upload.cdm", broken)
    assert len(doubted()) == 1
    assert changes[-1].event_ids == doubted()
    inbox.dismiss_rejected_uploads()
    assert not doubted()
    (folder / "second.cdm").write_bytes(broken)
    inbox.refresh()
    assert len(doubted()) == 1
    (folder / "third.cdm").write_bytes(cdm(0, 2))
    inbox.refresh()
    assert not doubted()
