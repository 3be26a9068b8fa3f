"""The workspace, the pruned folder, the fleet file and the plan that a release wrote still open whole."""

import json
import shutil
import zipfile
from datetime import timedelta
from html import unescape

import pytest

import closepass
from closepass_dashboard import Dashboard
from closepass_dashboard.cli import main
from tests.released import internals
from tests.released.stopped_clock import clock_stopped_at
from tests.released.stored import STARTED, assert_keeps, stored_json, thaw
from tests.released.surface import STORED, key_paths, printed

PLANNED_EVENT = "90001-90002-20260305T060000"


def thaw_workspace(folder, replacements=()):
    thaw("workspace.sql", folder / "closepass.sqlite", replacements)
    return folder


@pytest.fixture(autouse=True)
def clock():
    with clock_stopped_at(STARTED + timedelta(hours=4)) as stopped:
        yield stopped


@pytest.fixture
def workspace(tmp_path):
    return thaw_workspace(tmp_path / "workspace")


def assert_events_kept(released, found):
    """A record may have gained entries. Those that it had must be there, in their order."""
    for event_id, event in released.items():
        texts = {entry["text"] for entry in event["record"]}
        record = [entry for entry in found[event_id]["record"] if entry["text"] in texts]
        assert_keeps(event, found[event_id] | {"record": record}, event_id)


def assert_shows_what_the_release_showed(workspace):
    released, found = stored_json("workspace.json"), internals.workspace_contents(workspace)
    assert found["events"].keys() == released["events"].keys()
    assert_events_kept(released.pop("events"), found["events"])
    assert_keeps(released, found)


def test_the_workspace_shows_what_the_release_showed_also_when_it_is_opened_again(workspace):
    assert_shows_what_the_release_showed(workspace)
    assert_shows_what_the_release_showed(workspace)


def test_the_dashboard_opens_it_with_its_served_folder_and_changes_nothing(tmp_path):
    (served := tmp_path / "served").mkdir()
    shutil.copy(STORED / "history.csv", served)
    workspace = thaw_workspace(tmp_path / "workspace", [("/srv/closepass/served", served.as_posix())])
    Dashboard(served, workspace=workspace, event=PLANNED_EVENT, view="record").close()
    assert_shows_what_the_release_showed(workspace)


def test_a_backup_of_it_is_whole(workspace, tmp_path):
    assert main(["workspace", "backup", str(tmp_path / "copy"), "--workspace", str(workspace)]) == 0
    assert_shows_what_the_release_showed(tmp_path / "copy")


def test_its_withdrawals_are_listed_and_can_be_undone(workspace):
    listed = " ".join(printed("workspace", "restore", "--workspace", workspace).split())
    for withdrawal in stored_json("workspace.json")["withdrawals"]:
        assert withdrawal["reason"] in listed
        printed("workspace", "restore", withdrawal["number"], "--author", "ana", "--workspace", workspace)
    found = internals.workspace_contents(workspace)
    assert found["withdrawals"] == []
    assert_events_kept(stored_json("workspace_restored.json"), found["events"])


def test_a_briefing_has_its_record_and_a_new_table_is_read_by_its_mappings(workspace, tmp_path):
    table, briefing = tmp_path / "new.csv", tmp_path / "briefing.html"
    table.write_text(
        "ours,theirs,made,closest,chance\n90021,90099,2026-03-02T11:00:00,2026-03-06T00:00:00,4.25e-03\n"
    )
    arguments = table, "--workspace", workspace, "--event", PLANNED_EVENT, "--output", briefing
    assert main(["report", *map(str, arguments)]) == 0
    text = unescape(briefing.read_text(encoding="utf-8"))
    record = stored_json("workspace.json")["events"][PLANNED_EVENT]["record"]
    assert [line for entry in record for line in entry["text"].splitlines() if line not in text] == []
    assert internals.workspace_contents(workspace)["events"]["90021-90099-20260306T000000"]["pc"] == 4.25e-3


def archived_files(folder):
    """Return the bytes of each file that `prune` wrote out, by its archive and its name."""
    files = {}
    for entry in json.loads((folder / "record.json").read_text())["files"]:
        with zipfile.ZipFile(folder / entry["archive"]) as archive:
            files[entry["archive"], entry["member"]] = archive.read(entry["member"])
    return files


def test_pruning_it_writes_out_all_that_the_release_wrote(workspace, tmp_path, clock):
    clock.now = STARTED + timedelta(days=30)
    printed("workspace", "prune", "--older-than", 1, "--output", tmp_path / "out", "--workspace", workspace)
    assert archived_files(tmp_path / "out") == archived_files(STORED / "pruned")
    released = stored_json("pruned/record.json")
    found = json.loads((tmp_path / "out" / "record.json").read_text())
    texts = {entry["text"] for entry in released["journal"]}
    found["journal"] = [entry for entry in found["journal"] if entry["text"] in texts]
    assert_keeps(released, found)


def test_the_messages_that_the_release_pruned_can_be_read():
    record = stored_json("pruned/record.json")
    mappings = [
        each for file in record["files"] for arrival in file["arrivals"] for each in arrival["columns"]
    ]
    catalog = closepass.load(STORED / "pruned" / "messages", columns=mappings)
    assert catalog.rejected == ()
    assert {event.id for event in catalog.events} == stored_json("workspace.json")["events"].keys()


def test_the_fleet_file_opens_whole():
    fleet = closepass.Fleet.load(STORED / "fleet.toml")
    assert_keeps(stored_json("fleet.json"), json.loads(json.dumps(fleet.to_dict())))


def test_a_trial_is_compared_with_the_plan_that_the_release_printed(tmp_path):
    for (_, name), data in archived_files(STORED / "pruned").items():
        if name.endswith(("-a1.cdm", "-a2.cdm", "-a3.cdm")):
            (tmp_path / name).write_bytes(data)
    released = stored_json("plan.json")
    options = "--fleet", STORED / "fleet.toml", "--realism", "typical", "--against", STORED / "plan.json"
    found = json.loads(printed("maneuver", tmp_path, *options, "--format", "json"))
    (trial,), (planned,) = found["trials"], released["events"]
    assert found["trial_name"] != released["trial_name"]
    assert (trial["of_this_plan"], trial["ephemeris"]) == (True, released["trial_name"])
    assert (trial["planned_pc"], trial["planned_miss_m"]) == (planned["pc_after"], planned["miss_after_m"])
    assert key_paths(released) - key_paths(found) == set()
