import pytest

from closepass.workspace import Workspace
from closepass.workspace.intake import shelf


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
    monkeypatch.setattr(shelf, "MESSAGES_IN_MEMORY", 4)
    monkeypatch.setattr(shelf, "SMALL_MESSAGES", 4)
