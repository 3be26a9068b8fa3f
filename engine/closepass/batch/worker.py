"""What runs in a worker process, and how a chunk of items is sent to one."""

import os
import pickle
import signal
import threading
import time
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import cache
from typing import Any

import cloudpickle
import filelock
import platformdirs
import psutil
from numba.core import event
from numba.core.registry import cpu_target

_setting_up = threading.Lock()  # a Dask worker may run several chunks at once, on threads


class PickledBatch:
    """A function and its items, for workers that share no memory with this process.

    They travel as bytes, because Dask would take a tuple that starts with a function for a task of its own.
    """

    def __init__(self, function: Callable[[Any], Any], items: Sequence[Any]) -> None:
        self._pickled_function = cloudpickle.dumps(function)
        self._items = items

    def task(self, chunk: slice) -> tuple[Any, ...]:
        """Return the function that a worker must call for this slice of the items, and its arguments."""
        return _run_pickled_chunk, self._pickled_function, cloudpickle.dumps(self._items[chunk])


def start_local_worker(parent_pid: int) -> None:
    """Prepare a worker process on this machine, before its first chunk."""
    # Ctrl-C reaches every process of the terminal. The parent answers it, and kills the workers.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    # A batch inside a worker stays in that worker, since the cores are already taken.
    os.environ["LOKY_MAX_CPU_COUNT"] = "1"
    threading.Thread(target=_end_with_parent, args=(parent_pid,), daemon=True).start()
    _take_turns_to_compile()


def _end_with_parent(parent_pid: int) -> None:
    """End this process when its parent ends. A parent that is killed cannot stop its workers itself."""
    with suppress(psutil.NoSuchProcess):
        psutil.Process(parent_pid).wait()
    os._exit(1)


def _run_pickled_chunk(pickled_function: bytes, pickled_items: bytes) -> tuple[bytes, float]:
    """Return the pickled outputs of a chunk of items, and the seconds that they took."""
    with _setting_up:
        _load_compiler()
        _take_turns_to_compile()
    function, items = pickle.loads(pickled_function), pickle.loads(pickled_items)
    start = time.perf_counter()
    outputs = [function(item) for item in items]
    return cloudpickle.dumps(outputs), time.perf_counter() - start


class _CompilerTurns(event.Listener):
    """A listener that extends Numba's compiler lock to all the workers on a machine.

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
def _load_compiler() -> None:
    """Do the slow part of loading the first kernel, so that no worker holds the shared lock meanwhile."""
    cpu_target.target_context.refresh()


@cache
def _take_turns_to_compile() -> None:
    event.register("numba:compiler_lock", _CompilerTurns())
