"""When local workers may be forked, and how they then get their items.

A forked worker is a copy of this process. It starts at once, and already holds the loaded kernels, the
function and the items, so that only the results have to be pickled.
"""

import gc
import pickle
import sys
import threading
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any

_inherited: list[Any] = []  # the function and the items of the batch that is running


def can_fork() -> bool:
    """Whether it is safe to fork this process.

    Windows cannot fork, and the system libraries of macOS break in a copy. A lock that another thread holds
    would stay locked in the copy for ever. A batch inside a forked batch does not fork again.
    """
    return sys.platform == "linux" and threading.active_count() == 1 and not _inherited


@contextmanager
def inherited_by_forks(function: Callable[[Any], Any], items: Sequence[Any]) -> Iterator[None]:
    """Make a batch available to `run_inherited_chunk` in each process that is forked inside this block."""
    _inherited[:] = function, items
    # A garbage collection in a worker would write to every object, and so copy all the shared memory.
    gc.freeze()
    try:
        yield
    finally:
        gc.unfreeze()
        _inherited.clear()


def run_inherited_chunk(chunk: slice) -> tuple[bytes, float]:
    """Return the pickled outputs of a slice of the inherited items, and the seconds that they took."""
    function, items = _inherited
    start = time.perf_counter()
    outputs = [function(item) for item in items[chunk]]
    # Protocol 5 is slower for results that hold many small arrays.
    return pickle.dumps(outputs, protocol=4), time.perf_counter() - start
