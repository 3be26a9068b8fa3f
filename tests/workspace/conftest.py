import pytest

from closepass.desk import Desk
from closepass.workspace import Workspace
from closepass.workspace.intake import event_cache


@pytest.fixture
def directory(tmp_path):
    return tmp_path / "workspace"


@pytest.fixture
def workspace(directory):
    with Workspace(directory) as opened:
        yield opened


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "served").mkdir()
    return tmp_path / "served"


@pytest.fixture
def little_memory(monkeypatch):
    """Room for four messages, so that a few past events stand for years of them."""
    monkeypatch.setattr(event_cache, "MESSAGES_IN_MEMORY", 4)
    monkeypatch.setattr(event_cache, "SMALL_MESSAGES", 4)


@pytest.fixture(params=["on disk", "in memory"])
def desk(request, workspace):
    return Desk(workspace=workspace if request.param == "on disk" else None)
