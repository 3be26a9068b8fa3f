"""A check of the output path, made before the slow work that produces the output."""

from pathlib import Path

from closepass_dashboard.cli.console import UsageError


def check_output(output: Path, inputs: list[Path]) -> None:
    """Raise `UsageError` if `output` is a folder, is in a missing folder, or is one of the inputs."""
    if output.is_dir() or not output.resolve().parent.is_dir():
        raise UsageError(f"{output}: the output must be a file in a folder that exists.")
    if output.resolve() in {path.resolve() for path in inputs}:
        raise UsageError(f"{output} is also an input, and would be overwritten.")
