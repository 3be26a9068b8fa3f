"""Paths, folders, archives and their limits."""

import bz2
import gzip
import io
import lzma
import os
import tarfile

import pytest

from closepass.common.errors import Cancelled
from closepass.messages import load, message_files, read_bytes, reading
from closepass.messages.files import limits
from tests.messages.made_up import RESIDUALS, kvn, message, only, read, refusal, xml, zipped

GOOD = kvn(message()).encode()
OTHER = kvn(message(second={"OBJECT_DESIGNATOR": "90003"})).encode()
CLUTTER = {
    "good": GOOD,
    "deep/er/.hidden": OTHER,
    "broken.cdm": GOOD[:900],
    "notes.txt": b"Call the operator.",
    "empty.cdm": b"",
    "README.md": b"# Messages\n",
    "LICENSE": b"Free to use.",
    ".DS_Store": b"\0\0\0\1Bud1",
    "__MACOSX/._good": b"\0\5\x16\7",
    "plot.png": b"\x89PNG\r\n\x1a\n\0\0",
    "residuals.csv": RESIDUALS.encode(),
    "scenario.toml": b"[[object]]\nname = 'A'\n",
    "docs/usage.md": b'Settings:\n{"red": ...}\n',
    "passes.csv": b"time,sensor,range_m\n2031-03-14T00:00:00,radar,9e5\n",
    "no_news.json": b"[]",
}


def write_folder(folder, members):
    for name, content in members.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(content)
    return folder


def tarred(members):
    stream = io.BytesIO()
    with tarfile.open(fileobj=stream, mode="w") as archive:
        for name, content in members.items():
            entry = tarfile.TarInfo(name)
            entry.size = len(content)
            archive.addfile(entry, io.BytesIO(content))
    return stream.getvalue()


@pytest.mark.parametrize("pack", [None, zipped, tarred, lambda members: gzip.compress(tarred(members))])
def test_litter_is_skipped_and_whatever_could_be_a_message_is_not(tmp_path, pack):
    catalog = load(write_folder(tmp_path, {"all": pack(CLUTTER)} if pack else CLUTTER))
    assert len(catalog.events) == 2
    assert [each.source.rpartition("/")[2] for each in catalog.rejected] == [
        "broken.cdm",
        "empty.cdm",
        "notes.txt",
    ]
    assert len(catalog.skipped) == 10


def test_a_file_that_the_user_names_is_never_skipped(tmp_path):
    write_folder(tmp_path, CLUTTER)
    assert len(load(tmp_path / "README.md", tmp_path / "residuals.csv", tmp_path / ".DS_Store").rejected) == 3
    assert refusal(zipped({"README": b"Nothing today."})) == "it holds no messages"
    assert read_bytes("README", b"Nothing today.", quiet=True) == ([], [])


def test_paths_come_as_strings_paths_or_lists(tmp_path):
    write_folder(tmp_path, {"a": GOOD, "b": OTHER})
    first, second = tmp_path / "a", tmp_path / "b"
    for paths in ([str(first), second], [[first, str(second)]], [tmp_path.glob("*")], [tmp_path, first]):
        assert [event.latest.source for event in load(*paths).events] == [str(first), str(second)]
    assert message_files([tmp_path]) == [first, second]


def test_missing_files_pipes_and_links_in_a_circle(tmp_path):
    write_folder(tmp_path, {"a": GOOD})
    (tmp_path / "circle").symlink_to(tmp_path)
    (tmp_path / "dangling").symlink_to(tmp_path / "gone")
    os.mkfifo(tmp_path / "pipe")
    catalog = load(tmp_path, tmp_path / "typo", "")
    assert len(catalog.events) == 1
    assert [each.source.rpartition("/")[2] for each in catalog.rejected] == ["", "dangling", "pipe", "typo"]


def test_a_load_reports_progress_and_can_be_cancelled_inside_a_file(tmp_path):
    rows = "".join(f"{number},2.5,-6\n" for number in range(3000))
    write_folder(tmp_path, {"history": f"event_id,time_to_tca,risk\n{rows}".encode()})
    shares = []

    def cancel_on_second_report(share, stage):
        shares.append(share)
        if len(shares) == 2:
            raise Cancelled

    with pytest.raises(Cancelled):
        load(tmp_path, progress=cancel_on_second_report)
    assert shares == [0, 0]
    load(tmp_path, progress=cancel_on_second_report)
    assert shares == sorted(shares) and shares[-1] == 1


