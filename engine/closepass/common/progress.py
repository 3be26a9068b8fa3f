"""The callback through which slow work reports its progress."""

from collections.abc import Callable

# The arguments are the fraction that is done (0 to 1) and a short description of the current stage. The
# callback may raise `Cancelled` to stop the work.
Progress = Callable[[float, str], None]


def silent(done: float, stage: str) -> None:
    """Ignore a progress report. This is the default callback."""
