"""How slow work reports back."""

from collections.abc import Callable

# Called with the share done (0 to 1) and a few words on the stage. It may raise `Cancelled`.
Progress = Callable[[float, str], None]


def silent(done: float, stage: str) -> None:
    """Report nothing."""
