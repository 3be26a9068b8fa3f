from dataclasses import replace

import pytest

from closepass.desk import Desk
from closepass.messages import load
from closepass.workspace import Workspace
from closepass.workspace.intake.event_grouper import same_value


def as_loaded(update):
    return replace(update, received=None)


def without_receipts(events):
    return tuple(replace(event, updates=tuple(map(as_loaded, event.updates))) for event in events)


@pytest.mark.parametrize("part", ["nasa/conjunctions", "nasa/samples", "formats"])
def test_real_messages_come_back_from_the_workspace_as_they_were_read(reference_data, tmp_path, part):
    folder, samples = (reference_data / part).resolve(), Desk(simulated=True)
    with Workspace(tmp_path) as workspace:
        served = Desk(folder, workspace=workspace, samples=samples).catalog
        reopened = Desk(workspace=workspace).catalog
    loaded = load(folder)
    assert len(loaded.events) > 5
    for events, simulated in ((served.events, False), (samples.catalog.events, True)):
        expected = tuple(event for event in loaded.events if event.simulated == simulated)
        assert same_value(without_receipts(events), expected)
    assert set(served.rejected) == set(loaded.rejected)
    assert same_value(reopened.events, served.events)


def test_old_uploads_are_all_shown_after_a_restart(reference_data, tmp_path):
    nasa = reference_data / "nasa"
    rows = (nasa / "pc_histories.csv").read_bytes().splitlines(keepends=True)[:2500]
    with Workspace(tmp_path) as workspace:
        desk = Desk(workspace=workspace)
        desk.add_all((file.name, file.read_bytes()) for file in (nasa / "conjunctions").iterdir())
        desk.add("history.csv", b"".join(rows))
        assert same_value(Desk(workspace=workspace).catalog.events, desk.catalog.events)
