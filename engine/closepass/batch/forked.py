"""Workers as copies of this process, which start at once and already hold the items and the kernels."""

import gc
import multiprocessing
import os
import signal
import sys
import threading
from collections.abc import Callable, Generator, Sequence
from concurrent.futures import BrokenExecutor, ProcessPoolExecutor
from typing import Any

from closepass.batch.pools import workers_lost

_CHUNKS_PER_WORKER, _MAX_CHUNK_ITEMS = 16, 100
_inherited: list[Any] = []  # the function, and its items


def can_fork() -> bool:
    """Elsewhere the system's libraries break in a copy, as may a lock that another thread holds."""
    return sys.platform == "linux" and threading.active_count() == 1 and not _inherited


def in_forks(
    function: Callable[[Any], Any], items: Sequence[Any], processes: int
) -> Generator[Any, None, None]:
    size = max(1, min(len(items) // (_CHUNKS_PER_WORKER * processes), _MAX_CHUNK_ITEMS))
    chunks = [slice(start, start + size) for start in range(0, len(items), size)]
    _inherited[:] = function, items
    gc.freeze()  # a collection would touch every object, and so copy its page
    executor = ProcessPoolExecutor(processes, multiprocessing.get_context("fork"), _start_worker)
    try:
        for outputs in executor.map(_run, chunks):
            yield from outputs
    except BrokenExecutor as error:
        raise workers_lost() from error
    finally:
        executor.shutdown(cancel_futures=True)
        gc.unfreeze()
        _inherited.clear()


def _start_worker() -> None:
    from closepass.batch.worker import share_compiler

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=_end_with_parent, daemon=True).start()
    share_compiler()


def _end_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)


def _run(chunk: slice) -> list[Any]:
    function, items = _inherited
    return [function(item) for item in items[chunk]]
