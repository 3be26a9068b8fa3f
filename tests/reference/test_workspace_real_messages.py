import pytest

from closepass.messages import load
from closepass.workspace import Inbox, Workspace
from closepass.workspace.ledger import same_value


@pytest.mark.parametrize("part", ["nasa/conjunctions", "nasa/samples", "formats"])
def test_real_messages_come_back_from_the_workspace_as_they_were_read(reference_data, tmp_path, part):
    folder = (reference_data / part).resolve()
    with Workspace(tmp_path) as workspace:
        served = Inbox(folder, workspace=workspace).catalog
        reopened = Inbox(workspace=workspace).catalog
    loaded = load(folder)
    assert len(loaded.events) > 5
    assert same_value(served.events, loaded.events)
    assert set(served.rejected) == set(loaded.rejected)
    assert same_value(reopened.events, tuple(event for event in loaded.events if not event.simulated))
