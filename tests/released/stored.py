"""Helpers for the files that a release has written, which `ed6024c/README.md` describes."""

import json
import sqlite3
from contextlib import closing
from datetime import UTC, datetime

import pytest

from tests.released.surface import STORED

# The first entry of each stored database has this time.
STARTED = datetime(2026, 3, 2, 8, tzinfo=UTC)


def stored_json(name):
    return json.loads((STORED / name).read_text(encoding="utf-8"))


def thaw(dump_name, path, replacements=()):
    """Make a database at `path` from a stored SQL dump, with each (old, new) text replaced."""
    script = (STORED / dump_name).read_text(encoding="utf-8")
    for old, new in replacements:
        script = script.replace(old, new)
    path.parent.mkdir(parents=True, exist_ok=True)
    with closing(sqlite3.connect(path)) as database:
        database.executescript(script)


def assert_keeps(released, found, path=""):
    """Assert that the JSON value `found` has all that `released` had. It may have gained keys."""
    if isinstance(released, dict):
        assert released.keys() - found.keys() == set(), path
        for key, value in released.items():
            assert_keeps(value, found[key], f"{path}.{key}")
    elif isinstance(released, list):
        assert len(found) == len(released), path
        for index, value in enumerate(released):
            assert_keeps(value, found[index], f"{path}[{index}]")
    elif isinstance(released, float):
        assert found == pytest.approx(released, rel=1e-9, abs=0), path
    else:
        assert found == released, path
