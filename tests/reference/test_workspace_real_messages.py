from dataclasses import replace

import pytest
from closepass.workspace.intake.ledger import same_value

from closepass.messages import load
from closepass.workspace import Inbox, Workspace


def as_loaded(update):
    return replace(update, received=None)


def without_receipts(events):
    return tuple(replace(event, updates=tuple(map(as_loaded, event.updates))) for event in events)


@pytest.mark.parametrize("part", ["nasa/conjunctions", "nasa/samples", "formats"])
def test_real_messages_come_back_from_the_workspace_as_they_were_read(reference_data, tmp_path, part):
    folder = (reference_data / part).resolve()
    with Workspace(tmp_path) as workspace:
        served = Inbox(folder, workspace=workspace).catalog
        reopened = Inbox(workspace=workspace).catalog
    loaded = load(folder)
    assert len(loaded.events) > 5
    assert same_value(without_receipts(served.events), loaded.events)
    assert set(served.rejected) == set(loaded.rejected)
    assert same_value(reopened.events, tuple(event for event in served.events if not event.simulated))


def test_old_uploads_are_all_shown_after_a_restart(reference_data, tmp_path):
    nasa = reference_data / "nasa"
    rows = (nasa / "pc_histories.csv").read_bytes().splitlines(keepends=True)[:2500]
    with Workspace(tmp_path) as workspace:
        inbox = Inbox(workspace=workspace)
        inbox.add_all((file.name, file.read_bytes()) for file in (nasa / "conjunctions").iterdir())
        inbox.add("history.csv", b"".join(rows))
        assert same_value(Inbox(workspace=workspace).catalog.events, inbox.catalog.events)
