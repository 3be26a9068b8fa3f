"""What runs in a worker process."""

import pickle
import threading
import time
from contextlib import suppress
from functools import cache

import cloudpickle
import filelock
import platformdirs
from numba.core import event
from numba.core.registry import cpu_target

_setting_up = threading.Lock()


def run_chunk(pickled_function: bytes, pickled_items: bytes) -> tuple[bytes, float]:
    """The pickled outputs of a chunk of items, and the seconds that they took."""
    with _setting_up:
        _take_turns_to_compile()
    function, items = pickle.loads(pickled_function), pickle.loads(pickled_items)
    start = time.perf_counter()
    outputs = [function(item) for item in items]
    return cloudpickle.dumps(outputs), time.perf_counter() - start


class _CompilerTurns(event.Listener):
    """Extends Numba's compiler lock to all workers on a machine.

    Numba looks in its cache while it holds that lock, so one worker compiles a kernel and the rest load it.
    """

    def __init__(self) -> None:
        self._lock = filelock.FileLock(platformdirs.user_cache_path("closepass") / "compiler.lock")

    def on_start(self, _: event.Event) -> None:
        # Where the lock cannot be made, each worker compiles for itself.
        with suppress(OSError, NotImplementedError):
            self._lock.acquire(poll_interval=0.005)

    def on_end(self, _: event.Event) -> None:
        self._lock.release()


@cache
def _take_turns_to_compile() -> None:
    # The slow part of loading the first kernel, done before the workers have to queue.
    cpu_target.target_context.refresh()
    share_compiler()


def share_compiler() -> None:
    event.register("numba:compiler_lock", _CompilerTurns())
