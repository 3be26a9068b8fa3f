"""Every flag that the source can raise has its one entry, and the manual lists them all."""

import ast

from closepass.flags import CODES, TABLES, Flag, Kind, first_doubt
from closepass.flags.__main__ import page
from tests.conftest import ROOT

SOURCES = [path for package in ("engine", "dashboard") for path in (ROOT / package).rglob("*.py")]


def codes_raised():
    """The first argument of each `Flag` and `Unavailable` that is made."""
    for path in SOURCES:
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Call) and getattr(node.func, "id", "") in ("Flag", "Unavailable"):
                code = node.args[0]
                choices = (code.body, code.orelse) if isinstance(code, ast.IfExp) else (code,)
                yield from ((path.name, each) for each in choices)


def test_every_code_has_one_entry():
    assert len(CODES) == sum(len(table.ENTRIES) for table in TABLES)
    written = [(name, node.value) for name, node in codes_raised() if isinstance(node, ast.Constant)]
    assert len(written) > 100
    assert [each for each in written if isinstance(each[1], str) and each[1] not in CODES] == []


def test_no_code_is_put_together_from_pieces():
    assert [name for name, node in codes_raised() if isinstance(node, ast.JoinedStr)] == []


def test_the_manual_is_made_from_the_entries():
    assert (ROOT / "docs" / "flags.md").read_text(encoding="utf-8") == page()


def test_a_doubt_forbids_unless_all_that_it_could_hide_is_green():
    bounded = Flag("covariance_rounded", "", up_to_pc=1e-8)
    assert first_doubt([Flag("diluted", ""), bounded], green=1e-7) is None
    assert first_doubt([bounded], green=1e-9) is bounded
    assert Flag("covariance_rounded", "", up_to_pc=float("nan")).forbids(1e-7)
    assert Flag("may_be_cut", "").forbids(1.0)


def test_a_code_from_elsewhere_warns():
    assert Flag("from_a_later_release", "").kind is Kind.WARNING
