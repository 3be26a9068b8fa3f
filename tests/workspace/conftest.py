import pytest

from closepass.workspace import Workspace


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
