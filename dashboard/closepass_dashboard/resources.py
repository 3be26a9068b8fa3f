"""The files that ship with the dashboard: inside the package in a wheel, at the top of a checkout."""

import os
from collections.abc import Sequence
from functools import cache
from pathlib import Path

from closepass.workspace import Workspace

_PACKAGE = Path(__file__).parent
_HOME = _PACKAGE if (_PACKAGE / "assets").is_dir() else _PACKAGE.parents[1]

ASSETS = _HOME / "assets"
SAMPLE_DATA = _HOME / "sample_data"
SAMPLES = SAMPLE_DATA / "messages"


@cache
def asset_text(name: str) -> str:
    return (ASSETS / name).read_text(encoding="utf-8")


def paths_or_samples(
    paths: Sequence[str | os.PathLike[str]], named_workspace: Workspace | None
) -> Sequence[str | os.PathLike[str]]:
    """With no paths, the samples; unless a workspace was asked for by name, and has messages to show."""
    if paths or (named_workspace and named_workspace.has_messages()):
        return paths
    return (SAMPLES,)
