import os
import subprocess
import sys

import numba
import pytest
from numba.core.dispatcher import Dispatcher

from closepass.numerics.compiled import kernel

HEADER = "from closepass.numerics.compiled import kernel\n"


def test_a_cached_kernel_is_renewed_when_one_that_it_imports_changes(tmp_path):
    caller = "from inner import constant\n@kernel\ndef call():\n    return constant()\n"
    (tmp_path / "outer.py").write_text(HEADER + caller)

    def run():
        program = "from outer import call; print(call(), len(call.stats.cache_hits))"
        environment = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path / "cache")}
        return subprocess.check_output(
            [sys.executable, "-c", program], cwd=tmp_path, env=environment, text=True
        ).split()

    inner = HEADER + "@kernel\ndef constant():\n    return {}\n"
    (tmp_path / "inner.py").write_text(inner.format(1))
    assert [run(), run()] == [["1", "0"], ["1", "1"]]
    (tmp_path / "inner.py").write_text(inner.format(22))
    assert run() == ["22", "0"]


def double(number):
    return 2 * number


def test_a_kernel_runs_with_no_folder_to_cache_it_in(monkeypatch):
    monkeypatch.setattr(numba.config, "CACHE_DIR", "")
    monkeypatch.setattr(numba.config, "CACHE_LOCATOR_CLASSES", "UserProvidedCacheLocator")
    with pytest.raises(RuntimeError, match="no locator"):
        numba.njit(cache=True)(double)
    assert kernel(double)(21) == 42


def test_a_kernel_runs_when_numba_keeps_its_cache_elsewhere(monkeypatch):
    monkeypatch.setattr(Dispatcher, "enable_caching", lambda self: None)
    assert kernel(double)(21) == 42
