"""The files that ship with the dashboard: inside the package in a wheel, at the top of a checkout."""

from functools import cache
from pathlib import Path

_PACKAGE = Path(__file__).parent
_HOME = _PACKAGE if (_PACKAGE / "assets").is_dir() else _PACKAGE.parents[1]

ASSETS = _HOME / "assets"
SAMPLE_DATA = _HOME / "sample_data"
SAMPLES = SAMPLE_DATA / "messages"


@cache
def asset_text(name: str) -> str:
    return (ASSETS / name).read_text(encoding="utf-8")
