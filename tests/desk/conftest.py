import pytest

from tests.desk.mocks import SECRETS, Provider
from tests.workspace.conftest import desk, directory, folder, little_memory, workspace  # noqa: F401


@pytest.fixture(autouse=True)
def secrets(monkeypatch):
    for name, value in SECRETS.items():
        monkeypatch.setenv(name, value)


@pytest.fixture
def provider():
    with Provider() as server:
        yield server


@pytest.fixture
def desk_file(tmp_path):
    def write(*tables):
        (path := tmp_path / "desk.toml").write_text("version = 1\n" + "\n".join(tables))
        return path

    return write
