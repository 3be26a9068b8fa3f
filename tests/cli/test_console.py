"""The command on other people's machines."""

import io
import json

import numba
import pytest

from closepass_dashboard.cli import main
from closepass_dashboard.cli.console import announce_compiling
from tests.desk.mocks import cdm


@pytest.mark.parametrize("layout", ["table", "csv"])
def test_redirected_output_is_utf_8_whatever_the_code_page(layout, tmp_path, monkeypatch):
    (tmp_path / "a.json").write_text(json.dumps([cdm("red", name="КОСМОС 2251")]))
    (tmp_path / "破片.json").write_text("[{")
    out, err = (io.TextIOWrapper(io.BytesIO(), "cp1252", write_through=True) for _ in range(2))
    monkeypatch.setattr("sys.stdout", out)
    monkeypatch.setattr("sys.stderr", err)
    assert main(["assess", *map(str, tmp_path.iterdir()), "--format", layout]) == 1
    assert "КОСМОС 2251" in out.buffer.getvalue().decode()
    assert "破片.json" in err.buffer.getvalue().decode()


@pytest.mark.parametrize(("pattern", "count"), [("*.json", 2), ("?.json", 1), ("**/*.json", 3), ("*.xml", 0)])
def test_wildcards_that_the_shell_left_are_filled_in(pattern, count, tmp_path, capsys):
    (folder := tmp_path / "week [1]" / "older").mkdir(parents=True)
    for other, name in enumerate(("a.json", "bb.json", "older/c.json"), 1):
        (folder.parent / name).write_text(json.dumps([cdm(other=other)]))
    assert main(["assess", str(folder.parent / pattern), "--format", "csv"]) == (0 if count else 1)
    said = capsys.readouterr()
    assert (said.out.count("BETA DEB"), pattern in said.err) == (count, not count)


def test_kernels_that_cannot_be_kept_come_with_the_remedy(capsys):
    def uncached():
        return 1

    uncached.__module__ = "closepass.common.errors"
    with announce_compiling():
        numba.njit(uncached)()
    assert "NUMBA_CACHE_DIR" in capsys.readouterr().err