@pytest.mark.parametrize("compress", [gzip.compress, bz2.compress, lzma.compress])
def test_compressed_files_whole_and_cut(compress):
    assert only(zipped({"in/a.z": compress(GOOD)}), "all.zip").source == "all.zip/in/a.z"
    assert "cut short" in refusal(compress(GOOD)[:-9])


def test_archive_paths_are_never_written(tmp_path, monkeypatch):
    (tmp_path / "inbox").mkdir()
    monkeypatch.chdir(tmp_path / "inbox")
    assert only(zipped({"../escaped.cdm": GOOD})).message_id == "M-1"
    assert list(tmp_path.rglob("*")) == [tmp_path / "inbox"]


def test_a_damaged_member_costs_no_other():
    archive = bytearray(zipped({"a": GOOD, "b": OTHER}))
    archive[200] ^= 0xFF
    (update,), (rejection,) = read(bytes(archive))
    assert (update.source, rejection.source) == ("file/b", "file/a")


def test_a_tar_cut_between_members_says_so():
    whole = tarred({"a": GOOD, "b": OTHER})
    updates, (rejection,) = read(whole[: whole.index(b"b\0\0\0") + 100])
    assert len(updates) == 1 and "cut short" in rejection.reason


@pytest.mark.parametrize(
    ("limit", "value", "data", "cause"),
    [
        ("MAX_FILE_BYTES", 2000, GOOD, "larger than the limit"),
        ("MAX_FILE_BYTES", 2000, gzip.compress(GOOD), "unpacks to more than the limit"),
        ("MAX_FILE_BYTES", 2000, zipped({"a": GOOD}), "larger than the limit"),
        ("MAX_UNPACKED_BYTES", 6000, zipped({"a": GOOD, "b": GOOD}), "unpacks to more than the limit"),
        (
            "MAX_UNPACKED_BYTES",
            6000,
            zipped({"z": zipped({"a": GOOD, "b": GOOD}), "c": b""}),
            "unpacks to more",
        ),
        ("MAX_ARCHIVE_ENTRIES", 1, zipped({"a": GOOD, "b": GOOD}), "limit of 1 entries"),
        ("MAX_ARCHIVE_DEPTH", 1, gzip.compress(zipped({"a": GOOD})), "nest deeper"),
        ("MAX_MESSAGE_CHARACTERS", 2000, GOOD, "over the limit"),
    ],
    ids=range(8),
)
def test_input_past_a_limit_is_refused(monkeypatch, limit, value, data, cause):
    monkeypatch.setattr(limits, limit, value)
    assert cause in refusal(data)


def test_an_oversized_file_is_refused_unread(tmp_path):
    with (tmp_path / "sparse").open("wb") as stream:
        stream.truncate(1000 * limits.MAX_FILE_BYTES)
    assert "larger than the limit" in load(tmp_path).rejected[0].reason


def test_deep_nesting_is_refused():
    assert "nests deeper" in refusal("<cdm>" + "<a>" * 50_000 + "</a>" * 50_000 + "</cdm>")
    assert "nests too deeply" in refusal("[" * 50_000)


def test_xml_entities_are_never_expanded_or_fetched(tmp_path):
    (tmp_path / "names.dtd").write_text('<!ENTITY name "FETCHED">')
    body = xml(message()).replace("ALPHA", "&name;")
    assert "entities" in refusal(f'<!DOCTYPE cdm [<!ENTITY name "EXPANDED">]>{body}')
    assert "undefined entity" in refusal(f'<!DOCTYPE cdm SYSTEM "{(tmp_path / "names.dtd").as_uri()}">{body}')


def test_a_bug_met_in_one_file_is_reported_as_one(monkeypatch):
    monkeypatch.setattr(reading, "read_messages", lambda data, name: 1 / 0)
    assert refusal(GOOD).startswith(reading.UNEXPECTED)
